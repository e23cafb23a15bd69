//! The sweep of `frontier` for a pattern with labels.
//!
//! A label ties a vertex to its place in the pattern, which the states of `tc-frontier` forget. So the host's vertices are taken
//! in order, and each becomes the image of one pattern vertex or of none. The rest of the host sees only which pattern
//! vertices are placed, and the images of the *open* ones: those with a neighbour that is not placed yet. Partial embeddings
//! that agree in this are one state. For `path:A-B-C-D` with A, B and D placed, that is the images of B and D.
//!
//! For counts by vertex or edge, a backward sweep gives each state the weight of its completions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use itertools::Itertools;
use num_bigint::BigInt;
use tc_graph::pattern::{Mask, bit, members};
use tc_plan::batch::Layout;
use tc_plan::{Control, Cost, Error, Plan, Planner, Step, Tally, Unit, Workload};

use super::number::Number;
use super::space::Space;
use super::{Tuning, blocks};
use crate::Breakdown;
use crate::planning::Patterns;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    placed: Mask,
    /// The open vertices, ascending, each with its image.
    open: Vec<(usize, u32)>,
}

type Layer = HashMap<State, Number>;

/// A way on from a state: the pattern vertex that the next host vertex becomes, the state after that, and the weight.
type Move = (Option<usize>, State, Number);

struct Sweep {
    space: Space,
    order: Vec<u32>,
    /// The inverse of the order.
    positions: Vec<usize>,
    /// By position, the pattern vertices that have no candidate after it.
    due: Vec<Mask>,
    breakdown: Breakdown,
    cells: usize,
    /// The host's edges, if they are the cells.
    edges: Vec<(u32, u32)>,
    is_directed: bool,
}

/// The layout for one pattern, which has a vertex. Its copies need not be induced, and are not counted by orbit.
pub(crate) fn lay_out<'a>(
    batch: &Patterns<'a>,
    item: usize,
    planner: &Planner,
) -> Result<Layout<Patterns<'a>>, Error> {
    let (query, setting, tuning) = (&batch.queries[item], &batch.setting, planner.tuning::<Tuning>());
    let setup =
        Cost::new(4.0 * tuning.slot * setting.graph.ends().len() as f64, Space::bytes(query, setting));
    planner.allow(setup.bytes).and(planner.spend_ahead(setup.seconds))?;
    let (space, breakdown) = (Space::new(query, setting), setting.breakdown);
    let neighbours = neighbours(&space);
    let order = narrow_order(&neighbours);
    let mut positions = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, &vertex)| positions[vertex as usize] = position);
    let mut due = vec![space.pattern.all(); order.len()];
    for position in (1..order.len()).rev() {
        due[position - 1] = due[position] & !space.roles[order[position] as usize];
    }
    let edges = setting.graph.edges().take_while(|_| breakdown == Breakdown::PerEdge).collect();
    let (cells, is_directed) = (query.numbers(setting), setting.graph.is_directed());
    let sweep = Sweep { space, order, positions, due, breakdown, cells, edges, is_directed };

    let states = sweep.state_bounds(&neighbours);
    let all: f64 = states.iter().sum();
    let (passes, held) = match breakdown {
        Breakdown::Total => (1.0, 2.0 * states.iter().fold(0.0, |most, &own| own.max(most))),
        _ => (2.0, all),
    };
    // Far fewer states may occur, so it is the run that finds out whether they fit.
    let bytes = (held * sweep.state_bytes()).min(planner.control().memory() as f64 / 2.0);
    let (work, items) = (Cost::new(passes * tuning.state * all, bytes), sweep.order.len() as f64);
    let workload = Workload::new(setup).job_in_few_units(work, items, 1.0);
    let overcount = query.symmetry.automorphisms() / query.factor(setting);
    Ok(Layout::new(workload.cost().plus(batch.overhead(&[item], planner)), move |_, _| {
        let stage = Plan::stage(workload, |_| Ok(Box::new(move |unit, control| sweep.count(unit, control))));
        Ok(stage.then(Step::Divide(overcount.into())))
    }))
}

/// For each vertex, those that some edge of the pattern could join it to.
fn neighbours(space: &Space) -> Vec<Vec<u32>> {
    let around = |(&roles, vertex): (&Mask, u32)| {
        let edges = members(roles).flat_map(|u| members(space.pattern[u].near()).map(move |v| [u, v]));
        edges.flat_map(|edge| space.next(edge, vertex)).sorted_unstable().dedup().collect()
    };
    space.roles.iter().zip(0..).map(around).collect()
}

/// An order in which few vertices wait for a later neighbour. It grows from its end, always by the vertex that makes
/// the fewest others wait, and among those by the one that has waited longest.
fn narrow_order(neighbours: &[Vec<u32>]) -> Vec<u32> {
    let around = |vertex: u32| neighbours[vertex as usize].iter().copied();
    let mut unreached = neighbours.iter().map(Vec::len).collect_vec();
    let (mut reached_at, mut is_taken) = (vec![None; neighbours.len()], vec![false; neighbours.len()]);
    let (mut order, mut queue) = (Vec::new(), BinaryHeap::new());
    for root in (0..neighbours.len() as u32).sorted_by_key(|&vertex| around(vertex).len()) {
        queue.push(Reverse((0, 0, root)));
        while let Some(Reverse((.., vertex))) = queue.pop() {
            if std::mem::replace(&mut is_taken[vertex as usize], true) {
                continue;
            }
            order.push(vertex);
            for reached in around(vertex).chain([vertex]) {
                if reached_at[reached as usize].is_none() {
                    reached_at[reached as usize] = Some(order.len());
                    around(reached).for_each(|near| unreached[near as usize] -= 1);
                    let waiting = around(reached).chain([reached]).filter_map(|near| {
                        Some(Reverse((unreached[near as usize], reached_at[near as usize]?, near)))
                    });
                    queue.extend(waiting);
                }
            }
        }
    }
    order.reverse();
    order
}

impl Sweep {
    /// With its entry in a table that may just have doubled.
    fn state_bytes(&self) -> f64 {
        (3 * size_of::<(State, Number)>() + size_of::<(usize, u32)>() * self.space.pattern.len()) as f64
    }

    /// By position, about the most states: each vertex with a later neighbour is the image of one of its roles, or of none.
    fn state_bounds(&self, neighbours: &[Vec<u32>]) -> Vec<f64> {
        let mut changes = vec![0.0; self.order.len()];
        for (vertex, around) in neighbours.iter().enumerate() {
            let (own, later) =
                (self.positions[vertex], around.iter().map(|&other| self.positions[other as usize]));
            let bits = libm::log2(f64::from(1 + self.space.roles[vertex].count_ones()));
            changes[own] += bits;
            changes[later.fold(own, usize::max)] -= bits;
        }
        // Nor are there more than partial maps from the pattern.
        let maps: f64 = self.space.candidates.iter().map(|own| libm::log2(f64::from(1 + own.size))).sum();
        // The open vertices do not tell whether a whole component is placed.
        let components = self.space.pattern.adjacency().components(self.space.pattern.all()).count() as f64;
        let mut bits = components;
        let states = |change: &f64| {
            bits += change;
            libm::exp2(bits.min(maps).min(300.0))
        };
        changes.iter().map(states).collect()
    }

    /// The ways on from a `state`, at the host vertex in this `position`. A unit has some images of the pattern's first vertex.
    fn moves(&self, state: &State, position: usize, unit: Unit) -> impl Iterator<Item = Move> {
        let (space, image) = (&self.space, self.order[position]);
        let roles = space.roles[image as usize] & !state.placed & !Mask::from(!unit.has(position));
        let place = move |vertex: usize| {
            let mut weight = Number::ONE;
            for (other, at) in self.placed_around(state, vertex) {
                blocks::members(space.onward([other, vertex], at)).contains(&image).then_some(())?;
                weight = &weight * space.weight([other, vertex], [at, image]);
            }
            let placed = state.placed | bit(vertex);
            let open = state.open.iter().copied().merge([(vertex, image)]);
            let open = open.filter(|&(own, _)| space.pattern[own].near() & !placed != 0).collect();
            Some((Some(vertex), State { placed, open }, weight))
        };
        let all = members(roles).filter_map(place).chain([(None, state.clone(), Number::ONE)]);
        all.filter(move |(_, next, _)| self.can_go_on(next, position))
    }

    /// The placed neighbours of a `vertex` that is not placed, with their images.
    fn placed_around(&self, state: &State, vertex: usize) -> impl Iterator<Item = (usize, u32)> {
        let near = self.space.pattern[vertex].near();
        state.open.iter().copied().filter(move |&(other, _)| near & bit(other) != 0)
    }

    /// Whether each vertex that is not placed has a candidate after this `position`, also beside each placed neighbour.
    fn can_go_on(&self, state: &State, position: usize) -> bool {
        let is_later = |image: u32| self.positions[image as usize] > position;
        self.due[position] & !state.placed == 0
            && state.open.iter().all(|&(u, image)| {
                members(self.space.pattern[u].near() & !state.placed)
                    .all(|v| self.space.next([u, v], image).any(is_later))
            })
    }

    /// The unit's embeddings, in all or by cell.
    fn count(&self, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let (mut layer, mut earlier) = (Layer::from_iter([(State::default(), Number::ONE)]), Vec::new());
        let mut kept = 0;
        for position in 0..self.order.len() {
            let mut next = Layer::new();
            for (state, weight) in &layer {
                let held = kept + layer.len() + next.len();
                control.check().and(control.allow(self.state_bytes() * held as f64))?;
                for (_, state, factor) in self.moves(state, position, unit) {
                    *next.entry(state).or_insert(Number::ZERO) += &(weight * &factor);
                }
            }
            control.count_operations(layer.len() as u64);
            let done = std::mem::replace(&mut layer, next);
            if self.breakdown != Breakdown::Total {
                kept += done.len();
                earlier.push(done);
            }
        }
        layer.retain(|state, _| state.placed == self.space.pattern.all());
        match self.breakdown {
            Breakdown::Total => Ok(vec![layer.into_values().map(BigInt::from).sum()]),
            _ => self.by_cell(earlier, layer, unit, control),
        }
    }

    /// The backward sweep, from the states before each position and the `last` ones.
    fn by_cell(
        &self,
        layers: Vec<Layer>,
        last: Layer,
        unit: Unit,
        control: &Control,
    ) -> Result<Tally, Error> {
        let (mut cells, mut completions) = (vec![Number::ZERO; self.cells], last);
        completions.values_mut().for_each(|weight| *weight = Number::ONE);
        for (position, mut layer) in layers.into_iter().enumerate().rev() {
            for (state, weight) in &mut layer {
                control.check()?;
                let so_far = std::mem::replace(weight, Number::ZERO);
                for (vertex, next, factor) in self.moves(state, position, unit) {
                    let Some(rest) = completions.get(&next).map(|rest| rest * &factor) else { continue };
                    for cell in vertex.into_iter().flat_map(|vertex| self.cells_of(state, vertex, position)) {
                        cells[cell] += &(&so_far * &rest);
                    }
                    *weight += &rest;
                }
            }
            completions = layer;
        }
        Ok(cells.into_iter().map(BigInt::from).collect())
    }

    /// The host's vertex, or its edges, that a copy gains when a `vertex` is placed at this `position`.
    fn cells_of(&self, state: &State, vertex: usize, position: usize) -> Vec<usize> {
        let original = |image: u32| self.space.originals[image as usize];
        let (own, pattern) = (original(self.order[position]), &self.space.pattern);
        if self.breakdown != Breakdown::PerEdge {
            return vec![own as usize];
        }
        let arcs = self.placed_around(state, vertex).flat_map(|(other, at)| {
            [([vertex, other], (own, original(at))), ([other, vertex], (original(at), own))]
        });
        let arcs = arcs.filter(|&([u, v], (tail, head))| {
            pattern[u].out & bit(v) != 0 && (self.is_directed || tail < head)
        });
        arcs.filter_map(|(_, arc)| self.edges.binary_search(&arc).ok()).collect()
    }
}
