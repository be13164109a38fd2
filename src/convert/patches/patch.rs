//! One patch, put together from the net and the strips of both directions.

use std::ops::Range;

use nalgebra::Vector4;

use super::strips::{Strips, wrapped};
use crate::vector::Vec3;
use crate::{Result, Surface, host, memory};

/// A point times its weight, and the weight.
pub(crate) type Weighted = Vector4<f64>;

/// One rational Bézier patch.
pub(crate) struct Patch {
    pub ranges: [(f64, f64); 2],
    pub degrees: [usize; 2],
    /// `[u][v]`. The largest weight is 1.
    pub points: Vec<Weighted>,
    pub is_rational: bool,
}

/// Some columns of the net, converted along u on one cell. The patches along that cell share it.
pub(super) struct Band<'a> {
    strips: &'a [Strips; 2],
    cell: usize,
    /// On a periodic base they wrap round.
    columns: Range<usize>,
    /// `[coefficient][column]`.
    points: Vec<Weighted>,
    is_rational: bool,
}

impl<'a> Band<'a> {
    pub fn of(
        surface: &Surface,
        strips: &'a [Strips; 2],
        cell: usize,
        columns: Range<usize>,
    ) -> Result<Self> {
        let ([row_count, column_count], weights) =
            (surface.point_count(), surface.weights_in_effect());
        host::work(4 * (strips[0].degree + 1) * strips[0].acting(cell).len() * columns.len())?;
        let mut points = memory::filled(Weighted::zeros(), (strips[0].degree + 1) * columns.len())?;
        for (row, function) in strips[0].acting(cell).zip(strips[0].functions(cell)) {
            for (place, column) in columns.clone().enumerate() {
                let (i, j) = (wrapped(row, row_count), wrapped(column, column_count));
                let weight = weights.map_or(1.0, |weights| weights[i * column_count + j]);
                let point = surface.control(i, j).push(1.0) * weight;
                for (k, fraction) in function.iter().enumerate() {
                    points[k * columns.len() + place] += point * *fraction;
                }
            }
        }
        Ok(Self { strips, cell, columns, points, is_rational: weights.is_some() })
    }

    pub fn patch(&self, cell: usize) -> Result<Patch> {
        let [along_u, along_v] = self.strips;
        let (degrees, skipped) =
            ([along_u.degree, along_v.degree], along_v.acting(cell).start - self.columns.start);
        host::work(4 * (degrees[0] + 1) * (degrees[1] + 1) * along_v.acting(cell).len())?;
        let mut points = memory::filled(Weighted::zeros(), (degrees[0] + 1) * (degrees[1] + 1))?;
        for (row, given) in points
            .chunks_exact_mut(degrees[1] + 1)
            .zip(self.points.chunks_exact(self.columns.len()))
        {
            for (point, function) in given[skipped..].iter().zip(along_v.functions(cell)) {
                row.iter_mut().zip(function).for_each(|(sum, fraction)| *sum += point * *fraction);
            }
        }
        if self.is_rational {
            let heaviest = points.iter().map(|point| point.w).fold(f64::MIN_POSITIVE, f64::max);
            points.iter_mut().for_each(|point| *point /= heaviest);
        } else {
            points.iter_mut().for_each(|point| point.w = 1.0);
        }
        let ranges = [along_u.range(self.cell), along_v.range(cell)];
        Ok(Patch { ranges, degrees, points, is_rational: self.is_rational })
    }
}

impl Patch {
    /// The control points, whose hull holds the patch; `None` if a weight is not positive.
    pub(super) fn hull(&self) -> Option<impl Iterator<Item = Vec3>> {
        let is_convex = self.points.iter().all(|point| point.w > 0.0);
        is_convex.then(|| self.points.iter().map(|point| point.xyz() / point.w))
    }
}
