//! Lines, arcs and circles as exact curves.

use std::f64::consts::TAU;

use super::path::Path;
use crate::spatial::angle;
use crate::vector::{Placement, Vec3, padded};
use crate::{Curve, Result, check};

/// Three points that turn by less than this many radians, or reverse as nearly, lie on a line.
const COLLINEAR: f64 = 1e-12;

impl Curve {
    /// The line between two packed points, on [0, 1].
    pub fn line(points: &[f64], dimension: usize) -> Result<Self> {
        check_count(points, dimension, 2)?;
        Self::new(points, dimension)
    }

    /// The circular arc from the first of three packed points through the second to the third, as a
    /// rational quadratic with a span for each quarter turn or less.
    ///
    /// ```
    /// let half = proxcurve::Curve::arc(&[1.0, 0.0, 0.0, 1.0, -1.0, 0.0], 2)?;
    /// assert!((half.length(None, None)? - std::f64::consts::PI).abs() < 1e-12);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn arc(points: &[f64], dimension: usize) -> Result<Self> {
        check_count(points, dimension, 3)?;
        let placement = Placement::of(points, dimension);
        let given = [0, 1, 2].map(|k| padded(&points[k * dimension..][..dimension]));
        let [start, middle, end] = given.map(|point| (point - given[0]) / placement.scale);
        let (half, axis) = (angle(middle - start, end - middle), middle.cross(&(end - middle)));
        if half.sin() < COLLINEAR {
            fail!(Degenerate, "the three points lie on a line or repeat, and so define no arc");
        }
        let (along, radius) = (end.normalize(), end.norm() / (2.0 * half.sin()));
        let bulging = along.cross(&axis.normalize());
        let mut path = Path::default();
        let radii = [bulging, along].map(|unit| unit * (radius * placement.scale));
        path.arc([given[0], given[2]], radii, -half, 2.0 * half)?;
        path.into_curve(dimension)
    }

    /// The circle about `centre`, which has 2 or 3 coordinates. It runs anticlockwise about `normal`, by
    /// default z, and starts from the direction in its plane that is nearest to x, or else to y.
    pub fn circle(centre: &[f64], radius: f64, normal: Option<[f64; 3]>) -> Result<Self> {
        let dimension = centre.len();
        check_count(centre, dimension, 1)?;
        check::tolerance("radius", radius)?;
        let normal = check::direction("normal", &normal.unwrap_or([0.0, 0.0, 1.0]))?;
        if dimension < 2 || (dimension == 2 && normal.xy().amax() > 0.0) {
            fail!(Argument, "a circle needs 3 coordinates, or 2 and a normal along z");
        }
        let mut path = Path::default();
        path.arc_about(padded(centre), plane_axes(normal).map(|axis| axis * radius), 0.0, TAU)?;
        if path.pieces.len() < 4 {
            fail!(Degenerate, "radius is {radius:?}, which is lost in the rounding of the centre");
        }
        path.into_curve(dimension)
    }
}

/// Unit vectors that make a right-handed frame with the unit `normal`: x and y for z.
pub(crate) fn plane_axes(normal: Vec3) -> [Vec3; 2] {
    let towards = if normal.x.abs() < 0.999 { Vec3::x() } else { Vec3::y() };
    let first = (towards - normal * normal.dot(&towards)).normalize();
    [first, normal.cross(&first)]
}

fn check_count(points: &[f64], dimension: usize, needed: usize) -> Result<()> {
    match check::points("points", points, dimension)? {
        count if count == needed => Ok(()),
        count => fail!(Argument, "there are {count} points, and this needs {needed}"),
    }
}
