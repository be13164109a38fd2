//! The corners of noisy data, whose chords do not show its direction.
//!
//! Round each vertex of a simplified outline, two parabolas that meet at an angle are compared with
//! one smooth polynomial. It is a corner if they fit down to the noise, and that does not.

use nalgebra::{SMatrix, SVector};

use crate::monitor::Monitor;
use crate::spatial::{Ring, angle, simplified};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The outline is simplified to this many deviations of the noise.
const DEVIATIONS: f64 = 5.0;
/// Without an angle from the caller, a corner in noise turns by at least this.
const LEAST_TURN: f64 = 0.25;
/// A turn above this between long arms leaves no room to be round in.
const REVERSAL: f64 = 2.7;
/// The points on each arm that are looked at: at least, and at most about.
const ARM_POINTS: (usize, usize) = (5, 100);
/// The variances of the noise by which the corner has to fit better.
const EVIDENCE: f64 = 12.0;
/// The places that the tip is tried at.
const TIPS: isize = 12;

/// The rising indices of the points nearest to the corners, other than the rising `known` ones.
pub(super) fn find(
    ring: Ring,
    known: &[usize],
    (noise, least_turn): (f64, Option<f64>),
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    let (points, count) = (ring.points, ring.chords());
    let inner = known.iter().copied().filter(|&i| i > 0);
    let fixed = memory::collected([0].into_iter().chain(inner).chain([count]))?;
    let vertices = simplified(points, &fixed, DEVIATIONS * noise, monitor)?;
    let last = vertices.len() - 1;
    // Across the seam the indices go on, below zero and above the count.
    let vertex = |k: isize| match ring.closed {
        true => {
            vertices[k.rem_euclid(last as isize) as usize] as isize
                + k.div_euclid(last as isize) * count as isize
        }
        false => vertices[k.clamp(0, last as isize) as usize] as isize,
    };
    let point = |i: isize| points[ring.index(0, i).unwrap_or(0)];
    let mut found: Vec<(isize, f64)> = Vec::new();
    for k in isize::from(!ring.closed)..last as isize {
        let (here, is_known) =
            (vertex(k), |i: isize| known.binary_search(&ring.index(0, i).unwrap_or(0)).is_ok());
        // The seam, or noise beside a corner, may have made a vertex that cuts an arm short.
        let arm = |side: isize| {
            let (near, far) = (vertex(k + side), vertex(k + 2 * side));
            let least = ((far - here).abs() / 4).max(ARM_POINTS.0 as isize);
            if (near - here).abs() < least && !is_known(near) { far } else { near }
        };
        let (from, to) = (arm(-1), arm(1));
        let turn = angle(point(here) - point(from), point(to) - point(here));
        if is_known(here) || turn < 0.6 * least_turn.unwrap_or(LEAST_TURN) {
            continue;
        }
        monitor.work(200_000)?;
        let shorter = (point(here) - point(from)).norm().min((point(to) - point(here)).norm());
        // Or the short arm is a side of its own, such as a chamfer.
        let own = [here - vertex(k - 1), vertex(k + 1) - here];
        let arms = [1, 2, 4].map(|part| [(here - from) / part, (to - here) / part]);
        let arms = arms.into_iter().chain((own != arms[0]).then_some(own));
        let kink = match turn > REVERSAL && shorter > 4.0 * DEVIATIONS * noise {
            true => Some(Kink { index: here, turn, evidence: f64::MAX }),
            false => arms.into_iter().find_map(|arms| Kink::round(&point, here, arms, noise)),
        };
        let Some(kink) = kink.filter(|kink| kink.turn > least_turn.unwrap_or(LEAST_TURN)) else {
            continue;
        };
        let is_same =
            |other: isize| (point(other) - point(kink.index)).norm() < 2.0 * DEVIATIONS * noise;
        if known.iter().any(|&i| is_same(i as isize)) {
            continue;
        }
        let ends = [0, found.len().saturating_sub(1)];
        match ends.into_iter().find(|&end| found.get(end).is_some_and(|other| is_same(other.0))) {
            Some(end) if found[end].1 < kink.evidence => found[end] = (kink.index, kink.evidence),
            Some(_) => {}
            None => memory::push(&mut found, (kink.index, kink.evidence))?,
        }
    }
    let mut found = memory::collected(found.iter().filter_map(|kink| ring.index(0, kink.0)))?;
    found.sort_unstable();
    Ok(found)
}

struct Kink {
    index: isize,
    turn: f64,
    evidence: f64,
}

impl Kink {
    /// The corner near point `here`, if the points on `arms` of so many have one.
    fn round(
        point: &impl Fn(isize) -> Vec3,
        here: isize,
        arms: [isize; 2],
        noise: f64,
    ) -> Option<Self> {
        let shorter = arms[0].min(arms[1]);
        if shorter < ARM_POINTS.0 as isize {
            return None;
        }
        let (tip, [before, after]) = (point(here), arms.map(|arm| arm.min(2 * shorter)));
        let (a, b) = (tip - point(here - before), point(here + after) - tip);
        let (width, a, b) = (a.norm().max(b.norm()), a.try_normalize(0.0)?, b.try_normalize(0.0)?);
        // Across the bisector both arms are graphs, and the noise in their height is larger.
        let (along, across) = ((a + b).try_normalize(0.0)?, (b - a).try_normalize(0.0)?);
        let local = |i: isize| [along, across].map(|axis| (point(i) - tip).dot(&axis) / width);
        let stride = (before + after) as usize / (2 * ARM_POINTS.1) + 1;
        let samples: Vec<[f64; 2]> =
            (here - before..=here + after).step_by(stride).map(local).collect();
        let variance = (noise / (width * along.dot(&a))).powi(2);
        let smooth = regression(&samples, |x| [1.0, x, x * x, x.powi(3), x.powi(4), x.powi(5)])?.0;
        let reach = (2.0 * DEVIATIONS * noise / width).min(0.3);
        let kinked = |k: isize| {
            let at = reach * k as f64 / TIPS as f64;
            let terms =
                |x: f64| [1.0, x - at, (x - at).abs(), (x - at).powi(2), (x - at) * (x - at).abs()];
            regression(&samples, terms).map(|(squares, factors)| (squares, factors, at))
        };
        let (squares, factors, at) =
            (-TIPS..=TIPS).filter_map(kinked).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let freedom = samples.len() as f64 - 6.0;
        let fits = squares < variance * (1.3 * freedom + 3.0 * (2.0 * freedom).sqrt());
        let evidence = (smooth - squares) / variance;
        // A curvature that jumps also fits better, so the angle itself has to be needed.
        let tangent = regression(&samples, |x| {
            [1.0, x, (x - at).powi(2), (x - at) * (x - at).abs(), x.powi(3)]
        })?
        .0;
        let is_needed = (tangent - squares) / variance > EVIDENCE;
        // And so does a fillet, which cuts the tip by a few deviations.
        let is_round = [3.0, 6.0, 12.0].into_iter().any(|cut| {
            let half = 2.0 * cut * variance.sqrt() / factors[2].abs();
            let bend = |u: f64| if u.abs() < half { 0.5 * (u * u / half + half) } else { u.abs() };
            let terms =
                |x: f64| [1.0, x, bend(x - at), (x - at).powi(2), (x - at) * (x - at).abs()];
            regression(&samples, terms)
                .is_some_and(|round| round.0 < squares - 0.4 * EVIDENCE * variance)
        });
        let turn = (factors[1] + factors[2]).atan() - (factors[1] - factors[2]).atan();
        let distance = |i: &isize| (local(*i)[0] - at).hypot(local(*i)[1] - factors[0]);
        let index = (here - shorter / 2..=here + shorter / 2)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        (fits && is_needed && !is_round && evidence > EVIDENCE).then_some(Self {
            index,
            turn,
            evidence,
        })
    }
}

/// The least sum of squares of y less a sum of `terms` of x, and its factors.
fn regression<const K: usize>(
    samples: &[[f64; 2]],
    terms: impl Fn(f64) -> [f64; K],
) -> Option<(f64, SVector<f64, K>)> {
    let (mut matrix, mut sides, mut squares) =
        (SMatrix::<f64, K, K>::zeros(), SVector::zeros(), 0.0);
    for &[x, y] in samples {
        let row = SVector::from(terms(x));
        (matrix, sides, squares) =
            (matrix + row * row.transpose(), sides + row * y, squares + y * y);
    }
    let factors: SVector<f64, K> = matrix.cholesky()?.solve(&sides);
    Some((squares - factors.dot(&sides), factors))
}
