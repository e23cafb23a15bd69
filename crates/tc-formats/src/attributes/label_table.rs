//! A table of vertices and their labels, apart from the graph's file.

use tc_graph::Graph;

use super::Attributes;
use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::flag::VERTEX_LABEL;
use crate::input::decode::{Decoded, decode};
use crate::names::interner::Interner;
use crate::names::spelling;
use crate::number::Decimal;
use crate::table::{MAX_HEADINGS, Sample, Table, all_differ, is_trailing_comment, separator};
use crate::{Context, Input, Names, Options, Remarks, foreign};

/// Puts the labels in a table on the vertices of a `graph`, which have these `names`.
///
/// The first column that has vertices names them, and a first row without one is a header. The labels are in the column that
/// [`Options::vertex_label`] names, or else in the only other one, or else in one headed `type`, `kind` or `label`. Of the
/// other options, only the memory limit counts. The remarks say what was read.
///
/// # Errors
/// If the input cannot be read, the column is not clear, or a vertex has two labels. Rows of unknown vertices, or vertices
/// without a row, are only remarked on; both together are an error, as the files then name their vertices differently.
///
/// ```
/// use tc_formats::{Input, Options, read_graph, read_labels};
///
/// let file = read_graph(Input::reader("1 2\n2 3\n".as_bytes()), &Options::default())?;
/// let table = Input::reader("id,club\n1,Hi\n2,Hi\n3,Officer\n".as_bytes());
/// let (graph, _) = read_labels(table, file.graph, &file.names, &Options::default())?;
/// assert_eq!(graph.vertex_labels(2), ["Officer"]);
/// # Ok::<(), tc_formats::Error>(())
/// ```
pub fn read_labels<'a>(
    input: impl Into<Input<'a>>,
    graph: Graph,
    names: &Names,
    options: &Options,
) -> Result<(Graph, Remarks)> {
    let (input, budget) = (input.into(), &Budget::new(options.memory));
    let name = input.name().to_owned();
    let options = &Options {
        labelled: true,
        vertex_label: options.vertex_label.clone(),
        may_lack_label_keys: options.may_lack_label_keys,
        ..Options::default()
    };
    let read = || {
        let Decoded { text, encoding } =
            decode(input.open(None, budget)?.read_rest(Vec::new(), budget)?, budget)?;
        foreign::refuse_text(&text)?;
        let (context, mut remarks) =
            (Context { options, budget, extension: "" }, Remarks { encoding, ..Remarks::default() });
        let mut attributes =
            collect(&Table::new(&text, separator::detect(&text), context)?, names, context, &mut remarks)?;
        let graph = attributes.label_vertices(graph, names, &mut remarks)?;
        match attributes.vertex_labels.source() {
            Some(_) => Ok((graph, remarks)),
            None => Err(match attributes.vertex_labels.choices() {
                Some(keys) => Error::ambiguous(format!(
                    "the labels are not clear; pass {VERTEX_LABEL} with one of {keys}"
                )),
                None => Error::invalid("each row must have a vertex and then its label"),
            }),
        }
    };
    read().map_err(|error: Error| error.in_file(&name))
}

fn collect(table: &Table, names: &Names, context: Context, remarks: &mut Remarks) -> Result<Attributes> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let mut vertices = Interner::new(table.text.len(), budget);
    names.iter().try_for_each(|name| vertices.intern(&name).map(drop))?;
    let find = |cell: &str| {
        let whole = || vertices.find(&Decimal::parse(cell).filter(|_| cell.contains('.'))?.whole()?);
        Ok::<_, Error>(vertices.find(&spelling::of_cell(cell, budget)?).or_else(whole))
    };
    // Titles come before the header, and have one cell.
    let titles =
        table.sample.iter().take_while(|record| record.width() < 2 && table.sample.len() > 1).count();
    let titles = if titles == table.sample.len() { 0 } else { titles };
    let known = |column| table.sample.column(column).filter(|cell| matches!(find(cell), Ok(Some(_))));
    let names_vertices =
        |&column: &usize| known(column).next().is_some() && (column == 0 || all_differ(known(column)));
    let own = (0..table.sample.width().min(MAX_HEADINGS)).find(names_vertices).unwrap_or(0);
    let header = table.sample.get(titles).filter(|first| matches!(find(first.cell(own)), Ok(None)));
    let skipped = if header.is_some() { titles + 1 } else { 0 };
    table.sample[..skipped].iter().for_each(|record| remarks.skip(record.row.text));
    let key = |column: usize| {
        let number = (column + 1).to_string();
        let heading = header.map(|header| header.cell(column)).filter(|heading| !heading.is_empty());
        heading
            .filter(|_| context.options.vertex_label.as_ref() != Some(&number))
            .map_or(number, str::to_owned)
    };

    let (mut has_row, mut stranger, mut strangers) = (budget.filled(false, names.len())?, None, 0);
    for row in table.rows_after(skipped) {
        let row = row?;
        let cells = table.cells(row).take_while(|cell| !is_trailing_comment(cell));
        let name = cells.clone().nth(own).unwrap_or_default();
        let Some(vertex) = find(name)? else {
            (stranger, strangers) = (stranger.or(Some((name, row.line))), strangers + 1);
            continue;
        };
        has_row[vertex as usize] = true;
        for (column, cell) in cells.enumerate().filter(|&(column, cell)| column != own && !cell.is_empty()) {
            attributes.of_vertex(vertex, &key(column), cell)?;
        }
    }
    let first = header.filter(|header| Decimal::parse(header.cell(own)).is_some());
    let stranger = stranger.or(first.map(|header| (header.cell(own), header.row.line)));
    if let Some(((name, line), bare)) = stranger.zip(has_row.iter().position(|has_row| !has_row)) {
        let (name, bare) = (quoted(name), quoted(vertices.name(bare as u32)));
        return Err(Error::invalid(format!(
            "the graph has no vertex {name}, and its vertex {bare} has no row"
        ))
        .at(line));
    }
    remarks.tally(strangers, "row of an unknown vertex ignored", "rows of unknown vertices ignored");
    Ok(attributes)
}
