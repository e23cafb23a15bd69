//! Pairs up the halves of one root, and notes the copies that they make.

use itertools::{Itertools, iproduct};
use tc_plan::{Control, Error, Tally};

use super::alike::count_partners;
use super::chain::Chain;
use super::disjoint::{Asker, Disjoint, Group};
use super::groups::Groups;
use super::paths::Paths;
use crate::search::cells::{CellMap, Cells};
use crate::{Breakdown, Graph};

/// A list of halves: which of the two batches it is in, and their length.
type List = (usize, usize);

/// For one chain's halves on one side, the question how many partners each has on the other.
struct Question {
    chain: usize,
    side: usize,
    own: List,
    other: List,
    /// Whether the answer also holds for the other side, whose list is the same.
    is_mutual: bool,
    /// Whether the copies are counted from it. Those of a chain with two questions are from one.
    counts: bool,
    partners: Vec<u64>,
}

pub(super) struct Join<'a> {
    chains: &'a [Chain],
    cells: Vec<Cells<'a>>,
    /// For two batches, and for one batch that is paired with itself. They are sorted by their `other` list.
    questions: [Vec<Question>; 2],
    /// By batch and length.
    groups: [Vec<Groups>; 2],
    disjoint: Disjoint,
    vertices: usize,
    control: &'a Control,
}

impl<'a> Join<'a> {
    pub(super) fn new(
        chains: &'a [Chain],
        maps: &'a [CellMap],
        graph: &'a Graph,
        control: &'a Control,
    ) -> Self {
        let cells = maps.iter().map(|map| Cells::new(map, graph)).collect_vec();
        let is_total = cells.iter().all(|cells| cells.breakdown() == Breakdown::Total);
        let longest = chains.iter().flat_map(Chain::lengths).max().unwrap_or(0);
        Self {
            chains,
            cells,
            questions: [[0, 1], [0, 0]].map(|batches| questions(chains, batches, is_total)),
            groups: [(); 2].map(|()| (0..=longest).map(|_| Groups::default()).collect()),
            disjoint: Disjoint::new(graph.vertex_count()),
            vertices: graph.vertex_count(),
            control,
        }
    }

    /// Notes the copies that have one half in each batch.
    pub(super) fn pair(&mut self, root: u32, batches: [&[Paths]; 2]) -> Result<(), Error> {
        let questions = &mut self.questions[usize::from(std::ptr::eq(batches[0], batches[1]))];
        let (closed, paths) = (self.chains[0].closed, |(batch, length): List| &batches[batch][length]);
        let mut is_sorted = [0_u128; 2];
        for (batch, length) in questions.iter().flat_map(|question| [question.own, question.other]) {
            if is_sorted[batch] >> length & 1 == 0 {
                self.groups[batch][length].sort(&batches[batch][length], closed, self.vertices);
                is_sorted[batch] |= 1 << length;
            }
        }
        let groups = |(batch, length): List| &self.groups[batch][length];
        let group = |list: List, members| Group {
            paths: groups(list).paths(paths(list)),
            members,
            ignored: closed.into(),
        };
        for questions in questions.chunk_by_mut(|a, b| a.other == b.other) {
            let (other, mut lists, mut askers) = (questions[0].other, Vec::new(), Vec::new());
            for Question { own, partners, .. } in questions {
                partners.clear();
                partners.resize(paths(*own).len(), 0);
                lists.push(*own);
                askers.push(Asker { group: group(*own, &[]), partners });
            }
            for &key in &groups(other).keys {
                let (members, mut is_asked) = (groups(other).members(key), false);
                for (asker, &own) in askers.iter_mut().zip(&lists) {
                    // A half is no partner of itself.
                    let is_alone = own == other && members.len() == 1;
                    asker.group.members = if is_alone { &[] } else { groups(own).members(key) };
                    is_asked |= !asker.group.members.is_empty();
                }
                let (others, control) = (group(other, members), self.control);
                match groups(other).weights() {
                    _ if !is_asked => {}
                    Some(weights) => self.disjoint.count_weighted(&mut askers, (others, weights), control)?,
                    None => self.disjoint.count(&mut askers, others, control)?,
                }
            }
        }
        for question in questions {
            groups(question.own).spread(&mut question.partners);
            question.note(
                root,
                paths(question.own),
                &self.chains[question.chain],
                &mut self.cells[question.chain],
            );
        }
        Ok(())
    }

    /// [`Self::pair`] for halves that run to fixed ends.
    pub(super) fn pair_opposite(&mut self, root: u32, batches: [&[Paths]; 2]) -> Result<(), Error> {
        for question in &mut self.questions[0] {
            let lists = [question.own, question.other].map(|(batch, length)| &batches[batch][length]);
            question.partners.clear();
            question.partners.resize(lists[0].len(), 0);
            count_partners(lists, &mut question.partners, &mut self.disjoint, self.control)?;
            question.note(root, lists[0], &self.chains[question.chain], &mut self.cells[question.chain]);
        }
        Ok(())
    }

    pub(super) fn into_tally(self) -> Tally {
        self.control.count_operations(self.disjoint.operations);
        self.cells.into_iter().flat_map(Cells::into_tally).collect()
    }
}

/// What must be asked when the two sides' halves come from these batches.
fn questions(chains: &[Chain], batches: [usize; 2], is_total: bool) -> Vec<Question> {
    let lists = |chain: &Chain| [0, 1].map(|side| (batches[side], chain.lengths()[side]));
    let question = |(position, side): (usize, usize)| {
        let [first, second] = lists(&chains[position]);
        // For a total, one side is enough. It is cheaper to look the longer halves up among the shorter, unless
        // the table of the longer ones is there anyway.
        let is_made_of_longer = |other: &Chain| lists(other) == [second; 2];
        let counting = if first.1 > second.1 || chains.iter().any(is_made_of_longer) { 0 } else { 1 };
        let (own, other) = if side == 0 { (first, second) } else { (second, first) };
        let (is_mutual, counts) = (own == other, side == counting);
        let question =
            Question { chain: position, side, own, other, is_mutual, counts, partners: Vec::new() };
        (counts || !is_total && !is_mutual).then_some(question)
    };
    iproduct!(0..chains.len(), 0..2).filter_map(question).sorted_by_key(|question| question.other).collect()
}

impl Question {
    /// Notes the copies, and each half's vertices or edges once for each of its partners.
    fn note(&self, root: u32, paths: &Paths, chain: &Chain, cells: &mut Cells) {
        if self.counts {
            let copies = self.partners.iter().sum::<u64>().into();
            cells.add_total(copies);
            cells.add_vertex(chain.root, root, copies);
        }
        let sides = if self.is_mutual { &[0, 1][..] } else { &[self.side] };
        match cells.breakdown() {
            Breakdown::Total => {}
            Breakdown::PerEdge => (0..paths.length).for_each(|step| {
                let edge =
                    |path: &[u32]| (step.checked_sub(1).map_or(root, |before| path[before]), path[step]);
                self.for_each_run(paths, edge, |(near, far), copies| {
                    for &side in sides {
                        let images = if side == 0 { [near, far] } else { [far, near] };
                        cells.add_edge(chain.arc(side, step), images, copies);
                    }
                });
            }),
            _ => (0..paths.length).for_each(|step| {
                // The two halves of a cycle share their last vertex.
                let is_own = |&&side: &&usize| !(chain.closed && side == 1 && step + 1 == paths.length);
                let roles = sides.iter().filter(is_own).map(|&side| chain.halves[side][step]).collect_vec();
                self.for_each_run(
                    paths,
                    |path| path[step],
                    |image, copies| {
                        roles.iter().for_each(|&vertex| cells.add_vertex(vertex, image, copies));
                    },
                );
            }),
        }
    }

    /// Adds up the partners of consecutive halves that agree in some `part`, as those with one start do.
    #[inline]
    fn for_each_run<T: Copy + Default + PartialEq>(
        &self,
        paths: &Paths,
        part: impl Fn(&[u32]) -> T,
        mut note: impl FnMut(T, u128),
    ) {
        let (mut current, mut sum) = (T::default(), 0);
        for (path, &partners) in paths.vertices.chunks_exact(paths.length).zip(&self.partners) {
            if part(path) != current {
                if sum > 0 {
                    note(current, sum.into());
                }
                (current, sum) = (part(path), 0);
            }
            sum += partners;
        }
        if sum > 0 {
            note(current, sum.into());
        }
    }
}
