//! Prints a census: a row for each graphlet, or for each vertex or edge of the host.

use itertools::Itertools;
use thincount::BigInt;
use thincount::work::{CensusRows, Per, Schema};

use super::{graph_row, vertex_name};
use crate::failure::Result;
use crate::output::Answers;

/// Prints the answer that the counts of `copies` come to. Returns each graphlet's total.
pub(super) fn print(
    schema: &Schema,
    CensusRows { census, edges, digits }: &CensusRows,
    copies: Vec<Vec<BigInt>>,
    answers: &mut Answers,
) -> Result<Vec<BigInt>> {
    let totals = if census.scope.per == Per::Host {
        let totals = census.totals(copies)?;
        for (graphlet, total) in census.graphlets.iter().zip(&totals) {
            let row = graph_row(schema, answers).name("graphlet", &graphlet.name).count("count", total);
            let row = row.detail("vertices", &graphlet.graph.vertex_count());
            let row = row.detail("edges", &graphlet.graph.edges().collect_vec());
            match census.scope.is_full {
                true => row,
                false => {
                    row.detail("orbits", &graphlet.vertex_orbits).detail("edge_orbits", &graphlet.edge_orbits)
                }
            }
            .end()?;
        }
        totals
    } else {
        let table = census.table(copies, schema.row_count(), *digits)?;
        for position in 0..table.rows() {
            let row = match edges.get(position) {
                Some(&(u, v)) => graph_row(schema, answers)
                    .name("source", &vertex_name(schema, u))
                    .name("target", &vertex_name(schema, v)),
                None => graph_row(schema, answers).name("vertex", &vertex_name(schema, position as u32)),
            };
            let write = |column, buffer: &mut Vec<u8>| match table.get_u64(position, column) {
                Some(count) => write_word(count, buffer),
                None => buffer.extend(table.get(position, column).unwrap_or_default().to_string().as_bytes()),
            };
            row.counts_by("counts", table.columns(), write).end()?;
        }
        census.totals_of(&table)
    };
    answers.flush()?;
    Ok(totals.into_iter().map(BigInt::from).collect())
}

/// Most counts are a single digit, and those are not worth a call to copy memory.
#[inline]
fn write_word(count: u64, buffer: &mut Vec<u8>) {
    match count {
        ..10 => buffer.push(b'0' + count as u8),
        _ => buffer.extend(itoa::Buffer::new().format(count).as_bytes()),
    }
}
