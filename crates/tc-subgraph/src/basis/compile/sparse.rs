//! Compiles a block into a sparse loop. What hangs on its vertices and edges has become tables, as for any loop.

use itertools::Itertools;
use tc_graph::pattern::{Mask, bit, members};
use tc_plan::Error;

use super::{Compiler, Target};
use crate::basis::cost_model::Scope;
use crate::basis::factor_graph::FactorGraph;
use crate::basis::program::{Id, Loops};
use crate::basis::sparse::Block;

impl Compiler<'_> {
    /// The tables that `compile` gives for a `part`. A mixed program tries sparse loops too, if nested ones are so dear
    /// that it is worth the effort. Each time that they lose, it takes more to try them again.
    pub(super) fn in_either_kind(
        &mut self,
        part: Mask,
        scope: &Scope,
        compile: impl Fn(&mut Self) -> Result<Vec<Id>, Error>,
    ) -> Result<Vec<Id>, Error> {
        let (tables, size) = (compile(self)?, part.count_ones() as usize);
        let may_mix = matches!(self.program.loops, Loops::Mixed | Loops::Either)
            && !self.is_sparse
            && scope.is_top()
            && size <= Block::MAX_VERTICES;
        let (planner, effort) = (self.planner, self.tuning.lowering(size) * self.reluctance);
        let is_worth_it = || {
            let at_stake = match self.program.loops {
                Loops::Either => self.model.price(&self.program, &tables, scope),
                _ => self.model.nested_price(&self.program, &tables, scope),
            };
            self.tuning.other_loops * at_stake > effort
        };
        if !may_mix || !planner.decide_whether(is_worth_it) {
            return Ok(tables);
        }
        self.is_sparse = true;
        let sparse = compile(self)?;
        self.is_sparse = false;
        let cheapest = self.cheapest(vec![tables.clone(), sparse], scope);
        self.reluctance = if cheapest == tables { self.reluctance * self.tuning.discouragement } else { 1.0 };
        Ok(cheapest)
    }

    /// Tables whose product, summed over all vertices, is the value of a connected `part` with this largest `block`.
    ///
    /// A block may fall apart at an edge, as a house does into a square and a roof. Any one of those pieces can be the
    /// loop, with the others as tables on its edges.
    pub(super) fn sparse_summand(
        &mut self,
        graph: &FactorGraph,
        part: Mask,
        block: Mask,
        scope: &Scope,
    ) -> Result<Vec<Id>, Error> {
        let mut folded = graph.clone();
        for vertex in members(block) {
            let hanging = graph.hanging(part & !block | bit(vertex), block & !bit(vertex), vertex);
            folded.factors[vertex] = self.factors_at(graph, hanging, vertex, &scope.below(), true)?;
        }
        let mut candidates = Vec::new();
        if block.count_ones() == 3 {
            candidates.push(vec![self.sparse_loop(&folded, block, &[], scope)?]);
        }
        let core = |anchor: &usize| folded.without_pieces(block, *anchor, 0, true);
        for anchor in members(block).unique_by(core) {
            candidates.push(match core(&anchor).count_ones() {
                2 => {
                    let edge = self.open(&folded, block, anchor, Target::AtRoot, scope)?;
                    folded.factors[anchor].iter().copied().chain([edge]).sorted().collect()
                }
                _ => vec![self.open(&folded, block, anchor, Target::Total, scope)?],
            });
        }
        Ok(self.cheapest(candidates, scope))
    }

    /// The loop for a block, whose sum is taken apart by the images of the `target`. The target's factors are left out.
    pub(super) fn sparse_loop(
        &mut self,
        graph: &FactorGraph,
        block: Mask,
        target: &[usize],
        scope: &Scope,
    ) -> Result<Id, Error> {
        let vertices = members(block).collect_vec();
        if vertices.len() > Block::MAX_VERTICES {
            return Err(Error::Limit {
                what: "the size of a sparse loop",
                limit: Block::MAX_VERTICES as u64,
            });
        }
        let name = |vertex: usize| (block & (bit(vertex) - 1)).count_ones() as usize;
        let neighbours = |&v: &usize| members(graph.adjacency.0[v] & block).map(name).map(bit).sum();
        let factors =
            |v: &usize| graph.factors[*v].iter().copied().filter(|_| !target.contains(v)).sorted().collect();
        let mut table = |u: usize, v: usize| graph.arcs(u, v, &mut self.program).map(|arcs| arcs.forward);
        let whole = Block {
            neighbours: vertices.iter().map(neighbours).collect(),
            factors: vertices.iter().map(factors).collect(),
            tables: vertices.iter().map(|&u| vertices.iter().map(|&v| table(u, v)).collect()).collect(),
            target: target.iter().copied().map(name).collect(),
            held: 0,
        }
        .holding(0);
        if let Some(&known) = self.sparse_loops.get(&whole) {
            return Ok(known);
        }
        let mut candidates = Vec::new();
        for held in (0..vertices.len()).map(bit).chain([0]) {
            let (id, statements) = self.program.add_sparse(whole.holding(held));
            self.planner.spend(self.tuning.lower * (statements * vertices.len().pow(2)) as f64)?;
            candidates.push(vec![id]);
        }
        let cheapest = self.cheapest(candidates, scope)[0];
        self.sparse_loops.insert(whole, cheapest);
        Ok(cheapest)
    }
}
