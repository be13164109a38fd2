//! Noise, order and outliers, each of which is read with the help of the others.

use super::outliers::{self, without};
use super::{Data, noise, order};
use crate::fit::curve::input::Input;
use crate::monitor::Monitor;
use crate::{FitOptions, Result, memory};

impl Data {
    /// With its noise measured, in order, and without the outliers that may be left out.
    pub(super) fn cleaned(
        mut self,
        input: &Input,
        options: &FitOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        if options.polyline {
            return Ok(self);
        }
        let mut outliers = self.measure(options, monitor)?;
        if !options.keep_order && options.parameters.is_none() {
            let astray = outliers::off_the_curve(&self.points, &outliers, self.noise, monitor)?;
            let kept = (!astray.is_empty()).then(|| without(&self.points, &astray)).transpose()?;
            let points = (&self.points[..], kept.as_deref().unwrap_or(&self.points));
            let found = order::find(points, (self.noise, self.dimension), monitor);
            let named = |error: crate::Error| match error.index().map(|k| self.sources[k] as usize)
            {
                Some(i) => error!(Degenerate at i, "{error} at data[{i}]"),
                None => error,
            };
            if let Some(order) = found.map_err(named)? {
                let sources =
                    monitor.mapped(self.points.len(), |k| self.sources[order.indices[k]])?;
                let closed = order.closed && options.may_close();
                self = Self {
                    is_reordered: true,
                    closed,
                    ..Self::of(input, sources, options, monitor)?
                };
                outliers = self.measure(options, monitor)?;
            }
        }
        if !options.drops_outliers() || outliers.is_empty() {
            return Ok(self);
        }
        let mut required = memory::collected(options.constraints.iter().map(|c| c.index()))?;
        required.sort_unstable();
        outliers.retain(|&k| required.binary_search(&(self.sources[k] as usize)).is_err());
        let mut data = Self::of(input, without(&self.sources, &outliers)?, options, monitor)?;
        data.outliers = memory::collected(outliers.iter().map(|&k| self.sources[k] as usize))?;
        data.outliers.sort_unstable();
        data.measure(options, monitor)?;
        Ok(Self { is_reordered: self.is_reordered, closed: self.closed, ..data })
    }

    /// Sets the noise, and returns the outliers.
    fn measure(&mut self, options: &FitOptions, monitor: &Monitor) -> Result<Vec<usize>> {
        monitor.work(8 * self.points.len())?;
        let mut distinct = memory::copied(&self.points)?;
        distinct.dedup();
        self.noise = noise::deviation(
            &distinct,
            self.frame.is_graph,
            options.tolerance.map(|_| self.tolerance(options)),
        )?;
        outliers::find(&self.points, self.noise, 2.0 * self.tolerance(options), monitor)
    }
}
