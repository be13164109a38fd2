//! Marking the corners: `corners` reads them from clean data, and `kinks` from noise.

use super::{ADDED, Corner, Data, corners, kinks};
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::monitor::Monitor;
use crate::spatial::{Ring, usual_step};
use crate::vector::Vec3;
use crate::{FitOptions, MAX_FIT_CONSTRAINTS, MAX_FIT_SPLINE_POINTS, Result, memory};

/// Noise turns two chords of length 1 by less than this many of its deviations.
const JITTER: f64 = 14.0;

/// The rising indices of the points at which `ring` turns by more than its `noise` explains.
pub(in crate::fit::curve) fn plain_corners(
    ring: Ring,
    (noise, tolerance): (f64, f64),
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    let rule = corners::Rule {
        angle: None,
        jitter: JITTER * noise,
        usual_step: usual_step(ring.points)?,
        most_jitter: f64::MAX,
        sagitta: None,
        tolerance,
    };
    corners::without_jags(ring, &corners::find(ring, rule, monitor)?, tolerance)
}

impl Data {
    pub(super) fn find_corners(&mut self, options: &FitOptions, monitor: &Monitor) -> Result<()> {
        let (tolerance, usual_step) = (self.tolerance(options), usual_step(&self.points)?);
        // A tolerance below the noise says that the jags are the shape.
        let is_jagged = options.tolerance.is_some() && tolerance < self.noise;
        let rule = corners::Rule {
            angle: options.corner_angle,
            jitter: JITTER * self.noise,
            usual_step,
            tolerance,
            most_jitter: if is_jagged { 1.0 } else { f64::MAX },
            sagitta: (options.polyline && options.corner_angle.is_none())
                .then_some(0.5 * tolerance),
        };
        let mut exact = corners::find(self.ring(), rule, monitor)?;
        let mut rough = match rule.is_noisy() && !is_jagged {
            true => kinks::find(self.ring(), &exact, (self.noise, options.corner_angle), monitor)?,
            false => Vec::new(),
        };
        let count = exact.len() + rough.len();
        if count > MAX_FIT_CONSTRAINTS && options.corner_angle.is_some() {
            fail!(
                Limit,
                "corner_angle finds over {MAX_FIT_CONSTRAINTS} corners, which is the limit"
            );
        }
        if (count + 2) * options.degree.unwrap_or(DEFAULT_DEGREE) > MAX_FIT_SPLINE_POINTS {
            // No base has room for them.
            return Ok(());
        }
        if !is_jagged && !options.polyline && options.parameters.is_none() {
            // Two in a row may be one, whichever way each was found.
            let (ring, all) = (self.ring(), sorted(exact.iter().chain(&rough))?);
            let has_neighbour = |i: &mut usize| {
                [-1, 1]
                    .into_iter()
                    .flat_map(|by| ring.index(*i, by))
                    .any(|j| all.binary_search(&j).is_ok())
            };
            let paired = memory::collected(rough.extract_if(.., has_neighbour))?;
            exact = sorted(exact.iter().chain(&paired))?;
            exact = self.with_tips(&exact, &mut rough, rule)?;
        }
        exact = corners::without_jags(self.ring(), &exact, tolerance)?;
        let is_exact = self.noise < 0.5 * tolerance || is_jagged;
        let exact = exact.into_iter().map(|index| Corner { index, is_exact });
        self.corners = memory::collected(
            exact.chain(rough.into_iter().map(|index| Corner { index, is_exact: false })),
        )?;
        self.corners.sort_unstable_by_key(|corner| corner.index);
        Ok(())
    }

    /// Adds the tip of each corner that lies between two points, and returns the corners' new indices.
    /// The `rough` ones only move up.
    fn with_tips(
        &mut self,
        corners: &[usize],
        rough: &mut [usize],
        rule: corners::Rule,
    ) -> Result<Vec<usize>> {
        let (ring, mut tips) = (self.ring(), Vec::<(usize, Vec3)>::new());
        for chord in corners.iter().flat_map(|&i| [ring.index(i, -1), Some(i)]).flatten() {
            let is_corner = |i: Option<usize>| i.is_some_and(|i| corners.binary_search(&i).is_ok());
            let both = is_corner(Some(chord)) && is_corner(ring.index(chord, 1));
            let is_crowded = [-1, 2].into_iter().any(|by| is_corner(ring.index(chord, by)));
            if let Some(tip) = corners::tip_between(ring, chord, both, rule).filter(|_| !is_crowded)
            {
                memory::push(&mut tips, (chord, tip))?;
            }
        }
        tips.sort_unstable_by_key(|tip| tip.0);
        tips.dedup_by_key(|tip| tip.0);
        let has_tip = |chord: Option<usize>| {
            chord.is_some_and(|j| tips.binary_search_by_key(&j, |tip| tip.0).is_ok())
        };
        let shifted = |i: usize| i + tips.partition_point(|tip| tip.0 < i);
        rough.iter_mut().for_each(|i| *i = shifted(*i));
        let others =
            corners.iter().copied().filter(|&i| !has_tip(Some(i)) && !has_tip(ring.index(i, -1)));
        let mut all = memory::collected(
            others.map(shifted).chain(tips.iter().map(|tip| shifted(tip.0) + 1)),
        )?;
        if !tips.is_empty() {
            self.points = inserted(&self.points, tips.iter().copied())?;
            self.sources = inserted(&self.sources, tips.iter().map(|tip| (tip.0, ADDED)))?;
        }
        all.sort_unstable();
        Ok(all)
    }
}

fn sorted<'a>(indices: impl Iterator<Item = &'a usize>) -> Result<Vec<usize>> {
    let mut indices = memory::collected(indices.copied())?;
    indices.sort_unstable();
    Ok(indices)
}

/// `values` with each of the `added` after the one at its rising index.
fn inserted<T: Copy>(values: &[T], added: impl Iterator<Item = (usize, T)>) -> Result<Vec<T>> {
    let mut added = added.peekable();
    let with_next = |(k, &value): (usize, &T)| {
        [Some(value), added.next_if(|next| next.0 == k).map(|next| next.1)]
    };
    memory::collected(values.iter().enumerate().flat_map(with_next).flatten())
}
