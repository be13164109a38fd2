//! Each data point beside its place on the surface.

use crate::io::write::job::Job;
use crate::vector::{Placement, Vec3, length};
use crate::{ErrorKind, Result, Surface, memory};

/// Places are evaluated this many at a time.
const CHUNK: usize = 256;

/// Its vectors are in local coordinates.
#[derive(Clone, Copy, Default)]
pub(super) struct Sample {
    pub point: Vec3,
    pub foot: Vec3,
    pub normal: Vec3,
    /// From the foot to the point along the normal, in the file's units.
    pub deviation: f64,
    /// It is neither a hole nor an outlier.
    pub counts: bool,
}

#[derive(Default)]
pub(super) struct Scan {
    pub samples: Vec<Sample>,
    /// From each point to its foot, in the file's units; 0 for one that does not count.
    pub distances: Vec<f64>,
    pub outliers: Vec<usize>,
    /// The point that counts and is furthest off.
    pub largest: Option<usize>,
}

impl Scan {
    /// A foot is at the fitted parameters, or else the closest place.
    pub fn measure(job: &Job, surface: &Surface, placement: Placement) -> Result<Self> {
        let count = job.data_count();
        let (samples, distances) =
            (memory::filled(Sample::default(), count)?, memory::filled(0.0, count)?);
        let mut scan = Self { samples, distances, ..Self::default() };
        let (mut uv, mut jets) = ([[0.0; 2]; CHUNK], [[[0.0; 3]; 3]; CHUNK]);
        for indices in
            memory::collected((0..count).filter(|&index| !job.is_hole(index)))?.chunks(CHUNK)
        {
            for (uv, &index) in uv.iter_mut().zip(indices) {
                *uv = match job.fit {
                    Some((_, fitted)) => [fitted[2 * index], fitted[2 * index + 1]],
                    None => surface.closest(job.data_point(index).as_slice())?.parameter,
                };
            }
            surface.evaluate_many(
                uv[..indices.len()].as_flattened(),
                1,
                jets.as_flattened_mut().as_flattened_mut(),
            )?;
            for ((&index, [u, v]), jet) in indices.iter().zip(uv).zip(jets) {
                let (point, foot) = (job.data_point(index), Vec3::from(jet[0]));
                let normal = match unit_normal(jet)
                    .map_or_else(|| surface.frame(u, v).map(|f| f.normal.into()), Ok)
                {
                    Err(error) if error.kind() == ErrorKind::Degenerate => Vec3::zeros(),
                    normal => normal?,
                };
                let (offset, counts) = (point - foot, !job.is_outlier(index));
                let deviation =
                    if normal == Vec3::zeros() { length(offset) } else { offset.dot(&normal) };
                let [point, foot] = [point, foot].map(|place| placement.to_local(place));
                scan.samples[index] = Sample { point, foot, normal, deviation, counts };
                if counts {
                    scan.distances[index] = length(offset);
                } else {
                    memory::push(&mut scan.outliers, index)?;
                }
            }
        }
        let counted = (0..count).filter(|&index| scan.samples[index].counts);
        scan.largest = counted.max_by(|&a, &b| scan.distances[a].total_cmp(&scan.distances[b]));
        Ok(scan)
    }

    pub fn counted(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.samples.iter().filter(|sample| sample.counts)
    }

    pub fn largest_distance(&self) -> f64 {
        self.largest.map_or(0.0, |index| self.distances[index])
    }
}

/// From a point and its two tangents; `None` where they span nothing.
pub(super) fn unit_normal([_, su, sv]: [[f64; 3]; 3]) -> Option<Vec3> {
    const NEARLY_PARALLEL: f64 = 1e-6;
    let [su, sv] = [su, sv].map(|tangent| Vec3::from(tangent) / length(tangent.into()));
    Some(su.cross(&sv))
        .filter(|cross| cross.norm() > NEARLY_PARALLEL)
        .map(|cross| cross.normalize())
}
