//! A factor as the drivers see it: lanes by depth, read a patch at a time as machine words.
//!
//! The lanes of the left factor are its rows, and those of the right factor its columns.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use ndarray::{ArrayView2, Axis};

use crate::element::{Matrix, Wide, with_view};
use crate::extent::Extent;
use crate::kernel::Isa;
use crate::read::{Representative, are_reduced, convert, gather, reduce_words};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor<'a> {
    pub(crate) matrix: Matrix<'a>,
    pub(crate) interpretation: Interpretation,
    /// The range of the values that are read.
    pub(crate) extent: Extent,
}

/// Which values stand for the entries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interpretation {
    /// The entries themselves.
    Exact,
    /// The entries modulo this number, each as its one representative within the extent.
    Modulo(u64),
    /// The matrix holds `u32` words, each with 32 entries of a lane.
    Bits,
}

/// Some rows and columns of a matrix.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub(crate) rows: Range<usize>,
    pub(crate) columns: Range<usize>,
}

impl Patch {
    pub(crate) fn len(&self) -> usize {
        self.rows.len() * self.columns.len()
    }

    pub(crate) fn moved(&self, down: usize, right: usize) -> Self {
        Self {
            rows: self.rows.start + down..self.rows.end + down,
            columns: self.columns.start + right..self.columns.end + right,
        }
    }

    fn of<'a, T>(&self, mut view: ArrayView2<'a, T>) -> ArrayView2<'a, T> {
        view.slice_axis_inplace(Axis(0), self.rows.clone().into());
        view.slice_axis_inplace(Axis(1), self.columns.clone().into());
        view
    }
}

/// The values of a patch, row by row, modulo 2^64.
#[derive(Clone, Copy)]
pub(crate) enum Values<'a> {
    I8(&'a [i8]),
    I16(&'a [i16]),
    I32(&'a [i32]),
    I64(&'a [i64]),
}

/// Evaluates an expression on the typed slice in [`Values`].
macro_rules! with_slice {
    ($values:expr, $slice:ident => $body:expr) => {
        match $values {
            Values::I8($slice) => $body,
            Values::I16($slice) => $body,
            Values::I32($slice) => $body,
            Values::I64($slice) => $body,
        }
    };
}
pub(crate) use with_slice;

impl<'a> Factor<'a> {
    pub(crate) fn exact(matrix: Matrix<'a>) -> Self {
        Self { matrix, interpretation: Interpretation::Exact, extent: Extent::of(matrix) }
    }

    /// Reads small entries as they are, so that they cost less, and others modulo `modulus`.
    pub(crate) fn modular(matrix: Matrix<'a>, modulus: u64) -> Self {
        let residues = Extent::Narrow { low: 0, high: (modulus - 1).into() };
        match Extent::below(matrix, modulus / 2) {
            Some(extent) => Self { matrix, interpretation: Interpretation::Exact, extent },
            None => Self { matrix, interpretation: Interpretation::Modulo(modulus), extent: residues },
        }
    }

    pub(crate) fn bits(words: ArrayView2<'a, u32>) -> Self {
        Self {
            matrix: Matrix::U32(words),
            interpretation: Interpretation::Bits,
            extent: Extent::Narrow { low: 0, high: 1 },
        }
    }

    pub(crate) fn transposed(self) -> Self {
        Self { matrix: self.matrix.transposed(), ..self }
    }

    pub(crate) fn lanes(&self) -> usize {
        self.matrix.shape().0
    }

    pub(crate) fn depth(&self) -> usize {
        self.matrix.shape().1 * if self.interpretation == Interpretation::Bits { 32 } else { 1 }
    }

    /// The memory that the entries take, if each were stored and as large as the largest.
    pub(crate) fn bytes(&self) -> f64 {
        let (rows, columns) = self.matrix.shape();
        let heap = if let Matrix::Big(_) = self.matrix { self.extent.bits() / 8 } else { 0 };
        rows as f64 * columns as f64 * (self.matrix.entry_bytes() as f64 + heap as f64)
    }

    /// The extent once the representatives of residues are moved to end at `high`, or as near as they can.
    pub(crate) fn extent_up_to(&self, high: i128) -> Extent {
        let Interpretation::Modulo(modulus) = self.interpretation else { return self.extent };
        let high = high.min((modulus - 1).into());
        Extent::Narrow { low: high + 1 - i128::from(modulus), high }
    }

    /// The extent once the representatives of residues are those nearest zero.
    pub(crate) fn centred_extent(&self) -> Extent {
        let Interpretation::Modulo(modulus) = self.interpretation else { return self.extent };
        self.extent_up_to(((modulus - 1) / 2).into())
    }

    /// The bytes of one value in what [`Self::read`] returns. Residues take as few as hold them, from `least` on.
    pub(crate) fn value_bytes(&self, least: usize) -> usize {
        match (self.interpretation, self.matrix) {
            (Interpretation::Modulo(_), _) => {
                (self.extent.signed_bits().div_ceil(8) as usize).next_power_of_two().clamp(least, 8)
            }
            (Interpretation::Exact, Matrix::I8(_) | Matrix::I16(_) | Matrix::I32(_)) => {
                self.matrix.entry_bytes()
            }
            (Interpretation::Exact, Matrix::U8(_) | Matrix::U16(_) | Matrix::U32(_))
                if self.fits_signed() =>
            {
                self.matrix.entry_bytes()
            }
            _ => 8,
        }
    }

    fn fits_signed(&self) -> bool {
        self.extent.bits() < 8 * self.matrix.entry_bytes() as u64
    }

    /// Reads narrow values: in place if it can, else into `buffer`, which has `value_bytes(least)` for each.
    pub(crate) fn read<'b>(&self, isa: Isa, patch: &Patch, least: usize, buffer: &'b mut [i64]) -> Values<'b>
    where
        'a: 'b,
    {
        if let (Interpretation::Modulo(modulus), Extent::Narrow { high, .. }) =
            (self.interpretation, self.extent)
        {
            let (high, bytes) = (high as u64, self.value_bytes(least));
            if let Matrix::U64(view) = self.matrix
                && let Some(entries) = patch.of(view).to_slice()
                && (bytes, high) == (8, modulus - 1)
                && are_reduced(isa, entries, modulus)
            {
                return Values::I64(cast_slice(entries));
            }
            return match bytes {
                1 => Values::I8(cast_slice(self.reduce::<u8>(isa, patch, modulus, high, buffer))),
                2 => Values::I16(cast_slice(self.reduce::<u16>(isa, patch, modulus, high, buffer))),
                4 => Values::I32(cast_slice(self.reduce::<u32>(isa, patch, modulus, high, buffer))),
                _ => Values::I64(cast_slice(self.reduce::<u64>(isa, patch, modulus, high, buffer))),
            };
        }
        match self.matrix {
            Matrix::I8(view) => Values::I8(gather(isa, patch.of(view), buffer)),
            Matrix::I16(view) => Values::I16(gather(isa, patch.of(view), buffer)),
            Matrix::I32(view) => Values::I32(gather(isa, patch.of(view), buffer)),
            Matrix::I64(view) => Values::I64(gather(isa, patch.of(view), buffer)),
            Matrix::U8(view) if self.fits_signed() => Values::I8(gather(isa, patch.of(view), buffer)),
            Matrix::U16(view) if self.fits_signed() => Values::I16(gather(isa, patch.of(view), buffer)),
            Matrix::U32(view) if self.fits_signed() => Values::I32(gather(isa, patch.of(view), buffer)),
            Matrix::U64(view) => Values::I64(gather(isa, patch.of(view), buffer)),
            Matrix::U8(view) => widen(isa, patch.of(view), buffer, |&x| x.into()),
            Matrix::U16(view) => widen(isa, patch.of(view), buffer, |&x| x.into()),
            Matrix::U32(view) => widen(isa, patch.of(view), buffer, |&x| x.into()),
            Matrix::I128(view) => widen(isa, patch.of(view), buffer, |&x| x as i64),
            Matrix::Big(view) => widen(isa, patch.of(view), buffer, |x| {
                let low_word = x.iter_u64_digits().next().unwrap_or(0) as i64;
                if x.sign() == num_bigint::Sign::Minus { low_word.wrapping_neg() } else { low_word }
            }),
        }
    }

    /// Reads the entries as their representatives up to `high`.
    fn reduce<'b, U: Representative>(
        &self,
        isa: Isa,
        patch: &Patch,
        modulus: u64,
        high: u64,
        buffer: &'b mut [i64],
    ) -> &'b [U] {
        let buffer = &mut cast_slice_mut(buffer)[..patch.len()];
        with_view!(self.matrix,
        view => reduce_words(isa, patch.of(view), modulus, high, buffer),
        view => for (to, entry) in buffer.iter_mut().zip(patch.of(view)) {
            *to = U::of(entry.modulo(modulus), modulus, high);
        });
        buffer
    }

    /// Reads the base-2^32 digits at `places` of the magnitudes, each with its entry's sign.
    /// Digit `places.start + p` of entry `i` goes to `pieces[p * stride + i]`.
    pub(crate) fn read_pieces(&self, patch: &Patch, places: Range<usize>, pieces: &mut [f64], stride: usize) {
        fn spread(entry: &impl Wide, places: &Range<usize>, pieces: &mut [f64], stride: usize) {
            let sign = if entry.is_negative() { -1.0 } else { 1.0 };
            let mut digits = entry.pieces().skip(places.start);
            (0..places.len()).for_each(|p| pieces[p * stride] = sign * f64::from(digits.next().unwrap_or(0)));
        }
        with_view!(self.matrix,
        view => for (i, &x) in patch.of(view).iter().enumerate() {
            spread(&i128::from(x), &places, &mut pieces[i..], stride);
        },
        view => for (i, x) in patch.of(view).iter().enumerate() {
            spread(x, &places, &mut pieces[i..], stride);
        });
    }
}

fn widen<'a, T>(
    isa: Isa,
    view: ArrayView2<T>,
    buffer: &'a mut [i64],
    value: impl Fn(&T) -> i64 + Copy,
) -> Values<'a> {
    let buffer = &mut buffer[..view.len()];
    convert(isa, view, buffer, value);
    Values::I64(buffer)
}
