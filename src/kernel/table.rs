//! A P-Bézier curve as polynomials on equal cells, which give a point or two derivatives with no square root.
//!
//! A cell is made when a parameter first falls in it, from the formula and from nothing else. So an answer
//! is the same to the bit whatever was asked before. Its room is reserved beforehand and left untouched,
//! so evaluating allocates nothing. A thread that finds another making its cell makes its own, and waits
//! for no one.
//!
//! It is the second derivative that is interpolated, and then integrated from the cell's middle: derivatives
//! of an interpolant of the points would lose five digits. The four lanes hold x, y and z of one point.
#![allow(unsafe_code)]

use std::f64::consts::FRAC_2_PI;
use std::fmt;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU8, Ordering};

use super::bezier::Polygon;
use super::chebyshev::{Quad, blends, cosine};
use super::engine::{Engine, Job, Width};
use super::lanes::Lanes;
use super::roots::Roots;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The nodes of a cell, of which one is its middle, and the terms of its polynomial.
const NODES: usize = 11;
const TERMS: usize = NODES + 2;
/// The parameters at which the formula is asked for a cell: its nodes, and the nearer end of the curve.
pub(crate) const SAMPLES: usize = NODES + 1;
/// These take 106 KB. A curve with sharper turns has no table.
const MOST_CELLS: usize = 256;
/// Cells for the width of the sharpest turn, which is about how far the nearest branch point of a root is.
/// Each Chebyshev term is then at most a sixteenth of the one before.
const CELLS_PER_TURN: f64 = 4.2;
/// The most that the last two of those terms may be, as fractions of the second derivative.
const LAST_TERMS: [f64; 2] = [6e-11, 4e-12];
/// Weights that are further apart make turns of their own.
const MOST_WEIGHT_RATIO: f64 = 10.0;

/// The parameters of a batch that are placed together.
const BLOCK: usize = 64;

/// The states of a cell. One that is `ROUGH` would be less accurate than the formula, which answers there.
const EMPTY: u8 = 0;
const CLAIMED: u8 = 1;
const READY: u8 = 2;
const ROUGH: u8 = 3;

/// The coefficients of the powers of x, which runs from -1/2 to 1/2 over the cell. They fall so fast that
/// the power basis loses nothing.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Cell([Quad; TERMS]);

pub(crate) struct Table {
    count: f64,
    states: [AtomicU8; MOST_CELLS],
    /// The first of `count` cells in the spare capacity of `_room`.
    cells: NonNull<Cell>,
    _room: Vec<u8>,
}

// SAFETY: a cell is written once, by the thread that claimed it, and read only after its state says so.
unsafe impl Sync for Table {}
// SAFETY: `cells` points into memory that the table owns.
unsafe impl Send for Table {}

/// A copy starts empty.
impl Clone for Table {
    fn clone(&self) -> Self {
        Self::in_room(self.count, Vec::with_capacity(bytes_for(self.count)))
    }
}

/// What it holds so far is no part of the curve.
impl fmt::Debug for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Table of {} cells", self.count)
    }
}

/// With room to align the cells, since an aligned allocation takes several times as long.
fn bytes_for(count: f64) -> usize {
    count as usize * size_of::<Cell>() + align_of::<Cell>()
}

impl Table {
    /// `None` for a curve that has none.
    pub fn new(polygon: &Polygon, weights: Option<&[f64]>) -> Result<Option<Self>> {
        let (n, weights) = (polygon.degree, weights.unwrap_or_default());
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        if !Roots::serves(polygon)
            || weights.iter().any(|weight| MOST_WEIGHT_RATIO * weight < heaviest)
        {
            return Ok(None);
        }
        // A turn is about sqrt(γ f) wide, where f is the square of the base's mean deviation.
        let spread = |i: usize| polygon.vertices[i].gamma * (i * (n - i)) as f64;
        let width =
            ((1..n).map(spread).fold(f64::MAX, f64::min) * FRAC_2_PI / n.pow(3) as f64).sqrt();
        // It is odd, so that t = 1/2 is the middle of a cell, and has the formula's own point.
        let count = (CELLS_PER_TURN / width).ceil() as usize | 1;
        if count > MOST_CELLS {
            return Ok(None);
        }
        let count = count as f64;
        Ok(Some(Self::in_room(count, memory::with_capacity(bytes_for(count))?)))
    }

    fn in_room(count: f64, mut room: Vec<u8>) -> Self {
        let spare = NonNull::from(room.spare_capacity_mut()).cast::<u8>();
        // SAFETY: the room has `bytes_for(count)`, which leaves enough for this step.
        let cells =
            unsafe { spare.add(spare.addr().get().wrapping_neg() % align_of::<Cell>()) }.cast();
        Self { count, states: [const { AtomicU8::new(EMPTY) }; MOST_CELLS], cells, _room: room }
    }

    pub fn cell_count(&self) -> usize {
        self.count as usize
    }

    /// A double whose last byte is the index of the cell that holds `t` in (0, 1), and x there.
    #[inline(always)]
    fn place<V: Lanes>(&self, t: V) -> (V, V) {
        /// Added to a double below 2⁵¹, this leaves the nearest integer in its last bits.
        const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
        let place = t * self.count - 0.5;
        let rounded = place + ROUNDER;
        (rounded, place - (rounded - ROUNDER))
    }

    /// The cell that holds `t` and x there, if it has been made. The curve's ends are the formula's.
    #[inline(always)]
    pub fn ready(&self, t: f64) -> Option<(&Cell, f64)> {
        let (rounded, x) = self.place(t);
        // Both ends, and a NaN, fail one comparison of the bits.
        let is_inside = t.to_bits().wrapping_sub(1) < 1f64.to_bits() - 1;
        Some((self.cell(rounded).filter(|_| is_inside)?, x))
    }

    #[inline(always)]
    fn cell(&self, rounded: f64) -> Option<&Cell> {
        let index = usize::from(rounded.to_bits() as u8);
        (self.states[index].load(Ordering::Acquire) == READY)
            // SAFETY: a cell that is ready is one of the `count`, has been written, and is never written again.
            .then(|| unsafe { self.cells.add(index).as_ref() })
    }

    /// Like [`Self::ready`], but it makes the cell. `jets` gives the formula's points and two derivatives,
    /// and the curve has this `size` or more.
    #[cold]
    pub fn made(
        &self,
        t: f64,
        size: impl FnOnce() -> f64,
        jets: impl FnOnce(&[f64; SAMPLES]) -> Option<[[Vec3; 3]; SAMPLES]>,
    ) -> Option<(Cell, f64)> {
        let (rounded, x) = self.place(t);
        let index = rounded.to_bits() as u8;
        let state = self.states[..self.cell_count()].get(usize::from(index))?;
        if t <= 0.0 || t >= 1.0 || state.load(Ordering::Relaxed) == ROUGH {
            return None;
        }
        let middle = f64::from(index) + 0.5;
        let mut parameters = [f64::from(2.0 * middle > self.count); SAMPLES];
        for (t, node) in parameters.iter_mut().zip(&const { nodes() }) {
            *t = (middle + 0.5 * node) / self.count;
        }
        let Some(cell) =
            jets(&parameters).and_then(|jets| Cell::new(&jets, self.count.recip(), size()))
        else {
            state.store(ROUGH, Ordering::Relaxed);
            return None;
        };
        if state.compare_exchange(EMPTY, CLAIMED, Ordering::Relaxed, Ordering::Relaxed).is_ok() {
            // SAFETY: the index is below the count, only this thread has claimed it, and none reads it yet.
            unsafe { self.cells.add(usize::from(index)).write(cell) };
            state.store(READY, Ordering::Release);
        }
        Some((cell, x))
    }

    /// Writes the point and its derivatives up to an `order` of 2, for which `values` has room.
    #[inline(always)]
    pub fn evaluate_one(
        &self,
        (cell, x): (&Cell, f64),
        order: usize,
        dimension: usize,
        values: &mut [f64],
    ) {
        let engine = Engine::best();
        match (order, dimension, values.as_chunks_mut().0) {
            (0, 3, [point, ..]) => engine.run(Point(cell, x, point)),
            _ => engine.run(Jet { cell, x, rate: self.count, order, dimension, values }),
        }
    }

    /// Writes the points at `t` until one lacks its cell, or is close before an end or among the last three, and gives how
    /// many it has written. Each is what [`Self::evaluate_one`] gives.
    pub fn evaluate(&self, t: &[f64], dimension: usize, values: &mut [f64]) -> usize {
        match dimension {
            1 => Engine::best().run(Points::<1>(self, t, values)),
            2 => Engine::best().run(Points::<2>(self, t, values)),
            _ => Engine::best().run(Points::<3>(self, t, values)),
        }
    }
}

/// The zeros of T_NODES.
const fn nodes() -> [f64; NODES] {
    let (mut nodes, mut j) = ([0.0; NODES], 0);
    while j < NODES {
        nodes[j] = cosine(2 * j + 1, 2 * NODES);
        j += 1;
    }
    nodes
}

/// From values at the nodes to a Chebyshev series, and from that to the powers of x in its second
/// integral. As one matrix they would magnify the rounding of the values.
static TRANSFORMS: [[[f64; NODES]; NODES]; 2] = {
    let [mut to_series, mut powers, mut to_integral] = [[[0.0; NODES]; NODES]; 3];
    (powers[0][0], powers[1][1]) = (1.0, 2.0);
    let mut entry = 0;
    while entry < NODES * NODES {
        let (k, j) = (entry / NODES, entry % NODES);
        to_series[k][j] =
            cosine(k * (2 * j + 1), 2 * NODES) * if k == 0 { 1.0 } else { 2.0 } / NODES as f64;
        if k > 1 {
            powers[k][j] = if j > 0 { 4.0 * powers[k - 1][j - 1] } else { 0.0 } - powers[k - 2][j];
        }
        to_integral[j][k] = powers[k][j] / ((j + 1) * (j + 2)) as f64;
        entry += 1;
    }
    [to_series, to_integral]
};

impl Cell {
    /// `None` unless it is as accurate as the formula is said to be.
    fn new(jets: &[[Vec3; 3]; SAMPLES], width: f64, size: f64) -> Option<Self> {
        let quad = |vector: Vec3| [vector.x, vector.y, vector.z, 0.0];
        let (mut series, mut terms) = ([[0.0; 4]; NODES], [[0.0; 4]; TERMS]);
        blends(&TRANSFORMS[0], &std::array::from_fn(|j| quad(jets[j][2])), &mut series);
        let largest = size.max(jets[NODES / 2][2].amax()).max(jets[NODES][2].amax());
        let is_small =
            |(term, fraction): (&Quad, f64)| term.iter().all(|x| x.abs() <= fraction * largest);
        if !series[NODES - 2..].iter().zip(LAST_TERMS).all(is_small) {
            return None;
        }
        series.as_flattened_mut().iter_mut().for_each(|x| *x *= width * width);
        blends(&TRANSFORMS[1], &series, &mut terms[2..]);
        (terms[0], terms[1]) = (quad(jets[NODES / 2][0]), quad(jets[NODES / 2][1] * width));
        Some(Self(terms))
    }

    /// The first `K` Taylor coefficients by x² of the even terms, and of the odd ones over x. The first term
    /// is left out, so that a point far from the origin is rounded once more and no oftener.
    #[inline(always)]
    fn halves<V: Lanes, const K: usize>(&self, x: V) -> [[V; K]; 2] {
        let (square, mut halves) = (x * x, [[x.constant(0.0); K]; 2]);
        for (parity, sums) in halves.iter_mut().enumerate() {
            let last = (TERMS - 1 - parity) / 2;
            sums[0] = x.load(&self.0[2 * last + parity]);
            for power in (0..last).rev() {
                for k in (1..K).rev() {
                    sums[k] = sums[k].times_plus(square, sums[k - 1]);
                }
                let term = 2 * power + parity;
                sums[0] = if term == 0 {
                    sums[0] * square
                } else {
                    sums[0].times_plus(square, x.load(&self.0[term]))
                };
            }
        }
        halves
    }

    #[inline(always)]
    fn point<V: Lanes>(&self, x: V) -> V {
        let [[even], [odd]] = self.halves(x);
        odd.times_plus(x, even) + x.load(&self.0[0])
    }
}

struct Point<'a>(&'a Cell, f64, &'a mut [f64; 3]);

impl Job for Point<'_> {
    const WIDTH: Width = Width::Four;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        self.2.copy_from_slice(&self.0.point(zero.constant(self.1)).lanes()[..3]);
    }
}

struct Points<'a, const D: usize>(&'a Table, &'a [f64], &'a mut [f64]);

impl<const D: usize> Job for Points<'_, D> {
    const WIDTH: Width = Width::Four;
    type Output = usize;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> usize {
        let Self(table, t, values) = self;
        let (points, mut done) = (values.as_chunks_mut::<D>().0, 0);
        let mut places = [[[0.0; 4]; BLOCK / 4]; 2];
        // A block's places come first. Otherwise every sum would wait for the address of its terms.
        for (t, points) in t.chunks(BLOCK).zip(points.chunks_mut(BLOCK)) {
            let mut placed = 0;
            for t in t.as_chunks::<4>().0 {
                let t = zero.load(t);
                if !V::all(zero.below(t * (zero.constant(1.0) - t))) {
                    break;
                }
                let (rounded, x) = table.place(t);
                places[0][placed].copy_from_slice(&rounded.lanes()[..4]);
                places[1][placed].copy_from_slice(&x.lanes()[..4]);
                placed += 1;
            }
            let found = places[0][..placed].as_flattened().iter().zip(places[1].as_flattened());
            for ((&rounded, &x), point) in found.zip(points) {
                let Some(cell) = table.cell(rounded) else { return done };
                point.copy_from_slice(&cell.point(zero.constant(x)).lanes()[..D]);
                done += 1;
            }
            if 4 * placed < BLOCK {
                break;
            }
        }
        done
    }
}

struct Jet<'a> {
    cell: &'a Cell,
    x: f64,
    /// Of x by t.
    rate: f64,
    order: usize,
    dimension: usize,
    values: &'a mut [f64],
}

impl Job for Jet<'_> {
    const WIDTH: Width = Width::Four;
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self { cell, x, rate, order, dimension, values } = self;
        let (mut single, x) = (super::Single { t: x, order, dimension, values }, zero.constant(x));
        if order == 0 {
            return single.store(0, cell.point(x).lanes());
        }
        let [even, odd] = cell.halves::<V, 3>(x);
        let (point, first) = (odd[0].times_plus(x, even[0]), odd[1].times_plus(x, even[1]));
        let second = odd[2].times_plus(x, even[2]);
        single.store(0, (point + x.load(&cell.0[0])).lanes());
        single.store(1, (first.times_plus(x + x, odd[0]) * rate).lanes());
        if order > 1 {
            let half = second.times_plus(x * x * 4.0, odd[1].times_plus(x + x, first));
            single.store(2, (half * (2.0 * rate * rate)).lanes());
        }
    }
}
