//! What the estimates know of a host: its degrees, and a small sample of its edges.
//!
//! Work differs by orders of magnitude between a leaf and a hub, so roots are taken in *strata* of like degree. Within
//! one, the host is treated as a random graph with the same degrees (Chung and Lu).

use itertools::Itertools;

use crate::Graph;

pub(super) const STRATA: usize = 12;
/// The edges that are sampled.
const SAMPLES: usize = 128;

pub(super) struct Degrees {
    pub(super) strata: [Stratum; STRATA],
    /// The mean number of triangles on an edge, and on an edge of a random triangle.
    pub(super) triangles: [f64; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Stratum {
    pub(super) roots: f64,
    /// The whole host, and its part below a typical root.
    pub(super) views: [View; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct View {
    pub(super) vertices: f64,
    pub(super) slots: f64,
    /// The neighbours of the root,
    pub(super) degree: f64,
    /// those of the end of a random edge,
    pub(super) branching: f64,
    /// and those of the latter that are above it, whether in view or not.
    pub(super) upward: f64,
}

impl Degrees {
    /// The host's vertices must be numbered by rising degree.
    pub(super) fn of(graph: &Graph) -> Self {
        let (n, slots) = (graph.vertex_count(), (graph.ends().len() as f64).max(1.0));
        let edges = sampled_edges(graph);
        let above = |&(_, v): &(u32, u32)| graph.degree(v) - graph.neighbours(v).partition_point(|&u| u < v);
        let upward = edges.iter().map(above).sum::<usize>() as f64 / SAMPLES as f64;
        // The sums of the degrees' powers 0, 1 and 2, up to each border. The strata shrink geometrically.
        let border =
            |s: usize| n + 1 - libm::pow(n as f64 + 1.0, 1.0 - s as f64 / STRATA as f64).round() as usize;
        let mut sums = [[0.0; 3]; STRATA + 1];
        for s in 0..STRATA {
            let degrees = (border(s)..border(s + 1)).map(|v| graph.degree(v as u32) as f64);
            sums[s + 1] =
                degrees.fold(sums[s], |[a, b, c], degree| [a + 1.0, b + degree, c + degree * degree]);
        }
        let strata = std::array::from_fn(|s| {
            let (start, end) = (sums[s], sums[s + 1]);
            let (roots, middle) = (end[0] - start[0], [0, 1, 2].map(|i| (start[i] + end[i]) / 2.0));
            let degree = (end[1] - start[1]) / roots.max(1.0);
            let view = |[vertices, ends, squares]: [f64; 3]| {
                let kept = ends / slots;
                View {
                    vertices,
                    slots: ends * kept,
                    degree: degree * kept,
                    branching: squares / slots,
                    upward,
                }
            };
            Stratum { roots, views: [view(sums[STRATA]), view(middle)] }
        });
        let common = edges.iter().map(|&(u, v)| common_neighbours(graph, u, v) as f64).collect_vec();
        let (sum, squares) = (common.iter().sum::<f64>(), common.iter().map(|t| t * t).sum::<f64>());
        Self { strata, triangles: [sum / SAMPLES as f64, squares / sum.max(1.0)] }
    }

    pub(super) fn whole(&self) -> View {
        self.strata[0].views[0]
    }
}

/// Slots at fixed positions, as their two ends.
fn sampled_edges(graph: &Graph) -> Vec<(u32, u32)> {
    let edge = |sample: usize| {
        let slot = (2 * sample + 1) * graph.ends().len() / (2 * SAMPLES);
        let head = *graph.ends().get(slot)?;
        Some((graph.starts().partition_point(|&start| start as usize <= slot) as u32 - 1, head))
    };
    (0..SAMPLES).filter_map(edge).collect()
}

fn common_neighbours(graph: &Graph, u: u32, v: u32) -> usize {
    graph.neighbours(u.min(v)).iter().filter(|&&w| graph.slot(u.max(v), w).is_some()).count()
}
