//! A host, cut down to the vertices that a copy can use and renumbered for one method.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use crate::Graph;
use crate::oriented::Oriented;
use crate::twins::Twins;

const LEFT_OUT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numbering {
    /// By rising degree, so that a search can start from a copy's least or greatest vertex.
    Degree,
    /// Breadth first, so that vertices with close numbers have much of their surroundings in common.
    Locality,
}

pub(crate) struct Host {
    pub(crate) graph: Graph,
    /// The new name of each original vertex.
    names: Vec<u32>,
    numbering: Numbering,
    reverse: OnceLock<Vec<u32>>,
    twins: [OnceLock<Arc<Twins>>; 2],
    upward: OnceLock<Oriented>,
}

impl Host {
    /// The `degree`-core of `graph`. No copy of a pattern with that minimum degree leaves it.
    pub(crate) fn new(graph: &Graph, degree: usize, order: Numbering) -> Self {
        let degrees = core_degrees(graph, degree);
        let by_degree = graph.vertices().filter(|&v| degrees[v as usize] >= degree as u32);
        let by_degree = by_degree.sorted_by_key(|&v| degrees[v as usize]).collect_vec();
        let kept = match order {
            Numbering::Degree => by_degree,
            Numbering::Locality => breadth_first(graph, &by_degree, &degrees),
        };
        let names = graph.positions_among(&kept);
        let (graph, (reverse, twins, upward)) = (graph.relabelled(&kept, &names), Default::default());
        Self { graph, names, numbering: order, reverse, twins, upward }
    }

    /// The memory that [`Self::new`] takes.
    pub(crate) fn bytes(graph: &Graph) -> f64 {
        28.0 * graph.vertex_count() as f64 + 9.0 * graph.ends().len() as f64
    }

    pub(crate) fn name(&self, original: u32) -> Option<u32> {
        Some(self.names[original as usize]).filter(|&name| name != LEFT_OUT)
    }

    /// The vertices in the order of [`Numbering::Locality`], whatever their numbers. Each is a class of its own, unless
    /// the twins `are_folded`.
    pub(crate) fn twins(&self, are_folded: bool) -> &Arc<Twins> {
        self.twins[usize::from(are_folded)].get_or_init(|| {
            let (graph, all) = (&self.graph, self.graph.vertices().collect_vec());
            let degrees = graph.vertices().map(|v| graph.degree(v) as u32).collect_vec();
            let order = match self.numbering {
                Numbering::Locality => all,
                Numbering::Degree => breadth_first(graph, &all, &degrees),
            };
            Arc::new(if are_folded { Twins::find(graph, &order) } else { Twins::apart(order) })
        })
    }

    /// Each edge as an arc to its greater end.
    pub(crate) fn upward(&self) -> &Oriented {
        self.upward.get_or_init(|| Oriented::by_number(&self.graph))
    }

    /// For each slot, the slot of the same edge at its other end.
    pub(crate) fn reverse(&self) -> &[u32] {
        self.reverse.get_or_init(|| {
            // The lists are sorted, so each is met in its own order.
            let graph = &self.graph;
            let mut next = graph.vertices().map(|v| graph.slots(v).start as u32).collect_vec();
            let take = |&end: &u32| {
                next[end as usize] += 1;
                next[end as usize] - 1
            };
            graph.ends().iter().map(take).collect()
        })
    }
}

/// Each vertex's degree in the core; below `least` for a vertex outside it.
fn core_degrees(graph: &Graph, least: usize) -> Vec<u32> {
    let least = least as u32;
    let mut degrees = graph.vertices().map(|v| graph.degree(v) as u32).collect_vec();
    let mut leaving = graph.vertices().filter(|&v| degrees[v as usize] < least).collect_vec();
    while let Some(v) = leaving.pop() {
        for &u in graph.neighbours(v) {
            if degrees[u as usize] == least {
                leaving.push(u);
            }
            degrees[u as usize] -= 1;
        }
    }
    degrees
}

/// The vertices of `by_degree`, each component from its vertex of highest degree.
fn breadth_first(graph: &Graph, by_degree: &[u32], degrees: &[u32]) -> Vec<u32> {
    let mut waiting = vec![false; graph.vertex_count()];
    by_degree.iter().for_each(|&v| waiting[v as usize] = true);
    let mut claim = |v: &u32| std::mem::take(&mut waiting[*v as usize]);
    let (mut order, mut next) = (Vec::with_capacity(by_degree.len()), 0);
    for start in by_degree.iter().rev() {
        order.extend(Some(start).filter(|start| claim(start)));
        while let Some(&v) = order.get(next) {
            let children = order.len();
            order.extend(graph.neighbours(v).iter().filter(|u| claim(u)));
            order[children..].sort_by_key(|&u| Reverse(degrees[u as usize]));
            next += 1;
        }
    }
    order
}
