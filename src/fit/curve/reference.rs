//! The shape between the points: what a draughtsman would draw through them.
//!
//! The tangent at a point comes from the three circles through it and its neighbours, weighted
//! towards the one whose curvature is steadiest, as in WENO schemes and Akima's rule. It always lies
//! between the two chords, so the cubic over each chord overshoots nothing.

use crate::monitor::Monitor;
use crate::spatial::{Plane, Ring, angle, crossings};
use crate::vector::Vec3;
use crate::{Result, host, memory, shared};

/// A chord is a straight side if it is this many times as long as its neighbours...
const SIDE_LENGTH: f64 = 3.0;
/// ... and the curvature beside it is this many times its own.
const SIDE_CONTRAST: f64 = 2.5;
/// The fractions of the three circles on a smooth curve, which make the tangent of fourth order.
const FRACTIONS: [f64; 3] = [1.0, 4.0, 1.0];
/// A curvature that changes by Δ leaves a chord of length l in doubt by this fraction of Δ l².
const DOUBT: f64 = 0.025;
/// The most that an arc is in doubt by, as a fraction of its chord.
const MOST_DOUBT: f64 = 0.05;
/// The points of each arc that are searched for crossings.
const PARTS: usize = 4;
/// How often an arc that crosses another is halved in height.
const FLATTENINGS: usize = 6;
/// About the work for a point in each of three passes.
const POINT_WORK: usize = 216;

/// The cubic over one chord.
#[derive(Clone, Copy)]
struct Arc {
    /// From where the inner control points of the chord itself would be.
    offsets: [Vec3; 2],
    /// How far the true shape may well be from its middle.
    doubt: f64,
}

pub(super) struct Reference {
    points: Vec<Vec3>,
    arcs: Vec<Arc>,
}

/// What is known of the points.
#[derive(Clone, Copy)]
pub(super) struct Knowledge<'a> {
    /// The rising indices of the corners.
    pub corners: &'a [usize],
    pub noise: f64,
    pub finds_lines: bool,
    /// The sign of every step in x, if they all have the same.
    pub x_direction: Option<f64>,
}

impl Reference {
    /// The chords themselves.
    pub fn polyline(points: &[Vec3]) -> Result<Self> {
        let straight = Arc { offsets: [Vec3::zeros(); 2], doubt: 0.0 };
        Ok(Self {
            points: memory::copied(points)?,
            arcs: memory::filled(straight, points.len() - 1)?,
        })
    }

    pub fn smooth(ring: Ring, known: Knowledge, monitor: &Monitor) -> Result<Self> {
        let mut drawing = Drawing { ring, known, bends: Vec::new(), is_side: Vec::new() };
        let is_corner =
            |i: usize| known.corners.binary_search(&ring.index(i, 0).unwrap_or(i)).is_ok();
        monitor.charge(3 * POINT_WORK * ring.points.len());
        let paced = || host::work(POINT_WORK);
        drawing.bends = shared::mapped(ring.points.len(), POINT_WORK, |i| {
            paced().map(|()| ring.bend(i).filter(|_| !is_corner(i)))
        })?;
        drawing.is_side = shared::mapped(ring.chords(), POINT_WORK, |j| {
            paced().map(|()| known.finds_lines && drawing.is_straight(j))
        })?;
        let arcs = shared::mapped(ring.chords(), POINT_WORK, |j| paced().map(|()| drawing.arc(j)))?;
        Ok(Self { points: memory::copied(ring.points)?, arcs })
    }

    /// The point a `fraction` of the way along chord `j`, and the doubt about it.
    pub fn at(&self, j: usize, fraction: f64) -> (Vec3, f64) {
        let (Arc { offsets, doubt }, rest) = (self.arcs[j], 1.0 - fraction);
        let bulge = (offsets[0] * rest + offsets[1] * fraction) * (3.0 * fraction * rest);
        (self.points[j].lerp(&self.points[j + 1], fraction) + bulge, 4.0 * fraction * rest * doubt)
    }

    /// Flattens the arcs that cross others, unless their chords are near one of the `known` crossings.
    pub fn untangle(
        &mut self,
        plane: &Plane,
        known: &[[usize; 2]],
        monitor: &Monitor,
    ) -> Result<()> {
        let mut is_excused = memory::filled(false, self.arcs.len() + 1)?;
        for &j in known.as_flattened() {
            is_excused[j.saturating_sub(1)..=j + 1].fill(true);
        }
        for _ in 0..FLATTENINGS {
            let point = |k: usize| {
                let j = (k / PARTS).min(self.arcs.len() - 1);
                self.at(j, (k - j * PARTS) as f64 / PARTS as f64).0
            };
            let points = monitor.mapped(PARTS * self.arcs.len() + 1, point)?;
            let found = crossings(&points, plane, monitor)?.unwrap_or_default();
            let mut tangled = memory::collected(
                found.as_flattened().iter().map(|k| k / PARTS).filter(|&j| !is_excused[j]),
            )?;
            tangled.sort_unstable();
            tangled.dedup();
            if tangled.is_empty() {
                break;
            }
            for j in tangled {
                self.arcs[j] =
                    Arc { offsets: self.arcs[j].offsets.map(|offset| offset / 2.0), doubt: 0.0 };
            }
        }
        Ok(())
    }
}

struct Drawing<'a> {
    ring: Ring<'a>,
    known: Knowledge<'a>,
    /// The curvature at each point that is no corner and no end.
    bends: Vec<Option<Vec3>>,
    is_side: Vec<bool>,
}

impl Drawing<'_> {
    /// The curvature `by` points from point `i`, if nothing but curve lies between.
    fn bend(&self, i: usize, by: isize) -> Option<Vec3> {
        let (mut bend, side) = (self.bends[i], by.signum());
        for k in 1..=by.abs() {
            bend = Some(self.bends[self.ring.index(i, k * side)?]?);
        }
        bend
    }

    /// CAD programs give only the ends of a line. It is long, and far straighter than what it meets.
    fn is_straight(&self, j: usize) -> bool {
        let length = (self.ring.points[j + 1] - self.ring.points[j]).norm();
        [(j, -1), (j + 1, 1)].into_iter().all(|(end, side)| {
            let (Some(own), Some(next)) = (self.bends[end], self.ring.step(end, side)) else {
                return true;
            };
            let beside = self.ring.index(end, side).and_then(|i| self.ring.bend(i));
            length > SIDE_LENGTH * next.norm()
                && beside.is_some_and(|beside| beside.norm() > SIDE_CONTRAST * own.norm())
        })
    }

    fn is_side(&self, i: usize, side: isize) -> bool {
        self.ring.index(i, side.min(0)).is_some_and(|j| self.is_side.get(j) == Some(&true))
    }

    /// The tangent at point `i` by the circle through it and the next two towards `side`, and by how
    /// much the curvature changes beyond that circle.
    fn one_sided(&self, i: usize, side: isize) -> Option<(Vec3, Option<f64>)> {
        let (j, step) = (self.ring.index(i, side)?, self.ring.step(i, side)?);
        let (far, bend) = (self.ring.step(j, side)?, self.bends[j]?);
        // A straight side takes no part of the turn at its end.
        let part =
            if self.is_side(j, side) { 1.0 } else { step.norm() / (step.norm() + far.norm()) };
        let tangent = rotated(step.try_normalize(0.0)?, self.ring.turn(j)? * (-part * side as f64));
        Some((tangent, self.bend(j, side).map(|next| (next - bend).norm())))
    }

    /// The tangent at point `i` of the arc that leaves it towards `side`, and the change of curvature
    /// that puts it in doubt.
    fn tangent(&self, i: usize, side: isize) -> Option<(Vec3, f64)> {
        let chord = self.ring.step(i, side)?;
        let own = chord.try_normalize(0.0)?;
        let Some(bend) = self.bends[i] else {
            let (tangent, change) = self.one_sided(i, side)?;
            let change = change.or(self.bend(i, side).map(|bend| 0.25 * bend.norm()))?;
            // An arc that ends here is no more bent than its other end suggests.
            let (other, _) = self.tangent(self.ring.index(i, side)?, -side)?;
            let mirrored = own * (2.0 * own.dot(&other)) - other;
            let tangent =
                if angle(mirrored, own) < angle(tangent, own) { mirrored } else { tangent };
            let is_backwards = self.known.x_direction.is_some_and(|sign| sign * tangent.x < 0.0);
            return Some((
                if is_backwards { Vec3::y() * tangent.y.signum() } else { tangent },
                2.0 * change,
            ));
        };
        let behind = self.ring.step(i, -side)?;
        let (other, axis) = (behind.try_normalize(0.0)?, self.ring.turn(i)? * side as f64);
        if self.is_side(i, -side) {
            return Some((other, 0.0));
        }
        let changes = [-1, 1].map(|side| self.bend(i, side).map(|next| (next - bend).norm()));
        let known = changes.iter().flatten();
        let central = known.clone().copied().reduce(f64::max).unwrap_or(0.25 * bend.norm());
        let fraction = chord.norm() / (chord.norm() + behind.norm());
        let one_sided =
            |side| self.one_sided(i, side).and_then(|(tangent, change)| Some((tangent, change?)));
        let circles =
            [one_sided(-1), Some((rotated(own, axis * -fraction), central)), one_sided(1)];
        let steadiest = circles.iter().flatten().map(|circle| circle.1).fold(f64::MAX, f64::min);
        let mut sum = Vec3::zeros();
        for (circle, fraction) in circles.iter().zip(FRACTIONS) {
            let Some((tangent, change)) = circle else { continue };
            sum += tangent * fraction * ((steadiest + 1e-12) / (change + 1e-12)).powi(2);
        }
        Some((between(sum.try_normalize(0.0)?, own, other), central))
    }

    fn arc(&self, j: usize) -> Arc {
        let chord = self.ring.points[j + 1] - self.ring.points[j];
        let (length, mut arc) = (chord.norm(), Arc { offsets: [Vec3::zeros(); 2], doubt: 0.0 });
        let ends = [self.tangent(j, 1), self.tangent(j + 1, -1)];
        let ([Some(start), Some(end)], false) = (ends, self.is_side[j]) else { return arc };
        let beside = [self.ring.step(j, -1), self.ring.step(j + 1, 1)].into_iter().flatten();
        // Noise turns the tangents by about this angle.
        let jitter = 2.0 * self.known.noise / beside.map(|step| step.norm()).fold(length, f64::min);
        arc.doubt = (DOUBT * start.1.max(end.1) * length + 0.25 * jitter).min(MOST_DOUBT) * length;
        if jitter > 0.2 {
            return arc;
        }
        let angles = [angle(start.0, chord), angle(chord, end.0)];
        // A tangent may lie along the chord, and then rounding must not decide.
        let is_convex = start.0.cross(&chord).dot(&chord.cross(&end.0)) >= -1e-12 * length * length;
        for (k, (tangent, sign)) in [(start.0, 1.0), (end.0, -1.0)].into_iter().enumerate() {
            // This handle makes a circle. One past the point where the tangents meet would inflect.
            let mut handle = 2.0 * length / (3.0 * (1.0 + angles[k].cos().max(0.0)));
            if is_convex && angles[0] + angles[1] < 3.0 {
                handle = handle
                    .min(length * angles[1 - k].sin() / ((angles[0] + angles[1]).sin() + 1e-12));
            }
            // Only the part across the chord is shortened, so that the pace along it stays even.
            let along = chord / length * (tangent.dot(&chord) / length);
            let stretch = (along * handle - chord / 3.0) * f64::from(handle > length / 3.0);
            arc.offsets[k] = ((tangent - along) * handle + stretch) * sign;
        }
        arc
    }
}

/// `vector` turned about `axis`, which is across it, by the length of that.
fn rotated(vector: Vec3, axis: Vec3) -> Vec3 {
    let (sine, cosine) = axis.norm().sin_cos();
    vector * cosine + axis.try_normalize(0.0).unwrap_or_default().cross(&vector) * sine
}

/// The unit `tangent`, or the nearer of two unit chords if it turns past that one.
fn between(tangent: Vec3, a: Vec3, b: Vec3) -> Vec3 {
    let across = b - a;
    match tangent.dot(&across) {
        place if place <= a.dot(&across) => a,
        place if place >= b.dot(&across) => b,
        _ => tangent,
    }
}
