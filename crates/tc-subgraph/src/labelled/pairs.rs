//! For each pair of ends, the paths between them.
//!
//! From one source, the paths are listed up to their last vertex but one, and added up by that vertex. The last step is
//! then taken once for each such vertex, and not for each path. It may lead back onto the path, so those steps are taken
//! away again.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use num_bigint::BigInt;
use rayon::prelude::*;
use tc_graph::Decimal;
use tc_graph::pattern::{Mask, bit};
use tc_plan::{Control, Cost, Error, Plan, Workload};

use super::blocks;
use super::number::Number;
use super::space::Space;
use crate::planning::Patterns;
use crate::query::Query;
use crate::setting::Setting;

/// Rows are handed over in rounds of about so many, or of one source for each thread.
const ROUND: usize = 1 << 14;

/// The paths of one pattern.
pub(super) struct Paths {
    space: Space,
    /// The pattern's vertices along the path.
    order: Vec<usize>,
    /// The candidates for its start, each after its number in the host, in order.
    sources: Vec<(u32, u32)>,
    /// Whether it reads the same from both ends. A pair then has one row, with its smaller end first.
    is_symmetric: bool,
    factor: Number,
    /// The decimal places of its counts.
    places: u32,
}

/// Numbers by vertex, of which few are not zero.
struct Sums {
    values: Vec<Option<Number>>,
    touched: Vec<u32>,
}

impl Sums {
    fn new(vertices: usize) -> Self {
        Self { values: vec![None; vertices], touched: Vec::new() }
    }

    #[inline]
    fn add(&mut self, vertex: u32, term: &Number) {
        match &mut self.values[vertex as usize] {
            Some(sum) => *sum += term,
            none => {
                *none = Some(term.clone());
                self.touched.push(vertex);
            }
        }
    }

    fn drain(&mut self) -> impl Iterator<Item = (u32, Number)> {
        self.touched.drain(..).filter_map(|vertex| Some((vertex, self.values[vertex as usize].take()?)))
    }
}

/// One thread's tables, for a host of so many vertices.
struct Walk {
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

    fn new(vertices: usize) -> Self {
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
    pub(super) fn new(space: Space, query: &Query, setting: &Setting) -> Self {
        let order = query.pattern.as_chain(false, setting.graph.is_directed()).unwrap_or_default();
        let sources = blocks::members(&space.candidates[order[0]].blocks);
        Self {
            sources: sources
                .map(|vertex| (space.originals[vertex as usize], vertex))
                .sorted_unstable()
                .collect(),
            is_symmetric: query.symmetry.automorphisms() > 1_u8.into(),
            factor: BigInt::from(query.factor(setting)).into(),
            places: setting.weights().map_or(0, |weights| weights.places * (order.len() as u32 - 1)),
            space,
            order,
        }
    }

    pub(super) fn sources(&self) -> usize {
        self.sources.len()
    }

    fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        self.order.iter().tuple_windows().map(|(&u, &v)| [u, v])
    }

    /// By the number of walks, at so many seconds for a `step`.
    pub(super) fn cost(&self, step: f64) -> Cost {
        let vertices = self.space.originals.len();
        let (mut walks, mut steps) = (vec![0.0; vertices], 0.0);
        self.sources.iter().for_each(|&(_, source)| walks[source as usize] = 1.0);
        for (position, edge) in self.edges().enumerate() {
            let mut longer = vec![0.0; vertices];
            for (vertex, &count) in (0..).zip(&walks).filter(|(_, count)| **count > 0.0) {
                let is_last = position + 2 == self.order.len();
                let count = if is_last { f64::min(count, self.sources() as f64) } else { count.min(1e250) };
                self.space.next(edge, vertex).for_each(|next| longer[next as usize] += count);
            }
            steps += longer.iter().sum::<f64>();
            walks = longer;
        }
        Cost::new(step * steps, Walk::BYTES_PER_VERTEX * vertices as f64)
    }

    /// The plan whose answer has a number for each of the `pairs`, which are sorted and include all that are joined.
    pub(super) fn plan(self, pairs: Arc<[(u32, u32)]>, workload: Workload) -> Plan<'static> {
        Plan::stage(workload, move |_| {
            Ok(Box::new(move |unit, control| {
                let (mut walk, mut tally) =
                    (Walk::new(self.space.originals.len()), vec![BigInt::ZERO; pairs.len()]);
                for (source, _) in unit.items(self.sources()).map(|item| self.sources[item]) {
                    for (target, count) in self.row(source, &mut walk, control)? {
                        let cell = pairs.binary_search(&(source, target));
                        tally[cell.map_err(|_| {
                            Error::Internal("a path joins a pair that no walk does".into())
                        })?] = count;
                    }
                }
                Ok(tally)
            }))
        })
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

    /// The other ends of the paths from a host vertex, each with a count that is not zero.
    fn row(&self, source: u32, walk: &mut Walk, control: &Control) -> Result<Vec<(u32, BigInt)>, Error> {
        let (Some(start), Some(&edge)) = (self.start(source), self.order.last_chunk()) else {
            return Ok(Vec::new());
        };
        self.extend(start, &self.factor, walk, control)?;
        for (vertex, weight) in walk.before_last.drain() {
            for end in self.space.next(edge, vertex) {
                walk.last.add(end, &(&weight * self.space.weight(edge, [vertex, end])));
            }
        }
        let counts = walk.last.drain().filter(|(_, count)| !count.is_zero());
        Ok(counts.filter_map(|(end, count)| Some((self.target(source, end)?, count.into()))).collect())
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
            walk.before_last.add(vertex, weight);
            let taken_away = weight * &Number::Small(-1);
            for earlier in tc_graph::pattern::members(walk.touches[vertex as usize]) {
                let end = walk.images[earlier];
                walk.last.add(end, &(&taken_away * space.weight(closing, [vertex, end])));
            }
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
        for next in space.next(edge, vertex) {
            let has_chord = space.adjacent.is_some() && walk.touches[next as usize] != bit(position);
            if !walk.is_used[next as usize] && !has_chord {
                self.extend(next, &(weight * space.weight(edge, [vertex, next])), walk, control)?;
            }
        }
        walk.images.pop();
        toggle(walk);
        Ok(())
    }
}

impl Patterns<'_> {
    /// The paths of those `items` that can have any.
    fn paths(&self, items: &[usize]) -> Result<Vec<Paths>, Error> {
        let queries = items.iter().filter(|&&item| !self.is_plain(item)).map(|&item| &self.queries[item]);
        let (setting, walk) =
            (&self.setting, Walk::BYTES_PER_VERTEX * self.setting.graph.vertex_count() as f64);
        setting
            .options
            .control
            .allow(walk + queries.clone().map(|query| Space::bytes(query, setting)).sum::<f64>())?;
        Ok(queries.map(|query| Paths::new(Space::new(query, setting), query, setting)).collect())
    }

    /// The pairs that a walk with the labels of some pattern joins, sorted. No other pair has a path.
    pub(crate) fn joined_pairs(&self) -> Result<Vec<(u32, u32)>, Error> {
        let (mut pairs, control) = (Vec::new(), &self.setting.options.control);
        for item in 0..self.queries.len() {
            for paths in self.paths(&[item])? {
                for &(source, start) in &paths.sources {
                    let onward = |ends: Vec<u32>, edge| {
                        ends.into_iter().flat_map(|end| paths.space.next(edge, end)).unique().collect()
                    };
                    let ends = paths.edges().fold(vec![start], onward);
                    pairs.extend(
                        ends.into_iter().filter_map(|end| Some((source, paths.target(source, end)?))),
                    );
                    control.check().and(control.allow(Walk::BYTES_PER_VERTEX * pairs.len() as f64))?;
                }
            }
            pairs.sort_unstable();
            pairs.dedup();
        }
        Ok(pairs)
    }

    /// Hands over each pair of ends with its paths, summed over these `items`, unless that is zero. The pairs come in
    /// order, and the memory is linear in the host.
    ///
    /// # Errors
    /// If a pattern is no path, the memory is too little, the count is cancelled, or `report` fails.
    pub fn for_each_pair<E>(
        &self,
        items: &[usize],
        control: &Control,
        mut report: impl FnMut((u32, u32), Decimal) -> Result<(), E>,
    ) -> Result<Result<(), E>, crate::Error> {
        self.check_pairs()?;
        let (all, vertices) = (self.paths(items)?, self.setting.graph.vertex_count());
        let room = control.memory() as f64 / 2.0 / (Walk::BYTES_PER_VERTEX * vertices as f64);
        let threads = rayon::current_num_threads().min(room as usize).max(1);
        let (mut walks, mut done) = ((0..threads).map(|_| Walk::new(vertices)).collect_vec(), 0);
        while done < vertices {
            let (next, rows) = (AtomicUsize::new(done), AtomicUsize::new(0));
            let round = |walk: &mut Walk| {
                let mut found = Vec::new();
                while rows.load(Ordering::Relaxed) < ROUND
                    && let Ok(source) = next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |next| {
                        (next < vertices).then_some(next + 1)
                    })
                {
                    let (known, source) = (found.len(), source as u32);
                    for paths in &all {
                        let row = paths.row(source, walk, control)?.into_iter();
                        found.extend(
                            row.map(|(target, count)| ((source, target), Decimal::new(count, paths.places))),
                        );
                    }
                    found[known..].sort_unstable_by_key(|&(pair, _)| pair);
                    rows.fetch_add(1 + found.len() - known, Ordering::Relaxed);
                }
                Ok(found)
            };
            let found: Vec<_> = walks.par_iter_mut().map(round).collect::<Result<_, Error>>()?;
            let sums = found.into_iter().kmerge_by(|a, b| a.0 < b.0);
            let sums = sums.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
            for (pair, count) in sums.filter(|(_, count)| *count != Decimal::default()) {
                if let Err(error) = report(pair, count) {
                    return Ok(Err(error));
                }
            }
            done = next.into_inner();
            control.report(done as f64 / vertices as f64);
        }
        Ok(Ok(()))
    }

    /// Refuses a pattern that has no two ends, and a method that cannot count by them.
    pub(crate) fn check_pairs(&self) -> Result<(), crate::Error> {
        let (method, directed) = (self.setting.options.method, self.setting.graph.is_directed());
        if ![crate::Method::Auto, crate::Method::Search].contains(&method) {
            return Err(Error::Unsupported { method: method.name(), reason: "counts no pairs".into() }.into());
        }
        if self.queries.iter().any(|query| query.is_long) {
            return Err(crate::query::TOO_LONG.into());
        }
        match self
            .queries
            .iter()
            .all(|query| query.pattern.len() > 1 && query.pattern.as_chain(false, directed).is_some())
        {
            true => Ok(()),
            false => Err(crate::Error::Question(
                "only a path with an edge has a pair of ends, and the pattern is not one".into(),
            )),
        }
    }
}
