//! Where a run's work is kept, and what that means for its plans.

use std::path::PathBuf;
use std::sync::Arc;

use tc_plan::Control;

use crate::Error;
use crate::error::Result;
use crate::saved::{self, Checkpoint, Schema, ShardName, WorkFile, folder};

/// The memory that shares plan for, unless told otherwise. Their plans must agree, so it cannot be what each has.
const SHARES_MEMORY: u64 = 4 << 30;
/// The longest unit that is wanted, by its estimate. With the pause between saves, that is what a crash loses.
const GRAIN: f64 = 15.0;

/// The files that a run keeps. By default there are none.
#[derive(Clone, Debug, Default)]
pub struct Storage {
    /// The file that is saved as the run goes. A share that has none is its own.
    pub checkpoint: Option<PathBuf>,
    /// The shard that is done, and the folder that its share goes to in place of an answer.
    pub share: Option<(ShardName, PathBuf)>,
    /// The bytes to plan for.
    pub plan_memory: Option<u64>,
}

impl Storage {
    /// The control to plan under, from the one to run under.
    pub fn planning(&self, control: &Control) -> Control {
        let memory = self.plan_memory.or(self.share.as_ref().map(|_| SHARES_MEMORY));
        let is_kept = self.checkpoint.is_some() || self.share.is_some();
        let grain = if is_kept { control.grain().min(GRAIN) } else { control.grain() };
        let control = control.clone().with_memory(memory.unwrap_or(control.memory()));
        control.with_grain(grain).with_shards(self.shard().shard().count())
    }

    /// Makes the folder for the shares, and finds what is wrong with it. That needs no input, so it can come first.
    pub fn prepare(&self) -> Result<()> {
        let Some((shard, folder)) = &self.share else { return Ok(()) };
        std::fs::create_dir_all(folder)
            .map_err(|error| Error::io(format!("cannot make the folder {}: {error}", folder.display())))?;
        let is_inside =
            |path: &PathBuf| saved::parent(path).canonicalize().ok() == folder.canonicalize().ok();
        if self.checkpoint.as_ref().is_some_and(is_inside) {
            let complaint = "a `checkpoint` in the folder for the shares would be merged as one more share";
            return Err(Error::invalid(complaint).advise("leave it out: each share's file is its checkpoint"));
        }
        folder::check_count(folder, *shard)
    }

    pub(super) fn shard(&self) -> ShardName {
        self.share.as_ref().map_or(ShardName::WHOLE, |share| share.0)
    }

    pub(super) fn share_path(&self) -> Option<PathBuf> {
        self.share.as_ref().map(|(shard, folder)| shard.path_in(folder))
    }

    /// The file to save to, if there is any. `digest` gives that of the input, and plans are made for `memory`.
    pub(super) fn open(
        &self,
        digest: impl FnOnce() -> String,
        schema: &Arc<Schema>,
        memory: u64,
    ) -> Result<Option<Checkpoint>> {
        let share_path = self.share_path();
        let Some(path) = self.checkpoint.as_ref().or(share_path.as_ref()) else { return Ok(None) };
        let (input, memory) = (digest(), self.share.as_ref().map(|_| memory));
        let fresh = || WorkFile::new(input.clone(), self.shard(), Arc::clone(schema));
        let sibling = self.share.as_ref().and_then(|(_, folder)| folder::sibling(folder, &fresh(), memory));
        if let Some(share_path) = share_path.as_ref().filter(|&share_path| share_path != path) {
            // The share's own file is written only at the end, which is too late to find that it cannot be.
            Checkpoint::open(share_path, fresh(), memory, sibling.as_ref())?;
        }
        Checkpoint::open(path, fresh(), memory, sibling.as_ref()).map(Some)
    }
}
