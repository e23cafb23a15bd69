//! A hint to the cache.

pub(crate) const CACHE_LINE: usize = 64;

/// Starts to load into the second-level cache `length` items from `start`, which may be any address at all.
#[inline(always)]
pub(crate) fn prefetch<T>(start: *const T, length: usize) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..(length * size_of::<T>()).div_ceil(CACHE_LINE) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 CPU has SSE, and a prefetch neither faults nor reads anything into the program.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(start.wrapping_byte_add(line * CACHE_LINE).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (start, length);
}
