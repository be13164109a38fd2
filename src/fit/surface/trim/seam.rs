//! The rims of a tube, which is closed in v, as loops in the rectangle.

use super::polygon::Polygon;
use crate::{Result, memory};

/// Adds whole turns to v so that it never jumps, and returns how many the loop makes.
pub(super) fn unwrap(places: &mut [[f64; 2]]) -> f64 {
    (1..places.len()).for_each(|k| places[k][1] += (places[k - 1][1] - places[k][1]).round());
    places.first().zip(places.last()).map_or(0.0, |(first, last)| (last[1] - first[1]).round())
}

/// The loops that one polygon or more make with the seam, and with the ends that have none.
pub(super) fn cut(polygons: Vec<Polygon>) -> Result<Vec<Polygon>> {
    let (mut loops, mut arcs, mut has_end) = (Vec::new(), Vec::new(), [false; 2]);
    // What the loops along the seam are drawn by.
    let mut finest = None::<Polygon>;
    for mut polygon in polygons {
        let (first, last) = (polygon.places[0][1], polygon.places[polygon.places.len() - 1][1]);
        if (last - first).abs() > 0.5 {
            has_end[usize::from(last > first)] = true;
        }
        if polygon.places.iter().all(|place| place[1].floor() == first.floor()) {
            polygon.places.iter_mut().for_each(|place| place[1] -= first.floor());
            memory::push(&mut loops, polygon)?;
            continue;
        }
        add_arcs(&polygon.places, &mut arcs)?;
        finest = finest.filter(|finest| finest.tolerance <= polygon.tolerance).or(Some(polygon));
    }
    let like = finest
        .as_ref()
        .or(loops.first())
        .map_or(([1.0; 2], 0.0, 1.0), |own| (own.scales, own.ball, own.tolerance));
    for (end, arc) in [[[0.0, 1.0], [0.0, 0.0]], [[1.0, 0.0], [1.0, 1.0]]].into_iter().enumerate() {
        if !has_end[end] {
            memory::push(&mut arcs, arc.to_vec())?;
        }
    }
    // Anticlockwise round the rectangle, u rises along v = 0 and falls along v = 1.
    let key = |[u, v]: [f64; 2]| if v == 0.0 { u } else { 3.0 - u };
    arcs.sort_by(|a, b| key(a[0]).total_cmp(&key(b[0])));
    let starts = memory::collected(arcs.iter().map(|arc| key(arc[0])))?;
    for first in 0..arcs.len() {
        let (mut places, mut next) = (Vec::new(), first);
        while let Some(&last) = arcs[next].last() {
            memory::reserve(&mut places, arcs[next].len() + 1)?;
            places.append(&mut arcs[next]);
            next = starts.partition_point(|&start| start < key(last)) % starts.len();
        }
        if let Some(&first) = places.first() {
            places.push(first);
            places.dedup();
            memory::push(
                &mut loops,
                Polygon { places, scales: like.0, ball: like.1, tolerance: like.2 },
            )?;
        }
    }
    Ok(loops)
}

/// The parts of a loop from each crossing of the seam to the next, each moved into the rectangle.
fn add_arcs(places: &[[f64; 2]], arcs: &mut Vec<Vec<[f64; 2]>>) -> Result<()> {
    let (before, mut arc) = (arcs.len(), Vec::new());
    for pair in places.windows(2) {
        let ([u, v], [next_u, next_v]) = (pair[0], pair[1]);
        memory::push(&mut arc, [u, v - v.floor()])?;
        if v.floor() != next_v.floor() {
            let (seam, rises) = (v.floor().max(next_v.floor()), f64::from(next_v > v));
            let crossing = u + (next_u - u) * (seam - v) / (next_v - v);
            memory::push(&mut arc, [crossing, rises])?;
            memory::push(arcs, std::mem::replace(&mut arc, vec![[crossing, 1.0 - rises]]))?;
        }
    }
    // The loop started in the middle of an arc.
    if let Some(first) = arcs.get_mut(before) {
        *first = memory::collected(arc.into_iter().chain(first.iter().copied()))?;
    }
    Ok(())
}
