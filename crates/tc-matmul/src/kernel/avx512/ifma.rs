//! Digits of up to 51 bits by `vpmadd52luq` and `vpmadd52huq`, which each sum one half of a 104-bit product.
//!
//! The multipliers are the bottleneck, so Winograd's inner product trades half of their work for additions:
//!
//! ```text
//! a₀·b₀ + a₁·b₁ = (a₀ + b₁)·(a₁ + b₀) − a₀·a₁ − b₀·b₁
//! ```
//!
//! The last two products serve a whole row or column. The low halves alone are enough if the digits have 25 bits.
//! The adders are then the bottleneck, so a third digit is multiplied plainly beside each pair.
//!
//! Sums of two digits fit the instructions' 52 bits. Each half is below 2^52, and a call adds or takes away at most
//! 256 of them, so the sums stay below 2^60 in magnitude.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice};

use crate::Route;
use crate::kernel::isa::x86::Avx512;
use crate::kernel::tile::{self, Steps};
use crate::kernel::{Halves, Kernel, Packed, Spec, prefetch};

const PANEL: usize = 8;
const MOST_ROWS: usize = 96;
/// The rows' own products are the first to read them, and prefetch so far ahead.
const ROWS_AHEAD: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Ifma {
    isa: Avx512,
    both_halves: bool,
}

impl Kernel for Ifma {
    type Set = Avx512;
    type Digit = u64;
    type Sum = i64;
    const SPEC: Spec = Spec {
        route: Route::Ifma,
        digit_bits: 51,
        signed: false,
        halves: Some(Halves { narrow_bits: 25, low_bits: 52, slowdown: 1.45 }),
        sum_bits: 63,
        group: 1,
        word_bytes: 8,
        panel: PANEL,
        run_words: 256,
        tile: (MOST_ROWS, 192),
        rate: 9.8,
    };

    fn detect() -> Option<Self> {
        Avx512::detect()
            .filter(|_| is_x86_feature_detected!("avx512ifma"))
            .map(|isa| Self { isa, both_halves: false })
    }

    fn isa(self) -> Avx512 {
        self.isa
    }

    fn with_both_halves(self) -> Self {
        Self { both_halves: true, ..self }
    }

    fn multiply(self, left: Packed<u64>, right: Packed<u64>, emit: impl FnMut(usize, usize, &[i64])) {
        // SAFETY: `detect` found the features.
        unsafe {
            if self.both_halves {
                multiply::<2, 2, 6>(left, right, emit)
            } else {
                multiply::<1, 3, 8>(left, right, emit)
            }
        }
    }
}

/// Sums the low halves, or both, over `DIGITS` digits of depth a step. Only `multiply` makes one.
#[derive(Clone, Copy)]
struct Winograd<'a, const HALVES: usize, const DIGITS: usize> {
    /// Σ a₀·a₁ for each row.
    row_products: &'a [[i64; HALVES]],
}

#[inline(always)]
fn add_product<const HALVES: usize>(
    mut sums: [__m512i; HALVES],
    x: __m512i,
    y: __m512i,
) -> [__m512i; HALVES] {
    // SAFETY: this is called only within `multiply`, which runs with the features.
    unsafe {
        sums[0] = _mm512_madd52lo_epu64(sums[0], x, y);
        if HALVES == 2 {
            sums[HALVES - 1] = _mm512_madd52hi_epu64(sums[HALVES - 1], x, y);
        }
    }
    sums
}

impl<const HALVES: usize, const DIGITS: usize> Steps for Winograd<'_, HALVES, DIGITS> {
    type Left = [u64; DIGITS];
    type Right = [__m512i; DIGITS];
    type Sums = [__m512i; HALVES];

    /// −Σ b₀·b₁, in two chains to hide the instructions' latency.
    #[inline(always)]
    fn start(self, panel: &[Self::Right]) -> Self::Sums {
        let zero = cast([0u64; PANEL]);
        let (mut sums, mut others) = ([zero; HALVES], [zero; HALVES]);
        for digits in panel {
            (sums, others) = (others, add_product(sums, digits[0], digits[1]));
        }
        for half in 0..HALVES {
            // SAFETY: as in `add_product`.
            sums[half] = unsafe { _mm512_sub_epi64(zero, _mm512_add_epi64(sums[half], others[half])) };
        }
        sums
    }

    #[inline(always)]
    fn start_row(self, mut sums: Self::Sums, row: usize) -> Self::Sums {
        for (sum, &product) in sums.iter_mut().zip(&self.row_products[row]) {
            // SAFETY: as in `add_product`.
            *sum = unsafe { _mm512_sub_epi64(*sum, cast([product; PANEL])) };
        }
        sums
    }

    #[inline(always)]
    fn step(self, sums: Self::Sums, left: Self::Left, right: Self::Right) -> Self::Sums {
        // SAFETY: as in `add_product`.
        let (x, y) = unsafe {
            (
                _mm512_add_epi64(cast([left[0]; PANEL]), right[1]),
                _mm512_add_epi64(cast([left[1]; PANEL]), right[0]),
            )
        };
        let sums = add_product(sums, x, y);
        if DIGITS == 2 { sums } else { add_product(sums, cast([left[DIGITS - 1]; PANEL]), right[DIGITS - 1]) }
    }

    #[inline(always)]
    fn step_by_word<W: bytemuck::Pod>(self, sums: Self::Sums, left: W, right: &[W]) -> Self::Sums {
        add_product(sums, cast([left; PANEL]), cast_slice(right)[0])
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512ifma")]
fn multiply<const HALVES: usize, const DIGITS: usize, const ROWS: usize>(
    left: Packed<u64>,
    right: Packed<u64>,
    mut emit: impl FnMut(usize, usize, &[i64]),
) {
    let mut row_products = [[0; HALVES]; MOST_ROWS];
    for (row, products) in row_products[..left.lanes].iter_mut().enumerate() {
        *products = neighbour_products::<HALVES, DIGITS>(left.row(row), ROWS_AHEAD * left.stride);
    }
    tile::multiply::<ROWS, 2, _, _>(
        Winograd::<HALVES, DIGITS> { row_products: &row_products },
        left,
        right,
        #[inline(always)]
        move |row, column, panels: &[[__m512i; HALVES]]| {
            for half in 0..HALVES {
                let sums = [panels[0][half], panels[panels.len() - 1][half]];
                emit(half * left.lanes + row, column, cast_slice(&sums[..panels.len()]));
            }
        },
    );
}

/// Σ a₀·a₁ over the whole steps of a row, in halves if there are two. The digits `ahead` further on are prefetched.
#[inline(always)]
fn neighbour_products<const HALVES: usize, const DIGITS: usize>(row: &[u64], ahead: usize) -> [i64; HALVES] {
    let product = |step: &[u64; DIGITS]| u128::from(step[0]) * u128::from(step[1]);
    let (fours, rest) = row.as_chunks::<DIGITS>().0.as_chunks::<4>();
    let mut sum: u128 = rest.iter().map(product).sum();
    for steps in fours {
        prefetch(steps.as_ptr().cast::<u64>().wrapping_add(ahead), PANEL);
        sum += (product(&steps[0]) + product(&steps[1])) + (product(&steps[2]) + product(&steps[3]));
    }
    let halves = if HALVES == 1 { [sum, 0] } else { [sum % (1 << 52), sum >> 52] };
    std::array::from_fn(|half| halves[half] as i64)
}
