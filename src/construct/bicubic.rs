//! The bicubic through sixteen points: the cubic through four, along each row and then each column.

use super::cubic::ShapeParameters;
use super::data::{Data, check_in_reach};
use crate::vector::Vec3;
use crate::{Result, Surface};

const CAUSE: &str = "shape_u or shape_v has parameters too near 0, 1 or each other";

impl Surface {
    /// The bicubic Bézier surface through a 4 x 4 grid of `points`, `[u][v]` with v fastest.
    ///
    /// Row `i` lies at `u` = 0, `shape_u[0]`, `shape_u[1]`, 1. Its points lie at `v` = 0, t1, t2, 1
    /// for the pair in `shape_v`, which holds one pair for all rows or one for each. Extreme
    /// parameters are refused as in [`Curve::interpolate_cubic`](crate::Curve::interpolate_cubic).
    pub fn interpolate_bicubic(
        points: &[f64],
        shape_u: [f64; 2],
        shape_v: &[[f64; 2]],
    ) -> Result<Surface> {
        let data = Data::new(points, 3, 16)?;
        if data.count != 16 {
            fail!(Argument, "points has {} points; a bicubic passes through 16", data.count);
        }
        Self::check_pair_count("the length of shape_v", shape_v.len())?;
        let along_u = ShapeParameters::new(shape_u[0], shape_u[1])
            .map_err(|error| error.within("shape_u"))?;
        let mut rows = [[Vec3::zeros(); 4]; 4];
        let mut parameters = Vec::new();
        for (i, (row, u)) in rows.iter_mut().zip(along_u.parameters()).enumerate() {
            let [t1, t2] = shape_v[i % shape_v.len()];
            let along_v = ShapeParameters::new(t1, t2)
                .map_err(|error| error!(Argument at i, "pair {i} of shape_v: {error}"))?;
            *row = along_v.controls(std::array::from_fn(|j| data.point(4 * i + j)));
            parameters.extend(along_v.parameters().into_iter().flat_map(|v| [u, v]));
        }
        let columns: [_; 4] = std::array::from_fn(|j| along_u.controls(rows.map(|row| row[j])));
        let net: [f64; 48] = std::array::from_fn(|k| columns[k / 3 % 4][k / 12][k % 3]);
        check_in_reach(&net, CAUSE)?;

        let surface = Surface::new(&net, 4, 4)?;
        let mut reached = [0.0; 48];
        surface.evaluate_many(&parameters, 0, &mut reached)?;
        data.check_reached(&reached, CAUSE)?;
        Ok(surface)
    }

    pub(crate) fn check_pair_count(name: &str, count: usize) -> Result<()> {
        if !matches!(count, 1 | 4) {
            fail!(Argument, "{name} is {count}; it must be 1, or 4 for one pair to a row");
        }
        Ok(())
    }
}
