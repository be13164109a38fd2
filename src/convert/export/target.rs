//! What a B-spline has to match: a bundle's series, and the places that need care.

use super::bundle::Bundle;
use super::extent::Extent;
use super::joint::Joint;
use super::limits::{MAX_EXPORT_SAMPLES, MAX_EXPORT_WORK};
use crate::basis::{Basis, Rows};
use crate::convert::cells::cells_per_span;
use crate::convert::chebyshev;
use crate::convert::rounding::least_gap;
use crate::convert::series::{Series, too_much_detail};
use crate::{Result, memory};

/// A kept parameter gets no knot within this fraction of the range from another anchor: control
/// points so close together could not hold a derivative.
const LEAST_KEEP_GAP: f64 = 1e-6;
/// The continuity of a place that is no break.
const SMOOTH: usize = usize::MAX;

/// An end, a break or a kept parameter.
pub(super) struct Anchor {
    pub t: f64,
    /// The k of C^k. Up to 2 it is measured, so it can be above what the knots promise.
    pub continuity: usize,
    /// The tangent's direction jumps, and not only the speed.
    pub is_corner: bool,
    /// The order up to which the result must match here.
    pub order: Option<usize>,
    /// Whether a knot may lie here.
    pub takes_knot: bool,
    /// The jets from the left and the right. They are empty where nothing can ask for them.
    pub jets: [Vec<f64>; 2],
}

pub(super) struct Target {
    pub series: Series,
    /// Rising, from the start to the end. On a closed target those two are one place.
    pub anchors: Vec<Anchor>,
    pub is_closed: bool,
}

impl Target {
    /// The series comes within `goal` if rounding allows. `keep` is sorted and in the extent.
    pub fn of(bundle: &Bundle, extent: Extent, keep: &[f64], goal: f64) -> Result<Self> {
        let samples =
            (MAX_EXPORT_WORK / bundle.basis.width() as u64).min(MAX_EXPORT_SAMPLES as u64);
        let max_cells = samples as usize / (chebyshev::NODES * bundle.stride());
        let knots = bundle
            .basis
            .spans()
            .filter(|_| !bundle.basis.is_polygon())
            .map_or(&[][..], |spans| &spans.flat);
        let is_inside = |span: &&[f64]| {
            extent.range.0 <= span[0] && span[0] < span[1] && span[1] <= extent.range.1
        };
        if knots.windows(2).filter(is_inside).count() > max_cells {
            return Err(too_much_detail(max_cells));
        }
        let stations = stations(&bundle.basis, extent)?;
        let breaks = break_anchors(bundle, &stations, extent.is_closed)?;
        let anchors = with_kept(bundle, breaks, keep, extent)?;
        let bounds = first_bounds(&bundle.basis, &anchors, extent)?;
        Ok(Self {
            series: Series::of(&mut (bundle, Rows::default()), &bounds, goal, max_cells)?,
            anchors,
            is_closed: extent.is_closed,
        })
    }
}

/// Breaks and ends that doubles can hardly tell apart, as one.
#[derive(Clone, Copy)]
struct Station {
    t: f64,
    continuity: usize,
    /// Where to evaluate for each side. Shifting by a period rounds, which could change the side.
    homes: [f64; 2],
}

/// The extent's ends and the basis's breaks between them.
fn stations(basis: &Basis, extent: Extent) -> Result<Vec<Station>> {
    let (start, end) = extent.range;
    let gap = least_gap(extent.range);
    let plain =
        |t: f64| basis.resolve(t).map(|home| Station { t, continuity: SMOOTH, homes: [home; 2] });
    let mut stations = vec![plain(start)?];
    let breaks = breaks_with_continuity(basis)?;
    for shift in shifts(basis, extent) {
        for &(home, continuity) in &breaks {
            let (t, last) = (home + shift, stations.len() - 1);
            if t < start - gap || t > end + gap {
                continue;
            }
            let is_at_end = t >= end - gap;
            let t = if is_at_end { end } else { t };
            let previous = &mut stations[last];
            if t - previous.t > gap {
                memory::push(&mut stations, Station { t, continuity, homes: [home; 2] })?;
                continue;
            }
            let from_left = if previous.continuity == SMOOTH { home } else { previous.homes[0] };
            previous.homes = [from_left, home];
            previous.continuity = previous.continuity.min(continuity);
        }
    }
    if stations[stations.len() - 1].t < end {
        memory::push(&mut stations, plain(end)?)?;
    }
    Ok(stations)
}

/// Each break with the k of C^k that the basis promises there. An open basis's ends are no breaks.
fn breaks_with_continuity(basis: &Basis) -> Result<Vec<(f64, usize)>> {
    let all = basis.breaks(usize::MAX)?;
    let inner = &all[1..all.len() - 1];
    let mut breaks = memory::collected(inner.iter().map(|&t| (t, chebyshev::DEGREE)))?;
    for continuity in 0..chebyshev::DEGREE {
        let rough = basis.breaks(continuity + 1)?;
        for t in &rough[1..rough.len() - 1] {
            let found = inner.partition_point(|other| other < t);
            if let Some((_, known)) = breaks.get_mut(found) {
                *known = continuity.min(*known);
            }
        }
        if rough.len() == all.len() {
            break;
        }
    }
    if basis.is_periodic() {
        // The list of breaks holds the seam whatever its continuity, so that is left to be measured.
        memory::reserve(&mut breaks, 1)?;
        breaks.insert(0, (all[0], 0));
    }
    Ok(breaks)
}

/// What to add to the parameters of the domain so that they cover the extent.
fn shifts(basis: &Basis, extent: Extent) -> impl Iterator<Item = f64> {
    let (start, end) = basis.domain();
    let first = ((extent.range.0 - start) / (end - start)).floor();
    let periods = if basis.is_periodic() { -1..3 } else { 0..1 };
    let first = if basis.is_periodic() { first } else { 0.0 };
    periods.map(move |period| (first + f64::from(period)) * (end - start))
}

/// The anchors at the stations, with their jumps measured.
fn break_anchors(bundle: &Bundle, stations: &[Station], is_closed: bool) -> Result<Vec<Anchor>> {
    let (mut anchors, mut rows) = (memory::with_capacity(stations.len())?, Rows::default());
    let last = stations.len() - 1;
    for (i, station) in stations.iter().enumerate() {
        let is_end = i == 0 || i == last;
        let mut anchor = Anchor {
            t: station.t,
            continuity: station.continuity,
            is_corner: false,
            order: is_end.then_some(2),
            takes_knot: true,
            jets: Default::default(),
        };
        if is_end || station.continuity < 2 {
            anchor.jets = bundle.jets(station.homes, &mut rows)?;
        }
        if station.continuity < 2 && (is_closed || !is_end) {
            let gap_after = |i: usize| stations[i % last + 1].t - stations[i % last].t;
            let reach = gap_after(i).min(gap_after(i + last - 1));
            let joint = Joint { jets: &anchor.jets, dimension: bundle.dimension, reach };
            anchor.continuity = joint.continuity().max(station.continuity);
            anchor.is_corner = anchor.continuity == 0 && joint.is_corner();
        }
        anchors.push(anchor);
    }
    Ok(anchors)
}

/// Merges the kept parameters into the anchors.
fn with_kept(
    bundle: &Bundle,
    breaks: Vec<Anchor>,
    keep: &[f64],
    extent: Extent,
) -> Result<Vec<Anchor>> {
    let same = least_gap(extent.range);
    let near = same.max(LEAST_KEEP_GAP * (extent.range.1 - extent.range.0));
    let mut anchors: Vec<Anchor> = memory::with_capacity(breaks.len() + keep.len())?;
    let (mut keep, mut rows) = (keep.iter().copied().peekable(), Rows::default());
    let mut last_knot = extent.range.0;
    for mut next in breaks {
        while let Some(t) = keep.next_if(|t| *t <= next.t + same) {
            let jets = bundle.jets([t; 2], &mut rows)?;
            if t >= next.t - same {
                next.order = next.order.max(Some(1));
                if next.jets[0].is_empty() {
                    next.jets = jets;
                }
            } else if anchors.last().is_none_or(|previous| t - previous.t > same) {
                let takes_knot = t - last_knot > near && next.t - t > near;
                last_knot = if takes_knot { t } else { last_knot };
                anchors.push(Anchor {
                    t,
                    continuity: SMOOTH,
                    is_corner: false,
                    order: Some(1),
                    takes_knot,
                    jets,
                });
            }
        }
        last_knot = next.t;
        anchors.push(next);
    }
    Ok(anchors)
}

/// Cells in which nothing can hide between the nodes: each sharp turn is on a bound.
/// Unlike `Cells`, they end on the anchors and may lie in any period.
fn first_bounds(basis: &Basis, anchors: &[Anchor], extent: Extent) -> Result<Vec<f64>> {
    let all_turns = basis.turns()?;
    let gap = least_gap(extent.range);
    let mut turns = shifts(basis, extent)
        .flat_map(|shift| all_turns.iter().map(move |turn| (turn.t + shift, gap.max(turn.width))))
        .peekable();
    let parts = cells_per_span(basis);
    let mut bounds = vec![anchors[0].t];
    for next in anchors[1..].iter().filter(|anchor| anchor.takes_knot) {
        let mut start = bounds[bounds.len() - 1];
        let widest = gap.max((next.t - start) / parts) * 1.001;
        while start < next.t {
            let end = match turns.next_if(|(t, _)| *t < next.t) {
                Some((t, width)) if t - start > width && next.t - t > width => t,
                Some(_) => continue,
                None => next.t,
            };
            let count = ((end - start) / widest).ceil();
            for part in 1..count as usize {
                memory::push(&mut bounds, start + (end - start) * (part as f64 / count))?;
            }
            memory::push(&mut bounds, end)?;
            start = end;
        }
    }
    Ok(bounds)
}
