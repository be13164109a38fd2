//! What a format's reader has found, and how that becomes `Data`.

use super::{Arrangement, ReadOptions, cloud, grid};
use crate::io::phrases::counted;
use crate::io::{Data, Format, Grid, Unit};
use crate::{Curve, MAX_COORDINATE, MAX_POINTS, Result, memory};

/// Beyond this, skipped lines get no warning of their own.
const MOST_WARNINGS: usize = 20;

#[derive(Default)]
pub(super) struct Contents {
    /// Packed. A hole has a NaN.
    pub values: Vec<f64>,
    /// 2 or 3.
    pub dimension: usize,
    /// The line of each point from 1, or none.
    pub lines: Vec<u32>,
    pub triangles: Vec<u32>,
    pub curves: Vec<Curve>,
    /// The length of a grid's rows, where the format states it.
    pub row_length: Option<usize>,
    /// Blank lines cut the points into several blocks that are all this long.
    pub block_length: Option<usize>,
    pub units: Option<Unit>,
    pub title: Option<String>,
    pub columns: Vec<usize>,
    /// The lines that might have been points and were left out.
    pub skipped: Vec<Skipped>,
    /// What else the user should know.
    pub remarks: Vec<String>,
}

pub(super) struct Skipped {
    pub line: u32,
    pub reason: String,
}

impl Contents {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, ..Self::default() }
    }

    /// The number of points, holes included.
    pub fn count(&self) -> usize {
        self.values.len() / self.dimension
    }

    pub fn point(&self, index: usize) -> &[f64] {
        &self.values[index * self.dimension..][..self.dimension]
    }

    pub fn is_hole(&self, index: usize) -> bool {
        self.point(index).iter().any(|value| value.is_nan())
    }

    /// Adds the first `dimension` coordinates of `point`.
    pub fn push(&mut self, point: [f64; 3]) -> Result<()> {
        if self.values.len() == MAX_POINTS * self.dimension {
            return Err(too_many_points());
        }
        memory::reserve(&mut self.values, self.dimension)?;
        self.values.extend_from_slice(&point[..self.dimension]);
        Ok(())
    }

    /// Keeps these points, in this order.
    pub fn select(&mut self, indices: impl Iterator<Item = usize> + Clone) -> Result<()> {
        let values = memory::collected(indices.clone().flat_map(|i| self.point(i)).copied())?;
        self.lines = memory::collected(indices.filter_map(|i| self.lines.get(i).copied()))?;
        (self.values, self.block_length) = (values, None);
        Ok(())
    }

    pub fn into_data(mut self, format: Format, options: &ReadOptions) -> Result<Data> {
        self.check(options)?;
        let grid = self.row_length(format, options)?.map(|length| self.grid(length)).transpose()?;
        self.drop_holes(grid.is_none())?;
        let is_cloud = match options.arrangement {
            _ if grid.is_some()
                || self.dimension < 3
                || !self.triangles.is_empty()
                || !self.curves.is_empty() =>
            {
                false
            }
            Arrangement::Auto => {
                cloud::is_cloud(&self, matches!(format, Format::Ply | Format::Pcd | Format::Off))?
            }
            arrangement => arrangement != Arrangement::Curve,
        };
        self.skipped.sort_unstable_by_key(|skipped| skipped.line);
        let shown = self.skipped.iter().take(MOST_WARNINGS);
        let mut warnings: Vec<String> = shown
            .map(|Skipped { line, reason }| format!("skipped line {line}: {reason}"))
            .collect();
        if self.skipped.len() > MOST_WARNINGS {
            warnings.push(format!("skipped {} more", self.skipped.len() - MOST_WARNINGS));
        }
        warnings.append(&mut self.remarks);
        Ok(Data {
            format,
            dimension: self.dimension,
            points: self.values,
            lines: self.lines,
            grid,
            triangles: self.triangles,
            is_cloud,
            curves: self.curves,
            surface: None,
            units: options.units.or(self.units),
            title: self.title,
            columns: self.columns,
            skipped_lines: memory::collected(self.skipped.iter().map(|skipped| skipped.line))?,
            warnings,
        })
    }

    fn check(&self, options: &ReadOptions) -> Result<()> {
        if self.curves.is_empty() && (0..self.count()).all(|index| self.is_hole(index)) {
            let why = if self.count() > 0 { ": each lacks a coordinate" } else { "" };
            fail!(Format, "the file has no points{why}");
        }
        if options.needs_three() && self.dimension != 3 {
            fail!(Format, "a surface needs 3 columns, but there are 2");
        }
        let Some(at) = self.values.iter().position(|value| value.abs() > MAX_COORDINATE) else {
            return Ok(());
        };
        let (index, value) = (at / self.dimension, self.values[at]);
        let place = match self.lines.get(index) {
            Some(line) => format!("line {line}"),
            None => format!("point {}", index + 1),
        };
        fail!(Limit at index, "{place} has {value:e}; the limit is {MAX_COORDINATE:e}")
    }

    fn row_length(&self, format: Format, options: &ReadOptions) -> Result<Option<usize>> {
        let count = self.count();
        let is_list = self.triangles.is_empty() && !matches!(format, Format::Dxf | Format::Svg);
        Ok(match (options.row_length, options.arrangement) {
            (Some(length), _) if !count.is_multiple_of(length) => {
                fail!(Format, "{count} points do not make whole rows of {length}")
            }
            (Some(length), _) => Some(length),
            (_, Arrangement::Curve | Arrangement::Cloud) => None,
            _ if self.row_length.is_some() || !is_list => self.row_length,
            (_, Arrangement::Surface) => grid::row_length(self),
            (_, Arrangement::Auto) => grid::evident_row_length(self),
        })
    }

    fn grid(&self, row_length: usize) -> Result<Grid> {
        let weight = |index| if self.is_hole(index) { 0.0 } else { 1.0 };
        let weights = memory::collected((0..self.count()).map(weight))?;
        let mut points = memory::copied(&self.values)?;
        let holes = points.chunks_exact_mut(3).zip(&weights).filter(|(_, weight)| **weight == 0.0);
        holes.for_each(|(point, _)| point.fill(0.0));
        Ok(Grid { row_length, points, weights, lines: memory::copied(&self.lines)? })
    }

    /// Only in a grid is a hole nothing to report.
    fn drop_holes(&mut self, are_reported: bool) -> Result<()> {
        let kept = memory::collected((0..self.count()).filter(|&index| !self.is_hole(index)))?;
        let hole_count = self.count() - kept.len();
        if hole_count == 0 {
            return Ok(());
        }
        if are_reported && self.lines.is_empty() {
            let holes = counted(hole_count, "point");
            self.remarks.push(format!("left out {holes} with a missing coordinate"));
        } else if are_reported {
            memory::reserve(&mut self.skipped, hole_count)?;
            for index in 0..self.count() {
                if self.is_hole(index) {
                    let reason = "a coordinate is missing".into();
                    self.skipped.push(Skipped { line: self.lines[index], reason });
                }
            }
        }
        self.select(kept.iter().copied())
    }
}

pub(super) fn too_many_points() -> crate::Error {
    error!(Limit, "the file has more than the limit of {MAX_POINTS} points")
}
