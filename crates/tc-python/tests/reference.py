"""Answers by listing every copy with networkx."""

import networkx as nx
from networkx.algorithms import isomorphism


def embeddings(pattern, host, *, induced=False, **matches):
    """Each injective map, from the pattern's vertices to the host's."""
    matcher = (isomorphism.DiGraphMatcher if host.is_directed() else isomorphism.GraphMatcher)(host, pattern, **matches)
    maps = matcher.subgraph_isomorphisms_iter() if induced else matcher.subgraph_monomorphisms_iter()
    return [{own: image for image, own in found.items()} for found in maps]


def copies(pattern, host, **options):
    """Each copy once, as its vertices and its edges."""
    edge = tuple if host.is_directed() else frozenset
    return {
        (frozenset(image.values()), frozenset(edge((image[u], image[v])) for u, v in pattern.edges))
        for image in embeddings(pattern, host, **options)
    }


def random_host(seed, *, directed=False, vertices=9):
    """Its vertices are of several types, in no order, and one is isolated."""
    graph = nx.gnp_random_graph(vertices, 0.35 if directed else 0.5, seed=seed, directed=directed)
    graph.add_node(vertices)
    return nx.relabel_nodes(graph, lambda v: [-v, f"v{v}", (v, "x"), frozenset({v})][v % 4])
