//! The edges among a root's neighbours, which its rows of bits show but do not name.

use std::ops::Range;

use super::tables::EdgeTables;
use crate::graphlets::rows::Rows;

/// For each column in turn, a list of the adjacent columns in rising order, and one of the edges to them.
#[derive(Default)]
pub(super) struct Links {
    starts: Vec<usize>,
    pub(super) columns: Vec<u32>,
    pub(super) edges: Vec<u32>,
}

impl Links {
    pub(super) fn list(&mut self, tables: &EdgeTables, rows: &Rows) {
        let (host, triangles) = (&tables.common.host, &tables.common.triangles);
        let (slots, mut length) = (host.graph().slots(rows.root as u32), 0);
        // While a list is filled, the start of the next one marks its end so far.
        self.starts.clear();
        self.starts.push(0);
        for slot in slots.clone() {
            self.starts.push(length);
            length += triangles[slot] as usize;
        }
        self.columns.resize(length, 0);
        self.edges.resize(length, 0);
        for (column, (_, x)) in host.ends(slots).enumerate().filter(|(_, (slot, _))| triangles[*slot] > 0) {
            for (slot, other) in host.ends(host.up(x)).filter_map(|(slot, y)| Some((slot, rows.column(y)?))) {
                for (from, to) in [(column, other), (other, column)] {
                    let end = &mut self.starts[from + 1];
                    (self.columns[*end], self.edges[*end]) = (to as u32, tables.edge(slot) as u32);
                    *end += 1;
                }
            }
        }
    }

    /// The positions of one column's links.
    #[inline(always)]
    pub(super) fn of(&self, column: usize) -> Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }

    /// The edges from a `column` to those in a `set`, at the start of `edges`. That needs room for one more.
    #[inline(always)]
    pub(super) fn select(&self, column: usize, set: &[u64], edges: &mut [u32]) {
        let mut found = 0;
        for (&other, &edge) in self.columns[self.of(column)].iter().zip(&self.edges[self.of(column)]) {
            edges[found] = edge;
            found += (set[other as usize / 64] >> (other % 64) & 1) as usize;
        }
    }
}
