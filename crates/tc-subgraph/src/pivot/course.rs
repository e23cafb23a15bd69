//! Which branches of a search are taken: those of one unit, or one at random for Knuth's estimate.

use rand::SeedableRng;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand_chacha::ChaCha8Rng;
use tc_plan::{Control, Error, Unit};

use super::bits::Candidate;

/// The subtrees that hold this many vertices are dealt out to a root's pieces, which all walk the tree above them.
const DEALT_AT: usize = 3;

/// The guesses at a subtree's size that probes go by. Each probe follows one, and a branch is weighed by its mean chance
/// under them all. So the estimate is sound as long as any one guess is (Veach's balance heuristic).
pub(super) const GUESSES: usize = 3;

/// A search of one root's tree.
pub(super) trait Search {
    /// Gets ready for this root. Returns the neighbours that it has looked at.
    fn open(&mut self, root: u32) -> usize;

    /// Goes through the open root's tree.
    fn walk(&mut self, course: &mut Course) -> Result<(), Error>;
}

/// What a search has done, or would do.
#[derive(Clone, Copy, Default)]
pub(super) struct Steps {
    pub(super) nodes: f64,
    pub(super) words: f64,
    pub(super) cells: f64,
}

pub(super) struct Course<'a> {
    /// Each step counts as often as the branch that it is on is unlikely.
    pub(super) steps: Steps,
    /// The words that have really been read.
    pub(super) effort: f64,
    weight: f64,
    way: Way,
    control: &'a Control,
}

enum Way {
    Piece { piece: Unit, met: usize },
    Probe { random: Box<ChaCha8Rng>, guess: usize, chances: [f64; GUESSES] },
}

impl<'a> Course<'a> {
    pub(super) fn piece(piece: Unit, control: &'a Control) -> Self {
        Self::new(Way::Piece { piece, met: 0 }, control)
    }

    pub(super) fn probe(seed: u64, guess: usize, control: &'a Control) -> Self {
        let random = ChaCha8Rng::seed_from_u64(seed).into();
        Self::new(Way::Probe { random, guess, chances: [1.0; GUESSES] }, control)
    }

    fn new(way: Way, control: &'a Control) -> Self {
        Self { steps: Steps::default(), effort: 0.0, weight: 1.0, way, control }
    }

    /// Notes a node at which so many words are read.
    #[inline]
    pub(super) fn visit(&mut self, words: usize) -> Result<(), Error> {
        self.steps.nodes += self.weight;
        self.steps.words += self.weight * words as f64;
        self.effort += words as f64;
        self.control.check()
    }

    /// Whether to count the copies at a node that holds so many vertices, which adds to so many cells.
    #[inline]
    pub(super) fn counts(&mut self, held: usize, cells: usize) -> bool {
        self.steps.cells += self.weight * cells as f64;
        matches!(self.way, Way::Piece { piece, .. } if held >= DEALT_AT || piece.part == 0)
    }

    /// The one of the `children` to go into, unless it is all of them. A probe favours those whose subtrees have great
    /// `sizes`, which are positive guesses from a child's position and degree.
    #[inline]
    pub(super) fn choose(
        &mut self,
        children: &[Candidate],
        sizes: impl Fn(usize, f64) -> [f64; GUESSES],
    ) -> Option<u32> {
        let Way::Probe { random, guess, chances } = &mut self.way else { return None };
        let sizes = Vec::from_iter(
            children.iter().enumerate().map(|(position, child)| sizes(position, child.degree.into())),
        );
        let chosen = WeightedIndex::new(sizes.iter().map(|sizes| sizes[*guess])).ok()?.sample(random);
        for (guess, chance) in chances.iter_mut().enumerate() {
            *chance *= sizes[chosen][guess] / sizes.iter().map(|sizes| sizes[guess]).sum::<f64>();
        }
        self.weight = (GUESSES as f64 / chances.iter().sum::<f64>()).min(1e200);
        Some(children[chosen].vertex)
    }

    /// Whether to go into a child that has just come to hold so many vertices.
    #[inline]
    pub(super) fn takes(&mut self, held: usize) -> bool {
        let Way::Piece { piece, met } = &mut self.way else { return true };
        held != DEALT_AT || piece.parts == 1 || {
            *met += 1;
            piece.has(*met)
        }
    }
}
