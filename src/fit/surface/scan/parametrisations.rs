//! The layouts of a sheet: as a disc, and as a tube between two of its rims or tips.

use std::cmp::Reverse;
use std::f64::consts::{PI, TAU};

use super::coarse::{Anchor, Coarse};
use super::disc::flattened;
use super::elements::Elements;
use super::sheet::{Sheet, sides};
use super::tube::{Tip, Tube, furthest};
use crate::fit::checks::unless_degenerate;
use crate::fit::surface::layout::{Course, End, Layout, MARGIN, Places, Rim, copied_rims};
use crate::fit::surface::plane::Plane;
use crate::fit::surface::spread::Spread;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

/// A sheet with this many times the area of the circle that its rim could make is no disc.
const DEEPEST_DISC: f64 = 8.0;
/// A parametrisation is no use if this fraction of the area shrinks to this fraction of its length.
const CRUSHED: (f64, f64) = (0.02, 0.1);
/// A less usual parametrisation has to earn its place: the fraction of the squared error that it must get below.
const HANDICAP: f64 = 0.3;
/// A sheet faces all round if, seen from any side, at most this fraction of its area is not cancelled.
const ALL_ROUND: f64 = 0.25;
/// A rim is level within this fraction of the tolerance, and this many spacings of a cloud...
const LEVEL: (f64, f64) = (0.5, 3.0);
/// ... if its plane cuts the sheet at an angle whose cosine is below this.
const GRAZING: f64 = 0.85;
/// The places round a tube that are tried for its seam.
const SEAMS: usize = 64;

pub(super) struct Parametrisations<'a> {
    pub sheet: &'a Sheet,
    pub coarse: &'a Coarse,
    pub elements: &'a Elements<'a>,
    /// Of the data, and of the points between them.
    pub anchors: &'a [Option<Anchor>],
    pub rims: &'a [Rim],
    pub tolerance: f64,
    pub monitor: &'a Monitor,
}

impl Parametrisations<'_> {
    /// At least one.
    pub fn all<'b>(&self) -> Result<Vec<Layout<'b>>> {
        let (coarse, count) = (self.coarse, self.rims.len() as u32);
        // Round the end of a tube the sheet points one way, and round a hole every way.
        let mut ends = memory::collected(0..count)?;
        ends.sort_by_cached_key(|&k| Reverse(self.outwards(k as usize).norm().to_bits()));
        let cap = |k: usize| Tip {
            vertex: coarse.first_cap + ends.get(k).unwrap_or(&0),
            is_level: false,
        };
        let beyond = |from: Tip| furthest(coarse, self.elements, from);
        let tip = beyond(if count > 0 { cap(0) } else { Tip { vertex: 0, is_level: false } })?;
        let other = beyond(tip)?;
        let mut parametrisations = [
            (1, None),
            (2, Some([cap(0), cap(1)])),
            (1, Some([cap(0), tip])),
            (0, Some([beyond(other)?, other])),
        ];
        // A short ring is a disc with a hole as well, but no one would draw it so.
        if self.sheet.area_vectors().sum::<Vec3>().norm() < ALL_ROUND * self.sheet.area {
            parametrisations.swap(0, 1);
        }
        let mut layouts = Vec::new();
        for (_, tips) in parametrisations.into_iter().filter(|&(rims, _)| rims <= count) {
            let layout =
                unless_degenerate(tips.map_or_else(|| self.disc(), |tips| self.tube(tips)))?;
            layouts.extend(layout.flatten().map(|layout| Layout { handicap: HANDICAP, ..layout }));
        }
        if layouts.is_empty() {
            fail!(
                Degenerate,
                "the scan branches, so it is neither a disc nor a tube; cut it into parts that are"
            );
        }
        Ok(layouts)
    }

    fn is_crushed(&self, stretches: &[f64]) -> bool {
        let areas = || self.elements.real().map(|element| element.area);
        let crushed = areas().zip(stretches).filter(|pair| pair.1.is_nan() || *pair.1 < CRUSHED.1);
        crushed.map(|pair| pair.0).sum::<f64>() > CRUSHED.0 * areas().sum::<f64>()
    }

    /// A field at each anchor, from its `values` on the coarse sheet.
    fn carried(&self, values: impl Iterator<Item = Vec3>) -> Result<Vec<Option<Vec3>>> {
        let all = self.coarse.refined(&memory::collected(values)?, self.monitor)?;
        self.monitor
            .mapped(self.anchors.len(), |i| self.anchors[i].map(|anchor| anchor.value(&all)))
    }

    fn disc<'b>(&self) -> Result<Option<Layout<'b>>> {
        let Some(outline) = self.sheet.rims.first() else { return Ok(None) };
        if 4.0 * PI * self.sheet.area > DEEPEST_DISC * self.sheet.length(outline).powi(2) {
            return Ok(None);
        }
        let flat = flattened(self.coarse, self.elements)?;
        let Some((places, _)) = flat.filter(|flat| !self.is_crushed(&flat.1)) else {
            return Ok(None);
        };
        let places = self.carried(places.iter().map(|place| place.push(0.0)))?;
        let plane = Plane::least(Vec3::z(), places.iter().flatten().copied(), self.monitor)?
            .with_margin(MARGIN);
        let table =
            self.monitor.mapped(places.len(), |i| places[i].map_or([0.5; 2], |at| plane.at(at)))?;
        Ok(Some(Layout {
            courses: [Course::trimmed(), Course::trimmed()],
            rims: copied_rims(self.rims)?,
            lengths: Some(plane.lengths()),
            ..Layout::new(Places::Table(table))
        }))
    }

    fn tube<'b>(&self, tips: [Tip; 2]) -> Result<Option<Layout<'b>>> {
        let rim = |tip: Tip| tip.vertex.checked_sub(self.coarse.first_cap).map(|k| k as usize);
        let ends = tips.map(|tip| rim(tip).map_or(End::Pole, |k| self.end(k)));
        let is_level = ends.map(|end| matches!(end, End::Level(..)));
        let tips = [0, 1].map(|k| Tip { is_level: is_level[k], ..tips[k] });
        let tube = Tube::new(self.coarse, self.elements, tips)?;
        let Some(tube) = tube.filter(|tube| !self.is_crushed(&tube.stretches)) else {
            return Ok(None);
        };
        // As a point on a cylinder, which has no seam to interpolate across.
        let on_cylinder =
            (0..).zip(tube.along.iter().zip(&tube.round)).map(|(vertex, (&along, round))| {
                let radius = f64::from(tips.iter().all(|tip| tip.vertex != vertex));
                Vec3::new(along, radius * (TAU * round).cos(), radius * (TAU * round).sin())
            });
        let places = self.carried(on_cylinder)?;
        let plane = Plane::along([Vec3::x(), Vec3::y()], places.iter().flatten().copied());
        let [low, high] = ends.map(|end| if end == End::Trimmed { MARGIN } else { 0.0 });
        let place = |at: Vec3| [low + (1.0 - low - high) * plane.at(at)[0], at.z.atan2(at.y) / TAU];
        let mut table = self.monitor.mapped(places.len(), |i| places[i].map_or([0.5; 2], place))?;

        let mut rims = copied_rims(self.rims)?;
        let mut numbers = 0..;
        rims.retain(|_| {
            let own = numbers.next();
            !(0..2).any(|k| is_level[k] && rim(tips[k]) == own)
        });
        let seam = seam(&rims, &table);
        table.iter_mut().for_each(|place| place[1] = (place[1] - seam).rem_euclid(1.0));
        Ok(Some(Layout {
            courses: [
                Course { ends, ..Course::default() },
                Course { closed: true, ..Course::default() },
            ],
            rims,
            lengths: Some([plane.lengths()[0], tube.girth]),
            ..Layout::new(Places::Table(table))
        }))
    }

    /// The sum along rim `k` of the direction in which the sheet would go on.
    fn outwards(&self, k: usize) -> Vec3 {
        let sheet = self.sheet;
        let across =
            |[a, b]: [u32; 2]| (sheet.point(b) - sheet.point(a)).cross(&sheet.normals[a as usize]);
        sides(&sheet.rims[k]).map(across).sum()
    }

    /// How a tube ends at rim `k`: in a plane, if it was cut by one.
    fn end(&self, k: usize) -> End {
        let (rim, spacing) = (&self.sheet.rims[k], self.rims[k].spacing);
        let value =
            |i: &u32| self.anchors[*i as usize].map(|anchor| anchor.value(&self.sheet.points));
        let points = || self.rims[k].points.iter().filter_map(value);
        let plane = Spread::of(points());
        let normal = plane.axes[0] * plane.axes[0].dot(&self.outwards(k)).signum();
        let heights = || points().map(|point| point.dot(&normal));
        let (low, high) = (heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max));
        let is_grazing =
            |&&vertex: &&u32| self.sheet.normals[vertex as usize].dot(&normal).abs() > GRAZING;
        if high - low > LEVEL.0 * self.tolerance + LEVEL.1 * spacing
            || 10 * rim.iter().filter(is_grazing).count() > rim.len()
        {
            return End::Trimmed;
        }
        // A cloud stops short of its end.
        End::Level(normal, if spacing > 0.0 { high } else { plane.mean.dot(&normal) })
    }
}

/// The v that is furthest from those at which the rims run most.
fn seam(rims: &[Rim], table: &[[f64; 2]]) -> f64 {
    let mut lengths = [0.0; SEAMS];
    for [a, b] in
        rims.iter().flat_map(|rim| sides(&rim.points)).map(|side| side.map(|i| table[i as usize]))
    {
        let turn = b[1] - a[1] - (b[1] - a[1]).round();
        lengths[(a[1].rem_euclid(1.0) * SEAMS as f64) as usize % SEAMS] +=
            (b[0] - a[0]).hypot(turn);
    }
    let crowding = |k: usize| -> f64 {
        let near =
            |j: usize| lengths[j] / (1 + k.abs_diff(j).min(SEAMS - k.abs_diff(j))).pow(2) as f64;
        (0..SEAMS).map(near).sum()
    };
    let best = (0..SEAMS).min_by(|&a, &b| crowding(a).total_cmp(&crowding(b)));
    (best.unwrap_or(0) as f64 + 0.5) / SEAMS as f64
}
