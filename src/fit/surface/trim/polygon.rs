//! A rim in the domain, and taking out what chance and rounding have put in it.

use crate::monitor::Monitor;
use crate::spatial::{Plane, crossings};
use crate::vector::Vec3;
use crate::{Result, memory};

const MOST_UNTANGLINGS: usize = 8;

/// It ends on its first place again, or round a tube on the same place one turn on.
pub(super) struct Polygon {
    /// With the face on their left.
    pub places: Vec<[f64; 2]>,
    /// The length of a unit of u and of v. What follows is in such lengths.
    pub scales: [f64; 2],
    /// A notch in which no ball of this radius fits is chance.
    pub ball: f64,
    pub tolerance: f64,
}

/// Positive for a loop that runs anticlockwise.
pub(in crate::fit::surface) fn area(places: &[[f64; 2]]) -> f64 {
    let sides = places.iter().zip(places.iter().cycle().skip(1));
    sides.map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1])).sum::<f64>() / 2.0
}

impl Polygon {
    pub fn scaled(&self, [u, v]: [f64; 2]) -> Vec3 {
        Vec3::new(u * self.scales[0], v * self.scales[1], 0.0)
    }

    /// From places that do not yet end on the first, and that make these `turns` round a tube.
    pub fn cleaned(mut self, turns: f64, monitor: &Monitor) -> Result<Self> {
        if self.places.is_empty() {
            return Ok(self);
        }
        // Each half in turn has the start, which neither step can move.
        for _ in 0..2 {
            let (half, count) = (self.places.len() / 2, self.places.len());
            self.places[..half].iter_mut().for_each(|place| place[1] += turns);
            self.places.rotate_left(half);
            let again = [self.places[0][0], self.places[0][1] + turns];
            memory::push(&mut self.places, again)?;
            self.places.dedup();
            monitor.work(100 * count)?;
            self.close_notches();
            self.untangle(monitor)?;
            self.places.pop();
            if self.places.len() < 3 {
                return Ok(Self { places: Vec::new(), ..self });
            }
        }
        let again = [self.places[0][0], self.places[0][1] + turns];
        memory::push(&mut self.places, again).map(|()| self)
    }

    /// Moves it off the face by its tolerance, so that a curve which follows it leaves out no point. It stays
    /// in the domain along the directions that are `bounded`.
    pub fn widened(mut self, bounded: [bool; 2]) -> Result<Self> {
        let points = memory::collected(self.places.iter().map(|&place| self.scaled(place)))?;
        let count = points.len().saturating_sub(1);
        let side = |k: usize| {
            (points[k % count + 1] - points[k % count]).try_normalize(0.0).unwrap_or_default()
        };
        for (k, place) in self.places.iter_mut().enumerate() {
            let along = side(k + count - 1) + side(k);
            // The mitre, but no longer than that of a sharp corner.
            let out = Vec3::new(along.y, -along.x, 0.0)
                * (2.0 * self.tolerance / along.norm_squared().max(1.0));
            for axis in 0..2 {
                let moved = place[axis] + out[axis] / self.scales[axis];
                place[axis] = if bounded[axis] { moved.clamp(0.0, 1.0) } else { moved };
            }
        }
        self.places.dedup();
        Ok(self)
    }

    fn close_notches(&mut self) {
        let mut count = 0;
        for k in 0..self.places.len() {
            while count > 1 {
                let [a, b, c] = [count - 2, count - 1, k].map(|j| self.scaled(self.places[j]));
                let (turn, product) =
                    ((b - a).cross(&(c - b)).z, (b - a).norm() * (c - b).norm() * (c - a).norm());
                // A ball that rests on the neighbours of a sharp notch does not reach its tip.
                let is_sharp = (b - a).dot(&(c - b)) < 0.0 && (c - a).norm() < 2.0 * self.ball;
                if turn >= 0.0 || !(is_sharp || product < -2.0 * turn * self.ball) {
                    break;
                }
                count -= 1;
            }
            (self.places[count], count) = (self.places[k], count + 1);
        }
        self.places.truncate(count);
    }

    /// Cuts off each short loop that the polygon makes.
    fn untangle(&mut self, monitor: &Monitor) -> Result<()> {
        let plane = Plane { axes: [Vec3::x(), Vec3::y()], thickness: 0.0 };
        for _ in 0..MOST_UNTANGLINGS {
            let points = memory::collected(self.places.iter().map(|&place| self.scaled(place)))?;
            let found = if points.len() > 4 { crossings(&points, &plane, monitor)? } else { None };
            let mut is_cut = memory::filled(false, points.len())?;
            for [i, j] in found.into_iter().flatten().filter(|[i, j]| 2 * (j - i) < points.len()) {
                is_cut[i + 1..=j].fill(true);
            }
            if !is_cut.contains(&true) {
                break;
            }
            let mut is_cut = is_cut.iter();
            self.places.retain(|_| is_cut.next() == Some(&false));
        }
        Ok(())
    }
}
