//! Walking along a run in steps that are each about as long as they may be.

use super::metric::{ErrorMetric, Place};
use super::ruler::Ruler;
use crate::kernel::arcs::EIGHT;
use crate::query::tessellation::check_vertex_count;
use crate::{Result, host, memory};

/// How close to the limit a march takes its steps.
struct Effort {
    /// The load that a step aims for. The count of vertices goes as one over its root.
    aim: f64,
    /// A load that is taken without trying for more, at first and after `patience` trials.
    enough: [f64; 2],
    patience: usize,
}

const BRISK: Effort = Effort { aim: 0.96, enough: [0.85, 0.5], patience: 5 };
/// For a polyline of at most `FEW` vertices, where the one that a brisk march may waste is a large fraction.
const THRIFTY: Effort = Effort { aim: 0.9993, enough: [0.998, 0.99], patience: 8 };
const THRIFTY_FINENESS: usize = 4;
const FEW: usize = 16;
/// The fraction of a full step by which a brisk one may fall short, with room to spare.
const SHORTFALL: f64 = 0.12;
/// Steps are planned ahead while each differs from the one before by less than this fraction.
const STEADY: f64 = 0.06;
/// About the multiply-adds of a step that is measured alone.
const STEP_WORK: usize = 250;
/// Enough to shrink a step from the widest domain to the narrowest gap between parameters.
const MAX_TRIALS: usize = 1000;

pub(super) struct Marcher {
    /// Rising; there is always one.
    pub vertices: Vec<f64>,
    /// The steps that would have been best for the last two segments, the later one last.
    steps: [f64; 2],
}

impl Marcher {
    pub fn new(start: f64) -> Self {
        Self { vertices: vec![start], steps: [f64::INFINITY; 2] }
    }

    pub fn position(&self) -> f64 {
        self.vertices[self.vertices.len() - 1]
    }

    /// Adds vertices up to `end`, which is the last of them.
    pub fn march(&mut self, metric: &ErrorMetric, end: f64) -> Result<()> {
        let (start, first) = (self.position(), self.vertices.len() - 1);
        self.march_with(&BRISK, metric, end)?;
        if self.vertices.len() <= FEW && may_save_one(metric, &self.vertices[first..])? {
            let mut again = Self::new(start);
            again.march_with(
                &THRIFTY,
                &ErrorMetric { fineness: THRIFTY_FINENESS, ..*metric },
                end,
            )?;
            if first + again.vertices.len() < self.vertices.len() {
                self.vertices.truncate(first);
                self.vertices.extend(again.vertices);
            }
        }
        Ok(())
    }

    fn march_with(&mut self, effort: &Effort, metric: &ErrorMetric, end: f64) -> Result<()> {
        let [from, to] = &mut [metric.start(self.position())?; 2];
        let (mut from, mut to) = (from, to);
        let may_stride = metric.fineness == 1;
        let mut ruler = None::<(usize, Ruler)>;
        while from.t < end {
            if may_stride && self.is_steady() {
                let (_, ruler) = match &mut ruler {
                    Some(known) if known.0 == from.piece => known,
                    slot => slot.insert((
                        from.piece,
                        Ruler::new(metric.pieces.piece(from.piece), &metric.limits),
                    )),
                };
                while self.stride(ruler, end)? && self.is_steady() {}
                if self.position() > from.t {
                    *from = metric.place(from.piece, self.position())?;
                }
            }
            host::work(STEP_WORK)?;
            self.longest_step(effort, metric, from, end, to)?;
            if to.t < end && end - to.t < 0.5 * (to.t - from.t) {
                even_out(metric, from, end, to)?;
            }
            self.push(to.t)?;
            std::mem::swap(&mut from, &mut to);
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, t: f64) -> Result<()> {
        check_vertex_count(self.vertices.len() + 1)?;
        memory::push(&mut self.vertices, t)
    }

    #[inline(always)]
    fn is_steady(&self) -> bool {
        let [earlier, last] = self.steps;
        (last - earlier).abs() < STEADY * last
    }

    /// Plans several steps within the ruler's piece, and takes them up to the first that is too long
    /// or too short. Gives whether it took any.
    #[inline(always)]
    fn stride(&mut self, ruler: &Ruler, end: f64) -> Result<bool> {
        let [earlier, mut step] = self.steps;
        // The last two segments are left to be evened out.
        let (growth, limit) = (step / earlier, ruler.piece.end.min(end - 2.0 * step));
        let mut t = [self.position(); EIGHT];
        if step > ruler.longest || t[0] + step > limit {
            return Ok(false);
        }
        for i in 1..EIGHT {
            step *= growth;
            t[i] = t[i - 1] + step;
        }
        let loads = ruler.loads(&t);
        let is_good = |&i: &usize| t[i] <= limit && (BRISK.enough[0]..=1.0).contains(&loads[i]);
        let taken = (1..EIGHT).take_while(is_good).count();
        t[1..=taken].iter().try_for_each(|&t| self.push(t))?;
        for i in taken.max(2) - 1..=taken {
            self.steps = [self.steps[1], (t[i] - t[i - 1]) * (BRISK.aim / loads[i]).sqrt()];
        }
        Ok(taken > 0)
    }

    /// The next step, if the best ones go on changing as they have.
    #[inline(always)]
    fn guess(&self) -> f64 {
        let [earlier, last] = self.steps;
        if earlier.is_finite() { last * (last * earlier.recip()).clamp(0.8, 1.25) } else { last }
    }

    /// Puts `to` about as far towards `end` as a segment may reach.
    #[inline(always)]
    fn longest_step(
        &mut self,
        effort: &Effort,
        metric: &ErrorMetric,
        from: &Place,
        end: f64,
        to: &mut Place,
    ) -> Result<()> {
        let mut step = self.guess();
        // The farthest parameter that is known to be allowed, and the nearest that is not.
        let (mut allowed, mut refused) = (from.t, f64::INFINITY);
        // The last trial, and the root of its load over the aim.
        let mut before = (from.t, 0.0);
        for trial in 0..MAX_TRIALS {
            let mut t = if from.t + step < end { from.t + step } else { end };
            let is_stuck = trial >= effort.patience && allowed > from.t && refused.is_finite();
            if t <= allowed || t >= refused || is_stuck {
                t = allowed.midpoint(refused.min(end)).max(allowed.next_up());
            }
            let loads = metric.reach(from, t, to)?;
            let load = loads.larger();
            let (taken, root) = (t - from.t, (load / effort.aim).sqrt());
            // That root is about in proportion to the step. Near the aim, a secant knows better.
            step = taken * root.recip().clamp(1.0 / 16.0, 16.0);
            if (0.75..1.25).contains(&before.1) {
                let secant = taken + (1.0 - root) * (t - before.0) / (root - before.1);
                step = if (0.7 * taken..1.4 * taken).contains(&secant) { secant } else { step };
            }
            before = (t, root);
            if load <= 1.0 {
                allowed = t;
                if t == end || load >= effort.enough[usize::from(trial >= effort.patience)] {
                    self.steps = [self.steps[1], step];
                    return Ok(());
                }
            } else if t > from.t.next_up() {
                refused = t;
            } else if loads.distance > 1.0 {
                return Err(metric.limits.unresolved(t, loads.distance));
            } else {
                // With no parameter in between, the curve turns as it does at a corner.
                allowed = t;
                break;
            }
            let closest = (1e-7 * (allowed - from.t)).max(allowed.next_up() - allowed);
            if allowed > from.t && refused - allowed <= closest {
                break;
            }
        }
        if allowed == from.t {
            return Err(metric.limits.unresolved(from.t, 2.0));
        }
        self.steps = [f64::INFINITY, allowed - from.t];
        metric.reach(from, allowed, to).map(drop)
    }
}

/// Whether one segment might replace the last two of a run, if none of its steps fell short.
fn may_save_one(metric: &ErrorMetric, run: &[f64]) -> Result<bool> {
    let [.., t, _, end] = *run else { return Ok(false) };
    let from = metric.start(t)?;
    let load = metric.reach(&from, end, &mut { from })?.larger();
    Ok(load.sqrt() < 1.0 + SHORTFALL * (run.len() - 1) as f64)
}

/// Moves `to` to the middle of the way to `end`, if both halves are allowed. That spares the run a
/// last sliver.
#[inline(never)]
fn even_out(metric: &ErrorMetric, from: &Place, end: f64, to: &mut Place) -> Result<()> {
    let (t, mut middle) = (from.t.midpoint(end), *to);
    if from.t < t && t < end {
        let loads =
            [metric.reach(from, t, &mut middle)?, metric.reach(&middle, end, &mut { *to })?];
        if loads.iter().all(|load| load.larger() <= 1.0) {
            *to = middle;
        }
    }
    Ok(())
}
