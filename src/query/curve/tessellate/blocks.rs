//! A polyline in blocks of some knot spans, each of which depends only on its own control points.
//!
//! So threads can share them, and a long curve that keeps its last polyline makes only those blocks anew
//! in which a point has moved. The result is the one that a new handle would give.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::metric::Limits;
use super::runs;
use crate::basis::Side;
use crate::cache::Follows;
use crate::convert::proxy::BezierProxy;
use crate::query::curve::stretch::Stretches;
use crate::query::mesh::Vertices;
use crate::query::tessellation::check_vertex_count;
use crate::{Curve, Result, host, memory};

/// The knot spans of a block. It ends on a vertex, which the curve may not have needed.
const SPANS: usize = 32;
/// About the multiply-adds for a block.
const BLOCK_WORK: usize = 4000 * SPANS;
/// A longer polyline is not kept. One of these takes 64 MB.
const MOST_KEPT: usize = 2_000_000;

/// What a curve keeps for its polylines.
struct Blocks {
    bounds: Vec<f64>,
    /// Where the basis has corners.
    breaks: Vec<f64>,
    /// A thread takes this out while it works. Another does not wait, but starts from nothing.
    last: Mutex<Option<Kept>>,
}

/// A polyline along the whole curve.
struct Kept {
    limits: Limits,
    vertices: Arc<Vertices>,
    /// How many each block has. All but the first leave their start to the one before.
    counts: Vec<usize>,
    is_stale: Vec<bool>,
}

impl Blocks {
    fn of(curve: &Curve) -> Result<Self> {
        let (basis, (start, end)) = (curve.as_basis(), curve.domain());
        let mut bounds = vec![start];
        if let Some(spans) = basis.spans() {
            for span in (spans.first + SPANS..=spans.last).step_by(SPANS) {
                // A polygon has no trace of its knots.
                let t = if basis.is_polygon() {
                    spans.footpoint(span - spans.degree / 2 - 1)
                } else {
                    spans.flat[span]
                };
                if bounds[bounds.len() - 1] < t && t < end {
                    memory::push(&mut bounds, t)?;
                }
            }
        }
        memory::push(&mut bounds, end)?;
        let breaks = if curve.continuity() == Some(0) { curve.breaks(1)? } else { Vec::new() };
        Ok(Self { bounds, breaks, last: Mutex::new(None) })
    }
}

impl Follows<Curve> for Blocks {
    fn follow(&mut self, curve: &Curve, moved: Range<usize>) -> bool {
        if let (Ok(Some(kept)), Some(spans)) = (self.last.get_mut(), curve.as_basis().spans()) {
            spans
                .reached(moved, &self.bounds)
                .into_iter()
                .for_each(|run| kept.is_stale[run].fill(true));
        }
        true
    }
}

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub curve: &'a Curve,
    pub proxy: &'a BezierProxy,
    pub limits: Limits,
    /// Whether the host's threads may help.
    pub is_shared: bool,
}

impl<'a> Job<'a> {
    fn blocks(&self) -> Result<&'a Blocks> {
        self.curve.following(|| Blocks::of(self.curve))
    }

    /// The polyline along some stretches, with the parameters as the caller names them.
    pub fn along(&self, stretches: &Stretches) -> Result<Vertices> {
        let (bounds, dimension) = (&self.blocks()?.bounds, self.curve.dimension());
        let mut all = Vertices::default();
        for stretch in stretches.parts() {
            let (from, to) = stretch.range;
            let inner =
                bounds[bounds.partition_point(|&t| t <= from)..].iter().take_while(|&&t| t < to);
            let ranges = [&from].into_iter().chain(inner.clone()).zip(inner.chain([&to]));
            let ranges = memory::collected(ranges.map(|(&start, &end)| (start, end)))?;
            for part in self.parts(&ranges, from)? {
                check_vertex_count(all.parameters.len() + part.parameters.len())?;
                for (&t, point) in part.parameters.iter().zip(part.points.chunks_exact(dimension)) {
                    if all.parameters.last() != Some(&stretch.name(t)) {
                        memory::push(&mut all.parameters, stretch.name(t))?;
                        memory::extend(&mut all.points, point)?;
                    }
                }
            }
        }
        if all.parameters.len() == 1 {
            (all.parameters, all.points) = (all.parameters.repeat(2), all.points.repeat(2));
        }
        Ok(all)
    }

    /// The polyline along the whole curve, from as much of the last one as still holds.
    pub fn whole(&self) -> Result<Arc<Vertices>> {
        let Blocks { bounds, breaks, last } = self.blocks()?;
        let count = bounds.len() - 1;
        if count == 1 {
            return self.part((bounds[0], bounds[1]), bounds[0], breaks).map(Arc::new);
        }
        let taken = last.try_lock().ok().and_then(|mut last| last.take());
        let mut kept = match taken.filter(|kept| kept.limits == self.limits) {
            Some(kept) => kept,
            None => Kept {
                limits: self.limits,
                vertices: Arc::default(),
                counts: memory::filled(0, count)?,
                is_stale: memory::filled(true, count)?,
            },
        };
        let stale = memory::collected((0..count).filter(|&block| kept.is_stale[block]))?;
        let ranges =
            memory::collected(stale.iter().map(|&block| (bounds[block], bounds[block + 1])))?;
        kept.replace(&stale, self.parts(&ranges, bounds[0])?, self.curve.dimension())?;
        let vertices = kept.vertices.clone();
        if let (..=MOST_KEPT, Ok(mut last)) = (vertices.parameters.len(), last.try_lock()) {
            *last = Some(kept);
        }
        Ok(vertices)
    }

    fn parts(&self, ranges: &[(f64, f64)], start: f64) -> Result<Vec<Vertices>> {
        let (breaks, total) = (&self.blocks()?.breaks, AtomicUsize::new(0));
        let mut parts = memory::collected(ranges.iter().map(|_| Vertices::default()))?;
        let work = if self.is_shared { BLOCK_WORK * ranges.len() } else { 0 };
        host::for_each(ranges.iter().zip(&mut parts), work, |(&range, part)| {
            *part = self.part(range, start, breaks)?;
            let count = part.parameters.len();
            check_vertex_count(total.fetch_add(count, Ordering::Relaxed) + count)
        })?;
        Ok(parts)
    }

    /// The vertices in a range, without the first unless that is the polyline's `start`.
    fn part(&self, range: (f64, f64), start: f64, breaks: &[f64]) -> Result<Vertices> {
        // The pieces are gathered long before they are marched along, so they tell nothing of the progress.
        let _pace = host::Pace::start();
        let mut parameters = runs::vertices(self.proxy, self.limits, range, breaks)?;
        if range.0 > start {
            parameters.remove(0);
        }
        let mut points = memory::filled(0.0, parameters.len() * self.curve.dimension())?;
        self.curve.evaluate_unchecked(&parameters, 0, Side::Right, &mut points)?;
        Ok(Vertices { points, parameters })
    }
}

impl Kept {
    /// Puts `parts` in the place of the `stale` blocks.
    fn replace(&mut self, stale: &[usize], parts: Vec<Vertices>, dimension: usize) -> Result<()> {
        let (Some(&first), Some(&last)) = (stale.first(), stale.last()) else { return Ok(()) };
        let (old, start) = (&self.vertices, self.counts[..first].iter().sum::<usize>());
        let dropped: usize = stale.iter().map(|&block| self.counts[block]).sum();
        let added: usize = parts.iter().map(|part| part.parameters.len()).sum();
        check_vertex_count(old.parameters.len() - dropped + added)?;

        let length = self.counts[first..=last].iter().sum::<usize>() - dropped + added;
        let mut middle = Vertices::with_capacity(length, dimension)?;
        let (mut end, mut parts) = (start, parts.into_iter());
        for block in first..=last {
            let held = end..end + self.counts[block];
            end = held.end;
            match std::mem::take(&mut self.is_stale[block]).then(|| parts.next()).flatten() {
                Some(part) => {
                    self.counts[block] = part.parameters.len();
                    middle.append(&part, 0..part.parameters.len(), dimension)?;
                }
                None => middle.append(old, held, dimension)?,
            }
        }
        let total = old.parameters.len();
        if end - start == total {
            self.vertices = Arc::new(middle);
        } else if let Some(own) = Arc::get_mut(&mut self.vertices) {
            // The host has freed its mesh.
            spliced(&mut own.parameters, start..end, &middle.parameters)?;
            spliced(&mut own.points, start * dimension..end * dimension, &middle.points)?;
        } else {
            let mut new = Vertices::with_capacity(total - (end - start) + length, dimension)?;
            for (source, range) in
                [(&*self.vertices, 0..start), (&middle, 0..length), (&*self.vertices, end..total)]
            {
                new.append(source, range, dimension)?;
            }
            self.vertices = Arc::new(new);
        }
        Ok(())
    }
}

impl Vertices {
    fn with_capacity(count: usize, dimension: usize) -> Result<Self> {
        Ok(Self {
            points: memory::with_capacity(count * dimension)?,
            parameters: memory::with_capacity(count)?,
        })
    }

    fn append(&mut self, other: &Self, range: Range<usize>, dimension: usize) -> Result<()> {
        memory::extend(
            &mut self.points,
            &other.points[range.start * dimension..range.end * dimension],
        )?;
        memory::extend(&mut self.parameters, &other.parameters[range])
    }
}

fn spliced(values: &mut Vec<f64>, range: Range<usize>, new: &[f64]) -> Result<()> {
    memory::reserve(values, new.len().saturating_sub(range.len()))?;
    values.splice(range, new.iter().copied());
    Ok(())
}
