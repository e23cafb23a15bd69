//! The transitions that add one vertex to a set of fragments.
//!
//! The vertex is left out, or each of its two *ports* is left open, ends the path, or takes an end that is next to
//! it. An end whose last neighbour it is must be taken. The fragments that it does not touch are only renumbered.

use std::ops::Range;

use super::bounds::Bounds;
use super::classes::{DEAD, Renumbering};
use super::fragments::{Codec, EMPTY, END, WHOLE};
use crate::sweep::{Growth, Layer, Multiplicity, Outbox, Place, Rule, Term};

/// The choice to leave the vertex out. The others follow, as [`Add::choice`] numbers them.
const SKIP: u32 = 0;
/// In place of a group: a port that takes no end.
const NO_GROUP: usize = usize::MAX;

pub(super) struct Add {
    pub(super) old: Codec,
    pub(super) bounds: Bounds,
    pub(super) numbers: Renumbering,
    /// By old class: 0 if the vertex is not next to it. Otherwise 1, or its position from 1 among those that are,
    /// if edges are told apart.
    pub(super) ranks: [u8; 256],
    /// One more than the greatest rank.
    pub(super) stride: u32,
    /// The class of either port if it is left open, or [`DEAD`].
    pub(super) own: [u8; 2],
    /// Whether both can be left open.
    pub(super) can_stand_alone: bool,
    /// Whether either port must end the path. In an undirected host only the first does.
    pub(super) is_terminal: [bool; 2],
    /// Whether it may.
    pub(super) may_end: [bool; 2],
    /// How many ends the path may have afterwards.
    pub(super) most_ends: usize,
    /// By new class, its neighbour if it has just one.
    pub(super) sole_neighbours: [Option<u32>; 256],
}

/// Equal fragments, of which the vertex touches an end.
#[derive(Clone, Copy)]
struct Group {
    old: [u8; 2],
    count: u32,
    /// Their code if they are left as they are, and whether each then doubles the count.
    code: u16,
    doubles: bool,
    is_stuck: bool,
}

/// One thing that a port can do.
#[derive(Clone, Copy)]
struct Port {
    group: usize,
    count: u32,
    /// The class of the end that the new fragment gets on this side.
    far: u8,
    rank: u8,
    /// 1 if it takes an end that must be taken.
    saves: u32,
}

impl Port {
    fn loose(far: u8) -> Self {
        Self { group: NO_GROUP, count: 1, far, rank: 0, saves: 0 }
    }

    fn is_open(self) -> bool {
        self.group == NO_GROUP && self.far != END
    }

    fn ends_path(self) -> bool {
        self.group == NO_GROUP && self.far == END
    }
}

/// One state, taken apart.
#[derive(Default)]
struct State {
    /// The new codes of the untouched fragments, and their key.
    codes: Vec<u16>,
    rest: Vec<u64>,
    groups: Vec<Group>,
    /// The ends that must be taken.
    dying: u32,
    /// The ends of the whole path that it has, on either side of its fragments.
    ends: [usize; 2],
    /// Whether it is one untouched fragment that [is stuck](Add::is_stuck), and whether the new key has any such.
    was_stuck: bool,
    is_stuck: bool,
    /// Room for a new key.
    key: Vec<u64>,
}

impl Add {
    /// The position of a choice, by the ranks of the ends that it takes.
    pub(super) fn choice(stride: u32, ranks: [u8; 2], opens: bool) -> u32 {
        1 + 2 * (u32::from(ranks[0]) * stride + u32::from(ranks[1])) + u32::from(opens)
    }

    /// Whether both ends of a fragment can go on only to one and the same vertex. It must then be a whole cycle.
    #[inline(always)]
    fn is_stuck(&self, [a, b]: [u8; 2]) -> bool {
        let sole = self.sole_neighbours[usize::from(a)];
        sole.is_some() && sole == self.sole_neighbours[usize::from(b)]
    }

    /// Sends out the new key, unless it has a stuck fragment in vain.
    #[inline(always)]
    fn send(&self, state: &State, term: Term, outbox: &mut Outbox) {
        if !state.is_stuck || (self.bounds.is_cycle && self.bounds.codec.is_single(&state.key)) {
            outbox.push(&state.key, term);
        }
    }

    #[inline(always)]
    fn take_apart(&self, key: &[u64], state: &mut State) {
        let new = self.bounds.codec;
        state.codes.clear();
        state.groups.clear();
        (state.dying, state.ends) = (0, [0; 2]);
        self.old.read(
            key,
            #[inline(always)]
            |old| {
                let [a, b] = old.map(|class| self.numbers[usize::from(class)]);
                state.ends = [state.ends[0] + usize::from(a == END), state.ends[1] + usize::from(b == END)];
                if self.ranks[usize::from(old[0])] | self.ranks[usize::from(old[1])] == 0 {
                    return state.codes.push(new.ordered_code([a, b]));
                }
                state.dying += u32::from(a == DEAD) + u32::from(b == DEAD);
                match state.groups.last_mut() {
                    Some(group) if group.old == old => group.count += 1,
                    _ => {
                        let doubles = a == b && old[0] != old[1];
                        state.groups.push(Group {
                            old,
                            count: 1,
                            code: new.code([a, b]),
                            doubles,
                            is_stuck: self.is_stuck([a, b]),
                        });
                    }
                }
            },
        );
        new.write(&state.codes, &mut state.rest);
        state.was_stuck = false;
        if state.codes.len() == 1 {
            new.read(&state.rest, |ends| state.was_stuck = self.is_stuck(ends));
        }
    }

    /// What the port on one side can do: 0 is the side on which a directed path comes in.
    #[inline(always)]
    fn list_ports(&self, state: &State, side: usize, ports: &mut Vec<Port>) {
        let is_directed = self.old.is_directed;
        ports.clear();
        if self.own[side] != DEAD && state.dying < 2 {
            ports.push(Port::loose(self.own[side]));
        }
        if self.may_end[side] && state.dying < 2 && !(is_directed && state.ends[side] > 0) {
            ports.push(Port::loose(END));
        }
        for (group, &Group { old, count, .. }) in state.groups.iter().enumerate() {
            for taken in 0..2 {
                let (near, far) = (usize::from(old[taken]), self.numbers[usize::from(old[1 - taken])]);
                let fits = if is_directed { taken != side } else { taken == 0 || old[0] != old[1] };
                if fits && self.ranks[near] != 0 && far != DEAD {
                    let saves = (self.numbers[near] == DEAD).into();
                    ports.push(Port { group, count, far, rank: self.ranks[near], saves });
                }
            }
        }
    }

    /// Writes the key of the fragments that are not `taken`, and gives the doublings that they bring.
    #[inline(always)]
    fn write_others(&self, state: &mut State, taken: [usize; 2]) -> u32 {
        match (&mut state.key[..], &state.rest[..]) {
            ([word], [rest]) => *word = *rest,
            (key, rest) => key.copy_from_slice(rest),
        }
        let mut doublings = 0;
        state.is_stuck = state.was_stuck;
        for (position, group) in state.groups.iter().enumerate() {
            let count = group.count - u32::from(taken[0] == position) - u32::from(taken[1] == position);
            (0..count).for_each(|_| self.bounds.codec.insert(group.code, &mut state.key));
            doublings += count * u32::from(group.doubles);
            state.is_stuck |= count > 0 && group.is_stuck;
        }
        doublings
    }

    /// Sends out the transition in which the ports do these two things, in `count` ways.
    #[inline(always)]
    fn link(&self, state: &mut State, ports: [Port; 2], count: u32, left: Place, outbox: &mut Outbox) {
        let [p, q] = ports;
        let ends = state.ends[0] + state.ends[1] + usize::from(p.ends_path()) + usize::from(q.ends_path());
        let stands_alone = p.is_open() && q.is_open();
        if count == 0 || p.saves + q.saves != state.dying || ends > self.most_ends {
            return;
        }
        if stands_alone && !self.can_stand_alone {
            return;
        }
        let mut doublings = self.write_others(state, [p.group, q.group]);
        if p.far != END || q.far != END {
            self.bounds.codec.insert(self.bounds.codec.code([p.far, q.far]), &mut state.key);
            doublings += u32::from(p.far == q.far && !stands_alone);
            state.is_stuck |= self.is_stuck([p.far, q.far]);
        } else if state.key[0] == EMPTY {
            state.key[0] = WHOLE;
        } else {
            return;
        }
        let right = Self::choice(self.stride, [p.rank, q.rank], p.is_open() || q.is_open());
        self.send(state, Term { left, right, times: Multiplicity { count, doublings } }, outbox);
    }

    /// Closes the only fragment to a cycle. An undirected one counts twice, as one of two like ends does already.
    #[inline(always)]
    fn close(&self, state: &mut State, left: Place, outbox: &mut Outbox) {
        let (&[Group { old, count: 1, .. }], []) = (&state.groups[..], &state.codes[..]) else { return };
        let ranks = [old[1], old[0]].map(|class| self.ranks[usize::from(class)]);
        if !ranks.contains(&0) {
            let times =
                Multiplicity { count: 1, doublings: (!self.old.is_directed && old[0] != old[1]).into() };
            state.key.fill(WHOLE);
            outbox.push(&state.key, Term { left, right: Self::choice(self.stride, ranks, false), times });
        }
    }
}

/// The ways to take two ends, which cannot be those of one fragment.
#[inline(always)]
fn ways(p: Port, q: Port) -> u32 {
    p.count * (q.count - u32::from(p.group == q.group && p.group != NO_GROUP))
}

impl Rule for Add {
    fn words(&self) -> usize {
        self.bounds.words
    }

    fn width(&self) -> usize {
        self.bounds.classes
    }

    fn fan_out(&self) -> usize {
        2
    }

    fn has_fragments(&self) -> bool {
        true
    }

    fn has_dear_bounds(&self) -> bool {
        self.bounds.distances.is_some()
    }

    fn stratum(&self, key: &[u64]) -> usize {
        self.bounds.stratum(key)
    }

    fn log_keys(&self, stratum: usize) -> f64 {
        self.bounds.log_keys(stratum)
    }

    fn most_growth(&self) -> u32 {
        self.bounds.outside
    }

    fn expand(&self, layer: &Layer, bucket: usize, states: Range<usize>, outbox: &mut Outbox) {
        let mut state = State { rest: vec![0; self.words()], key: vec![0; self.words()], ..State::default() };
        let (state, mut ports) = (&mut state, [Vec::new(), Vec::new()]);
        let has_sides = self.old.is_directed || self.is_terminal[0];
        for (key, left) in layer.states_in(bucket, states) {
            if key[0] == WHOLE {
                state.key.fill(WHOLE);
                outbox.push(&state.key, Term { left, right: SKIP, times: Multiplicity::ONE });
                continue;
            }
            self.take_apart(key, state);
            if state.dying > 2 {
                continue;
            }
            if state.dying == 0 && self.is_terminal == [false; 2] {
                let times = Multiplicity { count: 1, doublings: self.write_others(state, [NO_GROUP; 2]) };
                self.send(state, Term { left, right: SKIP, times }, outbox);
            }
            if self.bounds.is_cycle {
                self.close(state, left, outbox);
            }
            for (side, ports) in ports.iter_mut().enumerate().take(1 + usize::from(has_sides)) {
                match self.is_terminal[side] {
                    true => *ports = vec![Port::loose(END)],
                    false => self.list_ports(state, side, ports),
                }
            }
            for (position, &p) in ports[0].iter().enumerate() {
                let partners = if has_sides { &ports[1][..] } else { &ports[0][position..] };
                for (offset, &q) in partners.iter().enumerate() {
                    let is_unordered = !has_sides && offset == 0 && p.group != NO_GROUP;
                    self.link(state, [p, q], ways(p, q) >> u32::from(is_unordered), left, outbox);
                }
            }
        }
    }

    fn growth(&self, keys: &[u64], bounds: &mut Vec<Growth>) {
        self.bounds.growth(keys, bounds);
    }
}
