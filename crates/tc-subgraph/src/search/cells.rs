//! Where a search notes the copies that it finds.

use tc_combinatorics::BigInt;
use tc_plan::Tally;

use crate::host::Host;
use crate::query::Query;
use crate::readout::Readout;
use crate::setting::Setting;
use crate::{Breakdown, Graph};

/// The cells, as [`Query::cells`] lays them out.
pub(super) struct CellMap {
    breakdown: Breakdown,
    cells: usize,
    columns: usize,
    roles: Vec<usize>,
    edge_roles: Vec<Vec<usize>>,
    readout: Readout,
    /// How often the answer has each copy.
    pub(super) factor: BigInt,
}

impl CellMap {
    pub(super) fn new(query: &Query, setting: &Setting, host: &Host) -> Self {
        let breakdown = setting.breakdown;
        let (cells, columns) = (query.cells(breakdown, &host.graph), query.columns(breakdown));
        let (readout, factor) = (Readout::new(query, setting, host), query.factor(setting).into());
        let (roles, edge_roles) = (query.roles(breakdown), query.edge_roles(setting.graph.is_directed()));
        Self { breakdown, cells, columns, roles, edge_roles, readout, factor }
    }
}

/// A search adds less than 2⁴⁰ in one step, so a `u128` lasts for longer than any run.
pub(super) struct Cells<'a> {
    map: &'a CellMap,
    graph: &'a Graph,
    counts: Vec<u128>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(map: &'a CellMap, graph: &'a Graph) -> Self {
        Self { map, graph, counts: vec![0; map.cells] }
    }

    #[inline]
    pub(super) fn breakdown(&self) -> Breakdown {
        self.map.breakdown
    }

    /// Notes copies that are found for the first time.
    #[inline]
    pub(super) fn add_total(&mut self, copies: u128) {
        if self.breakdown() == Breakdown::Total {
            self.counts[0] += copies;
        }
    }

    /// Notes copies that send the pattern's `vertex` to `image`.
    #[inline]
    pub(super) fn add_vertex(&mut self, vertex: usize, image: u32, copies: u128) {
        if matches!(self.breakdown(), Breakdown::PerVertex | Breakdown::PerOrbit) {
            self.counts[image as usize * self.map.columns + self.map.roles[vertex]] += copies;
        }
    }

    /// Notes copies that send the pattern's arc or edge from `tail` to `head` to the one from `u` to `v`.
    #[inline]
    pub(super) fn add_edge(&mut self, [tail, head]: [usize; 2], [u, v]: [u32; 2], copies: u128) {
        if self.breakdown() == Breakdown::PerEdge {
            let (columns, role) = (self.map.columns, self.map.edge_roles[tail][head]);
            self.graph.slot(u, v).into_iter().for_each(|slot| self.counts[slot * columns + role] += copies);
        }
    }

    pub(super) fn into_tally(self) -> Tally {
        self.map.readout.gather(|cell| self.counts[cell]).map(|copies| copies * &self.map.factor).collect()
    }
}
