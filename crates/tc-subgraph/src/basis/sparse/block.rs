//! What a sparse loop counts. This is all that stored work depends on: how it is counted may change freely.

use itertools::{Itertools, iproduct};
use tc_graph::pattern::{Adjacency, Mask, bit, members};

use crate::basis::id::Id;

/// A 2-connected graph with tables on its vertices and edges. It stands for the sum, over its homomorphisms, of the
/// product of those tables.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Block {
    pub(crate) neighbours: Vec<Mask>,
    /// For each vertex, ascending.
    pub(crate) factors: Vec<Vec<Id>>,
    /// For each tail and head.
    pub(crate) tables: Vec<Vec<Option<Id>>>,
    /// The sum is taken apart by the image of no vertex, of one, or of the ends of an edge.
    pub(crate) target: Vec<usize>,
    /// The vertices that are held at the root. If there is none, the root is the greatest image.
    pub(crate) held: Mask,
}

impl Block {
    /// The most vertices. Each independent set of a block may need a statement of its own.
    pub(crate) const MAX_VERTICES: usize = 10;

    pub(super) fn all(&self) -> Mask {
        bit(self.neighbours.len()) - 1
    }

    pub(super) fn adjacency(&self) -> Adjacency {
        Adjacency(self.neighbours.clone())
    }

    /// The nodes that it reads.
    pub(crate) fn sources(&self) -> Vec<Id> {
        let tables = self.tables.iter().flatten().flatten();
        self.factors.iter().flatten().chain(tables).copied().sorted().dedup().collect()
    }

    /// Its sum is below two to this power, in absolute value, even without any sign. It goes by the `bits` of each table,
    /// and by those of the host's number of slots and of its greatest degree.
    pub(super) fn bits(&self, bits: impl Fn(Id) -> u64, [slots, degree]: [u64; 2]) -> u64 {
        let on_edges = (0..).zip(&self.tables).flat_map(|(u, row)| row[..u].iter().flatten());
        let tables: u64 = self.factors.iter().flatten().chain(on_edges).map(|&id| bits(id)).sum();
        // One edge goes to a slot, and each further vertex to a neighbour of an earlier one.
        tables + slots + degree * (self.neighbours.len() as u64 - 2)
    }

    /// The same with these vertices at the root.
    pub(crate) fn holding(&self, held: Mask) -> Self {
        Self { held, ..self.clone() }.canonical()
    }

    /// Each way in which some vertices can share the greatest image, up to symmetry, and how often it occurs.
    pub(super) fn by_greatest_image(&self) -> impl Iterator<Item = (usize, Self)> {
        let adjacency = self.adjacency();
        let independent = (1..=self.all()).filter(|&set| adjacency.around(set) & set == 0);
        independent.map(|set| self.holding(set)).sorted().dedup_with_count()
    }

    /// The neighbours of `vertex` that can change places with it. Their images are all distinct.
    pub(super) fn adjacent_twins(&self, vertex: usize) -> Mask {
        let is_twin = |&other: &usize| {
            let swap = |v: usize| match v {
                _ if v == vertex => other,
                _ if v == other => vertex,
                _ => v,
            };
            self.neighbours[vertex] | bit(vertex) == self.neighbours[other] | bit(other)
                && self.factors[vertex] == self.factors[other]
                && self.target.iter().all(|&v| swap(v) == v)
                && members(self.all()).all(|v| self.tables[vertex][v] == self.tables[other][swap(v)])
        };
        members(self.neighbours[vertex]).filter(is_twin).map(bit).sum()
    }

    /// The block renumbered by colour refinement, with ties broken by the present numbers. Isomorphic blocks nearly
    /// always become equal, and where they do not, only some sharing is lost.
    fn canonical(&self) -> Self {
        let vertices = || 0..self.neighbours.len();
        let role = |v| (self.held & bit(v) == 0, self.target.iter().position(|&t| t == v), &self.factors[v]);
        let mut colours = ranks(vertices().map(role).collect());
        loop {
            let around = |v: usize| members(self.neighbours[v]).map(move |u| (u, self.tables[v][u]));
            let seen = |v| around(v).map(|(u, table)| (colours[u], table)).sorted().collect_vec();
            let refined = ranks(vertices().map(|v| (colours[v], seen(v))).collect());
            if refined != colours {
                colours = refined;
            } else if let Some(tied) = colours.iter().copied().duplicates().min() {
                let first = colours.iter().position(|&colour| colour == tied);
                colours = ranks(vertices().map(|v| (colours[v], Some(v) != first)).collect());
            } else {
                return self.renumbered(&colours);
            }
        }
    }

    fn renumbered(&self, names: &[usize]) -> Self {
        let rename = |set: Mask| members(set).map(|v| bit(names[v])).sum();
        let target = self.target.iter().map(|&v| names[v]).collect();
        let mut block = Self { target, held: rename(self.held), ..self.clone() };
        for (v, &name) in names.iter().enumerate() {
            block.neighbours[name] = rename(self.neighbours[v]);
            block.factors[name].clone_from(&self.factors[v]);
        }
        for (u, v) in iproduct!(0..names.len(), 0..names.len()) {
            block.tables[names[u]][names[v]] = self.tables[u][v];
        }
        block
    }
}

/// For each key, the number of smaller ones.
fn ranks<K: Ord>(keys: Vec<K>) -> Vec<usize> {
    keys.iter().map(|key| keys.iter().filter(|&other| other < key).count()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cycle(n: usize) -> Block {
        Block {
            neighbours: (0..n).map(|v| bit((v + 1) % n) | bit((v + n - 1) % n)).collect(),
            factors: vec![Vec::new(); n],
            tables: vec![vec![None; n]; n],
            target: Vec::new(),
            held: 0,
        }
    }

    #[test]
    fn symmetric_ways_to_the_greatest_image_are_one() {
        let ways = |block: Block| {
            block
                .by_greatest_image()
                .map(|(times, way)| (way.held.count_ones(), times))
                .sorted()
                .collect_vec()
        };
        assert_eq!(ways(cycle(6)), [(1, 6), (2, 3), (2, 6), (3, 2)]);
        assert_eq!(ways(Block { target: vec![0], ..cycle(4) }), [(1, 1), (1, 1), (1, 2), (2, 1), (2, 1)]);
    }

    #[test]
    fn the_target_is_nobodys_twin() {
        assert_eq!(cycle(3).adjacent_twins(0), 0b110);
        assert_eq!(Block { target: vec![2], ..cycle(3) }.adjacent_twins(0), 0b010);
        assert_eq!(cycle(4).adjacent_twins(0), 0);
    }
}
