//! DIMACS: comments `c`, a line `p edge n m`, then edges `e u v` or arcs `a u v`, with vertices from 1.
//!
//! The instances of the path counting contest (ICGCA) add a question: `l` bounds the edges of a path, and `t`
//! names its ends.

use crate::attributes::Attributes;
use crate::error::{Error, Result, quoted};
use crate::lines::{Content, Line, Lines, required};
use crate::listed::graph::{ListedGraph, Pair, add, check_vertex_count, room_for};
use crate::number::natural;
use crate::{Context, Direction, Format, Names, limits};

/// The lines that are neither blank nor comments.
pub(crate) fn content(text: &str) -> Content<'_> {
    Lines::new(text).content(b"cC%#")
}

/// The problem that the first line names, if it is like `p edge 5 4`, and the lines after it.
pub(crate) fn problem(text: &str) -> Option<(&str, Content<'_>)> {
    let mut lines = content(text);
    let mut line = lines.next()?;
    let (mark, problem) = (line.next()?, line.next()?);
    let sized = line.take(2).filter_map(natural).count() == 2;
    (mark.eq_ignore_ascii_case("p") && problem.starts_with(char::is_alphabetic) && sized)
        .then_some((problem, lines))
}

/// Takes the line `p NAME` up to its sizes, and gives the name.
pub(crate) fn problem_line<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<(&'a str, Line<'a>)> {
    let mut line = required(lines, "its problem line")?;
    match (line.next(), line.next()) {
        (Some("p" | "P"), Some(name @ ("cnf" | "wcnf" | "hs" | "htd"))) => {
            let what = if name.ends_with("cnf") { "a formula" } else { "sets" };
            Err(line.error(format!("the problem {} is not about a graph, but {what}", quoted(name))))
        }
        (Some("p" | "P"), Some(name)) => Ok((name, line)),
        (word, _) => Err(line.expected("a problem line such as \"p edge 5 4\"", word)),
    }
}

pub(crate) fn has_mark(text: &str) -> bool {
    problem(text).is_some()
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let mut lines = content(text);
    let (_, mut sizes) = problem_line(&mut lines)?;
    let vertices = sizes.size(limits::VERTICES, "vertices")?;
    let declared = sizes.size(limits::EDGES, "edges")?;
    check_vertex_count(vertices, budget)?;

    let (mut arcs, mut edges) = (Vec::new(), room_for(declared, text, budget)?);
    let (mut length, mut terminals) = (None, None);
    loop {
        while let Some((pair, rest)) = lines.plain_pair("e ", [vertices; 2]) {
            attributes.weighted_edge((pair, Direction::Undirected), rest)?;
            add(&mut edges, pair, budget)?;
        }
        while let Some((pair, rest)) = lines.plain_pair("a ", [vertices; 2]) {
            attributes.weighted_edge((pair, Direction::Directed), rest)?;
            add(&mut arcs, pair, budget)?;
        }
        let Some(mut line) = lines.next() else { break };
        let (pairs, direction) = match line.next() {
            Some("e" | "E") => (&mut edges, Direction::Undirected),
            Some("a" | "A") => (&mut arcs, Direction::Directed),
            // Weights, coordinates, parameters and allowed colours of vertices.
            Some("n" | "v" | "d" | "x" | "f") => continue,
            Some("l") if line.clone().count() == 1 => {
                length = Some(line.natural("the most edges in a path")?);
                continue;
            }
            Some("t") => {
                terminals = Some([line.vertex(1, vertices)? + 1, line.vertex(1, vertices)? + 1]);
                line.finish()?;
                continue;
            }
            // A solution with its bound and labels, which a solver may append.
            Some("s" | "b" | "l") => continue,
            word => return Err(line.expected("a line that starts with e, a, n or c", word)),
        };
        let pair = (line.vertex(1, vertices)?, line.vertex(1, vertices)?);
        add(pairs, pair, budget)?;
        attributes.weighted_edge((pair, direction), line)?;
    }
    let found = (arcs.len() + edges.len()) as u64;
    if found != declared && !(found == 2 * declared && is_mirrored(&mut arcs) && is_mirrored(&mut edges)) {
        return Err(Error::miscount(declared, found, "edges"));
    }
    let mut graph = ListedGraph::mixed(Format::Dimacs, Names::numbered(1, vertices as usize), arcs, edges);
    graph.remarks.notes.extend(path_question(length, terminals, vertices));
    Ok(graph.having(attributes))
}

/// Says how to ask what the lines `l` and `t` ask. A pattern is named by its vertices, one more than its edges.
fn path_question(length: Option<u64>, terminals: Option<[u32; 2]>, vertices: u64) -> Option<String> {
    let longest = length.or(terminals.map(|_| u64::MAX))?.saturating_add(1).min(vertices);
    let ends = terminals.map_or(String::new(), |[from, to]| format!(" --from {from} --to {to}"));
    (longest > 1).then(|| format!("its own question is `count path:2..{longest}{ends} --sum`"))
}

/// Whether each pair is listed from both ends. Some files do that, and count it once.
fn is_mirrored(pairs: &mut [Pair]) -> bool {
    let edge = |&(u, v): &Pair| (u.min(v), u.max(v));
    pairs.sort_unstable_by_key(edge);
    let is_balanced = |copies: &[Pair]| copies.iter().map(|(u, v)| u.cmp(v) as i64).sum::<i64>() == 0;
    pairs.chunk_by(|one, next| edge(one) == edge(next)).all(is_balanced)
}
