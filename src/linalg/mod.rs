//! The banded linear algebra that nalgebra lacks.
//!
//! Several right-hand sides are packed like points: `[unknown][side]`. Entries are squared without
//! rescaling, so callers work near the unit box.

mod cholesky;
mod envelope;
mod factor;
mod qr;
mod spectrum;
#[cfg(test)]
mod tests;

pub(crate) use envelope::Envelope;
pub(crate) use factor::Factor;
pub(crate) use qr::BandedQr;
pub(crate) use spectrum::{Effort, spectral_radius};

/// The dot product over the shorter slice. Separate sums let the compiler use SIMD lanes.
#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let (a_blocks, a_rest) = a[..length].as_chunks::<8>();
    let (b_blocks, b_rest) = b[..length].as_chunks::<8>();
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    if a_blocks.is_empty() {
        return rest;
    }
    let mut sums = [0.0; 8];
    for (x, y) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..8 {
            sums[lane] += x[lane] * y[lane];
        }
    }
    let [a, b, c, d, e, f, g, h] = sums;
    rest + (((a + e) + (c + g)) + ((b + f) + (d + h)))
}

/// `target += scale * source`, over the shorter slice.
#[inline]
pub(crate) fn add_scaled(target: &mut [f64], scale: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += scale * source;
    }
}
