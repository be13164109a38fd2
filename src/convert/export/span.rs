//! The spans of a plain B-spline basis, one after the other, each sampled at Chebyshev's nodes.
//!
//! There are enough of those to give a spline's polynomial there too.

use crate::basis::Basis;
use crate::convert::chebyshev::Polynomial;
use crate::kernel::chebyshev::{blend_columns, cosine, span_functions};
use crate::kernel::dense::{BLOCK, Column};

/// The samples of a span.
struct Rule {
    count: usize,
    /// Of the way along it, rising. The last is repeated.
    fractions: Column,
    /// The fraction of each sample in the terms of a Chebyshev series.
    to_series: [Column; BLOCK],
}

impl Rule {
    const fn of(count: usize) -> Self {
        let mut rule = Self { count, fractions: [0.0; BLOCK], to_series: [[0.0; BLOCK]; BLOCK] };
        let mut entry = 0;
        while entry < BLOCK * count {
            let (node, k) = (entry / count, entry % count);
            let angle = if node < count { 2 * (count - node) - 1 } else { 1 };
            rule.fractions[node] = 0.5 + 0.5 * cosine(angle, 2 * count);
            rule.to_series[node][k] =
                cosine(k * angle, 2 * count) * if k == 0 { 1.0 } else { 2.0 } / count as f64;
            entry += 1;
        }
        rule
    }
}

static RULES: [Rule; 3] = [Rule::of(8), Rule::of(12), Rule::of(BLOCK)];

pub(super) struct Span<'a> {
    knots: &'a [f64],
    degree: usize,
    point_count: usize,
    /// The index of its first knot, and of the last span's.
    index: usize,
    last: usize,
    rule: &'static Rule,
    /// Zero beyond the samples.
    functions: [Column; BLOCK],
}

impl<'a> Span<'a> {
    /// Before the first span of a basis whose degree is below `BLOCK`.
    pub fn before(basis: &'a Basis) -> Self {
        let (degree, point_count) = (basis.degree(), basis.count());
        let (knots, first, last) =
            basis.spans().map_or((&[][..], 1, 0), |own| (&own.flat[..], own.first, own.last));
        let rule = RULES.iter().find(|rule| rule.count > degree + 1).unwrap_or(&RULES[2]);
        Self {
            knots,
            degree,
            point_count,
            index: first - 1,
            last,
            rule,
            functions: [[0.0; BLOCK]; BLOCK],
        }
    }

    /// Goes on to the next span that is not empty, and gives its ends.
    pub fn next(&mut self) -> Option<(f64, f64)> {
        self.index = (self.index + 1..=self.last).find(|&i| self.knots[i] < self.knots[i + 1])?;
        let around = &self.knots[self.index + 1 - self.degree..=self.index + self.degree];
        span_functions(around, &self.rule.fractions, self.rule.count, &mut self.functions);
        self.functions[0][self.rule.count..].fill(0.0);
        Some((self.knots[self.index], self.knots[self.index + 1]))
    }

    /// Where the samples are, in a column, and how many.
    pub fn fractions(&self) -> (&Column, usize) {
        (&self.rule.fractions, self.rule.count)
    }

    /// The first control point that acts.
    pub fn first(&self) -> usize {
        self.index - self.degree
    }

    /// Those that act, at the samples.
    pub fn functions(&self) -> &[Column] {
        &self.functions[..=self.degree]
    }

    /// Writes each coordinate of the spline with these `controls` at the samples.
    pub fn values(&self, controls: &[f64], values: &mut [Column]) {
        let (stride, first, count) = (values.len(), self.first(), self.point_count);
        let wrapped = move |index: usize| if index < count { index } else { index - count };
        blend_columns(
            self.functions(),
            |place, j| controls[wrapped(first + j) * stride + place],
            values,
        );
    }

    /// Writes the Chebyshev series through such `values`.
    pub fn series(&self, values: &[Column], series: &mut [Polynomial]) {
        // About the middle value, the terms round no more than the span is large.
        let middle = |place: usize| values[place][self.rule.count / 2];
        let rule = &self.rule.to_series[..self.rule.count];
        blend_columns(rule, |place, j| values[place][j % BLOCK] - middle(place), series);
        series.iter_mut().enumerate().for_each(|(place, terms)| terms[0] += middle(place));
    }
}
