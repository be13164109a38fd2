//! Lofting a surface through sections.
//!
//! `input` reads each section as a `profile`. Its `outline` shows its corners and bends, which `tracks`
//! follow from section to section, so that all share one parameter. `along` fits them on one knot vector,
//! which makes each a row of control points. `between` draws the shape from row to row, bent to the `ends` and
//! the `guides`, and `across` fits the net to that.

mod across;
mod along;
mod between;
mod clash;
mod collision;
mod ends;
mod envelope;
mod guides;
mod input;
mod options;
mod outline;
mod output;
mod probes;
mod profile;
mod tracks;

#[cfg(feature = "c-interface")]
pub(crate) use options::check_counts as check_loft_counts;
pub use options::{
    Loft, LoftEnd, LoftKind, LoftOptions, LoftSection, MAX_LOFT_GUIDES, MAX_LOFT_SECTIONS,
};

use self::between::Between;
use self::input::Input;
use self::tracks::Matching;
use crate::monitor::Monitor;
use crate::{ErrorKind, Result, Surface, host};

/// A loft stops improving its result after this many multiply-adds, and so many for each point.
const WORK: (u64, u64) = (5_000_000_000, 40_000);
/// About the work of a usual loft, which is the scale of the progress shown.
const USUAL_WORK: (u64, u64) = (300_000_000, 40_000);

impl Surface {
    /// Lofts a surface through `sections`, whatever their counts, starts and directions.
    ///
    /// ```
    /// use proxcurve::{LoftOptions, LoftSection, Surface};
    ///
    /// let circle = |radius: f64, z: f64| -> Vec<f64> {
    ///     let turns = (0..=40).map(|k| f64::from(k) * std::f64::consts::TAU / 40.0);
    ///     turns.flat_map(|turn| [radius * turn.cos(), radius * turn.sin(), z]).collect()
    /// };
    /// let circles = [circle(30.0, 0.0), circle(30.0, 80.0), circle(12.0, 120.0)];
    /// let mut options = LoftOptions::default();
    /// options.tolerance = Some(0.05);
    /// let loft = Surface::loft(&circles.each_ref().map(|own| LoftSection::Points(own)), &options)?;
    /// // Between equal sections it is straight.
    /// assert!(loft.surface.closest(&[30.0, 0.0, 55.0])?.distance <= 0.05);
    /// # Ok::<(), proxcurve::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Degenerate`, with the index of a section, if sections cross or cannot be matched, or if a guide
    /// misses one; `Tolerance` if that is missed without `best_effort`; `Cancelled` by the callback.
    pub fn loft(sections: &[LoftSection], options: &LoftOptions) -> Result<Loft> {
        let loft = Self::loft_best_effort(sections, options)?;
        loft.miss.clone().filter(|_| !options.best_effort).map_or(Ok(loft), Err)
    }

    /// [`loft`](Self::loft) without the error for a missed tolerance, which C reports along with it.
    pub(crate) fn loft_best_effort(
        sections: &[LoftSection],
        options: &LoftOptions,
    ) -> Result<Loft> {
        host::search(options.progress, || {
            options.check(sections)?;
            let monitor = &Monitor::new();
            let mut input = Input::read(sections, options, monitor)?;
            let points: usize =
                input.profiles.iter().map(|profile| profile.points.len() + 100).sum();
            let work = |(base, each): (u64, u64)| base + each * points as u64;
            monitor.grant(work(WORK));
            monitor.outlook.foretell(host::Usual {
                search: work(USUAL_WORK) as f64,
                trials: 15.0,
                ..Default::default()
            });

            let matching = Matching::new(&mut input)?;
            clash::check(&input, &matching)?;
            let rows = along::fit(&input, &matching)?;
            monitor.grant_again();
            let stations = between::parameters(&input, &rows)?;
            let loft = if options.kind == LoftKind::Smooth {
                let between = Between::new(&input, &matching, &rows, &stations)?;
                let with = |is_strict| {
                    output::loft(&input, &rows, across::fit(&between, is_strict)?, Some(&between))
                };
                match with(false)? {
                    // A search judges control points along the normal, which leaves out what a slide costs in a bend.
                    loft if loft
                        .miss
                        .as_ref()
                        .is_some_and(|miss| miss.kind() == ErrorKind::Tolerance)
                        && rows.are_within(&input) =>
                    {
                        with(true)?
                    }
                    loft => loft,
                }
            } else {
                output::loft(&input, &rows, across::through_rows(&input, &rows, &stations)?, None)?
            };
            host::report_error(loft.max_error).map(|()| loft)
        })
    }
}
