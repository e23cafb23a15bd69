//! Sparse loops that run together, in as many rings as it takes to be exact.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;
use itertools::Itertools;
use tc_plan::{Control, Error};

use super::interpreter::{Collected, Interpreter, Workspace};
use super::routine::Routine;
use super::{OrderedHost, SparseLoops};
use crate::basis::id::Id;
use crate::basis::partial::{Modulus, settle};
use crate::basis::ring::{Floats, Residues, Ring, Words};
use crate::basis::table::{Table, Tables};

pub(crate) struct Pass {
    host: Arc<OrderedHost>,
    sources: Vec<Id>,
    floats: WorkspacePool<Floats>,
    words: OnceLock<WorkspacePool<Words>>,
}

impl Pass {
    /// For loops that read no tables but the `sources`.
    pub(crate) fn new(host: Arc<OrderedHost>, sources: Vec<Id>, tables: &Tables) -> Self {
        Self { host, floats: WorkspacePool::new(Floats, &sources, tables), sources, words: OnceLock::new() }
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
        let (estimates, terms) = self.floats.run(&all.routine(loops), &self.host, roots, control)?;
        settle(estimates, self.host.host.graph.vertex_count().max(terms as usize), |open, modulus| {
            let routine = all.routine(&open.iter().map(|&i| loops[i]).collect_vec());
            let outcome = match modulus {
                Modulus::Word => {
                    let pool = self.words.get_or_init(|| WorkspacePool::new(Words, &self.sources, tables));
                    pool.run(&routine, &self.host, roots, control)
                }
                Modulus::Prime(prime) => WorkspacePool::new(Residues(prime), &self.sources, tables)
                    .run(&routine, &self.host, roots, control),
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
