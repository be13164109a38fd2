//! Refusing the flags that a call does not take, in the caller's words.

use super::construct::{PROX_DISPLACE_IN_HULL, PROX_DISPLACE_KEEP_TANGENTS};
use super::export::{PROX_BSPLINE_KEEP_PERIODIC, PROX_BSPLINE_NO_WEIGHTS};
use super::fit_common::*;
use super::surface_loft::*;
use super::tool_common::*;
use crate::Result;

/// The flags that share a prefix, and so may be joined in one word.
pub(super) struct Flags {
    prefix: &'static str,
    named: &'static [(u32, &'static str)],
}

macro_rules! flags {
    ($prefix:literal: $($flag:ident),+ $(,)?) => {
        Flags { prefix: $prefix, named: &[$(($flag, stringify!($flag))),+] }
    };
}

pub(super) const BSPLINE_FLAGS: Flags =
    flags!("PROX_BSPLINE_": PROX_BSPLINE_KEEP_PERIODIC, PROX_BSPLINE_NO_WEIGHTS);
pub(super) const DISPLACE_FLAGS: Flags =
    flags!("PROX_DISPLACE_": PROX_DISPLACE_IN_HULL, PROX_DISPLACE_KEEP_TANGENTS);
pub(super) const FIT_FLAGS: Flags = flags!("PROX_FIT_FLAG_":
    PROX_FIT_FLAG_FREE_ENDS,
    PROX_FIT_FLAG_CLOSED,
    PROX_FIT_FLAG_LOCAL_GAMMA,
    PROX_FIT_FLAG_HOLD_PARAMETERS,
    PROX_FIT_FLAG_BEST_EFFORT,
    PROX_FIT_FLAG_LIGHT,
    PROX_FIT_FLAG_POLYLINE,
    PROX_FIT_FLAG_OPEN,
    PROX_FIT_FLAG_KEEP_ORDER,
    PROX_FIT_FLAG_NO_CORNERS,
    PROX_FIT_FLAG_NO_LINES,
    PROX_FIT_FLAG_ALLOW_LOOPS,
    PROX_FIT_FLAG_ALLOW_INFLECTIONS,
    PROX_FIT_FLAG_ALLOW_OUTLIERS,
    PROX_FIT_FLAG_NO_OUTLIERS,
    PROX_FIT_FLAG_CLOSED_U,
    PROX_FIT_FLAG_CLOSED_V,
    PROX_FIT_FLAG_UNTRIMMED,
);
pub(super) const LOFT_FLAGS: Flags = flags!("PROX_LOFT_FLAG_":
    PROX_LOFT_FLAG_RING,
    PROX_LOFT_FLAG_CLOSED,
    PROX_LOFT_FLAG_OPEN,
    PROX_LOFT_FLAG_POLYLINE,
    PROX_LOFT_FLAG_BEST_EFFORT,
);
pub(super) const TOOL_FLAGS: Flags = flags!("PROX_TOOL_FLAG_":
    PROX_TOOL_FLAG_PROXIMITY,
    PROX_TOOL_FLAG_SHARP,
    PROX_TOOL_FLAG_KEEP_TANGENTS,
);

impl Flags {
    /// Refuses a bit of the argument `name` that is none of these flags.
    pub fn check(&self, name: &str, given: u32) -> Result<()> {
        self.check_among(name, given, self.named.iter().fold(0, |all, (flag, _)| all | flag))
    }

    /// Refuses the lowest bit of the argument `name` that is not among the `taken` flags.
    pub fn check_among(&self, name: &str, given: u32, taken: u32) -> Result<()> {
        let refused = given & !taken;
        if refused == 0 {
            return Ok(());
        }
        let (bit, prefix) = (refused.trailing_zeros(), self.prefix);
        match self.named.iter().find(|(flag, _)| *flag == 1 << bit) {
            Some((_, flag)) => {
                fail!(Unsupported, "{name} has {flag}, which this call does not take")
            }
            None => fail!(
                Unsupported,
                "{name} has bit {bit} set, which is no {prefix}* that this library knows"
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_flag_in_the_header_has_its_name() {
        for flags in [BSPLINE_FLAGS, DISPLACE_FLAGS, FIT_FLAGS, LOFT_FLAGS, TOOL_FLAGS] {
            let defined: Vec<&str> = include_str!("../../include/proxcurve.h")
                .lines()
                .filter_map(|line| line.strip_prefix("#define ")?.split(' ').next())
                .filter(|name| name.starts_with(flags.prefix))
                .collect();
            assert_eq!(defined, flags.named.iter().map(|(_, name)| *name).collect::<Vec<_>>());
        }
    }
}
