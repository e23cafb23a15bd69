//! Runs a [`Routine`] on one batch of roots after another.

use bytemuck::Pod;
use tc_plan::{Control, Error};

use super::ball::Ball;
use super::batch::Batch;
use super::block::{Entries, Rows};
use super::frame::Frame;
use super::routine::{Block, Operand, Routine, Step};
use crate::basis::program::Window;
use crate::basis::ring::Ring;

/// One thread's memory for one scope.
#[derive(Default)]
pub(super) struct Workspace<V, const L: usize> {
    blocks: Vec<Rows<V, L>>,
    ball: Ball,
    nested: Option<Box<Nested<V, L>>>,
}

#[derive(Default)]
struct Nested<V, const L: usize> {
    ball: Ball,
    frame: Frame<V>,
    workspace: Workspace<V, L>,
    results: Vec<Vec<V>>,
}

impl<V: Pod + Default, const L: usize> Workspace<V, L> {
    /// Overwrites `results` with what each loop collects from `roots`.
    pub(super) fn sweep<R: Ring<Value = V>>(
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
        self.blocks.resize_with(self.blocks.len().max(routine.blocks), Rows::default);
        self.blocks[..routine.blocks].iter_mut().for_each(|block| block.reserve(vertices));
        for roots in roots.chunks(L).filter(|_| !routine.steps.is_empty()) {
            control.check()?;
            // In a dense frame, a batch is next to nearly every vertex.
            let radius = if L > 1 && frame.bits.is_kept() { 0 } else { routine.radius };
            self.ball.grow(frame.links(), roots, radius, true);
            let mut batch =
                Batch { ring, frame, roots, ball: &self.ball, blocks: &mut self.blocks, entries: 0 };
            for step in &routine.steps {
                match step {
                    Step::Seed { table, target } => batch.seed(table.map(|id| &frame.tables[&id]), *target),
                    Step::Product { arcs, input, support, target } => {
                        batch.product(*arcs, *input, *support, *target)
                    }
                    Step::Hadamard { factors, target } => batch.hadamard(factors, *target),
                    Step::Collect { blocks, extent, loops } => batch.collect(blocks, *extent, loops, results),
                    Step::Clear(block) => batch.clear(*block),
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
    fn run<R: Ring<Value = V>>(
        &mut self,
        outer: &mut Batch<R, L>,
        window: Window,
        body: &Routine,
        imports: &[Operand],
        targets: &[Block],
        control: &Control,
    ) -> Result<(), Error> {
        let (Self { ball, frame, workspace, results }, ring) = (self, outer.ring);
        targets.iter().for_each(|target| outer.blocks[target.number].bound = None);
        for (lane, &root) in outer.roots.iter().enumerate() {
            ball.grow(outer.frame.links(), &[root], window.radius.into(), false);
            frame.cut_from(outer.frame, ball, window, body);
            for (id, operand) in body.imports.iter().zip(imports) {
                let table = frame.imports.entry(*id).or_default();
                let (values, vertices) =
                    (&mut table.values, ball.vertices().iter().map(|&vertex| vertex as usize));
                values.clear();
                match operand {
                    Operand::Rows(block) => match outer.blocks[block.number].entries() {
                        Entries::Small(rows, _) => values.extend(vertices.map(|v| ring.widen(rows[v][lane]))),
                        Entries::Full(rows) => values.extend(vertices.map(|v| rows[v][lane])),
                    },
                    Operand::Import(source) => {
                        let source = &outer.frame.imports[source].values;
                        values.extend(vertices.map(|v| source[v]));
                    }
                }
                table.bound = ring.bound(values);
            }
            workspace.sweep(ring, body, frame, frame.within(window.roots).0, results, control)?;
            for (target, result) in targets.iter().zip(&*results) {
                let (vertices, rows) =
                    (frame.within(target.extent.inner).0.len(), outer.blocks[target.number].blank(0));
                ball.vertices()[..vertices]
                    .iter()
                    .zip(result)
                    .for_each(|(&vertex, &value)| rows[vertex as usize][lane] = value);
            }
        }
        Ok(())
    }
}
