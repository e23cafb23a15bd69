//! Why a computation gave no answer.

/// Why a computation gave no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The computation would not fit in the memory that it may use.
    #[error("this needs about {} of memory, over the limit of {}", bytes(*needed), bytes(*limit as f64))]
    #[non_exhaustive]
    Memory {
        /// The estimated peak, in bytes.
        needed: f64,
        /// What [`Control::memory`](crate::Control::memory) allows.
        limit: u64,
    },
    /// A sweep over the input's best decomposition would not fit in the memory that it may use.
    #[error(
        "the best order found has a width of {width}, and needs about {} of memory, over the limit of {}",
        bytes(*needed),
        bytes(*limit as f64)
    )]
    Width {
        /// The most vertices or elements that the sweep would have to tell apart at once.
        width: usize,
        /// The estimated peak, in bytes.
        needed: f64,
        /// What [`Control::memory`](crate::Control::memory) allows.
        limit: u64,
    },
    /// A sweep's states have outgrown the memory that it may use, which no estimate had foreseen.
    #[error("the states have outgrown the memory limit of {} at step {step} of {steps}", bytes(*limit as f64))]
    Outgrown {
        /// The step that did not fit, from 1.
        step: usize,
        /// The steps of the whole sweep.
        steps: usize,
        /// What [`Control::memory`](crate::Control::memory) allows.
        limit: u64,
    },
    /// The system refused an allocation.
    #[error("a table is over the limit of the memory that the system gives")]
    Allocation,
    /// The input is larger than the code can index.
    #[error("{what} is over the limit of {limit}")]
    Limit {
        /// The quantity that is too large.
        what: &'static str,
        /// The largest value allowed.
        limit: u64,
    },
    /// Planning would take more steps than it may.
    #[error("planning alone is over the limit of its effort")]
    Effort,
    /// The method asked for does not apply to this input.
    #[error("the method `{method}` {reason}")]
    Unsupported {
        /// The method's name.
        method: &'static str,
        /// What it needs.
        reason: String,
    },
    /// An argument is outside its documented range.
    #[error("{0}")]
    Invalid(String),
    /// A linear system has no unique solution.
    #[error("the linear system is singular")]
    Singular,
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// Something that is proven to hold did not. No answer is given rather than a doubtful one.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

impl Error {
    /// Whether the input is valid, but too large.
    pub fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::Memory { .. }
                | Self::Width { .. }
                | Self::Outgrown { .. }
                | Self::Allocation
                | Self::Limit { .. }
                | Self::Effort
        )
    }
}

fn bytes(count: f64) -> String {
    const UNITS: [&str; 6] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];
    let scale = (count.max(1.0).log2() / 10.0) as usize;
    match UNITS.get(scale) {
        Some(unit) => format!("{:.1} {unit}", count / 1024_f64.powi(scale as i32)),
        None => format!("{:.0e} B", count.min(f64::MAX)),
    }
}
