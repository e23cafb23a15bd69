//! The count of one pair. There are millions, and most are small, so those take no memory of their own.

use std::fmt;

use num_bigint::BigInt;
use tc_graph::Decimal;

/// The other ends of the paths from one start, ascending, each with a count that is not zero.
pub(crate) type PairRow = Vec<(u32, PairCount)>;

/// The paths between two ends, or their weight.
#[derive(Clone, Debug)]
pub enum PairCount {
    /// An integer that fits.
    Word(i64),
    /// Any other number.
    Other(Box<Decimal>),
}

impl PairCount {
    /// `units` / 10^`places`.
    pub(crate) fn new(units: BigInt, places: u32) -> Self {
        Decimal::new(units, places).into()
    }

    /// [`Self::new`], without a detour for small integers.
    #[inline]
    pub(crate) fn of_word(units: i128, places: u32) -> Self {
        match units.try_into() {
            Ok(word) if places == 0 => Self::Word(word),
            _ => Self::new(units.into(), places),
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Self::Word(0))
    }

    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Word(a), Self::Word(b)) => Self::of_word(i128::from(a) + i128::from(b), 0),
            (a, b) => (a.decimal() + b.decimal()).into(),
        }
    }

    /// The number itself.
    pub fn decimal(self) -> Decimal {
        match self {
            Self::Word(word) => word.into(),
            Self::Other(number) => *number,
        }
    }

    /// The number times 10^`places`, which are no fewer than its own.
    pub fn units(self, places: u32) -> BigInt {
        let number = self.decimal();
        number.units() * BigInt::from(10).pow(places.saturating_sub(number.places()))
    }
}

impl From<Decimal> for PairCount {
    fn from(number: Decimal) -> Self {
        match number.units().try_into() {
            Ok(word) if number.places() == 0 => Self::Word(word),
            _ => Self::Other(number.into()),
        }
    }
}

impl fmt::Display for PairCount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => word.fmt(formatter),
            Self::Other(number) => number.fmt(formatter),
        }
    }
}
