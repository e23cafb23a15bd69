//! The part of the host that a pattern can use: its [candidates](super::filter) and the edges among them.
//!
//! They are numbered by label and then by degree, so that the candidates for one vertex fill few [blocks](Block).

use itertools::Itertools;
use tc_graph::pattern::{Mask, Pattern, bit, members};
use tc_graph::{IN, OUT};

use super::blocks::{self, Block};
use super::colours::{Colours, classes};
use super::filter::{Relations, candidates, class};
use super::number::Number;
use super::twins::Twins;
use crate::query::Query;
use crate::setting::Setting;

/// Each vertex's neighbours under one relation.
#[derive(Default)]
pub(super) struct Neighbours {
    starts: Vec<u32>,
    blocks: Vec<Block>,
    /// By [rank](Block::rank), the position of each edge's weight. Empty unless the count is weighted.
    weights: Vec<u32>,
}

impl Neighbours {
    #[inline]
    pub(super) fn of(&self, vertex: u32) -> &[Block] {
        &self.blocks[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}

/// The candidates for one pattern vertex.
pub(super) struct Candidates {
    pub(super) blocks: Vec<Block>,
    /// The same as a plain bit set.
    pub(super) words: Vec<u64>,
    pub(super) size: u32,
    /// The first pattern vertex that has the same ones.
    pub(super) class: u8,
    /// The other pattern vertices that share some.
    pub(super) rivals: Mask,
}

pub(super) struct Space {
    pub(super) pattern: Pattern,
    pub(super) colours: Colours,
    /// The host's number for each vertex.
    pub(super) originals: Vec<u32>,
    /// For each vertex, the pattern vertices that it is a candidate for.
    pub(super) roles: Vec<Mask>,
    pub(super) candidates: Vec<Candidates>,
    between: Vec<Vec<usize>>,
    by_relation: Vec<Neighbours>,
    /// All neighbours, if copies must be induced.
    pub(super) adjacent: Option<Neighbours>,
    /// The distinct weights, if the count is weighted.
    weights: Option<Vec<Number>>,
    /// The same as words if they all fit, and how many of them can be multiplied within a word.
    words: (Vec<i64>, u32),
    /// By vertex, its degree in the host.
    pub(super) degrees: Vec<u32>,
    pub(super) twins: Option<Twins>,
}

impl Space {
    /// A bound on the memory that [`Self::new`] takes.
    pub(super) fn bytes(query: &Query, setting: &Setting) -> f64 {
        let (host, tables) = (setting.graph, Relations::new(query, setting).all.len() + 1);
        let weights = setting
            .weights()
            .iter()
            .flat_map(|weights| &weights.units.values)
            .map(|value| 80 + value.bits() / 8)
            .sum::<u64>();
        let per_vertex = 128 + 4 * tables + query.pattern.len() / 2;
        (per_vertex * host.vertex_count() + (16 + 20 * tables) * host.ends().len()) as f64 + weights as f64
    }

    pub(super) fn new(query: &Query, setting: &Setting) -> Self {
        let (host, relations) = (setting.graph, Relations::new(query, setting));
        let roles = candidates(query, setting, &relations);
        let key = |&v: &u32| (class(host.labels_by_vertex(), v as usize), host.degree(v));
        let originals = host.vertices().filter(|&v| roles[v as usize] != 0).sorted_by_key(key).collect_vec();
        let mut names = vec![None; host.vertex_count()];
        originals.iter().zip(0..).for_each(|(&v, name)| names[v as usize] = Some(name));

        let units = setting.weights().map(|weights| &weights.units);
        let mut weights = units.map(|units| units.values.iter().cloned().map(Number::from).collect_vec());
        // The table of the edges that are `wanted`, with the weights of their arcs in this `direction`.
        let mut table = |direction: u8, wanted: &dyn Fn(u32, usize) -> bool| {
            let (mut table, mut row) = (Neighbours { starts: vec![0], ..Neighbours::default() }, Vec::new());
            for &v in &originals {
                let named = host.slots(v).filter_map(|slot| Some((names[host.ends()[slot] as usize]?, slot)));
                row.clear();
                row.extend(named.filter(|&(_, slot)| wanted(v, slot)));
                row.sort_unstable();
                blocks::append(&mut table.blocks, row.iter().map(|&(name, _)| name));
                table.starts.push(table.blocks.len() as u32);
                let Some((units, weights)) = units.zip(weights.as_mut()).filter(|_| direction != 0) else {
                    continue;
                };
                for &(_, slot) in &row {
                    let back = || units.numbers[host.slot(host.ends()[slot], v).unwrap_or(slot)];
                    table.weights.push(match direction {
                        IN => back(),
                        _ if direction == OUT || !host.is_directed() => units.numbers[slot],
                        _ => {
                            weights.push(&weights[units.numbers[slot] as usize] * &weights[back() as usize]);
                            weights.len() as u32 - 1
                        }
                    });
                }
            }
            table
        };
        let by_relation = relations.all.iter();
        let by_relation: Vec<_> =
            by_relation.map(|own| table(own.direction, &|v, slot| relations.holds(own, v, slot))).collect();
        let adjacent = setting.options.induced.then(|| table(0, &|_, _| true));
        let roles = originals.iter().map(|&v| roles[v as usize]).collect_vec();
        let has_plain_edges = weights.is_none() && adjacent.is_none() && !host.is_directed();
        let twins = match &by_relation[..] {
            [only] if has_plain_edges => Twins::find(&roles, |vertex| only.of(vertex)),
            _ => None,
        };
        let words: Option<Vec<_>> = weights.iter().flatten().map(Number::as_word).collect();
        let words = words.unwrap_or_default();
        let bits = words.iter().map(|word| u64::BITS - word.unsigned_abs().leading_zeros()).max();
        Self {
            words: (words, bits.map_or(0, |bits| (i64::BITS - 1) / bits.max(1))),
            degrees: originals.iter().map(|&v| host.degree(v) as u32).collect(),
            twins,
            pattern: query.pattern.clone(),
            colours: query.colours.clone(),
            candidates: by_pattern_vertex(&roles, query.pattern.len()),
            originals,
            roles,
            between: relations.between,
            by_relation,
            adjacent,
            weights,
        }
    }

    pub(super) fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// Where the pattern's edge from `u` to `v` can lead from an `image` of `u`, whatever the labels of its end.
    #[inline]
    pub(super) fn onward(&self, [u, v]: [usize; 2], image: u32) -> &[Block] {
        self.by_relation[self.between[u][v]].of(image)
    }

    /// The weight of the pattern's edge from `u` to `v`, when it lies on these two vertices; 1 in a plain count.
    #[inline]
    pub(super) fn weight(&self, [u, v]: [usize; 2], [tail, head]: [u32; 2]) -> &Number {
        let Some(weights) = &self.weights else { return &Number::ONE };
        let table = &self.by_relation[self.between[u][v]];
        &weights[table.weights[blocks::rank(table.of(tail), head)] as usize]
    }

    /// Whether a product of so many weights fits in a word.
    #[inline]
    pub(super) fn fits_word(&self, factors: u32) -> bool {
        factors <= self.words.1
    }

    /// Multiplies the `products`, which are for the members of a `block` in turn, by the weights of the pattern's edge from `u` to
    /// `v` when it lies on a `tail` and each of them. The results must [fit](Self::fits_word).
    #[inline]
    pub(super) fn weigh(&self, [u, v]: [usize; 2], tail: u32, block: Block, products: &mut [i64]) {
        let table = &self.by_relation[self.between[u][v]];
        let row = table.of(tail);
        let own = row[row.partition_point(|other| other.index < block.index)];
        for (product, head) in products.iter_mut().zip(block.members()) {
            let rank = own.rank + (own.bits & ((1 << (head % 64)) - 1)).count_ones();
            *product *= self.words.0[table.weights[rank as usize] as usize];
        }
    }

    /// Those of the vertices [onward](Self::onward) that are candidates for `v`.
    #[inline]
    pub(super) fn next(&self, edge @ [_, v]: [usize; 2], image: u32) -> impl Iterator<Item = u32> {
        let words = &self.candidates[v].words;
        let kept =
            |&block: &Block| Block { bits: block.bits & words[block.index as usize], ..block }.members();
        self.onward(edge, image).iter().flat_map(kept)
    }
}

fn by_pattern_vertex(roles: &[Mask], vertices: usize) -> Vec<Candidates> {
    let (mut words, mut rivals) = (vec![vec![0_u64; roles.len().div_ceil(64)]; vertices], vec![0; vertices]);
    for (vertex, &own) in roles.iter().enumerate() {
        for u in members(own) {
            words[u][vertex / 64] |= 1 << (vertex % 64);
            rivals[u] |= own & !bit(u);
        }
    }
    let candidates = |((class, words), rivals): ((u8, Vec<u64>), Mask)| Candidates {
        blocks: (0..)
            .zip(&words)
            .filter(|(_, bits)| **bits != 0)
            .map(|(index, &bits)| Block { bits, index, rank: 0 })
            .collect(),
        size: words.iter().map(|word| word.count_ones()).sum(),
        words,
        class,
        rivals,
    };
    classes(&words).into_iter().zip(words).zip(rivals).map(candidates).collect()
}
