//! Runs a [`Routine`] on one batch of roots after another.

use bytemuck::Pod;
use tc_plan::{Control, Error};

use super::ball::Ball;
use super::batch::{Batch, Memory};
use super::block::{Entries, Rows, at};
use super::frame::Frame;
use super::region::Surroundings;
use super::routine::{Block, Operand, Routine, Step};
use crate::basis::program::Window;
use crate::basis::ring::LaneRing;

/// One thread's memory for one scope.
#[derive(Default)]
pub(super) struct Workspace<V: Copy + Default, const L: usize> {
    memory: Memory<V, L>,
    ball: Ball,
    nested: Option<Box<Nested<V, L>>>,
}

#[derive(Default)]
struct Nested<V: Copy + Default, const L: usize> {
    ball: Ball,
    frame: Frame<V>,
    workspace: Workspace<V, L>,
    results: Vec<Vec<V>>,
}

impl<V: Pod + Default, const L: usize> Workspace<V, L> {
    /// Overwrites `results` with what each loop collects from `roots`.
    pub(super) fn sweep<R: LaneRing<Value = V>>(
        &mut self,
        ring: R,
        routine: &Routine,
        frame: &Frame<V>,
        roots: &[u32],
        results: &mut Vec<Vec<V>>,
        control: &Control,
    ) -> Result<(), Error> {
        let vertices = frame.all.len();
        results.resize(routine.spreads.len(), Vec::new());
        for (result, &spreads) in results.iter_mut().zip(&routine.spreads) {
            result.clear();
            result.resize(if spreads { vertices } else { 0 }, V::default());
        }
        let blocks = &mut self.memory.blocks;
        blocks.resize_with(blocks.len().max(routine.blocks), Rows::default);
        blocks[..routine.blocks].iter_mut().for_each(|block| block.reserve(vertices));
        // A further layer would cost as much to find as knowing it could save, or would be most of the frame.
        let most_slots = vertices.min(frame.links().ends.len() / 4);
        self.memory.crossings.start_frame();
        for roots in roots.chunks(L).filter(|_| !routine.steps.is_empty()) {
            control.check()?;
            self.ball.grow(frame.links(), roots, routine.radius, most_slots);
            self.memory.crossings.start_batch();
            let around = Surroundings { frame, ball: &self.ball };
            let mut batch = Batch { ring, around, roots, memory: &mut self.memory, entries: 0 };
            for step in &routine.steps {
                match step {
                    Step::Seed { table, target } => batch.seed(table.map(|id| &frame.tables[&id]), *target),
                    Step::Product { arcs, input, support, target } => {
                        batch.product(*arcs, *input, *support, *target)
                    }
                    Step::Hadamard { factors, target } => batch.hadamard(factors, *target),
                    Step::Collect { blocks, extent, loops } => batch.collect(blocks, *extent, loops, results),
                    Step::Nest { window, body, imports, targets } => {
                        self.nested
                            .get_or_insert_default()
                            .run(&mut batch, *window, body, imports, targets, control)?;
                    }
                }
            }
            control.count_operations((batch.entries * roots.len()) as u64);
        }
        Ok(())
    }
}

impl<V: Pod + Default, const L: usize> Nested<V, L> {
    /// Runs a nested loop for each root of the `outer` batch in turn, on a copy of its ball.
    fn run<R: LaneRing<Value = V>>(
        &mut self,
        outer: &mut Batch<R, L>,
        window: Window,
        body: &Routine,
        imports: &[Operand],
        targets: &[Block],
        control: &Control,
    ) -> Result<(), Error> {
        let (Self { ball, frame, workspace, results }, ring, around) = (self, outer.ring, outer.around);
        let blocks = &mut outer.memory.blocks;
        for target in targets {
            blocks[target.number].begin_zeroed::<V>(around.region(target.extent));
        }
        for (lane, &root) in outer.roots.iter().enumerate() {
            ball.grow(around.frame.links(), &[root], window.radius.into(), usize::MAX);
            frame.cut_from(around.frame, ball, window, body);
            for (&(id, distance), operand) in body.imports.iter().zip(imports) {
                let read = &ball.vertices()[..frame.within(distance).0.len()];
                let table = frame.imports.entry(id).or_default();
                table.values.clear();
                match operand {
                    Operand::Rows(block) => {
                        let rows = &blocks[block.number];
                        let positions = read.iter().map(|&vertex| around.position(vertex, rows.numbering));
                        match rows.entries() {
                            Entries::Small(entries, _) => {
                                table.values.extend(positions.map(|own| ring.widen(at(entries, own)[lane])));
                            }
                            Entries::Full(entries) => {
                                table.values.extend(positions.map(|own| at(entries, own)[lane]))
                            }
                        }
                    }
                    Operand::Import(source) => {
                        let source = &around.frame.imports[source].values;
                        table.values.extend(read.iter().map(|&vertex| source[vertex as usize]));
                    }
                }
                table.bound = ring.bound(&table.values);
                table.values.resize(ball.vertices().len(), V::default());
            }
            workspace.sweep(ring, body, frame, frame.within(window.roots).0, results, control)?;
            for (target, result) in targets.iter().zip(&*results) {
                let (written, rows) = (frame.within(target.extent.inner).0.len(), &mut blocks[target.number]);
                let (numbering, entries) = (rows.numbering, rows.entries_mut());
                for (&vertex, &value) in ball.vertices()[..written].iter().zip(result) {
                    entries[around.position(vertex, numbering) as usize][lane] = value;
                }
            }
        }
        Ok(())
    }
}
