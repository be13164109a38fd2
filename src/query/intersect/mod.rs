//! Where a curve meets another, itself or a plane.
//!
//! Each curve is cut once into nearly straight arcs (`outline`). The `search` finds the pairs of arcs
//! that may meet. A pair that lies across each other has one nearest point (`cell`), and along a pair
//! that runs side by side the gap is followed (`trace`). What neighbouring pairs have found is gathered
//! into `places`, each of which is one point or an `overlap`.

mod cell;
mod finds;
mod forecast;
mod hit;
mod outline;
mod overlap;
mod places;
mod root;
mod search;
mod trace;
mod track;

use crate::vector::{Placement, Vec3, length, padded, power_of_two_below};
use crate::{Curve, Result, check, host};
use cell::Plane;
pub use hit::{Contact, Intersection};
use outline::Outline;
use search::{Against, Problem};
use track::Track;

/// The default tolerance, as a part of the size.
const DEFAULT_TOLERANCE: f64 = 1e-9;
/// The least tolerance as a part of the size, which leaves room for the Bézier proxy's deviation.
const FINEST_TOLERANCE: f64 = 4e-12;
/// The least tolerance as a part of the coordinates, which have been rounded a few times.
const COORDINATE_ROUNDING: f64 = 4.0 * f64::EPSILON;

impl Curve {
    /// Each place where the two curves come within `tolerance`, once, in order of `t`.
    ///
    /// The default tolerance is 1e-9 of the larger curve's size. One that is finer than 4e-12 of that
    /// size, or than the rounding of the coordinates, is raised to that.
    /// The seam of a closed curve is one place.
    ///
    /// ```
    /// use proxcurve::{Contact, Curve};
    ///
    /// let arch = Curve::new(&[0.0, 0.0, 1.0, 2.0, 2.0, 0.0], 2)?;
    /// let roof = Curve::new(&[0.0, 1.0, 4.0, 1.0], 2)?;
    /// let hits = arch.intersect(&roof, None)?;
    /// assert_eq!((hits.len(), hits[0].contact), (1, Contact::Touching));
    /// assert!((hits[0].t - 0.5).abs() < 1e-12 && (hits[0].s - 0.25).abs() < 1e-12);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn intersect(&self, other: &Curve, tolerance: Option<f64>) -> Result<Vec<Intersection>> {
        let dimensions = [self.dimension(), other.dimension()];
        if dimensions[0] != dimensions[1] {
            fail!(
                Argument,
                "other has dimension {}; it must have the curve's, {}",
                dimensions[1],
                dimensions[0]
            );
        }
        check_tolerance(tolerance)?;
        let (own, other) = (Outline::of(self)?, Outline::of(other)?);
        let [smaller, larger] = match [own.placement, other.placement] {
            [a, b] if a.size <= b.size => [a, b],
            [a, b] => [b, a],
        };
        let (frame, tolerance) = common_frame(larger, smaller.origin.amax(), tolerance);
        intersections(own, Against::Curve(Track::new(other, frame)), frame, tolerance)
    }

    /// Each place where the curve comes back within `tolerance` of itself, with `t < s`; otherwise as
    /// [`Self::intersect`].
    ///
    /// Neither a cusp nor a periodic curve's seam is a hit. The two ends of any other closed curve are,
    /// and a stretch that the curve retraces is an overlap.
    pub fn intersect_self(&self, tolerance: Option<f64>) -> Result<Vec<Intersection>> {
        check_tolerance(tolerance)?;
        let own = Outline::of(self)?;
        let (frame, tolerance) = common_frame(own.placement, 0.0, tolerance);
        intersections(own, Against::Itself, frame, tolerance)
    }

    /// Each place where the curve comes within `tolerance` of the plane (in 2D the line) through
    /// `origin`; otherwise as [`Self::intersect`]. The length of `normal` does not matter.
    pub fn intersect_plane(
        &self,
        origin: &[f64],
        normal: &[f64],
        tolerance: Option<f64>,
    ) -> Result<Vec<Intersection>> {
        let dimension = self.dimension();
        for (name, values) in [("origin", origin), ("normal", normal)] {
            if values.len() != dimension {
                fail!(
                    Argument,
                    "{name} has {} values; the curve's dimension is {dimension}",
                    values.len()
                );
            }
            check::finite(name, values)?;
        }
        check::points("origin", origin, dimension)?;
        check_tolerance(tolerance)?;
        let (origin, normal) = (padded(origin), padded(normal));
        if normal == Vec3::zeros() {
            fail!(Argument, "normal is zero; it must have a direction");
        }
        let normal = normal / normal.amax();
        let normal = normal / length(normal);
        let own = Outline::of(self)?;
        let (frame, tolerance) =
            common_frame(own.placement, normal.abs().dot(&origin.abs()), tolerance);
        let height = normal.dot(&(origin - frame.origin)) / frame.scale;
        intersections(own, Against::Plane(Plane { normal, height }), frame, tolerance)
    }
}

fn check_tolerance(tolerance: Option<f64>) -> Result<()> {
    tolerance.map_or(Ok(()), |tolerance| check::tolerance("tolerance", tolerance))
}

/// The frame round the larger curve, and the tolerance in it. `coordinate` is the magnitude of the
/// coordinates of what the curve is intersected with.
fn common_frame(larger: Placement, coordinate: f64, tolerance: Option<f64>) -> (Placement, f64) {
    let asked = tolerance.unwrap_or(DEFAULT_TOLERANCE * larger.size);
    let rounding = COORDINATE_ROUNDING * coordinate.max(larger.origin.amax());
    let tolerance = asked.max(rounding);
    let scale = power_of_two_below(larger.size.max(tolerance));
    (
        Placement { scale, ..larger },
        (tolerance / scale).max(FINEST_TOLERANCE * (larger.size / scale).max(1.0)),
    )
}

fn intersections(
    own: &Outline,
    against: Against,
    frame: Placement,
    tolerance: f64,
) -> Result<Vec<Intersection>> {
    let problem = Problem { own: Track::new(own, frame), against, tolerance };
    let finds = host::stage(0.8, || problem.search())?;
    if finds.all.is_empty() { Ok(Vec::new()) } else { places::hits(&problem, finds) }
}
