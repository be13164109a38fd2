//! Marks at the places on a fitted curve that deserve a look.

use super::plot::path;
use crate::io::write::job::Job;
use crate::io::write::sink::Sink;
use crate::vector::Vec3;
use crate::{CurveFit, Result, memory};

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
    pub(super) fn draw(self, svg: &mut Sink, id: &str, pixels: impl IntoIterator<Item = [f64; 2]>) {
        let strokes = pixels.into_iter().flat_map(|[x, y]| {
            let moved = move |&[dx, dy]: &[f64; 2]| [x + dx, y + dy];
            self.strokes().iter().map(move |stroke| stroke.iter().map(moved))
        });
        path(svg, &format!("id=\"{id}\" class=\"mark {}\"", self.class()), strokes);
    }
}

/// The kinds that there are, each with its places.
pub(super) fn places(fit: &CurveFit, job: &Job) -> Result<Vec<(Mark, Vec<Vec3>)>> {
    let on_curve = |t: &mut dyn Iterator<Item = f64>| {
        memory::try_collected(t.map(|t| fit.curve.point(t).map(Vec3::from)))
    };
    let tightest = (fit.report.min_radius < f64::MAX).then_some(fit.min_radius_at);
    let outliers = fit.outliers.iter().filter(|&&index| index < job.data_count());
    let mut places = vec![
        (
            Mark::Corner,
            on_curve(&mut fit.corners.iter().filter_map(|&i| fit.parameters.get(i).copied()))?,
        ),
        (Mark::Inflection, on_curve(&mut fit.inflections.iter().copied())?),
        (Mark::Tightest, on_curve(&mut tightest.into_iter())?),
        (Mark::Outlier, memory::collected(outliers.map(|&index| job.data_point(index)))?),
    ];
    places.retain(|(_, points)| !points.is_empty());
    Ok(places)
}
