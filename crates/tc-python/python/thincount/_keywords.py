"""The keywords that several functions share, and the checks of their values."""

from __future__ import annotations

import functools
import itertools
import operator
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any, TypeAlias, TypedDict

Path: TypeAlias = "str | os.PathLike[str]"
Sizes: TypeAlias = "int | str | Iterable[int]"

# More than a run may have, so that a range without an end is refused and not spelt out.
_TOO_MANY_SIZES = 100_000


class Limits(TypedDict, total=False):
    """What any call may use, and how it shows its progress."""

    threads: int | None
    memory: int | str | None
    timeout: float | str | timedelta | None
    progress: bool | Callable[[float], object] | None


class Reading(Limits, total=False):
    """With those, how a file is read."""

    format: str | None
    header: bool | None
    columns: str | Sequence[Hashable] | None
    member: str | None
    hashtags: bool | None


class Structure(Reading, total=False):
    """With those, what makes a graph of an object."""

    directed: bool | None
    bipartite: bool
    lift: int | None


class GraphOptions(Structure, total=False):
    """With those, where its labels and its weights are."""

    weight: Any
    add_repeats: bool
    labelled: bool
    node_label: Any
    edge_label: Any


class Working(Limits, total=False):
    """With the limits, how a count is done and where its work is kept."""

    method: str
    checkpoint: Path | None
    plan_memory: int | str | None


class CensusOptions(Structure, Working, total=False):
    """All the keywords of a census."""


class CountOptions(GraphOptions, Working, total=False):
    """All the keywords of a count of copies."""

    induced: bool
    embeddings: bool
    source: Hashable
    target: Hashable
    triples: str


class TriplesOptions(Reading, Working, total=False):
    """All the keywords of a sum over triples."""

    gamma: float | None


class PackingsOptions(Reading, Working, total=False):
    """All the keywords of a count of packings."""

    weights: Iterable[Any] | None
    ordered: bool
    triples: str


@functools.cache
def _names(kind: type) -> frozenset[str]:
    return frozenset(kind.__annotations__)


def check_keywords(options: Mapping[str, object], kind: type) -> None:
    """Refuses a keyword that is not among the keys of this kind of options."""
    for name in options.keys() - _names(kind):
        raise TypeError(f"unexpected keyword argument {name!r}; {advice(name, _names(kind), 'keywords')}")


def advice(wrong: object, known: Iterable[object], things: str) -> str:
    """The nearest of the known names, or else the first few."""
    import difflib

    known = sorted(known) if isinstance(known, frozenset) else list(itertools.islice(known, 10_000))
    texts = {str(name): name for name in known}
    is_word = any(map(str.isalpha, str(wrong)))
    nearest = [str(wrong)] if str(wrong) in texts else difflib.get_close_matches(str(wrong), texts, n=1) * is_word
    if nearest:
        return f"did you mean {texts[nearest[0]]!r}?"
    more = ", ..." if len(known) > 5 else ""
    return f"the {things} are {', '.join(map(repr, known[:5]))}{more}" if known else f"there are no {things}"


def switch(options: Mapping[str, object], name: str) -> bool | None:
    """The value of a keyword that is true, false or absent."""
    value = options.get(name)
    if value is not None and value not in (True, False):
        raise TypeError(f"`{name}` must be True or False, not {value!r}")
    return None if value is None else bool(value)


def whole(value: Any, name: str, least: int = 0, most: int = 2**64 - 1) -> int:
    """An argument that must be an integer within these bounds."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if not least <= number <= most:
        raise ValueError(f"{name} must be at least {least}" if number < least else f"{name} must be at most {most}")
    return number


def sizes_text(sizes: Sizes) -> str:
    """Sizes as the command line writes them. Several are always written as a range or a list."""
    if isinstance(sizes, str):
        return sizes
    if not isinstance(sizes, Iterable):
        return str(whole(sizes, "a size"))
    numbers = list(dict.fromkeys(whole(size, "a size") for size in itertools.islice(sizes, _TOO_MANY_SIZES)))
    if not numbers:
        raise ValueError("there is no size to count")
    is_range = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return f"{numbers[0]}..{numbers[-1]}" if is_range else ",".join(map(str, numbers))


def method_names(options: Mapping[str, Any]) -> tuple[str, str]:
    """The method, and the one for its triples."""
    method, triples = options.get("method") or "auto", options.get("triples")
    if triples is not None and method != "thirds":
        raise ValueError("`triples` needs `method='thirds'`")
    return method, triples or "auto"


def reading(options: Mapping[str, Any]) -> dict[str, object]:
    """The keywords for a file, as the native readers take them."""
    columns, lift = options.get("columns"), options.get("lift")
    return {
        "format": options.get("format"),
        "header": switch(options, "header"),
        "columns": columns if columns is None or isinstance(columns, str) else ",".join(map(str, columns)),
        "bipartite": bool(switch(options, "bipartite")),
        "lift": None if lift is None else whole(lift, "`lift`", 1, 2**32 - 1),
        "member": options.get("member"),
        "hashtags": switch(options, "hashtags"),
    }


def existing(path: Path) -> str:
    """Leaves it to Python to raise the usual exception for a file that is not there."""
    os.stat(path)
    return os.fspath(path)


def refuse_unused(options: Mapping[str, object], names: Iterable[str], what: str) -> None:
    """Refuses keywords that have no meaning for this input, as it would otherwise seem that they were obeyed."""
    for name in names:
        value = options.get(name)
        if value is not None and not (value is False and name == "bipartite"):
            raise ValueError(f"`{name}` has no meaning for {what}")


FILE_ONLY = ("format", "header", "member", "hashtags", "lift")
