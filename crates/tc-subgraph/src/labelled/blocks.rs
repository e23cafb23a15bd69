//! Sets of host vertices as sparse bit sets: only the words that are not zero, in order, each with its position.

/// Up to 64 vertices with consecutive numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) bits: u64,
    pub(super) index: u32,
    /// In a table of neighbours, the members of all earlier blocks. It tells where their weights are.
    pub(super) rank: u32,
}

impl Block {
    #[inline]
    pub(super) fn of(vertex: u32) -> Self {
        Self { bits: 1 << (vertex % 64), index: vertex / 64, rank: 0 }
    }

    #[inline]
    pub(super) fn members(self) -> impl Iterator<Item = u32> {
        let rest = |bits: &u64| Some(bits & (bits - 1)).filter(|&bits| bits != 0);
        let words = std::iter::successors(Some(self.bits).filter(|&bits| bits != 0), rest);
        words.map(move |bits| 64 * self.index + bits.trailing_zeros())
    }

    /// Its bits for the vertices from `least` on.
    #[inline]
    pub(super) fn bits_from(self, least: u32) -> u64 {
        self.bits & u64::MAX.unbounded_shl(least.saturating_sub(64 * self.index))
    }
}

/// Appends the set of these ascending vertices.
pub(super) fn append(blocks: &mut Vec<Block>, vertices: impl IntoIterator<Item = u32>) {
    let (start, mut rank) =
        (blocks.len(), blocks.last().map_or(0, |last| last.rank + last.bits.count_ones()));
    for block in vertices.into_iter().map(Block::of) {
        match blocks[start..].last_mut().filter(|last| last.index == block.index) {
            Some(last) => last.bits |= block.bits,
            None => blocks.push(Block { rank, ..block }),
        }
        rank += 1;
    }
}

#[inline]
pub(super) fn members(set: &[Block]) -> impl Iterator<Item = u32> {
    set.iter().flat_map(|block| block.members())
}

/// The [rank](Block::rank) of a member.
#[inline]
pub(super) fn rank(set: &[Block], member: u32) -> usize {
    let own = Block::of(member);
    let block = set[set.partition_point(|block| block.index < own.index)];
    (block.rank + (block.bits & (own.bits - 1)).count_ones()) as usize
}

/// Looks up the words of a set at ascending positions.
pub(super) struct Cursor<'s>(pub(super) &'s [Block]);

impl Cursor<'_> {
    #[inline]
    pub(super) fn bits_at(&mut self, index: u32) -> u64 {
        // Long strides first, so that a hub's neighbours are not all passed one by one.
        if self.0.get(8).is_some_and(|block| block.index < index) {
            self.0 = &self.0[self.0.partition_point(|block| block.index < index)..];
        }
        while let [first, rest @ ..] = self.0 {
            if first.index >= index {
                return if first.index == index { first.bits } else { 0 };
            }
            self.0 = rest;
        }
        0
    }
}
