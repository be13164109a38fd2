//! The caller's arrays, checked.

use super::options::FitOptions;
use crate::fit::checks;
use crate::monitor::Monitor;
use crate::vector::{Vec3, padded};
use crate::{Result, check, memory};

/// Points are checked this many at a time, so that even that can be cancelled.
const CHECKED_AT_ONCE: usize = 1 << 16;

pub(super) struct Input<'a> {
    values: &'a [f64],
    pub dimension: usize,
}

impl<'a> Input<'a> {
    pub fn new(
        values: &'a [f64],
        dimension: usize,
        options: &FitOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        check::dimension(dimension)?;
        let count = values.len().div_ceil(dimension);
        check::count("point_count of the data", count)?;
        options.check(count)?;
        for part in values.chunks(CHECKED_AT_ONCE * dimension) {
            monitor.work(2 * part.len())?;
            if check::points("data", part, dimension).is_err() {
                // Only the whole knows the index to name.
                check::points("data", values, dimension)?;
            }
        }
        if let Some(parameters) = options.parameters {
            check_parameters(parameters, monitor)?;
        }
        Ok(Self { values, dimension })
    }

    pub fn len(&self) -> usize {
        self.values.len() / self.dimension
    }

    #[inline]
    pub fn point(&self, index: usize) -> Vec3 {
        padded(&self.values[index * self.dimension..][..self.dimension])
    }

    /// The points with a weight or a constraint.
    pub fn kept(&self, options: &FitOptions, monitor: &Monitor) -> Result<Vec<u32>> {
        let Some(weights) = options.weights else {
            return monitor.mapped(self.len(), |i| i as u32);
        };
        let mut constrained = memory::collected(options.constraints.iter().map(|c| c.index()))?;
        constrained.sort_unstable();
        let mut kept = memory::with_capacity(weights.len() + 1)?;
        for (i, &weight) in weights.iter().enumerate() {
            monitor.work(8)?;
            checks::weight(i, weight)?;
            if weight > 0.0 || constrained.binary_search(&i).is_ok() {
                kept.push(i as u32);
            }
        }
        Ok(kept)
    }
}

fn check_parameters(parameters: &[f64], monitor: &Monitor) -> Result<()> {
    for range in monitor.chunks(parameters.len(), 4) {
        for (i, t) in range?.map(|i| (i, parameters[i])) {
            if !(0.0..=1.0).contains(&t) {
                fail!(Argument at i, "parameters[{i}] is {t:?}; it must be from 0 to 1");
            }
            if i > 0 && t < parameters[i - 1] {
                fail!(Argument at i, "parameters[{i}] is {t:?}, below the {:?} before it", parameters[i - 1]);
            }
        }
    }
    Ok(())
}
