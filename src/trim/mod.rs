//! Trimmed surfaces: loops in the rectangle of parameters, which bound a face.
//!
//! A `region` holds the loops as Bézier `arc`s that are known to lie `apart`, and says what is inside.
//! The `border` of any face, trimmed or not, is a list of stretches, which `lift` takes into space.

mod apart;
mod arc;
mod border;
mod lift;
mod region;
mod triangulation;

pub(crate) use border::{Lines, Stretch};
pub(crate) use lift::Lifter;
pub(crate) use region::Region;
pub(crate) use triangulation::{Bond, Triangulation};

use crate::{Axis, BsplineOptions, Curve, MAX_SPLINE_DEGREE, Result, Surface, memory};

/// The most loops of one trim.
pub const MAX_TRIM_LOOPS: usize = 10_000;
/// The most control points of all the loops of one trim.
pub const MAX_TRIM_POINTS: usize = 1_000_000;

/// Places that are closer than this fraction of the domain are one.
const GAP: f64 = 1e-9;

impl Surface {
    /// Bounds the face by closed 2D curves in the rectangle of u and v: the outer loop, and then the
    /// holes. An empty list clears the trim.
    ///
    /// Loops may run either way, and are stored with the outer one anticlockwise and the holes
    /// clockwise. One with proximity is stored as its B-spline. Also on a closed surface they stay in
    /// the rectangle, and run along both sides of the seam.
    ///
    /// A loop that is open, leaves the domain, has no area, meets itself or another loop, or is a hole
    /// in no material, is an error of kind `Argument` with that loop's index.
    ///
    /// ```
    /// use proxcurve::{Curve, Surface};
    ///
    /// let mut plate = Surface::new(&[0., 0., 0., 0., 8., 0., 8., 0., 0., 8., 8., 0.], 2, 2)?;
    /// plate.set_trim(&[Curve::new_periodic(&[0., 0., 0.5, 0., 0., 1.], 2, 1, None)?])?;
    /// assert!(plate.contains(0.25, 0.5)? && !plate.contains(0.5, 0.5)?);
    /// assert_eq!(plate.bounds()?.max, [4.0, 8.0, 0.0]);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    pub fn set_trim(&mut self, loops: &[Curve]) -> Result<()> {
        self.set_trim_from(loops.iter())
    }

    pub(crate) fn set_trim_from<'a>(
        &mut self,
        loops: impl ExactSizeIterator<Item = &'a Curve>,
    ) -> Result<()> {
        check_loop_count(loops.len())?;
        let (mut stored, mut point_count) = (memory::with_capacity(loops.len())?, 0);
        for (index, given) in loops.enumerate() {
            if given.dimension() != 2 {
                fail!(Argument at index, "loop {index} is not 2D: its dimension is {}, and a loop's points are pairs u, v", given.dimension());
            }
            let plain =
                self.plain_loop(given).map_err(|e| e.within(format_args!("loop {index}")))?;
            point_count += plain.point_count();
            if point_count > MAX_TRIM_POINTS {
                fail!(
                    Limit,
                    "the loops have too many control points; the limit is {MAX_TRIM_POINTS} in all"
                );
            }
            stored.push(plain);
        }
        if stored.is_empty() {
            self.replace_trim(stored);
            return Ok(());
        }
        let mut region = Region::new(&stored, self.domain())?;
        let backwards = memory::collected((0..stored.len()).filter(|&i| region.is_backwards(i)))?;
        if !backwards.is_empty() {
            backwards.iter().try_for_each(|&index| stored[index].reverse())?;
            region = Region::new(&stored, self.domain())?;
        }
        self.replace_trim(stored);
        self.cached(|| Ok(region)).map(|_| ())
    }

    fn plain_loop(&self, given: &Curve) -> Result<Curve> {
        if given.is_plain() && given.degree() <= MAX_SPLINE_DEGREE {
            let (base, point_count, knots) = (given.base(), given.point_count(), given.knots()?);
            // Settings that have no effect on a plain curve are left behind.
            let axis =
                Axis { base, point_count, degree: Some(given.degree()), knots: Some(&knots) };
            let mut basis = axis.to_basis()?;
            basis.set_weights(given.as_basis().weights())?;
            return Curve::from_basis(basis, memory::copied(given.points())?, 2);
        }
        let [u, v] = self.domain().map(|(start, end)| end - start);
        let tolerance = Some(0.25 * GAP * u.min(v));
        let options =
            BsplineOptions { tolerance, keep_periodic: true, ..BsplineOptions::default() };
        Ok(given.to_bspline(None, &options)?.bspline)
    }

    /// Whether `(u, v)` is on the face, border included: within 1e-9 of the domain's sides. A periodic
    /// parameter wraps, and any other is off the face outside its domain.
    pub fn contains(&self, u: f64, v: f64) -> Result<bool> {
        if let Some((name, t)) = [("u", u), ("v", v)].into_iter().find(|(_, t)| !t.is_finite()) {
            fail!(Argument, "{name} is {t:?}, not a finite number");
        }
        let [along_u, along_v] = self.bases();
        let (Ok(u), Ok(v)) = (along_u.resolve(u), along_v.resolve(v)) else { return Ok(false) };
        let Some(region) = self.region()? else { return Ok(true) };
        // A place on a seam has two names.
        let names = |axis: usize, t: f64| {
            let (start, end) = self.domain()[axis];
            let is_on_seam = (t - start).min(end - t) <= GAP * (end - start);
            let both = is_on_seam && self.bases()[axis].is_periodic();
            if both { [Some(start), Some(end)] } else { [Some(t), None] }.into_iter().flatten()
        };
        for uv in names(0, u).flat_map(|u| names(1, v).map(move |v| [u, v])) {
            if region.contains(uv)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `None` if there is no trim.
    pub(crate) fn region(&self) -> Result<Option<&Region>> {
        if self.trim().is_empty() {
            return Ok(None);
        }
        self.cached(|| Region::new(self.trim(), self.domain())).map(Some)
    }
}

pub(crate) fn check_loop_count(count: usize) -> Result<()> {
    if count > MAX_TRIM_LOOPS {
        fail!(Limit, "loop_count is {count}; the limit is {MAX_TRIM_LOOPS}");
    }
    Ok(())
}
