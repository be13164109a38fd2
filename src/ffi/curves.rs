//! Lists of curves

use super::curve::ProxCurve;
use super::extensible::{Extensible, StructOutput};
use super::guard::{Outcome, guard};
use super::library::{ProxError, ProxStatus};
use super::pointers::{counted, free_handle, handle, new_handle, null_if_empty};
use crate::{Curve, Curves, Result, memory};

/// The curves that a tool finds, of which there may be none. It does not change, and outlives what it was made from.
#[derive(Default)]
pub struct ProxCurves {
    pub(super) curves: Vec<Curve>,
    pub(super) in_domain: Vec<Curve>,
    pub(super) segments: Vec<ProxSegment>,
    pub(super) normal: [f64; 3],
    pub(super) deviation: f64,
}

/// A line or a circular arc.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxSegment {
    pub start: [f64; 3],
    pub end: [f64; 3],
    /// That of an arc's circle; for a line, its middle.
    pub centre: [f64; 3],
    /// The tangent of a quarter of its turn, as in DXF: 0 for a line, and positive anticlockwise about the normal.
    pub bulge: f64,
}

/// What a list holds. The pointer is borrowed until prox_curves_free.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ProxCurvesView {
    pub struct_size: usize,
    pub curve_count: usize,
    /// From prox_curve_to_arcs, and otherwise none.
    pub segments: *const ProxSegment,
    pub segment_count: usize,
    /// The unit normal of their plane, which does not point down.
    pub normal: [f64; 3],
    /// The largest distance between the curves and the true shape, both ways.
    pub deviation: f64,
}

// SAFETY: `repr(C)` numbers and a pointer that start with the size and leave no padding.
unsafe impl Extensible for ProxCurvesView {}

impl From<Curves> for ProxCurves {
    fn from(Curves { curves, deviation }: Curves) -> Self {
        Self { curves, deviation, ..Self::default() }
    }
}

impl ProxCurves {
    #[cfg(feature = "io")]
    pub(super) fn dimension(&self) -> usize {
        self.curves.first().map_or(3, Curve::dimension)
    }
}

/// # Safety
/// `chain` and each pointer in it keep the header's rules for as long as the result lives.
pub(super) unsafe fn borrowed<'a>(
    chain: *const *const ProxCurve,
    count: usize,
) -> Outcome<Vec<&'a Curve>> {
    // SAFETY: promised by the caller.
    unsafe {
        let given = counted(chain, count, "chain", "curve_count")?;
        let mut curves = memory::with_capacity(given.len())?;
        for &curve in given {
            curves.push(&handle(curve, "one of the curves")?.0);
        }
        Ok(curves)
    }
}

fn copy_of(curves: &[Curve], index: usize, kind: &str) -> Result<ProxCurve> {
    let missing =
        || error!(Argument, "index is {index}, but the list has {} curves{kind}", curves.len());
    curves.get(index).ok_or_else(missing)?.try_clone().map(ProxCurve)
}

/// A list of copies of some curves, to write them to one file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curves_new(
    chain: *const *const ProxCurve,
    curve_count: usize,
    curves: *mut *mut ProxCurves,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curves, "curves", || {
                let curves = memory::try_collected(
                    borrowed(chain, curve_count)?.into_iter().map(Curve::try_clone),
                )?;
                Ok(ProxCurves { curves, ..ProxCurves::default() })
            })
        })
    }
}

/// Fills `view`. Nothing is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curves_view(
    curves: *const ProxCurves,
    view: *mut ProxCurvesView,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            let own = handle(curves, "curves")?;
            StructOutput::new(view, "view")?.write(ProxCurvesView {
                struct_size: 0,
                curve_count: own.curves.len(),
                segments: null_if_empty(&own.segments),
                segment_count: own.segments.len(),
                normal: own.normal,
                deviation: own.deviation,
            });
            Ok(())
        })
    }
}

/// A copy of curve `index`, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curves_get(
    curves: *const ProxCurves,
    index: usize,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                Ok(copy_of(&handle(curves, "curves")?.curves, index, "")?)
            })
        })
    }
}

/// The same curve of a projection in (u, v), on the same knots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curves_get_uv(
    curves: *const ProxCurves,
    index: usize,
    curve: *mut *mut ProxCurve,
    error: *mut ProxError,
) -> ProxStatus {
    // SAFETY: the caller keeps the header's rules for each pointer.
    unsafe {
        guard(error, || {
            new_handle(curve, "curve", || {
                Ok(copy_of(&handle(curves, "curves")?.in_domain, index, " in (u, v)")?)
            })
        })
    }
}

/// Frees a list, and with it the segments of its views. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prox_curves_free(curves: *mut ProxCurves) {
    // SAFETY: the caller gives up a live handle, or passes NULL.
    unsafe { free_handle(curves) }
}
