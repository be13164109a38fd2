//! What the sides of the domain ask of a net: edges that are one point, or that lie in a plane.

use super::layout::{Course, End};
use crate::fit::engine::{Band, Difference, Model, Net, Problem, Residuals, Side, Term};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The square root of a requirement's weight, against that of a control point's samples. What it leaves
/// is taken out after the solve.
const STIFFNESS: f64 = 100.0;

pub(super) struct Ends {
    band: Band,
    /// Each with its axis, and whether it is the last.
    ends: Vec<(End, usize, bool)>,
    /// Whether the row beside a pole can be in its tangent plane and still leave the surface free.
    is_smooth: bool,
}

/// A control point that is in the plane with this normal, at this height above a pole or the origin.
struct Level {
    point: usize,
    normal: Vec3,
    height: f64,
    pole: Option<usize>,
}

impl Level {
    fn miss(&self, points: &[Vec3]) -> f64 {
        (points[self.point] - self.pole.map_or(Vec3::zeros(), |pole| points[pole]))
            .dot(&self.normal)
            - self.height
    }
}

/// With the square root of their weight.
pub(super) struct Levels(Vec<Level>, f64);

impl Ends {
    pub fn new(courses: &[Course; 2], sides: &[Side; 2]) -> Self {
        let all = (0..4).map(|k| (courses[k / 2].ends[k % 2], k / 2, k % 2 == 1));
        let ends = all.filter(|end| !matches!(end.0, End::Edge | End::Trimmed)).collect();
        Self { band: Band::of(sides), ends, is_smooth: sides[0].count > 3 && sides[0].width() > 2 }
    }

    /// The control points that are `depth` rows in from an end.
    fn row(
        &self,
        (axis, is_last): (usize, bool),
        depth: usize,
    ) -> impl Iterator<Item = usize> + Clone + use<> {
        let band = self.band;
        let along = if is_last { band.counts[axis] - 1 - depth } else { depth };
        (0..band.counts[1 - axis])
            .map(move |k| band.point(if axis == 0 { [along, k] } else { [k, along] }))
    }

    /// Whether a control point is on an edge that is one point.
    pub fn is_collapsed(&self, at: [usize; 2]) -> bool {
        self.ends.iter().any(|&(end, axis, is_last)| {
            !matches!(end, End::Level(..))
                && at[axis] == usize::from(is_last) * (self.band.counts[axis] - 1)
        })
    }

    pub fn pins(&self) -> Result<Vec<(usize, Vec3)>> {
        let points = self.ends.iter().filter_map(|&(end, axis, is_last)| match end {
            End::Point(point) => Some(self.row((axis, is_last), 0).map(move |i| (i, point))),
            _ => None,
        });
        let mut pins = memory::collected(points.flatten())?;
        pins.sort_by_key(|pin| pin.0);
        pins.dedup_by_key(|pin| pin.0);
        Ok(pins)
    }

    /// Holds the points of each pole together, in a `problem` whose control points have this `mass`.
    pub fn tie(&self, problem: &mut Problem<2>, mass: f64) -> Result<()> {
        let by = STIFFNESS * mass.sqrt();
        for &(_, axis, is_last) in self.ends.iter().filter(|end| end.0 == End::Pole) {
            let row = self.row((axis, is_last), 0);
            for (a, b) in row.clone().zip(row.skip(1)) {
                memory::push(
                    &mut problem.differences,
                    Difference([(a, by), (b, -by), (a, 0.0), (a, 0.0)]),
                )?;
            }
        }
        Ok(())
    }

    /// With the tangent plane that `net` has at each pole.
    pub fn levels(&self, net: &Net<2>, mass: f64) -> Result<Levels> {
        let mut levels = Vec::new();
        for &(end, axis, is_last) in &self.ends {
            let edge = self.row((axis, is_last), 0);
            memory::reserve(&mut levels, self.band.counts[1 - axis])?;
            match end {
                End::Level(normal, height) => {
                    levels.extend(edge.map(|point| Level { point, normal, height, pole: None }))
                }
                End::Pole if self.is_smooth => {
                    let ring = self.row((axis, is_last), 1);
                    let points = ring.clone().map(|i| net.points[i]);
                    let sides = points.clone().zip(points.cycle().skip(1));
                    let normal = sides
                        .map(|(a, b)| a.cross(&b))
                        .sum::<Vec3>()
                        .try_normalize(0.0)
                        .unwrap_or_default();
                    levels.extend(ring.zip(edge).map(|(point, pole)| Level {
                        point,
                        normal,
                        height: 0.0,
                        pole: Some(pole),
                    }));
                }
                _ => {}
            }
        }
        Ok(Levels(levels, STIFFNESS * mass.sqrt()))
    }

    /// The nearest net that meets the requirements exactly, or `None` if there are none to meet.
    pub fn met(&self, net: &Net<2>) -> Result<Option<Net<2>>> {
        if self.ends.iter().all(|end| matches!(end.0, End::Point(_))) {
            return Ok(None);
        }
        let mut points = memory::copied(&net.points)?;
        for &(_, axis, is_last) in self.ends.iter().filter(|end| end.0 == End::Pole) {
            let row = self.row((axis, is_last), 0);
            let mean = row.clone().map(|i| points[i]).sum::<Vec3>() / row.clone().count() as f64;
            row.for_each(|i| points[i] = mean);
        }
        for level in self.levels(net, 0.0)?.0 {
            let miss = level.miss(&points);
            points[level.point] -= level.normal * miss;
        }
        Net::new(net.sides.clone(), points, 3).map(Some)
    }
}

impl Term<2> for Levels {
    fn add_residuals(&self, model: &Model<2>, residuals: &mut Residuals) -> Result<()> {
        self.0.iter().try_for_each(|level| {
            let of_pole = level.pole.map(|pole| (pole, -level.normal));
            let gradient = [(level.point, level.normal)].into_iter().chain(of_pole);
            residuals.push((level.miss(&model.net.points), self.1), false, gradient)
        })
    }
}
