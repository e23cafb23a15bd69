//! Which vertices of a block are worth trying as the root of its loop.

use std::cmp::Reverse;

use itertools::Itertools;
use tc_graph::pattern::{Mask, bit, members};

use crate::basis::cost_model::Scope;
use crate::basis::factor_graph::FactorGraph;

/// How many roots are tried for a block that needs nested loops, by the depth of its own loop.
const TRIED_ROOTS: [usize; 3] = [4, 3, 1];

/// The cycles that are left for nested loops if `root` is held.
pub(super) fn difficulty(graph: &FactorGraph, block: Mask, root: usize, keep: Mask, scope: &Scope) -> usize {
    graph.cycles(
        if scope.is_top() { graph.without_pieces(block, root, keep, false) } else { block } & !bit(root),
    )
}

/// The roots `among` a block that are worth trying, best first.
pub(super) fn roots(graph: &FactorGraph, block: Mask, among: Mask, keep: Mask, scope: &Scope) -> Vec<usize> {
    let rank = |root: usize| {
        (
            difficulty(graph, block, root, keep, scope),
            Reverse((graph.adjacency.0[root] & block).count_ones()),
            root,
        )
    };
    let ranked = members(among).map(rank).sorted().collect_vec();
    let tried = match ranked.iter().take_while(|(cycles, ..)| *cycles == 0).count() {
        0 => TRIED_ROOTS[scope.depth().min(TRIED_ROOTS.len() - 1)],
        easy => easy,
    };
    ranked.into_iter().take(tried).map(|(.., root)| root).collect()
}
