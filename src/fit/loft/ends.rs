//! The slopes that the end conditions ask for.

use super::between::Between;
use super::options::LoftEnd;
use super::tracks::Matching;
use crate::fit::engine::{Jets, Net, Problem, Sample};
use crate::vector::{Vec3, padded};
use crate::{Result, Surface, check, memory};

/// A neighbour's tangent plane is taken at this many places along each span.
const STATIONS: usize = 6;
/// A section is on its neighbour within this many tolerances, of which its own fit may take one.
const ON_IT: f64 = 2.0;

/// The derivative by u of each control point at `end` 0 or 1, unless it is free.
pub(super) fn slopes(
    between: &Between,
    matching: &Matching,
    end: usize,
) -> Result<Option<Vec<Vec3>>> {
    let input = between.input;
    let (gap, i) = (end * (input.gap_count() - 1), end * (input.profiles.len() - 1));
    let (is_tip, inner) = (input.profiles[i].is_tip(), gap + 1 - end);
    let chords = between.chords(gap)?;
    let direction = match input.options.ends[end] {
        LoftEnd::Free => return Ok(None),
        LoftEnd::Direction(vector) => check::direction("the direction of an end", &vector)?,
        LoftEnd::Normal => {
            let own = if is_tip { inner } else { i };
            matching.outlines[own].normal.ok_or_else(|| error!(Degenerate at own, "sections[{own}] is a line, and has no normal; give a direction"))?
        }
        LoftEnd::Tangent(_) if is_tip => {
            fail!(Degenerate at i, "sections[{i}] is one point, and cannot be tangent to a surface")
        }
        LoftEnd::Tangent(surface) => {
            return tangent_to(between, surface, (end, i), &chords).map(Some);
        }
    };
    if is_tip {
        // One factor for all, so that the tip keeps the shape of the section beside it.
        let flat = |chord: &Vec3| chord - direction * direction.dot(chord);
        let factor = chords.iter().map(Vec3::norm).sum::<f64>()
            / (chords.iter().map(|own| flat(own).norm()).sum::<f64>() + 1e-300);
        return memory::collected(chords.iter().map(|chord| flat(chord) * factor)).map(Some);
    }
    let direction =
        direction * if chords.iter().sum::<Vec3>().dot(&direction) < 0.0 { -1.0 } else { 1.0 };
    memory::collected(chords.iter().map(|&chord| leaving(direction, chord))).map(Some)
}

/// The slope along the unit `direction` with which a cubic over a `chord` is nearly a circle.
fn leaving(direction: Vec3, chord: Vec3) -> Vec3 {
    let cosine = chord.try_normalize(0.0).unwrap_or_default().dot(&direction);
    direction * (2.0 * chord.norm() / (1.0 + cosine.max(0.0)))
}

/// At `end`, which is section `i`, in the tangent planes of a neighbour and away from it.
fn tangent_to(
    between: &Between,
    neighbour: &Surface,
    (end, i): (usize, usize),
    chords: &[Vec3],
) -> Result<Vec<Vec3>> {
    let (input, side) = (between.input, &between.rows.side);
    let (stations, mut jets) = (side.stations(STATIONS)?, [Jets::default(), Jets::default()]);
    for (jets, points) in jets.iter_mut().zip([&between.rows.all[i].points[..], chords]) {
        Net::new([side.clone()], memory::copied(points)?, 3)?.jets(
            stations.as_chunks().0,
            1,
            jets,
        )?;
    }
    let closest = |point: Vec3| neighbour.closest(input.placement.to_world(point).as_slice());
    let (mut across, mut outwards, mut onwards) =
        (memory::with_capacity(stations.len())?, 0.0, 0.0);
    for k in 0..stations.len() {
        input.monitor.work(200_000)?;
        let (point, chord) = (jets[0].get(k, 0), jets[1].get(k, 0));
        let foot = closest(point)?;
        if foot.distance > ON_IT * input.tolerance * input.placement.scale {
            fail!(Degenerate at i, "sections[{i}] is {:.3e} from the surface that it is to be tangent to", foot.distance);
        }
        let normal = padded(&neighbour.frame(foot.parameter[0], foot.parameter[1])?.normal);
        let own = normal.cross(&jets[0].get(k, 1)).try_normalize(0.0).unwrap_or_default();
        // At the neighbour's edge, a step off it is further from it than a step onto it.
        let step = 4.0 * ON_IT * input.tolerance;
        outwards += (closest(point + own * step)?.distance - closest(point - own * step)?.distance)
            / (step * input.placement.scale);
        onwards += own.dot(&chord);
        across.push(own);
    }
    let sign = if 2.0 * outwards.abs() > stations.len() as f64 {
        outwards * (0.5 - end as f64)
    } else {
        onwards
    }
    .signum();
    let samples = stations.iter().zip(across).enumerate().map(|(k, (&v, own))| Sample {
        point: leaving(own * sign, jets[1].get(k, 0)),
        weight: 1.0,
        allowance: 1.0,
        start: [v],
        source: 0,
        is_data: true,
        is_held: [true],
    });
    let problem = Problem::new(memory::collected(samples)?, 3, input.monitor);
    memory::copied(&problem.least_squares([side.clone()], stations.as_chunks().0)?.points)
}
