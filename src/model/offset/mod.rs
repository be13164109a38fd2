//! Offsets of plane curves, and of surfaces.
//!
//! `outline` draws the raw offset on both sides of a curve, with all its loops. What lies within the distance
//! is then where that winds round a point, as in Chen and McMains, "Polygon offsetting by computing winding
//! numbers". `boundary` finds the edge of that region, and `runs` puts its corners on the true curves.

mod boundary;
mod outline;
mod runs;
mod surface;

use self::boundary::{boundary, winding};
use self::outline::{Element, Outline, Role};
use self::runs::Run;
use super::arc::Arc;
use super::assemble::lightest;
use super::job::Job;
use super::options::{Curves, ToolOptions};
use super::pieces::{Piece, are_clean, as_exact, is_closed, merged};
use super::source::{Part, parts, stretch};
use crate::{Curve, MAX_COORDINATE, Result, host, memory};

/// A ring of the boundary is checked at about this many places.
const LOOKS: usize = 8;

impl Curve {
    /// What lies at `distance` from a plane curve on one side: outside a closed one and to the left of an open
    /// one, or for a negative distance the other. Loops and cusps are cut away, so there may be several curves
    /// or none. In space, left is as seen from the side of the plane that faces up.
    ///
    /// ```
    /// use proxcurve::{Curve, ToolOptions};
    ///
    /// let square = Curve::new_periodic(&[0.0, 0.0, 4.0, 0.0, 4.0, 4.0, 0.0, 4.0], 2, 1, None)?;
    /// let inside = square.offset(-1.0, &ToolOptions::default())?;
    /// assert!((inside.curves[0].length(None, None)? - 8.0).abs() < 1e-9);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn offset(&self, distance: f64, options: &ToolOptions) -> Result<Curves> {
        host::search(options.progress, || {
            check_distance(distance)?;
            let mut job = Job::round(self, distance.abs(), options)?;
            if !job.flatten(self)? {
                fail!(
                    Degenerate,
                    "the curve lies in no plane, within a quarter of the tolerance, and so has no offset"
                );
            }
            let (curve, distance) = (job.local(self)?, distance / job.placement.scale);
            let parts = parts(&curve, &job)?;
            let closed = is_closed(&parts, &job);
            let is_clean = are_clean(&parts, closed, &job)?;
            let mut chains = Vec::new();
            if distance.abs() <= 8.0 * job.goal() {
                // So near, the two sides cannot be told apart.
                job.spend(distance.abs());
                let mut pieces = Vec::new();
                for (part, &is_clean) in parts.into_iter().zip(&is_clean) {
                    add(&mut pieces, part.stretch, is_clean, &job)?;
                }
                chains.push((pieces, closed));
            } else {
                let outline = Outline::new((&curve, &parts), closed, distance, &job)?;
                for (runs, closed) in wanted(&outline, distance, &job)? {
                    memory::push(
                        &mut chains,
                        (pieces(&outline, &runs, (&parts, &is_clean), &job)?, closed),
                    )?;
                }
            }
            let mut found = Curves::default();
            for (pieces, closed) in chains.into_iter().filter(|chain| !chain.0.is_empty()) {
                let own = lightest(&merged(pieces, closed, &job)?, &job)?;
                found.deviation = found.deviation.max(own.deviation);
                memory::push(&mut found.curves, own.bspline)?;
            }
            job.finish_all(&found)
        })
    }
}

fn check_distance(distance: f64) -> Result<()> {
    if !(0.0..=MAX_COORDINATE).contains(&distance.abs()) {
        fail!(
            Argument,
            "distance is {distance:?}; it must be finite and within {MAX_COORDINATE:e}"
        );
    }
    Ok(())
}

/// The chains of the boundary on the side that was asked for, each with whether it is closed. They run as the curve does.
fn wanted(outline: &Outline, distance: f64, job: &Job) -> Result<Vec<(Vec<Run>, bool)>> {
    let mut chains = Vec::new();
    for ring in boundary(outline, job)? {
        let (first, sag) = (ring[0].point, job.goal());
        let steps = || {
            ring.iter()
                .zip(ring.iter().cycle().skip(1))
                .map(|(a, b)| (a.point - first, b.point - first))
        };
        let (area, length) = steps().fold((0.0, 0.0), |(area, length), (a, b)| {
            (area + a.cross(&b).z, length + (b - a).norm())
        });
        job.monitor.work(20_000 * LOOKS + 10 * outline.polygon.len())?;
        // The raw outline does not wind round all that is too near, as where it is near to all of a closed curve.
        let (mut looks, mut too_near) = (0, 0);
        for (a, b) in steps().step_by(ring.len().div_ceil(LOOKS)) {
            let gap =
                outline.curve.closest(None, &(first + (a + b) / 2.0).as_slice()[..2])?.distance;
            (looks, too_near) = (looks + 1, too_near + usize::from(gap < distance.abs() - sag));
        }
        let is_false = 2 * too_near >= looks;
        let is_inside = winding(&outline.polygon, first) != 0;
        if area.abs() < 2.0 * sag * length
            || is_false
            || (outline.closed && is_inside != (distance < 0.0))
        {
            continue;
        }
        let mut runs = runs::along(outline, &ring)?;
        let is_wanted =
            |run: &Run| outline.closed || outline.elements[run.element].0 == Role::Wanted;
        let start = runs.iter().position(|run| !is_wanted(run));
        runs.rotate_left(start.unwrap_or(0));
        // The ends of an open chain are on the runs beside it.
        runs::join(outline, &mut runs, job)?;
        // Of a sliver, all but one side may have gone.
        if let ([Run { element, range }], None) = (&runs[..], start) {
            let [from, to] = range.map(|t| outline.point(*element, t, outline.distance));
            if (from? - to?).norm() > job.tolerance {
                continue;
            }
        }
        for chain in runs.split(|run| !is_wanted(run)).filter(|chain| !chain.is_empty()) {
            let mut chain = memory::copied(chain)?;
            if chain.iter().map(|run| outline.direction(run)).sum::<f64>() < 0.0 {
                chain.reverse();
                chain.iter_mut().for_each(|run| run.range.reverse());
            }
            memory::push(&mut chains, (chain, start.is_none()))?;
        }
    }
    Ok(chains)
}

fn add(
    pieces: &mut Vec<Piece>,
    stretch: crate::fit::refit::Stretch,
    may_be_exact: bool,
    job: &Job,
) -> Result<()> {
    let exact = may_be_exact.then(|| as_exact(&stretch, job)).flatten();
    exact
        .unwrap_or_else(|| vec![Piece::Free(stretch)])
        .into_iter()
        .try_for_each(|piece| memory::push(pieces, piece))
}

fn pieces(
    outline: &Outline,
    runs: &[Run],
    (parts, is_clean): (&[Part], &[bool]),
    job: &Job,
) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    for &Run { element, range: [from, to] } in runs {
        let (sign, point) =
            ((to - from).signum(), |t: f64| outline.point(element, t, outline.distance));
        let (inner, may_be_exact) = match outline.elements[element].1 {
            Element::Side { part, sign } => {
                let own = parts[part].bounds.iter().map(|t| sign * t);
                let room = 1e-3 * (to - from).abs();
                let inner = memory::collected(
                    own.filter(|t| (from.min(to) + room..from.max(to) - room).contains(t)),
                )?;
                (inner, is_clean[part] && as_exact(&parts[part].stretch, job).is_some())
            }
            Element::Round { sweep, .. } if sweep > job.options.corner_angle() => {
                let arc = Arc { ends: [point(from)?, point(to)?], half: sweep * (to - from) / 2.0 };
                memory::push(&mut pieces, Piece::Exact(arc, 0.0))?;
                continue;
            }
            Element::Round { .. } => (Vec::new(), false),
            Element::Straight { .. } => (Vec::new(), true),
        };
        let mut bounds = memory::collected(inner.into_iter().chain([from, to]).map(|t| sign * t))?;
        bounds.sort_unstable_by(f64::total_cmp);
        if let Some(own) = stretch(|t| point(sign * t), &bounds, job)? {
            add(&mut pieces, own, may_be_exact, job)?;
        }
    }
    Ok(pieces)
}
