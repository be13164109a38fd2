//! Descending the trees of boxes to the pairs of arcs that may meet, and examining each.

use super::cell::{Cell, Other, Plane, SLACK, Sample};
use super::finds::Finds;
use super::forecast;
use super::trace::trace;
use super::track::{AHEAD, BACK, Part, Track};
use crate::convert::boxes::{Aabb, Branch};
use crate::vector::Vec3;
use crate::{Result, host};

/// The tolerance is raised where the doubles of a parameter cannot hold a curve, but not beyond this.
const COARSEST_STEP: f64 = 1e-2;

/// What a curve is intersected with.
#[derive(Clone, Copy)]
pub(super) enum Against<'a> {
    Curve(Track<'a>),
    Itself,
    Plane(Plane),
}

/// One call's curves and tolerance, in a common frame in which they are no larger than about 1.
pub(super) struct Problem<'a> {
    pub own: Track<'a>,
    pub against: Against<'a>,
    pub tolerance: f64,
}

impl<'a> Problem<'a> {
    /// The track that the second parameter is on.
    pub fn other(&self) -> Option<&Track<'a>> {
        match &self.against {
            Against::Curve(track) => Some(track),
            Against::Itself => Some(&self.own),
            Against::Plane(_) => None,
        }
    }

    pub fn is_with_itself(&self) -> bool {
        matches!(self.against, Against::Itself)
    }

    pub fn cell(&self, [own, other]: [usize; 2]) -> Cell<'_> {
        let other = match &self.against {
            Against::Curve(track) => Other::Arc(track.part(other)),
            Against::Itself => Other::Arc(self.own.part(other)),
            Against::Plane(plane) => Other::Plane(*plane),
        };
        Cell::new(self.own.part(own), other, self.tolerance)
    }

    /// The descents are as deep as the balanced trees, together.
    pub fn search(&self) -> Result<Finds> {
        let arc_count = |track: &Track| track.outline.arcs.len();
        let quotas = Finds::quotas(arc_count(&self.own) + self.other().map_or(0, arc_count));
        let _pace = host::Pace::start();
        let mut finds = Finds::within(forecast::checked(self, quotas)?);
        self.search_from(self.own.root(), &mut finds)?;
        Ok(finds)
    }

    /// The part of the search that begins with the own arcs of `branch`.
    pub fn search_from(&self, branch: Branch, finds: &mut Finds) -> Result<()> {
        match &self.against {
            Against::Curve(other) => self.descend_both(other, [branch, other.root()], finds),
            Against::Plane(plane) => self.descend_to_plane(plane, branch, finds),
            Against::Itself => {
                let mut above = self.own.root();
                while let Some([before, after]) =
                    above.halves().filter(|_| above.after > branch.after)
                {
                    if branch.after <= before.after {
                        self.descend_both(&self.own, [branch, after], finds)?;
                    }
                    above = if branch.after <= before.after { before } else { after };
                }
                self.descend_alone(branch, finds)
            }
        }
    }

    fn descend_both(
        &self,
        track: &Track,
        [own, other]: [Branch; 2],
        finds: &mut Finds,
    ) -> Result<()> {
        let boxes = [self.own.bounds(own), track.bounds(other)];
        let clearance = (boxes[0].low - boxes[1].high).sup(&(boxes[1].low - boxes[0].high));
        if clearance.iter().any(|&gap| gap > SLACK * self.tolerance) {
            return Ok(());
        }
        finds.spend(1)?;
        let size = |bounds: &Aabb| (bounds.high - bounds.low).sum();
        if size(&boxes[0]) < self.tolerance && self.only_passes(own, &boxes) {
            return Ok(());
        }
        let pairs = match (own.halves(), other.halves()) {
            (None, None) => return self.examine([own.first, other.first], finds),
            (Some(halves), None) => halves.map(|own| [own, other]),
            (Some(halves), _) if size(&boxes[0]) > size(&boxes[1]) => {
                halves.map(|own| [own, other])
            }
            (_, Some(halves)) => halves.map(|other| [own, other]),
        };
        pairs.into_iter().try_for_each(|pair| self.descend_both(track, pair, finds))
    }

    /// Whether the own curve in `branch` and its box is nowhere nearest to a point of the other box.
    /// With arcs far shorter than the tolerance, most pairs within reach are so, and add nothing.
    fn only_passes(&self, branch: Branch, [own, other]: &[Aabb; 2]) -> bool {
        let directions = self.own.outline.directions.bounds(branch);
        let corners = [other.low - own.high, other.high - own.low];
        let products = corners
            .map(|offset| [directions.low, directions.high].map(|t| t.component_mul(&offset)));
        let Aabb { low, high } = Aabb::around(products.into_iter().flatten());
        low.sum() > 0.0 || high.sum() < 0.0
    }

    fn descend_alone(&self, branch: Branch, finds: &mut Finds) -> Result<()> {
        let Some(halves) = branch.halves() else { return Ok(()) };
        self.descend_both(&self.own, halves, finds)?;
        halves.into_iter().try_for_each(|half| self.descend_alone(half, finds))
    }

    fn descend_to_plane(&self, plane: &Plane, branch: Branch, finds: &mut Finds) -> Result<()> {
        let Aabb { low, high } = self.own.bounds(branch);
        let height = plane.normal.dot(&(low + high)) / 2.0 - plane.height;
        if height.abs() > plane.normal.abs().dot(&(high - low)) / 2.0 + SLACK * self.tolerance {
            return Ok(());
        }
        match branch.halves() {
            Some(halves) => {
                halves.into_iter().try_for_each(|half| self.descend_to_plane(plane, half, finds))
            }
            None => self.examine([branch.first, 0], finds),
        }
    }

    #[inline(never)]
    fn examine(&self, arcs: [usize; 2], finds: &mut Finds) -> Result<()> {
        let cell = self.cell(arcs);
        let fractions = cell.own.arc.fractions;
        if cell.tolerance > self.tolerance.max(COARSEST_STEP) {
            fail!(
                Tolerance,
                "near t = {:?} a curve moves too far from one double of its parameter to the next; \
                 the tolerance would have to be {:.1e} times as large",
                cell.own.parameter(fractions[BACK]),
                cell.tolerance / self.tolerance
            );
        }
        match cell.other {
            // Neighbours that do not turn back meet only where they are joined.
            Other::Arc(other)
                if self.is_with_itself()
                    && arcs[0] + 1 == arcs[1]
                    && other.arc.axis.dot(&cell.own.arc.axis) > 0.0 =>
            {
                Ok(())
            }
            Other::Arc(other) => examine_arcs(&cell, &other, finds),
            Other::Plane(_) if cell.own.is_speck() => {
                finds.add_point(&cell, &cell.sample(fractions[BACK], None), 1.0)
            }
            Other::Plane(_) => {
                trace(&cell, fractions.map(|fraction| cell.sample(fraction, None)), finds)
            }
        }
    }
}

fn examine_arcs(cell: &Cell, other: &Part, finds: &mut Finds) -> Result<()> {
    let own = &cell.own;
    let Some(guess) = near_fractions(own, other, cell.reach()) else { return Ok(()) };
    if own.is_speck() || other.is_speck() {
        let guess = if own.is_speck() { own.arc.fractions[BACK] } else { guess[0] };
        return finds.add_point(cell, &cell.nearest(own.arc.fractions, guess), 1.0);
    }
    let sine = own.arc.axis.cross(&other.arc.axis).norm();
    let least_sine = sine - own.arc.cone - other.arc.cone;
    // With axes three cones apart the distance has one valley. Arcs at a slight angle that are too
    // short to get clear of each other may be part of an overlap, and are traced.
    let are_across = sine > 3.0 * own.arc.cone.max(other.arc.cone) + 0.03
        && (sine > 0.65 || least_sine * own.length().min(other.length()) > 16.0 * cell.reach());
    if are_across {
        let sample = cell.crossing(other, guess);
        let sample = sample.unwrap_or_else(|| cell.nearest(own.arc.fractions, guess[0]));
        return finds.add_point(cell, &sample, least_sine);
    }
    match side_by_side(cell, other) {
        [first, last] if first.own.fraction < last.own.fraction => {
            trace(cell, [first, last], finds)
        }
        [first, last] => {
            finds.add_point(cell, if first.distance < last.distance { &first } else { &last }, 1.0)
        }
    }
}

/// The ends of the stretch that two nearly parallel arcs have in common.
fn side_by_side(cell: &Cell, other: &Part) -> [Sample; 2] {
    let is_opposite = cell.own.arc.axis.dot(&other.arc.axis) < 0.0;
    [BACK, AHEAD].map(|way| {
        let other_way = if is_opposite { 1 - way } else { way };
        let (own, end) =
            (cell.own.foot(other.end(other_way), None), other.arc.fractions[other_way]);
        if own.fraction == cell.own.arc.fractions[way] {
            cell.sample(own.fraction, None)
        } else {
            Cell::between(own, other.station(end))
        }
    })
}

/// The fractions that correspond to the nearest points of the chords; `None` if the arcs are certainly
/// further apart than `reach`.
fn near_fractions(own: &Part, other: &Part, reach: f64) -> Option<[f64; 2]> {
    let [along, across] = [own, other].map(|part| part.end(AHEAD) - part.end(BACK));
    let offset = other.end(BACK) - own.end(BACK);
    // Written so that 0 / 0, from parallel chords or a speck, gives 0.
    let on_chord = |fraction: f64| if fraction > 0.0 { fraction.min(1.0) } else { 0.0 };
    let project = |point: Vec3, chord: Vec3| on_chord(point.dot(&chord) / chord.norm_squared());
    let normal = along.cross(&across);
    let on_lines = on_chord(offset.cross(&across).dot(&normal) / normal.norm_squared());
    let on_other = project(along * on_lines - offset, across);
    let on_own = project(offset + across * on_other, along);
    // Any direction along which the chords are apart is a proof, however roughly it was found.
    let direction = offset + across * on_other - along * on_own;
    let clearance =
        direction.dot(&offset) + direction.dot(&across).min(0.0) - direction.dot(&along).max(0.0);
    let is_clear = clearance > (own.radius() + other.radius() + reach) * direction.norm();
    (!is_clear).then(|| [own.fraction_at(on_own), other.fraction_at(on_other)])
}
