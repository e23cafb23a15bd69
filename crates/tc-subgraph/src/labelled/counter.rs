//! Counts the embeddings that extend a partial one, without listing them.
//!
//! - Free vertices that no edge joins and whose domains do not meet are independent, so their counts multiply.
//! - A component that comes again with the same domains is looked up in the [cache](super::cache).
//! - A component without edges is counted by a [formula](super::leaves).
//! - Otherwise one vertex is placed in every way. If the component's automorphisms give it an orbit of t vertices, then it
//!   has the least image among them in one embedding out of t, and only those are looked for.
//! - In a host that is rich in [twins](super::twins), it is placed on one of each class instead.

use hashbrown::HashMap;
use rand::Rng;
use tc_graph::pattern::{Mask, bit, members};
use tc_plan::{Control, Error, Unit};

use super::blocks;
use super::cache::Cache;
use super::leaves::{Leaves, MAX_LEAVES};
use super::number::Number;
use super::space::Space;
use super::state::{Set, State};

/// The most orbits that are remembered.
const MAX_ORBITS: usize = 1 << 12;

/// A unit's part of the search. Branches are numbered down to some depth, and dealt out by their numbers.
#[derive(Clone, Copy)]
pub(super) struct Deal {
    pub(super) unit: Unit,
    /// How many more choices go into a branch's number.
    pub(super) depth: usize,
    pub(super) branch: usize,
}

impl Deal {
    /// The deal below one of several choices.
    fn after(self, choice: usize) -> Self {
        Self { depth: self.depth - 1, branch: (self.branch * 1_000_003 + choice) % (1 << 40), ..self }
    }
}

/// What a search learns, and the next on the same [`Space`] can use.
pub(super) struct Memory {
    cache: Cache,
    /// By component, vertex, and the classes of vertices that are alike.
    orbits: HashMap<Vec<u8>, Mask>,
}

impl Memory {
    pub(super) fn new(bytes: usize) -> Self {
        Self { cache: Cache::new(bytes), orbits: HashMap::new() }
    }
}

pub(super) struct Counter<'s> {
    pub(super) state: State<'s>,
    memory: &'s mut Memory,
    leaves: Leaves,
    /// The keys of the components that are being counted.
    keys: Vec<u64>,
    colours: Vec<u8>,
    /// Placings and formulas so far.
    pub(super) steps: u64,
    /// After so many, it gives up with [`Error::Effort`].
    pub(super) most_steps: u64,
    control: &'s Control,
}

impl<'s> Counter<'s> {
    pub(super) fn new(space: &'s Space, memory: &'s mut Memory, control: &'s Control) -> Self {
        let (leaves, keys, colours) = Default::default();
        Self {
            state: State::new(space),
            memory,
            leaves,
            keys,
            colours,
            steps: 0,
            most_steps: u64::MAX,
            control,
        }
    }

    /// The total weight of the ways to place the `free` vertices, or one unit's part of it.
    pub(super) fn count(&mut self, mut free: Mask, mut deal: Option<Deal>) -> Result<Number, Error> {
        if let Some(Deal { unit, branch, .. }) = deal.take_if(|deal| deal.depth == 0 || free == 0)
            && !unit.has(branch)
        {
            return Ok(Number::ZERO);
        }
        // The largest component comes last, as any other may turn out to have no embedding.
        let (mut product, mut largest) = (Number::ONE, 0_u128);
        while free != 0 {
            let mut component = self.state.component(free);
            free &= !component;
            if component.count_ones() > largest.count_ones() {
                std::mem::swap(&mut component, &mut largest);
            }
            if component != 0 {
                product = &product * &self.count_component(component)?;
                if product.is_zero() {
                    return Ok(product);
                }
            }
        }
        let last = match deal {
            _ if largest == 0 => return Ok(product),
            Some(deal) if self.is_closed(largest) && !deal.unit.has(deal.branch) => Number::ZERO,
            Some(deal) if !self.is_closed(largest) => self.branch(largest, Some(deal))?,
            _ => self.count_component(largest)?,
        };
        Ok(&product * &last)
    }

    /// Whether the formula counts this component.
    #[inline]
    fn is_closed(&self, component: Mask) -> bool {
        let space = self.state.space;
        component.is_power_of_two()
            || (space.adjacent.is_none()
                && component.count_ones() <= MAX_LEAVES
                && members(component).all(|vertex| space.pattern[vertex].near() & component == 0))
    }

    fn count_component(&mut self, component: Mask) -> Result<Number, Error> {
        let (size, is_closed) = (component.count_ones() as usize, self.is_closed(component));
        if is_closed && size < 4 {
            return Ok(self.by_formula(component));
        }
        let (start, steps) = (self.keys.len(), self.steps);
        if self.memory.cache.is_worthwhile(size) {
            self.state.describe(component, &mut self.keys);
            if let Some(count) = self.memory.cache.get(size, &self.keys[start..]) {
                self.keys.truncate(start);
                return Ok(count);
            }
        }
        let count = if is_closed { self.by_formula(component) } else { self.branch(component, None)? };
        self.memory.cache.earn(size, self.steps - steps);
        if self.keys.len() > start {
            self.memory.cache.insert(&self.keys[start..], count.clone(), self.steps - steps);
            self.keys.truncate(start);
        }
        Ok(count)
    }

    /// About what the formula takes. With weights, it looks at each image.
    #[inline]
    fn formula_steps(&self, leaves: Mask) -> u64 {
        let weighed = members(if self.state.space.is_weighted() { leaves } else { 0 });
        (1 << leaves.count_ones()) / 4 + weighed.map(|leaf| u64::from(self.state.size(leaf))).sum::<u64>() / 8
    }

    #[inline]
    fn by_formula(&mut self, leaves: Mask) -> Number {
        let mark = self.state.mark();
        let count = self.leaves.count(&mut self.state, leaves);
        self.state.release(mark);
        self.steps += self.formula_steps(leaves);
        count
    }

    fn branch(&mut self, component: Mask, deal: Option<Deal>) -> Result<Number, Error> {
        self.control.check()?;
        if self.steps > self.most_steps {
            return Err(Error::Effort);
        }
        let (mark, vertex) = (self.state.mark(), self.choose(component));
        let (images, others) = (self.state.list(vertex), component & !bit(vertex));
        let above = self.orbit(component, vertex) & others;
        let (mut sum, mut choice) = (Number::ZERO, 0);
        for position in 0..self.state.blocks(images).len() {
            for image in self.state.blocks(images)[position].members() {
                let multiplicity = self.state.multiplicity(image);
                if multiplicity == 0 {
                    continue;
                }
                let deal = deal.map(|deal| if images.size > 1 { deal.after(choice) } else { deal });
                choice += 1;
                if deal.is_none_or(|deal| deal.depth > 0 || deal.unit.has(deal.branch)) {
                    let count =
                        self.placing(vertex, image, [others, above], |counter| counter.count(others, deal))?;
                    sum += &if multiplicity == 1 {
                        count
                    } else {
                        &count * &Number::Small(multiplicity as i128)
                    };
                }
            }
        }
        self.state.release(mark);
        Ok(if above == 0 { sum } else { &sum * &Number::Small((above.count_ones() + 1).into()) })
    }

    /// What `rest` counts while the `vertex` has this `image`, times the weight of that. See [`State::place`].
    #[inline]
    pub(super) fn placing(
        &mut self,
        vertex: usize,
        image: u32,
        [others, above]: [Mask; 2],
        rest: impl FnOnce(&mut Self) -> Result<Number, Error>,
    ) -> Result<Number, Error> {
        let mark = self.state.mark();
        self.steps += 1;
        let count = if self.state.place(vertex, image, others, above) { rest(self)? } else { Number::ZERO };
        self.state.remove(vertex);
        self.state.release(mark);
        let is_weighed = self.state.space.is_weighted() && !count.is_zero();
        Ok(if is_weighed { &count * &self.state.weight(vertex, image) } else { count })
    }

    /// The vertex to place next: one with few images and many free neighbours. Stored work depends on it.
    fn choose(&self, component: Mask) -> usize {
        let space = self.state.space;
        let merit = |vertex: usize| {
            let degree = u64::from((space.pattern[vertex].near() & component).count_ones());
            match u64::from(self.state.size(vertex)) {
                0 | 1 => u64::MAX,
                size => ((degree * degree) << 40 | 1 << 16) / size,
            }
        };
        members(component).max_by_key(|&vertex| merit(vertex)).unwrap_or(0)
    }

    /// The orbit of a `vertex` under the automorphisms of its component that keep the domains.
    fn orbit(&mut self, component: Mask, vertex: usize) -> Mask {
        let (state, space) = (&self.state, self.state.space);
        let alike = |vertex: usize| {
            members(space.candidates[vertex].rivals & component)
                .filter(move |&other| state.are_alike(vertex, other))
        };
        let degree = |vertex: usize| (space.pattern[vertex].near() & component).count_ones();
        if space.twins.is_some() || !alike(vertex).any(|other| degree(other) == degree(vertex)) {
            return bit(vertex);
        }
        let key = &mut self.colours;
        key.clear();
        key.extend(members(component).map(|own| alike(own).next().map_or(own, |first| first.min(own)) as u8));
        key.extend(component.to_le_bytes().into_iter().chain([vertex as u8]));
        if let Some(&orbit) = self.memory.orbits.get(key) {
            return orbit;
        }
        let colours = &key[..component.count_ones() as usize];
        let orbits = space.colours.symmetry_within(&space.pattern, component, colours).orbits;
        let position = bit((component & (bit(vertex) - 1)).count_ones() as usize);
        let positions = orbits.into_iter().find(|orbit| orbit & position != 0).unwrap_or(position);
        let orbit = members(component)
            .enumerate()
            .filter(|&(at, _)| positions & bit(at) != 0)
            .map(|(_, own)| bit(own))
            .sum();
        if self.memory.orbits.len() == MAX_ORBITS {
            self.memory.orbits.clear();
        }
        self.memory.orbits.insert(key.clone(), orbit);
        orbit
    }

    /// Knuth's estimate of the steps for the `free` vertices, from one random branch in each component. It knows nothing
    /// of the cache. `widths` gets the sizes of the choices that a [`Deal`] would number.
    ///
    /// An orbit divides the steps below it. Were it put in order as in the search, nearly every random branch would die out.
    pub(super) fn probe(&mut self, mut free: Mask, random: &mut impl Rng, widths: &mut Vec<f64>) -> f64 {
        let (mut steps, mut largest) = (0.0, (0, Vec::new()));
        while free != 0 {
            let (component, mark, mut own) = (self.state.component(free), self.state.mark(), Vec::new());
            free &= !component;
            if self.is_closed(component) {
                steps += self.formula_steps(component) as f64;
                continue;
            }
            let vertex = self.choose(component);
            let (images, others) = (self.state.list(vertex), component & !bit(vertex));
            if let Some((image, width)) = self.any_of(images, random) {
                let orbit = f64::from(self.orbit(component, vertex).count_ones());
                let goes_on = self.state.place(vertex, image, others, 0);
                own.extend((images.size > 1).then_some(width));
                let below = if goes_on { self.probe(others, random, &mut own) } else { 0.0 };
                steps += width * (1.0 + below.min(1e250) / orbit);
                self.state.remove(vertex);
                self.steps += 1;
            }
            self.state.release(mark);
            if component.count_ones() > largest.0 {
                largest = (component.count_ones(), own);
            }
        }
        widths.append(&mut largest.1);
        steps
    }

    /// A random one of the `images`, and the inverse of its chance. That goes by degree, as most of the work is below the hubs.
    fn any_of(&self, images: Set, random: &mut impl Rng) -> Option<(u32, f64)> {
        let tried =
            || blocks::members(self.state.blocks(images)).filter(|&image| self.state.multiplicity(image) > 0);
        let chance = |image: u32| 1 + u64::from(self.state.space.degrees[image as usize]);
        let all: u64 = tried().map(chance).sum();
        let (lot, mut passed) = ((all > 0).then(|| random.random_range(0..all))?, 0);
        let image = tried().find(|&image| {
            passed += chance(image);
            passed > lot
        })?;
        Some((image, all as f64 / chance(image) as f64))
    }
}
