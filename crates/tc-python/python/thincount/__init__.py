"""Exact counts of subgraphs, set packings and disjoint triples.

>>> G = networkx.karate_club_graph()
>>> thincount.count("cycle:6", G)
969
>>> thincount.per_vertex("triangle", G) == networkx.triangles(G)
True

`Graph` says what a host or a pattern may be, and `count` what may be asked of them. Every answer is exact: a Python
integer of any size, or with weights a decimal or a fraction. These keywords are common to all counts:

threads
    How many to work on. The default is one for each core.
memory
    The most that the call may take, in bytes or as `"4GiB"`. The default is what is available. A count that would not
    fit raises `MemoryError` before it starts.
timeout
    Raises `TimeoutError` after so many seconds, or after a time such as `"1h30m"`.
progress
    By default a count of some length shows a bar in a terminal or a notebook. `True` shows it anywhere, `False`
    nowhere, and a function is called instead with the fraction that is done.
checkpoint
    A file that the work is saved to as it goes. The same call resumes from there.
plan_memory
    The memory to choose a method for, which must be the same in every `share`.

A count releases the GIL, and Ctrl-C stops it. Bad input raises `TypeError` or `ValueError`, and a file that cannot be
read `OSError`.
"""

from ._census import Graphlet, graphlets, list_graphlets, orbits
from ._copies import count, count_each, explain, per_edge, per_edge_orbit, per_orbit, per_pair, per_vertex, spectrum
from ._graph import Graph, read_graphs
from ._native import VERSION, LimitError
from ._permanents import hafnian, permanent
from ._products import matmul, matmul_mod
from ._question import Estimate, Explanation, Plan, merge, share
from ._sets import packing_spectrum, packings, per_set, triples

__version__ = VERSION

__all__ = [
    "Estimate",
    "Explanation",
    "Graph",
    "Graphlet",
    "LimitError",
    "Plan",
    "count",
    "count_each",
    "explain",
    "graphlets",
    "hafnian",
    "list_graphlets",
    "matmul",
    "matmul_mod",
    "merge",
    "orbits",
    "packing_spectrum",
    "packings",
    "per_edge",
    "per_edge_orbit",
    "per_orbit",
    "per_pair",
    "per_set",
    "per_vertex",
    "permanent",
    "read_graphs",
    "share",
    "spectrum",
    "triples",
]
