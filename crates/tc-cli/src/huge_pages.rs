//! An allocator that asks Linux for huge pages under large blocks.
//!
//! Counting jumps all over tables of many megabytes. With small pages, a tenth of the time goes to finding them.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// A block of this size has at least one whole huge page.
const LARGE: usize = 4 << 20;
const PAGE: usize = 4 << 10;

pub(crate) struct HugePages;

/// The advice covers every page that the block touches, so that its mapping stays whole and can grow in place.
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        let before = block.addr() % PAGE;
        // SAFETY: this advice changes no contents. If Linux declines it, nothing happens.
        unsafe { libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: every call goes to the system's allocator, with the caller's own promises.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
