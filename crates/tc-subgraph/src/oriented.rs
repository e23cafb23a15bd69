//! A graph with its edges oriented along an order in which the hubs come last, so that no vertex has many later neighbours.

use std::ops::Range;

use crate::Graph;

/// Each edge once, as an arc from its earlier end.
pub(crate) struct Oriented {
    pub(crate) starts: Vec<u32>,
    pub(crate) heads: Vec<u32>,
    /// The host's slot for each arc.
    pub(crate) slots: Vec<u32>,
}

impl Oriented {
    /// Along a degeneracy order: removes the vertices in rounds of rising degree. A vertex's arcs lead to those that are still there.
    pub(crate) fn new(graph: &Graph) -> Self {
        let mut degrees: Vec<usize> = graph.vertices().map(|v| graph.degree(v)).collect();
        let (mut ranks, mut rank) = (vec![u32::MAX; graph.vertex_count()], 0);
        let mut left: Vec<u32> = graph.vertices().collect();
        while let Some(least) = left.iter().map(|&v| degrees[v as usize]).min() {
            let mut leaving: Vec<u32> =
                left.iter().copied().filter(|&v| degrees[v as usize] == least).collect();
            while let Some(v) = leaving.pop() {
                (ranks[v as usize], rank) = (rank, rank + 1);
                for &u in graph.neighbours(v) {
                    degrees[u as usize] -= 1;
                    leaving.extend((degrees[u as usize] == least).then_some(u));
                }
            }
            left.retain(|&v| ranks[v as usize] == u32::MAX);
        }
        Self::by_rank(graph, |v| ranks[v as usize])
    }

    /// For a graph that is numbered by rising degree. That order is nearly as good, and costs nothing to find.
    pub(crate) fn by_number(graph: &Graph) -> Self {
        Self::by_rank(graph, |v| v)
    }

    fn by_rank(graph: &Graph, rank: impl Fn(u32) -> u32) -> Self {
        let arcs = || Vec::with_capacity(graph.ends().len() / 2);
        let mut oriented = Self { starts: vec![0], heads: arcs(), slots: arcs() };
        for v in graph.vertices() {
            for slot in graph.slots(v).filter(|&slot| rank(graph.ends()[slot]) > rank(v)) {
                oriented.heads.push(graph.ends()[slot]);
                oriented.slots.push(slot as u32);
            }
            oriented.starts.push(oriented.heads.len() as u32);
        }
        oriented
    }

    #[inline]
    pub(crate) fn arcs(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// The later neighbours.
    pub(crate) fn heads(&self, vertex: u32) -> &[u32] {
        &self.heads[self.arcs(vertex as usize)]
    }
}
