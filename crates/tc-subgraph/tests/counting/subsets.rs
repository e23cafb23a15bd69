//! The method `subsets`: against enumeration, against the search, and against closed forms past a word.

use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tc_combinatorics::{binomial, factorial};
use tc_subgraph::*;

use crate::batches::resumed_under_other_tuning;
use crate::enumeration::{build, enumerate, graphs};

fn subsets() -> Options {
    Options::default().method(Method::Subsets)
}

fn range(name: &str, sizes: impl Iterator<Item = usize>, directed: bool) -> Vec<Graph> {
    sizes.map(|size| build(&format!("{name}:{size}"), directed)).collect()
}

fn totals(patterns: &[Graph], host: &Graph, options: &Options) -> Vec<BigUint> {
    let mut found = Vec::new();
    count_each(patterns, host, Breakdown::Total, options, |_, counts| found.extend(counts)).unwrap();
    found
}

/// The patterns together, and each alone, which takes other bounds and other jobs.
fn check(patterns: &[Graph], host: &Graph, options: &Options) {
    if host.edge_count() <= 10 {
        let breakdown = [Breakdown::PerVertex, Breakdown::PerEdge][host.edge_count() % 2];
        let check =
            |index: usize, found| assert_eq!(found, enumerate(&patterns[index], host, breakdown, options));
        count_each(patterns, host, breakdown, options, check).unwrap();
    }
    let expected =
        patterns.iter().flat_map(|pattern| enumerate(pattern, host, Breakdown::Total, options)).collect_vec();
    assert_eq!(totals(patterns, host, options), expected);
    assert_eq!(
        patterns.iter().map(|pattern| count_with(pattern, host, options).unwrap()).collect_vec(),
        expected
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Default::default() })]

    #[test]
    fn paths_and_cycles(host in any::<bool>().prop_flat_map(|directed| graphs(1..=8, 5, directed)), embeddings: bool) {
        let directed = host.is_directed();
        let patterns = [range("path", 1..=8, directed), range("cycle", 3 - usize::from(directed)..=8, directed)];
        check(&patterns.concat(), &host, &subsets().embeddings(embeddings));
    }

    #[test]
    fn paths_with_fixed_ends(
        host in any::<bool>().prop_flat_map(|directed| graphs(4..=8, 4, directed)),
        (from, to) in (0..4_u32, prop::option::of(0..4_u32)),
    ) {
        let mut options = subsets().from(from);
        options.to = to;
        check(&range("path", 1..=8, host.is_directed()), &host, &options);
    }

    /// From 9 vertices on a side, a table of minors has several blocks.
    #[test]
    fn hamiltonian_cycles_of_bipartite_hosts(
        (side, names) in (2..=11_u32).prop_flat_map(|side| (Just(side), Just((0..2 * side).collect_vec()).prop_shuffle())),
        more in prop::collection::vec(any::<(u32, u32)>(), 0..24),
    ) {
        let ring = (0..side).flat_map(|row| [(row, row), (row, row + 1)]).skip(more.len() % 2);
        let edges = ring.chain(more).map(|(row, column)| (names[(row % side) as usize], names[(side + column % side) as usize]));
        let host = Graph::from_edges(names.len(), edges.collect_vec()).unwrap();
        let breakdown = if side > 7 { Breakdown::Total } else { [Breakdown::PerVertex, Breakdown::PerEdge][host.edge_count() % 2] };
        let [found, expected] = [subsets(), Options::default().method(Method::Frontier)]
            .map(|options| counts(&build(&format!("cycle:{}", 2 * side), false), &host, breakdown, &options).unwrap());
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn matchings(host in graphs(2..=10, 4, false), bipartite: bool, embeddings: bool) {
        let edges = host.edges().filter(|(u, v)| !bipartite || (u + v) % 2 == 1);
        let host = Graph::from_edges(host.vertex_count(), edges).unwrap();
        check(&range("matching", 1..=4, false), &host, &subsets().embeddings(embeddings));
    }
}

/// The hosts have several items, and the widest have sets that count within an item too.
#[test]
fn shards_resume_under_other_tuning() -> Result<(), Error> {
    for (name, sizes, host) in [
        ("cycle", 3..=13, "gnp:13:0.4:1"),
        ("cycle", 20..=20, "grid:4x5"),
        ("path", 2..=12, "gnp:12:0.4:2"),
        ("matching", 10..=12, "gnp:25:0.15:3"),
        ("matching", 16..=16, "grid:4x8"),
        ("path", 2..=3, "gnp:30:0.4:4"),
    ] {
        let (patterns, host) = (range(name, sizes, false), build(host, false));
        let members = host.edges().map(|(u, v)| 1_u64 << u | 1 << v).collect_vec();
        let expected = match name {
            "matching" => {
                patterns.iter().map(|pattern| packings(&members, pattern.edge_count()).into()).collect()
            }
            _ => totals(&patterns, &host, &Options::default().method(Method::Search)),
        };
        assert!(expected.iter().any(|count| *count != BigUint::ZERO));
        assert_eq!(
            resumed_under_other_tuning(&patterns, &host, Breakdown::Total, &subsets())?,
            expected,
            "{name}"
        );
    }
    Ok(())
}

/// Without one of its edges, the path falls into parts whose sides are unequal.
#[test]
fn breakdowns_of_a_permanent_resume_in_shards() -> Result<(), Error> {
    for (host, breakdown) in iproduct!(["grid:4x4", "path:16"], [Breakdown::PerVertex, Breakdown::PerEdge]) {
        let (patterns, host) = ([build("matching:8", false)], build(host, false));
        let expected = counts(&patterns[0], &host, breakdown, &Options::default().method(Method::Frontier))?;
        assert_eq!(resumed_under_other_tuning(&patterns, &host, breakdown, &subsets())?, expected);
    }
    Ok(())
}

/// The ways to choose so many disjoint `edges`, each given as the bits of its ends.
fn packings(edges: &[u64], wanted: usize) -> u64 {
    let covered = edges.iter().fold(0, |all, edge| all | edge).count_ones() as usize;
    match edges.split_first() {
        _ if wanted == 0 => 1,
        Some((first, rest)) if covered >= 2 * wanted => {
            let missing = rest.iter().copied().filter(|edge| edge & first == 0).collect_vec();
            packings(&missing, wanted - 1) + packings(rest, wanted)
        }
        _ => 0,
    }
}

/// Complete hosts come nearest to the bounds that choose the moduli.
#[test]
fn complete_hosts_have_closed_forms() {
    let falling = |n: usize, k: usize| binomial(n, k) * factorial(k);
    for (name, n, sizes) in
        [("cycle", 14, 3..=14), ("cycle", 64, 3..=3), ("path", 63, 2..=3), ("matching", 23, 2..=11)]
    {
        let expected = sizes.clone().map(|k| match name {
            "cycle" => falling(n, k) / (2 * k),
            "path" => falling(n, k) / 2_u8,
            _ => (falling(n, 2 * k) / factorial(k)) >> k,
        });
        let host = build(&format!("complete:{n}"), false);
        assert_eq!(
            totals(&range(name, sizes, false), &host, &subsets()),
            expected.collect_vec(),
            "{name} in {n}"
        );
    }
    for n in [2, 3, 9, 13] {
        let [pattern, host] =
            [format!("cycle:{}", 2 * n), format!("bipartite:{n}x{n}")].map(|text| build(&text, false));
        assert_eq!(count_with(&pattern, &host, &subsets()), Ok(factorial(n) * factorial(n - 1) / 2_u8));
    }
    for n in [2, 6, 7, 17, 18, 22] {
        let [pattern, host] =
            [format!("matching:{n}"), format!("bipartite:{n}x{n}")].map(|text| build(&text, false));
        assert_eq!(count_with(&pattern, &host, &subsets()), Ok(factorial(n)));
    }
}

/// 21! and 35!! are the first of their kind past 2⁶².
#[test]
fn counts_past_a_word_take_a_second_modulus() {
    let count = |pattern, host| count_with(&build(pattern, false), &build(host, false), &subsets());
    assert_eq!(count("path:21", "complete:21"), Ok(factorial(21) / 2_u8));
    assert_eq!(count("matching:18", "complete:36"), Ok((factorial(36) / factorial(18)) >> 18));
}

#[test]
fn auto_takes_it_for_long_patterns_in_small_dense_hosts_only() -> Result<(), Error> {
    for (pattern, host, is_taken) in [
        ("cycle:22", "gnp:22:0.5:1", true),
        ("cycle:32", "hypercube:5", true),
        ("matching:17", "gnp:34:0.5:1", true),
        ("matching:28", "bipartite:28x28", true),
        ("cycle:6", "gnp:40:0.5:1", false),
    ] {
        let (method, _) =
            explain(&build(pattern, false), &build(host, false), Breakdown::Total, &Options::default())?;
        assert_eq!(method == Method::Subsets, is_taken, "{pattern} in {host}");
    }
    Ok(())
}

#[test]
fn other_questions_are_refused() {
    let refusal = |pattern, host, directed, breakdown, options: &Options| match counts(
        &build(pattern, directed),
        &build(host, directed),
        breakdown,
        options,
    ) {
        Err(Error::Run(error)) => error,
        other => panic!("{pattern} in {host} gave {other:?}"),
    };
    for error in [
        refusal("star:4", "complete:8", false, Breakdown::Total, &subsets()),
        refusal("matching:2", "complete:8", true, Breakdown::Total, &subsets()),
        refusal("path:4", "complete:8", false, Breakdown::PerOrbit, &subsets()),
        refusal("path:4", "complete:8", false, Breakdown::Total, &subsets().induced(true)),
    ] {
        assert!(matches!(error, RunError::Unsupported { method: "subsets", .. }), "{error}");
    }
    for (pattern, host) in iproduct!(["path:4", "cycle:4", "matching:2"], ["complete:65", "grid:20x20"]) {
        assert!(refusal(pattern, host, false, Breakdown::Total, &subsets()).is_limit());
    }
}

/// The search pairs such halves once for all. In the last host they are so few that it starts to, and gives up.
#[test]
fn halves_through_the_same_vertices_agree_with_other_methods() -> Result<(), Error> {
    for (name, sizes, host, directed, other) in [
        ("cycle", 10..=13, "gnp:13:0.7:1", false, Method::Subsets),
        ("cycle", 11..=12, "gnp:13:0.7:2", true, Method::Subsets),
        ("path", 9..=11, "gnp:13:0.6:3", false, Method::Subsets),
        ("path", 7..=8, "gnp:60:0.2:4", false, Method::Basis),
    ] {
        let (patterns, host) = (range(name, sizes, directed), build(host, directed));
        for breakdown in [Breakdown::Total, Breakdown::PerVertex] {
            let [mut found, mut expected] = [Vec::new(), Vec::new()];
            for (all, method) in [(&mut found, Method::Search), (&mut expected, other)] {
                let options = Options::default().method(method);
                count_each(&patterns, &host, breakdown, &options, |_, counts| all.extend(counts))?;
            }
            assert!(found == expected && found.iter().any(|count| *count != BigUint::ZERO), "{name}");
        }
    }
    Ok(())
}
