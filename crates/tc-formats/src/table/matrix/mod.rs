//! Matrices as tables, with or without labels. An entry that is not zero is an edge.
//!
//! A square matrix is an adjacency matrix. Any other is a bipartite graph of its rows and its columns.

mod arrangement;
mod margins;
mod recognise;
mod totals;

use self::arrangement::Arrangement;
use self::margins::Margins;
pub(crate) use self::recognise::is_matrix;
use crate::attributes::Attributes;
use crate::error::{Error, Result, quoted};
use crate::flag::FORMAT;
use crate::listed::graph::{ListedGraph, Pair, add, check_vertex_count};
use crate::names::NameList;
use crate::names::interner::Interner;
use crate::names::spelling;
use crate::number::{Decimal, is_number, natural};
use crate::table::{Row, Table, vocabulary};
use crate::{Context, Direction, Format, Names, Remarks, limits};

/// Whether a cell is an edge, or `None` if it is no entry.
#[inline]
fn entry(cell: &str) -> Option<bool> {
    match cell {
        "" | "0" | "false" | "False" | "FALSE" => Some(false),
        "1" | "true" | "True" | "TRUE" => Some(true),
        _ => Decimal::parse(cell).map(|number| !number.is_zero()),
    }
}

fn is_binary(cell: &str) -> bool {
    natural(cell).map_or_else(|| !is_number(cell) && entry(cell).is_some(), |value| value < 2)
}

struct Matrix<'b> {
    height: usize,
    width: usize,
    /// The row and the column of each edge, in order.
    entries: Vec<Pair>,
    /// If attributes are wanted, the same again, each with its line and its text.
    cells: Vec<(Pair, u64, &'b str)>,
    /// These are empty where there are no labels.
    row_labels: Interner<'b>,
    column_labels: Interner<'b>,
}

pub(crate) fn read(table: &Table, context: Context) -> Result<ListedGraph> {
    let arrangement = Arrangement::of(table, context.options.header);
    let arranged = arrangement.as_ref().map(|arrangement| arrangement.apply(table, context)).transpose()?;
    let margins = Margins::of(arranged.as_ref().unwrap_or(table), context.options.header);
    let mut remarks = Remarks::default();
    table.sample[..margins.skipped].iter().for_each(|record| remarks.skip(record.row.text));
    let mut matrix = match &arrangement {
        Some(arrangement) => {
            arrangement.note(&mut remarks);
            Matrix::read(
                table,
                &Margins { left: true, ..margins },
                |row| arrangement.cells(table.cells(row)),
                context,
            )?
        }
        None => Matrix::read(table, &margins, |row| table.cells(row), context)?,
    };
    totals::remove(&mut matrix, &mut remarks)?;
    let Matrix { height, width, .. } = matrix;
    if let Some(declared) = margins.declared_rows.filter(|&declared| declared != height as u64) {
        return Err(Error::miscount(declared, height as u64, "rows"));
    }
    check_vertex_count((height + width) as u64, context.budget)?;

    let is_adjacency = match context.options.format {
        _ if context.options.bipartite => false,
        Some(Format::Biadjacency) => false,
        Some(_) => height == width && (matrix.align_columns()? || matrix.shares_no_label()?),
        None => matrix.is_adjacency()?,
    };
    let mut attributes = Attributes::new(context);
    let is_kept =
        |((row, column), ..): &&(Pair, u64, &str)| (*row as usize) < height && (*column as usize) < width;
    for &((row, column), line, cell) in matrix.cells.iter().filter(is_kept) {
        let pair = (row, if is_adjacency { column } else { column + height as u32 });
        attributes.edge_with(
            (pair, Direction::Unstated),
            line,
            "weight",
            Some(if is_number(cell) { cell } else { "1" }),
        )?;
    }
    let (format, names) = if is_adjacency {
        let labels = [matrix.row_labels, matrix.column_labels].into_iter().find(|labels| labels.len() > 0);
        (
            Format::Matrix,
            labels.map_or(Names::numbered(1, height), |labels| Names::listed(labels.into_list())),
        )
    } else {
        remarks.notes.push(format!("bipartite {height} by {width}"));
        matrix.entries.iter_mut().for_each(|(_, column)| *column += height as u32);
        (Format::Biadjacency, matrix.side_names()?)
    };
    Ok(ListedGraph::new(format, names, matrix.entries, Direction::Unstated).with(remarks).having(attributes))
}

fn add_label(labels: &mut Interner, label: &str, line: u64) -> Result<()> {
    let whole = Decimal::parse(label).filter(|_| label.contains('.')).and_then(|number| number.whole());
    let label = spelling::of_cell(whole.as_deref().unwrap_or(label), labels.budget())?;
    match labels.intern_new(&label)? {
        _ if label.is_empty() => Err(Error::invalid("a label is missing").at(line)),
        None => Err(Error::invalid(format!("the label {} is used twice", quoted(&label))).at(line)),
        Some(_) => Ok(()),
    }
}

impl<'b> Matrix<'b> {
    fn read<'a: 'b, Cells: Iterator<Item = &'a str>>(
        table: &Table<'a>,
        margins: &Margins,
        split: impl Fn(Row<'a>) -> Cells,
        context: Context<'b>,
    ) -> Result<Self> {
        let (budget, keeps_cells) = (context.budget, Attributes::new(context).are_wanted());
        let labels = || Interner::new(table.text.len(), budget);
        let width = margins.width;
        let mut matrix = Self {
            height: 0,
            width,
            entries: Vec::new(),
            cells: Vec::new(),
            row_labels: labels(),
            column_labels: labels(),
        };
        if let Some(top) = margins.top {
            let labels = &top.cells[top.cells.len() - width..];
            labels.iter().try_for_each(|label| add_label(&mut matrix.column_labels, label, top.row.line))?;
        }
        for row in table.rows_after(margins.skipped + usize::from(margins.top.is_some())) {
            let row = row?;
            limits::check(matrix.height as u64 + 1, limits::VERTICES, "rows")?;
            let mut cells = split(row);
            if margins.left {
                add_label(&mut matrix.row_labels, cells.next().unwrap_or_default(), row.line)?;
            }
            let mut found = 0;
            for (column, cell) in
                cells.enumerate().filter(|(column, cell)| *column < width || !cell.is_empty())
            {
                found = column + 1;
                let not_a_number = || {
                    Error::invalid(format!("expected a number in the matrix, found {}", quoted(cell)))
                        .at(row.line)
                };
                if entry(cell).ok_or_else(not_a_number)? {
                    let pair = (matrix.height as u32, column as u32);
                    add(&mut matrix.entries, pair, budget)?;
                    if keeps_cells {
                        budget.push(&mut matrix.cells, (pair, row.line, cell))?;
                    }
                }
            }
            if found != width {
                return Err(Error::invalid(format!(
                    "the row has {found} entries, and the matrix has {width} columns"
                ))
                .at(row.line));
            }
            matrix.height += 1;
        }
        Ok(matrix)
    }

    /// Puts the columns in the order of the rows, and says whether their labels allow it. The matrix is
    /// square.
    fn align_columns(&mut self) -> Result<bool> {
        let (rows, columns) = (&self.row_labels, &self.column_labels);
        if rows.len() == 0 || columns.len() == 0 {
            return Ok(true);
        }
        if !columns.iter().all(|label| rows.find(label).is_some()) {
            return Ok(rows.iter().zip(columns.iter()).all(|(row, column)| is_respelled(row, column)));
        }
        let mut places = rows.budget().filled(0, self.width)?;
        places
            .iter_mut()
            .zip(columns.iter().filter_map(|label| rows.find(label)))
            .for_each(|(place, row)| *place = row);
        // A column of totals is no longer among them.
        let pairs = self.entries.iter_mut().chain(self.cells.iter_mut().map(|(pair, ..)| pair));
        pairs.for_each(|(_, column)| *column = places.get(*column as usize).copied().unwrap_or(*column));
        Ok(true)
    }

    fn shared_label(&self) -> Option<&str> {
        self.row_labels.iter().find(|label| self.column_labels.find(label).is_some())
    }

    /// Says which labels of a square matrix are on one side only.
    fn label_without_partner(&self) -> String {
        let lone = |ours: &Interner, theirs: &Interner| {
            quoted(ours.iter().find(|label| theirs.find(label).is_none()).unwrap_or_default())
        };
        let (row, column) =
            (lone(&self.row_labels, &self.column_labels), lone(&self.column_labels, &self.row_labels));
        format!(
            "rows and columns share only some labels: the row {row} has no column, and the column {column} no row"
        )
    }

    /// With labels that have nothing in common, columns can be matched to rows by their place.
    fn shares_no_label(&self) -> Result<bool> {
        match self.shared_label() {
            Some(_) => Err(Error::invalid(self.label_without_partner())
                .advise(format!("for a bipartite graph pass {}", FORMAT.with(Format::Biadjacency)))),
            None => Ok(true),
        }
    }

    /// Whether the leading square has edges, no loops, and is symmetric.
    fn starts_symmetric(&self) -> bool {
        let side = self.height.min(self.width) as u32;
        let mut square = self.entries.iter().filter(|&&(row, column)| row < side && column < side).peekable();
        square.peek().is_some()
            && square
                .all(|&(row, column)| row != column && self.entries.binary_search(&(column, row)).is_ok())
    }

    fn is_adjacency(&mut self) -> Result<bool> {
        let (height, width) = (self.height, self.width);
        if height == width && self.align_columns()? {
            return Ok(true);
        }
        let shares_names = self.shared_label().is_some_and(|label| height == width || !is_number(label));
        let cause = if height == width && !shares_names && self.starts_symmetric() {
            format!(
                "rows and columns have other labels, but may be the same vertices; pass {}",
                FORMAT.with(Format::Matrix)
            )
        } else if height == width && shares_names {
            format!("{}; mend it", self.label_without_partner())
        } else if shares_names || (height.min(width) > 3 && self.starts_symmetric()) {
            format!("this {height} by {width} matrix seems to be an adjacency matrix cut short; mend it")
        } else {
            return Ok(false);
        };
        Err(Error::ambiguous(format!(
            "{cause}, or for a bipartite graph pass {}",
            FORMAT.with(Format::Biadjacency)
        )))
    }

    /// The rows' names and then the columns'. Unless labels tell the sides apart, `r` and `c` go before them.
    fn side_names(&self) -> Result<Names> {
        let sides = [("r", &self.row_labels, self.height), ("c", &self.column_labels, self.width)];
        let apart = sides.iter().all(|(_, labels, _)| labels.len() > 0) && self.shared_label().is_none();
        let mut list = NameList::default();
        for (prefix, labels, count) in sides {
            for index in 0..count {
                let name = match labels.len() {
                    0 => format!("{prefix}{}", index + 1),
                    _ if apart => labels.name(index as u32).to_owned(),
                    _ if is_number(labels.name(index as u32)) => [prefix, labels.name(index as u32)].concat(),
                    _ => [prefix, ":", labels.name(index as u32)].concat(),
                };
                list.push(&name, labels.budget())?;
            }
        }
        Ok(Names::listed(list))
    }
}

/// Whether a column's label is a row's as R respells it: `V1` or `X1` for `1`, and `New.York` for `New York`.
fn is_respelled(row: &str, column: &str) -> bool {
    let column = if is_number(row) { column.trim_start_matches(['V', 'X']) } else { column };
    vocabulary::folded(row) == vocabulary::folded(column)
}
