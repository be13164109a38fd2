//! What a fit says about itself.

use crate::Result;
use crate::vector::Vec3;

/// How good a fit is. Distances are in the caller's units, and leave out points of weight zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FitReport {
    /// The data point at `max_error`.
    pub worst_index: usize,
    /// The root mean square, unweighted, of the distance from each data point to the result at its
    /// parameter.
    pub rms_error: f64,
    /// The largest of those distances.
    pub max_error: f64,
    /// The largest distance from a curve to the polyline through the data, or from a face to the
    /// nearest data point or triangle.
    pub max_excursion: f64,
    /// The largest over the smallest singular value of the collocation matrix `M`; `f64::MAX` if it
    /// is singular. An estimate for large systems.
    pub condition: f64,
    /// The 2-norm of the inverse of `MᵀM`, likewise.
    pub inverse_norm: f64,
    /// The optimiser's steps from its start to the result.
    pub iterations: usize,
    /// With a tolerance, whether it was met. Otherwise, whether the optimiser came to rest before
    /// it ran out of steps.
    pub converged: bool,
    /// A curve's least radius of curvature between its corners; `f64::MAX` if it is straight. This
    /// and the next two are zero for a surface.
    pub min_radius: f64,
    /// How often a plane curve changes the side to which it bends, between its corners.
    pub inflection_count: usize,
    /// How many corners the curve has.
    pub corner_count: usize,
    /// How many data points were left out as outliers.
    pub outlier_count: usize,
    /// Whether the points were fitted in another order than the given one.
    pub reordered: bool,
    /// For a surface, the fraction of the data points that are within the tolerance, or else within the
    /// default one.
    pub share_within: f64,
}

impl FitReport {
    /// The error of a missed tolerance, with `advice` on what would help.
    pub(super) fn check_tolerance(&self, tolerance: f64, advice: &str) -> Result<()> {
        let (index, reached) = (self.worst_index, self.max_error);
        if reached > tolerance {
            fail!(
                Tolerance at index,
                "tolerance is {tolerance:?}, but the best fit is {reached:?} from data[{index}]; {advice}"
            );
        }
        Ok(())
    }
}

/// Sums up the distances from the data to a result as it is handed out, so that the report includes
/// its rounding.
#[derive(Default)]
pub(super) struct Misses {
    sum_of_squares: f64,
    pub count: usize,
    /// The largest square, and its data point.
    worst: Option<(f64, usize)>,
}

impl Misses {
    /// `miss` is the step from data point `index` to the result, as a fraction of the size.
    #[inline]
    pub fn add(&mut self, index: usize, miss: Vec3) {
        let square = miss.norm_squared();
        (self.sum_of_squares, self.count) = (self.sum_of_squares + square, self.count + 1);
        if self.worst.is_none_or(|(largest, _)| square > largest) {
            self.worst = Some((square, index));
        }
    }

    /// Fills in the errors of the `report` on data of this `size`.
    pub fn enter(self, report: &mut FitReport, size: f64) {
        let (largest, index) = self.worst.unwrap_or_default();
        (report.max_error, report.worst_index) = (largest.sqrt() * size, index);
        report.rms_error = (self.sum_of_squares / self.count.max(1) as f64).sqrt() * size;
    }
}
