//! Paths and cycles. With w_j(S) the walks through j of f free vertices that stay in S,
//!
//! ```text
//! paths through j vertices = Σ_{|S| ≤ j} (−1)^(j − |S|) C(f − |S|, j − |S|) w_j(S)
//! ```
//!
//! Every question takes that form once it is known which vertices may come first and last. A fixed end is no free
//! vertex, and its neighbours come first or last. A cycle is a path with both ends fixed at its greatest vertex.

use itertools::{Itertools, iproduct};
use multiversion::multiversion;
use num_bigint::BigInt;
use tc_combinatorics::binomial_estimate;
use tc_plan::{Control, Cost, Error, Tally, Unit};

use super::bounds::permanent_bits;
use super::labels::Chain;
use super::walks::{Digraph, LANE_BITS, LANES, Lanes, Walks, lowest};
use super::weights::{StepWeights, moduli};
use super::{Job, MAX_ITEM_BITS, SubsetSum, Tuning, check_size, predecessors, select};
use crate::Graph;

/// The free vertices and one to start from fill a word.
const MAX_VERTICES: usize = 63;

/// The directed paths or cycles on each of some numbers of vertices.
pub(super) struct Paths {
    /// One job each. Their counts add up.
    parts: Vec<FreePaths>,
    /// For each answer, the free vertices that its paths go through.
    lengths: Vec<usize>,
}

/// The paths through the vertices `0..free`. They start from one more vertex, the *source*, which has the next number.
struct FreePaths {
    /// For each free vertex.
    predecessors: Vec<u64>,
    /// With labels, those of them that each step may come from.
    by_step: Vec<Vec<u64>>,
    /// The vertices, the source included, that a path may end at.
    last: u64,
    /// A step to the source stands for the one to a fixed end.
    weights: Option<StepWeights>,
}

impl Paths {
    /// The cycles of these `sizes`. An undirected one is counted in both directions.
    pub(super) fn cycles(graph: &Graph, sizes: &[usize]) -> Result<Self, Error> {
        check_size(graph.vertex_count(), MAX_VERTICES + 1)?;
        let (arcs, lengths) = (predecessors(graph), sizes.iter().map(|size| size - 1).collect_vec());
        let roots = (lengths.iter().copied().min().unwrap_or(0)..arcs.len()).rev();
        let parts =
            roots.map(|root| FreePaths::new(graph, &arcs, &(0..root).collect_vec(), Some(root), Some(root)));
        Ok(Self { parts: parts.collect(), lengths })
    }

    /// The paths of these `sizes`, with the ends that are given. Those differ, and each size has room for them.
    pub(super) fn open(graph: &Graph, sizes: &[usize], ends: [Option<u32>; 2]) -> Result<Self, Error> {
        check_size(graph.vertex_count(), MAX_VERTICES)?;
        let [from, to] = ends.map(|end| end.map(|end| end as usize));
        let free = (0..graph.vertex_count()).filter(|&v| Some(v) != from && Some(v) != to).collect_vec();
        let lengths = sizes.iter().map(|size| size - ends.iter().flatten().count()).collect();
        Ok(Self { parts: [FreePaths::new(graph, &predecessors(graph), &free, from, to)].into(), lengths })
    }

    /// The embeddings of a cycle with labels. Any of its vertices may be the one with the greatest image.
    pub(super) fn labelled_cycles(graph: &Graph, chain: &Chain) -> Result<Self, Error> {
        check_size(graph.vertex_count(), MAX_VERTICES + 1)?;
        let (arcs, steps) =
            (predecessors(graph), (0..chain.len()).map(|at| chain.predecessors(at, graph)).collect_vec());
        let roots = iproduct!((chain.len() - 1..arcs.len()).rev(), 0..chain.len());
        let parts = roots.filter(|&(root, at)| chain.fits(at, graph, root as u32)).map(|(root, at)| {
            let free = (0..root).collect_vec();
            let along = |arcs: &Vec<u128>| FreePaths::new(graph, arcs, &free, Some(root), Some(root));
            along(&arcs)
                .stepping(steps.iter().cycle().skip(at + 1).take(chain.len()).map(along).collect(), true)
        });
        Ok(Self { parts: parts.collect(), lengths: vec![chain.len() - 1] })
    }

    /// The embeddings of a path with labels, with the ends that are given.
    pub(super) fn labelled(graph: &Graph, chain: &Chain, ends: [Option<u32>; 2]) -> Result<Self, Error> {
        let Self { mut parts, lengths } = Self::open(graph, &[chain.len()], ends)?;
        let [from, to] = ends.map(|end| end.map(|end| end as usize));
        let free = (0..graph.vertex_count()).filter(|&v| Some(v) != from && Some(v) != to).collect_vec();
        let step = |at: usize| {
            let mut step = FreePaths::new(graph, &chain.predecessors(at, graph), &free, from, to);
            if at == 0 {
                let from_source = |&v: &usize| u64::from(chain.fits(0, graph, v as u32)) << free.len();
                step.predecessors = free.iter().map(from_source).collect();
            }
            step
        };
        let steps = (usize::from(from.is_some())..chain.len()).map(step).collect();
        let can_start = ends[0].is_none_or(|from| chain.fits(0, graph, from));
        let part = parts.pop().filter(|_| can_start).map(|part| part.stepping(steps, to.is_some()));
        Ok(Self { parts: Vec::from_iter(part), lengths })
    }

    fn longest(&self) -> usize {
        self.lengths.iter().copied().max().unwrap_or(0)
    }
}

impl SubsetSum for Paths {
    fn moduli(&self) -> Result<Vec<u64>, Error> {
        let shortest = self.lengths.iter().copied().min().unwrap_or(0);
        let bound: f64 = self.parts.iter().map(|part| libm::exp2(part.bits(shortest, self.longest()))).sum();
        let weights = self.parts.first().and_then(|part| part.weights.as_ref());
        moduli(weights, libm::log2(bound.max(1.0)), self.longest() + 1)
    }

    fn jobs(&self, tuning: &Tuning) -> Vec<Job> {
        let job = |part: &FreePaths| Job {
            cost: Cost::new(part.seconds(self.longest(), tuning), 1e6),
            item_bits: part.outer_bits(self.longest()).0,
        };
        self.parts.iter().map(job).collect()
    }

    fn count(&self, modulus: u64, unit: Unit, control: &Control) -> Result<Tally, Error> {
        self.parts[unit.job].count(&self.lengths, modulus, unit, control)
    }
}

impl FreePaths {
    fn new(graph: &Graph, arcs: &[u128], free: &[usize], from: Option<usize>, to: Option<usize>) -> Self {
        let row = |vertex: usize| {
            let follows_source = from.is_none_or(|from| arcs[vertex] >> from & 1 == 1);
            select(arcs[vertex], free) | u64::from(follows_source) << free.len()
        };
        let arc = |tail: usize, head: usize| {
            Some([free.get(tail).copied().or(from)?, free.get(head).copied().or(to)?])
        };
        Self {
            weights: StepWeights::of(graph, free.len() + 1, arc),
            predecessors: free.iter().copied().map(row).collect(),
            by_step: Vec::new(),
            last: to.map_or(u64::MAX, row),
        }
    }

    /// The paths whose every step is along the arcs of one of these `steps` in turn, the last to a fixed end if it `has_end`.
    fn stepping(self, mut steps: Vec<Self>, has_end: bool) -> Self {
        let last = steps.pop_if(|_| has_end).map_or(self.last, |step| step.last);
        Self { by_step: steps.into_iter().map(|step| step.predecessors).collect(), last, ..self }
    }

    fn free(&self) -> usize {
        self.predecessors.len()
    }

    /// Of the vertices that no lane stands for, how many of the greatest number the items, and how many count within
    /// one. Most items would be empty if there were many of the first kind for a short path.
    fn outer_bits(&self, longest: usize) -> (usize, usize) {
        let outer = self.free().saturating_sub(LANE_BITS);
        let items = outer.min(3 * longest).min(MAX_ITEM_BITS);
        (items, outer - items)
    }

    /// log₂ of a bound on the paths of any one length in a range.
    fn bits(&self, shortest: usize, longest: usize) -> f64 {
        let degrees = self.predecessors.iter().map(|row| row.count_ones() as usize);
        let last = (self.last & lowest(self.free() + 1)).count_ones() as usize;
        // Close a path through the source, and give each vertex that it misses a loop: that is a term of a permanent.
        let loops = usize::from(shortest < self.free());
        let as_permanent = permanent_bits(degrees.clone().map(|degree| degree + loops).chain([last]));
        // Or follow it backwards, with a choice of predecessor at each vertex.
        let choices = degrees.sorted_unstable().rev().take(longest.saturating_sub(1)).chain([last]);
        as_permanent.min(choices.map(|choices| libm::log2(choices.max(1) as f64)).sum())
    }

    fn seconds(&self, longest: usize, tuning: &Tuning) -> f64 {
        let (free, longest) = (self.free(), longest.min(self.free()));
        let arcs: u32 = self.predecessors.iter().map(|row| (row & lowest(free)).count_ones()).sum();
        let (density, outer) =
            (f64::from(arcs) / (free * free).max(1) as f64, free.saturating_sub(LANE_BITS));
        let blocks = |size: usize| {
            binomial_estimate(outer, size)
                * tuning.step((size + LANE_BITS) as f64, density, self.weights.is_some())
        };
        longest as f64 * (0..=longest.min(outer)).map(blocks).sum::<f64>()
    }

    /// One unit's part of the count for each of the `lengths`.
    fn count(&self, lengths: &[usize], modulus: u64, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let (free, longest) = (self.free(), lengths.iter().copied().max().unwrap_or(0).min(self.free()));
        let mut sums = vec![vec![Lanes::ZERO; longest + 1]; longest + 1];
        let digraph = |arcs: &Vec<u64>| {
            Digraph::new(arcs, 1, free, modulus)
                .weighted(self.weights.as_ref().map(|own| own.residues(modulus)), modulus)
        };
        let digraphs = [&self.predecessors].into_iter().chain(&self.by_step).map(digraph).collect_vec();
        add_walks(self, &digraphs, unit, &mut sums, control)?;
        let (binomials, modulus) = (pascal(free), i128::from(modulus));
        let count = |&length: &usize| {
            let terms =
                iproduct!(sums.iter().enumerate(), 0..LANES.min(1 << free)).map(|((outer, sums), lane)| {
                    let size = outer + lane.count_ones() as usize;
                    let (Some(walks), Some(missing)) = (sums.get(length), length.checked_sub(size)) else {
                        return 0;
                    };
                    let term =
                        i128::from(walks.0[lane]) * i128::from(binomials[free - size][missing]) % modulus;
                    if missing % 2 == 0 { term } else { -term }
                });
            BigInt::from(terms.sum::<i128>())
        };
        Ok(lengths.iter().map(count).collect())
    }
}

/// Adds w_j(S) for the unit's sets S to `sums[s][j]`, where S has s vertices that no lane stands for. The first of the
/// `digraphs` serves for each step that has none of its own.
#[multiversion(targets("x86_64+avx512f+avx512vl+bmi1+bmi2+popcnt", "x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_walks(
    paths: &FreePaths,
    digraphs: &[Digraph],
    unit: Unit,
    sums: &mut [Vec<Lanes>],
    control: &Control,
) -> Result<(), Error> {
    let (mut walks, longest, mut steps) = (Walks::new(), sums.len() - 1, 0);
    let ((item_bits, inner_bits), in_lanes) =
        (paths.outer_bits(longest), lowest(paths.free().min(LANE_BITS)));
    for item in unit.items(1 << item_bits).filter(|item| item.count_ones() as usize <= longest) {
        let mut outer = (item as u64) << inner_bits;
        while outer >> inner_bits == item as u64 {
            let Some(sums) = sums.get_mut(outer.count_ones() as usize) else {
                // Until a carry clears the lowest bit, all sets are too large as well.
                outer += 1 << outer.trailing_zeros();
                continue;
            };
            control.check()?;
            walks.clear();
            walks.start(paths.free(), &Lanes::ONE);
            for (length, sum) in sums.iter_mut().enumerate() {
                let digraph = digraphs.get(length).unwrap_or(&digraphs[0]);
                if length > 0 {
                    walks.step(digraph, outer << LANE_BITS | in_lanes);
                }
                *sum = digraph.reduced(&sum.plus(&walks.going_on(digraph, paths.last, paths.free())));
            }
            (outer, steps) = (outer + 1, steps + longest as u64);
        }
    }
    control.count_operations(steps * LANES as u64);
    Ok(())
}

/// The rows of Pascal's triangle up to `last`. Those up to 63 stay below 2⁶⁰.
fn pascal(last: usize) -> Vec<Vec<u64>> {
    let next = |row: &Vec<u64>| {
        Some([1].into_iter().chain(row.windows(2).map(|pair| pair[0] + pair[1])).chain([1]).collect())
    };
    std::iter::successors(Some(vec![1]), next).take(last + 1).collect()
}
