//! Cells that were read as names and may be none, and lines that were read as comments and may hold one.

use super::vocabulary::are_ends;
use super::{Cells, Row, Table};
use crate::error::{Error, Result, quoted};
use crate::flag::{FORMAT, HASHTAGS, NO_HASHTAGS};
use crate::lines::Lines;
use crate::names::interner::Interner;
use crate::names::spelling::MISSING;
use crate::number::is_number;
use crate::{Format, Options, Remarks};

/// Refuses a name that may be none, and then a comment that may [hold one](check_hashtags).
///
/// A mark for a missing value among text is a name if it is in quotes, or a third of the others are codes of its length,
/// as beside `NA` among regions. Naming the `format` makes it one too, except where the others are in quotes.
pub(super) fn check(
    table: &Table,
    names: &Interner,
    holds_names: impl Fn(usize) -> bool,
    (format, options): (Format, &Options),
    remarks: &mut Remarks,
) -> Result<()> {
    // Among numbers, these are refused when spellings are merged.
    let is_among_text = || names.iter().any(|name| !is_number(name) && !MISSING.contains(&name));
    for &mark in MISSING.iter().filter(|mark| names.find(mark).is_some() && is_among_text()) {
        let in_quotes = format!("\"{mark}\"");
        let has_mark = |(column, cell): (usize, &str)| cell == mark && holds_names(column);
        let is_bare =
            |row: &Row| !row.text.contains(&in_quotes) && table.cells(*row).enumerate().any(has_mark);
        let Some(row) = table.rows().map_while(Result::ok).find(is_bare) else { continue };
        let is_quoted = |row: Row| row.text.trim_ascii_start().starts_with('"') || row.text.ends_with('"');
        if is_quoted(row) && table.sample.iter().all(|record| is_quoted(record.row)) {
            return Err(
                Error::invalid(format!("{in_quotes} marks a missing value, and is not a name")).at(row.line)
            );
        }
        let is_code = |name: &&str| {
            let is_letter = |letter: char| mark.len() == 1 || !letter.is_lowercase();
            *name != mark
                && name.chars().count() == mark.len()
                && name.chars().all(is_letter)
                && !is_number(name)
        };
        if 3 * names.iter().filter(is_code).count() >= names.len() - 1 {
            continue;
        }
        if options.format != Some(format) {
            let flag = options.format.map_or(format!(" or pass {}", FORMAT.with(format)), |_| String::new());
            let advice = format!("remove it, or if it is a name, put it in quotes{flag}");
            return Err(
                Error::ambiguous(format!("{in_quotes} may mark a missing value; {advice}")).at(row.line)
            );
        }
        remarks.notes.push(format!("{in_quotes} read as a name"));
    }
    check_hashtags(table, names, options)
}

/// Refuses a comment such as `#rust ann` that is shaped like the rows and goes on with a name. One such as `#bob ann`,
/// where `bob` is a name, is a row that was commented out.
fn check_hashtags(table: &Table, names: &Interner, options: &Options) -> Result<()> {
    if options.hashtags.is_some() || table.hashtags || !table.text.contains('#') {
        return Ok(());
    }
    let (first, last) = (table.sample.first(), table.sample.last());
    if last.is_some_and(|record| is_number(record.cell(0))) {
        return Ok(());
    }
    for line in Lines::new(table.text) {
        let Some(row) = line.rest.strip_prefix('#').filter(|rest| rest.starts_with(char::is_alphabetic))
        else {
            continue;
        };
        let mut cells = Cells::new(row, table.separator).filter(|cell| !cell.is_empty());
        let (Some(tag), Some(second)) = (cells.next(), cells.next()) else { continue };
        let is_name = |cell| names.find(cell).is_some();
        let lines_up = last.is_some_and(|record| record.filled().count() == 2 + cells.clone().count());
        let is_below_first = first.is_some_and(|record| record.row.line < line.number);
        let is_row = first.is_none()
            || (is_name(second) && (lines_up || cells.all(is_name)))
            || (lines_up && is_below_first && table.separator.is_delimiter());
        if is_row && !is_name(tag) && !tag.contains([':', '=', ' ']) && !are_ends(tag, second) {
            let cause = format!("{} may be a comment or start with a name", quoted(line.rest));
            return Err(Error::either(&cause, [HASHTAGS, NO_HASHTAGS]).at(line.number));
        }
    }
    Ok(())
}
