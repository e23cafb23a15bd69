//! Runs a [`Program`], for a batch of starts at a time.

use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;
use itertools::Itertools;
use rayon::prelude::*;
use tc_plan::{Control, Error};

use super::block::{self, Block, LANES, Lanes};
use super::program::{Matrix, Node, Operation, Program, Row};
use super::sparse::{Sparse, Word};

/// What a node takes besides its kernel.
const STEPS_PER_NODE: usize = 50;

/// A program with its matrices.
pub(super) struct Evaluator<T> {
    program: Arc<Program>,
    matrices: HashMap<Matrix, Arc<Sparse<T>>>,
    vertices: usize,
    /// For each thread that is not at work, its empty blocks.
    idle: Mutex<Vec<Vec<Block<T>>>>,
}

impl<T: Word> Evaluator<T> {
    fn of_tables(program: &Arc<Program>, tables: &[Sparse<i128>], vertices: usize) -> Self {
        let tables = tables.iter().enumerate();
        let matrices =
            tables.map(|(number, table)| (Matrix::Arcs(number), Arc::new(table.wrapped()))).collect();
        Self { program: Arc::clone(program), matrices, vertices, idle: Mutex::default() }
    }

    /// Computes the program's matrices from the path's `tables`, in a host of so many `vertices`.
    pub(super) fn new(
        program: &Arc<Program>,
        tables: &[Sparse<i128>],
        vertices: usize,
        control: &Control,
    ) -> Result<Self, Error> {
        let (mut evaluator, all) =
            (Self::of_tables(program, tables, vertices), (0..vertices as u32).collect_vec());
        for &(source, matrix) in &program.matrices {
            let batch = |starts: &[u32]| {
                evaluator.read(source, starts, 0, control, |rows| match matrix {
                    Matrix::Diagonal(_) => diagonal_entries(rows, starts),
                    _ => entries(rows),
                })
            };
            let batches: Vec<_> = all.par_chunks(LANES).map(batch).collect::<Result<_, _>>()?;
            let mut computed = Sparse::default();
            for row in batches.into_iter().flatten().take(vertices) {
                computed.ends.extend(row.iter().map(|&(end, _)| end));
                computed.values.extend(row.iter().map(|&(_, value)| value));
                computed.end_row();
            }
            evaluator.matrices.insert(matrix, Arc::new(computed));
        }
        Ok(evaluator)
    }

    /// The steps that each of some rows takes for its batch of starts, and the most blocks that any needs. No matrix is computed:
    /// a table or the identity stands in for each.
    ///
    /// # Errors
    /// [`Error::Effort`] after the `most_steps` in all.
    pub(super) fn rehearse<'s>(
        program: &Arc<Program>,
        (tables, vertices): (&[Sparse<i128>], usize),
        batches: impl IntoIterator<Item = (Row, &'s [u32])>,
        most_steps: usize,
        control: &Control,
    ) -> Result<(Vec<usize>, usize), Error> {
        let (mut evaluator, mut identity) = (Self::of_tables(program, tables, vertices), Sparse::default());
        for vertex in 0..vertices as u32 {
            identity.ends.push(vertex);
            identity.end_row();
        }
        let identity = Arc::new(identity);
        for &(_, matrix) in &program.matrices {
            let stand_in = match matrix {
                Matrix::OnArcs { within, .. } => &evaluator.matrices[&Matrix::Arcs(within)],
                _ => &identity,
            };
            evaluator.matrices.insert(matrix, Arc::clone(stand_in));
        }
        let mut run =
            Run { evaluator: &evaluator, control, spare: Vec::new(), new_blocks: 0, steps: 0, most_steps };
        let steps = batches.into_iter().map(|(row, starts)| {
            let before = run.steps;
            run.read(row, vec![starts.to_vec()], 0, |_| ()).map(|()| run.steps - before)
        });
        Ok((steps.try_collect()?, run.new_blocks))
    }

    /// What a `reader` makes of a `row` for each of the `starts`. Its entries below the `least` vertex are meaningless.
    pub(super) fn read<R>(
        &self,
        row: Row,
        starts: &[u32],
        least: u32,
        control: &Control,
        reader: impl FnOnce(&Block<T>) -> R,
    ) -> Result<R, Error> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop().unwrap_or_default();
        let mut run =
            Run { evaluator: self, control, spare, new_blocks: 0, steps: 0, most_steps: usize::MAX };
        let result = run.read(row, vec![starts.to_vec()], least, reader);
        idle().push(run.spare);
        result
    }
}

/// Each row's entries that are not zero.
fn entries<T: Word>(rows: &Block<T>) -> [Vec<(u32, T)>; LANES] {
    rows.unpack(0, |end, value| (end, value))
}

/// [`entries`] of the rows that have each one's sum at its start.
fn diagonal_entries<T: Word>(rows: &Block<T>, starts: &[u32]) -> [Vec<(u32, T)>; LANES] {
    let mut sums = Lanes::default();
    rows.iter().for_each(|(_, lanes)| sums.add(lanes));
    let entry = |lane: usize| (sums.0[lane] != T::default()).then(|| (starts[lane], sums.0[lane]));
    std::array::from_fn(|lane| Vec::from_iter(entry(lane)))
}

/// One thread's work on one batch.
struct Run<'e, T> {
    evaluator: &'e Evaluator<T>,
    control: &'e Control,
    spare: Vec<Block<T>>,
    new_blocks: usize,
    steps: usize,
    most_steps: usize,
}

/// For each held vertex its image in each lane, and the shared rows that are known for these.
struct Scope<T> {
    held: Vec<Vec<u32>>,
    known: HashMap<Row, Rc<Block<T>>>,
}

impl<T: Word> Run<'_, T> {
    fn read<R>(
        &mut self,
        row: Row,
        held: Vec<Vec<u32>>,
        least: u32,
        reader: impl FnOnce(&Block<T>) -> R,
    ) -> Result<R, Error> {
        let mut scope = Scope { held, known: HashMap::new() };
        let block = self.compute(row, least, &mut scope)?;
        let result = reader(&block);
        scope.known.into_values().chain([block]).for_each(|block| self.release(block));
        Ok(result)
    }

    fn compute(&mut self, row: Row, least: u32, scope: &mut Scope<T>) -> Result<Rc<Block<T>>, Error> {
        let vertices = self.evaluator.vertices;
        self.new_blocks += usize::from(self.spare.is_empty());
        self.control.allow(self.new_blocks as f64 * (vertices * Block::<T>::BYTES) as f64)?;
        let mut block = self.spare.pop().unwrap_or_else(|| Block::new(vertices));
        self.add(&mut block, T::wrapped(1), row, least, scope)?;
        Ok(Rc::new(block))
    }

    /// A whole row, which is computed only once in a scope.
    fn get(&mut self, row: Row, scope: &mut Scope<T>) -> Result<Rc<Block<T>>, Error> {
        if let Some(known) = scope.known.get(&row) {
            return Ok(Rc::clone(known));
        }
        let block = self.compute(row, 0, scope)?;
        if self.evaluator.program.is_shared(row) {
            scope.known.insert(row, Rc::clone(&block));
        }
        Ok(block)
    }

    fn release(&mut self, block: Rc<Block<T>>) {
        if let Some(mut block) = Rc::into_inner(block) {
            block.clear();
            self.spare.push(block);
        }
    }

    /// Adds a multiple of a `row` to the `sum`, at least from the `least` vertex on.
    fn add(
        &mut self,
        sum: &mut Block<T>,
        factor: T,
        row: Row,
        least: u32,
        scope: &mut Scope<T>,
    ) -> Result<(), Error> {
        let Evaluator { program, matrices, .. } = self.evaluator;
        match *program.node(row) {
            Node::Held(number) => {
                let images = scope.held[number].iter().enumerate();
                sum.add(images.map(|(lane, &image)| (image, Lanes::only(lane, factor))));
            }
            Node::Sum(ref terms) => {
                for &(term, coefficient) in terms {
                    let factor = factor.wrapping_mul(&T::wrapped(coefficient.into()));
                    if program.is_shared(term) {
                        let term = self.get(term, scope)?;
                        self.steps += block::add(sum, factor, &term);
                    } else {
                        self.add(sum, factor, term, least, scope)?;
                    }
                }
            }
            Node::Apply(operand, operation) => {
                let operand = self.get(operand, scope)?;
                match operation {
                    Operation::Times(matrix) => {
                        self.steps += block::add_times(sum, factor, &operand, &matrices[&matrix], least);
                    }
                    Operation::Entrywise(other) => {
                        let other = self.get(other, scope)?;
                        self.steps += block::add_entrywise(sum, factor, [&operand, &other]);
                        self.release(other);
                    }
                    Operation::Hold(body) => self.add_holding(sum, factor, (&operand, body), least, scope)?,
                }
                self.release(operand);
            }
        }
        self.steps += STEPS_PER_NODE;
        if self.steps > self.most_steps { Err(Error::Effort) } else { self.control.check() }
    }

    /// [`Self::add`] for an [`Operation::Hold`]. Each entry of the `operand` gets a lane of its own in the `body`.
    fn add_holding(
        &mut self,
        sum: &mut Block<T>,
        factor: T,
        (operand, body): (&Block<T>, Row),
        least: u32,
        scope: &Scope<T>,
    ) -> Result<(), Error> {
        let rows = entries(operand).into_iter().enumerate();
        let entries =
            rows.flat_map(|(lane, row)| row.into_iter().map(move |(vertex, value)| (lane, vertex, value)));
        for entries in entries.collect_vec().chunks(LANES) {
            let earlier =
                scope.held.iter().map(|images| entries.iter().map(|entry| images[entry.0]).collect());
            let held = earlier.chain([entries.iter().map(|entry| entry.1).collect()]).collect();
            let mut mixtures = Vec::new();
            for (lane, own) in &entries.iter().enumerate().chunk_by(|(_, entry)| entry.0) {
                let mut factors = Lanes::default();
                own.for_each(|(inner, &(_, _, value))| factors.0[inner] = value.wrapping_mul(&factor));
                mixtures.push((lane, factors));
            }
            self.steps += self.read(body, held, least, |rows| block::add_mixed(sum, rows, &mixtures))?;
        }
        Ok(())
    }
}
