//! Lists the short paths out of a root.

use tc_plan::{Control, Error};

use crate::Graph;

/// Paths of one length, stored one after another.
#[derive(Default)]
pub(super) struct Paths {
    pub(super) length: usize,
    pub(super) vertices: Vec<u32>,
}

impl Paths {
    pub(super) fn len(&self) -> usize {
        self.vertices.len() / self.length
    }

    #[inline]
    pub(super) fn path(&self, index: u32) -> &[u32] {
        &self.vertices[index as usize * self.length..][..self.length]
    }
}

/// Which paths are listed.
#[derive(Clone, Copy, Default)]
pub(super) struct Selection {
    pub(super) root: u32,
    /// All their other vertices are below this.
    pub(super) below: u32,
    /// A bit for each number of edges that they may have.
    pub(super) lengths: u128,
    pub(super) piece: Piece,
}

/// All of some paths, or one piece out of several.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Piece {
    #[default]
    Whole,
    /// Those whose last vertex leaves the first number when divided by the second.
    ByEnd(u32, u32),
    /// The same for their position among all.
    ByPosition(u32, u32),
    /// The same for runs of [`RUN`] consecutive paths, which are much alike.
    ByRun(u32, u32),
}

/// Stored work depends on it.
const RUN: u32 = 1 << 10;

/// Takes a batch of a root's paths, by length.
type Consumer<'a> = &'a mut dyn FnMut(&[Paths]) -> Result<(), Error>;

/// Lists the paths out of a root, without the root.
pub(super) struct Lister<'a> {
    graph: &'a Graph,
    direction: u8,
    capacity: usize,
    control: &'a Control,
    /// If the paths must end at one vertex, the steps to it from each.
    distances: Option<&'a [u8]>,
    wanted: Selection,
    /// The paths that have been met, modulo the number of pieces.
    position: u32,
    path: Vec<u32>,
    used: Vec<bool>,
    /// The batch, by length, and its number of paths.
    batch: Vec<Paths>,
    held: usize,
}

impl<'a> Lister<'a> {
    /// The paths' arcs have one `direction`, and `capacity` of them are held at a time.
    pub(super) fn new(graph: &'a Graph, direction: u8, capacity: usize, control: &'a Control) -> Self {
        let (wanted, used) = (Selection::default(), vec![false; graph.vertex_count()]);
        Self {
            graph,
            direction,
            capacity,
            control,
            distances: None,
            wanted,
            position: 0,
            path: Vec::new(),
            used,
            batch: Vec::new(),
            held: 0,
        }
    }

    /// The same for only the paths that end where these `distances` are 0, if there are any. They must be of one length.
    pub(super) fn towards(self, distances: Option<&'a [u8]>) -> Self {
        Self { distances, ..self }
    }

    /// Hands the paths over in batches.
    pub(super) fn list(&mut self, wanted: Selection, consume: Consumer) -> Result<(), Error> {
        self.start(wanted);
        self.extend(wanted.root, &mut Some(&mut *consume))?;
        if self.held > 0 { consume(&self.batch) } else { Ok(()) }
    }

    /// The paths, if they fit in one batch.
    pub(super) fn list_at_once(&mut self, wanted: Selection) -> Result<Option<&[Paths]>, Error> {
        self.start(wanted);
        Ok(self.extend(wanted.root, &mut None)?.then_some(&self.batch))
    }

    fn start(&mut self, wanted: Selection) {
        (self.wanted, self.position) = (wanted, 0);
        let missing = self.batch.len()..=wanted.lengths.ilog2() as usize;
        self.batch.extend(missing.map(|length| Paths { length, vertices: Vec::new() }));
        self.clear();
    }

    fn clear(&mut self) {
        self.batch.iter_mut().for_each(|paths| paths.vertices.clear());
        self.held = 0;
    }

    /// Lists what goes on from the path so far. Gives up, with `false`, on a full batch that nothing consumes.
    fn extend(&mut self, end: u32, consume: &mut Option<Consumer>) -> Result<bool, Error> {
        self.control.check()?;
        let (graph, length, mut fits) = (self.graph, self.path.len() + 1, true);
        let (is_wanted, goes_on) =
            (self.wanted.lengths >> length & 1 == 1, self.wanted.lengths >> length > 1);
        let steps_left = self.wanted.lengths.ilog2() as u8 - length as u8;
        let on_course = steps_left.min(1)..=steps_left;
        self.used[end as usize] = true;
        for (slot, &next) in graph.slots(end).zip(graph.neighbours(end)) {
            if next >= self.wanted.below || !fits {
                break;
            }
            let strays =
                self.distances.is_some_and(|distances| !on_course.contains(&distances[next as usize]));
            if strays || self.used[next as usize] || graph.direction(slot) & self.direction == 0 {
                continue;
            }
            if is_wanted && (self.wanted.piece == Piece::Whole || self.is_in_piece(next)) {
                fits = self.held < self.capacity || self.hand_over(consume)?;
                self.batch[length].vertices.extend(self.path.iter().copied().chain([next]));
                self.held += 1;
            }
            if goes_on && fits {
                self.path.push(next);
                fits = self.extend(next, consume)?;
                self.path.pop();
            }
        }
        self.used[end as usize] = false;
        Ok(fits)
    }

    #[cold]
    fn hand_over(&mut self, consume: &mut Option<Consumer>) -> Result<bool, Error> {
        let Some(consume) = consume else { return Ok(false) };
        consume(&self.batch)?;
        self.clear();
        Ok(true)
    }

    /// Whether the next path, which ends at `end`, is wanted.
    fn is_in_piece(&mut self, end: u32) -> bool {
        match self.wanted.piece {
            Piece::Whole => true,
            Piece::ByEnd(piece, pieces) => end % pieces == piece,
            Piece::ByPosition(piece, pieces) => {
                self.position = (self.position + 1) % pieces;
                self.position == piece
            }
            Piece::ByRun(piece, pieces) => {
                self.position = (self.position + 1) % (RUN * pieces);
                self.position / RUN == piece
            }
        }
    }
}
