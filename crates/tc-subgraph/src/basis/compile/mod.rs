//! Compiles homomorphism counts into one [`Program`].
//!
//! Components multiply. A bridge is a sparse product, and what hangs on a vertex or an edge becomes a table
//! there. A block that remains is opened by holding one of its vertices at a root, in a loop; the rest is
//! compiled by the same rules, and if it still has a cycle the loops nest. Wherever there is a choice, the
//! candidate that adds the least to the program so far is taken. As a [`sparse`] loop, a block is one node.

mod clique;
mod roots;
mod sparse;

use hashbrown::HashMap;
use itertools::Itertools;
use num_bigint::BigInt;
use tc_plan::{Error, Planner};

use super::attributes;
use super::cost_model::{CostModel, Scope};
use super::expansion::Combination;
use super::factor_graph::FactorGraph;
use super::program::{Arcs, FAR, Id, Loop, Loops, Node, Output, Program, Window};
use super::sparse::Block;
use super::terms::Term;
use super::tuning::EffortTuning;
use crate::setting::Setting;
use roots::{difficulty, roots};
use tc_graph::Weights;
use tc_graph::pattern::{Adjacency, FROM, HEAD, Mask, Pattern, TAIL, TO, bit, members};

/// What a loop gives, in the pattern's terms.
#[derive(Clone, Copy)]
enum Target {
    /// Any table whose sum is the block's. Only a sparse loop makes one.
    Total,
    AtRoot,
    At(usize),
    OnEdgeTo(usize),
}

impl Target {
    fn mask(self) -> Mask {
        match self {
            Self::Total | Self::AtRoot => 0,
            Self::At(vertex) | Self::OnEdgeTo(vertex) => bit(vertex),
        }
    }
}

pub(super) struct Compiler<'a> {
    program: Program,
    model: CostModel<'a>,
    /// Each is the sum, over all vertices, of a product of tables.
    sums: Vec<Vec<Id>>,
    sum_of: HashMap<Pattern, usize>,
    sparse_loops: HashMap<Block, Id>,
    /// Whether the block at hand is to become sparse loops.
    is_sparse: bool,
    /// The factor on the effort for trying those in a mixed program.
    reluctance: f64,
    /// The program is given up once it has added so many more seconds.
    seconds_left: f64,
    pins: [Option<u32>; 2],
    /// Whether the directions of the pattern's arcs matter in this host.
    one_way: bool,
    /// Whether the host is directed, and whether each edge has the weights besides its tags.
    is_directed: bool,
    weighs_all: bool,
    /// No weight is above two to this power.
    weight_bits: u64,
    planner: &'a Planner,
    tuning: EffortTuning,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(
        program: Program,
        model: CostModel<'a>,
        pins: [Option<u32>; 2],
        one_way: bool,
        tuning: EffortTuning,
        planner: &'a Planner,
    ) -> Self {
        let (sums, sum_of, sparse_loops) = Default::default();
        let is_sparse = program.loops == Loops::Sparse;
        Self {
            program,
            model,
            sums,
            sum_of,
            sparse_loops,
            is_sparse,
            reluctance: 1.0,
            seconds_left: f64::INFINITY,
            pins,
            one_way,
            is_directed: false,
            weighs_all: false,
            weight_bits: 0,
            planner,
            tuning,
        }
    }

    /// Sets how the tables on a pattern's edges are read.
    pub(super) fn with_attributes(self, setting: &Setting) -> Self {
        Self {
            is_directed: setting.graph.is_directed(),
            weighs_all: attributes::weighs_all_edges(setting),
            weight_bits: setting.weights().map_or(0, Weights::bits),
            ..self
        }
    }

    /// Gives up on a program that takes longer than so many `seconds`.
    pub(super) fn within(self, seconds: f64) -> Self {
        Self { seconds_left: seconds, ..self }
    }

    pub(super) fn finish(self) -> (Program, Vec<Vec<Id>>) {
        (self.program, self.sums)
    }

    pub(super) fn terms(&mut self, combination: &Combination) -> Result<Vec<Term>, Error> {
        let term = |(pattern, coefficient): &(Pattern, BigInt)| {
            self.spend(pattern.len())?;
            let adjacency = attributes::simple(pattern).adjacency();
            let graph = self.factor_graph(pattern, &adjacency);
            let mut term = Term { coefficient: coefficient.clone(), sums: Vec::new(), table: None };
            for component in adjacency.components(pattern.all() & !attributes::tags(pattern)) {
                match pattern.marked(TAIL).filter(|&tail| component & bit(tail) != 0) {
                    Some(tail) => {
                        term.table = Some(self.marked(&graph, component, tail, pattern.marked(HEAD))?)
                    }
                    None => term.sums.push(self.sum(pattern, &graph, component)?),
                }
            }
            Ok(term)
        };
        combination.iter().map(term).collect()
    }

    /// Charges for one look at a quotient of so many `vertices`, and for the pricing since the last.
    fn spend(&mut self, vertices: usize) -> Result<(), Error> {
        self.planner.spend(self.tuning.open * vertices as f64 + self.tuning.visit * self.model.take_visits())
    }

    fn commit(&mut self, factors: &[Id], scope: &Scope) -> Result<(), Error> {
        self.seconds_left -= self.model.commit(&self.program, factors, scope);
        match self.seconds_left < 0.0 {
            true => Err(Error::Invalid("another kind of loop is quicker".into())),
            false => Ok(()),
        }
    }

    /// The candidate whose product costs the least to add.
    fn cheapest(&mut self, mut candidates: Vec<Vec<Id>>, scope: &Scope) -> Vec<Id> {
        candidates.sort_unstable();
        candidates.dedup();
        candidates.swap_remove(match candidates.len() {
            1 => 0,
            count => self.planner.decide(0..count, || self.model.cheapest(&self.program, &candidates, scope)),
        })
    }

    fn factor_graph<'n>(&mut self, pattern: &Pattern, adjacency: &'n Adjacency) -> FactorGraph<'n> {
        let mut graph =
            FactorGraph { adjacency, factors: vec![Vec::new(); pattern.len()], tables: Vec::new() };
        for (mark, pin) in [FROM, TO].into_iter().zip(self.pins) {
            pattern
                .marked(mark)
                .into_iter()
                .for_each(|vertex| graph.factors[vertex].push(self.program.add(Node::Pinned(pin))));
        }
        let labels = pattern.0.iter().map(attributes::label).enumerate();
        for (vertex, label) in
            labels.filter(|&(vertex, label)| label > 0 && attributes::tags(pattern) & bit(vertex) == 0)
        {
            graph.factors[vertex].push(self.program.add(Node::Labelled(label)));
        }
        for (u, v, number) in attributes::tables(pattern, self.is_directed, self.weighs_all) {
            let table = self.program.add(Node::OnArcs(number));
            let arcs = if self.is_directed {
                self.program.arcs(table)
            } else {
                Arcs { forward: table, backward: table }
            };
            graph.tables.push((u, v, arcs));
        }
        // A weight is 0 where there is no arc.
        if self.one_way && !self.weighs_all {
            let outgoing = self.program.add(Node::Outgoing);
            let arcs = self.program.arcs(outgoing);
            graph.tables.extend(attributes::simple(pattern).edges(true).map(|(u, v)| (u, v, arcs)));
        }
        graph
    }

    /// The number of the sum for one component.
    fn sum(&mut self, pattern: &Pattern, graph: &FactorGraph, component: Mask) -> Result<usize, Error> {
        let with_tags = members(component).fold(component, |all, vertex| all | pattern[vertex].near());
        let form = (with_tags != pattern.all()).then(|| pattern.restricted(with_tags).canonical().0);
        let form = form.unwrap_or_else(|| pattern.clone());
        if let Some(&known) = self.sum_of.get(&form) {
            return Ok(known);
        }
        let scope = Scope::top(true);
        let factors = match self.clique(graph, component, &scope) {
            Some(factors) => factors,
            None => self.in_either_kind(component, &scope, |this| this.summand(graph, component, &scope))?,
        };
        self.commit(&factors, &scope)?;
        self.sums.push(factors);
        self.sum_of.insert(form, self.sums.len() - 1);
        Ok(self.sums.len() - 1)
    }

    /// The table for a component with a marked vertex or edge.
    fn marked(
        &mut self,
        graph: &FactorGraph,
        component: Mask,
        tail: usize,
        head: Option<usize>,
    ) -> Result<Id, Error> {
        let scope = Scope::top(false);
        let mut rest = component & !bit(tail);
        let factors = if let Some(head) = head {
            rest &= !bit(head);
            let mut tables =
                Vec::from_iter(graph.arcs(tail, head, &mut self.program).map(|arcs| arcs.forward));
            let (to_tail, to_head) = (graph.adjacency.0[tail], graph.adjacency.0[head]);
            for side in
                graph.adjacency.components(rest).filter(|side| side & to_tail != 0 && side & to_head != 0)
            {
                let (graph, piece) = self.folded(graph, side, bit(tail) | bit(head), &scope)?;
                tables.push(self.piece(&graph, piece, tail, head)?.forward);
                rest &= !side;
            }
            let mut at = |end: usize| {
                let own =
                    graph.adjacency.components(rest).filter(|side| side & graph.adjacency.0[end] != 0).sum();
                let factors = self.factors_at(graph, own, end, &scope, true)?;
                let weights = self.program.hadamard(factors);
                Ok::<_, Error>(self.program.add(Node::AtTail(weights)))
            };
            let (at_tail, at_head) = (at(tail)?, at(head)?);
            tables.into_iter().chain([at_tail, self.program.arcs(at_head).backward]).collect()
        } else {
            self.factors_at(graph, rest, tail, &scope, true)?
        };
        self.commit(&factors, &scope)?;
        Ok(self.program.hadamard(factors))
    }

    /// Tables whose product, summed over all vertices, is the factor graph's value on a connected `part`.
    fn summand(&mut self, graph: &FactorGraph, part: Mask, scope: &Scope) -> Result<Vec<Id>, Error> {
        let anchors = match graph.largest_block(part) {
            Some(block) if self.is_sparse => return self.sparse_summand(graph, part, block, scope),
            // The easiest roots leave the hardest part of a block as a piece, which is made before the last pass.
            Some(block) if scope.is_top() && self.model.is_for_shards() => members(block).collect(),
            Some(block) => roots(graph, block, block, 0, scope),
            None => members(part).collect(),
        };
        let candidates = anchors
            .into_iter()
            .map(|anchor| self.factors_at(graph, part & !bit(anchor), anchor, scope, false));
        let candidates = candidates.try_collect()?;
        Ok(self.cheapest(candidates, scope))
    }

    /// Tables whose product is the factor graph's value on `vertex` and `rest`, for each image of `vertex`.
    fn factors_at(
        &mut self,
        graph: &FactorGraph,
        rest: Mask,
        vertex: usize,
        scope: &Scope,
        may_spread: bool,
    ) -> Result<Vec<Id>, Error> {
        let mut factors = graph.factors[vertex].clone();
        let below = scope.below();
        for side in graph.adjacency.components(rest) {
            let touching = graph.adjacency.0[vertex] & side;
            factors.push(if touching.is_power_of_two() {
                let next = touching.trailing_zeros() as usize;
                let further = self.factors_at(graph, side & !touching, next, &below, true)?;
                self.bridge(graph, vertex, next, further)
            } else {
                let (graph, others) = self.folded(graph, side, bit(vertex), &below)?;
                let block = others | bit(vertex);
                self.in_either_kind(block, scope, |this| {
                    this.block_at(&graph, block, vertex, scope, may_spread)
                })?[0]
            });
        }
        factors.sort_unstable();
        Ok(factors)
    }

    /// The one table for a block at its `vertex`. If it `may_spread`, the root may be another vertex.
    fn block_at(
        &mut self,
        graph: &FactorGraph,
        block: Mask,
        vertex: usize,
        scope: &Scope,
        may_spread: bool,
    ) -> Result<Vec<Id>, Error> {
        let mut candidates = vec![vec![self.open(graph, block, vertex, Target::AtRoot, scope)?]];
        if may_spread && !self.is_sparse {
            let own = difficulty(graph, block, vertex, 0, scope);
            for root in roots(graph, block, block & !bit(vertex), bit(vertex), scope).into_iter().take(3) {
                if difficulty(graph, block, root, bit(vertex), scope) <= own {
                    candidates.push(vec![self.open(
                        graph,
                        block,
                        root,
                        Target::At(vertex),
                        &scope.below(),
                    )?]);
                }
            }
        }
        Ok(self.cheapest(candidates, scope))
    }

    /// What the `factors` at `next` give its neighbour `vertex`.
    fn bridge(&mut self, graph: &FactorGraph, vertex: usize, next: usize, factors: Vec<Id>) -> Id {
        let (arcs, input) = (graph.arcs(vertex, next, &mut self.program), self.program.hadamard(factors));
        self.program.add(Node::Product { arcs, input })
    }

    /// The part of `side` that forms a block with `base`, and the factor graph in which all that hangs on it has
    /// become factors. The base has none.
    fn folded<'n>(
        &mut self,
        graph: &FactorGraph<'n>,
        side: Mask,
        base: Mask,
        scope: &Scope,
    ) -> Result<(FactorGraph<'n>, Mask), Error> {
        let (mut folded, block) = (graph.clone(), graph.block(side, base));
        members(base).for_each(|vertex| folded.factors[vertex].clear());
        for vertex in members(block).filter(|_| block != side) {
            folded.factors[vertex] =
                self.factors_at(graph, graph.hanging(side, base, vertex), vertex, scope, true)?;
        }
        Ok((folded, block))
    }

    /// The table on the edge from `tail` to `head` for a piece that hangs on it.
    fn piece(&mut self, graph: &FactorGraph, piece: Mask, tail: usize, head: usize) -> Result<Arcs, Error> {
        let ends = bit(tail) | bit(head);
        if graph.is_plain_clique(piece, ends) {
            let cliques = self.program.add(Node::Cliques(piece.count_ones() as usize + 2));
            return Ok(Arcs { forward: cliques, backward: cliques });
        }
        let (mut graph, scope) = (graph.clone(), Scope::top(false));
        graph.tables.retain(|&(a, b, _)| bit(a) | bit(b) != ends);
        members(ends).for_each(|end| graph.factors[end].clear());
        let mut from = |root: usize, other: usize| {
            let open = |this: &mut Self| {
                Ok(vec![this.open(&graph, piece | ends, root, Target::OnEdgeTo(other), &scope)?])
            };
            self.in_either_kind(piece | ends, &scope, open).map(|tables| tables[0])
        };
        let (forward, backward) = (from(tail, head)?, from(head, tail)?);
        Ok(match self.cheapest(vec![vec![forward], vec![backward]], &scope)[0] {
            _ if forward == backward => Arcs { forward, backward },
            cheaper if cheaper == forward => self.program.arcs(forward),
            _ => self.program.arcs(backward).reversed(),
        })
    }

    /// The table for a block, with `root` held in a loop. The target vertex has no factors.
    fn open(
        &mut self,
        graph: &FactorGraph,
        whole: Mask,
        root: usize,
        target: Target,
        scope: &Scope,
    ) -> Result<Id, Error> {
        self.spend(graph.factors.len())?;
        let is_sparse = self.is_sparse;
        let block =
            if scope.is_top() { graph.without_pieces(whole, root, target.mask(), is_sparse) } else { whole };
        let mut outer = graph.clone();
        for piece in graph.adjacency.components(whole & !block) {
            if let Some((a, b)) = members(graph.adjacency.around(piece) & block).collect_tuple() {
                outer.tables.push((a, b, self.piece(graph, piece, a, b)?));
            }
        }
        outer.tables.retain(|&(a, b, _)| (bit(a) | bit(b)) & !block == 0);
        let rest = block & !bit(root);
        let other = rest.trailing_zeros() as usize;
        match target {
            Target::AtRoot if rest.is_power_of_two() => {
                Ok(self.bridge(&outer, root, other, outer.factors[other].clone()))
            }
            Target::At(_) if rest.is_power_of_two() => {
                Ok(self.bridge(&outer, other, root, outer.factors[root].clone()))
            }
            Target::Total => self.sparse_loop(&outer, block, &[], scope),
            Target::AtRoot if is_sparse => self.sparse_loop(&outer, block, &[root], scope),
            Target::OnEdgeTo(head) if is_sparse => self.sparse_loop(&outer, block, &[root, head], scope),
            _ => self.hold(&outer, block, root, target, scope),
        }
    }

    /// The loop itself.
    fn hold(
        &mut self,
        outer: &FactorGraph,
        block: Mask,
        root: usize,
        target: Target,
        scope: &Scope,
    ) -> Result<Id, Error> {
        let distance = |vertex: usize| scope.distances.get(vertex).copied().unwrap_or(FAR);
        let radius = members(block).map(distance).max().unwrap_or(FAR);
        let rim: Mask = members(block).filter(|&vertex| distance(vertex) == radius).map(bit).sum();
        // Only a ball of the whole host can be copied without its rim.
        let has_rim = outer.adjacency.edges(rim) > 0 || scope.depth() != 1 || self.planner.revision() == 1;
        let window = Window { radius, roots: distance(root), has_rim };
        let rest = block & !bit(root);
        let mut inner = FactorGraph { factors: vec![Vec::new(); outer.factors.len()], ..outer.clone() };
        let (mut imports, mut tables) = (Vec::new(), Vec::new());
        for vertex in members(block) {
            for &source in &outer.factors[vertex] {
                imports.push((source, distance(vertex)));
                inner.factors[vertex].push(self.program.add(Node::Import(source)));
            }
        }
        for vertex in members(outer.adjacency.0[root] & rest) {
            let table = outer.arcs(root, vertex, &mut self.program).map(|arcs| arcs.forward);
            inner.factors[vertex].push(self.program.add(Node::Seed(table)));
            tables.extend(table);
        }
        for &(a, b, _) in outer.tables.iter().filter(|&&(a, b, _)| (bit(a) | bit(b)) & !rest == 0) {
            tables.extend(
                outer
                    .arcs(a, b, &mut self.program)
                    .into_iter()
                    .flat_map(|arcs| [arcs.forward, arcs.backward]),
            );
        }
        let mut distances = vec![FAR; outer.factors.len()];
        for (layer, distance) in outer.adjacency.layers(bit(root), block).zip(0..) {
            members(layer).for_each(|vertex| distances[vertex] = distance);
        }
        let inside = scope.inside(window, &distances);
        let (output, factors, at) = match target {
            Target::Total | Target::AtRoot => (Output::AtRoot, self.summand(&inner, rest, &inside)?, root),
            Target::At(vertex) => {
                let weights = inner.factors[root].iter().copied().sorted().collect();
                (
                    Output::Spread(weights),
                    self.factors_at(&inner, rest & !bit(vertex), vertex, &inside, true)?,
                    vertex,
                )
            }
            Target::OnEdgeTo(vertex) => {
                (Output::OnSlots, self.factors_at(&inner, rest & !bit(vertex), vertex, &inside, true)?, root)
            }
        };
        let (imports, tables) =
            (imports.into_iter().sorted().dedup().collect(), tables.into_iter().sorted().dedup().collect());
        Ok(self.program.add(Node::Loop(Loop {
            output,
            factors,
            imports,
            tables,
            window,
            distance: distance(at),
        })))
    }
}
