//! Allocation that reports failure, and scratch buffers that one product uses again and again.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use ndarray::Array2;

use crate::Error;
use crate::kernel::{CACHE_LINE, advise_huge_pages};

/// A thread keeps at most this many buffers and bytes from one product for the next.
const KEPT: (usize, usize) = (12, 2 << 20);

thread_local! {
    /// A small product would otherwise spend a fifth of its time on allocating and clearing its scratch space.
    static SPARE: Cell<Vec<Vec<u64>>> = const { Cell::new(Vec::new()) };
}

/// Zeros, in pages that are not yet touched if they are many.
pub(crate) fn zeroed<T: Pod>(length: usize) -> Result<Vec<T>, Error> {
    let mut zeros = bytemuck::try_zeroed_vec(length).map_err(|()| Error::OutOfMemory)?;
    advise_huge_pages(&mut zeros);
    Ok(zeros)
}

/// An empty vector with room for `length` items.
pub(crate) fn reserved<T>(length: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| Error::OutOfMemory)?;
    advise_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// A matrix whose entries `allocate` makes, given their number.
pub(crate) fn matrix<T>(
    shape: (usize, usize),
    allocate: impl FnOnce(usize) -> Result<Vec<T>, Error>,
) -> Result<Array2<T>, Error> {
    let entries = allocate(shape.0.checked_mul(shape.1).ok_or(Error::OutOfMemory)?)?;
    Array2::from_shape_vec(shape, entries).map_err(|_| Error::OutOfMemory)
}

/// Locks a mutex. Poison is ignored, as the panic that left it is already on its way to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The idle scratch buffers of one product, the most recently used last.
pub(crate) struct Scratch(Mutex<Vec<Vec<u64>>>);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(SPARE.try_with(Cell::take).unwrap_or_default().into())
    }

    /// Lends `length` items of arbitrary value, aligned to a cache line.
    pub(crate) fn take<T: Pod>(&self, length: usize) -> Result<Buffer<'_, T>, Error> {
        let needed = (length * size_of::<T>() + CACHE_LINE).div_ceil(8);
        let idle = {
            let mut idle = lock(&self.0);
            let fitting = (0..idle.len()).filter(|&i| (needed..=4 * needed).contains(&idle[i].len()));
            fitting.min_by_key(|&i| idle[i].len()).map(|i| idle.remove(i))
        };
        let words = idle.map_or_else(|| zeroed(needed), Ok)?;
        let start = words.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>();
        Ok(Buffer { home: self, words, start, length, item: PhantomData })
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut idle = std::mem::take(&mut *lock(&self.0));
        let sizes = idle.iter().rev().take(KEPT.0).scan(0, |bytes, buffer| {
            *bytes += size_of_val(&buffer[..]);
            (*bytes <= KEPT.1).then_some(())
        });
        idle.drain(..idle.len() - sizes.count());
        // This fails only while the thread exits, and then the buffers are freed.
        let _ = SPARE.try_with(|spare| spare.set(idle));
    }
}

/// A slice on loan from [`Scratch`].
pub(crate) struct Buffer<'a, T> {
    home: &'a Scratch,
    words: Vec<u64>,
    start: usize,
    length: usize,
    item: PhantomData<T>,
}

impl<T: Pod> Deref for Buffer<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &cast_slice(&self.words)[self.start..][..self.length]
    }
}

impl<T: Pod> DerefMut for Buffer<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut cast_slice_mut(&mut self.words)[self.start..][..self.length]
    }
}

impl<T> Drop for Buffer<'_, T> {
    fn drop(&mut self) {
        lock(&self.home.0).push(std::mem::take(&mut self.words));
    }
}
