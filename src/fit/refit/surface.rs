//! The lightest net that follows a function of two parameters, at equal parameters.

use super::measure::stations;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Break, Candidate, Form, Problem, Sample, Search, Side, grow, prune};
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Exported, MAX_SURFACE_FIT_POINTS, Result, Surface, host, memory};

/// The samples for each leg of the net, when it is solved and when it is measured.
const PARTS: [usize; 2] = [3, 8];
/// Between the samples that it is measured at, the error is less than this many times as large.
const MARGIN: f64 = 1.08;
/// The weight of a sample that is off the face.
const OFF_FACE: f64 = 1e-3;
/// The function is looked at on at most this many of its own lines in each direction.
const MOST_LINES: usize = 400;

/// A surface on the unit square, in local coordinates.
pub(crate) struct Sheet<'a> {
    /// The point, and whether it is on the face.
    pub at: &'a dyn Fn([f64; 2]) -> Result<(Vec3, bool)>,
    /// For each direction, parameters between which nothing hides.
    pub lines: [Vec<f64>; 2],
    /// For each direction, parameters from 0 to 1 at which only so many derivatives are continuous.
    pub joints: [(Vec<f64>, usize); 2],
    /// Whether it runs smoothly round in each direction.
    pub closed: [bool; 2],
}

struct Fitter<'a> {
    sheet: &'a Sheet<'a>,
    tolerance: f64,
    monitor: &'a Monitor,
}

/// `None` if no net of these degrees was found within the tolerance.
pub(crate) fn followed_surface(
    sheet: &Sheet,
    degrees: [usize; 2],
    tolerance: f64,
    monitor: &Monitor,
) -> Result<Option<Exported<Surface>>> {
    let (fitter, before) = (Fitter { sheet, tolerance, monitor }, monitor.spent());
    let first = |axis: usize, has_joints: bool| {
        let (joints, continuity) =
            (&sheet.joints[axis].0, sheet.joints[axis].1.min(degrees[axis] - 1));
        let form = Form {
            closed: sheet.closed[axis],
            corner_continuity: continuity,
            ..Form::open(Some(degrees[axis]))
        };
        if has_joints && degrees[axis] > 1 && joints.len() > 2 {
            let is_corner = |t: f64| t > 0.0 && (t < 1.0 || form.closed);
            let breaks = joints.iter().map(|&t| Break { t, is_corner: is_corner(t) });
            return Ok(Side::on(form, memory::collected(breaks)?, 1.0));
        }
        Side::uniform(form, degrees[axis] + 1, 1.0)
    };
    // A smooth base is lighter until it must crowd its knots round each joint.
    let jointed = [first(0, true)?, first(1, true)?];
    let has_joints = jointed.iter().any(|side| side.corners().next().is_some());
    let most =
        if has_joints { jointed[0].count.saturating_mul(jointed[1].count) } else { usize::MAX };
    let Some(start) = fitter.candidate([first(0, false)?, first(1, false)?], None)? else {
        return Ok(None);
    };
    let mut grown = grow(&fitter, start, most.min(MAX_SURFACE_FIT_POINTS))?;
    if !grown.passes() && most <= MAX_SURFACE_FIT_POINTS {
        let Some(start) = fitter.candidate(jointed, None)? else { return Ok(None) };
        grown = grow(&fitter, start, MAX_SURFACE_FIT_POINTS)?;
    }
    monitor.outlook.reached(0.5);
    let best = prune(&fitter, grown, 2 * monitor.spent() - before)?;
    let net = &best.model.net;
    let points = memory::collected(net.points.iter().flatten().copied())?;
    let bspline = Surface::from_bases([0, 1].map(|axis| net.basis(axis).clone()), points)?;
    Ok(best.passes().then_some(Exported { bspline, deviation: best.worst() * tolerance }))
}

impl Fitter<'_> {
    /// On a grid of stations, and of the function's own lines where those are closer.
    fn problem(&self, sides: &[Side; 2], parts: usize) -> Result<Problem<'_, 2>> {
        let lines = |axis: usize| -> Result<Vec<f64>> {
            // The stations of a closed side go by its spans, and not by its legs.
            let side = &sides[axis];
            let legs = if side.form.closed { side.count.div_ceil(side.span_count()) } else { 1 };
            let (mut all, own) = (stations(side, legs * parts)?, &self.sheet.lines[axis]);
            let pairs = own.windows(2).step_by(own.len().div_ceil(MOST_LINES));
            let is_unseen = |ends: &&[f64]| {
                all.partition_point(|&t| t < ends[1]) - all.partition_point(|&t| t < ends[0])
                    < parts / 2
            };
            let more =
                pairs.filter(is_unseen).flat_map(|ends| [ends[0], ends[0].midpoint(ends[1])]);
            let more: Vec<f64> = more.collect();
            memory::reserve(&mut all, more.len())?;
            all.extend(more);
            all.sort_unstable_by(f64::total_cmp);
            all.dedup();
            Ok(all)
        };
        let (along_u, along_v) = (lines(0)?, lines(1)?);
        let places = along_u.iter().flat_map(|&u| along_v.iter().map(move |&v| [u, v]));
        let samples = memory::try_collected(places.map(|start| {
            self.monitor.work(1000)?;
            let (point, is_on) = (self.sheet.at)(start)?;
            let (weight, allowance) =
                if is_on { (1.0, self.tolerance / MARGIN) } else { (OFF_FACE, 1e9) };
            Ok(Sample {
                point,
                weight,
                allowance,
                start,
                source: 0,
                is_data: true,
                is_held: [true; 2],
            })
        }))?;
        Ok(Problem::new(samples, 3, self.monitor))
    }

    /// The control points of each edge that is one point, which stays so.
    fn pins(&self, sides: &[Side; 2]) -> Result<Vec<(usize, Vec3)>> {
        let mut pins = Vec::new();
        for (axis, end) in
            [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|own| !self.sheet.closed[own.0])
        {
            let place = |t: f64| if axis == 0 { [end as f64, t] } else { [t, end as f64] };
            let edge =
                memory::try_collected((0..=8).map(|k| (self.sheet.at)(place(f64::from(k) / 8.0))))?;
            if edge.iter().all(|own| (own.0 - edge[0].0).norm() < 0.1 * self.tolerance) {
                let (line, columns) = (end * (sides[axis].count - 1), sides[1].count);
                for k in 0..sides[1 - axis].count {
                    memory::push(
                        &mut pins,
                        (
                            if axis == 0 { line * columns + k } else { k * columns + line },
                            edge[0].0,
                        ),
                    )?;
                }
            }
        }
        Ok(pins)
    }

    fn solved(&self, sides: [Side; 2]) -> Result<Candidate<2>> {
        let mut problem = self.problem(&sides, PARTS[0])?;
        problem.pins = self.pins(&sides)?;
        let places = problem.starts()?;
        let solve = |problem: &Problem<2>| {
            problem.placed(problem.least_squares(sides.clone(), &places)?, &places)
        };
        let start = solve(&problem)?;
        let model = problem.reweighted(start, 2, |problem, _| solve(problem))?;
        let mut excess = [
            memory::filled(0.0_f64, sides[0].span_count())?,
            memory::filled(0.0, sides[1].span_count())?,
        ];
        let mut raise = |problem: &Problem<2>| -> Result<bool> {
            let placed = problem.placed(model.net.clone(), &problem.starts()?)?;
            for (sample, own) in problem.samples.iter().zip(problem.excesses(&placed)) {
                for axis in 0..2 {
                    let span = &mut excess[axis][sides[axis].span_at(sample.start[axis])];
                    *span = span.max(own);
                }
            }
            Ok(excess[0].iter().all(|&excess| excess <= 1.0))
        };
        if raise(&problem)? {
            raise(&self.problem(&sides, PARTS[1])?)?;
        }
        host::report_error(f64::NAN)?;
        Ok(Candidate { samples: problem.samples, model, excess })
    }
}

impl Search<2> for Fitter<'_> {
    fn monitor(&self) -> &Monitor {
        self.monitor
    }

    fn candidate(
        &self,
        sides: [Side; 2],
        _: Option<&Candidate<2>>,
    ) -> Result<Option<Candidate<2>>> {
        unless_degenerate(self.solved(sides))
    }

    fn marks(&self, _: usize) -> &[f64] {
        &[]
    }

    fn least_gain(&self) -> f64 {
        0.1
    }

    /// A straight direction needs no more.
    fn room(&self, sides: &[Side; 2], axis: usize) -> usize {
        sides[axis].count * usize::from(sides[axis].width() > 2)
    }
}
