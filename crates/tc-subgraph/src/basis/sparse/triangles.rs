//! For each edge, the third vertices of its triangles, ascending. A walk that must stay next to a held vertex then sees no other slot.

use std::ops::Range;

use tc_plan::Control;

use super::lists::Lists;
use crate::Graph;

pub(super) struct Triangles {
    /// By slot. Only an edge's upward slot has a list.
    starts: Vec<u32>,
    pub(super) thirds: Vec<u32>,
}

impl Triangles {
    /// The lists, unless they would have over `most` entries or the run is stopped.
    pub(super) fn new(graph: &Graph, lists: &Lists, most: usize, control: &Control) -> Option<Self> {
        let (mut starts, mut room) = (vec![0_u32; graph.ends().len() + 1], most.min(u32::MAX as usize));
        for_each(graph, lists, control, |sides| {
            sides.iter().for_each(|&(slot, _)| starts[slot] += 1);
            room.checked_sub(sides.len()).map(|rest| room = rest)
        })?;
        // Each list is filled from its end, which leaves its start behind.
        (1..starts.len()).for_each(|slot| starts[slot] += starts[slot - 1]);
        let mut thirds = vec![0; starts[graph.ends().len()] as usize];
        for_each(graph, lists, control, |sides| {
            for (slot, third) in sides {
                starts[slot] -= 1;
                thirds[starts[slot] as usize] = third;
            }
            Some(())
        })?;
        starts.windows(2).for_each(|list| thirds[list[0] as usize..list[1] as usize].sort_unstable());
        Some(Self { starts, thirds })
    }

    /// Where the list of two vertices is in `thirds`. It is empty if they are not adjacent.
    #[inline]
    pub(super) fn on(&self, graph: &Graph, lists: &Lists, u: u32, v: u32) -> Range<usize> {
        let upward = lists.of(u.min(v)).upward();
        let slot = graph.ends()[upward.clone()].binary_search(&u.max(v)).map(|found| upward.start + found);
        slot.map_or(0..0, |slot| self.starts[slot] as usize..self.starts[slot + 1] as usize)
    }
}

/// Visits each triangle as its three upward slots, each with the opposite vertex, until `visit` gives `None`.
fn for_each(
    graph: &Graph,
    lists: &Lists,
    control: &Control,
    mut visit: impl FnMut([(usize, u32); 3]) -> Option<()>,
) -> Option<()> {
    let upward = |v: u32| lists.of(v).upward().map(|slot| (slot, graph.ends()[slot]));
    let mut slots_from_least = vec![u32::MAX; graph.vertex_count()];
    for least in graph.vertices() {
        control.check().ok()?;
        upward(least).for_each(|(slot, end)| slots_from_least[end as usize] = slot as u32);
        for (first, middle) in upward(least) {
            for (second, greatest) in upward(middle) {
                let third = slots_from_least[greatest as usize];
                if third != u32::MAX {
                    visit([(first, greatest), (second, least), (third as usize, middle)])?;
                }
            }
        }
        upward(least).for_each(|(_, end)| slots_from_least[end as usize] = u32::MAX);
    }
    Some(())
}
