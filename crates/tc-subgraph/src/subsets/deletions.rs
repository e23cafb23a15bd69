//! Counts per vertex or per edge: the copies that contain one are all copies, less those of the host without it.

use itertools::{Itertools, iproduct};
use num_bigint::BigInt;
use tc_plan::{Control, Error, Tally, Unit};

use super::labels::with_labels_of;
use super::{Job, SubsetSum, Tuning};
use crate::host::Host;
use crate::{Breakdown, Graph};

/// A graph, and the fixed ends of its paths.
pub(super) type Pinned<'a> = (&'a Graph, [Option<u32>; 2]);

/// For each size, a count for each vertex or edge of a graph.
pub(super) struct Deletions {
    /// The sum for the whole core comes first.
    terms: Vec<Term>,
    /// For each job, its term and its position among that one's jobs.
    jobs: Vec<[usize; 2]>,
    /// The numbers of the answer for one size.
    cells: usize,
}

struct Term {
    sum: Box<dyn SubsetSum>,
    sign: i8,
    /// The cells that it is a term of.
    cells: Vec<usize>,
}

impl Deletions {
    /// About how many times the work of a total a breakdown is. A vertex less leaves half of the subsets, or of
    /// matchings nearly all.
    pub(super) fn factor(core: &Graph, breakdown: Breakdown, is_matching: bool) -> f64 {
        1.0 + match breakdown {
            Breakdown::Total => 0.0,
            Breakdown::PerEdge => core.edge_count() as f64,
            _ => core.vertex_count() as f64 / if is_matching { 1.0 } else { 2.0 },
        }
    }

    /// The breakdown over `graph` of a sum over the `core` that is its `host`'s graph. `sum_in` gives the same kind of sum for a part of the core,
    /// or none if that plainly has no copy.
    pub(super) fn new(
        whole: Box<dyn SubsetSum>,
        (graph, host): (&Graph, &Host),
        (core, ends): Pinned,
        breakdown: Breakdown,
        tuning: &Tuning,
        sum_in: impl Fn(Pinned) -> Result<Option<Box<dyn SubsetSum>>, Error>,
    ) -> Result<Self, Error> {
        // A vertex stands as a loop.
        let cells = match breakdown {
            Breakdown::PerEdge => graph.edges().collect_vec(),
            _ => graph.vertices().map(|v| (v, v)).collect(),
        };
        let mut terms = vec![Term { sum: whole, sign: 1, cells: Vec::new() }];
        for (cell, &(u, v)) in cells.iter().enumerate() {
            let Some((u, v)) = host.name(u).zip(host.name(v)) else { continue };
            terms[0].cells.push(cell);
            let sum = if u != v {
                sum_in((&without_edge(core, (u, v))?, ends))?
            } else if ends.contains(&Some(v)) {
                None
            } else {
                let renamed = |other: u32| other - u32::from(other > v);
                let kept = core.vertices().filter(|&other| other != v).collect_vec();
                sum_in((
                    &with_labels_of(core.relabelled(&kept, &core.positions_among(&kept)), core, &kept)?,
                    ends.map(|end| end.map(renamed)),
                ))?
            };
            terms.extend(sum.map(|sum| Term { sum, sign: -1, cells: vec![cell] }));
        }
        let jobs = terms
            .iter()
            .enumerate()
            .flat_map(|(term, own)| (0..own.sum.jobs(tuning).len()).map(move |job| [term, job]));
        Ok(Self { jobs: jobs.collect(), terms, cells: cells.len() })
    }
}

fn without_edge(graph: &Graph, (u, v): (u32, u32)) -> Result<Graph, Error> {
    let is_directed = graph.is_directed();
    let rest = graph.edges().filter(|&edge| edge != (u, v) && (is_directed || edge != (v, u)));
    let build = if is_directed { Graph::from_arcs } else { Graph::from_edges };
    let part = build(graph.vertex_count(), rest).map_err(|error| Error::Internal(error.to_string()))?;
    with_labels_of(part.with_weights_of(graph, |vertex| vertex), graph, &graph.vertices().collect_vec())
}

impl SubsetSum for Deletions {
    fn moduli(&self) -> Result<Vec<u64>, Error> {
        self.terms[0].sum.moduli()
    }

    fn jobs(&self, tuning: &Tuning) -> Vec<Job> {
        self.terms.iter().flat_map(|term| term.sum.jobs(tuning)).collect()
    }

    fn count(&self, modulus: u64, mut unit: Unit, control: &Control) -> Result<Tally, Error> {
        let [term, job] = self.jobs[unit.job];
        unit.job = job;
        let Term { sum, sign, cells } = &self.terms[term];
        let counts = sum.count(modulus, unit, control)?;
        let mut tally = vec![BigInt::ZERO; counts.len() * self.cells];
        for ((row, count), cell) in iproduct!(counts.iter().enumerate(), cells) {
            tally[row * self.cells + cell] = count * *sign;
        }
        Ok(tally)
    }
}
