//! Holding points of a surface against a sheet.

use super::anchors::doubt;
use super::coarse::Anchor;
use super::fans::{area_vector, corners};
use super::sheet::{ADDED, Sheet};
use crate::monitor::Monitor;
use crate::spatial::{FacetTree, off_triangle};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The cosine of the most that a surface's normal differs from the sheet's.
const AGREEMENT: f64 = 0.25;

pub(in crate::fit::surface) struct ErrorMetric<'a> {
    sheet: &'a Sheet,
    tree: FacetTree<'a>,
    /// For each vertex, whether the sheet ends there or is made up.
    is_unsure: Vec<bool>,
    tolerance: f64,
}

impl<'a> ErrorMetric<'a> {
    /// The data points that `count` are to be met within the `tolerance`.
    pub fn new(
        sheet: &'a Sheet,
        counts: impl Fn(usize) -> bool,
        tolerance: f64,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let sources = sheet.sources.iter();
        let mut is_unsure = memory::collected(sources.map(|&i| i == ADDED || !counts(i as usize)))?;
        sheet.rims.iter().flatten().for_each(|&vertex| is_unsure[vertex as usize] = true);
        let tree = FacetTree::new(&sheet.points, &sheet.triangles, monitor)?;
        Ok(Self { sheet, tree, is_unsure, tolerance })
    }

    /// Whether the triangles are the caller's.
    pub fn is_mesh(&self) -> bool {
        self.sheet.spacings[0] == 0.0
    }

    /// The squared distance of `point`, or any value up to `enough` if it is no more than that.
    pub fn square_to(&self, point: Vec3, enough: f64) -> Result<f64> {
        Ok(self.tree.nearest(point, enough)?.0)
    }

    /// The nearest point of the sheet, if `point` is this many `times` further from it than a surface may be.
    pub fn if_astray(&self, point: Vec3, times: f64) -> Result<Option<Vec3>> {
        let enough = (times * self.tolerance).powi(2);
        let (square, triangle) = self.tree.nearest(point, enough)?;
        let anchor = Anchor::of(point, &self.sheet.points, triangle);
        let allowed = self.tolerance + doubt(self.sheet, anchor, self.tolerance);
        let is_astray = square.sqrt() > times * allowed && self.is_sure(triangle);
        Ok(is_astray.then(|| point - off_triangle(point, corners(&self.sheet.points, triangle))))
    }

    /// Whether a surface with this unit `normal` at `point` faces another way than the sheet.
    pub fn is_turned(&self, point: Vec3, normal: Vec3) -> Result<bool> {
        // From outside, the near side of a thin blade is the nearest.
        let outside = point + normal * self.tolerance;
        let (sheet, triangle) = (self.sheet, self.tree.nearest(outside, 0.0)?.1);
        let own = area_vector(corners(&sheet.points, triangle)).try_normalize(0.0);
        let mut normals = corners(&sheet.normals, triangle).into_iter().chain(own);
        Ok(normals.all(|other| other.dot(&normal) < AGREEMENT))
    }

    fn is_sure(&self, triangle: [u32; 3]) -> bool {
        triangle.iter().all(|&corner| !self.is_unsure[corner as usize])
    }
}
