//! The export of what is no curve of ours, and is known only as a series.

use super::approximate::too_many;
use super::limits::{Limits, MAX_EXPORT_POINTS};
use super::options::Exported;
use super::search::search;
use super::target::{Anchor, Target};
use crate::basis::Side;
use crate::convert::series::Series;
use crate::{Curve, Result, memory};

/// For each curve of the series a B-spline within `tolerance` at equal parameters, all on the same knots.
/// They are C2 but at the rising `corners`, which include both ends.
pub(crate) fn spline_near(
    series: Series,
    corners: &[f64],
    tolerance: f64,
    max_degree: usize,
) -> Result<Exported<Vec<Curve>>> {
    let anchors = memory::try_collected(corners.iter().map(|&t| {
        let jets = [series.jet(t, Side::Left)?, series.jet(t, Side::Right)?];
        Ok(Anchor { t, continuity: 0, is_corner: true, order: Some(0), takes_knot: true, jets })
    }))?;
    let (floor, stride, dimension) = (series.error, series.stride(), series.dimension);
    if 1.5 * floor > tolerance {
        fail!(Tolerance, "the shape jumps, or doubles cannot resolve the tolerance along it");
    }
    let most = MAX_EXPORT_POINTS;
    let limits = Limits { max_degree, max_multiplicity: None, max_points: most, max_total: most };
    let target = Target { series, anchors, is_closed: false };
    let found =
        search(&target, 0.999 * (tolerance - floor), limits)?.ok_or_else(|| too_many(most))?;
    let curve = |first: usize| {
        let rows = found.spline.controls.chunks_exact(stride);
        let points = memory::collected(rows.flat_map(|row| &row[first..][..dimension]).copied())?;
        Curve::from_basis(found.spline.basis.clone(), points, dimension)
    };
    let bspline = memory::try_collected((0..stride).step_by(dimension).map(curve))?;
    Ok(Exported { bspline, deviation: found.error + floor })
}
