//! What every format is given, and what it gives back.

use clap::ArgMatches;
use proxcurve::{BsplineOptions, Curve, FitReport};

use super::degrees::Degrees;
use super::units::{self, Unit};
use crate::arguments::get;
use crate::findings::Findings;
use crate::geometry::{Extent, Point, length, padded, unpacked};
use crate::points::Points;
use crate::shape::Shape;
use crate::terminal::one_line;

/// Escaped, this many characters stay within the strings of every format.
const LONGEST_TITLE: usize = 200;
/// Without a tolerance, an export need be no closer than this share of the size.
pub(super) const FINEST: f64 = 1e-7;
/// An export resolves these shares of the control points' distance from the origin.
const CURVE_RESOLUTION: f64 = 1e-12;
const SURFACE_RESOLUTION: f64 = 1e-11;

/// What to write.
pub struct Job<'a> {
    pub(super) shape: &'a Shape,
    /// One line, without control characters.
    pub(super) title: String,
    pub(super) unit: Unit,
    pub(super) degrees: Degrees,
    /// How far a file's shape may be from `shape`.
    pub tolerance: Option<f64>,
    /// Parameters at which a curve's point and tangent must stay exact.
    pub pinned: Vec<f64>,
    pub measured: Option<Measured<'a>>,
}

/// The data that the shape was fitted to.
pub struct Measured<'a> {
    pub points: &'a Points,
    /// For each point, t, or u and v.
    pub parameters: &'a [f64],
    pub quality: FitReport,
    pub tolerance: Option<f64>,
    /// Only a curve has them.
    pub findings: Option<&'a Findings>,
}

impl Measured<'_> {
    /// Whether a data point counts in the fit, being no hole and no outlier.
    pub(super) fn counts(&self, index: usize) -> bool {
        !self.points.is_hole(index) && !self.findings.is_some_and(|found| found.is_outlier(index))
    }

    /// The data points that count.
    pub(super) fn fitted(&self) -> impl Iterator<Item = Point> + Clone {
        let indices = (0..self.points.count()).filter(|&index| self.counts(index));
        indices.map(|index| padded(self.points.point(index)))
    }
}

impl<'a> Job<'a> {
    /// The title is `name` unless the user gave one.
    pub fn new(shape: &'a Shape, matches: &ArgMatches, name: Option<String>) -> Self {
        let title = get::<String>(matches, "title").or(name).unwrap_or_else(|| "proxcurve".into());
        Self {
            shape,
            title: one_line(&title).chars().take(LONGEST_TITLE).collect(),
            unit: get(matches, "units").unwrap_or(units::MILLIMETRE),
            degrees: Degrees::new(matches),
            tolerance: None,
            pinned: Vec::new(),
            measured: None,
        }
    }

    /// The diagonal of the box round the fitted data, or else round the control points.
    pub(super) fn size(&self) -> f64 {
        let extent = match &self.measured {
            Some(measured) => Extent::of(measured.fitted()),
            None => Extent::of(unpacked(self.shape.control_points(), self.shape.dimension())),
        };
        extent.diagonal()
    }

    /// A tolerance of this share of the shape's own size. The library's default goes by the control
    /// points, which at a high degree can lie thousands of sizes away.
    pub(super) fn share_of_shape(&self, share: f64) -> Option<f64> {
        let (bounds, resolution) = match self.shape {
            Shape::Curve(curve) => (curve.bounds(None), CURVE_RESOLUTION),
            Shape::Surface(surface) => (surface.bounds(), SURFACE_RESOLUTION),
        };
        let size = bounds.ok().map(|own| Extent { min: own.min, max: own.max }.diagonal())?;
        let points = unpacked(self.shape.control_points(), self.shape.dimension());
        let finest = resolution * points.map(length).fold(0.0, f64::max);
        Some((share * size).max(finest)).filter(|tolerance| tolerance.is_normal())
    }

    pub(super) fn bspline_options(&self) -> BsplineOptions {
        let mut options = BsplineOptions::default();
        options.tolerance = self.tolerance;
        options.max_degree = self.degrees.most;
        options.keep.clone_from(&self.pinned);
        options
    }
}

/// A file's bytes, and what the report says of it.
pub(super) struct Rendered {
    pub(super) bytes: Vec<u8>,
    /// What the file holds in place of the shape itself, and a bound on how far that is from it.
    pub(super) stand_in: Option<(String, f64)>,
}

impl Rendered {
    pub(super) fn exact(text: String) -> Self {
        Self { bytes: text.into_bytes(), stand_in: None }
    }

    /// `chain` has the B-splines in the file, which share their end points.
    pub(super) fn of_curves(text: String, chain: &[Curve], deviation: f64) -> Self {
        let degree = chain.iter().map(Curve::degree).max().unwrap_or(0);
        let count = 1 + chain.iter().map(|curve| curve.point_count() - 1).sum::<usize>();
        let what = match chain.len() {
            1 => format!("a B-spline of degree {degree} with {count} control points"),
            edges => format!("{edges} edges of degree up to {degree} with {count} control points"),
        };
        Self { bytes: text.into_bytes(), stand_in: Some((what, deviation)) }
    }
}
