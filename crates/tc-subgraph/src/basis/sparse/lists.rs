//! Adjacency lists in degree order, and a quick way through many short ones.

use std::ops::Range;

use prefetch_index::prefetch_index;

use crate::Graph;

/// The slots that are copied at once, whether a list has so many or not.
const STRIDE: usize = 8;
/// So many lists ahead are prefetched.
const AHEAD: usize = 48;
/// The slots in a full [`Run`].
pub(super) const RUN: usize = 512;

/// One vertex's slots. The last ones lead *upward*, to greater vertices. Even a hub has few of those.
#[derive(Clone, Copy)]
pub(super) struct List([u32; 3]);

impl List {
    #[inline(always)]
    pub(super) fn all(self) -> Range<usize> {
        self.0[0] as usize..self.0[2] as usize
    }

    #[inline(always)]
    pub(super) fn upward(self) -> Range<usize> {
        self.0[1] as usize..self.0[2] as usize
    }
}

/// For each vertex, its first slot and its first upward one; then the number of slots.
pub(super) struct Lists(Vec<u32>);

impl Lists {
    pub(super) fn new(graph: &Graph) -> Self {
        let borders = |v: u32| {
            let start = graph.slots(v).start;
            [start as u32, (start + graph.neighbours(v).partition_point(|&u| u < v)) as u32]
        };
        Self(graph.vertices().flat_map(borders).chain([graph.ends().len() as u32]).collect())
    }

    #[inline(always)]
    pub(super) fn of(&self, vertex: u32) -> List {
        let borders = &self.0[2 * vertex as usize..][..3];
        List([borders[0], borders[1], borders[2]])
    }

    /// A root of low degree would spend most of its time waiting for its list, then for where its lower neighbours'
    /// lists are, and then for those. This starts on each of these loads for one of the next `roots`.
    #[inline]
    pub(super) fn prefetch_around(&self, graph: &Graph, roots: &[u32]) {
        let (&[_, near, _, middle, _, far, _, farthest, ..], ends) = (roots, graph.ends()) else { return };
        let lower = |root: u32| {
            let list = self.of(root);
            ends[list.all().start..list.upward().start].iter().take(AHEAD)
        };
        prefetch_index(&self.0, 2 * farthest as usize);
        prefetch_index(ends, self.of(far).all().start);
        lower(middle).for_each(|&v| prefetch_index(&self.0, 2 * v as usize));
        lower(near).for_each(|&v| prefetch_index(ends, self.of(v).all().start));
    }
}

/// Consecutive slots of some lists, laid end to end.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    /// The position of each slot's list.
    pub(super) owners: &'a [u32],
    pub(super) slots: &'a [u32],
    pub(super) ends: &'a [u32],
}

/// The last few slots of all, as a whole stride.
#[cold]
#[inline(never)]
fn padded<'a>(ends: &[u32], stride: &'a mut [u32; STRIDE]) -> &'a [u32; STRIDE] {
    stride[..ends.len()].copy_from_slice(ends);
    stride
}

/// A loop over a list of 3 slots ends in a mispredicted branch, which also stops the next lists from being loaded. So
/// lists are first copied together by a fixed stride, and the work is done in one long loop.
pub(super) struct Flattener {
    owners: [u32; RUN + STRIDE],
    slots: [u32; RUN + STRIDE],
    ends: [u32; RUN + STRIDE],
    /// The slots visited so far.
    pub(super) visited: u64,
}

impl Default for Flattener {
    fn default() -> Self {
        Self { owners: [0; RUN + STRIDE], slots: [0; RUN + STRIDE], ends: [0; RUN + STRIDE], visited: 0 }
    }
}

impl Flattener {
    /// The most slots in a run.
    pub(super) const LONGEST: usize = RUN + STRIDE;

    /// Visits these ascending `lists` of `ends`, run by run, each as far as it is below the `ceiling`.
    #[inline(always)]
    pub(super) fn for_each(
        &mut self,
        ends: &[u32],
        lists: impl Iterator<Item = Range<usize>> + Clone,
        ceiling: u32,
        visit: &mut dyn FnMut(Run),
    ) {
        let (mut filled, mut ahead, mut last) = (0, lists.clone(), [0; STRIDE]);
        let prefetch = |list: Range<usize>| {
            prefetch_index(ends, list.start);
            prefetch_index(ends, list.start + list.len().clamp(STRIDE - 1, 2 * STRIDE));
        };
        ahead.by_ref().take(AHEAD).for_each(prefetch);
        for (owner, Range { mut start, end }) in lists.enumerate() {
            ahead.next().map(prefetch);
            loop {
                let chunk = ends[start..]
                    .first_chunk::<STRIDE>()
                    .unwrap_or_else(|| padded(&ends[start..], &mut last));
                // Vertices are below 2³¹, and signed numbers are quicker to compare side by side.
                let left = (end - start).min(STRIDE) as i32;
                let is_taken = |i: usize| ((chunk[i] as i32) < ceiling as i32) & ((i as i32) < left);
                let taken = (0..STRIDE).map(|i| u32::from(is_taken(i))).sum::<u32>() as usize;
                self.ends[filled..][..STRIDE].copy_from_slice(chunk);
                let slots: [u32; STRIDE] = std::array::from_fn(|i| (start as u32).wrapping_add(i as u32));
                self.slots[filled..][..STRIDE].copy_from_slice(&slots);
                self.owners[filled..][..STRIDE].fill(owner as u32);
                filled += taken;
                start += STRIDE;
                if filled >= RUN {
                    visit(self.run(std::mem::take(&mut filled)));
                }
                if start >= end || taken < STRIDE {
                    break;
                }
            }
        }
        visit(self.run(filled));
    }

    fn run(&mut self, length: usize) -> Run<'_> {
        self.visited += length as u64;
        Run { owners: &self.owners[..length], slots: &self.slots[..length], ends: &self.ends[..length] }
    }
}
