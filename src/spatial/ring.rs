//! The neighbours of a point along the data, which wrap round where it is closed.

use super::polyline::angle;
use crate::vector::Vec3;

/// A closed ring ends on its first point again.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a> {
    pub points: &'a [Vec3],
    pub closed: bool,
}

impl Ring<'_> {
    /// How many chords it has. Chord `j` starts on point `j`.
    pub fn chords(&self) -> usize {
        self.points.len() - 1
    }

    /// The point `by` places from point `i`, unless that is beyond an end.
    #[inline]
    pub fn index(&self, i: usize, by: isize) -> Option<usize> {
        let (j, count) = (i as isize + by, self.chords() as isize);
        match j {
            _ if (0..count).contains(&j) => Some(j as usize),
            _ if self.closed => Some(j.rem_euclid(count) as usize),
            _ => (j == count).then_some(j as usize),
        }
    }

    /// The step from point `i` to its neighbour on `side`, which is 1 or -1, in the data's direction.
    #[inline]
    pub fn step(&self, i: usize, side: isize) -> Option<Vec3> {
        self.index(i, side).map(|j| (self.points[j] - self.points[i]) * side as f64)
    }

    /// The turn at an inner point: its axis, with the angle as the length.
    pub fn turn(&self, i: usize) -> Option<Vec3> {
        let (a, b) = (self.step(i, -1)?, self.step(i, 1)?);
        Some(a.cross(&b).try_normalize(0.0).unwrap_or(Vec3::z()) * angle(a, b))
    }

    /// The turn for each unit of length: about the curvature of the circle through three points.
    pub fn bend(&self, i: usize) -> Option<Vec3> {
        let length = self.step(i, -1)?.norm() + self.step(i, 1)?.norm();
        Some(self.turn(i)? * (2.0 / (length + f64::MIN_POSITIVE)))
    }
}

/// Whether one more step, like those beside it, leads from the last three points of a line to its first three.
pub(crate) fn is_one_step_short([a, b, c, d, e, f]: [Vec3; 6]) -> bool {
    /// That step, and its turns, are at most this many times those beside it.
    const LIKE: f64 = 1.5;
    let steps = [b - a, c - b, d - c, e - d, f - e];
    let [_, before, gap, after, _] = steps.map(|step| step.norm());
    let turn = |k: usize| angle(steps[k], steps[k + 1]);
    (before + after) < 2.0 * LIKE * gap
        && 2.0 * gap < LIKE * (before + after)
        && turn(1).max(turn(2)) < LIKE * turn(0).max(turn(3))
        && turn(1).max(turn(2)) < 1.1
}
