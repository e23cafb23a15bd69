//! A block has one entry for each vertex, with a lane for each root of a batch. Its lanes are [`Small`] wherever a bound
//! allows that: the first tables of a loop are 0 or 1, and the next ones count short walks.
//!
//! [`Small`]: crate::basis::ring::Small

use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// The entries of a block, in whichever lanes it has.
#[derive(Clone, Copy)]
pub(super) enum Entries<'a, V, const L: usize> {
    /// With a bound on them.
    Small(&'a [[i32; L]], u64),
    Full(&'a [[V; L]]),
}

/// A block's memory. It starts on a cache line, so that no vector load straddles two.
#[derive(Default)]
pub(super) struct Rows<V, const L: usize> {
    values: Vec<V>,
    offset: usize,
    /// The greatest entry, if the lanes are small.
    pub(super) bound: Option<i32>,
    /// The leading bytes that an earlier use has left behind. They are often overwritten, so they are zeroed late.
    stale: usize,
}

impl<V: Pod + Default, const L: usize> Rows<V, L> {
    /// The block must not be in use.
    pub(super) fn reserve(&mut self, vertices: usize) {
        if self.values.len() < vertices * L + 8 {
            (self.values, self.stale) = (vec![V::default(); vertices * L + 8], 0);
            self.offset = self.values.as_ptr().align_offset(64).min(8);
        }
    }

    #[inline]
    pub(super) fn entries(&self) -> Entries<'_, V, L> {
        let values = &self.values[self.offset..];
        match self.bound {
            Some(bound) => Entries::Small(cast_slice(values).as_chunks().0, bound as u64),
            None => Entries::Full(values.as_chunks().0),
        }
    }

    /// Entries to write to. They are zero, except for the first so many, which the caller has `overwritten`.
    #[inline]
    pub(super) fn blank<T: Pod>(&mut self, overwritten: usize) -> &mut [[T; L]] {
        let (values, stale) = (&mut self.values[self.offset..], std::mem::take(&mut self.stale));
        if let Some(rest) = cast_slice_mut::<_, u8>(values).get_mut(overwritten * size_of::<[T; L]>()..stale)
        {
            rest.fill(0);
        }
        cast_slice_mut(values).as_chunks_mut().0
    }

    /// Ends the use of a block that is zero outside `vertices`, which may be a `leading` range.
    pub(super) fn clear(&mut self, vertices: &[u32], is_leading: bool) {
        fn zero<T: Pod + Default, const L: usize>(entries: &mut [[T; L]], vertices: &[u32]) {
            vertices.iter().for_each(|&vertex| entries[vertex as usize] = [T::default(); L]);
        }
        match (is_leading, self.bound) {
            (true, Some(_)) => self.stale = vertices.len() * size_of::<[i32; L]>(),
            (true, None) => self.stale = vertices.len() * size_of::<[V; L]>(),
            (false, Some(_)) => zero(self.blank::<i32>(0), vertices),
            (false, None) => zero(self.blank::<V>(0), vertices),
        }
    }
}
