//! Turns the bodies of some loops into a list of steps on numbered blocks of rows.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use itertools::{Either, Itertools};

use super::lists::STRIDE;
use super::{KEPT_CROSSINGS, WIDE};
use crate::basis::program::{Arcs, FAR, Id, Loop, Node, Output, Program, Reach, Window};
use crate::basis::tuning::RunTuning;

/// A block's number, and where its rows are computed. They are zero elsewhere.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) number: usize,
    pub(super) extent: Reach,
}

/// Something that differs from root to root, or a table of the enclosing scope.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    Rows(Block),
    Import(Id),
}

pub(super) struct Factors {
    pub(super) blocks: Vec<usize>,
    pub(super) imports: Vec<Id>,
}

/// One loop's use of a product of blocks.
pub(super) struct Collector {
    pub(super) result: usize,
    /// If it spreads, its weights are tables of the enclosing scope.
    pub(super) output: Output,
    /// The further factors.
    pub(super) imports: Vec<Id>,
}

pub(super) enum Step {
    Seed {
        table: Option<Id>,
        target: Block,
    },
    /// `support` is where the product can be non-zero.
    Product {
        arcs: Option<Arcs>,
        input: Block,
        support: Reach,
        target: Block,
    },
    Hadamard {
        factors: Factors,
        target: Block,
    },
    /// Runs `body` in the ball of each root. `imports` go with those of the body, and `targets` with its loops.
    Nest {
        window: Window,
        body: Routine,
        imports: Vec<Operand>,
        targets: Vec<Block>,
    },
    /// Adds the product of some blocks to the results of the loops that have it.
    Collect {
        blocks: Vec<usize>,
        extent: Reach,
        loops: Vec<Collector>,
    },
}

#[derive(Default)]
pub(crate) struct Routine {
    pub(super) steps: Vec<Step>,
    pub(super) blocks: usize,
    /// The largest distance from the roots that a step asks about.
    pub(super) radius: usize,
    /// For each loop, whether it spreads.
    pub(super) spreads: Vec<bool>,
    /// Each with the distance from the enclosing root up to which it is read.
    pub(super) imports: Vec<(Id, u8)>,
    pub(super) tables: Vec<Id>,
}

/// What one step computes.
enum Task<'a> {
    Node(Id),
    Nest(Window, Vec<Id>),
    Collect(usize, &'a Loop),
}

impl Routine {
    pub(crate) fn new(program: &Program, loops: &[Id]) -> Self {
        let bodies = loops.iter().filter_map(|&id| program.as_loop(id)).collect_vec();
        let extents = extents(program, &bodies);
        let tasks = tasks(program, &bodies, &extents);
        let reads = |task: &Task| -> Vec<Id> {
            let demands = |id: &Id| program.demands(*id, Reach::ALL).into_iter().map(|(source, _)| source);
            match task {
                Task::Node(id) => demands(id).collect(),
                Task::Nest(_, ids) => ids.iter().flat_map(demands).collect(),
                Task::Collect(_, body) => body.factors.clone(),
            }
        };
        let last_reads: HashMap<Id, usize> = tasks
            .iter()
            .enumerate()
            .flat_map(|(i, task)| reads(task).into_iter().map(move |id| (id, i)))
            .collect();
        let mut writer = Writer {
            program,
            extents: &extents,
            live: HashMap::new(),
            free: Vec::new(),
            routine: Self::default(),
        };
        for (i, task) in tasks.iter().enumerate() {
            writer.write(task);
            reads(task).into_iter().filter(|id| last_reads[id] == i).for_each(|id| writer.release(id));
        }
        let distances = extents
            .values()
            .map(|extent| extent.inner)
            .chain(bodies.iter().map(|body| program.collected(body).inner));
        let farthest = BTreeMap::from_iter(bodies.iter().flat_map(|body| &body.imports).copied().sorted());
        Self {
            radius: distances.filter(|&distance| distance != FAR).max().unwrap_or(0).into(),
            spreads: bodies.iter().map(|body| matches!(body.output, Output::Spread(_))).collect(),
            imports: farthest.into_iter().collect(),
            tables: bodies.iter().flat_map(|body| &body.tables).copied().sorted().dedup().collect(),
            ..writer.routine
        }
    }

    pub(super) fn has_plain_products(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Product { arcs: None, .. }))
    }

    /// The most bytes that one thread needs on a host of this size, with room for a second ring.
    pub(crate) fn bytes(&self, wide: bool, vertices: f64, slots: f64, tuning: &RunTuning) -> f64 {
        let nested = self.steps.iter().filter_map(|step| match step {
            Step::Nest { body, .. } => {
                let frame = (16.0 + 8.0 * body.imports.len() as f64) * vertices
                    + 8.0 * (1 + body.tables.len()) as f64 * slots;
                Some(2.0 * frame + body.bytes(wide, vertices, slots, tuning))
            }
            _ => None,
        });
        let rows = self.blocks * if wide { WIDE } else { 1 } + self.spreads.len() + 1;
        let regions = self.steps.iter().filter_map(|step| match step {
            Step::Product { input, target, .. } if input.extent != Reach::ALL => {
                Some((input.extent, target.extent))
            }
            _ => None,
        });
        let crossings =
            regions.unique().take(KEPT_CROSSINGS).count() as f64 * (slots + STRIDE as f64 * vertices);
        16.0 * vertices * rows as f64 + tuning.crossing_bytes * crossings + nested.fold(0.0, f64::max)
    }
}

/// Every node of the bodies, and where it must be computed.
fn extents(program: &Program, bodies: &[&Loop]) -> BTreeMap<Id, Reach> {
    let demand = |needs: &mut BTreeMap<Id, Reach>, (id, need): (Id, Reach)| {
        needs.entry(id).and_modify(|known| *known = known.join(need)).or_insert(need);
    };
    let (mut needs, mut extents) = (BTreeMap::new(), BTreeMap::new());
    for body in bodies {
        body.factors.iter().for_each(|&factor| demand(&mut needs, (factor, program.collected(body))));
    }
    while let Some((id, need)) = needs.pop_last() {
        let extent = program.extent(id, need);
        program.demands(id, extent).into_iter().for_each(|source| demand(&mut needs, source));
        extents.insert(id, extent);
    }
    extents
}

/// The tasks in an order in which they can run. Nested loops with one window share a pass where they can, and a
/// loop collects as soon as its factors are there.
fn tasks<'a>(program: &Program, bodies: &[&'a Loop], extents: &BTreeMap<Id, Reach>) -> Vec<Task<'a>> {
    let mut levels = HashMap::<Id, usize>::new();
    for &id in extents.keys() {
        let below =
            program.demands(id, Reach::ALL).iter().map(|(source, _)| levels[source]).max().unwrap_or(0);
        levels.insert(id, below + usize::from(program.as_loop(id).is_some()));
    }
    // Within a level the nested loops come first, by window.
    let place = |id: Id| {
        (levels[&id], program.as_loop(id).map_or(Either::Right(id), |body| Either::Left(body.window)))
    };
    let computed = extents.keys().copied().filter(|&id| !matches!(program[id], Node::Import(_)));
    let groups = computed.into_group_map_by(|&id| place(id)).into_iter().map(|(place, ids)| match place.1 {
        Either::Left(window) => ((place, Vec::new()), Task::Nest(window, ids)),
        Either::Right(id) => ((place, Vec::new()), Task::Node(id)),
    });
    // Loops with the same blocks follow one another.
    let collects = bodies.iter().enumerate().filter_map(|(result, &body)| {
        let blocks = body.factors.iter().copied().filter(|&id| !matches!(program[id], Node::Import(_)));
        let last = body.factors.iter().map(|&factor| place(factor)).max()?;
        Some(((last, blocks.collect()), Task::Collect(result, body)))
    });
    groups.chain(collects).sorted_by(|a, b| a.0.cmp(&b.0)).map(|(_, task)| task).collect()
}

struct Writer<'a> {
    program: &'a Program,
    extents: &'a BTreeMap<Id, Reach>,
    live: HashMap<Id, Block>,
    free: Vec<usize>,
    routine: Routine,
}

impl Writer<'_> {
    fn write(&mut self, task: &Task) {
        let program = self.program;
        let step = match *task {
            Task::Node(id) => match program[id] {
                Node::Seed(table) => Step::Seed { table, target: self.claim(id) },
                Node::Product { arcs, input } => Step::Product {
                    arcs,
                    input: self.live[&input],
                    support: program.support(id),
                    target: self.claim(id),
                },
                _ => Step::Hadamard { factors: self.factors(&program.sources(id)), target: self.claim(id) },
            },
            Task::Nest(window, ref loops) => {
                let body = Routine::new(program, loops);
                let imports = body.imports.iter().map(|&(id, _)| self.operand(id)).collect();
                Step::Nest {
                    window,
                    body,
                    imports,
                    targets: loops.iter().map(|&id| self.claim(id)).collect(),
                }
            }
            Task::Collect(result, body) => {
                let output = match &body.output {
                    Output::Spread(weights) => Output::Spread(self.factors(weights).imports),
                    other => other.clone(),
                };
                let (Factors { blocks, imports }, extent) =
                    (self.factors(&body.factors), program.collected(body));
                let collector = Collector { result, output, imports };
                if let Some(Step::Collect { blocks: same, extent: within, loops }) =
                    self.routine.steps.last_mut()
                    && (&*same, *within) == (&blocks, extent)
                {
                    return loops.push(collector);
                }
                Step::Collect { blocks, extent, loops: vec![collector] }
            }
        };
        self.routine.steps.push(step);
    }

    fn operand(&self, id: Id) -> Operand {
        match self.program[id] {
            Node::Import(source) => Operand::Import(source),
            _ => Operand::Rows(self.live[&id]),
        }
    }

    fn factors(&self, ids: &[Id]) -> Factors {
        let (blocks, imports) = ids.iter().partition_map(|&id| match self.operand(id) {
            Operand::Rows(block) => Either::Left(block.number),
            Operand::Import(source) => Either::Right(source),
        });
        Factors { blocks, imports }
    }

    fn claim(&mut self, id: Id) -> Block {
        let block =
            Block { number: self.free.pop().unwrap_or(self.routine.blocks), extent: self.extents[&id] };
        self.routine.blocks = self.routine.blocks.max(block.number + 1);
        self.live.insert(id, block);
        block
    }

    fn release(&mut self, id: Id) {
        self.free.extend(self.live.remove(&id).map(|block| block.number));
    }
}
