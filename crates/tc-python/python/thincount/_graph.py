"""A graph in thincount's own form, with the names that its owner gave the vertices."""

from __future__ import annotations

import contextlib
import functools
import os
import stat
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._adjacency import Matrix, from_indices, is_matrix, matrix_source
from ._attributes import Wanted
from ._keywords import FILE_ONLY, GraphOptions, Path, advice, check_keywords, existing, reading, refuse_unused, switch
from ._numbers import Scale
from ._running import Run, warn
from ._sources import Source, is_instance, packed, source_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: Anything that `Graph` takes. Those types belong to libraries that need not be installed.
GraphLike: TypeAlias = Any
Edge: TypeAlias = "tuple[Any, Any]"


class Graph:
    """A graph that is converted or read once, for many counts. Every function takes what this does.

    `source` is a networkx, igraph or rustworkx graph, a SciPy sparse or NumPy matrix, a pandas frame of edges, a list
    of pairs, a dict of neighbours, an RDKit molecule, a path, or a generator's name such as `"grid:4x4"`. Loops are
    dropped and repeated edges merged. The keywords are:

    directed
        By default a graph is directed if it says so, and a matrix if it is not symmetric. `False` forgets the
        directions. `True` reads pairs as arcs, and an undirected edge as two.
    weight
        Each copy then counts as the product of its edges' weights, exactly. It is the name of an attribute or a column,
        `True` for a matrix's entries or the usual attribute, a dict by edge, or a function of `(u, v, data)`.
    add_repeats
        An edge that is listed several times has the sum of its weights, and is no error.
    node_label, edge_label
        Vertices and edges then match only where their labels agree, as text. `edge_label` is given as `weight` is.
        `node_label` is an attribute's name, a dict or a function by vertex, or the `pathlib.Path` of a table.
    labelled
        Takes both from the usual attributes, such as `type` or `label`, or from a molecule's elements and bonds.
    bipartite
        The rows and columns of a matrix, or the two ends of each pair, are different vertices even where they are
        spelt alike.
    columns
        The two columns of a frame or a file that hold an edge's ends.
    format, header, member, hashtags, lift
        How a file is read, where that is not recognised. They are the command's flags of the same names.

    A `Graph` keeps the labels and the weights that it was made with, and every count uses them. `weight=False` turns
    the weights off for one count.

    >>> roads = thincount.Graph([("Oslo", "Bergen"), ("Bergen", "Oslo"), ("Oslo", "Hamar")])
    >>> roads
    <thincount.Graph with 3 vertices and 2 edges>
    >>> roads.nodes, roads.edges
    (['Oslo', 'Bergen', 'Hamar'], [('Oslo', 'Bergen'), ('Oslo', 'Hamar')])
    """

    _native: _native.Graph
    #: The vertices, unless they are those of a file.
    _nodes: Sequence[Hashable] | None
    #: The edges as their owner lists them, unless that is in the native order.
    _listed: bytes | None = None
    #: Whether a vertex may be given by its position too, as igraph allows.
    _takes_positions = False
    #: That of its weights, if it has any.
    _scale: Scale | None = None
    #: Where its labels and its weights were taken from, by keyword.
    _origins: Mapping[str, Hashable] = {}
    #: Whether it may well lack a label that a pattern has, as a molecule may lack an element.
    _may_lack_labels = False
    #: The line on what was read, if it is from a file.
    summary: str | None = None

    def __init__(self, source: GraphLike, **options: Unpack[GraphOptions]) -> None:
        check_keywords(options, GraphOptions)
        vars(self).update(vars(as_graph(source, options, Run(options))))

    @property
    def directed(self) -> bool:
        """Whether its edges are arcs."""
        return self._native.is_directed

    @functools.cached_property
    def nodes(self) -> list[Any]:
        """The vertices, in the order of the rows of any result. Those of a file are strings."""
        return self._native.names() if self._nodes is None else list(self._nodes)

    @functools.cached_property
    def edges(self) -> list[Edge]:
        """The edges or arcs, as their owner first lists them, which is the order of the rows of any result."""
        nodes, pairs = self.nodes, _pairs(self._native.ends()) if self._listed is None else self._first_listed.values()
        return [(nodes[u], nodes[v]) for u, v in pairs]

    def __len__(self) -> int:
        return self._native.vertex_count

    def __repr__(self) -> str:
        edges = f"{self._native.edge_count} {'arcs' if self.directed else 'edges'}"
        return f"<thincount.Graph with {len(self)} vertices and {edges}>"

    def __getstate__(self) -> dict[str, Any]:
        nodes = self.nodes if self._nodes is None else self._nodes
        native = len(self), self._native.ends(), self.directed, self._native.attributes()
        return {**vars(self), "_nodes": nodes, "_native": native}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vertices, ends, directed, attributes = state["_native"]
        native = _native.Graph.from_ends(vertices, ends, directed, Run({}))
        vars(self).update(state, _native=native.with_attributes(attributes))

    @functools.cached_property
    def _first_listed(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each edge in the native form, its ends as the owner has them."""
        first: dict[tuple[int, int], tuple[int, int]] = {}
        directed = self.directed
        for u, v in _pairs(self._listed or b""):
            if u != v:
                first.setdefault((u, v) if directed or u < v else (v, u), (u, v))
        return first

    @functools.cached_property
    def _edge_rows(self) -> list[int] | None:
        """The row that each of `edges` has in a native answer, unless they are in that order already."""
        if self._listed is None:
            return None
        rows = {pair: row for row, pair in enumerate(_pairs(self._native.ends()))}
        return [rows[pair] for pair in self._first_listed]

    def _by_edge(self, values: list[Any]) -> dict[Edge, Any]:
        rows = self._edge_rows
        return dict(zip(self.edges, values if rows is None else map(values.__getitem__, rows), strict=True))

    @functools.cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {node: position for position, node in enumerate(self.nodes)}

    def _position(self, node: Hashable, keyword: str) -> int:
        """Where a vertex is among the nodes. `keyword` is where the user gave it."""
        if isinstance(self._nodes, range) and type(node) is int and node in self._nodes:
            return node
        found = self._positions.get(node)
        if found is None and self.summary is not None:
            found = self._positions.get(str(node))
        if found is None and self._takes_positions and isinstance(node, int) and 0 <= node < len(self):
            found = node
        if found is None:
            raise ValueError(f"`{keyword}`: the host has no vertex {node!r}; {advice(node, self.nodes, 'vertices')}")
        return found


def read_graphs(path: Path, **options: Unpack[GraphOptions]) -> list[Graph]:
    r"""Each graph in a file. Only graph6, sparse6 and digraph6 hold more than one. The keywords are `Graph`'s.

    >>> _ = pathlib.Path("two.g6").write_text("BW\nBw\n")
    >>> [thincount.count("triangle", graph) for graph in thincount.read_graphs("two.g6")]
    [0, 1]
    """
    check_keywords(options, GraphOptions)
    wanted, run = Wanted(options), Run(options)
    graphs = read(path, options, wanted, run, may_hold_several=True)
    return [_labelled_apart(graph, wanted, run) for graph in graphs]


def is_file(source: object) -> bool:
    return isinstance(source, os.PathLike) or (isinstance(source, str) and _native.names_file(source))


def as_graph(
    source: GraphLike, options: Mapping[str, Any], run: Run, wanted: Wanted | None = None, *, by_default: bool = False
) -> Graph:
    """The graph of any source. If neither it nor the options say whether it is directed, that is as `by_default`."""
    wanted = wanted or Wanted(options)
    if is_file(source):
        return _labelled_apart(read(source, options, wanted, run, by_default=by_default)[0], wanted, run)
    refuse_unused(options, FILE_ONLY, "a graph that is not read from a file")
    return _labelled_apart(_converted(source, options, wanted, by_default, run), wanted, run)


def _converted(source: GraphLike, options: Mapping[str, Any], wanted: Wanted, by_default: bool, run: Run) -> Graph:
    directed = switch(options, "directed")
    if isinstance(source, (Graph, str)):
        refuse_unused(options, ("columns", "bipartite"), "a generator or a thincount.Graph")
    if isinstance(source, Graph):
        wanted.check_taken(source._origins)
        return source if directed in (None, source.directed) else _redirected(source, run)
    if isinstance(source, str):
        native = _native.Graph.generate(source, by_default if directed is None else directed, run)
        if native.has_labels or not wanted.required - ({"node_label"} if wanted.is_by_vertex else set()):
            return _graph(native, range(native.vertex_count))
        return _built(Source(range(native.vertex_count), native.ends()), wanted, native.is_directed, False, run)
    if not is_matrix(source) or options.get("columns") is not None:
        graph = _built(source_of(source, options), wanted, directed, by_default, run)
        graph._takes_positions = is_instance(source, "igraph", "Graph")
        graph._may_lack_labels = is_instance(source, "rdkit.Chem.rdchem", "Mol")
        return graph
    bipartite = bool(switch(options, "bipartite"))
    is_plain = not (bipartite or wanted.weight is not None or wanted.has_labels)
    stated = True if directed is None and by_default else directed
    if is_plain and (ready := from_indices(source, stated, run)) is not None:
        if stated is None and ready.is_directed:
            _warn_if_triangular(ready)
        return _graph(ready, range(ready.vertex_count))
    return _built(matrix_source(source, bipartite=bipartite), wanted, directed, by_default, run)


def _labelled_apart(graph: Graph, wanted: Wanted, run: Run) -> Graph:
    """The graph with the labels of a dict, a function or a table, if they are given so."""
    if not wanted.is_by_vertex:
        return graph
    if not isinstance(wanted.node_label, os.PathLike):
        native = graph._native.with_attributes((wanted.node_labels(graph.nodes), None, None))
    elif graph._nodes is None or isinstance(graph._nodes, range):
        native = graph._native.with_label_table(existing(wanted.node_label), run)
    else:
        raise TypeError("a table of labels is for a graph from a file; give a dict for this one")
    labelled = Graph.__new__(Graph)
    vars(labelled).update(vars(graph), _native=native, _origins={**graph._origins, "node_label": True})
    return labelled


def read(
    path: Path,
    options: Mapping[str, Any],
    wanted: Wanted,
    run: Run,
    *,
    by_default: bool = False,
    may_hold_several: bool = False,
) -> list[Graph]:
    """The graphs in a file. One that turns out to declare another direction than was assumed is read again."""
    path, directed = os.fspath(path), switch(options, "directed")
    is_regular = stat.S_ISREG(os.stat(path).st_mode)

    def attempt(directed: bool) -> list[_native.Graph]:
        return _native.read_graphs(path, reading(options), wanted.for_reader(), directed, may_hold_several, run)

    try:
        graphs = attempt(by_default if directed is None else directed)
    except ValueError:
        # Opposite arcs may have different weights, which one edge may not.
        if directed is not None or wanted.weight is None or not is_regular:
            raise
        with contextlib.suppress(ValueError):
            if (graphs := attempt(True))[0].declared_directed:
                return [_graph(graph, None, wanted) for graph in graphs]
        raise
    if directed is None and any(graph.declared_directed == (not by_default) for graph in graphs):
        if not is_regular:
            raise ValueError(f"{path} declares a direction, and cannot be read a second time; pass `directed`")
        as_declared = attempt(not by_default)
        if by_default or not all(graph.is_symmetric() for graph in as_declared):
            graphs = as_declared
        elif any(graph.edge_count for graph in graphs):
            warn(f"{path} declares itself directed, but lists every arc both ways, so it is taken as undirected")
    return [_graph(graph, None, wanted) for graph in graphs]


def _graph(native: _native.Graph, nodes: Sequence[Hashable] | None, wanted: Wanted | None = None) -> Graph:
    graph = Graph.__new__(Graph)
    graph._origins = {} if wanted is None else wanted.origins
    graph._native, graph._nodes, graph.summary = native, nodes, native.summary
    graph._scale = None if native.places is None else Scale(10**native.places, native.places)
    return graph


def _built(source: Source, wanted: Wanted, directed: bool | None, by_default: bool, run: Run) -> Graph:
    pairs = _pairs(source.ends) if wanted.is_on_edges else []
    weights, scale = ([], None) if wanted.weight is None else wanted.weights(source, pairs)
    if directed is None:
        directed = source.directed
    if directed is None:
        directed = by_default or (isinstance(source, Matrix) and _has_arcs(source, dict(weights), run))
    is_doubled = directed and source.directed is False
    ends = _both_ways(source.ends) if is_doubled else source.ends
    native = _native.Graph.from_ends(len(source.nodes), ends, directed, run)

    edge_labels = wanted.edge_labels(source, pairs)
    if scale is not None or wanted.has_labels:
        weights = wanted.merged(source, weights, as_arcs=directed)
        if is_doubled:
            edge_labels += [((v, u), label) for (u, v), label in edge_labels]
            weights += [((v, u), weight) for (u, v), weight in weights]
        node_labels = None if wanted.is_by_vertex else wanted.node_labels(source.nodes, source)
        native = native.with_attributes((node_labels, edge_labels, None if scale is None else weights))
    if source.has_parallel_edges and scale is None and not edge_labels:
        warn("parallel edges count as one, as thincount's graphs are simple")
    graph = _graph(native, source.nodes, wanted)
    graph._listed, graph._scale = None if isinstance(source, Matrix) else ends, scale
    return graph


def _has_arcs(matrix: Matrix, weights: dict[tuple[int, int], int], run: Run) -> bool:
    """Whether an adjacency matrix is not symmetric."""
    if not matrix.is_square:
        return False
    arcs = _native.Graph.from_ends(len(matrix.nodes), matrix.ends, True, run)
    if arcs.is_symmetric():
        return any(weights[v, u] != weight for (u, v), weight in weights.items())
    _warn_if_triangular(arcs)
    return True


def _warn_if_triangular(arcs: _native.Graph) -> None:
    if arcs.is_triangular():
        warn("a triangular matrix is taken as directed; for half of a symmetric one, pass `directed=False`")


def _redirected(graph: Graph, run: Run) -> Graph:
    """The same graph without its directions, or with two arcs for each edge."""
    node_labels, edge_labels, weights = graph._native.attributes()
    if edge_labels is not None or weights is not None:
        raise ValueError("a thincount.Graph with weights or labels on its edges keeps the `directed` that it was given")
    source = Source(graph.nodes, graph._listed or graph._native.ends())
    source.directed = graph.directed
    other = _built(source, Wanted({}), not graph.directed, False, run)
    other._native = other._native.with_attributes((node_labels, None, None))
    other.summary, other._takes_positions = graph.summary, graph._takes_positions
    other._may_lack_labels, other._origins = graph._may_lack_labels, graph._origins
    return other


def _pairs(ends: bytes) -> list[tuple[int, int]]:
    numbers = iter(memoryview(ends).cast("I"))
    return list(zip(numbers, numbers, strict=True))


def _both_ways(ends: bytes) -> bytes:
    return ends + packed(memoryview(ends).cast("I")[::-1])
