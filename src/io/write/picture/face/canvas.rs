//! Pixels that keep whatever is nearest to the eye.

use std::ops::Range;

use super::colours::BLANK;
use super::views::View;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The most pixels that the triangles of one view may try. A scan takes a few for each triangle.
const MAX_WORK: usize = 2_000_000_000;

pub(super) struct Canvas {
    pub view: View,
    /// The width and the height.
    pub size: [usize; 2],
    /// Pixels to a local unit.
    pub zoom: f64,
    /// Row by row from the top: the colour, and how far towards the eye it is.
    pub colours: Vec<u8>,
    heights: Vec<f32>,
    work: usize,
}

impl Canvas {
    pub fn new(view: View, size: [usize; 2], zoom: f64) -> Result<Self> {
        let count = size[0] * size[1];
        let (colours, heights) = (memory::filled(BLANK, count)?, memory::filled(f32::MIN, count)?);
        Ok(Self { view, size, zoom, colours, heights, work: 0 })
    }

    /// Pixels to the right and down, and the height towards the eye in local units.
    #[inline]
    pub fn projected(&self, point: Vec3) -> Vec3 {
        let offset = self.view.turned(point) - self.view.centre;
        let [width, height] = [self.size[0] as f64, self.size[1] as f64];
        Vec3::new(0.5 * width + self.zoom * offset.x, 0.5 * height - self.zoom * offset.y, offset.z)
    }

    /// The pixels along one axis whose centres lie between two places.
    #[inline]
    fn between(&self, axis: usize, low: f64, high: f64) -> Range<usize> {
        (low - 0.5).ceil() as usize..self.size[axis].min((high + 0.5) as usize)
    }

    /// Whether nothing is more than `clearance` in front of `point`.
    pub fn shows(&self, point: Vec3, clearance: f64) -> bool {
        let at = self.projected(point);
        let [x, y] = [0, 1].map(|k| (at[k] as usize).min(self.size[k] - 1));
        f64::from(self.heights[y * self.size[0] + x]) <= at.z + clearance
    }

    /// Paints a triangle as if it were `lift` nearer. `colour` gets the pixel and each corner's fraction in it.
    #[inline]
    pub fn triangle(
        &mut self,
        corners: [Vec3; 3],
        lift: f64,
        mut colour: impl FnMut(usize, Vec3) -> u8,
    ) -> Result<()> {
        let (a, b, c) =
            (self.projected(corners[0]), self.projected(corners[1]), self.projected(corners[2]));
        let columns = self.between(0, a.x.min(b.x).min(c.x), a.x.max(b.x).max(c.x));
        let rows = self.between(1, a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y));
        self.work += columns.len() * rows.len();
        if self.work > MAX_WORK {
            fail!(
                Limit,
                "the triangles cover each other too often to be painted: the limit is {MAX_WORK} pixels"
            );
        }
        let area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
        for row in rows {
            for column in columns.clone() {
                let (x, y) = (column as f64 + 0.5 - a.x, row as f64 + 0.5 - a.y);
                let second = (x * (c.y - a.y) - y * (c.x - a.x)) / area;
                let third = (y * (b.x - a.x) - x * (b.y - a.y)) / area;
                // A pixel on an edge must not fall between its two triangles.
                if second >= -1e-9 && third >= -1e-9 && second + third <= 1.0 + 1e-9 {
                    let (pixel, first) = (row * self.size[0] + column, 1.0 - second - third);
                    let height = (first * a.z + second * b.z + third * c.z + lift) as f32;
                    if height > self.heights[pixel] {
                        self.heights[pixel] = height;
                        self.colours[pixel] = colour(pixel, Vec3::new(first, second, third));
                    }
                }
            }
        }
        Ok(())
    }

    /// Paints a disc at a projected place. It bulges, so that discs which overlap share their pixels fairly.
    #[inline]
    pub fn dot(&mut self, at: Vec3, radius: f64, colour: u8) {
        for row in self.between(1, at.y - radius, at.y + radius) {
            for column in self.between(0, at.x - radius, at.x + radius) {
                let (x, y, pixel) = (
                    column as f64 + 0.5 - at.x,
                    row as f64 + 0.5 - at.y,
                    row * self.size[0] + column,
                );
                let height = (at.z - (x * x + y * y) / (radius * self.zoom)) as f32;
                if x * x + y * y <= radius * radius && height > self.heights[pixel] {
                    (self.heights[pixel], self.colours[pixel]) = (height, colour);
                }
            }
        }
    }
}
