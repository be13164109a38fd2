//! The caller's sections and guides as profiles, at a size of about 1 round the origin.

use super::clash::knots_in;
use super::options::{LoftKind, LoftOptions, LoftSection, named};
use super::profile::{KINK, PEAKS, Profile, overlaps_itself};
use crate::basis::Side;
use crate::convert::boxes::Aabb;
use crate::fit::defaults::DEFAULT_TOLERANCE;
use crate::monitor::Monitor;
use crate::spatial::{Ring, angle, is_one_step_short, steps};
use crate::vector::{Placement, Vec3, padded};
use crate::{Curve, ErrorKind, Result, memory};

/// A curve is sampled within this fraction of the tolerance.
const SAMPLING: f64 = 0.02;
/// Points are in no order if their mean step is this fraction of their size, and so many in a row cross their own
/// path more often than that.
const JUMBLE: (f64, usize) = (0.15, 64);
/// No loft aims below this fraction of the size.
const FINEST: f64 = 1e-9;

pub(super) struct Input<'a> {
    pub options: &'a LoftOptions<'a>,
    pub monitor: &'a Monitor,
    pub placement: Placement,
    /// Without a last one that repeats the first.
    pub profiles: Vec<Profile>,
    pub guides: Vec<Profile>,
    /// How many sections the caller gave.
    pub given: usize,
    pub is_ring: bool,
    /// Whether the sections are closed.
    pub closed: bool,
    /// The distance to keep from the profiles, as a local length.
    pub tolerance: f64,
}

impl<'a> Input<'a> {
    pub fn read(
        sections: &[LoftSection],
        options: &'a LoftOptions<'a>,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let boxes = memory::collected(sections.iter().map(|section| {
            let (values, dimension) = section.values();
            Aabb::around(values.chunks_exact(dimension).map(padded))
        }))?;
        let corners = boxes.iter().flat_map(|own| [own.low, own.high]).flat_map(<[f64; 3]>::from);
        let placement = Placement::of(&memory::collected(corners)?, 3);
        let largest = boxes.iter().map(|own| own.origin_and_size().1).fold(0.0, f64::max);
        if largest < f64::MIN_POSITIVE {
            fail!(Degenerate, "every section is one point");
        }
        let asked = options.tolerance.unwrap_or(DEFAULT_TOLERANCE * largest).min(0.1 * largest);
        let (profiles, guides, given) = (Vec::new(), Vec::new(), sections.len());
        let tolerance = (asked / placement.scale).max(FINEST);
        let mut input = Self {
            options,
            monitor,
            placement,
            profiles,
            guides,
            given,
            is_ring: options.ring,
            closed: false,
            tolerance,
        };
        let read = |noun: &str, all: &[LoftSection], may_close: bool| {
            memory::try_collected(all.iter().enumerate().map(|(i, section)| {
                match input.profile(section, may_close) {
                    Err(error) if error.kind() != ErrorKind::Cancelled => {
                        Err(named(&error, noun, i))
                    }
                    other => other,
                }
            }))
        };
        (input.profiles, input.guides) =
            (read("sections", sections, !options.open)?, read("guides", options.guides, true)?);
        if options.tolerance.is_none() {
            input.tolerance =
                input.profiles.iter().map(|own| PEAKS * own.noise()).fold(tolerance, f64::max);
        }
        // What sampling a curve and merging points have taken.
        input.tolerance *= 1.0 - 1.5 * SAMPLING;
        input.find_ring()?;
        let ends = (!input.is_ring).then_some([(0, 1), (given - 1, given - 2)]);
        for (end, inner) in ends.into_iter().flatten() {
            let neighbour = &input.profiles[inner];
            if let Some(folded) =
                input.profiles[end].folded_like(neighbour, (input.tolerance, monitor))?
            {
                input.profiles[end] = folded;
            }
        }
        input.close_alike().map(|()| input)
    }

    /// How many stretches lie between the sections.
    pub fn gap_count(&self) -> usize {
        self.profiles.len() - usize::from(!self.is_ring)
    }

    /// The section after section `i`.
    pub fn next(&self, i: usize) -> usize {
        (i + 1) % self.profiles.len()
    }

    /// The fraction of the tolerance that fitting each section may take.
    pub fn along_tolerance(&self) -> f64 {
        let is_exact = self.options.kind != LoftKind::Smooth || self.profiles.len() == 2;
        self.tolerance * if is_exact { 1.0 } else { 0.75 }
    }

    fn profile(&self, section: &LoftSection, may_close: bool) -> Result<Profile> {
        let (tolerance, monitor) = (self.tolerance, self.monitor);
        let local = |point: &[f64]| self.placement.to_local(padded(point));
        let mut marked = match *section {
            LoftSection::Points(values) => {
                monitor.mapped(values.len() / 3, |k| (local(&values[3 * k..][..3]), false))?
            }
            LoftSection::Curve(curve) => self.sampled(curve)?,
        };
        marked.dedup_by(|own, kept| {
            let is_repeat = (own.0 - kept.0).norm() <= 0.005 * tolerance;
            kept.1 |= is_repeat && own.1;
            is_repeat
        });
        let mut points = memory::collected(marked.iter().map(|pair| pair.0))?;
        let (last, first) = (points.len() - 1, points[0]);
        let is_sampled = matches!(section, LoftSection::Points(_)) && !self.options.polyline;
        let is_short = || is_one_step_short([last - 2, last - 1, last, 0, 1, 2].map(|k| points[k]));
        let mut closed = may_close
            && overlaps_itself(&points, if is_sampled { tolerance } else { 0.05 * tolerance });
        if closed {
            points[last] = first;
        } else if may_close && is_sampled && last > 3 && is_short() {
            memory::push(&mut points, first)?;
            closed = true;
        }
        let ring = Ring { points: &points, closed };
        let is_corner = |&k: &usize| match *section {
            LoftSection::Curve(_) => marked[k].1 && (k > 0 || closed),
            LoftSection::Points(_) => ring.turn(k).is_some_and(|turn| turn.norm() > KINK),
        };
        let corners =
            (!is_sampled).then(|| memory::collected((0..last).filter(is_corner))).transpose()?;
        let some = &points[..points.len().min(JUMBLE.1)];
        if is_sampled
            && steps(some).sum::<f64>()
                > JUMBLE.0
                    * some.len() as f64
                    * Aabb::around(points.iter().copied()).origin_and_size().1
            && knots_in(some, monitor)?.len() > 2 * some.len()
        {
            fail!(
                Degenerate,
                "its points are in no order; sort them, or fit a curve to them first"
            );
        }
        match Profile::new(points, closed, corners, (tolerance, monitor))? {
            profile if may_close && profile.is_noisy_loop() => profile.closed((tolerance, monitor)),
            profile => Ok(profile),
        }
    }

    /// Points along a curve, each with whether it is a corner. The first is one if the end does not run into it.
    fn sampled(&self, curve: &Curve) -> Result<Vec<(Vec3, bool)>> {
        let polyline =
            curve.tessellate(None, SAMPLING * self.tolerance * self.placement.scale, None)?;
        let (breaks, (start, end)) = (curve.breaks(1)?, curve.domain());
        self.monitor.work(2000 * polyline.vertex_count())?;
        let vertices = polyline.points().chunks_exact(curve.dimension()).zip(polyline.parameters());
        memory::try_collected(vertices.map(|(point, &t)| {
            let tangent = |t: f64, side: Side| {
                curve.jet::<2>(t, side).map(|jet| jet[1] / (jet[1].amax() + f64::MIN_POSITIVE))
            };
            let is_corner = breaks.binary_search_by(|own| own.total_cmp(&t)).is_ok()
                && t < end
                && angle(
                    tangent(if t == start { end } else { t }, Side::Left)?,
                    tangent(t, Side::Right)?,
                ) > KINK;
            Ok((self.placement.to_local(padded(point)), is_corner))
        }))
    }

    /// Also refuses a tip where none can be.
    fn find_ring(&mut self) -> Result<()> {
        let (first, last) = (&self.profiles[0], &self.profiles[self.given - 1]);
        let mut is_repeat = self.given > 3 && !first.is_tip() && !last.is_tip();
        for (own, other) in [(first, last), (last, first)] {
            for point in (0..16).map(|k| own.at(f64::from(k) / 15.0).0) {
                is_repeat = is_repeat
                    && (other.at(other.nearest(point, self.monitor)?).0 - point).norm()
                        <= self.tolerance;
            }
        }
        if is_repeat && self.options.ends.iter().all(|end| matches!(end, super::LoftEnd::Free)) {
            self.profiles.pop();
            self.is_ring = true;
        }
        let is_inner = |i: usize| self.is_ring || (i > 0 && i + 1 < self.given);
        if let Some(i) =
            (0..self.profiles.len()).find(|&i| self.profiles[i].is_tip() && is_inner(i))
        {
            fail!(Degenerate at i, "sections[{i}] is one point, which only the first or the last of an open loft may be");
        } else if self.profiles.iter().all(Profile::is_tip) {
            fail!(Degenerate, "every section is one point, within the tolerance");
        }
        Ok(())
    }

    /// Closes the open sections, if that is asked for or if another is closed.
    fn close_alike(&mut self) -> Result<()> {
        let model = self.profiles.iter().position(|profile| profile.closed);
        self.closed = self.options.closed || model.is_some();
        let profiles = std::mem::take(&mut self.profiles).into_iter().enumerate();
        self.profiles = memory::try_collected(profiles.map(|(i, profile)| match model {
            _ if !self.closed || profile.closed || profile.is_tip() => Ok(profile),
            Some(other) if !self.options.closed && !profile.is_round() => {
                fail!(Degenerate at i, "sections[{i}] cannot be matched with sections[{other}]: one is wide open, and the other closed")
            }
            _ if profile.points.len() < 3 => fail!(Degenerate at i, "sections[{i}] is a line, which cannot be closed"),
            _ => profile.closed((self.tolerance, self.monitor)),
        }))?;
        Ok(())
    }
}
