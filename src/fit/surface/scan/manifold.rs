//! From a soup of triangles to one oriented piece with a single fan round each vertex.

use std::collections::{BinaryHeap, VecDeque};

use super::fans::{Fans, Triangle, area_vector, corners, edges};
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

const NONE: u32 = u32::MAX;
/// The cosine of the angle between two triangles up to which a piece grows across their edge at once.
const FLAT: f64 = 0.8;

pub(super) struct Manifold {
    /// For each vertex, its index among the given points. A point at which fans touch has one for each.
    pub sources: Vec<u32>,
    pub triangles: Vec<Triangle>,
    /// The loops of open edges, with the triangles on their left.
    pub rims: Vec<Vec<u32>>,
}

impl Manifold {
    /// The largest piece of a `soup` that is not empty, facing the way that most of it does.
    pub fn new(points: &[Vec3], soup: Vec<Triangle>, monitor: &Monitor) -> Result<Self> {
        let mut triangles = largest_piece(points, soup, monitor)?;
        let twins = twins(points.len(), &triangles, monitor)?;
        // Half-edge h starts on corner h. Each fan is walked from its open edge, if it has one.
        let (mut vertices, mut sources) = (memory::filled(NONE, twins.len())?, Vec::new());
        let open = (0..twins.len()).filter(|&h| twins[h] == NONE);
        for first in open.clone().chain(0..twins.len()) {
            monitor.work(8)?;
            if vertices[first] != NONE {
                continue;
            }
            let mut h = first;
            while vertices.get(h) == Some(&NONE) {
                vertices[h] = sources.len() as u32;
                h = twins[h - h % 3 + (h + 2) % 3] as usize;
            }
            memory::push(&mut sources, triangles.as_flattened()[first])?;
        }
        triangles.as_flattened_mut().copy_from_slice(&vertices);

        // The vertices on rims come first.
        let mut nexts = memory::collected(open.map(|h| vertices[h - h % 3 + (h + 1) % 3]))?;
        let mut rims = Vec::new();
        for first in 0..nexts.len() {
            let (mut rim, mut at) = (Vec::new(), first);
            while nexts.get(at).is_some_and(|&next| next != NONE) {
                memory::push(&mut rim, at as u32)?;
                at = std::mem::replace(&mut nexts[at], NONE) as usize;
            }
            if !rim.is_empty() {
                memory::push(&mut rims, rim)?;
            }
        }
        Ok(Self { sources, triangles, rims })
    }

    /// By Euler's formula.
    pub fn handle_count(&self) -> usize {
        let open: usize = self.rims.iter().map(Vec::len).sum();
        let edges = (3 * self.triangles.len() + open) / 2;
        (edges + 2).saturating_sub(self.sources.len() + self.triangles.len() + self.rims.len()) / 2
    }
}

/// Grows pieces across edges, turning each triangle to agree with the one that it is reached from. At
/// an edge of more than two the flattest goes on, and one that would cover an edge again stays out.
/// Bent edges wait, the sharpest longest: one that is a fold would turn over all that lies beyond it.
fn largest_piece(
    points: &[Vec3],
    mut soup: Vec<Triangle>,
    monitor: &Monitor,
) -> Result<Vec<Triangle>> {
    let fans = Fans::new(points.len(), &soup, monitor)?;
    let mut pieces = memory::filled(NONE, soup.len())?;
    let (mut queue, mut best) = (VecDeque::new(), (0, -1.0, false));
    let (mut waiting, full) =
        (BinaryHeap::new(), |_| error!(Memory, "could not allocate the mesh"));
    queue.try_reserve(soup.len()).map_err(full)?;
    let normal = |triangle: Triangle| area_vector(corners(points, triangle));
    for seed in 0..soup.len() as u32 {
        if pieces[seed as usize] != NONE {
            continue;
        }
        let (mut area, mut turned) = (normal(soup[seed as usize]).norm(), 0.0);
        pieces[seed as usize] = seed;
        queue.push_back(seed);
        while let Some((bent, own)) = queue
            .pop_front()
            .map(|k| (None, k))
            .or_else(|| waiting.pop().map(|(_, k, side): (i32, u32, usize)| (Some(side), k)))
        {
            let from = soup[own as usize];
            let sides = edges(from).into_iter().enumerate();
            for (side, [a, b]) in sides.filter(|(side, _)| bent.is_none_or(|bent| bent == *side)) {
                monitor.work(30 * fans.near([a, b]).len())?;
                let is_covered = |edge: [u32; 2]| {
                    let has_it = |k: usize| pieces[k] == seed && edges(soup[k]).contains(&edge);
                    fans.near(edge).iter().any(|&k| has_it(k as usize))
                };
                let free = fans.near([a, b]).iter().filter(|&&k| pieces[k as usize] == NONE);
                let beyond = free.filter_map(|&k| {
                    let own = soup[k as usize];
                    let c = own.into_iter().find(|corner| !from.contains(corner))?;
                    (own.contains(&a) && own.contains(&b)).then_some((k, [b, a, c]))
                });
                let flatness = |next: Triangle| {
                    normal(next).try_normalize(0.0).unwrap_or_default().dot(&normal(from))
                };
                let fitting = beyond.filter(|&(_, next)| !edges(next).into_iter().any(is_covered));
                if let Some((k, next)) =
                    fitting.max_by(|x, y| flatness(x.1).total_cmp(&flatness(y.1)))
                {
                    let cosine = flatness(next) / normal(from).norm();
                    if bent.is_none() && cosine < FLAT {
                        waiting.try_reserve(1).map_err(full)?;
                        waiting.push(((1e6 * cosine) as i32, own, side));
                        continue;
                    }
                    let own = normal(next).norm();
                    area += own;
                    turned += if edges(soup[k as usize]).contains(&[b, a]) { 0.0 } else { own };
                    (soup[k as usize], pieces[k as usize]) = (next, seed);
                    queue.push_back(k);
                }
            }
        }
        if area > best.1 {
            best = (seed, area, 2.0 * turned > area);
        }
    }
    let mut pieces = pieces.iter();
    soup.retain(|_| pieces.next() == Some(&best.0));
    soup.iter_mut().filter(|_| best.2).for_each(|triangle| triangle.reverse());
    Ok(soup)
}

/// For each half-edge, the one that runs the other way.
fn twins(vertex_count: usize, triangles: &[Triangle], monitor: &Monitor) -> Result<Vec<u32>> {
    let fans = Fans::new(vertex_count, triangles, monitor)?;
    monitor.mapped(3 * triangles.len(), |h| {
        let [a, b] = edges(triangles[h / 3])[h % 3];
        let side = |k: u32| edges(triangles[k as usize]).iter().position(|&edge| edge == [b, a]);
        fans.near([a, b]).iter().find_map(|&k| Some(3 * k + side(k)? as u32)).unwrap_or(NONE)
    })
}
