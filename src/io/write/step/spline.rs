//! Clamped B-splines as the entities of ISO 10303-42.
//!
//! One with weights is a complex instance, which lists all its supertypes in alphabetical order.

use std::fmt::Display;

use super::file::{File, Id, list, logical, real};
use crate::io::write::job::unpacked;
use crate::{Curve, Direction, Result, Surface, memory};

/// The lists of multiplicities and of values.
fn knot_lists(knots: &[(f64, usize)]) -> (impl Display, impl Display) {
    (list(knots.iter().map(|knot| knot.1)), list(knots.iter().map(|knot| real(knot.0))))
}

fn reals(values: &[f64]) -> impl Display {
    list(values.iter().copied().map(real))
}

impl File {
    fn points(&mut self, values: &[f64], dimension: usize, written: usize) -> Result<Vec<Id>> {
        memory::collected(
            unpacked(values, dimension).map(|point| self.point(&point.as_slice()[..written])),
        )
    }

    /// A curve in space.
    pub(super) fn curve(&mut self, bspline: &Curve) -> Result<Id> {
        self.spline(bspline, 3)
    }

    /// A curve in a surface's parameters.
    pub(super) fn path(&mut self, bspline: &Curve) -> Result<Id> {
        self.spline(bspline, 2)
    }

    fn spline(&mut self, bspline: &Curve, written: usize) -> Result<Id> {
        let (values, dimension) = (bspline.points(), bspline.dimension());
        let is_closed = logical(values.ends_with(&values[..dimension]));
        let (points, degree) = (self.points(values, dimension, written)?, bspline.degree());
        let (points, distinct) = (list(&points), bspline.distinct_knots()?);
        let spline = format_args!("{degree},{points},.UNSPECIFIED.,{is_closed},.F.");
        let (multiplicities, values) = knot_lists(&distinct);
        let knots = format_args!("{multiplicities},\n  {values},.UNSPECIFIED.");
        if !bspline.is_rational() {
            return Ok(self.add(format_args!("B_SPLINE_CURVE_WITH_KNOTS('',{spline},\n  {knots})")));
        }
        let weights = bspline.weights()?;
        let weights = reals(&weights);
        Ok(self.add(format_args!(
            "(BOUNDED_CURVE() B_SPLINE_CURVE({spline})\n  B_SPLINE_CURVE_WITH_KNOTS({knots})\n  \
             CURVE() GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_CURVE({weights})\n  \
             REPRESENTATION_ITEM(''))"
        )))
    }

    pub(super) fn surface(&mut self, bspline: &Surface, is_closed: [bool; 2]) -> Result<Id> {
        let ([degree_u, degree_v], [_, row_length]) = (bspline.degree(), bspline.point_count());
        let points = self.points(bspline.points(), 3, 3)?;
        let points = list(points.chunks(row_length).map(list));
        let [closed_u, closed_v] = is_closed.map(logical);
        let spline =
            format_args!("{degree_u},{degree_v},{points},.UNSPECIFIED.,{closed_u},{closed_v},.F.");
        let distinct =
            [bspline.distinct_knots(Direction::U)?, bspline.distinct_knots(Direction::V)?];
        let [u, v] = distinct.each_ref().map(|knots| knot_lists(knots));
        let knots = format_args!("{},\n  {},\n  {},\n  {},.UNSPECIFIED.", u.0, v.0, u.1, v.1);
        if !bspline.is_rational() {
            return Ok(
                self.add(format_args!("B_SPLINE_SURFACE_WITH_KNOTS('',{spline},\n  {knots})"))
            );
        }
        let weights = bspline.weights()?;
        let weights = list(weights.chunks(row_length).map(reals));
        Ok(self.add(format_args!(
            "(BOUNDED_SURFACE() B_SPLINE_SURFACE({spline})\n  B_SPLINE_SURFACE_WITH_KNOTS({knots})\n  \
             GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_SURFACE({weights})\n  \
             REPRESENTATION_ITEM('') SURFACE())"
        )))
    }
}
