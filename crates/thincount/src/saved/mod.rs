//! Work on disk. A checkpoint and a share are the same kind of [file](mod@file), which `docs/clusters.md` specifies.

mod atomic;
mod checkpoint;
mod digest;
mod file;
pub(crate) mod folder;
mod schema;
mod shard_name;

pub(crate) use self::atomic::parent;
pub use self::checkpoint::Checkpoint;
pub(crate) use self::digest::Digest;
pub(crate) use self::file::{Entry, Version, WorkFile, answer};
pub use self::schema::{Caption, CensusRows, Rows, Schema, Section};
pub use self::shard_name::ShardName;
