//! A short tour through points. Through the samples of a curve, corners included, the shortest is
//! the curve (Althaus and Mehlhorn, "Traveling salesman-based curve reconstruction in polynomial time").

use super::nearest::PointTree;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// The neighbours that a point may be joined to, itself included.
const NEIGHBOURS: usize = 9;
const MOST_SWEEPS: usize = 12;
/// The most points that all exchanges together may move, for each point. A curve takes few.
const MOST_MOVES: usize = 2000;

/// The points in the order of a short tour that is `closed`, or of a short path.
pub(crate) fn shortest_tour(
    points: &[Vec3],
    closed: bool,
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    let tree = PointTree::new(points.len(), |i| points[i], monitor)?;
    let mut neighbours = memory::with_capacity(points.len())?;
    for &point in points {
        neighbours.push(tree.nearest::<NEIGHBOURS>(point)?);
    }
    let mut order = greedy(points, &neighbours, monitor)?;
    if !closed {
        // A path is a tour through one more point, which is at no distance from any other.
        memory::push(&mut order, points.len())?;
    }
    let mut ranks = memory::filled(0, order.len())?;
    order.iter().enumerate().for_each(|(rank, &i)| ranks[i] = rank);
    let mut tour = Tour { points, order, ranks, moves: 0 };
    for _ in 0..MOST_SWEEPS {
        let before = tour.moves;
        for (a, near) in neighbours.iter().enumerate() {
            monitor.work(1500)?;
            let others = near.iter().filter(|n| n.0.is_finite() && n.1 != a).map(|n| n.1);
            for b in others.chain((!closed).then_some(points.len())) {
                let moves = tour.moves;
                if moves < MOST_MOVES * points.len() {
                    tour.join(a, b);
                    monitor.work(4 * (tour.moves - moves))?;
                }
            }
        }
        if tour.moves == before {
            break;
        }
    }
    if !closed {
        tour.order.rotate_left(tour.ranks[points.len()]);
        tour.order.remove(0);
    }
    Ok(tour.order)
}

/// Takes the shortest edges that make no fork and no ring, first between neighbours and then
/// between the ends that are left.
fn greedy(
    points: &[Vec3],
    neighbours: &[[(f64, usize); NEIGHBOURS]],
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    const FREE: usize = usize::MAX;
    let mut links = memory::filled([FREE; 2], points.len())?;
    // For the end of a piece, its other end.
    let mut far_end = memory::collected(0..points.len())?;
    let edges = neighbours.iter().enumerate().flat_map(|(a, near)| near.map(|n| (n.0, a, n.1)));
    let mut edges = memory::collected(edges)?;
    let ends = loop {
        monitor.work(100 * edges.len())?;
        shared::sort_by(&mut edges, |a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))))?;
        for (_, a, b) in edges.drain(..).filter(|edge| edge.0.is_finite()) {
            if a != b && far_end[a] != b && links[a][1] == FREE && links[b][1] == FREE {
                (links[a], links[b]) = ([b, links[a][0]], [a, links[b][0]]);
                let (c, d) = (far_end[a], far_end[b]);
                (far_end[c], far_end[d]) = (d, c);
            }
        }
        let ends = memory::collected((0..points.len()).filter(|&i| links[i][1] == FREE))?;
        if ends.len() <= 2 && far_end[ends[0]] == ends[ends.len() - 1] {
            break ends;
        }
        // Each end has a neighbour in another piece among these, so every round joins some.
        let tree = PointTree::new(ends.len(), |k| points[ends[k]], monitor)?;
        for &a in &ends {
            for (square, k) in tree.nearest::<NEIGHBOURS>(points[a])? {
                memory::push(&mut edges, (square, a, ends[k]))?;
            }
        }
    };
    let walk = std::iter::successors(Some((FREE, ends[0])), |&(from, here)| {
        links[here].into_iter().find(|&next| next != from && next != FREE).map(|next| (here, next))
    });
    memory::collected(walk.map(|step| step.1))
}

struct Tour<'a> {
    points: &'a [Vec3],
    order: Vec<usize>,
    ranks: Vec<usize>,
    moves: usize,
}

impl Tour<'_> {
    fn distance(&self, a: usize, b: usize) -> f64 {
        self.points.get(a).zip(self.points.get(b)).map_or(0.0, |(a, b)| (a - b).norm())
    }

    fn next(&self, point: usize, is_forward: bool) -> usize {
        let count = self.order.len();
        self.order[(self.ranks[point] + if is_forward { 1 } else { count - 1 }) % count]
    }

    /// Makes `a` and `b` neighbours if that shortens the tour: by exchanging two edges (2-opt), or by
    /// moving up to three points from `a` on (Or-opt).
    fn join(&mut self, a: usize, b: usize) {
        const LEAST_GAIN: f64 = 1e-12;
        for is_forward in [true, false] {
            let d = |a, b| self.distance(a, b);
            let (after_a, after_b) = (self.next(a, is_forward), self.next(b, is_forward));
            if d(a, after_a) + d(b, after_b) - d(a, b) - d(after_a, after_b) > LEAST_GAIN {
                return self.exchange([a, after_a], [b, after_b]);
            }
            let (before, mut last) = (self.next(a, !is_forward), a);
            for _ in 0..3 {
                let after = self.next(last, is_forward);
                if [last, after, before].contains(&b) || after == before {
                    break;
                }
                let saved = d(before, a) + d(last, after) - d(before, after) - d(a, b);
                for other in [after_b, self.next(b, !is_forward)] {
                    if saved + d(b, other) - d(last, other) > LEAST_GAIN {
                        let edge = if other == after_b { [b, other] } else { [other, b] };
                        self.exchange([before, a], edge);
                        self.exchange([before, edge[0]], [after, last]);
                        if other == after_b {
                            self.exchange([b, last], [a, other]);
                        }
                        return;
                    }
                }
                last = after;
            }
        }
    }

    /// Joins the starts of two edges that run the same way, and their ends.
    fn exchange(&mut self, first: [usize; 2], second: [usize; 2]) {
        let count = self.order.len();
        let is_forward = self.next(first[0], true) == first[1];
        let [from, to] = if is_forward { [first[1], second[0]] } else { [second[0], first[1]] };
        let (mut from, mut length) =
            (self.ranks[from], (self.ranks[to] + count - self.ranks[from]) % count + 1);
        if 2 * length > count {
            (from, length) = (from + length, count - length);
        }
        for k in 0..length / 2 {
            let (i, j) = ((from + k) % count, (from + length - 1 - k) % count);
            self.order.swap(i, j);
            (self.ranks[self.order[i]], self.ranks[self.order[j]]) = (i, j);
        }
        self.moves += 1 + length;
    }
}
