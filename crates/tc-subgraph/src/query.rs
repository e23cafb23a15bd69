//! One pattern as the question marks it, and the layout of its answer.

use tc_combinatorics::BigUint;

use crate::census::Lanes;
use crate::labelled::Colours;
use crate::setting::Setting;
use crate::thin::{Kind, Thin};
use crate::{Breakdown, Error, Graph, Options};
use tc_graph::pattern::{FROM, Pattern, Symmetry, TO, members};

/// Why a pattern that [is long](Query::is_long) is refused, where it is.
pub(crate) const TOO_LONG: tc_plan::Error = tc_plan::Error::Limit {
    what: "the number of vertices in the pattern",
    limit: Pattern::MAX_VERTICES as u64,
};

/// A pattern with its ends marked, if the question fixes them.
pub(crate) struct Query {
    pub(crate) pattern: Pattern,
    /// The automorphisms that keep its marks and labels, which are its `colours`.
    pub(crate) symmetry: Symmetry,
    /// The edges behind each column of a count by edge: all in one, unless it is by their orbits.
    pub(crate) edge_columns: Vec<Vec<(usize, usize)>>,
    pub(crate) colours: Colours,
    /// The graph, if it has labels.
    pub(crate) labelled: Option<Graph>,
    /// What it is, if it is a path, a cycle or a matching.
    pub(crate) thin: Option<Thin>,
    /// Whether it has too many vertices for a [`Pattern`]. It is then known by `thin` alone, and `pattern` is empty.
    pub(crate) is_long: bool,
}

impl Query {
    pub(crate) fn new(graph: &Graph, options: &Options) -> Result<Self, Error> {
        let (thin, is_long) = (Thin::of(graph), graph.vertex_count() > Pattern::MAX_VERTICES);
        let no_path =
            || Error::Question("only a path can have its ends fixed, and the pattern is not one".into());
        if is_long {
            if thin.filter(|_| !graph.has_labels()).ok_or(TOO_LONG)?.kind != Kind::Path
                && options.from.is_some()
            {
                return Err(no_path());
            }
            if options.edge_orbits {
                return Err(TOO_LONG.into());
            }
            return Ok(Self { thin, is_long, ..Self::new(&Graph::from_edges(0, [])?, &Options::default())? });
        }
        let mut pattern = Pattern::of(graph);
        if options.from.is_some() {
            let order = pattern.as_chain(false, graph.is_directed()).ok_or_else(no_path)?;
            let end_mark = if options.to.is_some() { TO } else { 0 };
            pattern = pattern.with_mark(order[0], FROM).with_mark(order[order.len() - 1], end_mark);
        }
        let (colours, labelled) = (Colours::new(graph, &pattern)?, graph.has_labels().then(|| graph.clone()));
        let symmetry = if labelled.is_some() { colours.symmetry(&pattern) } else { Symmetry::of(&pattern) };
        let edge_columns = match options.edge_orbits && graph.edge_count() > 0 {
            true => symmetry.edge_orbits(&pattern, graph.is_directed()),
            false => vec![pattern.edges(graph.is_directed()).collect()],
        };
        Ok(Self { pattern, symmetry, colours, labelled, edge_columns, thin, is_long })
    }

    pub(crate) fn min_degree(&self) -> usize {
        self.pattern.0.iter().map(|vertex| vertex.degree()).min().unwrap_or(0)
    }

    /// The numbers that the answer has for each host vertex or edge.
    pub(crate) fn columns(&self, breakdown: Breakdown) -> usize {
        match breakdown {
            Breakdown::PerOrbit => self.symmetry.orbits.len(),
            Breakdown::PerEdge => self.edge_columns.len(),
            _ => 1,
        }
    }

    /// The column that each pattern vertex is counted in.
    pub(crate) fn roles(&self, breakdown: Breakdown) -> Vec<usize> {
        let mut roles = vec![0; self.pattern.len()];
        for (role, &orbit) in
            self.symmetry.orbits.iter().enumerate().filter(|_| breakdown == Breakdown::PerOrbit)
        {
            members(orbit).for_each(|vertex| roles[vertex] = role);
        }
        roles
    }

    /// The column that the pattern's edge or arc from u to v is counted in, as entry `[u][v]`.
    pub(crate) fn edge_roles(&self, directed: bool) -> Vec<Vec<usize>> {
        let mut roles = vec![vec![0; self.pattern.len()]; self.pattern.len()];
        for (role, edges) in self.edge_columns.iter().enumerate() {
            for &(u, v) in edges {
                roles[u][v] = role;
                if !directed {
                    roles[v][u] = role;
                }
            }
        }
        roles
    }

    /// The *cells* that a method counts in on `graph`: one, or one for each vertex or slot and each column.
    pub(crate) fn cells(&self, breakdown: Breakdown, graph: &Graph) -> usize {
        match breakdown {
            Breakdown::Total | Breakdown::PerPair => 1,
            Breakdown::PerVertex | Breakdown::PerOrbit => graph.vertex_count() * self.columns(breakdown),
            Breakdown::PerEdge => graph.ends().len() * self.columns(breakdown),
        }
    }

    /// How often the answer counts each copy.
    pub(crate) fn factor(&self, setting: &Setting) -> BigUint {
        if setting.options.embeddings { self.symmetry.automorphisms() } else { 1_u8.into() }
    }

    /// How many numbers the answer has.
    pub(crate) fn numbers(&self, setting: &Setting) -> usize {
        match setting.breakdown {
            Breakdown::PerEdge => setting.graph.edge_count() * self.columns(Breakdown::PerEdge),
            Breakdown::PerPair => setting.pairs.len(),
            breakdown => self.cells(breakdown, setting.graph),
        }
    }

    /// How many entries those take in a tally.
    pub(crate) fn entries(&self, setting: &Setting) -> usize {
        let (numbers, columns) = (self.numbers(setting), self.columns(setting.breakdown));
        if setting.lanes.is_some() { Lanes::blocks(numbers / columns.max(1)) * columns } else { numbers }
    }
}
