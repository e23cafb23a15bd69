"""Graphlets and their orbits, beside networkx's matcher and its census of triads."""

import itertools
import math
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pytest
from reference import copies, embeddings, random_host

import thincount

HOST = random_host(6)


def test_totals_and_rows_of_each_graphlet():
    listed = {own.name: copies(nx.Graph(own.edges), HOST, induced=True) for own in thincount.list_graphlets(5)}
    assert list(listed) == [f"G{number}" for number in range(30)]
    totals = {name: len(own) for name, own in listed.items()}
    assert thincount.graphlets(5, HOST) == thincount.graphlets(5, HOST, as_frame=True).to_dict() == totals
    frame = thincount.graphlets(5, HOST, per="vertex", as_frame=True)
    assert frame.to_dict("index") == {
        v: {name: sum(v in vertices for vertices, _ in own) for name, own in listed.items()} for v in HOST
    }
    assert thincount.graphlets(5, HOST, per="edge").tolist() == [
        [sum(frozenset(edge) in edges for _, edges in own) for own in listed.values()] for edge in HOST.edges
    ]


def test_orbits_of_vertices_and_of_edges():
    by_vertex, by_edge = Counter(), Counter()
    for graphlet in thincount.list_graphlets(4):
        pattern = nx.Graph(graphlet.edges)
        for image in {frozenset(own.values()): own for own in embeddings(pattern, HOST, induced=True)}.values():
            by_vertex.update((image[v], orbit) for orbit, own in graphlet.vertex_orbits.items() for v in own)
            for orbit, own in graphlet.edge_orbits.items():
                by_edge.update((frozenset((image[u], image[v])), orbit) for u, v in own)
    array = thincount.orbits(4, HOST)
    assert (array.dtype, array.tolist()) == (np.int64, [[by_vertex[v, orbit] for orbit in range(15)] for v in HOST])
    frame = thincount.orbits(4, HOST, per="edge", as_frame=True)
    assert list(frame.index) == list(HOST.edges)
    assert frame.to_numpy().tolist() == [[by_edge[frozenset(e), orbit] for orbit in range(12)] for e in HOST.edges]


def test_rows_of_edges_are_in_the_hosts_own_order():
    host = igraph.Graph([(2, 3), (1, 2), (0, 2), (0, 1)])
    assert thincount.orbits(3, host, per="edge").tolist() == [[2, 0], [1, 1], [1, 1], [0, 1]]
    assert list(thincount.per_edge("triangle", host).items()) == list(
        zip(host.get_edgelist(), [0, 1, 1, 1], strict=True)
    )


def test_roles_of_edges_in_one_pattern():
    roles = thincount.per_edge_orbit(nx.Graph(itertools.pairwise("abcd")), nx.path_graph(5))
    outer, inner = (("a", "b"), ("c", "d")), (("b", "c"),)
    assert [(own[outer], own[inner]) for own in roles.values()] == [(1, 0), (1, 1), (1, 1), (1, 0)]


def test_triads():
    host = nx.gnp_random_graph(14, 0.3, seed=1, directed=True)
    assert thincount.graphlets(3, host, full=True) == nx.triadic_census(host)


def test_entries_past_64_bits_and_hosts_without_rows():
    leaves = 130_000
    centre = thincount.orbits(5, f"star:{leaves}")[0]
    assert centre[23] == math.comb(leaves, 4) > 2**63
    assert thincount.orbits(4, []).shape == (0, 15)
    assert thincount.orbits(4, nx.empty_graph(2), per="edge", as_frame=True).shape == (0, 12)


def test_a_census_is_explained_and_shared():
    (plan,) = thincount.explain(thincount.orbits, 4, HOST)
    assert plan.methods[plan.choice].fits
    for index in range(2):
        thincount.share(thincount.orbits, 4, HOST, shard=(index, 2), out="shares")
    assert (thincount.merge(thincount.orbits, 4, HOST, out="shares") == thincount.orbits(4, HOST)).all()


@pytest.mark.parametrize(
    ("size", "options", "cause"),
    [(1, {}, "2"), (8, {}, "7"), (3, {"full": True, "per": "vertex"}, "totals only"), (3, {"per": "face"}, "face")],
)
def test_a_census_without_meaning_is_refused(size, options, cause):
    with pytest.raises(ValueError, match=cause):
        thincount.graphlets(size, HOST, **options)
