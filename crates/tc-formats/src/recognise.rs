//! Decides a graph's format: by a mark in the text, else by the file's name, else by the shape of its rows.

use crate::error::{Error, ErrorKind, Result};
use crate::flag::{BIPARTITE, COLUMNS, FORMAT, LIFT};
use crate::lines::Lines;
use crate::listed::graph::ListedGraph;
use crate::specified::{
    alist, dimacs, dot, gexf, gml, gmt, graphml, lad, leda, lgl, matrix_market, metis, nauty, pace, pajek,
    quasi_cyclic, sif, tntp, tve,
};
use crate::table::{Table, adjacency_list, edge_list, matrix, separator};
use crate::{Context, Format, Options, foreign};

/// A test of a text, and the format that it points to.
type Test = (fn(&str) -> bool, Format);

/// The format that the caller or the text announces, or failing that its name.
pub(crate) fn by_mark_or_name(text: &str, context: Context) -> Result<Option<Format>> {
    use Format::*;
    let options = context.options;
    let format = match options.format.or(options.lift.map(|_| QuasiCyclic)) {
        Some(format) => format,
        None => match announced(text, context)? {
            // Cytoscape imports any table, and many that are not SIF bear its extension.
            Some(Sif) if options.columns.is_some() || options.bipartite || edge_list::names_ends(text) => {
                EdgeList
            }
            Some(format) => format,
            None => return Ok(None),
        },
    };
    check_options(format, options).map(Some)
}

/// Refuses an option that means nothing in this format.
fn check_options(format: Format, options: &Options) -> Result<Format> {
    use Format::*;
    let misuse = if options.columns.is_some() && format != EdgeList && !format.is_nauty() {
        format!("{COLUMNS} is for edge lists")
    } else if options.bipartite
        && !matches!(format, EdgeList | Matrix | Biadjacency | MatrixMarket | Alist | QuasiCyclic)
    {
        format!("{BIPARTITE} is for edge lists and matrices")
    } else if options.lift.is_some() && format != QuasiCyclic {
        format!("{LIFT} is for base matrices")
    } else {
        return Ok(format);
    };
    Err(Error::invalid(format!("{misuse}, and this is read as {format}")))
}

fn announced(text: &str, context: Context) -> Result<Option<Format>> {
    // Each test below would pass over all the blank lines again.
    let text = if text.trim_ascii_end().is_empty() { "" } else { text };
    if let Some(format) = by_mark(text) {
        return Ok(Some(format));
    }
    // GAF is a table, so its columns can be named.
    if context.options.columns.is_none() || !text.starts_with('!') {
        foreign::refuse_text(text)?;
    }
    let by_name = Format::of_extension(context.extension);
    let is_comment = |line: &str| line.starts_with("# ") || line == "#";
    // In LGL, those are isolated vertices.
    let has_lists = by_name == Some(Format::Lgl) && text.contains('#');
    if !has_lists && Lines::new(text).content(b"%").all(|line| is_comment(line.rest)) {
        let cause = format!(
            "there is no graph here (for a graph with no vertices, pass {})",
            FORMAT.with(Format::EdgeList)
        );
        return if by_name.is_some_and(Format::is_nauty) {
            Ok(Some(Format::Graph6))
        } else {
            Err(Error::invalid(cause))
        };
    }
    if foreign::is_program_text(text) && by_name != Some(Format::QuasiCyclic) {
        return Err(Error::invalid(
            "this looks like nested lists in JSON or program text, which are not read; convert it",
        ));
    }
    Ok(match by_name {
        // These always have their mark, and other files use their extensions too.
        Some(Format::Pajek | Format::Pace | Format::NodeLink) => None,
        // Many a file of this name starts with a line of sizes, or is not an edge list at all.
        Some(Format::EdgeList) => None,
        format => format,
    })
}

pub(crate) fn by_mark(text: &str) -> Option<Format> {
    let marks: [Test; 15] = [
        (matrix_market::has_mark, Format::MatrixMarket),
        (graphml::has_mark, Format::GraphMl),
        (pajek::has_mark, Format::Pajek),
        (gml::has_mark, Format::Gml),
        (gexf::has_mark, Format::Gexf),
        (dot::has_mark, Format::Dot),
        (foreign::is_json_object, Format::NodeLink),
        (leda::has_mark, Format::Leda),
        (tntp::has_mark, Format::Tntp),
        (tve::has_mark, Format::Tve),
        (gmt::has_mark, Format::Gmt),
        (pace::has_mark, Format::Pace),
        (dimacs::has_mark, Format::Dimacs),
        (sif::has_mark, Format::Sif),
        (nauty::has_mark, Format::Graph6),
    ];
    marks.into_iter().find(|(has_mark, _)| has_mark(text)).map(|(_, format)| format)
}

/// Reads a text in `format`, or in the one that its shape shows.
pub(crate) fn read(text: &str, format: Option<Format>, context: Context) -> Result<ListedGraph> {
    let Some(format) = format else { return by_shape(text, context) };
    let is_table =
        matches!(format, Format::EdgeList | Format::AdjacencyList | Format::Matrix | Format::Biadjacency);
    let listed = read_as(text, format, context);
    if context.options.format.is_some()
        || context.options.lift.is_some()
        || is_table
        || by_mark(text).is_some()
    {
        return listed;
    }
    listed.map_err(|error| error.advise(format!("read as {format} for its name; {FORMAT} overrides that")))
}

fn read_as(text: &str, format: Format, context: Context) -> Result<ListedGraph> {
    let table = || Table::new(text, separator::detect(text), context);
    match format {
        Format::EdgeList => edge_list::read(&table()?, context),
        Format::AdjacencyList => adjacency_list::read(text, context),
        Format::Matrix | Format::Biadjacency => matrix::read(&table()?, context),
        Format::Metis => metis::read(text, context),
        Format::Dimacs => dimacs::read(text, context),
        Format::Pace => pace::read(text, context.budget),
        Format::MatrixMarket => matrix_market::read(text, context),
        Format::Alist => alist::read(text, context.budget),
        Format::Lad => lad::read(text, context),
        Format::Pajek => pajek::read(text, context),
        Format::Gml => gml::read(text, context),
        Format::GraphMl => graphml::read(text, context),
        Format::Sif => sif::read(text, context),
        Format::Gexf => gexf::read(text, context),
        Format::Dot => dot::read(text, context.budget),
        #[cfg(feature = "json")]
        Format::NodeLink => crate::specified::node_link::read(text, context),
        #[cfg(not(feature = "json"))]
        Format::NodeLink => Err(Error::needs_feature("JSON", "json")),
        Format::Lgl => lgl::read(text, context),
        Format::Leda => leda::read(text, context),
        Format::Tntp => tntp::read(text, context),
        Format::Tve => tve::read(text, context),
        Format::QuasiCyclic => quasi_cyclic::read(text, context),
        _ => Err(Error::invalid(format!("the format {format} does not hold a graph, but sets"))),
    }
}

fn by_shape(text: &str, context: Context) -> Result<ListedGraph> {
    if context.options.columns.is_some() {
        return read_as(text, Format::EdgeList, context);
    }
    if adjacency_list::has_mark(text) {
        return read_as(text, check_options(Format::AdjacencyList, context.options)?, context);
    }
    let is_open = context.options.header.is_none() && !context.options.bipartite;
    if is_open && context.options.hashtags.is_none() && lgl::recognise(text)? {
        return read_as(text, Format::Lgl, context);
    }
    // These have no mark, but so much in them must agree that a text which reads as one is one.
    let strict: [Test; 3] =
        [(alist::may_be, Format::Alist), (metis::may_be, Format::Metis), (lad::may_be, Format::Lad)];
    for (_, format) in strict.into_iter().filter(|(may_be, _)| is_open && may_be(text)) {
        let attempt = || match read_as(text, format, context) {
            Err(error) if error.kind() == ErrorKind::Invalid => Ok(None),
            outcome => outcome.map(Some),
        };
        if let Some(listed) = context.budget.attempt(attempt)? {
            return if format == Format::Metis { metis::unless_edge_list(listed, text) } else { Ok(listed) };
        }
    }
    let table = Table::new(text, separator::detect(text), context)?;
    let named_edge_list = Format::of_extension(context.extension) == Some(Format::EdgeList);
    if !named_edge_list && matrix::is_matrix(&table, context)? {
        matrix::read(&table, context)
    } else {
        edge_list::read(&table, context)
    }
}
