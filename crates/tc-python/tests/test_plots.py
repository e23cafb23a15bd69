"""The pictures of `plot`."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

import thincount


def words(path):
    return {element.text.strip() for element in ElementTree.parse(path).iter() if element.text}


@pytest.mark.parametrize(
    ("function", "arguments", "shown"),
    [
        (thincount.spectrum, ("cycle", "petersen"), {"vertices", "12", "15", "20"}),
        (thincount.count_each, ({"<bull>": "edges:0-1,1-2,2-0,0-3,1-4"}, "complete:5"), {"<bull>", "60"}),
        (thincount.packing_spectrum, ([{i, i + 1} for i in range(9)],), {"sets", "28", "35"}),
        (thincount.graphlets, (3, "complete:7"), {"21", "35"}),
    ],
)
def test_the_totals_are_drawn_and_returned(function, arguments, shown):
    assert function(*arguments, plot=Path("counts.svg")) == function(*arguments)
    assert shown <= words("counts.svg")


def test_a_series_without_a_count_is_drawn_empty():
    assert thincount.spectrum("cycle", "path:5", plot="counts.svg") == {}
    assert "vertices" in words("counts.svg")


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"plot": "counts.png"}, ValueError, "`plot` writes SVG"),
        ({"plot": "nowhere/counts.svg"}, OSError, "cannot write"),
        ({"plot": "counts.svg", "per": "vertex"}, ValueError, "draws totals"),
        ({"plot": "counts.svg", "weight": lambda *_: 0.5}, ValueError, "not whole"),
    ],
)
def test_what_cannot_be_drawn_is_refused(options, error, cause):
    with pytest.raises(error, match=cause):
        thincount.spectrum("cycle", "petersen", **options)
    assert not list(Path().iterdir())
