//! How long a search will take, which it cannot know: a forecast from its data, and then from its trials.
//!
//! Only the progress shown depends on it. The usual figures are means over the benchmarks' fits.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::progress::{expect, spent};

/// While a search goes on for longer than was foretold, this fraction of its trials is taken to be left.
const OVERRUN: f64 = 0.3;
/// Once it has ended, at least this fraction of all its work is.
const CLOSING: f64 = 0.03;

/// The work of a usual search of one kind on so much data.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usual {
    /// The passes over all the data, and of those the ones after the last trial.
    pub passes: f64,
    pub closing: f64,
    /// The trials together, until it is known how large they get.
    pub search: f64,
    /// As much as so many typical trials.
    pub trials: f64,
}

#[derive(Default)]
struct State {
    usual: Usual,
    /// The work of the trials so far, and the sum of its squares.
    sums: [f64; 2],
    is_in_trial: bool,
    is_full_size: bool,
    budget: Option<f64>,
}

pub(crate) struct Outlook {
    start: u64,
    /// The host's threads may see the search, though none runs a trial.
    state: Mutex<State>,
}

impl Outlook {
    pub fn new() -> Self {
        Self { start: spent(), state: Mutex::default() }
    }

    pub fn foretell(&self, usual: Usual) {
        self.update(|state| state.usual = usual);
    }

    /// The trials will get no larger.
    pub fn settle(&self) {
        self.update(|state| state.is_full_size = true);
    }

    /// The search is about so many `trials` of this much `work`, of which none starts past the `budget`.
    pub fn plan(&self, trials: f64, work: f64, budget: f64) {
        self.update(|state| {
            let search = state.usual.search.max(trials * work);
            state.usual = Usual { search, trials, ..state.usual };
            (state.is_full_size, state.budget) = (true, Some(budget));
        });
    }

    /// This `fraction` of the search is done, by a better measure than its trials.
    pub fn reached(&self, fraction: f64) {
        let done = self.done();
        self.update(|state| {
            let usual = Usual { search: done / fraction, ..Usual::default() };
            *state = State { usual, sums: [done, 0.0], ..State::default() };
        });
    }

    /// Runs one trial, whose work tells how much the others will take. Trials within it are only its work.
    pub fn trial<T>(&self, run: impl FnOnce() -> T) -> T {
        if std::mem::replace(&mut self.state().is_in_trial, true) {
            return run();
        }
        let before = spent();
        let found = run();
        let work = (spent() - before) as f64;
        self.update(|state| {
            (state.sums, state.is_in_trial) =
                ([state.sums[0] + work, state.sums[1] + work * work], false);
        });
        found
    }

    /// Only the result is left to be measured.
    pub fn conclude(&self) {
        expect(self.state().usual.closing.max(CLOSING * self.done()));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn done(&self) -> f64 {
        spent().saturating_sub(self.start) as f64
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state();
        change(&mut state);
        let State { usual, sums: [total, squares], is_full_size, budget, .. } = *state;
        // Weighted by their work, the many small trials at the start hardly count.
        let typical = squares / total.max(1.0);
        let trials = usual.trials * typical;
        let search = if is_full_size && total > 0.0 { trials } else { trials.max(usual.search) };
        let search = budget.map_or(search, |budget| search.min(budget + typical));
        let passes_left = (usual.passes - (self.done() - total)).max(usual.closing);
        expect(passes_left + (search - total).max(OVERRUN * total));
    }
}
