//! kurbo's queries on a 2D cubic, one to a call like ours, for `rows/queries.cpp`, and its offset, for `tools/`.

use kurbo::offset::offset_cubic;
use kurbo::{BezPath, CubicBez, ParamCurveArclen, ParamCurveNearest, Point};

fn cubic(points: &[[f64; 2]; 4]) -> CubicBez {
    let [a, b, c, d] = points.map(|[x, y]| Point::new(x, y));
    CubicBez::new(a, b, c, d)
}

/// The distance from a point to the cubic.
#[unsafe(no_mangle)]
pub extern "C" fn kurbo_distance(points: &[[f64; 2]; 4], &[x, y]: &[f64; 2], accuracy: f64) -> f64 {
    cubic(points).nearest(Point::new(x, y), accuracy).distance_sq.sqrt()
}

/// The length of the cubic.
#[unsafe(no_mangle)]
pub extern "C" fn kurbo_length(points: &[[f64; 2]; 4], accuracy: f64) -> f64 {
    cubic(points).arclen(accuracy)
}

/// How many cubics its offset has, with any loops.
#[unsafe(no_mangle)]
pub extern "C" fn kurbo_offset(points: &[[f64; 2]; 4], distance: f64, tolerance: f64) -> usize {
    let mut path = BezPath::new();
    offset_cubic(cubic(points), distance, tolerance, &mut path);
    path.segments().count()
}
