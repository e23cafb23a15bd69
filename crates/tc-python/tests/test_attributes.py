"""Labels, weights and pairs, beside networkx's matcher. Permanents and hafnians, beside SymPy and enumeration."""

import math
import pickle
import random
import subprocess
import sys
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import sympy
from rdkit import Chem
from reference import copies, random_host
from scipy import sparse

import thincount

DRAW = {
    int: lambda rng: rng.choice([0, 1, -3, 2**53 + 1, -(2**64)]),
    Fraction: lambda rng: Fraction(rng.randint(-9, 9), rng.randint(1, 7)),
    Decimal: lambda rng: Decimal(rng.randint(-999, 999)) / 100,
}
MATCHES = {
    "node_match": lambda host, own: own.get("kind", "*") in (host["kind"], "*"),
    "edge_match": lambda host, own: own.get("how", "*") in (host["how"], "*"),
}


def decorated(kind=int, *, directed=False):
    host, rng = random_host(7, directed=directed, vertices=10), random.Random(1)
    nx.set_node_attributes(host, {v: rng.choice("AB") for v in host}, "kind")
    for _, _, data in host.edges(data=True):
        data.update(how=rng.choice("rs"), w=DRAW[kind](rng))
    return host


def weigh(host, listed):
    return sum(math.prod(Fraction(host.edges[tuple(edge)]["w"]) for edge in edges) for _, edges in listed)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", DRAW)
def test_weights_stay_exact_and_keep_their_kind(kind, directed):
    host = decorated(kind, directed=directed)
    listed = {size: copies(nx.cycle_graph(size, type(host)), host) for size in (3, 4)}
    totals = thincount.spectrum("cycle", host, [3, 4], weight="w")
    assert totals == {size: weigh(host, own) for size, own in listed.items()}
    assert type(totals[4]) is kind
    assert thincount.count("cycle:3..4", host, weight="w", sum=True) == weigh(host, listed[3] | listed[4])
    through = {v: weigh(host, [own for own in listed[4] if v in own[0]]) for v in host}
    assert thincount.per_vertex("cycle:4", host, weight="w") == through
    assert thincount.count("cycle:4", host) == len(listed[4])


def as_file(graph):
    nx.write_weighted_edgelist(graph, "weighted.txt")
    return "weighted.txt"


@pytest.mark.parametrize(
    ("convert", "weight"),
    [
        (lambda graph: graph, "weight"),
        (lambda graph: graph, lambda u, v, data: data["weight"]),
        (nx.DiGraph, True),
        (igraph.Graph.from_networkx, "weight"),
        (rustworkx.networkx_converter, "weight"),
        (nx.to_scipy_sparse_array, "weight"),
        (lambda graph: nx.to_numpy_array(graph, dtype="float32"), True),
        (lambda graph: nx.to_pandas_edgelist(graph).astype({"weight": "float32"}), "weight"),
        (lambda graph: list(graph.edges(data="weight")), True),
        (lambda graph: graph.edges(data=True), "weight"),
        (nx.to_dict_of_dicts, "weight"),
        (lambda graph: "cycle:3", {(0, 1): 0.1, (2, 1): -2, (2, 0): 0.3}),
        (as_file, True),
        (lambda graph: pickle.loads(pickle.dumps(thincount.Graph(graph, weight="weight"))), None),
        (lambda graph: pickle.loads(pickle.dumps(thincount.Graph(as_file(graph), weight=True))), True),
    ],
)
def test_weights_come_from_each_form(convert, weight):
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 0.1), (1, 2, -2.0), (2, 0, 0.3)])
    host = convert(graph)
    assert str(thincount.count("triangle", host, weight=weight, directed=False)) == "-0.06"
    assert thincount.count("triangle", host, weight=False, directed=False) == 1


def test_a_prepared_graph_does_not_pass_one_attribute_off_as_another():
    host = decorated()
    prepared = thincount.Graph(host, weight="w", node_label="kind")
    assert thincount.count("wedge", prepared, weight="w") == thincount.count("wedge", host, weight="w")
    for keyword, value in [("weight", "cost"), ("weight", max), ("node_label", "colour"), ("edge_label", max)]:
        with pytest.raises(ValueError, match=f"made with another `{keyword}`"):
            thincount.count("wedge", prepared, **{keyword: value})


def test_a_matrix_with_unequal_weights_is_directed():
    assert thincount.count("cycle:3", np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]]), weight=True) == 1 * 4 * 5 + 2 * 6 * 3
    assert thincount.count("cycle:3", nx.Graph(["ab", "bc", "ca"]), weight=lambda *_: 2, directed=True) == 16


def test_repeats_are_added_only_when_asked():
    parallel = nx.MultiGraph([(0, 1, {"w": 2}), (0, 1, {"w": 2}), (1, 1, {})])
    for host, added in [(parallel, 4), ([(0, 1, {"w": 2}), (1, 0, {"w": 3})], 5)]:
        with pytest.raises(ValueError, match=r"the edge \(0, 1\) has several weights"):
            thincount.count("path:2", host, weight="w")
        assert thincount.count("path:2", host, weight="w", add_repeats=True) == added
    assert thincount.count("path:2", [(0, 1, 2), (1, 0, 2)], weight=True, add_repeats=True) == 2


def test_the_command_merges_shares_with_decimal_weights():
    thincount.share(thincount.permanent, [[0.5, 1], [1, 0.25]], shard=(0, 1), out="shares")
    assert subprocess.check_output([sys.executable, "-m", "thincount", "merge", "shares"], text=True) == "1.125\n"
    with pytest.warns(UserWarning, match="only `thincount.merge`"):
        thincount.share(thincount.permanent, [[Fraction(1, 3)]], shard=(0, 1), out="thirds")
    assert thincount.merge(thincount.permanent, [[Fraction(1, 3)]], out="thirds") == Fraction(1, 3)


@pytest.mark.parametrize("directed", [False, True])
def test_labels_on_vertices_and_edges(directed):
    host = decorated(directed=directed)
    pattern = nx.path_graph(4, type(host))
    nx.set_node_attributes(pattern, {0: "A", 1: "B", 2: "*", 3: "B"}, "kind")
    pattern.edges[0, 1]["how"] = "r"
    listed = copies(pattern, host, **MATCHES)
    labels = {"node_label": "kind", "edge_label": "how"}
    assert thincount.count(pattern, host, **labels) == len(listed) > 0
    assert thincount.count("path:A-[r]-B-*-B", host, edge_label="how") == len(listed)
    assert thincount.count(pattern, host, weight="w", **labels) == weigh(host, listed)
    prepared = pickle.loads(pickle.dumps(thincount.Graph(host, **labels)))
    assert thincount.count(pattern, prepared, **labels) == len(listed)
    assert thincount.count(pattern, host) == thincount.count("path:4", host) > len(listed)


def test_labels_come_from_each_form():
    kinds = {"a": "Drug", "b": "Gene", "c": "Gene", "d": "Disease"}
    pairs = [("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")]
    graph = nx.Graph(pairs)
    nx.set_node_attributes(graph, kinds, "type")
    nx.write_graphml(graph, "typed.graphml")
    nx.write_edgelist(graph, "plain.txt", data=False)
    Path("kinds.csv").write_text("id,kind\n" + "".join(f"{v},{kind}\n" for v, kind in kinds.items()))
    for host, node_label in [
        (graph, None),
        (igraph.Graph.from_networkx(graph, vertex_attr_hashable="name"), "type"),
        ("typed.graphml", None),
        (pairs, kinds),
        (thincount.Graph(pairs), kinds.get),
        (nx.to_pandas_edgelist(graph), pd.Series(kinds)),
        ("plain.txt", kinds),
        ("plain.txt", Path("kinds.csv")),
    ]:
        assert thincount.per_pair("path:Drug-Gene-Disease", host, node_label=node_label) == {("a", "d"): 2}


def test_a_molecule_is_labelled_by_its_elements_and_bonds():
    aspirin, carbonyl = Chem.MolFromSmiles("CC(=O)Oc1ccccc1C(=O)O"), Chem.MolFromSmiles("C=O")
    assert (thincount.count("path:C-O", aspirin), thincount.count("path:C-N", aspirin)) == (5, 0)
    assert thincount.count(carbonyl, aspirin, labelled=True) == len(aspirin.GetSubstructMatches(carbonyl)) == 2
    assert thincount.count("path:C-[DOUBLE]-O", aspirin) == 2
    assert thincount.count("cycle:6", aspirin, weight="order") == Fraction(3, 2) ** 6


def test_a_pattern_that_labels_do_not_fit_gets_a_warning():
    pattern = nx.path_graph(2)
    with pytest.warns(UserWarning, match="no pattern has a label"):
        assert thincount.count(pattern, decorated(), node_label="kind") == decorated().number_of_edges()
    pattern.nodes[0]["kind"] = "C"
    with pytest.warns(UserWarning, match='no vertex labelled "C"'):
        assert thincount.count(pattern, decorated(), node_label="kind") == 0


@pytest.mark.parametrize("saving", [{}, {"checkpoint": "work"}])
@pytest.mark.parametrize("directed", [False, True])
def test_paths_for_every_pair(directed, saving):
    host = decorated(Decimal, directed=directed)
    nodes = list(host)
    pairs = [(u, v) for i, u in enumerate(nodes) for j, v in enumerate(nodes) if i < j or (directed and i > j)]
    paths = {pair: [path for path in nx.all_simple_paths(host, *pair, 3) if len(path) > 2] for pair in pairs}
    by_size = thincount.spectrum("path", host, [3, 4], per="pair", **saving)
    assert by_size == {k: dict(Counter(p for p in pairs for path in paths[p] if len(path) == k)) for k in (3, 4)}
    Path("work").unlink(missing_ok=True)
    sums = {pair: weigh(host, [(None, nx.utils.pairwise(path)) for path in own]) for pair, own in paths.items()}
    assert thincount.per_pair("path:3..4", host, weight="w", sum=True, **saving) == {p: s for p, s in sums.items() if s}


def test_pairs_with_the_decimals_of_a_file():
    Path("roads.csv").write_text("from,to,weight\na,b,0.5\nb,c,0.2\nc,d,0.25\n")
    assert thincount.per_pair("path:3", "roads.csv", weight=True) == {
        ("a", "c"): Decimal("0.1"),
        ("b", "d"): Decimal("0.05"),
    }


def pairings(matrix, rows):
    if len(rows) < 2:
        return 1 - len(rows)
    return sum(matrix[rows[0]][other] * pairings(matrix, [r for r in rows[1:] if r != other]) for other in rows[1:])


@pytest.mark.parametrize("side", [0, 1, 2, 5, 6])
@pytest.mark.parametrize("kind", DRAW)
def test_permanents_and_hafnians(kind, side):
    rng = random.Random(side)
    rows = [[DRAW[kind](rng) for _ in range(side)] for _ in range(side)]
    exact = sympy.Matrix([[Fraction(entry) for entry in row] for row in rows])
    assert Fraction(thincount.permanent(rows)) == thincount.permanent(exact) == (exact.per() if side else 1)
    symmetric = [[rows[max(i, j)][min(i, j)] for j in range(side)] for i in range(side)]
    assert thincount.hafnian(symmetric) == pairings([list(map(Fraction, row)) for row in symmetric], range(side))


def test_large_permanents():
    assert thincount.permanent(1 - np.eye(16, dtype=int)) == sympy.subfactorial(16)
    assert thincount.hafnian(np.full((16, 16), -2)) == 2**8 * sympy.factorial2(15)
    band = sparse.diags_array([1.0, 1.0, 1.0], offsets=[-1, 0, 1], shape=(300, 300))
    assert thincount.permanent(band) == sympy.fibonacci(301)
    assert thincount.permanent(np.zeros((3, 3))) == 0
    assert thincount.permanent(np.full((20, 20), 0.1), timeout=120) == Fraction(math.factorial(20), 10**20)


@pytest.mark.parametrize("side", [14, 20, 26])
def test_a_dense_weighted_matrix_is_not_left_to_the_search(side):
    (permanent,), (hafnian,) = (
        thincount.explain(function, np.full((size, size), 2))
        for function, size in [(thincount.permanent, side), (thincount.hafnian, side + 10)]
    )
    assert (permanent.choice, hafnian.choice) == ("subsets", "subsets")


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: thincount.count("wedge", decorated(), weight="ww"), ValueError, "did you mean 'w'"),
        (lambda: thincount.count("wedge", decorated(), weight=True), ValueError, "the attributes are 'how', 'w'"),
        (lambda: thincount.count("wedge", decorated(), weight="how"), TypeError, "no real number"),
        (lambda: thincount.count("wedge", "c60", weight=True), ValueError, "no edge has an attribute"),
        (lambda: thincount.count("wedge", thincount.Graph("c60"), weight=True), ValueError, "without weights"),
        (lambda: thincount.count("wedge", [(1, 2, 3), (2, 3)], weight=True), ValueError, r"\(2, 3\) is missing"),
        (lambda: thincount.count("wedge", [(1, 2, math.inf)], weight=True), ValueError, "not finite"),
        (lambda: thincount.count("wedge", "c60", add_repeats=True), ValueError, "needs `weight`"),
        (lambda: thincount.count("wedge", decorated(), node_label="knid"), ValueError, "did you mean 'kind'"),
        (lambda: thincount.count("wedge", "c60", node_label={"0": "A"}), ValueError, "none of the graph's vertices"),
        (lambda: thincount.count("path:A-C", decorated()), ValueError, 'no vertex labelled "C"'),
        (lambda: thincount.count("path:A-B", nx.path_graph(3)), ValueError, "the host has no labels"),
        (lambda: thincount.count("cycle:3-5", "c60"), ValueError, r"write cycle:3\.\.5"),
        (lambda: thincount.per_pair("cycle:4", "c60"), ValueError, "path"),
        (lambda: thincount.graphlets(3, decorated(), weight="w"), TypeError, "unexpected keyword"),
        (lambda: thincount.permanent([[1, 2]]), ValueError, "must be square"),
        (lambda: thincount.permanent([[1, None], [1, 1]]), ValueError, "row 0, column 1 is missing"),
        (lambda: thincount.permanent(np.array([[1j]])), TypeError, "no real number"),
        (lambda: thincount.permanent(5), TypeError, "a list of rows"),
        (lambda: thincount.hafnian([[0, 1], [2, 0]]), ValueError, "not symmetric"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
