//! A path or a cycle, seen as two halves out of one root.

use crate::query::Query;
use crate::setting::Setting;

#[derive(Clone)]
pub(super) struct Chain {
    pub(super) closed: bool,
    /// The pattern's root, and the vertices that the two halves visit: with the arcs, and against them.
    pub(super) root: usize,
    pub(super) halves: [Vec<usize>; 2],
}

impl Chain {
    /// `None` unless the pattern is a path or a cycle that is worth halving, and the question allows it.
    pub(super) fn of(query: &Query, setting: &Setting) -> Option<Self> {
        let (pattern, options, directed) = (&query.pattern, &setting.options, setting.graph.is_directed());
        if options.induced || options.from.is_some() || pattern.len() < 4 {
            return None;
        }
        let cycle = pattern.as_chain(true, directed);
        let Some(order) = cycle else {
            return Some(Self::cut(&pattern.as_chain(false, directed)?, (pattern.len() - 1) / 2));
        };
        let middle = order.len() / 2;
        let halves = [order[1..=middle].to_vec(), order[middle..].iter().rev().copied().collect()];
        Some(Self { closed: true, root: order[0], halves })
    }

    /// The pattern's arc that a half follows in one `step`, from its tail to its head.
    pub(super) fn arc(&self, side: usize, step: usize) -> [usize; 2] {
        let half = &self.halves[side];
        let (near, far) = (step.checked_sub(1).map_or(self.root, |before| half[before]), half[step]);
        if side == 0 { [near, far] } else { [far, near] }
    }

    /// The path that visits the pattern's vertices in this order, with so many edges in its first half.
    pub(super) fn cut(order: &[usize], edges: usize) -> Self {
        let middle = order.len() - 1 - edges;
        let halves = [order[middle + 1..].to_vec(), order[..middle].iter().rev().copied().collect()];
        Self { closed: false, root: order[middle], halves }
    }

    /// The edges of each half. Unless the ends are fixed, the second is never the shorter.
    pub(super) fn lengths(&self) -> [usize; 2] {
        self.halves.each_ref().map(Vec::len)
    }
}
