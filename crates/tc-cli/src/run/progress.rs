//! Follows the task at hand: draws its bar, and warns if it will take long.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use thincount::front::{Outlook, Task, Told};

use crate::failure::as_flags;
use crate::output::Terminal;
use crate::system;

/// The seconds before the status line appears.
const SHOW_AFTER: f64 = 0.3;

static CORES: LazyLock<usize> = LazyLock::new(system::cores);

struct State {
    outlook: Outlook,
    told: Told,
}

pub(crate) struct Progress {
    terminal: Arc<Terminal>,
    threads: Option<usize>,
    started: Instant,
    state: Mutex<State>,
    /// The bits of the share of the task that is done.
    done: Arc<AtomicU64>,
}

impl Progress {
    pub(super) fn new(terminal: Arc<Terminal>, threads: Option<usize>) -> Self {
        let state = State { outlook: Outlook::new(Task::default()), told: Told::Nothing }.into();
        Self { terminal, threads, started: Instant::now(), state, done: Arc::default() }
    }

    pub(crate) fn begin(&self, task: Task) {
        self.state().outlook = Outlook::new(task);
        self.done.store(0, Relaxed);
    }

    pub(super) fn relabel(&self, label: String) {
        self.state().outlook.relabel(label);
    }

    /// Takes the seconds on one core that are left of the task, or a bound on them.
    pub(super) fn expect(&self, seconds: f64, is_bound: bool) {
        self.state().outlook.expect(seconds, is_bound);
    }

    pub(super) fn callback(&self) -> impl Fn(f64) + Send + Sync + 'static {
        let done = Arc::clone(&self.done);
        move |share| done.store(share.to_bits(), Relaxed)
    }

    /// Takes one look at the task. It waits for no other write, as its caller has signals to see to.
    pub(super) fn tick(&self) {
        if self.terminal.is_quiet() || self.started.elapsed().as_secs_f64() < SHOW_AFTER {
            return;
        }
        let mut state = self.state();
        let now = state.outlook.observe(f64::from_bits(self.done.load(Relaxed)));
        let workers = self.threads.unwrap_or(*CORES).min(*CORES);
        if let Some((told, warning)) = state.outlook.warning(now, workers)
            && told > state.told
            && self.terminal.try_warn(&as_flags(&warning))
        {
            state.told = told;
        }
        if self.terminal.is_watched() {
            self.terminal.try_status(&state.outlook.status(now, workers));
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
