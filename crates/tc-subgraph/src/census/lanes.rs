//! Many counts in one integer (Kronecker substitution).
//!
//! A block of rows of one column travels as Σ count(r) · 2^(w r), which is one entry of a tally. Sums, multiples and
//! exact quotients of such entries are those of their counts. On the way a count may be negative or spill into its
//! neighbours: the sum is exact all the same. Only the final counts must fit in w bits, which a proven bound sees to.

use itertools::{Itertools, iproduct};
use num_bigint::{BigInt, BigUint, Sign};
use tc_graph::pattern::Pattern;
use tc_plan::Error;

use crate::{Graph, Options};

/// The width of a packed count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lanes {
    /// In digits of 32 bits.
    digits: usize,
}

impl Lanes {
    /// The rows in a block. Stored work depends on it.
    pub(crate) const ROWS: usize = 256;

    /// Lanes of so many 32-bit `digits`, unless no census could need them.
    pub fn new(digits: usize) -> Option<Self> {
        (1..=64).contains(&digits).then_some(Self { digits })
    }

    /// Lanes for the copies of a connected pattern of up to `size` vertices, through one vertex or edge of the `host`.
    ///
    /// The pattern has under size² vertices or arcs to put there, and then each further vertex is the neighbour of an
    /// earlier one. A spare bit on top shows a count that has come out negative.
    pub fn for_copies(size: usize, host: &Graph) -> Self {
        let degree = host.vertices().map(|v| host.degree(v)).max().unwrap_or(0);
        let bound = BigUint::from(degree).pow(size.saturating_sub(1) as u32) * size * size;
        Self { digits: (bound.bits() as usize + 1).div_ceil(32) }
    }

    /// The lanes for an answer by orbit, if [`Self::for_copies`] holds for it and takes less room than single numbers do.
    pub fn for_orbits(patterns: &[Graph], host: &Graph, options: &Options) -> Option<Self> {
        let size =
            patterns.iter().map(Graph::vertex_count).max().filter(|&size| size <= Pattern::MAX_VERTICES)?;
        let is_plain = |pattern: &Graph| !pattern.has_labels() && Pattern::of(pattern).is_connected();
        let lanes =
            (!options.weighted && patterns.iter().all(is_plain)).then(|| Self::for_copies(size, host));
        lanes.filter(|lanes| lanes.bytes() <= size_of::<BigInt>())
    }

    /// The width, in digits of 32 bits.
    pub fn digits(self) -> usize {
        self.digits
    }

    /// How many entries a column of so many `rows` takes.
    pub fn blocks(rows: usize) -> usize {
        rows.div_ceil(Self::ROWS)
    }

    /// The width, in bytes.
    pub fn bytes(self) -> usize {
        4 * self.digits
    }

    /// The entry for one block of any integers.
    pub(crate) fn pack(self, numbers: impl ExactSizeIterator<Item = BigInt>) -> BigInt {
        // The magnitudes of the positive numbers, and of the negative ones.
        let mut sides = [(); 2].map(|()| vec![0; numbers.len() * self.digits]);
        for (row, number) in numbers.enumerate() {
            let side = &mut sides[usize::from(number.sign() == Sign::Minus)];
            add_at(side, row * self.digits, number.iter_u32_digits());
        }
        let [positive, negative] = sides.map(|digits| BigInt::new(Sign::Plus, digits));
        positive - negative
    }

    /// [`Self::pack`] for numbers under 2¹²⁶ in size.
    pub(crate) fn pack_words(self, numbers: &[i128]) -> BigInt {
        let (mut digits, mut carry) = (vec![0; numbers.len() * self.digits], 0);
        for (lane, number) in digits.chunks_mut(self.digits).zip(numbers) {
            carry += number;
            lane.iter_mut().for_each(|digit| (*digit, carry) = (carry as u32, carry >> 32));
        }
        BigInt::from_slice(Sign::Plus, &digits) + (BigInt::from(carry) << (32 * digits.len()))
    }

    /// The counts of so many `rows`, row by row, from the `entries` of all their blocks and columns.
    ///
    /// # Errors
    /// [`Error::Internal`] if one is not within its lane.
    pub fn spread(self, entries: &[BigInt], rows: usize) -> Result<Vec<BigInt>, Error> {
        let columns = entries.len() / Self::blocks(rows).max(1);
        let mut counts = Vec::with_capacity(rows * columns);
        for (block, first) in entries.chunks(columns.max(1)).zip((0..rows).step_by(Self::ROWS)) {
            let rows = Self::ROWS.min(rows - first);
            let block: Vec<_> = block.iter().map(|entry| self.unpack(entry, rows)).try_collect()?;
            let lanes =
                iproduct!(0..rows, &block).map(|(row, digits)| &digits[row * self.digits..][..self.digits]);
            counts.extend(lanes.map(|digits| BigInt::from_slice(Sign::Plus, digits)));
        }
        Ok(counts)
    }

    /// The digits of each of a block's `rows`, one row after another.
    pub(super) fn unpack(self, entry: &BigInt, rows: usize) -> Result<Vec<u32>, Error> {
        let (sign, mut digits) = entry.to_u32_digits();
        let is_in_range = sign != Sign::Minus && digits.len() <= rows * self.digits;
        digits.resize(rows * self.digits, 0);
        match is_in_range && digits.chunks(self.digits).all(|lane| lane[self.digits - 1] >> 31 == 0) {
            true => Ok(digits),
            false => Err(Error::Internal("a count came out negative, or above its bound".into())),
        }
    }
}

/// Adds a number to `sum`, from the digit at `position` on.
#[inline]
fn add_at(sum: &mut Vec<u32>, mut position: usize, mut digits: impl ExactSizeIterator<Item = u32>) {
    let mut carry = 0;
    while digits.len() > 0 || carry > 0 {
        if position == sum.len() {
            sum.push(0);
        }
        carry += u64::from(sum[position]) + u64::from(digits.next().unwrap_or(0));
        (sum[position], carry, position) = (carry as u32, carry >> 32, position + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_may_be_negative_or_too_wide_if_their_sums_are_not() -> Result<(), Error> {
        let (lanes, wide) = (Lanes { digits: 1 }, i128::from(u64::MAX) << 9);
        let pack = |numbers: [i128; 4]| {
            let entry = lanes.pack(numbers.into_iter().map(BigInt::from));
            assert_eq!(lanes.pack_words(&numbers), entry);
            entry
        };
        let sum = pack([wide, u32::MAX.into(), -7, wide]) + pack([3 - wide, -i128::from(u32::MAX), 9, -wide]);
        assert_eq!(lanes.unpack(&sum, 4)?, [3, 0, 2, 0]);
        for faulty in [[-1, 5, 0, 0], [0, 0, 0, -1], [0, 1 << 31, 0, 0], [0, 0, 0, 1 << 32]] {
            assert!(lanes.unpack(&pack(faulty), 4).is_err(), "{faulty:?}");
        }
        Ok(())
    }
}
