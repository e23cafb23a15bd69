//! What every command runs under: threads, the memory limit, progress, and the ways to end early.

mod counting;
mod memory;
mod progress;
mod watch;

use std::sync::Arc;

use tc_subgraph::Control;
pub(crate) use thincount::front::Task;

use self::memory::MemoryLimit;
use self::progress::Progress;
use self::watch::Watch;
use crate::args::Shared;
use crate::failure::{Failure, Result};
use crate::output::{Answers, Terminal};
use crate::system;

pub(crate) struct Run {
    pub(crate) answers: Answers,
    pub(crate) terminal: Arc<Terminal>,
    pub(crate) progress: Arc<Progress>,
    memory: MemoryLimit,
    watch: Arc<Watch>,
}

/// Does the work under watch, reports its failure if any, and returns the exit status.
pub(crate) fn supervise(args: &Shared, work: impl FnOnce(&mut Run) -> Result<()>) -> u8 {
    let threads = args.threads.map(usize::from).filter(|&threads| threads > 0);
    let memory = MemoryLimit::new(args.memory, threads);
    let terminal = Arc::new(Terminal::new(args.quiet));
    let progress = Arc::new(Progress::new(Arc::clone(&terminal), threads));
    let watch = Arc::new(Watch::new(Arc::clone(&terminal), Arc::clone(&progress), memory, args.timeout));
    let answers = Answers::new(Arc::clone(&terminal), args.json);
    let mut run = Run { answers, terminal, progress, memory, watch };
    let outcome = run.start(threads).and_then(|()| work(&mut run)).and_then(|()| run.answers.flush());
    run.watch.finish(outcome)
}

impl Run {
    fn start(&self, threads: Option<usize>) -> Result<()> {
        self.memory.left()?;
        Watch::start(&self.watch).map_err(|error| Failure::no_thread(&error))?;
        system::keep_blas_on_one_thread();
        // Left alone, rayon would start its threads at the first work to share, and panic if it could not.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).use_current_thread();
        pool.build_global().map_err(|error| Failure::no_thread(&error))
    }

    /// A control with the memory that is left now, which reports to the task that was last begun.
    pub(crate) fn control(&self) -> Result<Control> {
        Ok(Control::default().with_memory(self.memory.left()?).with_progress(self.progress.callback()))
    }

    /// The options of a reader, with the memory that is left now.
    pub(crate) fn reading(&self, given: Option<tc_formats::Options>) -> Result<tc_formats::Options> {
        let mut options = given.unwrap_or_default();
        options.memory = Some(self.memory.left()?);
        Ok(options)
    }

    /// Goes on even if standard output is closed, as the run has a file to write too.
    pub(crate) fn outlive_reader(&mut self) {
        self.watch.outlive_reader();
        self.answers.outlive_reader();
    }
}
