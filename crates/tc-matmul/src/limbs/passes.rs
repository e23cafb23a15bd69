//! Which planes of digits are multiplied, and how their products add up.
//!
//! With x = 2^width, two limbs a side take three products in place of four, by Karatsuba's identity:
//!
//! ```text
//! (A₀ + A₁·x)·(B₀ + B₁·x) = (1 + x)·(A₀·B₀ + A₁·B₁·x) + x·(A₁ − A₀)·(B₀ − B₁)
//! ```

use num_bigint::BigInt;

use super::Plan;
use super::cut::DIFFERENCE;
use crate::sink::Term;

/// One product of digit planes, and where it goes.
pub(super) struct Pass {
    pub(super) planes: [u32; 2],
    /// The high halves, if there are any, go to the next term.
    pub(super) term: usize,
    /// The shift within the term. Each term's first pass has none.
    pub(super) shift: u32,
    pub(super) starts_term: bool,
}

/// A product of two planes, with the weight `multiple`·2^`shift`.
struct Product {
    planes: [u32; 2],
    multiple: u64,
    shift: u32,
}

/// The products, with those of one multiple in the order of their shifts.
fn products(plan: &Plan) -> Vec<Product> {
    let [left, right] = &plan.cuts;
    if plan.is_karatsuba() {
        let product = |plane, multiple, shift| Product { planes: [plane; 2], multiple, shift };
        let (width, multiple) = (left.width, 1 + (1 << left.width));
        return vec![product(0, multiple, 0), product(1, multiple, width), product(DIFFERENCE, 1, width)];
    }
    let product = |i, j| Product { planes: [i, j], multiple: 1, shift: i * left.width + j * right.width };
    let mut all: Vec<_> =
        (0..left.count).flat_map(|i| (0..right.count).map(move |j| product(i, j))).collect();
    all.sort_unstable_by_key(|product| product.shift);
    all
}

/// All passes, and the terms that they add up to.
pub(super) fn passes(plan: &Plan) -> (Vec<Pass>, Vec<Term>) {
    let depth = plan.blocking.block.depth as u64;
    let (mut passes, mut terms) = (Vec::new(), Vec::<Term>::new());
    let (mut term, mut base, mut last_multiple) = (0, 0, 0);
    for Product { planes, multiple, shift } in products(plan) {
        let bound = plan.load(planes).largest * depth;
        let shifted = u128::from(bound) << shift.wrapping_sub(base).min(64);
        let starts_term = multiple != last_multiple
            || plan.halves.is_some()
            || u128::from(terms[term].bound) + shifted > Term::LIMIT.into();
        if starts_term {
            (term, base, last_multiple) = (terms.len(), shift, multiple);
            terms.push(Term { weight: BigInt::from(multiple) << shift, bound });
            terms.extend(plan.halves.map(|halves| {
                let high_bits = 2 * plan.cuts[0].width.max(plan.cuts[1].width) + 1 - halves.low_bits;
                Term { weight: BigInt::from(1) << (shift + halves.low_bits), bound: depth << high_bits }
            }));
        } else {
            terms[term].bound += shifted as u64;
        }
        passes.push(Pass { planes, term, shift: shift - base, starts_term });
    }
    (passes, terms)
}
