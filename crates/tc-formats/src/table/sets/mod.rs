//! Set files: one set a line, its elements apart by spaces or commas, then optionally `: WEIGHT`.

mod dialect;
pub(crate) mod long;
mod roles;

use num_bigint::BigInt;

use self::roles::Roles;
use crate::error::{Error, Result, quoted};
use crate::listed::sets::ListedSets;
use crate::names::interner::Interner;
use crate::number::leading_plain;
use crate::table::{
    Cells, Record, Row, Separator, Table, is_trailing_comment, separator, stray_names, title, vocabulary,
};
use crate::weight;
use crate::{Columns, Context, Format, Remarks};

pub(crate) fn read(
    text: &str,
    context: Context,
    names: &mut Interner,
    remarks: &mut Remarks,
) -> Result<(Format, ListedSets)> {
    let separator = match separator::detect(text) {
        delimiter @ Separator::Byte(_) => delimiter,
        _ if context.options.format == Some(Format::SetTable) => Separator::Byte(b','),
        _ => Separator::Any,
    };
    let table = Table::new(text, separator, context)?;
    if context.options.format.is_none() {
        roles::refuse_incidence_matrix(&table.sample)?;
    }
    let by_name = context.options.columns.as_ref().is_some_and(Columns::need_header);
    let heading = title::above_lists(&table, if by_name { Some(true) } else { context.options.header })?;
    table.sample[..heading].iter().for_each(|record| remarks.skip(record.row.text));
    if context.options.format.is_none() && context.options.columns.is_none() {
        long::refuse(&table, heading)?;
    }
    let format = dialect::format(&table.sample[heading..], separator, context)?;

    let colons_in_names = weight::names_hold_colons(text);
    if !colons_in_names && context.options.format.is_none() {
        dialect::refuse_prefix(&table.sample[heading..])?;
    }
    let is_enclosed = |row: &str| inside(weight::split(row, colons_in_names).0).is_some();
    let enclosed = table.sample[heading..].iter().all(|record| is_enclosed(record.row.text));
    let quoted_lists = format == Format::Sets && are_quoted_lists(&table.sample[heading..]);
    let roles = Roles::of(&table, heading, context.options)?;
    let is_simple =
        !quoted_lists && format == Format::Sets && roles.are_plain() && separator != Separator::Byte(b'|');
    let separator = if is_simple { Separator::Any } else { separator };
    let cells_are_lists =
        quoted_lists || (format == Format::Sets && separator.is_delimiter() && roles.has_one_list());
    let mut reader = Reader {
        names,
        members: ListedSets::default(),
        separator,
        within_cells: cells_are_lists.then(|| dialect::within_cells(&table.sample[heading..], &roles)),
        colons_in_names,
        enclosed,
        roles,
    };

    let (mut rows, mut last) = (table.rows_after(heading), None);
    loop {
        if is_simple && rows.take_line(|text| Some(((), reader.numbers(text)?))).is_some() {
            reader.members.close(None, context.budget)?;
            last = None;
            continue;
        }
        let Some(row) = rows.next().transpose()? else { break };
        let weight = reader.row(row).map_err(|error| error.at(row.line))?;
        reader.members.close(weight, context.budget)?;
        last = Some(row);
    }
    if let Some(row) = last.filter(|_| context.options.format.is_none() && reader.members.len() > 1)
        && let Some(word) = table.cells(row).next().filter(|word| vocabulary::TOTALS.has(word))
        && text.matches(word).nth(1).is_none()
    {
        return Err(title::footer_or("a set", word, format).at(row.line));
    }
    let holds_names = |column| reader.roles.is_element(column);
    stray_names::check(&table, reader.names, holds_names, (format, context.options), remarks)?;
    remarks.tally(rows.inner_comments, "comment among the sets", "comments among the sets");
    remarks.notes.extend(reader.roles.notes());
    Ok((format, reader.members))
}

/// Whether each set is one quoted cell, as a spreadsheet saves a single column.
fn are_quoted_lists(rows: &[Record]) -> bool {
    let is_quoted = |record: &Record| record.width() == 1 && record.row.text.starts_with('"');
    let is_list = |record: &Record| record.cell(0).contains([' ', ',', ';']);
    rows.len() > 1
        && rows.iter().any(is_list)
        && rows.iter().all(|record| is_quoted(record) || (record.width() == 1 && !is_list(record)))
}

/// What is inside `{1, 2}`, `[1, 2]` or `(1, 2)`, if that is all there is.
fn inside(elements: &str) -> Option<&str> {
    let group = elements.trim_matches([' ', '\t', ',', ';']);
    let is_group = group.starts_with(['{', '[', '(']) && group.ends_with(['}', ']', ')']);
    (is_group && Cells::new(group, Separator::Any).next()? == group && group.len() > 1)
        .then(|| &group[1..group.len() - 1])
}

struct Reader<'n, 'b> {
    names: &'n mut Interner<'b>,
    members: ListedSets,
    separator: Separator,
    roles: Roles,
    /// What parts the elements in a cell, if it holds several.
    within_cells: Option<Separator>,
    colons_in_names: bool,
    /// Whether each set is in brackets.
    enclosed: bool,
}

impl Reader<'_, '_> {
    /// Takes the line that `text` starts with and gives its length, if it is only plain numbers, as most are.
    #[inline]
    fn numbers(&mut self, text: &str) -> Option<usize> {
        let (start, mut at) = (self.members.elements.len(), 0);
        while let Some((value, name)) = leading_plain(&text[at..]) {
            at += name.len();
            let length = match text.as_bytes()[at..] {
                [b'\n', ..] => Some(at + 1),
                [b' ' | b',', b'\n', ..] => Some(at + 2),
                [b' ' | b',' | b'\t', ..] => None,
                _ => break,
            };
            // An error comes up again when the row is read the slow way.
            let element = self.names.intern_number(value, name);
            if element
                .and_then(|element| self.names.budget().push(&mut self.members.elements, element))
                .is_err()
            {
                break;
            }
            if length.is_some() {
                return length;
            }
            at += 1;
        }
        self.members.elements.truncate(start);
        None
    }

    /// Takes the elements of any row, and gives its weight.
    fn row(&mut self, row: Row) -> Result<Option<BigInt>> {
        let budget = self.names.budget();
        let (mut elements, weight) = weight::split(row.text, self.colons_in_names);
        let mut weight = weight.map(|word| weight::parse(word, budget)).transpose()?;
        if self.enclosed || elements.trim_ascii_start().starts_with('{') {
            elements = inside(elements)
                .ok_or_else(|| Error::invalid(format!("{} is not one set in brackets", quoted(elements))))?;
        }
        let cells = Cells::new(elements, self.separator).take_while(|cell| !is_trailing_comment(cell));
        for (column, cell) in cells.enumerate().filter(|(_, cell)| !cell.is_empty()) {
            if self.roles.is_beyond(column) {
                return Err(Error::invalid("the row has more cells than the header"));
            } else if self.roles.weight == Some(column) && weight.is_none() {
                weight = Some(weight::parse(cell, budget)?);
            } else if let Some(separator) = self.within_cells.filter(|_| self.roles.is_element(column)) {
                let list = inside(cell).unwrap_or(cell);
                Cells::new(list, separator)
                    .filter(|name| !name.is_empty())
                    .try_for_each(|name| self.element(name))?;
            } else if self.roles.is_element(column) {
                self.element(cell)?;
            }
        }
        if self.roles.weight.is_some() && weight.is_none() {
            return Err(Error::invalid("the row has no weight"));
        }
        Ok(weight)
    }

    fn element(&mut self, name: &str) -> Result<()> {
        if name.starts_with(['{', '[']) || name.ends_with(':') {
            return Err(Error::invalid(format!("expected an element, found {}", quoted(name))));
        }
        let element = self.names.intern(name)?;
        self.names.budget().push(&mut self.members.elements, element)
    }
}
