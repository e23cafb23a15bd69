//! Labels, weights and pairs, against enumeration and against the plain engines.

use std::collections::BTreeMap;

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use thincount::*;

use crate::build;

/// Weights in tenths: signs, zero, and values around 2⁵³, 2⁶⁴ and 2¹²⁷.
fn tenths() -> impl Strategy<Value = BigInt> {
    let near = (select(&[53, 63, 64, 127][..]), -1..=1, select(&[1, -1][..]));
    let large = near.prop_map(|(bits, offset, sign)| ((BigInt::from(1) << bits) + offset) * sign * 10);
    prop_oneof![6 => select(&[-10, 10, 0, 20, 5, -3][..]).prop_map(BigInt::from), 1 => large]
}

/// A graph in which label 0 is none.
#[derive(Clone, Debug)]
struct Sketch {
    vertices: Vec<usize>,
    /// Each arc with its label and weight. An undirected edge is both of its arcs.
    arcs: BTreeMap<(usize, usize), (usize, BigInt)>,
}

impl Sketch {
    fn any(
        vertices: std::ops::Range<usize>,
        density: f64,
        labels: [usize; 2],
    ) -> impl Strategy<Value = Self> {
        let arc = proptest::option::weighted(density, (0..=labels[1], tenths()));
        (vec(0..=labels[0], vertices), vec(arc, 49)).prop_map(|(vertices, arcs)| {
            let pairs = (0..vertices.len()).cartesian_product(0..vertices.len()).filter(|(u, v)| u != v);
            Self { arcs: pairs.zip(arcs).filter_map(|(pair, arc)| Some((pair, arc?))).collect(), vertices }
        })
    }

    fn undirected(mut self) -> Self {
        self.arcs.retain(|(u, v), _| u < v);
        self.arcs.extend(self.arcs.clone().into_iter().map(|((u, v), arc)| ((v, u), arc)));
        self
    }

    fn graph(&self, directed: bool) -> Graph {
        let arcs = || self.arcs.iter().map(|(&(u, v), arc)| ((u as u32, v as u32), arc));
        let name = |label: usize| ["A", "B"].get(label.wrapping_sub(1)).copied();
        let pairs = arcs().map(|(pair, _)| pair).collect_vec();
        let graph = if directed { Graph::from_arcs } else { Graph::from_edges }(self.vertices.len(), pairs);
        let vertex_labels = (0..).zip(&self.vertices).filter_map(|(v, &label)| Some((v, name(label)?)));
        graph
            .and_then(|graph| graph.with_vertex_labels(vertex_labels))
            .and_then(|graph| {
                graph.with_edge_labels(arcs().filter_map(|(pair, arc)| Some((pair, name(arc.0)?))))
            })
            .and_then(|graph| {
                graph.with_weights(arcs().map(|(pair, arc)| (pair, Decimal::new(arc.1.clone(), 1))))
            })
            .unwrap()
    }

    /// The embeddings in a `host`, where a label `fits` the host's.
    fn maps(&self, host: &Self, induced: bool, fits: fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
        let holds = |map: &Vec<usize>| {
            let agrees =
                |(u, v): (usize, usize)| match (self.arcs.get(&(u, v)), host.arcs.get(&(map[u], map[v]))) {
                    (Some(ours), theirs) => theirs.is_some_and(|theirs| fits(ours.0, theirs.0)),
                    (None, theirs) => !induced || theirs.is_none(),
                };
            self.vertices.iter().zip(map).all(|(&label, &image)| fits(label, host.vertices[image]))
                && (0..map.len()).cartesian_product(0..map.len()).all(agrees)
        };
        (0..host.vertices.len()).permutations(self.vertices.len()).filter(holds).collect()
    }
}

/// The pattern, the host, and what is asked: whether directed, induced and weighted.
struct Case(Sketch, Sketch, [bool; 3]);

impl Case {
    fn new(pattern: Sketch, host: Sketch, flags @ [directed, ..]: [bool; 3]) -> Self {
        let [pattern, host] =
            [pattern, host].map(|sketch| if directed { sketch } else { sketch.undirected() });
        Self(pattern, host, flags)
    }

    fn edges(&self) -> Vec<(usize, usize)> {
        self.0.arcs.keys().copied().filter(|(u, v)| self.2[0] || u < v).collect()
    }

    /// The copies, by each of the `keys` of their embeddings. Zeros are left out.
    fn tally<K: Ord>(&self, keys: impl Fn(&[usize]) -> Vec<K>) -> BTreeMap<K, String> {
        let Self(pattern, host, [_, induced, weighted]) = self;
        let edges = if *weighted { self.edges() } else { Vec::new() };
        let mut sums = BTreeMap::<K, BigInt>::new();
        for map in pattern.maps(host, *induced, |ours, theirs| ours == 0 || ours == theirs) {
            let weight: BigInt = edges.iter().map(|&(u, v)| &host.arcs[&(map[u], map[v])].1).product();
            keys(&map).into_iter().for_each(|key| *sums.entry(key).or_default() += &weight);
        }
        let automorphisms = pattern.maps(pattern, true, |ours, theirs| ours == theirs).len();
        spelled(
            sums.into_iter().map(|(key, sum)| (key, Decimal::new(sum / automorphisms, edges.len() as u32))),
        )
    }

    fn pair(&self, u: usize, v: usize, is_ordered: bool) -> (u32, u32) {
        if is_ordered || u < v { (u as u32, v as u32) } else { (v as u32, u as u32) }
    }

    fn check(&self, method: Method) -> Result<(), Error> {
        let [directed, induced, weighted] = self.2;
        let (pattern, host) = (self.0.graph(directed), self.1.graph(directed));
        let copies = Copies::new(&pattern, &host).method(method);
        if pattern.has_labels() && !host.has_labels() {
            assert_eq!(copies.total().answer().map_err(|error| error.kind()), Err(ErrorKind::Invalid));
            return Ok(());
        }
        let copies = if induced { copies.induced() } else { copies };
        if weighted { self.compare(copies.weighted()) } else { self.compare(copies) }
    }

    fn compare<N: Count + ToString>(&self, copies: Copies<N>) -> Result<(), Error> {
        assert_eq!(spelled([((), copies.clone().total().answer()?)]), self.tally(|_| vec![()]));
        let vertices = self.tally(|map| map.iter().map(|&v| v as u32).collect());
        assert_eq!(spelled(copies.clone().by_vertex().answer()?), vertices);
        let edges = self
            .tally(|map| self.edges().iter().map(|&(u, v)| self.pair(map[u], map[v], self.2[0])).collect());
        assert_eq!(spelled(copies.clone().by_edge().answer()?), edges);

        let last = self.0.vertices.len().saturating_sub(1);
        if last == 0 || !self.edges().into_iter().eq((0..last).map(|v| (v, v + 1))) {
            return Ok(());
        }
        let is_ordered = self.0.maps(&self.0, true, |ours, theirs| ours == theirs).len() == 1;
        let pairs = self.tally(|map| vec![self.pair(map[0], map[last], is_ordered)]);
        let mut streamed = Vec::new();
        copies.clone().for_each_pair::<Error>(&Control::default(), |pair, count| {
            streamed.push((pair, count.to_string()));
            Ok(())
        })?;
        assert_eq!(streamed, Vec::from_iter(pairs.clone()));
        assert_eq!(spelled(copies.clone().by_pair().answer()?), pairs);
        assert_eq!(
            copies.between(0, 1).total().answer()?.to_string(),
            pairs.get(&(0, 1)).map_or("0", |count| count)
        );
        Ok(())
    }
}

fn spelled<K: Ord>(counts: impl IntoIterator<Item = (K, impl ToString)>) -> BTreeMap<K, String> {
    counts
        .into_iter()
        .map(|(key, count)| (key, count.to_string()))
        .filter(|(_, count)| count != "0")
        .collect()
}

/// A generator's graph, with the labels that another sketch has for its vertices.
fn shaped(text: &str, labels: &[usize]) -> Sketch {
    let graph = text.parse::<Generator>().unwrap().build_with(true, &Control::default()).unwrap();
    let arcs = graph.edges().map(|(u, v)| ((u as usize, v as usize), (0, BigInt::ZERO)));
    Sketch { vertices: labels[..graph.vertex_count()].to_vec(), arcs: arcs.collect() }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_pattern_is_as_enumerated(
        pattern in (0..2_usize, 0..2_usize).prop_flat_map(|(vertex, edge)| Sketch::any(1..6, 0.4, [vertex, edge])),
        host in Sketch::any(5..8, 0.8, [1, 1]),
        (directed, induced, weighted) in (any::<bool>(), proptest::bool::weighted(0.25), any::<bool>()),
    ) {
        let case = Case::new(pattern, host, [directed, induced, weighted]);
        case.check(Method::Search)?;
        // Seven of the largest weights are within the basis's limit, and larger induced patterns have too many supergraphs.
        let is_large = (induced && case.0.vertices.len() > 3) || (weighted && case.edges().len() > 7);
        if !is_large {
            case.check(Method::Basis)?;
        }
    }

    #[test]
    fn thin_patterns_are_weighed_alike_by_each_method(
        text in select(&["path:2", "path:3", "path:5", "cycle:3", "cycle:4", "cycle:6", "matching:2", "matching:3"][..]),
        host in Sketch::any(5..8, 0.7, [0, 0]),
        (directed, is_bipartite) in (any::<bool>(), proptest::bool::weighted(0.3)),
    ) {
        let mut host = host;
        if is_bipartite {
            host.vertices.truncate(6);
            host.arcs.retain(|&(u, v), _| u.max(v) < 6 && (u + v) % 2 == 1);
        }
        let directed = directed && !text.starts_with("matching");
        let case = Case::new(shaped(text, &[0; 6]), host, [directed, false, true]);
        [Method::Subsets, Method::Frontier, Method::Basis].into_iter().try_for_each(|method| case.check(method))?;
    }

    #[test]
    fn thin_patterns_with_labels_are_as_enumerated_by_each_method(
        text in select(&["path:1", "path:2", "path:4", "path:5", "cycle:3", "cycle:4", "cycle:5", "matching:2"][..]),
        (of_vertices, of_edges) in (vec(select(&[0, 0, 1, 1, 2][..]), 5), vec(select(&[0, 0, 0, 1][..]), 5)),
        host in Sketch::any(5..8, 0.9, [2, 1]),
        (directed, weighted) in any::<(bool, bool)>(),
    ) {
        let mut pattern = shaped(text, &of_vertices);
        pattern.arcs.values_mut().zip(of_edges).for_each(|(arc, label)| arc.0 = label);
        let case = Case::new(pattern, host, [directed, false, weighted]);
        [Method::Frontier, Method::Basis].into_iter().try_for_each(|method| case.check(method))?;
        if !text.starts_with("matching") {
            case.check(Method::Subsets)?;
        }
    }

    #[test]
    fn paths_are_as_enumerated(
        (length, labels) in (2..6, vec(select(&[0, 0, 0, 1, 2][..]), 5)),
        host in Sketch::any(5..8, 0.6, [2, 0]),
        flags in any::<[bool; 3]>(),
    ) {
        Case::new(shaped(&format!("path:{length}"), &labels), host, flags).check(Method::Search)?;
    }
}

/// With every weight w, the n! terms of a permanent are wⁿ each, and so are the (n − 1)!! of a hafnian. No term is smaller
/// than the bounds allow for, and there are subsets beyond those of the lanes.
#[test]
fn the_largest_sums_of_weights_are_exact() -> Result<(), Error> {
    for (bits, sign) in [(8, 1), (28, -1), (43, 1), (44, -1), (64, 1)] {
        let weight: BigInt = (BigInt::from(1) << bits) * sign - i32::from(bits == 28);
        for [pattern, host] in
            [["matching:9", "bipartite:9x9"], ["matching:6", "complete:13"], ["cycle:8", "complete:9"]]
        {
            let (pattern, host) = (build(pattern), build(host));
            let expected = BigInt::from(count(&pattern, &host)?) * weight.pow(pattern.edge_count() as u32);
            let host = host.clone().with_weights(host.edges().map(|edge| (edge, weight.clone().into())))?;
            assert_eq!(
                Copies::new(&pattern, &host).method(Method::Subsets).weighted().total().answer()?,
                expected.into()
            );
        }
    }
    Ok(())
}

#[test]
fn fixed_ends_and_sums_are_weighed_alike_by_each_method() -> Result<(), Error> {
    let (grid, paths) =
        (build("grid:3x4"), (2..=12).map(|size| build(&format!("path:{size}"))).collect_vec());
    let cycles = (3..=12).map(|size| build(&format!("cycle:{size}"))).collect_vec();
    for places in [0, 2] {
        let weight = |(u, v): (u32, u32)| ((u, v), Decimal::new(7 * u as i32 - 4 * v as i32, places));
        let host = grid.clone().with_weights(grid.edges().map(weight))?;
        let of = |patterns| Copies::of_each(patterns, &host).weighted();
        for copies in [of(&paths).between(0, 11), of(&paths).starting_at(5), of(&cycles)] {
            let by = |method| copies.clone().method(method).total().answer();
            assert_eq!(
                [by(Method::Subsets)?, by(Method::Frontier)?],
                [by(Method::Search)?, by(Method::Search)?]
            );
        }
    }
    Ok(())
}

/// The quotients have edges that count up to four times, and loops that nest.
#[test]
fn the_basis_weighs_as_the_search_does() -> Result<(), Error> {
    let host = build("ba:60:4:3").with_vertex_labels((0..60).map(|v| (v, ["A", "B"][v as usize % 2])))?;
    let host =
        host.clone().with_weights(host.edges().map(|(u, v)| ((u, v), ((u * 31 + v * 17) % 256).into())))?;
    let patterns =
        ["cycle:6", "path:6", "bipartite:3x3", "complete:4", "matching:3", "cycle:A-B-*-A-B-A", "grid:2x3"]
            .map(build);
    let by = |method| Copies::of_each(&patterns, &host).method(method).weighted();
    assert_eq!(by(Method::Basis).by_pattern().answer()?, by(Method::Search).by_pattern().answer()?);
    Ok(())
}

/// Hosts of several words, and patterns whose parts the cache meets again.
#[test]
fn uniform_labels_and_weights_change_nothing_but_a_factor() -> Result<(), Error> {
    let host = build("ba:150:3:1");
    let edges = host.edges().map(|edge| (edge, Decimal::from(-2))).collect_vec();
    let host = host.with_vertex_labels((0..150).map(|v| (v, "A")))?.with_weights(edges)?;
    for text in ["cycle:6", "star:9", "bipartite:2x4", "matching:2", "edges:0-1,1-2,2-0,2-3,3-4,3-5,0-6"] {
        let plain = build(text);
        let expected = count(&plain, &host)?;
        let labelled = plain.clone().with_vertex_labels(plain.vertices().map(|v| (v, "A")))?;
        let weighted = BigInt::from(expected.clone()) * BigInt::from(-2).pow(plain.edge_count() as u32);
        for method in [Method::Search, Method::Basis] {
            let copies = Copies::new(&labelled, &host).method(method);
            assert_eq!(copies.clone().total().answer()?, expected, "{text} by {method}");
            assert_eq!(copies.weighted().total().answer()?, weighted.clone().into(), "{text} by {method}");
        }
    }
    Ok(())
}

/// Each vertex of a small graph is blown up into a clique of twins, which the basis knows nothing of.
#[test]
fn twins_are_counted_as_one_by_one() -> Result<(), Error> {
    let (small, part) = (build("gnp:7:0.5:3"), |v: u32| v % 7);
    let edges =
        (0..24).tuple_combinations().filter(|&(u, v)| part(u) == part(v) || small.has_edge(part(u), part(v)));
    let host = Graph::from_edges(24, edges)?;
    let host = host.with_vertex_labels((0..24).map(|v| (v, ["A", "B"][usize::from(part(v) < 3)])))?;
    for pattern in ["cycle:A-A-A-A", "cycle:A-B-*-A-B-B", "path:A-*-B-A-A-B"].map(build) {
        let by = |method| Copies::new(&pattern, &host).method(method);
        let (total, folder) = (by(Method::Search).total(), tempfile::tempdir().unwrap());
        (0..3).try_for_each(|index| total.share(Shard::new(index, 3)?, folder.path()).map(drop))?;
        assert_eq!(total.merge(folder.path())?, by(Method::Basis).total().answer()?);
        assert_eq!(by(Method::Search).by_vertex().answer()?, by(Method::Basis).by_vertex().answer()?);
        assert_eq!(by(Method::Search).by_edge().answer()?, by(Method::Basis).by_edge().answer()?);
    }
    Ok(())
}

/// A random branch of the search seldom ends in a copy of so symmetric a pattern.
#[test]
fn the_search_is_not_taken_for_a_hafnian() -> Result<(), Error> {
    let (pattern, host) = (build("matching:18"), build("gnp:36:0.7:1"));
    let host = host.clone().with_weights(host.edges().map(|(u, v)| ((u, v), (u + v).into())))?;
    let mut options = tc_subgraph::Options::default();
    options.weighted = true;
    assert_eq!(
        tc_subgraph::explain(&pattern, &host, tc_subgraph::Breakdown::Total, &options)?.0,
        Method::Subsets
    );
    Ok(())
}

#[test]
fn the_embeddings_under_all_labellings_add_up() -> Result<(), Error> {
    let host = build("gnp:140:0.06:2")
        .with_vertex_labels((0..140).map(|v| (v, ["A", "B"][usize::from(v % 3 == 0)])))?;
    let plain = build("edges:0-1,1-2,2-3,3-0,0-4,4-5,2-6");
    let labelled = |bits: u32| {
        plain.clone().with_vertex_labels((0..7).map(|v| (v, ["A", "B"][(bits >> v & 1) as usize])))
    };
    let patterns: Vec<_> = (0..128).map(labelled).try_collect()?;
    let embeddings =
        |patterns| Copies::of_each(patterns, &host).method(Method::Search).embeddings().total().answer();
    assert_eq!(embeddings(&patterns)?, embeddings(std::slice::from_ref(&plain))?);
    Ok(())
}

#[test]
fn a_method_never_ignores_labels_or_weights() -> Result<(), Error> {
    let host = build("cycle:A-B-A-B-A-B");
    let host = host.clone().with_weights(host.edges().map(|edge| (edge, 3.into())))?;
    for &method in Method::ALL {
        for (pattern, expected) in [("path:A-B-A", "3"), ("path:3", "54")] {
            let graph = build(pattern);
            let copies = Copies::new(&graph, &host).method(method);
            let answer = match graph.has_labels() {
                true => copies.total().answer().map(|count| count.to_string()),
                false => copies.weighted().total().answer().map(|count| count.to_string()),
            };
            assert!(
                answer
                    .as_ref()
                    .map_or_else(|error| error.kind() == ErrorKind::Invalid, |count| count == expected),
                "{method}: {answer:?}"
            );
        }
    }
    Ok(())
}

/// Labels, weights, directions and a range at once, in shares and from a checkpoint. There are subsets beyond those of the lanes.
#[test]
fn each_method_stores_and_shares_every_combination() -> Result<(), Error> {
    for directed in [false, true] {
        let build = |text: &str| text.parse::<Generator>()?.build_with(directed, &Control::default());
        let arcs = build("gnp:11:0.5:1")?;
        let host = arcs
            .clone()
            .with_weights(arcs.edges().map(|(u, v)| ((u, v), Decimal::new(3 * u as i32 - v as i32, 1))))?
            .with_vertex_labels((0..11).map(|v| (v, ["A", "B"][usize::from(v % 3 == 0)])))?
            .with_edge_labels(
                arcs.edges().map(|(u, v)| ((u, v), ["r", "s"][usize::from((u + v) % 4 == 0)])),
            )?;
        let patterns = [build("path:A-*-[r]-A-B")?, build("path:A-B-A")?, build("path:3")?, build("path:4")?];
        let by = |method| Copies::of_each(&patterns, &host).method(method).weighted();
        let expected = (by(Method::Search).by_vertex().answer()?, by(Method::Search).by_pair().answer()?);
        assert!(expected.1.len() > 20);
        for method in [Method::Search, Method::Basis, Method::Subsets, Method::Frontier] {
            let folder = tempfile::tempdir().unwrap();
            let file = |name: &str| folder.path().join(name);
            let (vertices, pairs) = (by(method).by_vertex(), by(method).by_pair());
            for index in 0..3 {
                vertices.share(Shard::new(index, 3)?, file("vertices"))?;
                pairs.share(Shard::new(index, 3)?, file("pairs"))?;
            }
            assert_eq!(
                (vertices.merge(file("vertices"))?, pairs.merge(file("pairs"))?),
                expected,
                "{method}"
            );
            let saved =
                (vertices.checkpoint(file("first")).answer()?, pairs.checkpoint(file("second")).answer()?);
            assert_eq!(saved, expected, "{method}");
        }
    }
    Ok(())
}

#[test]
fn stored_work_is_tied_to_the_labels_and_the_weights() -> Result<(), Error> {
    let host = |odd_label, odd_weight: i32| {
        let graph = build("gnp:40:0.3:1");
        let weights = graph
            .edges()
            .map(|(u, v)| ((u, v), Decimal::new(if u == 0 { odd_weight } else { v as i32 - 9 }, 1)));
        graph
            .clone()
            .with_weights(weights)?
            .with_vertex_labels((0..40).map(|v| (v, if v % 4 == 0 { odd_label } else { "A" })))
    };
    let (patterns, hosts) =
        (["path:A-*-A-B", "path:5"].map(build), [host("B", 1)?, host("C", 1)?, host("B", 2)?]);
    let folder = tempfile::tempdir().unwrap();
    let copies = |host: usize| Copies::of_each(&patterns, &hosts[host]).weighted();
    let (total, pairs) = (copies(0).total(), copies(0).by_pair());
    for index in 0..3 {
        total.share(Shard::new(index, 3)?, folder.path().join("total"))?;
        pairs.share(Shard::new(index, 3)?, folder.path().join("pairs"))?;
    }
    assert_eq!(total.merge(folder.path().join("total"))?, total.answer()?);
    assert_eq!(pairs.merge(folder.path().join("pairs"))?.into_values().sum::<Decimal>(), total.answer()?);

    let saved = |host| copies(host).total().checkpoint(folder.path().join("saved")).answer();
    assert_eq!([saved(0)?, saved(0)?], [total.answer()?, total.answer()?]);
    for other in [1, 2] {
        assert_eq!(saved(other).map_err(|error| error.kind()), Err(ErrorKind::Invalid));
    }
    Ok(())
}
