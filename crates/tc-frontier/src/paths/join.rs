//! The transitions that join two branches. No edge runs between them, so their fragments are just put together.

use std::ops::Range;

use super::bounds::Bounds;
use super::classes::Renumbering;
use super::fragments::{Codec, EMPTY, END, WHOLE};
use crate::sweep::{Growth, Layer, Multiplicity, Outbox, Rule, Term};

/// A state of either branch, in the classes of their union.
#[derive(Default)]
struct Half {
    is_whole: bool,
    codes: Vec<u16>,
    /// The ends of the whole path that it has, on either side of its fragments.
    ends: [usize; 2],
}

impl Half {
    fn read(&mut self, key: &[u64], [old, new]: [Codec; 2], number: impl Fn(u8) -> u8) {
        self.codes.clear();
        (self.is_whole, self.ends) = (key[0] == WHOLE, [0; 2]);
        old.read(key, |ends| {
            self.ends = [0, 1].map(|side| self.ends[side] + usize::from(ends[side] == END));
            self.codes.push(new.code(ends.map(&number)));
        });
    }
}

pub(super) struct Join {
    left: Codec,
    rights: Vec<Half>,
    bounds: Bounds,
    /// How many ends the path may have afterwards.
    most_ends: usize,
}

impl Join {
    /// The left branch's classes keep their numbers, and the right one's get these.
    pub(super) fn new(
        [left, right]: [Codec; 2],
        layer: &Layer,
        numbers: &Renumbering,
        bounds: Bounds,
        most_ends: usize,
    ) -> Self {
        let half = |(key, _)| {
            let mut half = Half::default();
            half.read(key, [right, bounds.codec], |class| numbers[usize::from(class)]);
            half
        };
        Self { left, rights: layer.states().map(half).collect(), bounds, most_ends }
    }
}

impl Rule for Join {
    fn words(&self) -> usize {
        self.bounds.words
    }

    fn width(&self) -> usize {
        self.bounds.classes
    }

    fn fan_out(&self) -> usize {
        self.rights.len()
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
        let (codec, mut own) = (self.bounds.codec, Half::default());
        let (mut start, mut key) = (vec![0; self.words()], vec![0; self.words()]);
        for (old, left) in layer.states_in(bucket, states) {
            own.read(old, [self.left, codec], |class| class);
            codec.write(&own.codes, &mut start);
            for (other, right) in self.rights.iter().zip(0..) {
                let ends = [0, 1].map(|side| own.ends[side] + other.ends[side]);
                if ends[0] + ends[1] > self.most_ends || (codec.is_directed && ends.contains(&2)) {
                    continue;
                }
                key.copy_from_slice(&start);
                other.codes.iter().for_each(|&code| codec.insert(code, &mut key));
                match (own.is_whole, other.is_whole) {
                    (false, false) => {}
                    (true, false) | (false, true) if key[0] == EMPTY => key[0] = WHOLE,
                    _ => continue,
                }
                outbox.push(&key, Term { left, right, times: Multiplicity::ONE });
            }
        }
    }

    fn growth(&self, keys: &[u64], bounds: &mut Vec<Growth>) {
        self.bounds.growth(keys, bounds);
    }
}
