//! The data as the engine's samples: all of it, or where it is dense the means of short runs.

use std::ops::Range;

use super::task::{Goal, Task};
use crate::fit::engine::Sample;
use crate::spatial::simplified;
use crate::vector::Vec3;
use crate::{FitMethod, Result, memory};

/// Dense data is cut into at least this many runs...
const LEAST_RUNS: usize = 400;
/// ... and this many for each control point of a given count.
const RUNS_PER_POINT: usize = 8;
/// Each side of a polygon near the data is cut into this many runs. Their means are then as good as
/// on the shape.
const RUNS_PER_SIDE: f64 = 3.0;
/// No point is this many deviations of the noise from its shape.
const OUTLYING: f64 = 8.0;
/// The points of a run scatter by about this many deviations of the noise.
const SCATTER: f64 = 2.0;

impl Task<'_> {
    pub fn sample(&self, index: usize) -> Sample<1> {
        Sample {
            point: self.data.points[index],
            weight: self.weight(index),
            allowance: match self.goal {
                _ if self.weight(index) == 0.0 => f64::MAX,
                Goal::Noise => self.tolerance.max(OUTLYING * self.data.noise),
                _ => self.tolerance,
            },
            start: [self.data.start[index]],
            source: index as u32,
            is_data: true,
            is_held: [self.holds_parameters() || index.is_multiple_of(self.data.last())],
        }
    }

    /// One for each of these points of the data.
    pub fn samples(&self, range: Range<usize>) -> Result<Vec<Sample<1>>> {
        let mut samples = self.monitor.mapped(range.len(), |k| self.sample(range.start + k))?;
        for corner in self.corners().filter(|corner| range.contains(&corner.index)) {
            samples[corner.index - range.start].is_held = [true];
        }
        Ok(samples)
    }

    /// The rising indices of both ends and the corners, or of all anchors.
    pub fn stops(&self, corners_only: bool) -> Result<Vec<usize>> {
        let inner = self.anchors.iter().filter(|anchor| anchor.is_corner() || !corners_only);
        let all = [0].into_iter().chain(inner.map(|anchor| anchor.index)).chain([self.data.last()]);
        let mut stops = memory::collected(all)?;
        stops.dedup();
        Ok(stops)
    }

    /// As few as show the shape.
    pub fn thin_samples(&self) -> Result<Vec<Sample<1>>> {
        let (data, noise) = (self.data, self.data.noise);
        let (runs, sag) = match self.goal {
            Goal::Count(count) => (LEAST_RUNS.max(RUNS_PER_POINT * count), f64::INFINITY),
            _ => (LEAST_RUNS, self.tolerance.max(6.0 * noise)),
        };
        let is_plain = self.options.method == FitMethod::Linear && sag.is_infinite();
        if data.points.len() <= 2 * runs || is_plain {
            return self.samples(0..data.points.len());
        }
        let stops = self.stops(false)?;
        let vertices = simplified(&data.points, &stops, sag, self.monitor)?;
        // In noise a vertex is an extreme, and would bias the fit.
        let is_single = |k: usize| 6.0 * noise < self.tolerance || stops.binary_search(&k).is_ok();
        let mut samples = vec![self.sample(0)];
        for ends in vertices.windows(2) {
            let (mut first, end) = (ends[0] + 1, ends[1] + usize::from(!is_single(ends[1])));
            let side = data.start[ends[1]] - data.start[ends[0]];
            let width = (side / RUNS_PER_SIDE).min(1.0 / runs as f64);
            while first < end {
                let limit = data.start[first] + width;
                let count = data.start[first..end].partition_point(|&t| t < limit).max(1);
                self.monitor.work(12 * count)?;
                memory::push(&mut samples, self.mean(first, count))?;
                first += count;
            }
            if is_single(ends[1]) {
                memory::push(&mut samples, self.sample(ends[1]))?;
            }
        }
        // A vertex stands for as much of the shape as the runs beside it.
        let last = samples.len() - 1;
        for j in 0..last + usize::from(!data.closed) {
            if self.goal == Goal::Tolerance
                && vertices.binary_search(&(samples[j].source as usize)).is_ok()
            {
                samples[j].weight = samples[j].weight.max(
                    samples[j.abs_diff(1)]
                        .weight
                        .min(samples[last - (j + 1).abs_diff(last)].weight),
                );
            }
        }
        for corner in self.corners() {
            let j = samples.partition_point(|sample| (sample.source as usize) < corner.index);
            samples[j].is_held = [true];
        }
        Ok(samples)
    }

    fn mean(&self, first: usize, count: usize) -> Sample<1> {
        let (mut sum, mut t, mut weight) = (Vec3::zeros(), 0.0, 0.0);
        let own = self.sample(first);
        for k in first..first + count {
            let fraction = self.weight(k);
            sum += (self.data.points[k] - own.point) * fraction;
            (t, weight) = (t + (self.data.start[k] - own.start[0]) * fraction, weight + fraction);
        }
        let scatter =
            if count > 1 && self.goal == Goal::Tolerance { SCATTER * self.data.noise } else { 0.0 };
        Sample {
            point: own.point + sum / weight,
            start: [own.start[0] + t / weight],
            weight,
            allowance: (own.allowance - scatter).max(0.4 * own.allowance),
            ..own
        }
    }
}
