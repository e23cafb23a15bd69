//! A planar embedding in linear time, by the left-right criterion of de Fraysseix and Rosenstiehl, as Brandes states it.
//!
//! A depth-first search orients the edges: tree edges away from the root, and the others *back* to an ancestor. Each
//! back edge must return on the left or on the right of the tree. Those that would cross go to opposite sides, and
//! the graph is planar exactly if all such conflicts can be met.

use std::ops::ControlFlow;

/// For each vertex, its edges in the order in which they lie around it. An edge is its position in `edges`, which
/// may have parallel ones. `None` if the graph is not planar.
pub(super) fn rotations(vertices: usize, edges: &[[u32; 2]]) -> Option<Vec<Vec<usize>>> {
    let mut tree = Tree::new(vertices, edges);
    let nesting = tree.find_low_points();
    tree.sort_by(|edge| nesting[edge]);
    let is_left = Sides::of(&tree)?;
    tree.sort_by(|edge| if is_left[edge] { -nesting[edge] } else { nesting[edge] });
    Some(tree.rotations(&is_left))
}

/// The graph, as a depth-first search has oriented it.
struct Tree {
    /// Each edge's tail and head, and the least height that it or a back edge above it returns to.
    ends: Vec<[usize; 2]>,
    low: Vec<usize>,
    /// Each vertex's distance from its root, the tree edge into it, and the edges out of it.
    height: Vec<usize>,
    parent: Vec<Option<usize>>,
    out: Vec<Vec<usize>>,
}

/// A moment of a walk around the tree. A back edge is left as soon as it is entered.
#[derive(Clone, Copy)]
enum Visit {
    Enter(usize),
    Leave(usize),
}

impl Tree {
    fn new(vertices: usize, edges: &[[u32; 2]]) -> Self {
        let mut ends: Vec<_> = edges.iter().map(|ends| ends.map(|end| end as usize)).collect();
        let mut incident = vec![Vec::new(); vertices];
        ends.iter()
            .enumerate()
            .for_each(|(edge, ends)| ends.iter().for_each(|&end| incident[end].push(edge)));
        let (mut height, mut parent) = (vec![0; vertices], vec![None; vertices]);
        let (mut out, mut is_oriented) = (vec![Vec::new(); vertices], vec![false; edges.len()]);
        for root in 0..vertices {
            let mut stack = vec![root];
            while let Some(&tail) = stack.last() {
                let Some(edge) = incident[tail].pop() else {
                    stack.pop();
                    continue;
                };
                if !std::mem::replace(&mut is_oriented[edge], true) {
                    let head = ends[edge][0] ^ ends[edge][1] ^ tail;
                    ends[edge] = [tail, head];
                    out[tail].push(edge);
                    if head != root && parent[head].is_none() {
                        (parent[head], height[head]) = (Some(edge), stack.len());
                        stack.push(head);
                    }
                }
            }
        }
        Self { low: Vec::new(), ends, height, parent, out }
    }

    fn is_back(&self, edge: usize) -> bool {
        self.parent[self.ends[edge][1]] != Some(edge)
    }

    fn sort_by(&mut self, key: impl Fn(usize) -> isize) {
        self.out.iter_mut().for_each(|edges| edges.sort_by_key(|&edge| key(edge)));
    }

    /// The walk that takes each vertex's edges in their present order.
    fn tour(&self) -> Vec<Visit> {
        let entering = |vertex: usize| self.out[vertex].iter().rev().map(|&edge| Visit::Enter(edge));
        let roots = (0..self.out.len()).filter(|&vertex| self.parent[vertex].is_none());
        let (mut tour, mut waiting) = (Vec::new(), Vec::from_iter(roots.flat_map(entering)));
        while let Some(visit) = waiting.pop() {
            tour.push(visit);
            if let Visit::Enter(edge) = visit {
                waiting.push(Visit::Leave(edge));
                if !self.is_back(edge) {
                    waiting.extend(entering(self.ends[edge][1]));
                }
            }
        }
        tour
    }

    /// Gives each edge's *nesting depth*: on either side, an edge of less depth lies further out.
    fn find_low_points(&mut self) -> Vec<isize> {
        // The two least heights that each edge returns to, or else that of its tail.
        let heights = |ends: &[usize; 2]| ends.map(|end| self.height[end]);
        let mut lows: Vec<_> =
            self.ends.iter().map(heights).map(|[tail, head]| [tail.min(head), tail]).collect();
        for visit in self.tour() {
            let Visit::Leave(edge) = visit else { continue };
            let Some(parent) = self.parent[self.ends[edge][0]] else { continue };
            for height in lows[edge] {
                let [least, next] = lows[parent];
                if height != least {
                    lows[parent] = [least.min(height), next.min(least.max(height))];
                }
            }
        }
        self.low = lows.iter().map(|lows| lows[0]).collect();
        let depth = |([least, next], ends): (&[usize; 2], &[usize; 2])| {
            2 * least + usize::from(*next < self.height[ends[0]])
        };
        lows.iter().zip(&self.ends).map(depth).map(|depth| depth as isize).collect()
    }

    /// Around a vertex come its parent, and then its edges from left to right, each between those that return from it.
    fn rotations(&self, is_left: &[bool]) -> Vec<Vec<usize>> {
        let (mut returning, mut current) =
            (vec![[Vec::new(), Vec::new()]; self.ends.len()], vec![0; self.out.len()]);
        for visit in self.tour() {
            let Visit::Enter(edge) = visit else { continue };
            let [tail, head] = self.ends[edge];
            current[tail] = edge;
            if self.is_back(edge) {
                returning[current[head]][usize::from(!is_left[edge])].push(edge);
            }
        }
        let around = |(parent, out): (&Option<usize>, &Vec<usize>)| {
            let flanked = out.iter().flat_map(|edge| {
                let [left, right] = &returning[*edge];
                left.iter().rev().chain([edge]).chain(right.iter().rev())
            });
            parent.iter().chain(flanked).copied().collect()
        };
        self.parent.iter().zip(&self.out).map(around).collect()
    }
}

/// Back edges that must return on one side. They are linked from the highest return to the lowest.
#[derive(Clone, Copy)]
struct Interval {
    high: usize,
    low: usize,
}

/// Two intervals that must return on opposite sides: the left one, and the right.
type Conflict = [Option<Interval>; 2];

/// The constraints on the sides, as they are found.
struct Sides<'a> {
    tree: &'a Tree,
    conflicts: Vec<Conflict>,
    /// Each edge's side is that of its reference, or the right if it has none, unless it is flipped.
    reference: Vec<Option<usize>>,
    is_flipped: Vec<bool>,
    /// For each edge, a back edge that returns to its low point.
    lowest: Vec<usize>,
}

impl<'a> Sides<'a> {
    /// For each edge, whether it is on the left.
    fn of(tree: &'a Tree) -> Option<Vec<bool>> {
        let edges = tree.ends.len();
        let (reference, is_flipped) = (vec![None; edges], vec![false; edges]);
        let mut sides =
            Self { tree, conflicts: Vec::new(), reference, is_flipped, lowest: (0..edges).collect() };
        let mut conflicts_before = vec![0; edges];
        for visit in tree.tour() {
            match visit {
                Visit::Enter(edge) => conflicts_before[edge] = sides.conflicts.len(),
                Visit::Leave(edge) => sides.leave(edge, conflicts_before[edge]).continue_value()?,
            }
        }
        for edge in 0..edges {
            let chain = Vec::from_iter(std::iter::successors(Some(edge), |&edge| sides.reference[edge]));
            for pair in chain.windows(2).rev() {
                sides.is_flipped[pair[0]] ^= sides.is_flipped[pair[1]];
                sides.reference[pair[0]] = None;
            }
        }
        Some(sides.is_flipped)
    }

    /// Takes in what returns from an edge, whose conflicts are those above the first `earlier`.
    fn leave(&mut self, edge: usize, earlier: usize) -> ControlFlow<()> {
        let (tree, tail) = (self.tree, self.tree.ends[edge][0]);
        if tree.is_back(edge) {
            self.conflicts.push([None, Some(Interval { high: edge, low: edge })]);
        } else {
            self.drop_returns_to(tail);
        }
        let Some(parent) = tree.parent[tail].filter(|_| tree.low[edge] < tree.height[tail]) else {
            return ControlFlow::Continue(());
        };
        if !tree.is_back(edge) {
            let highs = self.conflicts.last().into_iter().flatten().flatten().map(|interval| interval.high);
            self.reference[edge] = highs.max_by_key(|&high| tree.low[high]);
        }
        if tree.out[tail][0] == edge {
            self.lowest[parent] = self.lowest[edge];
            return ControlFlow::Continue(());
        }
        self.constrain(edge, parent, earlier)
    }

    /// Puts all that returns from an edge on one side, and what its elder siblings have above that on the other.
    fn constrain(&mut self, edge: usize, parent: usize, earlier: usize) -> ControlFlow<()> {
        let (low, [mut left, mut right]) = (&self.tree.low, [None; 2]);
        for conflict in self.conflicts.split_off(earlier).into_iter().rev() {
            let ([Some(own), None] | [None, Some(own)]) = conflict else { return ControlFlow::Break(()) };
            if low[own.low] > low[parent] {
                right = self.joined(right, Some(own));
            } else {
                self.reference[own.low] = Some(self.lowest[parent]);
            }
        }
        let crosses = |interval: &Option<Interval>| interval.is_some_and(|own| low[own.high] > low[edge]);
        while let Some([first, second]) = self.conflicts.pop_if(|conflict| conflict.iter().any(crosses)) {
            let [crossing, clear] = if crosses(&first) { [first, second] } else { [second, first] };
            if crosses(&clear) {
                return ControlFlow::Break(());
            }
            (left, right) = (self.joined(left, crossing), self.joined(right, clear));
        }
        self.conflicts.extend(left.or(right).map(|_| [left, right]));
        ControlFlow::Continue(())
    }

    fn joined(&mut self, upper: Option<Interval>, lower: Option<Interval>) -> Option<Interval> {
        let Some((upper, lower)) = upper.zip(lower) else { return upper.or(lower) };
        self.reference[upper.low] = Some(lower.high);
        Some(Interval { high: upper.high, low: lower.low })
    }

    /// Takes the back edges that end at a vertex out of the conflicts.
    fn drop_returns_to(&mut self, vertex: usize) {
        let tree = self.tree;
        let ends_here = |edge: &usize| tree.ends[*edge][1] == vertex;
        while let Some([left, _]) =
            self.conflicts.pop_if(|conflict| conflict.iter().flatten().all(|own| ends_here(&own.low)))
        {
            left.into_iter().for_each(|left| self.is_flipped[left.low] = true);
        }
        let Some(conflict) = self.conflicts.last_mut() else { return };
        for side in 0..2 {
            let Some(Interval { high, low }) = conflict[side] else { continue };
            let high =
                std::iter::successors(Some(high), |&edge| self.reference[edge]).find(|edge| !ends_here(edge));
            conflict[side] = high.map(|high| Interval { high, low });
            if high.is_none() {
                (self.reference[low], self.is_flipped[low]) =
                    (conflict[1 - side].map(|other| other.low), true);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use proptest::prelude::*;

    use super::*;
    use crate::random::Random;
    use crate::tests::planar_host;

    /// The faces that the rotations trace out.
    fn faces(edges: &[[u32; 2]], rotations: &[Vec<usize>]) -> usize {
        let mut is_seen = vec![[false; 2]; edges.len()];
        let is_new_face = |&(mut edge, mut side): &(usize, usize)| {
            let is_new = !is_seen[edge][side];
            while !std::mem::replace(&mut is_seen[edge][side], true) {
                let (vertex, around) = (edges[edge][side], &rotations[edges[edge][side] as usize]);
                edge = around[(around.iter().position(|&own| own == edge).unwrap() + 1) % around.len()];
                side = usize::from(edges[edge][0] == vertex);
            }
            is_new
        };
        (0..edges.len()).cartesian_product(0..2).filter(is_new_face).count()
    }

    proptest! {
        #[test]
        fn embeddings_keep_to_eulers_formula(seed: u64) {
            let host = planar_host(40, &mut Random::new(seed));
            let edges = host.edges().chain(host.edges().take(1)).map(<[u32; 2]>::from).collect_vec();
            let rotations = rotations(host.vertex_count(), &edges).unwrap();
            let tree = Tree::new(host.vertex_count(), &edges);
            let forest = tree.parent.iter().flatten().count();
            let components = rotations.iter().filter(|around| !around.is_empty()).count() - forest;
            prop_assert_eq!(faces(&edges, &rotations), edges.len() - forest + components);
        }
    }

    #[test]
    fn some_graphs_have_none() {
        for name in ["complete:5", "bipartite:3x3", "petersen", "torus:5x5", "hypercube:4"] {
            let graph = name.parse::<tc_graph::Generator>().unwrap().build().unwrap();
            let edges = graph.edges().map(<[u32; 2]>::from).collect_vec();
            assert_eq!(rotations(graph.vertex_count(), &edges), None, "{name}");
        }
    }
}
