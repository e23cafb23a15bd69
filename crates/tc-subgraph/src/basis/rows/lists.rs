//! Copies of some adjacency lists under new names, without the ends that do not matter.

use super::ball::Links;

/// A list is padded to a multiple of this many slots, where a product goes through it.
pub(super) const STRIDE: usize = 4;

#[derive(Default)]
pub(super) struct Lists {
    starts: Vec<u32>,
    /// It may be longer than the lists.
    ends: Vec<u32>,
    /// For each slot, the one that it was copied from, if those are kept.
    origins: Vec<u32>,
    /// Scratch: where the next slot of each vertex goes.
    cursors: Vec<u32>,
}

/// Which ends are copied: those whose name is below the `limit`.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    /// By vertex.
    pub(super) names: &'a [u32],
    pub(super) limit: u32,
    /// Whether a list is filled up to a [`STRIDE`] with the name `limit`.
    pub(super) is_padded: bool,
    pub(super) keeps_origins: bool,
}

impl Lists {
    pub(super) fn whole(links: Links) -> Self {
        Self { starts: links.starts.to_vec(), ends: links.ends.to_vec(), ..Self::default() }
    }

    #[inline]
    pub(super) fn links(&self) -> Links<'_> {
        Links { starts: &self.starts, ends: &self.ends[..self.slot_count()] }
    }

    #[inline]
    pub(super) fn origins(&self) -> &[u32] {
        &self.origins[..self.slot_count()]
    }

    #[inline]
    fn slot_count(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    /// Becomes a copy of the lists of these `vertices`, which have so many `slots`.
    pub(super) fn copy(&mut self, links: Links, (vertices, slots): (&[u32], usize), selection: Selection) {
        self.starts.clear();
        self.starts.push(0);
        self.make_room(slots + STRIDE * vertices.len() + 1);
        match selection.keeps_origins {
            true => self.append::<true>(links, vertices, selection),
            false => self.append::<false>(links, vertices, selection),
        }
    }

    fn append<const KEEPS_ORIGINS: bool>(&mut self, links: Links, vertices: &[u32], selection: Selection) {
        let Selection { names, limit, is_padded, .. } = selection;
        let (origins, mut kept) = (&mut self.origins[..self.ends.len()], 0);
        let ends = &mut self.ends[..];
        for slots in vertices.iter().map(|&vertex| links.slots(vertex)) {
            // Every slot is written and only those inside are kept, as a branch could not be predicted.
            for (&end, slot) in links.ends[slots.clone()].iter().zip(slots) {
                let name = names[end as usize];
                ends[kept] = name;
                if KEEPS_ORIGINS {
                    origins[kept] = slot as u32;
                }
                kept += usize::from(name < limit);
            }
            if is_padded {
                ends[kept..][..STRIDE].fill(limit);
                if KEEPS_ORIGINS {
                    origins[kept..][..STRIDE].fill(0);
                }
                kept = kept.next_multiple_of(STRIDE);
            }
            self.starts.push(kept as u32);
        }
    }

    /// Gives each further one of so many `vertices` the edges that the lists so far have to it, by a counting sort. If origins
    /// are kept, it needs the `reverse` of each slot that was copied from.
    pub(super) fn add_lists_back(&mut self, vertices: usize, reverse: Option<&[u32]>) {
        let (first, copied) = (self.starts.len() - 1, self.slot_count());
        if first == vertices {
            return;
        }
        // Every slot is counted and written, as a branch could not be predicted. Those that lead inside land past the end.
        self.cursors.clear();
        self.cursors.resize(vertices, 0);
        let (cursors, mut total) = (&mut self.cursors[..], copied as u32);
        self.ends[..copied].iter().for_each(|&end| cursors[end as usize] += 1);
        self.starts.extend(cursors[first..].iter_mut().map(|cursor| {
            total += std::mem::replace(cursor, total);
            total
        }));
        cursors[..first].fill(total);
        self.make_room(total as usize + 1);
        let (cursors, ends, origins) = (&mut self.cursors[..], &mut self.ends[..], &mut self.origins[..]);
        for (slots, vertex) in self.starts[..=first].windows(2).zip(0..) {
            for slot in slots[0] as usize..slots[1] as usize {
                let end = ends[slot] as usize;
                let place = cursors[end] as usize;
                cursors[end] += u32::from(end >= first);
                ends[place] = vertex;
                if let Some(reverse) = reverse {
                    origins[place] = reverse[origins[slot] as usize];
                }
            }
        }
    }

    fn make_room(&mut self, slots: usize) {
        self.ends.resize(slots.max(self.ends.len()), 0);
        self.origins.resize(self.ends.len(), 0);
    }
}
