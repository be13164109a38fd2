//! Marks at the places on a fitted curve that deserve a look.

use proxcurve::Curve;

use super::plot::path;
use crate::failure::Result;
use crate::findings::Findings;
use crate::geometry::{Point, padded};
use crate::write::job::Measured;

/// Each kind has a form of its own, so that they differ without colour.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    Corner,
    Inflection,
    Tightest,
    Outlier,
}

impl Mark {
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Corner => "corner",
            Self::Inflection => "inflection",
            Self::Tightest => "tightest",
            Self::Outlier => "outlier",
        }
    }

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Tightest => "least radius",
            _ => self.class(),
        }
    }

    /// Polylines in pixels, round the origin.
    fn strokes(self) -> &'static [&'static [[f64; 2]]] {
        match self {
            Self::Corner => &[&[[-6., -6.], [6., -6.], [6., 6.], [-6., 6.], [-6., -6.]]],
            Self::Inflection => &[&[[-7., 0.], [0., -7.], [7., 0.], [0., 7.], [-7., 0.]]],
            Self::Tightest => &[&[[-8., 5.], [0., -10.], [8., 5.], [-8., 5.]]],
            Self::Outlier => &[&[[-5., -5.], [5., 5.]], &[[-5., 5.], [5., -5.]]],
        }
    }

    /// One element with a mark at each of `pixels`.
    pub(super) fn draw(self, id: &str, pixels: impl IntoIterator<Item = [f64; 2]>) -> String {
        let strokes = pixels.into_iter().flat_map(|[x, y]| {
            let moved = move |&[dx, dy]: &[f64; 2]| [x + dx, y + dy];
            self.strokes().iter().map(move |stroke| stroke.iter().map(moved))
        });
        path(&format!("id=\"{id}\" class=\"mark {}\"", self.class()), strokes)
    }
}

/// The kinds that there are, each with its places.
pub(super) fn places(
    curve: &Curve,
    measured: &Measured,
    findings: &Findings,
) -> Result<Vec<(Mark, Vec<Point>)>> {
    let on_curve = |t: &[f64]| t.iter().map(|&t| curve.point(t)).collect::<proxcurve::Result<_>>();
    let corners: Vec<f64> = findings.corners.iter().map(|&i| measured.parameters[i]).collect();
    let outliers = findings.outliers.iter().map(|&i| padded(measured.points.point(i)));
    let mut places: Vec<(Mark, Vec<Point>)> = vec![
        (Mark::Corner, on_curve(&corners)?),
        (Mark::Inflection, on_curve(&findings.inflections)?),
        (Mark::Tightest, on_curve(findings.tightest.map(|(_, t)| t).as_slice())?),
        (Mark::Outlier, outliers.collect()),
    ];
    places.retain(|(_, points)| !points.is_empty());
    Ok(places)
}
