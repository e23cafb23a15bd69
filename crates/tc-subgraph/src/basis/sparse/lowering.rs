//! Turns a block with some vertices at the root into one [`Statement`].
//!
//! More vertices are held, in nested loops, until the rest is a forest. Each tree is then summed from its leaves, which
//! all touch a held vertex, so every vector is sparse. Take the 5-cycle r a b c d with r at the root. Both a and d are
//! the root's neighbours N, both b and c are the product W = N·A, and the count is the sum of W(b) W(c) over the edges.

use itertools::Itertools;
use tc_graph::pattern::{Adjacency, Mask, bit, members};

use super::block::Block;
use super::estimate::Estimator;
use super::expression::{Addend, Expression, Extent, Level, Neighbours, Ref, Statement};
use crate::basis::id::Id;

/// The cheapest statement that is found. If it `is_ordered`, all other vertices lie below the root.
pub(super) fn lower(block: &Block, is_ordered: bool, estimator: &mut Estimator) -> Statement {
    let mut lowering =
        Lowering { block, adjacency: block.adjacency(), is_ordered, holds: Vec::new(), estimator };
    lowering.hold(block.held);
    let seconds = lowering.next_to_hold().collect_vec();
    let statements = seconds.into_iter().map(|second| {
        lowering.holds.truncate(1);
        lowering.hold(bit(second));
        while let Some(next) = lowering.next_to_hold().max_by_key(|&v| lowering.usefulness(v)) {
            lowering.hold(bit(next));
        }
        let statement = lowering.statement();
        (lowering.estimator.work(&statement).map(|(_, seconds)| seconds).sum::<f64>(), statement)
    });
    let cheapest = statements.min_by(|a, b| a.0.total_cmp(&b.0));
    cheapest.map_or_else(|| lowering.statement(), |(_, statement)| statement)
}

/// The vertices of one level.
struct Hold {
    vertices: Mask,
    /// Their adjacent twins, whose images are kept below theirs. The count is multiplied to make up for that.
    twins: Mask,
}

struct Lowering<'a> {
    block: &'a Block,
    adjacency: Adjacency,
    is_ordered: bool,
    holds: Vec<Hold>,
    estimator: &'a mut Estimator,
}

impl Lowering<'_> {
    fn held(&self, levels: usize) -> Mask {
        self.holds[..levels].iter().map(|hold| hold.vertices).sum()
    }

    fn free(&self) -> Mask {
        self.block.all() & !self.held(self.holds.len())
    }

    fn hold(&mut self, vertices: Mask) {
        let mut twins = self.block.adjacent_twins(vertices.trailing_zeros() as usize) & self.free();
        if self.is_ordered && self.holds.is_empty() {
            twins = 0;
        }
        for hold in &self.holds {
            twins &= if hold.twins & vertices == 0 { !hold.twins } else { hold.twins };
        }
        self.holds.push(Hold { vertices, twins });
    }

    /// The neighbours of held vertices in the free components that have a cycle.
    fn next_to_hold(&self) -> impl Iterator<Item = usize> + use<> {
        let (adjacency, free) = (&self.adjacency, self.free());
        let cyclic =
            adjacency.components(free).filter(|&part| adjacency.edges(part) >= part.count_ones() as usize);
        members(cyclic.sum::<Mask>() & adjacency.around(self.block.all() & !free))
    }

    /// Holding a vertex breaks more cycles if it has more free neighbours, and is cheaper if it has more held ones.
    fn usefulness(&self, vertex: usize) -> [u32; 2] {
        [self.free(), !self.free()].map(|among| (self.adjacency.0[vertex] & among).count_ones())
    }

    fn statement(&mut self) -> Statement {
        let (mut nest, mut numbers) = (Vec::new(), Vec::new());
        for level in 0..self.holds.len() {
            let vertices = self.holds[level].vertices;
            let first = vertices.trailing_zeros() as usize;
            if level > 0 {
                let candidates = self.neighbours(first, level, false);
                nest.push(self.hadamard(candidates, Vec::new()));
            }
            let (plain, mut weights) =
                (self.neighbours(first, level, false), self.neighbours(first, level, true));
            weights.retain(|vector| !plain.contains(vector));
            let tables = members(vertices).flat_map(|v| &self.block.factors[v]).copied().collect_vec();
            if !weights.is_empty() || !tables.is_empty() {
                weights.push(self.estimator.add(Expression::Held(level)));
                let weight = self.hadamard(weights, tables);
                numbers.push(self.estimator.add(Expression::Sum(weight)));
            }
        }
        let target: Mask = self.block.target.iter().copied().map(bit).sum();
        let trees = self.adjacency.components(self.free()).filter(|tree| tree & target == 0).collect_vec();
        numbers.extend(trees.into_iter().filter_map(|tree| self.sum_over(tree, &nest)));
        numbers.sort_by_key(|&number| self.estimator.expressions.level(number));
        let addend = match self.block.target[..] {
            [vertex] => Addend::Vector(self.vector_at(vertex, 0)),
            [tail, head] => Addend::Slots([self.vector_at(tail, bit(head)), self.vector_at(head, bit(tail))]),
            _ => Addend::One,
        };
        let times = self.holds.iter().map(|hold| u64::from(hold.twins.count_ones()) + 1).product();
        Statement { nest, times, numbers, addend }
    }

    /// The number for a free tree, summed at whichever of its vertices or edges is cheapest.
    fn sum_over(&mut self, tree: Mask, nest: &[Ref]) -> Option<Ref> {
        let mut sums = Vec::new();
        for u in members(tree) {
            sums.push(Expression::Sum(self.vector_at(u, 0)));
            for v in members(self.adjacency.0[u] & tree).filter(|&v| v < u) {
                let (tail, head) = (self.vector_at(u, bit(v)), self.vector_at(v, bit(u)));
                sums.push(match tail <= head {
                    true => Expression::Across { tail, head, table: self.block.tables[u][v] },
                    false => Expression::Across { tail: head, head: tail, table: self.block.tables[v][u] },
                });
            }
        }
        let priced = sums.into_iter().map(|sum| {
            let sum = self.estimator.add(sum);
            (self.estimator.seconds(sum, nest), sum)
        });
        priced.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|(_, sum)| sum)
    }

    /// For each image of `vertex`, the value of its tree without the branch at `parent`.
    fn vector_at(&mut self, vertex: usize, parent: Mask) -> Ref {
        if let Some(level) = self.holds.iter().position(|hold| hold.vertices & bit(vertex) != 0) {
            return self.estimator.add(Expression::Held(level));
        }
        let (mut neighbours, mut vectors) = (self.neighbours(vertex, self.holds.len(), true), Vec::new());
        for child in members(self.adjacency.0[vertex] & self.free() & !parent) {
            let input = self.vector_at(child, bit(vertex));
            let (extent, implied) = self.extent(child, vertex, self.estimator.expressions.level(input));
            let table = self.block.tables[child][vertex];
            vectors.push(self.estimator.add(Expression::Product { input, table, extent }));
            neighbours.retain(|vector| !implied.contains(vector));
        }
        vectors.append(&mut neighbours);
        self.hadamard(vectors, self.block.factors[vertex].clone())
    }

    /// Where the product from `child` to `vertex` is needed, as far as the vertices down to its `level` tell. It comes
    /// with the vectors of ones that it need not be multiplied by.
    fn extent(&mut self, child: usize, vertex: usize, level: Level) -> (Extent, Vec<Ref>) {
        let layers = self.adjacency.layers(self.held(level + 1), self.free()).collect_vec();
        let distance = |v: usize| layers.iter().position(|layer| layer & bit(v) != 0);
        if distance(child) < distance(vertex) {
            return (self.outward(), Vec::new());
        }
        let neighbours = self.neighbours(vertex, level + 1, false);
        let is_next_to_child = |&&mask: &&Ref| match self.estimator.expressions[mask] {
            Expression::Neighbours(own) => self.holds[own.of].vertices & self.adjacency.0[child] != 0,
            _ => false,
        };
        match neighbours.iter().find(is_next_to_child) {
            Some(&mask) if level > 0 && self.block.tables[child][vertex].is_none() => {
                (Extent::Triangles(mask), vec![mask])
            }
            _ => (Extent::Mask(self.walks_to(vertex, &layers, level)), neighbours),
        }
    }

    /// The walks that follow a shortest path from the held vertices to `vertex`. They end at all its images.
    fn walks_to(&mut self, vertex: usize, layers: &[Mask], level: Level) -> Ref {
        let before = layers.iter().map(|layer| layer & self.adjacency.0[vertex]).enumerate();
        match before.into_iter().find(|&(_, neighbours)| neighbours != 0) {
            Some((1.., neighbours)) => {
                let input = self.walks_to(neighbours.trailing_zeros() as usize, layers, level);
                self.estimator.add(Expression::Product { input, table: None, extent: self.outward() })
            }
            _ => {
                let neighbours = self.neighbours(vertex, level + 1, false);
                self.hadamard(neighbours, Vec::new())
            }
        }
    }

    fn outward(&self) -> Extent {
        if self.is_ordered { Extent::BelowRoot } else { Extent::Everywhere }
    }

    /// What the edges from the first so many `levels` give `vertex`, with their tables or without.
    fn neighbours(&mut self, vertex: usize, levels: usize, is_weighted: bool) -> Vec<Ref> {
        let mut vectors = Vec::new();
        for (of, hold) in self.holds[..levels].iter().enumerate() {
            let held = hold.vertices & self.adjacency.0[vertex];
            let below = if hold.twins & bit(vertex) == 0 { self.is_ordered.then_some(0) } else { Some(of) };
            let tables = members(held).filter_map(|v| self.block.tables[v][vertex].filter(|_| is_weighted));
            let tables = tables.map(Some).pad_using(usize::from(held != 0), |_| None);
            vectors
                .extend(tables.map(|table| {
                    self.estimator.add(Expression::Neighbours(Neighbours { of, table, below }))
                }));
        }
        vectors
    }

    fn hadamard(&mut self, mut vectors: Vec<Ref>, mut tables: Vec<Id>) -> Ref {
        vectors.sort_unstable();
        tables.sort_unstable();
        match (&vectors[..], &tables[..]) {
            (&[only], []) => only,
            _ => self.estimator.add(Expression::Hadamard { vectors, tables }),
        }
    }
}
