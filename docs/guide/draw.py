"""Draws routes.svg, bonds.svg and paths.svg beside this file, from the guide's examples. `--plot` draws the rest."""

import contextlib
import doctest
import re
import tempfile
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

from rdkit.Chem import rdDepictor

HERE = Path(__file__).resolve().parent
MARGIN, WIDEST = 28, 12

Edge = tuple[Hashable, Hashable]


def drawing(
    places: Mapping[Any, tuple[float, float]],
    shares: Mapping[Edge, float],
    labels: Mapping[Edge, str] | None = None,
    radius: int = 14,
) -> str:
    """A graph in SVG, with each edge as wide as its share, which is from 0 to 1. Places are in pixels.

    A label stands halfway along its edge, so that of `(v, v)` stands on the vertex.
    """
    xs, ys = zip(*places.values(), strict=True)
    width, height = max(xs) - min(xs) + 2 * MARGIN, max(ys) - min(ys) + 2 * MARGIN
    at = {vertex: (x - min(xs) + MARGIN, max(ys) - y + MARGIN) for vertex, (x, y) in places.items()}
    shapes = ['<rect width="100%" height="100%" fill="white"/>']
    for (u, v), share in shares.items():
        line = "M{:.0f} {:.0f}L{:.0f} {:.0f}".format(*at[u], *at[v])
        shapes.append(f'<path d="{line}" stroke="steelblue" stroke-width="{0.5 + WIDEST * share:.1f}"/>')
    for (u, v), label in (labels or {}).items():
        x, y = ((own + other) / 2 for own, other in zip(at[u], at[v], strict=True))
        shapes.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius}" fill="white" stroke="steelblue"/>')
        shapes.append(f'<text x="{x:.0f}" y="{y + 4:.0f}" text-anchor="middle">{label}</text>')
    style = 'stroke-linecap="round" font-family="sans-serif" font-size="12"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" {style}>'
    return "\n".join([opening, *shapes, "</svg>\n"])


def names_of_the_guide() -> dict[str, Any]:
    text, names = (HERE.parent / "guide.md").read_text(encoding="utf-8"), dict[str, Any]()
    for name, content in re.findall(r"^\$ cat (\S+)\n([^$]*)", text, re.MULTILINE):
        Path(name).write_text(content, encoding="utf-8")
    for example in doctest.DocTestParser().get_examples("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))):
        if not example.want:
            exec(example.source, names)
    return names


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        names = names_of_the_guide()
    most = max(names["use"].values())
    corners = {(x, y): (50.0 * x, 50.0 * y) for x, y in names["town"]}
    (HERE / "routes.svg").write_text(drawing(corners, {street: use / most for street, use in names["use"].items()}))

    molecule, order = names["phenanthrene"], names["order"]
    rdDepictor.Compute2DCoords(molecule)
    atoms = {atom: (45 * x, 45 * y) for atom, (x, y, _) in enumerate(molecule.GetConformer().GetPositions())}
    labels = {bond: str(fraction) for bond, fraction in order.items()}
    (HERE / "bonds.svg").write_text(drawing(atoms, {bond: float(own) for bond, own in order.items()}, labels))

    columns = [list(names["kind"].index[names["kind"] == kind]) for kind in ("Drug", "Gene", "Disease")]
    places = {v: (150.0 * x, 30.0 * len(own) - 60 * y) for x, own in enumerate(columns) for y, v in enumerate(own)}
    widths = {(u, v): 0.0 if how == "blocks" else 0.2 for u, v, how in names["links"].edges(data="relation")}
    (HERE / "paths.svg").write_text(drawing(places, widths, {(v, v): v for v in places}, radius=24))


if __name__ == "__main__":
    main()
