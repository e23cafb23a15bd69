//! What to count, in which sizes, and how to split it up.

use itertools::Itertools;
use tc_combinatorics::{Family, SetList};
use tc_graph::Graph;
use tc_plan::{Error, Planner};

use crate::Breakdown;
use crate::model::Model;
use crate::packings::{Member, Packings};
use crate::paths::{Paths, Shape};
use crate::tuning::Tuning;

/// The things to count. In a directed host, paths and cycles follow the arcs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// Paths, by their number of vertices.
    Paths(&'a Graph),
    /// The paths that start at a vertex.
    PathsFrom(&'a Graph, u32),
    /// The paths from one vertex to another. There are none if the two are equal.
    PathsBetween(&'a Graph, u32, u32),
    /// Cycles, by their number of vertices: at least 3, or 2 in a directed host.
    Cycles(&'a Graph),
    /// Matchings, by their number of edges or arcs.
    Matchings(&'a Graph),
    /// Sets of pairwise disjoint members, by their number. Each counts as the product of its members' weights.
    Packings(&'a Family),
}

/// A subject, and the numbers that are wanted about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question<'a> {
    /// The things to count.
    pub subject: Subject<'a>,
    /// The sizes, in the order of the answer.
    pub sizes: Vec<usize>,
    /// Whether the answer is the sum over the sizes, which must then differ. That is quicker if they run up to the
    /// greatest that there can be.
    pub is_summed: bool,
    /// How each count is split up.
    pub breakdown: Breakdown,
    /// Whether a solution in a host counts as the product of its edges' weights, without their decimal points.
    #[doc(hidden)]
    pub is_weighted: bool,
}

impl<'a> Question<'a> {
    /// Asks for a total for each of these sizes.
    pub fn new(subject: Subject<'a>, sizes: impl IntoIterator<Item = usize>) -> Self {
        Self {
            subject,
            sizes: sizes.into_iter().collect(),
            is_summed: false,
            breakdown: Breakdown::Total,
            is_weighted: false,
        }
    }

    /// Sets whether the answer is the sum over the sizes.
    #[must_use]
    pub fn summed(self, is_summed: bool) -> Self {
        Self { is_summed, ..self }
    }

    /// Sets the breakdown.
    #[must_use]
    pub fn breakdown(self, breakdown: Breakdown) -> Self {
        Self { breakdown, ..self }
    }

    /// The numbers that the answer has for one size.
    pub(crate) fn cells(&self) -> Result<usize, Error> {
        use Subject::{Cycles, Matchings, Packings, Paths, PathsBetween, PathsFrom};
        match (self.subject, self.breakdown) {
            (_, Breakdown::Total) => Ok(1),
            (Packings(family), Breakdown::PerMember) => Ok(family.len()),
            (Packings(_), _) => Err(Error::Invalid("packings are not broken down by element".into())),
            (
                Paths(host) | PathsFrom(host, _) | PathsBetween(host, ..) | Cycles(host) | Matchings(host),
                by,
            ) => Ok(if by == Breakdown::PerElement { host.vertex_count() } else { host.edge_count() }),
        }
    }

    /// No solution is smaller, although a sweep may count some.
    pub(crate) fn smallest(&self) -> usize {
        match self.subject {
            Subject::PathsBetween(_, from, to) if from == to => usize::MAX,
            Subject::Paths(_) | Subject::PathsFrom(..) | Subject::PathsBetween(..) => 1,
            Subject::Cycles(host) => 3 - usize::from(host.is_directed()),
            Subject::Matchings(_) | Subject::Packings(_) => 0,
        }
    }

    pub(crate) fn model(&self, planner: &Planner) -> Result<Box<dyn Model>, Error> {
        if self.is_summed && !self.sizes.iter().all_unique() {
            return Err(Error::Invalid("the sizes of a sum must differ".into()));
        }
        let charge = |slots: usize| {
            planner.allow(48.0 * slots as f64)?;
            planner.spend(planner.tuning::<Tuning>().slot * slots as f64)
        };
        let paths = |host: &Graph, is_cycle, [from, to]: [Option<u32>; 2]| -> Result<Box<dyn Model>, Error> {
            if let Some(vertex) = from.into_iter().chain(to).find(|&end| end as usize >= host.vertex_count())
            {
                return Err(Error::Invalid(format!("the host has no vertex {vertex}")));
            }
            charge(host.vertex_count() + host.ends().len())?;
            let shape = Shape { is_cycle, terminals: [from, to.filter(|_| to != from)] };
            let limit =
                self.sizes.iter().copied().max().filter(|_| from.is_none() || to != from).unwrap_or(0);
            let paths = Paths::new(host, shape, limit, self.breakdown, self.is_weighted);
            // Revision 1 contracts no chains.
            Ok(Box::new(if self.is_summed && planner.revision() > 1 {
                paths.for_sum(&self.sizes)?
            } else {
                paths
            }))
        };
        let cells = |set: &[u32], position: u32| match self.breakdown {
            Breakdown::Total => Vec::new(),
            Breakdown::PerElement => set.to_vec(),
            Breakdown::PerMember => vec![position],
        };
        let (mut sets, mut members) = (SetList::default(), Vec::new());
        match self.subject {
            Subject::Paths(host) => return paths(host, false, [None; 2]),
            Subject::PathsFrom(host, from) => return paths(host, false, [Some(from), None]),
            Subject::PathsBetween(host, from, to) => return paths(host, false, [Some(from), Some(to)]),
            Subject::Cycles(host) => return paths(host, true, [None; 2]),
            Subject::Matchings(host) => {
                charge(4 * host.edge_count())?;
                for ((u, v), position) in host.edges().zip(0..) {
                    let weight = host.units(u, v).filter(|_| self.is_weighted).map_or(1.into(), Clone::clone);
                    if weight.bits() > 0 {
                        sets.push(&[u, v]);
                        members.push(Member { weight, cells: cells(&[u, v], position) });
                    }
                }
            }
            Subject::Packings(family) => {
                charge(family.members().map(|(set, _)| 2 + set.len()).sum())?;
                for ((set, weight), position) in
                    family.members().zip(0..).filter(|((_, weight), _)| weight.bits() > 0)
                {
                    sets.push(set);
                    members.push(Member { weight: weight.clone(), cells: cells(set, position) });
                }
            }
        }
        Ok(Box::new(Packings::new(sets, members, planner)?))
    }
}
