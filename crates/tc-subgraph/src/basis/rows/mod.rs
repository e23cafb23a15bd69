//! Runs loops: streams tables on pairs by batches of rows, one SIMD lane a row, in memory linear in the host.

mod ball;
mod batch;
mod block;
mod dense;
mod entrywise;
mod frame;
mod kernels;
mod routine;
mod sweep;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use itertools::Itertools;
use tc_plan::{Control, Error};

use super::partial::{Modulus, settle};
use super::program::{Id, Program};
use super::ring::{Floats, Residues, Ring, Words};
use super::table::{Table, Tables};
use crate::host::Host;
pub(super) use ball::{Ball, Links};
use frame::Frame;
pub(super) use routine::Routine;
use sweep::Workspace;

/// The roots in a batch, unless they are taken one by one.
pub(super) const WIDE: usize = 16;

/// Loops of the top scope that run together.
pub(super) struct Pass {
    host: Arc<Host>,
    routine: Routine,
    loops: Vec<Id>,
    floats: WorkspacePool<Floats>,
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
        let routine = Routine::new(program, loops);
        let floats = WorkspacePool::new(Floats, host, &routine, tables, wide);
        Self { host: Arc::clone(host), routine, loops: loops.to_vec(), floats, words: OnceLock::new() }
    }

    /// What some of its loops, ascending, collect from these roots: by root, by their slots in turn, or by vertex.
    pub(super) fn run(
        &self,
        program: &Program,
        loops: &[Id],
        tables: &Tables,
        roots: &[u32],
        control: &Control,
    ) -> Result<Vec<Table>, Error> {
        let routine = if loops == self.loops { &self.routine } else { &Routine::new(program, loops) };
        let estimates = self.floats.sweep(routine, roots, control)?;
        let (host, wide) = (&self.host, self.floats.wide);
        settle(estimates, host.graph.vertex_count(), |open, modulus| {
            let routine = Routine::new(program, &open.iter().map(|&i| loops[i]).collect_vec());
            match modulus {
                Modulus::Word => {
                    let make = || WorkspacePool::new(Words, host, &self.routine, tables, wide);
                    self.words.get_or_init(make).sweep(&routine, roots, control)
                }
                Modulus::Prime(prime) => WorkspacePool::new(Residues(prime), host, &routine, tables, wide)
                    .sweep(&routine, roots, control),
            }
        })
    }
}

/// The host in one ring, and the workspaces that the threads take turns with.
struct WorkspacePool<R: Ring> {
    ring: R,
    frame: Frame<R::Value>,
    wide: bool,
    spare_wide: Mutex<Vec<Workspace<R::Value, WIDE>>>,
    spare_narrow: Mutex<Vec<Workspace<R::Value, 1>>>,
}

impl<R: Ring> WorkspacePool<R> {
    fn new(ring: R, host: &Host, routine: &Routine, tables: &Tables, wide: bool) -> Self {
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
