//! The edges from one region into another, for the products that pull along them.
//!
//! Most slots of the vertices near a batch lead further out, where a product's input is zero. Many products have the same two
//! regions, so the other slots are picked out once for them all.

use super::KEPT_CROSSINGS;
use super::lists::{Lists, Selection};
use super::region::{Numbering, Region, Surroundings};

/// Tells the regions of one batch apart.
type Key = [(Numbering, usize); 2];

/// The most recently used come first. Those without a key are stale.
#[derive(Default)]
pub(super) struct Crossings([(Option<Key>, Lists); KEPT_CROSSINGS]);

impl Crossings {
    pub(super) fn start_frame(&mut self) {
        self.0.iter_mut().for_each(|(key, _)| *key = None);
    }

    pub(super) fn start_batch(&mut self) {
        for (key, _) in &mut self.0 {
            key.take_if(|key| key.iter().any(|&(numbering, _)| numbering == Numbering::Ball));
        }
    }

    /// For each vertex of the first region in turn, the positions of its neighbours in the second, padded with the position
    /// after that.
    pub(super) fn between<V: Copy + Default>(
        &mut self,
        around: Surroundings<V>,
        [to, from]: [Region; 2],
    ) -> &Lists {
        let key = Some([to, from].map(|region| (region.numbering, region.vertices.len())));
        let find = |wanted| self.0.iter().position(|(own, _)| *own == wanted);
        let position = find(key).or_else(|| find(None)).unwrap_or(KEPT_CROSSINGS - 1);
        self.0[..=position].rotate_right(1);
        let (own, lists) = &mut self.0[0];
        if std::mem::replace(own, key) != key {
            let selection = Selection {
                names: around.names(from.numbering),
                limit: from.vertices.len() as u32,
                is_padded: true,
                keeps_origins: !around.frame.tables.is_empty(),
            };
            lists.copy(around.frame.links(), (to.vertices, to.slots), selection);
        }
        lists
    }
}
