//! What a caller may force, and what a run reports.

/// The kernel that does the scalar multiplications.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// AVX-512 VNNI on 8-bit digits.
    Vnni8,
    /// AVX-512 VNNI on 16-bit digits.
    Vnni16,
    /// AVX-512 IFMA on digits of up to 51 bits.
    Ifma,
    /// AVX-512 VPOPCNTDQ on single bits.
    Vpopcnt,
    /// AVX2 on 16-bit digits.
    Avx2,
    /// AVX2 on single bits.
    Avx2Bits,
    /// Plain Rust on 16-bit digits.
    Portable,
    /// Plain Rust on single bits.
    PortableBits,
    /// `f64` products by `ndarray`, which runs them on BLAS under the `blas` feature.
    Float,
    /// One `BigInt` multiplication for each term of each entry. It counts as [`Encoding::Limbs`], with one plane.
    Schoolbook,
}

/// How entries are cut down to a kernel's digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Positional digits. Every digit of one factor meets every digit of the other, but two and two may take
    /// three products, by Karatsuba's identity.
    Limbs,
    /// Residues by small coprime moduli, joined by the Chinese remainder theorem.
    Residues,
}

/// When to use the Strassen–Winograd recursion, which runs on [`Encoding::Residues`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strassen {
    /// Where it is estimated to be faster.
    #[default]
    Auto,
    /// Never.
    Off,
    /// Halve the product for as long as its three sides are all at least this long, whatever that costs.
    /// A value below 32 counts as 32.
    Cutoff(usize),
}

/// Choices that the dispatcher otherwise makes by estimated time. No choice changes a result.
///
/// Every product of this crate is also a method here, which returns a [`Report`] as well. It has two more errors:
/// [`Unavailable`](crate::Error::Unavailable) and [`Unsupported`](crate::Error::Unsupported).
///
/// ```
/// use tc_matmul::{Options, Strassen, ndarray::Array2};
///
/// let a = Array2::from_elem((64, 64), 3u64);
/// let (product, report) = Options::default().strassen(Strassen::Off).matmul_mod(a.view(), a.view(), 101)?;
/// assert_eq!(product[[0, 0]], 64 * 9 % 101);
/// assert_eq!(report.operations, 64 * 64 * 64);
/// # Ok::<(), tc_matmul::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The route to take.
    pub route: Option<Route>,
    /// The encoding to use.
    pub encoding: Option<Encoding>,
    /// When to use Strassen–Winograd.
    pub strassen: Strassen,
}

impl Options {
    /// Forces a route. It really runs, or the product is refused.
    #[must_use]
    pub fn route(self, route: Route) -> Self {
        Self { route: Some(route), ..self }
    }

    /// Forces an encoding. It really runs, or the product is refused.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Sets when to use Strassen–Winograd.
    #[must_use]
    pub fn strassen(self, strassen: Strassen) -> Self {
        Self { strassen, ..self }
    }
}

/// What a product did. One with no entries or no terms reports [`Route::Schoolbook`] and no operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The kernel that ran.
    pub route: Route,
    /// How the entries were cut down to its digits.
    pub encoding: Encoding,
    /// How many products of digit matrices made up the result.
    pub planes: usize,
    /// The depth of the Strassen–Winograd recursion.
    pub strassen_levels: u32,
    /// Scalar multiply-adds in one plane, counted as the leaves ran, plus the recursion's additions.
    /// A classical product has m·k·n. Threads that split one recursion between them repeat some additions.
    pub operations: u64,
}

impl Report {
    pub(crate) const EMPTY: Self = Self {
        route: Route::Schoolbook,
        encoding: Encoding::Limbs,
        planes: 0,
        strassen_levels: 0,
        operations: 0,
    };
}
