//! Files: reading points, meshes and drawings
//!
//! A file that is damaged, cut off or in doubt is PROX_ERROR_FORMAT. The message names the line, and
//! in backquotes the option that settles a doubt. One that cannot be opened is PROX_ERROR_FILE.

use std::ffi::{CString, c_void};

use super::c_char;

use super::curve::ProxCurve;
use super::extensible::{Extensible, StructOutput, read_options};
use super::file_common::*;
use super::fit_common::unless_zero;
use super::guard::{Outcome, guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{free_handle, handle, input, new_handle, null_if_empty};
use super::surface::ProxSurface;
use crate::io::phrases::one_line;
use crate::io::{self, Arrangement, Brackets, Data, Layout, Mark, ReadOptions, Separator};

/// What a file holds. It does not change.
pub struct ProxData {
    data: Data,
    title: CString,
    warnings: CString,
}

/// How the points of a file stand to each other.
pub type ProxArrangement = u32;
/// A grid if each row starts far from the end of the last, and otherwise a list.
pub const PROX_ARRANGEMENT_AUTO: ProxArrangement = 0;
/// Along a curve, so no grid.
pub const PROX_ARRANGEMENT_CURVE: ProxArrangement = 1;
/// On a surface, so in space, and a grid if any rows can be found.
pub const PROX_ARRANGEMENT_SURFACE: ProxArrangement = 2;
/// On a surface, in no order.
pub const PROX_ARRANGEMENT_CLOUD: ProxArrangement = 3;

/// What stands between the columns of a table.
pub type ProxSeparator = u32;
/// Found from the file.
pub const PROX_SEPARATOR_AUTO: ProxSeparator = 0;
/// Any run of spaces and tabs.
pub const PROX_SEPARATOR_SPACE: ProxSeparator = 1;
/// One tab.
pub const PROX_SEPARATOR_TAB: ProxSeparator = 2;
/// A comma.
pub const PROX_SEPARATOR_COMMA: ProxSeparator = 3;
/// A semicolon.
pub const PROX_SEPARATOR_SEMICOLON: ProxSeparator = 4;
/// A vertical bar.
pub const PROX_SEPARATOR_BAR: ProxSeparator = 5;

/// The decimal mark of a table.
pub type ProxDecimal = u32;
/// Found from the file.
pub const PROX_DECIMAL_AUTO: ProxDecimal = 0;
/// 0.5
pub const PROX_DECIMAL_POINT: ProxDecimal = 1;
/// 0,5
pub const PROX_DECIMAL_COMMA: ProxDecimal = 2;

/// What (0.5) means in a table.
pub type ProxBrackets = u32;
/// Such a file is refused, unless it also has a number such as (-0.5).
pub const PROX_BRACKETS_AUTO: ProxBrackets = 0;
/// -0.5, as in accounts.
pub const PROX_BRACKETS_NEGATIVE: ProxBrackets = 1;
/// 0.5, as in old tables of airfoils.
pub const PROX_BRACKETS_PLAIN: ProxBrackets = 2;

/// What the lines of a table are.
pub type ProxLayout = u32;
/// Found from the file.
pub const PROX_LAYOUT_AUTO: ProxLayout = 0;
/// Points in their order.
pub const PROX_LAYOUT_PLAIN: ProxLayout = 1;
/// An airfoil's two sides, each from the nose to the tail.
pub const PROX_LAYOUT_LEDNICER: ProxLayout = 2;
/// The rows of a matrix of heights.
pub const PROX_LAYOUT_HEIGHTS: ProxLayout = 3;

/// How to read a file. Only one that is in doubt needs any of these.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxReadOptions {
    pub struct_size: usize,
    /// The points are a grid with rows of this length.
    pub row_length: usize,
    /// Keeps only this curve of a drawing, counted from 1.
    pub outline: usize,
    /// The columns of the coordinates, by name or by number from 1, as in "east,north" or "2,3,4".
    pub columns: *const c_char,
    /// How far the polyline of a drawing's points may be from its curve. 0: 1e-5 of its size.
    pub tolerance: f64,
    /// The steps in x and y of a matrix of heights. Both 0: 1.
    pub cell_size: [f64; 2],
    pub format: ProxFormat,
    /// A table that names another unit is refused.
    pub units: ProxUnit,
    pub arrangement: ProxArrangement,
    pub separator: ProxSeparator,
    pub decimal: ProxDecimal,
    pub brackets: ProxBrackets,
    pub layout: ProxLayout,
    /// Must be 0.
    pub reserved: u32,
}

// SAFETY: `repr(C)` numbers and a pointer that start with the size, leave no padding, and may all be zero.
unsafe impl Extensible for ProxReadOptions {}

/// A file's content. The pointers are borrowed until prox_data_free, and an array that the file lacks
/// is NULL. Every number is finite.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxDataView {
    /// Set this to sizeof(ProxDataView).
    pub struct_size: usize,
    /// The number of `points`.
    pub point_count: usize,
    /// 0 unless the file is a mesh.
    pub triangle_count: usize,
    /// The rows of `grid`; 0 unless the points stand in rows.
    pub row_count: usize,
    /// The points in each of them.
    pub row_length: usize,
    /// Those of a drawing, or 1 for a saved curve. prox_data_curve gives each.
    pub curve_count: usize,
    /// Packed: the points of a table or a cloud, those of a grid less its holes, or a mesh's welded
    /// vertices. A drawing of one curve has a polyline along that, to fit with PROX_FIT_FLAG_POLYLINE.
    /// Any other drawing has none, nor has a saved shape.
    pub points: *const f64,
    /// For each point of a table, its line from 1.
    pub lines: *const u32,
    /// Three indices of points for each triangle.
    pub triangles: *const u32,
    /// The points again, row by row, for prox_surface_fit. A hole is at the origin.
    pub grid: *const f64,
    /// For each of those 1, or 0 for a hole: the weights for prox_surface_fit.
    pub grid_weights: *const f64,
    /// The line above a table, or "". UTF-8.
    pub title: *const c_char,
    /// What the user should know about how the file was read, a line for each thing, or "". UTF-8.
    pub warnings: *const c_char,
    /// The number of coordinates in a point.
    pub dimension: u32,
    /// The format in which the file was read.
    pub format: ProxFormat,
    /// The unit that the file or the options name. Pass it on to ProxWriteOptions.
    pub units: ProxUnit,
    /// Whether the file is a saved surface, which prox_data_surface gives.
    pub has_surface: u32,
    /// Whether the points are no grid or mesh, and cover a surface rather than follow a curve.
    pub is_cloud: u32,
    /// Zero.
    pub reserved: u32,
}

// SAFETY: it is `repr(C)`, starts with its size, and holds only numbers and raw pointers, with no padding.
unsafe impl Extensible for ProxDataView {}

const ARRANGEMENTS: Choices<Arrangement> = Choices(
    PROX_ARRANGEMENT_AUTO,
    &[
        (PROX_ARRANGEMENT_CURVE, Arrangement::Curve),
        (PROX_ARRANGEMENT_SURFACE, Arrangement::Surface),
        (PROX_ARRANGEMENT_CLOUD, Arrangement::Cloud),
    ],
);
const SEPARATORS: Choices<Separator> = Choices(
    PROX_SEPARATOR_AUTO,
    &[
        (PROX_SEPARATOR_SPACE, Separator::Space),
        (PROX_SEPARATOR_TAB, Separator::Tab),
        (PROX_SEPARATOR_COMMA, Separator::Comma),
        (PROX_SEPARATOR_SEMICOLON, Separator::Semicolon),
        (PROX_SEPARATOR_BAR, Separator::Bar),
    ],
);
const MARKS: Choices<Mark> = Choices(
    PROX_DECIMAL_AUTO,
    &[(PROX_DECIMAL_POINT, Mark::Point), (PROX_DECIMAL_COMMA, Mark::Comma)],
);
const BRACKETS: Choices<Brackets> = Choices(
    PROX_BRACKETS_AUTO,
    &[(PROX_BRACKETS_NEGATIVE, Brackets::Negative), (PROX_BRACKETS_PLAIN, Brackets::Plain)],
);
const LAYOUTS: Choices<Layout> = Choices(
    PROX_LAYOUT_AUTO,
    &[
        (PROX_LAYOUT_PLAIN, Layout::Plain),
        (PROX_LAYOUT_LEDNICER, Layout::Lednicer),
        (PROX_LAYOUT_HEIGHTS, Layout::Heights),
    ],
);

/// # Safety
/// `options` and its `columns` follow the header's rules.
unsafe fn core_options(options: *const ProxReadOptions) -> Outcome<ReadOptions> {
    // SAFETY: passed on as it came.
    let given = unsafe { read_options(options, "options") }?;
    // SAFETY: likewise.
    let columns = unsafe { optional_text(given.columns, "options->columns") }?;
    if given.reserved != 0 {
        return Err(
            error!(Unsupported, "options->reserved is {}; it must be 0", given.reserved).into()
        );
    }
    Ok(ReadOptions {
        format: FORMATS.value("options->format", given.format)?,
        units: UNITS.value("options->units", given.units)?,
        arrangement: ARRANGEMENTS
            .value("options->arrangement", given.arrangement)?
            .unwrap_or_default(),
        row_length: unless_zero(given.row_length),
        // One more than is allowed is enough to refuse them.
        columns: columns.map(|names| names.splitn(4, ',').map(|name| name.trim().into()).collect()),
        separator: SEPARATORS.value("options->separator", given.separator)?,
        decimal: MARKS.value("options->decimal", given.decimal)?,
        brackets: BRACKETS.value("options->brackets", given.brackets)?,
        layout: LAYOUTS.value("options->layout", given.layout)?,
        cell_size: unless_zero(given.cell_size),
        outline: unless_zero(given.outline),
        tolerance: unless_zero(given.tolerance),
    })
}

impl From<Data> for ProxData {
    fn from(data: Data) -> Self {
        // No NUL is left after `one_line`.
        let text = |text: String| CString::new(text).unwrap_or_default();
        let title = text(one_line(data.title.as_deref().unwrap_or_default()));
        let warnings = text(data.warnings.iter().map(|line| one_line(line) + "\n").collect());
        Self { data, title, warnings }
    }
}

/// Reads the file at `path`: a table of points, a grid, a mesh, a cloud, a drawing or a saved shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_data_read(
    path: *const c_char,
    options: *const ProxReadOptions,
    data: *mut *mut ProxData,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(data, "data", || {
                Ok(Data::read(file_path(path)?, &core_options(options)?)?.into())
            })
        })
    }
}

/// The same for a file's `length` bytes in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_data_parse(
    bytes: *const c_void,
    length: usize,
    options: *const ProxReadOptions,
    data: *mut *mut ProxData,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(data, "data", || {
                io::check_length(length)?;
                let bytes = input(bytes.cast::<u8>(), length, "bytes")?;
                Ok(Data::parse(bytes, &core_options(options)?)?.into())
            })
        })
    }
}

/// Fills `view` with the file's counts and arrays. Nothing is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_data_view(
    data: *const ProxData,
    view: *mut ProxDataView,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let ProxData { data, title, warnings } = handle(data, "data")?;
            let grid = data.grid.as_ref();
            StructOutput::new(view, "view")?.write(ProxDataView {
                struct_size: 0,
                point_count: data.point_count(),
                triangle_count: data.triangles.len() / 3,
                row_count: grid.map_or(0, |grid| grid.weights.len() / grid.row_length),
                row_length: grid.map_or(0, |grid| grid.row_length),
                curve_count: data.curves.len(),
                points: null_if_empty(&data.points),
                lines: null_if_empty(&data.lines),
                triangles: null_if_empty(&data.triangles),
                grid: null_if_empty(grid.map_or(&[], |grid| &grid.points)),
                grid_weights: null_if_empty(grid.map_or(&[], |grid| &grid.weights)),
                title: title.as_ptr(),
                warnings: warnings.as_ptr(),
                dimension: data.dimension as u32,
                format: FORMATS.code(Some(data.format)),
                units: UNITS.code(data.units),
                has_surface: data.surface.is_some().into(),
                is_cloud: data.is_cloud.into(),
                reserved: 0,
            });
            Ok(())
        })
    }
}

/// A copy of the file's curve `index`, from 0. That of a drawing is exact: a rational B-spline that
/// joins all the lines, arcs and splines which meet end to end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_data_curve(
    data: *const ProxData,
    index: usize,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                let curves = &handle(data, "data")?.data.curves;
                let missing = || {
                    error!(Argument, "index is {index}, but the file has {} curves", curves.len())
                };
                Ok(ProxCurve(curves.get(index).ok_or_else(missing)?.try_clone()?))
            })
        })
    }
}

/// A copy of the file's saved surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_data_surface(
    data: *const ProxData,
    surface: *mut *mut ProxSurface,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(surface, "surface", || {
                let saved = handle(data, "data")?.data.surface.as_ref();
                Ok(ProxSurface(
                    saved
                        .ok_or_else(|| error!(Argument, "the file is no saved surface"))?
                        .try_clone()?,
                ))
            })
        })
    }
}

/// Frees a file's content, and with it the arrays of its views. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_data_free(data: *mut ProxData) {
    // SAFETY: the caller gives up a live handle, or passes NULL.
    unsafe { free_handle(data) }
}
