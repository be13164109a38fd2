//! What a fit has found in the data and in its result.

use proxcurve::io::phrases::{counted, fairness, short};
use proxcurve::{Base, CurveFit, FitOptions, FitReport, SurfaceFit, SurfaceFitOptions};
use serde_json::json;

use crate::failure::Result;
use crate::places::Places;
use crate::report::{MOST_SHOWN, Report};

pub fn errors(report: &mut Report, quality: &FitReport, places: Places) {
    let FitReport { rms_error, max_error, max_excursion, worst_index, .. } = *quality;
    report.add(
        "error",
        format!("rms {}, at most {} ({})", short(rms_error), short(max_error), places.name(worst_index)),
        json!({ "rms_error": rms_error, "max_error": max_error, "worst_line": places.number(worst_index) }),
    );
    report.add(
        "excursion",
        format!("at most {} from the data", short(max_excursion)),
        json!({ "max_excursion": max_excursion, "condition": quality.condition }),
    );
}

/// `name` is that of the file with the points.
pub fn of_curve(
    report: &mut Report,
    (name, places): (&str, Places),
    fit: &CurveFit,
    options: &FitOptions,
) -> Result<()> {
    // A Bézier base cannot be periodic, but it can end where it starts.
    let ends_meet = fit.curve.point(0.0)? == fit.curve.point(1.0)?;
    let is_closed = fit.curve.base() == Base::Periodic || (ends_meet && !options.open);
    report.add(
        "shape",
        format!("{}, {}", if is_closed { "closed" } else { "open" }, fairness(fit, "")),
        json!({
            "is_closed": is_closed,
            "min_radius": Some(fit.report.min_radius).filter(|&radius| radius < f64::MAX),
            "inflection_count": fit.inflections.len(),
            "reordered": fit.report.reordered,
        }),
    );
    let corners: Vec<usize> = fit.corners.iter().map(|&i| places.number(i)).collect();
    let fields = json!({ "corner_count": corners.len(), "corner_lines": corners });
    report.add("corners", listed(&corners, places.noun()), fields);
    outliers(report, (name, places), &fit.outliers, options.drops_outliers());
    if fit.report.reordered {
        report.warn(format!(
            "{name}: reordered the points along the curve; --keep-order takes them as they come"
        ));
    }
    Ok(())
}

/// `name` is that of the file with the points.
pub fn of_surface(
    report: &mut Report,
    (name, places): (&str, Places),
    fit: &SurfaceFit,
    options: &SurfaceFitOptions,
) {
    let fraction = fit.report.share_within;
    let limit = if options.tolerance.is_some() { "the tolerance" } else { "the default tolerance" };
    // Rounded down, so that 100% is all of them.
    let text = format!("{}% of the points are within {limit}", (1e4 * fraction).floor() / 100.0);
    report.add(
        "within",
        text,
        json!({ "share_within": fraction, "reordered": fit.report.reordered }),
    );
    outliers(
        report,
        (name, places),
        &fit.outliers,
        options.drops_outliers() || !fit.outliers.is_empty(),
    );
    if fit.report.reordered {
        report.warn(format!("{name}: the rows run back and forth, and were turned to run one way"));
    }
}

fn outliers(
    report: &mut Report,
    (name, places): (&str, Places),
    indices: &[usize],
    were_sought: bool,
) {
    let numbers: Vec<usize> = indices.iter().map(|&i| places.number(i)).collect();
    let shown = if were_sought { listed(&numbers, places.noun()) } else { "not looked for".into() };
    report.add(
        "outliers",
        shown,
        json!({ "outlier_count": numbers.len(), "outlier_lines": numbers }),
    );
    if !numbers.is_empty() {
        let left_out = counted(numbers.len(), "outlier");
        report.warn(format!("{name}: left {left_out} out of the fit and of its errors"));
    }
}

fn listed(numbers: &[usize], noun: &str) -> String {
    let shown: Vec<String> = numbers.iter().take(MOST_SHOWN).map(usize::to_string).collect();
    let shown = shown.join(", ");
    match numbers.len() {
        0 => "none".into(),
        1 => format!("1 ({noun} {shown})"),
        count @ ..=MOST_SHOWN => format!("{count} ({noun}s {shown})"),
        count => format!("{count} ({noun}s {shown}, ...; --json lists them all)"),
    }
}
