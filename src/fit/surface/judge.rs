//! Where a candidate is not yet the shape that the data came from.

use super::solve::Task;
use crate::fit::engine::{Candidate, Jets, Model, Net, Problem, Sample};
use crate::fit::nearest::PointTree;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory};

/// A span with a fold counts as having this many times its excess, and as failing.
const FOLDED: f64 = 3.0;
/// About how many cells the surface is looked at in, along a side.
const FINE_CELLS: usize = 160;
/// The cosine of the turn of the normal, from one cell to the next, that makes a fold: 75°.
const FOLD: f64 = 0.26;
/// A cell with less than this share of the usual area for its parameters has no normal to speak of.
const LEAST_AREA: f64 = 1e-3;
/// What is left counts as noise only with this many samples to a control point.
const LEAST_REDUNDANCY: usize = 4;

/// For each sample, the index of the nearest other one.
pub(super) fn neighbours(task: &Task, samples: &[Sample<2>]) -> Result<Vec<usize>> {
    let place = |j: usize| Vec3::new(samples[j].start[0] * task.lengths[0], samples[j].start[1] * task.lengths[1], 0.0);
    let (mut tree, mut nearest) = (PointTree::new(samples.len(), place, task.monitor)?, memory::with_capacity(samples.len())?);
    for j in 0..samples.len() {
        nearest.push(tree.nearest::<4>(place(j))?.into_iter().find(|near| near.0 > 0.0).map_or(j, |near| near.1));
    }
    Ok(nearest)
}

impl Task<'_> {
    /// The model with the excess of each span. With `neighbours` it also passes if only noise is left.
    pub fn judged(&self, problem: Problem<2>, model: Model<2>, neighbours: &[usize]) -> Result<Candidate<2>> {
        let sides = &model.net.sides;
        let mut excess = for_both(|axis| memory::filled(0.0_f64, sides[axis].span_count()))?;
        self.monitor.work(60 * model.feet.len())?;
        for (foot, own) in model.feet.iter().zip(problem.excesses(&model)) {
            raise(&mut excess, &model.net, foot.at, |excess| excess.max(own));
        }
        if neighbours.len() >= LEAST_REDUNDANCY * model.net.points.len() {
            let trends = self.trends(&model, neighbours)?;
            for (excess, trend) in excess.iter_mut().flatten().zip(trends.iter().flatten()) {
                *excess = excess.min(*trend);
            }
        }
        let plain = for_both(|axis| memory::copied(&excess[axis]))?;
        if !self.options.keeps_parameters() {
            for place in self.folds(&model.net)? {
                for axis in 0..2 {
                    let span = sides[axis].span_at(place[axis]);
                    excess[axis][span] = FOLDED * plain[axis][span].max(0.5);
                }
            }
        }
        Ok(Candidate { samples: problem.samples, model, excess })
    }

    /// For each span, the largest mean residual of a part of it over what noise would give. Neighbours'
    /// residuals differ by the noise alone.
    fn trends(&self, model: &Model<2>, neighbours: &[usize]) -> Result<[Vec<f64>; 2]> {
        let (sides, feet) = (&model.net.sides, &model.feet[..neighbours.len()]);
        let squares = feet.iter().zip(neighbours).map(|(foot, &other)| (foot.miss - feet[other].miss).norm_squared());
        let noise = (squares.sum::<f64>() / (2 * feet.len()) as f64).sqrt();
        let deviations = (2.0 * (feet.len() as f64).ln()).sqrt();
        let mut excess = for_both(|axis| memory::filled(0.0_f64, sides[axis].span_count()))?;
        for parts in [[1, 1], [2, 2], [3, 1], [1, 3], [3, 3], [6, 6]] {
            self.monitor.work(60 * feet.len())?;
            let walls = for_both(|axis| sides[axis].stations(parts[axis]))?;
            let mut cells = memory::filled((Vec3::zeros(), 0.0, [0.0; 2]), walls[0].len() * walls[1].len())?;
            for foot in feet {
                let [i, j] = [0, 1].map(|k| walls[k][1..walls[k].len() - 1].partition_point(|&t| t <= foot.at[k]));
                let cell = &mut cells[i * walls[1].len() + j];
                *cell = (cell.0 + foot.miss, cell.1 + 1.0, foot.at);
            }
            for (sum, count, place) in cells.into_iter().filter(|cell| cell.1 > 0.0) {
                let allowed = (deviations * noise / f64::sqrt(count)).max(0.3 * self.tolerance);
                raise(&mut excess, &model.net, place, |excess| excess.max(sum.norm() / count / allowed));
            }
        }
        Ok(excess)
    }

    /// The places at which the normal turns sharply from one small cell to the next.
    pub fn folds(&self, net: &Net<2>) -> Result<Vec<[f64; 2]>> {
        let [u, v] = for_both(|axis| net.sides[axis].stations((FINE_CELLS / net.sides[axis].count).clamp(4, 12)))?;
        let least = LEAST_AREA * self.lengths[0] * self.lengths[1];
        let (mut row, mut above) = (memory::filled([0.0; 2], v.len())?, memory::filled(Vec3::zeros(), v.len())?);
        let (mut jets, mut folds) = (Jets::default(), Vec::new());
        for &u in &u {
            self.monitor.work(v.len() * net.evaluation_cost())?;
            row.iter_mut().zip(&v).for_each(|(place, &v)| *place = [u, v]);
            net.jets(&row, 1, &mut jets)?;
            let mut before = Vec3::zeros();
            for (j, above) in above.iter_mut().enumerate() {
                let Some(normal) = jets.get(j, 1).cross(&jets.get(j, 2)).try_normalize(least) else { continue };
                if [before, *above].iter().any(|other| *other != Vec3::zeros() && other.dot(&normal) < FOLD) {
                    memory::push(&mut folds, row[j])?;
                }
                (before, *above) = (normal, normal);
            }
        }
        Ok(folds)
    }
}

/// Changes the excess of the two spans that hold `place`.
fn raise(excess: &mut [Vec<f64>; 2], net: &Net<2>, place: [f64; 2], change: impl Fn(f64) -> f64) {
    for (axis, spans) in excess.iter_mut().enumerate() {
        let span = net.sides[axis].span_at(place[axis]);
        spans[span] = change(spans[span]);
    }
}
