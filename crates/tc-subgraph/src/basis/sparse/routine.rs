//! The statements of the loops that run together, with equal nests of loops merged.

use super::expression::{Expressions, Ref, Statement};

/// What is done while a vertex is held.
#[derive(Default)]
pub(super) struct Nest {
    /// Each with the position of the result that it adds to.
    pub(super) statements: Vec<(usize, Statement)>,
    /// The loops of the next level, each with the vector whose vertices it holds.
    pub(super) inner: Vec<(Ref, Nest)>,
}

#[derive(Default)]
pub(super) struct Routine {
    /// Only those that the statements need.
    pub(super) expressions: Expressions,
    pub(super) nest: Nest,
    pub(super) statements: usize,
    /// For each result, the number of vertices in its block's target.
    pub(super) targets: Vec<usize>,
}

impl Routine {
    /// Adds a result, for which these `statements` on other `expressions` run.
    pub(super) fn add(&mut self, target: usize, statements: &[Statement], expressions: &Expressions) {
        for statement in statements {
            let statement = statement.map(|own| self.expressions.copy(expressions, own));
            let innermost =
                statement.nest.iter().fold(&mut self.nest, |nest, &candidates| nest.over(candidates));
            innermost.statements.push((self.targets.len(), statement));
        }
        self.statements += statements.len();
        self.targets.push(target);
    }
}

impl Nest {
    fn over(&mut self, candidates: Ref) -> &mut Self {
        let position = self.inner.iter().position(|inner| inner.0 == candidates).unwrap_or_else(|| {
            self.inner.push((candidates, Self::default()));
            self.inner.len() - 1
        });
        &mut self.inner[position].1
    }
}
