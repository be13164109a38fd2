//! The B-splines that go into STEP and IGES, and how a report names them.

use super::brep::{Requirements, Shell};
use super::job::{FINEST, Job};
use super::solid::Closure;
use super::{Encoded, edges};
use crate::io::Format;
use crate::io::phrases::counted;
use crate::{BsplineOptions, Curve, Exported, Result, Surface, memory};

/// The distance below which CAD kernels take two points for one, in millimetres.
pub(super) const UNCERTAINTY: f64 = 1e-7;
/// Without a tolerance, a fitted surface is exported within this fraction of its own error. The
/// usual default would multiply the control points for digits that the data does not have.
const FRACTION_OF_ERROR: f64 = 0.01;
/// The fraction of a tolerance that is for the edges of a trim.
const EDGE_FRACTION: f64 = 0.1;
/// However loose that is, an edge is within this fraction of the size from its face.
const WIDEST_GAP: f64 = 1e-5;

/// Clamped B-splines, and a bound on their distance from the curves that they stand for.
#[derive(Default)]
pub(super) struct Wireframe {
    pub edges: Vec<Curve>,
    pub deviation: f64,
    /// The number of curves. Edges of one curve share their end points.
    pub chains: usize,
}

impl Wireframe {
    /// One edge for each stretch between corners, in order along each curve.
    pub fn new(curves: &[Curve], job: &Job) -> Result<Self> {
        let mut all = Self { chains: curves.len(), ..Self::default() };
        for curve in curves {
            // Clamping it would put a cut at the seam.
            let options = BsplineOptions { keep_periodic: true, ..job.bspline_options()? };
            let export = |options: &BsplineOptions| curve.to_bspline(None, options);
            let Exported { bspline, deviation, .. } =
                within_degree(job, options, export, Curve::degree)?;
            let room =
                job.options.tolerance.map_or(f64::INFINITY, |tolerance| tolerance - deviation);
            let mut edges = edges::cut(&bspline, room)?;
            all.deviation = all.deviation.max(deviation + edges.deviation);
            memory::reserve(&mut all.edges, edges.curves.len())?;
            all.edges.append(&mut edges.curves);
        }
        Ok(all)
    }

    pub fn encoded(&self, bytes: Vec<u8>) -> Encoded {
        let degree = self.edges.iter().map(Curve::degree).max().unwrap_or(0);
        let count =
            self.chains + self.edges.iter().map(|edge| edge.point_count() - 1).sum::<usize>();
        let summary = match self.edges.len() {
            1 => format!("a B-spline of degree {degree} with {count} control points"),
            edges => format!("{edges} edges of degree up to {degree} with {count} control points"),
        };
        Encoded { bytes, deviation: self.deviation, summary: Some(summary) }
    }
}

/// The file that `encode` makes of the shell on the surface's clamped B-spline.
pub(super) fn shell(
    surface: &Surface,
    job: &Job,
    encode: impl FnOnce(&Shell) -> Result<Vec<u8>>,
) -> Result<Encoded> {
    let (mut options, size, is_trimmed) =
        (job.bspline_options()?, job.size(), !surface.trim().is_empty());
    let by_error = job.fit.map(|(report, _)| FRACTION_OF_ERROR * report.max_error);
    let by_error = by_error.filter(|&fraction| fraction > FINEST * size);
    let for_edges = options.tolerance.filter(|_| is_trimmed).map(|whole| EDGE_FRACTION * whole);
    options.tolerance =
        options.tolerance.map(|whole| whole - for_edges.unwrap_or(0.0)).or(by_error);
    let export = |options: &BsplineOptions| surface.to_bspline(options);
    let degree = |bspline: &Surface| bspline.degree()[0].max(bspline.degree()[1]);
    let Exported { bspline, deviation, .. } = within_degree(job, options, export, degree)?;

    let tolerance = [for_edges, by_error].into_iter().flatten().reduce(f64::min);
    let tolerance = tolerance.unwrap_or(FINEST * size).min(WIDEST_GAP * size);
    let requirements =
        Requirements { tolerance, max_degree: job.options.highest_degree(Format::Step) };
    let closure = job.options.solid.then(|| Closure::of(&bspline)).transpose()?;
    let shell = Shell::new(&bspline, requirements, closure.as_ref())?;
    let ([degree_u, degree_v], [count_u, count_v]) = (bspline.degree(), bspline.point_count());
    let what = match shell.faces.len() {
        count if shell.is_solid => format!("a solid of {}, on a surface", counted(count, "face")),
        1 if is_trimmed => {
            format!("a face with {}, on a surface", counted(shell.edges.len(), "edge"))
        }
        1 => "a face".into(),
        count => format!("{count} faces, on a surface"),
    };
    let summary = format!(
        "{what} of degree {degree_u} x {degree_v} with {count_u} x {count_v} control points"
    );
    Ok(Encoded {
        bytes: encode(&shell)?,
        deviation: deviation + shell.deviation,
        summary: Some(summary),
    })
}

/// Sets the limit only once an exact result has passed it, since it would also raise the degree of an
/// approximation.
fn within_degree<T>(
    job: &Job,
    mut options: BsplineOptions,
    export: impl Fn(&BsplineOptions) -> Result<Exported<T>>,
    degree: impl Fn(&T) -> usize,
) -> Result<Exported<T>> {
    let (exported, limit) = (export(&options)?, job.options.highest_degree(Format::Step));
    if degree(&exported.bspline) <= limit {
        return Ok(exported);
    }
    options.max_degree = Some(limit);
    if options.tolerance.is_none() {
        options.tolerance = job.shape.fraction_of_size(FINEST)?;
    }
    export(&options)
}
