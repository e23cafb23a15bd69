//! Cuts values into positional digits: x = offset + Σ dᵢ·2^(width·i).
//!
//! The digits are the bit fields of x − origin, each less half its range if the kernel's are signed.
//! The offset is zero unless that would cost one more bit than the spread of the values does.

use crate::Route;
use crate::digit::Digit;
use crate::element::Wide;
use crate::extent::Extent;
use crate::factor::{Factor, Interpretation, Patch, Values, with_slice};
use crate::kernel::{InstructionSet, Kernel, Spec};
use crate::pack::{Encoder, EncoderBuffers};

/// The plane that follows two limbs, if it holds their difference.
pub(super) const DIFFERENCE: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub(super) count: u32,
    /// Bits in each digit but the last, which may have fewer.
    pub(super) width: u32,
    /// Bits in all digits together, at most 64.
    pub(super) bits: u32,
    signed: bool,
    /// If this is 1 or −1, a further plane holds that times the high limb less the low one.
    pub(super) difference: i8,
    pub(super) origin: i128,
    pub(super) offset: i128,
    /// The values that the factor must be read as.
    pub(super) extent: Extent,
}

impl Cut {
    /// Each value is its own digit.
    pub(crate) const WHOLE: Self = Self {
        count: 1,
        width: 64,
        bits: 64,
        signed: false,
        difference: 0,
        origin: 0,
        offset: 0,
        extent: Extent::Narrow { low: 0, high: 0 },
    };

    /// The bits that tell a narrow factor's values apart.
    pub(super) fn spread(factor: &Factor) -> Option<u32> {
        let Extent::Narrow { low, high } = factor.extent else { return None };
        Some((high - low).bits().max(1) as u32)
    }

    /// The cuts into `count` digits that are worth a look: the narrowest, and the narrowest with no offset.
    pub(super) fn candidates(factor: &Factor, spec: &Spec, spread: u32, count: u32) -> [Option<Self>; 2] {
        // Residues that fit a byte as they are need not be centred, and the sums of bytes have room to spare.
        let is_byte =
            spec.digit_bits == 8 && count == 1 && matches!(factor.interpretation, Interpretation::Modulo(_));
        let narrowest = Self::with_bits(factor, spec, if is_byte { spread.max(8) } else { spread }, count);
        if narrowest.is_some_and(|cut| cut.offset == 0) {
            return [narrowest, None];
        }
        let mut wider =
            (spread + 1..=spread + 2).filter_map(|bits| Self::with_bits(factor, spec, bits, count));
        [wider.find(|cut| cut.offset == 0), narrowest]
    }

    fn with_bits(factor: &Factor, spec: &Spec, bits: u32, count: u32) -> Option<Self> {
        let width = bits.div_ceil(count);
        if bits > 64 || width > spec.digit_bits || (count - 1) * width >= bits {
            return None;
        }
        let cut = Self { count, width, bits, signed: spec.signed, ..Self::WHOLE };
        let lowest = -(0..count).map(|i| i128::from(cut.field(i).1) << (i * width)).sum::<i128>();
        let highest = lowest + (1 << bits) - 1;
        let extent @ Extent::Narrow { low, high } = factor.extent_up_to(highest) else { return None };
        let origin = if lowest <= low && high <= highest { lowest } else { low };
        Some(Self { origin, offset: origin - lowest, extent, ..cut })
    }

    /// The mask of digit `i`'s bit field, and what is taken off the field.
    fn field(&self, i: u32) -> (u64, i64) {
        let width = self.width.min(self.bits - i * self.width);
        (u64::MAX >> (64 - width), i64::from(self.signed) << (width - 1))
    }

    /// The largest magnitude of a digit.
    pub(super) fn largest(&self) -> u64 {
        if self.signed { 1 << (self.width - 1) } else { (1 << self.width) - 1 }
    }

    /// The largest magnitude of the difference of two signed limbs.
    pub(super) fn largest_difference(&self) -> u64 {
        (self.field(0).1 + self.field(1).1 - 1) as u64
    }

    pub(super) fn with_difference(self, difference: i8) -> Self {
        Self { difference, ..self }
    }

    pub(super) fn planes(&self) -> u32 {
        self.count + u32::from(self.difference != 0)
    }

    #[inline(always)]
    fn differences<T: Copy + Into<i64>, D: Digit>(&self, values: &[T], digits: &mut [D]) {
        let ((mask, low_half), (_, high_half)) = (self.field(0), self.field(1));
        let pairs = digits.iter_mut().zip(values.iter().map(|&x| x.into()));
        let (origin, width, sign, bias) =
            (self.origin as i64, self.width, self.difference, low_half - high_half);
        // The first is the second in narrower lanes.
        if self.bits <= 32 {
            let difference =
                |x: u32| ((x >> width) as i32 - (x & mask as u32) as i32 + bias as i32) * i32::from(sign);
            pairs.for_each(|(digit, x)| {
                *digit = D::new(difference((x as u32).wrapping_sub(origin as u32)).into())
            });
        } else {
            let difference = |x: u64| ((x >> width) as i64 - (x & mask) as i64 + bias) * i64::from(sign);
            pairs.for_each(|(digit, x)| *digit = D::new(difference(x.wrapping_sub(origin) as u64)));
        }
    }

    #[inline(always)]
    fn digits<T: Copy + Into<i64>, D: Digit>(&self, i: u32, values: &[T], digits: &mut [D]) {
        let pairs = digits.iter_mut().zip(values.iter().map(|&x| x.into()));
        let (origin, shift, (mask, half)) = (self.origin as i64, i * self.width, self.field(i));
        // The first two are the third in narrower lanes.
        if self.count == 1 {
            pairs.for_each(|(digit, x)| *digit = D::new(x.wrapping_sub(self.offset as i64)));
        } else if self.bits <= 32 {
            let field = |x: i64| (x.wrapping_sub(origin) as u32 >> shift & mask as u32) as i32;
            pairs.for_each(|(digit, x)| *digit = D::new(field(x).wrapping_sub(half as i32).into()));
        } else {
            let field = |x: i64| (x.wrapping_sub(origin) as u64 >> shift & mask) as i64;
            pairs.for_each(|(digit, x)| *digit = D::new(field(x).wrapping_sub(half)));
        }
    }
}

impl<K: Kernel> Encoder<K> for Cut {
    fn bytes_per_value(&self, factor: &Factor) -> usize {
        factor.value_bytes(size_of::<K::Digit>())
    }

    fn encode(&self, isa: K::Set, factor: &Factor, patch: &Patch, buffers: EncoderBuffers<K::Digit>) {
        let values = factor.read(isa.into(), patch, size_of::<K::Digit>(), buffers.values);
        // Whole numbers of the size of a digit are digits already.
        if self.count == 1
            && self.offset == 0
            && K::SPEC.route != Route::Float
            && factor.value_bytes(size_of::<K::Digit>()) == size_of::<K::Digit>()
        {
            return (buffers.store)(0, with_slice!(values, values => bytemuck::cast_slice(values)));
        }
        for i in 0..self.planes() {
            isa.run(
                #[inline(always)]
                |_| match i < self.count {
                    true => with_slice!(values, values => self.digits(i, values, buffers.digits)),
                    false => with_slice!(values, values => self.differences(values, buffers.digits)),
                },
            );
            (buffers.store)(i as usize, buffers.digits);
        }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::aview2;

    use super::*;
    use crate::element::Matrix;
    use crate::kernel::portable::Madd;

    /// A cut for values from `low` to `high`, into digits of up to 16 bits.
    fn cut([low, high]: [i64; 2], signed: bool, bits: u32, count: u32) -> Option<Cut> {
        let spec = Spec { signed, ..Madd::SPEC };
        Cut::with_bits(&Factor::exact(Matrix::I64(aview2(&[[low, high]]))), &spec, bits, count)
    }

    #[test]
    fn digits_fit_the_kernel_and_a_word_and_none_is_empty() {
        let exists = |(bits, count)| cut([0, 1], true, bits, count).is_some();
        assert_eq!([(16, 1), (64, 4), (64, 5), (7, 4)].map(exists), [true; 4]);
        assert_eq!([(17, 1), (64, 3), (65, 5), (6, 4)].map(exists), [false; 4]);
    }

    #[test]
    fn there_is_an_offset_only_past_the_reach_of_the_digits() {
        let offset = |values| cut(values, true, 8, 2).unwrap().offset;
        let [lowest, highest] = [-8 - 8 * 16, 7 + 7 * 16];
        assert_eq!([[lowest, highest], [-1, 1]].map(offset), [0, 0]);
        assert_eq!([[lowest - 1, 0], [0, highest + 1]].map(offset), [-1, -i128::from(lowest)]);
    }

    #[test]
    fn the_largest_digit_is_met() {
        for (signed, count) in [(true, 1), (true, 3), (false, 1), (false, 3)] {
            let cut = cut([0, 255], signed, 8, count).unwrap();
            let (values, mut digits, mut largest) = (Vec::from_iter(0..=255u8), [0i16; 256], 0);
            for i in 0..count {
                cut.digits(i, &values, &mut digits);
                largest = digits.iter().map(|digit| digit.unsigned_abs().into()).fold(largest, u64::max);
            }
            assert_eq!(largest, cut.largest(), "{cut:?}");
        }
    }
}
