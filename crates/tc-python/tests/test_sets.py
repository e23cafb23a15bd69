"""Packings and triples, beside enumeration."""

import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import thincount

RANDOM = random.Random(1)
SETS = [frozenset(RANDOM.sample(["a", 2, (3,), 4.5, "e", 6, 7, 8, 9], RANDOM.randint(1, 3))) for _ in range(12)]
WEIGHTS = {
    int: [RANDOM.randint(-(10**30), 10**30) for _ in SETS],
    Fraction: [Fraction(RANDOM.randint(-9, 9), RANDOM.randint(1, 9)) for _ in SETS],
    Decimal: [Decimal(RANDOM.randint(-999, 999)) / 100 for _ in SETS],
}


def are_disjoint(sets):
    return sum(map(len, sets)) == len(frozenset().union(*sets))


def choices(size):
    return [own for own in itertools.combinations(range(len(SETS)), size) if are_disjoint([SETS[i] for i in own])]


def weigh(chosen, weights):
    return sum(math.prod(Fraction(weights[i]) for i in own) for own in chosen)


def test_plain_packings():
    expected = {size: len(choices(size)) for size in range(1, 10) if choices(size)}
    assert thincount.packing_spectrum(SETS) == expected
    assert thincount.packings(3, SETS, ordered=True) == 6 * expected[3]
    assert thincount.packings("all", SETS, sum=True) == sum(expected.values())
    assert thincount.packings(0, []) == 1
    through = [sum(i in own for own in choices(3)) for i in range(len(SETS))]
    assert thincount.per_set(3, SETS) == thincount.packing_spectrum(SETS, [3], per_set=True)[3] == through


@pytest.mark.parametrize("kind", WEIGHTS)
def test_weights_stay_exact_and_keep_their_kind(kind):
    weights = WEIGHTS[kind]
    count = thincount.packings(3, SETS, weights=weights)
    assert (type(count), count) == (kind, weigh(choices(3), weights))
    assert thincount.packings([0, 2, 4], SETS, weights=weights, sum=True) == weigh(
        choices(0) + choices(2) + choices(4), weights
    )
    through = [weigh([own for own in choices(2) if i in own], weights) for i in range(len(SETS))]
    assert thincount.per_set(2, SETS, weights=weights) == through


def test_a_float_is_the_decimal_that_it_prints_as():
    singletons = [{i} for i in range(40)]
    assert thincount.packings(40, singletons, weights=[1.1] * 40) == Fraction(11, 10) ** 40
    assert str(thincount.packings(2, singletons[:2], weights=np.array([0.1, 2000], dtype=np.float32))) == "200"
    assert repr(thincount.packings(2, singletons[:2], weights=[2.0, np.int8(100)])) == "200"


def test_each_form_of_a_family():
    Path("dominoes.txt").write_text("a b\nb c\nc d\nd e\n")
    pairs = list(itertools.pairwise(range(5)))
    incidence = sparse.csr_array(np.eye(4, 5) + np.eye(4, 5, 1))
    for family in ("dominoes.txt", pairs, iter(pairs), np.array(pairs), incidence, nx.path_graph(5).edges):
        assert thincount.per_set(2, family) == [2, 1, 1, 2]
    assert thincount.per_set(2, set(pairs)) == dict(zip(pairs, [2, 1, 1, 2], strict=True))
    named = {"x": {1}, "y": {1, 2}, "z": {3}}
    assert thincount.per_set(2, named, weights={"z": 5, "y": 3, "x": 2}) == {"x": 10, "y": 15, "z": 25}


@pytest.mark.parametrize("method", ["auto", "direct", "join"])
def test_triples(method):
    functions = [dict(zip(SETS, weights, strict=True)) for weights in WEIGHTS.values()]
    terms = itertools.product(*(function.items() for function in functions))
    expected = sum(math.prod(Fraction(w) for _, w in term) for term in terms if are_disjoint([s for s, _ in term]))
    assert thincount.triples(*functions, method=method) == expected != 0


def test_triples_of_files_and_of_one_iterator():
    Path("points.txt").write_text("a\nb\nc\nd: 2\n")
    assert thincount.triples(*["points.txt"] * 3, method="system", gamma=0.25) == 6 * 7
    assert thincount.triples(*[iter([{1}, {2}, {3}])] * 3) == 6


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: thincount.packings(-1, SETS), ValueError, "at least 0"),
        (lambda: thincount.packings(2.0, SETS), TypeError, "must be an integer"),
        (lambda: thincount.packings(range(3), SETS), ValueError, "several sizes"),
        (lambda: thincount.packings(2, ["ab", "cd"]), TypeError, "a member must be"),
        (lambda: thincount.packings(2, nx.grid_2d_graph(2, 2)), TypeError, "not Graph"),
        (lambda: thincount.packings(2, np.eye(3)), ValueError, "list elements or mark them"),
        (lambda: thincount.packings(2, "missing.txt"), FileNotFoundError, "missing.txt"),
        (lambda: thincount.packings(2, SETS, weights=[1]), ValueError, "1 weights for 12 sets"),
        (lambda: thincount.packings(1, [{1}], weights=[math.nan]), ValueError, "member 0 is NaN"),
        (lambda: thincount.packings(1, [{1}], weights=[None]), ValueError, "member 0 is missing"),
        (lambda: thincount.packings(1, [{1}], weights=[1j]), TypeError, "no real number"),
        (lambda: thincount.packings(1, [{1}], weights=[Decimal("1e999999999")]), ValueError, "exponent"),
        (lambda: thincount.triples(SETS, SETS, SETS, gamma=0.1), ValueError, "needs `method='system'`"),
        (lambda: thincount.triples(SETS, SETS, SETS, method="system", gamma=math.nan), ValueError, "from 0 to 1/2"),
        (lambda: thincount.triples(SETS, SETS, __file__), TypeError, "all three"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
