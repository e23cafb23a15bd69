"""Permanents and hafnians, as the weights of perfect matchings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ._adjacency import entries, is_sparse, plain
from ._copies import ask_one
from ._graph import Graph
from ._keywords import Working, check_keywords
from ._numbers import Count, scaled
from ._question import Question, answered
from ._sources import is_instance, listed

if TYPE_CHECKING:
    from typing_extensions import Unpack

Entries = dict[tuple[int, int], Any]


@answered
def permanent(matrix: Any, **options: Unpack[Working]) -> Question[Count]:
    """The permanent of a square matrix, exactly: the determinant's sum, without its signs.

    The matrix is a list of rows, or NumPy's, SciPy's or SymPy's. Its entries are integers of any size and sign,
    fractions, decimals, or floats, which are taken as they print. A dense matrix may have about 35 rows, and a banded
    one thousands. The keywords are `method` and those of `help(thincount)`.

    >>> thincount.permanent([[1, 2], [3, 4]])
    10
    >>> thincount.permanent(numpy.full((5, 5), 0.1))
    Decimal('0.0012')
    """
    side, values = _entries(matrix)
    return _matchings(side, {(row, side + column): value for (row, column), value in values.items()}, options)


@answered
def hafnian(matrix: Any, **options: Unpack[Working]) -> Question[Count]:
    """The hafnian of a symmetric matrix, exactly: the sum, over all pairings of its rows, of the entries' product.

    The diagonal plays no part, and an odd number of rows gives 0. All else is as in `permanent`.

    >>> thincount.hafnian([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
    28
    """
    side, values = _entries(matrix)
    for row, column in values:
        if values.get((column, row)) != values[row, column]:
            raise ValueError(f"the matrix is not symmetric in row {row}, column {column}")
    return _matchings((side + 1) // 2, {pair: value for pair, value in values.items() if pair[0] < pair[1]}, options)


def _matchings(size: int, weights: Entries, options: Mapping[str, Any]) -> Question[Count]:
    check_keywords(options, Working)
    is_plain = all(weight == 1 for weight in weights.values())
    host = Graph(list(weights), weight=None if is_plain else weights)
    return ask_one(f"matching:{size}" if size else [], host, None, False, options)


def _entries(matrix: Any) -> tuple[int, Entries]:
    """The side, and the entries that are not zero."""
    if is_sparse(matrix) or is_instance(matrix, "numpy", "ndarray") or is_instance(matrix, "pandas", "DataFrame"):
        matrix = plain(matrix)
        rows, columns, data = entries(matrix)
        side, widths = matrix.shape[0], {matrix.shape[1]}
        values = dict(zip(zip(rows.tolist(), columns.tolist(), strict=True), listed(data), strict=True))
    else:
        matrix = matrix.tolist() if hasattr(matrix, "tolist") else matrix
        if not isinstance(matrix, (list, tuple)) or not all(isinstance(row, Iterable) for row in matrix):
            raise TypeError(f"expected a matrix or a list of rows, not {matrix!r:.60}")
        rows = [list(row) for row in matrix]
        side, widths = len(rows), set(map(len, rows))
        values = {(i, j): value for i, row in enumerate(rows) for j, value in enumerate(row)}
    for width in widths - {side}:
        raise ValueError(f"the matrix must be square, and has {side} rows but {width} columns")
    places = list(values)
    integers, _ = scaled(values.values(), lambda at: "row {}, column {}".format(*places[at]))
    return side, {place: values[place] for place, integer in zip(places, integers, strict=True) if integer}
