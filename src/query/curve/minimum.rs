//! The global minimum of a function of the curve's point: a coordinate, or the squared distance.
//!
//! Boxes rule out most pieces. On the others the function's slope is a polynomial, whose Bernstein
//! coefficients change sign at least as often as it does. A piece is halved until they change sign
//! at most once, and Newton's method then finds the one minimum that it can have.

use super::stretch::Stretches;
use crate::basis::Side;
use crate::convert::boxes::Aabb;
use crate::convert::proxy::{BezierProxy, MAX_PIECE_POINTS, Node, Opened, Piece};
use crate::vector::Vec3;
use crate::{Curve, Result, host};

/// Halving more often than this leaves less than the rounding of a fraction.
const MAX_DEPTH: usize = 52;
/// After a Newton step this small, the next would be about 1e-14.
const LAST_STEP: f64 = 1e-7;
const MAX_STEPS: usize = 100;
/// Every so many steps one is a bisection, which ends any cycle and speeds up the slow approach to a
/// multiple root.
const BISECTION_PERIOD: usize = 8;

/// About the multiply-adds for reaching a piece and searching it, beside its product with its derivative.
const PIECE_WORK: usize = 300;

/// A convex function of a point in local coordinates.
pub(super) trait Objective {
    fn value(&self, point: Vec3) -> f64;
    /// No point of the box has a lower value.
    fn least_in(&self, bounds: &Aabb) -> f64;
    /// What a value must be below, to beat `best` by more than rounding.
    fn to_beat(&self, best: f64) -> f64;
    /// The first two derivatives along a curve with this point and these derivatives.
    fn rates(&self, jet: &[Vec3; 3]) -> (f64, f64);
    /// The differences of the Bernstein coefficients of the function along a piece of at most
    /// `N` points, written to the front of `room`, which is zero.
    fn rises<'a, const N: usize>(&self, points: &[Vec3], room: &'a mut [f64]) -> &'a [f64];
}

/// Where the function is least.
#[derive(Clone, Copy, Debug)]
pub(super) struct Minimum {
    /// In the domain, and as the caller names it.
    pub t: f64,
    pub named: f64,
    /// In local coordinates.
    pub point: Vec3,
    /// About the multiply-adds that finding it took, without making pieces.
    pub work: u64,
}

pub(super) fn minimum<O: Objective>(
    proxy: &BezierProxy,
    stretches: &Stretches,
    objective: &O,
) -> Result<Minimum> {
    let (root, mut stretch) = (proxy.root()?, &stretches.parts()[0]);
    let mut search = Search {
        objective,
        range: stretch.range,
        t: stretch.range.0,
        point: Vec3::zeros(),
        value: f64::INFINITY,
        to_beat: f64::INFINITY,
        work: 0,
    };
    for part in stretches.parts() {
        let before = search.value;
        search.range = part.range;
        search.node(root)?;
        stretch = if search.value < before { part } else { stretch };
    }
    if let Some(curve) = proxy.sampled_curve() {
        search.polish(curve, stretch.range)?;
    }
    Ok(Minimum {
        t: search.t,
        named: stretch.name(search.t),
        point: search.point,
        work: search.work,
    })
}

struct Search<'a, O> {
    objective: &'a O,
    range: (f64, f64),
    /// The best so far.
    t: f64,
    point: Vec3,
    value: f64,
    to_beat: f64,
    work: u64,
}

impl<O: Objective> Search<'_, O> {
    #[inline(always)]
    fn offer(&mut self, t: f64, point: Vec3) {
        let value = self.objective.value(point);
        if value < self.value {
            (self.t, self.point, self.value) = (t, point, value);
            self.to_beat = self.objective.to_beat(value);
        }
    }

    /// Calls `visit` with those of two parts that could hold a lower value, the more promising first.
    #[inline(always)]
    fn in_turn<E>(
        &mut self,
        bounds: [&Aabb; 2],
        mut visit: impl FnMut(&mut Self, usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let least = bounds.map(|bounds| self.objective.least_in(bounds));
        let first = usize::from(least[1] < least[0]);
        for part in [first, 1 - first] {
            if least[part] < self.to_beat {
                visit(self, part)?;
            }
        }
        Ok(())
    }

    fn node(&mut self, node: Node) -> Result<()> {
        let ((start, end), (from, to)) = (node.range(), self.range);
        if end < from || to < start {
            return Ok(());
        }
        node.inside(|opened| match opened {
            Opened::Halves(halves) => {
                self.in_turn(halves.map(|half| half.bounds()), |search, i| search.node(halves[i]))
            }
            Opened::Piece(piece) => {
                if from <= start && end <= to {
                    self.piece(piece)
                } else {
                    self.cut_piece(piece)
                }
                let work = PIECE_WORK + 3 * piece.points.len().pow(2);
                self.work += work as u64;
                host::work(work)
            }
        })
    }

    #[inline(never)]
    fn cut_piece(&mut self, piece: Piece) {
        self.piece(piece.within(self.range, &mut [Vec3::zeros(); MAX_PIECE_POINTS]));
    }

    fn piece(&mut self, piece: Piece) {
        self.offer(piece.start, piece.points[0]);
        self.offer(piece.end, piece.points[piece.points.len() - 1]);
        match piece.points.len() {
            4 => self.between_ends::<4, true>(piece, 0),
            ..=8 => self.between_ends::<8, false>(piece, 0),
            _ => self.between_ends::<MAX_PIECE_POINTS, false>(piece, 0),
        }
    }

    /// For a piece of at most `N` points; of exactly `N` if `IS_FULL`, which unrolls every loop.
    fn between_ends<const N: usize, const IS_FULL: bool>(&mut self, piece: Piece, depth: usize) {
        let piece = Piece {
            points: &piece.points[..if IS_FULL { N } else { piece.points.len() }],
            ..piece
        };
        let mut room = [[0.0; N]; 2];
        let rises = self.objective.rises::<N>(piece.points, room.as_flattened_mut());
        let profile = Profile::of(rises);
        if self.objective.value(piece.points[0]) + profile.lowest >= self.to_beat {
            return;
        }
        if profile.sign_changes <= 1 {
            if let Some(guess) = profile.valley {
                self.descend(piece, guess);
            }
        } else if depth < MAX_DEPTH {
            let [before, after] = &mut [[Vec3::zeros(); N]; 2];
            let halves = piece.split(0.5, [before, after]);
            self.offer(halves[1].start, halves[1].points[0]);
            let Ok(()) = self.in_turn([&halves[0].bounds(), &halves[1].bounds()], |search, i| {
                search.between_ends::<N, IS_FULL>(halves[i], depth + 1);
                Ok::<(), std::convert::Infallible>(())
            });
        }
    }

    /// Newton's method, kept in a bracket, on a piece where the function falls and then rises.
    #[inline(always)]
    fn descend(&mut self, piece: Piece, mut fraction: f64) {
        let (mut low, mut high) = (0.0, 1.0);
        for steps in 1..=MAX_STEPS {
            let jet = piece.jet(fraction);
            let (slope, bend) = self.objective.rates(&jet);
            *(if slope < 0.0 { &mut low } else { &mut high }) = fraction;
            let next = fraction - slope / bend;
            let is_inside = bend > 0.0 && low <= next && next <= high;
            if is_inside && (next - fraction).abs() <= LAST_STEP {
                let step = next - fraction;
                let point = jet[0] + (jet[1] + jet[2] * (0.5 * step)) * step;
                return self.offer(piece.parameter(next), point);
            }
            if high - low <= f64::EPSILON || steps == MAX_STEPS {
                return self.offer(piece.parameter(fraction), jet[0]);
            }
            fraction =
                if is_inside && steps % BISECTION_PERIOD != 0 { next } else { 0.5 * (low + high) };
        }
    }

    /// Moves the answer from the Bézier proxy to the curve, with one Newton step if that is no worse.
    fn polish(&mut self, curve: &Curve, (start, end): (f64, f64)) -> Result<()> {
        // A second derivative can overflow where the point does not.
        let Ok(jet) = curve.jet::<3>(self.t, Side::Right) else {
            [self.point] = curve.jet(self.t, Side::Right)?;
            return Ok(());
        };
        (self.point, self.value) = (jet[0], self.objective.value(jet[0]));
        let (slope, bend) = self.objective.rates(&jet);
        let next = self.t - slope / bend;
        if bend > 0.0 && next != self.t && start < next && next < end {
            self.offer(next, curve.jet::<1>(next, Side::Right)?[0]);
        }
        Ok(())
    }
}

/// What the differences of a polynomial's Bernstein coefficients say about it.
struct Profile {
    /// It falls no further than this below its first value.
    lowest: f64,
    sign_changes: usize,
    /// About where it last stops falling and rises.
    valley: Option<f64>,
}

impl Profile {
    #[inline(always)]
    fn of(rises: &[f64]) -> Self {
        let (mut height, mut lowest, mut travel) = (0.0, 0.0, 0.0);
        let (mut falling, mut rising) = (0u64, 0u64);
        for (i, &rise) in rises.iter().enumerate() {
            height += rise;
            lowest = if height < lowest { height } else { lowest };
            travel += rise.abs();
            falling |= u64::from(rise < 0.0) << i;
            rising |= u64::from(rise > 0.0) << i;
        }
        // Two sets of bits alternate once if every bit of one is below the lowest of the other.
        let is_before = |a: u64, b: u64| a.checked_shr(b.trailing_zeros()).unwrap_or(0) == 0;
        let (sign_changes, valley) = if falling == 0 || rising == 0 {
            (0, None)
        } else if is_before(falling, rising) {
            let (down, up) = (falling.ilog2() as usize, rising.trailing_zeros() as usize);
            let crossing =
                down as f64 + (up - down) as f64 * rises[down] / (rises[down] - rises[up]);
            (1, Some(crossing / (rises.len() - 1) as f64))
        } else {
            (if is_before(rising, falling) { 1 } else { 2 }, None)
        };
        Self { lowest: lowest - 16.0 * f64::EPSILON * travel, sign_changes, valley }
    }
}
