//! The caller's range as parts of the domain.

use crate::{Curve, Result};

/// A part of the domain, which may be a single parameter, and how the caller names it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub range: (f64, f64),
    /// The same ends in the caller's period.
    named: (f64, f64),
}

impl Stretch {
    /// The caller's name for a parameter of this stretch; exact at the ends.
    #[inline]
    pub fn name(&self, t: f64) -> f64 {
        let ((start, end), (first, last)) = (self.range, self.named);
        match t {
            _ if t <= start => first,
            _ if t >= end => last,
            _ if start == first => t.min(last),
            _ => (first + (t - start)).min(last),
        }
    }
}

/// One stretch, or two where a range crosses a periodic curve's seam.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretches([Stretch; 2], usize);

impl Stretches {
    #[inline]
    pub fn of(curve: &Curve, range: Option<(f64, f64)>) -> Result<Self> {
        let (basis, (low, high)) = (curve.as_basis(), curve.domain());
        let named = range.map_or(Ok((low, high)), |range| basis.resolve_range(range))?;
        let (first, last) = named;
        if low <= first && last <= high {
            return Ok(Self([Stretch { range: named, named }; 2], 1));
        }
        let start = Some(basis.resolve(first)?).filter(|&start| start < high).unwrap_or(low);
        let seam = first + (high - start);
        if last <= seam {
            let range = (start, (start + (last - first)).min(high));
            return Ok(Self([Stretch { range, named }; 2], 1));
        }
        let before = Stretch { range: (start, high), named: (first, seam) };
        let after = Stretch { range: (low, (low + (last - seam)).min(start)), named: (seam, last) };
        Ok(Self([before, after], 2))
    }

    #[inline]
    pub fn parts(&self) -> &[Stretch] {
        &self.0[..self.1]
    }
}
