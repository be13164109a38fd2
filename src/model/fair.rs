//! Fairing a curve within a tolerance.

use super::assemble::{joined, line};
use super::job::Job;
use super::options::ToolOptions;
use super::pieces::{Piece, is_closed, merged};
use super::refit::{ends, restore_ends};
use super::source::parts;
use crate::basis::Side;
use crate::fit::refit::{Requirements, faired};
use crate::vector::Vec3;
use crate::{Curve, ErrorKind, Exported, Result, host};

/// The curvature is looked at this often for each control point.
const LOOKS: usize = 24;
/// As a local length, a curvature below this is rounding.
const STRAIGHT: f64 = 1e-7;

impl Curve {
    /// A cubic B-spline within the tolerance whose curvature varies less. A plane curve also loses the
    /// inflections that it can. The ends and the corners stay, and a curve that cannot be bettered comes back
    /// as it is.
    pub fn fair(&self, options: &ToolOptions) -> Result<Exported<Curve>> {
        host::search(options.progress, || {
            let mut job = Job::round(self, 0.0, options)?;
            job.flatten(self)?;
            let local = job.local(self)?;
            let parts = parts(&local, &job)?;
            let closed = is_closed(&parts, &job);
            let pieces =
                merged(parts.into_iter().map(|part| Piece::Free(part.stretch)), closed, &job)?;
            let requirements =
                Requirements { keeps_tangents: options.keep_tangents, ..job.requirements() };
            let fair = joined(&pieces, &job, |stretch| {
                match line(stretch, options.keep_tangents, &job)? {
                    None => faired(stretch, requirements),
                    line => Ok(line),
                }
            });
            let fair = match fair {
                Err(error) if error.kind() != ErrorKind::Tolerance => return Err(error),
                Ok(fair) if roughness(&fair.bspline, &job)? < roughness(&local, &job)? => fair,
                _ => {
                    return job
                        .finish(0.0)
                        .and_then(|_| self.try_clone())
                        .map(|bspline| Exported { bspline, deviation: 0.0 });
                }
            };
            let mut curves = [job.world(&fair.bspline)?];
            if !closed {
                restore_ends(&mut curves, ends(self)?)?;
            }
            let [bspline] = curves;
            Ok(Exported { bspline, deviation: job.finish(fair.deviation)? })
        })
    }
}

/// The kinks that are no corners, the inflections of a plane curve, and the variation of the curvature.
fn roughness(curve: &Curve, job: &Job) -> Result<(usize, usize, f64)> {
    let (breaks, mut roughness) = (curve.breaks(usize::MAX)?, (0, 0, 0.0));
    let looks = LOOKS * curve.point_count().div_ceil(breaks.len() - 1);
    let (mut tangent, mut last, mut side) = (Vec3::zeros(), None::<f64>, 0.0);
    for ends in breaks.windows(2) {
        job.monitor.work(30 * looks * curve.as_basis().width())?;
        for k in 0..=looks {
            let (t, from) = match k == looks {
                true => (ends[1], Side::Left),
                false => (ends[0] + (ends[1] - ends[0]) * k as f64 / looks as f64, Side::Right),
            };
            let [_, velocity, acceleration] = curve.jet(t, from)?;
            let Some(own) = velocity.try_normalize(0.0) else { continue };
            let kink = crate::spatial::angle(std::mem::replace(&mut tangent, own), own)
                * f64::from(k == 0);
            if kink > job.options.corner_angle() {
                (last, side) = (None, 0.0);
            } else if kink > 1e-6 {
                roughness.0 += 1;
            }
            let bend = own.cross(&acceleration) / velocity.norm_squared();
            let curvature = if curve.dimension() == 2 { bend.z } else { bend.norm() };
            roughness.2 += last.replace(curvature).map_or(0.0, |last| (curvature - last).abs());
            if curvature.abs() > STRAIGHT {
                roughness.1 += usize::from(side * curvature < 0.0);
                side = curvature.signum();
            }
        }
    }
    Ok(roughness)
}
