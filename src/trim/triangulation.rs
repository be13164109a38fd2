//! A constrained Delaunay triangulation in the unit square.
//!
//! Coordinates are rounded to whole numbers, so every test of orientation is exact. The crates for this
//! job allocate in a way that would abort the host.

use std::collections::VecDeque;

use smallvec::SmallVec;

use crate::{Result, memory};

/// The side of the unit square. Products of differences fit 128 bits.
const UNIT: i64 = 1 << 56;
/// The vertices of the triangle round everything come first.
const FRAME: [[i64; 2]; 3] = [[-UNIT, -UNIT], [5 * UNIT, -UNIT], [-UNIT, 5 * UNIT]];
const NONE: u32 = u32::MAX;
/// Four points that are on one circle to this fraction keep the diagonal that they have.
const ON_CIRCLE: f64 = 1e-9;
/// The steps of walking and flipping that are allowed at first, and for each vertex. Few take fifty.
const STEPS: (usize, usize) = (20_000_000, 1000);

/// What holds an edge in place. A later one outranks an earlier.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Bond {
    Free,
    /// It may be split, but not flipped.
    Crease,
    /// It parts the inside from the outside.
    Rim,
}

/// Edge `k` is opposite corner `k`.
#[derive(Clone, Copy)]
pub(crate) struct Triangle {
    /// Anticlockwise.
    pub corners: [u32; 3],
    beside: [u32; 3],
    pub bonds: [Bond; 3],
    pub is_inside: bool,
    /// For the caller. Every new triangle starts without it.
    pub is_checked: bool,
}

impl Triangle {
    pub fn edge(&self, k: usize) -> [u32; 2] {
        [self.corners[(k + 1) % 3], self.corners[(k + 2) % 3]]
    }

    fn find(&self, edge: [u32; 2]) -> Option<usize> {
        (0..3).find(|&k| self.edge(k) == edge)
    }
}

/// A triangle, and one of its edges or corners.
type Place = (usize, usize);

pub(crate) struct Triangulation {
    points: Vec<[i64; 2]>,
    /// A triangle at each vertex.
    homes: Vec<u32>,
    pub triangles: Vec<Triangle>,
    /// The lengths of the square's sides, where circles are round.
    metric: [f64; 2],
    /// Triangles whose edges may need flipping.
    suspects: Vec<u32>,
    steps: usize,
}

impl Triangulation {
    /// With the vertex of each of `points`, which are in the unit square. Equal points share one.
    pub fn new(points: &[[f64; 2]], metric: [f64; 2]) -> Result<(Self, Vec<u32>)> {
        let (beside, bonds) = ([NONE; 3], [Bond::Free; 3]);
        let frame =
            Triangle { corners: [0, 1, 2], beside, bonds, is_inside: false, is_checked: false };
        let mut made = Self {
            points: FRAME.into(),
            homes: vec![0; 3],
            triangles: vec![frame],
            metric,
            suspects: Vec::new(),
            steps: 0,
        };
        // In their given order alone, each point of a row or a curve would flip edges all along it.
        let round = |i: usize| {
            ((i as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).leading_zeros() / 2).min(12)
        };
        let (mut vertices, mut near) = (memory::filled(NONE, points.len())?, 0);
        for wanted in (0..=12).rev() {
            for index in (0..points.len()).filter(|&index| round(index) == wanted) {
                vertices[index] = made.insert(rounded(points[index]), near)?;
                near = made.homes[vertices[index] as usize] as usize;
            }
        }
        Ok((made, vertices))
    }

    pub fn vertex_count(&self) -> usize {
        self.points.len()
    }

    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps > STEPS.0 + STEPS.1.saturating_mul(self.points.len()) {
            fail!(
                Limit,
                "the border is too intricate to fill with triangles in {} steps",
                self.steps - 1
            );
        }
        Ok(())
    }

    /// Positive if `point` is left of the edge.
    fn side(&self, [from, to]: [u32; 2], point: [i64; 2]) -> i128 {
        let (a, b) = (self.points[from as usize], self.points[to as usize]);
        let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
        product(b[0] - a[0], point[1] - a[1]) - product(b[1] - a[1], point[0] - a[0])
    }

    fn turn(&self, edge: [u32; 2], vertex: u32) -> i128 {
        self.side(edge, self.points[vertex as usize]).signum()
    }

    fn insert(&mut self, point: [i64; 2], mut at: usize) -> Result<u32> {
        loop {
            self.step()?;
            let triangle = self.triangles[at];
            let sides = [0, 1, 2].map(|k| self.side(triangle.edge(k), point));
            // A walk that always tried the same edge first could go in a circle.
            if let Some(k) = (0..3).map(|k| (k + self.steps) % 3).find(|&k| sides[k] < 0) {
                at = triangle.beside[k] as usize;
                continue;
            }
            let same =
                triangle.corners.into_iter().find(|&corner| self.points[corner as usize] == point);
            return match same {
                Some(vertex) => Ok(vertex),
                None => self.add(at, sides.iter().position(|&side| side == 0), point),
            };
        }
    }

    /// Adds a vertex inside a triangle, or on one of its edges that is no rim. `None` if rounding
    /// leaves no room for it.
    pub fn split(
        &mut self,
        at: usize,
        edge: Option<usize>,
        point: [f64; 2],
    ) -> Result<Option<u32>> {
        let point = rounded(point);
        if self.ring(at, edge).1.iter().any(|&edge| self.side(edge, point) <= 0) {
            return Ok(None);
        }
        self.add(at, edge, point).map(Some)
    }

    /// A triangle, or the two at one of its edges, and the edges round them.
    fn ring(
        &self,
        at: usize,
        edge: Option<usize>,
    ) -> (SmallVec<[u32; 4]>, SmallVec<[[u32; 2]; 4]>) {
        let own = &self.triangles[at];
        match edge.and_then(|k| Some((k, self.across((at, k))?))) {
            None => ([at as u32].into_iter().collect(), (0..3).map(|k| own.edge(k)).collect()),
            Some((k, (other, apex))) => {
                let [a, b] = own.edge(k);
                let c = own.corners[k];
                (
                    [at as u32, other as u32].into_iter().collect(),
                    [[c, a], [a, apex], [apex, b], [b, c]].into(),
                )
            }
        }
    }

    fn add(&mut self, at: usize, edge: Option<usize>, point: [i64; 2]) -> Result<u32> {
        let (vertex, (old, ring), own) =
            (self.points.len() as u32, self.ring(at, edge), self.triangles[at]);
        memory::push(&mut self.points, point)?;
        memory::push(&mut self.homes, at as u32)?;
        let fan: SmallVec<[_; 4]> = ring.iter().map(|&[a, b]| [vertex, a, b]).collect();
        self.replace(&old, &fan)?;
        if let Some(k) = edge.filter(|&k| own.bonds[k] != Bond::Free) {
            own.edge(k).into_iter().try_for_each(|end| self.hold([vertex, end], own.bonds[k]))?;
        }
        self.relax().map(|()| vertex)
    }

    /// The triangle beyond an edge, and its corner that is not on it.
    pub fn across(&self, (at, k): Place) -> Option<(usize, u32)> {
        let ([a, b], index) = (self.triangles[at].edge(k), self.triangles[at].beside[k] as usize);
        let other = self.triangles.get(index)?;
        Some((index, other.corners[other.find([b, a])?]))
    }

    /// Puts triangles in the place of others that have the same outline.
    fn replace(&mut self, old: &[u32], new: &[[u32; 3]]) -> Result<()> {
        let before: SmallVec<[Triangle; 2]> =
            old.iter().map(|&at| self.triangles[at as usize]).collect();
        let mut slots = SmallVec::<[u32; 4]>::from_slice(old);
        while slots.len() < new.len() {
            slots.push(self.triangles.len() as u32);
            memory::push(&mut self.triangles, before[0])?;
        }
        for (&slot, &corners) in slots.iter().zip(new) {
            let mut made =
                Triangle { corners, bonds: [Bond::Free; 3], is_checked: false, ..before[0] };
            for (k, corner) in corners.into_iter().enumerate() {
                let [a, b] = made.edge(k);
                self.homes[corner as usize] = slot;
                if let Some((own, j)) = before.iter().find_map(|own| Some((own, own.find([a, b])?)))
                {
                    (made.beside[k], made.bonds[k]) = (own.beside[j], own.bonds[j]);
                    if let Some(other) = self.triangles.get_mut(own.beside[j] as usize)
                        && let Some(back) = other.find([b, a])
                    {
                        other.beside[back] = slot;
                    }
                } else if let Some(i) =
                    new.iter().position(|c| (0..3).any(|j| [c[j], c[(j + 1) % 3]] == [b, a]))
                {
                    made.beside[k] = slots[i];
                }
            }
            self.triangles[slot as usize] = made;
            memory::push(&mut self.suspects, slot)?;
        }
        Ok(())
    }

    /// Takes the other diagonal of the two triangles at a free edge, if that is inside them.
    pub fn flip(&mut self, (at, k): Place) -> Result<Option<[u32; 2]>> {
        self.step()?;
        let own = self.triangles[at];
        let ([a, b], c) = (own.edge(k), own.corners[k]);
        match self.across((at, k)) {
            Some((other, d))
                if own.bonds[k] == Bond::Free
                    && self.turn([c, a], d) > 0
                    && self.turn([d, b], c) > 0 =>
            {
                self.replace(&[at as u32, other as u32], &[[c, a, d], [d, b, c]])?;
                Ok(Some([c, d]))
            }
            _ => Ok(None),
        }
    }

    /// Flips edges until no free one has a vertex in the circle of a triangle beside it.
    fn relax(&mut self) -> Result<()> {
        while let Some(at) = self.suspects.pop() {
            let at = at as usize;
            for k in 0..3 {
                let is_due =
                    |(_, apex): (usize, u32)| self.is_in_circle(self.triangles[at].corners, apex);
                if self.across((at, k)).is_some_and(is_due) && self.flip((at, k))?.is_some() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn is_in_circle(&self, corners: [u32; 3], vertex: u32) -> bool {
        let origin = self.points[vertex as usize];
        let rays = corners.map(|corner| {
            [0, 1].map(|k| (self.points[corner as usize][k] - origin[k]) as f64 * self.metric[k])
        });
        let (mut sum, mut magnitude) = (0.0, 0.0);
        for k in 0..3 {
            let ([x, y], a, b) = (rays[k], rays[(k + 1) % 3], rays[(k + 2) % 3]);
            sum += (x * x + y * y) * (a[0] * b[1] - a[1] * b[0]);
            magnitude += (x * x + y * y) * ((a[0] * b[1]).abs() + (a[1] * b[0]).abs());
        }
        sum > ON_CIRCLE * magnitude
    }

    /// The first corner at `vertex`, which is not the frame's, whose opposite edge `is_wanted`.
    fn round(
        &mut self,
        vertex: u32,
        is_wanted: impl Fn(&Self, [u32; 2]) -> bool,
    ) -> Result<Option<Place>> {
        let first = self.homes[vertex as usize] as usize;
        let mut at = first;
        while let Some(&own) = self.triangles.get(at) {
            self.step()?;
            let k = own.corners.iter().position(|&corner| corner == vertex).unwrap_or(0);
            if is_wanted(self, own.edge(k)) {
                return Ok(Some((at, k)));
            }
            at = own.beside[(k + 1) % 3] as usize;
            if at == first {
                break;
            }
        }
        Ok(None)
    }

    fn find(&mut self, edge: [u32; 2]) -> Result<Option<Place>> {
        // One end of an edge that a rim crosses may be the frame's.
        let (from, to) = (edge[0].max(edge[1]), edge[0].min(edge[1]));
        Ok(self.round(from, |_, [next, _]| next == to)?.map(|(at, k)| (at, (k + 2) % 3)))
    }

    /// Binds an edge that is there.
    fn hold(&mut self, edge: [u32; 2], bond: Bond) -> Result<()> {
        let Some((at, k)) = self.find(edge)? else { return Ok(()) };
        for index in [at, self.triangles[at].beside[k] as usize] {
            let own = &mut self.triangles[index];
            if let Some(k) =
                own.find(edge).or(own.find([edge[1], edge[0]])).filter(|&k| own.bonds[k] < bond)
            {
                own.bonds[k] = bond;
            }
        }
        Ok(())
    }

    /// Joins two vertices by bound edges. False if another bound edge is in the way.
    pub fn bind(&mut self, [mut from, to]: [u32; 2], bond: Bond) -> Result<bool> {
        while from != to {
            let line = [from, to];
            let faces =
                |own: &Self, [a, b]: [u32; 2]| own.turn(line, a) <= 0 && own.turn(line, b) > 0;
            let Some((mut at, mut k)) = self.round(from, faces)? else { return Ok(false) };
            let (mut reached, mut crossed) = (self.triangles[at].edge(k)[0], Vec::new());
            while self.turn(line, reached) != 0 {
                self.step()?;
                let ([right, left], is_free) =
                    (self.triangles[at].edge(k), self.triangles[at].bonds[k] == Bond::Free);
                let Some((next, apex)) = self.across((at, k)).filter(|_| is_free) else {
                    return Ok(false);
                };
                memory::push(&mut crossed, [right, left])?;
                let exit = if self.turn(line, apex) > 0 { [right, apex] } else { [apex, left] };
                (at, k, reached) = (next, self.triangles[next].find(exit).unwrap_or(0), apex);
            }
            // Sloan's method: some edge in the way can always be flipped.
            let mut crossed = VecDeque::from(crossed);
            while let Some(edge) = crossed.pop_front() {
                let Some(place) = self.find(edge)? else { continue };
                let [a, b] = self.flip(place)?.unwrap_or(edge);
                if self.turn(line, a) * self.turn(line, b) < 0 {
                    crossed.push_back([a, b]);
                }
            }
            self.hold([from, reached], bond)?;
            self.relax()?;
            from = reached;
        }
        Ok(true)
    }

    /// Binds the rim through `vertices` and back to the first. False if it crosses a bound edge.
    pub fn enclose(&mut self, vertices: &[u32]) -> Result<bool> {
        for (&from, &to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            if !self.bind([from, to], Bond::Rim)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Marks the triangles that an odd number of rims part from the frame.
    pub fn mark_inside(&mut self) -> Result<()> {
        let mut is_seen = memory::filled(false, self.triangles.len())?;
        let mut pending = vec![(self.homes[0], false)];
        while let Some((at, is_inside)) = pending.pop() {
            if is_seen.get_mut(at as usize).is_some_and(|seen| !std::mem::replace(seen, true)) {
                let own = &mut self.triangles[at as usize];
                own.is_inside = is_inside;
                for (&other, &bond) in own.beside.iter().zip(&own.bonds) {
                    memory::push(&mut pending, (other, is_inside != (bond == Bond::Rim)))?;
                }
            }
        }
        Ok(())
    }
}

fn rounded(point: [f64; 2]) -> [i64; 2] {
    point.map(|x| ((x * UNIT as f64) as i64).clamp(0, UNIT))
}
