//! The cap of one end: a plane if the rim lies in one, and otherwise a cone from the rim to a centre.

use super::{Rim, Skin, Step};
use crate::convert::box_index::BoxIndex;
use crate::convert::boxes::Aabb;
use crate::convert::rounding::rounding;
use crate::spatial::pierces;
use crate::spline::bezier::blend;
use crate::trim::Triangulation;
use crate::vector::Vec3;
use crate::{Result, Surface, memory};

/// A rim is planar within this fraction of the size.
const FLAT: f64 = 1e-9;
/// Where a rim's segments are also measured for that: a cubic that is level at four places is level.
const FRACTIONS: [f64; 3] = [0.0, 0.31, 0.67];
/// Where the centre of a cone is tried after the rim's own: this many radii beyond its furthest point.
const RISES: [f64; 3] = [0.0, 0.5, 1.5];
/// The most pairs of triangles that are compared for one centre.
const MAX_PAIRS: usize = 200_000_000;

pub(in crate::io::write) struct Cap {
    pub(super) winding: [i8; 2],
    pub centre: Vec3,
    /// A unit vector, on the same side of the solid as the surface's normal.
    pub normal: Vec3,
    pub is_flat: bool,
}

impl Cap {
    /// The first cap that cuts neither itself nor the skin, to which it is added. The skin is within
    /// `tolerance` of the surface.
    pub(super) fn sound(
        surface: &Surface,
        skin: &mut Skin,
        steps: &[Step],
        rim: &Rim,
        tolerance: f64,
    ) -> Result<Option<Self>> {
        let (vertices, placement) = (rim.cap_vertices(steps)?, skin.placement);
        let points = memory::collected(
            vertices.iter().map(|&vertex| placement.to_local(skin.points[vertex])),
        )?;
        let Some((middle, normal, radius)) = disc(&points) else { return Ok(None) };
        let mut thickness: f64 = 0.0;
        for ([from, to], fraction) in rim
            .steps
            .iter()
            .flat_map(|&step| FRACTIONS.map(|fraction| (steps[step].parameters, fraction)))
        {
            let point =
                surface.point(blend(from[0], to[0], fraction), blend(from[1], to[1], fraction))?;
            thickness =
                thickness.max((placement.to_local(point.into()) - middle).dot(&normal).abs());
        }
        let is_flat = thickness <= FLAT + 4.0 * rounding(surface.points(), 3) / placement.scale;
        let mut centres = vec![middle];
        if !is_flat {
            // Which way is out is not known yet, but a cone that points in meets the wall or is sound too.
            let towards_end = normal * (middle.dot(&normal)).signum();
            centres.extend(RISES.map(|rise| middle + towards_end * (thickness + rise * radius)));
        }
        let (vertex_count, triangle_count) = (skin.points.len(), skin.triangles.len());
        let boxes = memory::collected(
            skin.triangles.iter().map(|&corners| Aabb::around(skin.local(corners))),
        )?;
        let index = BoxIndex::new(&boxes)?;
        for centre in centres {
            let cap =
                Self { winding: rim.winding, centre: placement.to_world(centre), normal, is_flat };
            if (is_flat || cap.is_simple_from_centre(&points, centre)?)
                && cap.fill(skin, &vertices)?
                && !cuts(skin, triangle_count, &index, tolerance / placement.scale)?
            {
                return Ok(Some(cap));
            }
            skin.points.truncate(vertex_count);
            skin.normals.truncate(vertex_count);
            skin.triangles.truncate(triangle_count);
        }
        Ok(None)
    }

    /// Two unit vectors that make a right-handed triple with the normal.
    pub fn axes(&self) -> [Vec3; 2] {
        let y = self.normal.cross(&Vec3::ith(self.normal.iamin(), 1.0)).normalize();
        [y.cross(&self.normal), y]
    }

    /// A cone cuts itself only where its rim, seen from the centre, crosses itself. The stereographic
    /// projection lays that view flat.
    fn is_simple_from_centre(&self, points: &[Vec3], centre: Vec3) -> Result<bool> {
        let [x, y] = self.axes();
        let away = self.normal
            * points.iter().map(|point| (point - centre).dot(&self.normal)).sum::<f64>().signum();
        let seen = points.iter().map(|point| {
            let ray = (point - centre).normalize();
            Vec3::new(ray.dot(&x), ray.dot(&y), 0.0) / (1.0 + ray.dot(&away))
        });
        Ok(filled(&memory::collected(seen)?)?.is_some())
    }

    /// Adds triangles on the rim through `vertices`, with vertices of their own for their normals. False
    /// if a flat rim crosses itself.
    pub(super) fn fill(&self, skin: &mut Skin, vertices: &[usize]) -> Result<bool> {
        let points = memory::collected(vertices.iter().map(|&vertex| skin.points[vertex]))?;
        let (first, count, scale) = (skin.points.len(), points.len(), skin.placement.scale);
        let ray = |i: usize| (points[i % count] - self.centre) / scale;
        if self.is_flat {
            let [x, y] = self.axes();
            let flat = memory::collected(
                (0..count).map(|i| Vec3::new(ray(i).dot(&x), ray(i).dot(&y), 0.0)),
            )?;
            let Some(triangles) = filled(&flat)? else { return Ok(false) };
            points.iter().try_for_each(|&point| skin.add_vertex(point, self.normal).map(|_| ()))?;
            memory::reserve(&mut skin.triangles, triangles.len())?;
            skin.triangles
                .extend(triangles.iter().map(|corners| corners.map(|corner| first + corner)));
            return Ok(true);
        }
        for (i, &point) in points.iter().enumerate() {
            let normal = ray(i).cross(&(ray(i + 1) - ray(i + count - 1))).try_normalize(0.0);
            skin.add_vertex(point, normal.unwrap_or(self.normal))?;
            memory::push(&mut skin.triangles, [first + i, first + (i + 1) % count, first + count])?;
        }
        skin.add_vertex(self.centre, self.normal).map(|_| true)
    }
}

/// The centre, the normal and the radius of the disc that is most like a closed polygon.
fn disc(points: &[Vec3]) -> Option<(Vec3, Vec3, f64)> {
    let mean = points.iter().sum::<Vec3>() / points.len() as f64;
    let sides = points.iter().zip(points.iter().cycle().skip(1)).map(|(a, b)| (a - mean, b - mean));
    let twice_area: Vec3 = sides.clone().map(|(a, b)| a.cross(&b)).sum();
    let normal = twice_area.try_normalize(f64::EPSILON)?;
    let moment: Vec3 = sides.map(|(a, b)| (a + b) / 3.0 * a.cross(&b).dot(&normal)).sum();
    Some((
        mean + moment / twice_area.norm(),
        normal,
        (twice_area.norm() / std::f64::consts::TAU).sqrt(),
    ))
}

/// Anticlockwise triangles between the corners of a polygon in the plane; `None` unless it is simple.
fn filled(corners: &[Vec3]) -> Result<Option<Vec<[usize; 3]>>> {
    let extent = Aabb::around(corners.iter().copied());
    let side = (extent.high - extent.low).max();
    let fractions = memory::collected(
        corners.iter().map(|corner| [0, 1].map(|k| (corner[k] - extent.low[k]) / side)),
    )?;
    let (mut triangulation, vertices) = Triangulation::new(&fractions, [1.0; 2])?;
    if !triangulation.enclose(&vertices)? {
        return Ok(None);
    }
    triangulation.mark_inside()?;
    let mut sources = memory::filled(0, triangulation.vertex_count())?;
    vertices.iter().enumerate().for_each(|(corner, &vertex)| sources[vertex as usize] = corner);
    let inside = triangulation.triangles.iter().filter(|triangle| triangle.is_inside);
    let triangles = memory::collected(
        inside.map(|triangle| triangle.corners.map(|vertex| sources[vertex as usize])),
    )?;
    Ok((triangles.len() + 2 == corners.len()).then_some(triangles))
}

/// Whether a triangle from `first` on cuts one of those in the `index`, by more than the mesh's `error`.
fn cuts(skin: &Skin, first: usize, index: &BoxIndex, error: f64) -> Result<bool> {
    let (mut is_cut, mut pairs) = (false, 0);
    for &corners in &skin.triangles[first..] {
        let own = skin.local(corners);
        let bounds = Aabb::around(own);
        index.search(
            |other| other.overlaps(&bounds),
            |other| {
                let other = skin.local(skin.triangles[other]);
                is_cut |= pierces(own, other, error) || pierces(other, own, error);
                pairs += 1;
                Ok(())
            },
        )?;
        if pairs > MAX_PAIRS {
            fail!(
                Limit,
                "`solid` cannot check so intricate a rim: the limit is {MAX_PAIRS} pairs of triangles"
            );
        }
        if is_cut {
            break;
        }
    }
    Ok(is_cut)
}
