//! A curve as a wireframe, or a surface as a face, in STEP AP214.

mod edges;
mod face;
mod file;
mod spline;

use proxcurve::{BsplineOptions, Curve, Exported, Surface};

use self::file::{File, Id, list};
use super::job::{FINEST, Job, Rendered};
use crate::failure::Result;

/// Without a tolerance, a fitted surface is exported within this share of its own error. The
/// library's default would multiply the control points for digits that the data does not have.
const SHARE_OF_ERROR: f64 = 0.01;

pub(super) fn render_curve(curve: &Curve, job: &Job) -> Result<Rendered> {
    let mut options = job.bspline_options();
    // Clamping it would put a cut at the seam.
    options.keep_periodic = true;
    let export = |options: &BsplineOptions| curve.to_bspline(None, options);
    let Exported { bspline, deviation, .. } = within_degree(job, options, export, Curve::degree)?;
    let room = job.tolerance.map_or(f64::INFINITY, |tolerance| tolerance - deviation);
    let edges = edges::cut(&bspline, room)?;
    let mut file = File::default();
    let curves: Vec<Id> =
        edges.curves.iter().map(|edge| file.curve(edge)).collect::<Result<_>>()?;
    let set = file.add(format!("GEOMETRIC_CURVE_SET('',{})", list(curves)));
    let text = file.finish("GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", set, job);
    Ok(Rendered::of_curves(text, &edges.curves, deviation + edges.deviation))
}

pub(super) fn render_surface(surface: &Surface, job: &Job) -> Result<Rendered> {
    let mut options = job.bspline_options();
    let by_error =
        job.measured.as_ref().map(|measured| SHARE_OF_ERROR * measured.quality.max_error);
    options.tolerance = job.tolerance.or(by_error.filter(|&share| share > FINEST * job.size()));
    let export = |options: &BsplineOptions| surface.to_bspline(options);
    let degree = |bspline: &Surface| bspline.degree()[0].max(bspline.degree()[1]);
    let Exported { bspline, deviation, .. } = within_degree(job, options, export, degree)?;
    let mut file = File::default();
    let face = face::add(&mut file, &bspline)?;
    let shell = file.add(format!("OPEN_SHELL('',({face}))"));
    let model = file.add(format!("SHELL_BASED_SURFACE_MODEL('',({shell}))"));
    let text = file.finish("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", model, job);
    let ([degree_u, degree_v], [count_u, count_v]) = (bspline.degree(), bspline.point_count());
    let what = format!(
        "a face of degree {degree_u} x {degree_v} with {count_u} x {count_v} control points"
    );
    Ok(Rendered { bytes: text.into_bytes(), stand_in: Some((what, deviation)) })
}

/// Sets the limit only once an exact result has passed it, since it would also raise the degree of an
/// approximation.
fn within_degree<T>(
    job: &Job,
    mut options: BsplineOptions,
    export: impl Fn(&BsplineOptions) -> proxcurve::Result<Exported<T>>,
    degree: impl Fn(&T) -> usize,
) -> Result<Exported<T>> {
    let (exported, limit) = (export(&options)?, job.degrees.in_step());
    if degree(&exported.bspline) <= limit {
        return Ok(exported);
    }
    options.max_degree = Some(limit);
    options.tolerance = options.tolerance.or_else(|| job.share_of_shape(FINEST));
    Ok(export(&options)?)
}
