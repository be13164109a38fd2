//! The largest distance from a curve to the polyline through the data.

use crate::convert::boxes::{Aabb, BoxTree, Branch};
use crate::fit::engine::{Jets, Net};
use crate::monitor::Monitor;
use crate::spatial::{interval, off_segment};
use crate::vector::Vec3;
use crate::{Result, memory};

/// Segments in one leaf of the tree of boxes.
const LEAF: usize = 32;
/// One search looks into at most this many leaves. Only data that runs over itself thousands of
/// times has more that could be nearer, and then the distance found is too large by next to nothing.
const MOST_LEAVES: usize = 2048;
/// The curve is sampled this often in each span or leg...
const SAMPLES_PER_LEG: usize = 12;
/// ... and at least about this often in all.
const LEAST_SAMPLES: usize = 256;
/// It is also sampled midway between neighbouring feet that are a whole part apart, and at the worst
/// data point of each part, where the domain has this many.
const PARTS: usize = 2048;
/// Peaks that reach this fraction of the largest distance are looked at closely...
const CONTENDING_FRACTION: f64 = 0.7;
/// ... but only this many.
const MOST_CONTENDERS: usize = 24;
/// A close look halves its step this often.
const ZOOMS: usize = 10;

/// The data, with the foot of each point and its squared distance from there.
pub(super) struct Polyline<'a> {
    pub points: &'a [Vec3],
    pub t: &'a [f64],
    pub squares: &'a [f64],
}

impl Polyline<'_> {
    fn leaf(&self, leaf: usize) -> &[Vec3] {
        &self.points[leaf * LEAF..self.points.len().min((leaf + 1) * LEAF + 1)]
    }

    fn leaves(&self) -> usize {
        (self.points.len() - 1).div_ceil(LEAF)
    }

    /// The squared distance to the curve's `point` at `t`, and the leaves that it took. Once the square
    /// is known to be below `enough`, any such value may be returned.
    fn square_to(&self, tree: &BoxTree, (t, point): (f64, Vec3), enough: f64) -> (f64, usize) {
        let nearest = |points: &[Vec3], best: f64| {
            points
                .windows(2)
                .map(|ends| off_segment(point, ends[0], ends[1]).norm_squared())
                .fold(best, f64::min)
        };
        let hint = interval(self.t, t);
        let mut best = nearest(&self.points[hint..hint + 2], f64::MAX);
        let (mut stack, mut depth, mut leaves) =
            ([Branch::over(self.leaves()); usize::BITS as usize], 1, 1);
        while depth > 0 && best >= enough && leaves < MOST_LEAVES {
            depth -= 1;
            let distance = |branch: Branch| tree.bounds(branch).squared_distance(point);
            match stack[depth].halves() {
                _ if distance(stack[depth]) >= best => {}
                None => (best, leaves) = (nearest(self.leaf(stack[depth].first), best), leaves + 1),
                Some([a, b]) => {
                    stack[depth..depth + 2].copy_from_slice(&if distance(a) < distance(b) {
                        [b, a]
                    } else {
                        [a, b]
                    });
                    depth += 2;
                }
            }
        }
        (best, leaves)
    }

    /// The largest distance from the curve, and its parameter.
    pub fn hausdorff_distance(&self, net: &Net<1>, monitor: &Monitor) -> Result<(f64, f64)> {
        monitor.work(8 * self.points.len())?;
        let tree =
            BoxTree::new((0..self.leaves()).map(|k| Aabb::around(self.leaf(k).iter().copied())))?;
        let (samples, mut jets) = (self.samples(net)?, Jets::default());
        let square_at = |t: f64, point: Vec3, enough: f64| {
            let (square, leaves) = self.square_to(&tree, (t, point), enough);
            monitor.work(20 * LEAF * leaves).map(|()| square)
        };
        let (mut largest, mut contenders) = ((0.0, 0.0), Vec::new());
        for range in monitor.chunks(samples.len(), net.evaluation_cost()) {
            let range = range?;
            net.jets(samples[range.clone()].as_chunks().0, 0, &mut jets)?;
            for (j, k) in range.enumerate() {
                let enough = CONTENDING_FRACTION.powi(2) * largest.0 + f64::MIN_POSITIVE;
                let square = square_at(samples[k], jets.get(j, 0), enough)?;
                largest = if square > largest.0 { (square, samples[k]) } else { largest };
                if square >= enough {
                    memory::push(&mut contenders, (square, k))?;
                }
            }
        }
        // One broad peak must not take all the close looks.
        let is_peak = |&(i, &(square, k)): &(usize, &(f64, usize))| {
            let around = &contenders[i.saturating_sub(1)..contenders.len().min(i + 2)];
            around.iter().all(|other| other.1.abs_diff(k) > 1 || other.0 <= square)
        };
        let mut peaks =
            memory::collected(contenders.iter().enumerate().filter(is_peak).map(|peak| *peak.1))?;
        peaks.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for &(square, k) in peaks.iter().take(MOST_CONTENDERS) {
            let mut best = (square, samples[k]);
            let mut step = (best.1 - samples[k.saturating_sub(1)])
                .max(samples[(k + 1).min(samples.len() - 1)] - best.1);
            for _ in 0..ZOOMS {
                step *= 0.5;
                let sides = [[(best.1 - step).max(0.0)], [(best.1 + step).min(1.0)]];
                net.jets(&sides, 0, &mut jets)?;
                for (j, [t]) in sides.into_iter().enumerate() {
                    let there = square_at(t, jets.get(j, 0), best.0)?;
                    best = if there > best.0 { (there, t) } else { best };
                }
            }
            largest = if best.0 > largest.0 { best } else { largest };
        }
        Ok((largest.0.sqrt(), largest.1))
    }

    /// Rising parameters that see every leg of the polygon, every segment of sparse data, and the
    /// narrow peaks where the curve cuts a kink of the polyline.
    fn samples(&self, net: &Net<1>) -> Result<Vec<f64>> {
        let even = net.sides[0].stations(SAMPLES_PER_LEG.max(LEAST_SAMPLES / net.points.len()))?;
        let mut worst = memory::filled((0.0, 0.0), PARTS)?;
        for (&t, &square) in self.t.iter().zip(self.squares) {
            let part = &mut worst[((t * PARTS as f64) as usize).min(PARTS - 1)];
            *part = if square > part.0 { (square, t) } else { *part };
        }
        let kinks = worst.iter().filter(|part| part.0 > 0.0).map(|part| part.1);
        let wide = self.t.windows(2).filter(|ends| ends[1] - ends[0] > 1.0 / PARTS as f64);
        let middles = wide.map(|ends| ends[0].midpoint(ends[1]));
        let mut samples = memory::collected(even.into_iter().chain(middles).chain(kinks))?;
        samples.sort_unstable_by(f64::total_cmp);
        samples.dedup();
        Ok(samples)
    }
}
