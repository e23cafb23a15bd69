//! The sparse vectors and the numbers that a block is counted from.
//!
//! Host vertices are held at *levels*: the root at level 0, and one more in each nested loop. An expression's level is
//! the deepest that it depends on, and it is computed at most once while that vertex stays.

use std::ops::Index;

use hashbrown::HashMap;

use crate::basis::id::Id;

pub(super) type Level = usize;

/// The position of an expression among [`Expressions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Ref(pub(super) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expression {
    /// 1 at the held vertex.
    Held(Level),
    Neighbours(Neighbours),
    /// The entrywise product of at least one vector, and of tables on vertices.
    Hadamard {
        vectors: Vec<Ref>,
        tables: Vec<Id>,
    },
    /// At v, the sum over its neighbours u of `table`(u, v) · `input`(u).
    Product {
        input: Ref,
        table: Option<Id>,
        extent: Extent,
    },
    /// The sum of a vector's entries.
    Sum(Ref),
    /// The sum, over all slots (u, v), of `tail`(u) · `table`(u, v) · `head`(v).
    Across {
        tail: Ref,
        head: Ref,
        table: Option<Id>,
    },
}

/// At each neighbour of a held vertex, the table's entry for the slot that leads there. No table stands for ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Neighbours {
    pub(super) of: Level,
    pub(super) table: Option<Id>,
    /// Leaves out all that are not below this held vertex.
    pub(super) below: Option<Level>,
}

/// Where a product is computed. It is zero elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Extent {
    Everywhere,
    BelowRoot,
    /// Where this vector has entries.
    Mask(Ref),
    /// The same for a mask of [`Neighbours`], among whom the input lies too. Every edge that counts is then in a
    /// triangle with the held vertex.
    Triangles(Ref),
}

impl Expression {
    fn operands_mut(&mut self) -> Vec<&mut Ref> {
        match self {
            Self::Held(_) | Self::Neighbours(_) => vec![],
            Self::Hadamard { vectors, .. } => vectors.iter_mut().collect(),
            Self::Product { input, extent: Extent::Mask(mask) | Extent::Triangles(mask), .. } => {
                vec![input, mask]
            }
            Self::Product { input, .. } | Self::Sum(input) => vec![input],
            Self::Across { tail, head, .. } => vec![tail, head],
        }
    }
}

/// Adds to a loop's result, once for each way to hold its vertices.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    /// For each level from 1, the vector whose vertices are held there in turn.
    pub(super) nest: Vec<Ref>,
    /// What is added is multiplied by this, and by all the `numbers`.
    pub(super) times: u64,
    pub(super) numbers: Vec<Ref>,
    pub(super) addend: Addend,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Addend {
    /// 1, to the root's entry.
    One,
    Vector(Ref),
    /// To each slot (u, v), the first vector at u times the second at v.
    Slots([Ref; 2]),
}

impl Addend {
    pub(super) fn operands(&self) -> &[Ref] {
        match self {
            Self::One => &[],
            Self::Vector(vector) => std::slice::from_ref(vector),
            Self::Slots(ends) => ends,
        }
    }
}

impl Statement {
    pub(super) fn operands(&self) -> impl Iterator<Item = Ref> {
        self.nest.iter().chain(&self.numbers).chain(self.addend.operands()).copied()
    }

    /// The same on other expressions.
    pub(super) fn map(&self, mut rename: impl FnMut(Ref) -> Ref) -> Self {
        Self {
            nest: self.nest.iter().copied().map(&mut rename).collect(),
            times: self.times,
            numbers: self.numbers.iter().copied().map(&mut rename).collect(),
            addend: match self.addend {
                Addend::One => Addend::One,
                Addend::Vector(vector) => Addend::Vector(rename(vector)),
                Addend::Slots(ends) => Addend::Slots(ends.map(rename)),
            },
        }
    }
}

/// Equal expressions are one, and each comes after its operands.
#[derive(Default)]
pub(super) struct Expressions {
    entries: Vec<Entry>,
    refs: HashMap<Expression, Ref>,
}

struct Entry {
    expression: Expression,
    level: Level,
    operands: Vec<Ref>,
}

impl Index<Ref> for Expressions {
    type Output = Expression;

    #[inline]
    fn index(&self, own: Ref) -> &Expression {
        &self.entries[own.0].expression
    }
}

impl Expressions {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn add(&mut self, mut expression: Expression) -> Ref {
        if let Some(&known) = self.refs.get(&expression) {
            return known;
        }
        let operands: Vec<_> = expression.operands_mut().into_iter().map(|operand| *operand).collect();
        let level = match expression {
            Expression::Held(level) | Expression::Neighbours(Neighbours { of: level, .. }) => level,
            _ => operands.iter().map(|&operand| self.level(operand)).max().unwrap_or(0),
        };
        self.refs.insert(expression.clone(), Ref(self.len()));
        self.entries.push(Entry { expression, level, operands });
        Ref(self.len() - 1)
    }

    /// Adds one of the `others`, with all that it needs.
    pub(super) fn copy(&mut self, others: &Self, own: Ref) -> Ref {
        let mut copy = others[own].clone();
        copy.operands_mut().into_iter().for_each(|operand| *operand = self.copy(others, *operand));
        self.add(copy)
    }

    #[inline]
    pub(super) fn level(&self, own: Ref) -> Level {
        self.entries[own.0].level
    }

    /// The `wanted` expressions and all that they need, each once.
    pub(super) fn closure(&self, wanted: impl IntoIterator<Item = Ref>) -> Vec<Ref> {
        let (mut waiting, mut found) = (Vec::from_iter(wanted), Vec::new());
        while let Some(next) = waiting.pop() {
            if !found.contains(&next) {
                found.push(next);
                waiting.extend(&self.entries[next.0].operands);
            }
        }
        found
    }
}
