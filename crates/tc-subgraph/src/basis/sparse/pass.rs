//! Sparse loops that run together, in as many rings as it takes to be exact.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;
use itertools::Itertools;
use tc_plan::{Control, Error};

use super::interpreter::{Collected, Interpreter, Workspace};
use super::routine::Routine;
use super::{OrderedHost, SparseLoops};
use crate::basis::id::Id;
use crate::basis::partial::{Modulus, settle};
use crate::basis::ring::{DoubleWords, Floats, Residues, Ring, Words};
use crate::basis::table::{Table, Tables};

pub(crate) struct Pass {
    host: Arc<OrderedHost>,
    sources: Vec<Id>,
    /// Whether a table has a negative entry.
    is_signed: bool,
    /// Whether all results are proven to fit in [`DoubleWords`]. Those are quicker than two runs in other rings.
    fits: bool,
    /// Whether one run in floats has failed to be exact, or is bound to.
    takes_two_runs: AtomicBool,
    floats: [OnceLock<WorkspacePool<Floats>>; 2],
    words: OnceLock<WorkspacePool<Words>>,
    double_words: OnceLock<WorkspacePool<DoubleWords>>,
}

impl Pass {
    /// For these `loops`, or any part of them.
    pub(crate) fn new(host: Arc<OrderedHost>, all: &SparseLoops, loops: &[Id], tables: &Tables) -> Self {
        let (mut blocks, graph) = (loops.iter().map(|id| &all.lowered[id].block), &host.host.graph);
        let sources = blocks.clone().flat_map(|block| block.sources()).unique().collect_vec();
        let bits: HashMap<Id, u64> = sources.iter().map(|id| (*id, tables[id].bits())).collect();
        let degree = graph.vertices().last().map_or(0, |greatest| graph.degree(greatest));
        let sizes = [graph.ends().len(), degree].map(|size| u64::from(usize::BITS - size.leading_zeros()));
        let fits = blocks.all(|block| block.bits(|id| bits[&id], sizes) < i128::BITS.into());
        let is_signed = sources.iter().any(|id| tables[id].is_signed());
        let (floats, words, double_words) = Default::default();
        Self { host, sources, is_signed, fits, takes_two_runs: is_signed.into(), floats, words, double_words }
    }

    /// What some `loops` collect from these roots: by root, by vertex or by slot.
    pub(crate) fn run(
        &self,
        all: &SparseLoops,
        loops: &[Id],
        tables: &Tables,
        roots: &[u32],
        control: &Control,
    ) -> Result<Vec<Table>, Error> {
        let (routine, host, sources) = (all.routine(loops), &*self.host, &self.sources[..]);
        if self.fits && self.takes_two_runs.load(Ordering::Relaxed) {
            let pool = self.double_words.get_or_init(|| WorkspacePool::new(DoubleWords, sources, tables));
            return Ok(pool
                .run(&routine, host, roots, control)?
                .0
                .iter()
                .map(|own| Table::from_wide(own))
                .collect());
        }
        let in_floats = |ring: Floats| {
            let pool = self.floats[ring as usize].get_or_init(|| WorkspacePool::new(ring, sources, tables));
            pool.run(&routine, host, roots, control)
        };
        let (estimates, terms) = in_floats(Floats::Signed)?;
        let (magnitudes, more) = self.is_signed.then(|| in_floats(Floats::Absolute)).transpose()?.unzip();
        let terms = host.host.graph.vertex_count().max(terms.max(more.unwrap_or(0)) as usize);
        settle(estimates, magnitudes, terms, |open, modulus| {
            self.takes_two_runs.store(true, Ordering::Relaxed);
            let routine = all.routine(&open.iter().map(|&i| loops[i]).collect_vec());
            let outcome = match modulus {
                Modulus::Word => {
                    let pool = self.words.get_or_init(|| WorkspacePool::new(Words, sources, tables));
                    pool.run(&routine, host, roots, control)
                }
                Modulus::Prime(prime) => WorkspacePool::new(Residues::new(prime), sources, tables)
                    .run(&routine, host, roots, control),
            };
            outcome.map(|(residues, _)| residues)
        })
    }
}

/// The tables in one ring, and the workspaces that the threads take turns with.
struct WorkspacePool<R: Ring> {
    ring: R,
    tables: HashMap<Id, Vec<R::Value>>,
    spare: Mutex<Vec<Box<Workspace<R::Value>>>>,
}

impl<R: Ring> WorkspacePool<R> {
    fn new(ring: R, sources: &[Id], tables: &Tables) -> Self {
        let tables = sources.iter().map(|id| (*id, ring.image(&tables[id]))).collect();
        Self { ring, tables, spare: Mutex::default() }
    }

    fn run(
        &self,
        routine: &Routine,
        host: &OrderedHost,
        roots: &[u32],
        control: &Control,
    ) -> Result<Collected<R::Value>, Error> {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = spare().pop().unwrap_or_default();
        let outcome =
            Interpreter::new(self.ring, routine, host, &self.tables, &mut workspace, control).run(roots)?;
        spare().push(workspace);
        Ok(outcome)
    }
}
