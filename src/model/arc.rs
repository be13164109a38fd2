//! A line or a circular arc in the plane z = 0, in a form that holds for both.

use std::f64::consts::{PI, TAU};

use crate::Result;
use crate::construct::path::Path;
use crate::vector::Vec3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub ends: [Vec3; 2],
    /// Half the angle by which it turns left; 0 for a line.
    pub half: f64,
}

/// The angle from one direction to another, anticlockwise.
pub(super) fn turn(from: Vec3, to: Vec3) -> f64 {
    from.cross(&to).z.atan2(from.dot(&to))
}

pub(super) fn turned(vector: Vec3, angle: f64) -> Vec3 {
    let (sine, cosine) = angle.sin_cos();
    vector * cosine + left(vector) * sine
}

pub(super) fn left(vector: Vec3) -> Vec3 {
    Vec3::new(-vector.y, vector.x, 0.0)
}

/// The same angle between -π and π.
pub(super) fn wrapped(angle: f64) -> f64 {
    angle - TAU * (angle / TAU).round()
}

impl Arc {
    pub fn through(start: Vec3, middle: Vec3, end: Vec3) -> Self {
        Self { ends: [start, end], half: turn(middle - start, end - middle) }
    }

    pub fn chord(&self) -> Vec3 {
        self.ends[1] - self.ends[0]
    }

    /// Signed.
    pub fn curvature(&self) -> f64 {
        2.0 * self.half.sin() / (self.chord().norm() + 1e-150)
    }

    /// How far its middle is from its chord.
    pub fn sag(&self) -> f64 {
        self.chord().norm() / 2.0 * (self.half / 2.0).tan().abs()
    }

    pub fn middle(&self) -> Vec3 {
        (self.ends[0] + self.ends[1] - left(self.chord()) * (self.half / 2.0).tan()) / 2.0
    }

    /// The unit tangent at `end` 0 or 1.
    pub fn tangent(&self, end: usize) -> Vec3 {
        turned(self.chord(), [-self.half, self.half][end]).try_normalize(0.0).unwrap_or_default()
    }

    /// How far a point is to the right of its whole circle. No centre is needed, so a flat arc loses no digits.
    pub fn height(&self) -> impl Fn(Vec3) -> f64 + use<> {
        let (start, normal, curvature) = (self.ends[0], left(self.tangent(0)), self.curvature());
        move |point| {
            let power =
                curvature * (point - start).norm_squared() - 2.0 * normal.dot(&(point - start));
            power / (1.0 + (1.0 + curvature * power).max(0.0).sqrt())
        }
    }

    /// How far a point is from the arc itself.
    pub fn distance(self) -> impl Fn(Vec3) -> f64 {
        let (height, tangents) = (self.height(), [self.tangent(0), -self.tangent(1)]);
        move |point| {
            let [a, b] = [0, 1].map(|end| tangents[end].dot(&(point - self.ends[end])) >= 0.0);
            match if self.half.abs() < PI / 2.0 { a && b } else { a || b } {
                true => height(point).abs(),
                false => (point - self.ends[0]).norm().min((point - self.ends[1]).norm()),
            }
        }
    }

    pub fn add_to(&self, path: &mut Path) -> Result<()> {
        if self.half == 0.0 {
            return path.bezier(&self.ends);
        }
        let along = self.chord() / (2.0 * self.half.sin());
        path.arc(self.ends, [-left(along), along], -self.half, 2.0 * self.half)
    }
}
