//! A matrix of heights: when a table of numbers is one, and its points.

use super::contents::Contents;
use super::{Arrangement, Layout, ReadOptions};
use crate::{MAX_POINTS, Result, memory};

/// A point with a number, an intensity, a colour and a normal has fewer columns than this.
const SURE_WIDTH: usize = 13;
const LONG_ROW: usize = 8;
/// A list of points has more than so many rows for each column.
const TALL: usize = 8;
/// What GIS programs write for a height that is not known, unless the file says otherwise.
pub(super) const NO_DATA: f64 = -9999.0;

/// Whether `values`, in rows of `width` with no names, are heights and not a point to a row.
pub(super) fn is_matrix(values: &[f64], width: usize, options: &ReadOptions) -> bool {
    if let Some(layout) = options.layout {
        return layout == Layout::Heights;
    }
    let may_be = options.columns.is_none() && options.arrangement != Arrangement::Curve;
    may_be
        && width > 3
        // Three long rows may as well be x, y and z.
        && values.len() >= if width >= LONG_ROW && options.cell_size.is_none() { 4 } else { 3 } * width
        && (width >= SURE_WIDTH
            || options.cell_size.is_some()
            || is_smooth_along_rows(values, width))
}

/// The columns of a list of points are different quantities, and their order means nothing. Along the
/// rows of a matrix, each column's second difference is less than what any two columns differ by.
fn is_smooth_along_rows(values: &[f64], width: usize) -> bool {
    let mean = |of_row: &dyn Fn(&[f64]) -> f64| {
        let known = values.chunks_exact(width).map(of_row).filter(|value| !value.is_nan());
        known.clone().map(f64::abs).sum::<f64>() / known.count() as f64
    };
    let pairs = (0..width).flat_map(|a| (0..a).map(move |b| (a, b)));
    let usual = pairs.clone().map(|(a, b)| mean(&|row| row[a] - row[b])).sum::<f64>()
        / pairs.count() as f64;
    let bend = |row: &[f64], at: usize| row[at - 1] - 2.0 * row[at] + row[at + 1];
    // One colour for all the points makes a long list look smooth. Measured heights have no constant column.
    let change = |at: usize| mean(&|row| row[at] - values[at]);
    let is_list = values.len() > TALL * width * width
        && change(width - 1) == 0.0
        && (0..3).all(|at| change(at) > 0.0);
    !is_list && (1..width - 1).all(|at| mean(&|row| bend(row, at)) < usual)
}

/// Makes holes of the heights that are [`NO_DATA`], if no other comes near that.
pub(super) fn note_no_data(points: &mut Contents) {
    let heights = || points.values.iter().skip(2).step_by(3);
    let is_apart = |&z: &f64| z == NO_DATA || z > NO_DATA / 2.0 || z.is_nan();
    if points.dimension == 3
        && heights().any(|&z| z == NO_DATA)
        && heights().any(|&z| z > NO_DATA)
        && heights().all(is_apart)
    {
        let marked = points.values.iter_mut().skip(2).step_by(3).filter(|z| **z == NO_DATA);
        marked.for_each(|z| *z = f64::NAN);
        points.remarks.push(format!("a height of {NO_DATA} is read as missing"));
    }
}

/// Where a matrix's columns and rows lie, if its margins say so.
#[derive(Default)]
pub(super) struct Margins {
    pub x: Option<Vec<f64>>,
    pub y: Option<Vec<f64>>,
}

/// The grid of `heights` in rows of `width`. x rises along a row and y from row to row, both from 0.
pub(super) fn grid(
    heights: &[f64],
    width: usize,
    margins: &Margins,
    options: &ReadOptions,
) -> Result<Contents> {
    if width < 2 || heights.len() < 2 * width {
        fail!(Format, "a matrix of heights needs at least 2 rows and 2 columns");
    }
    if heights.len() > MAX_POINTS {
        fail!(Limit, "the matrix has {} heights; the limit is {MAX_POINTS}", heights.len());
    }
    let place =
        |given: &Option<Vec<f64>>, axis: usize, index: usize| match (options.cell_size, given) {
            (Some(size), _) => size[axis] * index as f64,
            (None, Some(places)) => places[index],
            (None, None) => index as f64,
        };
    let mut contents = Contents { row_length: Some(width), ..Contents::new(3) };
    memory::reserve(&mut contents.values, 3 * heights.len())?;
    for (at, &z) in heights.iter().enumerate() {
        contents.push([place(&margins.x, 0, at % width), place(&margins.y, 1, at / width), z])?;
    }
    if options.cell_size.is_none() && margins.y.is_none() {
        contents.remarks.push(
            "read as a matrix of heights, 1 apart: `cell_size` gives another step, and `columns` reads a point from each row".into(),
        );
    }
    Ok(contents)
}
