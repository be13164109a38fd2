//! The triangles between two parallel rows of vertices that need not match.

use super::metric::{ErrorMetric, turn};
use crate::basis::Side;
use crate::query::surface::pairs::{Ranges, paired};
use crate::spline::bezier::blend;
use crate::vector::Vec3;
use crate::{Direction, Result, memory};

/// Where a triangle is sampled, in quarters of the way to each corner. The corners come first.
#[rustfmt::skip]
const LATTICE: [[u8; 3]; 15] = [
    [4, 0, 0], [0, 4, 0], [0, 0, 4], [3, 1, 0], [2, 2, 0], [1, 3, 0], [0, 3, 1], [0, 2, 2],
    [0, 1, 3], [1, 0, 3], [2, 0, 2], [3, 0, 1], [2, 1, 1], [1, 2, 1], [1, 1, 2],
];

/// So many triangles of a band are sampled together.
const BATCH: usize = 128;

/// Vertices on a line of constant u or v.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub along: &'a [f64],
    pub held: f64,
    /// The number of its first vertex in the face, and the step to the next.
    pub numbers: (usize, usize),
}

/// A corner of a triangle.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub parameters: [f64; 2],
    pub number: usize,
    /// Its row in the band, and its index there.
    row: usize,
    place: usize,
}

/// Two rows along `axis`, the one with the lower other parameter first.
#[derive(Clone, Copy)]
pub(super) struct Band<'a> {
    pub axis: usize,
    pub rows: [Row<'a>; 2],
}

impl Band<'_> {
    /// Anticlockwise in (u, v). The rows' segments are taken in the order of their middles, so a
    /// parameter that both rows have is joined by an edge.
    pub fn triangles(self) -> impl Iterator<Item = [Corner; 3]> {
        let corner = move |row: usize, place: usize| {
            let Row { along, held, numbers: (first, step) } = self.rows[row];
            Corner {
                parameters: paired(self.axis, along[place], held),
                number: first + place * step,
                row,
                place,
            }
        };
        let mut places = [0; 2];
        std::iter::from_fn(move || {
            let middles = [0, 1].map(|row| {
                let ends = self.rows[row].along.get(places[row]..places[row] + 2)?;
                Some(ends[0].midpoint(ends[1]))
            });
            let row = match middles {
                [Some(low), Some(high)] => usize::from(high < low),
                _ => middles.iter().position(Option::is_some)?,
            };
            let (low, high) = (corner(0, places[0]), corner(1, places[1]));
            places[row] += 1;
            let next = corner(row, places[row]);
            Some(if self.axis == 0 { [low, next, high] } else { [low, high, next] })
        })
    }

    /// The parameter along the band of the middle of each triangle that fails.
    pub fn faults(self, metric: &ErrorMetric, face: Ranges) -> Result<Vec<f64>> {
        // Every sample lies on one of five lines along the band, which as curves are far quicker to evaluate.
        let (direction, held) =
            ([Direction::U, Direction::V][self.axis], self.rows.map(|row| row.held));
        let line = |quarter: u8| {
            metric.surface.isocurve(direction, blend(held[0], held[1], f64::from(quarter) / 4.0))
        };
        let lines = memory::try_collected((0..=4).map(line))?;
        let row_normals = |row: Row| {
            metric
                .max_angle
                .map(|_| metric.normals(paired(self.axis, row.along, &[row.held]), face))
        };
        let normals =
            [row_normals(self.rows[0]).transpose()?, row_normals(self.rows[1]).transpose()?];
        let (mut faults, mut triangles) = (Vec::new(), self.triangles().peekable());
        while triangles.peek().is_some() {
            let some: Vec<[Corner; 3]> = triangles.by_ref().take(BATCH).collect();
            let quarter_of = |corners: &[Corner; 3], sample: usize| -> usize {
                corners
                    .iter()
                    .zip(LATTICE[sample])
                    .map(|(corner, fraction)| corner.row * usize::from(fraction))
                    .sum()
            };
            let mut parameters = <[Vec<f64>; 5]>::default();
            for corners in &some {
                let places = lattice(corners.map(|corner| corner.parameters), face);
                for (sample, uv) in places.iter().enumerate() {
                    parameters[quarter_of(corners, sample)].push(uv[self.axis]);
                }
            }
            let mut samples =
                memory::try_collected(lines.iter().zip(&parameters).map(|(line, t)| {
                    let mut points = memory::filled([0.0; 3], t.len())?;
                    line.evaluate_unchecked(t, 0, Side::Right, points.as_flattened_mut())?;
                    Ok(points.into_iter())
                }))?;
            for corners in &some {
                let points = std::array::from_fn(|sample| {
                    samples[quarter_of(corners, sample)].next().unwrap_or_default()
                });
                let normal = |k: usize| {
                    Ok(normals[corners[k].row]
                        .as_ref()
                        .map_or_else(Vec3::zeros, |row| row[corners[k].place]))
                };
                if !passes(metric, points, normal)? {
                    memory::push(
                        &mut faults,
                        corners.iter().map(|corner| corner.parameters[self.axis] / 3.0).sum(),
                    )?;
                }
            }
        }
        Ok(faults)
    }
}

fn fractions() -> [[f64; 3]; LATTICE.len()] {
    LATTICE.map(|quarters| quarters.map(|quarter| f64::from(quarter) / 4.0))
}

/// The parameters of a triangle's samples.
fn lattice(corners: [[f64; 2]; 3], face: Ranges) -> [[f64; 2]; LATTICE.len()] {
    fractions().map(|fractions| {
        [0, 1].map(|axis| {
            let t: f64 =
                fractions.iter().zip(corners).map(|(fraction, uv)| fraction * uv[axis]).sum();
            t.clamp(face[axis].0, face[axis].1)
        })
    })
}

pub(super) fn is_good(metric: &ErrorMetric, corners: [[f64; 2]; 3], face: Ranges) -> Result<bool> {
    let mut points = [[0.0; 3]; LATTICE.len()];
    metric.surface.evaluate_many(
        lattice(corners, face).as_flattened(),
        0,
        points.as_flattened_mut(),
    )?;
    passes(metric, points, |corner| metric.normal(corners[corner], face))
}

/// Whether a triangle may stand for the `points` at its samples.
fn passes(
    metric: &ErrorMetric,
    points: [[f64; 3]; LATTICE.len()],
    normal: impl Fn(usize) -> Result<Vec3>,
) -> Result<bool> {
    let [a, b, c] = [0, 1, 2].map(|corner| Vec3::from(points[corner]));
    let is_far = |([x, y, z], point): ([f64; 3], [f64; 3])| {
        (a * x + b * y + c * z - Vec3::from(point)).norm_squared() > metric.allowed * metric.allowed
    };
    if fractions().into_iter().zip(points).any(is_far) {
        return Ok(false);
    }
    let longest = (b - a).norm().max((c - b).norm()).max((a - c).norm());
    let is_narrow = (b - a).cross(&(c - a)).norm() <= metric.allowed * longest;
    let Some(max_angle) = metric.max_angle.filter(|_| !is_narrow) else { return Ok(true) };
    let (a, b, c) = (normal(0)?, normal(1)?, normal(2)?);
    Ok(turn(a, b).max(turn(b, c)).max(turn(c, a)) <= max_angle)
}
