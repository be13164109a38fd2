//! Linear finite elements on a coarse sheet.

use nalgebra::Vector2;

use super::coarse::Coarse;
use super::fans::{Fans, Triangle, corners};
use crate::linalg::Envelope;
use crate::monitor::Monitor;
use crate::{Result, memory};

pub(super) type Vec2 = Vector2<f64>;

/// Each edge is made longer by this fraction of the mean one, so that no triangle is flat: Sharp and
/// Crane's mollification, from "A Laplacian for nonmanifold triangle meshes".
const MOLLIFICATION: f64 = 1e-3;
/// On the diagonal, this holds a value.
const HELD: f64 = 1e30;
/// The most multiply-adds for the factors of one unknown to a vertex.
const MOST_WORK: f64 = 4e9;

/// A triangle laid flat.
pub(super) struct Element {
    pub corners: [usize; 3],
    pub area: f64,
    /// Of the function that is 1 at each corner.
    pub gradients: [Vec2; 3],
    pub is_on_cap: bool,
}

impl Element {
    fn new(triangle: Triangle, lengths: [f64; 3], is_on_cap: bool) -> Self {
        let [base, far, near] = lengths;
        let x = (base * base + near * near - far * far) / (2.0 * base);
        let y = (near * near - x * x).max(f64::MIN_POSITIVE).sqrt();
        let gradients =
            [(-y, x - base), (y, -x), (0.0, base)].map(|(a, b)| Vec2::new(a, b) / (base * y));
        Self {
            corners: triangle.map(|corner| corner as usize),
            area: base * y / 2.0,
            gradients,
            is_on_cap,
        }
    }

    pub fn gradient(&self, values: [f64; 3]) -> Vec2 {
        (0..3).map(|k| self.gradients[k] * values[k]).sum()
    }

    /// The cotangent weight of the edge from corner `k` to the next.
    pub fn cotangent(&self, k: usize) -> f64 {
        -self.area * self.gradients[k].dot(&self.gradients[(k + 1) % 3])
    }
}

/// An edge that would like the value at `to` to be above that at `from` by `jump`.
pub(super) struct Spring {
    pub from: usize,
    pub to: usize,
    pub weight: f64,
    pub jump: f64,
}

pub(super) struct Elements<'a> {
    pub all: Vec<Element>,
    /// The place of each vertex among the unknowns.
    pub ranks: Vec<usize>,
    /// For each rank, the lowest of its neighbours.
    lowest: Vec<usize>,
    pub monitor: &'a Monitor,
}

impl<'a> Elements<'a> {
    pub fn new(coarse: &Coarse, monitor: &'a Monitor) -> Result<Self> {
        let lengths = |triangle: Triangle| {
            let [a, b, c] = corners(&coarse.points, triangle);
            [b - a, c - b, a - c].map(|edge| edge.norm())
        };
        let total: f64 = coarse.triangles.iter().flat_map(|&triangle| lengths(triangle)).sum();
        let extra = MOLLIFICATION * total / (3 * coarse.triangles.len()) as f64;
        let all = memory::collected(coarse.triangles.iter().map(|triangle| {
            Element::new(
                *triangle,
                lengths(*triangle).map(|l| l + extra),
                coarse.is_on_cap(triangle),
            )
        }))?;
        let ranks = ranks(coarse, monitor)?;
        let mut lowest = memory::collected(0..ranks.len())?;
        for own in all.iter().map(|element| element.corners.map(|corner| ranks[corner])) {
            let least = own[0].min(own[1]).min(own[2]);
            own.iter().for_each(|&rank| lowest[rank] = lowest[rank].min(least));
        }
        let real = lowest.iter().enumerate().take(coarse.first_cap as usize);
        if real.map(|(rank, lowest)| ((rank - lowest) as f64).powi(2)).sum::<f64>() > MOST_WORK {
            fail!(Limit, "the scan is too rough to simplify: {} vertices are left", ranks.len());
        }
        Ok(Self { all, ranks, lowest, monitor })
    }

    /// Those that are not on a cap.
    pub fn real(&self) -> impl Iterator<Item = &Element> + Clone {
        self.all.iter().filter(|element| !element.is_on_cap)
    }

    /// Zeros for `block` unknowns to each of the first `count` ranks.
    pub fn matrix(&self, count: usize, block: usize) -> Result<Envelope> {
        let first = |i: usize| block * self.lowest[i / block];
        Envelope::new_polling(block * count, first, |work| self.monitor.work(work))
    }

    /// The springs of the Dirichlet energy.
    pub fn springs<'e>(
        elements: impl Iterator<Item = &'e Element>,
    ) -> impl Iterator<Item = Spring> {
        elements.flat_map(|element| {
            [0, 1, 2].map(|k| Spring {
                from: element.corners[k],
                to: element.corners[(k + 1) % 3],
                weight: element.cotangent(k),
                jump: 0.0,
            })
        })
    }

    /// The values at which `springs` are at rest under a `load` on each vertex, with some `held`. A
    /// vertex that has no spring gets 0.
    pub fn at_rest(
        &self,
        springs: impl Iterator<Item = Spring>,
        load: impl Fn(usize) -> f64,
        held: impl Iterator<Item = (usize, f64)>,
    ) -> Result<Vec<f64>> {
        let count = self.ranks.len();
        let (mut matrix, mut values) = (self.matrix(count, 1)?, memory::filled(0.0, count)?);
        self.ranks.iter().enumerate().for_each(|(vertex, &rank)| values[rank] = load(vertex));
        for Spring { from, to, weight, jump } in springs {
            let (from, to) = (self.ranks[from], self.ranks[to]);
            matrix.add(from, from, weight);
            matrix.add(to, to, weight);
            matrix.add(from, to, -weight);
            values[from] -= weight * jump;
            values[to] += weight * jump;
        }
        for (vertex, value) in held {
            matrix.add(self.ranks[vertex], self.ranks[vertex], HELD);
            values[self.ranks[vertex]] += HELD * value;
        }
        for rank in 0..count {
            matrix.add(rank, rank, if matrix.diagonal(rank) == 0.0 { HELD } else { 0.0 });
        }
        let poll = |work| self.monitor.work(work);
        matrix.factor_polling(poll)?.solve_polling(&mut values, 1, poll)?;
        memory::collected(self.ranks.iter().map(|&rank| values[rank]))
    }
}

/// Cuthill and McKee's order, reversed, from a vertex far out. The caps come last: each would join
/// its whole rim in one level.
fn ranks(coarse: &Coarse, monitor: &Monitor) -> Result<Vec<usize>> {
    let fans = Fans::new(coarse.points.len(), &coarse.triangles, monitor)?;
    let mut order = vec![0];
    for _ in 0..3 {
        let mut is_seen = memory::filled(false, coarse.first_cap as usize)?;
        let start = order[order.len() - 1];
        order = memory::with_capacity(is_seen.len())?;
        order.push(start);
        is_seen[start as usize] = true;
        for next in 0..is_seen.len() {
            monitor.work(100)?;
            let fan = order.get(next).map_or(&[][..], |&vertex| fans.of(vertex));
            for corner in fan.iter().flat_map(|&k| coarse.triangles[k as usize]) {
                if let Some(is_seen @ false) = is_seen.get_mut(corner as usize) {
                    *is_seen = true;
                    order.push(corner);
                }
            }
        }
    }
    if order.len() < coarse.first_cap as usize {
        fail!(Degenerate, "the scan is no single sheet");
    }
    let mut ranks = memory::collected(0..coarse.points.len())?;
    order.iter().rev().enumerate().for_each(|(rank, &vertex)| ranks[vertex as usize] = rank);
    Ok(ranks)
}
