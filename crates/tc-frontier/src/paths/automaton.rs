//! Follows the classes of each open branch along a decomposition, and makes each step's rule.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use itertools::{Itertools, iproduct};
use tc_graph::{Graph, IN, OUT};
use tc_plan::Error;

use super::add::Add;
use super::bounds::{Bounds, FAR, FREE};
use super::classes::{Class, Classes};
use super::distances::{Searcher, Source};
use super::fragments::{Codec, EMPTY, FIRST_CLASS};
use super::join::Join;
use super::{Paths, Shape};
use crate::Breakdown;
use crate::decomposition::positions;
use crate::sweep::{Automaton, Choice, Goal, Layer, Rule, Summary, no_branch};

/// The search for distances may take so many steps, and so many more for each state, which keeps it a small part
/// of a step's work.
const SEARCH_STEPS: [usize; 2] = [1 << 10, 1 << 7];

#[derive(Clone)]
pub(super) struct PathAutomaton<'a> {
    paths: &'a Paths,
    order: Vec<u32>,
    /// The host and the shape, with each vertex named by its position.
    graph: Graph,
    shape: Shape,
    /// The limit on the size, if it binds.
    limit: Option<u32>,
    stack: Vec<Classes>,
    /// Clones share it, and so search only once for each branch.
    searcher: Rc<RefCell<Searcher>>,
    steps: usize,
}

impl<'a> PathAutomaton<'a> {
    pub(super) fn new(paths: &'a Paths, order: &[u32], goal: Goal) -> Self {
        let positions = positions(order);
        Self {
            paths,
            order: order.to_vec(),
            graph: paths.graph.relabelled(order, &positions),
            shape: paths.shape.renamed(&positions),
            limit: goal.limit_below(order.len()),
            stack: Vec::new(),
            searcher: Rc::new(Searcher::new(order.len()).into()),
            steps: 0,
        }
    }

    fn codec(&self, classes: &Classes) -> Codec {
        Codec::new(classes.0.len(), self.graph.is_directed())
    }

    /// The class of a new vertex's port that is left open in this direction.
    fn own_class(&self, vertex: u32, direction: u8) -> Class {
        let slots = self.graph.slots(vertex).filter(|&slot| self.graph.direction(slot) & direction != 0);
        let later: Rc<[u32]> =
            slots.map(|slot| self.graph.ends()[slot]).filter(|&other| other > vertex).collect();
        let ends = later.len().min(direction.count_ones() as usize);
        Class::new(direction, self.paths.tells_edges_apart().then_some(vertex), ends, later)
    }

    /// How many ends of the path a branch may hold.
    fn most_ends(&self, branch: &Range<u32>) -> usize {
        self.shape.free_ends() + self.shape.terminals.iter().flatten().filter(|v| branch.contains(v)).count()
    }

    fn bounds(
        &mut self,
        branch: &Range<u32>,
        classes: &Classes,
        fragments: usize,
        states: usize,
    ) -> Result<Bounds, Error> {
        let terminals = self.shape.terminals;
        let mut sources: Vec<Source> = vec![(0, &[]); FIRST_CLASS.into()];
        sources.extend(classes.0.iter().map(|class| (class.direction, class.neighbours())));
        let (mut room, mut outside) = ([u16::MAX; 256], Vec::new());
        for (number, class) in classes.numbered() {
            let ends = class.neighbours().len() * class.direction.count_ones() as usize;
            room[usize::from(number)] = ends.min(u16::MAX.into()) as u16;
        }
        for (terminal, direction) in terminals.iter().zip([OUT, IN]) {
            if terminal.is_some_and(|terminal| !branch.contains(&terminal)) {
                outside.push(sources.len() as u8);
                sources
                    .push((if self.graph.is_directed() { direction } else { OUT | IN }, terminal.as_slice()));
            }
        }
        outside.resize(2, FREE);
        let steps = SEARCH_STEPS[0].saturating_add(states.saturating_mul(SEARCH_STEPS[1]));
        let far = self.limit.map(|limit| (limit + 1).min(FAR as u32) as i32);
        let codec = self.codec(classes);
        let distances =
            far.map(|far| self.searcher.borrow_mut().distances(&self.graph, branch, &sources, far, steps));
        self.steps += 8 * sources.len() + distances.as_ref().map_or(0, |distances| distances.steps);
        Ok(Bounds {
            codec,
            words: codec.words(fragments)?,
            classes: classes.0.len(),
            is_cycle: self.shape.is_cycle,
            outside: (self.order.len() - branch.len()) as u32,
            room,
            ends: classes
                .numbered()
                .map(|(number, class)| class.ends.min(room[usize::from(number)].into()))
                .sum(),
            can_overflow: classes
                .numbered()
                .any(|(number, class)| class.ends > room[usize::from(number)].into()),
            terminals: [outside[0], outside[1]],
            distances,
        })
    }

    /// The choices for a vertex, in the order of [`Add::choice`]. `edges` has the slot of each rank's edge, if any.
    fn choices(&self, vertex: u32, edges: &[Option<usize>]) -> Vec<Choice> {
        let is_counted = self.paths.breakdown == Breakdown::PerElement;
        let own = is_counted.then(|| self.paths.cells[self.order[vertex as usize] as usize]);
        let cell = |slot: Option<usize>| {
            Some(self.paths.cells[slot.filter(|_| self.paths.breakdown == Breakdown::PerMember)?])
        };
        let weight = |slot: Option<usize>| Some(self.paths.graph.weights()?.units.get(slot?));
        let uses = iproduct!(edges, edges, [false, true]).map(|(&first, &second, opens)| Choice {
            grows: true,
            opens,
            weight: [first, second].into_iter().filter_map(weight).product(),
            cells: [own, cell(first), cell(second)].into_iter().flatten().collect(),
        });
        [Choice::skip()].into_iter().chain(uses).collect()
    }

    /// The slot of the edge by which a class's one vertex goes on to `vertex`.
    fn edge_slot(&self, class: &Class, vertex: u32) -> Option<usize> {
        let [own, other] = [class.owner?, vertex].map(|position| self.order[position as usize]);
        let (tail, head) = if class.direction == IN { (other, own) } else { (own, other) };
        self.paths.graph.slot(tail, head)
    }
}

impl Automaton for PathAutomaton<'_> {
    fn open(&mut self) -> u64 {
        self.stack.push(Classes::default());
        EMPTY
    }

    fn add(&mut self, branch: Range<u32>, layer: &Summary) -> Result<(Box<dyn Rule>, Vec<Choice>), Error> {
        let (vertex, before) = (branch.end - 1, self.stack.pop().ok_or_else(no_branch)?);
        let (mut classes, numbers) = before.without(vertex)?;
        let is_directed = self.graph.is_directed();
        let (own, can_stand_alone) = if is_directed {
            ([classes.enter(self.own_class(vertex, IN))?, classes.enter(self.own_class(vertex, OUT))?], true)
        } else {
            let class = self.own_class(vertex, OUT | IN);
            let can_stand_alone = class.ends == 2;
            ([classes.enter(class)?; 2], can_stand_alone)
        };
        let (mut ranks, mut edges) = ([0; 256], vec![None]);
        for (number, class) in before.numbered().filter(|(_, class)| class.touches(vertex)) {
            if class.owner.is_some() || edges.len() == 1 {
                edges.push(self.edge_slot(class, vertex));
            }
            ranks[usize::from(number)] = (edges.len() - 1) as u8;
        }
        let mut is_terminal = self.shape.terminals.map(|terminal| terminal == Some(vertex));
        let mut may_end = self.shape.terminals.map(|terminal| terminal.is_none() && !self.shape.is_cycle);
        if !is_directed {
            (is_terminal, may_end) = ([is_terminal.contains(&true), false], [may_end.contains(&true); 2]);
        }
        let mut sole_neighbours = [None; 256];
        for (number, class) in classes.numbered() {
            sole_neighbours[usize::from(number)] = class.neighbours().iter().copied().exactly_one().ok();
        }
        let old = self.codec(&before);
        let rule = Add {
            old,
            bounds: self.bounds(&branch, &classes, old.fragments_in(layer.key_bits) + 1, layer.states)?,
            numbers,
            ranks,
            stride: edges.len() as u32,
            own,
            can_stand_alone,
            is_terminal,
            may_end,
            most_ends: self.most_ends(&branch),
            sole_neighbours,
        };
        self.stack.push(classes);
        Ok((Box::new(rule), self.choices(vertex, &edges)))
    }

    fn join(&mut self, branch: Range<u32>, left: &Summary, right: &Layer) -> Result<Box<dyn Rule>, Error> {
        let top = self.stack.split_off(self.stack.len().saturating_sub(2));
        let (mut classes, other) = top.into_iter().collect_tuple().ok_or_else(no_branch)?;
        let codecs = [self.codec(&classes), self.codec(&other)];
        let numbers = classes.absorb(&other)?;
        let fragments =
            codecs[0].fragments_in(left.key_bits) + codecs[1].fragments_in(right.summary.key_bits);
        let bounds =
            self.bounds(&branch, &classes, fragments, left.states.saturating_mul(right.summary.states))?;
        self.stack.push(classes);
        Ok(Box::new(Join::new(codecs, right, &numbers, bounds, self.most_ends(&branch))))
    }

    fn steps(&self) -> usize {
        self.steps
    }
}
