"""Every kind of object that is taken for a graph."""

import math
import pickle
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from rdkit import Chem
from scipy import sparse

import thincount

KARATE = nx.Graph(list(nx.karate_club_graph().edges))
ARCS = nx.gnp_random_graph(12, 0.3, seed=1, directed=True)


def dense(graph):
    return nx.to_numpy_array(graph, nodelist=sorted(graph))


def in_rustworkx(graph):
    converted = rustworkx.PyDiGraph() if graph.is_directed() else rustworkx.PyGraph()
    converted.extend_from_edge_list(list(graph.edges))
    return converted


STATE_THEIR_DIRECTION = {
    "networkx": lambda graph: graph,
    "a view": lambda graph: graph.subgraph(graph),
    "igraph": lambda graph: igraph.Graph(list(graph.edges), directed=graph.is_directed()),
    "rustworkx": in_rustworkx,
    "floats": dense,
    "booleans": lambda graph: dense(graph) > 0,
    "objects": lambda graph: dense(graph).astype(int).astype(object),
    "a loop at each vertex": lambda graph: sparse.csr_array(dense(graph) - np.eye(len(graph))),
    "a frame of adjacencies": lambda graph: pd.DataFrame(dense(graph)),
    "an old sparse matrix": lambda graph: sparse.csr_matrix(dense(graph)),
    **{form: lambda graph, form=form: sparse.coo_array(dense(graph)).asformat(form) for form in ["csr", "csc", "coo"]},
    **{form: lambda graph, form=form: sparse.coo_array(dense(graph)).asformat(form) for form in ["lil", "dok", "dia"]},
    "pickled": lambda graph: pickle.loads(pickle.dumps(thincount.Graph(graph))),
}
LIST_PAIRS = {
    "tuples": lambda graph: list(graph.edges),
    "lists": lambda graph: [list(edge) for edge in graph.edges],
    "a set": lambda graph: set(graph.edges),
    "an iterator": lambda graph: iter(graph.edges),
    "a view of edges": lambda graph: graph.edges,
    "with attributes": lambda graph: graph.edges(data=True),
    "an array": lambda graph: np.array(graph.edges),
    "a dict": nx.to_dict_of_lists,
    "a frame": nx.to_pandas_edgelist,
    "a frame without names": lambda graph: pd.DataFrame(list(graph.edges)),
    "a wide frame": lambda graph: nx.to_pandas_edgelist(graph, "From", "To").assign(year=1977).iloc[:, ::-1],
}


@pytest.mark.parametrize("form", [*STATE_THEIR_DIRECTION, *LIST_PAIRS])
def test_each_form_is_the_same_graph(form):
    convert = {**STATE_THEIR_DIRECTION, **LIST_PAIRS}[form]
    assert thincount.per_vertex("triangle", convert(KARATE)) == nx.triangles(KARATE)
    directed = None if form in STATE_THEIR_DIRECTION else True
    assert sorted(thincount.Graph(convert(ARCS), directed=directed).edges) == sorted(ARCS.edges)
    assert thincount.per_vertex("triangle", convert(ARCS), directed=False) == nx.triangles(nx.Graph(ARCS))


def test_vertices_keep_their_own_names():
    named = igraph.Graph.Formula("a-b-c-a, c-d")
    assert thincount.per_vertex("triangle", named) == {"a": 1, "b": 1, "c": 1, "d": 0}
    assert thincount.count("path:2", named, source="c") == thincount.count("path:2", named, source=2) == 3
    gapped = rustworkx.generators.complete_graph(4)
    gapped.remove_node(1)
    assert thincount.per_vertex("triangle", gapped) == {0: 1, 2: 1, 3: 1}
    frame = nx.to_pandas_adjacency(nx.Graph(["xy", "yz"]))
    assert thincount.per_vertex("path:2", frame) == {"x": 1, "y": 2, "z": 1}
    trade = pd.DataFrame({"year": [1, 2], "seller": ["no", "se"], "buyer": ["se", "dk"]})
    assert thincount.per_edge("path:3", trade, columns=("buyer", "seller")) == {("se", "no"): 1, ("dk", "se"): 1}


def test_a_molecule_is_its_atoms_and_bonds():
    naphthalene = Chem.MolFromSmiles("c1ccc2ccccc2c1")
    assert thincount.spectrum("cycle", naphthalene, [6, 10]) == {6: 2, 10: 1}
    bonds = {(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in naphthalene.GetBonds()}
    assert thincount.per_edge("matching:5", naphthalene).keys() == bonds


def test_a_molecules_matchings_take_one_sweep():
    ring_of_30 = Chem.MolFromSmiles("C1" + 29 * "C" + "1")
    assert thincount.spectrum("matching", ring_of_30) == {
        k: 30 * math.comb(30 - k, k) // (30 - k) for k in range(1, 16)
    }
    branched = Chem.MolFromSmiles("Cc1ccc(cc1Nc1nccc(n1)c1cccnc1)NC(=O)c1ccc(C)cc1")
    for molecule in (ring_of_30, branched):
        assert {plan.choice for plan in thincount.explain("matching:1..15", molecule)[3:]} == {"frontier"}


def test_rows_and_columns_may_be_different_vertices():
    for matrix in (np.ones((3, 2)), sparse.csr_array(np.ones((3, 2)))):
        through = thincount.per_vertex("square", matrix, bipartite=True)
        assert through == {("row", 0): 2, ("row", 1): 2, ("row", 2): 2, ("column", 0): 3, ("column", 1): 3}
    assert thincount.count("square", [(1, 1), (1, 2), (2, 1), (2, 2)], bipartite=True) == 1


def test_a_sparse_matrix_is_read_by_its_values_and_left_as_it_was():
    zeroed = sparse.csr_array(np.ones((3, 3)) - np.eye(3))
    zeroed.data[[0, 2]] = 0
    assert (thincount.Graph(zeroed).edges, zeroed.nnz) == ([(0, 2), (1, 2)], 6)
    cancelled = sparse.coo_array(([1, -1, 1, 1], ([0, 0, 1, 2], [1, 1, 2, 1])), shape=(3, 3))
    assert (thincount.Graph(cancelled).edges, cancelled.nnz) == ([(1, 2)], 4)
    unsorted = sparse.csr_array(([1, 1, 1, 1], [2, 1, 0, 0], [0, 2, 3, 4]))
    assert (thincount.Graph(unsorted).edges, list(unsorted.indices)) == ([(0, 1), (0, 2)], [2, 1, 0, 0])


@pytest.mark.parametrize("form", ["csr", "csc", "coo"])
@pytest.mark.parametrize("lowest", [1, -2])
@pytest.mark.parametrize(("side", "count"), [(9, 40), (300, 3000)])
def test_a_sparse_matrix_may_have_its_entries_in_any_order(form, lowest, side, count):
    random = np.random.default_rng(side)
    rows, columns = random.integers(side, size=(2, count))
    arcs = sparse.coo_array((random.choice([lowest, 2], count), (rows, columns)), shape=(side, side))
    both_ways = sparse.coo_array((np.tile(arcs.data, 2), (np.r_[rows, columns], np.r_[columns, rows])), arcs.shape)
    for matrix, directed in [(arcs, None), (arcs, False), (both_ways, None), (both_ways, True)]:
        graph = thincount.Graph(matrix.asformat(form), directed=directed)
        assert graph.directed == (matrix is arcs if directed is None else directed)
        pairs = zip(*(part.tolist() for part in matrix.tocsr().nonzero()), strict=True)
        expected = {(u, v) if graph.directed or u < v else (v, u) for u, v in pairs if u != v}
        assert graph.edges == sorted(expected)


def test_empty_graphs_have_no_copy():
    for host in (nx.Graph(), igraph.Graph(), rustworkx.PyGraph(), [], {}, np.zeros((0, 0)), Chem.Mol()):
        assert (thincount.count("triangle", host), thincount.per_vertex("triangle", host)) == (0, {})
    assert thincount.per_vertex("triangle", sparse.csr_array((2, 2))) == {0: 0, 1: 0}


def test_what_may_surprise_gets_a_warning_at_the_callers_line():
    with pytest.warns(UserWarning, match="parallel edges") as caught:
        assert thincount.count("path:2", nx.MultiGraph([(0, 1), (0, 1), (1, 1)])) == 1
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="triangular"):
        assert thincount.count("triangle", np.triu(np.ones((4, 4)))) == 0
    assert thincount.count("triangle", np.triu(np.ones((4, 4))), directed=False) == 4


def test_a_file_is_directed_if_it_says_so():
    nx.write_gml(ARCS, "arcs.gml")
    nx.write_edgelist(ARCS, "arcs.txt", data=False)
    as_arcs, as_edges = thincount.count("cycle:3", ARCS), thincount.count("cycle:3", nx.Graph(ARCS))
    assert thincount.count("cycle:3", "arcs.gml") == thincount.count("cycle:3", "arcs.txt", directed=True) == as_arcs
    assert thincount.count("cycle:3", "arcs.gml", directed=False) == thincount.count("cycle:3", "arcs.txt") == as_edges
    nx.write_gml(KARATE.to_directed(), "mutual.gml")
    with pytest.warns(UserWarning, match="both ways"):
        assert thincount.count("cycle:3", Path("mutual.gml")) == 45


def test_files_take_the_commands_reading_flags():
    Path("wide.csv").write_text("year,seller,buyer\n1990,1,2\n1991,2,3\n")
    graph = thincount.Graph("wide.csv", columns=["seller", "buyer"], header=True, format="edges")
    assert graph.edges == [("1", "2"), ("2", "3")]
    assert graph.summary.startswith("format edges, 3 vertices, 2 edges")
    assert thincount.count("path:3", graph, source=1) == thincount.count("path:3", graph, source="1") == 1
    Path("base.txt").write_text("0 0\n0 1\n")
    assert thincount.spectrum("cycle", "base.txt", [4, 12], lift=3) == {4: 0, 12: 1}
    Path("two.g6").write_text("BW\nBw\n")
    assert thincount.count_each("two.g6", "complete:4") == {"two.g6#1": 12, "two.g6#2": 4}
    with pytest.raises(ValueError, match="only one is wanted"):
        thincount.count("triangle", "two.g6")


def test_advice_on_a_file_names_keywords():
    Path("unclear.txt").write_text("3 3\n1 2\n2 3\n1 3\n")
    with pytest.raises(ValueError, match="pass `header=True` or `header=False`"):
        thincount.count("triangle", "unclear.txt")


def corrupt(form, **parts):
    matrix = sparse.coo_array(np.ones((3, 3)) - np.eye(3)).asformat(form)
    for name, (position, value) in parts.items():
        getattr(matrix, name)[position] = value
    return matrix


@pytest.mark.parametrize(
    ("host", "error", "cause"),
    [
        (None, TypeError, "not NoneType"),
        (7, TypeError, "not int"),
        (b"c60", TypeError, "not bytes"),
        ("missing.csv", FileNotFoundError, "missing.csv"),
        (Path("."), OSError, "directory"),
        (["ab", "bc"], TypeError, "must be a pair"),
        ([(1, 2, 3, 4)], ValueError, "must be a pair"),
        ([([1], 2)], TypeError, "unhashable"),
        ([(1, None)], ValueError, "None or NaN"),
        ([(1, float("nan"))], ValueError, "None or NaN"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], ValueError, "rows of a matrix"),
        ({(1, 2): 5}, TypeError, "neighbours"),
        (np.ones((3, 4)), ValueError, "bipartite=True"),
        (np.ones((2, 2, 2)), ValueError, "two dimensions"),
        (np.array([[0, 1], [1, 2]]), ValueError, "two edges or a matrix"),
        (np.full((3, 3), np.nan), ValueError, "nan in row 0, column 0"),
        (np.full((3, 3), "a"), TypeError, "must hold numbers"),
        (np.ma.masked_equal(np.eye(3), 1), ValueError, "masked"),
        (corrupt("csr", data=(0, np.nan)), ValueError, "nan in row 0, column 1"),
        (corrupt("csr", indices=(0, 10**9)), ValueError, "ind"),
        (corrupt("csr", indices=(0, -1)), ValueError, "ind"),
        (corrupt("csr", indptr=(1, 10**9)), ValueError, "ind"),
        (corrupt("coo", row=(0, 10**9)), ValueError, "ind|only 3 vertices"),
        (sparse.coo_array((10**10, 10**10)), thincount.LimitError, "number of vertices"),
        (pd.DataFrame({"a": [1], "b": [2], "c": [3]}), ValueError, "which two of the columns"),
        (pd.DataFrame({"source": [1, 2], "target": [2, None]}), ValueError, "no value in the column 'target'"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_what_is_no_graph_is_refused(host, error, cause):
    with pytest.raises(error, match=cause):
        thincount.count("triangle", host)


def test_a_graph_that_would_not_fit_is_refused_before_it_is_built():
    with pytest.raises(MemoryError):
        thincount.count("triangle", sparse.coo_array((10**9, 10**9)), memory="1GiB")
