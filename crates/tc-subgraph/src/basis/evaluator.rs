//! Makes the tables of the top scope, whole or from one unit's roots.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use itertools::Itertools;
use num_bigint::BigInt;
use tc_matmul::BitMatrix;
use tc_plan::{Control, Error, Plan, Preparation, Tally, Unit, Worker};

use super::attributes::Inputs;
use super::jobs::Work;
use super::order::Task;
use super::program::{Id, Loops, Node, Program, Yield};
use super::sparse::OrderedHost;
use super::table::{Table, Tables};
use super::{dense_triangles, rows, sparse};
use crate::Graph;
use crate::host::Host;
use crate::oriented::Oriented;
use tc_graph::OUT;

/// A unit of a sparse pass takes so many roots of high degree one by one, and the others in runs that share cache lines.
/// Units depend on both, so a change needs a new revision of the engine.
const SINGLE_ROOTS: usize = 16;
const ROOT_RUN: usize = 16;

/// What runs some loops, for each kind that is among them.
pub(super) struct Pass {
    batched: Option<rows::Pass>,
    sparse: Option<sparse::Pass>,
}

/// A program on a host, with the tables that are whole so far.
pub(super) struct Evaluator {
    pub(super) program: Program,
    pub(super) tables: Tables,
    host: Arc<Host>,
    inputs: Inputs,
    wide: bool,
    ordered: OnceLock<Arc<OrderedHost>>,
    oriented: OnceLock<Oriented>,
    adjacency: OnceLock<Result<BitMatrix, Error>>,
}

impl Evaluator {
    pub(super) fn new(program: Program, host: Arc<Host>, inputs: Inputs, wide: bool) -> Self {
        Self {
            program,
            tables: Tables::new(),
            host,
            inputs,
            wide,
            ordered: OnceLock::new(),
            oriented: OnceLock::new(),
            adjacency: OnceLock::new(),
        }
    }

    pub(super) fn graph(&self) -> &Graph {
        &self.host.graph
    }

    /// What runs the loops of these works, or any part of them. The tables that they read must be whole.
    pub(super) fn pass<'w>(&self, works: impl IntoIterator<Item = &'w Work>) -> Pass {
        let nodes = works.into_iter().flat_map(|work| work.task.nodes()).copied();
        let (program, tables) = (&self.program, &self.tables);
        let loops = nodes.filter(|&id| program.is_loop(id)).sorted().dedup();
        let (sparse, batched): (Vec<_>, Vec<_>) = loops.partition(|&id| program.is_sparse(id));
        let sparse = (!sparse.is_empty()).then(|| {
            let host = || OrderedHost::new(Arc::clone(&self.host), &program.sparse).into();
            sparse::Pass::new(Arc::clone(self.ordered.get_or_init(host)), &program.sparse, &sparse, tables)
        });
        let batched =
            (!batched.is_empty()).then(|| rows::Pass::new(program, &batched, &self.host, tables, self.wide));
        Pass { batched, sparse }
    }

    /// What some of a pass's `loops`, ascending and of one kind, [yield](Yield) from these roots.
    pub(super) fn run(
        &self,
        pass: &Pass,
        loops: &[Id],
        roots: &[u32],
        control: &Control,
    ) -> Result<Vec<Table>, Error> {
        let (program, tables) = (&self.program, &self.tables);
        match (loops.first().map(|&id| program.is_sparse(id)), pass) {
            (None, _) => Ok(Vec::new()),
            (Some(false), Pass { batched: Some(pass), .. }) => {
                pass.run(program, loops, tables, roots, control)
            }
            (Some(true), Pass { sparse: Some(pass), .. }) => {
                pass.run(&program.sparse, loops, tables, roots, control)
            }
            _ => Err(Error::Internal("the pass lacks these loops".into())),
        }
    }

    /// A unit's roots in a pass.
    pub(super) fn roots(&self, work: &Work, unit: Unit) -> Vec<u32> {
        if !work.task.is_batched(&self.program) {
            // The vertices of highest degree have most of the work, and are dealt out one by one.
            let vertices = self.graph().vertex_count();
            let low =
                if self.program.deals_runs { vertices.saturating_sub(SINGLE_ROOTS * unit.parts) } else { 0 };
            let high = unit.items_in_runs(vertices - low, work.cut).map(|position| low + position);
            return unit.items_in_runs(low, ROOT_RUN).chain(high).map(|root| root as u32).collect();
        }
        let twins = self.host.twins(self.program.folds_twins);
        unit.items_in_runs(twins.len(), work.cut).flat_map(|class| twins.class(class)).copied().collect()
    }

    /// Makes the whole tables of one task.
    pub(super) fn make(
        &mut self,
        work: &Work,
        preparation: &Preparation,
        control: &Control,
    ) -> Result<(), Error> {
        let made = match work.task {
            Task::Table(id) => vec![self.table(id, &Tables::new(), control)?],
            _ if work.is_kept => self.make_on_record(work, preparation, control)?,
            _ => {
                let (pass, outputs) = (self.pass([work]), Mutex::new(self.zeros(work)));
                let worker = |unit, control: &Control| {
                    self.add_part(work, &pass, unit, &outputs, control).map(|()| Tally::new())
                };
                Plan::stage(work.units.clone(), |_| Ok(Box::new(worker))).run(control)?;
                outputs.into_inner().unwrap_or_else(PoisonError::into_inner)
            }
        };
        self.tables.extend(work.task.nodes().iter().copied().zip(made));
        Ok(())
    }

    /// The units hand their tables in as one tally, so that a stopped run can go on from them.
    fn make_on_record(
        &self,
        work: &Work,
        preparation: &Preparation,
        control: &Control,
    ) -> Result<Vec<Table>, Error> {
        let pass = self.pass([work]);
        let worker: Worker = Box::new(|unit, control| {
            let tables = self.part(work, &pass, unit, &Tables::new(), control)?;
            Ok(tables.iter().flat_map(|table| (0..table.len()).map(|index| table.get(index))).collect())
        });
        let tally = preparation.run(&work.units, &worker, control)?;
        let mut entries = tally.into_iter().chain(std::iter::repeat(BigInt::ZERO));
        let table = |&id: &Id| Table::from_big(entries.by_ref().take(self.length(id)).collect());
        Ok(work.task.nodes().iter().map(table).collect())
    }

    /// What one unit's roots give of a task's tables. It reads the `partial` tables of the same unit.
    pub(super) fn part(
        &self,
        work: &Work,
        pass: &Pass,
        unit: Unit,
        partial: &Tables,
        control: &Control,
    ) -> Result<Vec<Table>, Error> {
        if let Task::Table(id) = work.task {
            return Ok(vec![self.table(id, partial, control)?]);
        }
        let outputs = Mutex::new(self.zeros(work));
        self.add_part(work, pass, unit, &outputs, control)?;
        Ok(outputs.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn add_part(
        &self,
        work: &Work,
        pass: &Pass,
        unit: Unit,
        outputs: &Mutex<Vec<Table>>,
        control: &Control,
    ) -> Result<(), Error> {
        let (graph, roots, nodes) = (self.graph(), self.roots(work, unit), work.task.nodes());
        let parts = match work.task {
            Task::Cliques(id) => vec![self.cliques(id, unit, work.cut, control)?],
            _ => self.run(pass, nodes, &roots, control)?,
        };
        let mut outputs = outputs.lock().unwrap_or_else(PoisonError::into_inner);
        for (&id, (output, part)) in nodes.iter().zip(outputs.iter_mut().zip(&parts)) {
            match self.program.yields(id) {
                Some(Yield::ByRoot) => output.scatter(roots.iter().map(|&root| root as usize), part),
                Some(Yield::BySlotOfRoot) => {
                    output.scatter(roots.iter().flat_map(|&root| graph.slots(root)), part)
                }
                _ => output.scatter(0..part.len(), part),
            }
        }
        Ok(())
    }

    /// A unit's part of a count of cliques, in which one vertex's work may be cut into so many `pieces`.
    pub(super) fn cliques(
        &self,
        id: Id,
        unit: Unit,
        pieces: usize,
        control: &Control,
    ) -> Result<Table, Error> {
        let (graph, units) = (self.graph(), unit.split(pieces));
        if self.program.is_dense && matches!(self.program[id], Node::Cliques(3) | Node::AllCliques(3, None)) {
            let whole = || dense_triangles::adjacency_rows(graph, &graph.vertices().collect_vec());
            let adjacency = self.adjacency.get_or_init(whole).as_ref().map_err(Error::clone)?;
            let triangles = dense_triangles::through_slots(graph, adjacency, unit, control)?;
            return Ok(match self.program.is_on_slots(id) {
                true => Table::Words(triangles),
                false => dense_triangles::in_all(&triangles),
            });
        }
        let oriented = match self.program.loops {
            Loops::Sparse => self.host.upward(),
            _ => self.oriented.get_or_init(|| Oriented::new(graph)),
        };
        match self.program[id] {
            Node::Cliques(size) => oriented.through_slots(self.host.reverse(), size, units, control),
            Node::AllCliques(size, None) => oriented.in_all(size, units, control),
            Node::AllCliques(size, Some(weights)) => {
                oriented.weighed(size, &self.tables[&weights], units, control)
            }
            ref node => Err(Error::Internal(format!("{node:?} counts no cliques"))),
        }
    }

    fn table(&self, id: Id, partial: &Tables, control: &Control) -> Result<Table, Error> {
        let (graph, get) = (self.graph(), |id: &Id| partial.get(id).unwrap_or_else(|| &self.tables[id]));
        control.count_operations(self.length(id) as u64);
        Ok(match &self.program[id] {
            Node::Ones => Table::Words(vec![1; graph.vertex_count()]),
            Node::Pinned(pin) => Table::Words(graph.vertices().map(|v| (Some(v) == *pin).into()).collect()),
            Node::Labelled(number) => self.inputs.labelled(*number),
            Node::OnArcs(number) => self.inputs.on_arcs(*number, graph),
            Node::Outgoing => Table::Words(
                (0..graph.ends().len()).map(|slot| (graph.direction(slot) & OUT).into()).collect(),
            ),
            Node::Transposed(source) => {
                get(source).gather(self.host.reverse().iter().map(|&slot| slot as usize))
            }
            Node::AtTail(source) => {
                get(source).gather(graph.vertices().flat_map(|v| graph.slots(v).map(move |_| v as usize)))
            }
            Node::Hadamard(factors) => Table::hadamard(&factors.iter().map(get).collect_vec()),
            Node::Product { arcs: None, input } if self.program[*input] == Node::Ones => {
                Table::Words(graph.vertices().map(|v| graph.degree(v) as i64).collect())
            }
            Node::Product { arcs, input } => {
                get(input).summed_over_neighbours(graph, arcs.map(|arcs| get(&arcs.forward)))
            }
            node => return Err(Error::Internal(format!("{node:?} is not a table"))),
        })
    }

    fn length(&self, id: Id) -> usize {
        if self.program.is_on_slots(id) { self.graph().ends().len() } else { self.graph().vertex_count() }
    }

    fn zeros(&self, work: &Work) -> Vec<Table> {
        work.task.nodes().iter().map(|&id| Table::zeros(self.length(id))).collect()
    }
}
