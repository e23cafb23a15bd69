//! Each kind of loop against the search. The planner's choice would leave some kinds untried on hosts this small.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tc_plan::batch::Schedule;

use super::*;
use crate::planning::Patterns;
use crate::{Generator, Graph, Method, Options};

const KINDS: [Loops; 4] = [Loops::Batched, Loops::Sparse, Loops::Mixed, Loops::Either];
const BREAKDOWNS: [Breakdown; 4] =
    [Breakdown::Total, Breakdown::PerVertex, Breakdown::PerEdge, Breakdown::PerOrbit];

/// The counts with these `loops`, and whether both kinds ran. There are none if the answer is plain.
fn counted(
    pattern: &Graph,
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
    loops: Loops,
) -> Option<(Vec<BigInt>, bool)> {
    let batch = Patterns::new(std::slice::from_ref(pattern), host, breakdown, options).unwrap();
    let (query, setting) = (Some(&batch.queries[0]).filter(|_| !batch.is_plain(0))?, &batch.setting);
    let planner = Planner::new(&options.control).enter(&BasisEngine);
    let (expansion, tuning) =
        (Expansion::new(query, setting, &planner).unwrap(), EffortTuning { lower: 0.0, ..planner.tuning() });
    let basis =
        Basis::compile(&[(query, &expansion)], setting, loops, tuning, f64::INFINITY, &planner).unwrap();
    let (Stages { evaluator, jobs, .. }, nodes) =
        (&*basis.stages, |work: &jobs::Work| work.task.nodes().to_vec());
    let kinds = jobs.works().flat_map(nodes).filter(|&id| evaluator.program.is_loop(id));
    let is_mixed = !kinds.map(|id| evaluator.program.is_sparse(id)).all_equal();
    let numbers = basis.plan(&[query], setting).run(&options.control).unwrap();
    Some((numbers, is_mixed))
}

/// The counts by the method that the `options` name.
fn counts(
    pattern: &Graph,
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
) -> Result<Vec<BigInt>, Error> {
    let (batch, mut answer) =
        (Patterns::new(std::slice::from_ref(pattern), host, breakdown, options).unwrap(), Vec::new());
    Schedule::new(&batch, Planner::new(&options.control)).run(
        batch.lengths(),
        &options.control,
        |_, numbers| answer = numbers,
    )?;
    Ok(answer)
}

fn build(text: &str) -> Graph {
    text.parse::<Generator>().unwrap().build().unwrap()
}

/// Low numbers are likelier ends if it `has_hubs`.
fn graphs(
    vertices: u32,
    edges: std::ops::Range<usize>,
    has_hubs: bool,
    directed: bool,
) -> impl Strategy<Value = Graph> {
    prop::collection::vec((0..vertices, 0..vertices), edges).prop_map(move |edges| {
        let edges = edges.into_iter().map(|(u, v)| (if has_hubs { u * u / vertices } else { u }, v));
        let make = if directed { Graph::from_arcs } else { Graph::from_edges };
        make(vertices as usize, edges).unwrap()
    })
}

/// Sets each kind of loop against the search, on so many random patterns in these `hosts`. Returns how many programs were mixed.
fn agree_with_the_search<S: Strategy<Value = Graph>>(
    cases: u32,
    may_be_directed: bool,
    hosts: impl Fn(bool) -> S,
) -> usize {
    let inputs = (prop::bool::weighted(if may_be_directed { 0.25 } else { 0.0 }), 4..=7_u32).prop_flat_map(
        |(directed, k)| {
            let pattern = graphs(k, k as usize..2 * k as usize + 2, false, directed);
            (
                pattern,
                hosts(directed),
                prop::sample::select(&BREAKDOWNS),
                prop::sample::select(&[f64::INFINITY, 1e-5]),
            )
        },
    );
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let mixed = Cell::new(0);
    let outcome = TestRunner::new(config).run(&inputs, |(pattern, host, breakdown, grain)| {
        prop_assume!(pattern.vertices().all(|v| pattern.degree(v) > 0));
        let options = Options { weighted: host.has_weights(), ..Options::default().method(Method::Search) };
        let expected = counts(&pattern, &host, breakdown, &options).unwrap();
        let options = options.control(tc_plan::Control::default().with_grain(grain));
        for loops in KINDS {
            if let Some((found, is_mixed)) = counted(&pattern, &host, breakdown, &options, loops) {
                prop_assert_eq!(&found, &expected, "{:?}", loops);
                mixed.set(mixed.get() + usize::from(is_mixed));
            }
        }
        Ok(())
    });
    outcome.unwrap();
    mixed.get()
}

#[test]
fn every_kind_of_loop_agrees_with_the_search() {
    let mixed = agree_with_the_search(300, true, |directed| graphs(18, 40..80, true, directed));
    assert!(mixed >= 10, "only {mixed} programs were mixed");
}

/// Each vertex of a small graph becomes up to three twins, which are adjacent or not.
#[test]
fn every_kind_of_loop_agrees_in_hosts_full_of_twins() {
    let blown_up = |(graph, classes): (Graph, Vec<(usize, bool)>)| {
        let origins =
            (0..).zip(&classes).flat_map(|(v, class)| std::iter::repeat_n(v, class.0)).collect_vec();
        let are_adjacent = |u: u32, v: u32| if u == v { classes[u as usize].1 } else { graph.has_edge(u, v) };
        let edges = (0..origins.len() as u32).tuple_combinations();
        Graph::from_edges(
            origins.len(),
            edges.filter(|&(u, v)| are_adjacent(origins[u as usize], origins[v as usize])),
        )
        .unwrap()
    };
    let classes = || prop::collection::vec((1..=3_usize, any::<bool>()), 8);
    agree_with_the_search(100, false, |_| (graphs(8, 6..16, true, false), classes()).prop_map(blown_up));
}

/// The sizes of the weights lead to small lanes, floats, one word, two words and primes. Half of the hosts have both signs.
#[test]
fn every_kind_of_loop_agrees_under_weights() {
    let weighed = |(graph, bits, is_signed, seed): (Graph, u32, bool, u64)| {
        let (mut random, limit) = (ChaCha8Rng::seed_from_u64(seed), 1_i128 << bits);
        let mut weight = || random.random_range(if is_signed { -limit } else { 0 }..=limit).into();
        let weights = graph.edges().map(|edge| (edge, weight())).collect_vec();
        graph.with_weights(weights).unwrap()
    };
    let bits = || prop::sample::select(&[1, 6, 9, 14, 33, 66]);
    agree_with_the_search(100, true, |directed| {
        (graphs(11, 25..50, true, directed), bits(), any::<bool>(), any::<u64>()).prop_map(weighed)
    });
}

/// Each size has the largest weights that it is summed directly with, and ones a bit longer. A fine grain cuts a vertex's work.
#[test]
fn weighted_cliques_agree_with_the_search() {
    let (host, options) =
        (build("gnp:17:0.95:1"), Options { weighted: true, ..Options::default().method(Method::Search) });
    let limits = [(3, 23), (4, 15), (5, 11), (6, 9), (7, 7), (9, 4)];
    for ((size, bits), more, grain) in itertools::iproduct!(limits, [0, 1], [f64::INFINITY, 1e-7]) {
        assert_eq!(cliques::weighted::fits(size, bits + more), more == 0);
        let weight = |(u, v): (u32, u32)| {
            ((1_i64 << (bits + more)) - i64::from(u % 3)) * (i64::from(u + v) - 9).signum()
        };
        let host = host.clone().with_weights(host.edges().map(|edge| (edge, weight(edge).into()))).unwrap();
        let (pattern, cut) =
            (build(&format!("complete:{size}")), tc_plan::Control::default().with_grain(grain));
        if more == 0 || size < 6 {
            let found =
                counted(&pattern, &host, Breakdown::Total, &options.clone().control(cut), Loops::Batched)
                    .unwrap()
                    .0;
            assert_ne!(found, [BigInt::ZERO]);
            assert_eq!(
                Ok(found),
                counts(&pattern, &host, Breakdown::Total, &options),
                "{size}, {bits} + {more}"
            );
        }
    }
}

/// Sparse loops that add to a whole table are often the cheapest, but every shard would have to repeat them.
#[test]
fn shards_repeat_little_in_a_host_with_hubs() {
    let (pattern, host) = ([build("path:8")], build("ba:30000:4:1"));
    let repeated_fraction = |grain: f64| {
        let options = Options::default().control(tc_plan::Control::default().with_grain(grain));
        let batch = Patterns::new(&pattern, &host, Breakdown::Total, &options).unwrap();
        let (query, planner) = (&batch.queries[0], Planner::new(&options.control).enter(&BasisEngine));
        let patterns = [(query, &Expansion::new(query, &batch.setting, &planner).unwrap())];
        let basis = Basis::compile(
            &patterns,
            &batch.setting,
            Loops::Either,
            planner.tuning(),
            f64::INFINITY,
            &planner,
        )
        .unwrap();
        basis.stages.jobs.early.iter().map(|work| work.cost.seconds).sum::<f64>() / basis.cost().seconds
    };
    let [whole, sharded] = [f64::INFINITY, 10.0].map(repeated_fraction);
    assert!(sharded < 0.1 && sharded < whole / 2.0, "{sharded} against {whole}");
}

/// In these hosts most steps keep to a small ball around their batch.
#[test]
fn batches_in_balls_agree_with_sparse_loops() {
    let (patterns, options) = (["cycle:8", "bipartite:3x3", "path:8"].map(build), Options::default());
    for (pattern, host, breakdown) in
        itertools::iproduct!(&patterns, ["ba:900:3:1", "hypercube:9"], BREAKDOWNS)
    {
        let found = |loops| counted(pattern, &build(host), breakdown, &options, loops).unwrap().0;
        assert_eq!(found(Loops::Batched), found(Loops::Sparse), "{host}, {breakdown:?}");
    }
}

#[test]
fn every_kind_of_loop_keeps_the_ends_of_a_path() {
    let (pattern, host) = (build("path:7"), build("gnp:14:0.4:1"));
    for (breakdown, loops) in itertools::iproduct!(BREAKDOWNS, KINDS) {
        let options = Options::default().from(3).to(8).method(Method::Search);
        let found = counted(&pattern, &host, breakdown, &options, loops).unwrap().0;
        assert_eq!(Ok(found), counts(&pattern, &host, breakdown, &options), "{breakdown:?}, {loops:?}");
    }
}

/// These hosts and their balls are kept as bits. Their rows end inside a word, and inside a four.
#[test]
fn dense_products_agree_with_sparse_loops() {
    let options = Options::default();
    for (pattern, host) in
        [("cycle:7", "gnp:131:0.4:1"), ("hypercube:3", "gnp:26:0.6:2"), ("bipartite:3x3", "gnp:70:0.7:3")]
    {
        for breakdown in [Breakdown::Total, Breakdown::PerVertex] {
            let found = |loops| counted(&build(pattern), &build(host), breakdown, &options, loops).unwrap().0;
            assert_eq!(found(Loops::Batched), found(Loops::Sparse), "{pattern} in {host}, {breakdown:?}");
        }
    }
}

/// The host has more rows than one band, and a fine grain cuts them into many units.
#[test]
fn triangles_by_a_matrix_product_agree_with_the_search() {
    let host = build("gnp:300:0.1:1");
    assert!(dense_triangles::is_dense(&host));
    let patterns = ["cycle:3", "edges:0-1,1-2,2-0,2-3"].map(build);
    for (pattern, breakdown, grain) in itertools::iproduct!(&patterns, BREAKDOWNS, [f64::INFINITY, 1e-5]) {
        let options = Options::default().method(Method::Search);
        let cut = options.clone().control(tc_plan::Control::default().with_grain(grain));
        let found = counted(pattern, &host, breakdown, &cut, Loops::Batched).unwrap().0;
        assert_eq!(Ok(found), counts(pattern, &host, breakdown, &options), "{breakdown:?}, {grain}");
    }
}

/// A square with leaves on two corners, in complete graphs. Its tables pass 2³¹, 2⁵³ and 2⁶⁴ as the leaves grow in number.
#[test]
fn every_kind_of_loop_is_exact_past_each_width() {
    let (host, options) = (build("complete:90"), Options::default().embeddings(true));
    for (leaves, loops) in itertools::iproduct!([3, 4, 5, 7, 9, 14], KINDS) {
        let square = (0..4).map(|v| (v, (v + 1) % 4));
        let pattern =
            Graph::from_edges(4 + leaves, square.chain((0..leaves as u32).map(|leaf| (leaf / 12, 4 + leaf))));
        let maps: BigInt = (0..4 + leaves).map(|taken| BigInt::from(90 - taken)).product();
        let found = counted(&pattern.unwrap(), &host, Breakdown::Total, &options, loops).unwrap().0;
        assert_eq!(found, [maps], "{leaves} leaves, {loops:?}");
    }
}
