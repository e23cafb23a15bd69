"""Counts of the copies of patterns in a host."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._graph import Edge, Graph, GraphLike, as_graph, is_file, read
from ._keywords import CountOptions, Sizes, check_keywords, method_names, sizes_text, switch
from ._numbers import Scale
from ._question import Explanation, Question, answered, apart, plans, total
from ._running import Run
from ._sources import is_library_graph

if TYPE_CHECKING:
    from typing_extensions import Unpack

Per = Literal["vertex", "edge", "orbit", "edge_orbit"]

_ALL_SIZES = ("path", "cycle", "matching", "complete")


class _Copies:
    """Patterns and a host in the native form, and the way back from their numbers."""

    def __init__(
        self,
        patterns: Iterable[tuple[Hashable, GraphLike]],
        host: GraphLike,
        per: str | None,
        options: Mapping[str, Any],
        *,
        is_summed: bool = False,
    ) -> None:
        check_keywords(options, CountOptions)
        self.per, self.run, self.scale = per, Run(options), Scale()
        self.host = as_graph(host, options, self.run)
        #: For each pattern that is no generator's name, by its label: what the user calls it, and its graph.
        self._given: dict[str, tuple[Hashable, Graph]] = {}
        listed = [one for key, pattern in patterns for one in self._native_patterns(key, pattern, options)]
        if not listed:
            raise ValueError("there is no pattern to count")
        self.native = _native.Question.copies(listed, self.host._native, per, self._matching(options), is_summed)

    def _native_patterns(
        self, key: Hashable, pattern: GraphLike, options: Mapping[str, Any]
    ) -> list[str | tuple[str, _native.Graph]]:
        own, directed = {"directed": options.get("directed")}, self.host.directed
        if is_file(pattern):
            graphs = read(pattern, own, self.run, by_default=directed, may_hold_several=True)
        elif isinstance(pattern, str) and key == pattern:
            return [pattern]
        else:
            graphs = [as_graph(pattern, own, self.run, by_default=directed)]
        listed: list[str | tuple[str, _native.Graph]] = []
        for number, graph in enumerate(graphs, 1):
            if graph.directed != directed:
                one, other = ("host", "pattern") if directed else ("pattern", "host")
                raise ValueError(
                    f"the {one} is directed and the {other} is not; pass `directed=True` or `directed=False`"
                )
            name = f"{key}#{number}" if len(graphs) > 1 else key
            label = str(name) if str(name) not in self._given else f"{name} ({len(self._given)})"
            self._given[label] = name, graph
            listed.append((label, graph._native))
        return listed

    def _matching(self, options: Mapping[str, Any]) -> dict[str, object]:
        if options.get("target") is not None and options.get("source") is None:
            raise ValueError("`target` needs `source`")
        method, triples = method_names(options)
        matching: dict[str, object] = {"method": method, "triples": triples}
        for name in ("induced", "embeddings"):
            matching[name] = bool(switch(options, name))
        for name in ("source", "target"):
            matching[name] = None if options.get(name) is None else self.host._position(options[name], name)
        return matching

    def _shaped(self, counts: list[Any], section: int) -> Any:
        """One section's numbers, by the host's own vertices or edges."""
        if self.per is None:
            return counts[0]
        if self.per.endswith("orbit"):
            roles, rest = self._roles(section), iter(counts)
            counts = [{role: next(rest) for role in roles} for _ in range(len(counts) // max(len(roles), 1))]
            counts = counts or [{} for _ in (self.host.nodes if self.per == "orbit" else self.host.edges)]
        if self.per.startswith("edge"):
            return self.host._by_edge(counts)
        return dict(zip(self.host.nodes, counts, strict=True))

    def _roles(self, section: int) -> list[tuple[Any, ...]]:
        """The orbits of a pattern's vertices or edges, by its own names."""
        _, pattern = self._given.get(self.native.sections[section][0], (None, None))
        orbits = [own if pattern is None else [pattern.nodes[v] for v in own] for own in self.native.orbits()[section]]
        return [tuple(own if self.per == "orbit" else zip(own[::2], own[1::2], strict=True)) for own in orbits]

    def summed(self) -> Question[Any]:
        return Question(self.native, self.run, lambda rows: self._shaped(total(self.native, self.scale, rows), 0))

    def each(self, key: Callable[[str], Hashable] | None = None) -> Question[dict[Any, Any]]:
        labels = [label for label, _ in self.native.sections]
        keys = [key(label) if key else self._given.get(label, (label,))[0] for label in labels]

        def read(rows: list[list[int]]) -> dict[Any, Any]:
            return {keys[at]: self._shaped(counts, at) for at, counts in apart(self.native, self.scale, rows).items()}

        return Question(self.native, self.run, read)


def _is_whole_graph(value: object) -> bool:
    return isinstance(value, (str, os.PathLike, Graph)) or is_library_graph(value)


def _listed(pattern: GraphLike) -> Sequence[GraphLike]:
    """A list of names or graphs is several patterns, and any other list is the edges of one."""
    is_several = isinstance(pattern, (list, tuple)) and len(pattern) > 0 and all(map(_is_whole_graph, pattern))
    return list(pattern) if is_several else [pattern]


def _keyed(patterns: Iterable[GraphLike]) -> list[tuple[Any, GraphLike]]:
    """Each pattern under its text or its path, or else its position."""
    return [(own if isinstance(own, (str, os.PathLike)) else at, own) for at, own in enumerate(patterns)]


def _one(pattern: GraphLike, host: GraphLike, per: Per | None, sum: bool, options: Mapping[str, Any]) -> Question[Any]:
    copies = _Copies(_keyed(_listed(pattern)), host, per, options, is_summed=bool(sum))
    if copies.native.is_series and not sum:
        ways = "`count_each` or `spectrum` for an answer for each" + (
            "" if per in ("orbit", "edge_orbit") else ", or `sum=True`"
        )
        raise ValueError(f"these are several patterns; use {ways}")
    return copies.summed()


@answered
def count(pattern: GraphLike, host: GraphLike, *, sum: bool = False, **options: Unpack[CountOptions]) -> Question[int]:
    """The number of subgraphs of `host` that are isomorphic to `pattern`, induced or not.

    Both are anything that `Graph` takes, and its keywords apply to the host. The others are:

    induced
        Only the copies whose vertices have no further edge between them.
    embeddings
        Injective maps: each copy once for every automorphism of the pattern.
    source, target
        Only the paths that start at the one vertex, and end at the other if that is given.
    sum
        The pattern may be several, such as `"cycle:3..8"`, `"path:all"` or a list of names, and their counts are added.
    method, triples
        How to count: `"auto"`, or a method that then really runs or refuses. `explain` lists them.
    threads, memory, timeout, progress, checkpoint, plan_memory
        See `help(thincount)`.

    >>> thincount.count("cycle:6", networkx.petersen_graph())
    10
    >>> thincount.count(networkx.star_graph(3), networkx.karate_club_graph(), induced=True)
    1098
    >>> thincount.count("path:all", networkx.grid_2d_graph(7, 7), source=(0, 0), target=(6, 6), sum=True)
    575780564
    """
    return _one(pattern, host, None, sum, options)


@answered
def per_vertex(
    pattern: GraphLike, host: GraphLike, *, sum: bool = False, **options: Unpack[CountOptions]
) -> Question[dict[Any, int]]:
    """For each of the host's own vertices, the copies that contain it, zeros included. The keywords are `count`'s.

    >>> thincount.per_vertex("triangle", [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    {'a': 1, 'b': 1, 'c': 1, 'd': 0}
    """
    return _one(pattern, host, "vertex", sum, options)


@answered
def per_edge(
    pattern: GraphLike, host: GraphLike, *, sum: bool = False, **options: Unpack[CountOptions]
) -> Question[dict[Edge, int]]:
    """For each edge, with its ends in the host's own order, the copies that contain it. The keywords are `count`'s.

    >>> thincount.per_edge("triangle", [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    {('a', 'b'): 1, ('b', 'c'): 1, ('c', 'a'): 1, ('c', 'd'): 0}
    """
    return _one(pattern, host, "edge", sum, options)


@answered
def per_orbit(
    pattern: GraphLike, host: GraphLike, **options: Unpack[CountOptions]
) -> Question[dict[Any, dict[tuple[Any, ...], int]]]:
    """For each vertex of the host and each role in the pattern, the copies in which the vertex has that role.

    A role is a tuple of the pattern's vertices that its automorphisms exchange. The keywords are `count`'s.

    >>> thincount.per_orbit("path:3", "star:4")[0]  # The centre is the end of no wedge, and the middle of six.
    {(0, 2): 0, (1,): 6}
    """
    return _one(pattern, host, "orbit", False, options)


@answered
def per_edge_orbit(
    pattern: GraphLike, host: GraphLike, **options: Unpack[CountOptions]
) -> Question[dict[Edge, dict[tuple[Edge, ...], int]]]:
    """As `per_orbit`, for edges. A role is a tuple of the pattern's edges.

    >>> thincount.per_edge_orbit("path:4", "path:5")[0, 1]
    {((0, 1), (2, 3)): 1, ((1, 2),): 0}
    """
    return _one(pattern, host, "edge_orbit", False, options)


@answered
def count_each(
    patterns: str | Sequence[GraphLike] | Mapping[Any, GraphLike],
    host: GraphLike,
    *,
    per: Per | None = None,
    **options: Unpack[CountOptions],
) -> Question[dict[Any, Any]]:
    """A count for each of several patterns, which share their work. The keywords are `count`'s.

    `patterns` is a dict from names to patterns, or a list. In a list, a generator or a file goes by its name and any
    other graph by its position. With `per`, each value is what `per_vertex` or the like would return.

    >>> thincount.count_each(["cycle:5..6", "claw"], "petersen")
    {'cycle:5': 12, 'cycle:6': 10, 'claw': 10}
    >>> thincount.count_each({"bull": networkx.bull_graph(), "house": networkx.house_graph()}, "complete:5")
    {'bull': 60, 'house': 60}
    """
    if isinstance(patterns, Mapping) and not isinstance(patterns, Set):
        return _Copies(patterns.items(), host, per, options).each()
    return _Copies(_keyed([patterns] if _is_whole_graph(patterns) else patterns), host, per, options).each()


@answered
def spectrum(
    kind: str, host: GraphLike, sizes: Sizes | None = None, *, per: Per | None = None, **options: Unpack[CountOptions]
) -> Question[dict[int, Any]]:
    """A count for each size of a `"cycle"`, `"path"`, `"matching"`, `"complete"` graph, `"star"` or `"hypercube"`.

    A size is the K of `"cycle:K"`: vertices, but edges for a matching or a star. Without `sizes`, they run from the
    first that has an edge to the last whose count is not zero. `per` and the other keywords are `count_each`'s.

    >>> thincount.spectrum("cycle", "petersen")
    {3: 0, 4: 0, 5: 12, 6: 10, 7: 0, 8: 15, 9: 20}
    >>> thincount.spectrum("cycle", networkx.karate_club_graph(), range(3, 6))
    {3: 45, 4: 154, 5: 374}
    """
    kinds = (*_ALL_SIZES, "star", "hypercube")
    if kind not in kinds:
        raise ValueError(f"the kind must be one of {', '.join(map(repr, kinds))}, not {kind!r}")
    if sizes is None and kind not in _ALL_SIZES:
        raise ValueError(f"give the `sizes` of the {kind}s")
    text = f"{kind}:{'all' if sizes is None else sizes_text(sizes)}"
    return _Copies([(text, text)], host, per, options).each(lambda label: int(label.partition(":")[2]))


def explain(question: GraphLike | Callable[..., object], /, *args: Any, **keywords: Any) -> Explanation:
    """What each method would cost, and which one would run. It counts nothing, and takes a second or two at most.

    The arguments are those of `count`, or else any counting function and then its arguments.

    >>> (plan,) = thincount.explain("cycle:9", "gnp:300:0.1:1")
    >>> plan.choice, plan.methods["basis"].seconds < plan.methods["search"].seconds
    ('basis', True)
    >>> [plan.label for plan in thincount.explain(thincount.packing_spectrum, [{1, 2}, {2, 3}, {3, 4}])]
    ['1', '2']
    """
    if callable(question) and not isinstance(question, Iterable):
        return plans(question, args, keywords)
    if keywords.pop("sum", False):
        return plans(count, (question, *args), {**keywords, "sum": True})
    return plans(count_each, (_listed(question), *args), keywords)
