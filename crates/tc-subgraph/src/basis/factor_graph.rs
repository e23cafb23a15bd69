//! A pattern with tables on its vertices and edges, and the cuts along which it comes apart.

use itertools::Itertools;

use super::program::{Arcs, Id, Program};
use tc_graph::pattern::{Adjacency, Mask, bit, members};

/// Stands for the sum, over all homomorphisms, of the product of all its tables.
#[derive(Clone)]
pub(super) struct FactorGraph<'a> {
    pub(super) adjacency: &'a Adjacency,
    pub(super) factors: Vec<Vec<Id>>,
    /// Each with the edge that it is on, from its forward table's tail.
    pub(super) tables: Vec<(usize, usize, Arcs)>,
}

impl FactorGraph<'_> {
    /// The product of the tables on the edge from `u` to `v`.
    pub(super) fn arcs(&self, u: usize, v: usize, program: &mut Program) -> Option<Arcs> {
        let oriented = |&(a, b, arcs): &(usize, usize, Arcs)| {
            if (a, b) == (u, v) { Some(arcs) } else { ((b, a) == (u, v)).then(|| arcs.reversed()) }
        };
        let (forward, backward): (Vec<_>, Vec<_>) =
            self.tables.iter().filter_map(oriented).map(|arcs| (arcs.forward, arcs.backward)).unzip();
        (!forward.is_empty())
            .then(|| Arcs { forward: program.hadamard(forward), backward: program.hadamard(backward) })
    }

    /// The vertices of `side` that hang on `vertex` alone: every path from them to `base` passes through it.
    pub(super) fn hanging(&self, side: Mask, base: Mask, vertex: usize) -> Mask {
        let rest = side & !bit(vertex);
        rest & !self.adjacency.layers(base, rest).fold(0, |reached, layer| reached | layer)
    }

    /// The vertices of `side` that hang on none of the others.
    pub(super) fn block(&self, side: Mask, base: Mask) -> Mask {
        members(side).fold(side, |block, vertex| {
            if block & bit(vertex) == 0 { block } else { block & !self.hanging(side, base, vertex) }
        })
    }

    /// The block with the most edges in a connected part that has a cycle.
    pub(super) fn largest_block(&self, part: Mask) -> Option<Mask> {
        let mut waiting = vec![(part & part.wrapping_neg(), part & (part - 1))];
        let mut blocks = Vec::new();
        while let Some((base, rest)) = waiting.pop() {
            for side in self.adjacency.components(rest) {
                let block = self.block(side, base);
                blocks.push(block | base);
                waiting.extend(members(block).map(|vertex| (bit(vertex), self.hanging(side, base, vertex))));
            }
        }
        blocks
            .into_iter()
            .filter(|block| block.count_ones() > 2)
            .max_by_key(|&block| self.adjacency.edges(block))
    }

    /// The number of independent cycles in a connected part.
    pub(super) fn cycles(&self, part: Mask) -> usize {
        (self.adjacency.edges(part) + 1).saturating_sub(part.count_ones() as usize)
    }

    /// Whether `piece` and the edge `ends` are a clique, with no table anywhere but on that edge and its ends.
    pub(super) fn is_plain_clique(&self, piece: Mask, ends: Mask) -> bool {
        let all = piece | ends;
        let has_table =
            |&(a, b, _): &(usize, usize, Arcs)| (bit(a) | bit(b)) & !all == 0 && bit(a) | bit(b) != ends;
        members(piece).all(|vertex| {
            self.factors[vertex].is_empty() && (self.adjacency.0[vertex] | bit(vertex)) & all == all
        }) && !self.tables.iter().any(has_table)
    }

    /// What is left of a block once the pieces that hang on one edge have become tables on it. The root and the
    /// vertices to `keep` stay.
    ///
    /// Take a square with a roof on one side. If the root is at the floor, the roof becomes a table that counts the
    /// triangles on each edge, and the square is left. If the root is under the roof, the roof stays: the loop has the
    /// root's neighbours at hand, and gets the roof from them by one product. A roof that would need a nested loop
    /// becomes a table even there, and so does any roof if it `cuts_all`.
    pub(super) fn without_pieces(&self, mut block: Mask, root: usize, keep: Mask, cuts_all: bool) -> Mask {
        let whole = block;
        for (a, b) in members(whole).tuple_combinations().filter(|&(a, b)| self.adjacency.0[a] & bit(b) != 0)
        {
            let ends = bit(a) | bit(b);
            if block & ends != ends {
                continue;
            }
            // The pieces are taken whole, with whatever has already been cut from them.
            let pieces = self.adjacency.components(whole & !ends).collect_vec();
            for &piece in pieces.iter().filter(|&&piece| piece & (keep | bit(root)) == 0) {
                let needs_nesting = self.cycles((piece | ends) & !bit(root)) > 0;
                let is_cut = match pieces.len() {
                    1 => self.is_plain_clique(piece, ends),
                    _ => cuts_all || ends & bit(root) == 0 || needs_nesting,
                };
                block &= if is_cut { !piece } else { Mask::MAX };
            }
        }
        block
    }
}
