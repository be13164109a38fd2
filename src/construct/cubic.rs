//! The cubic through four points, after Simian and Simian, "On an approach for cubic Bézier
//! interpolation".

use super::data::{Data, check_in_reach};
use crate::vector::Vec3;
use crate::{Curve, Result};

/// The parameters at which a cubic passes its two inner points: `0 < t1 < t2 < 1`.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShapeParameters {
    pub t1: f64,
    pub t2: f64,
}

impl ShapeParameters {
    pub fn new(t1: f64, t2: f64) -> Result<Self> {
        if !(0.0 < t1 && t1 < t2 && t2 < 1.0) {
            fail!(
                Argument,
                "t1 is {t1:?} and t2 is {t2:?}; they must rise strictly between 0 and 1"
            );
        }
        Ok(Self { t1, t2 })
    }

    pub fn parameters(self) -> [f64; 4] {
        [0.0, self.t1, self.t2, 1.0]
    }

    /// The Bézier points of the cubic through `points`.
    pub fn controls(self, points: [Vec3; 4]) -> [Vec3; 4] {
        let (first, last) = (points[0], points[3]);
        let chord = last - first;
        // The cubic is its chord plus t (1 - t) times a straight line, which the inner points fix.
        let bulge = |point: Vec3, t: f64| (point - first - chord * t) / (t * (1.0 - t));
        let (at_t1, at_t2) = (bulge(points[1], self.t1), bulge(points[2], self.t2));
        let slope = (at_t2 - at_t1) / (self.t2 - self.t1);
        let (at_start, at_end) = (at_t1 - slope * self.t1, at_t2 + slope * (1.0 - self.t2));
        [first, first + (chord + at_start) / 3.0, last + (at_end - chord) / 3.0, last]
    }
}

impl Curve {
    /// The cubic Bézier curve through four `points` at the parameters 0, `t1`, `t2` and 1.
    ///
    /// The control points fly off as `t1` nears 0, `t2` nears 1, or the two near each other. That is
    /// [`Degenerate`](crate::ErrorKind::Degenerate) only once the curve would miss a point by 1e-9
    /// of the points' size.
    pub fn interpolate_cubic(points: &[f64], dimension: usize, t1: f64, t2: f64) -> Result<Curve> {
        let data = Data::new(points, dimension, 4)?;
        if data.count != 4 {
            fail!(Argument, "points has {} points; a cubic passes through 4", data.count);
        }
        let shape = ShapeParameters::new(t1, t2)?;
        let controls = shape.controls(std::array::from_fn(|i| data.point(i)));
        let packed: Vec<f64> =
            controls.iter().flat_map(|point| &point.as_slice()[..dimension]).copied().collect();
        let cause = format!("t1 = {t1:?} and t2 = {t2:?} are too near 0, 1 or each other");
        check_in_reach(&packed, &cause)?;
        let curve = Curve::new(&packed, dimension)?;
        data.check_passes(&curve, &shape.parameters(), &cause)?;
        Ok(curve)
    }
}
