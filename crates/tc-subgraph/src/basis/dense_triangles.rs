//! The triangles on each edge of a dense host: the entries of A·A, as a product of bit matrices.

use itertools::Itertools;
use tc_matmul::{BitMatrix, matmul_bits_transposed};
use tc_plan::{Control, Error, Unit};
use tc_triples::product_error;

use super::table::Table;
use crate::Graph;

/// The product is taken if one pair of vertices in so many is an edge. Units differ from those of listing, so a change
/// here needs a new revision of the engine.
const PAIRS_PER_EDGE: u64 = 12;
/// The rows of the product that are held at a time.
const BAND: usize = 256;

pub(super) fn is_dense(graph: &Graph) -> bool {
    (graph.vertex_count() as u64).pow(2) < PAIRS_PER_EDGE * graph.ends().len() as u64
}

/// These rows of the adjacency matrix.
pub(super) fn adjacency_rows(graph: &Graph, vertices: &[u32]) -> Result<BitMatrix, Error> {
    let stride = graph.vertex_count().div_ceil(64);
    let mut words = vec![0; vertices.len() * stride];
    for (row, &vertex) in words.chunks_mut(stride.max(1)).zip(vertices) {
        graph.neighbours(vertex).iter().for_each(|&end| row[end as usize / 64] |= 1 << (end % 64));
    }
    BitMatrix::from_words(vertices.len(), graph.vertex_count(), words).map_err(product_error)
}

/// The triangles on the slots of one unit's vertices, and zeros on the others.
pub(super) fn through_slots(
    graph: &Graph,
    adjacency: &BitMatrix,
    unit: Unit,
    control: &Control,
) -> Result<Vec<i64>, Error> {
    let (vertices, mut triangles) = (graph.vertex_count(), vec![0; graph.ends().len()]);
    for band in unit.items(vertices).map(|vertex| vertex as u32).collect_vec().chunks(BAND) {
        control.check()?;
        let common =
            matmul_bits_transposed(&adjacency_rows(graph, band)?, adjacency).map_err(product_error)?;
        for (row, &vertex) in common.rows().into_iter().zip(band) {
            graph.slots(vertex).for_each(|slot| triangles[slot] = row[graph.ends()[slot] as usize].into());
        }
        control.count_operations((band.len() * vertices * vertices.div_ceil(64)) as u64);
    }
    Ok(triangles)
}

/// Their sum, which counts ordered triangles, as a table of one entry.
pub(super) fn in_all(through_slots: &[i64]) -> Table {
    Table::from_big(vec![through_slots.iter().map(|&own| i128::from(own)).sum::<i128>().into()])
}
