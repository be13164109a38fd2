//! The parameters to export.

use crate::basis::Basis;

#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub range: (f64, f64),
    /// The range is a periodic basis's domain, and the result is to be periodic too.
    pub is_closed: bool,
}

impl Extent {
    pub fn whole(basis: &Basis, keep_periodic: bool) -> Self {
        Self { range: basis.domain(), is_closed: keep_periodic && basis.is_periodic() }
    }
}
