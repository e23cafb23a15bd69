"""A count that is fully described, and the ways to get its answer: at once, in shares, or only as an estimate."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, ParamSpec, TypeVar

from . import _native
from ._keywords import Path, whole
from ._numbers import Scale
from ._running import Run, warn

if TYPE_CHECKING:
    import pathlib

T = TypeVar("T")
P = ParamSpec("P")


class Question(Generic[T]):
    """`read` turns the integers of each pattern or size into the answer."""

    def __init__(self, native: _native.Question, run: Run, scale: Scale, read: Callable[[list[Any]], T]) -> None:
        self.native = native
        self.run = run
        self.scale = scale
        self.read = read


def answered(ask: Callable[P, Question[T]]) -> Callable[P, T]:
    """Makes a function that asks a question into one that answers it. `explain`, `share` and `merge` look behind it."""

    @functools.wraps(ask)
    def answer(*args: P.args, **kwargs: P.kwargs) -> T:
        question = ask(*args, **kwargs)
        return question.read(question.native.answer(question.run))

    answer.__dict__["_ask"] = ask
    # `help` shows these annotations, and its reader gets the answer, not the question.
    ask.__annotations__["return"] = ask.__annotations__["return"].removeprefix("Question[").removesuffix("]")
    answer.__annotations__ = ask.__annotations__
    return answer


def total(native: _native.Question, scale: Scale, sections: list[list[int]]) -> list[Any]:
    """The sum of the sections, row by row."""
    if len(sections) == 1 and scale.denominator == 1:
        return sections[0]
    return scale.add(sections, [factors for _, factors in native.sections])


def apart(native: _native.Question, scale: Scale, sections: list[list[int]]) -> dict[int, list[Any]]:
    """The sections by their positions, without the zeros that a run of all sizes ends in."""
    kept = dict(enumerate(zip(sections, native.sections, strict=True)))
    for start, end in native.open_ended:
        for position in reversed(range(start, end)):
            if any(sections[position]):
                break
            del kept[position]
    return {position: scale.restore(counts, factors) for position, (counts, (_, factors)) in kept.items()}


def _asked(function: Callable[..., T], args: tuple[Any, ...], keywords: dict[str, Any]) -> Question[T]:
    ask: Callable[..., Question[T]] | None = getattr(function, "_ask", None)
    if ask is None:
        raise TypeError(f"expected one of thincount's counting functions, such as thincount.count, not {function!r}")
    return ask(*args, **keywords)


class Estimate(NamedTuple):
    """What one method would take: `seconds` on one core, and `bytes`. Without them there is a `reason`."""

    seconds: float | None = None
    bytes: int | None = None
    fits: bool = False
    reason: str | None = None


class Plan(NamedTuple):
    """How one pattern or size would be counted. `choice` is the method that would run."""

    label: str
    choice: str
    methods: dict[str, Estimate]
    memory_limit: int
    remarks: list[str]
    table: str


class Explanation(tuple[Plan, ...]):
    """A `Plan` for each pattern or size. It prints as the tables of `--explain`."""

    __slots__ = ()

    def __repr__(self) -> str:
        return "\n".join(f"{plan.label}\n{plan.table}" if len(self) > 1 else plan.table for plan in self).rstrip()


def plans(function: Callable[..., object], args: tuple[Any, ...], keywords: dict[str, Any]) -> Explanation:
    """What `explain` says of a call."""
    import json

    question = _asked(function, args, keywords)

    def plan(label: str, table: str, facts: dict[str, Any]) -> Plan:
        methods = {row.pop("method"): Estimate(**row) for row in facts.pop("methods")}
        return Plan(label=label, methods=methods, table=table, **facts)

    return Explanation(
        plan(label, table, json.loads(facts)) for label, table, facts in question.native.explain(question.run)
    )


def share(
    function: Callable[..., object], /, *args: Any, shard: tuple[int, int] | str, out: Path, **keywords: Any
) -> pathlib.Path:
    """Does one shard of the work of `function(*args, **keywords)`, and leaves it as a file in the folder `out`.

    `shard` is `(i, n)`, `"i/n"`, or `"auto"` to ask Slurm or MPI. The file is saved as the work goes, and the same call
    resumes it. Returns its path. `merge` adds the shares up, and so does the command `thincount merge`.

    >>> for i in range(3):  # Each could run on a machine of its own.
    ...     path = thincount.share(thincount.count, "cycle:5", "complete:9", shard=(i, 3), out="shares")
    >>> thincount.merge(thincount.count, "cycle:5", "complete:9", out="shares")
    1512
    """
    import pathlib

    if shard == "auto" and keywords.get("checkpoint") is not None:
        raise ValueError("with `shard='auto'`, all shares would write to the one `checkpoint`; each is its own")
    if not isinstance(shard, str):
        if not isinstance(shard, (tuple, list)) or len(shard) != 2:
            raise TypeError(f"`shard` must be (i, n), 'i/n' or 'auto', not {shard!r}")
        shard = "/".join(str(whole(number, "each number of `shard`")) for number in shard)
    question = _asked(function, args, keywords)
    if question.scale.places is None:
        warn("the weights are fractions, so only `thincount.merge` gives the true count, and the command a multiple")
    return pathlib.Path(question.native.share(shard, os.fspath(out), question.scale.places or 0, question.run))


def merge(function: Callable[..., T], /, *args: Any, out: Path, **keywords: Any) -> T:
    """What `function(*args, **keywords)` returns, from the files that `share` has left in the folder `out`.

    A share that is missing, unfinished, repeated, damaged or of another question is named in a `ValueError`.
    """
    question = _asked(function, args, keywords)
    return question.read(question.native.merge(os.fspath(out), question.run))
