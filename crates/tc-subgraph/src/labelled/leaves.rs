//! The ways to give distinct images to a few free vertices that have no edges among them.
//!
//! With p(B) the total weight of giving all of B one image, Möbius inversion over the partitions gives
//!
//! ```text
//! ways(S) = Σ_{B ⊆ S, min S ∈ B} (−1)^(|B| − 1) (|B| − 1)! p(B) ways(S ∖ B)
//! ```

use tc_graph::pattern::{Mask, bit, members};

use super::blocks;
use super::number::Number;
use super::state::{Set, State};

/// The sum takes 3^k / 2 steps for k vertices. Stored work depends on it.
pub(super) const MAX_LEAVES: u32 = 6;

/// (−1)^i i!.
const COEFFICIENTS: [i128; MAX_LEAVES as usize] = [1, -1, 2, -6, 24, -120];

/// Scratch, by subset of the leaves.
#[derive(Default)]
pub(super) struct Leaves {
    /// The subset's vertices, and the images that they all have left.
    common: Vec<(Mask, Set)>,
    terms: Vec<Number>,
    ways: Vec<Number>,
}

/// p(B), for these `vertices` and the `images` that they share.
#[inline]
fn together(state: &State, vertices: Mask, images: Set) -> Number {
    if !state.space.is_weighted() {
        return Number::Small(images.size.into());
    }
    if let Some(sum) = state.small_weight(vertices, images) {
        return Number::Small(sum);
    }
    let (mut sum, first) = (Number::ZERO, vertices.trailing_zeros() as usize);
    for image in blocks::members(state.blocks(images)) {
        let others = members(vertices & !bit(first));
        sum +=
            &others.fold(state.weight(first, image), |product, other| &product * &state.weight(other, image));
    }
    sum
}

impl Leaves {
    /// The sets that it makes stay in the `state`.
    #[inline]
    pub(super) fn count(&mut self, state: &mut State, leaves: Mask) -> Number {
        if leaves.is_power_of_two() {
            let images = state.list(leaves.trailing_zeros() as usize);
            return together(state, leaves, images);
        }
        let Self { common, terms, ways } = self;
        common.clear();
        common.push((0, Set::default()));
        for leaf in members(leaves) {
            let (own, known) = (state.list(leaf), common.len());
            common.push((bit(leaf), own));
            for subset in 1..known {
                let (vertices, images) = common[subset];
                common.push((vertices | bit(leaf), state.intersection(images, own)));
            }
        }
        let term = |&(vertices, images): &(Mask, Set)| match images.size {
            0 => Number::ZERO,
            _ => {
                &Number::Small(COEFFICIENTS[vertices.count_ones() as usize - 1])
                    * &together(state, vertices, images)
            }
        };
        terms.clear();
        terms.extend(common.iter().map(term));
        ways.clear();
        ways.resize(terms.len(), Number::ONE);
        // The whole set needs only the subsets that lack its first vertex.
        let whole = terms.len() - 1;
        for subset in (2..whole).step_by(2).chain([whole]) {
            let others = subset & (subset - 1);
            let (mut sum, mut rest) = (terms[subset].clone(), others);
            while rest != 0 {
                if !terms[subset & !rest].is_zero() {
                    sum += &(&terms[subset & !rest] * &ways[rest]);
                }
                rest = (rest - 1) & others;
            }
            ways[subset] = sum;
        }
        std::mem::replace(&mut ways[whole], Number::ZERO)
    }
}
