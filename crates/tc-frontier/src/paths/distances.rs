//! How many vertices outside a branch it takes, at least, to link one end to another.
//!
//! One breadth-first search serves 64 classes, each in a bit of its own.

use std::ops::Range;

use tc_graph::{Graph, IN, OUT};

/// A symmetric table of lower bounds, by the numbers of two classes.
#[derive(Clone)]
pub(super) struct Distances {
    side: usize,
    table: Vec<i32>,
    /// What the search for them took.
    pub(super) steps: usize,
}

impl Distances {
    #[inline(always)]
    pub(super) fn row(&self, class: u8) -> &[i32] {
        &self.table[usize::from(class) * self.side..][..self.side]
    }
}

/// An end, as a search sees it: the directions in which it goes on, and the vertices that it can go on to.
pub(super) type Source<'a> = (u8, &'a [u32]);

/// The memory of the searches. Between them, all its words are zero.
pub(super) struct Searcher {
    /// For each vertex, the sources that have reached it, and those that are about to.
    seen: Vec<u64>,
    arriving: Vec<u64>,
    /// The latest branch, with its distances.
    latest: Option<(Range<u32>, Distances)>,
}

impl Searcher {
    pub(super) fn new(vertices: usize) -> Self {
        Self { seen: vec![0; vertices], arriving: vec![0; vertices], latest: None }
    }

    /// The distances between all `sources`, as far as `far`. After about so many `steps`, what is still unknown
    /// gets the distance that the search has come to. A branch that comes twice in a row must have the same sources.
    pub(super) fn distances(
        &mut self,
        graph: &Graph,
        branch: &Range<u32>,
        sources: &[Source],
        far: i32,
        steps: usize,
    ) -> Distances {
        if let Some((_, known)) = self.latest.as_ref().filter(|(latest, _)| latest == branch) {
            return known.clone();
        }
        let (side, mut taken) = (sources.len(), 0);
        let mut table = vec![far; side * side];
        let has = |&class: &usize, direction: u8| sources[class].0 & direction != 0;
        let (starts, targets): (Vec<_>, Vec<_>) = (
            (0..side).filter(|class| has(class, OUT)).collect(),
            (0..side).filter(|class| has(class, IN)).collect(),
        );
        for starts in starts.chunks(64) {
            let (mut wave, mut visited, last_step) = (Vec::new(), Vec::new(), taken + steps);
            for (bit, &start) in starts.iter().enumerate() {
                sources[start].1.iter().for_each(|&v| self.reach(v, 1 << bit, &mut wave));
            }
            let mut missing = vec![u64::MAX >> (64 - starts.len()); targets.len()];
            for distance in 1..far {
                let arrivals: Vec<_> = wave.drain(..).map(|v| (v, self.arrive(v))).collect();
                visited.extend(arrivals.iter().map(|arrival| arrival.0));
                let gives_up = taken > last_step;
                for (&target, missing) in
                    targets.iter().zip(&mut missing).filter(|(_, missing)| **missing != 0)
                {
                    let seen = sources[target].1.iter().fold(0, |seen, &v| seen | self.seen[v as usize]);
                    let mut found = if gives_up { *missing } else { *missing & seen };
                    *missing ^= found;
                    taken += sources[target].1.len();
                    while found != 0 {
                        let start = starts[found.trailing_zeros() as usize];
                        (table[start * side + target], table[target * side + start]) = (distance, distance);
                        found &= found - 1;
                    }
                }
                let wanted = missing.iter().fold(0, |wanted, missing| wanted | missing);
                if arrivals.is_empty() || wanted == 0 {
                    break;
                }
                for (v, bits) in arrivals {
                    taken += 2 + graph.degree(v);
                    for slot in graph.slots(v).filter(|&slot| graph.direction(slot) & OUT != 0) {
                        if !branch.contains(&graph.ends()[slot]) {
                            self.reach(graph.ends()[slot], bits & wanted, &mut wave);
                        }
                    }
                }
            }
            visited.iter().for_each(|&v| self.seen[v as usize] = 0);
            wave.iter().for_each(|&v| self.arriving[v as usize] = 0);
        }
        self.latest.insert((branch.clone(), Distances { side, table, steps: taken + side * side })).1.clone()
    }

    #[inline(always)]
    fn reach(&mut self, vertex: u32, bits: u64, wave: &mut Vec<u32>) {
        let (new, arriving) = (bits & !self.seen[vertex as usize], &mut self.arriving[vertex as usize]);
        if new != 0 && *arriving == 0 {
            wave.push(vertex);
        }
        *arriving |= new;
    }

    fn arrive(&mut self, vertex: u32) -> u64 {
        let bits = std::mem::take(&mut self.arriving[vertex as usize]);
        self.seen[vertex as usize] |= bits;
        bits
    }
}
