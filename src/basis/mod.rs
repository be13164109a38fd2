//! How control points blend. One [`Basis`] serves every kind of curve and each direction of a surface:
//!
//! ```text
//! visible points --repeat--> hidden points --base--> B_j(t) --proximity--> M_i(t) --weights--> c(t)
//!                 mu, alpha                 Bernstein          gamma
//!                                           or B-spline
//! ```
//!
//! Each stage defaults to doing nothing. This is the only module that tells the kinds apart.

mod axis;
mod breaks;
pub(crate) mod conditioning;
mod edit;
mod evaluator;
mod footpoints;
mod knots;
mod per_point;
mod repeat;
mod rows;
mod settings;
mod weights;

#[cfg(test)]
mod level_tests;
#[cfg(test)]
mod turn_tests;

use std::sync::Arc;

pub(crate) use crate::kernel::Side;
use crate::kernel::{BasisKind, Gammas, HiddenPoint, Polygon};
use crate::{MAX_BEZIER_DEGREE, Result, memory};
pub use axis::Axis;
pub(crate) use breaks::Turn;
pub use conditioning::Conditioning;
pub(crate) use evaluator::Evaluator;
use footpoints::Footpoints;
pub use footpoints::MIN_FOOTPOINT_GAP;
use knots::Knots;
pub use knots::{MAX_KNOT, MIN_KNOT_GAP};
pub use repeat::Refinement;
pub(crate) use rows::{Rows, shifted};
use settings::Settings;
pub use weights::MAX_WEIGHT_RATIO;
pub(crate) use weights::Weights;

/// A parameter may lie this fraction of the domain's length outside it.
const DOMAIN_SLACK: f64 = 1e-9;

/// The polynomial functions that a curve, or one direction of a surface, is built on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Base {
    /// One span of Bernstein polynomials on [0, 1].
    Bezier,
    /// An open B-spline, clamped or not.
    Bspline,
    /// A closed B-spline.
    Periodic,
}

/// The blending functions of some control points. It is always valid, and cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    settings: Settings,
    layout: Layout,
}

#[derive(Clone, Debug)]
enum Layout {
    Bezier(Arc<BezierLayout>),
    Spline(Arc<Knots>),
}

/// What a Bézier base derives from its settings.
#[derive(Debug)]
struct BezierLayout {
    polygon: Polygon,
    /// Empty without multiplicity or refinement.
    hidden: Vec<HiddenPoint>,
}

impl Basis {
    /// The Bernstein basis of `count` points.
    pub fn bezier(count: usize) -> Result<Self> {
        Self::check_bezier_count(count)?;
        Self::assemble(Settings::neutral(count), None)
    }

    /// Refuses a number of points that no Bézier base has.
    pub fn check_bezier_count(count: usize) -> Result<()> {
        if count < 2 {
            fail!(
                Argument,
                "point_count is {count}; a curve, or a side of a net, needs at least 2 points"
            );
        }
        if count > MAX_BEZIER_DEGREE + 1 {
            fail!(
                Limit,
                "point_count is {count}; a Bézier base takes at most {}, a B-spline more",
                MAX_BEZIER_DEGREE + 1
            );
        }
        Ok(())
    }

    /// An open B-spline basis, from flat knots or with uniform, clamped ones on [0, 1].
    pub fn bspline(count: usize, degree: usize, knots: Option<&[f64]>) -> Result<Self> {
        Self::assemble(Settings::neutral(count), Some(Arc::new(Knots::open(count, degree, knots)?)))
    }

    /// A closed B-spline basis, from one period of knots or with uniform ones on [0, 1].
    pub fn periodic(count: usize, degree: usize, knots: Option<&[f64]>) -> Result<Self> {
        Self::assemble(
            Settings::neutral(count),
            Some(Arc::new(Knots::periodic(count, degree, knots)?)),
        )
    }

    /// Every basis is made here, so every combination of settings is checked, in whatever order it arose.
    fn assemble(settings: Settings, knots: Option<Arc<Knots>>) -> Result<Self> {
        settings.check_combination(knots.is_some())?;
        let layout = match knots {
            Some(knots) => Layout::Spline(knots),
            None => {
                let hidden = repeat::hidden_points(&settings)?;
                Layout::Bezier(Arc::new(BezierLayout {
                    polygon: footpoints::polygon(&settings, &hidden)?,
                    hidden,
                }))
            }
        };
        Ok(Self { settings, layout })
    }

    fn spline(&self) -> Option<&Arc<Knots>> {
        match &self.layout {
            Layout::Bezier(_) => None,
            Layout::Spline(knots) => Some(knots),
        }
    }

    /// The knots of a B-spline base, unrolled if it is periodic.
    pub fn spans(&self) -> Option<&crate::kernel::Spans> {
        self.spline().map(|knots| &knots.spans)
    }

    fn hidden(&self) -> &[HiddenPoint] {
        match &self.layout {
            Layout::Bezier(layout) => &layout.hidden,
            Layout::Spline(_) => &[],
        }
    }

    #[inline]
    fn shape(&self) -> BasisKind<'_> {
        match &self.layout {
            Layout::Bezier(layout) => BasisKind::Bezier(&layout.polygon),
            Layout::Spline(knots) if knots.spans.degree == 1 => {
                BasisKind::Spline(&knots.spans, Gammas::Uniform(1.0))
            }
            Layout::Spline(knots) => {
                let gamma = &self.settings.gamma;
                BasisKind::Spline(
                    &knots.spans,
                    gamma.local().map_or(Gammas::Uniform(gamma.least()), Gammas::Local),
                )
            }
        }
    }

    /// The number of visible control points.
    pub fn count(&self) -> usize {
        self.settings.count
    }

    pub fn base(&self) -> Base {
        match self.spline() {
            None => Base::Bezier,
            Some(knots) if knots.spans.is_periodic => Base::Periodic,
            Some(_) => Base::Bspline,
        }
    }

    pub fn is_periodic(&self) -> bool {
        self.base() == Base::Periodic
    }

    /// The degree of the base, after multiplicity or refinement.
    pub fn degree(&self) -> usize {
        match self.shape() {
            BasisKind::Bezier(polygon) => polygon.degree,
            BasisKind::Spline(spans, _) => spans.degree,
        }
    }

    /// How many blending functions can be other than zero at one parameter.
    pub fn width(&self) -> usize {
        self.spline().map_or(self.count(), |knots| knots.spans.degree + 1)
    }

    #[inline]
    pub fn domain(&self) -> (f64, f64) {
        self.spline().map_or((0.0, 1.0), |knots| knots.spans.domain())
    }

    /// Whether the functions are piecewise polynomials, or with weights their ratios.
    pub fn is_polynomial(&self) -> bool {
        match self.shape() {
            BasisKind::Bezier(polygon) => !polygon.has_proximity,
            BasisKind::Spline(_, gammas) => matches!(gammas, Gammas::Uniform(1.0)),
        }
    }

    /// Whether the count, the degree, the knots and the weights alone define the functions.
    pub fn is_plain(&self) -> bool {
        self.is_polynomial() && self.hidden().is_empty()
    }

    /// Whether no function is ever negative, so that a curve stays in the hull of its points.
    pub fn is_convex(&self) -> bool {
        self.is_polynomial()
            || (self.settings.gamma.local().is_none() && self.inserted().is_empty())
    }

    /// The parameters that are accepted: the domain and a little more, or all on a periodic base.
    #[inline]
    fn accepted(&self) -> (f64, f64) {
        match self.spline() {
            None => (-DOMAIN_SLACK, 1.0 + DOMAIN_SLACK),
            Some(knots) if knots.spans.is_periodic => (f64::MIN, f64::MAX),
            Some(knots) => {
                let (start, end) = knots.spans.domain();
                (start - DOMAIN_SLACK * (end - start), end + DOMAIN_SLACK * (end - start))
            }
        }
    }

    /// The parameter in the domain that `t` stands for: clamped if just outside, wrapped if periodic.
    pub fn resolve(&self, t: f64) -> Result<f64> {
        self.check_parameter("t", t)?;
        Ok(self.spline().map_or(t.clamp(0.0, 1.0), |knots| knots.spans.bring_inside(t)))
    }

    /// The caller's range, clamped if it is just outside the domain or just over a period. It may be
    /// empty, and on a periodic base it stays in the period that it was given in.
    pub fn resolve_range(&self, (start, end): (f64, f64)) -> Result<(f64, f64)> {
        self.check_parameter("the start of range", start)?;
        self.check_parameter("the end of range", end)?;
        if start > end {
            fail!(Argument, "range is [{start:?}, {end:?}], which ends before it starts");
        }
        let (low, high) = self.domain();
        if !self.is_periodic() {
            return Ok((start.clamp(low, high), end.clamp(low, high)));
        }
        let period = high - low;
        // A whole period that the caller computed is often a rounding too long, and keeps its end.
        let rounding = 4.0 * f64::EPSILON * start.abs().max(end.abs()).max(period);
        if end - start > (1.0 + DOMAIN_SLACK) * period {
            fail!(Argument, "range is [{start:?}, {end:?}], longer than the period of {period:?}");
        }
        Ok((start, if end - start > period + rounding { start + period } else { end }))
    }

    /// Refuses a parameter that [`Self::resolve`] would.
    #[inline]
    pub fn check_parameter(&self, name: &str, t: f64) -> Result<()> {
        let (low, high) = self.accepted();
        if low <= t && t <= high { Ok(()) } else { Err(self.parameter_error(name, None, t)) }
    }

    /// Refuses the first parameter that [`Self::resolve`] would.
    pub fn check_parameters(&self, name: &str, t: &[f64]) -> Result<()> {
        let (low, high) = self.accepted();
        let is_accepted = |t: f64| (low <= t) & (t <= high);
        // Without an early exit, this pass compiles to SIMD.
        if t.iter().fold(true, |all, &t| all & is_accepted(t)) {
            return Ok(());
        }
        let index = t.iter().position(|&t| !is_accepted(t)).unwrap_or(0);
        Err(self.parameter_error(name, Some(index), t[index]))
    }

    #[cold]
    fn parameter_error(&self, name: &str, index: Option<usize>, t: f64) -> crate::Error {
        let (start, end) = self.domain();
        let fault = if t.is_finite() {
            format!("outside the domain [{start:?}, {end:?}]")
        } else {
            "not a finite number".into()
        };
        match index {
            Some(index) => error!(Argument at index, "{name}[{index}] is {t:?}, {fault}"),
            None => error!(Argument, "{name} is {t:?}, {fault}"),
        }
    }

    /// The number of knots that [`Self::knots`] gives.
    pub fn knot_count(&self) -> usize {
        self.spline().map_or(2 * (self.degree() + 1), |knots| knots.given().len())
    }

    /// The knots as the constructors take them. A Bézier base has those of its one span.
    pub fn knots(&self) -> Result<Vec<f64>> {
        match self.spline() {
            Some(knots) => memory::copied(knots.given()),
            None => memory::collected(
                (0..self.knot_count()).map(|i| if i > self.degree() { 1.0 } else { 0.0 }),
            ),
        }
    }

    /// Each knot once, with its multiplicity. A periodic base gives the seam's at both ends.
    pub fn distinct_knots(&self) -> Result<Vec<(f64, usize)>> {
        match self.spline() {
            Some(knots) => knots.distinct(),
            None => Ok(vec![(0.0, self.degree() + 1), (1.0, self.degree() + 1)]),
        }
    }

    /// The parameter that each visible point belongs to. A repeated point has the middle of its copies';
    /// a periodic base's are not wrapped, so they rise.
    pub fn footpoints(&self) -> Result<Vec<f64>> {
        match &self.layout {
            Layout::Spline(knots) => {
                memory::collected((0..self.count()).map(|i| knots.spans.footpoint(i)))
            }
            Layout::Bezier(layout) if layout.hidden.is_empty() => {
                memory::collected(layout.polygon.vertices.iter().map(|vertex| vertex.footpoint))
            }
            Layout::Bezier(layout) => {
                let mut first = 0;
                memory::collected(layout.hidden.chunk_by(|a, b| a.owner == b.owner).map(|copies| {
                    let middle =
                        (2 * first + copies.len() - 1) as f64 / (2 * layout.polygon.degree) as f64;
                    first += copies.len();
                    middle
                }))
            }
        }
    }

    /// The footpoints given to [`Self::set_footpoints`], if any are in effect.
    pub fn custom_footpoints(&self) -> Option<&[f64]> {
        match &self.settings.footpoints {
            Footpoints::Custom(footpoints) => Some(footpoints),
            _ => None,
        }
    }

    /// The footpoints of the points inserted on chords, rising.
    pub fn inserted(&self) -> &[f64] {
        self.settings.footpoints.inserted()
    }
}
