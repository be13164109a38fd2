//! The highest degree that goes into each kernel format.

use clap::ArgMatches;

use crate::arguments::get;

/// Open CASCADE takes 25, but above this its evaluator loses digits, and on a face whole millimetres.
const STEP_DEFAULT: usize = 12;
/// LibreCAD draws nothing above this.
pub const CUBIC: usize = 3;
const DXF_LIMIT: usize = 10;

/// What the user has said about degrees.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    /// `--max-degree`
    pub(super) most: Option<usize>,
    /// The `--degree` of a fit.
    fitted: Option<usize>,
}

impl Degrees {
    pub(super) fn new(matches: &ArgMatches) -> Self {
        // Only `fit` has this flag.
        let fitted = matches.try_get_one::<[usize; 2]>("degree").ok().flatten();
        Self { most: get(matches, "max-degree"), fitted: fitted.map(|&[u, v]| u.max(v)) }
    }

    pub(super) fn in_step(self) -> usize {
        self.most.unwrap_or(STEP_DEFAULT)
    }

    pub(super) fn in_dxf(self) -> usize {
        self.most.unwrap_or(self.fitted.unwrap_or(CUBIC).max(CUBIC)).min(DXF_LIMIT)
    }
}
