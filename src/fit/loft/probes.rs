//! Places along a row at which its curve is looked at. Control points themselves would mistake a slide
//! along the curve for a change of its shape.

use smallvec::SmallVec;

use crate::fit::engine::Side;
use crate::vector::Vec3;
use crate::{Curve, Result, memory};

/// The fractions of each span at which there is one.
const FRACTIONS: [f64; 3] = [0.1, 0.5, 0.9];

pub(super) struct Probe {
    /// The control points that act there, each with its weights in the point and in the tangent.
    blend: SmallVec<[(usize, [f64; 2]); 4]>,
    /// On an edge, a crease or a guide, a move within the surface changes the shape too.
    is_on_line: bool,
}

impl Probe {
    /// One on each of the lines at these `values` of v.
    pub fn on_lines(side: &Side, values: impl Iterator<Item = f64>) -> Result<Vec<Self>> {
        Self::at(side, values.map(|v| (v, true)))
    }

    /// Those that show all of a curve on `side`.
    pub fn all(side: &Side) -> Result<Vec<Self>> {
        let inner = side.breaks.windows(2).flat_map(|ends| {
            FRACTIONS.map(|fraction| ends[0].t + fraction * (ends[1].t - ends[0].t))
        });
        let lines = side
            .corners()
            .map(|corner| corner.0)
            .chain([0.0, 1.0].into_iter().filter(|_| !side.form.closed));
        Self::at(side, inner.map(|v| (v, false)).chain(lines.map(|v| (v, true))))
    }

    fn at(side: &Side, places: impl Iterator<Item = (f64, bool)>) -> Result<Vec<Self>> {
        let curve = Curve::from_basis(side.basis()?, memory::filled(0.0, side.count)?, 1)?;
        let mut weights = memory::filled(0.0, 2 * side.count)?;
        memory::try_collected(places.map(|(v, is_on_line)| {
            curve.basis(&[v], 1, &mut weights)?;
            let all = (0..side.count).map(|j| (j, [weights[j], weights[side.count + j]]));
            Ok(Self { blend: all.filter(|own| own.1 != [0.0; 2]).collect(), is_on_line })
        }))
    }

    /// Each control point that acts, with its weight.
    pub fn weights(&self) -> impl Iterator<Item = (usize, f64)> {
        self.blend.iter().map(|&(j, weights)| (j, weights[0]))
    }

    /// The point of the curve whose control points are `of` their indices.
    pub fn point(&self, of: impl Fn(usize) -> Vec3) -> Vec3 {
        self.weights().map(|(j, weight)| of(j) * weight).sum()
    }

    /// The unit vectors along which a move changes the shape, where a `row` goes on along `travel`; or zero.
    pub fn normals(&self, row: &[Vec3], travel: Vec3) -> [Vec3; 2] {
        let tangent: Vec3 = self.blend.iter().map(|&(j, weights)| row[j] * weights[1]).sum();
        let normal = tangent.cross(&travel).try_normalize(0.0).unwrap_or_default();
        let aside = normal.cross(&travel).try_normalize(0.0).filter(|_| self.is_on_line);
        [normal, aside.unwrap_or_default()]
    }
}
