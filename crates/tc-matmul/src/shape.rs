//! The three sides of a product.

use crate::Error;

/// The sides of a product of a `rows` × `depth` matrix and a `depth` × `columns` one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ProductShape {
    pub(crate) rows: usize,
    pub(crate) depth: usize,
    pub(crate) columns: usize,
}

impl ProductShape {
    pub(crate) fn of(left: (usize, usize), right: (usize, usize)) -> Result<Self, Error> {
        if left.1 != right.0 {
            return Err(Error::Shapes { left, right });
        }
        Ok(Self { rows: left.0, depth: left.1, columns: right.1 })
    }

    pub(crate) fn shortest(self) -> usize {
        self.rows.min(self.depth).min(self.columns)
    }

    pub(crate) fn longest(self) -> usize {
        self.rows.max(self.depth).max(self.columns)
    }

    /// The sides as floats, for estimates.
    pub(crate) fn sides(self) -> [f64; 3] {
        [self.rows as f64, self.depth as f64, self.columns as f64]
    }

    pub(crate) fn volume(self) -> f64 {
        self.sides().iter().product()
    }

    /// Refuses a product whose operations could not be counted, let alone done.
    pub(crate) fn check_size(self) -> Result<(), Error> {
        if self.volume() > (1u64 << 62) as f64 { Err(Error::TooLarge) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_most_work_is_two_to_the_62() {
        let check = |depth| ProductShape { rows: 1 << 21, depth, columns: 1 << 21 }.check_size();
        assert_eq!([1 << 20, (1 << 20) + 1].map(check), [Ok(()), Err(Error::TooLarge)]);
    }
}
