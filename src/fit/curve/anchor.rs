//! The constraints, the pinned ends and the corners, as one list of requirements on data points.

use super::data::Data;
use super::options::{Constraint, FitOptions};
use crate::vector::{Vec3, length};
use crate::{Result, check, memory};

/// Two requirements on one point agree if they differ by no more than this fraction.
const AGREEMENT: f64 = 1e-12;
/// This fraction of a curvature vector may lie along the tangent; it is dropped.
const CURVATURE_SLANT: f64 = 1e-3;
/// The largest curvature, in units of one over the data's size.
const MAX_CURVATURE: f64 = 1e9;

/// How the curve is made to pass through an anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    /// It is not: a corner of noisy data has its knot there, and a free tip.
    Knot,
    /// By equations on the control points.
    Equations,
    /// A control point lies on it, at a knot as multiple as the degree.
    Corner,
    /// The first or the last control point lies on it.
    End,
}

/// All that is required at one data point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub index: usize,
    pub hold: Hold,
    /// A unit vector.
    pub tangent: Option<Vec3>,
    /// Perpendicular to the tangent.
    pub curvature: Option<Vec3>,
    /// Which of the caller's constraints to blame, if any.
    pub constraint: Option<usize>,
}

impl Anchor {
    pub fn at(index: usize, hold: Hold) -> Self {
        Self { index, hold, tangent: None, curvature: None, constraint: None }
    }

    pub fn is_corner(&self) -> bool {
        matches!(self.hold, Hold::Corner | Hold::Knot)
    }

    /// Whether it needs more than a pinned control point.
    pub fn has_conditions(&self) -> bool {
        self.hold == Hold::Equations || self.tangent.is_some()
    }

    /// Where on the curve it is, given the data's parameters.
    pub fn parameter(&self, t: &[f64]) -> f64 {
        match self.hold {
            Hold::End if self.index == 0 => 0.0,
            Hold::End => 1.0,
            _ => t[self.index],
        }
    }

    /// How many scalar equations it puts on the control points.
    pub fn equation_count(&self, dimension: usize) -> usize {
        let directions =
            usize::from(self.tangent.is_some()) + usize::from(self.curvature.is_some());
        if self.hold == Hold::Knot { 0 } else { dimension + directions * (dimension - 1) }
    }

    /// What to call it in a message.
    pub fn name(&self) -> String {
        match (self.constraint, self.hold) {
            (Some(i), _) => format!("constraints[{i}]"),
            (None, Hold::End) => "the pinned end".into(),
            (None, _) => "a corner of the data".into(),
        }
    }

    /// Takes on the requirements of `other`, which has the same parameter.
    fn merge(&mut self, other: Self, data: &Data) -> Result<()> {
        let differ = |a: Option<Vec3>, b: Option<Vec3>| {
            a.zip(b).is_some_and(|(a, b)| (a - b).norm() > AGREEMENT * a.norm().max(1.0))
        };
        let hold = match (self.hold.min(other.hold), self.hold.max(other.hold)) {
            (Hold::Knot, Hold::Equations) => Hold::Corner,
            (_, firmer) => firmer,
        };
        let tangent = self.tangent.or(other.tangent);
        let conflict = if differ(Some(data.points[self.index]), Some(data.points[other.index])) {
            Some("two points at one parameter")
        } else if differ(self.tangent, other.tangent) {
            Some("two tangents at one point")
        } else if differ(self.curvature, other.curvature) {
            Some("two curvatures at one point")
        } else {
            (hold == Hold::Corner && tangent.is_some())
                .then_some("a corner and a tangent at one point")
        };
        if let Some(conflict) = conflict {
            let index = other.constraint.or(self.constraint).unwrap_or(0);
            fail!(Argument at index, "{} and {} contradict each other: {conflict}", self.name(), other.name());
        }
        let index = if other.hold == Hold::End { other.index } else { self.index };
        let (curvature, constraint) =
            (self.curvature.or(other.curvature), self.constraint.or(other.constraint));
        *self = Self { index, hold, tangent, curvature, constraint };
        Ok(())
    }
}

/// The anchors that `options` asks for, and the data's corners if `with_corners`, in rising order and
/// no two at one parameter. `places` has the index in the data of each of the caller's points.
pub(super) fn anchors(
    data: &Data,
    places: &[u32],
    options: &FitOptions,
    with_corners: bool,
) -> Result<Vec<Anchor>> {
    let mut all = Vec::new();
    for (i, &constraint) in options.constraints.iter().enumerate() {
        let index = places[constraint.index()] as usize;
        memory::push(&mut all, from_constraint((i, constraint), index, data)?)?;
    }
    if !data.closed && !options.free_ends {
        memory::push(&mut all, Anchor::at(0, Hold::End))?;
        memory::push(&mut all, Anchor::at(data.last(), Hold::End))?;
    }
    let asked = merged(all, data)?;
    let mut all = memory::copied(&asked)?;
    for corner in data.corners.iter().filter(|_| with_corners) {
        // A tangent that the caller gives overrules the data.
        let t = data.start[corner.index];
        let here = asked.get(asked.partition_point(|anchor| data.start[anchor.index] < t));
        if !here.is_some_and(|anchor| anchor.tangent.is_some() && data.start[anchor.index] == t) {
            let hold = if corner.is_exact { Hold::Corner } else { Hold::Knot };
            memory::push(&mut all, Anchor::at(corner.index, hold))?;
        }
    }
    merged(all, data)
}

fn merged(mut all: Vec<Anchor>, data: &Data) -> Result<Vec<Anchor>> {
    let t = &data.start;
    for anchor in &mut all {
        let parameter = t[anchor.index];
        if data.closed
            && (parameter == t[0] || parameter >= 1.0)
            && data.points[anchor.index] == data.points[0]
        {
            anchor.index = 0;
        }
        let is_at_an_end = parameter <= 0.0 || parameter >= 1.0 || anchor.index % data.last() == 0;
        if anchor.is_corner() && is_at_an_end && !(data.closed && anchor.index == 0) {
            anchor.hold = Hold::Equations;
        }
    }
    all.sort_unstable_by_key(|anchor| (anchor.index, anchor.constraint));
    let mut anchors: Vec<Anchor> = memory::with_capacity(all.len())?;
    for anchor in all {
        match anchors.last_mut() {
            Some(last)
                if last.index == anchor.index || last.parameter(t) == anchor.parameter(t) =>
            {
                last.merge(anchor, data)?;
            }
            _ => anchors.push(anchor),
        }
    }
    Ok(anchors)
}

fn from_constraint(
    (i, constraint): (usize, Constraint),
    index: usize,
    data: &Data,
) -> Result<Anchor> {
    let mut anchor = Anchor { constraint: Some(i), ..Anchor::at(index, Hold::Equations) };
    match constraint {
        Constraint::Point { .. } => {}
        Constraint::Corner { .. } => anchor.hold = Hold::Corner,
        Constraint::Tangent { tangent, .. } => anchor.tangent = Some(direction(i, tangent, data)?),
        Constraint::Curvature { tangent, curvature, .. } => {
            let tangent = direction(i, tangent, data)?;
            let bend = vector(i, "curvature", curvature, data)? * data.frame.unit();
            if length(bend) > MAX_CURVATURE {
                fail!(Limit at i, "constraints[{i}].curvature is {curvature:?}; the limit is {MAX_CURVATURE:?} over the data's size");
            }
            if bend.dot(&tangent).abs() > CURVATURE_SLANT * bend.norm() {
                fail!(Argument at i, "constraints[{i}].curvature is {curvature:?}, which is not perpendicular to its tangent");
            }
            (anchor.tangent, anchor.curvature) =
                (Some(tangent), Some(bend - tangent * bend.dot(&tangent)));
        }
    }
    Ok(anchor)
}

/// The unit tangent, in the direction in which the points are fitted.
fn direction(i: usize, tangent: [f64; 3], data: &Data) -> Result<Vec3> {
    let direction = vector(i, "tangent", tangent, data)?;
    if direction == Vec3::zeros() {
        fail!(Argument at i, "constraints[{i}].tangent is zero");
    }
    Ok((direction / direction.amax()).normalize() * if data.is_reversed { -1.0 } else { 1.0 })
}

fn vector(i: usize, field: &str, values: [f64; 3], data: &Data) -> Result<Vec3> {
    if check::finite(field, &values).is_err() {
        fail!(Argument at i, "constraints[{i}].{field} is {values:?}, which is not finite");
    }
    if values[data.dimension..].iter().any(|&value| value != 0.0) {
        fail!(Argument at i, "constraints[{i}].{field} is {values:?}, but the data has {} dimension(s)", data.dimension);
    }
    Ok(values.into())
}
