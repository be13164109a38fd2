//! The raw offset on both sides of a curve, as exact elements and as polygons along them.

use std::f64::consts::PI;

use super::runs::Run;
use crate::basis::Side;
use crate::convert::function::halve;
use crate::convert::rounding::least_gap;
use crate::model::arc::{left, turn, turned};
use crate::model::job::Job;
use crate::model::source::Part;
use crate::spatial::angle;
use crate::vector::{Vec3, padded};
use crate::{Curve, MAX_POINTS, MIN_ANGLE, Result, memory};

/// The polygons lie this many of their sags further out, so that a gap of no width is closed for certain.
/// Where an open curve retraces itself, its two sides are one, and the wanted side's greater margin decides.
const MARGINS: [f64; 2] = [3.0, 5.5];
const BISECTIONS: usize = 24;
/// A mitre is cut off at this many distances from its corner.
const MITRE_LIMIT: f64 = 4.0;

/// Each runs with the curve on its left, as its parameter rises.
#[derive(Clone, Copy)]
pub(super) enum Element {
    /// Along a part, whose parameter is `sign` times this one's.
    Side { part: usize, sign: f64 },
    /// On 0 to 1, anticlockwise from the unit vector `from`.
    Round { centre: Vec3, from: Vec3, sweep: f64 },
    /// On 0 to 1, between two steps from `centre`, in distances.
    Straight { centre: Vec3, steps: [Vec3; 2] },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Wanted,
    /// On the other side, or round an end.
    Other,
}

/// A side of a polygon, which ends where the next starts.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub point: Vec3,
    /// What it stands for. An edge that runs back, as in a hollow corner, stands for nothing.
    pub run: Option<Run>,
}

pub(super) struct Outline<'a> {
    pub curve: &'a Curve,
    parts: &'a [Part],
    pub closed: bool,
    /// Above 0.
    pub distance: f64,
    pub elements: Vec<(Role, Element)>,
    /// One round an open curve, and one on each side of a closed one.
    pub rings: Vec<Vec<Edge>>,
    /// Along the curve itself.
    pub polygon: Vec<Vec3>,
    sag: f64,
}

impl<'a> Outline<'a> {
    pub fn new(
        (curve, parts): (&'a Curve, &'a [Part]),
        closed: bool,
        signed: f64,
        job: &Job,
    ) -> Result<Self> {
        let (distance, sag, mut polygon) = (signed.abs(), job.goal(), Vec::new());
        let (elements, rings) = (Vec::new(), Vec::new());
        let mut outline =
            Self { curve, parts, closed, distance, elements, rings, polygon: Vec::new(), sag };
        let parameters = memory::try_collected(parts.iter().map(|part| {
            let range = (part.bounds[0], part.bounds[part.bounds.len() - 1]);
            let polyline = curve.tessellate(Some(range), sag, Some(outline.step()))?;
            job.monitor.work(1000 * polyline.vertex_count())?;
            if polygon.len() + polyline.vertex_count() > MAX_POINTS / 4 {
                fail!(Limit, "the curve has too much detail to be offset within this tolerance");
            }
            memory::reserve(&mut polygon, polyline.vertex_count())?;
            polygon.extend(polyline.points().chunks_exact(2).map(padded));
            memory::copied(polyline.parameters())
        }))?;
        let area: f64 = polygon
            .windows(2)
            .map(|pair| (pair[0] - polygon[0]).cross(&(pair[1] - polygon[0])).z)
            .sum();
        // Going forward, the outline is on the curve's right.
        let wanted = if closed { area.signum() * signed.signum() } else { -signed.signum() };
        outline.polygon = polygon;

        for sign in [1.0, -1.0] {
            if closed || sign > 0.0 {
                outline.rings.push(Vec::new());
            }
            let (role, count) =
                (if sign == wanted { Role::Wanted } else { Role::Other }, parts.len());
            let part_at = |k: usize| if sign > 0.0 { k % count } else { count - 1 - k % count };
            let (first, last) = (usize::from(sign < 0.0), usize::from(sign > 0.0));
            for k in 0..count {
                let (part, next) = (part_at(k), &parts[part_at(k + 1)].stretch);
                let (own, stretch) = (&parameters[part], &parts[part].stretch);
                job.monitor.work(300 * own.len())?;
                let rising = memory::collected(
                    (0..own.len())
                        .map(|j| sign * own[if sign > 0.0 { j } else { own.len() - 1 - j }]),
                )?;
                outline.add(role, Element::Side { part, sign }, &rising)?;
                let (centre, arriving) = (stretch.ends[last], stretch.tangents[last] * sign);
                if closed || k + 1 < count {
                    outline.add_corner(
                        role,
                        centre,
                        [arriving, next.tangents[first] * sign],
                        job,
                    )?;
                } else {
                    outline.add_round(Role::Other, centre, -left(arriving), PI)?;
                }
            }
        }
        Ok(outline)
    }

    /// The distance of the polygons.
    fn further(&self, role: Role) -> f64 {
        self.distance + MARGINS[usize::from(role == Role::Wanted && !self.closed)] * self.sag
    }

    /// The widest turn along which a chord of the offset stays within the sag.
    fn step(&self) -> f64 {
        (8.0 * self.sag / self.distance).sqrt().clamp(MIN_ANGLE, 0.5)
    }

    fn add_corner(
        &mut self,
        role: Role,
        centre: Vec3,
        [before, after]: [Vec3; 2],
        job: &Job,
    ) -> Result<()> {
        let (sweep, normals) = (turn(before, after), [-left(before), -left(after)]);
        // A reversal has an outside on both sides.
        let sweep = if sweep < 1e-9 - PI { PI } else { sweep };
        if sweep.abs() * self.distance < 0.1 * self.sag {
            Ok(())
        } else if sweep < 0.0 {
            let point = centre + normals[0] * self.further(role);
            self.rings
                .last_mut()
                .map_or(Ok(()), |ring| memory::push(ring, Edge { point, run: None }))
        } else if job.options.sharp && role == Role::Wanted && sweep > job.options.corner_angle() {
            let (sine, cosine) = (sweep / 2.0).sin_cos();
            let reach = (sine / cosine.max(1e-300)).min((MITRE_LIMIT - cosine) / sine);
            let steps =
                [normals[0], normals[0] + before * reach, normals[1] - after * reach, normals[1]];
            let mut sides = steps.windows(2).filter(|pair| (pair[1] - pair[0]).norm() > 1e-9);
            sides.try_for_each(|pair| {
                self.add(role, Element::Straight { centre, steps: [pair[0], pair[1]] }, &[0.0, 1.0])
            })
        } else {
            self.add_round(role, centre, normals[0], sweep)
        }
    }

    fn add_round(&mut self, role: Role, centre: Vec3, from: Vec3, sweep: f64) -> Result<()> {
        let count = (sweep / self.step()).ceil();
        let fractions = memory::collected((0..=count as usize).map(|k| k as f64 / count))?;
        self.add(role, Element::Round { centre, from, sweep }, &fractions)
    }

    /// With an edge between each two of the rising `parameters`.
    fn add(&mut self, role: Role, own: Element, parameters: &[f64]) -> Result<()> {
        let (element, further) = (self.elements.len(), self.further(role));
        memory::push(&mut self.elements, (role, own))?;
        let mut last = self.foot_and_step(element, parameters[0])?;
        let widest = 2.0 * self.step();
        for range in parameters.windows(2) {
            // A tessellation passes over a turn that is tiny on the curve, and wide on its offset.
            halve((range[0], range[1]), |from, to| {
                let ([foot, step], next) = (last, self.foot_and_step(element, to)?);
                let is_side = matches!(own, Element::Side { .. });
                if is_side
                    && angle(step, next[1]) > widest
                    && to - from > least_gap((from, to)).max(1e-9 * (range[1] - range[0]))
                {
                    return Ok(false);
                }
                let (point, normal) = (foot + step * further, step + next[1]);
                let is_forward = (next[0] + next[1] * further - point).dot(&left(normal)) > 0.0;
                let run = is_forward.then_some(Run { element, range: [from, to] });
                last = next;
                self.rings
                    .last_mut()
                    .map_or(Ok(()), |ring| memory::push(ring, Edge { point, run }))
                    .map(|()| true)
            })?;
        }
        Ok(())
    }

    /// What lies along these `fractions` of the chord of a run, whose speed may be far from steady.
    pub fn part_of(&self, Run { element, range }: Run, fractions: [f64; 2]) -> Result<Run> {
        let (mut found, point) = (range, |t: f64| self.point(element, t, self.distance));
        for end in (0..2).filter(|&end| fractions[end] != end as f64) {
            let (start, mut bracket) = (point(range[0])?, range);
            let chord = point(range[1])? - start;
            for _ in 0..BISECTIONS {
                found[end] = bracket[0].midpoint(bracket[1]);
                let is_past = (point(found[end])? - start).dot(&chord)
                    > fractions[end] * chord.norm_squared();
                bracket[usize::from(is_past)] = found[end];
            }
        }
        Ok(Run { element, range: found })
    }

    /// The point of an element at `t`, for this `distance`.
    pub fn point(&self, element: usize, t: f64, distance: f64) -> Result<Vec3> {
        self.foot_and_step(element, t).map(|[foot, step]| foot + step * distance)
    }

    fn foot_and_step(&self, element: usize, t: f64) -> Result<[Vec3; 2]> {
        let (part, sign) = match self.elements[element].1 {
            Element::Round { centre, from, sweep } => return Ok([centre, turned(from, sweep * t)]),
            Element::Straight { centre, steps } => {
                return Ok([centre, steps[0].lerp(&steps[1], t)]);
            }
            Element::Side { part, sign } => (&self.parts[part], sign),
        };
        let (start, end) = (part.bounds[0], part.bounds[part.bounds.len() - 1]);
        let (t, is_late) = ((sign * t).clamp(start, end), sign * t > start.midpoint(end));
        let side = if is_late { Side::Left } else { Side::Right };
        let [foot, mut velocity] = self.curve.jet(t, side)?;
        // At a cusp the direction is that just inside.
        for fraction in [1e-7, 1e-4, 1e-2] {
            if velocity.norm() * (end - start) < 1e-9 * part.stretch.length() {
                velocity = self.curve.jet::<2>(t + (start.midpoint(end) - t) * fraction, side)?[1];
            }
        }
        let tangent =
            (velocity / velocity.amax()).try_normalize(0.0).filter(|own| own.x.is_finite());
        Ok([foot, -left(tangent.unwrap_or(part.stretch.tangents[usize::from(is_late)])) * sign])
    }

    /// The first and the last parameter of an element.
    pub fn domain(&self, element: usize) -> [f64; 2] {
        let Element::Side { part, sign } = self.elements[element].1 else { return [0.0, 1.0] };
        let bounds = &self.parts[part].bounds;
        let [start, end] = [bounds[0], bounds[bounds.len() - 1]].map(|t| sign * t);
        [start.min(end), start.max(end)]
    }

    /// Above 0 if a run goes the way that the curve does.
    pub fn direction(&self, run: &Run) -> f64 {
        let sign = |own: &(Role, Element)| {
            if let Element::Side { sign, .. } = own.1 { Some(sign) } else { None }
        };
        self.elements[..=run.element].iter().rev().find_map(sign).unwrap_or(1.0)
    }
}
