//! The threads that the program lends to the library.

use std::cell::LazyCell;

use proxcurve::{Host, ParallelFor, Task};
use rayon_core::ThreadPoolBuilder;

/// Runs `command` with `count` threads, or else one for each core. They start when there is work for them.
pub fn lend<T>(count: Option<usize>, command: impl FnOnce() -> T) -> T {
    let count =
        count.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let helpers = LazyCell::new(|| ThreadPoolBuilder::new().num_threads(count - 1).build());
    let share = |tasks: usize, task: Task| match &*helpers {
        Ok(helpers) => helpers.in_place_scope(|scope| {
            let every = move |first: usize| (first..tasks).step_by(count).for_each(task);
            (1..count.min(tasks)).for_each(|first| scope.spawn(move |_| every(first)));
            every(0);
        }),
        Err(_) => (0..tasks).for_each(task),
    };
    let mut host = Host::default();
    host.parallel_for = (count > 1).then(|| ParallelFor::new(&share));
    host.run(command)
}
