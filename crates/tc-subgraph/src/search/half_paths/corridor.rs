//! Where a path between two fixed ends can run.
//!
//! A half leaves the root and must reach its end in exactly its number of steps, so it is listed only along vertices
//! that are near enough.

use itertools::Itertools;
use tc_graph::{IN, OUT};

use crate::Graph;

/// The distance of a vertex that is out of reach. No pattern is so long.
const FAR: u8 = u8::MAX;
/// The arcs that each side's halves follow: on to the path's last vertex, and back to its first.
pub(super) const DIRECTIONS: [u8; 2] = [OUT, IN];

#[derive(Clone)]
pub(in crate::search) struct Corridor {
    /// For each side, the steps from each vertex to that side's end, by routes that avoid the other end.
    pub(super) distances: [Vec<u8>; 2],
    /// The edges of a path.
    pub(super) edges: usize,
}

impl Corridor {
    pub(in crate::search) fn new(graph: &Graph, [from, to]: [u32; 2], edges: usize) -> Self {
        let distances = [(to, from, IN), (from, to, OUT)]
            .map(|(end, other, outward)| distances(graph, end, other, outward, edges));
        Self { distances, edges }
    }

    /// Whether halves of these lengths could leave a root.
    pub(super) fn admits(&self, root: u32, lengths: [usize; 2]) -> bool {
        (0..2).all(|side| (1..=lengths[side]).contains(&self.distances[side][root as usize].into()))
    }

    /// The vertices that can lie between the ends.
    pub(super) fn vertices(&self) -> Vec<u32> {
        let detours = self.distances[0].iter().zip(&self.distances[1]);
        detours
            .positions(|(&a, &b)| usize::from(a) + usize::from(b) <= self.edges)
            .map(|v| v as u32)
            .collect_vec()
    }
}

/// The distances from `source` that are below `limit`, by routes that avoid one vertex.
fn distances(graph: &Graph, source: u32, avoided: u32, direction: u8, limit: usize) -> Vec<u8> {
    let (mut distances, mut wave) = (vec![FAR; graph.vertex_count()], vec![source]);
    distances[source as usize] = 0;
    for distance in 1..limit as u8 {
        for slot in std::mem::take(&mut wave).into_iter().flat_map(|v| graph.slots(v)) {
            let next = graph.ends()[slot];
            if graph.direction(slot) & direction != 0 && next != avoided && distances[next as usize] == FAR {
                distances[next as usize] = distance;
                wave.push(next);
            }
        }
    }
    distances
}
