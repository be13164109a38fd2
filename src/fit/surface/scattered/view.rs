//! The direction from which scattered points hide each other least.
//!
//! A sheet is seen one to one from any direction that none of its chords has. Steep waves leave only a
//! narrow cone of those, and no principal axis need lie in it.

use std::f64::consts::TAU;

use crate::fit::surface::input::Input;
use crate::monitor::Monitor;
use crate::spatial::{GOLDEN, picks};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The chords are those between this many of the points...
const ENDS: usize = 256;
/// ... and longer than this fraction of the size, so that noise does not turn them far.
const SHORTEST_CHORD: f64 = 0.03;
/// The directions tried, on half a sphere. They are about 3° apart.
const DIRECTIONS: usize = 2000;

/// The unit vector that makes the widest angle with every chord, after the cosine of that angle. The
/// directions tried turn with the orthonormal `axes`.
pub(super) fn clearest(input: &Input, axes: [Vec3; 3], monitor: &Monitor) -> Result<(f64, Vec3)> {
    let mut chords = chords(input)?;
    let mut best = (f64::INFINITY, axes[0]);
    for k in 0..DIRECTIONS {
        let height = 1.0 - k as f64 / DIRECTIONS as f64;
        let (sine, cosine) = (TAU * GOLDEN * k as f64).sin_cos();
        let aside = (axes[1] * cosine + axes[2] * sine) * (1.0 - height * height).sqrt();
        let direction = axes[0] * height + aside;
        let steepness = |chord: &Vec3| chord.dot(&direction).abs();
        let blocker = chords.iter().position(|chord| steepness(chord) >= best.0);
        monitor.work(3 * blocker.unwrap_or(2 * chords.len()))?;
        match blocker {
            // It will block other directions too, so it moves towards the front.
            Some(index) => chords.swap(index, index / 8),
            None => best = (chords.iter().map(steepness).fold(0.0, f64::max), direction),
        }
    }
    Ok(best)
}

/// As unit vectors.
fn chords(input: &Input) -> Result<Vec<Vec3>> {
    let ends: Vec<Vec3> = picks(input.len(), ENDS).filter_map(|i| input.local(i)).collect();
    let pairs = ends.iter().enumerate().flat_map(|(i, a)| ends[..i].iter().map(move |b| a - b));
    memory::collected(pairs.filter_map(|chord| chord.try_normalize(SHORTEST_CHORD)))
}
