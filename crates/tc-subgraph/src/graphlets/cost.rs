//! What the passes take: their steps are sums over the degrees, except for the cliques, which are sampled.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::triangles::Ordered;

tc_plan::tuning! {
    /// Set by hand from profiles of the passes on facebook, Email-Enron and three random graphs, on one Zen 3 core, and
    /// scaled so that estimates stand to runs as the basis's do.
    pub(super) struct Tuning as "graphlets" {
        /// Seconds to renumber the host and to price it, for each slot.
        renumbering = 4e-8,
        /// Seconds to clear and to add a further thread's sums, for each vertex and slot.
        further_thread = 1e-8,
        /// Seconds to fill the tables and to evaluate the formulas, for each vertex,
        vertex = 3e-7,
        /// and for each slot.
        slot = 5e-8,
        /// Seconds for one number of a packed answer,
        packed_cell = 2e-8,
        /// and of one that is not.
        cell = 1e-7,
        /// Seconds in each listing of the triangles, for a path of two edges upward,
        upward_path = 4e-9,
        /// and for a triangle.
        triangle = 5e-9,
        /// Seconds for a wedge down from a greatest vertex,
        falling_wedge = 5e-9,
        /// for a vertex that such wedges reach, in each of two passes,
        reached = 1.5e-8,
        /// and for an edge that extends the wedges to one vertex.
        extension = 4e-10,
        /// Seconds for a wedge from its lesser end,
        wedge = 4e-9,
        /// and for each word of that end's rows.
        word = 1.5e-9,
        /// Seconds for a 4-clique,
        clique = 6e-9,
        /// and for each word of its least vertex's rows.
        clique_word = 1e-9,
        /// Counts by edge take so many times as long: for the triangles and what is linear,
        edge_tables = 2.0,
        /// and for the roots, on 5 vertices.
        edge_roots = 5.0,
        /// The paths of two edges upward that are sampled.
        samples = 200.0,
    }
}

/// Seconds on one core.
pub(super) struct Seconds {
    pub(super) preparation: f64,
    pub(super) roots: f64,
    /// What each unit takes to turn its sums into maps.
    pub(super) readout: f64,
}

impl Seconds {
    /// For the graphs on up to `size` vertices.
    pub(super) fn estimate(host: &Ordered, size: usize, is_by_edge: bool, tuning: &Tuning) -> Self {
        let graph = host.graph();
        let (vertices, up) = (graph.vertex_count(), |vertex| host.up(vertex).len() as f64);
        let words = |vertex: usize| f64::from(host.degrees[vertex].div_ceil(64));
        let [mut paths, mut falling, mut reached, mut extensions, mut wedges, mut wedge_words] = [0.0; 6];
        for v in 0..vertices {
            let (down, slots) = (host.down(v).len() as f64, graph.slots(v as u32));
            paths += down * up(v);
            falling += up(v) * (down + (up(v) - 1.0) / 2.0);
            let roots = host.around(v, |_, u| up(u)).min((vertices - v) as f64);
            (reached, extensions) = (reached + roots, extensions + roots * up(v));
            for (slot, end) in host.ends(slots.clone()).filter(|&(_, end)| host.degrees[end] >= 3) {
                wedges += (slots.end - slot - 1) as f64;
                wedge_words += (slots.end - slot - 1) as f64 * words(end);
            }
        }

        let (mut triangles, mut clique_seconds) = (0.0, 0.0);
        let (step, mut random) = (paths / tuning.samples, ChaCha8Rng::seed_from_u64(0));
        let mut ahead = step / 2.0;
        for b in 0..vertices {
            ahead -= host.down(b).len() as f64 * up(b);
            while ahead < 0.0 {
                ahead += step;
                let mut pick = |slots: std::ops::Range<usize>| {
                    graph.ends()[random.random_range(slots.start as u32..slots.end as u32) as usize]
                };
                let (a, c) = (pick(host.down(b)), pick(host.up(b)));
                if graph.has_edge(a, c) {
                    // A 4-clique has four triangles, and one neighbour stands for all.
                    let fourth = pick(graph.slots(a));
                    let is_clique = graph.has_edge(b as u32, fourth) && graph.has_edge(c, fourth);
                    let each = tuning.clique + tuning.clique_word * words(a as usize);
                    triangles += step;
                    clique_seconds +=
                        if is_clique { step * graph.degree(a) as f64 / 4.0 * each } else { 0.0 };
                }
            }
        }

        let listing = tuning.upward_path * paths + tuning.triangle * triangles;
        let linear = tuning.vertex * vertices as f64 + tuning.slot * graph.ends().len() as f64;
        let squares = tuning.falling_wedge * falling + tuning.reached * reached;
        let on_4 = listing + squares;
        let pentagons = tuning.reached * reached + tuning.extension * extensions;
        let [on_tables, on_roots] =
            if is_by_edge { [tuning.edge_tables, tuning.edge_roots] } else { [1.0; 2] };
        let roots = match size {
            ..=3 => 0.0,
            4 => on_4 + listing,
            _ => {
                on_roots
                    * (on_4 + pentagons + tuning.wedge * wedges + tuning.word * wedge_words + clique_seconds)
            }
        };
        // How often the triangles are listed before the roots, and after them.
        let [before, after] = [size.max(3) - 2, usize::from(size == 5)].map(|times| times as f64);
        let [preparation, readout] =
            [before * listing + linear / 4.0, after * listing + 0.75 * linear].map(|own| on_tables * own);
        Self { preparation, roots, readout }
    }
}
