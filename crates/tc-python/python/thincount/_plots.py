"""The pictures that the command's `--plot` draws."""

from __future__ import annotations

import os
from typing import Any

from . import _native
from ._keywords import Path
from ._question import Question


def plotted(question: Question[Any], path: Path | None, title: str, across: str, *, has_rows: bool) -> Question[Any]:
    """The same question, whose answer is also drawn if there is a `path`. That answer has a count for each label."""
    if path is None:
        return question
    if has_rows:
        raise ValueError("`plot` draws totals, and not a count for each vertex, edge or set")
    if question.scale.denominator != 1:
        raise ValueError("`plot` draws whole numbers, and these weights are not whole")
    file = os.fspath(path)
    _native.check_plot(file)

    def read(sections: list[Any]) -> Any:
        answer = question.read(sections)
        points = [(str(label), int(count)) for label, count in answer.items()]
        question.native.plot(file, title, across, points)
        return answer

    return Question(question.native, question.run, question.scale, read)
