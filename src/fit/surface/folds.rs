//! Finding the folds of a net, and taking them out.
//!
//! A fold is more of the parameters than of the shape. So a net that is made stiff just there loses
//! it, while the samples slide to new places.

use super::solve::Task;
use crate::fit::engine::{Band, Effort, Jets, Model, Net, Problem};
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory};

/// About how many cells the surface is looked at in, along a side.
const FINE_CELLS: usize = 160;
/// The cosine of the turn of the normal, from one cell to the next, that makes a fold: 75°.
const FOLD: f64 = 0.26;
/// A cell with less than this share of the usual area for its parameters has no normal to speak of.
const LEAST_AREA: f64 = 1e-3;
/// What each round multiplies the second differences round a fold by, and the most rounds.
const STIFFENING: (f64, usize) = (3.0, 7);

impl Task<'_> {
    /// The model with the problem stiffened round its `folds`, if that takes them all out.
    pub fn unfolded(
        &self,
        problem: &mut Problem<2>,
        start: &Model<2>,
        folds: &[[f64; 2]],
    ) -> Result<Option<Model<2>>> {
        let (band, mut model, mut folds) =
            (Band::of(&start.net.sides), start.clone(), memory::copied(folds)?);
        let feet = [start.net.basis(0).footpoints()?, start.net.basis(1).footpoints()?];
        for _ in 0..STIFFENING.1 {
            let mut is_near = memory::filled(false, band.size())?;
            for place in folds {
                let [i, j] = [0, 1]
                    .map(|k| feet[k][1..feet[k].len() - 1].partition_point(|&t| t <= place[k]));
                [[i, j], [i + 1, j], [i, j + 1], [i + 1, j + 1]]
                    .into_iter()
                    .for_each(|at| is_near[band.point(at)] = true);
            }
            let near = problem
                .differences
                .iter_mut()
                .filter(|row| row.0.iter().any(|term| is_near[term.0]));
            near.for_each(|row| *row = row.scaled(STIFFENING.0));
            model = self.improved(problem, &Model { steps: 0, ..model }, Effort::new(2, 0.01))?;
            folds = self.folds(&model.net)?;
            if folds.is_empty() {
                return Ok(Some(Model { steps: start.steps, ..model }));
            }
        }
        Ok(None)
    }

    /// The places at which the normal turns sharply from one small cell to the next. None are
    /// sought where the parameters are held, since nothing could be done.
    pub fn folds(&self, net: &Net<2>) -> Result<Vec<[f64; 2]>> {
        if self.options.keeps_parameters() {
            return Ok(Vec::new());
        }
        let [u, v] = for_both(|axis| {
            net.sides[axis].stations((FINE_CELLS / net.sides[axis].count).clamp(4, 12))
        })?;
        let least = LEAST_AREA * self.lengths[0] * self.lengths[1];
        let (mut row, mut above) =
            (memory::filled([0.0; 2], v.len())?, memory::filled(Vec3::zeros(), v.len())?);
        let (mut jets, mut folds) = (Jets::default(), Vec::new());
        for &u in &u {
            self.monitor.work(v.len() * net.evaluation_cost())?;
            row.iter_mut().zip(&v).for_each(|(place, &v)| *place = [u, v]);
            net.jets(&row, 1, &mut jets)?;
            let mut before = Vec3::zeros();
            for (j, above) in above.iter_mut().enumerate() {
                let Some(normal) = jets.get(j, 1).cross(&jets.get(j, 2)).try_normalize(least)
                else {
                    continue;
                };
                if [before, *above]
                    .iter()
                    .any(|other| *other != Vec3::zeros() && other.dot(&normal) < FOLD)
                {
                    memory::push(&mut folds, row[j])?;
                }
                (before, *above) = (normal, normal);
            }
        }
        Ok(folds)
    }
}
