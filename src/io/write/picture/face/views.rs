//! The face as triangles, and the directions from which it is best seen.

use nalgebra::Matrix3;

use super::canvas::Canvas;
use crate::convert::boxes::Aabb;
use crate::io::write::job::diagonal;
use crate::io::write::solid::Skin;
use crate::vector::{Placement, Vec3};
use crate::{Result, Surface, memory};

/// The mesh is within this fraction of the size, which is half a pixel.
const FLATNESS: f64 = 4e-4;
const MOST_VIEWS: usize = 4;
/// A further view must show the face this much better, where 1 is all of it head-on.
const LEAST_GAIN: f64 = 0.07;
/// Of two views that are as good, one along an axis wins, and then one that the normal points to.
const OBLIQUE: f64 = 0.85;
const FROM_BEHIND: f64 = 0.97;
/// What is hidden is found on a canvas of this many pixels each way.
const TRIAL_SIDE: usize = 160;
/// An axis of the shape that is within this cosine of one of the file's becomes that.
const ALIGNED: f64 = 0.985;

/// In local coordinates.
pub(super) struct Model {
    pub points: Vec<Vec3>,
    pub skin: Skin,
    /// The vertices at the ends of each edge of the border.
    pub border: Vec<[usize; 2]>,
    pub placement: Placement,
    pub tolerance: f64,
}

impl Model {
    pub fn of(surface: &Surface) -> Result<Self> {
        let bounds = surface.bounds()?;
        let tolerance = FLATNESS * diagonal([bounds.min.into(), bounds.max.into()]);
        let skin = Skin::of(&surface.tessellate(tolerance, None)?)?;
        let placement = skin.placement;
        Ok(Self {
            points: memory::collected(skin.points.iter().map(|&point| placement.to_local(point)))?,
            border: memory::collected(skin.free_steps()?.iter().map(|step| step.vertices))?,
            tolerance: tolerance / placement.scale,
            skin,
            placement,
        })
    }

    /// The corners of each triangle, and its normal times its area.
    pub fn facets(&self) -> impl Iterator<Item = ([Vec3; 3], Vec3)> + Clone {
        let corners =
            self.skin.triangles.iter().map(|corners| corners.map(|corner| self.points[corner]));
        corners.map(|[a, b, c]| ([a, b, c], 0.5 * (b - a).cross(&(c - a))))
    }

    pub fn area(&self) -> f64 {
        self.facets().map(|(_, area)| area.norm()).sum()
    }

    /// The face's principal axes, the longest first.
    fn axes(&self) -> [Vec3; 3] {
        // These four have the moments of the whole triangle.
        let masses = self.facets().flat_map(|([a, b, c], area)| {
            [(a, 1.0), (b, 1.0), (c, 1.0), ((a + b + c) / 3.0, 9.0)]
                .map(|(point, parts)| (point, parts / 12.0 * area.norm()))
        });
        let mean = masses.clone().map(|(point, mass)| point * mass).sum::<Vec3>() / self.area();
        let moments: Matrix3<f64> =
            masses.map(|(point, mass)| (point - mean) * (point - mean).transpose() * mass).sum();
        let Some(eigen) =
            moments.try_symmetric_eigen(f64::EPSILON, 1000).filter(|_| moments.sum().is_finite())
        else {
            return [Vec3::x(), Vec3::y(), Vec3::z()];
        };
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        let [long, middle, thin] = order.map(|k| eigen.eigenvalues[k]);
        let axis = |k: usize| {
            let own = eigen.eigenvectors.column(order[k]).into_owned();
            if own.amax() > ALIGNED {
                Vec3::ith(own.iamax(), 1.0)
            } else {
                own * own[own.iamax()].signum()
            }
        };
        // The axis that stands out is the sure one. Round it, a body of revolution has no others.
        let (sure, gap) =
            if long * thin > middle * middle { (0, middle - thin) } else { (2, long - middle) };
        let first = axis(sure);
        let second =
            if gap < 0.1 * middle { Vec3::ith(first.iamin(), 1.0) } else { axis(2 - sure) };
        let second = (second - first * first.dot(&second)).normalize();
        let [long, thin] = if sure == 0 { [first, second] } else { [second, first] };
        [long, thin.cross(&long), thin]
    }
}

/// A parallel projection.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// To the right, up, and towards the eye.
    pub axes: [Vec3; 3],
    /// Of what it frames, along those.
    pub centre: Vec3,
    pub extent: Vec3,
}

impl View {
    /// The longest of the shape's `axes` that it does not look along lies level.
    fn from(eye: Vec3, axes: [Vec3; 3]) -> Self {
        let level = if eye.dot(&axes[0]).abs() < 0.9 { axes[0] } else { axes[1] };
        let right = (level - eye * eye.dot(&level)).normalize();
        // A view from behind is turned about the upright, as one would walk round the part.
        let up = eye.cross(&right);
        let sign = up[up.iamax()].signum();
        Self { axes: [right * sign, up * sign, eye], centre: Vec3::zeros(), extent: Vec3::zeros() }
    }

    #[inline]
    pub fn turned(&self, vector: Vec3) -> Vec3 {
        Vec3::new(vector.dot(&self.axes[0]), vector.dot(&self.axes[1]), vector.dot(&self.axes[2]))
    }

    pub fn frame(&mut self, points: impl Iterator<Item = Vec3>) {
        let bounds = Aabb::around(points.map(|point| self.turned(point)));
        (self.centre, self.extent) = (bounds.origin_and_size().0, bounds.high - bounds.low);
    }

    pub fn caption(&self) -> String {
        let named = |vector: Vec3| match vector.iamax() {
            k if vector[k].abs() > 0.9999 => {
                format!("{}{}", if vector[k] > 0.0 { '+' } else { '−' }, ["x", "y", "z"][k])
            }
            _ => {
                let [x, y, z] = vector.map(|x| (100.0 * x).round() / 100.0 + 0.0).into();
                format!("({x}, {y}, {z})")
            }
        };
        format!("from {}, with {} up", named(self.axes[2]), named(self.axes[1]))
    }
}

/// Adds the view that shows the most of what the others show badly, while that is worth its room.
pub(super) fn chosen(model: &Model) -> Result<Vec<View>> {
    let (axes, total) = (model.axes(), model.area());
    let along = [2, 1, 0].into_iter().flat_map(|k| [(axes[k], 1.0), (-axes[k], 1.0)]);
    let corner = |bits: usize| {
        (0..3).map(|k| if bits >> k & 1 == 0 { axes[k] } else { -axes[k] }).sum::<Vec3>()
    };
    let mut candidates = Vec::new();
    for (eye, merit) in along.chain((0..8).map(|bits| (corner(bits).normalize(), OBLIQUE))) {
        let view = View::from(eye, axes);
        candidates.push((view, merit, sights(model, view)?));
    }
    let (mut views, mut best) = (Vec::new(), memory::filled(0.0, model.skin.triangles.len())?);
    while views.len() < MOST_VIEWS {
        let gain = |(_, merit, sights): &(View, f64, Vec<f64>)| {
            merit
                * sights
                    .iter()
                    .zip(&best)
                    .map(|(new, old): (_, &f64)| (new - old).max(0.0))
                    .sum::<f64>()
                / total
        };
        // Rounding must not choose between views that are alike.
        let better = |a, b| if gain(b) > 1.005 * gain(a) { b } else { a };
        let next = candidates.iter().fold(&candidates[0], better);
        if !views.is_empty() && gain(next) < LEAST_GAIN {
            break;
        }
        views.push(next.0);
        best.iter_mut().zip(&next.2).for_each(|(old, new)| *old = old.max(*new));
    }
    Ok(views)
}

/// The area in which each triangle appears; 0 if it is hidden.
fn sights(model: &Model, mut view: View) -> Result<Vec<f64>> {
    view.frame(model.points.iter().copied());
    let zoom = TRIAL_SIDE as f64 / view.extent.max();
    let mut canvas = Canvas::new(view, [TRIAL_SIDE; 2], zoom)?;
    model.facets().try_for_each(|(corners, _)| canvas.triangle(corners, 0.0, |_, _| 0))?;
    memory::collected(model.facets().map(|([a, b, c], area)| {
        let facing = area.dot(&view.axes[2]);
        let is_shown = canvas.shows((a + b + c) / 3.0, 3.0 / zoom);
        f64::from(is_shown) * facing.max(-FROM_BEHIND * facing)
    }))
}
