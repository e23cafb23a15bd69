//! The limit on the memory of the whole process, and the share of it that a library gets.

use thincount::front::available_memory;

use crate::failure::{Failure, Result};
use crate::output::words::bytes;
use crate::system;

/// Kept back for code that is not paged in yet, and for stacks.
const RESERVE: u64 = 3 << 20;
/// One part in this many is kept back too, for the gaps that the allocator leaves.
const SLACK: u64 = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct MemoryLimit {
    bytes: u64,
    /// Where the figure comes from, to follow it in a sentence.
    origin: &'static str,
}

impl MemoryLimit {
    pub(super) fn new(asked: Option<u64>, threads: Option<usize>) -> Self {
        let (bytes, origin) = asked
            .map(|bytes| (bytes, "that --memory allows"))
            .or_else(|| Some((available_memory()?, "that are available")))
            .unwrap_or((tc_subgraph::Control::DEFAULT_MEMORY, "that --memory allows by default"));
        match system::address_space_left(threads) {
            Some(left) if left < bytes => Self { bytes: left, origin: "that ulimit leaves" },
            _ => Self { bytes, origin },
        }
    }

    /// The bytes that a reader or a counter may take, on top of what the process holds now.
    pub(super) fn left(self) -> Result<u64> {
        let held = system::resident_memory().unwrap_or(0) + RESERVE;
        match self.bytes.checked_sub(held) {
            Some(free) => Ok(free - free / SLACK),
            None => Err(self.exceeded("thincount and its input need", held)),
        }
    }

    /// Fails if the process holds more than the limit, which it can only if an estimate was too low.
    pub(super) fn check(self) -> Result<()> {
        match system::resident_memory() {
            Some(held) if held > self.bytes => Err(self.exceeded("the run has come to hold", held)),
            _ => Ok(()),
        }
    }

    /// Says why the limit in a library's message is not the one that the user knows.
    pub(super) fn account(self) -> String {
        format!("that limit is what is left of the {} {}", bytes(self.bytes as f64), self.origin)
    }

    fn exceeded(self, subject: &str, held: u64) -> Failure {
        let (held, limit, origin) = (bytes(held as f64), bytes(self.bytes as f64), self.origin);
        Failure::Limit(format!("{subject} {held} of memory, over the limit of {limit} {origin}"))
    }
}
