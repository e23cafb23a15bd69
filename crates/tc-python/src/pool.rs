//! The threads that a call works on.
//!
//! rayon's global pool is never used, as the child of a fork would inherit it without its threads. Each calling thread
//! keeps a pool of its own, so that a short count never waits behind another caller's long one.

use std::cell::Cell;
use std::process;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{LimitError, Result};

/// As much as the command's main thread has.
pub(crate) const STACK_BYTES: usize = 8 << 20;

thread_local! {
    static IDLE: Cell<Option<Pool>> = const { Cell::new(None) };
}

pub(crate) struct Pool {
    /// It is taken only by `drop`.
    pool: Option<ThreadPool>,
    /// What was asked for, where 0 is one for each core.
    threads: usize,
    process: u32,
}

impl Pool {
    /// The pool that this thread last gave back, if it will do, or a new one.
    pub(crate) fn take(threads: usize) -> Result<Self> {
        let process = process::id();
        if let Some(idle) = IDLE.take().filter(|idle| idle.threads == threads && idle.process == process) {
            return Ok(idle);
        }
        let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().map_err(
            |cause| {
                LimitError::new_err(format!("cannot start a thread, as the system is at a limit: {cause}"))
            },
        )?;
        Ok(Self { pool: Some(pool), threads, process })
    }

    pub(crate) fn spawn(&self, job: impl FnOnce() + Send + 'static) {
        if let Some(pool) = &self.pool {
            pool.spawn(job);
        }
    }

    pub(crate) fn workers(&self) -> usize {
        self.pool.as_ref().map_or(1, ThreadPool::current_num_threads)
    }

    /// Keeps it for this thread's next call. A pool that is dropped instead ends with its last job.
    pub(crate) fn give_back(self) {
        IDLE.set(Some(self));
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        if self.process != process::id() {
            // Its threads are the parent's, and one of them may have held a lock when the process forked.
            std::mem::forget(self.pool.take());
        }
    }
}
