//! The order of points along their curve, where they do not come in it.

use crate::monitor::Monitor;
use crate::spatial::{
    Plane, PointTree, crossings, fraction_along, median, off_segment, shortest_tour, spaced_out,
    steps, turns,
};
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// Fewer points may be any polygon.
const LEAST_POINTS: usize = 8;
/// The most points of a tour. More are thinned first.
const MOST_CENTRES: usize = 40_000;
/// Turns, in radians: one that a smooth curve's samples seldom make, a sharp one, and a reversal.
const KINK: f64 = 1.0;
const SHARP: f64 = 1.75;
const REVERSAL: f64 = 2.6;
/// A tour that turns by more goes out and back along a branch.
const FOLD: f64 = 3.1;
/// An edge that is this many times those near it, and not in line with them, joins two curves.
const GAP: f64 = 10.0;

/// The points in their order, and whether they close.
pub(super) struct Order {
    pub indices: Vec<usize>,
    pub closed: bool,
}

/// The order of `points` if it is clearly not the given one. That is judged on `given`: the same
/// without outliers.
pub(super) fn find(
    (points, given): (&[Vec3], &[Vec3]),
    (noise, dimension): (f64, usize),
    monitor: &Monitor,
) -> Result<Option<Order>> {
    let coarse = |radius: f64| {
        monitor.work(10 * given.len())?;
        memory::collected(spaced_out(given, radius).map(|i| given[i]))
    };
    let is_sharp = |p: &&[Vec3]| {
        let (a, b) = (p[1] - p[0], p[2] - p[1]);
        a.dot(&b) < 0.0 && a.dot(&b) < SHARP.cos() * a.norm() * b.norm()
    };
    let seen = coarse(8.0 * noise)?;
    let sharp = seen.windows(3).filter(is_sharp).count();
    if seen.len() < LEAST_POINTS || sharp == 0 {
        return Ok(None);
    }
    // Points in no order step as far as they lie apart, and turn back more often than not.
    let is_jumbled = 3 * sharp > seen.len();
    let tree = PointTree::new(points.len(), |i| points[i], monitor)?;
    let (mut radius, mut shortest) = ((4.0 * noise).max(1e-9), None);
    let mut fault = (None, "they fill an area");
    while radius < 0.2 {
        let centres = thinned(points, &tree, radius, monitor)?;
        if centres.len() < LEAST_POINTS {
            break;
        }
        if centres.len() > MOST_CENTRES {
            radius = (2.0 * radius).max(1.0 / MOST_CENTRES as f64);
            continue;
        }
        let chain = Chain::through(&centres, monitor)?;
        shortest = shortest.or(Some(steps(&chain.points).sum::<f64>()));
        if chain.is_smooth() {
            if let Some(place) = chain.break_off() {
                fault = (Some(tree.nearest::<1>(place)?[0].1), "they branch or break off");
                break;
            }
            let is_better = chain.is_better_than(&coarse(radius.max(8.0 * noise))?);
            return is_better.then(|| chain.order(points, monitor)).transpose();
        }
        // Noise may hide the curve, and a coarser look show it.
        radius = (1.5 * radius).max(median(&mut memory::collected(steps(&chain.points))?));
        if !is_jumbled && radius > 16.0 * noise {
            break;
        }
    }
    if !is_jumbled || shortest.is_none_or(|shortest| steps(&seen).sum::<f64>() < 3.0 * shortest) {
        return Ok(None);
    }
    let some = &seen[..seen.len().min(1000)];
    if crossings(some, &Plane::nearest(some, dimension, monitor)?, monitor)?
        .is_some_and(|all| all.is_empty())
    {
        return Ok(None);
    }
    let message = format!("the points are in no order, and form no single curve: {}", fault.1);
    Err(crate::Error::new(crate::ErrorKind::Degenerate, fault.0, format_args!("{message}")))
}

/// The means of the points within `radius` of some that are that far apart, less the isolated ones.
/// It gives up once there are too many for a tour.
fn thinned(points: &[Vec3], tree: &PointTree, radius: f64, monitor: &Monitor) -> Result<Vec<Vec3>> {
    let (mut is_covered, mut centres) = (memory::filled(false, points.len())?, Vec::new());
    for (i, &point) in points.iter().enumerate() {
        if is_covered[i] {
            continue;
        }
        let (mut sum, mut count, mut is_new) = (Vec3::zeros(), 0.0, false);
        tree.search(point, radius * radius, |j, square| {
            // The tree may hold only one of several equal points.
            is_new |= square < 1e-26 && !is_covered[j];
            (sum, count, is_covered[j]) = (sum + points[j], count + 1.0, true);
            radius * radius
        })?;
        if is_new {
            memory::push(&mut centres, sum / count)?;
        }
        if centres.len() > MOST_CENTRES {
            return Ok(centres);
        }
    }
    let tree = PointTree::new(centres.len(), |i| centres[i], monitor)?;
    let mut near = memory::with_capacity(centres.len())?;
    for &centre in &centres {
        near.push(tree.nearest::<5>(centre)?);
    }
    // Outliers may come in pairs, so the second neighbour tells.
    let usual = median(&mut memory::collected(near.iter().map(|near| near[2].0))?);
    let is_far = |i: usize| near[i][2].0 > 36.0 * usual;
    let are_rare = 10 * (0..centres.len()).filter(|&i| is_far(i)).count() < centres.len();
    let is_isolated =
        |i: usize| near[i][1].0 > 9.0 * near[near[i][1].1][4].0 || (are_rare && is_far(i));
    memory::collected((0..centres.len()).filter(|&i| !is_isolated(i)).map(|i| centres[i]))
}

/// A polyline through all centres. One that is closed ends on its first point.
struct Chain {
    points: Vec<Vec3>,
    closed: bool,
}

impl Chain {
    /// The shortest path or the shortest tour, whichever is smoother. Where a closed curve is thin,
    /// the path zigzags between its sides.
    fn through(centres: &[Vec3], monitor: &Monitor) -> Result<Self> {
        let chain = |is_tour: bool| -> Result<Self> {
            let order = shortest_tour(centres, is_tour, monitor)?;
            let mut points = memory::collected(order.iter().map(|&i| centres[i]))?;
            let step = |k: usize| (points[k] - points[(k + order.len() - 1) % order.len()]).norm();
            let longest = (0..order.len()).max_by(|&a, &b| step(a).total_cmp(&step(b)));
            points.rotate_left(longest.filter(|_| is_tour).unwrap_or(0));
            let (first, gap) = (points[0], (points[0] - points[order.len() - 1]).norm());
            let closed = gap <= 1.8 * steps(&points).fold(0.0, f64::max);
            if closed {
                memory::push(&mut points, first)?;
            }
            Ok(Self { points, closed })
        };
        let (path, tour) = (chain(false)?, chain(true)?);
        Ok(if roughness(&tour.points) < roughness(&path.points) && tour.closed {
            tour
        } else {
            path
        })
    }

    fn is_smooth(&self) -> bool {
        let kinks = turns(&self.points).filter(|&turn| turn > KINK).count();
        kinks <= (4 + self.points.len() / 20).min(self.points.len() / 4)
    }

    /// A place where it doubles back or jumps, as no single curve does.
    fn break_off(&self) -> Option<Vec3> {
        let (points, last) = (&self.points, self.points.len() - 1);
        let is_gap = |k: usize| {
            let near = &points[k.saturating_sub(5)..=last.min(k + 6)];
            let step = (points[k + 1] - points[k]).norm();
            let others = (steps(near).sum::<f64>() - step) / (near.len() - 2) as f64;
            let ends = turns(&points[k.saturating_sub(1)..=last.min(k + 2)]);
            (step > GAP * others && ends.clone().any(|turn| turn > 0.5 * KINK))
                || (step > 0.4 * GAP * others && ends.fold(f64::MAX, f64::min) > KINK)
        };
        let fold = turns(points).position(|turn| turn > FOLD).map(|k| k + 1);
        fold.or((0..last).find(|&k| is_gap(k))).map(|k| points[k])
    }

    /// Whether it is far shorter than the `given` polyline and lacks its jumps, or lacks its reversals.
    /// A pen that goes to and fro is left as it is.
    fn is_better_than(&self, given: &[Vec3]) -> bool {
        let [(length, longest), (given_length, given_longest)] = [&self.points[..], given]
            .map(|points| (steps(points).sum::<f64>(), steps(points).fold(0.0, f64::max)));
        let reversals = |points: &[Vec3]| turns(points).filter(|&turn| turn > REVERSAL).count();
        let jump = if 10 * reversals(given) > given.len() { 2.0 } else { 5.0 };
        let has_jumps = given_length > 1.5 * length && given_longest > jump * longest;
        // Points that are out of place make the data turn back twice in quick succession.
        let turns_twice = |p: &[Vec3]| reversals(p) >= 2;
        let has_swaps = reversals(given) >= reversals(&self.points) + 2
            && given.windows(6).any(turns_twice)
            && length < given_length
            && longest <= given_longest
            && (given_length < 1.5 * length || given_longest > 1.5 * longest);
        (has_jumps || has_swaps) && roughness(&self.points) + REVERSAL.powi(2) < roughness(given)
    }

    /// All points, by their places along it.
    fn order(&self, points: &[Vec3], monitor: &Monitor) -> Result<Order> {
        let (chain, last) = (&self.points, self.points.len() - 1);
        let tree = PointTree::new(chain.len(), |k| chain[k], monitor)?;
        let mut places = memory::with_capacity(points.len())?;
        for (i, &point) in points.iter().enumerate() {
            let k = tree.nearest::<1>(point)?[0].1;
            let sides = match self.closed {
                true => [(k + last - 1) % last, k % last],
                false => [k.saturating_sub(1), k.min(last - 1)],
            };
            let off = |s: usize| off_segment(point, chain[s], chain[s + 1]).norm();
            let s = sides[usize::from(off(sides[1]) <= off(sides[0]))];
            places.push((s as f64 + fraction_along(point, chain[s], chain[s + 1]), i));
        }
        monitor.work(100 * points.len())?;
        shared::sort_by(&mut places, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
        Ok(Order {
            indices: memory::collected(places.iter().map(|place| place.1))?,
            closed: self.closed,
        })
    }
}

/// The sum of the squared turns.
fn roughness(points: &[Vec3]) -> f64 {
    turns(points).map(|turn| turn * turn).sum()
}
