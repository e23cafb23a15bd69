"""Exact matrix products. They need NumPy."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._adjacency import is_sparse
from ._keywords import Limits, check_keywords
from ._running import Run
from ._sources import is_instance

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray
    from typing_extensions import Unpack


def matmul_mod(a: ArrayLike, b: ArrayLike, modulus: int, **limits: Unpack[Limits]) -> NDArray[Any]:
    """`a @ b` modulo any integer from 2 up, exactly, with entries from 0 to `modulus - 1`.

    Arrays of one integer type are read in place, with any strides. Lists and arrays of objects may hold integers of any
    size. The result has the first of the types `int64`, `uint64` and `object` that holds every residue.

    >>> a = numpy.array([[1, -2], [3, 2**63 - 1]])
    >>> thincount.matmul_mod(a, a, 1_000_000_007).tolist()
    [[1000000002, 417655999], [873516012, 737564065]]
    """
    modulus = operator.index(modulus)
    if modulus < 2:
        raise ValueError(f"the modulus must be at least 2, not {modulus}")
    if modulus >= 2**64:
        product = _product(a, b, None, limits).astype(object)
        product %= modulus
        return product
    product = _product(a, b, modulus, limits)
    # NumPy would make floats of unsigned words that meet signed ones.
    return product.view("int64") if modulus <= 2**63 else product


def matmul(a: ArrayLike, b: ArrayLike, **limits: Unpack[Limits]) -> NDArray[Any]:
    """`a @ b` over the integers, where NumPy's own would wrap around. The factors are as in `matmul_mod`.

    The result is of `int64` if every entry fits that, and otherwise of Python's integers.

    >>> a = numpy.array([[2**62, 2**62]])
    >>> thincount.matmul(a, a.T).tolist() == [[2**125]]
    True
    """
    return _narrowed(_product(a, b, None, limits))


def _product(a: ArrayLike, b: ArrayLike, modulus: int | None, limits: Mapping[str, Any]) -> NDArray[Any]:
    import numpy as np

    check_keywords(limits, Limits)
    run, left, right = Run(limits), _integers(a), _integers(b)
    # A vector is a row on the left and a column on the right, as for `@`.
    shape = left.shape[:-1] + right.shape[1:]
    left, right = left[None] if left.ndim == 1 else left, right[:, None] if right.ndim == 1 else right
    common = np.promote_types(left.dtype, right.dtype)
    if common.kind in "iu":
        left, right = (np.require(factor, common.newbyteorder("="), "A") for factor in (left, right))
        product = _native.multiply_arrays(left, right, modulus, run)
    else:
        product = _native.multiply_lists([(own.shape, own.ravel().tolist()) for own in (left, right)], modulus, run)
    return (np.array(product, dtype=object) if isinstance(product, list) else product).reshape(shape)


def _integers(factor: Any) -> NDArray[Any]:
    """An array of an integer type, or of Python's integers."""
    import numpy as np

    if is_instance(factor, "numpy.ma", "MaskedArray") and factor.mask.any():
        raise ValueError("a factor has masked entries; fill them first")
    # Left to itself, NumPy would make floats of a list such as [2**63, -1].
    kind = object if isinstance(factor, (list, tuple)) or is_instance(factor, "pandas", "DataFrame") else None
    array = np.asarray(factor.toarray() if is_sparse(factor) else factor, dtype=kind)
    if array.ndim not in (1, 2):
        raise ValueError(f"a factor must be a matrix or a vector, and this has the shape {array.shape}")
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind == "b":
        return array.astype(np.uint8)
    if array.dtype.kind == "f":
        # Past this bound a float may have been rounded already.
        bound = 2 ** min(np.finfo(array.dtype).nmant + 1, 62)
        for entry in array[~((array == np.floor(array)) & (abs(array) <= bound))][:1]:
            raise ValueError(f"a factor has the entry {entry}, which is not an exact integer")
        return array.astype(np.int64)
    if array.dtype.kind != "O":
        raise TypeError(f"a factor must hold integers, not {array.dtype}")
    return _narrowed(np.array([_integer(entry) for entry in array.flat], dtype=object).reshape(array.shape))


def _integer(entry: Any) -> int:
    if isinstance(entry, float) and entry.is_integer() and abs(entry) <= 2**53:
        return int(entry)
    if not hasattr(entry, "__index__"):
        raise ValueError(f"a factor has the entry {entry!r:.60}, which is not an exact integer")
    return operator.index(entry)


def _narrowed(array: NDArray[Any]) -> NDArray[Any]:
    try:
        return array.astype("int64", copy=False)
    except OverflowError:
        return array
