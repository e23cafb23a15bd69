//! The weight of a set: an integer of any size, after a colon.

use memchr::{memchr_iter, memrchr};
use num_bigint::{BigInt, Sign};
use tc_graph::from_digits;

use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::limits;
use crate::number::{Decimal, digits};
use crate::table::Separator;

/// Whether a colon has no space or separator on either side.
fn is_tight(bytes: &[u8], at: usize) -> bool {
    let is_part = |byte: &u8| !Separator::Any.matches(*byte) && !b"\n\"}])".contains(byte);
    bytes[..at].last().is_some_and(is_part) && bytes.get(at + 1).is_some_and(is_part)
}

/// Whether names hold colons, as in `GO:1 GO:2 : 5` and `GO:0008150`. Then a weight's colon needs a space beside it.
pub(crate) fn names_hold_colons(text: &str) -> bool {
    let bytes = text.as_bytes();
    let mut colons = memchr_iter(b':', bytes).peekable();
    while let Some(at) = colons.next() {
        if !is_tight(bytes, at) {
            continue;
        }
        let is_padded =
            bytes[at - 1].is_ascii_alphabetic() && matches!(bytes[at + 1..], [b'0', b'0'..=b'9', ..]);
        if is_padded || colons.peek().is_some_and(|&next| !bytes[at..next].contains(&b'\n')) {
            let line = &text[memrchr(b'\n', &bytes[..at]).map_or(0, |end| end + 1)..];
            if !line.starts_with(['#', '%']) {
                return true;
            }
            let end = at + text[at..].find('\n').unwrap_or(text.len() - at);
            while colons.next_if(|&colon| colon < end).is_some() {}
        }
    }
    false
}

/// A row's elements, and its weight if it has one. A comment at its end is dropped.
#[inline]
pub(crate) fn split(row: &str, colons_in_names: bool) -> (&str, Option<&str>) {
    let has_comment = row.contains('#') && !row.contains('"');
    let row = if has_comment { row.split_once(" # ").map_or(row, |(row, _)| row) } else { row };
    let bytes = row.as_bytes();
    let is_mark = |&at: &usize| {
        let is_in_name = bytes[at..].starts_with(b"://") || (colons_in_names && is_tight(bytes, at));
        !is_in_name && bytes[at..].iter().filter(|&&byte| byte == b'"').count() % 2 == 0
    };
    match memrchr(b':', bytes).filter(is_mark) {
        Some(at) => (&row[..at], Some(row[at + 1..].trim_matches([' ', '\t', ',', ';', '"']))),
        None => (row, None),
    }
}

pub(crate) fn parse(word: &str, budget: &Budget) -> Result<BigInt> {
    let (sign, magnitude) =
        word.strip_prefix('-').map_or((Sign::Plus, word), |magnitude| (Sign::Minus, magnitude));
    if let Some(value) = digits(magnitude) {
        return Ok(BigInt::from_biguint(sign, value.into()));
    }
    budget.afford(8 * word.len() as u64)?;
    let whole = match Decimal::parse(word) {
        Some(number) if number.is_rounded() => {
            Err(format!("the weight {} has lost its last digits", quoted(word)))
        }
        number => number
            .and_then(|number| number.whole())
            .ok_or_else(|| format!("the weight {} is not an integer", quoted(word))),
    };
    let whole = whole.map_err(Error::invalid)?;
    let magnitude = whole.trim_start_matches('-');
    limits::check(magnitude.len() as u64, limits::WEIGHT_DIGITS, "digits in a weight")?;
    let value = from_digits(magnitude.as_bytes());
    Ok(if whole.starts_with('-') { -value } else { value })
}
