//! A few of many points, in step with no pattern that those may have.

/// Multiples of this spread evenly modulo 1.
pub(crate) const GOLDEN: f64 = 0.618_033_988_749_895;

/// All the indices below `count`, or else `most` of them.
pub(crate) fn picks(count: usize, most: usize) -> impl Iterator<Item = usize> + Clone {
    let spread = move |k: usize| ((GOLDEN * k as f64).fract() * count as f64) as usize;
    (0..count.min(most)).map(move |k| if count <= most { k } else { spread(k) })
}
