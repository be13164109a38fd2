//! One run of a tool: its local coordinates, its tolerance there, and its progress.

use super::options::{Curves, ToolOptions};
use crate::construct::plane_axes;
use crate::convert::boxes::Aabb;
use crate::convert::rounding::rounding;
use crate::fit::refit::Requirements;
use crate::monitor::Monitor;
use crate::vector::{Placement, Vec3};
use crate::{Bounds, Curve, Error, Result, host, memory};

/// The tolerance as a fraction of the size: by default, and the least and the most that a tool aims at.
const TOLERANCES: [f64; 3] = [1e-5, 1e-10, 0.1];
/// The fraction of the tolerance that sampling the true shape may take.
const SAMPLING: f64 = 1.0 / 32.0;
/// A curve is plane if it is within this fraction of the tolerance of a plane.
const FLAT: f64 = 0.25;
/// A tool stops improving its result after this many multiply-adds, and so many for each control point.
const WORK: (u64, u64) = (20_000_000_000, 2_000_000);
/// The work of a usual run, with the passes for one control point.
const USUAL: host::Usual = host::Usual { passes: 2.5e4, closing: 0.0, search: 8e8, trials: 60.0 };
/// What each control point of a curve adds to the search.
const POINT_SEARCH: f64 = 3e6;

pub(super) struct Job<'a> {
    pub options: &'a ToolOptions<'a>,
    pub monitor: Monitor,
    pub placement: Placement,
    /// The local axes, which are x, y and z unless the work is in a plane.
    axes: [Vec3; 3],
    /// Of the caller's curves, and of the local ones.
    dimensions: [usize; 2],
    /// As a local length, less what is spent on the way there and back.
    pub tolerance: f64,
    spent: f64,
}

impl<'a> Job<'a> {
    /// For a shape within these `bounds` that has about this many control `points`.
    pub fn new(
        bounds: impl IntoIterator<Item = Bounds>,
        (points, dimension): (usize, usize),
        options: &'a ToolOptions<'a>,
    ) -> Result<Self> {
        options.check()?;
        if dimension < 2 {
            fail!(Unsupported, "a curve with one coordinate has no shape to work on");
        }
        let Aabb { low, high } =
            Aabb::around(bounds.into_iter().flat_map(|own| [own.min, own.max]).map(Vec3::from));
        let corners = [low.as_slice(), high.as_slice()].concat();
        let (placement, lost) = (Placement::of(&corners, 3), 2.0 * rounding(&corners, 3));
        if placement.size <= 64.0 * lost.max(1e-300) {
            fail!(Degenerate, "the shape is one point, as far as its coordinates tell");
        }
        let [usual, least, most] =
            TOLERANCES.map(|fraction| (fraction * placement.size).max(8.0 * lost));
        let tolerance = options.tolerance.unwrap_or(usual);
        if tolerance < least {
            fail!(
                Tolerance,
                "tolerance is {tolerance:?}, which doubles cannot resolve on this shape; {:.1e} can be reached",
                1.1 * least
            );
        }
        let monitor = Monitor::new();
        monitor.grant(WORK.0 + WORK.1 * points as u64);
        monitor.outlook.foretell(host::Usual { passes: USUAL.passes * points as f64, ..USUAL });
        let (spent, axes) = (lost / placement.scale, [Vec3::x(), Vec3::y(), Vec3::z()]);
        let tolerance = tolerance.min(most) / placement.scale - spent;
        Ok(Self { options, monitor, placement, axes, dimensions: [dimension; 2], tolerance, spent })
    }

    /// For a curve, and all that is within `reach` of it.
    pub fn round(curve: &Curve, reach: f64, options: &'a ToolOptions<'a>) -> Result<Self> {
        let (mut bounds, dimension) = (curve.bounds(None)?, curve.dimension());
        for axis in 0..dimension {
            (bounds.min[axis], bounds.max[axis]) =
                (bounds.min[axis] - reach, bounds.max[axis] + reach);
        }
        let (job, points) = (
            Self::new([bounds], (curve.point_count(), dimension), options)?,
            curve.point_count() as f64,
        );
        job.monitor
            .outlook
            .foretell(host::Usual { search: USUAL.search + POINT_SEARCH * points, ..USUAL });
        Ok(job)
    }

    /// Makes the plane of the curve the local z = 0, if it has one.
    pub fn flatten(&mut self, curve: &Curve) -> Result<bool> {
        let Some(normal) = curve.plane_normal(FLAT * self.tolerance * self.placement.scale) else {
            return Ok(false);
        };
        let ([x, y], first) = (plane_axes(normal), curve.control(0));
        self.placement.origin += normal * normal.dot(&(first - self.placement.origin));
        let heights =
            (0..curve.point_count()).map(|i| normal.dot(&(curve.control(i) - first)).abs());
        self.spend(heights.fold(0.0, f64::max) / self.placement.scale);
        (self.axes, self.dimensions[1]) = ([x, y, normal], 2);
        Ok(true)
    }

    /// Takes a local length from the tolerance, and adds it to the deviation.
    pub fn spend(&mut self, length: f64) {
        (self.tolerance, self.spent) = (self.tolerance - length, self.spent + length);
    }

    pub fn spent(&self) -> f64 {
        self.spent
    }

    pub fn normal(&self) -> Vec3 {
        self.axes[2]
    }

    pub fn dimension(&self) -> usize {
        self.dimensions[1]
    }

    /// How near to the true shape its samples are to be.
    pub fn goal(&self) -> f64 {
        SAMPLING * self.tolerance
    }

    pub fn requirements(&self) -> Requirements<'_> {
        Requirements {
            tolerance: self.tolerance,
            dimension: self.dimension(),
            keeps_tangents: true,
            monitor: &self.monitor,
        }
    }

    pub fn to_local(&self, point: Vec3) -> Vec3 {
        Vec3::from(self.axes.map(|axis| axis.dot(&self.placement.to_local(point))))
    }

    pub fn to_world(&self, point: Vec3) -> Vec3 {
        self.placement.to_world((0..3).map(|k| self.axes[k] * point[k]).sum())
    }

    pub fn local(&self, curve: &Curve) -> Result<Curve> {
        moved(curve, self.dimensions[1], |point| self.to_local(point))
    }

    pub fn world(&self, curve: &Curve) -> Result<Curve> {
        moved(curve, self.dimensions[0], |point| self.to_world(point))
    }

    /// Ends the run, and gives a local `deviation` as the caller's.
    pub fn finish(&self, deviation: f64) -> Result<f64> {
        let deviation = (deviation + self.spent) * self.placement.scale;
        host::report_error(deviation).map(|()| deviation)
    }

    /// The same with local curves.
    pub fn finish_all(&self, found: &Curves) -> Result<Curves> {
        let curves = memory::try_collected(found.curves.iter().map(|curve| self.world(curve)))?;
        Ok(Curves { curves, deviation: self.finish(found.deviation)? })
    }

    /// A local point, for a message.
    pub fn named(&self, point: Vec3) -> String {
        let point = self.to_world(point);
        let words: Vec<String> =
            point.iter().take(self.dimensions[0]).map(|&x| format!("{:?}", x as f32)).collect();
        format!("({})", words.join(", "))
    }

    pub fn out_of_reach(&self, near: Vec3) -> Error {
        let tolerance = (self.tolerance + self.spent) * self.placement.scale;
        error!(
            Tolerance,
            "nothing was found within {tolerance:.3e} of the shape from {}; raise the tolerance",
            self.named(near)
        )
    }
}

/// The curve with each control point moved, in this `dimension`.
pub(super) fn moved(curve: &Curve, dimension: usize, to: impl Fn(Vec3) -> Vec3) -> Result<Curve> {
    let points = (0..curve.point_count())
        .flat_map(|i| <[f64; 3]>::from(to(curve.control(i))).into_iter().take(dimension));
    Curve::from_basis(curve.as_basis().clone(), memory::collected(points)?, dimension)
}
