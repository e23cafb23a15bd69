"""Counts of the copies of patterns in a host."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._attributes import Wanted
from ._graph import Edge, Graph, GraphLike, as_graph, is_file, read
from ._keywords import CountOptions, Path, Sizes, check_keywords, method_names, sizes_text, switch
from ._numbers import Count, Scale
from ._plots import plotted
from ._question import Explanation, Question, answered, apart, plans, total
from ._running import Run, warn
from ._sources import is_library_graph

if TYPE_CHECKING:
    from typing_extensions import Unpack

Per = Literal["vertex", "edge", "pair", "orbit", "edge_orbit"]

_ALL_SIZES = ("path", "cycle", "matching", "complete")
#: What the size of each kind counts.
_SIZES = dict.fromkeys(_ALL_SIZES, "vertices") | {"matching": "edges", "star": "edges", "hypercube": "dimension"}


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
        patterns = list(patterns)
        if not patterns:
            raise ValueError("there is no pattern to count")
        self.per, self.run = per, Run(options)
        self._of_patterns = Wanted(options, is_pattern=True)
        is_asked = Wanted(options).has_labels
        is_typed = [_is_typed(pattern, is_asked) for _, pattern in patterns]
        self.host = as_graph(host, options, self.run, Wanted(options, is_typed=any(is_typed)))
        self._is_weighted = self.host._scale is not None and options.get("weight") is not False
        self.scale = (self._is_weighted and self.host._scale) or Scale()
        #: For each pattern that is no plain generator, by its label: what the user calls it, and its graph.
        self._given: dict[str, tuple[Hashable, Graph]] = {}
        #: The rows of a count per pair.
        self._pairs: list[tuple[int, int]] = []
        listed = [
            one
            for (key, pattern), typed in zip(patterns, is_typed, strict=True)
            for one in self._native_patterns(key, pattern, typed, options)
        ]
        if is_asked and not any(graph._native.has_labels for _, graph in self._given.values()):
            warn("no pattern has a label, so every vertex and edge matches")
        # Scaled weights give each pattern a scale of its own, so their sum is taken here.
        is_summed = is_summed and self.scale.denominator == 1
        self.native = _native.Question.copies(listed, self.host._native, per, self._matching(options), is_summed)

    def _native_patterns(
        self, key: Hashable, pattern: GraphLike, is_typed: bool, options: Mapping[str, Any]
    ) -> list[str | tuple[str, _native.Graph]]:
        own, directed = {"directed": options.get("directed")}, self.host.directed
        if is_file(pattern):
            graphs = read(pattern, own, self._of_patterns, self.run, by_default=directed, may_hold_several=True)
        elif isinstance(pattern, str) and key == pattern and not is_typed:
            return [pattern]
        else:
            graphs = [as_graph(pattern, own, self.run, self._of_patterns, by_default=directed)]
        listed: list[str | tuple[str, _native.Graph]] = []
        for number, graph in enumerate(graphs, 1):
            if graph.directed != directed:
                one, other = ("host", "pattern") if directed else ("pattern", "host")
                raise ValueError(
                    f"the {one} is directed and the {other} is not; pass `directed=True` or `directed=False`"
                )
            self._check_labels(graph, is_typed)
            name = f"{key}#{number}" if len(graphs) > 1 else key
            label = str(name) if str(name) not in self._given else f"{name} ({len(self._given)})"
            self._given[label] = name, graph
            listed.append((label, graph._native))
        return listed

    def _check_labels(self, pattern: Graph, is_typed: bool) -> None:
        """A label that the host lacks is an error where it was typed. In a graph it may well be meant, and gives 0."""
        if self.host._may_lack_labels or not pattern._native.has_labels or not len(self.host):
            return
        if not self.host._native.has_labels:
            raise ValueError("the host has no labels; say where they are with `node_label` or `edge_label`")
        if (missing := pattern._native.label_missing_in(self.host._native)) is not None:
            if is_typed:
                raise ValueError(missing)
            warn(f"a pattern has no copy: {missing}")

    def _matching(self, options: Mapping[str, Any]) -> dict[str, object]:
        if options.get("target") is not None and options.get("source") is None:
            raise ValueError("`target` needs `source`")
        method, triples = method_names(options)
        matching: dict[str, object] = {"method": method, "triples": triples, "weighted": self._is_weighted}
        for name in ("induced", "embeddings"):
            matching[name] = bool(switch(options, name))
        for name in ("source", "target"):
            matching[name] = None if options.get(name) is None else self.host._position(options[name], name)
        return matching

    def _shaped(self, counts: list[Any], section: int) -> Any:
        """One section's numbers, by the host's own vertices or edges."""
        if self.per is None:
            return counts[0]
        if self.per == "pair":
            nodes = self.host.nodes
            return {(nodes[u], nodes[v]): count for (u, v), count in zip(self._pairs, counts, strict=True) if count}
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

    def _aligned(self, sections: list[Any]) -> list[list[int]]:
        """Sections that all have the same rows. Those of a count per pair come with only the pairs that they have."""
        if self.per != "pair":
            return sections
        by_pair = [{(u, v): count for u, v, count in section} for section in sections]
        self._pairs = list(by_pair[0]) if len(by_pair) == 1 else sorted(set().union(*by_pair))
        return [[own.get(pair, 0) for pair in self._pairs] for own in by_pair]

    def summed(self) -> Question[Any]:
        def read(sections: list[Any]) -> Any:
            return self._shaped(total(self.native, self.scale, self._aligned(sections)), 0)

        return Question(self.native, self.run, self.scale, read)

    def each(self, key: Callable[[str], Hashable] | None = None) -> Question[dict[Any, Any]]:
        labels = [label for label, _ in self.native.sections]
        keys = [key(label) if key else self._given.get(label, (label,))[0] for label in labels]

        def read(sections: list[Any]) -> dict[Any, Any]:
            kept = apart(self.native, self.scale, self._aligned(sections))
            return {keys[at]: self._shaped(counts, at) for at, counts in kept.items()}

        return Question(self.native, self.run, self.scale, read)


def _is_typed(pattern: GraphLike, are_labels_asked: bool) -> bool:
    """Whether it is a path or a cycle that is given by its labels. `path:3-5` is more likely a mistyped range."""
    if not (isinstance(pattern, str) and pattern.startswith(("path:", "cycle:")) and "-" in pattern):
        return False
    if re.fullmatch(r"\w+:\d+-\d+", pattern) and not are_labels_asked:
        raise ValueError(
            f"{pattern!r} is no range; write {pattern.replace('-', '..')} for one, or pass `labelled=True`"
        )
    return not is_file(pattern)


def _is_whole_graph(value: object) -> bool:
    return isinstance(value, (str, os.PathLike, Graph)) or is_library_graph(value)


def _listed(pattern: GraphLike) -> Sequence[GraphLike]:
    """A list of names or graphs is several patterns, and any other list is the edges of one."""
    is_several = isinstance(pattern, (list, tuple)) and len(pattern) > 0 and all(map(_is_whole_graph, pattern))
    return list(pattern) if is_several else [pattern]


def _keyed(patterns: Iterable[GraphLike]) -> list[tuple[Any, GraphLike]]:
    """Each pattern under its text or its path, or else its position."""
    return [(own if isinstance(own, (str, os.PathLike)) else at, own) for at, own in enumerate(patterns)]


def ask_one(
    pattern: GraphLike, host: GraphLike, per: Per | None, sum: bool, options: Mapping[str, Any]
) -> Question[Any]:
    """The question with one answer: of one pattern, or of the `sum` over several."""
    copies = _Copies(_keyed(_listed(pattern)), host, per, options, is_summed=bool(sum))
    if copies.native.is_series and not sum:
        ways = "`count_each` or `spectrum` for an answer for each" + (
            "" if per in ("orbit", "edge_orbit") else ", or `sum=True`"
        )
        raise ValueError(f"these are several patterns; use {ways}")
    return copies.summed()


@answered
def count(
    pattern: GraphLike, host: GraphLike, *, sum: bool = False, **options: Unpack[CountOptions]
) -> Question[Count]:
    """The number of subgraphs of `host` that are isomorphic to `pattern`, induced or not.

    Both are anything that `Graph` takes, and its keywords apply to the host. With `weight` the answer may be a
    `Decimal` or a `Fraction`. An attribute that is named for labels is read in the pattern too, and a path or a cycle
    can be given by its labels, as `"path:Drug-[binds]-Gene-*"`. The other keywords are:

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
    >>> thincount.count("triangle", [(1, 2, 0.5), (2, 3, -3), (3, 1, 0.1)], weight=True)
    Decimal('-0.15')
    >>> thincount.count("path:Mr. Hi-Officer", networkx.karate_club_graph(), node_label="club")
    11
    """
    return ask_one(pattern, host, None, sum, options)


@answered
def per_vertex(
    pattern: GraphLike, host: GraphLike, *, sum: bool = False, **options: Unpack[CountOptions]
) -> Question[dict[Any, Count]]:
    """For each of the host's own vertices, the copies that contain it, zeros included. The keywords are `count`'s.

    >>> thincount.per_vertex("triangle", [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    {'a': 1, 'b': 1, 'c': 1, 'd': 0}
    """
    return ask_one(pattern, host, "vertex", sum, options)


@answered
def per_edge(
    pattern: GraphLike, host: GraphLike, *, sum: bool = False, **options: Unpack[CountOptions]
) -> Question[dict[Edge, Count]]:
    """For each edge, with its ends in the host's own order, the copies that contain it. The keywords are `count`'s.

    >>> thincount.per_edge("triangle", [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    {('a', 'b'): 1, ('b', 'c'): 1, ('c', 'a'): 1, ('c', 'd'): 0}
    """
    return ask_one(pattern, host, "edge", sum, options)


@answered
def per_pair(
    pattern: GraphLike, host: GraphLike, *, sum: bool = False, **options: Unpack[CountOptions]
) -> Question[dict[Edge, Count]]:
    """For each pair of ends, the copies of a path between them, unless that is zero. The keywords are `count`'s.

    A path that reads the same from both ends has each pair once, in the order of the host's vertices.

    >>> thincount.per_pair("path:3", "cycle:4")
    {(0, 2): 2, (1, 3): 2}
    """
    return ask_one(pattern, host, "pair", sum, options)


@answered
def per_orbit(
    pattern: GraphLike, host: GraphLike, **options: Unpack[CountOptions]
) -> Question[dict[Any, dict[tuple[Any, ...], Count]]]:
    """For each vertex of the host and each role in the pattern, the copies in which the vertex has that role.

    A role is a tuple of the pattern's vertices that its automorphisms exchange. The keywords are `count`'s.

    >>> thincount.per_orbit("path:3", "star:4")[0]  # The centre is the end of no wedge, and the middle of six.
    {(0, 2): 0, (1,): 6}
    """
    return ask_one(pattern, host, "orbit", False, options)


@answered
def per_edge_orbit(
    pattern: GraphLike, host: GraphLike, **options: Unpack[CountOptions]
) -> Question[dict[Edge, dict[tuple[Edge, ...], Count]]]:
    """As `per_orbit`, for edges. A role is a tuple of the pattern's edges.

    >>> thincount.per_edge_orbit("path:4", "path:5")[0, 1]
    {((0, 1), (2, 3)): 1, ((1, 2),): 0}
    """
    return ask_one(pattern, host, "edge_orbit", False, options)


@answered
def count_each(
    patterns: str | Sequence[GraphLike] | Mapping[Any, GraphLike],
    host: GraphLike,
    *,
    per: Per | None = None,
    plot: Path | None = None,
    **options: Unpack[CountOptions],
) -> Question[dict[Any, Any]]:
    """A count for each of several patterns, which share their work. The keywords are `count`'s.

    `patterns` is a dict from names to patterns, or a list. In a list, a generator or a file goes by its name and any
    other graph by its position. With `per`, each value is what `per_vertex` or the like would return. `plot`
    names an SVG file, in which the totals are also drawn on a log scale.

    >>> thincount.count_each(["cycle:5..6", "claw"], "petersen")
    {'cycle:5': 12, 'cycle:6': 10, 'claw': 10}
    >>> thincount.count_each({"bull": networkx.bull_graph(), "house": networkx.house_graph()}, "complete:5")
    {'bull': 60, 'house': 60}
    """
    if isinstance(patterns, Mapping) and not isinstance(patterns, Set):
        keyed = list(patterns.items())
    else:
        keyed = _keyed([patterns] if _is_whole_graph(patterns) else patterns)
    return plotted(_Copies(keyed, host, per, options).each(), plot, "copies", "pattern", has_rows=per is not None)


@answered
def spectrum(
    kind: str,
    host: GraphLike,
    sizes: Sizes | None = None,
    *,
    per: Per | None = None,
    plot: Path | None = None,
    **options: Unpack[CountOptions],
) -> Question[dict[int, Any]]:
    """A count for each size of a `"cycle"`, `"path"`, `"matching"`, `"complete"` graph, `"star"` or `"hypercube"`.

    A size is the K of `"cycle:K"`: vertices, but edges for a matching or a star. Without `sizes`, they run from the
    first that has an edge to the last whose count is not zero. `per` and the other keywords are `count_each`'s.

    >>> thincount.spectrum("cycle", "petersen")
    {3: 0, 4: 0, 5: 12, 6: 10, 7: 0, 8: 15, 9: 20}
    >>> thincount.spectrum("cycle", networkx.karate_club_graph(), range(3, 6))
    {3: 45, 4: 154, 5: 374}
    """
    if not isinstance(kind, str) or kind not in _SIZES:
        raise ValueError(f"the kind must be one of {', '.join(map(repr, _SIZES))}, not {kind!r}")
    if sizes is None and kind not in _ALL_SIZES:
        raise ValueError(f"give the `sizes` of the {kind}s")
    text = f"{kind}:{'all' if sizes is None else sizes_text(sizes)}"
    question = _Copies([(text, text)], host, per, options).each(lambda label: int(label.partition(":")[2]))
    return plotted(question, plot, f"copies of {text}", _SIZES[kind], has_rows=per is not None)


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
