"""NumPy arrays and SciPy's sparse ones, as graphs. An entry that is not zero is an edge."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from typing import Any

from . import _native
from ._running import Run
from ._sources import Pairs, Source, is_instance, listed

_MOST_VERTICES = 2_000_000_000


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_matrix(value: Any) -> bool:
    """Whether it is an array, or a frame whose rows and columns have the same names."""
    if is_instance(value, "pandas", "DataFrame"):
        names = list(value.columns)
        return len(value) == len(names) and list(value.index) == names and names != [0, 1]
    return is_instance(value, "numpy", "ndarray") or is_sparse(value)


def from_indices(matrix: Any, directed: bool | None, run: Run) -> _native.Graph | None:
    """The graph of a square sparse matrix, if its indices alone say what that is."""
    if not is_sparse(matrix) or matrix.format not in ("csr", "csc", "coo") or matrix.shape != (matrix.shape[0],) * 2:
        return None
    data, side = matrix.data, matrix.shape[0]
    parts = (matrix.row, matrix.col) if matrix.format == "coo" else (matrix.indptr, matrix.indices)
    if not all(part.dtype in ("int32", "int64") and part.ndim == 1 and part.flags.aligned for part in parts):
        return None
    if data.dtype.kind not in "biuf" or not 0 < len(data) == len(parts[1]) or _is_mostly_empty(matrix):
        return None
    # A stored zero is no edge, and NaN fails any comparison.
    may_cancel = not data.min() > 0
    if may_cancel and not abs(data).min() > 0:
        return None
    indices = tuple(part.view(f"u{part.itemsize}") for part in parts)
    return _native.Graph.from_sparse(matrix.format, side, indices, directed, may_cancel, run)


def _is_mostly_empty(matrix: Any) -> bool:
    """Whether it is of coordinates, and has so many more rows than entries that no row should take memory."""
    return bool(matrix.format == "coo" and matrix.shape[0] > 16 * len(matrix.data))


def entries(matrix: Any) -> tuple[Any, Any, Any]:
    """The rows, the columns and the values of the entries that are not zero."""
    import numpy as np

    if is_sparse(matrix):
        if matrix.format == "coo" and not _is_mostly_empty(matrix):
            # This adds the repeats up without sorting it all. The constructor checks the indices, which `tocsr` trusts.
            matrix = type(matrix)((matrix.data, (matrix.row, matrix.col)), shape=matrix.shape).tocsr()
        else:
            matrix = matrix.copy()
        # SciPy trusts the indices of a matrix that was put together by hand.
        getattr(matrix, "check_format", bool)()
        if matrix.format not in ("csr", "csc"):
            matrix = matrix.tocoo()
        matrix.sum_duplicates()
        matrix = matrix.tocoo()
        kept = matrix.data != 0
        rows, columns, values = matrix.row[kept], matrix.col[kept], matrix.data[kept]
    else:
        rows, columns = np.nonzero(matrix != 0)
        values = matrix[rows, columns]
    is_absent = values != values
    if values.dtype == object:
        is_absent |= np.array([value is None or isinstance(value, str) for value in values], dtype=bool)
    for position in np.flatnonzero(is_absent)[:1]:
        raise ValueError(f"the matrix has {values[position]} in row {rows[position]}, column {columns[position]}")
    return rows, columns, values


def plain(matrix: Any) -> Any:
    """An array with two dimensions as a plain `ndarray`, unless it is sparse."""
    import numpy as np

    if is_instance(matrix, "numpy.ma", "MaskedArray") and matrix.mask.any():
        raise ValueError("the array has masked entries; fill them first")
    matrix = matrix if is_sparse(matrix) else np.asarray(matrix)
    if len(matrix.shape) != 2:
        raise ValueError(f"a matrix has two dimensions, and this has the shape {matrix.shape}")
    return matrix


class Matrix(Source):
    """An adjacency matrix. If it is `bipartite`, its rows and its columns are different vertices."""

    def __init__(self, matrix: Any, names: Sequence[Hashable] | None, *, bipartite: bool) -> None:
        import numpy as np

        height, width = matrix.shape
        if matrix.dtype.kind not in "biufcO":
            raise TypeError(f"a matrix must hold numbers, not {matrix.dtype}")
        if height != width and not bipartite:
            raise ValueError(
                f"an adjacency matrix is square, and this is {height} by {width}; "
                "if its rows and its columns are different vertices, pass `bipartite=True`"
            )
        if height + width * bipartite > _MOST_VERTICES:
            raise _native.LimitError(f"the number of vertices is over the limit of {_MOST_VERTICES}")
        rows, columns, self.values = entries(matrix)
        ends = np.empty((len(rows), 2), dtype=np.uint32)
        ends[:, 0], ends[:, 1] = rows, columns
        nodes: Sequence[Hashable] = range(height) if names is None else names
        if bipartite:
            ends[:, 1] += height
            nodes = _Sides(nodes, range(width) if names is None else names)
        self.is_square = not bipartite
        super().__init__(nodes, ends.tobytes())

    def edge_data(self) -> list[Any]:
        return listed(self.values)


class _Sides(Sequence[Hashable]):
    """`("row", i)` for each row and then `("column", j)` for each column, none of which is made until it is needed."""

    def __init__(self, rows: Sequence[Hashable], columns: Sequence[Hashable]) -> None:
        self._rows, self._columns = rows, columns

    def __len__(self) -> int:
        return len(self._rows) + len(self._columns)

    def __getitem__(self, position: Any) -> Any:
        if position < len(self._rows):
            return "row", self._rows[position]
        return "column", self._columns[position - len(self._rows)]


def matrix_source(matrix: Any, *, bipartite: bool) -> Source:
    """An array with two columns is a list of edges, unless it can only be meant as a matrix."""
    names = list(matrix.columns) if is_instance(matrix, "pandas", "DataFrame") else None
    if names is not None and len(set(names)) < len(names):
        raise ValueError("the frame has several columns of one name")
    matrix = plain(matrix)
    if names is not None or is_sparse(matrix) or matrix.shape[1] != 2:
        return Matrix(matrix, names, bipartite=bipartite)
    if matrix.dtype.kind in "biuf" and len(matrix) > 1 and ((matrix == 0) | (matrix == 1)).all():
        return Matrix(matrix, None, bipartite=bipartite)
    if matrix.dtype.kind in "iuf" and len(matrix) == 2:
        if not bipartite and not matrix.diagonal().any() and (matrix == matrix.T).all():
            return Matrix(matrix, None, bipartite=False)
        raise ValueError("a 2 by 2 array may be two edges or a matrix; give a list of tuples, or a sparse matrix")
    return Pairs(matrix.tolist(), bipartite=bipartite)
