//! The host's arcs that each edge of a path can lie on.

use itertools::Itertools;
use tc_graph::IN;
use tc_graph::pattern::{Mask, bit};

use super::sparse::Sparse;
use crate::labelled::{Relations, candidates};
use crate::query::Query;
use crate::setting::Setting;

pub(super) struct Steps {
    /// Matrices of arcs, with their weights. They stand for the labels and the directions too.
    pub(super) tables: Vec<Sparse<i128>>,
    /// For each edge along the path, its table and the transpose of that.
    pub(super) edges: Vec<[usize; 2]>,
    /// For each position on the path, the earlier ones that could have its image. The last has not the first.
    pub(super) rivals: Vec<Mask>,
    pub(super) is_weighted: bool,
}

/// Whether all its vertices may be taken as alike. The candidates of such a path would only tell its inner vertices from its ends,
/// and fewer rows would be equal.
fn is_plain(query: &Query, setting: &Setting) -> bool {
    query.labelled.is_none() && setting.options.from.is_none()
}

impl Steps {
    /// A bound on the memory that [`Self::new`] takes.
    pub(super) fn bytes(query: &Query, setting: &Setting) -> f64 {
        let (host, edges) = (setting.graph, if is_plain(query, setting) { 1 } else { query.pattern.len() });
        let entry = size_of::<u32>() + setting.weights().map_or(0, |_| size_of::<i128>());
        let table = size_of::<u32>() * host.vertex_count() + entry * host.ends().len();
        (2 * edges * table + 2 * size_of::<Mask>() * host.vertex_count()) as f64
    }

    /// `order` has the pattern's vertices along the path. There are none if a weight does not fit.
    pub(super) fn new(query: &Query, setting: &Setting, order: &[usize]) -> Option<Self> {
        let (host, relations) = (setting.graph, Relations::new(query, setting));
        let units = setting.weights().map(|weights| &weights.units);
        let weights = units.iter().flat_map(|units| &units.values).map(|weight| weight.try_into().ok());
        let weights: Vec<i128> = weights.collect::<Option<_>>()?;
        let is_plain = is_plain(query, setting);
        let roles = match is_plain {
            true => vec![Mask::MAX; host.vertex_count()],
            false => candidates(query, setting, &relations),
        };
        let table = |u: usize, v: usize| {
            let (relation, mut table) = (&relations.all[relations.between[u][v]], Sparse::default());
            for tail in host.vertices() {
                for slot in host.slots(tail).take_while(|_| roles[tail as usize] & bit(u) != 0) {
                    let head = host.ends()[slot];
                    if roles[head as usize] & bit(v) != 0 && relations.holds(relation, tail, slot) {
                        let arc =
                            || if relation.direction == IN { host.slot(head, tail) } else { Some(slot) };
                        table.ends.push(head);
                        table
                            .values
                            .extend(units.and_then(|units| Some(weights[units.numbers[arc()?] as usize])));
                    }
                }
                table.end_row();
            }
            table
        };
        let (mut tables, mut keys) = (Vec::new(), Vec::new());
        let mut number = |(u, v): (usize, usize)| {
            let key = (relations.between[u][v], (!is_plain).then_some((u, v)));
            keys.iter().position(|&known| known == key).unwrap_or_else(|| {
                keys.push(key);
                tables.push(table(u, v));
                tables.len() - 1
            })
        };
        let edges = order.iter().tuple_windows().map(|(&u, &v)| [(u, v), (v, u)].map(&mut number)).collect();
        let roles = roles.iter().dedup().unique().collect_vec();
        let are_rivals = |earlier: usize, position: usize| {
            let (both, distance) = (bit(order[earlier]) | bit(order[position]), position - earlier);
            (2..order.len() - 1).contains(&distance)
                && !(setting.bipartite && distance % 2 == 1)
                && roles.iter().any(|&own| own & both == both)
        };
        let rivals = |position| (0..position).filter(|&earlier| are_rivals(earlier, position)).map(bit).sum();
        Some(Self {
            tables,
            edges,
            rivals: (0..order.len()).map(rivals).collect(),
            is_weighted: units.is_some(),
        })
    }

    /// A bound on the absolute value of any pair's count, unless it is `u128::MAX`: the most that the walks from one start
    /// weigh before their last step, times the largest weight.
    pub(super) fn bound(&self, vertices: usize) -> u128 {
        let weights = self.tables.iter().flat_map(|table| &table.values).map(|weight| weight.unsigned_abs());
        let mut walks = vec![weights.max().unwrap_or(1); vertices];
        for &[forward, _] in self.edges.iter().rev().skip(1) {
            let onward = |tail: u32| {
                let (ends, weights) = self.tables[forward].row(tail);
                let weigh = |(arc, &end): (usize, &u32)| match weights.get(arc) {
                    Some(weight) => walks[end as usize].saturating_mul(weight.unsigned_abs()),
                    None => walks[end as usize],
                };
                ends.iter().enumerate().map(weigh).fold(0, u128::saturating_add)
            };
            walks = (0..vertices as u32).map(onward).collect();
        }
        walks.into_iter().max().unwrap_or(0)
    }
}
