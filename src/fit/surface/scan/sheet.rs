//! A scan as one sheet of triangles without handles, whose small holes are filled.

use std::f64::consts::PI;

use super::fans::{Triangle, area_vector, corners};
use super::manifold::Manifold;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, host, memory};

/// The source of a vertex that is no data point.
pub(super) const ADDED: u32 = u32::MAX;
/// The most rims of a scan: its outline or its ends, and its real holes.
pub const MAX_SCAN_RIMS: usize = 1000;
/// A hole in a mesh is a flaw of the scan up to a radius of this many edges, and this fraction of the size.
const FLAW: (f64, f64) = (2.5, 0.03);
/// A hole in a cloud is chance up to a radius of this many spacings.
pub(in crate::fit::surface) const CHANCE: f64 = 3.0;
/// Beside a hole the normals add up to this fraction of their number. Round the end of a tube they cancel.
const AGREEMENT: f64 = 0.5;
/// The cosine of the most that a smooth shape's normal differs from those of its triangles.
const SMOOTH: f64 = 0.85;
/// A rim round this fraction of the area is no hole.
const LARGEST_FLAW: f64 = 0.1;

pub(in crate::fit::surface) struct Sheet {
    pub points: Vec<Vec3>,
    /// The index in the data of each.
    pub sources: Vec<u32>,
    pub normals: Vec<Vec3>,
    /// For each vertex, whether it is on a sharp edge of the object.
    pub is_sharp: Vec<bool>,
    /// The distance between a cloud's points near each; zero for a mesh.
    pub spacings: Vec<f64>,
    pub triangles: Vec<Triangle>,
    /// With the sheet on their left, the longest first.
    pub rims: Vec<Vec<u32>>,
    pub area: f64,
}

impl Sheet {
    /// Of the largest piece of a `soup` on the data's `points`. A cloud has a `spacing` at each.
    pub fn new(
        points: &[Vec3],
        soup: Vec<Triangle>,
        spacing: impl Fn(u32) -> f64,
        monitor: &Monitor,
    ) -> Result<Self> {
        if soup.is_empty() {
            fail!(Degenerate, "no triangle of the scan has an area");
        }
        let manifold = Manifold::new(points, soup, monitor)?;
        if let count @ 1.. = manifold.handle_count() {
            fail!(
                Degenerate,
                "the scan has {count} handle{}, as a ring or a mug has one{}; a face is a disc or a tube, so cut it open",
                if count == 1 { "" } else { "s" },
                if spacing(0) > 0.0 {
                    ", or two sides that are closer together than its points"
                } else {
                    ""
                }
            );
        }
        let Manifold { sources, triangles, rims } = manifold;
        let mut sheet = Self {
            points: monitor.mapped(sources.len(), |k| points[sources[k] as usize])?,
            normals: memory::filled(Vec3::zeros(), sources.len())?,
            is_sharp: memory::filled(false, sources.len())?,
            spacings: monitor.mapped(sources.len(), |k| spacing(sources[k]))?,
            sources,
            triangles,
            rims: Vec::new(),
            area: 0.0,
        };
        for &triangle in &sheet.triangles {
            monitor.work(30)?;
            let normal = area_vector(corners(&sheet.points, triangle));
            triangle.iter().for_each(|&corner| sheet.normals[corner as usize] += normal);
        }
        sheet.normals.iter_mut().for_each(|n| *n = n.try_normalize(0.0).unwrap_or_default());
        for &triangle in &sheet.triangles {
            monitor.work(30)?;
            let normal = area_vector(corners(&sheet.points, triangle));
            for corner in triangle.map(|corner| corner as usize) {
                sheet.is_sharp[corner] |=
                    sheet.normals[corner].dot(&normal) < SMOOTH * normal.norm() - 1e-15;
            }
        }
        let area = sheet.summed_area();
        let edge = (2.0 * area / sheet.triangles.len() as f64).sqrt();
        for rim in rims {
            monitor.work(100 * rim.len())?;
            if sheet.is_flaw(&rim, area, edge) {
                sheet.fill(&rim)?;
            } else {
                memory::push(&mut sheet.rims, rim)?;
            }
        }
        if sheet.rims.len() > MAX_SCAN_RIMS {
            fail!(Limit, "the scan has {} holes; the limit is {MAX_SCAN_RIMS}", sheet.rims.len());
        }
        let mut rims = std::mem::take(&mut sheet.rims);
        rims.sort_by_cached_key(|rim| std::cmp::Reverse(sheet.length(rim).to_bits()));
        // Filling has added to it.
        Ok(Self { rims, area: sheet.summed_area(), ..sheet })
    }

    pub fn area_vectors(&self) -> impl Iterator<Item = Vec3> {
        let triangles = host::paced(self.triangles.iter(), 30);
        triangles.map(|&triangle| area_vector(corners(&self.points, triangle)))
    }

    fn summed_area(&self) -> f64 {
        self.area_vectors().map(|area| area.norm()).sum()
    }

    pub fn point(&self, vertex: u32) -> Vec3 {
        self.points[vertex as usize]
    }

    pub fn length(&self, rim: &[u32]) -> f64 {
        sides(rim).map(|[a, b]| (self.point(a) - self.point(b)).norm()).sum()
    }

    pub fn middle(&self, rim: &[u32]) -> Vec3 {
        let weighed = sides(rim).map(|side| side.map(|end| self.point(end)));
        let sum: Vec3 = weighed.map(|[a, b]| (a + b) * (a - b).norm()).sum();
        sum / (2.0 * self.length(rim) + f64::MIN_POSITIVE)
    }

    pub fn spacing(&self, rim: &[u32]) -> f64 {
        rim.iter().map(|&vertex| self.spacings[vertex as usize]).sum::<f64>() / rim.len() as f64
    }

    fn normal(&self, rim: &[u32]) -> Vec3 {
        rim.iter().map(|&vertex| self.normals[vertex as usize]).sum::<Vec3>() / rim.len() as f64
    }

    /// Whether a `rim` is that of a hole which the object does not have.
    fn is_flaw(&self, rim: &[u32], whole_area: f64, edge: f64) -> bool {
        let (middle, spacing) = (self.middle(rim), self.spacing(rim));
        let fan = sides(rim).map(|[a, b]| area_vector([middle, self.point(b), self.point(a)]));
        let area = fan.sum::<Vec3>().norm();
        let is_small = match spacing > 0.0 {
            true => 2.0 * area < CHANCE * spacing * self.length(rim),
            false => area < PI * (FLAW.0 * edge).min(FLAW.1).powi(2),
        };
        is_small && area < LARGEST_FLAW * whole_area && self.normal(rim).norm() > AGREEMENT
    }

    fn fill(&mut self, rim: &[u32]) -> Result<()> {
        let (centre, middle) = (self.points.len() as u32, self.middle(rim));
        let (normal, spacing) =
            (self.normal(rim).try_normalize(0.0).unwrap_or_default(), self.spacing(rim));
        memory::push(&mut self.points, middle)?;
        memory::push(&mut self.sources, ADDED)?;
        memory::push(&mut self.normals, normal)?;
        memory::push(&mut self.is_sharp, false)?;
        memory::push(&mut self.spacings, spacing)?;
        memory::reserve(&mut self.triangles, rim.len())?;
        self.triangles.extend(fan(rim, centre));
        Ok(())
    }

    /// Makes a sheet whose triangles came with no orientation face outwards.
    pub fn face_outwards(&mut self) {
        let mean = self.points.iter().sum::<Vec3>() / self.points.len() as f64;
        let volumes = self.triangles.iter().map(|&triangle| corners(&self.points, triangle));
        if volumes.map(|own| area_vector(own).dot(&(own[0] - mean))).sum::<f64>() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.reverse());
            self.rims.iter_mut().for_each(|rim| rim.reverse());
            self.normals.iter_mut().for_each(|normal| *normal = -*normal);
        }
    }
}

/// Each vertex of a loop with the next.
pub(super) fn sides(rim: &[u32]) -> impl Iterator<Item = [u32; 2]> + Clone {
    rim.iter().zip(rim.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// The triangles that close a `rim`.
pub(super) fn fan(rim: &[u32], centre: u32) -> impl Iterator<Item = Triangle> {
    sides(rim).map(move |[a, b]| [b, a, centre])
}
