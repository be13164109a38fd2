//! A polyline within a tolerance of a curve.
//!
//! A long curve is cut into `blocks`, and each into `runs` at its corners. Along each, `march` makes every segment about as long
//! as `metric` allows, which takes close to the fewest vertices that there can be.

mod blocks;
mod cusps;
mod jet;
mod march;
mod metric;
mod ruler;
mod runs;

use super::stretch::Stretches;
use crate::query::tessellation::{check_tessellation, check_vertex_count};
use crate::{Curve, Mesh, Result, host};
use blocks::Job;
use metric::Limits;

/// A polyline's length is forecast where one bend takes this many vertices, from one with segments
/// `COARSENING` times as long. It has at least `SURE_FRACTION` of the forecast.
const FINE: f64 = 3e4;
const COARSENING: f64 = 200.0;
const SURE_FRACTION: f64 = 0.9;
/// The work that is recorded for one vertex of such a polyline.
const VERTEX_WORK: f64 = 75.0;
/// With more vertices to a bend, one block could keep a thread for too long.
const MOST_SHARED: f64 = 1e4;

impl Curve {
    /// A polyline through points of the curve that is everywhere within `tolerance` of it, with a
    /// vertex at each end of `range` or of the domain, on each corner and on each cusp.
    ///
    /// Except at those, neither neighbouring segments nor the tangents at neighbouring vertices
    /// differ by more than `max_angle`, in radians. A tolerance finer than the coordinates or the
    /// parameters can resolve is an error of kind `Tolerance`.
    ///
    /// ```
    /// let mut curve = proxcurve::Curve::new(&[0.0, 0.0, 1.0, 2.0, 2.0, 0.0], 2)?;
    /// curve.set_gamma(0.0)?;
    /// assert_eq!(curve.tessellate(None, 0.01, None)?.parameters(), [0.0, 0.5, 1.0]);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn tessellate(
        &self,
        range: Option<(f64, f64)>,
        tolerance: f64,
        max_angle: Option<f64>,
    ) -> Result<Mesh> {
        check_tessellation(tolerance, max_angle)?;
        let (stretches, proxy) = (Stretches::of(self, range)?, self.proxy()?);
        let limits = Limits::new(proxy, tolerance, max_angle)?;
        // About the vertices of a bend as large as the curve.
        let fineness =
            (proxy.placement().size / tolerance).sqrt().max(max_angle.map_or(0.0, f64::recip));
        let job = Job { curve: self, proxy, limits, is_shared: fineness < MOST_SHARED };
        let mut _pace = None;
        if fineness >= FINE.max(COARSENING * self.point_count() as f64) {
            _pace = Some(host::Pace::start());
            let count = forecast(job, &stretches, tolerance, max_angle)?;
            check_vertex_count((SURE_FRACTION * count) as usize)?;
            host::expect(VERTEX_WORK * count);
        }
        let vertices = if range.is_none() { job.whole()? } else { job.along(&stretches)?.into() };
        Ok(Mesh::polyline(self.dimension(), vertices))
    }
}

/// The vertices of a very fine polyline, from two coarse ones. Their difference leaves out the corners,
/// whose number does not grow.
fn forecast(
    job: Job,
    stretches: &Stretches,
    tolerance: f64,
    max_angle: Option<f64>,
) -> Result<f64> {
    let count = |factor: f64| -> Result<usize> {
        let angle = max_angle.map(|angle| angle * factor);
        let limits = Limits::new(job.proxy, tolerance * factor * factor, angle)?;
        Ok(Job { limits, ..job }.along(stretches)?.parameters.len())
    };
    match (count(COARSENING), count(2.0 * COARSENING)) {
        (Ok(finer), Ok(coarser)) => Ok(2.0 * COARSENING * finer.saturating_sub(coarser) as f64),
        (Err(error), _) | (_, Err(error)) if error.is_interruption() => Err(error),
        // The real attempt fails too, and names the caller's tolerance.
        _ => Ok(0.0),
    }
}
