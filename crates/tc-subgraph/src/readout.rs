//! From what a method counts on its own core of the host to the numbers of the answer.

use std::iter::Sum;

use itertools::{Either, iproduct};
use num_bigint::BigInt;

use crate::Breakdown;
use crate::census::Lanes;
use crate::host::Host;
use crate::query::Query;
use crate::setting::Setting;

/// Stands for a vertex or slot that is not in the core.
const OUTSIDE: u32 = u32::MAX;

pub(crate) struct Readout {
    /// For each row of the answer in turn, the core's vertices or slots whose [cells](Query::cells) make it up.
    sources: Vec<u32>,
    /// How many each row has. An undirected edge's count may be shared between its two slots in any way.
    per_row: usize,
    columns: usize,
    lanes: Option<Lanes>,
}

impl Readout {
    pub(crate) fn new(query: &Query, setting: &Setting, host: &Host) -> Self {
        let (graph, columns) = (setting.graph, query.columns(setting.breakdown));
        let per_row = if setting.breakdown == Breakdown::PerEdge && !graph.is_directed() { 2 } else { 1 };
        let slot = |(u, v)| host.graph.slot(host.name(u)?, host.name(v)?).map(|slot| slot as u32);
        let sources = match setting.breakdown {
            Breakdown::Total | Breakdown::PerPair => vec![0],
            Breakdown::PerVertex | Breakdown::PerOrbit => {
                graph.vertices().map(|v| host.name(v).unwrap_or(OUTSIDE)).collect()
            }
            Breakdown::PerEdge => {
                let arcs = graph.edges().flat_map(|(u, v)| [(u, v), (v, u)].into_iter().take(per_row));
                arcs.map(|arc| slot(arc).unwrap_or(OUTSIDE)).collect()
            }
        };
        Self { sources, per_row, columns, lanes: setting.lanes }
    }

    /// The entries of the tally, but for their scale, from the value of each cell.
    pub(crate) fn gather<T: Sum + Into<BigInt>>(
        &self,
        cell: impl Fn(usize) -> T,
    ) -> impl Iterator<Item = BigInt> {
        let number = move |row: &[u32], column: usize| {
            let cell =
                |&source: &u32| (source != OUTSIDE).then(|| cell(source as usize * self.columns + column));
            match row {
                [source] => cell(source).map_or(BigInt::ZERO, T::into),
                _ => row.iter().filter_map(cell).sum::<T>().into(),
            }
        };
        let blocks = |rows: usize| iproduct!(self.sources.chunks(rows * self.per_row), 0..self.columns);
        match self.lanes {
            None => Either::Left(blocks(1).map(move |(row, column)| number(row, column))),
            Some(lanes) => Either::Right(blocks(Lanes::ROWS).map(move |(rows, column)| {
                lanes.pack(rows.chunks(self.per_row).map(|row| number(row, column)))
            })),
        }
    }
}
