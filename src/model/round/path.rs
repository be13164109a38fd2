//! A polyline by its length.

use std::ops::Range;

use super::Corner;
use crate::model::job::Job;
use crate::spatial::{interval, off_segment};
use crate::vector::{Vec3, padded};
use crate::{Result, memory};

/// As a local length, a point this near to the last is that, and one this near to a leg is on it.
const ROUNDING: (f64, f64) = (1e-11, 1e-15);

/// A closed one ends on its first vertex again.
pub(super) struct Path {
    pub points: Vec<Vec3>,
    /// From the start to each.
    pub lengths: Vec<f64>,
    /// The index of each among the caller's points.
    pub sources: Vec<usize>,
    pub closed: bool,
}

impl Path {
    /// Without the points that repeat or that lie on a leg.
    pub fn new(values: &[f64], dimension: usize, job: &Job) -> Result<Self> {
        let (mut kept, count) = (Vec::<(Vec3, usize)>::new(), values.len() / dimension);
        let is_on =
            |point: Vec3, from: Vec3, to: Vec3| off_segment(point, from, to).norm() < ROUNDING.1;
        for range in job.monitor.chunks(count, 40) {
            for i in range? {
                let point = job.to_local(padded(&values[i * dimension..][..dimension]));
                match &mut kept[..] {
                    [.., last] if (point - last.0).norm() < ROUNDING.0 => {}
                    [.., before, last] if is_on(last.0, before.0, point) => *last = (point, i),
                    _ => memory::push(&mut kept, (point, i))?,
                }
            }
        }
        let last = kept.len() - 1;
        let closed = last > 2 && (kept[last].0 - kept[0].0).norm() < ROUNDING.0;
        if closed {
            kept[last] = kept[0];
            if is_on(kept[0].0, kept[last - 1].0, kept[1].0) {
                kept[last] = kept[1];
                kept.remove(0);
            }
        }
        let steps = kept.windows(2).scan(0.0, |sum, pair| {
            *sum += (pair[1].0 - pair[0].0).norm();
            Some(*sum)
        });
        Ok(Self {
            lengths: memory::collected([0.0].into_iter().chain(steps))?,
            points: memory::collected(kept.iter().map(|own| own.0))?,
            sources: memory::collected(kept.iter().map(|own| own.1))?,
            closed,
        })
    }

    pub fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    pub fn is_end(&self, k: usize) -> bool {
        !self.closed && (k == 0 || k + 1 == self.points.len())
    }

    /// The vertices that are no ends, each once.
    pub fn corners(&self) -> Range<usize> {
        usize::from(!self.closed)..self.points.len() - 1
    }

    /// The legs before and after a corner.
    fn legs(&self, k: usize) -> [Vec3; 2] {
        let count = self.points.len() - 1;
        [(k + count - 1) % count, k % count].map(|leg| self.points[leg + 1] - self.points[leg])
    }

    pub fn shorter_leg(&self, k: usize) -> f64 {
        let [before, after] = self.legs(k);
        before.norm().min(after.norm())
    }

    pub fn corner(&self, k: usize) -> Corner {
        let [before, after] = self.legs(k);
        Corner::between(before, after)
    }

    /// The point at a length that goes round a closed path, and stops at the ends of an open one. It is
    /// sought from the leg `near`, which becomes its own.
    #[inline]
    pub fn at(&self, length: f64, near: &mut usize) -> Vec3 {
        let (lengths, whole) = (&self.lengths, self.length());
        let length = match length {
            _ if (0.0..=whole).contains(&length) => length,
            _ if self.closed => length.rem_euclid(whole),
            _ => length.clamp(0.0, whole),
        };
        let mut reach = 1;
        *near = loop {
            let (low, high) =
                (near.saturating_sub(reach), (*near + reach + 1).min(lengths.len() - 1));
            if (lengths[low]..=lengths[high]).contains(&length) || reach > lengths.len() {
                break low + interval(&lengths[low..=high], length);
            }
            reach *= 8;
        };
        let (k, leg) = (*near, lengths[*near + 1] - lengths[*near]);
        self.points[k].lerp(&self.points[k + 1], (length - lengths[k]) / leg.max(f64::MIN_POSITIVE))
    }
}
