//! The curve itself, where its piece is not close enough.

use crate::Result;
use crate::basis::Side;
use crate::convert::proxy::{BezierProxy, Piece};
use crate::vector::Vec3;

/// The curve's point and first `N - 1` derivatives by the fraction of `piece`, from within that piece.
#[inline]
pub(super) fn true_jet<const N: usize>(
    proxy: &BezierProxy,
    piece: Piece,
    t: f64,
) -> Result<[Vec3; N]> {
    let Some(curve) = proxy.sampled_curve() else {
        let jet = piece.jet(piece.fraction(t));
        return Ok(std::array::from_fn(|k| jet[k]));
    };
    let mut jet = curve.jet::<N>(t, if t < piece.end { Side::Right } else { Side::Left })?;
    for k in 1..N {
        jet[k..].iter_mut().for_each(|derivative| *derivative *= piece.end - piece.start);
    }
    Ok(jet)
}
