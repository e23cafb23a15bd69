//! The formulas for graphlets, against a list of the maps and against the basis.

use itertools::{Itertools, iproduct};
use tc_subgraph::*;

use crate::batches::resumed_under_other_tuning;
use crate::build;
use crate::enumeration::enumerate;

const BREAKDOWNS: [Breakdown; 4] =
    [Breakdown::Total, Breakdown::PerVertex, Breakdown::PerOrbit, Breakdown::PerEdge];

fn graphlets(size: usize) -> Vec<Graph> {
    census::connected_graphs(size, false).unwrap().into_iter().map(|(_, graph)| graph).collect()
}

fn count_all(patterns: &[Graph], host: &Graph, breakdown: Breakdown, options: &Options) -> Vec<Vec<BigUint>> {
    let mut found = Vec::new();
    count_each(patterns, host, breakdown, options, |_, counts| found.push(counts)).unwrap();
    found
}

#[test]
fn every_question_on_every_graphlet() {
    let hosts = ["gnp:11:0.6:1", "gnp:9:0.9:2", "gnp:14:0.2:3", "bipartite:3x4", "ba:14:3:4"].map(build);
    for (case, (host, breakdown, induced)) in iproduct!(&hosts, BREAKDOWNS, [false, true]).enumerate() {
        let options = Options::default().method(Method::Graphlets).induced(induced).embeddings(case % 5 == 0);
        let expected =
            graphlets(5).iter().map(|pattern| enumerate(pattern, host, breakdown, &options)).collect_vec();
        // The smaller sizes leave passes out.
        for patterns in [3, 4, 5].map(graphlets) {
            assert_eq!(count_all(&patterns, host, breakdown, &options), expected[..patterns.len()], "{case}");
        }
    }
}

#[test]
fn rows_of_several_words_in_threads_and_units() {
    // Five hubs, whose rows are of up to six words, over a ring with chords.
    let spokes = iproduct!(0..5, 0..350).filter(|(hub, v)| (v * v + v / 7) % 9 >= 2 * hub);
    let ring = iproduct!(5..340, [1, 2, 7]).map(|(v, step)| (v, v + step));
    let (host, patterns) = (Graph::from_edges(360, spokes.chain(ring)).unwrap(), graphlets(5));
    let by = |method| Options::default().method(method);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for breakdown in [Breakdown::PerOrbit, Breakdown::PerEdge] {
        let count = |method| {
            let mut options = by(method);
            options.edge_orbits = breakdown == Breakdown::PerEdge;
            count_all(&patterns, &host, breakdown, &options)
        };
        assert_eq!(pool.install(|| count(Method::Graphlets)), count(Method::Basis));
    }

    let (host, options) =
        (build("gnp:20:0.5:1"), by(Method::Graphlets).control(Control::default().with_grain(0.0)));
    for breakdown in BREAKDOWNS {
        let expected = count_all(&patterns, &host, breakdown, &by(Method::Basis)).concat();
        assert_eq!(resumed_under_other_tuning(&patterns, &host, breakdown, &options), Ok(expected));
    }
}

#[test]
fn other_patterns_and_questions_are_refused() {
    let (host, options) = (build("complete:7"), Options::default().method(Method::Graphlets));
    for (pattern, from) in [("path:6", None), ("matching:2", None), ("path:3", Some(0))] {
        let mut options = options.clone();
        options.from = from;
        let refusal = count_with(&build(pattern), &host, &options).unwrap_err();
        assert!(refusal.to_string().starts_with("the method `graphlets` counts only"), "{refusal}");
    }
}
