//! Guides: where they meet the sections, and how they bend the rows between.

use nalgebra::{DMatrix, Matrix3};

use super::along::Rows;
use super::input::Input;
use super::outline::{THROUGH, wrapped};
use super::probes::Probe;
use super::tracks::Matching;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The weight that lets a row scale as a whole along the directions in which no guide pulls.
const ALIKE: f64 = 0.01;
/// A meeting is sought from this many places along a section.
const STARTS: usize = 48;
/// The sine of the most that parallel planes differ by.
const PARALLEL: f64 = 0.02;
const BISECTIONS: usize = 44;

/// The parameters at which section `i` and guide `g` meet, in that order.
pub(super) fn meeting(input: &Input, g: usize, i: usize) -> Result<[f64; 2]> {
    let (section, guide, monitor) = (&input.profiles[i], &input.guides[g], input.monitor);
    if guide.is_tip() {
        fail!(Degenerate at g, "guides[{g}] is one point");
    }
    let from = |t: f64| -> Result<(f64, [f64; 2])> {
        let own = guide.nearest(section.at(t).0, monitor)?;
        Ok(((guide.at(own).0 - section.at(t).0).norm(), [t, own]))
    };
    let mut best = from(0.0)?;
    if !section.is_tip() {
        let mut walks =
            memory::try_collected((0..=STARTS).map(|k| from(k as f64 / STARTS as f64)))?;
        walks.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The nearest start may lie on the far side of a thin section.
        for &(mut own) in &walks[..3] {
            for _ in 0..50 {
                let next = from(section.nearest(guide.at(own.1[1]).0, monitor)?)?;
                if next.0 > 0.99 * own.0 {
                    break;
                }
                own = next;
            }
            best = if own.0 < best.0 { own } else { best };
        }
    }
    let (distance, [t, own]) = best;
    // The input's tolerance has had a little taken off.
    if distance > 1.05 * input.tolerance + section.at(t).1 + guide.at(own).1 {
        fail!(Degenerate at i, "guides[{g}] misses sections[{i}] by {:.3e}, which is over the tolerance", distance * input.placement.scale);
    }
    Ok([t, own])
}

struct Guide {
    /// Its parameter at each station.
    places: Vec<f64>,
    /// The step from each row to it, which the surface keeps.
    offsets: Vec<Vec3>,
}

pub(super) struct Guides<'a> {
    input: &'a Input<'a>,
    rows: &'a Rows,
    /// The v of each guide, and a probe there.
    pub values: &'a [f64],
    pub probes: Vec<Probe>,
    all: Vec<Guide>,
    /// For each gap between parallel planes, their normal.
    axes: Vec<Option<Vec3>>,
}

impl<'a> Guides<'a> {
    pub fn new(input: &'a Input<'a>, matching: &'a Matching, rows: &'a Rows) -> Result<Self> {
        let guide = |g: usize| Ok(Guide { places: places(input, g)?, offsets: Vec::new() });
        let axis = |gap: usize| {
            let [own, next] = [gap, input.next(gap)].map(|i| &matching.outlines[i]);
            let [first, second] = [own.normal.or(next.normal)?, next.normal.or(own.normal)?];
            let travel = (next.middle - own.middle).try_normalize(0.0)?;
            (first.cross(&second).norm() < PARALLEL && first.dot(&travel).abs() > THROUGH)
                .then_some(first)
        };
        Ok(Self {
            input,
            rows,
            values: &matching.guides,
            probes: Probe::on_lines(&rows.side, matching.guides.iter().copied())?,
            all: memory::try_collected((0..input.guides.len()).map(guide))?,
            axes: memory::collected((0..input.gap_count()).map(axis))?,
        })
    }

    /// From the row at each station.
    pub fn set_offsets<'b>(
        &mut self,
        rows: impl Iterator<Item = &'b [Vec3]> + Clone,
    ) -> Result<()> {
        for g in 0..self.all.len() {
            let offset =
                |(row, &t): (&[Vec3], &f64)| self.input.guides[g].at(t).0 - self.on_row(g, row);
            self.all[g].offsets =
                memory::collected(rows.clone().zip(&self.all[g].places).map(offset))?;
        }
        Ok(())
    }

    /// The part of the `slopes` of a `row` that only moves or scales it as a whole, which the guides decide.
    pub fn decided(&self, row: &[Vec3], slopes: &[Vec3]) -> Result<Vec<Vec3>> {
        let count = self.all.len();
        let mean = |of: &[Vec3]| {
            (0..count).map(|g| self.on_row(g, of)).sum::<Vec3>() / count.max(1) as f64
        };
        let (middle, shift) = (mean(row), mean(slopes));
        let moment = |of: &[Vec3], centre: Vec3| -> f64 {
            (0..count)
                .map(|g| (self.on_row(g, of) - centre).dot(&(self.on_row(g, row) - middle)))
                .sum()
        };
        let growth = moment(slopes, shift) / (moment(row, middle) + self.input.tolerance.powi(2));
        memory::collected(row.iter().map(|point| shift + (point - middle) * growth))
    }

    /// The point of a `row` that follows guide `g`.
    fn on_row(&self, g: usize, row: &[Vec3]) -> Vec3 {
        self.probes[g].point(|j| row[j])
    }

    /// The point of guide `g` that belongs to the `row` at a `fraction` of a `gap`, and the step to it that
    /// the surface keeps. Between parallel planes it is at the row's height, or the row would tilt.
    pub fn at(&self, g: usize, row: &[Vec3], (gap, fraction): (usize, f64)) -> (Vec3, Vec3) {
        let Guide { places, offsets } = &self.all[g];
        let point = |fraction: f64| {
            self.input.guides[g].at(places[gap] + fraction * (places[gap + 1] - places[gap])).0
        };
        let offset = offsets[gap].lerp(&offsets[gap + 1], fraction);
        let Some(axis) = self.axes[gap] else { return (point(fraction), offset) };
        let [first, second] =
            [gap, self.input.next(gap)].map(|i| self.on_row(g, &self.rows.all[i].points));
        let (goal, rises) =
            ((self.on_row(g, row) + offset).dot(&axis), (second - first).dot(&axis) > 0.0);
        let (mut low, mut high) = (0.0_f64, 1.0);
        for _ in 0..BISECTIONS {
            let middle = low.midpoint(high);
            (low, high) = if (point(middle).dot(&axis) < goal) == rises {
                (middle, high)
            } else {
                (low, middle)
            };
        }
        (point(low), offset)
    }

    /// Moves and stretches a `row` as a whole towards the guides, and then each part towards the nearest.
    pub fn bend(&self, row: &mut [Vec3], gap: usize, fraction: f64) -> Result<()> {
        let count = self.all.len();
        if count == 0 || fraction.fract() == 0.0 {
            return Ok(());
        }
        self.input.monitor.work(40 * count * (row.len() + count * count + BISECTIONS))?;
        let from: Vec<Vec3> = (0..count).map(|g| self.on_row(g, row)).collect();
        let to: Vec<Vec3> = (0..count)
            .map(|g| self.at(g, row, (gap, fraction)))
            .map(|(point, offset)| point - offset)
            .collect();
        let [middle, goal] = [&from, &to].map(|points| points.iter().sum::<Vec3>() / count as f64);
        let moments = |points: &[Vec3], centre: Vec3| -> Matrix3<f64> {
            points
                .iter()
                .zip(&from)
                .map(|(own, start)| (own - centre) * (start - middle).transpose())
                .sum()
        };
        let (spread, mixed) = (moments(&from, middle), moments(&to, goal));
        let alike = Matrix3::identity() * ALIKE * spread.trace();
        let stretch = (spread + alike)
            .try_inverse()
            .map(|inverse| (mixed + alike * mixed.trace() / spread.trace()) * inverse);
        let stretch = stretch.filter(|own| own.sum().is_finite()).unwrap_or_else(Matrix3::identity);
        row.iter_mut().for_each(|point| *point = goal + stretch * (*point - middle));

        // Shepard's weights, by the distance from where each guide has its point now.
        let now: Vec<Vec3> = (0..count).map(|g| self.on_row(g, row)).collect();
        let fractions = |point: Vec3| {
            let weights: Vec<f64> =
                now.iter().map(|own| ((own - point).norm_squared() + 1e-24).recip()).collect();
            let total: f64 = weights.iter().sum();
            weights.into_iter().map(move |weight| weight / total)
        };
        let mut effects = DMatrix::<f64>::identity(count, count) * 1e-9;
        for (g, probe) in self.probes.iter().enumerate() {
            for (j, weight) in probe.weights() {
                fractions(row[j])
                    .enumerate()
                    .for_each(|(k, fraction)| effects[(g, k)] += weight * fraction);
            }
        }
        let pulls = effects.lu().solve(&DMatrix::from_fn(count, 3, |g, k| to[g][k] - now[g][k]));
        for point in row.iter_mut() {
            let pull = |(g, fraction): (usize, f64)| {
                pulls
                    .as_ref()
                    .map_or(Vec3::zeros(), |pulls| Vec3::from_fn(|k, _| pulls[(g, k)] * fraction))
            };
            *point += fractions(*point).enumerate().map(pull).sum::<Vec3>();
        }
        Ok(())
    }
}

/// The parameter of guide `g` at each station, which rises or falls throughout.
fn places(input: &Input, g: usize) -> Result<Vec<f64>> {
    let (closed, count) = (input.guides[g].closed, input.profiles.len());
    let mut places = memory::try_collected((0..count).map(|i| Ok(meeting(input, g, i)?[1])))?;
    if input.is_ring && !closed {
        fail!(Degenerate at g, "guides[{g}] is open, and the guide of a ring must be closed");
    } else if input.is_ring {
        let first = places[0];
        memory::push(&mut places, first)?;
    }
    let onwards = |sign: f64| {
        places.windows(2).map(|pair| (sign * (pair[1] - pair[0])).rem_euclid(1.0)).sum::<f64>()
    };
    let sign =
        if closed { onwards(-1.0) - onwards(1.0) } else { places[places.len() - 1] - places[0] }
            .signum();
    for i in 1..places.len() {
        let step = if closed {
            wrapped(places[i] - places[i - 1] - sign / 2.0) + sign / 2.0
        } else {
            places[i] - places[i - 1]
        };
        if sign * step <= 0.0 {
            fail!(Degenerate at i % count, "guides[{g}] meets sections[{}] before sections[{}]", i % count, i - 1);
        }
        places[i] = places[i - 1] + step;
    }
    Ok(places)
}
