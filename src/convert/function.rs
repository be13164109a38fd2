//! A function that is approximated piece by piece, and the halving that finds the pieces.

use smallvec::SmallVec;

use crate::Result;
use crate::vector::Vec3;

/// One curve or several side by side, known only by their values, in local coordinates.
pub(crate) trait Function {
    /// The numbers in one value, and in one curve's fraction of it.
    fn shape(&self) -> (usize, usize);

    /// The values at `t`, and whether something may hide between them.
    fn values(&mut self, t: &[f64]) -> Result<(Vec<f64>, bool)>;

    /// How many terms make a value, which says how much it rounds.
    fn width(&self) -> usize {
        1
    }
}

/// `N` curves in space, from a closure.
pub(crate) struct Pointwise<F, const N: usize>(pub F);

impl<F: FnMut(f64) -> Result<[Vec3; N]>, const N: usize> Function for Pointwise<F, N> {
    fn shape(&self) -> (usize, usize) {
        (3 * N, 3)
    }

    fn values(&mut self, t: &[f64]) -> Result<(Vec<f64>, bool)> {
        let mut values = Vec::with_capacity(3 * N * t.len());
        for &t in t {
            values.extend(self.0(t)?.iter().flatten());
        }
        Ok((values, false))
    }
}

/// Offers `accept` the range, and then the halves of each part that it refuses, in their order. It must
/// accept a part that doubles can hardly halve.
#[inline]
pub(crate) fn halve(
    (mut start, end): (f64, f64),
    mut accept: impl FnMut(f64, f64) -> Result<bool>,
) -> Result<()> {
    let mut waiting = SmallVec::<[f64; 64]>::from_slice(&[end]);
    while let Some(&end) = waiting.last() {
        if accept(start, end)? {
            start = end;
            waiting.pop();
        } else {
            waiting.push(start.midpoint(end));
        }
    }
    Ok(())
}
