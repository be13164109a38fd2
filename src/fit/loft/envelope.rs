//! How far out the surface may go beside a section. A fit that is near the shape between the sections may still
//! turn back a little late, and overshoot.

use super::between::Between;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The fractions of the gaps on both sides of a section at which the surface is looked at.
const FRACTIONS: [f64; 3] = [0.03, 0.08, 0.2];

/// What the shape spans from the section before an inner one to the section after.
pub(super) struct Envelope {
    /// The values of u to look at.
    pub places: Vec<[f64; 1]>,
    /// For each probe, the direction out of the section, and the least and most that the shape goes that way.
    reaches: Vec<(Vec3, [f64; 2])>,
}

impl Envelope {
    pub fn beside(between: &Between, section: usize) -> Result<Option<Self>> {
        let Some([before, after]) = between.sides(section) else { return Ok(None) };
        let near = || {
            FRACTIONS.into_iter().flat_map(|fraction| [(before, 1.0 - fraction), (after, fraction)])
        };
        let further = [(before, 0.0), (before, 0.5), (after, 0.0), (after, 0.5), (after, 1.0)];
        let rows = near().chain(further).map(|(gap, fraction)| between.row(gap, fraction));
        let (rows, own) = (memory::try_collected(rows)?, &between.rows.all[section].points);
        let travel = between.travel([before, after]);
        let reaches = between.probes.iter().map(|probe| {
            let out = probe.normals(own, travel)[0];
            let all = || rows.iter().map(|row| probe.point(|j| row[j]).dot(&out));
            (out, [all().fold(f64::MAX, f64::min), all().fold(f64::MIN, f64::max)])
        });
        let places =
            near().map(|(gap, fraction)| [between.stations[gap] + fraction * between.width(gap)]);
        Ok(Some(Self { places: memory::collected(places)?, reaches: memory::collected(reaches)? }))
    }

    /// How far a `row` lies outside it.
    pub fn overshoot(&self, between: &Between, row: impl Fn(usize) -> Vec3) -> f64 {
        let beyond =
            between.probes.iter().zip(&self.reaches).map(|(probe, (out, [least, most]))| {
                let reach = probe.point(&row).dot(out);
                (least - reach).max(reach - most)
            });
        beyond.fold(0.0, f64::max)
    }
}
