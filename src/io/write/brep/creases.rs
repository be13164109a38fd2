//! Where a clamped B-spline has a kink. A kernel cannot offset or shell a face that has one inside it.

use std::ops::Range;

use crate::basis::{Basis, Side};
use crate::convert::seams::closed_directions;
use crate::spatial::angle;
use crate::spline::bezier::blend;
use crate::vector::{Vec3, length, transposed};
use crate::{Curve, Result, Surface, memory};

/// Normals that differ by less than this, in radians, differ by rounding or by the export's error.
const SLIGHTEST: f64 = 1e-4;
/// A crease is looked at in these fractions of each span along it.
const FRACTIONS: [f64; 3] = [0.11, 0.47, 0.83];
/// A surface with more parts than this is a faceted one, and is lighter as one face.
const MOST_FACES: usize = 1024;

/// For u and for v, the domain's ends and the knots between them that have a kink.
pub(super) fn of(bspline: &Surface) -> Result<[Vec<f64>; 2]> {
    let along = |axis: usize| {
        let (mut creases, spans) = (Vec::new(), bspline.bases()[1 - axis].breaks(usize::MAX)?);
        let knots = bspline.bases()[axis].breaks(1)?;
        for (index, &knot) in knots.iter().enumerate() {
            if index == 0 || index == knots.len() - 1 || has_kink(bspline, axis, knot, &spans)? {
                memory::push(&mut creases, knot)?;
            }
        }
        Ok(creases)
    };
    Ok([along(0)?, along(1)?])
}

fn has_kink(bspline: &Surface, axis: usize, knot: f64, spans: &[f64]) -> Result<bool> {
    for t in spans
        .windows(2)
        .flat_map(|ends| FRACTIONS.map(|fraction| blend(ends[0], ends[1], fraction)))
    {
        let normal = |side: Side| -> Result<Vec3> {
            let [_, su, sv] =
                bspline.jet(if axis == 0 { [knot, t] } else { [t, knot] }, [side; 2])?;
            Ok((su / length(su)).cross(&(sv / length(sv))))
        };
        if angle(normal(Side::Left)?, normal(Side::Right)?) > SLIGHTEST {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A kernel cannot shell a wall of two faces, such as a wing and its blunt edge: they meet twice. This adds
/// a knot in the middle of the wider to its `creases`, and gives the surface that has a line of its net there.
pub(super) fn with_third_face(
    bspline: &Surface,
    creases: &mut [Vec<f64>; 2],
) -> Result<Option<Surface>> {
    let is_closed = closed_directions(bspline)?;
    let Some(axis) =
        (0..2).find(|&axis| is_closed[axis] && creases[axis].len() == 3 && !bspline.is_rational())
    else {
        return Ok(None);
    };
    let (ends, basis) = (&mut creases[axis], &bspline.bases()[axis]);
    let wider = usize::from(ends[2] - ends[1] > ends[1] - ends[0]);
    let off = |knot: &(f64, usize)| (knot.0 - ends[wider].midpoint(ends[wider + 1])).abs();
    let inner = basis
        .distinct_knots()?
        .into_iter()
        .filter(|knot| ends[wider] < knot.0 && knot.0 < ends[wider + 1]);
    let Some((knot, multiplicity)) = inner.min_by(|a, b| off(a).total_cmp(&off(b))) else {
        return Ok(None);
    };
    ends.insert(wider + 1, knot);
    let counts = bspline.point_count();
    let lines = memory::try_collected((0..counts[1 - axis]).map(|across| {
        let points = (0..counts[axis]).map(|k| {
            if axis == 0 { bspline.control(k, across) } else { bspline.control(across, k) }
        });
        let mut line = Curve::from_basis(
            basis.clone(),
            memory::collected(points.flat_map(<[f64; 3]>::from))?,
            3,
        )?;
        (multiplicity..basis.degree()).try_for_each(|_| line.insert_knot(knot, 1)).map(|()| line)
    }))?;
    let mut bases = bspline.bases().clone();
    bases[axis] = lines[0].as_basis().clone();
    let points = memory::collected(lines.iter().flat_map(Curve::points).copied())?;
    let points = if axis == 0 { transposed(&points, 3, bases[0].count())? } else { points };
    Surface::from_bases(bases, points).map(Some)
}

/// Hands over the parts between `creases`, which keep their parameters. They need no arithmetic, since
/// a line of the net lies on each crease.
pub(super) fn split(
    bspline: &Surface,
    creases: &[Vec<f64>; 2],
    mut take: impl FnMut(Surface) -> Result<()>,
) -> Result<()> {
    let count = (creases[0].len() - 1).saturating_mul(creases[1].len() - 1);
    if count == 1 || count > MOST_FACES {
        return take(bspline.try_clone()?);
    }
    let [along_u, along_v] = [0, 1].map(|axis| parts(&bspline.bases()[axis], &creases[axis]));
    let (along_u, along_v, row_length) = (along_u?, along_v?, bspline.point_count()[1]);
    for ((u, rows), (v, columns)) in
        along_u.iter().flat_map(|u| along_v.iter().map(move |v| (u, v)))
    {
        let block = |values: &[f64], size: usize| {
            let row = |i: usize| {
                &values[size * (i * row_length + columns.start)..][..size * columns.len()]
            };
            memory::collected(rows.clone().flat_map(row).copied())
        };
        let mut part = Surface::from_bases([u.clone(), v.clone()], block(bspline.points(), 3)?)?;
        part.set_weights(
            bspline.given_weights().map(|weights| block(weights, 1)).transpose()?.as_deref(),
        )?;
        take(part)?;
    }
    Ok(())
}

/// The basis from each crease to the next, and its control points.
fn parts(basis: &Basis, creases: &[f64]) -> Result<Vec<(Basis, Range<usize>)>> {
    let (knots, degree) = (basis.knots()?, basis.degree());
    memory::try_collected(creases.windows(2).map(|ends| {
        let first = knots.partition_point(|&knot| knot <= ends[0]) - degree - 1;
        let after = knots.partition_point(|&knot| knot < ends[1]);
        let own = memory::collected(
            knots[first..=after + degree].iter().map(|knot| knot.clamp(ends[0], ends[1])),
        )?;
        Ok((Basis::bspline(after - first, degree, Some(&own))?, first..after))
    }))
}
