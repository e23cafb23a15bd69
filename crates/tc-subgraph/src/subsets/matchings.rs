//! Matchings in 2^(n/2) steps, after Björklund.
//!
//! Pair the 2h vertices up, whether or not they are adjacent. A matching of h − p edges and the pairs together form
//! cycles and p paths that alternate between the two, and go through each pair once. So count, for each set T of
//! pairs, the ways to lay alternating *walks* of h pairs in all within T, each through its own greatest pair, its
//! *head*, just once. With C and P the closed and the open walks of one head, and x counting their pairs,
//!
//! ```text
//! Σ_p (matchings of h − p edges) y^p = Σ_T (−1)^(h − |T|) [x^h] Π_{head ∈ T} (1 + C(x) + y P(x))
//! ```
//!
//! A head's factor depends only on the pairs below it, so the sets T share their products along a tree. Multiplying by
//! a factor takes no multiplication: the coefficient of x^d is the number of walks that set out after d steps.

use itertools::Itertools;
use multiversion::multiversion;
use tc_plan::{Control, Cost, Error, Tally, Unit};

use super::bounds::{factorial_bits, permanent_bits};
use super::walks::{Digraph, LANE_BITS, LANES, Lanes, Walks, lowest};
use super::weights::{StepWeights, moduli};
use super::{Job, MAX_ITEM_BITS, SubsetSum, Tuning, check_size, predecessors};
use crate::Graph;

/// An item leaves so many pairs open, so that it is far more work than the heads before them, which each item redoes.
/// Stored work depends on it.
const PAIRS_PER_ITEM: usize = 6;

/// The matchings of each of some sizes in an undirected graph.
pub(super) struct Matchings {
    /// A walk is at the vertex by which it entered a pair, and leaves by the other one. The pairs are 2i and 2i + 1.
    predecessors: Vec<u64>,
    weights: Option<StepWeights>,
    sizes: Vec<usize>,
}

/// A coefficient for each power of y, and within it for each power of x up to h.
type Polynomial = Vec<Vec<Lanes>>;

impl Matchings {
    pub(super) fn new(graph: &Graph, sizes: &[usize]) -> Result<Self, Error> {
        check_size(graph.vertex_count(), 64)?;
        let evens = u64::MAX / 3;
        let partners = |row: u128| (row as u64 & evens) << 1 | (row as u64) >> 1 & evens;
        let mut predecessors = predecessors(graph).into_iter().map(partners).collect_vec();
        predecessors.resize(predecessors.len().next_multiple_of(2), 0);
        let weights = StepWeights::of(graph, predecessors.len(), |entered, next| Some([entered ^ 1, next]));
        Ok(Self { weights, predecessors, sizes: sizes.into() })
    }

    fn pairs(&self) -> usize {
        self.predecessors.len() / 2
    }

    /// The highest power of y that is asked for.
    fn most_paths(&self) -> usize {
        self.sizes.iter().map(|&size| self.pairs().saturating_sub(size)).max().unwrap_or(0)
    }

    /// The pairs, after those of the lanes, whose presence in T numbers the items.
    fn item_bits(&self) -> usize {
        self.pairs().saturating_sub(LANE_BITS + PAIRS_PER_ITEM).min(MAX_ITEM_BITS)
    }

    fn degrees(&self) -> impl Iterator<Item = usize> {
        self.predecessors.iter().map(|row| row.count_ones() as usize)
    }
}

impl SubsetSum for Matchings {
    fn moduli(&self) -> Result<Vec<u64>, Error> {
        let (n, degrees) = (2 * self.pairs(), self.degrees().sorted_unstable().rev().collect_vec());
        let edges = degrees.iter().sum::<usize>() / 2;
        let binomial_bits = |n: usize, k: usize| {
            n.checked_sub(k).map_or(0.0, |rest| factorial_bits(n) - factorial_bits(k) - factorial_bits(rest))
        };
        // Choose the vertices, which have at most the root of their permanent as perfect matchings; or the edges.
        let bits = |&size: &usize| {
            let by_vertices =
                binomial_bits(n, 2 * size) + permanent_bits(degrees.iter().copied().take(2 * size)) / 2.0;
            by_vertices.min(binomial_bits(edges, size))
        };
        let largest = self.sizes.iter().copied().max().unwrap_or(0);
        moduli(self.weights.as_ref(), self.sizes.iter().map(bits).fold(0.0, f64::max), largest)
    }

    fn jobs(&self, tuning: &Tuning) -> Vec<Job> {
        let (pairs, outer) = (self.pairs(), self.pairs().saturating_sub(LANE_BITS));
        let density = self.degrees().sum::<usize>() as f64 / (4 * pairs * pairs).max(1) as f64;
        // The walks for y^p have taken p steps already, and all but the last power have two kinds.
        let steps: usize =
            (0..=self.most_paths()).map(|p| (pairs - p) * (1 + usize::from(p < self.most_paths()))).sum();
        let step =
            tuning.step((2 * LANE_BITS + outer.saturating_sub(2)) as f64, density, self.weights.is_some());
        let seconds = libm::exp2(outer as f64) * steps as f64 * step;
        let bytes = (size_of::<Lanes>() * (pairs + 2) * (pairs + 1) * (self.most_paths() + 1)) as f64;
        vec![Job { cost: Cost::new(seconds, 1e5 + bytes), item_bits: self.item_bits() }]
    }

    fn count(&self, modulus: u64, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let digraph = &Digraph::new(&self.predecessors, 2, self.pairs(), modulus)
            .weighted(self.weights.as_ref().map(|own| own.residues(modulus)), modulus);
        let (pairs, in_lanes) = (self.pairs(), self.pairs().min(LANE_BITS));
        let zero = vec![vec![Lanes::ZERO; pairs + 1]; self.most_paths() + 1];
        let sums = [(); 2].map(|()| vec![Lanes::ZERO; zero.len()]);
        let mut tree = Tree { digraph, walks: Walks::new(), half: zero[0].clone(), sums, control };
        let (mut first, mut spare) = (zero.clone(), vec![zero; pairs]);
        first[0][0] = Lanes::ONE;
        for head in 0..in_lanes {
            multiply(&mut tree, &first, head, lowest(2 * head), &mut spare[0]);
            std::mem::swap(&mut first, &mut spare[0]);
        }
        for item in unit.items(1 << self.item_bits()) {
            tree.descend(&first, in_lanes, lowest(2 * in_lanes), (item, self.item_bits()), &mut spare)?;
        }
        let count = |paths: usize| {
            let terms = (0..2).cartesian_product(0..LANES.min(1 << in_lanes)).map(|(parity, lane)| {
                let term = i128::from(tree.sums[parity][paths].0[lane]);
                if (pairs + in_lanes + parity + lane.count_ones() as usize).is_multiple_of(2) {
                    term
                } else {
                    -term
                }
            });
            terms.sum::<i128>()
        };
        Ok(self.sizes.iter().map(|&size| pairs.checked_sub(size).map_or(0, count).into()).collect())
    }
}

/// A walk through the tree of sets T.
struct Tree<'a> {
    digraph: &'a Digraph,
    walks: Walks,
    /// By power of x: the product, times the half of an open walk that leaves the head by its first vertex.
    half: Vec<Lanes>,
    /// The coefficients of x^h: by the parity of the pairs in T, all of the lanes' counted, and by power of y.
    sums: [Vec<Lanes>; 2],
    control: &'a Control,
}

impl Tree<'_> {
    /// Adds every T that has these `vertices` below the pair `head`, for which the `product` is given. The next so
    /// many `bits` of an `item` say whether it has the next pairs.
    fn descend(
        &mut self,
        product: &Polynomial,
        head: usize,
        vertices: u64,
        (item, bits): (usize, usize),
        spare: &mut [Polynomial],
    ) -> Result<(), Error> {
        let pairs = self.half.len() - 1;
        let Some((next, spare)) = spare.split_first_mut().filter(|_| head < pairs) else {
            let sums = self.sums[vertices.count_ones() as usize / 2 % 2].iter_mut().zip(product);
            sums.for_each(|(sum, by_x)| *sum = self.digraph.reduced(&sum.plus(&by_x[pairs])));
            return self.control.check();
        };
        let rest = (item >> 1, bits.saturating_sub(1));
        if bits == 0 || item & 1 == 0 {
            self.descend(product, head + 1, vertices, rest, spare)?;
        }
        if bits == 0 || item & 1 == 1 {
            multiply(self, product, head, vertices, next);
            self.descend(next, head + 1, vertices | 3 << (2 * head), rest, spare)?;
        }
        Ok(())
    }
}

/// Writes `product` · (1 + C + y P) to `next`, for the walks of a `head` among these `vertices`.
#[multiversion(targets("x86_64+avx512f+avx512vl+bmi1+bmi2+popcnt", "x86_64+avx2+bmi1+bmi2+popcnt"))]
fn multiply(tree: &mut Tree, product: &Polynomial, head: usize, vertices: u64, next: &mut Polynomial) {
    let Tree { digraph, walks, half, .. } = tree;
    let (pairs, [first, second]) = (half.len() - 1, [2 * head, 2 * head + 1]);
    next.iter_mut().zip(product).for_each(|(next, product)| next.copy_from_slice(product));
    for (paths, product) in product.iter().enumerate() {
        // To be at `second` is to leave by `first`. The walk closes if it can enter `second` again.
        walks.clear();
        for degree in paths + 1..=pairs {
            walks.step(digraph, vertices);
            walks.start(second, &product[degree - 1].masked(&digraph.presence[second]));
            let closed = walks.going_on(digraph, digraph.predecessors(second), second);
            next[paths][degree] = digraph.reduced(&next[paths][degree].plus(&closed));
            half[degree] = digraph.reduced(&walks.ending_in(u64::MAX));
        }
        let Some(next) = next.get_mut(paths + 1) else { break };
        walks.clear();
        for degree in paths + 1..=pairs {
            walks.step(digraph, vertices);
            walks.start(first, &half[degree]);
            next[degree] = digraph.reduced(&next[degree].plus(&walks.ending_in(u64::MAX)));
        }
    }
}
