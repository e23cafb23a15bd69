//! Shares a step's buckets or outboxes among the threads.

use rayon::prelude::*;
use tc_plan::Error;

/// Works on several things in parallel, or on one without waking another thread. They are taken one at a time, so that no
/// thread waits for long at the end.
pub(super) fn try_each<T: Send>(
    things: &mut [T],
    work: impl Fn(usize, &mut T) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    match things {
        [] => Ok(()),
        [only] => work(0, only),
        _ => things
            .par_iter_mut()
            .with_max_len(1)
            .enumerate()
            .try_for_each(|(index, thing)| work(index, thing)),
    }
}
