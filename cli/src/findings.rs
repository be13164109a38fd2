//! What a fit has found in the data and in its result.

use proxcurve::io::phrases::{counted, fairness, short};
use proxcurve::{Base, CurveFit, FitOptions, FitReport};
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
    let numbers = |indices: &[usize]| indices.iter().map(|&i| places.number(i)).collect::<Vec<_>>();
    let (corners, outliers) = (numbers(&fit.corners), numbers(&fit.outliers));
    let fields = json!({ "corner_count": corners.len(), "corner_lines": corners });
    report.add("corners", listed(&corners, places.noun()), fields);
    let fields = json!({ "outlier_count": outliers.len(), "outlier_lines": outliers });
    let shown = if options.drops_outliers() {
        listed(&outliers, places.noun())
    } else {
        "not looked for".into()
    };
    report.add("outliers", shown, fields);
    if !outliers.is_empty() {
        let left_out = counted(outliers.len(), "outlier");
        report.warn(format!("{name}: left {left_out} out of the fit and of its errors"));
    }
    if fit.report.reordered {
        report.warn(format!(
            "{name}: reordered the points along the curve; --keep-order takes them as they come"
        ));
    }
    Ok(())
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
