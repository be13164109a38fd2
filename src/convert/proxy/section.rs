//! The pieces of a stretch of the curve, stored together.

use super::piece::{MAX_PIECE_POINTS, Piece};
use crate::convert::boxes::BoxTree;
use crate::spline::Spline;
use crate::vector::{Vec3, padded};
use crate::{Result, host, memory};

#[derive(Default)]
pub(crate) struct Section {
    entries: Vec<Entry>,
    points: Vec<Vec3>,
    /// Over the pieces, once they are all there.
    pub(super) tree: BoxTree,
}

struct Entry {
    start: f64,
    end: f64,
    deviation: f64,
    points: std::ops::Range<usize>,
}

impl Section {
    pub fn piece_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn piece(&self, index: usize) -> Piece<'_> {
        let Entry { start, end, deviation, ref points } = self.entries[index];
        Piece { start, end, deviation, points: &self.points[points.clone()] }
    }

    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Piece<'_>> {
        (0..self.piece_count()).map(|index| self.piece(index))
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.points.clear();
    }

    pub fn push(&mut self, Piece { start, end, deviation, points }: Piece) -> Result<()> {
        let first = self.points.len();
        memory::extend(&mut self.points, points)?;
        let points = first..self.points.len();
        memory::push(&mut self.entries, Entry { start, end, deviation, points })
    }

    /// Adds the spans between two knots of a spline with three coordinates.
    pub(super) fn push_spans(&mut self, spline: &Spline, (from, to): (f64, f64)) -> Result<()> {
        let (knots, count) = (&spline.knots, spline.degree + 1);
        let (mut flat, mut points) =
            ([[0.0; 3]; MAX_PIECE_POINTS], [Vec3::zeros(); MAX_PIECE_POINTS]);
        let first = knots.partition_point(|&knot| knot <= from) - 1;
        for span in (first..).take_while(|&span| knots[span] < to) {
            if knots[span] < knots[span + 1] {
                host::work(200 + 6 * count * count)?;
                let (start, end) = spline.piece(span, flat[..count].as_flattened_mut());
                points.iter_mut().zip(&flat[..count]).for_each(|(point, xyz)| *point = padded(xyz));
                self.push(Piece { start, end, deviation: 0.0, points: &points[..count] })?;
            }
        }
        Ok(())
    }

    pub(super) fn plant_tree(&mut self) -> Result<()> {
        let boxes = self.pieces().map(|piece| piece.bounds().grown(piece.deviation));
        self.tree = BoxTree::new(boxes)?;
        Ok(())
    }
}
