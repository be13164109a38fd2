//! The border of a face as stretches between corners, which meshes, searches and CAD files all follow.

use super::GAP;
use super::arc::{Arc, Domain, MAX_DEPTH, Side};
use crate::spline::Spline;
use crate::vector::Vec3;
use crate::{Base, Curve, Result, Surface, memory};

/// A stretch whose control points keep one parameter within this fraction of the domain is an isocurve.
const ROUNDING: f64 = 1e-14;

/// For u and for v, rising values from one end of the domain to the other.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a>(pub [&'a [f64]; 2]);

impl<'a> Lines<'a> {
    fn domain(self) -> Domain {
        Domain(self.0.map(|lines| (lines[0], lines[lines.len() - 1])))
    }

    /// `uv` in the domain, and exactly on any line that it is on but for rounding.
    pub fn snapped(self, uv: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| {
            let (lines, (start, end)) = (self.0[axis], self.domain().0[axis]);
            let (t, i) = (uv[axis].clamp(start, end), crate::spatial::interval(lines, uv[axis]));
            let nearest = if t - lines[i] < lines[i + 1] - t { lines[i] } else { lines[i + 1] };
            if (t - nearest).abs() <= 2.0 * GAP * (end - start) { nearest } else { t }
        })
    }

    /// The lines across `axis` that lie well between `a` and `b`.
    pub fn between(self, axis: usize, a: f64, b: f64) -> &'a [f64] {
        let (lines, (start, end)) = (self.0[axis], self.domain().0[axis]);
        let (low, high) =
            (a.min(b) + 2.0 * GAP * (end - start), a.max(b) - 2.0 * GAP * (end - start));
        let first = lines.partition_point(|&line| line <= low);
        &lines[first..lines.partition_point(|&line| line < high).max(first)]
    }

    /// The rising parameters at which a clamped `path` crosses or reaches a line, less its ends.
    pub fn crossings(self, path: &Curve) -> Result<Vec<f64>> {
        let mut found = Vec::new();
        if self.0.iter().all(|lines| lines.len() == 2) {
            return Ok(found);
        }
        for arc in Arc::all_of(path, self.domain())? {
            (0..2).try_for_each(|axis| self.cross(path, &arc, axis, &mut found))?;
        }
        found.sort_unstable_by(f64::total_cmp);
        let place = |t: f64| uv_at(path, t).map(|uv| self.domain().fractions(uv));
        let ((start, end), mut kept) = (path.domain(), Vec::new());
        // Two crossings in one place, or one at an end, would leave a stretch of no length.
        let is_apart = |a: f64, b: f64| -> Result<bool> {
            let reach =
                (place(b)? - place(a)?).norm().max((place(a.midpoint(b))? - place(a)?).norm());
            Ok(reach > 8.0 * GAP)
        };
        for t in found {
            if is_apart(kept.last().copied().unwrap_or(start), t)? && is_apart(t, end)? {
                memory::push(&mut kept, t)?;
            }
        }
        Ok(kept)
    }

    fn cross(self, path: &Curve, arc: &Arc, axis: usize, found: &mut Vec<f64>) -> Result<()> {
        let (start, end) = self.domain().0[axis];
        let (bounds, value) = (arc.bounds(), |fraction: f64| start + fraction * (end - start));
        let (low, high) = (bounds.low[axis], bounds.high[axis]);
        if high - low <= 2.0 * GAP
            || self.between(axis, value(low - 4.0 * GAP), value(high + 4.0 * GAP)).is_empty()
        {
            return Ok(());
        }
        let sign = (arc.ends[1][axis] - arc.ends[0][axis]).signum();
        if !arc.advances(Vec3::ith(axis, sign)) && arc.depth < MAX_DEPTH {
            return arc.halves().iter().try_for_each(|half| self.cross(path, half, axis, found));
        }
        let [from, to] = arc.ends.map(|end| value(end[axis]));
        for &line in self.between(axis, from, to) {
            let (mut before, mut after) = arc.range;
            for _ in 0..f64::MANTISSA_DIGITS {
                let middle = before.midpoint(after);
                let is_past = sign * (uv_at(path, middle)?[axis] - line) > 0.0;
                *(if is_past { &mut after } else { &mut before }) = middle;
            }
            memory::push(found, before)?;
        }
        let inner = &self.0[axis][1..self.0[axis].len() - 1];
        for (t, reached) in [(arc.range.0, from), (arc.range.1, to)] {
            let line = self.snapped([reached; 2])[axis];
            if inner.binary_search_by(|other| other.total_cmp(&line)).is_ok() {
                memory::push(found, t)?;
            }
        }
        Ok(())
    }
}

fn uv_at(path: &Curve, t: f64) -> Result<[f64; 2]> {
    path.point(t).map(|[u, v, _]| [u, v])
}

/// A part of a loop without a corner. Each starts exactly where the one before it ends.
pub(crate) struct Stretch {
    /// A clamped B-spline in u and v. Along an isocurve it is a line, whose parameter is the surface's.
    pub path: Curve,
    /// Whether the loop runs with the path's parameter, as it does on all but isocurves.
    pub is_forward: bool,
    /// The direction of the isocurve that it is part of, and the side if that is one.
    pub axis: Option<usize>,
    pub side: Option<Side>,
    /// Rising parameters from end to end. The chords between them, and between any more, cross no others.
    pub stations: Vec<f64>,
}

impl Stretch {
    pub fn uv(&self, t: f64) -> Result<[f64; 2]> {
        match self.axis {
            Some(0) => Ok([t, self.path.points()[1]]),
            Some(_) => Ok([self.path.points()[0], t]),
            None => uv_at(&self.path, t),
        }
    }

    /// The first and the last point of the path.
    pub fn ends(&self) -> [[f64; 2]; 2] {
        let (points, _) = self.path.points().as_chunks();
        [points[0], points[points.len() - 1]]
    }

    fn along(axis: usize, side: Option<Side>, [from, to]: [[f64; 2]; 2]) -> Result<Self> {
        let is_forward = from[axis] < to[axis];
        let ends = if is_forward { [from, to] } else { [to, from] };
        let [start, end] = ends.map(|uv| uv[axis]);
        let path = Curve::new_bspline(ends.as_flattened(), 2, 1, Some(&[start, start, end, end]))?;
        Ok(Self { path, is_forward, axis: Some(axis), side, stations: vec![start, end] })
    }
}

/// Arcs in a row that are on one side, or on none and without a corner.
struct Run {
    side: Option<Side>,
    /// In the loop's parameter. They pass its end if the run does.
    stations: Vec<f64>,
    start: [f64; 2],
}

impl Surface {
    /// The stretches of each loop, or of the rectangle if there is no trim. They also end at `cuts`, and
    /// match each other across each direction's sides if those are a seam.
    pub(crate) fn border(&self, is_seam: [bool; 2], cuts: Lines) -> Result<Vec<Vec<Stretch>>> {
        let mut loops = Vec::new();
        match self.region()? {
            None => loops.push(rectangle(self.domain())),
            Some(region) => {
                for (curve, arcs) in self.trim().iter().zip(&region.loops) {
                    memory::push(&mut loops, runs(curve, arcs, cuts)?)?;
                }
            }
        }
        // A hole touches no side, or it would touch the outer loop.
        let marks = [0, 1].map(|axis| marks(&mut loops[0], axis, is_seam[axis], cuts));
        let [along_u, along_v] = marks;
        let marks = [along_u?, along_v?];
        let mut border = memory::with_capacity(loops.len())?;
        for (index, runs) in loops.iter().enumerate() {
            let (mut stretches, mut parts) = (Vec::new(), None);
            for (run, next) in runs.iter().zip(runs.iter().cycle().skip(1)) {
                let ends = [run.start, next.start];
                match run.side {
                    Some(side) => add_side(side, ends, &marks[side.axis], &mut stretches)?,
                    None => {
                        let parts = match &mut parts {
                            Some(parts) => parts,
                            none => none.insert(unrolled(&self.trim()[index])?),
                        };
                        add_curve(parts, run, ends, cuts, &mut stretches)?
                    }
                }
            }
            border.push(stretches);
        }
        Ok(border)
    }
}

fn rectangle([(u0, u1), (v0, v1)]: [(f64, f64); 2]) -> Vec<Run> {
    let sides = [(0, 0, [u0, v0]), (1, 1, [u1, v0]), (0, 1, [u1, v1]), (1, 0, [u0, v1])];
    let run =
        |(axis, end, start)| Run { side: Some(Side { axis, end }), stations: Vec::new(), start };
    sides.map(run).into()
}

fn runs(curve: &Curve, arcs: &[Arc], cuts: Lines) -> Result<Vec<Run>> {
    let (knots, (first, last)) = (curve.distinct_knots()?, curve.domain());
    let is_corner = |t: f64| {
        let place = knots.binary_search_by(|knot| knot.0.total_cmp(&t));
        place.is_ok_and(|place| knots[place].1 >= curve.degree())
    };
    let is_start = |i: usize| {
        let (before, arc) = (&arcs[(i + arcs.len() - 1) % arcs.len()], &arcs[i]);
        let goes_on = match i {
            0 => curve.base() == Base::Periodic && (arc.range.0, before.range.1) == (first, last),
            _ => before.range.1 == arc.range.0,
        };
        before.side != arc.side || (arc.side.is_none() && (!goes_on || is_corner(arc.range.0)))
    };
    let mut starts = memory::collected((0..arcs.len()).filter(|&i| is_start(i)))?;
    if starts.is_empty() {
        starts.push(0);
    }
    let mut runs = memory::with_capacity(starts.len())?;
    for (number, &start) in starts.iter().enumerate() {
        let after = starts.get(number + 1).copied().unwrap_or(starts[0] + arcs.len());
        let end = |i: usize| match arcs.get(i) {
            Some(arc) => arc.range.1,
            // As `unrolled` rounds, so that a corner is still on its knot.
            None => last + (arcs[i - arcs.len()].range.1 - first),
        };
        let t = arcs[start].range.0;
        let stations = memory::collected([t].into_iter().chain((start..after).map(end)))?;
        let mut uv = cuts.snapped(uv_at(curve, t)?);
        // A dropped arc of no length may lie between a side and this place.
        let sides =
            [&arcs[(start + arcs.len() - 1) % arcs.len()], &arcs[start]].map(|arc| arc.side);
        for Side { axis, end } in sides.into_iter().flatten() {
            uv[1 - axis] = <[f64; 2]>::from(cuts.domain().0[1 - axis])[end];
        }
        runs.push(Run { side: arcs[start].side, stations, start: uv });
    }
    Ok(runs)
}

/// Where the stretches on the two sides along `axis` end. On a seam, ends that nearly match are made to.
fn marks(outer: &mut [Run], axis: usize, is_seam: bool, cuts: Lines) -> Result<Vec<f64>> {
    let mut marks = memory::copied(cuts.0[axis])?;
    if is_seam {
        let (domain, count) = (cuts.domain().0, outer.len());
        let is_along = |i: usize| outer[i % count].side.is_some_and(|side| side.axis == axis);
        let mut ends =
            memory::collected((0..count).filter(|&i| is_along(i) || is_along(i + count - 1)))?;
        ends.sort_unstable_by(|&a, &b| outer[a].start[axis].total_cmp(&outer[b].start[axis]));
        let mut last = f64::NEG_INFINITY;
        for end in ends {
            let t = &mut outer[end].start[axis];
            if *t - last > 2.0 * GAP * (domain[axis].1 - domain[axis].0) {
                last = *t;
                memory::push(&mut marks, last)?;
            }
            *t = last;
        }
        marks.sort_unstable_by(f64::total_cmp);
        marks.dedup();
    }
    Ok(marks)
}

fn add_side(
    side: Side,
    ends: [[f64; 2]; 2],
    marks: &[f64],
    stretches: &mut Vec<Stretch>,
) -> Result<()> {
    let [from, to] = ends.map(|uv| uv[side.axis]);
    let mut inner =
        memory::collected(marks.iter().copied().filter(|&t| from.min(to) < t && t < from.max(to)))?;
    if to < from {
        inner.reverse();
    }
    let mut start = ends[0];
    for t in inner.into_iter().chain((from != to).then_some(to)) {
        let mut end = start;
        end[side.axis] = t;
        memory::push(stretches, Stretch::along(side.axis, Some(side), [start, end])?)?;
        start = end;
    }
    Ok(())
}

/// A spline from which a part of the loop can be cut at the cost of that part, also across its seam.
fn unrolled(curve: &Curve) -> Result<Spline> {
    match curve.base() {
        Base::Periodic => curve.to_periodic_spline()?.unrolled(2),
        _ => curve.to_spline(None),
    }
}

fn add_curve(
    spline: &Spline,
    run: &Run,
    ends: [[f64; 2]; 2],
    cuts: Lines,
    stretches: &mut Vec<Stretch>,
) -> Result<()> {
    let (first, last) = (run.stations[0], run.stations[run.stations.len() - 1]);
    let part = |start, end| Curve::from_spline(spline.trimmed(start, end)?, 2);
    let whole = part(first, last)?;
    let (mut start, mut from) = (first, ends[0]);
    for end in cuts.crossings(&whole)?.into_iter().chain([last]) {
        let to = if end == last { ends[1] } else { cuts.snapped(uv_at(&whole, end)?) };
        let mut path = part(start, end)?;
        path.set_points(0, &from)?;
        path.set_points(path.point_count() - 1, &to)?;
        // A station that a cut all but hits would leave a chord of no length.
        let margin = GAP * (end - start);
        let inner = &run.stations[run.stations.partition_point(|&t| t <= start + margin)..];
        let inner = inner.iter().copied().take_while(|&t| t < end - margin);
        let stations = memory::collected([start].into_iter().chain(inner).chain([end]))?;
        let is_along = |&axis: &usize| {
            let (held, (low, high)) = (from[1 - axis], cuts.domain().0[1 - axis]);
            let is_held = |uv: &[f64]| (uv[1 - axis] - held).abs() <= ROUNDING * (high - low);
            to[1 - axis] == held
                && to[axis] != from[axis]
                && path.points().chunks_exact(2).all(is_held)
        };
        let stretch = match (0..2).find(is_along) {
            Some(axis) => Stretch::along(axis, None, [from, to])?,
            None => Stretch { path, is_forward: true, axis: None, side: None, stations },
        };
        memory::push(stretches, stretch)?;
        (start, from) = (end, to);
    }
    Ok(())
}
