//! Any curve as polynomial Bézier pieces, in its own parameters and in local coordinates.
//!
//! Queries are written once, for such pieces. A polynomial curve of degree up to 25 gives its own,
//! exactly. Any other is interpolated until the pieces differ from it by little more than the
//! rounding of its evaluation, about 1e-13 of its size.
//!
//! The pieces are made a [`Section`] at a time, when a search first reaches it: a few knot spans, or a
//! short stretch of a P-Bézier curve. Moving a point of a long B-spline drops only the sections there.

mod frame;
mod hull;
mod node;
mod piece;
mod sample;
mod section;

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::boxes::BoxTree;
use super::cells::Cells;
use crate::cache::Follows;
use crate::spline::Spline;
use crate::vector::{Placement, padded};
use crate::{Curve, Result, host, memory};
use frame::Frame;
pub(crate) use node::{Node, Opened};
pub(crate) use piece::{MAX_PIECE_POINTS, Piece};
pub(crate) use section::Section;

/// The deviation that kept pieces aim for, in local units.
const FINEST: f64 = 2e-13;
/// Sections are kept until they hold this many pieces, which take some hundreds of megabytes.
const MAX_KEPT_PIECES: usize = 1 << 19;

pub(crate) struct BezierProxy {
    frame: Frame,
    source: Source,
    /// Section `i` runs from `bounds[i]` to `bounds[i + 1]`.
    bounds: Vec<f64>,
    /// Over the sections, unless there is only one. A P-Bézier curve's waits for the first search.
    tree: OnceLock<BoxTree>,
    sections: Vec<OnceLock<Box<Section>>>,
    kept_pieces: AtomicUsize,
}

/// The curve in local coordinates.
enum Source {
    /// With three coordinates, and unrolled if periodic.
    Exact(Spline),
    Sampled(Box<(Curve, Cells)>),
}

impl Curve {
    /// The Bézier proxy, which is kept.
    #[inline]
    pub(crate) fn proxy(&self) -> Result<&BezierProxy> {
        self.following(|| BezierProxy::new(self))
    }

    /// Whether the spans themselves can serve as pieces.
    #[inline]
    pub(crate) fn has_exact_pieces(&self) -> bool {
        let basis = self.as_basis();
        basis.is_polynomial() && !basis.is_rational() && basis.degree() < MAX_PIECE_POINTS
    }
}

impl BezierProxy {
    fn new(curve: &Curve) -> Result<Self> {
        let frame = Frame::of(curve)?;
        let source = if curve.has_exact_pieces() {
            Source::Exact(local_spline(curve, frame.placement)?)
        } else {
            Source::Sampled(Box::new((
                curve.in_frame(frame.placement)?,
                Cells::of(curve.as_basis())?,
            )))
        };
        let (bounds, tree) = match (curve.as_basis().spans(), &source) {
            (Some(spans), _) => {
                let bounds = hull::spline_bounds(spans)?;
                let hull = |&start: &f64| hull::spline_hull(curve, spans, frame.placement, start);
                let tree = BoxTree::new(bounds[..bounds.len() - 1].iter().map(hull))?;
                (bounds, tree.into())
            }
            (_, Source::Sampled(sampled)) if curve.has_even_turns() => {
                (hull::even_bounds(sampled.1.turns())?, OnceLock::new())
            }
            _ => (vec![0.0, 1.0], OnceLock::new()),
        };
        let sections = memory::collected(bounds[1..].iter().map(|_| OnceLock::new()))?;
        Ok(Self { frame, source, tree, bounds, sections, kept_pieces: 0.into() })
    }

    /// The way between the curve's coordinates and those of the pieces.
    pub fn placement(&self) -> Placement {
        self.frame.placement
    }

    /// The curve in local coordinates, unless the pieces are exact.
    pub fn sampled_curve(&self) -> Option<&Curve> {
        self.sampled_cells().map(|sampled| &sampled.0)
    }

    /// That curve with its cells.
    pub fn sampled_cells(&self) -> Option<&(Curve, Cells)> {
        match &self.source {
            Source::Exact(_) => None,
            Source::Sampled(sampled) => Some(sampled),
        }
    }

    /// The first and last parameter of each section.
    pub fn section_ranges(&self) -> impl Iterator<Item = (f64, f64)> {
        self.bounds.windows(2).map(|ends| (ends[0], ends[1]))
    }

    /// Calls `visit` with each piece that overlaps `range`, in order and uncut, and keeps none.
    /// Pieces that are made for this may deviate by `goal`, in local units.
    pub fn for_each_piece(
        &self,
        (start, end): (f64, f64),
        goal: f64,
        mut visit: impl FnMut(Piece) -> Result<()>,
    ) -> Result<()> {
        // Even sections are cut for the finest pieces.
        let is_whole = goal > FINEST && self.sampled_curve().is_some_and(Curve::has_even_turns);
        let bounds = if is_whole { &[0.0, 1.0] } else { &self.bounds[..] };
        let first = bounds[1..].partition_point(|&bound| bound <= start);
        let (mut made, pace) = (Section::default(), host::Pace::start());
        for ends in bounds[first..].windows(2).take_while(|ends| ends[0] < end) {
            // Never the kept section, so that no answer depends on what was asked before.
            made.clear();
            pace.reached((ends[0] - start) / (end - start));
            self.fill((ends[0], ends[1]), goal.max(FINEST), &mut made)?;
            made.pieces()
                .filter(|piece| start < piece.end && piece.start < end)
                .try_for_each(&mut visit)?;
        }
        Ok(())
    }

    #[inline]
    fn section(&self, index: usize) -> Result<&Section> {
        if let Some(section) = self.sections[index].get() {
            return Ok(section);
        }
        let section = self.make_section(index)?;
        self.kept_pieces.fetch_add(section.piece_count(), Ordering::Relaxed);
        Ok(self.sections[index].get_or_init(|| section))
    }

    fn would_keep(&self, index: usize) -> bool {
        self.sections[index].get().is_some()
            || self.kept_pieces.load(Ordering::Relaxed) < MAX_KEPT_PIECES
    }

    fn make_section(&self, index: usize) -> Result<Box<Section>> {
        let mut section = Box::<Section>::default();
        self.fill((self.bounds[index], self.bounds[index + 1]), FINEST, &mut section)?;
        section.plant_tree()?;
        Ok(section)
    }

    fn tree(&self) -> Result<&BoxTree> {
        match (self.tree.get(), self.sampled_curve()) {
            (None, Some(curve)) => {
                let tree = hull::even_hulls(curve, &self.bounds)?;
                Ok(self.tree.get_or_init(|| tree))
            }
            _ => Ok(self.tree.get_or_init(BoxTree::default)),
        }
    }

    fn fill(&self, range: (f64, f64), goal: f64, section: &mut Section) -> Result<()> {
        match &self.source {
            Source::Exact(spline) => section.push_spans(spline, range),
            Source::Sampled(sampled) => sample::fill(&sampled.0, &sampled.1, range, goal, section),
        }
    }
}

impl Follows<Curve> for BezierProxy {
    fn follow(&mut self, curve: &Curve, moved: Range<usize>) -> bool {
        let (Some(spans), Some(tree)) = (curve.as_basis().spans(), self.tree.get_mut()) else {
            return false;
        };
        if 4 * moved.len() > curve.point_count() || !self.frame.holds(curve, moved.clone()) {
            return false;
        }
        let placement = self.frame.placement;
        for index in moved.clone() {
            let point = placement.to_local(curve.control(index));
            match &mut self.source {
                Source::Exact(spline) => {
                    let copies = spline.coefficients.as_chunks_mut().0[index..].iter_mut();
                    copies.step_by(curve.point_count()).for_each(|copy| *copy = point.into());
                }
                Source::Sampled(sampled) => {
                    if sampled.0.set_points(index, &point.as_slice()[..curve.dimension()]).is_err()
                    {
                        return false;
                    }
                }
            }
        }
        for changed in spans.reached(moved, &self.bounds) {
            let dropped = self.sections[changed.clone()].iter_mut().filter_map(OnceLock::take);
            *self.kept_pieces.get_mut() -=
                dropped.map(|section| section.piece_count()).sum::<usize>();
            let hull =
                |index: usize| hull::spline_hull(curve, spans, placement, self.bounds[index]);
            tree.replace(self.sections.len(), changed, &hull);
        }
        true
    }
}

fn local_spline(curve: &Curve, placement: Placement) -> Result<Spline> {
    let (basis, points) = (curve.as_basis(), curve.points().chunks_exact(curve.dimension()));
    let wrapped = points.clone().take(if basis.is_periodic() { basis.degree() } else { 0 });
    let mut coefficients = memory::with_capacity(3 * (points.len() + wrapped.len()))?;
    for point in points.chain(wrapped) {
        coefficients.extend_from_slice(placement.to_local(padded(point)).as_slice());
    }
    match basis.spans() {
        None => Spline::bezier(basis.to_hidden(&coefficients, 3)?, 3),
        Some(spans) => Ok(Spline {
            degree: spans.degree,
            knots: memory::copied(&spans.flat)?,
            coefficients,
            stride: 3,
        }),
    }
}
