"""Censuses of all small graphs at once."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native
from ._graph import GraphLike, as_graph
from ._keywords import CensusOptions, Path, check_keywords, whole
from ._numbers import Scale
from ._plots import plotted
from ._question import Question, answered
from ._running import Run

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Graphlet(NamedTuple):
    """One graph of a census. Each of its orbits, by its column of `orbits`, has the vertices or edges in it."""

    name: str
    vertices: int
    edges: list[tuple[int, int]]
    vertex_orbits: dict[int, list[int]]
    edge_orbits: dict[int, list[tuple[int, int]]]


# Listing the graphlets takes longer than counting them in a small host.
_census = functools.lru_cache(maxsize=8)(_native.Census)


def list_graphlets(size: int, *, directed: bool = False, full: bool = False) -> list[Graphlet]:
    """The graphs that `graphlets` counts, in its order.

    >>> thincount.list_graphlets(3)[1]
    Graphlet(name='G1', vertices=3, edges=[(0, 1), (1, 2)], vertex_orbits={1: [0, 2], 2: [1]},
             edge_orbits={0: [(0, 1), (1, 2)]})
    """
    census = _census(whole(size, "the size"), bool(directed), bool(full), None, False)
    return [Graphlet(*own[:3], dict(own[3]), dict(own[4])) for own in census.graphlets()]


@answered
def graphlets(
    size: int,
    host: GraphLike,
    *,
    full: bool = False,
    per: Literal["vertex", "edge"] | None = None,
    as_frame: bool = False,
    plot: Path | None = None,
    **options: Unpack[CensusOptions],
) -> Question[Any]:
    """The induced copies of each connected graph on 2 to `size` vertices, as a dict by their names.

    Up to size 5 they are Pržulj's `G0` to `G29`. The size may be up to 7, or in a directed host up to 4, where those on
    3 vertices have the names of the triads. `list_graphlets` says what each one is. Besides those of `Graph` and of
    `help(thincount)`, the keywords are:

    full
        All graphs on exactly `size` vertices, connected or not, as in a census of triads.
    per
        An array instead, with a column for each graphlet and a row for each vertex or edge, as in `orbits`.
    as_frame
        A pandas frame for that array, or a series for the dict.
    plot
        An SVG file, in which each graphlet is drawn with its total and the numbers of its orbits.

    >>> thincount.graphlets(4, networkx.karate_club_graph())
    {'G0': 78, 'G1': 393, 'G2': 45, 'G3': 681, 'G4': 1098, 'G5': 36, 'G6': 452, 'G7': 85, 'G8': 11}
    """
    question = _ask(size, host, options, per=per, full=bool(full), by_orbit=False, as_frame=as_frame)
    return plotted(question, plot, "graphlets", "graphlet", has_rows=per is not None)


@answered
def orbits(
    size: int,
    host: GraphLike,
    *,
    per: Literal["vertex", "edge"] = "vertex",
    as_frame: bool = False,
    **options: Unpack[CensusOptions],
) -> Question[Any]:
    """How often each vertex or edge has each role in the graphlets on up to `size` vertices, as a NumPy array.

    The columns are ORCA's: 15 for size 4 and 73 for size 5, or per edge 12 and 68. The rows are in the host's own
    order, which `Graph(host).nodes` and `.edges` show. With `as_frame` it is a pandas frame with them for its index.
    The entries are of `int64`, or Python's integers if one is too large for that.

    >>> thincount.orbits(3, [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], as_frame=True)
       0  1  2  3
    a  2  1  0  1
    b  2  1  0  1
    c  3  0  2  1
    d  1  2  0  0
    """
    return _ask(size, host, options, per=per or "vertex", full=False, by_orbit=True, as_frame=as_frame)


def _ask(
    size: int,
    host: GraphLike,
    options: Mapping[str, Any],
    *,
    per: str | None,
    full: bool,
    by_orbit: bool,
    as_frame: bool,
) -> Question[Any]:
    check_keywords(options, CensusOptions)
    # A library that is missing should not show only after the count.
    if per is not None:
        import numpy as np
    if as_frame:
        import pandas as pd
    run = Run(options)
    graph = as_graph(host, options, run)
    census = _census(whole(size, "the size"), graph.directed, full, per, by_orbit)
    native = _native.Question.graphlets(census, graph._native, options.get("method") or "auto")
    names = [name for name, _ in native.sections]

    def totals(sections: list[list[int]]) -> Any:
        counts = dict(zip(names, sections[0], strict=True))
        return pd.Series(counts, dtype="int64" if max(counts.values()) < 2**63 else object) if as_frame else counts

    def table(sections: list[Any]) -> Any:
        width = (
            sum(len(own[3] if per == "vertex" else own[4]) for own in census.graphlets()) if by_orbit else len(names)
        )
        counts = (np.array(sections[0], dtype=object) if isinstance(sections[0], list) else sections[0]).reshape(
            -1, width
        )
        if per == "edge" and graph._edge_rows is not None:
            counts = counts[graph._edge_rows]
        if not as_frame:
            return counts
        if per == "edge":
            index = pd.MultiIndex.from_tuples(graph.edges, names=["source", "target"])
        else:
            index = pd.Index(graph.nodes, tupleize_cols=False)
        return pd.DataFrame(counts, index=index, columns=None if by_orbit else names, copy=False)

    return Question(native, run, Scale(), totals if per is None else table)
