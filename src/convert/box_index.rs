//! Boxes that come in no order, sorted into a tree by where they are.

use super::boxes::{Aabb, BoxTree, Branch};
use crate::{Result, host, memory};

pub(crate) struct BoxIndex {
    tree: BoxTree,
    /// The caller's index of each leaf.
    order: Vec<usize>,
}

impl BoxIndex {
    pub fn new(boxes: &[Aabb]) -> Result<Self> {
        let mut order = memory::collected(0..boxes.len())?;
        arrange(&mut order, boxes)?;
        Ok(Self { tree: BoxTree::new(order.iter().map(|&index| boxes[index]))?, order })
    }

    fn root(&self) -> Option<Branch> {
        (!self.order.is_empty()).then(|| Branch::over(self.order.len()))
    }

    /// Visits each box that `is_wanted`, which holds for a box whenever it does for one inside it.
    pub fn search(
        &self,
        is_wanted: impl Fn(&Aabb) -> bool,
        mut visit: impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        self.lowest_first(
            |bounds| if is_wanted(bounds) { 0.0 } else { 1.0 },
            |index| visit(index).map(|()| 1.0),
            1.0,
        )
    }

    /// Visits the boxes whose `least` is below the `limit`, which each visit sets anew.
    pub fn lowest_first(
        &self,
        least: impl Fn(&Aabb) -> f64,
        mut visit: impl FnMut(usize) -> Result<f64>,
        mut limit: f64,
    ) -> Result<()> {
        let rated = |branch: Branch| (least(self.tree.bounds(branch)), branch);
        let mut pending: smallvec::SmallVec<[_; 32]> = self.root().map(rated).into_iter().collect();
        while let Some((value, branch)) = pending.pop() {
            if value >= limit {
                continue;
            }
            match branch.halves().map(|halves| halves.map(rated)) {
                Some([a, b]) => pending.extend(if a.0 < b.0 { [b, a] } else { [a, b] }),
                None => limit = visit(self.order[branch.first])?,
            }
        }
        Ok(())
    }

    /// Visits each two boxes that overlap, the lower index first.
    pub fn pairs(&self, mut visit: impl FnMut(usize, usize) -> Result<()>) -> Result<()> {
        let mut pending = Vec::from_iter(self.root().map(|root| [root; 2]));
        while let Some([a, b]) = pending.pop() {
            if !self.tree.bounds(a).overlaps(self.tree.bounds(b)) {
                continue;
            }
            match (a.halves(), b.halves()) {
                (None, _) if a.first == b.first => {}
                (Some([c, d]), _) if a.first == b.first => pending.extend([[c, c], [c, d], [d, d]]),
                (Some([c, d]), _) if a.after - a.first >= b.after - b.first => {
                    pending.extend([[c, b], [d, b]])
                }
                (_, Some([c, d])) => pending.extend([[a, c], [a, d]]),
                _ => {
                    let (i, j) = (self.order[a.first], self.order[b.first]);
                    visit(i.min(j), i.max(j))?;
                }
            }
        }
        Ok(())
    }
}

/// Halves as [`Branch::halves`] does, each time across the longest side.
fn arrange(order: &mut [usize], boxes: &[Aabb]) -> Result<()> {
    if order.len() <= 2 {
        return Ok(());
    }
    host::work(20 * order.len())?;
    let centre = |index: usize| boxes[index].low + boxes[index].high;
    let extent = Aabb::around(order.iter().map(|&index| centre(index)));
    let (axis, middle) = ((extent.high - extent.low).imax(), order.len() / 2);
    order.select_nth_unstable_by(middle, |&a, &b| centre(a)[axis].total_cmp(&centre(b)[axis]));
    let (before, after) = order.split_at_mut(middle);
    arrange(before, boxes)?;
    arrange(after, boxes)
}
