//! From the pattern of a sparse matrix to a graph, with no more sorting than the matrix needs.
//!
//! Sorted symmetric rows are the graph's own form, and are only checked. Other rows are merged with the columns.
//! Those come from a transposition, which is a counting sort, and so also puts unsorted rows in order.

use std::hint::select_unpredictable;

use super::build::cut;
use super::{Graph, IN, OUT};

/// For each vertex, some vertices: the rows of a square matrix or its columns, in any order and with any repeats.
#[derive(Clone, Debug)]
pub struct Lists {
    /// The list of `v` is `ends[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    ends: Vec<u32>,
    /// They are columns: each has the tails of the arcs into its vertex.
    are_columns: bool,
}

impl Lists {
    /// Those of a CSR or CSC matrix, unless it is malformed or too large.
    pub fn compressed(starts: Vec<u32>, ends: Vec<u32>, are_columns: bool) -> Option<Self> {
        let (&slots, firsts) = starts.split_last()?;
        let is_whole = starts[0] == 0 && slots as usize == ends.len() && never_fall(&starts);
        (is_whole && are_vertices(&ends, firsts.len())).then_some(Self { starts, ends, are_columns })
    }

    /// Those of a COO matrix, unless it is malformed or too large.
    pub fn of_coordinates(vertices: usize, rows: Vec<u32>, columns: Vec<u32>) -> Option<Self> {
        if rows.len() != columns.len() || !are_vertices(&rows, vertices) || !are_vertices(&columns, vertices)
        {
            return None;
        }
        Some(if never_fall(&rows) {
            Self { starts: starts_of_runs(&rows, vertices), ends: columns, are_columns: false }
        } else if never_fall(&columns) {
            Self { starts: starts_of_runs(&columns, vertices), ends: rows, are_columns: true }
        } else {
            Self::grouped(vertices, &rows, &columns, false)
        })
    }

    /// The peak memory from a matrix's indices to its graph, in bytes.
    pub fn bytes_to_build(vertices: usize, entries: usize) -> u64 {
        (vertices as u64).saturating_mul(12).saturating_add((entries as u64).saturating_mul(18))
    }

    /// The graph, without the diagonal. Unless `directed` says otherwise, it is directed if the matrix is not symmetric.
    ///
    /// It is `None` only if an entry is repeated, and the values of repeats `may_cancel`.
    pub fn into_graph(mut self, directed: Option<bool>, may_cancel: bool) -> Option<Graph> {
        let may_be_ready = directed != Some(true);
        if may_be_ready && self.is_graph() {
            return Some(self.into_undirected());
        }
        let mut owners = self.owners();
        if !self.is_simple(&owners) {
            self = self.simplified(owners, may_cancel)?;
            if may_be_ready && self.is_graph() {
                return Some(self.into_undirected());
            }
            owners = self.owners();
        }
        let other = self.transposed(&owners);
        drop(owners);
        let mut graph = if self.are_columns { merged(other, self) } else { merged(self, other) };
        graph.directions.take_if(|_| directed == Some(false));
        Some(graph)
    }

    fn into_undirected(self) -> Graph {
        Graph { starts: self.starts, ends: self.ends, directions: None, attributes: Box::default() }
    }

    /// Whether every list ascends, none has a loop, and each edge is in the lists of both its ends.
    fn is_graph(&self) -> bool {
        // Taking the vertices in order, each finds itself next in the list of every greater neighbour. So when a
        // vertex's turn comes, its lesser neighbours are ticked off, and only greater ones may be left.
        let mut unticked = self.starts.clone();
        for (u, &end) in (0..).zip(&self.starts[1..]) {
            let Some(greater) = self.ends.get(unticked[u as usize] as usize..end as usize) else {
                return false;
            };
            let mut previous = u;
            for &v in greater {
                let slot = &mut unticked[v as usize];
                if v <= previous || self.ends.get(*slot as usize) != Some(&u) {
                    return false;
                }
                (*slot, previous) = (*slot + 1, v);
            }
        }
        true
    }

    /// For each entry, the vertex in whose list it is.
    fn owners(&self) -> Vec<u32> {
        let mut owners = vec![0; self.ends.len() + 1];
        self.starts[1..].iter().for_each(|&end| owners[end as usize] += 1);
        owners.pop();
        add_up(&mut owners);
        owners
    }

    /// Whether `holds` of every two neighbours in a list.
    fn in_each_list(&self, owners: &[u32], holds: impl Fn(u32, u32) -> bool) -> bool {
        let pairs = neighbours(owners).zip(neighbours(&self.ends));
        pairs.fold(true, |all, ((owner, next_owner), (end, next))| {
            all & ((owner != next_owner) | holds(end, next))
        })
    }

    /// Whether the lists ascend, with no repeat and no loop.
    fn is_simple(&self, owners: &[u32]) -> bool {
        self.in_each_list(owners, |end, next| end < next)
            && owners.iter().zip(&self.ends).fold(true, |all, (owner, end)| all & (owner != end))
    }

    /// Lists of the same matrix that are simple. They may run the other way.
    fn simplified(mut self, mut owners: Vec<u32>, may_cancel: bool) -> Option<Self> {
        if !self.in_each_list(&owners, |end, next| end <= next) {
            self = self.transposed(&owners);
            owners = self.owners();
        }
        if may_cancel && !self.in_each_list(&owners, |end, next| end < next) {
            return None;
        }
        let (mut kept, mut previous) = (0, None);
        for index in 0..owners.len() {
            let entry @ (owner, end) = (owners[index], self.ends[index]);
            (owners[kept], self.ends[kept]) = entry;
            kept += usize::from((owner != end) & (previous.replace(entry) != Some(entry)));
        }
        let starts = starts_of_runs(&owners[..kept], self.starts.len() - 1);
        Some(Self { starts, ends: cut(self.ends, kept), ..self })
    }

    /// The lists that run the other way, each in order.
    fn transposed(&self, owners: &[u32]) -> Self {
        Self::grouped(self.starts.len() - 1, &self.ends, owners, !self.are_columns)
    }

    /// Puts each of `members` in the list of its owner, by a stable counting sort.
    fn grouped(vertices: usize, owners: &[u32], members: &[u32], are_columns: bool) -> Self {
        // While a list fills, its next slot is kept where its end will be.
        let (mut starts, mut ends) = (vec![0; vertices + 2], vec![0; members.len()]);
        owners.iter().for_each(|&owner| starts[owner as usize + 2] += 1);
        add_up(&mut starts);
        for (&owner, &member) in owners.iter().zip(members) {
            let next = &mut starts[owner as usize + 1];
            ends[*next as usize] = member;
            *next += 1;
        }
        starts.pop();
        Self { starts, ends, are_columns }
    }
}

/// The directed graph with these simple rows and columns.
///
/// Which list has the next neighbour is as good as random, so that is never a branch.
fn merged(rows: Lists, columns: Lists) -> Graph {
    let (heads, tails, slots) = (&rows.ends[..], &columns.ends[..], 2 * rows.ends.len());
    let (mut starts, mut ends, mut directions) = (vec![0; rows.starts.len()], vec![0; slots], vec![0; slots]);
    let next = |all: &[u32], index: usize, end: usize| {
        select_unpredictable(index < end, all.get(index).copied().unwrap_or(0), u32::MAX)
    };
    let mut slot = 0;
    for (vertex, end) in starts[1..].iter_mut().enumerate() {
        let bounds = |lists: &Lists| (lists.starts[vertex] as usize, lists.starts[vertex + 1] as usize);
        let ((mut i, heads_end), (mut j, tails_end)) = (bounds(&rows), bounds(&columns));
        // Counting the steps lets the loop's end be known before they are done.
        let mut arcs = heads_end - i + tails_end - j;
        while arcs > 0 {
            let (head, tail) = (next(heads, i, heads_end), next(tails, j, tails_end));
            if head == tail {
                (ends[slot], directions[slot]) = (head, OUT | IN);
                (i, j, arcs) = (i + 1, j + 1, arcs - 2);
            } else {
                let is_out = head < tail;
                (ends[slot], directions[slot]) = select_unpredictable(is_out, (head, OUT), (tail, IN));
                (i, j, arcs) = (i + usize::from(is_out), j + usize::from(!is_out), arcs - 1);
            }
            slot += 1;
        }
        *end = slot as u32;
    }
    Graph {
        starts,
        ends: cut(ends, slot),
        directions: Some(cut(directions, slot)),
        attributes: Box::default(),
    }
}

/// Where each vertex's run starts among sorted vertices, and then their number.
fn starts_of_runs(sorted: &[u32], vertices: usize) -> Vec<u32> {
    let mut starts = vec![0; vertices + 1];
    (1..).zip(sorted).for_each(|(end, &vertex)| starts[vertex as usize + 1] = end);
    starts.iter_mut().fold(0, |previous, start| {
        *start = previous.max(*start);
        *start
    });
    starts
}

/// Turns numbers into their running totals.
fn add_up(numbers: &mut [u32]) {
    numbers.iter_mut().fold(0, |total, number| {
        *number += total;
        *number
    });
}

/// Whether a graph may have so many vertices and edges, and each of `ends` is one of the vertices.
fn are_vertices(ends: &[u32], vertices: usize) -> bool {
    Graph::check_size(vertices as f64, ends.len() as f64).is_ok()
        && ends.iter().fold(true, |all, &end| all & (end < vertices as u32))
}

/// Unlike `is_sorted`, this and the other folds have no early exit, and so are vectorised.
fn never_fall(numbers: &[u32]) -> bool {
    neighbours(numbers).fold(true, |all, (number, next)| all & (number <= next))
}

fn neighbours(numbers: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    numbers.iter().copied().zip(numbers.get(1..).unwrap_or_default().iter().copied())
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, iproduct};

    use super::*;

    fn check(lists: Option<Lists>, arcs: &[(u32, u32)]) {
        let Ok(directed) = Graph::from_arcs(3, arcs.iter().copied()) else { return assert!(lists.is_none()) };
        let (lists, undirected) = (lists.unwrap(), Graph::from_edges(3, arcs.iter().copied()).unwrap());
        let natural = if directed.edge_count() == directed.ends().len() { &undirected } else { &directed };
        for (wanted, expected) in [(None, natural), (Some(true), &directed), (Some(false), &undirected)] {
            assert_eq!(lists.clone().into_graph(wanted, false).as_ref(), Some(expected), "{arcs:?}");
        }
        assert_eq!(
            lists.into_graph(None, true).as_ref(),
            arcs.iter().all_unique().then_some(natural),
            "{arcs:?}"
        );
    }

    /// Every way to cut up to six numbers into three lists, with one number out of range.
    #[test]
    fn compressed_lists_give_the_graph_of_their_entries() {
        for slots in 0..=6 {
            for ends in itertools::repeat_n(0..4, slots as usize).multi_cartesian_product() {
                for (first, second) in
                    iproduct!(0..=slots, 0..=slots).filter(|(first, second)| first <= second)
                {
                    let are_columns = (first + slots) % 2 == 1;
                    let owners = (0..).map(|slot| u32::from(slot >= first) + u32::from(slot >= second));
                    let arcs =
                        owners.zip(ends.clone()).map(|(u, v)| if are_columns { (v, u) } else { (u, v) });
                    check(
                        Lists::compressed(vec![0, first, second, slots], ends.clone(), are_columns),
                        &arcs.collect_vec(),
                    );
                }
            }
        }
    }

    #[test]
    fn coordinates_in_any_order_give_the_graph_of_their_entries() {
        for entries in 0..=4 {
            for arcs in itertools::repeat_n(iproduct!(0..4, 0..4), entries).multi_cartesian_product() {
                let (rows, columns) = arcs.iter().copied().unzip();
                check(Lists::of_coordinates(3, rows, columns), &arcs);
            }
        }
    }

    #[test]
    fn malformed_lists_are_refused() {
        for starts in [vec![], vec![0, 1, 3], vec![1, 1, 2], vec![0, 3, 2]] {
            assert!(Lists::compressed(starts, vec![1, 0], false).is_none());
        }
        assert!(Lists::of_coordinates(2, vec![0], vec![1, 0]).is_none());
        assert!(Lists::of_coordinates(Graph::MAX_VERTICES + 1, vec![], vec![]).is_none());
    }
}
