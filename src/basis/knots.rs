//! Knot vectors: the rules that they keep, the default ones, and their reversal.

use crate::kernel::Spans;
use crate::{MAX_SPLINE_DEGREE, Result, check, host, memory};

/// The largest magnitude of a knot. Proximity squares distances between knots.
pub const MAX_KNOT: f64 = 1e100;

/// Knots that differ must differ by at least this much, for the same reason.
pub const MIN_KNOT_GAP: f64 = 1e-100;

#[derive(Debug)]
pub(super) struct Knots {
    pub spans: Spans,
    /// The highest multiplicity inside the domain or at the seam; 0 for a single span.
    pub max_multiplicity: usize,
}

impl Knots {
    pub fn open(count: usize, degree: usize, knots: Option<&[f64]>) -> Result<Self> {
        check_sizes(count, degree)?;
        let needed = count + degree + 1;
        let flat = match knots {
            Some(knots) if knots.len() != needed => {
                fail!(
                    Argument,
                    "knot_count is {}; {count} points of degree {degree} need {needed} knots",
                    knots.len()
                )
            }
            Some(knots) => memory::copied(knots)?,
            None => memory::collected(
                (0..needed)
                    .map(|i| (i.clamp(degree, count) - degree) as f64 / (count - degree) as f64),
            )?,
        };
        check_order(&flat)?;
        let (start, end) = (flat[degree], flat[count]);
        for (index, knot, multiplicity) in runs(&flat) {
            let allowed = if start < knot && knot < end { degree } else { degree + 1 };
            if multiplicity > allowed {
                let (index, place) =
                    (index + allowed, if allowed == degree { "inside" } else { "at an end of" });
                fail!(Argument at index, "knots[{index}] is {knot:?}, which is repeated {multiplicity} times; degree {degree} allows {allowed} {place} the domain");
            }
        }
        if start == end {
            fail!(Argument at count, "knots[{degree}] and knots[{count}] are both {start:?}, so the domain between them is empty");
        }
        Ok(Self::new(flat, count, degree, false))
    }

    pub fn periodic(count: usize, degree: usize, knots: Option<&[f64]>) -> Result<Self> {
        check_sizes(count, degree)?;
        let mut flat = memory::filled(0.0, count + 2 * degree + 1)?;
        let period = &mut flat[degree..=degree + count];
        match knots {
            Some(knots) if knots.len() != count + 1 => {
                fail!(
                    Argument,
                    "knot_count is {}; one period of {count} points needs {} knots",
                    knots.len(),
                    count + 1
                )
            }
            Some(knots) => period.copy_from_slice(knots),
            None => {
                period.iter_mut().enumerate().for_each(|(i, knot)| *knot = i as f64 / count as f64)
            }
        }
        check_order(period)?;
        if period[0] == period[1] {
            fail!(Argument at 1, "knots[1] is {:?}, as is knots[0]; a multiple seam knot repeats at the end of the period", period[1]);
        }
        if let Some((index, knot, multiplicity)) = runs(period).find(|run| run.2 > degree) {
            let index = index + degree;
            fail!(Argument at index, "knots[{index}] is {knot:?}, which is repeated {multiplicity} times; degree {degree} allows {degree} on a periodic curve");
        }
        // Measured from the seam, so that its multiple knots stay exactly equal.
        let (start, end) = (degree, degree + count);
        for j in 1..=degree {
            flat[start - j] = flat[start] - (flat[end] - flat[end - j]);
            flat[end + j] = flat[end] + (flat[start + j] - flat[start]);
        }
        if let Some((first, ..)) = runs(&flat).find(|run| run.2 > degree) {
            let index = (first + count - 1) % count + 1;
            let knot = flat[degree + index];
            fail!(Limit at index, "knots[{index}] is {knot:?}, too close to the knots before it to tell them apart across the seam; make them equal or move them apart");
        }
        Ok(Self::new(flat, count, degree, true))
    }

    fn new(flat: Vec<f64>, point_count: usize, degree: usize, is_periodic: bool) -> Self {
        let (start, end) = (flat[degree], flat[flat.len() - degree - 1]);
        let first = flat.partition_point(|&knot| knot <= start) - 1;
        let last = flat.partition_point(|&knot| knot < end) - 1;
        let inner = runs(&flat)
            .filter(|&(_, knot, _)| start < knot && (knot < end || (is_periodic && knot == end)));
        let max_multiplicity = inner.map(|run| run.2).max().unwrap_or(0);
        Self {
            spans: Spans { degree, point_count, is_periodic, flat, first, last },
            max_multiplicity,
        }
    }

    /// Uniform knots of the same kind and degree for `count` points.
    pub fn uniform_like(&self, count: usize) -> Result<Self> {
        if self.spans.is_periodic {
            Self::periodic(count, self.spans.degree, None)
        } else {
            Self::open(count, self.spans.degree, None)
        }
    }

    /// The knots as the constructor takes them.
    pub fn given(&self) -> &[f64] {
        let Spans { degree, point_count, is_periodic, ref flat, .. } = self.spans;
        if is_periodic { &flat[degree..=degree + point_count] } else { flat }
    }

    pub fn distinct(&self) -> Result<Vec<(f64, usize)>> {
        let mut distinct = memory::collected(
            runs(self.given()).map(|(_, knot, multiplicity)| (knot, multiplicity)),
        )?;
        if self.spans.is_periodic {
            distinct[0].1 = distinct[distinct.len() - 1].1;
        }
        Ok(distinct)
    }

    /// The knots of the reversed curve, and the old index of its first control point.
    pub fn reversed(&self) -> Result<(Self, usize)> {
        let Spans { degree, point_count, is_periodic, .. } = self.spans;
        let (start, end) = self.spans.domain();
        // Rounding must neither move an end of the domain nor carry a knot across one.
        let mirror = |&knot: &f64| match knot {
            _ if knot <= start => end + (start - knot),
            _ if knot >= end => start - (knot - end),
            _ => (start + (end - knot)).clamp(start, end),
        };
        let mut knots = memory::collected(self.given().iter().rev().map(mirror))?;
        let unresolved = |error: crate::Error| {
            error.within("two knots are too close to tell apart once reversed")
        };
        if !is_periodic {
            return Ok((
                Self::open(point_count, degree, Some(&knots)).map_err(unresolved)?,
                point_count - 1,
            ));
        }
        // The repeats of the seam knot now come first, and belong at the end.
        let repeats = knots.partition_point(|&knot| knot == start) - 1;
        knots.rotate_left(repeats);
        knots[point_count + 1 - repeats..].fill(end);
        let reversed = Self::periodic(point_count, degree, Some(&knots)).map_err(unresolved)?;
        Ok((reversed, (point_count + degree - 1 - repeats) % point_count))
    }
}

/// The index, value and length of each run of equal knots.
fn runs(knots: &[f64]) -> impl Iterator<Item = (usize, f64, usize)> {
    knots.chunk_by(|a, b| a == b).scan(0, |index, run| {
        Some((std::mem::replace(index, *index + run.len()), run[0], run.len()))
    })
}

fn check_sizes(count: usize, degree: usize) -> Result<()> {
    check::count("point_count", count)?;
    if degree == 0 {
        fail!(Argument, "degree is 0; it must be at least 1");
    }
    if degree > MAX_SPLINE_DEGREE {
        fail!(Limit, "degree is {degree}; the limit for a B-spline is {MAX_SPLINE_DEGREE}");
    }
    if count <= degree {
        fail!(
            Argument,
            "point_count is {count}; degree {degree} needs at least {} points",
            degree + 1
        );
    }
    Ok(())
}

fn check_order(knots: &[f64]) -> Result<()> {
    check::finite("knots", knots)?;
    for (index, &knot) in knots.iter().enumerate() {
        if index % 4096 == 4095 {
            host::work(4096 * 16)?;
        }
        let previous = knots[index.saturating_sub(1)];
        if knot.abs() > MAX_KNOT {
            fail!(Limit at index, "knots[{index}] is {knot:?}; the limit is {MAX_KNOT:?}");
        }
        if knot < previous {
            fail!(Argument at index, "knots[{index}] is {knot:?}, after {previous:?}; knots must not decrease");
        }
        if knot != previous && knot - previous < MIN_KNOT_GAP {
            fail!(Limit at index, "knots[{index}] is {knot:?}, after {previous:?}; knots must be equal or at least {MIN_KNOT_GAP:?} apart");
        }
    }
    Ok(())
}
