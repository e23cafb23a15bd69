//! A census of graphlets: which graphs it counts, and how the counts of their copies become its answer.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use tc_plan::Tally;
use tc_subgraph::census::{self, Lanes, Roles, System};
use tc_subgraph::{Breakdown, Options};

use crate::error::Result;
use crate::{BigUint, Error, Graph, Table};

/// One graph of a census.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Graphlet {
    /// Such as `G17`, `030T` or `D20`. A disconnected one goes by its components, as `G2+K1`, unless it is a triad.
    pub name: String,
    /// The graph itself.
    pub graph: Graph,
    /// Its vertices in each of its columns of [`by_vertex_orbit`](crate::Graphlets::by_vertex_orbit).
    pub vertex_orbits: BTreeMap<usize, Vec<u32>>,
    /// Its edges or arcs in each of its columns of [`by_edge_orbit`](crate::Graphlets::by_edge_orbit).
    pub edge_orbits: BTreeMap<usize, Vec<(u32, u32)>>,
}

/// Which census is meant. That is all that stored work needs of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scope {
    /// The vertices of the largest graphlets.
    pub size: usize,
    /// Whether they have arcs.
    pub directed: bool,
    /// Whether they are all graphs of that size, and not the connected ones up to it.
    pub is_full: bool,
    /// What has counts of its own.
    pub per: Per,
    /// Whether a vertex or an edge has a count for each orbit, and not for each graphlet.
    pub by_orbit: bool,
}

/// What a census has a row of counts for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Per {
    #[default]
    Host,
    Vertex,
    Edge,
}

/// The graphlets of a scope, for any host.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Scope")]
pub struct Census {
    /// What it was made for.
    pub scope: Scope,
    /// In the order of their counts.
    pub graphlets: Vec<Graphlet>,
    pub(crate) patterns: Vec<Graph>,
    system: System,
}

impl Census {
    /// Lists the graphlets, unless they are too many or the scope has no meaning.
    pub fn new(scope: Scope) -> Result<Self> {
        let list = if scope.is_full { census::graphs_on } else { census::connected_graphs };
        if scope.is_full && scope.per != Per::Host {
            return Err(Error::invalid("a full census has totals only"));
        }
        if scope.per == Per::Edge && scope.by_orbit && scope.size == 2 && !scope.directed {
            return Err(Error::invalid("the orbits of edges start with the graphlets on 3 vertices"));
        }
        let (names, patterns): (Vec<_>, Vec<_>) = list(scope.size, scope.directed)?.into_iter().unzip();
        let (mut graphlets, mut columns) = (Vec::new(), [0, 0]);
        for (name, graph) in names.into_iter().zip(&patterns) {
            // ORCA has no column for a lone edge, which every edge is once.
            let has_edge_orbits = !scope.is_full && (scope.directed || graph.vertex_count() > 2);
            let vertices = (!scope.is_full).then(|| tc_subgraph::orbits(graph, &Options::default()));
            let edges = has_edge_orbits.then(|| census::edge_orbits(graph, &Options::default()));
            graphlets.push(Graphlet {
                name,
                graph: graph.clone(),
                vertex_orbits: numbered(vertices.transpose()?, &mut columns[0]),
                edge_orbits: numbered(edges.transpose()?, &mut columns[1]),
            });
        }
        Ok(Self { scope, graphlets, system: System::new(&patterns, scope.roles()), patterns })
    }

    /// What the engines are asked, besides the method.
    pub(crate) fn question(&self) -> (Breakdown, Options) {
        self.scope.roles().question()
    }

    /// How the counts in this host are packed, unless they are totals.
    pub(crate) fn lanes(&self, host: &Graph) -> Option<Lanes> {
        (self.scope.per != Per::Host).then(|| Lanes::for_copies(self.scope.size, host))
    }

    /// The width of those lanes, in digits.
    pub(crate) fn digits(&self, host: &Graph) -> usize {
        self.lanes(host).map_or(0, Lanes::digits)
    }

    /// How many rows of counts the host has.
    pub(crate) fn rows(&self, host: &Graph) -> usize {
        match self.scope.per {
            Per::Host => 1,
            Per::Vertex => host.vertex_count(),
            Per::Edge => host.edge_count(),
        }
    }

    /// The memory for all counts of copies in the host, and for the answer beside them.
    pub(crate) fn bytes(&self, host: &Graph) -> f64 {
        let unknowns = self.system.unknowns().last().map_or(0, |last| last.end);
        let each = self.lanes(host).map_or(0, Lanes::bytes);
        2.0 * self.rows(host) as f64 * (unknowns * each) as f64
    }

    /// How many numbers the engines give for one graphlet, if there are so many `rows`.
    pub(crate) fn length(&self, graphlet: usize, rows: usize) -> usize {
        Lanes::blocks(rows) * self.system.unknowns().get(graphlet).map_or(0, Range::len)
    }

    /// Each graphlet's induced copies, from the engines' numbers.
    pub fn totals(&self, copies: Vec<Tally>) -> Result<Vec<BigUint>> {
        Ok(self.system.totals(copies.concat())?)
    }

    /// The counts in so many `rows`, from the engines' numbers. Those are packed in lanes of so many `digits`.
    pub fn table(&self, copies: Vec<Tally>, rows: usize, digits: usize) -> Result<Table> {
        let lanes =
            Lanes::new(digits).ok_or_else(|| Error::invalid("the saved counts have no valid width"))?;
        let own = |(graphlet, unknowns): (&Graphlet, &Range<usize>)| match self.scope {
            Scope { by_orbit: false, .. } => vec![unknowns.clone()],
            Scope { per: Per::Edge, .. } if graphlet.edge_orbits.is_empty() => Vec::new(),
            _ => unknowns.clone().map(|unknown| unknown..unknown + 1).collect(),
        };
        let columns = self.graphlets.iter().zip(self.system.unknowns()).flat_map(own).collect_vec();
        Ok(self.system.table(copies, rows, lanes, &columns)?)
    }

    /// Each graphlet's induced copies, from a [table](Self::table) that has them once for each vertex or edge.
    pub fn totals_of(&self, table: &Table) -> Vec<BigUint> {
        let sums = table.column_sums();
        let total = |(position, graphlet): (usize, &Graphlet)| {
            let (columns, parts) = match self.scope.per {
                Per::Edge => {
                    (graphlet.edge_orbits.keys().copied().collect_vec(), graphlet.graph.edge_count())
                }
                _ => (graphlet.vertex_orbits.keys().copied().collect(), graphlet.graph.vertex_count()),
            };
            let columns = if self.scope.by_orbit { columns } else { vec![position] };
            let sum: BigUint = columns.iter().filter_map(|&column| sums.get(column)).sum();
            if columns.is_empty() { table.rows().into() } else { sum / parts }
        };
        self.graphlets.iter().enumerate().map(total).collect()
    }
}

impl Scope {
    fn roles(self) -> Roles {
        match self.per {
            Per::Host => Roles::Whole,
            Per::Vertex => Roles::Vertices,
            Per::Edge => Roles::Edges,
        }
    }
}

/// Gives the orbits the numbers from `next` on.
fn numbered<T, C: FromIterator<(usize, T)>>(orbits: Option<Vec<T>>, next: &mut usize) -> C {
    let number = |orbit| (std::mem::replace(next, *next + 1), orbit);
    orbits.into_iter().flatten().map(number).collect()
}

impl PartialEq for Census {
    fn eq(&self, other: &Self) -> bool {
        self.scope == other.scope
    }
}

impl TryFrom<Scope> for Census {
    type Error = Error;

    fn try_from(scope: Scope) -> Result<Self> {
        Self::new(scope)
    }
}

impl Serialize for Census {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.scope.serialize(serializer)
    }
}
