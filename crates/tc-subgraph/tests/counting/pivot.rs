//! Cliques and bicliques by pivoting.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tc_combinatorics::binomial;
use tc_subgraph::*;

use crate::batches::resumed_under_other_tuning;
use crate::build;
use crate::enumeration::{enumerate, graphs};

const BREAKDOWNS: [Breakdown; 4] =
    [Breakdown::Total, Breakdown::PerVertex, Breakdown::PerEdge, Breakdown::PerOrbit];

fn pivoting() -> Options {
    Options::default().method(Method::Pivot)
}

/// Pivoting, whole and in shards of the finest grain, against the `expected` counts.
fn check(patterns: &[Graph], host: &Graph, breakdown: Breakdown, options: &Options, expected: Vec<BigUint>) {
    let mut found = Vec::new();
    count_each(patterns, host, breakdown, options, |_, counts| found.extend(counts)).unwrap();
    assert_eq!(found, expected);
    assert_eq!(resumed_under_other_tuning(patterns, host, breakdown, options), Ok(expected));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn cliques_agree_with_enumeration(
        host in graphs(5..=10, 12, false),
        sizes in prop::collection::vec(1..=6, 1..4),
        breakdown in 0..4_usize,
        induced: bool,
        embeddings: bool,
    ) {
        let patterns = sizes.iter().map(|size| build(&format!("complete:{size}"))).collect_vec();
        let (options, breakdown) = (pivoting().induced(induced).embeddings(embeddings), BREAKDOWNS[breakdown]);
        let expected = patterns.iter().flat_map(|pattern| enumerate(pattern, &host, breakdown, &options)).collect();
        check(&patterns, &host, breakdown, &options, expected);
    }

    #[test]
    fn bicliques_agree_with_enumeration(host in graphs(6..=9, 10, false), a in 1..=4, b in 1..=3, breakdown in 0..4_usize) {
        let (pattern, breakdown) = (build(&format!("bipartite:{a}x{b}")), BREAKDOWNS[breakdown]);
        let expected = enumerate(&pattern, &host, breakdown, &pivoting());
        check(&[pattern], &host, breakdown, &pivoting(), expected);
    }
}

#[test]
fn rows_of_several_words_agree_with_the_basis() -> Result<(), Error> {
    let host = build("gnp:110:0.75:1");
    for (pattern, breakdown) in
        ["complete:5", "bipartite:2x3"].map(build).iter().cartesian_product(BREAKDOWNS)
    {
        let by = |method| counts(pattern, &host, breakdown, &Options::default().method(method));
        assert_eq!(by(Method::Pivot)?, by(Method::Basis)?, "{breakdown:?}");
    }
    Ok(())
}

#[test]
fn counts_far_beyond_listing_are_exact() -> Result<(), Error> {
    let (clique, host) = (build("complete:100"), build("complete:200"));
    assert_eq!(count(&clique, &host)?, binomial(200, 100));
    assert_eq!(
        counts(&clique, &host, Breakdown::PerVertex, &Options::default())?,
        vec![binomial(199, 99); 200]
    );
    assert_eq!(count(&build("bipartite:6x6"), &build("bipartite:40x50"))?, binomial(40, 6) * binomial(50, 6));
    Ok(())
}

#[test]
fn a_large_biclique_near_a_clique_is_not_taken_to_be_cheap() -> Result<(), Error> {
    // No vertex of a clique is a pivot, so the search meets most of the C(40, 12) sets. That is seconds at a nanosecond each.
    let noise = build("gnp:300:0.1:1");
    let host = Graph::from_edges(300, noise.edges().chain((0..40).tuple_combinations()))?;
    let (_, cost) = explain(
        &build("bipartite:12x12"),
        &host,
        Breakdown::Total,
        &Options::default().method(Method::Pivot),
    )?;
    assert!((5.0..5e3).contains(&cost.seconds), "{cost:?}");
    Ok(())
}

#[test]
fn other_questions_are_refused() {
    let host = build("complete:6");
    for (pattern, options) in
        [("cycle:5", pivoting()), ("cycle:4", pivoting().induced(true)), ("path:2", pivoting().from(0))]
    {
        let refusal = count_with(&build(pattern), &host, &options);
        assert!(
            matches!(refusal, Err(Error::Run(RunError::Unsupported { method: "pivot", .. }))),
            "{pattern}: {refusal:?}"
        );
    }
    assert_eq!(
        count_with(&build("cycle:4"), &build("bipartite:3x3"), &pivoting().induced(true)),
        Ok(9_u8.into())
    );
}
