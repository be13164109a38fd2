//! The plot of each data point's distance from the shape.

use super::marks::Mark;
use super::plot::{Axis, Plot, path, text};
use super::{ERROR_HEIGHT, SIDES};
use crate::io::phrases::{counted, short};
use crate::io::write::job::{Job, Shape};
use crate::io::write::sink::Sink;
use crate::vector::{Vec3, length};
use crate::{Result, memory};

const MOST_BARS: usize = 900;

/// For each data point, its distance from its place on a fitted shape, or else from the nearest
/// place. It is 0 for one that does not count.
pub(super) fn measure(job: &Job) -> Result<Vec<f64>> {
    let mut errors = memory::filled(0.0, job.data_count())?;
    for (index, point) in job.fitted() {
        let from = |place: [f64; 3]| length(Vec3::from(place) - point);
        let target = &point.as_slice()[..job.shape.dimension()];
        errors[index] = match (job.shape, job.fit) {
            (Shape::Curves(curves), Some((_, t))) => from(curves[0].point(t[index])?),
            (Shape::Surface(surface), Some((_, uv))) => {
                from(surface.point(uv[2 * index], uv[2 * index + 1])?)
            }
            (Shape::Curves(curves), None) => {
                curves.iter().try_fold(f64::INFINITY, |least, curve| {
                    Ok::<_, crate::Error>(least.min(curve.closest(None, target)?.distance))
                })?
            }
            (Shape::Surface(surface), None) => surface.closest(target)?.distance,
        };
    }
    Ok(errors)
}

fn largest(errors: &[f64]) -> f64 {
    errors.iter().copied().fold(0.0, f64::max)
}

pub(super) fn summary(job: &Job, errors: &[f64]) -> String {
    let (unit, max) = (job.unit.symbol(), largest(errors));
    let squares: f64 =
        errors.iter().map(|error| (error / max.max(f64::MIN_POSITIVE)).powi(2)).sum();
    let rms = max * (squares / job.fitted().count().max(1) as f64).sqrt();
    let count = (0..errors.len()).filter(|&index| !job.is_hole(index)).count();
    let left_out = match (0..errors.len()).filter(|&index| job.is_outlier(index)).count() {
        0 => String::new(),
        outliers => format!(", less {}", counted(outliers, "outlier")),
    };
    let excursion = job.fit.map_or_else(String::new, |(report, _)| {
        format!(", max excursion {} {unit}", short(report.max_excursion))
    });
    format!(
        "{count} data points{left_out}: rms error {} {unit}, max error {} {unit}{excursion}",
        short(rms),
        short(max)
    )
}

/// Draws a bar for each data point, or for the worst of each run of them.
pub(super) fn draw(svg: &mut Sink, job: &Job, errors: &[f64], top: f64) -> Result<()> {
    let mut order = memory::collected(0..errors.len())?;
    let mut across = "data point";
    if let Some(fit) = job.curve_fit.filter(|fit| fit.report.reordered) {
        // In the file's order, the bars would not show where the curve is off.
        order.sort_unstable_by(|&a, &b| {
            fit.parameters[a].total_cmp(&fit.parameters[b]).then(a.cmp(&b))
        });
        across = "data point, reordered along the curve";
    }
    let tolerance = job.options.fit_tolerance;
    let highest = largest(errors).max(tolerance.unwrap_or(0.0));
    let highest = if highest > 0.0 { 1.15 * highest } else { 1.0 };
    let (count, label) = (errors.len() as f64, format!("error ({})", job.unit.symbol()));
    let plot = Plot {
        x: Axis { label: across.into(), values: (0.0, count + 1.0), pixels: SIDES },
        y: Axis { label, values: (0.0, highest), pixels: (top + ERROR_HEIGHT, top) },
    };
    let run = errors.len().div_ceil(MOST_BARS);
    let bars = order.chunks(run).zip((1..).step_by(run)).map(|(indices, number): (_, u32)| {
        let worst = indices.iter().map(|&index| errors[index]).fold(0.0, f64::max);
        [0.0, worst].map(|error| plot.pixel([number.into(), error]))
    });
    plot.axes(svg);
    path(svg, "id=\"error\" class=\"error\"", bars);
    if job.fit.is_some_and(|(report, _)| report.outlier_count > 0) {
        let outliers = order.iter().zip(1u32..).filter(|&(&index, _)| job.is_outlier(index));
        Mark::Outlier.draw(
            svg,
            "left-out",
            outliers.map(|(_, number)| plot.pixel([number.into(), highest])),
        );
    }
    if let Some(tolerance) = tolerance {
        let ends = [0.0, count + 1.0].map(|x| plot.pixel([x, tolerance]));
        path(svg, "id=\"tolerance\" class=\"tolerance\"", [ends]);
        text(
            svg,
            "y-tick",
            [SIDES.1 - 4.0, ends[1][1] - 4.0],
            &format!("tolerance {}", short(tolerance)),
        );
    }
    Ok(())
}
