//! The search for the paths from one vertex to each other.
//!
//! From one source, the paths are listed up to their last vertex but one, and added up by that vertex. The last step is
//! then taken once for each such vertex, and not for each path. It may lead back onto the path, so those steps are taken
//! away again.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;
use num_bigint::BigInt;
use tc_graph::pattern::{Mask, bit, members};
use tc_plan::{Control, Cost, Error};

use super::number::Number;
use super::space::Space;
use super::{Tuning, blocks};
use crate::Graph;
use crate::pair_count::{PairCount, PairRow};
use crate::query::Query;
use crate::setting::Setting;

/// The paths of one pattern.
pub(crate) struct Paths {
    space: Space,
    /// The pattern's vertices along the path.
    order: Vec<usize>,
    /// The candidates for its start, each after its number in the host, in order.
    sources: Vec<(u32, u32)>,
    /// Whether it reads the same from both ends. A pair then has one row, with its smaller end first.
    is_symmetric: bool,
    factor: Number,
    places: u32,
}

/// Numbers by vertex, of which few are not zero. Each is a word, plus what has not fitted in that.
struct Sums {
    words: Vec<i64>,
    excess: HashMap<u32, Number>,
    /// The vertices that have had a term, as a bit set and as a list.
    is_touched: Vec<u64>,
    touched: Vec<u32>,
}

impl Sums {
    fn new(vertices: usize) -> Self {
        let is_touched = vec![0; vertices.div_ceil(64)];
        Self { words: vec![0; vertices], excess: HashMap::new(), is_touched, touched: Vec::new() }
    }

    #[inline(always)]
    fn add(&mut self, vertex: u32, term: &Number) {
        let (word, flags) = (&mut self.words[vertex as usize], &mut self.is_touched[vertex as usize / 64]);
        if *flags >> (vertex % 64) & 1 == 0 {
            *flags |= 1 << (vertex % 64);
            self.touched.push(vertex);
        }
        match term.as_word().and_then(|term| word.checked_add(term)) {
            Some(sum) => *word = sum,
            None => self.add_excess(vertex, term),
        }
    }

    #[cold]
    fn add_excess(&mut self, vertex: u32, term: &Number) {
        *self.excess.entry(vertex).or_insert(Number::ZERO) += term;
    }

    fn drain(&mut self) -> impl Iterator<Item = (u32, Number)> {
        self.touched.drain(..).map(|vertex| {
            self.is_touched[vertex as usize / 64] = 0;
            let mut sum = Number::Small(std::mem::take(&mut self.words[vertex as usize]).into());
            if !self.excess.is_empty() {
                sum += &self.excess.remove(&vertex).unwrap_or(Number::ZERO);
            }
            (vertex, sum)
        })
    }
}

/// One thread's tables.
pub(crate) struct Walk {
    images: Vec<u32>,
    is_used: Vec<bool>,
    /// For each vertex, the positions on the path whose images it could take the last step to. In an induced path: that
    /// it is adjacent to.
    touches: Vec<Mask>,
    /// The paths by their last vertex but one, and by their last.
    before_last: Sums,
    last: Sums,
}

impl Walk {
    const BYTES_PER_VERTEX: f64 = 200.0;

    pub(crate) fn bytes(host: &Graph) -> f64 {
        Self::BYTES_PER_VERTEX * host.vertex_count() as f64
    }

    pub(crate) fn new(host: &Graph) -> Self {
        let vertices = host.vertex_count();
        let [before_last, last] = [vertices; 2].map(Sums::new);
        Self {
            images: Vec::new(),
            is_used: vec![false; vertices],
            touches: vec![0; vertices],
            before_last,
            last,
        }
    }
}

impl Paths {
    /// The query is a path with an edge.
    pub(crate) fn new(query: &Query, setting: &Setting) -> Result<Self, Error> {
        setting.options.control.allow(Space::bytes(query, setting))?;
        let space = Space::new(query, setting);
        let order = query.pattern.as_chain(false, setting.graph.is_directed()).unwrap_or_default();
        let sources = blocks::members(&space.candidates[order[0]].blocks);
        Ok(Self {
            sources: sources
                .map(|vertex| (space.originals[vertex as usize], vertex))
                .sorted_unstable()
                .collect(),
            is_symmetric: query.symmetry.automorphisms() > 1_u8.into(),
            factor: BigInt::from(query.factor(setting)).into(),
            places: setting.weights().map_or(0, |weights| weights.places * (order.len() as u32 - 1)),
            space,
            order,
        })
    }

    /// The host vertices at which a path could start, ascending.
    pub(crate) fn starts(&self) -> Vec<u32> {
        self.sources.iter().map(|&(original, _)| original).collect()
    }

    /// The pattern's vertices along the path.
    pub(crate) fn order(&self) -> &[usize] {
        &self.order
    }

    /// Whether a pair has one row, with its smaller end first.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }

    /// How often the answer counts each path.
    pub(crate) fn factor(&self) -> BigInt {
        self.factor.clone().into()
    }

    /// The decimal places of its counts.
    pub(crate) fn places(&self) -> u32 {
        self.places
    }

    fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        self.order.iter().tuple_windows().map(|(&u, &v)| [u, v])
    }

    /// By the number of walks.
    pub(crate) fn cost(&self, tuning: &Tuning) -> Cost {
        let vertices = self.space.originals.len();
        let (mut walks, mut steps) = (vec![0.0; vertices], 0.0);
        self.sources.iter().for_each(|&(_, source)| walks[source as usize] = 1.0);
        for (position, edge) in self.edges().enumerate() {
            let mut longer = vec![0.0; vertices];
            for (vertex, &count) in (0..).zip(&walks).filter(|(_, count)| **count > 0.0) {
                let is_last = position + 2 == self.order.len();
                let count =
                    if is_last { f64::min(count, self.sources.len() as f64) } else { count.min(1e250) };
                self.space.next(edge, vertex).for_each(|next| longer[next as usize] += count);
            }
            steps += longer.iter().sum::<f64>();
            walks = longer;
        }
        Cost::new(tuning.path_step * steps, Walk::BYTES_PER_VERTEX * vertices as f64)
    }

    /// The host vertices that a walk with the pattern's labels joins to a `source`, if they have a row with it.
    pub(crate) fn ends(&self, source: u32) -> Vec<u32> {
        let onward = |ends: Vec<u32>, edge| {
            let mut seen = HashSet::new();
            ends.into_iter()
                .flat_map(|end| self.space.next(edge, end))
                .filter(|&end| seen.insert(end))
                .collect()
        };
        let ends = self.edges().fold(Vec::from_iter(self.start(source)), onward);
        ends.into_iter().filter_map(|end| self.target(source, end)).collect()
    }

    /// A host vertex's number among the candidates, if paths can start there.
    fn start(&self, source: u32) -> Option<u32> {
        self.sources
            .binary_search_by_key(&source, |&(original, _)| original)
            .ok()
            .map(|at| self.sources[at].1)
    }

    /// The host's number for an `end`, if it has a row with this `source`.
    fn target(&self, source: u32, end: u32) -> Option<u32> {
        Some(self.space.originals[end as usize])
            .filter(|&target| target > source || (target < source && !self.is_symmetric))
    }

    /// The paths from a host vertex.
    pub(crate) fn row(&self, source: u32, walk: &mut Walk, control: &Control) -> Result<PairRow, Error> {
        let (Some(start), Some(&edge)) = (self.start(source), self.order.last_chunk()) else {
            return Ok(Vec::new());
        };
        self.extend(start, &self.factor, walk, control)?;
        for (vertex, weight) in walk.before_last.drain() {
            self.step(edge, vertex, &weight, |end, weight| walk.last.add(end, weight));
        }
        let counts = walk.last.drain().filter(|(_, count)| !count.is_zero());
        let pair_count = |count| match count {
            Number::Small(units) => PairCount::of_word(units, self.places),
            Number::Large(units) => PairCount::new(*units, self.places),
        };
        let row = counts.filter_map(|(end, count)| Some((self.target(source, end)?, pair_count(count))));
        Ok(row.sorted_unstable_by_key(|&(end, _)| end).collect())
    }

    /// Visits each vertex that an `edge` of the pattern can lead to from a `vertex`, with the `weight` of a path that takes it.
    #[inline(always)]
    fn step(&self, edge: [usize; 2], vertex: u32, weight: &Number, mut visit: impl FnMut(u32, &Number)) {
        for next in self.space.next(edge, vertex) {
            match self.space.is_weighted() {
                true => visit(next, &(weight * self.space.weight(edge, [vertex, next]))),
                false => visit(next, weight),
            }
        }
    }

    /// Notes a path up to its last `vertex` but one, and takes away the last steps that would lead back onto it.
    #[inline(always)]
    fn end_before_last(&self, closing: [usize; 2], vertex: u32, weight: &Number, walk: &mut Walk) {
        walk.before_last.add(vertex, weight);
        for earlier in members(walk.touches[vertex as usize]) {
            let end = walk.images[earlier];
            let taken_away = weight * &Number::Small(-1);
            match self.space.is_weighted() {
                true => walk.last.add(end, &(&taken_away * self.space.weight(closing, [vertex, end]))),
                false => walk.last.add(end, &taken_away),
            }
        }
    }

    /// Notes the paths that go on to this `vertex`, and have this `weight` then.
    fn extend(&self, vertex: u32, weight: &Number, walk: &mut Walk, control: &Control) -> Result<(), Error> {
        let (space, position, length) = (&self.space, walk.images.len(), self.order.len());
        let closing @ [before_last, last] = [self.order[length - 2], self.order[length - 1]];
        if position + 1 == length {
            walk.last.add(vertex, weight);
            return Ok(());
        }
        if position + 2 == length && space.adjacent.is_none() {
            self.end_before_last(closing, vertex, weight, walk);
            return Ok(());
        }
        control.check()?;
        let touched = match &space.adjacent {
            Some(adjacent) => adjacent.of(vertex),
            None if space.roles[vertex as usize] & bit(last) != 0 => {
                space.onward([last, before_last], vertex)
            }
            None => &[],
        };
        let toggle = |walk: &mut Walk| {
            walk.is_used[vertex as usize] ^= true;
            blocks::members(touched).for_each(|other| walk.touches[other as usize] ^= bit(position));
        };
        toggle(walk);
        walk.images.push(vertex);
        let edge = [self.order[position], self.order[position + 1]];
        if position + 3 == length && space.adjacent.is_none() {
            // Nearly all of the time is spent here.
            self.step(edge, vertex, weight, |next, weight| {
                if !walk.is_used[next as usize] {
                    self.end_before_last(closing, next, weight, walk);
                }
            });
        } else {
            for next in space.next(edge, vertex) {
                let has_chord = space.adjacent.is_some() && walk.touches[next as usize] != bit(position);
                if !walk.is_used[next as usize] && !has_chord {
                    self.extend(next, &(weight * space.weight(edge, [vertex, next])), walk, control)?;
                }
            }
        }
        walk.images.pop();
        toggle(walk);
        Ok(())
    }
}
