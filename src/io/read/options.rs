//! What the caller may settle about a file. The rest is found from the file.

use super::table::{Brackets, Layout, Mark, Separator};
use crate::io::{Format, Unit};
use crate::{MAX_POINTS, Result, check};

/// How the points of a table or an array stand to each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrangement {
    /// A grid if each row starts far from the end of the last, and otherwise a list.
    #[default]
    Auto,
    /// Along a curve, so no grid.
    Curve,
    /// On a surface, so in space, and a grid if any rows can be found.
    Surface,
    /// On a surface, in no order.
    Cloud,
}

/// The options of [`Data::read`](crate::io::Data::read). Only a file that is in doubt needs any.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// By default the content tells the format, or else the extension.
    pub format: Option<Format>,
    /// What the coordinates are in. A table that names another unit is refused.
    pub units: Option<Unit>,
    /// Whether to look for a grid.
    pub arrangement: Arrangement,
    /// The points are a grid with rows of this length.
    pub row_length: Option<usize>,
    /// The two or three columns of the coordinates, each by its name or its number from 1.
    pub columns: Option<Vec<String>>,
    /// What stands between the columns.
    pub separator: Option<Separator>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
    /// What `(0.5)` means.
    pub brackets: Option<Brackets>,
    /// What the lines of a table are.
    pub layout: Option<Layout>,
    /// The steps in x and y of a matrix of heights; 1 by default.
    pub cell_size: Option<[f64; 2]>,
    /// Keeps only this curve of a drawing, counted from 1.
    pub outline: Option<usize>,
    /// How far the polyline of a drawing's points may be from its curve; 1e-5 of its size by default.
    pub tolerance: Option<f64>,
}

impl ReadOptions {
    pub(super) fn check(&self) -> Result<()> {
        self.tolerance.iter().try_for_each(|&value| check::tolerance("tolerance", value))?;
        let steps = self.cell_size.iter().flatten();
        steps.into_iter().try_for_each(|&step| check::tolerance("cell_size", step))?;
        if let Some(length) = self.row_length.filter(|length| !(2..=MAX_POINTS).contains(length)) {
            fail!(Argument, "row_length is {length}; it must be from 2 to {MAX_POINTS}");
        }
        if self.outline == Some(0) {
            fail!(Argument, "outline is 0; the curves of a drawing count from 1");
        }
        Ok(())
    }

    /// Whether a third column is a coordinate whatever it looks like.
    pub(super) fn needs_three(&self) -> bool {
        self.row_length.is_some()
            || matches!(self.arrangement, Arrangement::Surface | Arrangement::Cloud)
    }
}
