//! Plane curves as the moves of RS-274. It has no Z, spindle or beam, which belong to the machine.

use super::Encoded;
use super::contours::Contours;
use super::job::Job;
use super::sink::Sink;
use crate::io::Unit;
use crate::{Curve, Result};

/// The fraction of the tolerance that is kept for rounding to decimals.
const ROUNDING: f64 = 0.05;
/// Controls check that both ends of an arc are as far from its centre, to about 0.002 mm.
const LEAST_DECIMALS: f64 = 5.0;
const MOST_DECIMALS: f64 = 12.0;
/// No machine reaches further.
const LARGEST: f64 = 1e9;

pub(super) fn encode(curves: &[Curve], job: &Job) -> Result<Encoded> {
    let (code, usual_feed) = match job.unit {
        Unit::Millimetre => ("G21", 100.0),
        Unit::Inch => ("G20", 4.0),
        other => fail!(
            Unsupported,
            "G-code is in millimetres or inches, and `units` is {}",
            other.symbol()
        ),
    };
    let feed = job.options.feed.unwrap_or(usual_feed);
    if !(1e-3..=LARGEST).contains(&feed)
        || job.shape.control_points().any(|point| point.amax() > LARGEST)
    {
        fail!(
            Limit,
            "G-code takes coordinates up to {LARGEST:e}, and a feed from 0.001 up to that"
        );
    }
    let mut contours = Contours::new(curves, 1.0 - ROUNDING, job)?;
    // Rounding moves the ends and the centre of an arc, each by up to 0.71 of the last digit.
    let decimals = (2.5 / (ROUNDING * contours.tolerance)).log10().ceil().max(LEAST_DECIMALS);
    if decimals > MOST_DECIMALS {
        fail!(
            Tolerance,
            "G-code has at most {MOST_DECIMALS} decimals, which cannot hold the tolerance"
        );
    }
    let digit = 0.1_f64.powi(decimals as i32);
    contours.deviation += 2.5 * digit;
    // With a point even if it is whole, or some controls would read it in microns.
    let number = |x: f64| {
        format!("{:.*}", decimals as usize, (x / digit).round() * digit + 0.0)
            .trim_end_matches('0')
            .to_owned()
    };
    let place = |[x, y, _]: [f64; 3]| format!("X{} Y{}", number(x), number(y));

    let mut sink = Sink::default();
    // A comment ends at a bracket, and one that starts with some words is a command.
    let is_safe = |c: &char| c.is_ascii_alphanumeric() || " .,-_+".contains(*c);
    let title: String = job.title.chars().filter(is_safe).take(60).collect();
    sink.put(format_args!("(Curve {title})\nG17 {code} G90 G94\nF{}\n", number(feed)));
    for contour in &contours.all {
        let mut last = place(contour[0].start);
        if contour[0].start[2] != 0.0 {
            sink.put(format_args!("(At height {})\n", number(contour[0].start[2])));
        }
        sink.put(format_args!("G0 {last}\n"));
        for segment in contour {
            let (next, [i, j]) =
                (place(segment.end), [0, 1].map(|k| segment.centre[k] - segment.start[k]));
            let chord =
                (segment.end[0] - segment.start[0]).hypot(segment.end[1] - segment.start[1]);
            match segment.bulge {
                // An arc that ends where it starts would be a whole circle.
                _ if next == last => {}
                bulge if bulge.abs() * chord < digit => sink.put(format_args!("G1 {next}\n")),
                bulge => sink.put(format_args!(
                    "G{} {next} I{} J{}\n",
                    if bulge > 0.0 { 3 } else { 2 },
                    number(i),
                    number(j)
                )),
            }
            last = next;
        }
    }
    sink.put("M2\n");
    Ok(contours.encoded(sink.finish()?))
}
