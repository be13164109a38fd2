//! Coordinates along a tube and round it: a harmonic function from end to end, and its conjugate.

use std::collections::VecDeque;
use std::f64::consts::FRAC_PI_2;

use super::coarse::Coarse;
use super::elements::{Element, Elements, Spring};
use super::fans::{Fans, edges};
use crate::spatial::Map;
use crate::{Result, memory};

/// The length along the tube is measured between this many levels.
const LEVELS: usize = 32;

/// The vertex in which an end closes: one of the sheet, or the centre of a cap.
#[derive(Clone, Copy)]
pub(super) struct Tip {
    pub vertex: u32,
    /// Whether the cap's whole rim is on one level.
    pub is_level: bool,
}

pub(super) struct Tube {
    /// For each vertex, the length from the first end, and the turns round the tube.
    pub along: Vec<f64>,
    pub round: Vec<f64>,
    pub girth: f64,
    /// The lesser stretch of each real element, along and round: about 1 unless the tube branches there.
    pub stretches: Vec<f64>,
}

/// The vertex of the sheet that is furthest from the tip `from`, as a membrane that hangs from there sags.
pub(super) fn furthest(coarse: &Coarse, elements: &Elements, from: Tip) -> Result<Tip> {
    let mut masses = memory::filled(0.0, coarse.points.len())?;
    for element in elements.real() {
        element.corners.iter().for_each(|&corner| masses[corner] += element.area);
    }
    let held = level(coarse, Tip { is_level: from.vertex >= coarse.first_cap, ..from }, 0.0)?;
    let sags = elements.at_rest(
        Elements::springs(elements.all.iter()),
        |k| masses[k],
        held.into_iter(),
    )?;
    let vertex =
        (0..coarse.first_cap).max_by(|&a, &b| sags[a as usize].total_cmp(&sags[b as usize]));
    Ok(Tip { vertex: vertex.unwrap_or(0), is_level: false })
}

fn level(coarse: &Coarse, tip: Tip, value: f64) -> Result<Vec<(usize, f64)>> {
    let rim = if tip.is_level { coarse.rim(tip.vertex)? } else { Vec::new() };
    memory::collected(rim.into_iter().chain([tip.vertex]).map(|vertex| (vertex as usize, value)))
}

impl Tube {
    /// `None` if the tips touch.
    pub fn new(coarse: &Coarse, elements: &Elements, tips: [Tip; 2]) -> Result<Option<Self>> {
        let Some(cut) = cut(coarse, elements, tips)? else { return Ok(None) };
        let held = level(coarse, tips[0], 0.0)?.into_iter().chain(level(coarse, tips[1], 1.0)?);
        let harmonic = elements.at_rest(Elements::springs(elements.all.iter()), |_| 0.0, held)?;

        let is_tip = |corner: &usize| tips.iter().any(|tip| tip.vertex as usize == *corner);
        let wall = elements.all.iter().filter(|element| !element.corners.iter().any(is_tip));
        let is_cut = |from: usize, to: usize| {
            f64::from(cut.binary_search(&[from as u32, to as u32]).is_ok())
        };
        let springs = Elements::springs(wall)
            .map(|own| Spring { jump: is_cut(own.from, own.to) - is_cut(own.to, own.from), ..own });
        let round = elements.at_rest(springs, |_| 0.0, [(cut[0][0] as usize, 0.0)].into_iter())?;

        let lengths = lengths(elements, &harmonic[..coarse.first_cap as usize])?;
        let along = memory::collected(harmonic.iter().map(|&level| lengths.at(level)))?;
        let area: f64 = elements.real().map(|element| element.area).sum();
        let girth = area / (lengths.to[lengths.to.len() - 1] + f64::MIN_POSITIVE);
        let stretch = |element: &Element| {
            let turns = element.corners.map(|k| round[k] - round[element.corners[0]]);
            let across = element.gradient(turns.map(|turn| girth * (turn - turn.round())));
            element.gradient(element.corners.map(|k| along[k])).norm().min(across.norm())
        };
        Ok(Some(Self {
            stretches: memory::collected(elements.real().map(stretch))?,
            along,
            round,
            girth,
        }))
    }
}

/// The rising edges that a path of triangles from one tip to the other crosses, each from its left to
/// its right.
fn cut(coarse: &Coarse, elements: &Elements, tips: [Tip; 2]) -> Result<Option<Vec<[u32; 2]>>> {
    let fans = Fans::new(coarse.points.len(), &coarse.triangles, elements.monitor)?;
    // For each triangle that has been reached, the one before it and the edge between them.
    let mut ways = memory::filled(None, coarse.triangles.len())?;
    fans.of(tips[0].vertex).iter().for_each(|&k| ways[k as usize] = Some((k, [0; 2])));
    let mut queue = VecDeque::from(memory::with_capacity(ways.len())?);
    queue.extend(fans.of(tips[0].vertex));
    while let Some(mut at) = queue.pop_front() {
        elements.monitor.work(200)?;
        if coarse.triangles[at as usize].contains(&tips[1].vertex) {
            let mut cut = Vec::new();
            while let Some((before, edge)) = ways[at as usize].filter(|way| way.0 != at) {
                memory::push(&mut cut, edge)?;
                at = before;
            }
            cut.sort_unstable();
            return Ok((cut.len() > 1).then_some(cut));
        }
        for [a, b] in edges(coarse.triangles[at as usize]) {
            let is_beyond = |&&k: &&u32| edges(coarse.triangles[k as usize]).contains(&[b, a]);
            let beyond = fans.near([a, b]).iter().find(is_beyond);
            if let Some(&next) = beyond.filter(|&&k| ways[k as usize].is_none()) {
                ways[next as usize] = Some((at, [b, a]));
                queue.push_back(next);
            }
        }
    }
    Ok(None)
}

/// From the harmonic function to length: the area between two levels, over their length.
fn lengths(elements: &Elements, harmonic: &[f64]) -> Result<Map> {
    let mut sorted = memory::copied(harmonic)?;
    sorted.sort_unstable_by(f64::total_cmp);
    // Near a tip, the vertices within a distance grow with its square.
    let rank =
        |k: usize| (FRAC_PI_2 * k as f64 / LEVELS as f64).sin().powi(2) * (sorted.len() - 1) as f64;
    let mut from: Vec<f64> = (0..=LEVELS).map(|k| sorted[rank(k).round() as usize]).collect();
    from.dedup_by(|a, b| *a - *b < 1e-9);
    if from.len() < 2 {
        fail!(Degenerate, "the tube has no length");
    }
    let mut to = vec![0.0];
    for levels in from.windows(2) {
        elements.monitor.work(60 * elements.all.len())?;
        // By the coarea formula, the second is the mean length of the levels times their difference.
        let (mut area, mut flux) = (0.0, f64::MIN_POSITIVE);
        for element in elements.real() {
            let values = element.corners.map(|corner| harmonic[corner]);
            let between = element.area
                * (fraction_below(values, levels[1]) - fraction_below(values, levels[0]));
            (area, flux) = (area + between, flux + between * element.gradient(values).norm());
        }
        to.push(to[to.len() - 1] + (levels[1] - levels[0]) * area / flux);
    }
    Ok(Map { from, to })
}

/// The fraction of a triangle in which the linear function with these `values` is below a `level`.
fn fraction_below(mut values: [f64; 3], level: f64) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    match values {
        [low, ..] if level <= low => 0.0,
        [.., high] if level >= high => 1.0,
        [low, middle, high] if level < middle => {
            (level - low).powi(2) / ((middle - low) * (high - low))
        }
        [low, middle, high] => 1.0 - (high - level).powi(2) / ((high - middle) * (high - low)),
    }
}
