//! Isolated outliers: points without which the data runs on smoothly.

use nalgebra::{Matrix6, Vector6};

use super::landmarks::Landmarks;
use super::spread::Spread;
use crate::monitor::Monitor;
use crate::spatial::{PointTree, SEARCH_WORK, median};
use crate::vector::Vec3;
use crate::{Result, memory, shared};

/// Fewer points cannot tell an outlier from the shape.
const LEAST_POINTS: usize = 100;
const NEIGHBOURS: usize = 18;
/// This many of them may be outliers too.
const COMPANY: usize = 2;
/// An outlier is this many times as far from its neighbours' quadric as they are.
const CONTRAST: f64 = 6.0;
/// Beside its points a quadric is in doubt by at most this many times their deviation.
const MOST_DOUBT: f64 = 4.0;
/// The weight that settles a quadric whose points lie on two lines.
const RIDGE: f64 = 1e-3;
/// Neighbours that are this many times as far apart as usual may all be outliers...
const SPARSE: f64 = 3.0;
/// ... and are, if they are this thick for their radius.
const THICK: f64 = 0.15;
/// Where more than one point in so many is like that, they are the shape.
const RARITY: usize = 10;

/// The points round one, as a quadratic height over their plane.
#[derive(Clone, Copy)]
struct Patch {
    plane: Spread,
    coefficients: Vector6<f64>,
    /// Of the coefficients, for heights of unit variance.
    covariance: Matrix6<f64>,
    /// The standard deviation of the heights from it.
    deviation: f64,
}

impl Patch {
    fn of(mut points: [Vec3; NEIGHBOURS]) -> Self {
        let mut plane = Spread::of(points.into_iter());
        for kept in (NEIGHBOURS - COMPANY..NEIGHBOURS).rev() {
            points[..=kept]
                .sort_unstable_by(|&a, &b| plane.height(a).abs().total_cmp(&plane.height(b).abs()));
            plane = Spread::of(points[..kept].iter().copied());
        }
        let rows =
            points[..NEIGHBOURS - COMPANY].iter().map(|&p| (monomials(&plane, p), plane.height(p)));
        let products: Matrix6<f64> = rows.clone().map(|(row, _)| row * row.transpose()).sum();
        let factor = (products + Matrix6::identity() * RIDGE).cholesky();
        let covariance = factor.map_or_else(Matrix6::zeros, |factor| factor.inverse());
        let coefficients =
            covariance * rows.clone().map(|(row, height)| row * height).sum::<Vector6<f64>>();
        let squares: f64 =
            rows.map(|(row, height)| (height - row.dot(&coefficients)).powi(2)).sum();
        let deviation = (squares / (NEIGHBOURS - COMPANY - 6) as f64).sqrt();
        Self { plane, coefficients, covariance, deviation }
    }

    fn is_off(&self, point: Vec3, (noise, least): (f64, f64)) -> bool {
        let row = monomials(&self.plane, point);
        let miss = self.plane.height(point) - row.dot(&self.coefficients);
        // Beside the points, the quadric says less.
        let doubt = (1.0 + row.dot(&(self.covariance * row))).sqrt().min(MOST_DOUBT);
        // A shape that bends much between its points may be off its quadric by as much.
        let sag = self.coefficients.fixed_rows::<3>(3).norm() * (1.0 + row[3] + row[5]);
        miss.abs() > least.max(sag).max(CONTRAST * self.deviation.max(noise) * doubt)
    }
}

/// Those up to the second degree, of the place of `point` on the plane.
fn monomials(plane: &Spread, point: Vec3) -> Vector6<f64> {
    let [x, y] =
        [1, 2].map(|k| (point - plane.mean).dot(&plane.axes[k]) / (plane.radius() + 1e-30));
    Vector6::new(1.0, x, y, x * x, x * y, y * y)
}

/// The rising indices of the outliers that are further than `least` from the rest.
pub(super) fn find(points: &[Vec3], least: f64, monitor: &Monitor) -> Result<Vec<usize>> {
    let marks = Landmarks::new(points, monitor)?.next()?;
    if marks.len() < LEAST_POINTS {
        return Ok(Vec::new());
    }
    let mark = |k: usize| points[marks[k] as usize];
    let tree = PointTree::new(marks.len(), mark, monitor)?;
    let near = shared::mapped(marks.len(), 4 * SEARCH_WORK, |k| {
        let found = tree.nearest::<{ NEIGHBOURS + 1 }>(mark(k))?;
        Ok(std::array::from_fn::<_, NEIGHBOURS, _>(|j| found[j + 1].1))
    })?;
    let patches = shared::mapped(near.len(), 5000, |k| {
        monitor.work(5000).map(|()| Patch::of(near[k].map(mark)))
    })?;
    let usual = |of: fn(&Patch) -> f64| {
        memory::collected(patches.iter().map(of)).map(|mut all| median(&mut all))
    };
    let (limits, radius) =
        ((usual(|patch| patch.deviation)?, least), usual(|patch| patch.plane.radius())?);
    let is_lost = monitor.mapped(marks.len(), |k| {
        let (own, others) = (&patches[k], near[k].iter().map(|&j| &patches[j]));
        let densest = others.min_by(|a, b| a.plane.radius().total_cmp(&b.plane.radius()));
        let is_apart = |patch: &Patch| {
            SPARSE * patch.plane.radius() < own.plane.radius() && patch.is_off(mark(k), limits)
        };
        own.plane.radius() > SPARSE * radius && densest.is_some_and(is_apart)
            || own.plane.deviations[1] > SPARSE * radius
                && own.plane.deviations[0] > THICK * own.plane.radius()
    })?;
    let mut found = shared::gathered(points.len(), SEARCH_WORK, |range, found| {
        for i in range {
            let k = tree.nearest::<1>(points[i])?[0].1;
            if is_lost[k] || patches[k].is_off(points[i], limits) {
                memory::push(found, i)?;
            }
        }
        Ok(())
    })?;
    if RARITY * found.len() > points.len() {
        found.clear();
    }
    Ok(found)
}
