//! The values that the search's estimates and cuts go by.

tc_plan::tuning! {
    /// The seconds were set by hand from profiles on one Zen 4 core, and the rest from the balance of threads and
    /// shards in `docs/benchmarks.md` and `docs/clusters.md`.
    pub(super) struct Tuning as "search" {
        /// Seconds for backtracking to look at one candidate or neighbour,
        look = 3e-9,
        /// and to place a vertex.
        place = 1.5e-8,
        /// The probe follows at least so many random branches,
        fewest_branches = 16.0,
        /// and goes on up to so many,
        most_branches = 256.0,
        /// unless it has taken so many looks.
        probe_looks = 100_000.0,
        /// The patterns of a large batch share the looks of so many probes.
        full_probes = 12.0,
        /// Seconds to price one pattern,
        pricing = 1e-4,
        /// and for each slot of the host,
        pricing_slot = 1e-8,
        /// or for each of its weights.
        pricing_weight = 8e-8,
        /// The work under one root is cut into pieces, so that the whole search has about one for so many seconds.
        backtrack_piece = 0.05,
        /// The whole search should take this many times what its pieces spend on walking down to their cut.
        descent_ratio = 20.0,
        /// Seconds to list and group one half path, for each of its vertices,
        half = 5e-9,
        /// to test one against 512 others,
        test = 4e-9,
        /// and to start on a root.
        root = 1e-7,
        /// Seconds to list a half that must reach a fixed end, for each of its vertices,
        aimed_half = 1.2e-8,
        /// and to test it against 512 others, of which many are alike.
        aimed_test = 2e-9,
        /// Halves of a cycle end at one vertex this many times as often as if their ends were spread evenly.
        crowding = 8.0,
        /// A root's halves are cut into pieces of about this fraction of the whole count,
        piece_fraction = 1.0 / 4096.0,
        /// but not into shorter ones than these seconds.
        shortest_piece = 0.02,
        /// A cycle's root gets this many times the pieces that would just fit in memory, as they are uneven.
        unevenness = 1.5,
        /// Seconds for a unit to set up its tables, for each vertex,
        unit_vertex = 1e-9,
        /// and to hand in its tally, for each cell.
        unit_cell = 5e-8,
        /// Seconds of planning to count the walks that are one step longer, for each slot and vertex.
        walk_effort = 2e-9,
        /// Once a path between fixed ends takes so many seconds, longer ones are laid out only if they must run.
        hopeless = 1e9,
        /// A path or cycle is counted with a longer one only if it takes this fraction of that one's time,
        worth_joining = 0.05,
        /// and if they are estimated at under this many times what they take apart. The estimate does not see all
        /// that they share.
        joint_ratio = 2.0,
    }
}
