//! A sheet with few enough vertices to solve for, and the way back to all of them.
//!
//! Each rim is capped by a fan, so the mesh is closed and one link condition keeps its topology. A
//! vertex that a collapse removes remembers its place among its neighbours, as in Lee and others,
//! "MAPS: multiresolution adaptive parameterization of surfaces". That place is in Floater's "Mean value
//! coordinates", which go by angles on the sheet and so never take the far side of a thin edge.

use smallvec::SmallVec;

use super::fans::{Fans, Triangle, area_vector, corners};
use super::sheet::{Sheet, fan};
use crate::monitor::Monitor;
use crate::spatial::{barycentric, off_triangle};
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// About how many vertices are left.
const VERTICES: usize = 2500;
const MOST_PASSES: usize = 100;
/// A collapse moves the sheet by at most this fraction of the longest edge that may collapse.
const SAG: f64 = 0.1;
/// The cosine of the most that it turns a triangle.
const TURN: f64 = 0.5;
/// It leaves no triangle thinner than this, or than half the thinnest there was: the area over the
/// longest edge squared.
const THIN: f64 = 0.1;
/// A vertex with more triangles neither moves nor gains any.
const MOST_TRIANGLES: usize = 32;

/// A place on a triangle of the sheet, or on its plane.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub corners: Triangle,
    pub weights: [f64; 3],
}

impl Anchor {
    pub fn vertex(vertex: u32) -> Self {
        Self { corners: [vertex; 3], weights: [1.0, 0.0, 0.0] }
    }

    /// The foot of `point`, but no further out than a triangle's own size.
    pub fn of(point: Vec3, points: &[Vec3], triangle: Triangle) -> Self {
        let own = corners(points, triangle);
        let is_near = |weights: &[f64; 3]| weights.iter().all(|&weight| weight > -2.0);
        let weights = barycentric(point, own)
            .filter(is_near)
            .or_else(|| barycentric(point - off_triangle(point, own), own));
        Self { corners: triangle, weights: weights.unwrap_or([1.0 / 3.0; 3]) }
    }

    /// What a field with these `values` at the vertices is here.
    pub fn value(&self, values: &[Vec3]) -> Vec3 {
        (0..3).map(|k| values[self.corners[k] as usize] * self.weights[k]).sum()
    }
}

pub(super) struct Coarse {
    /// Those of the sheet, and then the centre of each rim's cap.
    pub points: Vec<Vec3>,
    pub first_cap: u32,
    pub triangles: Vec<Triangle>,
    /// The sheet's index of each vertex before the caps.
    pub originals: Vec<u32>,
    sheet_count: usize,
    /// The sheet's other vertices, in the order in which they went.
    removed: Vec<Fraction>,
}

/// The weight of a neighbour in the place of a vertex. Those of one vertex are next to each other.
struct Fraction {
    vertex: u32,
    neighbour: u32,
    weight: f32,
}

impl Coarse {
    pub fn new(sheet: &Sheet, monitor: &Monitor) -> Result<Self> {
        let first_cap = sheet.points.len() as u32;
        let caps = sheet.rims.iter().zip(first_cap..).flat_map(|(rim, centre)| fan(rim, centre));
        let mut decimation = Decimation {
            points: &sheet.points,
            triangles: memory::collected(sheet.triangles.iter().copied().chain(caps))?,
            removed: Vec::new(),
            count: sheet.points.len(),
        };
        let (area, mut slack) = (sheet.area, 1.0);
        for _ in 0..MOST_PASSES {
            let count = decimation.count;
            if count <= VERTICES + 4 * sheet.rims.len() {
                break;
            }
            decimation.pass(slack * (area / count as f64).sqrt(), sheet.rims.len(), monitor)?;
            slack *= if 8 * (count - decimation.count) < count { 1.2 } else { 1.0 };
        }
        let Decimation { mut triangles, removed, .. } = decimation;
        let mut numbers = memory::filled(0, sheet.points.len() + sheet.rims.len())?;
        removed.iter().for_each(|fraction| numbers[fraction.vertex as usize] = u32::MAX);
        let mut originals =
            memory::collected((0..).zip(&numbers).filter(|n| *n.1 == 0).map(|n| n.0))?;
        originals.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex as usize] = number);
        triangles.iter_mut().flatten().for_each(|corner| *corner = numbers[*corner as usize]);
        originals.truncate(originals.len() - sheet.rims.len());
        let centres = sheet.rims.iter().map(|rim| sheet.middle(rim));
        let points = memory::collected(originals.iter().map(|&k| sheet.point(k)).chain(centres))?;
        Ok(Self {
            points,
            first_cap: originals.len() as u32,
            triangles,
            originals,
            sheet_count: sheet.points.len(),
            removed,
        })
    }

    pub fn is_on_cap(&self, triangle: &Triangle) -> bool {
        triangle.iter().any(|&corner| corner >= self.first_cap)
    }

    /// The vertices round the `centre` of a cap, with the sheet on their left.
    pub fn rim(&self, centre: u32) -> Result<Vec<u32>> {
        let side = |triangle: &Triangle| {
            let k = triangle.iter().position(|&corner| corner == centre)?;
            Some([triangle[(k + 2) % 3], triangle[(k + 1) % 3]])
        };
        let mut sides = memory::collected(self.triangles.iter().filter_map(side))?;
        shared::sort_by(&mut sides, Ord::cmp)?;
        let next =
            |&at: &u32| sides.get(sides.partition_point(|side| side[0] < at)).map(|side| side[1]);
        memory::collected(
            std::iter::successors(sides.first().map(|side| side[0]), next).take(sides.len()),
        )
    }

    /// A field at all the sheet's vertices, from its `values` at those that are left.
    pub fn refined(&self, values: &[Vec3], monitor: &Monitor) -> Result<Vec<Vec3>> {
        let mut all = monitor.mapped(self.sheet_count, |_| Vec3::zeros())?;
        self.originals
            .iter()
            .zip(values)
            .for_each(|(&vertex, value)| all[vertex as usize] = *value);
        for fractions in self.removed.chunk_by(|a, b| a.vertex == b.vertex).rev() {
            monitor.work(60)?;
            let terms = fractions
                .iter()
                .map(|fraction| all[fraction.neighbour as usize] * f64::from(fraction.weight));
            let total: f64 = fractions.iter().map(|fraction| f64::from(fraction.weight)).sum();
            all[fractions[0].vertex as usize] = terms.sum::<Vec3>() / total;
        }
        Ok(all)
    }
}

struct Decimation<'a> {
    /// The centres of the caps come after them.
    points: &'a [Vec3],
    triangles: Vec<Triangle>,
    removed: Vec<Fraction>,
    /// How many of the points are left.
    count: usize,
}

type Few<T> = SmallVec<[T; MOST_TRIANGLES]>;

impl Decimation<'_> {
    /// Collapses edges shorter than `limit` that are apart from each other.
    fn pass(&mut self, limit: f64, cap_count: usize, monitor: &Monitor) -> Result<()> {
        let count = self.points.len();
        let fans = Fans::new(count + cap_count, &self.triangles, monitor)?;
        let mut is_locked = memory::filled(false, count + cap_count)?;
        for vertex in 0..count as u32 {
            if is_locked[vertex as usize] || !(3..=MOST_TRIANGLES).contains(&fans.of(vertex).len())
            {
                continue;
            }
            monitor.work(1500)?;
            let ring = self.ring(&fans, vertex);
            let distance = |&other: &u32| {
                let step = self.points.get(other as usize)? - self.points[vertex as usize];
                let is_free = !is_locked[other as usize] && fans.of(other).len() <= MOST_TRIANGLES;
                Some((step.norm(), other)).filter(|pair| pair.0 < limit && is_free)
            };
            let mut targets: Few<(f64, u32)> = ring.iter().filter_map(distance).collect();
            targets.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let tried = |&(_, target): &(f64, u32)| {
                Some((target, self.collapsed(&fans, &ring, [vertex, target], limit)?))
            };
            let Some((target, anchor)) = targets.iter().take(3).find_map(tried) else { continue };
            // On a rim, the neighbours do not go round it.
            let fractions = self
                .mean_values(vertex, &fans, &ring)
                .unwrap_or_else(|| anchor.corners.into_iter().zip(anchor.weights).collect());
            memory::reserve(&mut self.removed, fractions.len())?;
            self.removed.extend(fractions.into_iter().map(|(neighbour, weight)| Fraction {
                vertex,
                neighbour,
                weight: weight as f32,
            }));
            self.count -= 1;
            ring.iter().for_each(|&other| is_locked[other as usize] = true);
            for &k in fans.of(vertex) {
                let triangle = &mut self.triangles[k as usize];
                *triangle = triangle.map(|corner| if corner == vertex { target } else { corner });
            }
        }
        self.triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
        Ok(())
    }

    /// Each of the `ring` round a vertex, with its mean value coordinate.
    fn mean_values(&self, vertex: u32, fans: &Fans, ring: &[u32]) -> Option<Few<(u32, f64)>> {
        let spoke =
            |other: u32| Some(self.points.get(other as usize)? - self.points[vertex as usize]);
        let mut fractions: Few<(u32, f64)> = ring.iter().map(|&other| (other, 0.0)).collect();
        for (own, &k) in fans.of(vertex).iter().enumerate() {
            let triangle = self.triangles[k as usize];
            let next =
                ring.iter().position(|other| *other != ring[own] && triangle.contains(other))?;
            let [a, b] = [spoke(ring[own])?, spoke(ring[next])?];
            let (unit_a, unit_b) = (a.try_normalize(0.0)?, b.try_normalize(0.0)?);
            let half_tangent = (unit_a - unit_b).norm() / ((unit_a + unit_b).norm() + 1e-9);
            fractions[own].1 += half_tangent / a.norm();
            fractions[next].1 += half_tangent / b.norm();
        }
        let total: f64 = fractions.iter().map(|fraction| fraction.1).sum();
        total
            .is_normal()
            .then(|| fractions.into_iter().map(|(other, weight)| (other, weight / total)).collect())
    }

    /// Each neighbour once.
    fn ring(&self, fans: &Fans, vertex: u32) -> Few<u32> {
        let next = |[a, b, c]: Triangle| {
            if a == vertex {
                b
            } else if b == vertex {
                c
            } else {
                a
            }
        };
        fans.of(vertex).iter().map(|&k| next(self.triangles[k as usize])).collect()
    }

    /// Where the `vertex` would lie once it has been drawn into the `target`, if it may be.
    fn collapsed(
        &self,
        fans: &Fans,
        ring: &[u32],
        [vertex, target]: [u32; 2],
        limit: f64,
    ) -> Option<Anchor> {
        let (points, other_ring) = (self.points, self.ring(fans, target));
        let is_cap = |corner: &u32| *corner as usize >= points.len();
        let of = |vertex: u32| fans.of(vertex).iter().map(|&k| self.triangles[k as usize]);
        let keeps_rim =
            ring.iter().filter(|corner| is_cap(corner)).all(|cap| other_ring.contains(cap));
        if ring.iter().filter(|other| other_ring.contains(other)).count() != 2 || !keeps_rim {
            return None;
        }
        let is_real = |triangle: &Triangle| !triangle.iter().any(is_cap);
        let fatness = |[a, b, c]: [Vec3; 3], area: Vec3| {
            let longest =
                (a - b).norm_squared().max((b - c).norm_squared()).max((c - a).norm_squared());
            area.norm() / (longest + f64::MIN_POSITIVE)
        };
        let (mut thinnest, mut moved) = ([THIN; 2], Few::new());
        for old in of(vertex).filter(is_real) {
            let new = old.map(|corner| if corner == vertex { target } else { corner });
            let [before, after] = [old, new].map(|triangle| corners(points, triangle));
            let [from, to] = [before, after].map(area_vector);
            let was = fatness(before, from);
            thinnest[0] = thinnest[0].min(if was < 2.0 * THIN { was / 2.0 } else { THIN });
            if !old.contains(&target) {
                // A sliver has no normal to keep.
                if was > 0.1 * THIN && from.dot(&to) < TURN * from.norm() * to.norm() {
                    return None;
                }
                thinnest[1] = thinnest[1].min(fatness(after, to));
                moved.push(new);
            }
        }
        if moved.is_empty() {
            moved.extend(of(target).filter(|own| is_real(own) && !own.contains(&vertex)));
        }
        let point = points[vertex as usize];
        let gap =
            |triangle: Triangle| (off_triangle(point, corners(points, triangle)).norm(), triangle);
        let (gap, nearest) = moved.into_iter().map(gap).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (thinnest[1] >= thinnest[0] && gap <= SAG * limit)
            .then(|| Anchor::of(point, points, nearest))
    }
}
