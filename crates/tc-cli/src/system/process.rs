//! This process: its memory, its threads and its standard output.

use std::thread;

/// The stack of each thread that Rust starts, and a little for its guard page.
const STACK_BYTES: u64 = 2100 << 10;
/// The threads beside the pool: one watches the run, and one may save it.
const OTHER_THREADS: u64 = 2;

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The bytes that the process holds now, if the system says.
pub(crate) fn resident_memory() -> Option<u64> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem as u64)
}

/// Under `ulimit -v` or `ulimit -d`, the bytes that remain for data once `threads` have started.
///
/// It must be called before any of them starts.
pub(crate) fn address_space_left(threads: Option<usize>) -> Option<u64> {
    let (limit, mapped) = thincount::front::address_space()?;
    let stacks = (threads.unwrap_or_else(cores) as u64 + OTHER_THREADS) * STACK_BYTES;
    Some(limit.saturating_sub(mapped + stacks + ration_arenas(limit)))
}

/// glibc sets 64 MiB of addresses aside for each thread that allocates. This allows one such arena for
/// each GiB of the limit, and returns the bytes that they may take.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
fn ration_arenas(limit: u64) -> u64 {
    let arenas = (limit >> 30).min(1024);
    // SAFETY: `mallopt` takes two integers, and no other thread is running yet.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1 + arenas as libc::c_int) };
    arenas * (64 << 20)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn ration_arenas(_limit: u64) -> u64 {
    0
}

/// Whether standard output is a pipe that nobody reads any more.
#[cfg(unix)]
pub(crate) fn stdout_is_closed() -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let stdout = std::io::stdout();
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    poll(&mut watched, Some(&Timespec::default())).is_ok()
        && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
}

/// Here a closed pipe shows only at the next write.
#[cfg(not(unix))]
pub(crate) fn stdout_is_closed() -> bool {
    false
}

/// The products are shared out on rayon's threads, so OpenBLAS must add none of its own.
#[cfg(feature = "openblas")]
#[allow(unsafe_code)]
pub(crate) fn keep_blas_on_one_thread() {
    extern crate blas_src;
    // SAFETY: this is the function's signature in OpenBLAS, and it takes any count.
    unsafe extern "C" {
        safe fn openblas_set_num_threads(threads: std::ffi::c_int);
    }
    openblas_set_num_threads(1);
}

#[cfg(not(feature = "openblas"))]
pub(crate) fn keep_blas_on_one_thread() {}
