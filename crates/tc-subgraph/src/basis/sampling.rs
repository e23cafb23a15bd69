//! A lower bound on the number of a pattern's distinct quotients, from random ones.
//!
//! The expansion takes a canonical form for every pair of vertices of every quotient. A random quotient costs one merge
//! and one colour refinement, and quotients whose colours differ are not isomorphic. So a basis that is far too large
//! shows many times sooner this way.

use hashbrown::HashSet;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tc_graph::pattern::{Pattern, bit};

use super::attributes::label;
use crate::setting::Setting;

/// The most merges or arcs in a row, and the tries for each.
const MOST_STEPS: usize = 128;
const TRIES: usize = 4;

/// Takes random quotients while new ones come often enough. After each, it gives the distinct ones so far.
pub(super) fn distinct_quotients(pattern: &Pattern, setting: &Setting) -> impl Iterator<Item = usize> {
    let (mut random, mut seen) = (ChaCha8Rng::seed_from_u64(0), HashSet::new());
    let (mut graph, mut steps) = (pattern.clone(), 0);
    (0..).map_while(move |samples| {
        let next = random_step(&graph, setting, &mut random).filter(|_| steps < MOST_STEPS);
        (graph, steps) = next.map_or_else(|| (pattern.clone(), 0), |next| (next, steps + 1));
        seen.insert(graph.invariant());
        // A small basis is soon expanded, so it is worth few samples for each graph.
        (samples < 200 + seen.len() * (3 + seen.len() / 1000)).then_some(seen.len())
    })
}

/// The graph with two random vertices merged or, for an induced count, joined. The expansion meets it too.
fn random_step(graph: &Pattern, setting: &Setting, random: &mut ChaCha8Rng) -> Option<Pattern> {
    let step = |u, v| {
        if !setting.options.induced {
            return graph.merged(u, v);
        }
        let mut larger = graph.clone();
        larger.join(u, v, setting.graph.is_directed());
        larger
    };
    (0..TRIES).filter(|_| graph.len() > 1).find_map(|_| {
        let v = random.random_range(1..graph.len() as u32);
        let (u, v) = (random.random_range(0..v) as usize, v as usize);
        let [a, b] = [u, v].map(|vertex| label(&graph[vertex]));
        let may_merge = setting.options.induced || a == b || a.min(b) == 0;
        (may_merge && graph[u].near() & bit(v) == 0).then(|| step(u, v)).filter(|graph| setting.admits(graph))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Breakdown, Generator, Options};

    /// The quotients of `matching:k` are the graphs with up to k edges and no isolated vertex: OEIS A000664.
    #[test]
    fn the_bound_is_below_the_truth_and_soon_large_for_long_patterns() -> Result<(), crate::Error> {
        let build = |text: &str| text.parse::<Generator>()?.build();
        let (host, options) = (build("complete:3")?, Options::default());
        let setting = Setting::new(&host, Breakdown::Total, &options)?;
        for (name, range) in [("matching:5", 20..=45), ("path:10", 100..=362), ("matching:30", 2000..=5000)] {
            let bound = distinct_quotients(&Pattern::of(&build(name)?), &setting).take(5000).last();
            assert!(bound.is_some_and(|bound| range.contains(&bound)), "{name}: {bound:?}");
        }
        Ok(())
    }
}
