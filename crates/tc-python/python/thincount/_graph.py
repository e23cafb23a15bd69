"""A graph in thincount's own form, with the names that its owner gave the vertices."""

from __future__ import annotations

import functools
import os
import stat
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._adjacency import Matrix, is_matrix, matrix_source, sorted_lists
from ._keywords import FILE_ONLY, GraphOptions, Path, advice, check_keywords, reading, refuse_unused, switch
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
    bipartite
        The rows and columns of a matrix, or the two ends of each pair, are different vertices even where they are
        spelt alike.
    columns
        The two columns of a frame or a file that hold an edge's ends.
    format, header, member, hashtags, lift
        How a file is read, where that is not recognised. They are the command's flags of the same names.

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
        return {**vars(self), "_nodes": nodes, "_native": (len(self), self._native.ends(), self.directed)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vertices, ends, directed = state["_native"]
        vars(self).update(state, _native=_native.Graph.from_ends(vertices, ends, directed, Run({})))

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
    return read(path, options, Run(options), may_hold_several=True)


def is_file(source: object) -> bool:
    return isinstance(source, os.PathLike) or (isinstance(source, str) and _native.names_file(source))


def as_graph(source: GraphLike, options: Mapping[str, Any], run: Run, *, by_default: bool = False) -> Graph:
    """The graph of any source. If neither it nor the options say whether it is directed, that is as `by_default`."""
    directed = switch(options, "directed")
    if is_file(source):
        return read(source, options, run, by_default=by_default)[0]
    refuse_unused(options, FILE_ONLY, "a graph that is not read from a file")
    if isinstance(source, (Graph, str)):
        refuse_unused(options, ("columns", "bipartite"), "a generator or a thincount.Graph")
    if isinstance(source, Graph):
        return source if directed in (None, source.directed) else _redirected(source, run)
    if isinstance(source, str):
        native = _native.Graph.generate(source, by_default if directed is None else directed, run)
        return _graph(native, range(native.vertex_count))
    if not is_matrix(source) or options.get("columns") is not None:
        graph = _built(source_of(source, options), directed, by_default, run)
        graph._takes_positions = is_instance(source, "igraph", "Graph")
        return graph
    bipartite = bool(switch(options, "bipartite"))
    if not (bipartite or directed or by_default) and (ready := sorted_lists(source, run)) is not None:
        return _graph(ready, range(ready.vertex_count))
    return _built(matrix_source(source, bipartite=bipartite), directed, by_default, run)


def read(
    path: Path, options: Mapping[str, Any], run: Run, *, by_default: bool = False, may_hold_several: bool = False
) -> list[Graph]:
    """The graphs in a file. One that turns out to declare another direction than was assumed is read again."""
    path, directed = os.fspath(path), switch(options, "directed")
    is_regular = stat.S_ISREG(os.stat(path).st_mode)

    def attempt(directed: bool) -> list[_native.Graph]:
        return _native.read_graphs(path, reading(options), directed, may_hold_several, run)

    graphs = attempt(by_default if directed is None else directed)
    if directed is None and any(graph.declared_directed == (not by_default) for graph in graphs):
        if not is_regular:
            raise ValueError(f"{path} declares a direction, and cannot be read a second time; pass `directed`")
        as_declared = attempt(not by_default)
        if by_default or not all(graph.is_symmetric() for graph in as_declared):
            graphs = as_declared
        elif any(graph.edge_count for graph in graphs):
            warn(f"{path} declares itself directed, but lists every arc both ways, so it is taken as undirected")
    return [_graph(graph, None) for graph in graphs]


def _graph(native: _native.Graph, nodes: Sequence[Hashable] | None) -> Graph:
    graph = Graph.__new__(Graph)
    graph._native, graph._nodes, graph.summary = native, nodes, native.summary
    return graph


def _built(source: Source, directed: bool | None, by_default: bool, run: Run) -> Graph:
    def build(directed: bool) -> _native.Graph:
        return _native.Graph.from_ends(len(source.nodes), ends, directed, run)

    ends = source.ends
    if isinstance(source, Matrix) and source.is_square and directed is None and not by_default:
        native = build(True)
        if native.is_symmetric():
            native = build(False)
        elif source.is_triangular:
            warn("a triangular matrix is taken as directed; for half of a symmetric one, pass `directed=False`")
    else:
        if directed is None:
            directed = by_default if source.directed is None else source.directed
        if directed and source.directed is False:
            ends = _both_ways(ends)
        native = build(directed)
    graph = _graph(native, source.nodes)
    graph._listed = None if isinstance(source, Matrix) else ends
    return graph


def _redirected(graph: Graph, run: Run) -> Graph:
    """The same graph without its directions, or with two arcs for each edge."""
    source = Source(graph.nodes, graph._listed or graph._native.ends())
    source.directed = graph.directed
    other = _built(source, not graph.directed, False, run)
    other.summary, other._takes_positions = graph.summary, graph._takes_positions
    return other


def _pairs(ends: bytes) -> list[tuple[int, int]]:
    numbers = iter(memoryview(ends).cast("I"))
    return list(zip(numbers, numbers, strict=True))


def _both_ways(ends: bytes) -> bytes:
    return ends + packed(memoryview(ends).cast("I")[::-1])
