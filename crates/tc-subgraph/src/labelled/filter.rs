//! Which host vertices could be the image of each pattern vertex: its *candidates*.
//!
//! A candidate has the labels, and among its neighbours candidates for each of the pattern vertex's neighbours, as many
//! different ones as those that share their labels need. Dropping one candidate may drop others, so this goes in rounds.

use itertools::Itertools;
use tc_graph::pattern::{FROM, Mask, TO, bit, members};
use tc_graph::{IN, Labels, OUT};

use crate::Graph;
use crate::query::Query;
use crate::setting::Setting;

/// Later rounds drop little, and a long path could take one for each of its vertices. Stored work depends on it.
const ROUNDS: usize = 8;

/// What a pattern's edge asks of the host's edge under it, seen from one end.
pub(crate) struct Relation {
    pub(crate) direction: u8,
    /// The arcs whose presence must agree.
    compared: u8,
    /// For the arc that leaves and the one that enters, which of the host's sets of labels will do, unless all will.
    accepted: [Option<Vec<bool>>; 2],
}

/// The relations of a pattern, each once.
pub(crate) struct Relations<'a> {
    host: &'a Graph,
    pub(crate) all: Vec<Relation>,
    /// For each vertex and each of its neighbours, the position of their relation.
    pub(crate) between: Vec<Vec<usize>>,
}

/// For each of the host's sets of labels, whether it has all that are `wanted`. A host without labels has one, empty set.
fn supersets(host: Option<&Labels>, wanted: &[String]) -> Vec<bool> {
    let has_all = |set: &Vec<String>| wanted.iter().all(|label| set.binary_search(label).is_ok());
    host.map_or_else(|| vec![wanted.is_empty()], |labels| labels.values.iter().map(has_all).collect())
}

/// The number of the set of labels that a vertex or a slot has.
pub(super) fn class(labels: Option<&Labels>, position: usize) -> usize {
    labels.map_or(0, |labels| labels.numbers[position] as usize)
}

impl<'a> Relations<'a> {
    pub(crate) fn new(query: &Query, setting: &Setting<'a>) -> Self {
        let (pattern, host) = (&query.pattern, setting.graph);
        let labels = |u: usize, v: usize| {
            query.labelled.as_ref().map_or(&[][..], |graph| graph.edge_labels(u as u32, v as u32))
        };
        let (mut keys, mut between) = (Vec::new(), vec![vec![0; pattern.len()]; pattern.len()]);
        for (u, v) in (0..pattern.len()).flat_map(|u| members(pattern[u].near()).map(move |v| (u, v))) {
            let key = (
                pattern[u].direction(v),
                [labels(u, v), if host.is_directed() { labels(v, u) } else { &[] }],
            );
            between[u][v] = keys.iter().position(|known| *known == key).unwrap_or(keys.len());
            keys.extend((between[u][v] == keys.len()).then_some(key));
        }
        let relation = |(direction, labels): (u8, [&[String]; 2])| Relation {
            direction,
            compared: if setting.options.induced { OUT | IN } else { direction },
            accepted: labels
                .map(|wanted| (!wanted.is_empty()).then(|| supersets(host.labels_by_slot(), wanted))),
        };
        Self { host, all: keys.into_iter().map(relation).collect(), between }
    }

    /// Whether the edge in this `slot` of a host `vertex` will do.
    #[inline]
    pub(crate) fn holds(&self, relation: &Relation, vertex: u32, slot: usize) -> bool {
        let (host, [leaving, entering]) = (self.host, &relation.accepted);
        let accepts = |accepted: &[bool], slot| accepted[class(host.labels_by_slot(), slot)];
        host.direction(slot) & relation.compared == relation.direction
            && leaving.as_ref().is_none_or(|accepted| accepts(accepted, slot))
            && entering.as_ref().is_none_or(|accepted| {
                host.slot(host.ends()[slot], vertex).is_some_and(|back| accepts(accepted, back))
            })
    }
}

/// What a pattern vertex needs around its image.
struct Needs<'r> {
    neighbours: Mask,
    by_relation: Vec<(&'r Relation, Mask)>,
    /// Sets of several neighbours, for which as many different host vertices must be found.
    groups: Vec<Mask>,
}

/// For each host vertex, the pattern vertices that it is a candidate for.
pub(crate) fn candidates(query: &Query, setting: &Setting, relations: &Relations) -> Vec<Mask> {
    let (pattern, host) = (&query.pattern, setting.graph);
    let needs = |u: usize| {
        let neighbours = pattern[u].near();
        let parts = |key: &dyn Fn(usize) -> usize| {
            let with_key =
                move |own| (own, members(neighbours).filter(|&v| key(v) == own).map(bit).sum::<Mask>());
            members(neighbours).map(key).unique().map(with_key).collect_vec()
        };
        let by_relation = parts(&|v| relations.between[u][v]).into_iter();
        let by_colour = parts(&|v| query.colours.vertices[v].into()).into_iter().map(|(_, group)| group);
        Needs {
            neighbours,
            by_relation: by_relation.map(|(relation, ends)| (&relations.all[relation], ends)).collect(),
            groups: by_colour.chain([neighbours]).filter(|group| group.count_ones() > 1).unique().collect(),
        }
    };
    let needs = (0..pattern.len()).map(needs).collect_vec();
    let (mut roles, mut is_stale) = (by_labels(query, setting), vec![true; host.vertex_count()]);
    let mut missing = Vec::new();
    for (_, vertex) in (0..ROUNDS).cartesian_product(host.vertices()) {
        if !std::mem::take(&mut is_stale[vertex as usize]) {
            continue;
        }
        let own = roles[vertex as usize];
        let kept = members(own).filter(|&u| needs[u].are_met(vertex, &roles, relations, &mut missing));
        roles[vertex as usize] = kept.map(bit).sum();
        if roles[vertex as usize] != own {
            host.neighbours(vertex).iter().for_each(|&other| is_stale[other as usize] = true);
        }
    }
    roles
}

/// The candidates by their own labels, and by the ends that the question fixes.
fn by_labels(query: &Query, setting: &Setting) -> Vec<Mask> {
    let (pattern, host, labels) = (&query.pattern, setting.graph, setting.graph.labels_by_vertex());
    let mut by_class = vec![0; labels.map_or(1, |labels| labels.values.len())];
    for u in 0..pattern.len() {
        let wanted = query.labelled.as_ref().map_or(&[][..], |graph| graph.vertex_labels(u as u32));
        let accepted = by_class.iter_mut().zip(supersets(labels, wanted));
        accepted.filter(|(_, fits)| *fits).for_each(|(roles, _)| *roles |= bit(u));
    }
    let pins = [(FROM, setting.options.from), (TO, setting.options.to)];
    let pins = pins.into_iter().filter_map(|(mark, image)| pattern.marked(mark).zip(image)).collect_vec();
    let roles = |vertex: u32| {
        let pinned =
            |roles, &(u, image): &(usize, u32)| roles & if image == vertex { bit(u) } else { !bit(u) };
        pins.iter().fold(by_class[class(labels, vertex as usize)], pinned)
    };
    host.vertices().map(roles).collect()
}

impl Needs<'_> {
    /// `missing` is scratch.
    fn are_met(&self, vertex: u32, roles: &[Mask], relations: &Relations, missing: &mut Vec<u32>) -> bool {
        missing.clear();
        missing.extend(self.groups.iter().map(|group| group.count_ones()));
        let mut unseen = self.neighbours;
        for slot in relations.host.slots(vertex) {
            let possible = roles[relations.host.ends()[slot] as usize] & self.neighbours;
            if possible == 0 {
                continue;
            }
            let related =
                self.by_relation.iter().filter(|(relation, _)| relations.holds(relation, vertex, slot));
            let served = possible & related.map(|(_, ends)| ends).sum::<Mask>();
            unseen &= !served;
            for (missing, group) in missing.iter_mut().zip(&self.groups) {
                *missing = missing.saturating_sub((served & group != 0).into());
            }
            if unseen == 0 && missing.iter().all(|&missing| missing == 0) {
                return true;
            }
        }
        self.neighbours == 0
    }
}
