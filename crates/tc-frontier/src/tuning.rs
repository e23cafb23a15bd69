//! The constants that the estimates and the search for an order go by.

tc_plan::tuning! {
    /// The seconds are those of one AMD EPYC core, on grids, tori and the instances of the 2023 International
    /// Competition on Graph Counting Algorithms. The rest is set by hand, on the same hosts.
    pub(crate) struct Tuning as "frontier" {
        /// Seconds for a step of a sweep, however few its states.
        step = 4e-6,
        /// Seconds to make a transition and find its state, with keys of one word.
        transition = 5e-8,
        /// The same if the key lists fragments, which are taken apart and sorted again.
        fragment_transition = 1.1e-7,
        /// A layer of so many states fits in the cache,
        cached_states = 3e4,
        /// and each doubling beyond adds this fraction to those seconds.
        cache_miss = 0.2,
        /// Seconds more for a state whose bounds take a matching.
        matching = 1.2e-7,
        /// Seconds to add one limb of one coefficient.
        limb = 1.5e-9,
        /// A backward sweep takes this many times as long as the forward one.
        backward = 2.0,
        /// Seconds for an elementary step of a search in the host, or of a cut.
        elementary = 3e-9,
        /// Seconds for each slot of the host's lists, to reduce it or to find one order.
        slot = 5e-8,
        /// Seconds more for a state of a forecast's sample.
        sampled = 4e-8,
        /// The states of a sample in the first round of the search for an order.
        first_sample = 200.0,
        /// The passes of annealing over all items in the first round.
        first_passes = 2.0,
        /// Each round has this many times the sample and the passes of the one before.
        growth = 3.0,
        /// Orders are ranked by their forecast, times their price in annealing to this power.
        say_of_price = 0.5,
        /// A tree must be forecast to be this many times quicker than the best path, unless its states are known.
        tree_handicap = 4.0,
        /// An order by levels must be forecast to be this many times quicker than the best other,
        level_handicap = 4.0,
        /// and is not tried if it is over this many times as wide.
        level_width = 1.5,
        /// The search may take this fraction of the sweep's own estimated time,
        worthwhile = 0.25,
        /// and at most so many seconds.
        longest_search = 60.0,
        /// Further rounds are not expected to gain more than this factor after the first, or its root after later ones.
        most_gain = 1e4,
        /// A sweep of more seconds than this is not worth improving.
        hopeless = 1e5,
        /// Sizes that other methods count in so many seconds together are left to them.
        left_to_others = 0.01,
        /// A forecast from samples is multiplied by this, as a sweep that is too large fails where others are slow.
        caution = 2.0,
        /// Beyond this width, small samples miss most kinds of state and die out. So the forecast is also multiplied
        /// by the ratio to this width,
        trusted_width = 16.0,
        /// to this power.
        distrust = 4.0,
        /// A forecast of memory can be too high by this factor, so a sweep is refused only beyond it.
        doubt = 10.0,
        /// A sweep is cut up for shards if it takes so many seconds,
        shortest_shared = 1.0,
        /// and for as long as each further cut takes the longest share down to this fraction.
        shard_gain = 0.9,
        /// Seconds for a state of a planar sweep, for one modulus: if it has one number,
        ranked_state = 1.5e-9,
        /// or else for its row,
        ranked_row = 6e-9,
        /// and for each number of it.
        ranked_column = 6.5e-10,
        /// A modulus of so many seconds runs alone, so that it can report its progress and be saved.
        long_residue = 5.0,
        /// The search for a general sweep may take this fraction of a planar one's time.
        beside_planar = 0.1,
        /// If it was allowed less than this fraction, it is made again before the planar sweep runs.
        settling = 0.03,
    }
}
