//! Cutting a surface or a mesh with a plane.
//!
//! `cut` finds the polylines along which the plane crosses a mesh. Those of a surface's own mesh say where
//! its sections are, and `surface` follows the true ones from there.

mod cut;
mod surface;

use self::cut::{Plane, chains};
use super::job::Job;
use super::options::{Curves, ToolOptions};
use crate::vector::{corners, padded};
use crate::{Bounds, Curve, FitOptions, MAX_TRIANGLES, Result, check, host, memory};

impl Curve {
    /// The curves in which the plane through `origin` cuts a mesh of packed 3D `points`, with three indices for
    /// each of its `triangles`. With a tolerance they are light fits, and otherwise the polylines themselves.
    /// Vertices that are equal count as one.
    pub fn section_of_mesh(
        points: &[f64],
        triangles: &[u32],
        origin: [f64; 3],
        normal: [f64; 3],
        options: &ToolOptions,
    ) -> Result<Curves> {
        host::search(options.progress, || {
            let count = check::points("points", points, 3)?;
            let (triangles, []) = triangles.as_chunks::<3>() else {
                fail!(
                    Argument,
                    "triangles has {} values, which is not a multiple of 3",
                    triangles.len()
                );
            };
            if triangles.len() > MAX_TRIANGLES {
                fail!(
                    Limit,
                    "there are {} triangles; the limit is {MAX_TRIANGLES}",
                    triangles.len()
                );
            } else if let Some(i) =
                triangles.iter().position(|own| own.iter().any(|&corner| corner as usize >= count))
            {
                fail!(Argument at i, "triangles[{i}] is {:?}, and there are {count} points", triangles[i]);
            } else if triangles.is_empty() {
                fail!(Degenerate, "the mesh has no triangle");
            }
            let (min, max) = corners(points, 3);
            let job = Job::new([Bounds { min: min.into(), max: max.into() }], (0, 3), options)?;
            let plane = Plane::new(origin, normal, &job)?;
            let local =
                job.monitor.mapped(count, |i| job.to_local(padded(&points[3 * i..][..3])))?;
            let mut found = Curves::default();
            for chain in chains(&local, triangles, &plane, &job)? {
                let crossings =
                    chain.iter().map(|step| step[0]).chain(chain.last().map(|step| step[1]));
                let mut polyline =
                    memory::collected(crossings.map(|[a, b]| {
                        local[a].lerp(&local[b], plane.fraction(local[a], local[b]))
                    }))?;
                polyline.dedup_by(|a, b| (*a - *b).norm() < 1e-13);
                if polyline.len() < 2 {
                    continue;
                }
                let values = memory::collected(polyline.iter().flatten().copied())?;
                let mut own = (Curve::new_bspline(&values, 3, 1, None)?, 0.0);
                if options.tolerance.is_some() {
                    let fit = Curve::fit(
                        &values,
                        3,
                        &FitOptions {
                            tolerance: Some(job.tolerance),
                            degree: (options.fitted_degree() < 7).then_some(3),
                            corner_angle: options.corner_angle,
                            light: true,
                            polyline: true,
                            keep_order: true,
                            best_effort: true,
                            ..FitOptions::default()
                        },
                    )?;
                    let deviation = fit.report.max_error.max(fit.report.max_excursion);
                    // A fit takes every vertex of a coarse mesh for a corner.
                    let is_smooth =
                        fit.curve.degree() > 1 && fit.curve.point_count() < polyline.len();
                    own = if is_smooth && deviation <= job.tolerance {
                        (fit.curve, deviation)
                    } else {
                        let inner = ToolOptions { tolerance: Some(job.tolerance), ..*options };
                        let mut made = Curve::refit(&[&own.0], &inner)?;
                        (made.curves.swap_remove(0), made.deviation)
                    };
                }
                found.deviation = found.deviation.max(own.1);
                memory::push(&mut found.curves, own.0)?;
            }
            job.finish_all(&found)
        })
    }
}
