//! The worst case for each accumulator: constant extreme entries, at depths either side of each reduction point.

use tc_matmul::ndarray::Array2;
use tc_matmul::{Encoding, Options, Route};

use crate::check::{assert_same, check_int, check_mod, is_bitwise, routes};

/// Runs end at 31 words of bits, at 126 to 512 wide digits, and at 256 or 512 words. Blocks end at 512 to 16384.
const DEPTHS: [usize; 17] =
    [31, 33, 126, 127, 255, 257, 510, 511, 512, 513, 992, 993, 1024, 1025, 2048, 2049, 4097];

/// Lane i holds `values[i]` throughout, so that the product meets every pair of them.
fn constant_lanes<T: Copy>(values: &[T], depth: usize) -> Array2<T> {
    Array2::from_shape_fn((values.len(), depth), |(i, _)| values[i])
}

#[test]
fn extreme_residues() {
    let powers = [7, 8, 12, 16, 24, 26, 32, 52, 63]
        .into_iter()
        .flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    for modulus in powers.chain([2, 3, 254, u64::MAX]) {
        for depth in DEPTHS {
            let a = constant_lanes(&[modulus - 1, modulus / 2, modulus / 2 + 1, (modulus - 1) / 2], depth);
            check_mod(a.view(), a.clone().t(), modulus);
        }
    }
}

#[test]
fn extreme_integers() {
    for bits in [1, 8, 9, 12, 13, 16, 22, 26, 27, 32, 52, 53, 64] {
        let (low, high) = (i64::MIN >> (64 - bits), i64::MAX >> (64 - bits));
        for depth in DEPTHS {
            let signed = constant_lanes(&[low, high], depth);
            let unsigned = constant_lanes(&[u64::MAX >> (64 - bits), 0], depth);
            check_int(signed.view(), signed.clone().t());
            check_int(
                unsigned.view(),
                if depth % 2 == 0 { unsigned.clone() } else { unsigned.mapv(|x| x / 2) }.t(),
            );
        }
    }
}

/// Values at which every limb, or every residue by one of the first moduli, is at an end of its range.
#[test]
fn extreme_digits() {
    let limbs = [8, 10, 11, 12].map(|width| -(0..4).map(|i| 1i64 << (width * i + width - 1)).sum::<i64>());
    for value in limbs.into_iter().chain([128, 127, 126, 2047, 2046]) {
        for depth in DEPTHS {
            let a = constant_lanes(&[value, -value - 1], depth);
            check_int(a.view(), a.clone().t());
        }
    }
}

/// Karatsuba's third product is of differences, which are largest where one limb is least and the other greatest.
#[test]
fn extreme_differences_of_limbs() {
    let mut with_three_products = 0;
    for (bits, route) in (17..=26).flat_map(|bits| routes().map(move |route| (bits, route))) {
        if route == Route::Schoolbook || is_bitwise(route) {
            continue;
        }
        let ends = |width: u32| [-1i64 << (width - 1), (1 << (width - 1)) - 1];
        let width = u32::div_ceil(bits, 2);
        let values = ends(width).map(|low| ends(bits - width).map(|high| low + (high << width)));
        let a = constant_lanes(&values.as_flattened().repeat(8), 2100);
        let options = Options::default().route(route).encoding(Encoding::Limbs);
        let (found, report) = options.matmul_int::<i64>(a.view(), a.clone().t()).unwrap();
        let expected = Array2::from_shape_fn(found.dim(), |(i, j)| 2100 * a[[i, 0]] * a[[j, 0]]);
        assert_same(&found, &expected, &format!("{bits} bits by {route:?}"));
        with_three_products += usize::from(report.planes == 3);
    }
    assert!(with_three_products >= 5);
}

/// Debug assertions hold each term to the bound that its driver announces. These entries come nearest to it.
#[test]
fn terms_keep_within_their_bounds() {
    for bits in [1, 8, 13, 25, 26, 32, 40, 51, 64] {
        let top = (1i128 << bits) - 1;
        for low in [0, -top / 2 - 1, -top] {
            let a = constant_lanes(&[0, 1, 2, 3].map(|third| low + top * third / 3), 70);
            check_int(a.view(), a.t());
        }
    }
}

/// Each added bit of the result passes the product of one more modulus at some point.
#[test]
fn results_at_the_bound_for_every_size() {
    for bits in 1..=130usize {
        let largest = (tc_matmul::BigInt::from(1) << bits) - 1u8;
        let a = Array2::from_shape_fn((2, 3), |(i, _)| if i == 0 { largest.clone() } else { -&largest });
        check_int(a.view(), a.clone().t());
        check_int(a.view(), Array2::from_elem((3, 1), 1u8).view());
    }
}

#[test]
fn depths_beyond_any_32_bit_sum() {
    for depth in [16_384, 16_385, 140_000] {
        let ones = constant_lanes(&[1u8], depth);
        check_int(ones.view(), ones.clone().t());
        let bytes = constant_lanes(&[i8::MIN], depth);
        check_int(bytes.view(), bytes.clone().t());
        check_mod(bytes.view(), bytes.clone().t(), 256);
    }
}
