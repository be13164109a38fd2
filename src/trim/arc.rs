//! One Bézier piece of a loop, in fractions of the domain.

use smallvec::SmallVec;

use super::GAP;
use crate::convert::boxes::Aabb;
use crate::spatial::off_segment;
use crate::spline::bezier::{blend, split};
use crate::vector::Vec3;
use crate::{Curve, Result, memory};

/// Halving more often than this leaves less than the rounding of a parameter.
pub(super) const MAX_DEPTH: u8 = 48;

/// The rectangle of parameters.
#[derive(Clone, Copy)]
pub(super) struct Domain(pub [(f64, f64); 2]);

impl Domain {
    pub fn fractions(self, uv: [f64; 2]) -> Vec3 {
        let [x, y] = [0, 1].map(|k| (uv[k] - self.0[k].0) / (self.0[k].1 - self.0[k].0));
        Vec3::new(x, y, 0.0)
    }

    /// For a message.
    pub fn named(self, fractions: Vec3) -> String {
        let [u, v] = [0, 1].map(|k| blend(self.0[k].0, self.0[k].1, fractions[k]) as f32);
        format!("(u, v) = ({u:?}, {v:?})")
    }
}

/// One side of the rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Side {
    /// The direction that it runs along.
    pub axis: usize,
    /// 0 at the start of the other direction, and 1 at its end.
    pub end: usize,
}

#[derive(Clone)]
pub(super) struct Arc {
    /// In the loop's parameter.
    pub range: (f64, f64),
    /// Each control point times its weight, and the weight.
    weighted: SmallVec<[f64; 12]>,
    pub ends: [Vec3; 2],
    /// No point is further from the chord.
    pub bulge: f64,
    pub depth: u8,
    /// The side that its whole knot span lies on.
    pub side: Option<Side>,
}

impl Arc {
    /// One for each knot span of a plain 2D curve.
    pub fn all_of(curve: &Curve, domain: Domain) -> Result<Vec<Self>> {
        let (spline, mut arcs) = (curve.to_spline(None)?, Vec::new());
        let mut piece = vec![0.0; (spline.degree + 1) * spline.stride];
        for span in spline.degree..spline.count() {
            if spline.knots[span] == spline.knots[span + 1] {
                continue;
            }
            let range = spline.piece(span, &mut piece);
            let weighted = piece.chunks_exact(spline.stride).flat_map(|point| {
                let weight = point.get(2).copied().unwrap_or(1.0);
                let fractions = domain.fractions([point[0] / weight, point[1] / weight]);
                [fractions.x * weight, fractions.y * weight, weight]
            });
            let mut arc = Self::new(range, weighted.collect(), 0, None);
            let mut sides = (0..4).map(|i| Side { axis: i / 2, end: i % 2 });
            arc.side = sides.find(|side| {
                arc.points().all(|point| (point[1 - side.axis] - side.end as f64).abs() <= GAP)
            });
            memory::push(&mut arcs, arc)?;
        }
        Ok(arcs)
    }

    fn new(
        range: (f64, f64),
        weighted: SmallVec<[f64; 12]>,
        depth: u8,
        side: Option<Side>,
    ) -> Self {
        let ends = [&weighted[..3], &weighted[weighted.len() - 3..]].map(projected);
        let off = |point: &[f64]| off_segment(projected(point), ends[0], ends[1]).norm_squared();
        let bulge = weighted.chunks_exact(3).map(off).fold(0.0, f64::max).sqrt();
        Self { range, weighted, ends, bulge, depth, side }
    }

    pub fn points(&self) -> impl Iterator<Item = Vec3> + Clone {
        self.weighted.chunks_exact(3).map(projected)
    }

    pub fn bounds(&self) -> Aabb {
        Aabb::around(self.points())
    }

    pub fn size(&self) -> f64 {
        self.bounds().origin_and_size().1
    }

    pub fn halves(&self) -> [Self; 2] {
        let (mut before, mut after) = (self.weighted.clone(), self.weighted.clone());
        split(&mut after, 3, 0.5, &mut before);
        let ((start, end), depth) = (self.range, self.depth + 1);
        let middle = start.midpoint(end);
        [
            Self::new((start, middle), before, depth, self.side),
            Self::new((middle, end), after, depth, self.side),
        ]
    }

    /// Whether it is as straight as matters, or as halving can make it.
    pub fn is_straight(&self) -> bool {
        self.bulge <= 0.25 * GAP || self.depth >= MAX_DEPTH
    }

    /// Whether it never goes back along the unit vector `direction`.
    pub fn advances(&self, direction: Vec3) -> bool {
        let mut legs = self.points().zip(self.points().skip(1)).map(|(from, to)| to - from);
        legs.all(|leg| leg.dot(&direction) >= -0.25 * GAP)
    }
}

fn projected(weighted: &[f64]) -> Vec3 {
    Vec3::new(weighted[0] / weighted[2], weighted[1] / weighted[2], 0.0)
}
