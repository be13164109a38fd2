//! How fair a curve is: its tightest bend, its bending energy and its inflections.

use super::trace::{Trace, bend};
use crate::fit::engine::{Jets, Net};
use crate::monitor::Monitor;
use crate::spatial::{Map, Plane};
use crate::{Result, memory};

/// The points of each span that are looked at.
const PARTS: usize = 16;
/// A lobe that is shallower than this fraction of the fit's tolerance is taken to be straight.
const SHALLOW: f64 = 0.02;
/// The search for the tightest bend halves its step this often.
const ZOOMS: usize = 20;
/// A curvature below this, over the size, is rounding.
const STRAIGHT: f64 = 1e-9;

pub(super) struct Fairness {
    /// The largest curvature between corners, and its parameter.
    pub peak: (f64, f64),
    /// The integral of the squared curvature along the curve.
    energy: f64,
    /// Rising parameters; none unless the curve lies in a plane.
    pub inflections: Vec<f64>,
}

impl Fairness {
    pub fn of(
        net: &Net<1>,
        plane: Option<&Plane>,
        tolerance: f64,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (trace, side) = (Trace::new(net, PARTS, monitor)?, &net.sides[0]);
        let (mut energy, mut sharpest) = (0.0, 0);
        for k in trace.stretches().flat_map(|range| range.start..range.end - 1) {
            let squares = trace.bends[k].norm_squared() + trace.bends[k + 1].norm_squared();
            energy += 0.5 * squares * (trace.points[k + 1] - trace.points[k]).norm();
            for j in [k, k + 1] {
                sharpest = if trace.bends[j].norm_squared() > trace.bends[sharpest].norm_squared() {
                    j
                } else {
                    sharpest
                };
            }
        }
        let sag = (SHALLOW * tolerance, plane.copied());
        let lobes = trace.outline(side, &Map::identity(), sag, monitor)?.lobes;
        let inflections =
            memory::collected(lobes.iter().filter(|lobe| lobe.inflects).map(|lobe| lobe.end))?;
        Ok(Self { peak: peak(net, &trace, sharpest)?, energy, inflections })
    }

    /// Whether it bends less in all, and is in no way worse.
    pub fn is_fairer_than(&self, other: &Self) -> bool {
        self.energy < other.energy
            && self.peak.0 <= other.peak.0
            && self.inflections.len() <= other.inflections.len()
    }
}

/// The largest curvature beside point `k` of the trace, and its parameter.
fn peak(net: &Net<1>, trace: &Trace, k: usize) -> Result<(f64, f64)> {
    let (low, high) = (trace.t[k.saturating_sub(1)], trace.t[(k + 1).min(trace.t.len() - 1)]);
    let (mut best, mut jets) = ((trace.bends[k].norm(), trace.t[k]), Jets::default());
    for zoom in 1..=ZOOMS {
        let step = (high - low) / f64::from(1 << zoom);
        let places = [[(best.1 - step).max(low)], [(best.1 + step).min(high)]];
        net.jets(&places, 2, &mut jets)?;
        for (j, [t]) in places.into_iter().enumerate() {
            let curvature = bend(&jets, j).norm();
            best = if curvature > best.0 { (curvature, t) } else { best };
        }
    }
    Ok(if best.0 < STRAIGHT { (0.0, 0.0) } else { best })
}
