//! The sparse products of blocks. Following an edge is one vector operation for a whole batch of roots.
//!
//! Each kernel reads lanes of any type through `lift`, and returns its arithmetic's running maximum of what it wrote.

use multiversion::multiversion;

use super::ball::Links;
use super::lists::STRIDE;
use crate::basis::ring::{Arithmetic, LaneRing, Small};

/// Scratch on the stack, in which no vector straddles two cache lines.
#[repr(align(64))]
pub(super) struct CacheLines<T>(pub(super) T);

#[inline(always)]
pub(super) fn zip<A: Copy, B: Copy, const L: usize>(
    a: &[A; L],
    b: &[B; L],
    operation: impl Fn(A, B) -> A,
) -> [A; L] {
    let mut result = *a;
    for lane in 0..L {
        result[lane] = operation(a[lane], b[lane]);
    }
    result
}

/// Marks a loop over entries. Without it, the compiler may give each SIMD lane an entry in place of a root, which is many
/// times slower.
#[inline(always)]
pub(super) fn one_entry_at_a_time() {
    std::hint::black_box(());
}

#[inline(always)]
pub(super) fn greatest<A: Arithmetic, const L: usize>(arithmetic: A, lanes: [A::Value; L]) -> A::Value {
    lanes.into_iter().fold(A::Value::default(), |a, b| arithmetic.raise(a, b))
}

/// The operands of a product with the adjacency matrix.
pub(super) struct Step<'a, I, Weight, const L: usize> {
    pub(super) route: Route<'a>,
    /// By slot of the frame. None stands for ones.
    pub(super) weights: Option<&'a [Weight]>,
    pub(super) input: &'a [[I; L]],
}

/// The lists that a product goes through: those of the target's vertices if it is pulled, and of the input's if that is pushed.
#[derive(Clone, Copy)]
pub(super) struct Route<'a> {
    pub(super) links: Links<'a>,
    pub(super) vertices: &'a [u32],
    /// For each slot, that of the frame, unless they are the same.
    pub(super) origins: Option<&'a [u32]>,
}

/// Sets each entry of `target` to the sum of the input over its vertex's neighbours.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn pull<A: Arithmetic, I: Copy, F: Fn(I) -> A::Value, const L: usize>(
    arithmetic: A,
    step: Step<I, A::Value, L>,
    lift: F,
    target: &mut [[A::Value; L]],
) -> A::Value {
    let Step { route: Route { links, vertices, origins }, weights, input } = step;
    let mut maximum = [A::Value::default(); L];
    for (target, &vertex) in target.iter_mut().zip(vertices) {
        let (slots, ends) = (links.slots(vertex), links.neighbours(vertex));
        let sum = match (weights, origins) {
            (None, _) => gather(arithmetic, input, ends, &lift),
            (Some(weights), None) => weigh(arithmetic, input, ends, weights[slots].iter(), &lift),
            (Some(weights), Some(origins)) => weigh(
                arithmetic,
                input,
                ends,
                origins[slots].iter().map(|&slot| &weights[slot as usize]),
                &lift,
            ),
        };
        (*target, maximum) = (sum, zip(&maximum, &sum, |a, b| arithmetic.raise(a, b)));
    }
    greatest(arithmetic, maximum)
}

/// [`pull`] without weights, from small lanes of which any `run` can be added in small lanes too.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn pull_in_runs<R: LaneRing, const L: usize>(
    ring: R,
    step: Step<i32, R::Value, L>,
    run: usize,
    target: &mut [[R::Value; L]],
) {
    for (target, &vertex) in target.iter_mut().zip(step.route.vertices) {
        let mut sum = [R::Value::default(); L];
        for ends in step.route.links.neighbours(vertex).chunks(run) {
            let part = gather(Small, step.input, ends, |entry| entry);
            sum = zip(&sum, &part, |sum, part| ring.add(sum, ring.widen(part)));
        }
        *target = sum;
    }
}

/// The sum of the entries at `ends`. Two sums side by side halve the chain of additions.
#[inline(always)]
fn gather<A: Arithmetic, I: Copy, const L: usize>(
    arithmetic: A,
    input: &[[I; L]],
    ends: &[u32],
    lift: impl Fn(I) -> A::Value,
) -> [A::Value; L] {
    let add =
        |sum: &[A::Value; L], end: u32| zip(sum, &input[end as usize], |a, b| arithmetic.add(a, lift(b)));
    let ((strides, rest), mut sums) = (ends.as_chunks::<STRIDE>(), [[A::Value::default(); L]; 2]);
    for &[a, b, c, d] in strides {
        sums = [add(&add(&sums[0], a), c), add(&add(&sums[1], b), d)];
    }
    for &end in rest {
        sums[0] = add(&sums[0], end);
    }
    zip(&sums[0], &sums[1], |a, b| arithmetic.add(a, b))
}

/// The sum of the entries at `ends`, each times its weight.
#[inline(always)]
fn weigh<'a, A: Arithmetic, I: Copy, const L: usize>(
    arithmetic: A,
    input: &[[I; L]],
    ends: &[u32],
    weights: impl Iterator<Item = &'a A::Value>,
    lift: impl Fn(I) -> A::Value,
) -> [A::Value; L] {
    let mut sum = [A::Value::default(); L];
    for (&end, &weight) in ends.iter().zip(weights) {
        sum = zip(&sum, &input[end as usize], |sum, entry| {
            arithmetic.add(sum, arithmetic.mul(weight, lift(entry)))
        });
    }
    sum
}

/// Adds each entry of the input to `target` at its vertex's neighbours, whose positions are their `names`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn push<A: Arithmetic, I: Copy + Default + PartialEq, F: Fn(I) -> A::Value, const L: usize>(
    arithmetic: A,
    step: Step<I, A::Value, L>,
    lift: F,
    (target, names): (&mut [[A::Value; L]], &[u32]),
) -> A::Value {
    let Step { route: Route { links, vertices, .. }, weights, input } = step;
    let mut maximum = [A::Value::default(); L];
    for (entry, &vertex) in input.iter().zip(vertices) {
        if entry.iter().fold(true, |zero, &value| zero & (value == I::default())) {
            continue;
        }
        let (ends, entry) = (links.neighbours(vertex), zip(&maximum, entry, |_, value| lift(value)));
        if let Some(weights) = weights {
            for (&end, &weight) in ends.iter().zip(&weights[links.slots(vertex)]) {
                let term = zip(&entry, &[weight; L], |a, b| arithmetic.mul(a, b));
                add_to(arithmetic, target.get_mut(names[end as usize] as usize), &term, &mut maximum);
            }
        } else {
            for &end in ends {
                add_to(arithmetic, target.get_mut(names[end as usize] as usize), &entry, &mut maximum);
            }
        }
    }
    greatest(arithmetic, maximum)
}

#[inline(always)]
fn add_to<A: Arithmetic, const L: usize>(
    arithmetic: A,
    entry: Option<&mut [A::Value; L]>,
    term: &[A::Value; L],
    maximum: &mut [A::Value; L],
) {
    if let Some(entry) = entry {
        *entry = zip(entry, term, |a, b| arithmetic.add(a, b));
        *maximum = zip(maximum, entry, |a, b| arithmetic.raise(a, b));
    }
}
