"""The labels and weights that a call asks for, taken from wherever their owner keeps them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._keywords import advice, switch
from ._numbers import Scale, scaled
from ._sources import Source, is_instance

Pair = tuple[int, int]

# The attributes that `True` stands for, as in a file.
_USUAL: dict[str, tuple[Hashable, ...]] = {
    "weight": ("weight", "value"),
    "node_label": ("type", "kind", "label"),
    "edge_label": ("relation", "interaction", "kind", "label", "type"),
}


class Wanted:
    """Each of the three is `None`, `True` for the usual attribute, an attribute's name, a function or a mapping.

    A pattern has no weights, and need not have the labels that its host must have.
    """

    def __init__(self, options: Mapping[str, Any], *, is_pattern: bool = False, is_typed: bool = False) -> None:
        given = {name: options[name] for name in _USUAL if options.get(name) is not None and options[name] is not False}
        weight, node_label, edge_label = map(given.get, _USUAL)
        labelled = True if is_typed or switch(options, "labelled") else None
        self.is_pattern = is_pattern
        self.weight = None if is_pattern else weight
        self.add_repeats = bool(switch(options, "add_repeats"))
        #: The keywords that must find something.
        self.required = set() if is_pattern else set(given)
        if is_pattern:
            node_label, edge_label = (own if _is_name(own) else None for own in (node_label, edge_label))
        self.node_label = labelled if node_label is None and options.get("node_label") is None else node_label
        self.edge_label = labelled if edge_label is None and options.get("edge_label") is None else edge_label
        if self.add_repeats and weight is None:
            raise ValueError("`add_repeats` needs `weight`")

    @property
    def has_labels(self) -> bool:
        return self.node_label is not None or self.edge_label is not None

    @property
    def is_on_edges(self) -> bool:
        return self.weight is not None or self.edge_label is not None

    @property
    def is_by_vertex(self) -> bool:
        """Whether the vertices' labels are given apart from the graph."""
        return self.node_label is not None and not _is_name(self.node_label)

    @property
    def origins(self) -> dict[str, Hashable]:
        """For each keyword that is given, its attribute's name, or `True` if it names none."""
        given = {keyword: getattr(self, keyword) for keyword in _USUAL}
        return {keyword: own if _is_name(own) else True for keyword, own in given.items() if own is not None}

    def check_taken(self, origins: Mapping[str, Hashable]) -> None:
        """A `Graph` keeps only what it was made with, so it must not seem to give another attribute."""
        for keyword in _USUAL:
            given = getattr(self, keyword)
            if given is None or (keyword == "node_label" and self.is_by_vertex):
                continue
            if keyword == "weight" and keyword not in origins:
                raise ValueError("this thincount.Graph was made without weights; give `weight` where it is made")
            # A name for labels may be meant for the pattern alone.
            is_for_pattern = keyword != "weight" and origins.get(keyword, True) is True
            if not _is_name(given) or not (given is True or given == origins.get(keyword) or is_for_pattern):
                raise ValueError(f"this thincount.Graph was made with another `{keyword}`, and keeps no other")

    def for_reader(self) -> dict[str, object]:
        """These wishes, as the native readers take them."""
        if not all(own is None or _is_name(own) for own in (self.weight, self.edge_label)):
            raise TypeError("for a file, `weight` and `edge_label` must be True or a name")
        vertex_label = None if self.is_by_vertex else self.node_label
        names = {"weight": self.weight, "vertex_label": vertex_label, "edge_label": self.edge_label}
        return {
            **{key: None if name is None or name is True else str(name) for key, name in names.items()},
            "weighted": self.weight is not None,
            "labelled": vertex_label is not None or self.edge_label is not None,
            "add_repeats": self.add_repeats and self.weight is not None,
            "may_lack_label_keys": self.is_pattern,
        }

    def node_labels(self, nodes: Sequence[Hashable], source: Source | None = None) -> list[tuple[int, str]]:
        """Each label of each vertex, by its position."""
        given: Any = self.node_label
        if given is None:
            return []
        if _is_name(given):
            values = self._column([] if source is None else source.node_data(), "node_label", given)
        elif callable(given):
            values = list(map(given, nodes))
        elif isinstance(given, Mapping) or is_instance(given, "pandas", "Series"):
            values = list(map(given.get, nodes))
            if len(nodes) and all(value is None for value in values):
                raise ValueError(f"`node_label` has none of the graph's vertices, such as {nodes[0]!r}")
        else:
            raise TypeError(f"`node_label` must be a name, a dict or a function, not {type(given).__name__}")
        return [(position, text) for position, value in enumerate(values) for text in self._texts(value)]

    def edge_labels(self, source: Source, pairs: list[Pair]) -> list[tuple[Pair, str]]:
        """Each label of each listing of an edge."""
        values = [] if self.edge_label is None else self._of_edges(source, pairs, "edge_label", self.edge_label)
        listed = zip(pairs, values, strict=False)
        return [(pair, text) for pair, value in listed if pair[0] != pair[1] for text in self._texts(value)]

    def weights(self, source: Source, pairs: list[Pair]) -> tuple[list[tuple[Pair, int]], Scale]:
        """The weight of each listing of an edge, as an integer, and their scale."""
        values = self._of_edges(source, pairs, "weight", self.weight)
        kept = [position for position, (u, v) in enumerate(pairs) if u != v]
        integers, scale = scaled(map(values.__getitem__, kept), lambda at: _edge(source, pairs[kept[at]]))
        return list(zip(map(pairs.__getitem__, kept), integers, strict=True)), scale

    def merged(self, source: Source, listed: list[tuple[Pair, int]], *, as_arcs: bool) -> list[tuple[Pair, int]]:
        """One weight for each edge. Two listings with one weight, one from each end, are the same edge."""
        sums: dict[Pair, int] = {}

        def add(pair: Pair, weight: int) -> None:
            if pair in sums and not self.add_repeats:
                raise ValueError(f"{_edge(source, pair)} has several weights; `add_repeats=True` adds them up")
            sums[pair] = sums.get(pair, 0) + weight

        # A graph that is undirected by its own account lists each edge from one end.
        for (u, v), weight in listed:
            add((v, u) if source.directed is False and v < u else (u, v), weight)
        if not as_arcs:
            is_mirrored = not self.add_repeats or all(sums.get((v, u)) == own for (u, v), own in sums.items())
            for u, v in [pair for pair in sums if pair[1] < pair[0]]:
                weight = sums.pop((u, v))
                if not (is_mirrored and sums.get((v, u)) == weight):
                    add((v, u), weight)
        return list(sums.items())

    def _of_edges(self, source: Source, pairs: list[Pair], keyword: str, given: Any) -> list[Any]:
        if _is_name(given):
            return self._column(source.edge_data(), keyword, given)
        ends = [(source.nodes[u], source.nodes[v]) for u, v in pairs]
        if callable(given):
            return [given(u, v, data) for (u, v), data in zip(ends, source.edge_data(), strict=True)]
        if isinstance(given, Mapping):
            return [given.get((u, v), None if source.directed else given.get((v, u))) for u, v in ends]
        raise TypeError(f"`{keyword}` must be True, a name, a dict or a function, not {type(given).__name__}")

    def _column(self, records: list[Any], keyword: str, name: Any) -> list[Any]:
        """One attribute of each vertex or edge. A record that is no dict is its owner's only value."""
        if not any(issubclass(kind, Mapping) for kind in set(map(type, records))):
            is_meant = keyword in self.required or all(isinstance(record, str) for record in records)
            if is_meant and (name is True or name == keyword == "weight") and any(own is not None for own in records):
                return records
            names: dict[Hashable, None] = {}
        else:
            names = dict.fromkeys(key for record in records if isinstance(record, Mapping) for key in record)
        if name is True:
            only = list(names) if len(names) == 1 and (keyword != "edge_label" or keyword in self.required) else []
            name = next((usual for usual in (*_USUAL[keyword], *only) if usual in names), True)
        if name is not True and name in names:
            return [record.get(name) if isinstance(record, Mapping) else None for record in records]
        if records and keyword in self.required:
            owner = "vertex" if keyword == "node_label" else "edge"
            wrong = "of a usual name" if name is True else repr(name)
            raise ValueError(f"`{keyword}`: no {owner} has an attribute {wrong}; {advice(name, names, 'attributes')}")
        return [None] * len(records)

    def _texts(self, label: Any) -> Iterable[str]:
        """Labels are compared as text. A set or a list is several, and in a pattern `*` is none."""
        if isinstance(label, (set, frozenset, list)):
            return [text for own in label for text in self._texts(own)]
        if isinstance(label, float) and label.is_integer():
            label = int(label)
        is_absent = label is None or type(label).__name__ == "NAType" or (isinstance(label, float) and label != label)
        return [] if is_absent or (self.is_pattern and label == "*") else [str(label)]


def _is_name(given: object) -> bool:
    return isinstance(given, (str, int))


def _edge(source: Source, pair: Pair) -> str:
    return f"the edge {(source.nodes[pair[0]], source.nodes[pair[1]])!r}"
