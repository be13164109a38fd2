//! The caller's points: checked, and brought to a size of 1 round the origin.

use super::options::SurfaceFitOptions;
use super::outliers;
use crate::convert::boxes::Aabb;
use crate::fit::checks;
use crate::fit::defaults::DEFAULT_TOLERANCE;
use crate::monitor::Monitor;
use crate::vector::{Vec3, padded};
use crate::{Result, check, memory};

/// A weight counts for at most this many times the geometric mean. More would drown the other points
/// in the rounding of the normal equations.
const MOST_WEIGHT: f64 = 1e8;

/// No search aims below this fraction of the size, which is rounding.
const FINEST_TOLERANCE: f64 = 1e-13;

/// What a point that is no hole is to the fit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Fitted,
    /// It is off the shape that the others make. The options say whether it counts in the errors.
    Outlier,
    /// It is a vertex of a stray piece of a mesh, or of no triangle.
    Island,
}

/// The caller's arrays, and where the points that are not holes lie.
pub(super) struct Input<'a> {
    values: &'a [f64],
    weights: Option<&'a [f64]>,
    /// The rows and the columns of a grid.
    pub grid: Option<[usize; 2]>,
    /// For each row of a grid, whether its points come last to first. Empty if none do.
    pub reversed_rows: Vec<bool>,
    /// Empty while all are fitted.
    roles: Vec<Role>,
    /// How many points are fitted.
    pub kept_count: usize,
    /// The middle of the box round those.
    pub origin: Vec3,
    /// The diagonal of that box.
    pub size: f64,
    /// The error to reach, as a fraction of that.
    pub tolerance: f64,
    /// The geometric mean of the weights.
    usual: f64,
}

impl<'a> Input<'a> {
    pub fn new(
        values: &'a [f64],
        options: &SurfaceFitOptions<'a>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let count = values.len() / 3;
        if !values.len().is_multiple_of(3) {
            fail!(Argument, "data has {} values, which is not a multiple of 3", values.len());
        }
        check::count("point_count of the data", count)?;
        options.check(count)?;
        let (mut kept_count, mut logarithms) = (0, 0.0);
        for range in monitor.chunks(count, 20) {
            for i in range? {
                let weight = options.weights.map_or(1.0, |weights| weights[i]);
                checks::weight(i, weight)?;
                if weight > 0.0 {
                    check_point(values, options.parameters, i)?;
                    kept_count += 1;
                    logarithms += weight.ln();
                }
            }
        }
        if kept_count < 3 {
            fail!(
                Degenerate,
                "data has {kept_count} point(s) that count; a surface needs 3 that are not on a line"
            );
        }
        let mut input = Self {
            values,
            weights: options.weights,
            grid: options.row_length.map(|length| [count / length, length]),
            reversed_rows: Vec::new(),
            roles: Vec::new(),
            kept_count,
            origin: Vec3::zeros(),
            size: 1.0,
            tolerance: DEFAULT_TOLERANCE,
            usual: (logarithms / kept_count as f64).exp(),
        };
        input.frame(options, monitor)?;
        if options.seeks_outliers() {
            let kept = memory::collected((0..count).filter(|&i| input.counts(i)))?;
            let found = outliers::find(
                &memory::collected(input.points())?,
                // One that has to be met can still be, by a surface that leans towards it.
                if options.drops_outliers() {
                    0.8 * input.tolerance
                } else {
                    DEFAULT_TOLERANCE.max(2.0 * input.tolerance)
                },
                monitor,
            )?;
            input.leave_out(&memory::collected(found.iter().map(|&k| kept[k]))?, Role::Outlier)?;
            input.frame(options, monitor)?;
        }
        Ok(input)
    }

    /// Measures the points that are fitted.
    fn frame(&mut self, options: &SurfaceFitOptions, monitor: &Monitor) -> Result<()> {
        monitor.work(12 * self.len())?;
        let fitted = (0..self.len()).filter(|&i| self.counts(i)).map(|i| self.world(i));
        (self.origin, self.size) = Aabb::around(fitted).origin_and_size();
        if self.size < f64::MIN_POSITIVE {
            fail!(
                Degenerate,
                "the {} data points are all equal; a surface needs 3 that are not on a line",
                self.kept_count
            );
        }
        if let Some(fraction) = options.tolerance.map(|tolerance| tolerance / self.size) {
            // Less what the way back to the caller's coordinates rounds.
            self.tolerance =
                (fraction - self.rounding()).max(0.25 * fraction).clamp(FINEST_TOLERANCE, 1e3);
        }
        Ok(())
    }

    /// Without a tolerance, a shallow height field is followed as closely in its own range.
    pub fn follow_relief(&mut self, relief: f64) {
        self.tolerance *= if relief > 1e-9 { (4.0 * relief).min(1.0) } else { 1.0 };
    }

    pub fn leave_out(&mut self, indices: &[usize], role: Role) -> Result<()> {
        for &i in indices {
            memory::resize(&mut self.roles, self.values.len() / 3, Role::Fitted)?;
            self.kept_count -= usize::from(self.counts(i));
            self.roles[i] = role;
        }
        Ok(())
    }

    /// The number of points, holes included.
    pub fn len(&self) -> usize {
        self.values.len() / 3
    }

    pub fn is_hole(&self, i: usize) -> bool {
        self.weights.is_some_and(|weights| weights[i] == 0.0)
    }

    /// About 1, and not so small that sums of squares underflow.
    pub fn weight(&self, i: usize) -> f64 {
        self.weights.map_or(1.0, |weights| (weights[i] / self.usual).clamp(1e-30, MOST_WEIGHT))
    }

    pub fn world(&self, i: usize) -> Vec3 {
        padded(&self.values[3 * i..][..3])
    }

    #[inline]
    pub fn role(&self, i: usize) -> Role {
        self.roles.get(i).copied().unwrap_or(Role::Fitted)
    }

    /// Whether point `i` is fitted.
    #[inline]
    pub fn counts(&self, i: usize) -> bool {
        !self.is_hole(i) && self.role(i) == Role::Fitted
    }

    /// Point `i` in local coordinates, unless it is a hole.
    #[inline]
    pub fn measured(&self, i: usize) -> Option<Vec3> {
        (!self.is_hole(i)).then(|| (self.world(i) - self.origin) / self.size)
    }

    /// The same, if it is fitted.
    #[inline]
    pub fn local(&self, i: usize) -> Option<Vec3> {
        self.measured(i).filter(|_| self.role(i) == Role::Fitted)
    }

    /// Each point that is fitted, after its index.
    pub fn indexed(&self) -> impl Iterator<Item = (usize, Vec3)> + Clone {
        (0..self.len()).filter_map(|i| Some((i, self.local(i)?)))
    }

    pub fn points(&self) -> impl Iterator<Item = Vec3> + Clone {
        self.indexed().map(|pair| pair.1)
    }

    /// The row and the column of a grid's point `i`.
    #[inline]
    pub fn lines_of(&self, i: usize) -> [usize; 2] {
        let columns = self.grid.map_or(1, |grid| grid[1]);
        [i / columns, self.index_of([i / columns, i % columns]) % columns]
    }

    #[inline]
    pub fn index_of(&self, [row, column]: [usize; 2]) -> usize {
        let columns = self.grid.map_or(1, |grid| grid[1]);
        let is_reversed = self.reversed_rows.get(row) == Some(&true);
        row * columns + if is_reversed { columns - 1 - column } else { column }
    }

    /// What the caller's coordinates are rounded to, as a fraction of the size.
    pub fn rounding(&self) -> f64 {
        8.0 * f64::EPSILON * (self.origin.amax() / self.size + 8.0)
    }
}

fn check_point(values: &[f64], parameters: Option<&[f64]>, i: usize) -> Result<()> {
    let point = &values[3 * i..][..3];
    check::point("data", i, point)?;
    for (k, name) in [(2 * i, "u"), (2 * i + 1, "v")] {
        if let Some(t) = parameters.map(|uv| uv[k]).filter(|t| !(0.0..=1.0).contains(t)) {
            fail!(Argument at i, "{name} of parameters[{i}] is {t:?}; it must be from 0 to 1");
        }
    }
    Ok(())
}
