//! Pajek: `*Vertices n` and their labels, then sections of `*Edges`, `*Arcs`, their lists, or a `*Matrix`.
//!
//! Vertices count from 1. `*Vertices n k` has two modes, and its matrix is the first `k` vertices by the
//! rest.

use super::labels::Labels;
use crate::attributes::Attributes;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::lines::{Content, Line, Lines};
use crate::listed::graph::{ListedGraph, Pair, add, check_vertex_count};
use crate::number::{Decimal, natural};
use crate::{Context, Direction, Format, Names, limits};

const COMMENTS: &[u8] = b"%#/";

/// What else a project file holds, each with a `*Vertices` of its own.
const OTHER_DATA: &[&str] = &["partition", "vector", "permutation", "cluster", "hierarchy"];

/// Takes the keyword that a line starts with, in lower case.
fn keyword(line: &mut Line) -> Option<String> {
    let rest = line.rest.strip_prefix('*')?.trim_ascii_start();
    let (word, rest) = rest.split_at(rest.bytes().take(16).take_while(u8::is_ascii_alphabetic).count());
    line.rest = rest.trim_ascii_start();
    Some(word.to_ascii_lowercase())
}

pub(crate) fn has_mark(text: &str) -> bool {
    let first = Lines::new(text).content(COMMENTS).next().and_then(|mut line| keyword(&mut line));
    matches!(first.as_deref(), Some("vertices" | "network"))
        || first.is_some_and(|first| OTHER_DATA.contains(&&*first))
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let mut lines = Lines::new(text).content(COMMENTS);
    let mut network: Option<Network> = None;
    let (mut labels, mut arcs, mut edges) = (Labels::new(text, budget), Vec::new(), Vec::new());
    let (mut described, mut has_edges, mut other_data) = (0, false, false);
    while let Some(mut heading) = lines.next() {
        let written = heading.rest;
        let name = keyword(&mut heading).unwrap_or_default();
        let mut body = std::iter::from_fn(|| next_in_section(&mut lines));
        match (name.as_str(), &network) {
            (name, _) if OTHER_DATA.contains(&name) || matches!(name, "network" | "description") => {
                other_data = OTHER_DATA.contains(&name);
                body.for_each(drop);
            }
            ("vertices", _) if other_data => body.for_each(drop),
            ("vertices", Some(_)) => {
                return Err(heading.error("a second network starts here, and only one is wanted"));
            }
            ("vertices", None) => {
                let vertices = network.insert(Network::declared(heading, budget)?).vertices;
                for mut line in body {
                    let vertex = line.vertex(1, vertices)?;
                    labels.set(vertex, label(line))?;
                    described += 1;
                }
            }
            ("edges" | "arcs" | "edgeslist" | "arcslist" | "matrix", Some(network)) => {
                has_edges = true;
                let (pairs, direction) = match name.starts_with("edges") {
                    true => (&mut edges, Direction::Undirected),
                    false => (&mut arcs, Direction::Directed),
                };
                let section = &mut Section { pairs, direction, attributes: &mut attributes, budget };
                match name.as_str() {
                    "matrix" => network.matrix(body, section)?,
                    "edges" | "arcs" => network.pairs(&mut lines, section)?,
                    _ => body.try_for_each(|line| network.list(line, section))?,
                }
            }
            (_, None) => return Err(heading.expected("*Vertices", Some(written))),
            _ => {
                return Err(
                    heading.expected("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix", Some(written))
                );
            }
        }
    }

    let vertices = network.ok_or_else(|| Error::invalid("the file has no *Vertices"))?.vertices;
    if !has_edges && (1..vertices).contains(&described) {
        return Err(Error::miscount(vertices, described, "vertices"));
    }
    let names = labels.into_names(vertices as usize)?.unwrap_or(Names::numbered(1, vertices as usize));
    Ok(ListedGraph::mixed(Format::Pajek, names, arcs, edges).having(attributes))
}

fn next_in_section<'a>(lines: &mut Content<'a>) -> Option<Line<'a>> {
    lines.next_if(|line| !line.rest.starts_with('*'))
}

fn label(mut line: Line<'_>) -> &str {
    match line.rest.strip_prefix('"') {
        Some(rest) => {
            let mut quotes = rest.match_indices('"').map(|(at, _)| at);
            let end = quotes.find(|at| rest[at + 1..].starts_with([' ', '\t'])).or(rest.rfind('"'));
            end.map_or(rest, |end| &rest[..end]).trim_ascii()
        }
        None => line.next().unwrap_or_default(),
    }
}

/// Where the pairs of one section go.
struct Section<'s> {
    pairs: &'s mut Vec<Pair>,
    direction: Direction,
    attributes: &'s mut Attributes,
    budget: &'s Budget,
}

impl Section<'_> {
    /// Adds a pair, whose weight is the next word in the `rest` of its line.
    #[inline(always)]
    fn add(&mut self, pair: Pair, rest: Line) -> Result<()> {
        add(self.pairs, pair, self.budget)?;
        self.attributes.weighted_edge((pair, self.direction), rest)
    }
}

struct Network {
    vertices: u64,
    /// The vertices in the first of two modes, or 0.
    first_mode: u64,
}

impl Network {
    fn declared(mut line: Line, budget: &Budget) -> Result<Self> {
        let vertices = line.size(limits::VERTICES, "vertices")?;
        check_vertex_count(vertices, budget)?;
        match line.next().and_then(natural).unwrap_or(0) {
            first_mode if first_mode > vertices => {
                Err(line.error("the first mode is larger than the network"))
            }
            first_mode => Ok(Self { vertices, first_mode }),
        }
    }

    fn pairs(&self, lines: &mut Content, section: &mut Section) -> Result<()> {
        loop {
            while let Some((pair, rest)) = lines.plain_pair("", [self.vertices; 2]) {
                section.add(pair, rest)?;
            }
            let Some(mut line) = next_in_section(lines) else { return Ok(()) };
            // The number of a relation, as in `2: 5 7`.
            if line.clone().next().is_some_and(|word| word.ends_with(':')) {
                line.next();
            }
            section.add((line.vertex(1, self.vertices)?, line.vertex(1, self.vertices)?), line)?;
        }
    }

    fn list(&self, mut line: Line, section: &mut Section) -> Result<()> {
        let tail = line.vertex(1, self.vertices)?;
        while !line.is_empty() {
            // A sign marks a negative tie.
            line.rest = line.rest.strip_prefix('-').unwrap_or(line.rest);
            let mut nothing = line.clone();
            nothing.rest = "";
            section.add((tail, line.vertex(1, self.vertices)?), nothing)?;
        }
        Ok(())
    }

    fn matrix<'a>(&self, lines: impl Iterator<Item = Line<'a>>, section: &mut Section) -> Result<()> {
        let rows = if self.first_mode == 0 { self.vertices } else { self.first_mode };
        let columns = self.vertices - self.first_mode;
        let mut found = 0;
        for mut line in lines {
            while let (from_entry, Some(word)) = (line.clone(), line.next()) {
                let entry = Decimal::parse(word).ok_or_else(|| line.expected("a number", Some(word)))?;
                if found < rows * columns && !entry.is_zero() {
                    section.add(
                        ((found / columns) as u32, (self.first_mode + found % columns) as u32),
                        from_entry,
                    )?;
                }
                found += 1;
            }
        }
        if found == rows * columns {
            Ok(())
        } else {
            Err(Error::miscount(rows * columns, found, "matrix entries"))
        }
    }
}
