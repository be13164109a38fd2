//! What a file holds.

use super::{Format, Unit};
use crate::convert::boxes::Aabb;
use crate::vector::{Vec3, padded};
use crate::{Bounds, Curve, Result, Surface};

/// Points, a grid, a mesh, the curves of a drawing, or a saved shape. Every number is finite.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Data {
    /// The format in which it was read.
    pub format: Format,
    /// The number of coordinates in a point.
    pub dimension: usize,
    /// Packed: the points of a table or a cloud, those of a grid less its holes, or a mesh's welded
    /// vertices. A drawing of one curve has a polyline along that. Any other drawing has none, nor
    /// has a saved shape.
    pub points: Vec<f64>,
    /// For each point of a table, its line from 1. Other formats have none.
    pub lines: Vec<u32>,
    /// The points again, if they stand in rows.
    pub grid: Option<Grid>,
    /// Three indices of points for each triangle of a mesh.
    pub triangles: Vec<u32>,
    /// Whether the points are no grid or mesh, and cover a surface rather than follow a curve.
    pub is_cloud: bool,
    /// A saved curve, or those of a drawing, exactly: what meets end to end is one curve.
    pub curves: Vec<Curve>,
    /// A saved surface.
    pub surface: Option<Surface>,
    /// The unit that the file or the options name. No coordinate is scaled for it.
    pub units: Option<Unit>,
    /// The line above a table.
    pub title: Option<String>,
    /// The column of each coordinate in a table, from 1.
    pub columns: Vec<usize>,
    /// The lines of a table that were left out, as notes or for a missing value.
    pub skipped_lines: Vec<u32>,
    /// What the user should know about how the file was read.
    pub warnings: Vec<String>,
}

/// Points in rows, as [`Surface::fit`] takes them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grid {
    /// The number of points in a row.
    pub row_length: usize,
    /// Packed, row by row. A hole is at the origin.
    pub points: Vec<f64>,
    /// 1 for each point, and 0 for each hole.
    pub weights: Vec<f64>,
    /// As [`Data::lines`], with the holes.
    pub lines: Vec<u32>,
}

impl Data {
    /// The number of [`points`](Self::points).
    pub fn point_count(&self) -> usize {
        self.points.len() / self.dimension.max(1)
    }

    /// The box round the curves or the surface, or else round the points.
    pub fn bounds(&self) -> Result<Bounds> {
        if let Some(surface) = &self.surface {
            return surface.bounds();
        }
        let mut all = Aabb::around(self.points.chunks_exact(self.dimension.max(1)).map(padded));
        for curve in &self.curves {
            let own = curve.bounds(None)?;
            all = all.with(Vec3::from(own.min)).with(Vec3::from(own.max));
        }
        Ok(Bounds { min: all.low.into(), max: all.high.into() })
    }
}
