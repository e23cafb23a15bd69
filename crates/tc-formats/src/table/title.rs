//! Titles: the lines of prose that stand above a table, or below it.
//!
//! A row is only taken for prose if it *stands apart*: its words occur in no later row.

use super::vocabulary::{self, alike};
use super::{Cells, MAX_TITLES, Record, Row, Sample, Separator, Table};
use crate::Format;
use crate::error::{Error, Result, quoted};
use crate::flag::{FORMAT, HEADER, NO_HEADER};
use crate::number::is_number;

/// Words of a row that are looked at.
const WORDS: usize = 8;

fn is_word(cell: &str) -> bool {
    cell.contains(char::is_alphabetic) && !is_number(cell)
}

/// A title may hold a year or a count, so its numbers may recur.
fn stands_apart(table: &Table, index: usize, cells: usize) -> bool {
    let mut names = table.sample[index].filled().take(cells).filter(|cell| is_word(cell));
    names.all(|name| !table.recurs(index, name, None))
}

/// How many rows at the top are titles, in a table whose own rows have two cells or more.
///
/// The row after them may still be a header.
pub(crate) fn count(table: &Table) -> usize {
    let sample = &table.sample[..];
    let starts_with_numbers =
        |record: &Record| record.filled().take(2).filter(|cell| is_number(cell)).count() == 2;
    let prose = sample.iter().take(MAX_TITLES).take_while(|record| !starts_with_numbers(record)).count();
    let numbers_follow = sample.len() > 2 * prose && sample[prose..].iter().all(starts_with_numbers);
    let header = (0..prose).find(|&index| vocabulary::named_ends(&sample[index].cells).is_some());
    let header = header.filter(|&index| index == 0 || stands_apart(table, index, 2));

    let is_title = |&index: &usize| {
        let (record, below) = (&sample[index], &sample[index + 1..]);
        let filled = record.filled().count();
        let is_paired =
            || filled > 2 && filled == below[0].width() && !vocabulary::twins(&record.cells).is_empty();
        match header {
            _ if record.is_numeric() || below.width() < 2 || header == Some(index) || is_paired() => false,
            Some(header) => filled != sample[header].filled().count() || stands_apart(table, index, 2),
            None if filled == 1 => !is_stray_pair(table, index) && stands_apart(table, index, 1),
            None if is_set_off(&sample[index..]) && filled != below[0].filled().count() => {
                stands_apart(table, index, WORDS)
            }
            None => numbers_follow && index + 1 < prose && stands_apart(table, index, 2),
        }
    };
    (0..prose).take_while(is_title).count()
}

/// Whether a row of words has a blank line below it, and the next rows have none.
fn is_set_off(rows: &[Record]) -> bool {
    let [title, first, _, _, fourth, ..] = rows else { return false };
    first.row.line > title.row.line + 1 && fourth.row.line == first.row.line + 3 && reads_as_prose(title)
}

/// Whether a row of one cell is really an edge, written with another separator than the rest.
fn is_stray_pair(table: &Table, index: usize) -> bool {
    let text = table.sample[index].row.text.trim_ascii().trim_matches(['(', ')']);
    let words: Vec<_> = Cells::new(text, Separator::Any).take(WORDS).collect();
    let is_name = |word: &str| table.recurs(index, word, None);
    words.len() > 1
        && (words[..2].iter().all(|word| is_number(word))
            || words[..2].iter().any(|word| !is_number(word) && is_name(word)))
}

/// How many rows at the top are titles and a header, in a table whose own rows are lists of any length.
pub(crate) fn above_lists(table: &Table, header: Option<bool>) -> Result<usize> {
    let sample = &table.sample[..];
    let told = usize::from(header == Some(true)).min(sample.len());
    if let ([only], None) = (sample, header)
        && names_columns(table, 0)
        && only.filled().any(vocabulary::is_attribute)
    {
        return Err(header_or("data", only.row));
    }
    if header == Some(false) || sample.len() < 2 {
        return Ok(told);
    }
    let has_words = |record: &Record| record.filled().any(is_word);
    let are_prose =
        |count: usize| (0..count).all(|index| has_words(&sample[index]) && stands_apart(table, index, WORDS));
    if let Some(index) = (0..4.min(sample.len() - 1)).find(|&index| names_columns(table, index))
        && are_prose(index)
    {
        return Ok(index + 1);
    }

    let prose = sample.iter().take(MAX_TITLES).take_while(|record| has_words(record)).count();
    let (above, below) = sample.split_at(prose);
    if prose > 0 && !below.is_empty() && !below.iter().any(has_words) && are_prose(prose) {
        let is_sure = below.len() > prose.max(2) && above.iter().all(reads_as_prose);
        return if is_sure || header.is_some() { Ok(prose) } else { Err(header_or("data", sample[0].row)) };
    }
    if header.is_none() && is_out_of_place(sample) && are_prose(1) {
        return if is_set_off(sample) { Ok(1) } else { Err(header_or("data", sample[0].row)) };
    }
    Ok(told)
}

/// Whether a row is all words, or starts with a long one and has more. `x 1` is neither.
fn reads_as_prose(record: &Record) -> bool {
    let words = record.filled().filter(|cell| is_word(cell)).count();
    let starts_with_word = record.filled().next().is_some_and(|first| is_word(first) && first.len() > 2);
    words == record.filled().count() || (starts_with_word && words > 1)
}

/// Whether a row is made of headings such as `item1,item2,weight`, and the names below are of another kind.
fn names_columns(table: &Table, index: usize) -> bool {
    let (record, below) = (&table.sample[index], &table.sample[index + 1..]);
    if (record.has_corner(below) && below.is_run(0)) || record.numbers_columns(below) {
        return true;
    }
    let headings = || record.filled().take(WORDS);
    let known = headings().filter(|cell| vocabulary::is_heading(cell)).count();
    // As in `basket,product` above `1,tea`.
    let heads_numbers = || {
        let is_even = below.len() > 2 && below.iter().all(|other| other.width() == record.width());
        let numeric = |column| below.column(column).all(is_number);
        is_even && (0..headings().count()).any(numeric) && !(0..headings().count()).all(numeric)
    };
    let is_worded =
        2 * known > headings().count() || vocabulary::named_ends(&record.cells).is_some() || heads_numbers();
    let has_like = |heading| {
        below.iter().flat_map(|record| record.filled().take(WORDS)).any(|name| alike(heading, name))
    };
    is_worded
        && !headings().any(is_number)
        && !headings().take(2).any(has_like)
        && stands_apart(table, index, WORDS)
}

/// Whether the first of many rows is unlike the others, which mostly share names among themselves.
fn is_out_of_place(sample: &[Record]) -> bool {
    let names = |index: usize| sample[index].filled().take(WORDS);
    let others = |index: usize| (0..sample.len()).filter(move |&other| other != index).flat_map(names);
    let shares = |&index: &usize| others(index).any(|name| names(index).any(|own| own == name));
    let checked = sample.len().min(32);
    sample.len() > 10
        && !shares(&0)
        && !names(0).any(|own| others(0).any(|name| alike(own, name)))
        && 5 * (1..checked).filter(shares).count() >= 4 * checked
}

/// The refusal of a row that may be a header, or may be `what` the other rows are.
pub(crate) fn header_or(what: &str, row: Row) -> Error {
    Error::either(&format!("{} may be a header or {what}", quoted(row.text)), [HEADER, NO_HEADER])
        .at(row.line)
}

/// The refusal of a last row that holds `word`, and may be a footer or `what` the other rows are.
pub(crate) fn footer_or(what: &str, word: &str, format: Format) -> Error {
    Error::ambiguous(format!(
        "{} may mark a footer; if the row is {what}, pass {}",
        quoted(word),
        FORMAT.with(format)
    ))
}
