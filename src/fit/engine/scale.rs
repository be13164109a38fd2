//! The weights of the fairness and of the reference where no tolerance sets them.
//!
//! They weigh as much as the error that the last solve left. So they steady a rough fit, and vanish
//! from one that can be exact.

use crate::Result;

const MOST_ROUNDS: usize = 24;
/// The scale follows the error for as long as that falls to this fraction.
const PROGRESS: f64 = 0.5;
/// Below this fraction of the size an error is rounding.
const EXACT: f64 = 1e-14;
/// The weights themselves may be what keeps the error up. A few steps at this fraction of the scale tell.
const PROBE: (f64, usize) = (1e-3, 6);
/// Their result counts if its error falls to this fraction, which that of measured data does not.
const BREAKTHROUGH: f64 = 0.2;

/// Improves `best` by `solve(best, scale, most steps)`, which gives `None` if it can do no more.
pub(in crate::fit) fn follow_error<T>(
    mut best: T,
    error: impl Fn(&T) -> f64,
    mut solve: impl FnMut(&T, f64, usize) -> Result<Option<T>>,
) -> Result<T> {
    for _ in 0..MOST_ROUNDS {
        let scale = error(&best);
        if scale < EXACT {
            break;
        }
        let Some(next) = solve(&best, scale, usize::MAX)? else { break };
        best = next;
        if error(&best) > PROGRESS * scale {
            match solve(&best, PROBE.0 * error(&best), PROBE.1)? {
                Some(next) if error(&next) < BREAKTHROUGH * error(&best) => best = next,
                _ => break,
            }
        }
    }
    Ok(best)
}
