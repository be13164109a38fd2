//! Edits of the control polygon, which work on every kind of curve.

use super::Curve;
use crate::basis::Evaluator;
use crate::{Result, check, memory, vector};

impl Curve {
    /// Moves the control points from index `first` on. On a B-spline it costs only the points moved, and so
    /// do the next closest point and tessellation.
    pub fn set_points(&mut self, first: usize, points: &[f64]) -> Result<()> {
        let count = check::points("points", points, self.dimension)?;
        check::span_of_points("point_count", first, count, self.point_count())?;
        let moved = first * self.dimension..(first + count) * self.dimension;
        if self.evaluator.depends_on_points() {
            let mut all = memory::copied(&self.points)?;
            all[moved.clone()].copy_from_slice(points);
            self.evaluator = Evaluator::new(&self.basis, &all, self.dimension)?;
        }
        self.points[moved].copy_from_slice(points);
        self.cache = std::mem::take(&mut self.cache).follow(self, first..first + count);
        Ok(())
    }

    /// Removes `remove_count` control points from `first` on, and puts `points` in their place.
    ///
    /// The points that stay keep their γ, μ and weight. New ones take their predecessor's, or at the
    /// start their successor's. Knots and footpoints become uniform on [0, 1].
    pub fn splice_points(
        &mut self,
        first: usize,
        remove_count: usize,
        points: &[f64],
    ) -> Result<()> {
        let added = check::points("points", points, self.dimension)?;
        check::span_of_points("remove_count", first, remove_count, self.point_count())?;
        let basis = self
            .basis
            .spliced(first, remove_count, added)
            .map_err(|error| error.within("after the splice"))?;
        *self = Self::assemble(
            basis,
            self.spliced_points(first, remove_count, points)?,
            self.dimension,
        )?;
        Ok(())
    }

    fn spliced_points(
        &self,
        first: usize,
        remove_count: usize,
        points: &[f64],
    ) -> Result<Vec<f64>> {
        let (before, after) = (
            &self.points[..first * self.dimension],
            &self.points[(first + remove_count) * self.dimension..],
        );
        memory::collected(before.iter().chain(points).chain(after).copied())
    }

    /// Adds a control point on the polygon with footpoint `t`, and returns its index. The shape stays as
    /// it is until that point is moved. It needs a Bézier base.
    pub fn insert_on_chord(&mut self, t: f64) -> Result<usize> {
        let mut basis = self.basis.clone();
        let (index, fraction) = basis.insert_on_chord(t)?;
        let (before, after) = (self.control(index - 1), self.control(index));
        let point = before + (after - before) * fraction;
        *self = Self::assemble(
            basis,
            self.spliced_points(index, 0, &point.as_slice()[..self.dimension])?,
            self.dimension,
        )?;
        Ok(index)
    }

    /// Runs the curve backwards: `t` becomes `t_min + t_max - t`. Every setting follows its point.
    pub fn reverse(&mut self) -> Result<()> {
        let (basis, sources) = self.basis.reversed()?;
        let mut points = memory::with_capacity(self.points.len())?;
        for source in sources {
            points.extend_from_slice(&self.points[source * self.dimension..][..self.dimension]);
        }
        *self = Self::assemble(basis, points, self.dimension)?;
        Ok(())
    }

    /// Applies an affine map: `dimension` rows of `dimension + 1` values, the linear part and then the translation.
    pub fn transform(&mut self, matrix: &[f64]) -> Result<()> {
        let points = vector::transformed(&self.points, self.dimension, matrix)?;
        *self = Self::from_basis(self.basis.clone(), points, self.dimension)?;
        Ok(())
    }

    /// Makes the hidden points of multiplicity or refinement the visible ones. The shape stays as it is.
    pub fn expand(&mut self) -> Result<()> {
        let points = self.basis.to_hidden(&self.points, self.dimension)?;
        *self = Self::assemble(self.basis.expanded()?, points, self.dimension)?;
        Ok(())
    }
}
