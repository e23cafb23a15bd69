//! Builds one bucket of a new layer from the transitions that lead to it.
//!
//! Each pass over the transitions is a short loop of its own, so that its cache misses overlap.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use tc_plan::{Control, Error};

use super::automaton::{Growth, Rule};
use super::goal::Goal;
use super::layer::{Bucket, Layer, Place, Sizes, Window, hash};
use super::meter::{Charge, Meter, bytes_of};
use super::numbers::add_products;
use super::outbox::{Parcel, Term};
use super::product::for_each_run;

/// A step's operands, and what it is to keep.
pub(crate) struct Operands<'a> {
    pub(crate) rule: &'a dyn Rule,
    pub(crate) left: &'a Layer,
    pub(crate) right: &'a Layer,
    pub(crate) rights: &'a [Place],
    pub(crate) goal: Goal,
    /// The limbs of every number on all three sides; none if only the states are wanted.
    pub(crate) limbs: Option<usize>,
    pub(crate) keeps_terms: bool,
    pub(crate) control: &'a Control,
}

/// It shares no cache line with another, which another thread may be at.
#[repr(align(128))]
pub(crate) struct Builder {
    pub(crate) bucket: Bucket,
    /// If they are kept, all the terms so far, each with its state.
    pub(crate) terms: Vec<(Term, u32)>,
    /// The sum of the counts of all the terms so far.
    pub(crate) count: u64,
    /// Each state's position, by its key.
    table: HashTable<u32>,
    growth: Vec<Growth>,
    /// For each state, the sizes that its terms have reached.
    reached: Vec<Sizes>,
    /// For each term at hand, its state.
    targets: Vec<u32>,
    charge: Charge,
}

impl Builder {
    pub(crate) fn new(meter: &Meter) -> Self {
        Self {
            bucket: Bucket::new(meter),
            terms: Vec::new(),
            count: 0,
            table: HashTable::new(),
            growth: Vec::new(),
            reached: Vec::new(),
            targets: Vec::new(),
            charge: meter.charge(),
        }
    }

    /// Between steps, takes an old bucket to build the next in.
    pub(crate) fn reuse(&mut self, bucket: Bucket) {
        self.bucket = bucket;
        self.bucket.clear();
    }

    /// Gives the bucket away, and starts again.
    pub(crate) fn finish(&mut self, meter: &Meter) -> Bucket {
        self.table.clear();
        self.growth.clear();
        self.reached.clear();
        self.count = 0;
        std::mem::replace(&mut self.bucket, Bucket::new(meter))
    }

    pub(crate) fn absorb(&mut self, parcels: &[&Parcel], operands: &Operands) -> Result<(), Error> {
        operands.control.check()?;
        let (words, known) = (operands.rule.words(), self.bucket.keys.len());
        self.targets.clear();
        for parcel in parcels {
            match words {
                1 => self.look_up(&parcel.keys, 1),
                2 => self.look_up(&parcel.keys, 2),
                _ => self.look_up(&parcel.keys, words),
            }
        }
        operands.rule.growth(&self.bucket.keys[known..], &mut self.growth);
        self.reached.resize(self.growth.len(), Sizes::NONE);
        self.bucket.windows.resize(self.growth.len(), Window::DEAD);
        self.for_each_term(parcels, |builder, term, state| {
            let sizes = term.left.window.sizes.plus(operands.rights[term.right as usize].window.sizes);
            builder.reached[state] = builder.reached[state].hull(sizes);
        });
        self.open_windows(operands)?;
        match operands.limbs {
            None => {}
            Some(1) => self.add_terms(parcels, operands, 1),
            Some(2) => self.add_terms(parcels, operands, 2),
            Some(3) => self.add_terms(parcels, operands, 3),
            Some(limbs) => self.add_terms(parcels, operands, limbs),
        }
        if operands.keeps_terms {
            self.for_each_term(parcels, |builder, term, state| {
                if !builder.bucket.windows[state].sizes.is_empty() {
                    builder.terms.push((*term, state as u32));
                }
            });
        }
        let lists = bytes_of(&self.growth) + bytes_of(&self.reached) + bytes_of(&self.targets);
        self.charge.set(self.table.allocation_size() + lists + bytes_of(&self.terms), operands.control)
    }

    #[inline(always)]
    fn for_each_term(&mut self, parcels: &[&Parcel], mut visit: impl FnMut(&mut Self, &Term, usize)) {
        let (targets, mut start) = (std::mem::take(&mut self.targets), 0);
        for parcel in parcels {
            for (term, &state) in parcel.terms.iter().zip(&targets[start..]) {
                visit(self, term, state as usize);
            }
            start += parcel.terms.len();
        }
        self.targets = targets;
    }

    /// Finds each key's state, or makes it.
    #[inline(always)]
    fn look_up(&mut self, keys: &[u64], words: usize) {
        let Self { table, targets, bucket: Bucket { keys: known, .. }, .. } = self;
        for key in keys.chunks_exact(words) {
            let key_of = |&state: &u32| &known[state as usize * words..][..words];
            let next = table.len() as u32;
            match table.entry(hash(key), |state| key_of(state) == key, |state| hash(key_of(state))) {
                Entry::Occupied(entry) => targets.push(*entry.get()),
                Entry::Vacant(entry) => {
                    entry.insert(next);
                    targets.push(next);
                    known.extend_from_slice(key);
                }
            }
        }
    }

    /// Gives each state a window for the sizes that it has reached and can finish from. A window that has to
    /// grow moves to the end of the numbers.
    fn open_windows(&mut self, operands: &Operands) -> Result<(), Error> {
        let wanted = self.reached.iter().zip(&self.growth).map(|(reached, &growth)| {
            Some(reached.meet(operands.goal.allows(growth)))
                .filter(|sizes| !sizes.is_empty())
                .unwrap_or(Sizes::NONE)
        });
        let mut offset = self.bucket.numbers.len();
        let moved = wanted.clone().zip(&self.bucket.windows).filter(|(sizes, window)| *sizes != window.sizes);
        let added = operands.limbs.map_or(0, |_| moved.map(|(sizes, _)| sizes.len()).sum());
        self.bucket.grow(offset + added, operands.limbs.unwrap_or(1), operands.control)?;
        for (sizes, window) in
            wanted.zip(&mut self.bucket.windows).filter(|(sizes, window)| *sizes != window.sizes)
        {
            let old = std::mem::replace(window, Window { sizes, offset: offset as u32 });
            if operands.limbs.is_some() {
                offset += sizes.len();
                if !old.sizes.is_empty() {
                    self.bucket.numbers.copy_within(
                        old.offset as usize,
                        window.index(old.sizes.start),
                        old.sizes.len(),
                    );
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn add_terms(&mut self, parcels: &[&Parcel], operands: &Operands, limbs: usize) {
        self.for_each_term(
            parcels,
            #[inline(always)]
            |builder, &Term { left, right, times }, state| {
                let (right, target) = (operands.rights[right as usize], builder.bucket.windows[state]);
                let sources = operands.left.buckets[left.bucket as usize].numbers.words();
                let factors = operands.right.buckets[right.bucket as usize].numbers.words();
                let targets = builder.bucket.numbers.words_mut();
                for_each_run(
                    left.window,
                    right.window,
                    target,
                    #[inline(always)]
                    |i, j, len| {
                        let targets = &mut targets[target.words(i + j, len, limbs)];
                        let factor = &factors[right.window.index(j) * limbs..][..limbs];
                        add_products(targets, &sources[left.window.words(i, len, limbs)], factor, times);
                    },
                );
            },
        );
    }
}
