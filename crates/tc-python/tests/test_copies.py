"""Counts of copies, beside networkx's and igraph's."""

import itertools
import math
from collections import Counter

import igraph
import networkx as nx
import pytest
from reference import copies, embeddings, random_host

import thincount

PATTERNS = {
    "cycle:4": nx.cycle_graph(4),
    "path:4": nx.path_graph(4),
    "star:3": nx.star_graph(3),
    "matching:2": nx.Graph([(0, 1), (2, 3)]),
    "diamond": nx.diamond_graph(),
}
ARCS = [[(0, 1), (1, 2), (2, 0)], [(0, 1), (1, 2), (0, 2)], [(0, 1), (1, 0), (1, 2)]]


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("name", PATTERNS)
def test_totals_vertices_and_edges(name, induced):
    host, pattern = random_host(1, vertices=12), PATTERNS[name]
    listed = copies(pattern, host, induced=induced)
    assert thincount.count(name, host, induced=induced) == len(listed) > 0
    assert thincount.count(pattern, host, induced=induced) == len(listed)
    maps = embeddings(pattern, host, induced=induced)
    assert thincount.count(name, host, induced=induced, embeddings=True) == len(maps)
    by_vertex = thincount.per_vertex(name, host, induced=induced)
    assert list(by_vertex.items()) == [(v, sum(v in own for own, _ in listed)) for v in host]
    by_edge = {edge: sum(frozenset(edge) in own for _, own in listed) for edge in host.edges}
    assert thincount.per_edge(name, host, induced=induced) == by_edge


@pytest.mark.parametrize("arcs", ARCS)
def test_a_directed_graph_is_counted_as_directed(arcs):
    host, pattern = random_host(2, directed=True), nx.DiGraph(arcs)
    listed = copies(pattern, host)
    assert thincount.count(pattern, host) == thincount.count(arcs, host) == len(listed) > 0
    assert thincount.per_edge(pattern, host) == {arc: sum(arc in own for _, own in listed) for arc in host.edges}
    assert thincount.count(pattern, host, directed=False) == len(copies(nx.Graph(pattern), nx.Graph(host)))


def test_an_undirected_edge_may_be_two_arcs():
    assert thincount.count("cycle:3", nx.complete_graph(4), directed=True) == 8
    assert thincount.count("cycle:3", thincount.Graph(nx.complete_graph(4)), directed=True) == 8
    with pytest.raises(ValueError, match="the host is directed and the pattern is not"):
        thincount.count(nx.path_graph(3), random_host(2, directed=True))


def test_roles_go_by_the_patterns_own_vertices():
    host, pattern = random_host(3), nx.Graph([("left", "middle"), ("middle", "right")])
    wedges = {v: math.comb(host.degree[v], 2) for v in host}
    ends = {v: sum(host.degree[u] - 1 for u in host[v]) for v in host}
    assert thincount.per_orbit(pattern, host) == {v: {("left", "right"): ends[v], ("middle",): wedges[v]} for v in host}


def test_spectra():
    host = random_host(4)
    cycles = Counter(map(len, nx.simple_cycles(host)))
    assert thincount.spectrum("cycle", host) == cycles
    assert thincount.spectrum("cycle", host, [20, 4]) == {20: 0, 4: cycles[4]}
    assert thincount.spectrum("cycle", host, 5) == thincount.spectrum("cycle", host, "5..5") == {5: cycles[5]}
    assert thincount.spectrum("cycle", host, [3], per="vertex") == {3: nx.triangles(host)}
    assert thincount.count("cycle:all", host, sum=True) == cycles.total()
    assert thincount.count(["cycle:3", nx.cycle_graph(5)], host, sum=True) == cycles[3] + cycles[5]
    assert thincount.spectrum("cycle", nx.path_graph(5)) == thincount.spectrum("cycle", nx.Graph()) == {}
    arcs = random_host(4, directed=True)
    assert thincount.spectrum("cycle", arcs) == Counter(map(len, nx.simple_cycles(arcs)))


def test_cliques_and_motifs_agree_with_igraph():
    host = igraph.Graph.Famous("Zachary")
    assert thincount.spectrum("complete", host) == Counter(map(len, host.cliques(min=2)))
    motifs = {kind: count for kind, count in enumerate(host.motifs_randesu(size=4)) if not math.isnan(count)}
    patterns = {kind: igraph.Graph.Isoclass(4, kind) for kind in motifs}
    assert thincount.count_each(patterns, host, induced=True) == motifs


def test_paths_between_two_vertices():
    host = random_host(5)
    source, target = list(host)[2:4]
    paths = list(nx.all_simple_paths(host, source, target))
    found = thincount.spectrum("path", host, source=source, target=target)
    assert Counter(found) == Counter(map(len, paths))
    through = thincount.per_vertex("path:all", host, source=source, target=target, sum=True)
    assert through == {v: sum(v in path for path in paths) for v in host}
    assert thincount.count("path:3", nx.path_graph(3), source=0) == 1


def test_counts_are_pythons_integers_of_any_size():
    count = thincount.count("path:10", "complete:100")
    assert (type(count), count) == (int, math.perm(100, 10) // 2)
    assert thincount.count("matching:1000", "path:3000") == math.comb(2000, 1000)


def test_patterns_go_by_their_names_or_positions():
    assert thincount.count_each(["triangle", [(0, 1)], "path:2..3"], "complete:4") == {
        "triangle": 4,
        1: 6,
        "path:2": 6,
        "path:3": 12,
    }
    assert thincount.count_each({1: "triangle", "1": "square"}, "complete:4") == {1: 4, "1": 3}
    named = thincount.count_each({"ring": "triangle", "triangle": "square"}, "complete:4")
    assert named == {"ring": 4, "triangle": 3}


@pytest.mark.parametrize("method", ["search", "basis", "frontier", "subsets", "halves", "thirds"])
def test_a_named_method_is_the_one_that_runs(method):
    assert thincount.count("cycle:6", "petersen", method=method) == 10
    (plan,) = thincount.explain("cycle:6", "petersen", method=method)
    assert plan.choice == method
    assert plan.methods[method].fits
    assert "counts only cliques" in plan.methods["pivot"].reason


def test_an_explanation_prints_as_tables():
    text = str(thincount.explain("cycle:4..5", "c60", memory="1GiB"))
    assert text.startswith("cycle:4\nmethod     time on one core")
    assert text.count("chosen") == 2


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: thincount.count("cycel:4", "c60"), ValueError, "did you mean `cycle:K`"),
        (lambda: thincount.count("cycle:3..5", "c60"), ValueError, "several patterns.*`sum=True`"),
        (lambda: thincount.count("cycle:3", "cycle:3..5"), ValueError, "several graphs"),
        (lambda: thincount.count("cycle:3", "c60", inducd=True), TypeError, "did you mean 'induced'"),
        (lambda: thincount.count("cycle:3", "c60", induced="no"), TypeError, "True or False"),
        (lambda: thincount.count("cycle:3", "c60", method="magic"), ValueError, "the methods are auto"),
        (lambda: thincount.count("cycle:5", "c60", method="pivot"), ValueError, "only cliques"),
        (lambda: thincount.count("cycle:4", "c60", triples="join"), ValueError, "needs `method='thirds'`"),
        (lambda: thincount.count("cycle:3", "c60", source=0), ValueError, "path"),
        (lambda: thincount.count("path:3", "c60", target=0), ValueError, "needs `source`"),
        (lambda: thincount.count("path:3", "c60", source=60), ValueError, "no vertex 60"),
        (lambda: thincount.count("path:2", [("Oslo", "Bergen")], source="oslo"), ValueError, "did you mean 'Oslo'"),
        (lambda: thincount.count("path:2", "c60", header=True), ValueError, "`header` has no meaning"),
        (lambda: thincount.count(nx.star_graph(200), "c60"), thincount.LimitError, "128 vertices"),
        (lambda: thincount.count("cycle:3", "complete:60000", memory="1GiB"), MemoryError, "over the limit"),
        (lambda: thincount.count("cycle:3", "c60", threads=-1), ValueError, "at least 0"),
        (lambda: thincount.count("cycle:3", "c60", memory="lots"), ValueError, "such as 4GiB"),
        (lambda: thincount.count("cycle:3", "c60", timeout=0), ValueError, "above zero"),
        (lambda: thincount.count_each([], "c60"), ValueError, "no pattern"),
        (lambda: thincount.count_each(["wedge"], "c60", per="face"), ValueError, 'per "face"'),
        (lambda: thincount.spectrum("star", "c60"), ValueError, "give the `sizes`"),
        (lambda: thincount.spectrum("cycle", "c60", itertools.count(3)), thincount.LimitError, "20000"),
        (lambda: thincount.spectrum("cycle", "c60", [3.5]), TypeError, "must be an integer"),
        (lambda: thincount.explain(print, "c60"), TypeError, "counting functions"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
