//! A table of counts that takes a few bytes for each.

use num_bigint::BigUint;

/// Counts, with a row for each vertex or edge of a host. They are exact whatever their size, and most take 4 or 8 bytes.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// The digits of 32 bits that each count has.
    pub(super) width: usize,
    /// Row by row, and each count from its lowest digit.
    pub(super) digits: Vec<u32>,
}

impl Table {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One count, unless the table has no such place.
    pub fn get(&self, row: usize, column: usize) -> Option<BigUint> {
        self.digits_at(row, column).map(BigUint::from_slice)
    }

    /// [`Self::get`], unless the count is 2⁶⁴ or more.
    #[inline]
    pub fn get_u64(&self, row: usize, column: usize) -> Option<u64> {
        self.digits_at(row, column).and_then(word)
    }

    /// The counts of one row. A row that the table lacks has none.
    pub fn row(&self, row: usize) -> impl Iterator<Item = BigUint> {
        (0..self.columns).map_while(move |column| self.get(row, column))
    }

    /// All counts, row by row, unless one of them is 2⁶⁴ or more.
    pub fn to_u64s(&self) -> Option<Vec<u64>> {
        self.digits.chunks(self.width).map(word).collect()
    }

    /// The sum of each column.
    pub fn column_sums(&self) -> Vec<BigUint> {
        // Digit by digit. There are fewer than 2³² rows, so no sum overflows.
        let mut sums = vec![0_u64; self.columns * self.width];
        for row in self.digits.chunks(sums.len().max(1)) {
            sums.iter_mut().zip(row).for_each(|(sum, &digit)| *sum += u64::from(digit));
        }
        let carried = |digits: &[u64]| digits.iter().rfold(BigUint::ZERO, |sum, &digit| (sum << 32) + digit);
        sums.chunks(self.width).map(carried).collect()
    }

    #[inline]
    fn digits_at(&self, row: usize, column: usize) -> Option<&[u32]> {
        (row < self.rows && column < self.columns)
            .then(|| &self.digits[(row * self.columns + column) * self.width..][..self.width])
    }
}

#[inline]
fn word(digits: &[u32]) -> Option<u64> {
    let (low, high) = digits.split_at(digits.len().min(2));
    high.iter()
        .all(|&digit| digit == 0)
        .then(|| low.iter().rfold(0, |word, &digit| word << 32 | u64::from(digit)))
}
