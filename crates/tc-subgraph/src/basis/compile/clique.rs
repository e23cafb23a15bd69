//! A component that is a clique needs no loop.

use itertools::Itertools;
use tc_graph::pattern::{Mask, bit};

use super::Compiler;
use crate::basis::cliques::weighted;
use crate::basis::cost_model::Scope;
use crate::basis::factor_graph::FactorGraph;
use crate::basis::program::{Arcs, Id, Node};

impl Compiler<'_> {
    /// The factors for a `component`, if it is a clique that has no table, or only the weights once on each edge.
    pub(super) fn clique(&mut self, graph: &FactorGraph, component: Mask, scope: &Scope) -> Option<Vec<Id>> {
        let (size, bare) =
            (component.count_ones() as usize, FactorGraph { tables: Vec::new(), ..graph.clone() });
        if size < 3 || !bare.is_plain_clique(component, 0) {
            return None;
        }
        let tables = graph.tables.iter().filter(|&&(tail, ..)| component & bit(tail) != 0).collect_vec();
        let Some(&&(.., arcs)) = tables.first() else { return Some(self.plain_clique(size, scope)) };
        let are_weights = self.weighs_all && !self.is_directed && tables.len() == size * (size - 1) / 2;
        (are_weights && weighted::fits(size, self.weight_bits))
            .then(|| vec![self.program.add(Node::AllCliques(size, Some(arcs.forward)))])
    }

    /// If its table on the edges is needed anyway, that is summed.
    fn plain_clique(&mut self, size: usize, scope: &Scope) -> Vec<Id> {
        let mut candidates = vec![vec![self.program.add(Node::AllCliques(size, None))]];
        if let Some(table) = self.program.find(&Node::Cliques(size)).filter(|_| self.planner.revision() > 2) {
            let (arcs, input) =
                (Some(Arcs { forward: table, backward: table }), self.program.add(Node::Ones));
            candidates.push(vec![self.program.add(Node::Product { arcs, input })]);
        }
        self.cheapest(candidates, scope)
    }
}
