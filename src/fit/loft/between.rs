//! The shape between the rows: what a draughtsman would draw through them.
//!
//! Each control point follows a Hermite arc from row to row. Its slopes are those of parabolas, held back
//! wherever a coordinate would overshoot, as in Hyman, "Accurate monotonicity preserving cubic
//! interpolation". Where the rows curve steadily, as in a twist or a swelling, they are left alone.

use nalgebra::Matrix3;

use super::along::Rows;
use super::clash::knots_in;
use super::ends;
use super::guides::Guides;
use super::input::Input;
use super::outline::THROUGH;
use super::probes::Probe;
use super::tracks::Matching;
use crate::spatial::{angle, interval};
use crate::vector::Vec3;
use crate::{Result, memory};

/// A row that is within this fraction of the tolerance of the ruling between its neighbours is on it.
const JITTER: f64 = 0.1;
/// A gap is straight if the rows bend at one of its ends by less than this fraction of the other.
const CONTRAST: f64 = 0.02;
/// Three bends in a row begin to be steady where the least is this fraction of the most, or beside a gap that is
/// level this fraction. They are fully so a ramp further.
const STEADY: [f64; 2] = [0.1, 0.5];
const RAMP: f64 = 0.2;
/// A cubic does not overshoot with slopes of up to three times its chord's, but may stall. Through the
/// sections' planes it must not.
const STEEPEST: [f64; 2] = [3.0, 1.8];
/// The powers that draw an arc ever closer to its chord. The first makes it a cubic.
const TENSIONS: [i32; 6] = [2, 3, 5, 8, 14, 30];
/// In radians, a ring of three sections swings this far from one to the next.
const WIDEST_SWING: f64 = std::f64::consts::TAU / 3.0;
/// A leg of a row goes at least this fraction of the way that it should.
const SHORTEST_LEG: f64 = 0.3;

/// The stretch from one row to the next.
pub(super) struct Gap {
    /// For each control point, its slope at both ends less that of its chord, for a gap of length 1.
    pub leans: Vec<[Vec3; 2]>,
    tension: i32,
}

pub(super) struct Between<'a> {
    pub input: &'a Input<'a>,
    pub rows: &'a Rows,
    /// The u of each section, and in a ring that of the first again.
    pub stations: &'a [f64],
    pub gaps: Vec<Gap>,
    /// The derivative by u of each control point, at an end with a condition.
    pub slopes: [Option<Vec<Vec3>>; 2],
    pub guides: Guides<'a>,
    pub probes: Vec<Probe>,
}

/// The stations of the sections, by the mean distance between their rows.
pub(super) fn parameters(input: &Input, rows: &Rows) -> Result<Vec<f64>> {
    let mut stations = memory::filled(0.0, input.gap_count() + 1)?;
    for i in 0..input.gap_count() {
        input.monitor.work(10 * rows.side.count)?;
        let pairs = rows.all[i].points.iter().zip(&rows.all[input.next(i)].points);
        stations[i + 1] = stations[i] + pairs.map(|(a, b)| (b - a).norm()).sum::<f64>() + 1e-9;
    }
    let total = stations[input.gap_count()];
    stations.iter_mut().for_each(|station| *station /= total);
    Ok(stations)
}

impl<'a> Between<'a> {
    pub fn new(
        input: &'a Input<'a>,
        matching: &'a Matching,
        rows: &'a Rows,
        stations: &'a [f64],
    ) -> Result<Self> {
        let guides = Guides::new(input, matching, rows)?;
        let mut between = Self {
            input,
            rows,
            stations,
            gaps: Vec::new(),
            slopes: [None, None],
            guides,
            probes: Probe::all(&rows.side)?,
        };
        between.slopes =
            [ends::slopes(&between, matching, 0)?, ends::slopes(&between, matching, 1)?];
        between.gaps = between.drawn(matching)?;
        for i in 0..input.gap_count() {
            between.tighten(i)?;
        }
        let nodes = (0..stations.len()).map(|i| &rows.all[i % rows.all.len()].points[..]);
        between.guides.set_offsets(nodes)?;
        Ok(between)
    }

    pub fn width(&self, gap: usize) -> f64 {
        self.stations[gap + 1] - self.stations[gap]
    }

    /// The slope of the chord of control point `j`.
    pub fn chord(&self, gap: usize, j: usize) -> Vec3 {
        (self.rows.all[self.input.next(gap)].points[j] - self.rows.all[gap].points[j])
            / self.width(gap)
    }

    pub fn chords(&self, gap: usize) -> Result<Vec<Vec3>> {
        self.input.monitor.mapped(self.rows.side.count, |j| self.chord(gap, j))
    }

    /// The gap that holds `u`, and the fraction of it that lies before.
    pub fn locate(&self, u: f64) -> (usize, f64) {
        let gap = interval(self.stations, u);
        (gap, ((u - self.stations[gap]) / self.width(gap)).clamp(0.0, 1.0))
    }

    /// The row at a `fraction` of a `gap`.
    pub fn row(&self, gap: usize, fraction: f64) -> Result<Vec<Vec3>> {
        let mut row = self.unguided(gap, fraction)?;
        self.guides.bend(&mut row, gap, fraction).map(|()| row)
    }

    pub fn unguided(&self, gap: usize, fraction: f64) -> Result<Vec<Vec3>> {
        let (Gap { leans, tension }, rest) = (&self.gaps[gap], 1.0 - fraction);
        let (first, second) = (fraction * rest.powi(*tension), rest * fraction.powi(*tension));
        let mut row = self.ruled(gap, fraction)?;
        row.iter_mut()
            .zip(leans)
            .for_each(|(point, lean)| *point += lean[0] * first - lean[1] * second);
        Ok(row)
    }

    fn ruled(&self, gap: usize, fraction: f64) -> Result<Vec<Vec3>> {
        self.input.monitor.work(20 * self.rows.side.count)?;
        let pairs =
            self.rows.all[gap].points.iter().zip(&self.rows.all[self.input.next(gap)].points);
        memory::collected(pairs.map(|(a, b)| a * (1.0 - fraction) + b * fraction))
    }

    /// Whether a leg of `row` runs too little as that of the `model` does, or it crosses itself and that does not.
    pub fn is_spoilt(&self, row: &[Vec3], model: &[Vec3]) -> Result<bool> {
        let is_short = |j: usize| {
            let [own, wanted] = [row, model].map(|row| row[(j + 1) % row.len()] - row[j]);
            own.dot(&wanted) < SHORTEST_LEG * wanted.norm_squared() - 1e-24
        };
        let mut legs = 0..row.len() - usize::from(!self.input.closed);
        Ok(legs.any(is_short) || (self.is_knotted(row)? && !self.is_knotted(model)?))
    }

    fn is_knotted(&self, row: &[Vec3]) -> Result<bool> {
        self.input.monitor.work(1000 * row.len())?;
        Ok(!knots_in(&self.rows.traced(row)?, self.input.monitor)?.is_empty())
    }

    /// Draws a gap towards its chords until no thin part of the shape turns inside out.
    fn tighten(&mut self, gap: usize) -> Result<()> {
        let next = self.input.next(gap);
        if self.is_knotted(&self.ruled(gap, 0.5)?)?
            && !self.is_knotted(&self.rows.all[gap].points)?
            && !self.is_knotted(&self.rows.all[next].points)?
        {
            fail!(Degenerate at next, "sections[{next}] cannot be matched with sections[{gap}]: halfway, the surface would cut itself; add a section or a guide");
        }
        let is_bent = self.gaps[gap]
            .leans
            .as_flattened()
            .iter()
            .any(|lean| lean.norm() > JITTER * self.input.tolerance);
        for tension in TENSIONS.into_iter().filter(|_| is_bent) {
            self.gaps[gap].tension = tension;
            let (peak, mut is_spoilt) = (1.0 / f64::from(tension + 1), false);
            for fraction in [peak, 0.5, 1.0 - peak] {
                is_spoilt |=
                    self.is_spoilt(&self.unguided(gap, fraction)?, &self.ruled(gap, fraction)?)?;
            }
            if !is_spoilt {
                break;
            }
        }
        Ok(())
    }

    /// The gaps before and after section `i`, if it has both.
    pub fn sides(&self, i: usize) -> Option<[usize; 2]> {
        let count = self.input.gap_count();
        (self.input.is_ring || (i > 0 && i < count)).then(|| [(i + count - 1) % count, i])
    }

    /// The way that the loft goes over two gaps.
    pub fn travel(&self, [before, after]: [usize; 2]) -> Vec3 {
        let chords =
            (0..self.rows.side.count).map(|j| self.chord(before, j) + self.chord(after, j));
        chords.sum::<Vec3>().try_normalize(0.0).unwrap_or(Vec3::z())
    }

    /// The second divided difference of each control point at section `i`, less what jitter explains.
    fn bends(&self, i: usize) -> Result<Vec<Vec3>> {
        let Some([before, after]) = self.sides(i) else { return Ok(Vec::new()) };
        let (left, right) = (self.width(before), self.width(after));
        self.input.monitor.mapped(self.rows.side.count, |j| {
            let bend = (self.chord(after, j) - self.chord(before, j)) / (left + right);
            bend * (1.0
                - JITTER * self.input.tolerance / (bend.norm() * left * right + f64::MIN_POSITIVE))
                .max(0.0)
        })
    }

    fn drawn(&self, matching: &Matching) -> Result<Vec<Gap>> {
        let (input, count) = (self.input, self.rows.side.count);
        let bends = memory::try_collected((0..self.rows.all.len()).map(|i| self.bends(i)))?;
        // Only a bend across the surface is one of its shape.
        let sizes = memory::collected(bends.iter().enumerate().map(|(i, own)| {
            let size = |probe: &Probe| {
                let normals =
                    probe.normals(&self.rows.all[i].points, probe.point(|j| self.chord(i, j)));
                normals
                    .map(|normal| normal.dot(&probe.point(|j| own[j])).abs())
                    .into_iter()
                    .fold(0.0, f64::max)
            };
            self.probes.iter().filter(|_| !own.is_empty()).map(size).reduce(f64::max)
        }))?;
        let condition = |gap: usize, end: usize| {
            self.slopes[end].as_ref().filter(|_| gap == end * (input.gap_count() - 1))
        };
        let is_straight = |gap: usize| match [sizes[gap], sizes[input.next(gap)]] {
            _ if condition(gap, 0).or(condition(gap, 1)).is_some() => false,
            [Some(a), Some(b)] => a.min(b) <= CONTRAST * a.max(b),
            [a, b] => a.or(b).is_none_or(|size| size == 0.0),
        };
        let nodes = memory::try_collected((0..bends.len()).map(|i| {
            self.sides(i)
                .map(|sides| self.node(matching, &bends, i, sides.map(is_straight)))
                .transpose()
        }))?;
        memory::try_collected((0..input.gap_count()).map(|gap| {
            let ends = [gap, input.next(gap)].map(|i| nodes[i].as_ref());
            let chords = self.chords(gap)?;
            let known =
                [0, 1].map(|end| condition(gap, end).or(ends[end].map(|node| &node.slopes)));
            let slopes = |end: usize| {
                let from_other = |other: &[Vec3], fraction: f64| {
                    let pairs = chords.iter().zip(other);
                    memory::collected(
                        pairs.map(|(chord, other)| chord + (chord - other) * fraction),
                    )
                };
                match (known[end], known[1 - end], ends[1 - end]) {
                    _ if is_straight(gap) => memory::copied(&chords),
                    (Some(own), ..) => memory::copied(own),
                    // A parabola, which may not start the wrong way.
                    (None, Some(other), Some(node)) => {
                        self.limited(node, &from_other(other, 1.0)?, [&chords; 2])
                    }
                    (None, Some(other), None) => from_other(other, 0.5),
                    (None, None, _) => memory::copied(&chords),
                }
            };
            let slopes = [slopes(0)?, slopes(1)?];
            let leans = input.monitor.mapped(count, |j| {
                slopes.each_ref().map(|own| (own[j] - chords[j]) * self.width(gap))
            })?;
            Ok(Gap { leans, tension: TENSIONS[0] })
        }))
    }

    /// At inner section `i`, beside gaps that `are_straight` or not.
    fn node(
        &self,
        matching: &Matching,
        bends: &[Vec<Vec3>],
        i: usize,
        are_straight: [bool; 2],
    ) -> Result<Node> {
        let (count, total, [before, after]) =
            (self.rows.side.count, bends.len(), self.sides(i).unwrap_or_default());
        self.input.monitor.work(300 * count)?;
        let travel = self.travel([before, after]);
        let axis = matching.outlines[i]
            .normal
            .filter(|normal| normal.dot(&travel).abs() > THROUGH)
            .unwrap_or(travel);
        // In the section's plane, the axes are those along which the rows bend most and least.
        let flat = bends[i].iter().map(|bend| bend - axis * axis.dot(bend));
        let moments: Matrix3<f64> = flat.map(|bend| bend * bend.transpose()).sum();
        let moments = moments / (moments.trace() + f64::MIN_POSITIVE) - axis * axis.transpose();
        let axes = moments
            .try_symmetric_eigen(f64::EPSILON, 1000)
            .map_or_else(Matrix3::identity, |eigen| eigen.eigenvectors);

        let middle =
            if self.input.is_ring { Some(i) } else { (total > 4).then(|| i.clamp(2, total - 3)) };
        let steadiness = |j: usize| {
            let Some(middle) = middle else { return Vec3::zeros() };
            let near = [total - 1, 0, 1].map(|by| axes.tr_mul(&bends[(middle + by) % total][j]));
            Vec3::from_fn(|k, _| {
                let [low, high] =
                    [f64::min, f64::max].map(|pick| pick(pick(near[0][k], near[1][k]), near[2][k]));
                let ratio = if low > 0.0 {
                    low / high
                } else if high < 0.0 {
                    high / low
                } else {
                    0.0
                };
                let [a, b] =
                    [before, after].map(|gap| axes.column(k).dot(&self.chord(gap, j)).abs());
                let least = STEADY[usize::from(a.min(b) <= CONTRAST * a.max(b))];
                ((ratio - least) / RAMP).clamp(0.0, 1.0)
            })
        };
        let mut node = Node {
            section: i,
            axis,
            axes,
            steepest: axes.tr_mul(&axis).map(|along| STEEPEST[usize::from(along.abs() > 0.5)]),
            steadiness: memory::collected((0..count).map(steadiness))?,
            slopes: Vec::new(),
        };
        let (left, right) = (self.width(before), self.width(after));
        let chords = [self.chords(before)?, self.chords(after)?];
        // From the longer side, which jitter tilts less.
        let slopes = memory::collected((0..count).map(|j| match are_straight {
            [true, false] => chords[0][j],
            [false, true] => chords[1][j],
            _ if left > right => chords[0][j] + bends[i][j] * left,
            _ => chords[1][j] - bends[i][j] * right,
        }))?;
        node.slopes = self.limited(&node, &slopes, [&chords[0], &chords[1]])?;
        if are_straight == [false; 2] {
            let gain = self.swing(matching, [before, after]) - 1.0;
            node.slopes.iter_mut().for_each(|slope| *slope += axis * (gain * axis.dot(slope)));
        }
        Ok(node)
    }

    /// Where the sections swing round with the loft over two gaps, as in an elbow, each point goes along a
    /// circle. This is how much steeper a cubic must be for that than a parabola is.
    fn swing(&self, matching: &Matching, [before, after]: [usize; 2]) -> f64 {
        let turn = angle(self.travel([before; 2]), self.travel([after; 2]));
        let tilt =
            |gap: usize| matching.outlines[self.input.next(gap)].tilt_from(&matching.outlines[gap]);
        let half = turn.min(tilt(before).midpoint(tilt(after))).min(WIDEST_SWING) / 2.0;
        (half.cos() * (half / 2.0).cos().powi(2)).recip()
    }

    /// The `slopes`, held back as the `node` asks. What the guides decide is left out of that, since
    /// holding it back would distort the row before they have moved it.
    fn limited(&self, node: &Node, slopes: &[Vec3], chords: [&[Vec3]; 2]) -> Result<Vec<Vec3>> {
        let free = |of: &[Vec3]| {
            let decided = self.guides.decided(&self.rows.all[node.section].points, of)?;
            let flat = decided.iter().map(|own| own - node.axis * node.axis.dot(own));
            memory::collected(of.iter().zip(flat).map(|(whole, part)| whole - part))
        };
        let [own, a, b] = [free(slopes)?, free(chords[0])?, free(chords[1])?];
        memory::collected(
            (0..slopes.len()).map(|j| slopes[j] - own[j] + node.limited(j, own[j], [a[j], b[j]])),
        )
    }
}

/// What is drawn at an inner section.
struct Node {
    section: usize,
    /// Its normal, or else the way that the loft goes.
    axis: Vec3,
    /// Orthonormal columns, one of which is that.
    axes: Matrix3<f64>,
    /// Along each, the steepest slope over that of a chord.
    steepest: Vec3,
    /// For each control point and each axis, from 0 to 1.
    steadiness: Vec<Vec3>,
    slopes: Vec<Vec3>,
}

impl Node {
    /// A `slope` of control point `j` with which an arc over either of these `chords` overshoots along no axis.
    fn limited(&self, j: usize, slope: Vec3, chords: [Vec3; 2]) -> Vec3 {
        let [own, a, b] = [slope, chords[0], chords[1]].map(|vector| self.axes.tr_mul(&vector));
        let limited = Vec3::from_fn(|k, _| {
            let held = own[k]
                .max(self.steepest[k] * a[k].max(b[k]).min(0.0))
                .min(self.steepest[k] * a[k].min(b[k]).max(0.0));
            held + self.steadiness[j][k] * (own[k] - held)
        });
        self.axes * limited
    }
}
