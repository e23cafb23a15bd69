//! Quantities, as people say them.

use itertools::Itertools;
use tc_subgraph::Graph;
pub(crate) use thincount::front::{bytes, counted};

/// "3 to 8 sets", or "4, 6 or 8 sets". A long list is given by its ends.
pub(crate) fn amounts(counts: impl IntoIterator<Item = usize>, one: &str, many: &str) -> String {
    let counts = counts.into_iter().sorted().dedup().collect_vec();
    match counts[..] {
        [] => counted(0, one, many),
        [count] => counted(count, one, many),
        [least, .., most] if counts.len() > 6 || most - least < counts.len() => {
            format!("{least} to {most} {many}")
        }
        [ref others @ .., most] => format!("{} or {most} {many}", others.iter().format(", ")),
    }
}

/// "3 edges", or "3 arcs".
pub(crate) fn edges(graph: &Graph) -> String {
    let (one, many) = if graph.is_directed() { ("arc", "arcs") } else { ("edge", "edges") };
    counted(graph.edge_count(), one, many)
}

#[cfg(test)]
mod tests {
    #[test]
    fn amounts() {
        let say = |counts: &[usize]| super::amounts(counts.iter().copied(), "set", "sets");
        assert_eq!(
            [say(&[1, 1]), say(&[5, 3, 4]), say(&[4, 12, 6])],
            ["1 set", "3 to 5 sets", "4, 6 or 12 sets"]
        );
    }
}
