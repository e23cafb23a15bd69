//! The transitions of one vertex, as runs of consecutive ranks.
//!
//! A vertex changes only its own edges' symbols, unless it joins two fragments at ends that face the same way. Then
//! the far end of the inner one turns around:
//!
//! ```text
//! ..  →  .. or ()        (.  →  (. or .(        )(  →  ..        ((A)B)  →  ..A(B)        (A(B))  →  (A)B..
//! ```
//!
//! What follows all changed symbols is a block that moves as one run. Near the end of the word those runs are short,
//! so the word is split in two, and the moves of its *tail* are listed once for all prefixes of one height.

use itertools::Itertools;

use super::drawing::Splice;
use super::words::Symbol::{self, Close, Open, Unused};
use super::words::Words;

/// A shorter run is listed state by state, as loops of varying length are slow to leave.
const SHORTEST_RUN: usize = 8;

pub(super) struct Moves {
    /// The words before and after.
    pub(super) words: [Words; 2],
    /// The length of the prefixes, which end before the vertex's edges.
    pub(super) split: usize,
    /// By the height of the prefix.
    pub(super) groups: Vec<Vec<Group>>,
    /// The states that the vertex closes to a cycle.
    pub(super) closing: Vec<usize>,
}

/// Moves from the block of one prefix into that of another. Ranks count from the start of either block.
#[derive(Default)]
pub(super) struct Group {
    pub(super) effect: Effect,
    /// Each a source and a target.
    pub(super) singles: Vec<[u32; 2]>,
    /// The same, and a length.
    pub(super) runs: Vec<[u32; 3]>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Effect {
    pub(super) uses_vertex: bool,
    /// The height that the prefix's `(` rises to, which turns into `)`.
    pub(super) turned: Option<usize>,
}

impl Moves {
    pub(super) fn new(splice: Splice) -> Self {
        let (words, [window, _]) = (splice.cuts.map(Words::new), splice.windows());
        let (cut, split) = (splice.cuts[0], window.start.min(splice.cuts[0].edges / 2 + 1));
        let groups = (0..=split)
            .map(|height| Tails { splice, words: &words, split, height, groups: Vec::new() }.list());
        let closing =
            window.tuple_combinations().filter(|&(a, b)| cut.forced.is_none_or(|own| own == a || own == b));
        let closing = closing.map(|(open, close)| {
            let mut word = vec![Unused; cut.edges];
            (word[open], word[close]) = (Open, Close);
            words[0].rank(0, 0, &word)
        });
        Self { groups: groups.collect(), closing: closing.collect(), words, split }
    }

    pub(super) fn bytes(&self) -> usize {
        self.groups
            .iter()
            .flatten()
            .map(|group| 8 * group.singles.capacity() + 12 * group.runs.capacity())
            .sum()
    }
}

/// The position of the last `(` that rises to the height `top` and is not closed, in symbols that end at `height`.
pub(super) fn opening(symbols: &[Symbol], mut height: usize, top: usize) -> Option<usize> {
    symbols.iter().rposition(|&symbol| {
        let rises_to_top = symbol == Open && height == top;
        height = height + usize::from(symbol == Close) - usize::from(symbol == Open);
        rises_to_top
    })
}

/// The listing of the moves after a prefix of one height.
struct Tails<'a> {
    splice: Splice,
    words: &'a [Words; 2],
    split: usize,
    height: usize,
    groups: Vec<Group>,
}

impl Tails<'_> {
    fn list(mut self) -> Vec<Group> {
        let (words, mut target) = (self.words, Vec::new());
        words[0].walk((self.split, self.height), &mut Vec::new(), &mut |source, height| {
            self.try_to_move(source, height, &mut target).is_none()
        });
        for Group { singles, runs, .. } in &mut self.groups {
            let short = runs.extract_if(.., |run| (run[2] as usize) < SHORTEST_RUN);
            singles.extend(
                short.flat_map(|[source, target, len]| (0..len).map(move |i| [source + i, target + i])),
            );
            runs.shrink_to_fit();
        }
        self.groups
    }

    /// Lists the moves of the tails that start with `source`, which ends at `height`. None if that does not settle them.
    fn try_to_move(&mut self, source: &[Symbol], height: usize, target: &mut Vec<Symbol>) -> Option<()> {
        let [old, new] =
            self.splice.windows().map(|window| window.start - self.split..window.end - self.split);
        let forced = self.splice.cuts[1]
            .forced
            .and_then(|own| own.checked_sub(self.split))
            .filter(|own| new.contains(own));
        let mut ends = source.get(old.clone())?.iter().copied().filter(|&symbol| symbol != Unused);
        let (ends, after) = ([(); 3].map(|()| ends.next()), &source[old.end..]);
        let rise = after.iter().fold(0_usize, |rise, symbol| symbol.after(rise)) as isize;
        if ends == [Some(Open), Some(Open), None] && rise >= 0 {
            return None;
        }
        target.clear();
        target.extend(source[..old.start].iter().chain(std::iter::repeat_n(&Unused, new.len())).chain(after));
        let (mut effect, len) = (
            Effect { uses_vertex: true, turned: None },
            self.words[0].block(self.split + source.len(), height),
        );
        match ends {
            [None, ..] => {
                for (open, close) in
                    new.tuple_combinations().filter(|&(a, b)| forced.is_none_or(|own| own == a || own == b))
                {
                    (target[open], target[close]) = (Open, Close);
                    self.add([source, target], len, effect);
                    (target[open], target[close]) = (Unused, Unused);
                }
                effect.uses_vertex = false;
            }
            [Some(end), None, _] => {
                for position in new.filter(|&position| forced.is_none_or(|own| own == position)) {
                    target[position] = end;
                    self.add([source, target], len, effect);
                    target[position] = Unused;
                }
                return Some(());
            }
            [Some(Close), Some(Open), None] => {}
            [Some(Open), Some(Open), None] => *target.last_mut()? = Open,
            [Some(Close), Some(Close), None] => match opening(&source[..old.start], height + 2, height + 2) {
                Some(position) => target[position] = Close,
                None => effect.turned = Some(height + 2),
            },
            _ => return Some(()),
        }
        // In what is left, no edge goes out.
        if forced.is_none() {
            self.add([source, target], len, effect);
        }
        Some(())
    }

    fn add(&mut self, [source, target]: [&[Symbol]; 2], len: usize, effect: Effect) {
        let height = self.height - effect.turned.map_or(0, |_| 2);
        let from = self.words[0].rank(self.split, self.height, source) as u32;
        let to = self.words[1].rank(self.split, height, target) as u32;
        let position = self.groups.iter().position(|group| group.effect == effect).unwrap_or_else(|| {
            self.groups.push(Group { effect, ..Group::default() });
            self.groups.len() - 1
        });
        let runs = &mut self.groups[position].runs;
        // A state has up to two moves of one kind in a lattice, and they are listed in turn.
        match runs.iter_mut().rev().take(2).find(|run| [run[0] + run[2], run[1] + run[2]] == [from, to]) {
            Some(run) => run[2] += len as u32,
            None => runs.push([from, to, len as u32]),
        }
    }
}
