//! Knot insertion and degree elevation: the same shape in a larger spline space.
//!
//! A new coefficient is the old spline's blossom at its knots, averaged over every way to leave
//! out as many of them as the degree has risen. The Oslo recurrence gives that as a convex
//! combination of old coefficients, so nothing is lost on uneven knots, as it is when a spline is
//! cut into Bézier pieces and the extra knots are removed again.

use super::{Spline, bezier, merged, with_raised_multiplicities};
use crate::error::Result;
use crate::{host, memory};

impl Spline {
    /// The same shape with the sorted knots `added`, which lie strictly inside the domain.
    pub fn with_knots(&self, added: &[f64]) -> Result<Self> {
        self.refined(self.degree, merged(&self.knots, added)?)
    }

    /// The same shape, as smooth as before, at a `degree` that is not lower. Clamped ends stay
    /// clamped, and others unclamped.
    pub fn elevated(&self, degree: usize) -> Result<Self> {
        let (start, end) = self.domain();
        let mut knots = with_raised_multiplicities(&self.knots, degree - self.degree)?;
        knots.truncate(knots.partition_point(|&knot| knot < end) + degree + 1);
        knots.drain(..knots.partition_point(|&knot| knot <= start) - degree - 1);
        if knots.len() > 2 * (degree + 1) || knots[0] < start || knots[2 * degree + 1] > end {
            return self.refined(degree, knots);
        }
        // One Bézier piece, whose degree may be in the thousands.
        let piece = self.clamped()?.coefficients;
        let mut coefficients = memory::filled(0.0, (degree + 1) * self.stride)?;
        coefficients[..piece.len()].copy_from_slice(&piece);
        bezier::elevate(&mut coefficients, self.stride, self.degree);
        Ok(Self { degree, knots, coefficients, stride: self.stride })
    }

    /// The same shape on `knots`, which have the same domain and hold each old knot at least as
    /// often as before, plus the rise in degree.
    pub fn refined(&self, degree: usize, knots: Vec<f64>) -> Result<Self> {
        let stride = self.stride;
        let mut coefficients = memory::filled(0.0, (knots.len() - degree - 1) * stride)?;
        let mut table = memory::filled(0.0, (self.degree + 1) * (self.degree + 1))?;
        let (mut span, pace) = (0, host::Pace::start());
        for (window, coefficient) in
            knots.windows(degree + 1).zip(coefficients.chunks_exact_mut(stride))
        {
            while span + 2 < self.knots.len() && self.knots[span + 1] <= window[0] {
                span += 1;
            }
            pace.reached(span as f64 / self.knots.len() as f64);
            host::work(40 + stride)?;
            match self.index_with_knots(span, &window[1..]) {
                Some(index) => coefficient.copy_from_slice(self.coefficient(index)),
                None => {
                    host::work((table.len() * (degree + 1 - self.degree) + degree * stride) * 3)?;
                    self.combine(
                        span,
                        self.blossom_fractions(span, &window[1..], &mut table),
                        coefficient,
                    )
                }
            }
        }
        Ok(Self { degree, knots, coefficients, stride })
    }

    /// The old coefficient that is the blossom at `arguments`, as most are after a few insertions.
    fn index_with_knots(&self, span: usize, arguments: &[f64]) -> Option<usize> {
        let index =
            span.checked_sub(arguments.partition_point(|&knot| knot <= self.knots[span]))?;
        (index < self.count() && self.knots[index + 1..][..self.degree] == *arguments)
            .then_some(index)
    }

    /// How much of the coefficients `span - degree ..= span` is in the blossom at `arguments`.
    ///
    /// Row `used` of the table sums over the ways to have used that many of the arguments so far,
    /// each weighted by its probability; entry `back` of a row is for coefficient `span - back`.
    fn blossom_fractions<'a>(
        &self,
        span: usize,
        arguments: &[f64],
        table: &'a mut [f64],
    ) -> &'a [f64] {
        let (degree, width) = (self.degree, self.degree + 1);
        // Past an unclamped end any knots will do: their functions get no fraction.
        let last = self.knots.len() - 1;
        table.fill(0.0);
        table[0] = 1.0;
        for (seen, &argument) in arguments.iter().enumerate() {
            let remaining = arguments.len() - seen;
            for used in (degree.saturating_sub(remaining)..degree.min(seen + 1)).rev() {
                let chance = (degree - used) as f64 / remaining as f64;
                let (row, next) = table[used * width..].split_at_mut(width);
                for back in 0..=used {
                    let low = self.knots[span.saturating_sub(back)];
                    let high = self.knots[last.min(span + used + 1 - back)];
                    let fraction = chance * row[back];
                    if fraction != 0.0 {
                        next[back] += fraction * ((argument - low) / (high - low));
                        next[back + 1] += fraction * ((high - argument) / (high - low));
                    }
                    row[back] -= fraction;
                }
            }
        }
        &table[degree * width..]
    }

    /// Sums differences from the coefficient with the largest fraction, so that a coefficient which
    /// is only copied, and a coordinate which is constant, come out exactly.
    fn combine(&self, span: usize, fractions: &[f64], result: &mut [f64]) {
        let coefficient =
            |back: usize| self.coefficient(span.saturating_sub(back).min(self.count() - 1));
        let largest = (0..fractions.len())
            .fold(0, |best, back| if fractions[back] > fractions[best] { back } else { best });
        let base = coefficient(largest);
        for (back, fraction) in
            fractions.iter().enumerate().filter(|(_, fraction)| **fraction != 0.0)
        {
            for ((sum, value), base) in result.iter_mut().zip(coefficient(back)).zip(base) {
                *sum += fraction * (value - base);
            }
        }
        result.iter_mut().zip(base).for_each(|(sum, base)| *sum += base);
    }
}
