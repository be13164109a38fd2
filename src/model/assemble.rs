//! One B-spline from pieces, in the degree that makes it lightest.

use std::cell::Cell;

use super::job::Job;
use super::pieces::Piece;
use crate::construct::path::Path;
use crate::fit::refit::{Stretch, followed};
use crate::spatial::{angle, off_segment};
use crate::{Curve, Exported, Result, memory};

/// A line keeps the tangents of a stretch if it is within this many radians of them.
const PARALLEL: f64 = 1e-7;
/// A stretch that is no longer than this many tolerances has no tangents to keep.
const STUB: f64 = 3.0;
/// About so many degrees are tried.
const USUAL_DEGREES: f64 = 2.3;

/// The line between the ends of a stretch, if that is within the tolerance.
pub(super) fn line(
    stretch: &Stretch,
    keeps_tangents: bool,
    job: &Job,
) -> Result<Option<Exported<Curve>>> {
    let ([start, end], nodes) = (stretch.ends, stretch.nodes());
    if keeps_tangents
        && stretch.length() > STUB * job.tolerance
        && stretch.tangents.iter().any(|&tangent| angle(tangent, end - start) > PARALLEL)
    {
        return Ok(None);
    }
    job.monitor.work(400 * nodes.len())?;
    let furthest =
        stretch.furthest((0.0, stretch.length()), |point| off_segment(point, start, end).norm());
    let (deviation, dimension) = (1.01 * furthest + stretch.error, job.dimension());
    let bspline = Curve::new(
        &[&start.as_slice()[..dimension], &end.as_slice()[..dimension]].concat(),
        dimension,
    )?;
    Ok((deviation <= job.tolerance && start != end).then_some(Exported { bspline, deviation }))
}

/// In local coordinates. `fit` gives the curve for a stretch, if it finds one.
pub(super) fn joined(
    pieces: &[Piece],
    job: &Job,
    fit: impl Fn(&Stretch) -> Result<Option<Exported<Curve>>>,
) -> Result<Exported<Curve>> {
    let (mut path, mut deviation) = (Path::default(), 0.0_f64);
    for piece in pieces {
        match piece {
            Piece::Exact(arc, error) => {
                arc.add_to(&mut path)?;
                deviation = deviation.max(*error);
            }
            Piece::Free(stretch) => {
                let own = fit(stretch)?.ok_or_else(|| job.out_of_reach(stretch.ends[0]))?;
                if pieces.len() == 1 && own.bspline.degree() > 1 {
                    return Ok(own);
                }
                path.curve(&own.bspline)?;
                deviation = deviation.max(own.deviation);
            }
        }
    }
    if deviation > job.tolerance {
        return Err(job.out_of_reach(pieces[0].ends()[0]));
    }
    Ok(Exported { bspline: path.into_curve(job.dimension())?, deviation })
}

/// From the degree that is usually best at this tolerance, it goes up or down for as long as that gains.
pub(super) fn lightest(pieces: &[Piece], job: &Job) -> Result<Exported<Curve>> {
    let highest = job.options.fitted_degree();
    let degrees = memory::collected((3..highest).step_by(2).chain([highest]))?;
    let free = pieces.iter().filter(|piece| matches!(piece, Piece::Free(_))).count() as f64;
    let fitted = Cell::new(0.0);
    let of_degree = |k: usize| {
        joined(pieces, job, |stretch| {
            let found = match line(stretch, true, job)? {
                None => followed(stretch, Some(degrees[k]), job.requirements()),
                line => Ok(line),
            };
            fitted.set(fitted.get() + 1.0);
            let runs = fitted.get() / free;
            job.monitor.outlook.reached(runs / USUAL_DEGREES.max(runs + 0.3));
            found
        })
    };
    // A file holds a periodic curve clamped.
    let weight = |curve: &Curve| {
        curve.point_count() + curve.degree() * usize::from(curve.as_basis().is_periodic())
    };
    let first = (((-job.tolerance.log10() - 2.0) / 2.0) as usize).min(degrees.len() - 1);
    let mut best = of_degree(first);
    if best.as_ref().is_ok_and(|best| best.bspline.degree() < 3) {
        return best;
    }
    let ways: [&mut dyn Iterator<Item = usize>; 2] =
        [&mut (first + 1..degrees.len()), &mut (0..first).rev()];
    for way in ways {
        let mut has_gained = false;
        for k in way {
            match &best {
                Err(error) if error.kind() != crate::ErrorKind::Tolerance => return best,
                Ok(best) if weight(&best.bspline) <= degrees[k] + 1 => break,
                _ => {}
            }
            match (of_degree(k), &best) {
                (Err(error), _) if error.kind() != crate::ErrorKind::Tolerance => {
                    return Err(error);
                }
                (Ok(own), Ok(best)) if weight(&own.bspline) >= weight(&best.bspline) => break,
                (Ok(own), _) => (best, has_gained) = (Ok(own), true),
                (Err(_), _) => break,
            }
        }
        if has_gained {
            break;
        }
    }
    best
}
