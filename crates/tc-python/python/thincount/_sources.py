"""Other libraries' graphs, as numbered vertices and the ends of edges.

No library is imported here: an object of one can only exist if that library has been imported already.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from numbers import Number
from typing import Any

from ._keywords import advice, refuse_unused, switch


class Source:
    """A graph as its owner lists it, loops and repeats included."""

    #: Whether it says that it is directed. A list of pairs, for one, does not say.
    directed: bool | None = None
    #: Whether it is a multigraph with two edges between the same ends.
    has_parallel_edges = False

    def __init__(self, nodes: Sequence[Hashable], ends: bytes) -> None:
        self.nodes = nodes
        #: Two positions among the nodes for each edge, in 32 bits.
        self.ends = ends

    def node_data(self) -> list[Any]:
        """What each vertex carries: a dict of attributes, a lone value, or `None`."""
        return [None] * len(self.nodes)

    def edge_data(self) -> list[Any]:
        """Likewise for each edge."""
        return [None] * (len(self.ends) // 8)


def is_instance(value: object, module: str, *classes: str) -> bool:
    """Whether the value is of one of these classes of a library, which need not be installed."""
    library = sys.modules.get(module)
    return library is not None and any(isinstance(value, getattr(library, name, ())) for name in classes)


def packed(numbers: Iterable[int]) -> bytes:
    return array("I", numbers).tobytes()


def in_fixed_order(items: Iterable[Any]) -> Iterable[Any]:
    """The order of a set of strings differs from one process to the next, but a checkpoint needs the same input."""
    if not isinstance(items, (set, frozenset)):
        return items
    if all(type(item) is int for item in items):
        return sorted(items)
    return sorted(items, key=lambda item: repr(list(in_fixed_order(item)) if isinstance(item, frozenset) else item))


class Networkx(Source):
    def __init__(self, graph: Any) -> None:
        self._graph, self.directed = graph, graph.is_directed()
        position = {node: number for number, node in enumerate(graph)}
        super().__init__(list(position), packed(map(position.__getitem__, chain.from_iterable(graph.edges()))))
        if graph.is_multigraph():
            self.has_parallel_edges = any(len(keys) > 1 for _, row in graph.adjacency() for keys in row.values())

    def node_data(self) -> list[Any]:
        return [data for _, data in self._graph.nodes(data=True)]

    def edge_data(self) -> list[Any]:
        return [data for _, _, data in self._graph.edges(data=True)]


class Igraph(Source):
    """Its vertices go by their names if all have their own, and otherwise by their indices."""

    def __init__(self, graph: Any) -> None:
        self._graph, self.directed, self.has_parallel_edges = graph, graph.is_directed(), graph.has_multiple()
        names = graph.vs["name"] if "name" in graph.vertex_attributes() else [None]
        is_named = all(name is not None and isinstance(name, Hashable) for name in names)
        nodes = names if is_named and len(set(names)) == len(names) else range(graph.vcount())
        super().__init__(nodes, packed(chain.from_iterable(graph.get_edgelist())))

    def node_data(self) -> list[Any]:
        return [vertex.attributes() for vertex in self._graph.vs]

    def edge_data(self) -> list[Any]:
        return [edge.attributes() for edge in self._graph.es]


class Rustworkx(Source):
    """Its vertices go by their indices, which have gaps where some were removed."""

    def __init__(self, graph: Any) -> None:
        self._graph, self.directed = graph, is_instance(graph, "rustworkx", "PyDiGraph")
        self.has_parallel_edges = graph.has_parallel_edges()
        position = {index: number for number, index in enumerate(graph.node_indices())}
        super().__init__(list(position), packed(map(position.__getitem__, chain.from_iterable(graph.edge_list()))))

    def node_data(self) -> list[Any]:
        return list(self._graph.nodes())

    def edge_data(self) -> list[Any]:
        return list(self._graph.edges())


class Molecule(Source):
    """An RDKit molecule. Its vertices are the indices of the atoms that it holds explicitly."""

    def __init__(self, molecule: Any) -> None:
        self._molecule, self.directed = molecule, False
        self._bonds = list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))
        ends = [end for bond in self._bonds for end in (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())]
        super().__init__(range(molecule.GetNumAtoms()), packed(ends))

    def node_data(self) -> list[Any]:
        return [{"element": atom.GetSymbol()} for atom in map(self._molecule.GetAtomWithIdx, self.nodes)]

    def edge_data(self) -> list[Any]:
        return [{"type": bond.GetBondType().name, "order": bond.GetBondTypeAsDouble()} for bond in self._bonds]


class Pairs(Source):
    """Edges by the names of their ends. If they are `bipartite`, a name is another vertex at each end."""

    def __init__(self, pairs: Iterable[tuple[Any, Any]], *, bipartite: bool, nodes: Iterable[Hashable] = ()) -> None:
        if bipartite:
            pairs = ((("source", u), ("target", v)) for u, v in pairs)
            nodes = (("source", node) for node in nodes)
        position = {node: number for number, node in enumerate(nodes)}
        ends = packed(position.setdefault(end, len(position)) for end in chain.from_iterable(pairs))
        if None in position or any(isinstance(node, float) and node != node for node in position):
            raise ValueError("an edge has None or NaN for an end")
        super().__init__(list(position), ends)


class EdgeList(Pairs):
    """Pairs, each of which may be followed by its weight or a dict of attributes."""

    def __init__(self, edges: Iterable[Any], *, bipartite: bool) -> None:
        listed = list(in_fixed_order(edges))
        rows = [edge if type(edge) is tuple and len(edge) == 2 else _edge(edge) for edge in listed]
        if _looks_like_matrix(listed):
            raise ValueError("these lists may be edges or the rows of a matrix; give tuples, or a NumPy array")
        super().__init__((row[:2] for row in rows), bipartite=bipartite)
        self._rows = rows

    def edge_data(self) -> list[Any]:
        return [row[2] if len(row) > 2 else None for row in self._rows]


def _edge(edge: Any) -> tuple[Any, ...]:
    if isinstance(edge, (str, bytes, Mapping)) or not isinstance(edge, Iterable):
        raise TypeError(f"an edge must be a pair of vertices, not {edge!r:.60}")
    row = tuple(in_fixed_order(edge))
    if len(row) == 2 or (len(row) == 3 and not isinstance(edge, Set)):
        return row
    raise ValueError(f"an edge must be a pair of vertices, not {edge!r:.60}; give a matrix as a NumPy array")


def _looks_like_matrix(rows: list[Any]) -> bool:
    """Whether they are lists of 0 and 1, or three lists of three numbers with zeros down the diagonal."""
    if len(rows) < 2 or not all(isinstance(row, list) and all(isinstance(x, Number) for x in row) for row in rows):
        return False
    if all(entry in (0, 1) for row in rows for entry in row):
        return True
    is_square = all(len(row) == len(rows) == 3 for row in rows)
    return is_square and not any(row[i] for i, row in enumerate(rows))


class Adjacency(Pairs):
    """A dict from each vertex to its neighbours."""

    def __init__(self, neighbours: Mapping[Hashable, Any], *, bipartite: bool) -> None:
        for node, others in neighbours.items():
            if isinstance(others, (str, bytes)) or not isinstance(others, Iterable):
                raise TypeError(f"a dict must give each vertex's neighbours, but has {others!r:.60} for {node!r}")
        self._rows = [(u, v, others) for u, others in neighbours.items() for v in in_fixed_order(others)]
        super().__init__((row[:2] for row in self._rows), bipartite=bipartite, nodes=neighbours)

    def edge_data(self) -> list[Any]:
        return [others[v] if isinstance(others, Mapping) else None for _, v, others in self._rows]


class Frame(Pairs):
    """A pandas frame with a row for each edge."""

    def __init__(self, frame: Any, columns: object, *, bipartite: bool) -> None:
        ends = [column(frame, name) for name in _end_columns(list(frame.columns), columns)]
        for end in ends:
            if end.isna().any():
                raise ValueError(f"row {end.index[end.isna().argmax()]!r} has no value in the column {end.name!r}")
        super().__init__(zip(*(end.tolist() for end in ends), strict=True), bipartite=bipartite)
        self._others = frame.drop(columns=[end.name for end in ends])

    def edge_data(self) -> list[Any]:
        names = list(self._others.columns)
        columns = [listed(column(self._others, name)) for name in names]
        return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)] or super().edge_data()


def listed(values: Any) -> list[Any]:
    """The entries of an array or a series. A short float stays one, as Python's own would print with more digits."""
    is_short = str(values.dtype).lower() in ("float16", "float32")
    return list(getattr(values, "array", values) if is_short else values.tolist())


def column(frame: Any, name: Hashable) -> Any:
    """The one column of a frame that has this name."""
    names = list(frame.columns)
    if names.count(name) != 1:
        fault = f"has several columns {name!r}" if name in names else f"has no column {name!r}"
        raise ValueError(f"the frame {fault}" + ("" if name in names else f"; {advice(name, names, 'columns')}"))
    return frame[name]


def _end_columns(names: list[Hashable], given: Any) -> Sequence[Hashable]:
    if given is not None:
        chosen = [name.strip() for name in given.split(",")] if isinstance(given, str) else list(given)
        if len(chosen) != 2:
            raise ValueError(f"`columns` must name the two columns of an edge's ends, not {given!r}")
        return chosen
    by_word = {str(name).lower(): name for name in names}
    for first, second in (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v")):
        if first in by_word and second in by_word:
            return by_word[first], by_word[second]
    if len(names) != 2:
        raise ValueError(f"say which two of the columns {names!r:.200} hold an edge's ends, with `columns=(a, b)`")
    return names


_LIBRARIES = (
    ("networkx", ("Graph",), Networkx),
    ("igraph", ("Graph",), Igraph),
    ("rustworkx", ("PyGraph", "PyDiGraph"), Rustworkx),
    ("rdkit.Chem.rdchem", ("Mol",), Molecule),
)


def is_library_graph(value: object) -> bool:
    return any(is_instance(value, module, *classes) for module, classes, _ in _LIBRARIES)


def source_of(graph: Any, options: Mapping[str, Any]) -> Source:
    """The source for any graph in memory that is not a matrix."""
    for module, classes, kind in _LIBRARIES:
        if is_instance(graph, module, *classes):
            refuse_unused(options, ("columns", "bipartite"), f"a graph of {module.partition('.')[0]}")
            return kind(graph)
    bipartite = bool(switch(options, "bipartite"))
    if is_instance(graph, "pandas", "DataFrame"):
        return Frame(graph, options.get("columns"), bipartite=bipartite)
    refuse_unused(options, ("columns",), "anything but a file or a frame")
    # networkx's view of the edges is both a set and a mapping.
    if isinstance(graph, Mapping) and not isinstance(graph, Set):
        return Adjacency(graph, bipartite=bipartite)
    if isinstance(graph, Iterable) and not isinstance(graph, (bytes, bytearray)):
        return EdgeList(graph, bipartite=bipartite)
    raise TypeError(f"expected a graph, a matrix, pairs, a path or a generator's name, not {type(graph).__name__}")
