//! Prints an answer's numbers as the rows that its schema gives them.

mod census;

use std::borrow::Cow;
use std::fmt::Display;

use itertools::Itertools;
use thincount::work::{Rows, Schema, Section};
use thincount::{BigInt, Decimal};

use super::{Answers, Row};
use crate::failure::Result;

/// For each section with a column for each orbit, a line that says which is which.
pub(crate) fn legend(schema: &Schema) -> impl Iterator<Item = String> {
    schema.sections.iter().filter_map(|section| match section {
        Section::Pattern { label, orbits } if schema.rows == Rows::Orbits => {
            let roles = orbits.iter().map(|orbit| format!("{{{}}}", orbit.iter().format(", ")));
            Some(format!("{label}: the columns are for its vertices {}", roles.format(" ")))
        }
        Section::Pattern { label, orbits } if matches!(schema.rows, Rows::EdgeOrbits(_)) => {
            let edges = |ends: &[u32]| ends.chunks(2).map(|ends| ends.iter().join("-")).join(", ");
            let roles = orbits.iter().map(|ends| format!("{{{}}}", edges(ends)));
            Some(format!("{label}: the columns are for its edges {}", roles.format(" ")))
        }
        _ => None,
    })
}

/// A row that has what tells the host from the others of a stream.
fn graph_row<'a>(schema: &Schema, answers: &'a mut Answers) -> Row<'a> {
    schema.graph.iter().fold(answers.row(), |row, number| row.detail("graph", number))
}

/// A row that has what tells a section from the others.
pub(crate) fn section_row<'a>(schema: &Schema, section: usize, answers: &'a mut Answers) -> Row<'a> {
    let row = graph_row(schema, answers);
    match &schema.sections[section] {
        Section::Pattern { label, .. } => row.label("pattern", label, schema.is_series),
        Section::Packings(t) => row.label("t", t, schema.is_series),
        Section::Triples => row,
    }
}

/// Prints sections, and keeps their totals for a plot.
pub(crate) struct Printer<'a> {
    schema: &'a Schema,
    /// Those of the sections so far, if the rows are totals.
    totals: Vec<BigInt>,
    /// The sum of the sections so far, if that is the answer.
    sum: Vec<Decimal>,
    /// How many sections of zeros have just come, in a run that may end before them.
    zeros: usize,
    /// The sections so far, if they are those of a census.
    copies: Vec<Vec<BigInt>>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(schema: &'a Schema) -> Self {
        Self { schema, totals: Vec::new(), sum: Vec::new(), zeros: 0, copies: Vec::new() }
    }

    /// Takes the sections in order. There is a count for each of a section's rows.
    pub(crate) fn print(&mut self, section: usize, counts: Vec<BigInt>, answers: &mut Answers) -> Result<()> {
        let schema = self.schema;
        if let Rows::Census(rows) = &schema.rows {
            self.copies.push(counts);
            if section + 1 == schema.sections.len() {
                self.totals = census::print(schema, rows, std::mem::take(&mut self.copies), answers)?;
            }
            return Ok(());
        }
        self.totals
            .extend(counts.iter().filter(|_| schema.rows == Rows::Total && !schema.is_summed).cloned());
        let counts = counts.into_iter().map(|count| schema.value(section, count)).collect_vec();
        if schema.is_summed {
            self.sum.resize(counts.len(), Decimal::default());
            self.sum.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            let is_last = section + 1 == schema.sections.len();
            return if is_last { print_rows(schema, None, &self.sum, answers) } else { Ok(()) };
        }
        let run = schema.open_ended.iter().find(|run| run.contains(&section));
        if let Some(run) = run.filter(|_| counts.iter().all(|count| *count == Decimal::default())) {
            self.zeros = if section + 1 == run.end { 0 } else { self.zeros + 1 };
        } else {
            for earlier in section - std::mem::take(&mut self.zeros)..section {
                print_rows(
                    schema,
                    Some(earlier),
                    &vec![Decimal::default(); schema.length(earlier)],
                    answers,
                )?;
            }
            print_rows(schema, Some(section), &counts, answers)?;
        }
        Ok(())
    }

    /// The totals, without the zeros that the last run of all sizes ends in.
    pub(crate) fn plotted(mut self) -> Vec<BigInt> {
        let last = self.schema.open_ended.last().filter(|run| run.end == self.totals.len());
        while last.is_some_and(|run| self.totals.len() > run.start + 1)
            && self.totals.ends_with(&[BigInt::ZERO])
        {
            self.totals.pop();
        }
        self.totals
    }
}

/// What the vertex or element with this number is called.
fn vertex_name(schema: &Schema, number: u32) -> Cow<'_, str> {
    schema.names.get(number as usize).map_or_else(|| number.to_string().into(), Cow::from)
}

/// Prints a section, or the sum of all.
fn print_rows(
    schema: &Schema,
    section: Option<usize>,
    counts: &[Decimal],
    answers: &mut Answers,
) -> Result<()> {
    if let (Some(section), Rows::EdgeOrbits(edges)) = (section, &schema.rows) {
        let orbits =
            schema.sections[section].orbits().iter().map(|ends| ends.chunks(2).collect_vec()).collect_vec();
        for ((u, v), counts) in edges.iter().zip(counts.chunks(orbits.len().max(1))) {
            let row = section_row(schema, section, answers).detail("orbits", &orbits);
            row.name("source", &vertex_name(schema, *u))
                .name("target", &vertex_name(schema, *v))
                .counts("counts", counts)
                .end()?;
        }
        return answers.flush();
    }
    if let Some(section) = section.filter(|_| schema.rows == Rows::Orbits) {
        let orbits = schema.sections[section].orbits();
        for (position, vertex) in schema.names.iter().enumerate() {
            let row = section_row(schema, section, answers).detail("orbits", orbits).name("vertex", vertex);
            row.counts("counts", &counts[position * orbits.len()..][..orbits.len()]).end()?;
        }
        return answers.flush();
    }
    for (position, count) in counts.iter().enumerate() {
        let row = match &schema.rows {
            Rows::Pairs(_) if *count == Decimal::default() => continue,
            Rows::Edges(pairs) | Rows::Pairs(pairs) => {
                print_pair(schema, section, pairs[position], count, answers)?;
                continue;
            }
            Rows::Total | Rows::Orbits | Rows::EdgeOrbits(_) | Rows::Census(_) => {
                answer_row(schema, section, answers)
            }
            Rows::Vertices => answer_row(schema, section, answers).name("vertex", &schema.names[position]),
            Rows::Sets(sets) => {
                let names = sets[position].iter().map(|&element| vertex_name(schema, element)).collect_vec();
                answer_row(schema, section, answers).names("set", &names)
            }
        };
        row.count("count", count).end()?;
    }
    answers.flush()
}

/// Prints the row of an edge or a pair of ends, in a section or in the sum of all.
pub(crate) fn print_pair(
    schema: &Schema,
    section: Option<usize>,
    (source, target): (u32, u32),
    count: &impl Display,
    answers: &mut Answers,
) -> Result<()> {
    let row = answer_row(schema, section, answers);
    row.name("source", &vertex_name(schema, source))
        .name("target", &vertex_name(schema, target))
        .count("count", count)
        .end()
}

fn answer_row<'a>(schema: &Schema, section: Option<usize>, answers: &'a mut Answers) -> Row<'a> {
    match section {
        Some(section) => section_row(schema, section, answers),
        None => graph_row(schema, answers),
    }
}
