"""Times the Python package beside networkx's and igraph's own ways to get the same answers.

It needs a release build of the package, and the libraries in crates/tc-python/requirements-dev.txt. Each figure is the
least CPU time of several runs, on one thread.
"""

import functools
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
from rdkit import Chem
from scipy import sparse

import thincount

Call = Callable[[], object]

# The larger part of the drug imatinib: 30 atoms in four rings.
MOLECULE = "Cc1ccc(cc1Nc1nccc(n1)c1cccnc1)NC(=O)c1ccc(C)cc1"
EDGES, VERTICES = 1_000_000, 200_000

count = functools.partial(thincount.count, threads=1)
spectrum = functools.partial(thincount.spectrum, threads=1)


def timed(call: Call) -> tuple[float, object]:
    """The seconds of one call, and its answer. Quick calls are timed in batches of a twentieth of a second."""
    times: list[float] = []
    while len(times) < 7 and sum(times) < 2:
        start, calls = time.process_time(), 0
        while calls == 0 or time.process_time() - start < 0.05:
            answer, calls = call(), calls + 1
        times.append((time.process_time() - start) / calls)
    return min(times), answer


def row(name: str, *calls: Call | None) -> None:
    results = [None if call is None else timed(call) for call in calls]
    answers = [result[1] for result in results if result is not None]
    if any(answer != answers[0] for answer in answers):
        raise AssertionError(f"{name}: the answers differ: {answers}")
    cells = ["" if result is None else f"{float(f'{1000 * result[0]:.2g}'):g}" for result in results]
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def small_graph(name: str, own: Any, graph: Any) -> None:
    """`own` is what thincount is given, and is converted in every call. The others get their own graphs."""
    other = igraph.Graph.from_networkx(graph)
    path = nx.path_graph(6)
    row(
        f"{name}, triangles",
        lambda: count("cycle:3", own),
        lambda: sum(nx.triangles(graph).values()) // 3,
        lambda: len(other.list_triangles()),
    )
    row(
        f"{name}, 6-cycles",
        lambda: count("cycle:6", own),
        lambda: sum(len(cycle) == 6 for cycle in nx.simple_cycles(graph, 6)),
        lambda: len(other.simple_cycles(min=6, max=6)),
    )
    row(
        f"{name}, 6-vertex paths",
        lambda: count("path:6", own),
        lambda: sum(1 for _ in nx.isomorphism.GraphMatcher(graph, path).subgraph_monomorphisms_iter()) // 2,
        lambda: other.count_subisomorphisms_vf2(igraph.Graph.Ring(6, circular=False)) // 2,
    )


def molecule_spectra(molecule: Any, graph: Any) -> None:
    other = igraph.Graph.from_networkx(graph)
    row(
        "Molecule, cycles of all lengths",
        lambda: +Counter(spectrum("cycle", molecule)),
        lambda: Counter(map(len, nx.simple_cycles(graph))),
        lambda: Counter(map(len, other.simple_cycles())),
    )
    row("Molecule, matchings of 8 edges", lambda: count("matching:8", molecule), None, None)
    row("Molecule, matchings of all sizes", lambda: spectrum("matching", molecule), None, None)


def large_graph(folder: Path) -> None:
    graph = igraph.Graph(VERTICES, np.random.default_rng(1).integers(VERTICES, size=(EDGES, 2))).simplify()
    path = folder / "edges.txt"
    graph.write_edgelist(str(path))
    matrix = sparse.csr_array(graph.get_adjacency_sparse())
    row(
        "A million edges, from a CSR matrix",
        lambda: len(thincount.Graph(matrix, threads=1)),
        lambda: len(nx.from_scipy_sparse_array(matrix)),
        # igraph's own `Adjacency` takes minutes on this matrix.
        lambda: igraph.Graph(VERTICES, np.column_stack(sparse.triu(matrix).nonzero())).vcount(),
    )
    coordinates = matrix.tocoo()
    row("The same, from a COO matrix", lambda: len(thincount.Graph(coordinates, threads=1)), None, None)
    order = np.random.default_rng(2).permutation(coordinates.nnz)
    shuffled = sparse.coo_array((coordinates.data, (coordinates.row[order], coordinates.col[order])), matrix.shape)
    row("The same, from a COO matrix in no order", lambda: len(thincount.Graph(shuffled, threads=1)), None, None)
    # Each edge becomes one arc, whose direction goes by the parity of its ends.
    is_kept = (coordinates.row < coordinates.col) == ((coordinates.row + coordinates.col) % 2 == 0)
    arcs = sparse.csr_array(
        (coordinates.data[is_kept], (coordinates.row[is_kept], coordinates.col[is_kept])), matrix.shape
    )
    row("As many arcs, from a CSR matrix", lambda: len(thincount.Graph(arcs, threads=1)), None, None)
    row(
        "A million edges, from a file",
        lambda: len(thincount.Graph(path, threads=1)) > 0,
        lambda: len(nx.read_edgelist(path, nodetype=int)) > 0,
        lambda: igraph.Graph.Read_Edgelist(str(path), directed=False).vcount() > 0,
    )


def main() -> None:
    print("| Milliseconds | thincount | networkx | igraph |\n|---|---|---|---|")
    molecule, dense = Chem.MolFromSmiles(MOLECULE), nx.gnp_random_graph(30, 0.2, seed=1)
    skeleton = nx.from_numpy_array(Chem.GetAdjacencyMatrix(molecule))
    small_graph("Molecule", molecule, skeleton)
    molecule_spectra(molecule, skeleton)
    small_graph("G(30, 0.2)", dense, dense)
    with tempfile.TemporaryDirectory() as folder:
        large_graph(Path(folder))


if __name__ == "__main__":
    main()
