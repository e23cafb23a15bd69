//! Paths and cycles, joined from two halves that leave one root.
//!
//! A path is two disjoint halves out of its middle vertex. A cycle is two halves out of its greatest vertex that
//! share their last vertex and nothing else. The halves are [listed](paths), and their disjoint pairs are
//! [counted on bit sets](disjoint), so the work follows the number of halves and hardly that of copies.
//!
//! If both ends of a path are fixed, its halves keep to the [`corridor`] between them.
//!
//! Several lengths are counted at once: a half's starts are the shorter halves, and one table of bits serves every
//! [`join`] with it.

mod alike;
mod chain;
mod corridor;
mod disjoint;
mod groups;
mod join;
mod load;
mod paths;
mod traffic;

use itertools::Itertools;
use tc_plan::{Control, Cost, Error, Planner, Tally, Unit};

use self::chain::Chain;
pub(super) use self::corridor::Corridor;
use self::corridor::DIRECTIONS;
use self::join::Join;
use self::load::Load;
use self::paths::{Lister, Piece, Selection};
pub(super) use self::traffic::Traffic;
use super::cells::CellMap;
use crate::Graph;
use crate::query::Query;
use crate::search::tuning::Tuning;
use crate::setting::Setting;

/// The most halves of one root that are held at a time.
const MAX_HELD: f64 = (1 << 21) as f64;
const MAX_PIECES: usize = 4096;

/// Whether the pattern is joined from halves as a cycle or as a path, if it is either.
pub(super) fn is_closed_chain(query: &Query, setting: &Setting) -> Option<bool> {
    Chain::of(query, setting).map(|chain| chain.closed)
}

pub(super) struct HalfPaths {
    chains: Vec<Chain>,
    closed: bool,
    /// None unless the ends are fixed.
    corridor: Option<Corridor>,
    /// How many halves are held at a time. More are streamed, at the price of listing them again.
    capacity: usize,
    /// For each root, the number of pieces that its work is cut into. The pieces are the items of the units.
    pieces: Vec<u32>,
}

impl HalfPaths {
    /// `None` unless the patterns are all paths or all cycles, and worth halving.
    pub(super) fn new(
        queries: &[&Query],
        setting: &Setting,
        graph: &Graph,
        planner: &Planner,
    ) -> Option<(Self, Cost)> {
        let chains: Vec<_> = queries.iter().map(|query| Chain::of(query, setting)).collect::<Option<_>>()?;
        chains.iter().map(|chain| chain.closed).all_equal_value().ok()?;
        let loads = Load::of_roots(&chains, graph, setting.breakdown, &planner.tuning());
        Self::in_pieces(chains, None, &loads, graph, planner)
    }

    /// For the path along a corridor, which has at least one vertex between its ends. `None` for any other pattern.
    pub(super) fn between(
        (corridor, traffic): (Corridor, &Traffic),
        query: &Query,
        setting: &Setting,
        graph: &Graph,
        planner: &Planner,
    ) -> Option<(Self, Cost)> {
        let order = query.pattern.as_chain(false, graph.is_directed())?;
        let chain = Chain::cut(&order, planner.decide(1..corridor.edges, || traffic.best_cut()));
        let loads = Load::between_ends(traffic, chain.lengths(), graph, setting.breakdown, &planner.tuning());
        Self::in_pieces(vec![chain], Some(corridor), &loads, graph, planner)
    }

    /// Cuts each root's load into pieces.
    fn in_pieces(
        chains: Vec<Chain>,
        corridor: Option<Corridor>,
        loads: &[Load],
        graph: &Graph,
        planner: &Planner,
    ) -> Option<(Self, Cost)> {
        let (tuning, control, closed) =
            (planner.tuning::<Tuning>(), planner.control(), chains.first()?.closed);
        let seconds: f64 = loads.iter().map(Load::seconds).sum();

        let lengths = chains.iter().flat_map(Chain::lengths).sorted().dedup().collect_vec();
        planner.charge(
            tuning.walk_effort * (lengths.last()? * (graph.ends().len() + graph.vertex_count())) as f64,
        );
        let tables = (12 + 16 * lengths.len()) as f64 * graph.vertex_count() as f64;
        let per_half = (16 * lengths.last()? + 64) as f64;
        let room = (control.memory() as f64 / 4.0 - tables) / per_half;
        let capacity =
            loads.iter().fold(0.0, |most, load| load.walks.max(most)).min(room).clamp(1024.0, MAX_HELD);

        let piece = (tuning.piece_fraction * seconds).max(tuning.shortest_piece).min(control.grain());
        let pieces = |load: &Load| {
            // Each piece lists the halves again. A cycle's piece holds only its own, so it is cut until those fit,
            // with room for their unevenness.
            let batches = load.halves / capacity;
            let affordable = planner.affordable_units(load.seconds(), load.listing).max(batches);
            let needed =
                if closed && load.walks > capacity { (tuning.unevenness * batches).ceil() } else { 1.0 };
            let wanted = (load.seconds() / piece).min(affordable).max(needed) as usize;
            planner.decide(1..=MAX_PIECES, || wanted.clamp(1, MAX_PIECES)) as u32
        };
        let pieces = loads.iter().map(pieces).collect();
        let halves = Self { chains, closed, corridor, capacity: capacity as usize, pieces };
        Some((halves, Cost::new(seconds, tables + per_half * capacity)))
    }

    /// The number of independent parts.
    pub(super) fn items(&self) -> usize {
        self.choices().sum()
    }

    /// What decides a unit's work: each root's pieces.
    pub(super) fn choices(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().map(|&pieces| pieces as usize)
    }

    /// One unit's share of each pattern's copies. An undirected copy without fixed ends is found in both directions.
    pub(super) fn count(
        &self,
        graph: &Graph,
        maps: &[CellMap],
        unit: Unit,
        control: &Control,
    ) -> Result<Tally, Error> {
        let lengths =
            [0, 1].map(|side| self.chains.iter().fold(0, |mask, chain| mask | 1 << chain.lengths()[side]));
        let corridor = self.corridor.as_ref();
        let [mut first, mut second] = [0, 1].map(|side| {
            Lister::new(graph, DIRECTIONS[side], self.capacity, control)
                .towards(corridor.map(|corridor| &corridor.distances[side][..]))
        });
        let mut join = Join::new(&self.chains, maps, graph, control);
        for (root, pieces) in self.items_of(unit) {
            if corridor.is_some_and(|corridor| !corridor.admits(root, self.chains[0].lengths())) {
                continue;
            }
            let below = if self.closed { root } else { u32::MAX };
            let [own, other] =
                [0, 1].map(|side| Selection { root, below, lengths: lengths[side], piece: pieces[side] });
            if corridor.is_some() {
                first.list(own, &mut |own| {
                    second.list(other, &mut |other| join.pair_opposite(root, [own, other]))
                })?;
            } else if !graph.is_directed()
                && own.piece == other.piece
                && let Some(both) =
                    first.list_at_once(Selection { lengths: own.lengths | other.lengths, ..own })?
            {
                join.pair(root, [both, both])?;
            } else {
                first.list(own, &mut |own| second.list(other, &mut |other| join.pair(root, [own, other])))?;
            }
        }
        Ok(join.into_tally())
    }

    /// A unit's roots, greatest first, each with the pieces of its two lists that are to be paired.
    fn items_of(&self, unit: Unit) -> impl Iterator<Item = (u32, [Piece; 2])> {
        // The roots' pieces are numbered through, and `end` is just past those of `root`.
        let (mut root, mut end) = (self.pieces.len(), 0);
        unit.items(self.items()).map(move |item| {
            while end <= item {
                root -= 1;
                end += self.pieces[root] as usize;
            }
            let (piece, pieces) = ((end - 1 - item) as u32, self.pieces[root]);
            let lists = match (pieces, self.closed) {
                (1, _) => [Piece::Whole; 2],
                (_, true) => [Piece::ByEnd(piece, pieces); 2],
                (_, false) if self.corridor.is_some() => [Piece::ByRun(piece, pieces), Piece::Whole],
                (_, false) => [Piece::ByPosition(piece, pieces), Piece::Whole],
            };
            (root as u32, lists)
        })
    }
}
