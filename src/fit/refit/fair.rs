//! A curve near a stretch that bends as simply as it can.
//!
//! No curve within a band has fewer inflections than a string that is pulled taut in it. So the string says
//! to which side each part bends, and a cubic is held to that. Then it is stiffened for as long as it stays
//! within the tolerance.

use super::measure::{FLAWED, stations};
use super::search::{Fitter, Requirements};
use super::stretch::Stretch;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{Candidate, Convexity, Difference, Jets, Net, Problem, Search, Side};
use crate::monitor::Monitor;
use crate::spatial::Map;
use crate::vector::Vec3;
use crate::{Curve, Exported, Result, memory};

/// The fractions of the tolerance that the string may use, each tried if a smooth curve cannot do as the last.
const BANDS: [f64; 3] = [0.9, 0.6, 0.2];
/// A wrong bend counts for this many times an error of its height.
const FIRMNESS: f64 = 300.0;
/// A joint is asked for this fraction of the tolerance, so that what the term leaves is on the right side.
const LEAST_HEIGHT: f64 = 1e-4;
/// The stiffness is raised by this factor at a time, and at most this often.
const STIFFENING: (f64, usize) = (2.0, 40);

/// What a fair curve is asked for, beyond being near.
#[derive(Default)]
pub(super) struct Fairing {
    /// The rising places from which it bends to the left (1) or the right (-1); none if it is free.
    lobes: Vec<(f64, f64)>,
    tolerance: f64,
    /// The root of the weight of the third derivative.
    stiffness: f64,
}

impl Fairing {
    pub fn add_terms(&self, problem: &mut Problem<1>, side: &Side, map: &Map) -> Result<()> {
        if !self.lobes.is_empty() {
            let feet = side.footpoints()?;
            let hinges = side.joints()?.into_iter().map(|points| {
                let after = self.lobes.partition_point(|lobe| lobe.0 <= map.at(feet[points[1]]));
                (points, Vec3::z() * self.lobes[after.max(1) - 1].1, FIRMNESS)
            });
            let least = LEAST_HEIGHT * self.tolerance;
            problem.terms.push(Box::new(Convexity { hinges: memory::collected(hinges)?, least }));
        }
        if self.stiffness > 0.0 {
            let (legs, count) = (side.legs()?, side.count);
            let third = |first: usize| {
                let [a, b, c] = [0, 1, 2].map(|k| legs[(first + k) % legs.len()]);
                let (at, scale) = ([0.0, a, a + b, a + b + c], self.stiffness * (a + b + c).sqrt());
                Difference([0, 1, 2, 3].map(|k| {
                    let gaps: f64 = (0..4).filter(|&j| j != k).map(|j| at[k] - at[j]).product();
                    ((first + k) % count, scale / gaps)
                }))
            };
            problem.differences =
                memory::collected((0..count - 3 * usize::from(!side.form.closed)).map(third))?;
        }
        Ok(())
    }

    /// A polygon that changes its side more often than the lobes do is flawed wherever it does.
    pub fn judge(&self, net: &Net<1>, excess: &mut [f64]) -> Result<()> {
        if self.lobes.is_empty() {
            return Ok(());
        }
        let (side, points) = (&net.sides[0], &net.points);
        let is_left =
            |[a, b, c]: [usize; 3]| (points[b] - points[a]).cross(&(points[c] - points[b])).z > 0.0;
        let (joints, feet) = (side.joints()?, side.footpoints()?);
        let changes = || joints.windows(2).filter(|pair| is_left(pair[0]) != is_left(pair[1]));
        if changes().count() >= self.lobes.len() {
            changes().for_each(|pair| excess[side.span_at(feet[pair[0][1]])] = FLAWED);
        }
        Ok(())
    }
}

/// A cubic within the tolerance. In a plane, which is z = 0, it has the fewest inflections that were found.
pub(crate) fn faired(
    stretch: &Stretch,
    requirements: Requirements,
) -> Result<Option<Exported<Curve>>> {
    let mut fitter = Fitter::new(stretch, requirements);
    let Some(mut best) = fitter.lightest(Some(DEFAULT_DEGREE))? else { return Ok(None) };
    let tolerance = fitter.requirements.tolerance;
    for band in BANDS.into_iter().filter(|_| requirements.dimension == 2) {
        let lobes = lobes(stretch, &best, band * tolerance, requirements.monitor)?;
        fitter.fairing = Fairing { lobes, tolerance, stiffness: 0.0 };
        if let Some(held) = fitter.lightest(Some(DEFAULT_DEGREE))? {
            best = held;
            break;
        }
        fitter.fairing = Fairing::default();
    }

    // The lightest curve has used all its room, and has none to relax into.
    let side = &best.sides()[0];
    let finer = side.respaced(&best.excess[0], |count, _| 2 * count)?;
    fitter.fairing.stiffness = 0.1 * tolerance / stretch.length() / (side.count as f64).powf(2.5);
    for _ in 0..STIFFENING.1 {
        match fitter.candidate([finer.clone()], Some(&best))?.filter(Candidate::passes) {
            Some(stiffer) => best = stiffer,
            None => break,
        }
        fitter.fairing.stiffness *= STIFFENING.0;
    }
    fitter.result(&best).map(Some)
}

/// The lobes of the taut string within `band` of the stretch, which is measured across the `reference`.
fn lobes(
    stretch: &Stretch,
    reference: &Candidate<1>,
    band: f64,
    monitor: &Monitor,
) -> Result<Vec<(f64, f64)>> {
    let map = Fitter::map_of(&reference.samples, &reference.model)?;
    let own = stations(&reference.sides()[0], 8)?.into_iter().map(|v| map.at(v));
    let mut places = memory::collected(own.chain(stretch.nodes().iter().copied()))?;
    places.sort_unstable_by(f64::total_cmp);
    places.dedup_by(|a, b| *a - *b < 1e-6 * band);
    let (at, mut jets) =
        (monitor.mapped(places.len(), |k| [map.inverse(places[k])])?, Jets::default());
    reference.model.net.jets(&at, 1, &mut jets)?;
    let tangent = |k: usize| jets.get(k, 1).try_normalize(0.0).unwrap_or_default();

    // A closed string is the middle one of three laps.
    let (count, laps) = (places.len() - 1, if stretch.closed { 3 } else { 1 });
    let index = |k: usize| if k == laps * count { count } else { k % count };
    let gates = monitor.mapped(laps * count + 1, |k| {
        let (point, reach) =
            (stretch.at(places[index(k)]), band * f64::from(k % (laps * count) > 0));
        [1.0, -1.0].map(|side| point + Vec3::z().cross(&tangent(index(k))) * (side * reach))
    })?;
    let touches = taut_string(&gates, monitor)?;

    let (mut lobes, lap) = (Vec::new(), laps / 2 * count..=(laps / 2 + 1) * count);
    lobes.extend(touches.first().map(|touch| (0.0, touch.1)));
    for pair in touches.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
        // Where the reference has turned furthest is its own inflection.
        let (mut direction, mut furthest) = (0.0, (0.0, pair[0].0));
        for k in pair[0].0..pair[1].0 {
            direction += pair[0].1 * tangent(index(k)).cross(&tangent(index(k + 1))).z;
            furthest = if direction > furthest.0 { (direction, k + 1) } else { furthest };
        }
        if furthest.1 <= *lap.start() {
            lobes[0].1 = pair[1].1;
        } else if furthest.1 <= *lap.end() {
            memory::push(&mut lobes, (places[furthest.1 - lap.start()], pair[1].1))?;
        }
    }
    Ok(lobes)
}

/// The gates that the shortest path through them touches, each with 1 for its left post or -1 for its right.
/// It is the funnel of Lee and Preparata, "Euclidean shortest paths in the presence of rectilinear barriers".
fn taut_string(gates: &[[Vec3; 2]], monitor: &Monitor) -> Result<Vec<(usize, f64)>> {
    let (mut touches, mut apex, mut walls, mut k) = (Vec::new(), gates[0][0], [1; 2], 2);
    'gates: while k < gates.len() {
        monitor.work(30)?;
        for (own, side) in [(0, 1.0), (1, -1.0)] {
            let outside = |wall: usize| {
                side * (gates[walls[wall]][wall] - apex).cross(&(gates[k][own] - apex)).z
            };
            if outside(own) > 0.0 {
                continue;
            }
            if outside(1 - own) < 0.0 {
                let touched = walls[1 - own];
                memory::push(&mut touches, (touched, -side))?;
                (apex, walls, k) = (gates[touched][1 - own], [touched + 1; 2], touched + 2);
                continue 'gates;
            }
            walls[own] = k;
        }
        k += 1;
    }
    Ok(touches)
}
