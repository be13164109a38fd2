//! A plane curve as lines and arcs.
//!
//! Those that it has stay as they are. Between them, `chain` finds few tangent arcs, which `solve` moves into place.

mod chain;
mod solve;

use super::arc::{Arc, left};
use super::job::Job;
use super::options::ToolOptions;
use super::pieces::{Piece, are_clean, as_exact, is_closed, merged};
use super::source::parts;
use crate::construct::path::Path;
use crate::spatial::angle;
use crate::{Curve, Result, host, memory};

/// A line or a circular arc.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Where it starts.
    pub start: [f64; 3],
    /// Where it ends, and the next starts.
    pub end: [f64; 3],
    /// That of an arc's circle; for a line, its middle.
    pub centre: [f64; 3],
    /// The tangent of a quarter of its turn, as in DXF: 0 for a line, and positive anticlockwise about the normal.
    pub bulge: f64,
}

/// What [`Curve::to_arcs`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arcs {
    /// In their order, and tangent to each other but at corners.
    pub segments: Vec<Segment>,
    /// The unit normal of their plane, which does not point down.
    pub normal: [f64; 3],
    /// The same as one exact curve.
    pub curve: Curve,
    /// The largest distance between them and the given curve, both ways.
    pub deviation: f64,
}

impl Curve {
    /// A plane curve as few lines and arcs within the tolerance, which are tangent but at its corners. Those
    /// that it was made of come back as they were.
    ///
    /// ```
    /// use proxcurve::{Curve, ToolOptions};
    ///
    /// let arcs = Curve::circle(&[1.0, 2.0], 5.0, None)?.to_arcs(&ToolOptions::default())?;
    /// assert!(arcs.segments.len() == 2 && (arcs.segments[0].bulge - 1.0).abs() < 1e-12);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn to_arcs(&self, options: &ToolOptions) -> Result<Arcs> {
        host::search(options.progress, || {
            let mut job = Job::round(self, 0.0, options)?;
            if !job.flatten(self)? {
                fail!(
                    Degenerate,
                    "the curve lies in no plane, within a quarter of the tolerance, and so is no chain of lines and arcs"
                );
            }
            let parts = parts(&job.local(self)?, &job)?;
            let closed = is_closed(&parts, &job);
            let is_clean = are_clean(&parts, closed, &job)?;
            let mut exact = Some(Vec::new());
            let mut pieces = Vec::new();
            for (part, is_clean) in parts.into_iter().zip(is_clean) {
                job.monitor.work(10_000)?;
                let own = as_exact(&part.stretch, &job);
                exact =
                    exact.zip(own.as_ref()).map(|(all, own)| with_arcs(all, own)).transpose()?;
                let own =
                    own.filter(|_| is_clean).unwrap_or_else(|| vec![Piece::Free(part.stretch)]);
                own.into_iter().try_for_each(|piece| memory::push(&mut pieces, piece))?;
            }
            let mut arcs = fitted(&merged(pieces, closed, &job)?, closed, &job)?;
            // Segments with slight kinks are smoothed only where that saves some.
            if let Some(exact) = exact.filter(|exact| exact.len() < arcs.len()) {
                arcs = exact;
            }

            let (mut path, mut segments) = (Path::default(), memory::with_capacity(arcs.len())?);
            for (arc, _) in &arcs {
                arc.add_to(&mut path)?;
                let aside = if arc.half == 0.0 { 0.0 } else { arc.half.tan().recip() };
                let centre = (arc.ends[0] + arc.ends[1] + left(arc.chord()) * aside) / 2.0;
                let [start, end, centre] =
                    [arc.ends[0], arc.ends[1], centre].map(|point| job.to_world(point).into());
                segments.push(Segment { start, end, centre, bulge: (arc.half / 2.0).tan() });
            }
            let deviation = job.finish(arcs.iter().map(|own| own.1).fold(0.0, f64::max))?;
            Ok(Arcs {
                segments,
                normal: job.normal().into(),
                curve: job.world(&path.into_curve(2)?)?,
                deviation,
            })
        })
    }
}

fn with_arcs(mut all: Vec<(Arc, f64)>, pieces: &[Piece]) -> Result<Vec<(Arc, f64)>> {
    for piece in pieces {
        if let Piece::Exact(arc, error) = piece {
            memory::push(&mut all, (*arc, *error))?;
        }
    }
    Ok(all)
}

/// Each with its distance from the curve.
fn fitted(pieces: &[Piece], closed: bool, job: &Job) -> Result<Vec<(Arc, f64)>> {
    let (mut arcs, count) = (Vec::new(), pieces.len());
    for (k, piece) in pieces.iter().enumerate() {
        let Piece::Free(stretch) = piece else {
            arcs = with_arcs(arcs, std::slice::from_ref(piece))?;
            continue;
        };
        // At a corner or an end, the arcs may take any direction.
        let tangents = [(0, k + count - 1), (1, k + 1)].map(|(end, other)| {
            let beside = pieces[other % count].tangent(1 - end);
            let is_joint =
                count > 1 && (closed || (count..2 * count).contains(&(other + end * count)));
            (is_joint && angle(beside, stretch.tangents[end]) <= job.options.corner_angle())
                .then_some(beside)
        });
        let own = chain::along(stretch, tangents, job)?;
        memory::reserve(&mut arcs, own.len())?;
        arcs.extend(own);
    }
    Ok(arcs)
}
