//! Sizes either side of each tile, block and cut-off, and every kind of stride.

use tc_matmul::ndarray::{Array2, ArrayView2, ShapeBuilder, s};
use tc_matmul::{BigInt, Options, Strassen, add_matmul_int, add_matmul_mod};

use crate::check::{Random, assert_same, check_int, check_mod, has_residues, reduced, reference, routes};

fn check_shape(random: &mut Random, (m, k, n): (usize, usize, usize), modulus: u64) {
    let (a, b) = (random.matrix((m, k), 0..=modulus - 1), random.matrix((k, n), 0..=modulus - 1));
    check_mod(a.view(), b.view(), modulus);
}

#[test]
fn empty_sides() {
    for (m, k, n) in [(0, 0, 0), (0, 3, 2), (3, 0, 2), (3, 2, 0)] {
        let (a, b) = (Array2::from_elem((m, k), 1i64), Array2::from_elem((k, n), 1i64));
        check_mod(a.view(), b.view(), 5);
        check_int(a.view(), b.view());
    }
}

#[test]
fn each_side_around_every_edge() {
    let mut random = Random::new(1);
    let edges = [4, 6, 8, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 528, 1024];
    for side in edges.into_iter().flat_map(|edge| edge - 1..=edge + 1).chain([1, 2]) {
        let modulus = [2, 251, 65_521, 1 << 40][side % 4];
        for shape in [(side, 5, 3), (3, side, 5), (5, 3, side), (side, 290, 2), (2, 290, side)] {
            check_shape(&mut random, shape, modulus);
        }
    }
}

/// The moduli lie either side of the most that each kernel takes as one digit, at these depths.
#[test]
fn small_products_at_the_limits_of_one_digit() {
    let mut random = Random::new(8);
    for (m, k, n) in [(1, 1, 1), (3, 1, 17), (9, 2, 33), (7, 64, 48), (80, 80, 80), (79, 77, 81), (1, 80, 7)]
    {
        let at_depth = 2 * ((i32::MAX as usize / usize::next_multiple_of(k, 2)).isqrt() as u64) + 1;
        for modulus in [256, at_depth, 1 << 16, 1 << 25].into_iter().flat_map(|most| [most, most + 1]) {
            check_shape(&mut random, (m, k, n), modulus);
            for extreme in [modulus / 2, modulus / 2 + 1, modulus - 1] {
                let (a, b) = (Array2::from_elem((m.min(9), k), extreme), Array2::from_elem((k, n), extreme));
                check_mod(a.view(), b.view(), modulus);
            }
        }
    }
}

#[test]
fn sizes_around_the_strassen_cutoff() {
    let mut random = Random::new(2);
    for (index, shape) in
        [(31, 32, 33), (32, 32, 32), (33, 35, 37), (63, 64, 65), (64, 64, 64), (67, 65, 97), (32, 2100, 33)]
            .into_iter()
            .enumerate()
    {
        for modulus in [[2, 256], [3, 4095], [255, 4094]][index % 3].into_iter().chain([1_000_003]) {
            check_shape(&mut random, shape, modulus);
        }
    }
    check_shape(&mut random, (131, 129, 130), 127);
    check_int(random.matrix((40, 70), i64::MIN..=i64::MAX).view(), random.matrix((70, 33), -9..=9i8).view());
}

#[test]
fn large_products_on_any_number_of_threads() {
    let mut random = Random::new(3);
    for (threads, shape, modulus) in [
        (1, (300, 270, 290), 2),
        (3, (260, 300, 280), 113),
        (5, (130, 140, 150), 1 << 20),
        (2, (1100, 9, 600), 7),
        (2, (20, 20_000, 20), 251),
    ] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| check_shape(&mut random, shape, modulus));
    }
}

/// Views of `shape` into a matrix of at least twice that side: plain, transposed, reversed, stepped and broadcast.
fn views<T>(whole: &Array2<T>, (rows, columns): (usize, usize)) -> [ArrayView2<'_, T>; 6] {
    let repeated =
        ArrayView2::from_shape((rows, columns).strides((0, 1)), whole.as_slice().unwrap()).unwrap();
    let repeated_across =
        ArrayView2::from_shape((rows, columns).strides((1, 0)), whole.as_slice().unwrap()).unwrap();
    [
        whole.slice(s![1..=rows, 2..columns + 2]),
        whole.slice(s![..columns, ..rows]).reversed_axes(),
        whole.slice(s![..rows;-1, ..columns;-1]),
        whole.slice(s![..2 * columns;-2, ..2 * rows;2]).reversed_axes(),
        repeated,
        repeated_across,
    ]
}

#[test]
fn every_pair_of_strides() {
    let mut random = Random::new(4);
    let (wide, narrow) = (random.matrix((150, 150), 0..=1u64 << 20), random.matrix((150, 150), -128..=127i8));
    let bits = random.matrix((150, 150), 0..=1u16);
    for (i, j) in (0..6).flat_map(|i| (0..6).map(move |j| (i, j))) {
        check_mod(views(&wide, (19, 37))[i], views(&wide, (37, 21))[j], 999_983);
        check_int(views(&narrow, (17, 35))[i], views(&wide, (35, 18))[j]);
        check_int(views(&bits, (9, 75))[i], views(&bits, (75, 17))[j]);
    }
    for i in 0..6 {
        check_mod(views(&narrow, (35, 67))[i], views(&narrow, (67, 39))[5 - i], 4001);
    }
}

#[test]
fn a_matrix_by_its_own_transpose() {
    let mut random = Random::new(5);
    for (shape, modulus) in
        [((1, 128), 7), ((33, 127), 1 << 30), ((70, 129), 65_537), ((135, 131), 101), ((260, 128), 2)]
    {
        let a = random.matrix(shape, 0..=modulus - 1);
        check_mod(a.view(), a.t(), modulus);
    }
    let a = random.matrix((130, 35), -70_000..=70_000i32);
    check_int(a.t(), a.view());
    let wide = random.big_matrix((5, 128), 400);
    check_int(wide.view(), wide.t());
    // Several blocks along each side.
    let tall = random.matrix((1030, 128), 0..=12u8);
    let expected = reduced(&reference(tall.view(), tall.t()), 13);
    for route in routes().filter(|&route| has_residues(route)) {
        for strassen in [Strassen::Off, Strassen::Cutoff(100)] {
            let options = Options::default().route(route).strassen(strassen);
            assert_same(&options.matmul_mod(tall.view(), tall.t(), 13).unwrap().0, &expected, "tall");
        }
    }
}

#[test]
fn adds_to_an_output_of_any_strides() {
    let mut random = Random::new(6);
    let (a, b) = (random.matrix((37, 600), -1 << 25..=1i64 << 25), random.matrix((600, 21), 0..=1u32 << 25));
    let product = reference(a.view(), b.view());
    for (slice, transposed) in [(s![..37, ..21], false), (s![..21, ..37], true), (s![..74;-2, ..42;2], false)]
    {
        let before = random.matrix((80, 80), 0..=u64::MAX);
        let mut expected = before.mapv(BigInt::from);
        let mut part = expected.slice_mut(slice);
        part += &if transposed { product.t() } else { product.view() };
        macro_rules! part {
            ($whole:expr) => {
                if transposed { $whole.slice_mut(slice).reversed_axes() } else { $whole.slice_mut(slice) }
            };
        }
        let mut exact = before.mapv(i128::from);
        add_matmul_int(part!(exact), a.view(), b.view()).unwrap();
        assert_same(&exact.mapv(BigInt::from), &expected, "i128");
        let mut big = before.mapv(BigInt::from);
        add_matmul_int(part!(big), a.view(), b.view()).unwrap();
        assert_same(&big, &expected, "BigInt");
        for (route, modulus) in routes().zip([97, u64::MAX, 1 << 33].into_iter().cycle()) {
            let (mut found, mut wanted) = (before.clone(), before.clone());
            Options::default()
                .route(route)
                .add_matmul_mod(part!(found), a.view(), b.view(), modulus)
                .unwrap();
            wanted.slice_mut(slice).assign(&reduced(&expected, modulus).slice(slice));
            assert_same(&found, &wanted, &format!("{route:?} mod {modulus}"));
        }
    }
    let (mut c, none) = (Array2::from_elem((2, 2), 12), Array2::<u8>::zeros((2, 0)));
    add_matmul_mod(c.view_mut(), none.view(), none.t(), 5).unwrap();
    assert_eq!(c, Array2::from_elem((2, 2), 2));
}

#[test]
fn replaces_an_output_of_any_strides() {
    let mut random = Random::new(7);
    let (tall, other) = (random.matrix((37, 600), 0..=1u64 << 25), random.matrix((600, 37), 0..=1u64 << 25));
    let tiny = tall.slice(s![.., ..1]);
    let none = tall.slice(s![.., ..0]);
    let pairs = [(tall.view(), other.view()), (tall.view(), tall.t()), (tiny, tiny.t()), (none, none.t())];
    for ((a, b), (route, modulus)) in pairs.into_iter().flat_map(|pair| {
        routes().zip([97, u64::MAX, 1 << 23].into_iter().cycle()).map(move |choice| (pair, choice))
    }) {
        let expected = reduced(&reference(a, b), modulus);
        for (side, slice) in [(37, s![.., ..]), (80, s![..37, ..37]), (80, s![..74;-2, ..74;2])] {
            for is_column_major in [false, true] {
                let mut found = Array2::from_elem((side, side).set_f(is_column_major), u64::MAX);
                let mut wanted = found.clone();
                Options::default()
                    .route(route)
                    .matmul_mod_into(found.slice_mut(slice), a, b, modulus)
                    .unwrap();
                wanted.slice_mut(slice).assign(&expected);
                assert_same(&found, &wanted, &format!("{route:?} mod {modulus}"));
            }
        }
    }
}
