//! A candidate curve as dense points, to look at between its samples.

use super::outline::{Course, Outline};
use crate::fit::engine::{Jets, Net, Side};
use crate::monitor::Monitor;
use crate::spatial::{Map, Plane, Ring, angle};
use crate::vector::Vec3;
use crate::{Result, memory};

/// Towards a corner or an end the steps shrink by this factor, this often. Thin tips cross there.
const TAPER: (f64, i32) = (0.25, 3);

pub(super) struct Trace {
    /// Rising. The place before a corner is on its near side.
    pub t: Vec<f64>,
    pub points: Vec<Vec3>,
    pub velocities: Vec<Vec3>,
    /// The axis of the turn, with the curvature as its length.
    pub bends: Vec<Vec3>,
    /// The rising indices of the first point of each stretch between corners, then the count.
    pub starts: Vec<usize>,
}

impl Trace {
    /// With `parts` to a span, or to a leg of a Bézier base.
    pub fn new(net: &Net<1>, parts: usize, monitor: &Monitor) -> Result<Self> {
        let side = &net.sides[0];
        let (stations, mut t, mut starts) = (side.stations(parts)?, Vec::new(), Vec::new());
        let each = (stations.len() - 1) / side.span_count();
        for (first, last) in side.stretches() {
            let own = &stations[first * each..=last * each];
            let (start, end, inner) = (own[0], own[own.len() - 1], &own[1..own.len() - 1]);
            let taper = |from: f64, to: f64, k: i32| from + (to - from) * TAPER.0.powi(k);
            memory::push(&mut starts, t.len())?;
            memory::reserve(&mut t, own.len() + 2 * TAPER.1 as usize)?;
            t.push(start);
            t.extend((1..=TAPER.1).rev().map(|k| taper(start, own[1], k)));
            t.extend_from_slice(inner);
            t.extend((1..=TAPER.1).map(|k| taper(end, own[own.len() - 2], k)));
            t.push(end.next_down());
        }
        memory::push(&mut starts, t.len())?;
        let room = || memory::with_capacity(t.len());
        let (mut points, mut velocities, mut bends, mut jets) =
            (room()?, room()?, room()?, Jets::default());
        for range in monitor.chunks(t.len(), 2 * net.evaluation_cost()) {
            let places = t[range?].as_chunks().0;
            net.jets(places, 2, &mut jets)?;
            for k in 0..places.len() {
                points.push(jets.get(k, 0));
                velocities.push(jets.get(k, 1));
                bends.push(bend(&jets, k));
            }
        }
        Ok(Self { t, points, velocities, bends, starts })
    }

    /// The indices of each stretch between corners.
    pub fn stretches(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.starts.windows(2).map(|ends| ends[0]..ends[1])
    }

    /// The largest curvature at point `k` or on the way to the next, in the same stretch. A cusp
    /// between the two shows only in how far the tangent turns.
    pub fn sharpness(&self, k: usize) -> f64 {
        let (a, b) = (self.velocities[k], self.velocities[k + 1]);
        let own = self.bends[k].norm().max(self.bends[k + 1].norm());
        if a.dot(&b) > 0.9 * a.norm() * b.norm() {
            return own;
        }
        own.max(angle(a, b) / ((self.points[k + 1] - self.points[k]).norm() + 1e-100))
    }

    /// Of the curve on `side`, for a tolerance of `sag`, by the parameters that `map` takes to its own.
    pub fn outline(
        &self,
        side: &Side,
        map: &Map,
        (sag, plane): (f64, Option<Plane>),
        monitor: &Monitor,
    ) -> Result<Outline> {
        let (points, mut t) = self.polyline()?;
        t.iter_mut().for_each(|t| *t = map.inverse(*t));
        let stops = &memory::collected(self.starts.iter().enumerate().map(|(k, start)| start - k))?;
        let ring = Ring { points: &points, closed: side.form.closed };
        let has_seam_corner = side.breaks[side.span_count()].is_corner;
        let course = Course { ring, t: &t, stops, has_seam_corner };
        Outline::new(course, (sag, sag / 16.0), plane.as_ref(), monitor)
    }

    /// The points as one polyline, with each corner once, and their parameters.
    pub fn polyline(&self) -> Result<(Vec<Vec3>, Vec<f64>)> {
        let kept = || {
            self.stretches().flat_map(|range| range.start..range.end - 1).chain([self.t.len() - 1])
        };
        Ok((
            memory::collected(kept().map(|k| self.points[k]))?,
            memory::collected(kept().map(|k| self.t[k]))?,
        ))
    }
}

/// The axis of the turn at place `k` of second-order `jets`, with the curvature as its length.
pub(super) fn bend(jets: &Jets, k: usize) -> Vec3 {
    let velocity = jets.get(k, 1);
    velocity.cross(&jets.get(k, 2)) / (velocity.norm().powi(3) + 1e-100)
}
