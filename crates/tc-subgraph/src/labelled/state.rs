//! A partial embedding, and the images that are left for each free vertex: its *domain*.

use tc_graph::pattern::{Mask, bit, members};

use super::blocks::{Block, Cursor};
use super::number::Number;
use super::space::Space;

#[derive(Clone, Copy)]
pub(super) enum Domain {
    /// No neighbour is placed yet: the unused candidates from this one on. They may be many, so they are not listed.
    From(u32),
    Listed(Set),
}

/// A run of the state's blocks.
#[derive(Clone, Copy, Default)]
pub(super) struct Set {
    start: u32,
    end: u32,
    pub(super) size: u32,
}

pub(super) struct State<'s> {
    pub(super) space: &'s Space,
    pub(super) placed: Mask,
    /// By pattern vertex, where it is placed.
    images: Vec<u32>,
    /// The images, as a bit set.
    used: Vec<u64>,
    /// A row of domains for each number of placed vertices, and the start of the present row.
    domains: Vec<Domain>,
    row: usize,
    blocks: Vec<Block>,
}

impl<'s> State<'s> {
    pub(super) fn new(space: &'s Space) -> Self {
        let vertices = space.pattern.len();
        Self {
            space,
            placed: 0,
            images: vec![0; vertices],
            used: vec![0; space.originals.len().div_ceil(64)],
            domains: vec![Domain::From(0); vertices * (vertices + 1)],
            row: 0,
            blocks: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn domain(&self, vertex: usize) -> Domain {
        self.domains[self.row + vertex]
    }

    /// The size of a domain, or a bound on it.
    #[inline]
    pub(super) fn size(&self, vertex: usize) -> u32 {
        if let Domain::Listed(set) = self.domain(vertex) {
            set.size
        } else {
            self.space.candidates[vertex].size
        }
    }

    #[inline]
    pub(super) fn blocks(&self, set: Set) -> &[Block] {
        &self.blocks[set.start as usize..set.end as usize]
    }

    /// Sets that are made after this are dropped by [`Self::release`].
    #[inline]
    pub(super) fn mark(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub(super) fn release(&mut self, mark: usize) {
        self.blocks.truncate(mark);
    }

    /// A vertex's domain, listed if it was not.
    #[inline]
    pub(super) fn list(&mut self, vertex: usize) -> Set {
        match self.domain(vertex) {
            Domain::Listed(set) => set,
            Domain::From(least) => {
                self.unused(vertex, &self.space.candidates[vertex].blocks, least, self.placed)
            }
        }
    }

    /// The unused candidates for a `vertex` that are in `within`, from `least` on. In an induced copy they are not adjacent to
    /// the images of its `strangers`.
    #[inline]
    fn unused(&mut self, vertex: usize, within: &[Block], least: u32, strangers: Mask) -> Set {
        let (start, space) = (self.blocks.len() as u32, self.space);
        let (candidates, mut size) = (&space.candidates[vertex], 0);
        let [first, last] =
            [candidates.blocks.first(), candidates.blocks.last()].map(|end| end.map_or(0, |end| end.index));
        let first = first.max(least / 64);
        let within = &within[within.partition_point(|block| block.index < first)..];
        for &block in within.iter().take_while(|block| block.index <= last) {
            let bits = block.bits_from(least)
                & candidates.words[block.index as usize]
                & !self.used[block.index as usize];
            if bits != 0 {
                self.blocks.push(Block { bits, ..block });
                size += bits.count_ones();
            }
        }
        let mut set = Set { start, end: self.blocks.len() as u32, size };
        if let Some(adjacent) = &space.adjacent {
            for stranger in members(strangers) {
                let mut neighbours = Cursor(adjacent.of(self.images[stranger]));
                set = self.filtered(set, |block| block.bits & !neighbours.bits_at(block.index));
            }
        }
        set
    }

    /// A new set, with the bits that are `kept` of each block.
    #[inline]
    fn filtered(&mut self, set: Set, mut kept: impl FnMut(Block) -> u64) -> Set {
        let (start, mut size) = (self.blocks.len() as u32, 0);
        for position in set.start..set.end {
            let block = self.blocks[position as usize];
            let bits = kept(block);
            if bits != 0 {
                self.blocks.push(Block { bits, ..block });
                size += bits.count_ones();
            }
        }
        Set { start, end: self.blocks.len() as u32, size }
    }

    pub(super) fn intersection(&mut self, one: Set, other: Set) -> Set {
        let (start, mut size, mut next) = (self.blocks.len() as u32, 0, other.start);
        for position in one.start..one.end {
            let block = self.blocks[position as usize];
            let mut cursor = Cursor(self.blocks(Set { start: next, ..other }));
            let bits = block.bits & cursor.bits_at(block.index);
            next = other.end - cursor.0.len() as u32;
            if bits != 0 {
                self.blocks.push(Block { bits, ..block });
                size += bits.count_ones();
            }
        }
        Set { start, end: self.blocks.len() as u32, size }
    }

    /// Places a `vertex`, and narrows the domains of the `others`. Those that are `above` it must get greater images.
    /// Tells whether each has an image left. Either way, [`Self::remove`] undoes it.
    pub(super) fn place(&mut self, vertex: usize, image: u32, others: Mask, above: Mask) -> bool {
        let (space, own, strangers, before) = (self.space, Block::of(image), self.placed, self.row);
        (self.images[vertex], self.placed) = (image, self.placed | bit(vertex));
        self.used[own.index as usize] |= own.bits;
        self.row += self.images.len();
        let neighbours = space.pattern[vertex].near();
        let touched = if space.adjacent.is_some() { others } else { space.roles[image as usize] | above };
        for other in members(others) {
            let least = if above & bit(other) != 0 { image + 1 } else { 0 };
            let set = match (self.domains[before + other], neighbours & bit(other) != 0) {
                (Domain::From(known), true) => {
                    self.unused(other, space.onward([vertex, other], image), least.max(known), strangers)
                }
                (Domain::From(known), false) => {
                    self.domains[self.row + other] = Domain::From(least.max(known));
                    continue;
                }
                (Domain::Listed(set), true) => {
                    let mut onward = Cursor(space.onward([vertex, other], image));
                    self.filtered(set, |block| block.bits_from(least) & onward.bits_at(block.index))
                }
                (Domain::Listed(set), false) if touched & bit(other) != 0 => {
                    let mut barred =
                        Cursor(space.adjacent.as_ref().map_or(&[], |adjacent| adjacent.of(image)));
                    self.filtered(set, |block| {
                        let taken = if block.index == own.index { own.bits } else { 0 };
                        block.bits_from(least) & !taken & !barred.bits_at(block.index)
                    })
                }
                (Domain::Listed(set), false) => set,
            };
            if set.size == 0 {
                return false;
            }
            self.domains[self.row + other] = Domain::Listed(set);
        }
        true
    }

    #[inline]
    pub(super) fn remove(&mut self, vertex: usize) {
        let own = Block::of(self.images[vertex]);
        self.used[own.index as usize] &= !own.bits;
        self.placed &= !bit(vertex);
        self.row -= self.images.len();
    }

    /// The product of the weights between an `image` for a vertex and its placed neighbours.
    #[inline]
    pub(super) fn weight(&self, vertex: usize, image: u32) -> Number {
        let neighbours = members(self.space.pattern[vertex].near() & self.placed);
        let mut weights =
            neighbours.map(|other| self.space.weight([other, vertex], [self.images[other], image]));
        let first = weights.next().map_or(Number::ONE, Number::clone);
        weights.fold(first, |product, weight| &product * weight)
    }

    /// The total weight of giving all these `vertices` one of the `images`, unless one such weight may not fit in a word.
    #[inline]
    pub(super) fn small_weight(&self, vertices: Mask, images: Set) -> Option<i128> {
        let placed_around = |vertex: usize| self.space.pattern[vertex].near() & self.placed;
        let factors = members(vertices).map(|vertex| placed_around(vertex).count_ones()).sum();
        let (mut sum, mut products) = (0, self.space.fits_word(factors).then_some([0; 64])?);
        for &block in self.blocks(images) {
            let products = &mut products[..block.bits.count_ones() as usize];
            products.fill(1);
            for vertex in members(vertices) {
                for other in members(placed_around(vertex)) {
                    self.space.weigh([other, vertex], self.images[other], block, products);
                }
            }
            sum += products.iter().map(|&product| i128::from(product)).sum::<i128>();
        }
        Some(sum)
    }

    /// For how many unused images this one stands: for all its unused twins if it is the first of them, and else for none.
    #[inline]
    pub(super) fn multiplicity(&self, image: u32) -> usize {
        let Some(twins) = &self.space.twins else { return 1 };
        let is_unused = |&&twin: &&u32| self.used[twin as usize / 64] >> (twin % 64) & 1 == 0;
        let mut unused = twins.of(image).iter().filter(is_unused);
        if unused.next() == Some(&image) { 1 + unused.count() } else { 0 }
    }

    /// Whether two free vertices might get the same image.
    #[inline]
    fn may_collide(&self, one: usize, other: usize) -> bool {
        let among = |set, vertex: usize| {
            let words = &self.space.candidates[vertex].words;
            self.blocks(set).iter().any(|block| block.bits & words[block.index as usize] != 0)
        };
        match (self.domain(one), self.domain(other)) {
            (Domain::Listed(ours), Domain::Listed(theirs)) => {
                let mut theirs = Cursor(self.blocks(theirs));
                self.blocks(ours).iter().any(|block| block.bits & theirs.bits_at(block.index) != 0)
            }
            (Domain::Listed(set), _) => among(set, other),
            (_, Domain::Listed(set)) => among(set, one),
            _ => true,
        }
    }

    /// The first of the `free` vertices, with all whose images depend on its own: through edges, or as they may collide.
    pub(super) fn component(&self, free: Mask) -> Mask {
        if self.space.adjacent.is_some() {
            return free;
        }
        let first = free & free.wrapping_neg();
        // Edges are quicker to follow, so collisions are tested only when they lead no further.
        let (mut rest, mut by_edges, mut by_collisions) = (free & !first, first, first);
        while rest != 0 && by_collisions != 0 {
            let joined = if by_edges != 0 {
                members(by_edges).fold(0, |near, vertex| near | self.space.pattern[vertex].near()) & rest
            } else {
                let vertex = by_collisions.trailing_zeros() as usize;
                by_collisions &= !bit(vertex);
                let rivals = members(self.space.candidates[vertex].rivals & rest);
                rivals.filter(|&other| self.may_collide(vertex, other)).map(bit).sum()
            };
            (rest, by_edges, by_collisions) = (rest & !joined, joined, by_collisions | joined);
        }
        free & !rest
    }

    /// Whether two free vertices have the same images left, each with the same weight.
    #[inline]
    pub(super) fn are_alike(&self, one: usize, other: usize) -> bool {
        let space = self.space;
        let same = |a: &Block, b: &Block| (a.index, a.bits) == (b.index, b.bits);
        let same_images = match (self.domain(one), self.domain(other)) {
            (Domain::Listed(ours), Domain::Listed(theirs)) => {
                ours.size == theirs.size
                    && self.blocks(ours).iter().zip(self.blocks(theirs)).all(|(a, b)| same(a, b))
            }
            (Domain::From(ours), Domain::From(theirs)) => {
                ours == theirs && space.candidates[one].class == space.candidates[other].class
            }
            _ => false,
        };
        let (a, b) = (&space.pattern[one], &space.pattern[other]);
        same_images && (!space.is_weighted() || ((a.out ^ b.out) | (a.into ^ b.into)) & self.placed == 0)
    }

    /// Appends all that the count of a `component` depends on.
    pub(super) fn describe(&self, component: Mask, key: &mut Vec<u64>) {
        let (space, mut unlisted, mut near) = (self.space, 0, 0);
        key.extend([component as u64, (component >> 64) as u64]);
        for vertex in members(component) {
            near |= space.pattern[vertex].near();
            match self.domain(vertex) {
                Domain::From(least) => {
                    key.push(u64::from(least) << 1);
                    unlisted |= bit(vertex);
                }
                Domain::Listed(set) => {
                    key.push(u64::from(set.size) << 1 | 1);
                    self.blocks(set).iter().for_each(|block| key.extend([block.index.into(), block.bits]));
                }
            }
        }
        if space.is_weighted() {
            key.extend(members(near & !component).map(|vertex| u64::from(self.images[vertex])));
        }
        if unlisted != 0 {
            let matters =
                |&image: &u32| space.adjacent.is_some() || space.roles[image as usize] & unlisted != 0;
            let start = key.len();
            key.extend(members(self.placed).map(|vertex| self.images[vertex]).filter(matters).map(u64::from));
            key[start..].sort_unstable();
        }
    }
}
