//! Surfaces: lofting

use std::ffi::c_void;

use super::curve::ProxCurve;
use super::extensible::{Extensible, StructOutput, read_options};
use super::fit_common::*;
use super::flags::LOFT_FLAGS;
use super::guard::{Outcome, guard};
use super::host::{ProxProgress, progress_function};
use super::library::{ProxError, ProxStatus};
use super::pointers::{handle, input, new_handle, optional_output, packed_points};
use super::surface::ProxSurface;
use crate::fit::check_loft_counts;
use crate::{LoftEnd, LoftKind, LoftOptions, LoftSection, ProgressCallback, Surface, memory};

/// The most sections of one loft.
pub const PROX_MAX_LOFT_SECTIONS: u32 = 10000;
/// The most guides of one loft.
pub const PROX_MAX_LOFT_GUIDES: u32 = 64;
const _: () = assert!(
    PROX_MAX_LOFT_SECTIONS as usize == crate::MAX_LOFT_SECTIONS
        && PROX_MAX_LOFT_GUIDES as usize == crate::MAX_LOFT_GUIDES
);

/// How a loft runs across its sections.
pub type ProxLoftKind = u32;
/// Through them with C2 continuity, and without overshoot.
pub const PROX_LOFT_KIND_SMOOTH: ProxLoftKind = 0;
/// Straight from each to the next.
pub const PROX_LOFT_KIND_RULED: ProxLoftKind = 1;
/// They are the control polygon. prox_surface_set_gamma along u then takes the surface from a smooth one
/// to the ruled one.
pub const PROX_LOFT_KIND_PROXIMITY: ProxLoftKind = 2;

/// How a smooth loft leaves its first or its last section.
pub type ProxLoftEnd = u32;
/// As the sections suggest.
pub const PROX_LOFT_END_FREE: ProxLoftEnd = 0;
/// Along that end's direction, whose length and sign do not matter. A tip is round, with this normal.
pub const PROX_LOFT_END_DIRECTION: ProxLoftEnd = 1;
/// Along the normal of the section's plane. A tip is round, with the normal of the next section.
pub const PROX_LOFT_END_NORMAL: ProxLoftEnd = 2;
/// Tangent to that end's surface, on which the section lies.
pub const PROX_LOFT_END_TANGENT: ProxLoftEnd = 3;

/// The loft goes on from the last section to the first. So does one whose last section repeats the first.
pub const PROX_LOFT_FLAG_RING: u32 = 1;
/// Each open section is closed, as a solid needs: a blunt edge gets a straight line.
pub const PROX_LOFT_FLAG_CLOSED: u32 = 2;
/// The sections stay open although they end where they start.
pub const PROX_LOFT_FLAG_OPEN: u32 = 4;
/// The segments between a section's points are its shape.
pub const PROX_LOFT_FLAG_POLYLINE: u32 = 8;
/// A missed tolerance, or a loft that runs through itself, returns the surface with converged = 0, and not
/// an error.
pub const PROX_LOFT_FLAG_BEST_EFFORT: u32 = 16;

/// A section of a loft, or a guide: a curve, or else points.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxSection {
    /// Any curve; one in the plane lies at z = 0. NULL for points.
    pub curve: *const ProxCurve,
    /// 3D points in their order along a shape, or a single one for a tip.
    pub points: *const f64,
    pub point_count: usize,
}

/// The options of prox_surface_loft.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxLoftOptions {
    pub struct_size: usize,
    /// The largest distance from a section to the surface. 0: a thousandth of the largest section's size,
    /// or what the noise allows.
    pub tolerance: f64,
    /// Of a proximity loft; 0: 0.25.
    pub gamma: f64,
    /// Curves that a smooth loft follows. Each meets every section within the tolerance.
    pub guides: *const ProxSection,
    pub guide_count: usize,
    /// For PROX_LOFT_END_DIRECTION.
    pub start_direction: [f64; 3],
    pub end_direction: [f64; 3],
    /// For PROX_LOFT_END_TANGENT.
    pub start_surface: *const ProxSurface,
    pub end_surface: *const ProxSurface,
    pub progress: ProxProgress,
    /// Passed to `progress`.
    pub user_data: *mut c_void,
    pub kind: ProxLoftKind,
    pub start: ProxLoftEnd,
    pub end: ProxLoftEnd,
    /// PROX_LOFT_FLAG_* joined by `|`.
    pub flags: u32,
}

// SAFETY: `repr(C)` numbers and pointers that start with the size, leave no padding, and may all be zero.
unsafe impl Extensible for ProxLoftOptions {}

/// How good a loft is.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxLoftReport {
    pub struct_size: usize,
    /// The section at max_error.
    pub worst_section: usize,
    /// The largest distance from a section's points to the surface. A proximity loft only comes near its
    /// inner sections.
    pub max_error: f64,
    /// The largest distance from a guide to the surface, between the first section and the last.
    pub guide_error: f64,
    /// Whether the tolerance was met.
    pub converged: u32,
    /// Zero.
    pub reserved: u32,
}

// SAFETY: `repr(C)` numbers that start with the size and leave no padding.
unsafe impl Extensible for ProxLoftReport {}

/// Lofts a surface on [0, 1] x [0, 1] through sections, with u across them and v along them. They may differ in
/// their counts, starts, directions and corners, and the first or the last may be one point. For a solid, set
/// PROX_LOFT_FLAG_CLOSED and write the surface with `solid`.
///
/// `parameters` receives the u of each section. It and `report` may be NULL. The report is filled on
/// PROX_ERROR_TOLERANCE too.
///
/// PROX_ERROR_DEGENERATE, with the index of a section: sections cross, are out of order or cannot be matched,
/// or a guide misses one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_surface_loft(
    sections: *const ProxSection,
    section_count: usize,
    options: *const ProxLoftOptions,
    surface: *mut *mut ProxSurface,
    parameters: *mut f64,
    report: *mut ProxLoftReport,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer, those in `sections` and `options` included.
    unsafe {
        guard(error, || {
            new_handle(surface, "surface", || {
                let given = read_options(options, "options")?;
                check_loft_counts(section_count, given.guide_count)?;
                LOFT_FLAGS.check("options->flags", given.flags)?;
                let parameters = optional_output(parameters, section_count, "parameters")?;
                let report = StructOutput::optional(report, "report")?;
                let sections = read_sections(input(sections, section_count, "sections")?)?;
                let guides =
                    read_sections(input(given.guides, given.guide_count, "options->guides")?)?;
                let progress = progress_function(given.progress, given.user_data);
                let has = |flag: u32| given.flags & flag != 0;
                let options = LoftOptions {
                    tolerance: unless_zero(given.tolerance),
                    kind: kind(given.kind)?,
                    gamma: unless_zero(given.gamma),
                    ends: [
                        end("start", given.start, given.start_direction, given.start_surface)?,
                        end("end", given.end, given.end_direction, given.end_surface)?,
                    ],
                    guides: &guides,
                    ring: has(PROX_LOFT_FLAG_RING),
                    closed: has(PROX_LOFT_FLAG_CLOSED),
                    open: has(PROX_LOFT_FLAG_OPEN),
                    polyline: has(PROX_LOFT_FLAG_POLYLINE),
                    best_effort: has(PROX_LOFT_FLAG_BEST_EFFORT),
                    progress: progress.as_ref().map(|function| ProgressCallback::new(function)),
                };
                let loft = Surface::loft_best_effort(&sections, &options)?;
                if let Some(report) = report {
                    report.write(ProxLoftReport {
                        struct_size: size_of::<ProxLoftReport>(),
                        worst_section: loft.worst_section,
                        max_error: loft.max_error,
                        guide_error: loft.guide_error,
                        converged: loft.miss.is_none().into(),
                        reserved: 0,
                    });
                }
                loft.miss.filter(|_| !options.best_effort).map_or(Ok(()), Err)?;
                parameters.into_iter().for_each(|own| own.copy_from_slice(&loft.parameters));
                Ok(ProxSurface(loft.surface))
            })
        })
    }
}

/// # Safety
/// The pointers in each section keep the header's rules for as long as the result lives.
unsafe fn read_sections<'a>(given: &[ProxSection]) -> Outcome<Vec<LoftSection<'a>>> {
    let mut sections = memory::with_capacity(given.len())?;
    for (i, own) in given.iter().enumerate() {
        if !own.curve.is_null() && own.point_count > 0 {
            return Err(
                error!(Argument at i, "section or guide {i} has both a curve and points").into()
            );
        }
        // SAFETY: promised by the caller.
        sections.push(unsafe {
            match own.curve.is_null() {
                true => LoftSection::Points(packed_points(
                    own.points,
                    own.point_count,
                    3,
                    "the points of a section",
                )?),
                false => LoftSection::Curve(&handle(own.curve, "the curve of a section")?.0),
            }
        });
    }
    Ok(sections)
}

fn kind(kind: ProxLoftKind) -> crate::Result<LoftKind> {
    match kind {
        PROX_LOFT_KIND_SMOOTH => Ok(LoftKind::Smooth),
        PROX_LOFT_KIND_RULED => Ok(LoftKind::Ruled),
        PROX_LOFT_KIND_PROXIMITY => Ok(LoftKind::Proximity),
        _ => fail!(Unsupported, "options->kind is {kind}, which is no PROX_LOFT_KIND_*"),
    }
}

/// # Safety
/// `surface` keeps the header's rules for as long as the result lives.
unsafe fn end<'a>(
    name: &str,
    kind: ProxLoftEnd,
    direction: [f64; 3],
    surface: *const ProxSurface,
) -> Outcome<LoftEnd<'a>> {
    if !(PROX_LOFT_END_FREE..=PROX_LOFT_END_TANGENT).contains(&kind) {
        return Err(
            error!(Unsupported, "options->{name} is {kind}, which is no PROX_LOFT_END_*").into()
        );
    }
    for (is_given, field, needed) in [
        (direction != [0.0; 3], "direction", PROX_LOFT_END_DIRECTION),
        (!surface.is_null(), "surface", PROX_LOFT_END_TANGENT),
    ] {
        if is_given && kind != needed {
            return Err(error!(
                Argument,
                "options->{name}_{field} is set, but options->{name} is of a kind that ignores it"
            )
            .into());
        }
    }
    Ok(match kind {
        PROX_LOFT_END_DIRECTION => LoftEnd::Direction(direction),
        PROX_LOFT_END_NORMAL => LoftEnd::Normal,
        PROX_LOFT_END_TANGENT => {
            // SAFETY: promised by the caller.
            LoftEnd::Tangent(&unsafe { handle(surface, "the surface of an end") }?.0)
        }
        _ => LoftEnd::Free,
    })
}
