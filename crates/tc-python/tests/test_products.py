"""Matrix products, beside SymPy's and those of Python's integers."""

import tracemalloc

import numpy as np
import pytest
import sympy

import thincount

RANDOM = np.random.default_rng(1)
TYPES = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"]


def full_range(kind, shape):
    return RANDOM.integers(np.iinfo(kind).min, np.iinfo(kind).max, shape, dtype=kind, endpoint=True)


@pytest.mark.parametrize("left", TYPES)
@pytest.mark.parametrize("right", TYPES)
def test_any_two_types(left, right):
    a, b = full_range(left, (5, 7)), full_range(right, (7, 3))
    exact = a.astype(object) @ b.astype(object)
    assert thincount.matmul(a, b).tolist() == exact.tolist()
    assert thincount.matmul_mod(a, b, 2**61 - 1).tolist() == (exact % (2**61 - 1)).tolist()


@pytest.mark.parametrize(("modulus", "kind"), [(2, "int64"), (2**63, "int64"), (2**64 - 1, "uint64"), (3**99, "O")])
def test_large_entries_and_moduli(modulus, kind):
    a = [[3**100, -1, 2**63], [7, -(5**80), 0]]
    exact = sympy.Matrix(a) * sympy.Matrix(a).T
    product = thincount.matmul_mod(a, np.array(a, dtype=object).T, modulus)
    assert (product.dtype, product.tolist()) == (kind, (exact % modulus).tolist())


def test_any_layout():
    a = full_range("int32", (6, 6))
    unaligned = np.frombuffer(b"\0" + a.tobytes(), dtype="int32", offset=1).reshape(6, 6)
    fields = np.zeros((6, 6), dtype=[("x", "int32"), ("y", "int8")])
    fields["x"] = a
    views = [a.T, a[::-1, ::-1], np.broadcast_to(a[0], (6, 6)), a.astype(">i4"), unaligned, fields["x"], a > 0, a * 1.0]
    for view in views:
        exact = view.astype(int).astype(object)
        assert thincount.matmul(view, view).tolist() == (exact @ exact).tolist()


def test_vectors_and_empty_matrices_are_as_in_numpy():
    a = np.arange(6).reshape(2, 3)
    for left, right in [(a, a[0]), (a[:, 0], a), (a[0], a[1]), (a[:, :0], a[:0]), (a[:0], a.T), (a[:0, ::-1], a.T)]:
        product = thincount.matmul(left, right)
        assert (product.shape, product.tolist()) == ((left @ right).shape, (left @ right).tolist())


def test_a_product_of_several_tiles():
    a, b = full_range("int16", (2100, 2)).astype(int), full_range("int16", (2, 3)).astype(int)
    assert (thincount.matmul_mod(a, b, 101) == a @ b % 101).all()
    a[-1] = 2**62
    assert thincount.matmul(b.T, a.T).tolist() == (b.T.astype(object) @ a.T.astype(object)).tolist()


def test_arrays_are_read_in_place():
    a = np.ones((4, 200_000), dtype="int64")
    tracemalloc.start()
    product = thincount.matmul_mod(a, a.T, 7)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (product == 200_000 % 7).all()
    assert peak < a.nbytes / 10


@pytest.mark.parametrize(
    ("a", "modulus", "error", "cause"),
    [
        (np.ones((2, 3), dtype=int), 7, ValueError, "cannot multiply a 2.3 matrix by a 2.3"),
        (np.ones((2, 2, 2), dtype=int), 7, ValueError, "shape"),
        ([[1]], 1, ValueError, "at least 2"),
        ([[1]], 7.0, TypeError, "integer"),
        ([[0.5]], 7, ValueError, "not an exact integer"),
        ([[1, 2], [3]], 7, ValueError, "not an exact integer"),
        (np.array([[2.0**60]]), 7, ValueError, "not an exact integer"),
        (np.array([[np.nan]]), 7, ValueError, "not an exact integer"),
        (np.array([[1j]]), 7, TypeError, "must hold integers"),
        (np.broadcast_to(1, (10**8, 10**8)), 7, MemoryError, "over the limit"),
    ],
)
def test_errors_name_their_cause(a, modulus, error, cause):
    with pytest.raises(error, match=cause):
        thincount.matmul_mod(a, a, modulus)
