//! What a caller can ask of a loft, and the checks that need no geometry.

use crate::fit::checks;
use crate::{Curve, Error, MAX_POINTS, ProgressCallback, Result, Surface, check};

/// The most sections of one loft.
pub const MAX_LOFT_SECTIONS: usize = 10_000;
/// The most guides of one loft.
pub const MAX_LOFT_GUIDES: usize = 64;

/// A section of a loft, or a guide.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum LoftSection<'a> {
    /// Any curve. One in the plane lies at z = 0.
    Curve(&'a Curve),
    /// Packed 3D points in their order along a shape, or a single one for a tip.
    Points(&'a [f64]),
}

/// How a loft runs across its sections.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoftKind {
    /// Through them with C2 continuity, and without overshoot.
    #[default]
    Smooth,
    /// Straight from each to the next.
    Ruled,
    /// They are the control polygon, and γ along u pulls the surface towards the ruled one.
    Proximity,
}

/// How a smooth loft leaves its first or its last section.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum LoftEnd<'a> {
    /// As the sections suggest.
    #[default]
    Free,
    /// Along this vector, whose length and sign do not matter. A tip is round, with this normal.
    Direction([f64; 3]),
    /// Along the normal of the section's plane. A tip is round, with the normal of the next section.
    Normal,
    /// Tangent to this surface, on which the section lies.
    Tangent(&'a Surface),
}

/// The options of [`Surface::loft`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct LoftOptions<'a> {
    /// The largest distance from a section to the surface. `None` is a thousandth of the largest
    /// section's size, or what the noise allows.
    pub tolerance: Option<f64>,
    /// Smooth, ruled or by proximity.
    pub kind: LoftKind,
    /// Of a proximity loft, above 0 and up to 1. `None` is 0.25.
    pub gamma: Option<f64>,
    /// At the first section and at the last.
    pub ends: [LoftEnd<'a>; 2],
    /// Curves that a smooth loft follows. Each meets every section within the tolerance.
    pub guides: &'a [LoftSection<'a>],
    /// Goes on from the last section to the first. So does a loft whose last section repeats the first.
    pub ring: bool,
    /// Closes each open section, as a solid needs: a blunt edge gets a straight line.
    pub closed: bool,
    /// Keeps the sections open, although they end where they start.
    pub open: bool,
    /// The segments between a section's points are its shape.
    pub polyline: bool,
    /// Makes a missed tolerance, or a loft that runs through itself, return the surface and not an error.
    pub best_effort: bool,
    /// Watches the loft, and can cancel it.
    pub progress: Option<ProgressCallback<'a>>,
}

/// What [`Surface::loft`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loft {
    /// On the domain 0 to 1, with u across the sections and v along them.
    pub surface: Surface,
    /// The u of each section.
    pub parameters: Vec<f64>,
    /// The largest distance from a section's points to the surface. A proximity loft only comes near
    /// its inner sections.
    pub max_error: f64,
    /// The section at that distance.
    pub worst_section: usize,
    /// The largest distance from a guide to the surface, between the first section and the last.
    pub guide_error: f64,
    /// Where the tolerance is missed or the loft runs through itself, if either happens.
    pub miss: Option<Error>,
}

impl LoftOptions<'_> {
    pub(super) fn check(&self, sections: &[LoftSection]) -> Result<()> {
        self.tolerance.map_or(Ok(()), |value| check::tolerance("tolerance", value))?;
        checks::held_gamma(self.gamma)?;
        check_counts(sections.len(), self.guides.len())?;
        let (count, least) = (sections.len(), 2 + usize::from(self.ring));
        let has_ends = self.ends.iter().any(|end| !matches!(end, LoftEnd::Free));
        if count < least {
            fail!(Degenerate, "there are {count} section(s); this loft needs {least}");
        } else if self.closed && self.open {
            fail!(Argument, "closed and open contradict each other");
        } else if self.gamma.is_some() && self.kind != LoftKind::Proximity {
            fail!(Argument, "gamma is for a proximity loft");
        } else if self.kind != LoftKind::Smooth && (has_ends || !self.guides.is_empty()) {
            fail!(Argument, "end conditions and guides are for a smooth loft");
        } else if self.ring && has_ends {
            fail!(Argument, "a ring has no ends, and so takes no end condition");
        }
        for end in self.ends {
            if let LoftEnd::Direction(vector) = end {
                check::direction("the direction of an end", &vector)?;
            }
        }
        let mut total = 0;
        for (noun, all) in [("sections", sections), ("guides", self.guides)] {
            for (i, section) in all.iter().enumerate() {
                total += section.values().0.len() / section.values().1;
                if total > MAX_POINTS {
                    fail!(Limit, "the sections and guides have over {MAX_POINTS} points");
                }
                let LoftSection::Points(values) = section else { continue };
                match check::points("points", values, 3) {
                    Ok(0) => fail!(Degenerate at i, "{noun}[{i}] has no point"),
                    Ok(_) => {}
                    Err(error) => return Err(named(&error, noun, i)),
                }
            }
        }
        Ok(())
    }
}

impl LoftSection<'_> {
    /// Its points or its control points, and their dimension.
    pub(super) fn values(&self) -> (&[f64], usize) {
        match self {
            Self::Curve(curve) => (curve.points(), curve.dimension()),
            Self::Points(values) => (values, 3),
        }
    }
}

pub(crate) fn check_counts(sections: usize, guides: usize) -> Result<()> {
    if sections > MAX_LOFT_SECTIONS {
        fail!(Limit, "there are {sections} sections; the limit is {MAX_LOFT_SECTIONS}");
    } else if guides > MAX_LOFT_GUIDES {
        fail!(Limit, "there are {guides} guides; the limit is {MAX_LOFT_GUIDES}");
    }
    Ok(())
}

/// The `error`, said of one of the sections or the guides.
pub(super) fn named(error: &Error, noun: &str, index: usize) -> Error {
    Error::new(error.kind(), Some(index), format_args!("{noun}[{index}]: {}", error.message()))
}
