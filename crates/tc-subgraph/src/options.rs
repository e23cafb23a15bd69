//! What a caller can ask, and choose.

use tc_plan::{Control, named_methods};

use crate::TriplesMethod;

named_methods! {
    /// A way to count subgraphs. The pattern has k vertices and pathwidth p, and the host has n vertices.
    pub enum Method {
        /// Whichever method is estimated to be quickest, among those that fit in memory.
        Auto = "auto",
        /// Backtracking, with paths and cycles joined from halves. For sparse hosts, long patterns, and labels.
        Search = "search",
        /// Disjoint pairs of half patterns (Fomin et al.): n^(k/2 + p). Plain totals only.
        Halves = "halves",
        /// Disjoint triples of third patterns (Theorem 3): n^(2p) sums of triples. Plain totals only.
        Thirds = "thirds",
        /// A signed sum of homomorphism counts. For patterns of up to about 12 vertices, in any host.
        Basis = "basis",
        /// Inclusion and exclusion, for hosts of a few dozen vertices: 2^n for paths and cycles of any length, and
        /// 2^(n/2) for undirected matchings. No orbits, and not induced.
        Subsets = "subsets",
        /// A sweep over a decomposition of the host: exponential in its width alone. For paths, cycles and matchings
        /// of any size, not induced and not by orbit.
        Frontier = "frontier",
        /// Cliques of all sizes at once, and bicliques, by pivoting (Jain and Seshadhri). Undirected hosts only.
        Pivot = "pivot",
        /// Formulas for all connected patterns on up to 5 vertices at once. Undirected hosts only.
        Graphlets = "graphlets",
    }
}

/// How to split a count up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Breakdown {
    /// One number.
    #[default]
    Total,
    /// For each vertex of the host, the copies that contain it.
    PerVertex,
    /// For each edge or arc of the host, in the order of [`Graph::edges`](crate::Graph::edges), the copies
    /// that contain it.
    PerEdge,
    /// For each vertex of the host, and within it for each of the pattern's [`orbits`](crate::orbits), the
    /// copies in which the vertex has that role.
    PerOrbit,
    /// For each of the [`pairs`](crate::planning::Patterns::pairs), the paths between them.
    #[doc(hidden)]
    PerPair,
}

/// What to count, and how.
///
/// ```
/// use tc_subgraph::{Generator, Options, count_with};
///
/// let (path, grid) = ("path:5".parse::<Generator>()?.build()?, "grid:3x3".parse::<Generator>()?.build()?);
/// assert_eq!(count_with(&path, &grid, &Options::default().from(0).to(8))?, 6_u32.into());
/// # Ok::<(), tc_subgraph::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Counts injective maps, not subgraphs: each copy once for every automorphism of the pattern.
    pub embeddings: bool,
    /// Counts only the copies whose vertices have no further edge or arc between them.
    pub induced: bool,
    /// The host vertex at which the pattern, which must be a path, starts.
    pub from: Option<u32>,
    /// The host vertex at which it ends. It needs `from`, and if the two are equal the count is 0.
    pub to: Option<u32>,
    /// The method. A named one really runs, or refuses.
    pub method: Method,
    /// How [`Method::Thirds`] sums its triples.
    pub triples: TriplesMethod,
    /// The memory limit, progress and cancelling.
    pub control: Control,
    /// Gives each edge of [`Breakdown::PerEdge`] a number for each orbit of the pattern's edges.
    #[doc(hidden)]
    pub edge_orbits: bool,
    /// Counts each copy as the product of its edges' weights, without their decimal points. Such counts have signs, so
    /// this crate's own functions refuse it.
    #[doc(hidden)]
    pub weighted: bool,
}

impl Options {
    /// Sets whether to count injective maps.
    #[must_use]
    pub fn embeddings(self, embeddings: bool) -> Self {
        Self { embeddings, ..self }
    }

    /// Sets whether to count induced copies only.
    #[must_use]
    pub fn induced(self, induced: bool) -> Self {
        Self { induced, ..self }
    }

    /// Sets the path's first vertex.
    #[must_use]
    pub fn from(self, vertex: u32) -> Self {
        Self { from: Some(vertex), ..self }
    }

    /// Sets the path's last vertex.
    #[must_use]
    pub fn to(self, vertex: u32) -> Self {
        Self { to: Some(vertex), ..self }
    }

    /// Sets the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the method for the triples.
    #[must_use]
    pub fn triples(self, triples: TriplesMethod) -> Self {
        Self { triples, ..self }
    }

    /// Sets the control.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
