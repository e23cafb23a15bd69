//! The hash of a run's input and question.
//!
//! It is taken of what was read and not of the files' bytes, so a compressed or renamed copy gives the same one.
//! Stored files hold it, so what goes into it must never change.

use sha2::{Digest as _, Sha256};
use tc_combinatorics::BigInt;
use tc_subgraph::Graph;

/// SHA-256 over values that each say where they end.
#[derive(Default)]
pub(crate) struct Digest(Sha256);

impl Digest {
    /// The hash of these bytes alone, as `sha256sum` prints it.
    pub(super) fn of(bytes: &[u8]) -> String {
        Self(Sha256::new_with_prefix(bytes)).finish()
    }

    pub(crate) fn number(&mut self, number: usize) {
        self.0.update((number as u64).to_le_bytes());
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.number(text.len());
        self.0.update(text);
    }

    /// An option with its value, if it was given. So an option that is added later changes no hash.
    pub(crate) fn option(&mut self, name: &str, value: Option<impl ToString>) {
        if let Some(value) = value {
            self.text(name);
            self.text(&value.to_string());
        }
    }

    pub(crate) fn switch(&mut self, name: &str, is_on: bool) {
        self.option(name, is_on.then_some(""));
    }

    pub(crate) fn graph(&mut self, graph: &Graph) {
        self.text("graph");
        self.number(graph.vertex_count());
        self.number(graph.edge_count());
        graph.edges().for_each(|(u, v)| self.0.update((u64::from(u) << 32 | u64::from(v)).to_le_bytes()));
    }

    /// The labels of a graph that has been hashed.
    pub(crate) fn labels(&mut self, graph: &Graph) {
        self.text("labels");
        let of_edges = graph.edges().map(|(u, v)| graph.edge_labels(u, v));
        for labels in graph.vertices().map(|vertex| graph.vertex_labels(vertex)).chain(of_edges) {
            self.number(labels.len());
            labels.iter().for_each(|label| self.text(label));
        }
    }

    /// Likewise its weights.
    pub(crate) fn weights(&mut self, graph: &Graph) {
        self.text("weights");
        for weight in graph.edges().filter_map(|(u, v)| graph.weight(u, v)) {
            self.weighted_set(&[weight.places()], weight.units());
        }
    }

    pub(crate) fn weighted_set(&mut self, set: &[u32], weight: &BigInt) {
        self.number(set.len());
        set.iter().for_each(|element| self.0.update(element.to_le_bytes()));
        let weight = weight.to_signed_bytes_le();
        self.number(weight.len());
        self.0.update(weight);
    }

    pub(crate) fn finish(self) -> String {
        format!("{:x}", self.0.finalize())
    }
}
