//! A line of a grid or a section of a loft, read as a curve's data is.

use super::data::{noise, plain_corners};
use super::reference::{Knowledge, Reference};
use crate::Result;
use crate::monitor::Monitor;
use crate::spatial::Ring;
use crate::vector::Vec3;

pub(in crate::fit) struct Section {
    /// The rising indices of the points that are corners.
    pub corners: Vec<usize>,
    /// The standard deviation of the points' noise.
    pub noise: f64,
    reference: Reference,
}

impl Section {
    /// Of two points or more.
    pub fn new(ring: Ring, tolerance: f64, monitor: &Monitor) -> Result<Self> {
        let noise = noise::deviation(ring.points, false, Some(tolerance))?;
        let corners = plain_corners(ring, (noise, tolerance), monitor)?;
        let known = Knowledge { corners: &corners, noise, finds_lines: true, x_direction: None };
        Ok(Self { reference: Reference::smooth(ring, known, monitor)?, corners, noise })
    }

    /// The point a `fraction` of the way along chord `j`, and how far the true shape may well be from it.
    pub fn at(&self, j: usize, fraction: f64) -> (Vec3, f64) {
        self.reference.at(j, fraction)
    }
}
