//! Adjacency lists that are in the graph's own form already, as those of a symmetric CSR matrix are.

use super::Graph;

impl Graph {
    /// The undirected graph in which the neighbours of `v` are `ends[starts[v]..starts[v + 1]]`. It is `None` unless
    /// every list ascends, none has a loop, and each edge is in the lists of both its ends.
    #[doc(hidden)]
    pub fn from_sorted_lists(starts: Vec<u32>, ends: Vec<u32>) -> Option<Self> {
        let (&slots, firsts) = starts.split_last()?;
        Self::check_size(firsts.len() as f64, ends.len() as f64 / 2.0).ok()?;
        if starts[0] != 0 || slots as usize != ends.len() || !starts.is_sorted() {
            return None;
        }
        // Taking the vertices in order, each finds itself next in the list of every greater neighbour. So when a
        // vertex's turn comes, its lesser neighbours are ticked off, and only greater ones may be left.
        let mut unticked = firsts.to_vec();
        for (u, &end) in (0..).zip(&starts[1..]) {
            let mut previous = u;
            for &v in ends.get(unticked[u as usize] as usize..end as usize)? {
                let slot = unticked.get_mut(v as usize)?;
                if v <= previous || ends.get(*slot as usize) != Some(&u) {
                    return None;
                }
                (*slot, previous) = (*slot + 1, v);
            }
        }
        Some(Self { starts, ends, directions: None, attributes: Box::default() })
    }
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, iproduct};

    use super::*;

    /// Every way to cut up to six numbers into three lists, with one number out of range.
    #[test]
    fn only_the_lists_of_a_graph_are_taken() {
        let mut taken = 0;
        for slots in 0..=6 {
            for ends in itertools::repeat_n(0..4, slots as usize).multi_cartesian_product() {
                for (first, second) in iproduct!(0..=slots, 0..=slots) {
                    if let Some(graph) = Graph::from_sorted_lists(vec![0, first, second, slots], ends.clone())
                    {
                        assert_eq!(Ok(&graph), Graph::from_edges(3, graph.edges()).as_ref());
                        taken += 1;
                    }
                }
            }
        }
        assert_eq!(taken, 8);
        assert_eq!(Graph::from_sorted_lists(vec![], vec![]), None);
        assert_eq!(Graph::from_sorted_lists(vec![0, 1, 3], vec![1, 0]), None);
    }
}
