//! The tree of boxes that a search descends.
//!
//! Over many knot spans a box is that of the control points, and its halves are made when a search
//! first asks for them. Within a few, the control points tell nothing, so the patches are measured.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::patch::Band;
use super::strips::{Strips, deviation, wrapped};
use crate::convert::boxes::Aabb;
use crate::{Result, Surface, host, memory};

/// Patches are measured once their cells reach over no more than this many further knot spans.
const FEW_SPANS: usize = 1;
/// The most patches of so few spans.
const MAX_PATCHES: usize = 2_000_000;
/// Past this many measured patches, which take about 250 MB, a block keeps only its own box.
const MAX_KEPT_PATCHES: usize = 1_000_000;

/// The cells along u and along v.
type Block = [Range<usize>; 2];

/// A block of patches, and a box round the true surface there.
pub(crate) struct Node {
    pub bounds: Aabb,
    /// Whether the box is that of the patches, and not of the control points.
    pub is_measured: bool,
    cells: Block,
    halves: OnceLock<Vec<Node>>,
}

impl Node {
    pub(super) fn root(surface: &Surface, strips: &[Strips; 2]) -> Result<Self> {
        Self::over(surface, strips, strips.each_ref().map(|strips| 0..strips.cell_count()))
    }

    fn over(surface: &Surface, strips: &[Strips; 2], cells: Block) -> Result<Self> {
        let [rows, columns] = [0, 1].map(|axis| {
            let (first, last) = strips[axis].spans(&cells[axis]);
            first..last + surface.bases()[axis].width()
        });
        let [row_count, column_count] = surface.point_count();
        host::work(8 * rows.len() * columns.len())?;
        let bounds = Aabb::around(rows.flat_map(|i| {
            let control = move |j| surface.control(wrapped(i, row_count), wrapped(j, column_count));
            columns.clone().map(control)
        }));
        if further_spans(strips, &cells).iter().any(|&count| count > FEW_SPANS) {
            return Ok(Self { bounds, is_measured: false, cells, halves: OnceLock::new() });
        }
        let boxes = patch_boxes(surface, strips, &cells, columns, bounds)?;
        let place = |u: usize, v: usize| (u - cells[0].start) * cells[1].len() + v - cells[1].start;
        Self::measured(cells.clone(), &|u, v| boxes[place(u, v)])
    }

    pub fn patch_count(&self) -> usize {
        self.cells[0].len().saturating_mul(self.cells[1].len())
    }

    fn measured(cells: Block, patch_box: &impl Fn(usize, usize) -> Aabb) -> Result<Self> {
        if cells[0].len() * cells[1].len() == 1 {
            let bounds = patch_box(cells[0].start, cells[1].start);
            return Ok(Self { bounds, is_measured: true, cells, halves: OnceLock::new() });
        }
        let mut halves = memory::with_capacity(2)?;
        for half in halved(&cells, usize::from(cells[1].len() > cells[0].len())) {
            halves.push(Self::measured(half, patch_box)?);
        }
        Ok(Self {
            bounds: halves[0].bounds.union(&halves[1].bounds),
            is_measured: true,
            cells,
            halves: halves.into(),
        })
    }

    pub(super) fn first_cells(&self) -> [usize; 2] {
        self.cells.each_ref().map(|cells| cells.start)
    }

    pub(super) fn ranges(&self, strips: &[Strips; 2]) -> [(f64, f64); 2] {
        [0, 1].map(|axis| {
            let cells = &self.cells[axis];
            (strips[axis].range(cells.start).0, strips[axis].range(cells.end - 1).1)
        })
    }

    /// How many patches were measured to make this node.
    fn measured_count(&self) -> usize {
        if self.halves.get().is_some() { self.patch_count() } else { 0 }
    }

    pub(super) fn measured_again(
        &self,
        surface: &Surface,
        strips: &[Strips; 2],
    ) -> Result<Option<Self>> {
        let is_bare = self.halves.get().is_none() && self.patch_count() > 1;
        is_bare.then(|| Self::over(surface, strips, self.cells.clone())).transpose()
    }

    /// `kept` counts the patches that have been measured in the whole tree.
    pub(super) fn halves(
        &self,
        surface: &Surface,
        strips: &[Strips; 2],
        kept: &AtomicUsize,
    ) -> Result<Option<&[Self]>> {
        if let Some(halves) = self.halves.get() {
            return Ok(Some(halves));
        }
        if self.patch_count() == 1 {
            return Ok(None);
        }
        let [along_u, along_v] = further_spans(strips, &self.cells);
        let mut halves = memory::with_capacity(2)?;
        for half in halved(&self.cells, usize::from(along_v > along_u)) {
            let mut half = Self::over(surface, strips, half)?;
            if kept.load(Ordering::Relaxed) > MAX_KEPT_PATCHES {
                half.halves.take();
            }
            halves.push(half);
        }
        Ok(Some(self.halves.get_or_init(|| {
            kept.fetch_add(halves.iter().map(Self::measured_count).sum(), Ordering::Relaxed);
            halves
        })))
    }
}

fn further_spans(strips: &[Strips; 2], cells: &Block) -> [usize; 2] {
    [0, 1].map(|axis| {
        let (first, last) = strips[axis].spans(&cells[axis]);
        last - first
    })
}

fn halved(cells: &Block, axis: usize) -> [Block; 2] {
    let (mut halves, middle) =
        ([cells.clone(), cells.clone()], cells[axis].start.midpoint(cells[axis].end));
    (halves[0][axis].end, halves[1][axis].start) = (middle, middle);
    halves
}

/// As `[u][v]`. Only `columns` of the net act on them, with points that lie in `hull`.
fn patch_boxes(
    surface: &Surface,
    strips: &[Strips; 2],
    cells: &Block,
    columns: Range<usize>,
    hull: Aabb,
) -> Result<Vec<Aabb>> {
    let count = cells[0].len().saturating_mul(cells[1].len());
    if count > MAX_PATCHES {
        fail!(
            Limit,
            "the surface has too much detail to be searched: one knot span takes {count} patches, and the limit is {MAX_PATCHES}"
        );
    }
    let mut boxes = memory::with_capacity(count)?;
    for u in cells[0].clone() {
        let band = Band::of(surface, strips, u, columns.clone())?;
        for v in cells[1].clone() {
            let own = band.patch(v)?.hull().map_or(hull, Aabb::around).grown(deviation(strips));
            boxes.push(Aabb { low: own.low.sup(&hull.low), high: own.high.inf(&hull.high) });
        }
    }
    Ok(boxes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Axis;

    #[test]
    fn a_full_tree_keeps_no_more_patches_and_gives_the_same_answers() {
        let net = (0..400).flat_map(|i| [i / 20, i % 20, 0]).map(f64::from);
        let axis = || Axis::bspline(20, 3, None);
        let plane = Surface::new_bspline(&net.collect::<Vec<_>>(), axis(), axis()).unwrap();
        let near = plane.closest(&[1.0; 3]).unwrap();
        let kept = &plane.patches().unwrap().kept_patches;
        assert!((1..17 * 17).contains(&kept.load(Ordering::Relaxed)));
        let full = kept.fetch_add(MAX_KEPT_PATCHES, Ordering::Relaxed) + MAX_KEPT_PATCHES;
        for _ in 0..2 {
            assert_eq!(plane.closest(&[17.3; 3]), plane.clone().closest(&[17.3; 3]));
        }
        assert_eq!(kept.load(Ordering::Relaxed), full);
        assert_eq!(plane.closest(&[1.0; 3]).unwrap(), near);
    }
}
