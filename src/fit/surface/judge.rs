//! Where a candidate is not yet the shape that the data came from.

use super::layout::MARGIN;
use super::noise::{WHITE, most_on_grid};
use super::task::Task;
use crate::fit::engine::{Jets, Model, Net, Problem, Sample};
use crate::spatial::PointTree;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory};

/// A net that is this many times the filling's error from the filling has a spike towards the noise...
const SPIKE: f64 = 1.5;
/// ... if that is also this fraction of the size...
const LEAST_SPIKE: f64 = 0.01;
/// ... which is worse than any miss of the tolerance.
const SPIKED: f64 = 1e6;
/// What is left counts as noise only with this many samples to a control point.
const LEAST_REDUNDANCY: usize = 4;

/// For each sample, the index of the nearest other one.
pub(super) fn neighbours(task: &Task, samples: &[Sample<2>]) -> Result<Vec<usize>> {
    let place = |j: usize| task.flat(samples[j].start);
    let tree = PointTree::new(samples.len(), place, task.monitor)?;
    memory::try_collected((0..samples.len()).map(|j| {
        Ok(tree
            .nearest::<4>(place(j))?
            .into_iter()
            .find(|near| near.0 > 0.0)
            .map_or(j, |near| near.1))
    }))
}

impl Task<'_> {
    /// The excess of each span. With `neighbours` it is also 1 or less if only noise is left.
    pub fn excess(
        &self,
        problem: &Problem<2>,
        model: &Model<2>,
        neighbours: &[usize],
    ) -> Result<[Vec<f64>; 2]> {
        let sides = &model.net.sides;
        let mut excess = for_both(|axis| memory::filled(0.0_f64, sides[axis].span_count()))?;
        self.monitor.work(60 * model.feet.len())?;
        for (foot, own) in model.feet.iter().zip(problem.excesses(model)) {
            raise(&mut excess, &model.net, foot.at, |excess| excess.max(own));
        }
        if neighbours.len() >= LEAST_REDUNDANCY * model.net.points.len() {
            let trends = self.trends(model, neighbours)?;
            for (excess, trend) in
                excess.iter_mut().flatten().zip(trends.iter().flatten().flatten())
            {
                *excess = excess.min(*trend);
            }
        }
        let is_crowded = LEAST_REDUNDANCY * model.net.points.len() > self.input.kept_count;
        let spike =
            if is_crowded && self.input.grid.is_none() { self.spike(&model.net)? } else { 0.0 };
        if spike > 1.0 {
            excess.iter_mut().flatten().for_each(|excess| *excess += SPIKED * spike);
        }
        Ok(excess)
    }

    /// How far the net leaves the filling, over what makes a spike.
    fn spike(&self, net: &Net<2>) -> Result<f64> {
        let Some(filling) = &self.filling else { return Ok(0.0) };
        let [mut u, mut v] = for_both(|axis| net.sides[axis].stations(2))?;
        let margin = if self.layout.rims.is_empty() { 0.0 } else { MARGIN };
        u.iter_mut().chain(&mut v).for_each(|t| *t = t.clamp(margin, 1.0 - margin));
        let (mut own, mut theirs, mut furthest) = (Jets::default(), Jets::default(), 0.0_f64);
        for &u in &u {
            self.monitor.work(v.len() * net.evaluation_cost())?;
            let row = memory::collected(v.iter().map(|&v| [u, v]))?;
            net.jets(&row, 0, &mut own)?;
            filling.net.jets(&row, 1, &mut theirs)?;
            let normal = |j: usize| {
                theirs.get(j, 1).cross(&theirs.get(j, 2)).try_normalize(0.0).unwrap_or_default()
            };
            furthest = (0..v.len())
                .map(|j| (own.get(j, 0) - theirs.get(j, 0)).dot(&normal(j)).abs())
                .fold(furthest, f64::max);
        }
        Ok(furthest / (SPIKE * filling.error + LEAST_SPIKE))
    }

    /// For each span, the largest mean residual of a part of it over what noise would give. Neighbours'
    /// residuals differ by the noise alone. `None` if that is too little of them.
    fn trends(&self, model: &Model<2>, neighbours: &[usize]) -> Result<Option<[Vec<f64>; 2]>> {
        let (sides, feet) = (&model.net.sides, &model.feet[..neighbours.len()]);
        let squares = feet
            .iter()
            .zip(neighbours)
            .map(|(foot, &other)| (foot.miss - feet[other].miss).norm_squared());
        let noise = (squares.sum::<f64>() / (2 * feet.len()) as f64).sqrt();
        let whole =
            feet.iter().map(|foot| foot.miss.norm_squared()).sum::<f64>() / feet.len() as f64;
        if noise < WHITE * whole.sqrt()
            || most_on_grid(self.input).is_some_and(|most| whole > most * most)
        {
            return Ok(None);
        }
        let deviations = (1.6 * (feet.len() as f64).ln()).sqrt();
        let mut excess = for_both(|axis| memory::filled(0.0_f64, sides[axis].span_count()))?;
        for parts in [[1, 1], [2, 2], [3, 1], [1, 3], [3, 3], [6, 6]] {
            self.monitor.work(60 * feet.len())?;
            let walls = for_both(|axis| sides[axis].stations(parts[axis]))?;
            let mut cells =
                memory::filled((Vec3::zeros(), 0.0, [0.0; 2]), walls[0].len() * walls[1].len())?;
            for foot in feet {
                let [i, j] = [0, 1]
                    .map(|k| walls[k][1..walls[k].len() - 1].partition_point(|&t| t <= foot.at[k]));
                let cell = &mut cells[i * walls[1].len() + j];
                *cell = (cell.0 + foot.miss, cell.1 + 1.0, foot.at);
            }
            for (sum, count, place) in cells.into_iter().filter(|cell| cell.1 > 0.0) {
                let allowed = (deviations * noise / f64::sqrt(count)).max(0.3 * self.tolerance);
                raise(&mut excess, &model.net, place, |excess| {
                    excess.max(sum.norm() / count / allowed)
                });
            }
        }
        Ok(Some(excess))
    }
}

/// Changes the excess of the two spans that hold `place`.
pub(super) fn raise(
    excess: &mut [Vec<f64>; 2],
    net: &Net<2>,
    place: [f64; 2],
    change: impl Fn(f64) -> f64,
) {
    for (axis, spans) in excess.iter_mut().enumerate() {
        let span = net.sides[axis].span_at(place[axis]);
        spans[span] = change(spans[span]);
    }
}
