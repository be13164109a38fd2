//! The normal and the principal curvatures, also where the parametrisation is singular.

use nalgebra::{Matrix2, Matrix3, Matrix3x2};

use super::Surface;
use super::evaluate::Functions;
use crate::Result;
use crate::basis::Side;
use crate::vector::{Vec3, length, power_of_two_below};

/// A parametrisation whose area element is below this fraction of its longer tangent's square is
/// treated as singular: rounding would spoil the curvature there.
const NEARLY_SINGULAR: f64 = 1e-9;
/// The steps into the surface that a limit is taken along, as fractions of a leg of the net. Longer ones
/// are for edges that collapse to a higher order.
const STEPS: [f64; 3] = [1e-4, 1e-3, 1e-2];
/// The ways in: away from a collapsed u edge, from a collapsed v edge, and from a flat corner.
const WAYS: [[f64; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.5]];

/// A surface's point, orientation and curvature at one pair of parameters.
///
/// `min_direction`, `max_direction` and `normal` are a right-handed triple of unit vectors. A
/// curvature is positive where the surface bends towards the normal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurfaceFrame {
    /// The point on the surface.
    pub point: [f64; 3],
    /// Along Su × Sv.
    pub normal: [f64; 3],
    /// The direction of `min_curvature`. Where the two curvatures are equal, any tangent.
    pub min_direction: [f64; 3],
    /// The direction of `max_curvature`.
    pub max_direction: [f64; 3],
    /// The lesser principal curvature, with its sign.
    pub min_curvature: f64,
    /// The greater principal curvature.
    pub max_curvature: f64,
}

/// The shape at a point, in terms that do not depend on the parametrisation and so have a limit.
struct ShapeOperator {
    normal: Vec3,
    /// The second fundamental form: `dᵀ bending d` is the curvature along a unit tangent `d`.
    bending: Matrix3<f64>,
    is_nearly_singular: bool,
}

impl Surface {
    /// The frame at `(u, v)`. Where Su × Sv vanishes, as on an edge that is collapsed to a point, it is
    /// the limit from inside the surface. It fails where the surface has no area.
    pub fn frame(&self, u: f64, v: f64) -> Result<SurfaceFrame> {
        let point = self.point(u, v)?;
        let uv = [self.bases[0].resolve(u)?, self.bases[1].resolve(v)?];
        let legs = [self.leg(0, uv[0])?, self.leg(1, uv[1])?];
        let shape = match self.shape(uv, legs)? {
            Some(shape) if !shape.is_nearly_singular => Some(shape),
            direct => self.limit_shape(uv, legs)?.or(direct),
        };
        let Some(ShapeOperator { normal, bending, .. }) = shape else {
            fail!(
                Degenerate,
                "the surface has no normal at ({u:?}, {v:?}): near there it is a curve or a point"
            );
        };
        let first = Vec3::ith(normal.iamin(), 1.0).cross(&normal).normalize();
        let second = normal.cross(&first);
        let (a, b, c) = (
            first.dot(&(bending * first)),
            first.dot(&(bending * second)),
            second.dot(&(bending * second)),
        );
        let (mean, spread) = (a / 2.0 + c / 2.0, (a / 2.0 - c / 2.0).hypot(b));
        if !(mean.abs() + spread).is_finite() {
            fail!(Degenerate, "the curvature at ({u:?}, {v:?}) is too large for a double");
        }
        let (sine, cosine) = (b.atan2(a / 2.0 - c / 2.0) / 2.0).sin_cos();
        let max_direction = cosine * first + sine * second;
        Ok(SurfaceFrame {
            point,
            normal: normal.into(),
            min_direction: max_direction.cross(&normal).into(),
            max_direction: max_direction.into(),
            min_curvature: mean - spread,
            max_curvature: mean + spread,
        })
    }

    /// About the parameter distance from one control point to the next, near `t`.
    fn leg(&self, axis: usize, t: f64) -> Result<f64> {
        let mut functions = Functions::default();
        let line = functions.compute(&self.bases[axis], &[t], 1, Side::Right)?;
        let (start, end) = self.bases[axis].domain();
        let fastest = line.values[line.width..].iter().fold(0.0, |most, rate| rate.abs().max(most));
        // Repeated points can all but stop the visible functions.
        Ok(fastest.recip().min(end - start))
    }

    /// `None` where the tangents are parallel to within their rounding.
    fn shape(&self, uv: [f64; 2], [leg_u, leg_v]: [f64; 2]) -> Result<Option<ShapeOperator>> {
        let [point, su, sv, suu, suv, svv] = self.jet(uv, [Side::Right; 2])?;
        let unit = power_of_two_below(length(su * leg_u).max(length(sv * leg_v)));
        let (su, sv) = (su * leg_u / unit, sv * leg_v / unit);
        let (cross, longer) = (su.cross(&sv), su.norm().max(sv.norm()));
        let area = cross.norm();
        let rounding = 8.0 * f64::EPSILON * (1.0 + point.amax() / unit) * longer;
        if area <= rounding || area.is_nan() {
            return Ok(None);
        }
        let normal = cross / area;
        let form = |second: Vec3, a: f64, b: f64| normal.dot(&(second * a * b / unit));
        let mixed = form(suv, leg_u, leg_v);
        let form = Matrix2::new(form(suu, leg_u, leg_u), mixed, mixed, form(svv, leg_v, leg_v));
        let dual = Matrix3x2::from_columns(&[sv.cross(&normal) / area, normal.cross(&su) / area]);
        let bending = dual * form * dual.transpose() / unit;
        Ok(Some(ShapeOperator {
            normal,
            bending,
            is_nearly_singular: area <= NEARLY_SINGULAR * longer * longer,
        }))
    }

    /// Extrapolates from three points inside, which leaves an error of about the step cubed.
    fn limit_shape(&self, uv: [f64; 2], legs: [f64; 2]) -> Result<Option<ShapeOperator>> {
        for (step, way) in STEPS.into_iter().flat_map(|step| WAYS.map(|way| (step, way))) {
            let inside = |multiple: f64| {
                let moved = |axis: usize| {
                    let step = step * way[axis] * legs[axis];
                    let is_past_end = uv[axis] + 3.0 * step > self.bases[axis].domain().1;
                    uv[axis] + multiple * if is_past_end { -step } else { step }
                };
                self.shape([moved(0), moved(1)], legs)
            };
            let (Some(a), Some(b), Some(c)) = (inside(1.0)?, inside(2.0)?, inside(3.0)?) else {
                continue;
            };
            let normal = 3.0 * (a.normal - b.normal) + c.normal;
            // Along a nearly collapsed edge every point is as bad as this one; across a fold there is no limit.
            if (a.is_nearly_singular && way != [1.0; 2])
                || normal.dot(&a.normal) < 0.9 * normal.norm()
            {
                continue;
            }
            let bending = 3.0 * (a.bending - b.bending) + c.bending;
            return Ok(Some(ShapeOperator {
                normal: normal.normalize(),
                bending,
                is_nearly_singular: false,
            }));
        }
        Ok(None)
    }
}
