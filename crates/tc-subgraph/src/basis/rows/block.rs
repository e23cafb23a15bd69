//! A block has one entry for each vertex of a [`Region`], with a lane for each root of a batch. Its lanes are [`Small`]
//! wherever a bound allows that: the first tables of a loop are 0 or 1, and the next ones count short walks.
//!
//! One more entry, of zeros, follows them. It stands for every vertex outside the region, so a look-up needs no branch.
//!
//! [`Small`]: crate::basis::ring::Small

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::region::{Numbering, Region};

/// The entries of a block and the zeros after them, in whichever lanes it has.
#[derive(Clone, Copy)]
pub(super) enum Entries<'a, V, const L: usize> {
    /// With a bound on their absolute values.
    Small(&'a [[i32; L]], u64),
    Full(&'a [[V; L]]),
}

/// The entry at a `position`, or the last one if there are fewer.
#[inline(always)]
pub(super) fn at<T>(entries: &[T], position: u32) -> &T {
    &entries[(position as usize).min(entries.len() - 1)]
}

/// A block's memory. It starts on a cache line, so that no vector load straddles two.
#[derive(Default)]
pub(super) struct Rows<V, const L: usize> {
    values: Vec<V>,
    offset: usize,
    length: usize,
    pub(super) numbering: Numbering,
    /// The greatest absolute value, if the lanes are small.
    pub(super) bound: Option<i32>,
}

impl<V: Pod + Default, const L: usize> Rows<V, L> {
    /// The block must not be in use.
    pub(super) fn reserve(&mut self, vertices: usize) {
        if self.values.len() < (vertices + 1) * L + 8 {
            self.values = vec![V::default(); (vertices + 1) * L + 8];
            self.offset = self.values.as_ptr().align_offset(64).min(8);
        }
    }

    #[inline]
    pub(super) fn entries(&self) -> Entries<'_, V, L> {
        let values = &self.values[self.offset..];
        match self.bound {
            Some(bound) => Entries::Small(&cast_slice(values).as_chunks().0[..=self.length], bound as u64),
            None => Entries::Full(&values.as_chunks().0[..=self.length]),
        }
    }

    /// The entries to write to, without the zeros after them.
    #[inline]
    pub(super) fn entries_mut<T: Pod>(&mut self) -> &mut [[T; L]] {
        &mut cast_slice_mut(&mut self.values[self.offset..]).as_chunks_mut().0[..self.length]
    }

    /// Begins a block on a `region`. The caller must write every entry, and set the bound if the lanes are small.
    #[inline]
    pub(super) fn begin<T: Pod + Default>(&mut self, region: Region) -> &mut [[T; L]] {
        (self.length, self.numbering, self.bound) = (region.vertices.len(), region.numbering, None);
        let entries = cast_slice_mut(&mut self.values[self.offset..]).as_chunks_mut().0;
        entries[self.length] = [T::default(); L];
        &mut entries[..self.length]
    }

    /// [`Self::begin`] with entries that are all zero.
    #[inline]
    pub(super) fn begin_zeroed<T: Pod + Default>(&mut self, region: Region) -> &mut [[T; L]] {
        let entries = self.begin(region);
        bytemuck::fill_zeroes(entries);
        entries
    }
}
