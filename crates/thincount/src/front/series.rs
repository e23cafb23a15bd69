//! Numbers given as a range or a list: `3..10`, `4,6,8`, `1..3,10`.

use std::num::{IntErrorKind, ParseIntError};

use crate::Error;
use crate::error::Result;

/// The most patterns, or values of T, in one run.
pub(super) const MAX_SERIES: usize = 20_000;

/// In place of numbers: every size that the input has.
pub const ALL: &str = "all";

/// The sizes of one run.
#[derive(Debug, PartialEq)]
pub struct Series {
    /// In the order in which they were written.
    pub numbers: Vec<usize>,
    /// Whether it is written as one number. `5..5` is not, so that a script's output keeps its shape.
    pub is_plain: bool,
}

impl Series {
    pub(super) fn is_written_in(text: &str) -> bool {
        text.contains("..") || text.contains(',')
    }

    /// What [`ALL`] stands for, if no size over `last` can occur. It has `first` in any case.
    pub fn up_to(first: usize, last: usize, operand: &str) -> Result<Self> {
        if last.saturating_sub(first) >= MAX_SERIES {
            return Err(too_many(operand));
        }
        Ok(Self { numbers: (first..=last.max(first)).collect(), is_plain: false })
    }

    /// Ranges include both ends. `operand` is the whole of what the user wrote, for messages.
    pub fn parse(text: &str, operand: &str) -> Result<Self> {
        let number = |text: &str| {
            text.trim().parse::<usize>().map_err(|error: ParseIntError| match error.kind() {
                IntErrorKind::PosOverflow => {
                    Error::limit(format!("{operand:?} has a number over the limit of {}", usize::MAX))
                }
                _ => Error::invalid(format!(
                    "{operand:?} needs a whole number, a range such as 3..10, or a list such as 4,6,8"
                )),
            })
        };
        let mut numbers = Vec::new();
        for item in text.split(',') {
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            let (first, last) = (number(first)?, number(last)?);
            if last < first {
                return Err(Error::invalid(format!("{operand:?} has a range that ends before it starts")));
            }
            if last - first >= MAX_SERIES - numbers.len() {
                return Err(too_many(operand));
            }
            numbers.extend(first..=last);
        }
        Ok(Self { numbers, is_plain: !Self::is_written_in(text) })
    }
}

pub(super) fn too_many(operand: &str) -> Error {
    Error::limit(format!("{operand:?} is over the limit of {MAX_SERIES} counts in one run"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    fn parse(text: &str) -> Result<Series, ErrorKind> {
        Series::parse(text, text).map_err(|error| error.kind())
    }

    #[test]
    fn ranges_include_both_ends() {
        assert_eq!(parse("7"), Ok(Series { numbers: vec![7], is_plain: true }));
        assert_eq!(parse("7..7"), Ok(Series { numbers: vec![7], is_plain: false }));
        assert_eq!(parse("9,2..4,0"), Ok(Series { numbers: vec![9, 2, 3, 4, 0], is_plain: false }));
        assert_eq!(parse("1..20000").map(|series| series.numbers.len()), Ok(MAX_SERIES));
    }

    #[test]
    fn nonsense_is_invalid_and_excess_is_a_limit() {
        for text in ["", "-1", "3..", "..3", "5..3", "3..=5", "3...5", "1..2..3", "4,,6", "4,", "2.5"] {
            assert_eq!(parse(text), Err(ErrorKind::Invalid), "{text}");
        }
        for text in ["0..20000", "1..20000,1", "0..18446744073709551615", "1..99999999999999999999999"] {
            assert_eq!(parse(text), Err(ErrorKind::Limit), "{text}");
        }
    }
}
