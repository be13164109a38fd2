//! How many points have each deviation, above the colour scale and on the same axis.

use super::colours::{Scale, named};
use super::scan::Scan;
use crate::io::phrases::short;
use crate::io::write::job::Job;
use crate::io::write::picture::plot::{Axis, Plot, path, text};
use crate::io::write::picture::{BELOW_PLOT, ERROR_HEIGHT, SIDES};
use crate::io::write::sink::Sink;
use crate::{Result, memory};

/// Each band of the scale has this many bars.
const BARS_PER_BAND: f64 = 4.0;
/// The axis reaches this many times the scale's limit, at least and at most. The last bars hold the rest.
const REACH: (f64, f64) = (1.2, 3.0);
/// The height of the colour scale, and the least of a bar that holds any point, in pixels.
const SCALE_HEIGHT: f64 = 12.0;
const LOWEST_BAR: f64 = 1.5;

/// Gives its lower edge.
pub(super) fn draw(svg: &mut Sink, job: &Job, scan: &Scan, scale: &Scale, top: f64) -> Result<f64> {
    let (width, unit) = (scale.band_width() / BARS_PER_BAND, job.unit.symbol());
    let (lowest, highest) = scan
        .counted()
        .fold((0.0f64, 0.0f64), |(low, high), s| (low.min(s.deviation), high.max(s.deviation)));
    let each_side =
        (highest.max(-lowest).clamp(REACH.0 * scale.limit, REACH.1 * scale.limit) / width).ceil();
    let mut counts = memory::filled(0usize, 2 * each_side as usize)?;
    for sample in scan.counted() {
        counts[(sample.deviation / width + each_side).min(2.0 * each_side - 1.0) as usize] += 1;
    }
    let (total, reach) = (scan.counted().count().max(1) as f64, each_side * width);
    let fraction = |count: usize| 100.0 * count as f64 / total;
    let tallest = 1.15 * fraction(counts.iter().copied().fold(1, usize::max));
    let (floor, bottom) = (top + ERROR_HEIGHT, top + ERROR_HEIGHT + SCALE_HEIGHT + 2.0);
    let label = format!("deviation ({unit}), from {} to {}", short(lowest), short(highest));
    let plot = Plot {
        x: Axis { label, values: (-reach, reach), pixels: SIDES },
        y: Axis {
            label: "share of the points (%)".into(),
            values: (-tallest * (bottom - floor) / ERROR_HEIGHT, tallest),
            pixels: (bottom, top),
        },
    };
    plot.axes(svg);
    for (id, is_scale) in [("histogram", false), ("scale", true)] {
        svg.put(format_args!("<g id=\"{id}\">\n"));
        for (bar, &count) in counts.iter().enumerate().filter(|&(_, &count)| is_scale || count > 0)
        {
            let start = (bar as f64 - each_side) * width;
            let ([left, y], [right, _]) =
                (plot.pixel([start, fraction(count)]), plot.pixel([start + width, 0.0]));
            let height = if is_scale { SCALE_HEIGHT } else { (floor - y).max(LOWEST_BAR) };
            let (y, fill) = (
                if is_scale { bottom } else { floor } - height,
                named(scale.hue(start + 0.5 * width)),
            );
            let width = right - left;
            svg.put(format_args!(
                "<rect x=\"{left:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" fill=\"{fill}\"/>\n"
            ));
        }
        svg.put("</g>\n");
    }
    if let Some(tolerance) = job.options.fit_tolerance {
        let lines = [-scale.limit, scale.limit]
            .map(|x| [top, bottom].map(|y| [plot.pixel([x, 0.0])[0], y]));
        path(svg, "id=\"tolerance\" class=\"tolerance\"", lines);
        let beyond = scan.distances.iter().filter(|&&distance| distance > tolerance).count();
        // Rounded down, so that only all of them are 100%.
        let within = (1e4 * (total - beyond as f64) / total).floor() / 100.0;
        let words = format!(
            "{within}% within the tolerance of ±{} {unit}, {beyond} beyond",
            short(tolerance)
        );
        text(svg, "y-tick", [SIDES.1, top - 7.0], &words);
    }
    Ok(bottom + BELOW_PLOT + 12.0)
}
