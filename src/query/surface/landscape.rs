//! A goal over one patch, as a Bézier function of u and v, whose coefficients bound it.

use super::goal::Goal;
use super::pairs::Ranges;
use crate::convert::patches::{MAX_PATCH_DEGREE, Patch, Weighted};
use crate::kernel::BINOMIALS;
use crate::spline::bezier::{blend, split};
use crate::{Result, memory};

const MAX_SIDE: usize = MAX_PATCH_DEGREE + 1;

pub(super) struct Landscape {
    pub ranges: Ranges,
    /// Zero along a direction in which only one edge is left.
    degrees: [usize; 2],
    /// `[u][v]`, as are the denominators, of which a polynomial has none.
    numerators: Vec<f64>,
    denominators: Vec<f64>,
    /// No value is below or above these.
    pub least: f64,
    pub most: f64,
    /// The coefficient at `least`.
    lowest: usize,
}

/// The least and the largest of some differences of coefficients.
#[derive(Clone, Copy)]
struct Spread(f64, f64);

impl Spread {
    fn size(self) -> f64 {
        self.1.max(-self.0).max(0.0)
    }
}

impl Landscape {
    pub fn of(patch: &Patch, goal: Goal) -> Result<Self> {
        let rational = |made: &dyn Fn() -> Result<Vec<f64>>| {
            if patch.is_rational { made() } else { Ok(Vec::new()) }
        };
        let (degrees, numerators, denominators) = match goal {
            Goal::Lowest(up) => (
                patch.degrees,
                memory::collected(patch.points.iter().map(|point| point.xyz().dot(&up)))?,
                rational(&|| memory::collected(patch.points.iter().map(|point| point.w)))?,
            ),
            Goal::Nearest(target) => (
                patch.degrees.map(|degree| 2 * degree),
                squared(patch, |point| (point.xyz() - target * point.w).into())?,
                rational(&|| squared(patch, |point| [point.w]))?,
            ),
        };
        Ok(Self::new(patch.ranges, degrees, [numerators, denominators]))
    }

    fn new(ranges: Ranges, degrees: [usize; 2], planes: [Vec<f64>; 2]) -> Self {
        let ([numerators, denominators], least, most) = (planes, f64::INFINITY, f64::NEG_INFINITY);
        let mut made = Self { ranges, degrees, numerators, denominators, least, most, lowest: 0 };
        for index in 0..made.numerators.len() {
            let value = made.coefficient(index);
            if value < made.least {
                (made.least, made.lowest) = (value, index);
            }
            made.most = if value > made.most { value } else { made.most };
        }
        if made.denominators.iter().any(|&weight| weight <= 0.0) {
            (made.least, made.most) = (f64::MIN, f64::MAX);
        }
        made
    }

    #[inline]
    fn coefficient(&self, index: usize) -> f64 {
        let numerator = self.numerators[index];
        self.denominators.get(index).map_or(numerator, |weight| numerator / weight)
    }

    /// The least of the values at the corners, and its parameters.
    pub fn lowest_corner(&self) -> (f64, [f64; 2]) {
        let (last, side) = (self.numerators.len() - 1, self.degrees[1]);
        let lower = |a, b| if self.coefficient(b) < self.coefficient(a) { b } else { a };
        let corner = [side, last - side, last].into_iter().fold(0, lower);
        (self.coefficient(corner), self.parameters(corner))
    }

    /// The parameters that the lowest coefficient belongs to.
    pub fn guess(&self) -> [f64; 2] {
        self.parameters(self.lowest)
    }

    fn parameters(&self, index: usize) -> [f64; 2] {
        let place = [index / (self.degrees[1] + 1), index % (self.degrees[1] + 1)];
        [0, 1].map(|axis| {
            let fraction = place[axis] as f64 / self.degrees[axis].max(1) as f64;
            blend(self.ranges[axis].0, self.ranges[axis].1, fraction)
        })
    }

    /// The spread of `difference`, which is handed the coefficients from each one on that has `room`
    /// more along u and v, and the step to the next row.
    ///
    /// A ratio N / D is below a level where N - level D is negative. So what holds for that polynomial
    /// at the least level and at the largest, and so at all between, tells the shape of every contour.
    #[inline(always)]
    fn spread(&self, room: [usize; 2], difference: impl Fn(&[f64], usize) -> f64) -> Spread {
        let (side, mut spread) = (self.degrees[1] + 1, Spread(f64::INFINITY, f64::NEG_INFINITY));
        for row in 0..(self.degrees[0] + 1).saturating_sub(room[0]) {
            for index in (row * side..).take(side.saturating_sub(room[1])) {
                let above = difference(&self.numerators[index..], side);
                let [a, b] = if self.denominators.is_empty() {
                    [above; 2]
                } else {
                    let below = difference(&self.denominators[index..], side);
                    [above - self.least * below, above - self.most * below]
                };
                spread = Spread(spread.0.min(a.min(b)), spread.1.max(a.max(b)));
            }
        }
        spread
    }

    /// The edge that holds the minimum, if the function only rises or only falls along u or v.
    pub fn lower_edge(&self) -> Result<Option<Self>> {
        let noise = 4.0 * f64::EPSILON * self.numerators[0].abs();
        for axis in (0..2).filter(|&axis| self.degrees[axis] > 0) {
            let Spread(least, most) = match axis {
                0 => self.spread([1, 0], |c, side| c[side] - c[0]),
                _ => self.spread([0, 1], |c, _| c[1] - c[0]),
            };
            if least < -noise && most > noise {
                continue;
            }
            let (mut ranges, mut degrees, side) = (self.ranges, self.degrees, self.degrees[1] + 1);
            let (place, t) =
                if least >= -noise { (0, ranges[axis].0) } else { (degrees[axis], ranges[axis].1) };
            (ranges[axis], degrees[axis]) = ((t, t), 0);
            let (first, step) = if axis == 0 { (place * side, 1) } else { (place, side) };
            let edge = |plane: &[f64]| {
                let line = plane.iter().skip(first).step_by(step);
                memory::collected(line.take(degrees[1 - axis] + 1).copied())
            };
            let planes = [edge(&self.numerators)?, edge(&self.denominators)?];
            return Ok(Some(Self::new(ranges, degrees, planes)));
        }
        Ok(None)
    }

    /// The direction in which to halve; `None` if the contours are convex, so that there is one minimum.
    pub fn direction_to_halve(&self) -> Option<usize> {
        let [m, n] = self.degrees.map(|degree| degree as f64);
        let along_u = self.spread([2, 0], |c, side| c[0] - 2.0 * c[side] + c[2 * side]);
        let along_v = self.spread([0, 2], |c, _| c[0] - 2.0 * c[1] + c[2]);
        let is_bowl = match self.degrees {
            [0, 0] => true,
            [_, 0] => along_u.0 > 0.0,
            [0, _] => along_v.0 > 0.0,
            _ if along_u.0 > 0.0 && along_v.0 > 0.0 && m.min(n) > 1.0 => {
                let twist =
                    self.spread([1, 1], |c, side| c[0] - c[1] - c[side] + c[side + 1]).size();
                along_u.0 * along_v.0 * (m - 1.0) * (n - 1.0) > twist * twist * m * n
            }
            _ => false,
        };
        (!is_bowl).then(|| usize::from(m == 0.0 || along_v.size() * n > along_u.size() * m))
    }

    pub fn halves(mut self, axis: usize) -> Result<[Self; 2]> {
        let side = self.degrees[1] + 1;
        let first_half = |plane: &mut [f64]| -> Result<Vec<f64>> {
            let mut before = memory::filled(0.0, plane.len())?;
            if axis == 0 {
                split(plane, side, 0.5, &mut before);
            } else {
                for (row, before) in plane.chunks_exact_mut(side).zip(before.chunks_exact_mut(side))
                {
                    split(row, 1, 0.5, before);
                }
            }
            Ok(before)
        };
        let before = [first_half(&mut self.numerators)?, first_half(&mut self.denominators)?];
        let (mut ranges, (start, end)) = ([self.ranges; 2], self.ranges[axis]);
        (ranges[0][axis].1, ranges[1][axis].0) = (start.midpoint(end), start.midpoint(end));
        Ok([
            Self::new(ranges[0], self.degrees, before),
            Self::new(ranges[1], self.degrees, [self.numerators, self.denominators]),
        ])
    }
}

/// The coefficients of the squared length of the patch whose control points `part` gives.
fn squared<const N: usize>(
    patch: &Patch,
    part: impl Fn(&Weighted) -> [f64; N],
) -> Result<Vec<f64>> {
    let [m, n] = patch.degrees;
    let mut terms = [[[0.0; MAX_SIDE]; N]; MAX_SIDE];
    for (i, row) in patch.points.chunks_exact(n + 1).enumerate() {
        for (j, point) in row.iter().enumerate() {
            for (axis, x) in part(point).into_iter().enumerate() {
                terms[i][axis][j] = x * BINOMIALS[m][i] * BINOMIALS[n][j];
            }
        }
    }
    let mut square = memory::filled(0.0, (2 * m + 1) * (2 * n + 1))?;
    for (sum, row) in square.chunks_exact_mut(2 * n + 1).enumerate() {
        // Rows i and sum - i give the same as the other way round.
        for i in sum.saturating_sub(m)..=sum / 2 {
            let times = if 2 * i == sum { 1.0 } else { 2.0 } / BINOMIALS[2 * m][sum];
            for j in 0..=n {
                let factors: [f64; N] = std::array::from_fn(|axis| times * terms[i][axis][j]);
                for (k, total) in row[j..=j + n].iter_mut().enumerate() {
                    *total +=
                        (0..N).map(|axis| factors[axis] * terms[sum - i][axis][k]).sum::<f64>();
                }
            }
        }
        row.iter_mut().zip(&BINOMIALS[2 * n]).for_each(|(total, binomial)| *total /= binomial);
    }
    Ok(square)
}
