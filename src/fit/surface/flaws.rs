//! Finding where a net folds or leaves its scan, and repairing that.
//!
//! A fold is more of the parameters than of the shape. So a net that is made stiff just there loses
//! it, while the samples slide to new places. A far point, such as a lip beyond a sharp edge, has no foot on it
//! that would pull it back, and is given one.

use super::extent::Extent;
use super::scan::ErrorMetric;
use super::task::Task;
use crate::fit::engine::{Band, Effort, Jets, Model, Net, Problem, Sample};
use crate::spatial::SEARCH_WORK;
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// About how many cells the surface is looked at in, along a side.
const FINE_CELLS: usize = 160;
/// The cosine of the turn of the normal, from one cell to the next, that makes a fold: 75°.
const FOLD: f64 = 0.26;
/// A cell with less than this fraction of the usual area for its parameters has no normal to speak of.
const LEAST_AREA: f64 = 1e-3;
/// What each repairing multiplies the second differences round a fold by.
const STIFFENING: f64 = 3.0;
/// A surface is held against its scan at this many places along each span, and along each side.
const PROBES: (usize, usize) = (3, 48);

/// Places where a net is not the shape.
#[derive(Default)]
pub(super) struct Flaws {
    pub folds: Vec<[f64; 2]>,
    /// Each with the point of the scan where it should be.
    pub far_points: Vec<([f64; 2], Vec3)>,
}

impl Flaws {
    pub fn places(&self) -> impl Iterator<Item = [f64; 2]> {
        self.folds.iter().copied().chain(self.far_points.iter().map(|far_point| far_point.0))
    }

    pub fn count(&self) -> usize {
        self.folds.len() + self.far_points.len()
    }
}

impl Task<'_> {
    /// The model once the problem is stiff round its folds, and has a sample that is held at each far point.
    pub fn repaired(
        &self,
        problem: &mut Problem<2>,
        model: &Model<2>,
        flaws: &Flaws,
    ) -> Result<Model<2>> {
        let band = Band::of(&model.net.sides);
        let feet = for_both(|axis| model.net.sides[axis].footpoints())?;
        let mut is_near = memory::filled(false, band.size())?;
        for place in &flaws.folds {
            let [rows, columns] = [0, 1].map(|k| {
                let behind = |i: &usize| (place[k] - feet[k][*i] - 1e-12).rem_euclid(1.0);
                let first = (0..band.counts[k]).min_by(|a, b| behind(a).total_cmp(&behind(b)));
                [0, 1].map(|by| (first.unwrap_or(0) + by) % band.counts[k])
            });
            for at in rows.into_iter().flat_map(|i| columns.map(|j| [i, j])) {
                is_near[band.point(at)] = true;
            }
        }
        let near =
            problem.differences.iter_mut().filter(|row| row.0.iter().any(|term| is_near[term.0]));
        near.for_each(|row| *row = row.scaled(STIFFENING));
        let mut places = model.places()?;
        for &(start, point) in &flaws.far_points {
            let (allowance, source, is_held) = (f64::MAX, u32::MAX, [true; 2]);
            let sample =
                Sample { point, weight: 1.0, allowance, start, source, is_data: false, is_held };
            memory::push(&mut problem.samples, sample)?;
            memory::push(&mut places, start)?;
        }
        let start = problem.projected(model.net.clone(), &places)?;
        Ok(Model { steps: model.steps, ..self.improved(problem, &start, Effort::new(2, 0.01))? })
    }

    /// Those of a `model` of the `samples` that are on the face. A far point is this many `times` further from
    /// the scan than a sample may be. No folds are sought where the parameters are held, since nothing could be done.
    pub fn flaws(
        &self,
        (samples, model): (&[Sample<2>], &Model<2>),
        times: Option<f64>,
    ) -> Result<Flaws> {
        let mut flaws = Flaws::default();
        if !self.keeps_parameters() {
            flaws.folds = self.folds(&model.net)?;
        }
        if let Some((metric, times)) = self.metric.as_ref().zip(times) {
            flaws.far_points = far_points(metric, &model.net, times)?;
        }
        if flaws.count() == 0 || !self.layout.is_parametrised() || self.layout.rims.is_empty() {
            return Ok(flaws);
        }
        let extent = Extent::new(self, samples, model)?;
        self.monitor.work(flaws.count() * extent.cost())?;
        flaws.folds.retain(|&place| extent.has(place));
        flaws.far_points.retain(|far_point| extent.has(far_point.0));
        Ok(flaws)
    }

    /// The places at which the normal turns sharply from one small cell to the next, unless a scan's does too.
    fn folds(&self, net: &Net<2>) -> Result<Vec<[f64; 2]>> {
        let is_crease = |axis: usize, t: f64| {
            let (side, span) = (&net.sides[axis], net.sides[axis].span_at(t));
            side.breaks[span..=span + 1].iter().any(|end| end.is_corner && end.t == t)
        };
        let [u, v] = for_both(|axis| {
            net.sides[axis].stations((FINE_CELLS / net.sides[axis].count).clamp(4, 12))
        })?;
        let least = LEAST_AREA * self.lengths[0] * self.lengths[1];
        let (mut row, mut above) =
            (memory::filled([0.0; 2], v.len())?, memory::filled(None, v.len())?);
        let (mut jets, mut folds) = (Jets::default(), Vec::new());
        let is_turned = |(point, normal): (Vec3, Vec3)| {
            self.metric.as_ref().map_or(Ok(true), |metric| metric.is_turned(point, normal))
        };
        for &u in &u {
            self.monitor.work(v.len() * net.evaluation_cost())?;
            row.iter_mut().zip(&v).for_each(|(place, &v)| *place = [u, v]);
            net.jets(&row, 1, &mut jets)?;
            let mut before = None::<(Vec3, Vec3)>;
            if is_crease(0, u) {
                above.fill(None);
            }
            for (j, above) in above.iter_mut().enumerate() {
                before = before.filter(|_| !is_crease(1, v[j]));
                let Some(normal) = jets.get(j, 1).cross(&jets.get(j, 2)).try_normalize(least)
                else {
                    continue;
                };
                let own = (jets.get(j, 0), normal);
                let mut others = [before, *above].into_iter().flatten();
                if let Some(other) = others.find(|other| other.1.dot(&normal) < FOLD)
                    && (is_turned(own)? || is_turned(other)?)
                {
                    memory::push(&mut folds, row[j])?;
                }
                (before, *above) = (Some(own), Some(own));
            }
        }
        Ok(folds)
    }
}

fn far_points(metric: &ErrorMetric, net: &Net<2>, times: f64) -> Result<Vec<([f64; 2], Vec3)>> {
    let [u, v] =
        for_both(|axis| net.sides[axis].stations(PROBES.0.max(PROBES.1 / net.sides[axis].count)))?;
    shared::gathered(u.len(), v.len() * SEARCH_WORK, |rows, far_points| {
        let row = memory::collected(u[rows].iter().flat_map(|&u| v.iter().map(move |&v| [u, v])))?;
        let mut jets = Jets::default();
        net.jets(&row, 0, &mut jets)?;
        for (j, &place) in row.iter().enumerate() {
            if let Some(point) = metric.if_astray(jets.get(j, 0), times)? {
                memory::push(far_points, (place, point))?;
            }
        }
        Ok(())
    })
}
