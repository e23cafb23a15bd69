//! The sum, over all cliques, of the product of their edges' weights.
//!
//! The weights among the later neighbours of a first vertex are a dense matrix W, with zeros for the missing edges. While a
//! clique is grown, x(b) is the product of the weights from b to its vertices so far. Adding a multiplies x by a's row, and
//! the last vertex is summed over by the inner product of the two.

use multiversion::multiversion;
use num_bigint::BigInt;
use tc_combinatorics::{Sum, factorial};
use tc_plan::{Control, Error, Unit};

use super::{Edge, Later};
use crate::basis::table::Table;
use crate::oriented::Oriented;

/// Whether cliques of this `size` can be summed, with no weight above 2^`bits` in absolute value. An inner product has fewer
/// than 2¹⁶ terms and must fit one word. The product of the weights among the other vertices must fit two.
pub(in crate::basis) fn fits(size: usize, bits: u64) -> bool {
    let others = size as u64 - 1;
    bits * others + 16 < 64 && bits * others * (others - 1) / 2 < 127
}

impl Oriented {
    /// [`Self::in_all`] under `weights` on the host's slots that [fit](fits).
    pub(in crate::basis) fn weighed(
        &self,
        size: usize,
        weights: &Table,
        [firsts, piece]: [Unit; 2],
        control: &Control,
    ) -> Result<Table, Error> {
        let Table::Words(weights) = weights else {
            return Err(Error::Internal("the weights of cliques are too large".into()));
        };
        let weight = |arc: usize| weights[self.slots[arc] as usize];
        let (mut total, mut matrix, mut vectors) = (Sum::default(), Vec::new(), Vec::new());
        self.for_each(size, firsts, control, |later: &mut Later| {
            let (width, edges) = (later.arcs.len(), &later.edges[..later.edge_count]);
            let place =
                |&Edge { ends: [a, b], .. }: &Edge| usize::from(a.max(b)) * width + usize::from(a.min(b));
            matrix.resize(matrix.len().max(width * width), 0);
            edges.iter().for_each(|edge| matrix[place(edge)] = weight(edge.arc as usize));
            vectors.clear();
            vectors.extend(later.arcs.clone().map(weight));
            vectors.resize(size * width, 0);
            let (products, scratch) = vectors.split_at_mut(width);
            let mut growth = Growth { matrix: &matrix, width, total: &mut total, control };
            let seconds = (0..width).filter(|&a| piece.has(later.first + a));
            grow(&mut growth, (1, products), seconds, size - 1, scratch)?;
            edges.iter().for_each(|edge| matrix[place(edge)] = 0);
            Ok(())
        })?;
        Ok(Table::from_big(vec![total.total() * BigInt::from(factorial(size))]))
    }
}

struct Growth<'a> {
    /// Row after row. Only the part below the diagonal is filled.
    matrix: &'a [i64],
    width: usize,
    total: &'a mut Sum,
    control: &'a Control,
}

/// Adds each way to take `missing` ≥ 2 more vertices in falling order, the first of them among the `candidates`. The clique so
/// far has this `weight`, and gives each further vertex one of the `products`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn grow<C: Iterator<Item = usize>>(
    growth: &mut Growth,
    (weight, products): (i128, &[i64]),
    candidates: C,
    missing: usize,
    scratch: &mut [i64],
) -> Result<(), Error> {
    growth.control.check()?;
    for a in candidates.filter(|&a| products[a] != 0) {
        let weight = weight * i128::from(products[a]);
        let terms = products[..a].iter().zip(&growth.matrix[a * growth.width..][..a]).map(|(x, w)| x * w);
        if missing == 2 {
            growth.total.add_product(weight, terms.sum());
        } else {
            let (next, scratch) = scratch.split_at_mut(a);
            next.iter_mut().zip(terms).for_each(|(entry, term)| *entry = term);
            grow(growth, (weight, next), 0..a, missing - 1, scratch)?;
        }
    }
    Ok(())
}
