//! Backtracking for any pattern. Symmetry is broken, so each copy is met once; candidates too far from the
//! landmark are dropped; and the last vertices are counted, not placed.

use num_bigint::BigInt;
use tc_combinatorics::binomial;
use tc_plan::{Control, Cost, Error, Planner, Tally, Unit};

use super::cells::{CellMap, Cells};
use super::probe;
use super::state::State;
use super::steps::Steps;
use super::tuning::Tuning;
use crate::host::Host;
use crate::query::Query;
use crate::setting::Setting;
use crate::{Breakdown, Graph};
use tc_graph::pattern::{bit, members};

const MAX_PIECES: usize = 4096;

/// The steps, and where their tree is cut into units.
pub(super) struct Backtrack {
    steps: Steps,
    /// The placings at the first depth are the items, and those at the second make up an item's pieces.
    cuts: [usize; 2],
    pieces: usize,
}

impl Backtrack {
    pub(super) fn new(query: &Query, setting: &Setting, host: &Host, planner: &Planner) -> (Self, Cost) {
        let (steps, tuning) = (Steps::new(query, setting, host), planner.tuning::<Tuning>());
        let (seconds_down_to, bytes) = probe::estimate(&steps, &host.graph, setting, planner);
        let (seconds, deepest) =
            (seconds_down_to[steps.steps.len() - 1], steps.steps.len().saturating_sub(2));
        // Fixed ends have one placing each, so the items are the placings four steps below them.
        let pinned = steps.steps.iter().filter(|step| step.pin.is_some()).count();
        let first = (if pinned == 0 { 0 } else { pinned + 3 }).min(deepest);
        let piece = tuning.backtrack_piece.min(planner.control().grain());
        let wanted = (seconds / piece).clamp(1.0, MAX_PIECES as f64);
        // Every piece walks the tree down to the second cut, which must stay a small part of the work.
        let is_cheap = |&depth: &usize| tuning.descent_ratio * wanted * seconds_down_to[depth] <= seconds;
        let depths = deepest.min(first + 1)..=deepest;
        let second =
            planner.decide(depths.clone(), || depths.clone().rfind(is_cheap).unwrap_or(*depths.start()));
        let most = if second > first { MAX_PIECES } else { 1 };
        let affordable = planner.affordable_units(seconds, seconds_down_to[second]);
        let pieces = planner.decide(1..=most, || most.min(wanted.min(affordable) as usize));
        (Self { steps, cuts: [first, second], pieces }, Cost::new(seconds, bytes))
    }

    /// About how many independent parts the search has.
    pub(super) fn items(&self, graph: &Graph) -> usize {
        if self.steps.steps.len() < 2 { 1 } else { graph.vertex_count() * self.pieces }
    }

    /// What decides a unit's work: the cuts, and the order of the steps.
    pub(super) fn choices(&self) -> impl Iterator<Item = usize> {
        self.cuts.into_iter().chain([self.pieces]).chain(self.steps.steps.iter().map(|step| step.vertex))
    }

    /// One unit's share of the copies.
    pub(super) fn count(
        &self,
        graph: &Graph,
        map: &CellMap,
        unit: Unit,
        control: &Control,
    ) -> Result<Tally, Error> {
        let (steps, units) = (&self.steps, unit.split(self.pieces));
        let (state, cells) = (State::new(steps, graph), Cells::new(map, graph));
        let cuts = [0, 1].map(|i| Cut { depth: self.cuts[i], unit: units[i], placings: 0 });
        let mut search = Walk { state, cells, by_choices: Vec::new(), cuts, control };
        let copies = search.extend()?;
        control.count_operations(search.state.looks);
        if steps.twins > 1 {
            let ways = search.by_choices.iter().enumerate().filter(|(_, times)| **times > 0);
            let copies = ways.map(|(choices, &times)| BigInt::from(binomial(choices, steps.twins) * times));
            return Ok(vec![copies.sum::<BigInt>() * &map.factor]);
        }
        search.cells.add_total(copies);
        Ok(search.cells.into_tally())
    }
}

/// A depth whose placings are dealt out to units.
struct Cut {
    depth: usize,
    unit: Unit,
    placings: usize,
}

impl Cut {
    /// Counts a placing, and tells whether it is this unit's.
    fn takes_next(&mut self) -> bool {
        self.placings += 1;
        self.unit.has(self.placings)
    }
}

struct Walk<'a> {
    state: State<'a>,
    cells: Cells<'a>,
    /// With several last twins: how often they had each number of vertices to choose from.
    by_choices: Vec<u64>,
    cuts: [Cut; 2],
    control: &'a Control,
}

impl Walk<'_> {
    /// The copies that extend the partial embedding.
    fn extend(&mut self) -> Result<u128, Error> {
        let (steps, position) = (self.state.steps, self.state.images.len());
        let step = &steps.steps[position];
        let is_last = position + 1 == steps.steps.len();
        if is_last && self.cells.breakdown() == Breakdown::Total {
            let choices = self.state.count_last(step);
            if steps.twins > 1 {
                self.by_choices.resize(self.by_choices.len().max(choices + 1), 0);
                self.by_choices[choices] += 1;
            }
            return Ok(choices as u128);
        }
        self.control.check()?;
        let cut = self.cuts.iter().position(|cut| cut.depth == position && cut.unit.parts > 1);
        let mut total = 0;
        for candidate in self.state.candidates(step) {
            let Some(vertex) = self.state.accept(step, candidate) else { continue };
            if cut.is_some_and(|cut| !self.cuts[cut].takes_next()) {
                continue;
            }
            let mut copies = 1;
            if !is_last {
                self.state.place(vertex);
                copies = self.extend()?;
                self.state.remove();
            }
            if copies > 0 && self.cells.breakdown() != Breakdown::Total {
                self.note(position, vertex, copies);
            }
            total += copies;
        }
        Ok(total)
    }

    fn note(&mut self, position: usize, vertex: u32, copies: u128) {
        let State { steps, graph, images, .. } = &self.state;
        let (own, earlier) = (&steps.pattern[position], bit(position) - 1);
        self.cells.add_vertex(steps.steps[position].vertex, vertex, copies);
        if self.cells.breakdown() == Breakdown::PerEdge {
            let mut add = |ends: [usize; 2], images| {
                self.cells.add_edge(ends.map(|end| steps.steps[end].vertex), images, copies);
            };
            members(own.into & earlier).for_each(|other| add([other, position], [images[other], vertex]));
            let outward = if graph.is_directed() { own.out & earlier } else { 0 };
            members(outward).for_each(|other| add([position, other], [vertex, images[other]]));
        }
    }
}
