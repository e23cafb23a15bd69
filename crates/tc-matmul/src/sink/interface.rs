//! What a driver hands to a sink: the weights of the terms once, and then their values a tile at a time.

use num_bigint::BigInt;

use crate::Error;
use crate::blocks::Block;
use crate::factor::Patch;
use crate::kernel::Isa;
use crate::memory::Scratch;

/// The rows of a tile are padded to a multiple of this, so that loops can take whole chunks.
pub(crate) const CHUNK: usize = 16;

pub(crate) struct Term {
    pub(crate) weight: BigInt,
    /// No value of this term has a greater magnitude. At most [`Term::LIMIT`].
    pub(crate) bound: u64,
}

impl Term {
    pub(crate) const LIMIT: u64 = 1 << 62;
}

pub(crate) trait Sink: Sync {
    /// Announces the terms of the tiles that follow, with a `scale` for all their weights.
    fn prepare(&mut self, isa: Isa, terms: Vec<Term>, scale: BigInt);

    fn add_tile(&self, tile: &Tile, scratch: &Scratch) -> Result<(), Error>;

    /// Takes a whole entry, which gets no tile and no other call.
    fn add_entry(&self, row: usize, column: usize, value: BigInt);
}

/// The terms for some rows and columns of the result.
pub(crate) struct Tile<'a> {
    pub(super) place: Patch,
    /// Nothing has reached these entries before.
    pub(super) first: bool,
    pub(super) stride: usize,
    /// By term, then by row. The padding of the rows is arbitrary.
    pub(super) values: &'a [i64],
}

impl<'a> Tile<'a> {
    /// The tile at `place` within `block`.
    pub(crate) fn new(block: &Block, place: Patch, stride: usize, values: &'a [i64]) -> Self {
        Self { place: place.moved(block.rows.start, block.columns.start), first: block.first, stride, values }
    }

    /// The values of a term from the tile's `row` on.
    #[inline(always)]
    pub(super) fn term(&self, term: usize, row: usize) -> &'a [i64] {
        &self.values[(term * self.place.rows.len() + row) * self.stride..]
    }
}
