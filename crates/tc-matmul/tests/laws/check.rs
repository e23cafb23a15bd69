//! The reference product, seeded inputs, and the checks that every test feeds its data to.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use num_integer::Integer;
use rand::distr::uniform::SampleUniform;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tc_matmul::ndarray::{Array2, ArrayView2};
use tc_matmul::{BigInt, Element, Encoding, Error, Options, Route, Strassen};

pub(crate) trait Entry: Element + Clone + Into<BigInt> + Debug {}
impl<T: Element + Clone + Into<BigInt> + Debug> Entry for T {}

pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn pick<T: SampleUniform + PartialOrd>(&mut self, range: RangeInclusive<T>) -> T {
        self.0.random_range(range)
    }

    /// Uniform entries, but a fifth of them at an end of the range.
    pub(crate) fn matrix<T>(&mut self, shape: (usize, usize), range: RangeInclusive<T>) -> Array2<T>
    where
        T: SampleUniform + PartialOrd + Copy,
    {
        Array2::from_shape_simple_fn(shape, || match self.pick(0..=9) {
            0 => *range.start(),
            1 => *range.end(),
            _ => self.pick(range.clone()),
        })
    }

    /// Entries of either sign and up to `bits` bits.
    pub(crate) fn big_matrix(&mut self, shape: (usize, usize), bits: usize) -> Array2<BigInt> {
        Array2::from_shape_simple_fn(shape, || {
            let words = (0..bits.div_ceil(32)).map(|_| self.0.random()).collect();
            let sign = if self.0.random() { num_bigint::Sign::Plus } else { num_bigint::Sign::Minus };
            BigInt::new(sign, words) % (BigInt::from(1) << bits)
        })
    }
}

/// The product by its definition: in `i128` where that does not overflow, else in `BigInt`.
pub(crate) fn reference(a: ArrayView2<impl Entry>, b: ArrayView2<impl Entry>) -> Array2<BigInt> {
    fn lines(matrix: ArrayView2<impl Entry>) -> Vec<(Vec<BigInt>, Option<Vec<i64>>)> {
        let big =
            matrix.outer_iter().map(|line| line.iter().cloned().map(Into::into).collect::<Vec<BigInt>>());
        big.map(|line| (line.clone(), line.iter().map(|x| x.try_into().ok()).collect())).collect()
    }
    let (rows, columns) = (lines(a), lines(b.t()));
    Array2::from_shape_fn((rows.len(), columns.len()), |(i, j)| {
        let small = rows[i].1.as_ref().zip(columns[j].1.as_ref()).and_then(|(row, column)| {
            row.iter()
                .zip(column)
                .try_fold(0i128, |sum, (&x, &y)| sum.checked_add(i128::from(x) * i128::from(y)))
        });
        small.map_or_else(|| rows[i].0.iter().zip(&columns[j].0).map(|(x, y)| x * y).sum(), BigInt::from)
    })
}

pub(crate) fn routes() -> impl Iterator<Item = Route> {
    let wanted = std::env::var("TC_MATMUL_ROUTES").ok();
    let is_wanted = move |route: &Route| {
        wanted.as_ref().is_none_or(|names| names.split(',').any(|name| name == format!("{route:?}")))
    };
    assert!(Route::available().any(|route| is_wanted(&route)), "this CPU has none of the routes asked for");
    Route::available().filter(is_wanted)
}

pub(crate) fn is_bitwise(route: Route) -> bool {
    matches!(route, Route::Vpopcnt | Route::Avx2Bits | Route::PortableBits)
}

pub(crate) fn has_residues(route: Route) -> bool {
    matches!(route, Route::Vnni8 | Route::Vnni16 | Route::Avx2 | Route::Portable)
}

/// The dispatcher's own choice, and each route with each encoding that it has. Left out are only those that
/// would take too long: the schoolbook on large matrices, and single bits for many limbs.
fn all_options(a: ArrayView2<impl Entry>, b: ArrayView2<impl Entry>, most_bits: u64) -> Vec<Options> {
    fn bits(matrix: ArrayView2<impl Entry>) -> u64 {
        matrix.iter().map(|x| x.clone().into().bits()).max().unwrap_or(0)
    }
    let (a_bits, b_bits) = (bits(a).min(most_bits), bits(b).min(most_bits));
    let volume = (a.len() * b.ncols()) as u64;
    let has_limbs = most_bits <= 64 || spans_a_word(a) && spans_a_word(b);
    let mut all = vec![Options::default()];
    for route in routes() {
        let forced = Options::default().route(route);
        let is_worth_it = match route {
            Route::Schoolbook => volume < 20_000,
            _ if is_bitwise(route) => {
                has_limbs && (a_bits * b_bits <= 4 || a_bits * b_bits * (volume + 5000) < 50_000_000)
            }
            _ => has_limbs,
        };
        all.extend(is_worth_it.then_some(forced.encoding(Encoding::Limbs)));
        // Only with no encoding forced may a small product go without a plan.
        all.extend(
            (is_worth_it && !is_bitwise(route) && volume <= 1 << 19 && most_bits <= 26).then_some(forced),
        );
        if has_residues(route) {
            all.push(forced.encoding(Encoding::Residues).strassen(Strassen::Off));
            all.extend(
                (a.nrows().min(a.ncols()).min(b.ncols()) >= 32)
                    .then_some(forced.strassen(Strassen::Cutoff(32))),
            );
        }
    }
    all
}

fn spans_a_word(matrix: ArrayView2<impl Entry>) -> bool {
    let values = || matrix.iter().cloned().map(Into::into).chain([BigInt::ZERO]);
    (values().max().unwrap() - values().min().unwrap()).bits() <= 64
}

#[track_caller]
pub(crate) fn assert_same<T: PartialEq + Debug>(found: &Array2<T>, expected: &Array2<T>, case: &str) {
    assert_eq!(found.dim(), expected.dim(), "{case}");
    let wrong = found.indexed_iter().zip(expected).find(|((_, found), expected)| found != expected);
    assert_eq!(wrong, None, "{case}");
}

pub(crate) fn reduced(matrix: &Array2<BigInt>, modulus: u64) -> Array2<u64> {
    matrix.map(|x| x.mod_floor(&modulus.into()).try_into().unwrap())
}

#[track_caller]
pub(crate) fn check_mod(a: ArrayView2<impl Entry>, b: ArrayView2<impl Entry>, modulus: u64) {
    let expected = reduced(&reference(a, b), modulus);
    for options in all_options(a, b, u64::from((modulus - 1).max(1).ilog2()) + 1) {
        let case = format!("{:?} by {:?} mod {modulus}, {options:?}", a.dim(), b.dim());
        let (found, report) = options.matmul_mod(a, b, modulus).expect(&case);
        assert_same(&found, &expected, &case);
        if report.operations > 0 {
            assert_eq!(options.route.unwrap_or(report.route), report.route, "{case}");
            assert_eq!(options.encoding.unwrap_or(report.encoding), report.encoding, "{case}");
            assert!(report.planes > 0, "{case}");
        }
    }
}

/// Checks every output type, and the trace against a third matrix.
#[track_caller]
pub(crate) fn check_int(a: ArrayView2<impl Entry>, b: ArrayView2<impl Entry>) {
    fn check_machine<O>(found: Result<Array2<O>, Error>, expected: &Array2<BigInt>, fits: bool, case: &str)
    where
        O: Copy + Into<BigInt>,
    {
        match found {
            Ok(found) => assert_same(&found.mapv(Into::into), expected, case),
            Err(error) => assert!(!fits && matches!(error, Error::Overflow { .. }), "{case}: {error}"),
        }
    }
    fn largest(matrix: ArrayView2<impl Entry>) -> BigInt {
        matrix.iter().map(|x| x.clone().into().magnitude().clone()).max().unwrap_or_default().into()
    }
    let expected = reference(a, b);
    let bits = (largest(a) * largest(b) * a.ncols()).bits();
    let third = Random::new(bits).matrix((b.ncols(), a.nrows()), -3..=2i8);
    let trace: BigInt = expected.iter().zip(third.t()).map(|(x, &y)| x * y).sum();
    for options in all_options(a, b, u64::MAX) {
        let case = format!("{:?} by {:?}, {bits} bits, {options:?}", a.dim(), b.dim());
        assert_same(&options.matmul_int(a, b).expect(&case).0, &expected, &case);
        check_machine(options.matmul_int::<i64>(a, b).map(|found| found.0), &expected, bits <= 63, &case);
        if bits > 56 {
            check_machine(
                options.matmul_int::<i128>(a, b).map(|found| found.0),
                &expected,
                bits <= 126,
                &case,
            );
        }
        assert_eq!(options.trace_of_product(a, b, third.view()).expect(&case).0, trace, "{case}");
    }
}
