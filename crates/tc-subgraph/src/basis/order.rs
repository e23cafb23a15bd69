//! When each node of the top scope is computed.
//!
//! The *early* tables come first, whole, and every shard repeats them. What is left can be done root by root, and
//! makes up the plan's units: the *last* loops, which only the sums read, or the *late* tables, which are linear in
//! each loop that they come from.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::program::{Id, Node, Program, Yield};

/// What makes one or more tables.
#[derive(Clone)]
pub(super) enum Task {
    /// A node that takes linear time.
    Table(Id),
    Cliques(Id),
    /// Loops of one kind that run together.
    Pass(Vec<Id>),
}

impl Task {
    fn of(program: &Program, id: Id) -> Self {
        match program[id] {
            Node::Loop(_) | Node::Sparse(_) => Self::Pass(vec![id]),
            Node::Cliques(_) | Node::AllCliques(..) => Self::Cliques(id),
            _ => Self::Table(id),
        }
    }

    /// Whether it takes its roots in batches.
    pub(super) fn is_batched(&self, program: &Program) -> bool {
        self.nodes().iter().any(|&id| program.as_loop(id).is_some())
    }

    pub(super) fn nodes(&self) -> &[Id] {
        match self {
            Self::Table(id) | Self::Cliques(id) => std::slice::from_ref(id),
            Self::Pass(loops) => loops,
        }
    }
}

pub(super) struct Order {
    pub(super) early: Vec<Task>,
    pub(super) last: BTreeSet<Id>,
    pub(super) late: Vec<Task>,
}

impl Order {
    /// The order for the `sums` and the `wanted` tables, given the nodes that are to be `late`.
    ///
    /// Each loop runs as late as it can, which gathers the loops into the fewest passes.
    pub(super) fn new(program: &Program, sums: &[Vec<Id>], wanted: &[Id], late: &BTreeSet<Id>) -> Self {
        let can_wait = |&id: &Id| {
            program.yields(id) == Some(Yield::ByRoot) || matches!(program[id], Node::AllCliques(..))
        };
        let (mut last, others): (BTreeSet<Id>, BTreeSet<Id>) =
            sums.iter().flatten().copied().partition(can_wait);
        let sources = last.iter().chain(late).flat_map(|&id| program.sources(id));
        let needed = wanted.iter().copied().chain(others).chain(sources).filter(|id| !late.contains(id));
        // For each table, the passes that must come after it.
        let mut waiting: BTreeMap<Id, usize> = needed.map(|id| (id, 0)).collect();
        let mut placed = Vec::new();
        while let Some((id, passes)) = waiting.pop_last() {
            let is_loop = program.is_loop(id);
            for source in program.sources(id) {
                let after = waiting.entry(source).or_default();
                *after = (passes + usize::from(is_loop)).max(*after);
            }
            last.remove(&id);
            placed.push((Reverse(passes), !is_loop, id));
        }
        // A late loop reads no late table.
        let late = late.iter().map(|&id| (Reverse(0), !program.is_loop(id), id)).collect();
        Self { early: tasks(program, placed), last, late: tasks(program, late) }
    }
}

/// The tasks for nodes that come with their pass, and with whether they are no loop and so follow it.
fn tasks(program: &Program, mut placed: Vec<(Reverse<usize>, bool, Id)>) -> Vec<Task> {
    placed.sort_unstable_by_key(|&(pass, follows, id)| (pass, follows, program.is_sparse(id), id));
    let task = |run: &[(_, bool, Id)]| match run {
        [(.., id)] => Task::of(program, *id),
        _ => Task::Pass(run.iter().map(|node| node.2).collect()),
    };
    let is_alike = |a: Id, b: Id| program.is_sparse(a) == program.is_sparse(b);
    placed.chunk_by(|a, b| a.0 == b.0 && !a.1 && !b.1 && is_alike(a.2, b.2)).map(task).collect()
}

/// The nodes under the `wanted` tables that can be made from some roots at a time, and added up afterwards.
///
/// A loop or a count of cliques is a sum over roots. Any other node is linear in each of its sources, so one of
/// them may be such a part: the one whose position `dearest` gives.
pub(super) fn additive(
    program: &Program,
    sums: &[Vec<Id>],
    wanted: &[Id],
    mut dearest: impl FnMut(&[Id]) -> usize,
) -> BTreeSet<Id> {
    let is_table = |id: Id| matches!(Task::of(program, id), Task::Table(_));
    // Whether something needs the node whole.
    let mut waiting: BTreeMap<Id, bool> = wanted.iter().map(|&id| (id, false)).collect();
    waiting.extend(sums.iter().flatten().map(|&id| (id, true)));
    let mut free = Vec::new();
    while let Some((id, is_whole)) = waiting.pop_last() {
        let sources = program.sources(id);
        let dearest = (!is_whole && is_table(id) && !sources.is_empty()).then(|| dearest(&sources));
        for (position, source) in sources.into_iter().enumerate() {
            *waiting.entry(source).or_default() |= Some(position) != dearest;
        }
        free.extend((!is_whole).then_some(id));
    }
    let mut additive = BTreeSet::new();
    for id in free.into_iter().rev() {
        if !is_table(id) || program.sources(id).iter().any(|source| additive.contains(source)) {
            additive.insert(id);
        }
    }
    additive
}
