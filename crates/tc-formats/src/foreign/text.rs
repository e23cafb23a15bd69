//! Text formats whose lines could pass for edges or sets.

use crate::error::{Error, Result, quoted};
use crate::lines::Lines;
use crate::number::{digits, is_number, is_run};
use crate::specified::dimacs;
use crate::xml;

/// How the first line starts, comments aside and in lower case.
const MARKS: &[(&[&str], &str)] = &[
    (&["<!doctype html", "<html"], "a web page"),
    (&["dl n=", "dl n =", "dl nr=", "dl, n="], "UCINET DL"),
    (&["nodedef>"], "GDF"),
    (&["*node data"], "VNA"),
    (&["(tlp"], "Tulip"),
    (&["@nodes", "@red_nodes", "@edges", "@arcs"], "LEMON's LGF"),
    (&["@relation "], "ARFF"),
    (&["@prefix ", "@base "], "RDF Turtle"),
    (&["@<tripos>"], "a molecule in MOL2"),
    (&["format-version: "], "an OBO ontology"),
    (&["33d32945", "section graph", "section comment"], "SteinLib STP"),
    (&["flowchart td", "flowchart lr", "graph td", "graph lr"], "a Mermaid diagram"),
    (&["!gaf-version"], "a GO annotation file (GAF)"),
    (&["h\tvn:z:"], "an assembly graph in GFA"),
    (&["version https://git-lfs"], "a Git LFS pointer"),
];

pub(crate) fn refuse_text(text: &str) -> Result<()> {
    if is_http_error(text) {
        return Err(Error::invalid(format!(
            "{} is the message of a failed download",
            quoted(text.trim_ascii())
        )));
    }
    let first = Lines::new(text).content(b"%#").next().map_or("", |line| line.rest);
    let start: String = first.chars().take(32).flat_map(char::to_lowercase).collect();
    let is_word_end =
        |rest: &str| !rest.starts_with(|next: char| next.is_alphanumeric() || "_,".contains(next));
    let is_mark = |mark: &&str| {
        start
            .strip_prefix(mark)
            .is_some_and(|rest| !mark.ends_with(char::is_alphanumeric) || is_word_end(rest))
    };
    let has_line =
        |count: usize, holds: fn(&str) -> bool| Lines::new(text).take(count).any(|line| holds(line.rest));
    let problem = dimacs::content(text).next().map_or("", |line| line.rest);
    let others = [
        (start == "dl", "UCINET DL"),
        (text.starts_with("# Created by Octave"), "an Octave data file"),
        (has_line(4, is_molecule_size), "a molecule in SDF or MOL"),
        (has_line(8, |line| line.starts_with("DIMENSION") && line.contains(':')), "TSPLIB"),
        (problem.starts_with("s td ") || problem.starts_with("s htd "), "a tree decomposition"),
        (dimacs::problem(text).is_some_and(|(name, _)| name.ends_with("cnf")), "a formula in DIMACS CNF"),
        (is_tgf(text), "TGF"),
        (is_spmf(text), "sequences in SPMF's format"),
        (is_or_library(text), "a set covering or packing problem in OR-Library's layout"),
    ];
    let mut kinds = MARKS.iter().map(|&(marks, name)| (marks.iter().any(is_mark), name)).chain(others);
    let name = match (kinds.find(|&(holds, _)| holds), xml::root(text)) {
        (Some((_, name)), _) => name.to_owned(),
        (None, Some(root))
            if start.starts_with("<?xml") || text.trim_ascii_end().ends_with(&format!("</{root}>")) =>
        {
            format!("XML with the root {}", quoted(root))
        }
        _ if start.starts_with("<?xml") => {
            return Err(Error::invalid("this XML has no element; is it cut short?"));
        }
        _ => return Ok(()),
    };
    Err(Error::invalid(format!("this looks like {name}, which is not read; convert it")))
}

/// Whether a text starts with a brace, a key and a colon, perhaps within an array.
pub(crate) fn is_json_object(text: &str) -> bool {
    let text = text.trim_ascii_start();
    let key = text
        .strip_prefix('[')
        .unwrap_or(text)
        .trim_ascii_start()
        .strip_prefix('{')
        .and_then(|rest| rest.trim_ascii_start().strip_prefix('"'));
    key.and_then(|key| key.split_once('"')).is_some_and(|(_, rest)| rest.trim_ascii_start().starts_with(':'))
}

/// Whether a text starts as nested lists do in JSON or Python. A set in brackets may do so too.
pub(crate) fn is_program_text(text: &str) -> bool {
    let first = Lines::new(text).content(b"%#/").next().map_or("", |line| line.rest);
    matches!(first, "{" | "[") || ["{\"", "[[", "[{", "[(", "{'"].iter().any(|mark| first.starts_with(mark))
}

/// Whether the whole text is like `404: Not Found`.
fn is_http_error(text: &str) -> bool {
    const REASONS: [&str; 5] =
        ["Not Found", "Forbidden", "Unauthorized", "Invalid request", "Too Many Requests"];
    REASONS.contains(
        &text.trim_ascii().trim_start_matches(|first: char| first.is_ascii_digit() || ": ".contains(first)),
    )
}

fn is_molecule_size(line: &str) -> bool {
    line.starts_with(|first: char| first.is_ascii_digit())
        && [" V2000", " V3000"].iter().any(|end| line.ends_with(end))
        && line.len() > 30
}

/// Whether the rows are like `1 -1 2 3 -1 -2`, in which -1 ends a set and -2 a sequence.
fn is_spmf(text: &str) -> bool {
    let mut rows = Lines::new(text).content(b"%#@").take(16).map(|line| line.rest).peekable();
    let is_sequence =
        |row: &str| row.contains(" -1 ") && (row.ends_with(" -2") || row.contains(" -2 SUtility:"));
    rows.peek().is_some() && rows.clone().all(is_sequence) && rows.any(|row| row.split(' ').count() > 4)
}

/// Whether numbered vertices come first, and then a line `#`.
fn is_tgf(text: &str) -> bool {
    let vertices = Lines::new(text).take_while(|line| line.rest != "#");
    let numbered = || is_run(vertices.clone().map(|mut line| line.next().unwrap_or_default()));
    numbered() && Lines::new(text).nth(vertices.count()).is_some()
}

/// Whether a line of sizes accounts for every number after it: the columns' costs and then each row as a length and
/// its columns, or each column as a cost, a length and its rows.
fn is_or_library(text: &str) -> bool {
    let mut lines = Lines::new(text).content(b"");
    let sizes: Vec<_> = lines.next().into_iter().flatten().take(3).map(digits).collect();
    let [Some(rows @ 3..), Some(columns @ 3..)] = sizes[..] else { return false };
    // A list of pairs fits the layout by chance far more often than any other text.
    let has_long_line = lines.clone().take(16).any(|line| line.count() > 2);
    let fits = |costs: u64, lists: u64, own_costs: u64, bound: u64| {
        let mut words = lines.clone().flatten();
        let pass_costs = |words: &mut dyn Iterator<Item = &str>, count| {
            (0..count).all(|_| words.next().is_some_and(is_number))
        };
        pass_costs(&mut words, costs)
            && (0..lists).all(|_| {
                let has_cost = pass_costs(&mut words, own_costs);
                let mut next = || words.next().and_then(digits).filter(|number| (1..=bound).contains(number));
                has_cost && next().is_some_and(|length| (0..length).all(|_| next().is_some()))
            })
            && words.next().is_none()
    };
    let is_long = || lines.clone().flatten().nth(40).is_some();
    has_long_line && is_long() && (fits(columns, rows, 0, columns) || fits(0, columns, 1, rows))
}
