//! The base of one direction, in the form in which a search changes it.

use std::iter::repeat_n;
use std::sync::Arc;

use crate::basis::Basis;
use crate::{Result, memory};

/// Whether γ is optimised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::fit) enum Gamma {
    Held,
    Global,
    /// One for each control point of a curve.
    Local,
}

/// What refinement leaves alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::fit) struct Form {
    /// `None` is a Bézier base.
    pub degree: Option<usize>,
    pub closed: bool,
    pub mu: u32,
    /// How many derivatives stay continuous at a corner. Above 0, no control point lies on it.
    pub corner_continuity: usize,
}

impl Form {
    pub fn open(degree: Option<usize>) -> Self {
        Self { degree, closed: false, mu: 1, corner_continuity: 0 }
    }

    fn multiplicity(self, end: &Break) -> usize {
        if end.is_corner { self.degree.unwrap_or(1) - self.corner_continuity } else { 1 }
    }

    /// The fewest control points of such a base.
    pub fn least_count(self) -> usize {
        self.degree.map_or(2, |degree| (degree + 1).max(2 + usize::from(self.closed)))
    }
}

/// The end of a span. At a corner the knot is multiple.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::fit) struct Break {
    pub t: f64,
    pub is_corner: bool,
}

impl Break {
    pub fn smooth(t: f64) -> Self {
        Self { t, is_corner: false }
    }
}

/// Clones share their arrays, since a clone cannot fail.
#[derive(Clone, Debug)]
pub(in crate::fit) struct Side {
    pub form: Form,
    pub count: usize,
    /// Rising from 0 to 1. The first is never a corner; the last is one where the seam is.
    pub breaks: Arc<Vec<Break>>,
    /// One in all, or one for each control point.
    pub gammas: Arc<Vec<f64>>,
}

impl Side {
    /// With spans of equal length.
    pub fn uniform(form: Form, count: usize, gamma: f64) -> Result<Self> {
        let spans = form.degree.map_or(1, |degree| count - if form.closed { 0 } else { degree });
        let breaks = (0..=spans).map(|k| Break::smooth(k as f64 / spans as f64));
        Ok(Self { count, ..Self::on(form, memory::collected(breaks)?, gamma) })
    }

    /// A B-spline base.
    pub fn on(form: Form, breaks: Vec<Break>, gamma: f64) -> Self {
        let degree = form.degree.unwrap_or(1);
        let knots: usize = breaks[1..].iter().map(|end| form.multiplicity(end)).sum();
        let count = knots + if form.closed { 0 } else { degree };
        Self { form, count, breaks: Arc::new(breaks), gammas: Arc::new(vec![gamma]) }
    }

    pub fn with_breaks(&self, breaks: Vec<Break>) -> Self {
        Self::on(self.form, breaks, self.gamma())
    }

    /// For a Bézier base.
    pub fn with_count(&self, count: usize) -> Self {
        Self { count, ..self.with_gamma(self.gamma()) }
    }

    pub fn with_gamma(&self, gamma: f64) -> Self {
        Self { gammas: Arc::new(vec![gamma]), ..self.clone() }
    }

    /// One γ that stands for them all.
    pub fn gamma(&self) -> f64 {
        (self.gammas.iter().sum::<f64>() / self.gammas.len() as f64).min(1.0)
    }

    pub fn is_bezier(&self) -> bool {
        self.form.degree.is_none()
    }

    /// How many control points act at one parameter.
    pub fn width(&self) -> usize {
        self.form.degree.map_or(self.count, |degree| degree + 1)
    }

    pub fn span_count(&self) -> usize {
        self.breaks.len() - 1
    }

    /// The span that holds `t`: at a break the one to its right, and beyond an end the outermost.
    pub fn span_at(&self, t: f64) -> usize {
        self.breaks[1..self.span_count()].partition_point(|end| end.t <= t)
    }

    /// The first control point that acts on each span.
    pub fn firsts(&self) -> impl Iterator<Item = usize> {
        self.breaks[1..].iter().scan(0, move |first, end| {
            Some(std::mem::replace(first, *first + self.form.multiplicity(end)))
        })
    }

    /// The parameter of each corner, and the control point that lies on it.
    pub fn corners(&self) -> impl Iterator<Item = (f64, usize)> {
        let mut first = 0;
        self.breaks[1..].iter().filter_map(move |end| {
            first += self.form.multiplicity(end);
            end.is_corner.then_some((end.t, first % self.count))
        })
    }

    /// The rising control points that lie on an end or a corner.
    pub fn stops(&self) -> Result<Vec<usize>> {
        let ends = [0, self.count - 1].into_iter().filter(|_| !self.form.closed);
        let mut stops = memory::collected(self.corners().map(|corner| corner.1).chain(ends))?;
        stops.sort_unstable();
        Ok(stops)
    }

    /// Each of the others, between its two neighbours.
    pub fn joints(&self) -> Result<Vec<[usize; 3]>> {
        let (stops, count) = (self.stops()?, self.count);
        let inner = (0..count).filter(|i| stops.binary_search(i).is_err());
        memory::collected(inner.map(|i| [(i + count - 1) % count, i, (i + 1) % count]))
    }

    /// Where in the domain each control point acts most.
    pub fn footpoints(&self) -> Result<Vec<f64>> {
        let mut feet = self.basis()?.footpoints()?;
        feet.iter_mut().filter(|_| self.form.closed).for_each(|foot| *foot = foot.rem_euclid(1.0));
        Ok(feet)
    }

    /// The step in the parameter from the footpoint of each control point to that of the next.
    pub fn legs(&self) -> Result<Vec<f64>> {
        let feet = self.footpoints()?;
        let ends = (1..self.count + usize::from(self.form.closed)).map(|k| k % self.count);
        let step = |(from, to): (&f64, usize)| feet[to] - from;
        let steps = feet.iter().zip(ends).map(step);
        memory::collected(steps.map(|step| if step < 0.0 { step + 1.0 } else { step }))
    }

    /// Rising parameters from 0 to 1 that cut each span, or each leg of a Bézier base, into `parts`.
    pub fn stations(&self, parts: usize) -> Result<Vec<f64>> {
        let parts = parts * if self.is_bezier() { self.count - 1 } else { 1 };
        let inner = self.breaks.windows(2).flat_map(|ends| {
            let step = (ends[1].t - ends[0].t) / parts as f64;
            (0..parts).map(move |k| ends[0].t + k as f64 * step)
        });
        memory::collected(inner.chain([1.0]))
    }

    /// Degenerate if the breaks, which follow the data's parameters, make no base.
    pub fn basis(&self) -> Result<Basis> {
        let mut basis = self.polynomial_basis().map_err(|error| if error.is_interruption() { error } else { error!(
                Degenerate,
                "the data's parameters are too close together for the knots of {} control points",
                self.count
            ) })?;
        if self.form.mu > 1 {
            basis.set_mu(self.form.mu)?;
        }
        match self.gammas[..] {
            [gamma] => basis.set_gamma(gamma)?,
            _ => basis.set_gammas(&self.gammas)?,
        }
        Ok(basis)
    }

    fn polynomial_basis(&self) -> Result<Basis> {
        let Some(degree) = self.form.degree else { return Basis::bezier(self.count) };
        let knots = self.breaks.iter().flat_map(|end| repeat_n(end.t, self.form.multiplicity(end)));
        if self.form.closed {
            return Basis::periodic(self.count, degree, Some(&memory::collected(knots)?));
        }
        let clamped = repeat_n(0.0, degree).chain(knots).chain(repeat_n(1.0, degree));
        Basis::bspline(self.count, degree, Some(&memory::collected(clamped)?))
    }
}
