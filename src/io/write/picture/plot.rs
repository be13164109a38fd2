//! A framed plot with labelled axes, and the SVG elements in it.

use crate::io::phrases::short;
use crate::io::write::sink::Sink;

/// The most pixels between two ticks.
const TICK_SPACING: f64 = 130.0;

/// `text` as the content of an element.
pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn text(svg: &mut Sink, class: &str, [x, y]: [f64; 2], content: &str) {
    svg.put(format_args!(
        "<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n",
        escaped(content)
    ));
}

/// One element with all of `polylines`, which are in pixels.
pub(super) fn path<P>(svg: &mut Sink, attributes: &str, polylines: impl IntoIterator<Item = P>)
where
    P: IntoIterator<Item = [f64; 2]>,
{
    svg.put(format_args!("<path {attributes} d=\""));
    for (i, [x, y]) in polylines.into_iter().flat_map(|polyline| polyline.into_iter().enumerate()) {
        svg.put(format_args!("{}{x:.2} {y:.2}", if i == 0 { 'M' } else { 'L' }));
    }
    svg.put("\"/>\n");
}

/// A group of dots at `centres`, which are in pixels.
pub(super) fn dots(
    svg: &mut Sink,
    attributes: &str,
    radius: f64,
    centres: impl IntoIterator<Item = [f64; 2]>,
) {
    svg.put(format_args!("<g {attributes}>\n"));
    for [x, y] in centres {
        svg.put(format_args!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\"/>\n"));
    }
    svg.put("</g>\n");
}

/// The largest of 1, 2 or 5 times a power of ten that is at most `value`.
pub(super) fn round_below(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    power * [5.0, 2.0].into_iter().find(|factor| factor * power <= value).unwrap_or(1.0)
}

/// Maps a range of values to a range of pixels.
pub(super) struct Axis {
    pub(super) label: String,
    pub(super) values: (f64, f64),
    pub(super) pixels: (f64, f64),
}

impl Axis {
    fn pixel(&self, value: f64) -> f64 {
        let fraction = (value - self.values.0) / (self.values.1 - self.values.0);
        self.pixels.0 + fraction * (self.pixels.1 - self.pixels.0)
    }

    /// The pixel and the label of each multiple of 1, 2 or 5 times a power of ten.
    fn ticks(&self, spacing: f64) -> Vec<(f64, String)> {
        const MOST_TICKS: usize = 40;
        let (low, high) = self.values;
        let widest = (high - low) * spacing / (self.pixels.1 - self.pixels.0).abs();
        let (exponent, step) = (widest.log10().floor(), round_below(widest));
        let label = |value: f64| match exponent {
            // The sum turns -0 into 0.
            -4.0..8.0 => format!("{:.*}", (-exponent).max(0.0) as usize, value + 0.0),
            _ => short(value),
        };
        let values = (0..MOST_TICKS).map(|i| ((low / step).ceil() + i as f64) * step);
        values
            .take_while(|&value| value <= high)
            .map(|value| (self.pixel(value), label(value)))
            .collect()
    }
}

pub(super) struct Plot {
    pub(super) x: Axis,
    pub(super) y: Axis,
}

impl Plot {
    pub(super) fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.x.pixel(x), self.y.pixel(y)]
    }

    /// The grid, the frame and the labels.
    pub(super) fn axes(&self, svg: &mut Sink) {
        let ((left, right), (bottom, top)) = (self.x.pixels, self.y.pixels);
        let (across, up) =
            (self.x.ticks(TICK_SPACING), self.y.ticks(TICK_SPACING.min(0.6 * (bottom - top))));
        let upright = across.iter().map(|&(x, _)| [[x, top], [x, bottom]]);
        let level = up.iter().map(|&(y, _)| [[left, y], [right, y]]);
        path(svg, "class=\"grid\"", upright.chain(level));
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
        path(svg, "class=\"frame\"", [corners]);
        across.iter().for_each(|(x, label)| text(svg, "x-tick", [*x, bottom + 16.0], label));
        up.iter().for_each(|(y, label)| text(svg, "y-tick", [left - 6.0, y + 4.0], label));
        text(svg, "x-label", [left.midpoint(right), bottom + 34.0], &self.x.label);
        text(svg, "y-label", [left, top - 7.0], &self.y.label);
    }
}
