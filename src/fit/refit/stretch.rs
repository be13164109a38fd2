//! A curve without a corner, by its length.

use std::ops::Range;

use crate::convert::chebyshev::NODES;
use crate::convert::function::halve;
use crate::convert::series::Series;
use crate::spatial::{Map, angle, interval};
use crate::vector::Vec3;
use crate::{Result, host, memory};

/// Terms of a series below this are rounding.
const NEGLIGIBLE: f64 = 1e-14;
/// From node to node it turns by at most this many radians, unless they are this near.
const WIDEST_TURN: f64 = 0.4;
const SHORTEST_STEP: f64 = 1e-11;
/// A distance is looked at in at least this many parts, and a peak is closed in on this often.
const LOOKS: f64 = 20.0;
const CLIMBS: usize = 3;
/// About the multiply-adds of one look.
const LOOK_WORK: usize = 400;
/// The most steps towards a foot.
const MOST_STEPS: usize = 24;

/// A *place* is about the length from the start. Coordinates are local.
pub(crate) struct Stretch {
    /// The Chebyshev series of all the cells, and where those of each are.
    terms: Vec<Vec3>,
    cells: Vec<Range<usize>>,
    /// From the place of each node to the index of its cell plus the fraction of that.
    map: Map,
    pub ends: [Vec3; 2],
    /// Unit vectors, in the direction of travel.
    pub tangents: [Vec3; 2],
    /// Whether its end runs smoothly into its start.
    pub closed: bool,
    /// How far the true curve may be from it.
    pub error: f64,
}

impl Stretch {
    /// From the series of one curve in space.
    pub fn new(series: &Series, ends: [Vec3; 2], tangents: [Vec3; 2]) -> Result<Self> {
        let (terms, cells, map) = (Vec::new(), Vec::new(), Map { from: vec![0.0], to: vec![0.0] });
        let mut stretch =
            Self { terms, cells, map, ends, tangents, closed: false, error: series.error };
        let mut last = ends[0];
        for cell in 0..series.cell_count() {
            let term = |k: usize| Vec3::from_fn(|axis, _| series.cell(cell)[axis][k]);
            let count = (2..NODES).rfind(|&k| term(k).amax() > NEGLIGIBLE).map_or(2, |k| k + 1);
            memory::reserve(&mut stretch.terms, count)?;
            memory::push(&mut stretch.cells, stretch.terms.len()..stretch.terms.len() + count)?;
            stretch.terms.extend((0..count).map(term));
            // As many nodes as terms show all that a cell holds.
            let steps = if count == 2 { 1 } else { 2 + count };
            let (mut from, mut direction) = (0.0, stretch.in_cell(cell, 0.0)[1]);
            for to in (1..=steps).map(|k| k as f64 / steps as f64) {
                // Through a tight turn there are more, so that a place stays a length there too.
                halve((from, to), |_, fraction| {
                    let [point, slope] = stretch.in_cell(cell, fraction);
                    let place = stretch.length() + (point - last).norm();
                    let step = (fraction - from) * direction.norm().max(slope.norm());
                    if angle(direction, slope) > WIDEST_TURN
                        && step > SHORTEST_STEP
                        && fraction - from > 1e-9
                    {
                        return Ok(false);
                    } else if place > stretch.length() {
                        memory::push(&mut stretch.map.from, place)?;
                        memory::push(&mut stretch.map.to, cell as f64 + fraction)?;
                    }
                    (last, from, direction) = (point, fraction, slope);
                    Ok(true)
                })?;
            }
        }
        Ok(stretch)
    }

    /// Goes on along one that starts where this ends.
    pub fn append(&mut self, next: &Self) -> Result<()> {
        let (length, cells, terms) = (self.length(), self.cells.len() as f64, self.terms.len());
        memory::reserve(&mut self.terms, next.terms.len())?;
        self.terms.extend(&next.terms);
        for own in &next.cells {
            memory::push(&mut self.cells, own.start + terms..own.end + terms)?;
        }
        for (place, at) in next.map.from.iter().zip(&next.map.to) {
            if length + place > self.length() {
                memory::push(&mut self.map.from, length + place)?;
                memory::push(&mut self.map.to, cells + at)?;
            }
        }
        // A gap is bridged halfway.
        let gap = (next.ends[0] - self.ends[1]).norm();
        self.error = self.error.max(next.error).max(gap / 2.0);
        (self.ends[1], self.tangents[1]) = (next.ends[1], next.tangents[1]);
        Ok(())
    }

    /// What lies from one node to a later one, as an open stretch with these `tangents` at any new ends.
    fn part(&self, nodes: [usize; 2], tangents: [Vec3; 2]) -> Result<Self> {
        let (Map { from, to }, [first, last]) = (&self.map, nodes);
        let cells = &self.cells[to[first] as usize
            ..(to[last].ceil() as usize).max(to[first] as usize + 1).min(self.cells.len())];
        let terms = cells.first().zip(cells.last()).map_or(0..0, |(a, b)| a.start..b.end);
        let is_old = [first == 0, last + 1 == from.len()];
        Ok(Self {
            cells: memory::collected(
                cells.iter().map(|own| own.start - terms.start..own.end - terms.start),
            )?,
            terms: memory::copied(&self.terms[terms])?,
            map: Map {
                from: memory::collected(
                    from[first..=last].iter().map(|place| place - from[first]),
                )?,
                to: memory::collected(to[first..=last].iter().map(|at| at - to[first].floor()))?,
            },
            ends: [0, 1]
                .map(|end| if is_old[end] { self.ends[end] } else { self.at(from[nodes[end]]) }),
            tangents: [0, 1]
                .map(|end| if is_old[end] { self.tangents[end] } else { tangents[end] }),
            closed: false,
            error: self.error,
        })
    }

    /// The stretches between rising inner nodes, each of which has the tangents that arrive and leave there.
    pub fn cut(&self, cuts: &[(usize, [Vec3; 2])]) -> Result<Vec<Self>> {
        let ends = [0, self.nodes().len() - 1].map(|node| (node, self.tangents));
        let all = [&ends[..1], cuts, &ends[1..]].concat();
        let part = |own: &[(usize, [Vec3; 2])]| {
            self.part([own[0].0, own[1].0], [own[0].1[1], own[1].1[0]])
        };
        let mut parts = memory::try_collected(all.windows(2).map(part))?;
        if let ([first, .., last], true) = (&mut parts[..], self.closed) {
            last.append(first)?;
            parts.remove(0);
        }
        Ok(parts)
    }

    /// The unit vectors along which it comes to a `node` and leaves it, over this length.
    pub fn chords(&self, node: usize, reach: f64) -> [Vec3; 2] {
        let [before, here, after] = [-reach, 0.0, reach].map(|by| self.at(self.nodes()[node] + by));
        [here - before, after - here].map(|own| own.try_normalize(0.0).unwrap_or_default())
    }

    /// The length of the straight segment at `end` 0 or 1, if there is one.
    pub fn leg(&self, end: usize) -> Option<f64> {
        let terms = &self.terms[self.cells[end * (self.cells.len() - 1)].clone()];
        (terms.len() == 2).then(|| 2.0 * terms[1].norm())
    }

    pub fn length(&self) -> f64 {
        self.map.from[self.map.from.len() - 1]
    }

    /// Rising places, from end to end, between which nothing hides.
    pub fn nodes(&self) -> &[f64] {
        &self.map.from
    }

    pub fn at(&self, place: f64) -> Vec3 {
        self.jet(place)[0]
    }

    /// The point, and its derivative by the place. A place goes round a closed stretch.
    pub fn jet(&self, place: f64) -> [Vec3; 2] {
        let (Map { from, to }, place) = (&self.map, self.within(place));
        let k = interval(from, place);
        let rate = (to[k + 1] - to[k]) / (from[k + 1] - from[k]);
        let at = to[k] + rate * (place - from[k]);
        let cell = (at as usize).min(to[k + 1].ceil() as usize - 1);
        let [point, slope] = self.in_cell(cell, at - cell as f64);
        [point, slope * rate]
    }

    fn within(&self, place: f64) -> f64 {
        match self.closed && !(0.0..=self.length()).contains(&place) {
            true => place.rem_euclid(self.length()),
            false => place.clamp(0.0, self.length()),
        }
    }

    /// Clenshaw's recurrence, for the value and the slope.
    fn in_cell(&self, cell: usize, fraction: f64) -> [Vec3; 2] {
        let (terms, x) = (&self.terms[self.cells[cell].clone()], 2.0 * fraction - 1.0);
        let (mut sums, mut slopes) = ([Vec3::zeros(); 2], [Vec3::zeros(); 2]);
        for term in terms[1..].iter().rev() {
            slopes = [2.0 * (sums[0] + x * slopes[0]) - slopes[1], slopes[0]];
            sums = [term + 2.0 * x * sums[0] - sums[1], sums[0]];
        }
        [terms[0] + x * sums[0] - sums[1], 2.0 * (sums[0] + x * slopes[0] - slopes[1])]
    }

    /// The largest `distance` of a point between two places from some simple shape.
    pub fn furthest(&self, (from, to): (f64, f64), distance: impl Fn(Vec3) -> f64) -> f64 {
        let (nodes, length, step) = (self.nodes(), self.length(), (to - from) / LOOKS);
        let look = |place: f64| (place, distance(self.at(place)));
        let (mut before, mut here) = (look(from), look(from));
        let mut most = here.1;
        // If the host cancels, the search drops what is made of this.
        while here.0 < to && host::work(LOOK_WORK).is_ok() {
            // Two looks for each node, since the error has a lobe for each.
            let k = interval(nodes, if self.closed { here.0.rem_euclid(length) } else { here.0 });
            let own = (nodes[k + 1] - nodes[k]) / 2.0;
            let node = here.0 + (nodes[k + 1] - self.within(here.0)).max(own / 2.0);
            let next = look((here.0 + own.min(step)).min(node).max(here.0.next_up()).min(to));
            most = most.max(next.1);
            if here.1 >= before.1.max(next.1).max(0.7 * most) && here.1 > NEGLIGIBLE {
                let (mut peak, mut reach) = (here, [before.0 - here.0, next.0 - here.0]);
                for _ in 0..CLIMBS {
                    reach = reach.map(|by| by / 2.0);
                    let beside = reach.map(|by| look((peak.0 + by).clamp(from, to)));
                    peak = beside.into_iter().fold(peak, |a, b| if b.1 > a.1 { b } else { a });
                }
                most = most.max(peak.1);
            }
            (before, here) = (here, next);
        }
        most
    }

    /// The foot of `point` that is found from `place`, and its distance.
    pub fn nearest(&self, point: Vec3, mut place: f64) -> (f64, f64) {
        let ([mut own, mut slope], mut fraction) = (self.jet(place), 1.0);
        for _ in 0..MOST_STEPS {
            let (miss, speed) = (point - own, slope.norm() + f64::MIN_POSITIVE);
            let along = fraction * miss.dot(&slope) / speed;
            if along.abs() <= 0.01 * miss.norm() + NEGLIGIBLE {
                break;
            }
            let next = place + along / speed.max(0.1);
            let next = if self.closed { next } else { self.within(next) };
            match self.jet(next) {
                jet if (point - jet[0]).norm() < miss.norm() => (place, [own, slope]) = (next, jet),
                _ => fraction /= 2.0,
            }
        }
        (place, (point - own).norm())
    }
}
