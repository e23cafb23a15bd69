//! A loop's results for whole classes of [twins](crate::twins), from those for the first root of each.
//!
//! The row of a twin t is that of the first root r, with the entries at r and t swapped.

use std::iter::repeat_n;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;
use tc_plan::Error;

use crate::Graph;
use crate::basis::program::Output;
use crate::basis::table::Table;

pub(super) fn unfolded(
    table: Table,
    output: &Output,
    classes: &[&[u32]],
    graph: &Graph,
) -> Result<Table, Error> {
    match output {
        _ if classes.iter().all(|class| class.len() == 1) => Ok(table),
        Output::AtRoot => {
            Ok(table.gather(classes.iter().enumerate().flat_map(|(i, class)| repeat_n(i, class.len()))))
        }
        Output::OnSlots => Ok(table.gather(slots(classes, graph).into_iter())),
        Output::Spread(_) => averaged(table, classes),
    }
}

/// For each slot of each twin, the position of the slot that it is swapped with, among those of the first roots.
fn slots(classes: &[&[u32]], graph: &Graph) -> Vec<usize> {
    let (mut positions, mut start) = (Vec::new(), 0);
    for class in classes {
        let (root, ends) = (class[0], graph.neighbours(class[0]));
        for &twin in *class {
            let swapped = graph.neighbours(twin).iter().map(|&end| if end == root { twin } else { end });
            positions.extend(swapped.map(|end| start + ends.partition_point(|&other| other < end)));
        }
        start += ends.len();
    }
    positions
}

/// Each row was spread once for every member of its class. That is right outside the class, and in sum over the class. As the
/// true result is the same at all members, it is their mean.
fn averaged(mut table: Table, classes: &[&[u32]]) -> Result<Table, Error> {
    for class in classes.iter().filter(|class| class.len() > 1) {
        let sum: BigInt = class.iter().map(|&twin| table.get(twin as usize)).sum();
        let (mean, remainder) = sum.div_rem(&class.len().into());
        if !remainder.is_zero() {
            return Err(Error::Internal("the counts at some twins differ".into()));
        }
        class.iter().for_each(|&twin| table.set(twin as usize, &mean));
    }
    Ok(table)
}
