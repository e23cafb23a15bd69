//! What the numbers of an answer stand for.
//!
//! A schema needs no input, so a share stores it, and merging can print what the whole run would have.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tc_subgraph::{BigInt, Breakdown, Decimal, Graph, Options};

use crate::census::{Census, Per};

/// An answer is one list of numbers for each section, with a number for each row.
#[derive(Debug, Serialize, Deserialize)]
pub struct Schema {
    /// One for each pattern or size. Each has the same rows.
    pub sections: Vec<Section>,
    /// Whether there are several sections, or could have been.
    pub is_series: bool,
    /// Whether the answer is the sum of the sections, which have no meaning by themselves.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_summed: bool,
    /// Runs of sections that stand for all sizes, and so end with the last that is not zero.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub open_ended: Vec<std::ops::Range<usize>>,
    /// For each section, the decimal places that its numbers are written without. Empty unless the count is weighted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<u32>,
    /// What a section's numbers are for.
    pub rows: Rows,
    /// The names of the vertices or elements, if the rows have any. An element without one goes by its number.
    pub names: Vec<String>,
    /// The host's position in a stream.
    pub graph: Option<usize>,
    /// What a plot of the totals would say.
    pub caption: Option<Caption>,
}

/// What one list of numbers counts.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Section {
    /// The copies of a pattern.
    Pattern {
        /// What it is called.
        label: String,
        /// What is behind each column: its vertices for [`Rows::Orbits`], and the ends of its edges, two by two, for
        /// [`Rows::EdgeOrbits`].
        orbits: Vec<Vec<u32>>,
    },
    /// The packings of so many members.
    Packings(usize),
    /// The disjoint triples.
    Triples,
}

/// What the numbers of a section are for.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rows {
    /// There is one.
    Total,
    /// One for each name.
    Vertices,
    /// For each name, one for each of the section's orbits.
    Orbits,
    /// One for each of these edges.
    Edges(Vec<(u32, u32)>),
    /// One for each of these pairs of ends. Those that are zero are no part of the answer.
    Pairs(Vec<(u32, u32)>),
    /// One for each of these members.
    Sets(Vec<Vec<u32>>),
    /// For each of these edges, one for each of the section's orbits.
    EdgeOrbits(Vec<(u32, u32)>),
    /// The sections count copies that need not be induced, and only all of them together give the answer.
    Census(CensusRows),
}

/// What turns the sections of a census into its answer.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct CensusRows {
    /// The graphlets.
    pub census: Arc<Census>,
    /// The edges, if each has a row.
    pub edges: Vec<(u32, u32)>,
    /// For [`Census::table`].
    pub digits: usize,
}

/// The words on a plot.
#[derive(Debug, Serialize, Deserialize)]
pub struct Caption {
    /// What was counted, and where.
    pub title: String,
    /// What the labels are.
    pub across: String,
    /// One for each count.
    pub labels: Vec<String>,
}

impl Schema {
    /// How many numbers each section has.
    pub(crate) fn lengths(&self) -> Vec<usize> {
        (0..self.sections.len()).map(|section| self.length(section)).collect()
    }

    /// What one of a section's numbers stands for.
    pub fn value(&self, section: usize, number: BigInt) -> Decimal {
        Decimal::new(number, self.places.get(section).copied().unwrap_or(0))
    }

    /// How many numbers one section has.
    pub fn length(&self, section: usize) -> usize {
        match &self.rows {
            Rows::Orbits | Rows::EdgeOrbits(_) => self.row_count() * self.sections[section].orbits().len(),
            Rows::Census(rows) => rows.census.length(section, self.row_count()),
            _ => self.row_count(),
        }
    }

    /// How many vertices, edges or members have counts of their own, or else 1.
    pub fn row_count(&self) -> usize {
        match &self.rows {
            Rows::Total => 1,
            Rows::Vertices | Rows::Orbits => self.names.len(),
            Rows::Edges(edges) | Rows::EdgeOrbits(edges) | Rows::Pairs(edges) => edges.len(),
            Rows::Sets(sets) => sets.len(),
            Rows::Census(rows) => match rows.census.scope.per {
                Per::Host => 1,
                Per::Vertex => self.names.len(),
                Per::Edge => rows.edges.len(),
            },
        }
    }
}

impl Section {
    /// The [orbits](Self::orbits) of a pattern: those of its edges if the `options` say so, and else of its vertices.
    pub fn orbits_of(pattern: &Graph, options: &Options) -> Result<Vec<Vec<u32>>, tc_subgraph::Error> {
        if !options.edge_orbits {
            return tc_subgraph::orbits(pattern, options);
        }
        let ends = |edges: Vec<(u32, u32)>| edges.into_iter().flat_map(<[u32; 2]>::from).collect();
        Ok(tc_subgraph::census::edge_orbits(pattern, options)?.into_iter().map(ends).collect())
    }

    /// Those of a pattern, and otherwise none.
    pub fn orbits(&self) -> &[Vec<u32>] {
        if let Self::Pattern { orbits, .. } = self { orbits } else { &[] }
    }
}

impl Rows {
    /// The rows for copies in this host.
    pub fn of(breakdown: Breakdown, options: &Options, host: &Graph) -> Self {
        match breakdown {
            Breakdown::PerEdge if options.edge_orbits => Self::EdgeOrbits(host.edges().collect()),
            Breakdown::PerVertex => Self::Vertices,
            Breakdown::PerOrbit => Self::Orbits,
            Breakdown::PerEdge => Self::Edges(host.edges().collect()),
            _ => Self::Total,
        }
    }
}
