//! Counts walks in sixteen induced subgraphs at once, one in each lane, with additions alone.
//!
//! The subgraphs differ in the first few vertices. A modulus is 2⁶³, which wrapping words respect, or 2^b − 1, where a
//! number is reduced by adding its bits above b to those below. With b ≤ 57 a reduced number is below 2⁵⁷ + 2²⁰, so 127
//! of them add up within a word, and no sum here has more than 66.
//!
//! With weights, a step multiplies as well, and a modulus is a prime 2²⁸ − c with c < 2¹⁶. Three folds bring any word below
//! 2²⁹ + 2¹⁸, so 64 of those times a residue, and a few more without, add up within a word.

use std::array::from_fn;

use super::each_lane;

/// The bits of a lane's number. Stored work depends on it.
pub(super) const LANE_BITS: usize = 4;
pub(super) const LANES: usize = 1 << LANE_BITS;

/// Pairwise coprime, as the exponents are. Their product is over 2³³⁰, and 64! is under 2²⁹⁷.
pub(super) const MODULI: [u64; 6] =
    [1 << 63, (1 << 57) - 1, (1 << 56) - 1, (1 << 55) - 1, (1 << 53) - 1, (1 << 47) - 1];

/// With weights, a modulus is below two to the first of these, by less than the second.
pub(super) const WEIGHTED_BITS: u32 = 28;
pub(super) const WEIGHTED_SPAN: u64 = 1 << 16;

/// A number for each subgraph.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [u64; LANES]);

impl Lanes {
    pub(super) const ZERO: Self = Self([0; LANES]);
    pub(super) const ONE: Self = Self([1; LANES]);

    #[inline(always)]
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self(each_lane(|lane| self.0[lane].wrapping_add(other.0[lane])))
    }

    /// Zero in the lanes that `mask` is zero in.
    #[inline(always)]
    pub(super) fn masked(&self, mask: &Self) -> Self {
        Self(each_lane(|lane| self.0[lane] & mask.0[lane]))
    }
}

/// A digraph of up to 64 vertices, and a modulus to count its walks by.
pub(super) struct Digraph {
    /// For each vertex, those with an arc to it.
    predecessors: [u64; 64],
    /// For each vertex, all ones in the lanes that have it.
    pub(super) presence: [Lanes; 64],
    /// The bits that stay, the shift that brings the others down, and which of those count.
    reduction: (u64, u32, u64),
    /// The residue of each step's weight, by its end and then its start, and the c of the modulus.
    weights: Option<(Box<[[u32; 64]; 64]>, u32)>,
}

impl Digraph {
    /// Bit i of a lane's number tells whether it has the i-th `group` of consecutive vertices, of the first `groups`.
    pub(super) fn new(predecessors: &[u64], group: usize, groups: usize, modulus: u64) -> Self {
        let is_present = |vertex: usize, lane: usize| {
            vertex / group >= groups.min(LANE_BITS) || lane >> (vertex / group) & 1 == 1
        };
        Self {
            predecessors: from_fn(|vertex| predecessors.get(vertex).copied().unwrap_or(0)),
            presence: from_fn(|vertex| {
                Lanes(each_lane(|lane| if is_present(vertex, lane) { u64::MAX } else { 0 }))
            }),
            reduction: match modulus.is_power_of_two() {
                true => (modulus - 1, 0, 0),
                false => (modulus, modulus.count_ones(), u64::MAX),
            },
            weights: None,
        }
    }

    /// The same with the `residues` of some weights, if there are any. Its `modulus` must then be of their kind.
    pub(super) fn weighted(self, residues: Option<Box<[[u32; 64]; 64]>>, modulus: u64) -> Self {
        Self { weights: residues.map(|own| (own, ((1 << WEIGHTED_BITS) - modulus) as u32)), ..self }
    }

    #[inline(always)]
    pub(super) fn predecessors(&self, vertex: usize) -> u64 {
        self.predecessors[vertex % 64]
    }

    /// Congruent numbers that are small enough to be added again.
    #[inline(always)]
    pub(super) fn reduced(&self, sum: &Lanes) -> Lanes {
        if let Some((_, c)) = self.weights {
            let fold = |value: u64, bits: u32| {
                value % (1 << bits)
                    + u64::from((value >> bits) as u32) * u64::from(c << (bits - WEIGHTED_BITS))
            };
            return Lanes(each_lane(|lane| fold(fold(fold(sum.0[lane], 32), WEIGHTED_BITS), WEIGHTED_BITS)));
        }
        let (low, shift, high) = self.reduction;
        Lanes(each_lane(|lane| (sum.0[lane] & low) + (sum.0[lane] >> (shift % 64) & high)))
    }
}

/// The walks of one length, by the vertex that they end at.
pub(super) struct Walks {
    /// The present counts, and room for the next.
    tables: [Box<[Lanes; 64]>; 2],
    /// The vertices whose counts are valid, and the sum of those.
    ends: u64,
    total: Lanes,
}

impl Walks {
    pub(super) fn new() -> Self {
        Self { tables: [(); 2].map(|()| Box::new([Lanes::ZERO; 64])), ends: 0, total: Lanes::ZERO }
    }

    /// Leaves no walk.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.ends, self.total) = (0, Lanes::ZERO);
    }

    /// Adds a reduced `count` of walks at a `vertex` that has none.
    #[inline(always)]
    pub(super) fn start(&mut self, vertex: usize, count: &Lanes) {
        self.tables[0][vertex % 64] = *count;
        self.ends |= 1 << vertex;
        self.total = self.total.plus(count);
    }

    /// The walks that end at one of these `vertices`, not reduced.
    #[inline(always)]
    pub(super) fn ending_in(&self, vertices: u64) -> Lanes {
        let (wanted, others) = (self.ends & vertices, self.ends & !vertices);
        let by_complement = others.count_ones() < wanted.count_ones();
        let (mut left, mut sum) = (if by_complement { others } else { wanted }, Lanes::ZERO);
        while left != 0 {
            sum = sum.plus(&self.tables[0][left.trailing_zeros() as usize % 64]);
            left &= left - 1;
        }
        if by_complement {
            Lanes(each_lane(|lane| self.total.0[lane].wrapping_sub(sum.0[lane])))
        } else {
            sum
        }
    }

    /// [`Self::ending_in`], each times the weight of a step from there to `next`.
    #[inline(always)]
    pub(super) fn going_on(&self, digraph: &Digraph, vertices: u64, next: usize) -> Lanes {
        let Some((weights, _)) = &digraph.weights else { return self.ending_in(vertices) };
        let (mut left, mut sum) = (self.ends & vertices, Lanes::ZERO);
        while left != 0 {
            let vertex = left.trailing_zeros() as usize % 64;
            let (counts, weight) = (&self.tables[0][vertex], u64::from(weights[next % 64][vertex]));
            sum = sum.plus(&Lanes(each_lane(|lane| u64::from(counts.0[lane] as u32) * weight)));
            left &= left - 1;
        }
        sum
    }

    /// Makes every walk one arc longer, in each way that ends at an `allowed` vertex.
    #[inline(always)]
    pub(super) fn step(&mut self, digraph: &Digraph, allowed: u64) {
        let (mut left, mut total) = (allowed, Lanes::ZERO);
        while left != 0 {
            let vertex = left.trailing_zeros() as usize % 64;
            let count = digraph
                .reduced(&self.going_on(digraph, digraph.predecessors[vertex], vertex))
                .masked(&digraph.presence[vertex]);
            total = total.plus(&count);
            self.tables[1][vertex] = count;
            left &= left - 1;
        }
        self.tables.swap(0, 1);
        (self.ends, self.total) = (allowed, total);
    }
}

/// The lowest so many bits, up to all 64.
#[inline(always)]
pub(super) fn lowest(bits: usize) -> u64 {
    ((1_u128 << bits) - 1) as u64
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    /// Half of all arcs is the most that one sum can have, and the counts soon fill every bit.
    #[test]
    fn the_longest_sums_stay_exact() {
        let predecessors: Vec<u64> = (0..64).map(|vertex| lowest(32).rotate_left(vertex)).collect();
        for modulus in MODULI {
            let (digraph, mut walks) = (Digraph::new(&predecessors, 1, 0, modulus), Walks::new());
            (0..64).for_each(|vertex| walks.start(vertex, &Lanes([modulus - 1; LANES])));
            for length in 1..70 {
                walks.step(&digraph, u64::MAX);
                let expected = BigUint::from(32_u8).pow(length) * 64_u8 * (modulus - 1) % modulus;
                assert_eq!(BigUint::from(walks.ending_in(u64::MAX).0[5] % modulus), expected);
            }
        }
    }
}
