"""Packings of a family of sets, and sums over disjoint triples."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._adjacency import entries, is_sparse, plain
from ._keywords import (
    FILE_ONLY,
    PackingsOptions,
    Path,
    Sizes,
    TriplesOptions,
    check_keywords,
    existing,
    method_names,
    reading,
    refuse_unused,
    sizes_text,
    switch,
)
from ._numbers import Count, Scale, scaled
from ._plots import plotted
from ._question import Question, answered, apart, total
from ._running import Run
from ._sources import in_fixed_order, is_instance, is_library_graph

if TYPE_CHECKING:
    from typing_extensions import Unpack

Sets: TypeAlias = "Iterable[Iterable[Hashable]] | Mapping[Any, Any] | Path"


class _Members:
    """Sets of numbered elements, with integer weights. `elements` has the numbers so far, and gains the new ones."""

    def __init__(self, family: Any, elements: dict[Hashable, int], weights: Iterable[object] | None = None) -> None:
        #: What a dict calls its members.
        self.keys: list[Hashable] | None = None
        if isinstance(family, Mapping) and not isinstance(family, Set):
            self.keys = list(family)
            if all(isinstance(value, Iterable) for value in family.values()):
                family = family.values()
            elif weights is None:
                weights = family.values()
            else:
                raise ValueError("the dict has weights already, and `weights` gives others")
        if weights is not None and isinstance(family, (set, frozenset)):
            raise TypeError("a set has no order to match `weights` by; give a list, or a dict from sets to weights")
        self.sets = [_numbered(member, elements) for member in _listed(family)]
        self.weights: list[int] | None = None
        self.scale = Scale()
        if weights is not None:
            if isinstance(weights, Mapping):
                weights = map(weights.get, range(len(self.sets)) if self.keys is None else self.keys)
            self.weights, self.scale = scaled(weights, lambda position: f"member {position}")
            if len(self.weights) != len(self.sets):
                raise ValueError(f"there are {len(self.weights)} weights for {len(self.sets)} sets")


def _listed(family: Any) -> Iterable[Any]:
    if is_sparse(family):
        members: list[list[int]] = [[] for _ in range(plain(family).shape[0])]
        rows, columns, _ = entries(family)
        for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
            members[row].append(column)
        return members
    if is_instance(family, "numpy", "ndarray") and family.ndim == 2:
        if family.size and ((family == 0) | (family == 1)).all():
            raise ValueError("an array of 0 and 1 may list elements or mark them; give lists, or a sparse matrix")
        return list(plain(family).tolist())
    if is_library_graph(family) or is_instance(family, "pandas", "DataFrame") or not isinstance(family, Iterable):
        raise TypeError(f"expected a list of sets, a dict or a path, not {type(family).__name__}")
    return in_fixed_order(family)


def _numbered(member: object, elements: dict[Hashable, int]) -> list[int]:
    if isinstance(member, (str, bytes)) or not isinstance(member, Iterable):
        raise TypeError(f"a member must be a set, a list or a tuple of elements, not {member!r:.60}")
    return [elements.setdefault(element, len(elements)) for element in in_fixed_order(member)]


class _Packings:
    def __init__(
        self, sizes: Sizes, family: Sets, options: Mapping[str, Any], *, per_set: bool, is_summed: bool = False
    ) -> None:
        check_keywords(options, PackingsOptions)
        self.run, self.scale, self._per_set = Run(options), Scale(), per_set
        self.keys: list[Hashable] | None = None
        text, ordered = sizes_text(sizes), bool(switch(options, "ordered"))
        if isinstance(family, (str, os.PathLike)):
            refuse_unused(options, ("weights",), "a file, which gives its own")
            native = _native.Family.read(existing(family), reading(options), self.run)
        else:
            refuse_unused(options, (*FILE_ONLY, "columns"), "sets that are not read from a file")
            members = _Members(family, {}, options.get("weights"))
            native, self.scale, self.keys = _native.Family((members.sets, members.weights)), members.scale, members.keys
        # Scaled weights give each size a scale of its own, so their sum is taken here.
        is_summed = is_summed and self.scale.denominator == 1
        self.native = _native.Question.packings(text, native, per_set, ordered, method_names(options), is_summed)

    def shaped(self, counts: list[Any]) -> Any:
        """One size's total, or its numbers by the family's own members."""
        if not self._per_set:
            return counts[0]
        return counts if self.keys is None else dict(zip(self.keys, counts, strict=True))

    def question(self, read: Callable[[list[Any]], Any]) -> Question[Any]:
        return Question(self.native, self.run, self.scale, read)


def _ask_one(size: Sizes, family: Sets, options: Mapping[str, Any], *, per_set: bool, sum: bool) -> Question[Any]:
    """The question with one answer: of one size, or of the `sum` over several."""
    asked = _Packings(size, family, options, per_set=per_set, is_summed=bool(sum))
    if asked.native.is_series and not sum:
        raise ValueError("these are several sizes; use `packing_spectrum` for an answer for each, or `sum=True`")
    return asked.question(lambda rows: asked.shaped(total(asked.native, asked.scale, rows)))


@answered
def packings(size: Sizes, family: Sets, *, sum: bool = False, **options: Unpack[PackingsOptions]) -> Question[Count]:
    """The ways to choose `size` pairwise disjoint members of `family`. Each counts as the product of their weights.

    `family` is a list of sets of any hashable elements, a dict from names to sets or from sets to weights, a sparse
    matrix with a row for each set, or a set file. Equal sets are distinct members. The keywords are:

    weights
        A weight for each member: an integer, a fraction, a decimal, or a float, which is taken as it prints.
    ordered
        Counts tuples: each packing once for every order of its members.
    sum
        `size` may be several, such as `range(1, 5)` or `"all"`, and their counts are added.
    method, triples, format, header, columns, member, hashtags
        As the command's flags of the same names.
    threads, memory, timeout, progress, checkpoint, plan_memory
        See `help(thincount)`.

    >>> thincount.packings(2, [{"a", "b"}, {"b", "c"}, {"c", "d"}])
    1
    >>> thincount.packings(2, {("a", "b"): 0.1, ("b", "c"): 5, ("c", "d"): 3})
    Decimal('0.3')
    """
    return _ask_one(size, family, options, per_set=False, sum=sum)


@answered
def per_set(size: Sizes, family: Sets, *, sum: bool = False, **options: Unpack[PackingsOptions]) -> Question[Any]:
    """For each member, the packings that contain it: a dict for a dict, and otherwise a list. See `packings`.

    >>> thincount.per_set(2, [{"a", "b"}, {"b", "c"}, {"c", "d"}, {"d", "e"}])
    [2, 1, 1, 2]
    """
    if isinstance(family, (set, frozenset)):
        family = {member: member for member in in_fixed_order(family)}
    return _ask_one(size, family, options, per_set=True, sum=sum)


@answered
def packing_spectrum(
    family: Sets,
    sizes: Sizes | None = None,
    *,
    per_set: bool = False,
    plot: Path | None = None,
    **options: Unpack[PackingsOptions],
) -> Question[dict[int, Any]]:
    """The packings of each size: by default from 1 to the last whose count is not zero. See `packings`.

    With `per_set`, each value is what the function `per_set` would return. `plot` names an SVG file for the totals.

    >>> thincount.packing_spectrum([{i, i + 1} for i in range(5)])
    {1: 5, 2: 6, 3: 1}
    """
    asked = _Packings("all" if sizes is None else sizes, family, options, per_set=bool(per_set))

    def read(rows: list[list[int]]) -> dict[int, Any]:
        sizes = [size for _, size in asked.native.sections]
        kept = apart(asked.native, asked.scale, rows).items()
        return {sizes[at]: asked.shaped(counts) for at, counts in kept}

    return plotted(asked.question(read), plot, "packings", "sets", has_rows=bool(per_set))


@answered
def triples(f: Sets, g: Sets, h: Sets, **options: Unpack[TriplesOptions]) -> Question[Count]:
    """The sum of f(A) g(B) h(C) over all pairwise disjoint sets A, B and C.

    Each function is a dict from sets to weights, or a list of sets of weight 1, or all three are set files. The weights
    of equal sets add up. `method` and `gamma` are the command's flags, and the other keywords are as in `packings`.

    >>> points = [{x} for x in "abcde"]
    >>> thincount.triples(points, points, {("a", "b"): 1, ("c", "d"): fractions.Fraction(1, 3)})
    Fraction(8, 1)
    """
    check_keywords(options, TriplesOptions)
    run, scale, method = Run(options), Scale(), options.get("method") or "auto"
    if options.get("gamma") is not None and method != "system":
        raise ValueError("`gamma` needs `method='system'`")
    paths = [existing(function) for function in (f, g, h) if isinstance(function, (str, os.PathLike))]
    if len(paths) == 3:
        functions = _native.SetFunctions.read(paths, reading(options), run)
    elif paths:
        raise TypeError("either all three functions are files, or none is")
    else:
        refuse_unused(options, (*FILE_ONLY, "columns"), "sets that are not read from a file")
        elements: dict[Hashable, int] = {}
        # One iterator may be given for two of them, and can be gone through only once.
        by_identity = {id(function): function for function in (f, g, h)}
        converted = {key: _Members(function, elements) for key, function in by_identity.items()}
        members = [converted[id(function)] for function in (f, g, h)]
        functions = _native.SetFunctions([(own.sets, own.weights) for own in members])
        scale = members[0].scale * members[1].scale * members[2].scale
    native = _native.Question.triples(functions, method, options.get("gamma"))
    return Question(native, run, scale, lambda rows: scale.restore(rows[0], 1)[0])
