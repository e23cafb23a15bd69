//! The paths between all pairs against a list of them, at lengths and in hosts that fill several batches.

use std::collections::BTreeMap;

use itertools::Itertools;
use proptest::prelude::*;
use tc_subgraph::planning::Patterns;
use tc_subgraph::*;

use crate::enumeration::build;

type Pairs = Vec<((u32, u32), Decimal)>;

fn streamed(pattern: &Graph, host: &Graph, options: &Options) -> Pairs {
    let batch = Patterns::new(std::slice::from_ref(pattern), host, Breakdown::Total, options).unwrap();
    let mut pairs = Pairs::new();
    let keep = |pair, count: planning::PairCount| {
        pairs.push((pair, count.decimal()));
        Ok::<_, ()>(())
    };
    batch.for_each_pair(&[0], &options.control, keep).unwrap().unwrap();
    pairs
}

/// The weight of the paths whose vertices have these `labels`, by their ends in order.
fn listed(labels: &[&str], host: &Graph, weight: impl Fn(u32, u32) -> i128) -> BTreeMap<(u32, u32), i128> {
    let fits =
        |position: usize, v: u32| labels[position] == "*" || host.vertex_labels(v) == [labels[position]];
    let mut open = host.vertices().filter(|&v| fits(0, v)).map(|v| (vec![v], 1)).collect_vec();
    let mut sums = BTreeMap::new();
    while let Some((path, product)) = open.pop() {
        let last = path[path.len() - 1];
        if path.len() == labels.len() {
            *sums.entry((path[0], last)).or_default() += product;
            continue;
        }
        let onward = host.neighbours(last).iter().filter(|&&v| host.has_edge(last, v) && fits(path.len(), v));
        let onward = onward.filter(|v| !path.contains(v));
        open.extend(onward.map(|&v| ([&path[..], &[v]].concat(), product * weight(last, v))));
    }
    sums
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, failure_persistence: None, ..Default::default() })]

    #[test]
    fn pairs_are_as_listed(
        (host, seed) in (prop::sample::select(&["gnp:9:0.7", "gnp:20:0.2", "gnp:70:0.04", "gnp:300:0.006"][..]), 0..1000),
        (mut labels, is_labelled) in (prop::collection::vec(prop::sample::select(&["*", "*", "A", "B"][..]), 2..=9), any::<bool>()),
        largest in prop::option::of(prop::sample::select(&[1, 5, 300][..])),
        (directed, embeddings) in any::<(bool, bool)>(),
    ) {
        let weight = |u: u32, v: u32| {
            let mixed = i128::from(u * v + 7 * (u + v) + if directed { u } else { 0 });
            largest.map_or(1, |largest| mixed % (2 * largest + 1) - largest)
        };
        let host = build(&format!("{host}:{seed}"), directed);
        let weights = host.edges().map(|(u, v)| ((u, v), Decimal::from(weight(u, v)))).collect_vec();
        let kinds = host.vertices().map(|v| (v, ["A", "A", "B"][v as usize % 3])).collect_vec();
        let host = host.with_weights(weights)?.with_vertex_labels(kinds)?;
        if !is_labelled {
            labels.fill("*");
        }
        let pattern = if is_labelled { labels.join("-") } else { labels.len().to_string() };
        let pattern = build(&format!("path:{pattern}"), directed);

        let is_symmetric = !directed && labels.iter().eq(labels.iter().rev());
        let times = if is_symmetric && embeddings { 2 } else { 1 };
        let rows = listed(&labels, &host, weight).into_iter().filter(|&((u, v), sum)| sum != 0 && (u < v || !is_symmetric));
        let expected = rows.map(|(pair, sum)| (pair, Decimal::from(times * sum))).collect_vec();
        for method in [Method::Basis, Method::Search] {
            let mut options = Options::default().method(method).embeddings(embeddings);
            options.weighted = largest.is_some();
            prop_assert_eq!(&streamed(&pattern, &host, &options), &expected, "{}", method);
        }
    }
}

/// In a square with one weight, opposite corners are joined by two wedges. Their weight is just the bound that picks the word.
#[test]
fn counts_at_the_limits_of_words_are_exact() -> Result<(), Error> {
    let mut options = Options::default().method(Method::Basis);
    options.weighted = true;
    for (bits, offset) in [15, 31, 63, 64].into_iter().cartesian_product([-1, 0, 1]) {
        let (square, weight) = (build("cycle:4", false), (BigInt::from(1) << bits) + offset);
        let host = square
            .clone()
            .with_weights(square.edges().map(|edge| (edge, Decimal::new(BigInt::clone(&weight), 0))))?;
        let count = Decimal::new(BigInt::pow(&weight, 2) * 2, 0);
        assert_eq!(
            streamed(&build("path:3", false), &host, &options),
            [((0, 2), count.clone()), ((1, 3), count)]
        );
    }
    Ok(())
}
