//! Every method and every question against a plain list of the injective maps.

use std::sync::Mutex;

use itertools::{Itertools, iproduct, izip};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tc_subgraph::*;

use crate::batches::resumed_under_other_tuning;

const BREAKDOWNS: [Breakdown; 4] =
    [Breakdown::Total, Breakdown::PerVertex, Breakdown::PerEdge, Breakdown::PerOrbit];

/// Visits every injective map that keeps the pattern's arcs, and if `induced` its missing arcs too.
fn embed(pattern: &Graph, host: &Graph, induced: bool, images: &mut Vec<u32>, visit: &mut dyn FnMut(&[u32])) {
    let v = images.len() as u32;
    if images.len() == pattern.vertex_count() {
        return visit(images);
    }
    for image in host.vertices() {
        let keeps =
            |needed: bool, present: bool| if induced { needed == present } else { !needed || present };
        let fits = |(u, &other): (u32, &u32)| {
            other != image
                && keeps(pattern.has_edge(u, v), host.has_edge(other, image))
                && keeps(pattern.has_edge(v, u), host.has_edge(image, other))
        };
        if (0..).zip(&*images).all(fits) {
            images.push(image);
            embed(pattern, host, induced, images, visit);
            images.pop();
        }
    }
}

/// A pattern with fixed ends must be `path:K`.
pub(crate) fn enumerate(
    pattern: &Graph,
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
) -> Vec<BigUint> {
    let k = pattern.vertex_count();
    let (mut automorphisms, mut leaders) = (0_u64, (0..k as u32).collect_vec());
    embed(pattern, pattern, true, &mut Vec::new(), &mut |map| {
        if options.from.is_none() || map[0] == 0 {
            automorphisms += 1;
            leaders.iter_mut().zip(map).for_each(|(leader, &image)| *leader = image.min(*leader));
        }
    });
    let roles = leaders.iter().sorted().dedup().collect_vec();
    let edges = host.edges().collect_vec();
    let mut counts = match breakdown {
        Breakdown::PerVertex => vec![0_u64; host.vertex_count()],
        Breakdown::PerEdge => vec![0; edges.len()],
        Breakdown::PerOrbit => vec![0; host.vertex_count() * roles.len()],
        _ => vec![0],
    };
    embed(pattern, host, options.induced, &mut Vec::new(), &mut |map| {
        let has_ends =
            options.from.is_none_or(|from| map[0] == from) && options.to.is_none_or(|to| map[k - 1] == to);
        if !has_ends || options.from.is_some() && options.from == options.to {
            return;
        }
        match breakdown {
            Breakdown::PerVertex => map.iter().for_each(|&image| counts[image as usize] += 1),
            Breakdown::PerEdge => pattern.edges().for_each(|(u, v)| {
                let (a, b) = (map[u as usize], map[v as usize]);
                counts[edges
                    .binary_search(&if host.is_directed() { (a, b) } else { (a.min(b), a.max(b)) })
                    .unwrap()] += 1;
            }),
            Breakdown::PerOrbit => map.iter().zip(&leaders).for_each(|(&image, leader)| {
                counts[image as usize * roles.len() + roles.binary_search(&leader).unwrap()] += 1;
            }),
            _ => counts[0] += 1,
        }
    });
    counts
        .into_iter()
        .map(|count| (count / if options.embeddings { 1 } else { automorphisms }).into())
        .collect()
}

fn check(pattern: &Graph, host: &Graph, breakdown: Breakdown, options: &Options, methods: &[Method]) {
    let expected = enumerate(pattern, host, breakdown, options);
    for &method in methods {
        let options = options.clone().method(method);
        let case = || {
            let (pattern, host) = (pattern.edges().collect_vec(), host.edges().collect_vec());
            format!("{breakdown:?}, {options:?}: {pattern:?} in {host:?}")
        };
        assert_eq!(counts(pattern, host, breakdown, &options).as_ref(), Ok(&expected), "{}", case());
        // Shards this fine are slow, so they get a sample of the cases.
        if matches!(method, Method::Basis | Method::Search)
            && (host.edge_count() + pattern.edge_count()).is_multiple_of(5)
        {
            let found = in_shards(std::slice::from_ref(pattern), host, breakdown, &options);
            assert_eq!(found.as_ref(), Ok(&expected), "in shards, {}", case());
            let found = resumed_under_other_tuning(std::slice::from_ref(pattern), host, breakdown, &options);
            assert_eq!(found.as_ref(), Ok(&expected), "under other tuning, {}", case());
        }
    }
}

/// The counts from two shards whose units are cut as finely as can be. Each is stopped part of the way, and resumed.
fn in_shards(
    patterns: &[Graph],
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
) -> Result<Vec<BigUint>, Error> {
    let options = options.clone().control(Control::default().with_grain(0.0));
    let plans = || plan_each(patterns, host, breakdown, &options);
    let mut mergers = vec![Merger::default(); plans()?.len()];
    for (index, stop) in [(0, 0.2), (1, 0.7)] {
        for (first, second, merger) in izip!(plans()?, plans()?, &mut mergers) {
            let (record, handle) = (Mutex::new(first.record(Shard::new(index, 2)?)), Control::default());
            let stopping = handle.clone().with_progress(move |done| {
                if done > stop {
                    handle.cancel();
                }
            });
            if first.resume(&record, &stopping) == Err(RunError::Cancelled) {
                second.resume(&record, &Control::default())?;
            }
            merger.add(record.into_inner().unwrap())?;
        }
    }
    let numbers = mergers.into_iter().map(Merger::finish).flatten_ok();
    Ok(numbers.map_ok(|number| number.try_into().unwrap()).try_collect()?)
}

fn check_together(patterns: &[Graph], host: &Graph, breakdown: Breakdown, options: &Options) {
    let expected = patterns.iter().map(|pattern| enumerate(pattern, host, breakdown, options)).collect_vec();
    for &method in GENERAL {
        let (options, mut found) = (options.clone().method(method), Vec::new());
        count_each(patterns, host, breakdown, &options, |i, counts| found.push((i, counts))).unwrap();
        assert_eq!(found, expected.iter().cloned().enumerate().collect_vec(), "{method}");
        if method != Method::Auto {
            assert_eq!(
                in_shards(patterns, host, breakdown, &options),
                Ok(expected.concat()),
                "{method} in shards"
            );
        }
    }
}

pub(crate) fn build(text: &str, directed: bool) -> Graph {
    text.parse::<Generator>().unwrap().build_with(directed, &Control::default()).unwrap()
}

fn graph(vertices: usize, edges: Vec<(u32, u32)>, directed: bool) -> Graph {
    if directed { Graph::from_arcs(vertices, edges) } else { Graph::from_edges(vertices, edges) }.unwrap()
}

/// A graph with up to `density` random edges or arcs for each vertex.
pub(crate) fn graphs(
    vertices: std::ops::RangeInclusive<usize>,
    density: usize,
    directed: bool,
) -> impl Strategy<Value = Graph> {
    vertices.prop_flat_map(move |n| {
        let edges = prop::collection::vec((0..n as u32, 0..n as u32), density * n / 3..=density * n);
        edges.prop_map(move |edges| graph(n, edges, directed))
    })
}

/// One pattern of each isomorphism class: those that their own copies in each other tell apart.
fn all_patterns(k: usize) -> Vec<Graph> {
    let mut level = vec![graph(k, Vec::new(), false)];
    let mut all = Vec::new();
    while !level.is_empty() {
        let mut next: Vec<Graph> = Vec::new();
        for (smaller, (u, v)) in
            iproduct!(&level, (0..k as u32).tuple_combinations()).filter(|(g, (u, v))| !g.has_edge(*u, *v))
        {
            let larger = graph(k, smaller.edges().chain([(u, v)]).collect(), false);
            let mut is_new = true;
            next.iter()
                .for_each(|known| embed(known, &larger, true, &mut Vec::new(), &mut |_| is_new = false));
            next.extend(is_new.then_some(larger));
        }
        all.append(&mut level);
        level = next;
    }
    all
}

#[test]
fn every_method_on_every_pattern_of_up_to_six_vertices() {
    let patterns = (0..=6).flat_map(all_patterns).collect_vec();
    assert_eq!(patterns.len(), 1 + 1 + 2 + 4 + 11 + 34 + 156);
    for (seed, pattern) in patterns.iter().enumerate() {
        let host = build(&format!("gnp:9:0.7:{seed}"), false);
        check(pattern, &host, Breakdown::Total, &Options::default(), ANY_PATTERN);
        check(
            pattern,
            &host,
            BREAKDOWNS[1 + seed % 3],
            &Options::default(),
            &[Method::Basis, Method::Search],
        );
    }
}

#[test]
fn thirds_on_every_method_for_the_triples() {
    let host = build("gnp:11:0.5:1", false);
    for (pattern, &triples) in iproduct!(["matching:3", "path:8", "cycle:9", "star:6"], TriplesMethod::ALL) {
        check(
            &build(pattern, false),
            &host,
            Breakdown::Total,
            &Options::default().triples(triples),
            &[Method::Thirds],
        );
    }
}

#[test]
fn cliques_whole_and_as_pieces() {
    let host = build("gnp:11:0.9:1", false);
    let with_tail = graph(6, (0..5).tuple_combinations().chain([(4, 5)]).collect(), false);
    let patterns = (3..=7).map(|k| build(&format!("complete:{k}"), false)).chain([with_tail]);
    for (pattern, breakdown) in iproduct!(patterns, BREAKDOWNS) {
        check_together(&[pattern], &host, breakdown, &Options::default());
    }
}

const ANY_PATTERN: &[Method] = &[Method::Auto, Method::Search, Method::Halves, Method::Thirds, Method::Basis];
const GENERAL: &[Method] = &[Method::Auto, Method::Basis, Method::Search];

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn larger_patterns(pattern in graphs(7..=8, 2, false), host in graphs(8..=9, 5, false), breakdown in 0..4_usize) {
        let methods = if breakdown == 0 { ANY_PATTERN } else { GENERAL };
        check(&pattern, &host, BREAKDOWNS[breakdown], &Options::default(), methods);
    }

    /// Hosts this wide and sparse have several batches of roots, and balls that are not the whole host.
    #[test]
    fn dense_patterns_in_wide_hosts(pattern in graphs(4..=6, 3, false), seed in 0..1000, breakdown in 0..4_usize) {
        prop_assume!(pattern.edge_count() > pattern.vertex_count() && pattern.vertices().all(|v| pattern.degree(v) > 0));
        let chords = build(&format!("gnp:70:0.5:{seed}"), false);
        let host = graph(70, chords.edges().filter(|(u, v)| v - u < 6).collect(), false);
        check(&pattern, &host, BREAKDOWNS[breakdown], &Options::default(), GENERAL);
    }

    #[test]
    fn every_combination_of_questions(
        (pattern, host) in any::<bool>().prop_flat_map(|directed| (graphs(1..=5 - usize::from(directed), 2, directed), graphs(3..=10, 5, directed))),
        breakdown in 0..4_usize,
        induced: bool,
        embeddings: bool,
    ) {
        check(&pattern, &host, BREAKDOWNS[breakdown], &Options::default().induced(induced).embeddings(embeddings), GENERAL);
    }

    #[test]
    fn directed_patterns(pattern in graphs(5..=7, 2, true), host in graphs(7..=9, 10, true), breakdown in 0..4_usize) {
        check(&pattern, &host, BREAKDOWNS[breakdown], &Options::default(), GENERAL);
    }

    #[test]
    fn paths_and_cycles(host in any::<bool>().prop_flat_map(|directed| graphs(8..=24, 3, directed)), k in 3..=9, closed: bool, breakdown in 0..4_usize) {
        let pattern = build(&format!("{}:{k}", if closed { "cycle" } else { "path" }), host.is_directed());
        check(&pattern, &host, BREAKDOWNS[breakdown], &Options::default(), GENERAL);
        let induced = Options::default().induced(true);
        check(&pattern, &host, BREAKDOWNS[breakdown], &induced, &[Method::Search]);
    }

    #[test]
    fn paths_with_fixed_ends(
        host in any::<bool>().prop_flat_map(|directed| graphs(6..=12, 3, directed)),
        k in 1..=7,
        (from, to) in (0..6_u32, prop::option::of(0..6_u32)),
        breakdown in 0..4_usize,
        induced: bool,
        embeddings: bool,
    ) {
        let mut options = Options::default().induced(induced).embeddings(embeddings).from(from);
        options.to = to;
        let methods = if induced && k > 4 { &[Method::Search] } else { GENERAL };
        check(&build(&format!("path:{k}"), host.is_directed()), &host, BREAKDOWNS[breakdown], &options, methods);
    }

    #[test]
    fn longer_paths_between_two_ends(
        host in any::<bool>().prop_flat_map(|directed| graphs(9..=13, 3 + 2 * usize::from(directed), directed)),
        k in 6..=8,
        breakdown in 0..4_usize,
    ) {
        let pattern = build(&format!("path:{k}"), host.is_directed());
        check(&pattern, &host, BREAKDOWNS[breakdown], &Options::default().from(0).to(1), &[Method::Search]);
    }

    #[test]
    fn ranges_of_paths_and_cycles(
        host in any::<bool>().prop_flat_map(|directed| graphs(8..=12, 3, directed)),
        sizes in prop::collection::vec(3..=8, 2..6),
        closed: bool,
        bipartite: bool,
        breakdown in 0..4_usize,
        embeddings: bool,
    ) {
        let edges = host.edges().filter(|(u, v)| !bipartite || (u + v) % 2 == 1);
        let host = graph(host.vertex_count(), edges.collect(), host.is_directed());
        let name = if closed { "cycle" } else { "path" };
        let patterns = sizes.iter().map(|k| build(&format!("{name}:{k}"), host.is_directed())).collect_vec();
        check_together(&patterns, &host, BREAKDOWNS[breakdown], &Options::default().embeddings(embeddings));
    }

    #[test]
    fn several_patterns_at_once(patterns in prop::collection::vec(graphs(2..=6, 2, false), 0..5), host in graphs(6..=9, 4, false), breakdown in 0..4_usize) {
        check_together(&patterns, &host, BREAKDOWNS[breakdown], &Options::default());
    }
}
