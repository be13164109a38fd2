//! Where the vertices of a Bézier base's polygon sit in its domain: evenly, at custom footpoints, or
//! with more of them inserted on chords.

use std::sync::Arc;

use super::per_point::PerPoint;
use super::settings::{self, Settings};
use super::{Basis, Side};
use crate::kernel::{self, BasisKind, Controls, Engine, HiddenPoint, Polygon, Request, Vertex};
use crate::{MAX_BEZIER_DEGREE, Result, check, memory};

/// The least distance between two footpoints. A curve's error is about 1e-16 of its size over that distance.
pub const MIN_FOOTPOINT_GAP: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(super) enum Footpoints {
    Even,
    /// One for each control point.
    Custom(Arc<Vec<f64>>),
    /// Those of the inserted points, rising. The other points are even among themselves.
    Inserted(Arc<Vec<f64>>),
}

impl Footpoints {
    pub fn inserted(&self) -> &[f64] {
        match self {
            Self::Inserted(footpoints) => footpoints,
            _ => &[],
        }
    }

    pub fn reversed(&self) -> Result<Self> {
        let mirror = |footpoints: &[f64]| {
            memory::collected(footpoints.iter().rev().map(|footpoint| 1.0 - footpoint))
                .map(Arc::new)
        };
        Ok(match self {
            Self::Even => Self::Even,
            Self::Custom(footpoints) => Self::Custom(mirror(footpoints)?),
            Self::Inserted(footpoints) => Self::Inserted(mirror(footpoints)?),
        })
    }
}

/// Allows for the rounding of footpoints that were meant to be exactly the least gap apart.
fn is_too_close(gap: f64) -> bool {
    gap < MIN_FOOTPOINT_GAP - 4.0 * f64::EPSILON
}

/// The polygon that the kernels evaluate for these settings.
pub(super) fn polygon(settings: &Settings, hidden: &[HiddenPoint]) -> Result<Polygon> {
    let inserted = settings.footpoints.inserted();
    let count = settings.count.max(hidden.len());
    let degree = count - inserted.len() - 1;
    let n = degree as f64;
    let vertex = |footpoint, remainder, below, fraction| Vertex {
        footpoint,
        remainder,
        inverse_leg: n,
        gamma: 1.0,
        break_at: footpoint,
        below,
        fraction,
    };

    let mut vertices = memory::with_capacity(count)?;
    let mut pending = inserted.iter().copied().peekable();
    for i in 0..=degree {
        let (even, next) = (i as f64 / n, (i + 1) as f64 / n);
        vertices.push(match &settings.footpoints {
            Footpoints::Custom(footpoints) => vertex(footpoints[i], 0.0, i, 0.0),
            _ => vertex(even, even.mul_add(-n, i as f64) / n, i, 0.0),
        });
        while let Some(footpoint) = pending.next_if(|&footpoint| footpoint < next) {
            vertices.push(vertex(footpoint, 0.0, i, footpoint.mul_add(n, -(i as f64))));
        }
    }
    for (i, vertex) in vertices[..count - 1].iter_mut().enumerate().skip(1) {
        // A straight base has f = 0, so nothing rounds a point inserted on it.
        vertex.gamma = if degree == 1 {
            0.0
        } else {
            settings.gamma.get(hidden.get(i).map_or(i, |point| point.owner))
        };
    }
    if !matches!(settings.footpoints, Footpoints::Even) {
        for i in 0..count - 1 {
            let (from, to) = (vertices[i], vertices[i + 1]);
            vertices[i].inverse_leg =
                1.0 / ((to.footpoint - from.footpoint) + (to.remainder - from.remainder));
        }
    }

    let has_proximity = !inserted.is_empty() || vertices.iter().any(|vertex| vertex.gamma != 1.0);
    let has_custom_footpoints = matches!(settings.footpoints, Footpoints::Custom(_));
    let mut polygon = Polygon { degree, vertices, has_proximity, has_custom_footpoints };
    if has_custom_footpoints && settings.gamma.least() == 0.0 {
        for (i, t) in passing_parameters(&polygon)?.into_iter().enumerate() {
            polygon.vertices[i].break_at = t;
        }
    }
    Ok(polygon)
}

/// The parameter at which the position along the polygon reaches each vertex.
pub(super) fn passing_parameters(polygon: &Polygon) -> Result<Vec<f64>> {
    let footpoints = memory::collected(polygon.vertices.iter().map(|vertex| vertex.footpoint))?;
    if !polygon.has_custom_footpoints {
        return Ok(footpoints);
    }
    // The position is the rising 1D Bézier curve of the footpoints. Bisect for all of them at once.
    let plain =
        Polygon { has_proximity: false, vertices: memory::copied(&polygon.vertices)?, ..*polygon };
    let controls = Controls { points: &footpoints, weights: None };
    let (mut t, mut positions) =
        (memory::filled(0.5, footpoints.len())?, memory::filled(0.0, footpoints.len())?);
    for halvings in 2..64 {
        let request =
            Request { t: &t, order: 0, side: Side::Right, dimension: 1, values: &mut positions };
        kernel::blend(Engine::best(), BasisKind::Bezier(&plain), controls, request)?;
        for ((t, position), footpoint) in t.iter_mut().zip(&positions).zip(&footpoints) {
            *t += 0.5f64.powi(halvings).copysign(footpoint - position);
        }
    }
    (t[0], t[polygon.degree]) = (0.0, 1.0);
    Ok(t)
}

impl Basis {
    /// `None`, or the default values, clear custom footpoints.
    pub fn set_footpoints(&mut self, footpoints: Option<&[f64]>) -> Result<()> {
        let mut default = self.clone();
        if self.custom_footpoints().is_some() {
            default.change(|settings| settings.footpoints = Footpoints::Even)?;
        }
        if let Some(footpoints) = footpoints {
            check::one_per_point("footpoints", footpoints.len(), self.count())?;
            check::finite("footpoints", footpoints)?;
            let is_near = |(given, usual): (&f64, f64)| {
                (given - usual).abs() <= 2.0 * f64::EPSILON * usual.abs()
            };
            if !footpoints.iter().zip(default.footpoints()?).all(is_near) {
                return self.set_custom_footpoints(footpoints);
            }
        }
        *self = default;
        Ok(())
    }

    fn set_custom_footpoints(&mut self, footpoints: &[f64]) -> Result<()> {
        let last = footpoints.len() - 1;
        for (index, end) in [(0, 0.0), (last, 1.0)] {
            if footpoints[index] != end {
                fail!(Argument at index, "footpoints[{index}] is {:?}; footpoints must rise from 0 to 1", footpoints[index]);
            }
        }
        if let Some(index) = (1..=last).find(|&i| is_too_close(footpoints[i] - footpoints[i - 1])) {
            let (value, previous) = (footpoints[index], footpoints[index - 1]);
            fail!(Argument at index, "footpoints[{index}] is {value:?}, after {previous:?}; footpoints must rise by at least {MIN_FOOTPOINT_GAP:?}");
        }
        // Even values are neutral whatever else is set.
        if footpoints
            .iter()
            .enumerate()
            .all(|(i, u)| (u - i as f64 / last as f64).abs() <= 2.0 * f64::EPSILON)
        {
            return self.set_footpoints(None);
        }
        if !self.inserted().is_empty() {
            return Err(settings::conflict(settings::CUSTOM, settings::INSERTED));
        }
        let footpoints = Footpoints::Custom(Arc::new(memory::copied(footpoints)?));
        self.change(|settings| settings.footpoints = footpoints)
    }

    /// Adds a function with footpoint `t`. Returns its index, and how far it is from the vertex before
    /// it to the one after, which is where its point must lie for the curve to stay as it is.
    pub fn insert_on_chord(&mut self, t: f64) -> Result<(usize, f64)> {
        if self.custom_footpoints().is_some() {
            return Err(settings::conflict(settings::INSERTED, settings::CUSTOM));
        }
        let mut inserted = memory::copied(self.inserted())?;
        inserted.insert(inserted.partition_point(|&footpoint| footpoint < t), t);
        let mut settings = Settings {
            footpoints: Footpoints::Inserted(Arc::new(inserted)),
            ..self.settings.clone()
        };
        settings.check_combination(self.spline().is_some())?;
        if self.count() > MAX_BEZIER_DEGREE {
            fail!(
                Limit,
                "the curve has {} points, the most that a Bézier base takes",
                self.count()
            );
        }
        if !(t > 0.0 && t < 1.0) {
            fail!(Argument, "t is {t:?}; a point is inserted between 0 and 1");
        }

        let footpoints = self.footpoints()?;
        let index = footpoints.partition_point(|&footpoint| footpoint < t);
        let (before, after) = (footpoints[index - 1], footpoints[index]);
        if is_too_close(t - before) || is_too_close(after - t) {
            fail!(
                Argument,
                "t is {t:?}; it must be at least {MIN_FOOTPOINT_GAP:?} from the footpoints {before:?} and {after:?}"
            );
        }
        let fraction = (t - before) / (after - before);
        let sources = memory::collected((0..index).chain(index - 1..self.count()))?;
        settings.follow(&sources, false)?;
        // The ends' μ has no effect, and must not gain one by being handed inwards.
        let mut mus = settings.mu.to_vec(settings.count)?;
        mus[index] = 1;
        settings.mu = PerPoint::new(mus, false, 1);
        let mut gammas = settings.gamma.to_vec(settings.count)?;
        gammas[index] =
            (gammas[index] + fraction * (gammas[index + 1] - gammas[index])).clamp(0.0, 1.0);
        settings.gamma = PerPoint::new(gammas, false, 1.0);
        *self = Self::assemble(settings, None)?;
        Ok((index, fraction))
    }

    /// The Bézier basis of `count` points, some of which were inserted on chords at these footpoints.
    pub fn bezier_with_inserted(count: usize, inserted: &[f64]) -> Result<Self> {
        if inserted.len() > count.saturating_sub(2) {
            fail!(
                Argument,
                "{} of {count} points are inserted; at least 2 must not be",
                inserted.len()
            );
        }
        let mut basis = Self::bezier(count - inserted.len())?;
        for &t in inserted {
            basis.insert_on_chord(t)?;
        }
        Ok(basis)
    }
}
