//! Whether a space in a set file is part of a name, as in `whole milk,tea`, or parts elements, as in `a b,c`.

use super::roles::Roles;
use crate::error::{Error, Result, quoted};
use crate::flag::FORMAT;
use crate::number::is_number;
use crate::table::{Cells, Record, Row, Separator};
use crate::weight;
use crate::{Context, Format};

/// Cells of a row that are looked at, and cells with spaces.
const CELLS: usize = 32;

/// The format of a file whose first sets are `rows`.
pub(super) fn format(rows: &[Record], separator: Separator, context: Context) -> Result<Format> {
    if let Some(format) = context.options.format {
        return Ok(format);
    }
    let delimiter = if separator.is_delimiter() { separator } else { Separator::Byte(b',') };
    let texts = rows.iter().map(|record| weight::split(record.row.text, true).0);
    // Where quotes or brackets hold the spaces, both readings agree.
    let texts = texts.filter(|text| !text.contains(['"', '{', '[', '(']));
    let texts =
        texts.filter(|text| separator.is_delimiter() || text.trim_end_matches([' ', ',']).contains(','));
    let cells: Vec<_> = texts.flat_map(|text| Cells::new(text, delimiter).take(CELLS)).collect();

    let is_element = |word: &str| is_code(word) || cells.contains(&word);
    let spaced = || cells.iter().filter(|cell| cell.contains(' ')).take(CELLS);
    let Some(phrase) = spaced().find(|cell| !cell.split(' ').take(CELLS).all(is_element)) else {
        return Ok(Format::Sets);
    };
    let recurs = spaced().any(|cell| cells.iter().filter(|other| *other == cell).count() > 1);
    if separator.is_delimiter()
        && (separator != Separator::Byte(b',') || context.extension == "csv" || recurs)
    {
        return Ok(Format::SetTable);
    }
    let cause = format!("{} may be one element or several", quoted(phrase));
    Err(Error::either_format(&cause, [Format::SetTable, Format::Sets]))
}

fn is_code(word: &str) -> bool {
    word.chars().nth(1).is_none() || word.ends_with(|last: char| last.is_ascii_digit()) || is_number(word)
}

/// What parts the elements of cells that are lists. Commas alone do in `"{whole milk,tea}"`, as R's arules writes.
pub(super) fn within_cells(rows: &[Record], roles: &Roles) -> Separator {
    let cells = rows.iter().flat_map(|record| record.cells_from(0).enumerate().take(CELLS));
    let lists = cells.filter(|&(column, cell)| roles.is_element(column) && cell.contains(','));
    let mut names =
        lists.flat_map(|(_, list)| list.split(',')).map(|name| name.trim_matches([' ', '{', '}', '[', ']']));
    let is_phrase =
        |name: &str| name.contains(' ') && !name.starts_with(['\'', '"']) && !name.split(' ').all(is_code);
    if names.any(is_phrase) { Separator::Byte(b',') } else { Separator::Any }
}

/// Refuses rows that all end like `DOID:162`. As weights, these would put `DOID` in every set.
pub(super) fn refuse_prefix(rows: &[Record]) -> Result<()> {
    let prefix = |index: usize| Some(rows[index].cells.last()?.split_once(':')?.0);
    let is_word = |word: &str| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    if rows.len() > 2
        && prefix(0).is_some_and(is_word)
        && (1..rows.len()).all(|index| prefix(index) == prefix(0))
    {
        let Row { text, line } = rows[0].row;
        if weight::split(text, true).1.is_none() && weight::split(text, false).1.is_some() {
            let (row, sets) = (quoted(text), FORMAT.with(Format::Sets));
            let cause = format!(
                "{row} may end in a name or a weight; put a name in quotes, or pass {sets} for a weight"
            );
            return Err(Error::ambiguous(cause).at(line));
        }
    }
    Ok(())
}
