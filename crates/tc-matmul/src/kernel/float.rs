//! Integers held in `f64`, multiplied by `ndarray`: on BLAS under the `blas` feature, else in pure Rust.
//!
//! Over a depth of [`Spec::run`] the magnitudes of the products sum to less than 2^53. So every partial
//! sum is an exact `f64`, in whatever order it is taken, fused or not.

use ndarray::{ArrayView2, ShapeBuilder};

use crate::Route;
use crate::kernel::{Baseline, Kernel, Packed, Spec};

/// Multiply-adds in a cycle, on tiles of this route's size: by OpenBLAS on AVX2, and by `ndarray`'s own product.
/// The first is the rate of the AVX2 route times its time over this one's, for one plane of side 2048.
const BLAS_RATE: f64 = 6.2;
const RUST_RATE: f64 = 5.0;

#[derive(Clone, Copy)]
pub(crate) struct Float;

impl Kernel for Float {
    type Set = Baseline;
    type Digit = f64;
    type Sum = i64;
    const SPEC: Spec = Spec {
        route: Route::Float,
        digit_bits: 52,
        signed: true,
        halves: None,
        sum_bits: 53,
        group: 1,
        word_bytes: 8,
        panel: 1,
        run_words: 512,
        tile: (256, 256),
        rate: if cfg!(feature = "blas") { BLAS_RATE } else { RUST_RATE },
    };

    fn detect() -> Option<Self> {
        Some(Self)
    }

    fn isa(self) -> Baseline {
        Baseline
    }

    fn multiply(self, left: Packed<f64>, right: Packed<f64>, mut emit: impl FnMut(usize, usize, &[i64])) {
        let product = view(left).dot(&view(right).t());
        let mut sums = vec![0; right.lanes];
        for (index, row) in product.rows().into_iter().enumerate() {
            sums.iter_mut().zip(row).for_each(|(sum, &float)| *sum = float as i64);
            emit(index, 0, &sums);
        }
    }
}

fn view(packed: Packed<'_, f64>) -> ArrayView2<'_, f64> {
    ArrayView2::from_shape((packed.lanes, packed.depth).strides((packed.stride, 1)), packed.words)
        .expect("a packed factor holds all its lanes")
}
