//! The sparse products of blocks. Following an edge is one vector operation for a whole batch of roots.
//!
//! Each kernel reads lanes of any type through `lift`, and returns its arithmetic's running maximum of what it wrote.

use multiversion::multiversion;

use super::ball::Links;
use crate::basis::ring::{Arithmetic, Ring, Small};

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

#[inline(always)]
pub(super) fn greatest<A: Arithmetic, const L: usize>(arithmetic: A, lanes: [A::Value; L]) -> A::Value {
    lanes.into_iter().fold(A::Value::default(), |a, b| arithmetic.raise(a, b))
}

/// The operands of a product with the adjacency matrix.
pub(super) struct Step<'a, I, Weight, const L: usize> {
    pub(super) links: Links<'a>,
    /// By slot. None stands for ones.
    pub(super) weights: Option<Weight>,
    pub(super) input: &'a [[I; L]],
    /// The vertices whose lists are gone through.
    pub(super) vertices: &'a [u32],
}

/// Sets `target` at each of the vertices to the sum of the input over its neighbours.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn pull<A: Arithmetic, I: Copy, W: Fn(usize) -> A::Value, F: Fn(I) -> A::Value, const L: usize>(
    arithmetic: A,
    step: Step<I, W, L>,
    lift: F,
    target: &mut [[A::Value; L]],
) -> A::Value {
    let (Step { links, weights, input, vertices }, mut maximum) = (step, [A::Value::default(); L]);
    for &vertex in vertices {
        let (slots, mut sum) = (links.slots(vertex), [A::Value::default(); L]);
        let ends = &links.ends[slots.clone()];
        if let Some(weights) = &weights {
            for (&end, weight) in ends.iter().zip(slots.map(weights)) {
                let add = |sum, entry| arithmetic.add(sum, arithmetic.mul(weight, lift(entry)));
                sum = zip(&sum, &input[end as usize], add);
            }
        } else {
            sum = gather(arithmetic, input, ends, &lift);
        }
        target[vertex as usize] = sum;
        maximum = zip(&maximum, &sum, |a, b| arithmetic.raise(a, b));
    }
    greatest(arithmetic, maximum)
}

/// [`pull`] without weights, from small lanes of which any `run` can be added in small lanes too.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn pull_in_runs<R: Ring, W, const L: usize>(
    ring: R,
    step: Step<i32, W, L>,
    run: usize,
    target: &mut [[R::Value; L]],
) {
    for &vertex in step.vertices {
        let mut sum = [R::Value::default(); L];
        for ends in step.links.ends[step.links.slots(vertex)].chunks(run) {
            let part = gather(Small, step.input, ends, |entry| entry);
            sum = zip(&sum, &part, |sum, part| ring.add(sum, ring.widen(part)));
        }
        target[vertex as usize] = sum;
    }
}

/// The sum of the entries at `ends`. They are taken in pairs, which halves the chain of additions.
#[inline(always)]
fn gather<A: Arithmetic, I: Copy, const L: usize>(
    arithmetic: A,
    input: &[[I; L]],
    ends: &[u32],
    lift: impl Fn(I) -> A::Value,
) -> [A::Value; L] {
    let add =
        |sum: &[A::Value; L], end: u32| zip(sum, &input[end as usize], |a, b| arithmetic.add(a, lift(b)));
    let ((pairs, rest), mut sums) = (ends.as_chunks(), [[A::Value::default(); L]; 2]);
    for &[first, second] in pairs {
        sums = [add(&sums[0], first), add(&sums[1], second)];
    }
    if let &[last] = rest {
        sums[0] = add(&sums[0], last);
    }
    zip(&sums[0], &sums[1], |a, b| arithmetic.add(a, b))
}

/// Adds the input at each of the vertices to `target` at its neighbours.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn push<
    A: Arithmetic,
    I: Copy + Default + PartialEq,
    W: Fn(usize) -> A::Value,
    F: Fn(I) -> A::Value,
    const L: usize,
>(
    arithmetic: A,
    step: Step<I, W, L>,
    lift: F,
    target: &mut [[A::Value; L]],
) -> A::Value {
    let (Step { links, weights, input, vertices }, mut maximum) = (step, [A::Value::default(); L]);
    for &vertex in vertices {
        let (slots, entry) = (links.slots(vertex), &input[vertex as usize]);
        if entry.iter().fold(true, |zero, &value| zero & (value == I::default())) {
            continue;
        }
        let (ends, entry) = (&links.ends[slots.clone()], zip(&maximum, entry, |_, value| lift(value)));
        let mut add = |end: u32, term: &[A::Value; L]| {
            let sum = zip(&target[end as usize], term, |a, b| arithmetic.add(a, b));
            (target[end as usize], maximum) = (sum, zip(&maximum, &sum, |a, b| arithmetic.raise(a, b)));
        };
        if let Some(weights) = &weights {
            for (&end, weight) in ends.iter().zip(slots.map(weights)) {
                add(end, &zip(&entry, &[weight; L], |a, b| arithmetic.mul(a, b)));
            }
        } else {
            for &end in ends {
                add(end, &entry);
            }
        }
    }
    greatest(arithmetic, maximum)
}
