//! A curve or a surface.

use proxcurve::{Base, Curve, Surface};
use serde_json::json;

use crate::report::{Report, short};

pub enum Shape {
    Curve(Box<Curve>),
    Surface(Box<Surface>),
}

impl Shape {
    pub fn from_json(text: &[u8]) -> proxcurve::Result<Self> {
        // No key or other value of the format is spelled so.
        const SURFACE: &[u8] = b"\"surface\"";
        Ok(if text.windows(SURFACE.len()).any(|window| window == SURFACE) {
            Self::Surface(Surface::from_json(text)?.into())
        } else {
            Self::Curve(Curve::from_json(text)?.into())
        })
    }

    pub fn to_json(&self) -> proxcurve::Result<String> {
        match self {
            Self::Curve(curve) => curve.to_json(),
            Self::Surface(surface) => surface.to_json(),
        }
    }

    pub fn dimension(&self) -> usize {
        match self {
            Self::Curve(curve) => curve.dimension(),
            Self::Surface(_) => 3,
        }
    }

    pub fn control_points(&self) -> &[f64] {
        match self {
            Self::Curve(curve) => curve.points(),
            Self::Surface(surface) => surface.points(),
        }
    }

    /// The highest degree, if the shape is a plain B-spline as a kernel has them.
    pub fn plain_degree(&self) -> Option<usize> {
        match self {
            Self::Curve(curve) => curve.is_plain().then(|| curve.degree()),
            Self::Surface(s) => s.is_plain().then(|| s.degree()[0].max(s.degree()[1])),
        }
    }

    /// One line for people.
    pub fn summary(&self) -> String {
        let direction = |base, degree, gamma, mu| {
            let mu = if mu > 1 { format!(", mu {mu}") } else { String::new() };
            format!("{} of degree {degree}, gamma {}{mu}", base_names(base).0, short(gamma))
        };
        match self {
            Self::Curve(curve) => {
                let form = direction(curve.base(), curve.degree(), curve.gamma(), curve.mu());
                format!("{} control points, {form}", curve.point_count())
            }
            Self::Surface(s) => {
                let [u, v] =
                    [0, 1].map(|d| direction(s.base()[d], s.degree()[d], s.gamma()[d], s.mu()[d]));
                let [count_u, count_v] = s.point_count();
                format!("{count_u} x {count_v} control points; u: {u}; v: {v}")
            }
        }
    }

    pub fn describe(&self, report: &mut Report) {
        match self {
            Self::Curve(curve) => {
                let fields = json!({
                    "type": "curve",
                    "dimension": curve.dimension(),
                    "point_count": curve.point_count(),
                    "base": base_names(curve.base()).1,
                    "degree": curve.degree(),
                    "gamma": curve.gamma(),
                    "mu": curve.mu(),
                    "is_rational": curve.is_rational(),
                    "domain": curve.domain(),
                });
                report.add("curve", self.summary(), fields);
            }
            Self::Surface(surface) => {
                let fields = json!({
                    "type": "surface",
                    "dimension": 3,
                    "point_count": surface.point_count(),
                    "base": surface.base().map(|base| base_names(base).1),
                    "degree": surface.degree(),
                    "gamma": surface.gamma(),
                    "mu": surface.mu(),
                    "is_rational": surface.is_rational(),
                    "domain": surface.domain(),
                });
                report.add("surface", self.summary(), fields);
            }
        }
    }
}

/// For people, and for JSON.
fn base_names(base: Base) -> (&'static str, &'static str) {
    match base {
        Base::Bezier => ("Bézier base", "bezier"),
        Base::Periodic => ("closed B-spline base", "periodic"),
        _ => ("B-spline base", "bspline"),
    }
}
