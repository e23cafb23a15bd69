//! The values that the basis's estimates and cuts go by.

tc_plan::tuning! {
    /// What running costs. Set by hand, from profiles of the rows of `docs/benchmarks.md` on one Zen 4 core.
    pub(super) struct RunTuning as "basis" {
        /// Seconds for one entry of a table at the top.
        entry = 2e-9,
        /// Seconds to start one step on a batch of roots,
        step = 5e-8,
        /// and to copy a slot into the ball of a nested loop.
        copy = 3e-9,
        /// Seconds to add one neighbour's entries while the rows are in cache: for a batch of roots,
        wide_slot = 1.1e-9,
        /// and for one root.
        narrow_slot = 1.3e-9,
        /// Those seconds grow with the logarithm of the rows' size, in units of so many bytes.
        cache_bytes = 1e6,
        /// A sparse product that is pushed from its input costs this many times one that is pulled, for each slot.
        push_ratio = 1.5,
        /// Bytes for each slot, in each copy of the edges between two regions.
        crossing_bytes = 8.0,
        /// A count of cliques starts with so many entries' work for each edge,
        clique_edge = 20.0,
        /// and so many more for each neighbour of its end.
        clique_neighbour = 0.1,
        /// Weights make it this many times as long.
        weighted_cliques = 3.0,
        /// Seconds for one term of a product of bit matrices.
        bit_product = 3e-12,
        /// Seconds for one factor of a sum, at one vertex.
        factor = 1.5e-9,
        /// Work that every shard repeats is taken to be this many times dearer.
        repeats = 16.0,
    }
}

tc_plan::tuning! {
    /// What sparse loops cost. Fitted by hand to the rows of "Hosts with hubs" in `docs/benchmarks.md`, on one Zen 3 core.
    pub(super) struct SparseTuning as "basis sparse" {
        /// Seconds to start on an expression or a statement.
        step = 4e-8,
        /// Seconds for an entry of a vector: to copy or sum it,
        copied = 6e-10,
        /// and to look its vertex up in another, and multiply.
        entry = 2.4e-9,
        /// Seconds to start on a vertex's list,
        list = 6e-9,
        /// to look one of its slots up in a vector,
        scanned = 2.2e-9,
        /// and to add through one.
        pushed = 3.6e-9,
        /// Starting and adding grow with the logarithm of the host's size, in units of so many bytes.
        cache_bytes = 5e6,
    }
}

tc_plan::tuning! {
    /// How work is cut. Set by hand, from the balance of threads and shards in `docs/benchmarks.md` and
    /// `docs/clusters.md`.
    pub(super) struct CutTuning as "basis units" {
        /// Seconds for a unit to hand in an entry of a table as a big integer,
        tally_entry = 5e-8,
        /// to make and read an entry of a late table,
        late_entry = 4e-9,
        /// to add an entry that a loop spreads over all vertices,
        spread_entry = 5e-9,
        /// and to add any other entry.
        early_entry = 2e-9,
        /// Seconds that each further piece of the cliques costs, for each slot,
        clique_piece = 2e-7,
        /// and each further unit, for each vertex.
        clique_unit = 1e-9,
        /// A pass of over so many seconds
        long_pass = 1.0,
        /// may waste this fraction of its time on idle lanes, to have more units.
        idle_lanes = 0.05,
        /// Preparation is kept in the record if so many times its seconds are over the grain.
        keeping_ratio = 10.0,
        /// Sums are split into groups only if those take at most this many times what they take together.
        split_ratio = 2.0,
    }
}

tc_plan::tuning! {
    /// What planning costs, in seconds. Fitted by hand to the time of `--explain` on one Zen 3 core, for paths, cycles
    /// and matchings.
    pub(super) struct EffortTuning as "basis effort" {
        /// A canonical form, for each vertex,
        canonical = 2.5e-7,
        /// and for each vertex again whenever its search refines the colours once more.
        refinement = 5e-8,
        /// One step to a random quotient, for each vertex of the pattern.
        sample = 6e-8,
        /// What compiling a quotient is expected to take, for each vertex.
        compile = 1e-5,
        /// The fraction of a sampled bound's work that is taken to be certain.
        sampled_work = 1.0,
        /// What compiling is charged: to open a loop, for each vertex of the quotient,
        open = 5e-7,
        /// and to price one node.
        visit = 1e-7,
        /// Finding a statement for a sparse loop, for each pair of its block's vertices.
        lower = 1.5e-6,
        /// Ordering the roots for batches and sampling their balls, for each slot.
        batching = 8e-8,
        /// Compiling for other kinds of loop may take this fraction of the time that they might save.
        other_loops = 0.15,
        /// Each block in a row on which sparse loops lose makes the next try count as this many times the effort.
        discouragement = 1.5,
        /// A program is given up once its parts add up to this many times the best one's estimate.
        hopeless = 2.0,
    }
}

impl EffortTuning {
    /// What the sparse loops for a quotient of so many `vertices` are expected to take.
    pub(super) fn lowering(self, vertices: usize) -> f64 {
        self.lower * vertices.pow(3) as f64
    }
}
