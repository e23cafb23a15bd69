//! Closed forms and invariances, on inputs that enumeration cannot reach.

use itertools::{Itertools, iproduct};
use tc_combinatorics::{binomial, factorial};
use tc_subgraph::*;

use crate::build;

fn falling(n: usize, k: usize) -> BigUint {
    binomial(n, k) * factorial(k)
}

fn by(method: Method) -> Options {
    Options::default().method(method)
}

/// A cycle of four vertices, with so many leaves on each of two opposite ones.
fn hairy_square(leaves: u32) -> Graph {
    let hairs = (0..2 * leaves).map(|leaf| (leaf % 2 * 2, 4 + leaf));
    Graph::from_edges(4 + 2 * leaves as usize, [(0, 1), (1, 2), (2, 3), (3, 0)].into_iter().chain(hairs))
        .unwrap()
}

/// Every injective map into a complete graph is an embedding.
#[test]
fn counts_cross_each_width_of_number() -> Result<(), Error> {
    let patterns = [
        (build("cycle:7"), 200, 53),
        (build("path:9"), 150, 64),
        (build("matching:7"), 32, 64),
        (build("star:30"), 60, 128),
        // In these the rows themselves pass 2⁵³, 2⁶⁴ and 2¹²⁸.
        (build("bipartite:2x9"), 70, 64),
        (build("bipartite:2x12"), 70, 64),
        (build("bipartite:2x30"), 70, 128),
        (build("bipartite:3x12"), 40, 64),
        (hairy_square(4), 90, 64),
    ];
    for (pattern, n, bits) in patterns {
        let (host, k) = (build(&format!("complete:{n}")), pattern.vertex_count());
        let options = by(Method::Basis).embeddings(true);
        assert!(falling(n, k).bits() > bits);
        assert_eq!(count_with(&pattern, &host, &options)?, falling(n, k), "{k} vertices in K{n}");
    }
    Ok(())
}

#[test]
fn breakdowns_cross_them_too() -> Result<(), Error> {
    let (pattern, host) = (build("bipartite:2x26"), build("complete:50"));
    let options = by(Method::Basis).embeddings(true);
    assert_eq!(counts(&pattern, &host, Breakdown::PerVertex, &options)?, vec![falling(49, 27) * 28_u8; 50]);
    assert_eq!(counts(&pattern, &host, Breakdown::PerEdge, &options)?, vec![falling(48, 26) * 104_u8; 1225]);
    Ok(())
}

/// 500¹²⁰ is past the largest `f64`.
#[test]
fn rows_that_overflow_floating_point_are_still_exact() -> Result<(), Error> {
    let found = count_with(&build("bipartite:2x120"), &build("bipartite:2x500"), &by(Method::Basis))?;
    assert_eq!(found, binomial(500, 120));
    Ok(())
}

#[test]
fn a_search_counts_its_last_leaves_by_a_binomial() -> Result<(), Error> {
    assert_eq!(
        count_with(&build("star:100"), &build("bipartite:3x400"), &by(Method::Search))?,
        binomial(400, 100) * 3_u8
    );
    Ok(())
}

#[test]
fn published_counts() -> Result<(), Error> {
    let known = [
        ("cycle:8", "hypercube:6", 39_840_u64), // OEIS A364688
        ("cycle:10", "torus:20x20", 28 * 400),  // OEIS A002931
        ("path:9", "torus:20x20", 5916 * 200),  // OEIS A001411
        ("matching:5", "petersen", 6),
        ("cycle:36", "grid:6x6", 1072), // OEIS A003763
    ];
    for (pattern, host, expected) in known {
        assert_eq!(count(&build(pattern), &build(host))?, expected.into(), "{pattern} in {host}");
    }
    Ok(())
}

#[test]
fn names_and_threads_change_no_count() -> Result<(), Error> {
    let host = build("ba:300:3:1");
    let renamed = Graph::from_edges(300, host.edges().map(|(u, v)| (u * 77 % 300, v * 77 % 300)))?;
    for pattern in ["cycle:8", "path:7", "grid:2x3", "complete:4"].map(build) {
        let expected = count_with(&pattern, &host, &by(Method::Search))?;
        for (method, threads) in iproduct!([Method::Search, Method::Basis], [1, 5]) {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert_eq!(pool.install(|| count_with(&pattern, &renamed, &by(method)))?, expected);
        }
    }
    Ok(())
}

#[test]
fn a_small_memory_limit_streams() -> Result<(), Error> {
    let (pattern, host) = (build("cycle:8"), build("gnp:150:0.08:1"));
    let expected = count(&pattern, &host)?;
    for method in [Method::Search, Method::Basis] {
        let roomy = explain(&pattern, &host, Breakdown::Total, &by(method))?.1.bytes;
        let tight = by(method).control(Control::default().with_memory((0.8 * roomy) as u64));
        assert_eq!(count_with(&pattern, &host, &tight)?, expected, "{method}");
    }
    Ok(())
}

#[test]
fn breakdowns_add_up_and_methods_agree_on_them() -> Result<(), Error> {
    let host = build("ba:120:4:2");
    for pattern in ["cycle:7", "cycle:8", "path:8"].map(build) {
        let total = count(&pattern, &host)?;
        let sizes = [pattern.vertex_count(), pattern.vertex_count(), pattern.edge_count()];
        for (breakdown, size) in
            [Breakdown::PerVertex, Breakdown::PerOrbit, Breakdown::PerEdge].into_iter().zip(sizes)
        {
            let parts = counts(&pattern, &host, breakdown, &by(Method::Basis))?;
            assert_eq!(parts.iter().sum::<BigUint>(), &total * size);
            if breakdown != Breakdown::PerEdge || pattern.edge_count() == pattern.vertex_count() {
                assert_eq!(counts(&pattern, &host, breakdown, &by(Method::Search))?, parts);
            }
        }
    }
    Ok(())
}

#[test]
fn two_arcs_for_each_edge_give_the_same_embeddings() -> Result<(), Error> {
    let directed = |text: &str| text.parse::<Generator>()?.build_with(true, &Control::default());
    for (pattern, method) in iproduct!(["cycle:7", "path:6", "star:3"], [Method::Basis, Method::Search]) {
        let options = by(method).embeddings(true);
        let undirected = count_with(&build(pattern), &build("gnp:40:0.2:3"), &options)?;
        assert_eq!(count_with(&directed(pattern)?, &directed("gnp:40:0.2:3")?, &options)?, undirected);
    }
    Ok(())
}

#[test]
fn generators_have_their_sizes() {
    let sizes = [
        ("path:0", 0, 0),
        ("star:3", 4, 3),
        ("grid:2x3x4", 24, 46),
        ("grid:0x99999999999", 0, 0),
        ("torus:2x3", 6, 9),
        ("hypercube:0", 1, 0),
        ("c60", 60, 90),
        ("gnp:30:1:0", 30, 435),
        ("gnp:30:0:0", 30, 0),
        ("ba:100:3:1", 100, 291),
        ("edges:0-4, 4-0", 5, 1),
    ];
    for (text, vertices, edges) in sizes {
        assert_eq!((build(text).vertex_count(), build(text).edge_count()), (vertices, edges), "{text}");
    }
    // Five standard deviations.
    assert!(build("gnp:2000:0.01:1").edge_count().abs_diff(19_990) < 700);
}

#[test]
fn a_seed_names_one_graph_for_good() {
    assert_eq!(
        build("gnp:6:0.4:1").edges().collect_vec(),
        [(0, 2), (0, 4), (1, 2), (1, 3), (1, 5), (2, 3), (2, 5), (3, 4)]
    );
    assert_eq!(
        build("ba:6:2:1").edges().collect_vec(),
        [(0, 1), (0, 2), (0, 3), (0, 4), (1, 3), (1, 4), (1, 5), (3, 5)]
    );
}

#[test]
fn bad_generators_say_what_is_wrong() {
    let faults = [
        ("cycel:5", "cycle:K"),
        ("cycle:1", "at least 3"),
        ("cycle:2", "directed"),
        ("path:-1", "path:K"),
        ("grid:3", "AxB"),
        ("gnp:5:NaN:1", "from 0 to 1"),
        ("ba:3:3:1", "N − 1"),
        ("edges:0-1,", "edges:"),
        ("complete:1000000000", "limit"),
        ("hypercube:99999999999999999999999", "limit"),
        ("gnp:1000000000:0.000000003:1", "memory"),
    ];
    for (text, expected) in faults {
        let error =
            text.parse::<Generator>().and_then(|generator| generator.build()).unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn bad_questions_are_errors() -> Result<(), Error> {
    let (path, host) = (build("path:3"), build("petersen"));
    let is_question = |result| matches!(result, Err(Error::Question(_)));
    assert!(is_question(count_with(&path, &host, &Options::default().from(10))));
    assert!(is_question(count_with(&path, &host, &Options::default().to(1))));
    assert!(is_question(count_with(&build("cycle:5"), &host, &Options::default().from(1))));
    assert!(is_question(count(&Graph::from_arcs(2, [(0, 1)])?, &host)));
    let induced = count_with(&path, &host, &by(Method::Thirds).induced(true));
    assert!(matches!(induced, Err(Error::Run(RunError::Unsupported { .. }))));
    assert!(count(&build("star:129"), &host).is_err_and(|error| error.is_limit()));
    let thirds = count_with(&build("matching:9"), &build("gnp:3000:0.01:1"), &by(Method::Thirds));
    assert!(matches!(thirds, Err(Error::Run(RunError::Memory { .. }))));
    assert_eq!(Graph::from_edges(2, [(0, 2)]), Err(Error::NoSuchVertex { vertex: 2, vertices: 2 }));
    Ok(())
}

#[test]
fn every_method_can_be_cancelled_from_its_progress() {
    for &method in Method::ALL {
        let handle = Control::default();
        let options = by(method).control(handle.clone().with_progress(move |_| handle.cancel()));
        let host = if method == Method::Frontier { "grid:6x6" } else { "gnp:40:0.5:1" };
        let pattern = match method {
            Method::Pivot => "bipartite:3x3",
            Method::Graphlets => "cycle:5",
            _ => "cycle:8",
        };
        let result = count_with(&build(pattern), &build(host), &options);
        assert_eq!(result, Err(Error::Run(RunError::Cancelled)), "{method}");
    }
}
