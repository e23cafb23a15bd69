//! The kernels: products of packed digit matrices. Every `unsafe` block of the crate is under this module.
//!
//! A kernel is a token that exists only on a CPU that can run it. Its [`Spec`] states which digits it
//! takes and how large a sum it holds, and the callers cut entries and inner dimensions to fit.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
pub(crate) mod float;
mod isa;
mod packed;
mod pages;
pub(crate) mod portable;
mod prefetch;
mod spec;
mod tile;
mod transpose;

use bytemuck::Pod;

use crate::digit::Digit;
pub(crate) use isa::{Baseline, InstructionSet, Isa};
pub(crate) use packed::Packed;
pub(crate) use pages::advise_huge_pages;
pub(crate) use prefetch::{CACHE_LINE, prefetch};
pub(crate) use spec::{Halves, Spec};
pub(crate) use transpose::transpose;

/// The unit in which kernel `K` loads digits: a few that are consecutive in depth.
pub(crate) type Word<K> = <<K as Kernel>::Digit as Digit>::Word;

pub(crate) trait Kernel: Copy + Send + Sync {
    type Set: InstructionSet;
    type Digit: Digit;
    type Sum: Pod + Into<i64>;
    const SPEC: Spec;
    /// Every byte of the left factor is stored XOR this.
    const LEFT_BIAS: u8 = 0;

    fn detect() -> Option<Self>;

    /// The instruction set for the loops around this kernel.
    fn isa(self) -> Self::Set;

    /// The kernel that emits the high [`Halves`] too, as further rows below the low ones.
    fn with_both_halves(self) -> Self {
        self
    }

    /// Calls `emit(row, column, sums)` on stretches of whole panels that cover the product once.
    /// A kernel with [`Halves`] takes no more rows than its [`Spec::tile`] has.
    fn multiply(
        self,
        left: Packed<Word<Self>>,
        right: Packed<Word<Self>>,
        emit: impl FnMut(usize, usize, &[Self::Sum]),
    );
}

/// Sets `to[i] = step(to[i], from[i])`. Unlike a loop over `zip`, it is sure to be inlined whole, so that a
/// length known at compile time unrolls it.
#[inline(always)]
pub(crate) fn update<T: Copy, S: Copy>(to: &mut [T], from: &[S], step: impl Fn(T, S) -> T) {
    let to = &mut to[..from.len()];
    for i in 0..from.len() {
        to[i] = step(to[i], from[i]);
    }
}
