//! What a curve fit found in the data and in its result, beside the errors.

use proxcurve::{CurveFit, FitReport};
use serde_json::json;

use crate::points::Points;
use crate::report::{Report, short};

/// Beyond this, lines are only counted; the JSON lists them all.
const MOST_LINES_SHOWN: usize = 20;

pub struct Findings {
    pub is_closed: bool,
    /// Data points, rising.
    pub corners: Vec<usize>,
    /// Data points, rising.
    pub outliers: Vec<usize>,
    pub seeks_outliers: bool,
    /// Parameters.
    pub inflections: Vec<f64>,
    /// The least radius of curvature and its parameter, unless the curve is straight.
    pub tightest: Option<(f64, f64)>,
}

impl Findings {
    pub fn new(fit: &CurveFit, is_closed: bool, seeks_outliers: bool) -> Self {
        let radius = fit.report.min_radius;
        Self {
            is_closed,
            corners: fit.corners.clone(),
            outliers: fit.outliers.clone(),
            seeks_outliers,
            inflections: fit.inflections.clone(),
            tightest: (radius < f64::MAX).then_some((radius, fit.min_radius_at)),
        }
    }

    pub fn is_outlier(&self, index: usize) -> bool {
        self.outliers.binary_search(&index).is_ok()
    }

    /// One line for people. `unit` follows the radius.
    pub fn fairness(&self, unit: &str) -> String {
        match self.tightest {
            Some((radius, _)) => {
                let inflections = counted(self.inflections.len(), "inflection");
                format!("least radius {}{unit}, {inflections}", short(radius))
            }
            None if self.corners.is_empty() => "straight".into(),
            None => "straight between its corners".into(),
        }
    }

    /// `name` is that of the file with the `points`.
    pub fn describe(&self, report: &mut Report, name: &str, points: &Points, quality: &FitReport) {
        let lines = |indices: &[usize]| indices.iter().map(|&i| points.lines[i]).collect();
        let (corners, outliers): (Vec<u32>, Vec<u32>) =
            (lines(&self.corners), lines(&self.outliers));
        report.add(
            "shape",
            format!("{}, {}", if self.is_closed { "closed" } else { "open" }, self.fairness("")),
            json!({
                "is_closed": self.is_closed,
                "min_radius": self.tightest.map(|(radius, _)| radius),
                "inflection_count": self.inflections.len(),
                "reordered": quality.reordered,
            }),
        );
        let fields = json!({ "corner_count": corners.len(), "corner_lines": corners });
        report.add("corners", listed(&corners), fields);
        let fields = json!({ "outlier_count": outliers.len(), "outlier_lines": outliers });
        let shown = if self.seeks_outliers { listed(&outliers) } else { "not looked for".into() };
        report.add("outliers", shown, fields);
        if !outliers.is_empty() {
            let left_out = counted(outliers.len(), "outlier");
            report.warn(format!("{name}: left {left_out} out of the fit and of its errors"));
        }
        if quality.reordered {
            report.warn(format!(
                "{name}: reordered the points along the curve; --keep-order takes them as they come"
            ));
        }
    }
}

/// "no corners", "1 corner", "2 corners".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn listed(lines: &[u32]) -> String {
    let shown: Vec<String> = lines.iter().take(MOST_LINES_SHOWN).map(u32::to_string).collect();
    let shown = shown.join(", ");
    match lines.len() {
        0 => "none".into(),
        1 => format!("1 (line {shown})"),
        count @ ..=MOST_LINES_SHOWN => format!("{count} (lines {shown})"),
        count => format!("{count} (lines {shown}, ...; --json lists them all)"),
    }
}
