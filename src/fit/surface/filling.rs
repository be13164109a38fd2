//! Where the surface should lie over holes.
//!
//! Bending alone does not keep a fit fair there: a net that cannot follow the data exactly tilts at the
//! rim of a hole, and carries that tilt across it. So the holes are first filled on a fine net of flat
//! facets, which follows the rim closely, and points of that filling join the samples.

use super::bounds::Bounds;
use super::layout::Places;
use super::samples::Subsampling;
use super::solve::SLIGHT_BENDING;
use super::task::Task;
use crate::fit::checks::unless_degenerate;
use crate::fit::engine::{Band, Form, Net, Sample, Side};
use crate::surface::for_both;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The most facets of the filling, about.
const MOST_FACETS: usize = 1600;
/// Unless the facets are those of a grid, each has about this many samples.
const SAMPLES_PER_FACET: usize = 8;
/// The weight of their bending. A facet that scattered points barely touch would tilt with their noise.
const SCATTERED_BENDING: f64 = 1e-3;
/// The fraction of the size by which the bounds move a point of the filling that has gone too far, and
/// the least trust in such a point.
const FAR: (f64, f64) = (0.05, 0.01);
/// Facets miss a curved shape by about this many times their sag, and any shape by this fraction of the size.
const DOUBT: (f64, f64) = (3.0, 3e-4);

/// Flat facets through the data and over its holes.
pub(super) struct Filling {
    pub net: Net<2>,
    /// The largest distance of the data from it.
    pub error: f64,
}

/// A point of the filling over a hole.
pub(super) struct Guess {
    /// Its weight is its fraction of the domain.
    pub sample: Sample<2>,
    /// How far the true shape may well be from it.
    pub doubt: f64,
    /// The fraction of its weight that it keeps however small the error is.
    pub least_trust: f64,
}

impl Task<'_> {
    /// The filling, and its samples over the holes. A parametrisation has none, since its holes are trimmed.
    pub fn fill(&self) -> Result<(Option<Filling>, Vec<Guess>)> {
        if self.layout.is_parametrised() {
            return Ok((None, Vec::new()));
        }
        let (monitor, lines) = (self.monitor, [0, 1].map(|axis| self.layout.lines(axis)));
        let is_exact =
            lines[0].zip(lines[1]).is_some_and(|(u, v)| u.len() * v.len() <= 2 * MOST_FACETS);
        let facets = (self.data().len() / SAMPLES_PER_FACET).clamp(16, MOST_FACETS);
        let along_u =
            ((facets as f64 * self.aspect()).sqrt().round() as usize).clamp(2, facets / 2);
        let sides = for_both(|axis| {
            let count = [along_u, facets / along_u][axis] + 1;
            let even = Side::uniform(Form::open(Some(1)), count, 1.0)?;
            match lines[axis] {
                Some(lines) => even.following(
                    if is_exact { lines.len() } else { count.min(lines.len()) },
                    &[],
                    lines,
                ),
                None => Ok(even),
            }
        })?;
        let band = Band::of(&sides);
        let mut is_bare = memory::filled(true, band.size())?;
        let nearest = |sample: &Sample<2>| {
            band.point([0, 1].map(|axis| {
                let (side, t) = (&sides[axis], sample.start[axis]);
                let k = side.span_at(t);
                k + usize::from(t - side.breaks[k].t > 1.001 * (side.breaks[k + 1].t - t))
            }))
        };
        for range in monitor.chunks(self.data().len(), 60) {
            self.data()[range?].iter().for_each(|sample| is_bare[nearest(sample)] = false);
        }
        // The seam of a closed direction has the samples of its other side.
        let mut seam = Vec::new();
        for axis in (0..2).filter(|&axis| self.layout.courses[axis].closed) {
            let first = self.data().iter().chain(&seam).filter(|sample| sample.start[axis] == 0.0);
            let last = memory::collected(first.map(|&sample| Sample {
                start: [0, 1].map(|k| if k == axis { 1.0 } else { sample.start[k] }),
                ..sample
            }))?;
            memory::reserve(&mut seam, last.len())?;
            seam.extend(last);
        }
        seam.iter().for_each(|sample| is_bare[nearest(sample)] = false);
        let mut reference = Vec::new();
        let mut some = Subsampling::new(SAMPLES_PER_FACET * MOST_FACETS, self.aspect())
            .thinned(self.data(), monitor)?;
        memory::reserve(&mut some, seam.len())?;
        some.extend(seam);
        let bending = if self.input.grid.is_some() { SLIGHT_BENDING } else { SCATTERED_BENDING };
        let Some((_, filling)) =
            unless_degenerate(self.plainly(sides.clone(), memory::copied(&some)?, bending))?
        else {
            return Ok((None, reference));
        };
        // A scan's corners lie beyond its outline, where the facets say too little.
        let is_scan = self.input.grid.is_none() && matches!(self.layout.places, Places::Plane(_));
        let bounds = Bounds::new(&filling.net, &some);
        let corner = |at: [usize; 2]| filling.net.points[band.point(at)];
        let place = |at: [usize; 2]| [0, 1].map(|axis| sides[axis].breaks[at[axis]].t);
        let doubt =
            |at: [usize; 2]| DOUBT.0 * sag(&band, at, |at| bounds.compressed(corner(at))) + DOUBT.1;
        let mut add = |from: [usize; 2], to: [usize; 2], fraction: f64| {
            let own = corner(from).lerp(&corner(to), fraction);
            let point = bounds.compressed(own);
            let sample = Sample {
                point,
                weight: (band.size() as f64).recip(),
                allowance: f64::MAX,
                start: [0, 1].map(|k| place(from)[k] + fraction * (place(to)[k] - place(from)[k])),
                source: 0,
                is_data: false,
                is_held: [true; 2],
            };
            // Where the data would send the surface far away, it must not go even for an exact fit.
            let least_trust = if (point - own).norm() > FAR.0 * if is_scan { 6.0 } else { 1.0 } {
                FAR.1
            } else {
                0.0
            };
            memory::push(
                &mut reference,
                Guess { sample, doubt: doubt(from).max(doubt(to)), least_trust },
            )
        };
        for at in band.places() {
            monitor.work(1500)?;
            if is_bare[band.point(at)] {
                add(at, at, 0.0)?;
            }
            // A net may be as fine as the filling, and would oscillate freely between its corners alone.
            for axis in (0..2).filter(|&axis| at[axis] + 1 < band.counts[axis]) {
                let mut next = at;
                next[axis] += 1;
                let length = (place(next)[axis] - place(at)[axis]) * band.counts[axis] as f64;
                let half = (length.round() as usize).max(1);
                // On the rim, where a wave would start, the points go halfway across.
                let [starts_bare, ends_bare] = [at, next].map(|end| is_bare[band.point(end)]);
                for k in (1..2 * half)
                    .filter(|&k| (starts_bare && k <= half) || (ends_bare && k >= half))
                {
                    add(at, next, k as f64 / (2 * half) as f64)?;
                }
            }
        }
        let error = filling.feet.iter().map(|foot| foot.miss.norm()).fold(0.0, f64::max);
        let points = memory::collected(band.places().map(|at| bounds.compressed(corner(at))))?;
        Ok((Some(Filling { net: Net::new(sides, points, 3)?, error }), reference))
    }
}

/// How far the corner `at` of a net is from the chords of its neighbours.
fn sag(band: &Band, at: [usize; 2], point: impl Fn([usize; 2]) -> Vec3) -> f64 {
    let squares = (0..2).filter(|&axis| band.counts[axis] > 2).map(|axis| {
        let [before, middle, after] = [0, 1, 2].map(|k| {
            let mut at = at;
            at[axis] = at[axis].clamp(1, band.counts[axis] - 2) - 1 + k;
            point(at)
        });
        let chord = (after - before).try_normalize(0.0).unwrap_or_default();
        chord.cross(&(middle - before)).norm_squared()
    });
    squares.sum::<f64>().sqrt()
}
