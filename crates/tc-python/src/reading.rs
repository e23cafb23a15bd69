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

/// Likewise, for the labels and the weights of a graph.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Wanted {
    labelled: bool,
    vertex_label: Option<String>,
    edge_label: Option<String>,
    may_lack_label_keys: bool,
    weighted: bool,
    weight: Option<String>,
    add_repeats: bool,
}

impl Wanted {
    pub(crate) fn add_to(self, options: &mut Options) {
        options.labelled = self.labelled;
        options.vertex_label = self.vertex_label;
        options.edge_label = self.edge_label;
        options.may_lack_label_keys = self.may_lack_label_keys;
        options.weighted = self.weighted;
        options.weight = self.weight;
        options.add_repeats = self.add_repeats;
    }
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
