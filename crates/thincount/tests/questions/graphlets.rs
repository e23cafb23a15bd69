//! A census, against a list of all induced maps and against the numbering that others use.

use itertools::{Itertools, iproduct};
use thincount::*;

use crate::build;

fn digraph(text: &str) -> Graph {
    text.parse::<Generator>().unwrap().build_with(true, &Control::default()).unwrap()
}

/// Every injective map that keeps both the arcs and the missing arcs.
fn induced_maps(pattern: &Graph, host: &Graph) -> Vec<Vec<u32>> {
    let extend = |maps: Vec<Vec<u32>>, v: u32| {
        let fits = |(map, image): &(&Vec<u32>, u32)| {
            let arcs = |graph: &Graph, u, v| [graph.has_edge(u, v), graph.has_edge(v, u)];
            (0..)
                .zip(*map)
                .all(|(u, &other)| other != *image && arcs(pattern, u, v) == arcs(host, other, *image))
        };
        iproduct!(&maps, host.vertices())
            .filter(fits)
            .map(|(map, image)| [map, &[image][..]].concat())
            .collect()
    };
    pattern.vertices().fold(vec![Vec::new()], extend)
}

/// For each of the host's `rows`, the copies that send one of each column's parts there.
fn listed<P: Copy + PartialEq>(
    columns: &[(&Graphlet, Vec<P>)],
    rows: &[P],
    host: &Graph,
    image: impl Fn(&[u32], P) -> P,
) -> Vec<u64> {
    let mut counts = vec![0; rows.len() * columns.len()];
    for (column, (Graphlet { graph, .. }, parts)) in columns.iter().enumerate() {
        let (maps, automorphisms) = (induced_maps(graph, host), induced_maps(graph, graph).len());
        let images = iproduct!(&maps, parts).map(|(map, &part)| image(map, part)).collect_vec();
        for (row, part) in rows.iter().enumerate() {
            let maps = images.iter().filter(|&image| image == part).count();
            counts[row * columns.len() + column] = (maps / automorphisms) as u64;
        }
    }
    counts
}

fn check_totals(census: Graphlets, host: &Graph) -> Result<(), Error> {
    for (Graphlet { name, graph, .. }, count) in census.totals().answer()? {
        assert_eq!(
            count,
            (induced_maps(&graph, host).len() / induced_maps(&graph, &graph).len()).into(),
            "{name}"
        );
    }
    Ok(())
}

#[test]
fn every_table_agrees_with_a_list_of_the_copies() -> Result<(), Error> {
    let arcs = Graph::from_arcs(7, iproduct!(0..7, 0..7).filter(|(u, v)| (u * u + 3 * v + u * v) % 5 < 3))?;
    for (size, host) in [(5, build("gnp:10:0.6:1")), (4, build("ba:12:2:1")), (4, arcs), (5, build("path:3"))]
    {
        let graphlets = Graphlets::new(size, &host).list()?;
        let (vertices, edges) = (host.vertices().collect_vec(), host.edges().collect_vec());
        let at = |columns: Vec<_>| listed(&columns, &vertices, &host, |map, v| map[v as usize]);
        let on = |columns: Vec<_>| {
            listed(&columns, &edges, &host, |map, (u, v)| match (map[u as usize], map[v as usize]) {
                (u, v) if host.is_directed() || u < v => (u, v),
                (u, v) => (v, u),
            })
        };
        let all = graphlets.iter();
        let expected = [
            at(all.clone().map(|own| (own, own.graph.vertices().collect())).collect()),
            at(all.clone().flat_map(|own| iproduct!([own], own.vertex_orbits.values().cloned())).collect()),
            on(all.clone().map(|own| (own, own.graph.edges().collect())).collect()),
            on(all.flat_map(|own| iproduct!([own], own.edge_orbits.values().cloned())).collect()),
        ];
        let questions =
            [Graphlets::by_vertex, Graphlets::by_vertex_orbit, Graphlets::by_edge, Graphlets::by_edge_orbit];
        for method in [Method::Auto, Method::Search, Method::Basis] {
            let census = Graphlets::new(size, &host).method(method);
            for (ask, expected) in questions.iter().zip(&expected) {
                assert_eq!(
                    ask(census.clone()).answer()?.to_u64s().as_ref(),
                    Some(expected),
                    "{size}, {method}"
                );
            }
            check_totals(census.clone(), &host)?;
            check_totals(census.full(), &host)?;
        }
    }
    let host = build("gnp:9:0.6:2");
    check_totals(Graphlets::new(6, &host), &host)
}

#[test]
fn graphlets_and_orbits_are_as_many_as_known() -> Result<(), Error> {
    let (graph, arcs) = (build("path:2"), digraph("path:2"));
    for (size, host, expected) in
        [(4, &graph, [9, 15, 12]), (5, &graph, [30, 73, 68]), (6, &graph, [142, 480, 0])]
            .into_iter()
            .chain([(3, &arcs, [15, 33, 0]), (4, &arcs, [214, 730, 0])])
    {
        let list = Graphlets::new(size, host).list()?;
        let vertex_orbits = list.iter().flat_map(|own| own.vertex_orbits.keys().copied()).collect_vec();
        assert_eq!((list.len(), vertex_orbits), (expected[0], (0..expected[1]).collect()));
        assert!(
            expected[2] == 0
                || list.iter().flat_map(|own| own.edge_orbits.keys().copied()).eq(0..expected[2])
        );
    }
    Ok(())
}

#[test]
fn larger_graphlets_keep_their_order() -> Result<(), Error> {
    let edges = |own: &Graphlet| {
        format!("{}: {}", own.name, own.graph.edges().map(|(u, v)| format!("{u}{v}")).join(" "))
    };
    let (six, four) =
        (Graphlets::new(6, &build("path:2")).list()?, Graphlets::new(4, &digraph("path:2")).list()?);
    assert_eq!(
        [&six[30], &six[35], &four[15]].map(edges),
        ["G30: 01 02 03 04 05", "G35: 01 02 13 24 35", "D15: 01 02 03"]
    );
    Ok(())
}

#[test]
fn counts_beyond_64_bits_are_exact() -> Result<(), Error> {
    // The centre of a star with 150000 edges is that of C(150000, 4) smaller ones, which is orbit 23.
    let (star, leaves) = (Graph::star(150_000)?, 150_000_u128);
    let table = Graphlets::new(5, &star).by_vertex_orbit().answer()?;
    let choices = leaves * (leaves - 1) * (leaves - 2) * (leaves - 3) / 24;
    assert_eq!((table.get(0, 23), table.get_u64(0, 23), table.to_u64s()), (Some(choices.into()), None, None));
    assert_eq!(table.column_sums()[22], (4 * choices).into());
    assert_eq!((table.get(0, 73), table.row(150_001).count()), (None, 0));
    Ok(())
}

#[test]
fn shares_and_checkpoints_give_the_same_table() -> Result<(), Error> {
    // The rows fill more than one block of a packed tally.
    let (host, folder) = (build("ba:300:3:1"), tempfile::tempdir().unwrap());
    for (name, ask) in
        [("vertices", Graphlets::by_vertex_orbit as fn(_) -> _), ("edges", Graphlets::by_edge_orbit)]
    {
        let (question, shares) = (|| ask(Graphlets::new(4, &host)), folder.path().join(name));
        let expected = question().answer()?;
        (0..3).try_for_each(|index| question().share(Shard::new(index, 3)?, &shares).map(drop))?;
        assert_eq!(question().merge(&shares)?.to_u64s(), expected.to_u64s());
        let saved = question().checkpoint(shares.with_extension("work"));
        assert_eq!(
            [saved.answer()?.to_u64s(), saved.answer()?.to_u64s()],
            [(); 2].map(|()| expected.to_u64s())
        );
        assert_eq!(Graphlets::new(4, &host).totals().merge(&shares).unwrap_err().kind(), ErrorKind::Invalid);
    }
    Ok(())
}

/// Saved work holds single numbers, and any other is packed. The rows fill more than one block.
#[test]
fn orbits_are_the_same_whether_packed_or_not() -> Result<(), Error> {
    let (host, folder) = (build("ba:300:3:1"), tempfile::tempdir().unwrap());
    for (name, method) in iproduct!(["path:5", "star:3"], [Method::Search, Method::Basis, Method::Graphlets])
    {
        let (pattern, file) =
            (build(name), |part| folder.path().join(format!("{}-{method}-{part}", &name[..4])));
        let copies = || Copies::new(&pattern, &host).method(method).embeddings();
        assert_eq!(copies().by_orbit().answer()?, copies().by_orbit().checkpoint(file("vertices")).answer()?);
        assert_eq!(
            copies().by_edge_orbit().answer()?,
            copies().by_edge_orbit().checkpoint(file("edges")).answer()?
        );
    }
    Ok(())
}

#[test]
fn a_census_without_meaning_or_room_is_refused() {
    let (host, arcs) = (build("grid:40x40"), digraph("cycle:3"));
    let small = Control::default().with_memory(500_000);
    let refusals = [
        Graphlets::new(1, &host).by_vertex(),
        Graphlets::new(2, &host).by_edge_orbit(),
        Graphlets::new(3, &host).full().by_vertex(),
        Graphlets::new(8, &host).by_vertex(),
        Graphlets::new(5, &arcs).by_vertex(),
        Graphlets::new(5, &host).by_vertex_orbit().control(small),
    ];
    let [invalid, limit, memory] = [ErrorKind::Invalid, ErrorKind::Limit, ErrorKind::Memory];
    assert_eq!(
        refusals.map(|own| own.answer().unwrap_err().kind()),
        [invalid, invalid, invalid, limit, limit, memory]
    );
}

#[test]
fn the_edge_orbits_of_one_pattern_are_counted_by_every_method() -> Result<(), Error> {
    let hosts = [build("gnp:9:0.6:3"), digraph("gnp:8:0.5:3")];
    for (host, text) in
        iproduct!(&hosts, ["path:6", "path:7", "cycle:6", "matching:2", "bipartite:2x3", "grid:2x3"])
    {
        let pattern = if host.is_directed() { digraph(text) } else { build(text) };
        let by = |method| Copies::new(&pattern, host).method(method).by_edge_orbit().answer();
        let (roles, mut sums) = (by(Method::Basis)?, Copies::new(&pattern, host).by_edge().answer()?);
        assert_eq!(by(Method::Search)?, roles, "{text}");
        assert!(by(Method::Pivot).is_err() != (text == "bipartite:2x3" && !host.is_directed()));
        assert!(by(Method::Pivot).is_err() || by(Method::Pivot)? == roles);
        roles.iter().for_each(|((edge, _), count)| *sums.get_mut(edge).unwrap() -= count);
        assert!(sums.values().all(|rest| rest.bits() == 0), "{text}");
    }
    Ok(())
}

#[test]
fn fixed_ends_give_each_edge_of_a_path_an_orbit() -> Result<(), Error> {
    let (path, host) = (build("path:8"), build("gnp:11:0.6:3"));
    let by = |method| Copies::new(&path, &host).between(0, 1).method(method).by_edge_orbit().answer();
    assert_eq!((by(Method::Auto)?.len(), by(Method::Search)?), (7 * host.edge_count(), by(Method::Basis)?));
    assert!(by(Method::Subsets).is_err() && by(Method::Frontier).is_err());
    Ok(())
}

#[test]
fn the_columns_are_orcas() -> Result<(), Error> {
    // From ORCA: each column's sum, with row i weighed by i + 1. No two are equal.
    let vertices = "1000 3456 1565 1949 5900 5147 2368 693 1988 3340 5802 2597 3429 3193 1277 4906 4310 2019 2235 \
        4410 1890 1877 251 34 5473 2238 4166 2302 1902 3993 1682 1861 1640 805 1835 1641 1662 2955 1340 2660 4346 \
        2089 1850 2271 377 2957 2678 2204 4700 325 254 3618 1616 2984 990 676 1114 2623 757 5715 5306 2317 776 1352 \
        1310 1700 2975 2788 2486 588 1133 1542 215";
    let edges = "12987 7368 22274 10313 8943 8027 11690 11359 20789 25401 5849 6950 18895 17041 8294 16538 7790 \
        775 19071 16985 8013 8795 7301 7956 14292 7225 3304 6424 7552 6073 12860 11513 8707 16354 15376 7104 4769 \
        7053 10315 19686 17402 8859 3015 7507 13247 12252 5669 8038 1284 3730 9939 8982 22126 19909 10423 18212 \
        6052 10209 2458 11994 5676 20861 4876 9770 9270 11895 5191 1569";
    let host = build("gnp:16:0.55:1");
    let sums = |table: Table| {
        let weighed = |row, column| (row as u64 + 1) * table.get_u64(row, column).unwrap();
        (0..table.columns())
            .map(|column| (0..table.rows()).map(|row| weighed(row, column)).sum::<u64>())
            .join(" ")
    };
    assert_eq!(sums(Graphlets::new(5, &host).by_vertex_orbit().answer()?), vertices);
    assert_eq!(sums(Graphlets::new(5, &host).by_edge_orbit().answer()?), edges);
    Ok(())
}
