//! What every format is given.

use super::{Subject, WriteOptions};
use crate::convert::boxes::Aabb;
use crate::io::Unit;
use crate::io::phrases::one_line;
use crate::vector::{Vec3, length, padded};
use crate::{BsplineOptions, Curve, CurveFit, FitReport, Result, Surface, check, memory};

/// Escaped, this many characters stay within the strings of every format.
const LONGEST_TITLE: usize = 200;
/// Without a tolerance, an export need be no closer than this fraction of the size.
pub(super) const FINEST: f64 = 1e-7;
/// An export resolves these fractions of the control points' distance from the origin.
const CURVE_RESOLUTION: f64 = 1e-12;
const SURFACE_RESOLUTION: f64 = 1e-11;

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    /// At least one.
    Curves(&'a [Curve]),
    Surface(&'a Surface),
}

/// The points in `values`.
pub(super) fn unpacked(values: &[f64], dimension: usize) -> impl Iterator<Item = Vec3> + Clone {
    values.chunks_exact(dimension).map(padded)
}

/// The diagonal of the box round `points`.
pub(super) fn diagonal(points: impl IntoIterator<Item = Vec3>) -> f64 {
    Aabb::around(points).origin_and_size().1
}

impl<'a> Shape<'a> {
    pub fn dimension(self) -> usize {
        match self {
            Self::Curves(curves) => curves[0].dimension(),
            Self::Surface(_) => 3,
        }
    }

    pub fn control_points(self) -> impl Iterator<Item = Vec3> + Clone {
        let (curves, net) = match self {
            Self::Curves(curves) => (curves, &[][..]),
            Self::Surface(surface) => (&[][..], surface.points()),
        };
        curves
            .iter()
            .flat_map(|curve| unpacked(curve.points(), curve.dimension()))
            .chain(unpacked(net, 3))
    }

    /// A tolerance of this fraction of the shape's own size. The export's default goes by the control
    /// points, which at a high degree can lie thousands of sizes away.
    pub fn fraction_of_size(self, fraction: f64) -> Result<Option<f64>> {
        let mut extent = Aabb::EMPTY;
        let mut add =
            |own: crate::Bounds| extent = extent.with(own.min.into()).with(own.max.into());
        let resolution = match self {
            Self::Curves(curves) => {
                curves.iter().try_for_each(|curve| curve.bounds(None).map(&mut add))?;
                CURVE_RESOLUTION
            }
            Self::Surface(surface) => surface.bounds().map(add).map(|()| SURFACE_RESOLUTION)?,
        };
        let finest = resolution * self.control_points().map(length).fold(0.0, f64::max);
        Ok(Some((fraction * extent.origin_and_size().1).max(finest))
            .filter(|tolerance| tolerance.is_normal()))
    }
}

pub(super) struct Job<'a> {
    pub shape: Shape<'a>,
    pub options: &'a WriteOptions<'a>,
    /// One line, without control characters.
    pub title: String,
    pub unit: Unit,
    /// The report of the fit, and for each data point its t, or its u and v.
    pub fit: Option<(&'a FitReport, &'a [f64])>,
    pub curve_fit: Option<&'a CurveFit>,
    /// The rising indices of the data points that the fit left out.
    outliers: &'a [usize],
}

impl<'a> Job<'a> {
    pub fn new(subject: Subject<'a>, options: &'a WriteOptions<'a>) -> Result<Self> {
        let (shape, fit, curve_fit) = match subject {
            Subject::Curves([]) => fail!(Argument, "there is no curve to write"),
            Subject::Curves(curves) => (Shape::Curves(curves), None, None),
            Subject::Surface(surface) => (Shape::Surface(surface), None, None),
            Subject::CurveFit(fit) => {
                let shape = Shape::Curves(std::slice::from_ref(&fit.curve));
                (shape, Some((&fit.report, &fit.parameters[..])), Some(fit))
            }
            Subject::SurfaceFit(fit) => {
                (Shape::Surface(&fit.surface), Some((&fit.report, &fit.parameters[..])), None)
            }
        };
        let outliers = match subject {
            Subject::CurveFit(fit) => &fit.outliers[..],
            Subject::SurfaceFit(fit) => &fit.outliers,
            Subject::Curves(_) | Subject::Surface(_) => &[],
        };
        let title: String =
            options.title.unwrap_or("proxcurve").chars().take(LONGEST_TITLE).collect();
        let unit = options.units.unwrap_or_default();
        let job = Self { shape, options, title: one_line(&title), unit, fit, curve_fit, outliers };
        job.check().map(|()| job)
    }

    fn check(&self) -> Result<()> {
        let (options, dimension) = (self.options, self.shape.dimension());
        options.tolerance.map_or(Ok(()), |value| check::tolerance("tolerance", value))?;
        options.fit_tolerance.map_or(Ok(()), |value| check::tolerance("fit_tolerance", value))?;
        options.feed.map_or(Ok(()), |value| check::tolerance("feed", value))?;
        let count = check::points("data", options.data, dimension)?;
        let weights = options.weights.unwrap_or_default();
        check::finite("weights", weights)?;
        let each = match self.shape {
            Shape::Curves(curves) if curves.iter().any(|curve| curve.dimension() != dimension) => {
                fail!(Argument, "the curves differ in dimension")
            }
            Shape::Curves(_) => 1,
            Shape::Surface(_) => 2,
        };
        if options.solid && each == 1 {
            fail!(Unsupported, "`solid` is for surfaces, and this is a curve");
        }
        if !options.triangles.len().is_multiple_of(3) {
            fail!(
                Argument,
                "triangles has {} values, which is not a multiple of 3",
                options.triangles.len()
            );
        }
        if let Some(at) = options.triangles.iter().position(|&corner| corner as usize >= count) {
            let (index, corner) = (at / 3, options.triangles[at]);
            fail!(Argument at index, "triangles[{index}] has the corner {corner}, and data {count} points");
        }
        if options.weights.is_some() && weights.len() != count {
            fail!(Argument, "weights has {} values, and data {count} points", weights.len());
        }
        match self.fit.map(|(_, parameters)| parameters.len() / each) {
            Some(fitted) if count > 0 && fitted != count => {
                fail!(Argument, "data has {count} points, but the fit was to {fitted}")
            }
            _ => Ok(()),
        }
    }

    pub fn data_count(&self) -> usize {
        self.options.data.len() / self.shape.dimension()
    }

    pub fn data_point(&self, index: usize) -> Vec3 {
        let dimension = self.shape.dimension();
        padded(&self.options.data[index * dimension..][..dimension])
    }

    pub fn is_hole(&self, index: usize) -> bool {
        self.options.weights.is_some_and(|weights| weights[index] == 0.0)
    }

    pub fn is_outlier(&self, index: usize) -> bool {
        self.outliers.binary_search(&index).is_ok()
    }

    /// The data points that count in the fit, each with its index.
    pub fn fitted(&self) -> impl Iterator<Item = (usize, Vec3)> + Clone {
        let counts = |&index: &usize| !self.is_hole(index) && !self.is_outlier(index);
        (0..self.data_count()).filter(counts).map(|index| (index, self.data_point(index)))
    }

    /// The diagonal of the box round the fitted data, or else round the control points.
    pub fn size(&self) -> f64 {
        match self.fitted().next() {
            Some(_) => diagonal(self.fitted().map(|(_, point)| point)),
            None => diagonal(self.shape.control_points()),
        }
    }

    pub fn bspline_options(&self) -> Result<BsplineOptions> {
        Ok(BsplineOptions {
            tolerance: self.options.tolerance,
            max_degree: self.options.max_degree,
            keep: memory::copied(self.options.keep)?,
            ..BsplineOptions::default()
        })
    }
}
