//! Paths, cycles and matchings of any length in a small host, by inclusion and exclusion over its vertices.
//!
//! A walk is far easier to count than a path, and a signed sum over the subsets of the host leaves only the walks that
//! repeat no vertex. The subsets are independent of each other, so they make even units and need no memory.
//!
//! | Patterns | Subsets of n vertices | File |
//! |---|---|---|
//! | Paths and cycles | 2^n, or those no larger than the longest pattern | [`paths`] |
//! | Hamiltonian cycles of a bipartite host | C(n, n/2), with far less work for each | [`hamiltonian`] |
//! | Matchings | 2^(n/2) | [`matchings`] |
//! | Perfect matchings of a bipartite host | 2^(n/2 − 1), with far less work for each | [`permanent`] |
//!
//! Each is summed modulo as many numbers as a proven [bound](bounds) on the count asks for. Counts per vertex
//! or edge come from the host and its [`deletions`]. A host that has [`weights`] is counted with them, and a
//! path or a cycle may have [`labels`].

mod bounds;
mod deletions;
mod engine;
mod hamiltonian;
mod labels;
mod matchings;
mod paths;
mod permanent;
mod tuning;
mod walks;
mod weights;

use tc_graph::OUT;
use tc_plan::{Control, Cost, Error, Tally, Unit};

pub(crate) use self::engine::SubsetsEngine;
use self::tuning::Tuning;
use crate::Graph;

/// Some counts in one host, as a sum over subsets. The input alone decides its jobs and their items.
trait SubsetSum: Send + Sync {
    /// Pairwise coprime numbers whose product is over twice every count.
    fn moduli(&self) -> Result<Vec<u64>, Error>;

    /// The work for one modulus.
    fn jobs(&self, tuning: &Tuning) -> Vec<Job>;

    /// One unit's part of some numbers that are congruent to the counts.
    fn count(&self, modulus: u64, unit: Unit, control: &Control) -> Result<Tally, Error>;
}

/// A job of 2^`item_bits` items.
struct Job {
    cost: Cost,
    item_bits: usize,
}

/// The top bits of a subset that number a job's items, at most. Stored work depends on it.
const MAX_ITEM_BITS: usize = 24;

/// For each vertex, those with an arc to it, as bits. The graph has at most 128 vertices.
fn predecessors(graph: &Graph) -> Vec<u128> {
    let mut predecessors = vec![0; graph.vertex_count()];
    for u in graph.vertices() {
        for slot in graph.slots(u).filter(|&slot| graph.direction(slot) & OUT != 0) {
            predecessors[graph.ends()[slot] as usize] |= 1 << u;
        }
    }
    predecessors
}

/// The bits of `row` at the `kept` positions, in their order.
fn select(row: u128, kept: &[usize]) -> u64 {
    kept.iter().rev().fold(0, |bits, &position| bits << 1 | (row >> position & 1) as u64)
}

/// `array::from_fn` as a plain loop, which is compiled for the instruction set of the kernel that it is in.
#[inline(always)]
fn each_lane<T: Copy + Default, const LANES: usize>(value: impl Fn(usize) -> T) -> [T; LANES] {
    let (mut lanes, mut lane) = ([T::default(); LANES], 0);
    while lane < LANES {
        lanes[lane] = value(lane);
        lane += 1;
    }
    lanes
}

fn check_size(vertices: usize, most: usize) -> Result<(), Error> {
    match vertices <= most {
        true => Ok(()),
        false => Err(Error::Limit { what: "the number of host vertices for `subsets`", limit: most as u64 }),
    }
}
