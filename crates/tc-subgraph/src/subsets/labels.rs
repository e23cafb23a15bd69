//! A path or a cycle with labels. Inclusion and exclusion works as before, but each step of a walk has arcs of its own.

use itertools::Itertools;

use crate::Graph;
use crate::query::Query;

/// The pattern's vertices, in their order along it.
pub(super) struct Chain {
    pattern: Graph,
    order: Vec<u32>,
}

impl Chain {
    /// `None` if the query has no labels.
    pub(super) fn of(query: &Query, is_closed: bool) -> Option<Self> {
        let pattern = query.labelled.clone()?;
        let order = query.pattern.as_chain(is_closed, pattern.is_directed())?;
        Some(Self { pattern, order: order.into_iter().map(|vertex| vertex as u32).collect() })
    }

    pub(super) fn len(&self) -> usize {
        self.order.len()
    }

    /// Whether a `vertex` of the `host` can be at this `position`. Positions go round a cycle again and again.
    pub(super) fn fits(&self, position: usize, host: &Graph, vertex: u32) -> bool {
        has_all(host.vertex_labels(vertex), self.pattern.vertex_labels(self.order[position % self.len()]))
    }

    /// For each vertex of the `host` that can be at this `position`, those that can be at the one before, as bits.
    pub(super) fn predecessors(&self, position: usize, host: &Graph) -> Vec<u128> {
        let [before, own] = [position + self.len() - 1, position].map(|at| self.order[at % self.len()]);
        let can_step = |&(tail, head): &(u32, u32)| {
            host.has_edge(tail, head)
                && self.fits(position + self.len() - 1, host, tail)
                && self.fits(position, host, head)
                && has_all(host.edge_labels(tail, head), self.pattern.edge_labels(before, own))
        };
        let row = |head: u32| {
            host.neighbours(head)
                .iter()
                .map(|&tail| (tail, head))
                .filter(can_step)
                .map(|(tail, _)| 1 << tail)
                .sum()
        };
        host.vertices().map(row).collect_vec()
    }
}

fn has_all(labels: &[String], wanted: &[String]) -> bool {
    wanted.iter().all(|label| labels.contains(label))
}

/// A `part` of the `whole`, with its labels. Each of its vertices has an `original` number there.
pub(super) fn with_labels_of(part: Graph, whole: &Graph, original: &[u32]) -> Result<Graph, tc_plan::Error> {
    let name = |vertex: u32| original[vertex as usize];
    let of_vertices =
        part.vertices().flat_map(|v| whole.vertex_labels(name(v)).iter().map(move |label| (v, &**label)));
    let of_edges = part
        .edges()
        .flat_map(|(u, v)| whole.edge_labels(name(u), name(v)).iter().map(move |label| ((u, v), &**label)));
    let (of_vertices, of_edges) = (of_vertices.collect_vec(), of_edges.collect_vec());
    let labelled = part.with_vertex_labels(of_vertices).and_then(|part| part.with_edge_labels(of_edges));
    labelled.map_err(|error| tc_plan::Error::Internal(error.to_string()))
}
