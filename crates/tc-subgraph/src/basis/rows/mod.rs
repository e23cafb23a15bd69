//! Runs loops: streams tables on pairs by batches of rows, one SIMD lane a row, in memory linear in the host.

mod ball;
mod batch;
mod block;
mod crossings;
mod dense;
mod entrywise;
mod frame;
mod kernels;
mod lists;
mod region;
mod routine;
mod sweep;
mod unfolding;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use itertools::Itertools;
use tc_plan::{Control, Error};

use super::partial::{Modulus, settle};
use super::program::{Id, Program};
use super::ring::{Floats, LaneRing, Residues, Words};
use super::table::{Table, Tables};
use crate::host::Host;
use crate::twins::Twins;
pub(super) use ball::{Ball, Links};
use frame::Frame;
pub(super) use routine::Routine;
use sweep::Workspace;
use unfolding::unfolded;

/// The roots in a batch, unless they are taken one by one.
pub(super) const WIDE: usize = 16;
/// The pairs of regions whose [`crossings`] are remembered.
const KEPT_CROSSINGS: usize = 4;

/// Loops of the top scope that run together.
pub(super) struct Pass {
    host: Arc<Host>,
    twins: Arc<Twins>,
    routine: Routine,
    loops: Vec<Id>,
    floats: WorkspacePool<Floats>,
    /// Only if a table has a negative entry.
    magnitudes: Option<WorkspacePool<Floats>>,
    words: OnceLock<WorkspacePool<Words>>,
}

impl Pass {
    pub(super) fn new(
        program: &Program,
        loops: &[Id],
        host: &Arc<Host>,
        tables: &Tables,
        wide: bool,
    ) -> Self {
        let (routine, twins) = (Routine::new(program, loops), Arc::clone(host.twins(program.folds_twins)));
        let pool = |ring| WorkspacePool::new(ring, (host, &twins), &routine, tables, wide);
        let mut sources = loops.iter().flat_map(|&id| program.sources(id)).unique();
        let magnitudes = sources.any(|id| tables[&id].is_signed()).then(|| pool(Floats::Absolute));
        let (floats, words) = (pool(Floats::Signed), OnceLock::new());
        Self { host: Arc::clone(host), twins, routine, loops: loops.to_vec(), floats, magnitudes, words }
    }

    /// What some of its loops, ascending, collect from these roots: by root, by their slots in turn, or by vertex.
    /// The roots are whole classes of twins, and only the first of each is run.
    pub(super) fn run(
        &self,
        program: &Program,
        loops: &[Id],
        tables: &Tables,
        roots: &[u32],
        control: &Control,
    ) -> Result<Vec<Table>, Error> {
        let classes = self.twins.classes_among(roots).collect_vec();
        let roots = &classes.iter().map(|class| class[0]).collect_vec();
        let routine = if loops == self.loops { &self.routine } else { &Routine::new(program, loops) };
        let estimates = self.floats.sweep(routine, roots, control)?;
        let magnitudes =
            self.magnitudes.as_ref().map(|pool| pool.sweep(routine, roots, control)).transpose()?;
        let (host, wide) = ((&*self.host, &*self.twins), self.floats.wide);
        let results = settle(estimates, magnitudes, self.host.graph.vertex_count(), |open, modulus| {
            let routine = Routine::new(program, &open.iter().map(|&i| loops[i]).collect_vec());
            match modulus {
                Modulus::Word => {
                    let make = || WorkspacePool::new(Words, host, &self.routine, tables, wide);
                    self.words.get_or_init(make).sweep(&routine, roots, control)
                }
                Modulus::Prime(prime) => {
                    WorkspacePool::new(Residues::new(prime), host, &routine, tables, wide)
                        .sweep(&routine, roots, control)
                }
            }
        })?;
        let bodies = loops.iter().filter_map(|&id| program.as_loop(id));
        bodies
            .zip(results)
            .map(|(body, own)| unfolded(own, &body.output, &classes, &self.host.graph))
            .collect()
    }
}

/// The host in one ring, and the workspaces that the threads take turns with.
struct WorkspacePool<R: LaneRing> {
    ring: R,
    frame: Frame<R::Value>,
    wide: bool,
    spare_wide: Mutex<Vec<Workspace<R::Value, WIDE>>>,
    spare_narrow: Mutex<Vec<Workspace<R::Value, 1>>>,
}

impl<R: LaneRing> WorkspacePool<R> {
    fn new(ring: R, host: (&Host, &Twins), routine: &Routine, tables: &Tables, wide: bool) -> Self {
        let frame = Frame::whole(ring, host, routine, tables);
        Self { ring, frame, wide, spare_wide: Mutex::default(), spare_narrow: Mutex::default() }
    }

    fn sweep(
        &self,
        routine: &Routine,
        roots: &[u32],
        control: &Control,
    ) -> Result<Vec<Vec<R::Value>>, Error> {
        if self.wide {
            self.sweep_in(&self.spare_wide, routine, roots, control)
        } else {
            self.sweep_in(&self.spare_narrow, routine, roots, control)
        }
    }

    fn sweep_in<const L: usize>(
        &self,
        spare: &Mutex<Vec<Workspace<R::Value, L>>>,
        routine: &Routine,
        roots: &[u32],
        control: &Control,
    ) -> Result<Vec<Vec<R::Value>>, Error> {
        let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut workspace, mut results) = (spare().pop().unwrap_or_default(), Vec::new());
        workspace.sweep(self.ring, routine, &self.frame, roots, &mut results, control)?;
        spare().push(workspace);
        Ok(results)
    }
}
