//! The forward sweep: a stack of layers, worked by a decomposition's instructions.

use itertools::Itertools;
use tc_plan::Error;

use super::automaton::{Automaton, Choice, Rule};
use super::layer::{Layer, Place};
use super::snapshot;
use super::step::{Keep, KeptTerms, Outcome, Workspace};
use crate::decomposition::{Action, Instruction};

/// A step that is kept for the backward sweep.
pub(crate) struct KeptStep {
    pub(crate) left: Layer,
    pub(crate) right: Layer,
    pub(crate) rights: Vec<Place>,
    /// What the right-hand polynomials stand for, unless the step is a join.
    pub(crate) choices: Option<Vec<Choice>>,
    pub(crate) terms: KeptTerms,
}

/// What a step has done.
pub(crate) struct Work {
    pub(crate) rule: Box<dyn Rule>,
    pub(crate) transitions: usize,
}

pub(crate) struct Forward<'a> {
    automaton: Box<dyn Automaton + 'a>,
    workspace: Workspace<'a>,
    stack: Vec<Layer>,
    /// Under [`Keep::Terms`], an entry for each instruction so far: none for one that opened a branch.
    tape: Vec<Option<KeptStep>>,
}

impl<'a> Forward<'a> {
    pub(crate) fn new(automaton: Box<dyn Automaton + 'a>, workspace: Workspace<'a>) -> Self {
        Self { automaton, workspace, stack: Vec::new(), tape: Vec::new() }
    }

    /// Carries out an instruction. If it adds an item, `opens` can allow only the choices that
    /// [open](Choice::opens) something, or only those that do not. If it fails, the layers stay as they were.
    pub(crate) fn advance(
        &mut self,
        instruction: &Instruction,
        opens: Option<bool>,
    ) -> Result<Option<Work>, Error> {
        let branch = instruction.branch.clone();
        match (instruction.action, &mut self.stack[..]) {
            (Action::Open, _) => {
                self.stack.push(self.workspace.start(self.automaton.open()));
                self.tape.extend((self.workspace.keep == Keep::Terms).then_some(None));
                Ok(None)
            }
            (Action::Add, [.., left]) => {
                let (rule, choices) = self.automaton.add(branch, &left.summary)?;
                let (mut right, rights) = self.workspace.table(&choices, opens);
                let outcome = self.workspace.step(&*rule, [left, &mut right], &rights)?;
                self.enter(rule, outcome, right, rights, Some(choices)).map(Some)
            }
            (Action::Join, [.., left, right]) => {
                let rule = self.automaton.join(branch, &left.summary, right)?;
                let rights = right.states().map(|(_, place)| place).collect_vec();
                let outcome = self.workspace.step(&*rule, [left, right], &rights)?;
                let right = self.pop()?;
                self.enter(rule, outcome, right, rights, None).map(Some)
            }
            _ => Err(no_branch()),
        }
    }

    /// Takes a new sweep past the instructions that were `done` before a snapshot, unless that cannot be read.
    pub(crate) fn restore(&mut self, done: &[Instruction], state: &[u8]) -> Result<bool, Error> {
        let times = |action: Action| done.iter().filter(|instruction| instruction.action == action).count();
        let layers = snapshot::read(state, &self.workspace.meter, self.workspace.control)?;
        let Some(layers) = layers.filter(|layers| layers.len() == times(Action::Open) - times(Action::Join))
        else {
            return Ok(false);
        };
        let empty = Layer::new(1, Vec::new());
        for Instruction { action, branch } in done.iter().cloned() {
            match action {
                Action::Open => _ = self.automaton.open(),
                Action::Add => _ = self.automaton.add(branch, &empty.summary)?,
                Action::Join => _ = self.automaton.join(branch, &empty.summary, &empty)?,
            }
        }
        self.stack = layers;
        Ok(true)
    }

    /// The layers alone, with all other memory given back.
    pub(crate) fn into_layers(self) -> Vec<Layer> {
        self.stack
    }

    /// The layer of each open branch, for a forecast to thin out or a snapshot to hold.
    pub(crate) fn layers(&mut self) -> &mut [Layer] {
        &mut self.stack
    }

    /// The elementary steps that went into the rules so far.
    pub(crate) fn steps(&self) -> usize {
        self.automaton.steps()
    }

    /// The last layer, and the steps that were kept.
    pub(crate) fn finish(mut self) -> Result<(Layer, Vec<Option<KeptStep>>), Error> {
        Ok((self.pop()?, self.tape))
    }

    fn pop(&mut self) -> Result<Layer, Error> {
        self.stack.pop().ok_or_else(no_branch)
    }

    /// Puts a step's new layer in the place of its left one.
    fn enter(
        &mut self,
        rule: Box<dyn Rule>,
        Outcome { layer, transitions, terms }: Outcome,
        right: Layer,
        rights: Vec<Place>,
        choices: Option<Vec<Choice>>,
    ) -> Result<Work, Error> {
        let left = self.pop()?;
        self.stack.push(layer);
        match self.workspace.keep {
            Keep::Terms => self.tape.push(Some(KeptStep { left, right, rights, choices, terms })),
            _ => self.workspace.recycle(left),
        }
        Ok(Work { rule, transitions })
    }
}

pub(crate) fn no_branch() -> Error {
    Error::Internal("a decomposition uses a branch that it has not opened".into())
}

/// Where the last layer keeps the polynomial of the whole solutions, if there is any.
pub(crate) fn solutions(last: &Layer) -> Option<Place> {
    last.states().find(|(key, _)| key.iter().all(|&word| word == 0)).map(|(_, place)| place)
}
