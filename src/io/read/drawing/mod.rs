//! Drawings: lines, arcs and splines, joined end to end into exact curves.

mod chains;
pub(super) mod dxf;
mod path;
pub(super) mod svg;

use std::collections::BTreeMap;

use self::path::Path;
use super::ReadOptions;
use super::contents::Contents;
use crate::convert::boxes::Aabb;
use crate::io::phrases::short;
use crate::vector::{Vec3, length};
use crate::{MAX_COORDINATE, Result, memory};

/// The most entities, vertices and control points of a drawing, with each use of a block counted anew.
pub const MAX_DRAWING_SEGMENTS: usize = 2_000_000;
/// How deep blocks and groups may nest. A block that holds itself would go on for ever.
const DEEPEST: usize = 64;
/// Without a tolerance, the points are within this fraction of the curve's size.
const DEFAULT_TOLERANCE: f64 = 1e-5;

/// What has been drawn so far.
#[derive(Default)]
struct Drawing {
    paths: Vec<Path>,
    points: Vec<Vec3>,
    /// The kinds of thing that are not curves, each with its count.
    left_out: BTreeMap<&'static str, usize>,
    spent: usize,
}

impl Drawing {
    /// Counts `segments` against the limit. Blocks in blocks can draw far more than the file holds.
    fn spend(&mut self, segments: usize) -> Result<()> {
        self.spent += segments;
        if self.spent > MAX_DRAWING_SEGMENTS {
            fail!(Limit, "the drawing has more than the limit of {MAX_DRAWING_SEGMENTS} segments");
        }
        Ok(())
    }

    fn add(&mut self, path: Path) -> Result<()> {
        self.spend(path.control_points().count() / 2)?;
        let is_usable = |point: Vec3| point.iter().all(|x| x.abs() <= MAX_COORDINATE);
        if !path.control_points().all(is_usable) {
            fail!(Limit, "a coordinate is no number, or past the limit of {MAX_COORDINATE:e}");
        }
        if path.ends().is_some() { memory::push(&mut self.paths, path) } else { Ok(()) }
    }

    fn leave_out(&mut self, kind: &'static str) {
        *self.left_out.entry(kind).or_default() += 1;
    }

    /// Single points count only where there is no curve.
    fn into_contents(mut self, options: &ReadOptions) -> Result<Contents> {
        if !self.paths.is_empty() && !self.points.is_empty() {
            self.left_out.insert("POINT", std::mem::take(&mut self.points).len());
        }
        let all =
            self.paths.iter().flat_map(Path::control_points).chain(self.points.iter().copied());
        let extent = Aabb::around(all);
        let mut contents =
            Contents::new(if extent.low.z == 0.0 && extent.high.z == 0.0 { 2 } else { 3 });
        let kinds = self.left_out.iter().map(|(kind, count)| format!("{count} {kind}"));
        let left_out = kinds.collect::<Vec<_>>().join(", ");
        if self.paths.is_empty() && self.points.is_empty() {
            let only = if left_out.is_empty() { "" } else { ", only " };
            fail!(Format, "the drawing has no curves or points{only}{left_out}");
        }
        if !left_out.is_empty() {
            contents.remarks.push(format!("left out {left_out}"));
        }
        self.points.iter().try_for_each(|&point| contents.push(point.into()))?;

        let (mut chains, widest_gap) = chains::joined(self.paths, extent)?;
        if let Some(gap) = widest_gap {
            contents.remarks.push(format!("joined ends that were up to {} apart", short(gap)));
        }
        if let Some(number) = options.outline {
            if number > chains.len() {
                fail!(
                    Format,
                    "`outline` is {number}, but the drawing's curves count to {}",
                    chains.len()
                );
            }
            chains = vec![chains.swap_remove(number - 1)];
        }
        for chain in chains {
            memory::push(&mut contents.curves, chain.into_curve(contents.dimension)?)?;
        }
        if let [curve] = &contents.curves[..] {
            let own = curve.bounds(None)?;
            let size = length(Vec3::from(own.max) - Vec3::from(own.min));
            let tolerance = options.tolerance.unwrap_or(DEFAULT_TOLERANCE * size);
            contents.values = memory::copied(curve.tessellate(None, tolerance, None)?.points())?;
        }
        Ok(contents)
    }
}
