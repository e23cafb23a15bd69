//! The states of a cut through a planar drawing, and their ranks.
//!
//! Fragments of a cycle cannot cross, so a state is a Motzkin word: for each edge of the cut, whether it is unused, or
//! the left or the right end of a fragment. `(.())` has two fragments, one inside the other. A word's *height* at a
//! position is the number of fragments that are open there.
//!
//! Words are ranked in lexicographic order. So those with one prefix form a block, whose inner order depends only
//! on the prefix's length and height.

/// The most edges of a cut. Its words then have ranks below 2³².
pub(super) const MAX_EDGES: usize = 24;

/// In the order of the ranks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Unused,
    Close,
    Open,
}

impl Symbol {
    const ALL: [Self; 3] = [Self::Unused, Self::Close, Self::Open];

    /// The height after it. Below zero that wraps around, to a height that no word has.
    pub(super) fn after(self, height: usize) -> usize {
        height.wrapping_add_signed([0, -1, 1][self as usize])
    }
}

/// The edges that a cut crosses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Cut {
    pub(super) edges: usize,
    /// The position of one that every solution uses.
    pub(super) forced: Option<usize>,
}

impl Cut {
    /// The number of its words.
    pub(super) fn states(self) -> usize {
        const MOTZKIN: [u64; MAX_EDGES + 1] = {
            let (mut numbers, mut n) = ([1; MAX_EDGES + 1], 2);
            while n <= MAX_EDGES {
                let k = n as u64;
                numbers[n] = ((2 * k + 1) * numbers[n - 1] + (3 * k - 3) * numbers[n - 2]) / (k + 2);
                n += 1;
            }
            numbers
        };
        (MOTZKIN[self.edges] - self.forced.map_or(0, |_| MOTZKIN[self.edges - 1])) as usize
    }
}

/// The words of one cut.
pub(super) struct Words {
    /// By position and height, the ways to finish a word that go on with each symbol.
    ways: Vec<[[u32; 3]; MAX_EDGES + 1]>,
}

impl Words {
    pub(super) fn new(cut: Cut) -> Self {
        let mut words = Self { ways: vec![[[0; 3]; MAX_EDGES + 1]; cut.edges] };
        for position in (0..cut.edges).rev() {
            for height in 0..=position {
                words.ways[position][height] = Symbol::ALL.map(|symbol| match symbol {
                    Symbol::Unused if cut.forced == Some(position) => 0,
                    _ => words.block(position + 1, symbol.after(height)) as u32,
                });
            }
        }
        words
    }

    /// The number of words that share a prefix of this length and height.
    pub(super) fn block(&self, length: usize, height: usize) -> usize {
        match self.ways.get(length) {
            Some(by_height) => by_height.get(height).map_or(0, |ways| ways.iter().sum::<u32>() as usize),
            None => usize::from(height == 0),
        }
    }

    /// Within the block of a prefix of this length and height, where those start that go on with these `symbols`.
    pub(super) fn rank(&self, length: usize, mut height: usize, symbols: &[Symbol]) -> usize {
        let before = |(ways, symbol): (&[[u32; 3]; MAX_EDGES + 1], &Symbol)| {
            let [unused, close, _] = ways[height];
            height = symbol.after(height);
            [0, unused, unused + close][*symbol as usize] as usize
        };
        self.ways[length..].iter().zip(symbols).map(before).sum()
    }

    /// Walks, in the order of their ranks, through the ways to go on from a prefix of this length and height.
    /// `goes_on` gets the `symbols` after the prefix and their height, and says whether to lengthen them.
    pub(super) fn walk(
        &self,
        (length, height): (usize, usize),
        symbols: &mut Vec<Symbol>,
        goes_on: &mut dyn FnMut(&[Symbol], usize) -> bool,
    ) {
        if self.block(length, height) > 0 && goes_on(symbols, height) {
            for symbol in
                Symbol::ALL.into_iter().filter(|&symbol| self.ways[length][height][symbol as usize] > 0)
            {
                symbols.push(symbol);
                self.walk((length + 1, symbol.after(height)), symbols, goes_on);
                symbols.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_walked_in_the_order_of_their_ranks() {
        for (forced, states) in [(None, 127), (Some(0), 76), (Some(4), 76)] {
            let (cut, mut ranks) = (Cut { edges: 7, forced }, Vec::new());
            let words = Words::new(cut);
            words.walk((0, 0), &mut Vec::new(), &mut |word, _| {
                ranks.extend((word.len() == 7).then(|| words.rank(0, 0, word)));
                word.len() < 7
            });
            assert_eq!((ranks, cut.states()), (Vec::from_iter(0..states), states));
        }
        let widest = Cut { edges: MAX_EDGES, forced: None };
        assert_eq!([Words::new(widest).block(0, 0), widest.states()], [3_192_727_797; 2]);
    }
}
