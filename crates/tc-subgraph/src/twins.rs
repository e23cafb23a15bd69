//! Classes of *twins*: vertices with the same neighbours, apart from each other.
//!
//! The leaves on one vertex are twins, and so are the authors who share their only paper. Swapping two of them is an automorphism,
//! so what is counted at one is known at all. In networks of e-mails or routers, that spares two fifths of the vertices.

use itertools::Itertools;

use crate::Graph;

pub(crate) struct Twins {
    /// All vertices, class by class.
    members: Vec<u32>,
    /// Where each class starts, and where the last one ends.
    starts: Vec<u32>,
    /// By vertex, the size of its class.
    sizes: Vec<u32>,
}

impl Twins {
    /// Each vertex as a class of its own.
    pub(crate) fn apart(order: Vec<u32>) -> Self {
        Self { starts: (0..=order.len() as u32).collect(), sizes: vec![1; order.len()], members: order }
    }

    /// The classes, by their first members in an `order` of all vertices.
    pub(crate) fn find(graph: &Graph, order: &[u32]) -> Self {
        // Twins that are not adjacent have the same neighbours. Adjacent ones do if each counts as its own neighbour.
        let open = |&vertex: &u32| {
            graph.neighbours(vertex).iter().fold(0, |sum: u32, &end| sum.wrapping_add(mixed(end)))
        };
        let (hashes, mut firsts) = (order.iter().map(open).collect_vec(), (0..order.len()).collect_vec());
        for is_closed in [0, 1] {
            let key = |position: usize| hashes[position].wrapping_add(is_closed * mixed(order[position]));
            let keyed = (0..order.len()).map(|position| u64::from(key(position)) << 32 | position as u64);
            for alike in keyed.sorted_unstable().collect_vec().chunk_by(|a, b| a >> 32 == b >> 32) {
                let (first, others) =
                    (alike[0] as u32 as usize, alike[1..].iter().map(|&own| own as u32 as usize));
                for other in others.filter(|&other| are_twins(graph, order[first], order[other])) {
                    firsts[other] = firsts[first];
                }
            }
        }
        let positions = (0..order.len()).sorted_by_key(|&position| firsts[position]).collect_vec();
        let members = positions.iter().map(|&position| order[position]).collect();
        let (mut starts, mut sizes) = (vec![0], vec![0; order.len()]);
        for class in positions.chunk_by(|&a, &b| firsts[a] == firsts[b]) {
            starts.push(starts[starts.len() - 1] + class.len() as u32);
            class.iter().for_each(|&position| sizes[order[position] as usize] = class.len() as u32);
        }
        Self { members, starts, sizes }
    }

    /// The number of classes.
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn class(&self, number: usize) -> &[u32] {
        &self.members[self.starts[number] as usize..self.starts[number + 1] as usize]
    }

    /// By vertex, the size of its class.
    pub(crate) fn class_sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// Cuts a list of whole classes into those.
    pub(crate) fn classes_among<'v>(&self, mut vertices: &'v [u32]) -> impl Iterator<Item = &'v [u32]> {
        std::iter::from_fn(move || vertices.split_off(..self.sizes[*vertices.first()? as usize] as usize))
    }
}

fn are_twins(graph: &Graph, u: u32, v: u32) -> bool {
    let others = |own: u32, other: u32| graph.neighbours(own).iter().filter(move |&&end| end != other);
    others(u, v).eq(others(v, u))
}

/// A hash that is the same on every machine, as work units depend on it. A collision only leaves two twins apart.
fn mixed(vertex: u32) -> u32 {
    let spread = (u64::from(vertex) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((spread ^ spread >> 32).wrapping_mul(spread | 1) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_are_found_whether_they_are_adjacent_or_not() {
        // A triangle 0 1 2, with the leaves 3 and 4 and the path 5 6 on 0, and two isolated vertices.
        let graph = Graph::from_edges(9, [(0, 1), (1, 2), (2, 0), (0, 3), (0, 4), (0, 5), (5, 6)]).unwrap();
        let twins = Twins::find(&graph, &[4, 0, 8, 2, 5, 3, 1, 7, 6]);
        let classes = (0..twins.len()).map(|number| twins.class(number)).collect_vec();
        assert_eq!(classes, [&[4, 3][..], &[0], &[8, 7], &[2, 1], &[5], &[6]]);
        assert!(twins.classes_among(&classes.concat()).eq(classes));
    }
}
