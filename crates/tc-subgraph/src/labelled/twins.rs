//! Host vertices that can stand in for each other: they are adjacent, and have the same roles and the same other neighbours.
//!
//! Protein complexes and the authors of one paper are cliques of such *twins*. Swapping two that are unused changes no count, so
//! the search places a vertex on the first of them alone, and multiplies by their number.

use hashbrown::HashMap;
use itertools::Itertools;
use tc_graph::pattern::Mask;

use super::blocks::Block;

/// The search cannot use both the host's twins and the pattern's automorphisms. It takes the twins where a class has at least so
/// many vertices on average. Stored work depends on it.
const LEAST_MEAN_SIZE: usize = 2;

pub(super) struct Twins {
    /// By vertex, the position of its class.
    class_of: Vec<u32>,
    classes: Vec<Vec<u32>>,
}

impl Twins {
    /// The twins among vertices with these `roles`, if they are many.
    pub(super) fn find<'s>(roles: &[Mask], neighbours: impl Fn(u32) -> &'s [Block]) -> Option<Self> {
        let (mut known, mut classes) = (HashMap::new(), Vec::<Vec<u32>>::new());
        let mut class_of = Vec::with_capacity(roles.len());
        for (&roles_of_vertex, vertex) in roles.iter().zip(0..) {
            let words =
                neighbours(vertex).iter().copied().merge_by([Block::of(vertex)], |a, b| a.index <= b.index);
            let closed = words
                .map(|block| (block.index, block.bits))
                .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 | b.1)) } else { Err((a, b)) });
            let class = *known.entry((roles_of_vertex, closed.collect_vec())).or_insert(classes.len());
            if class == classes.len() {
                classes.push(Vec::new());
            }
            if LEAST_MEAN_SIZE * classes.len() > roles.len() {
                return None;
            }
            classes[class].push(vertex);
            class_of.push(class as u32);
        }
        Some(Self { class_of, classes })
    }

    /// The class of a `vertex`, ascending.
    #[inline]
    pub(super) fn of(&self, vertex: u32) -> &[u32] {
        &self.classes[self.class_of[vertex as usize] as usize]
    }
}
