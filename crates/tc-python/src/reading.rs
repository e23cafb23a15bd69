//! The keywords that settle how a file is read.

use pyo3::prelude::*;
use thincount::formats::Options;

use crate::error::Result;

/// A dict with these keys.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Reading {
    format: Option<String>,
    header: Option<bool>,
    columns: Option<String>,
    bipartite: bool,
    lift: Option<u32>,
    member: Option<String>,
    hashtags: Option<bool>,
}

impl Reading {
    /// The options of a reader that may take so much memory.
    pub(crate) fn options(self, memory: u64) -> Result<Options> {
        let mut options = Options::default();
        options.format = self.format.map(|name| name.parse()).transpose()?;
        options.header = self.header;
        options.columns = self.columns.map(|list| list.parse()).transpose()?;
        options.bipartite = self.bipartite;
        options.lift = self.lift;
        options.member = self.member;
        options.hashtags = self.hashtags;
        options.memory = Some(memory);
        Ok(options)
    }
}
