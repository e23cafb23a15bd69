//! Improves an order by simulated annealing.
//!
//! An order's *price* is the sum, over its prefixes, of the guess at their states. Moving one item changes only the
//! prefixes that it passes, each by that one item. So one walk prices all its nearby places, and it goes to one of
//! them with a probability that falls with the price.

use tc_plan::{Error, Planner};

use crate::model::{Cut, MAX_WIDTH, Model};
use crate::random::Random;
use crate::tuning::Tuning;

/// How far an item can move at once: usually, and one time in [`LONG_MOVES`].
const REACH: [usize; 2] = [10, 60];
const LONG_MOVES: usize = 6;

/// The price of one prefix.
fn price(cut: &dyn Cut, sharpness: f64) -> f64 {
    libm::exp((sharpness * cut.log_states()).min(600.0))
}

/// An order with what is quickly known about it.
#[derive(Clone)]
pub(super) struct Priced {
    pub(super) order: Vec<u32>,
    pub(super) price: f64,
    pub(super) width: usize,
}

/// The annealing of one model's orders.
pub(super) struct Annealing<'a> {
    pub(super) model: &'a dyn Model,
    /// The power that guesses are raised to. Under a tight limit on the size, width matters less.
    pub(super) sharpness: f64,
    /// The temperature at the start, as a multiple of the mean price of a prefix. It falls to zero.
    pub(super) heat: f64,
    pub(super) planner: &'a Planner,
}

impl Annealing<'_> {
    /// None if the order is too wide to sweep.
    pub(super) fn price(&self, order: Vec<u32>) -> Result<Option<Priced>, Error> {
        let (mut cut, mut priced) = (self.model.cut(), Priced { order, price: 0.0, width: 0 });
        let fits = priced.order.iter().all(|&item| {
            cut.toggle(item);
            (priced.price, priced.width) =
                (priced.price + price(&*cut, self.sharpness), priced.width.max(cut.width()));
            priced.width <= MAX_WIDTH
        });
        self.spend(cut.steps())?;
        Ok(fits.then_some(priced))
    }

    fn spend(&self, steps: usize) -> Result<(), Error> {
        self.planner.spend(self.planner.tuning::<Tuning>().elementary * steps as f64)
    }

    /// The best order that so many passes over the items come by.
    pub(super) fn improve(&self, start: Priced, passes: usize, random: &mut Random) -> Result<Priced, Error> {
        let (mut order, mut best) = (start.order.clone(), start);
        for left in (0..passes).rev() {
            self.pass(&mut order, self.heat * left as f64 / passes as f64, random)?;
            best = self.price(order.clone())?.filter(|priced| priced.price < best.price).unwrap_or(best);
        }
        Ok(best)
    }

    /// Offers each position's item a move.
    fn pass(&self, order: &mut [u32], heat: f64, random: &mut Random) -> Result<(), Error> {
        let (mut cut, mut charged) = (self.model.cut(), 0);
        let cut = &mut *cut;
        let toggle_and_price = |cut: &mut dyn Cut, item: u32| {
            cut.toggle(item);
            price(cut, self.sharpness)
        };
        // The price of each prefix, by its last position.
        let mut prices: Vec<f64> = order.iter().map(|&item| toggle_and_price(cut, item)).collect();
        order.iter().for_each(|&item| cut.toggle(item));
        let (mut total, mut later, mut earlier) = (prices.iter().sum::<f64>(), Vec::new(), Vec::new());
        for at in 0..order.len() {
            let (item, reach) = (order[at], REACH[usize::from(random.below(LONG_MOVES) == 0)]);
            // The cut is the prefix before the item. Moving it later takes it out of the prefixes that it passes.
            let ahead = &order[at + 1..order.len().min(at + 1 + reach)];
            later.clear();
            later.extend(ahead.iter().map(|&other| toggle_and_price(cut, other)));
            ahead.iter().chain([&item]).for_each(|&other| cut.toggle(other));
            let behind = &order[at.saturating_sub(reach)..at];
            earlier.clear();
            earlier.extend(behind.iter().rev().map(|&other| toggle_and_price(cut, other)));
            behind.iter().for_each(|&other| cut.toggle(other));

            // The least change, less Gumbel noise, is a draw from the Boltzmann distribution.
            let temperature = heat * libm::sqrt(total.max(0.0) / order.len() as f64) * libm::sqrt(prices[at]);
            let mut noise =
                || if heat > 0.0 { temperature * libm::log(-libm::log(random.fraction())) } else { 0.0 };
            let mut best = (noise(), 0.0, at);
            let mut consider = |change: f64, place: usize| {
                let drawn = change + noise();
                best = if drawn <= best.0 { (drawn, change, place) } else { best };
                change
            };
            later
                .iter()
                .zip(at..)
                .fold(0.0, |change, (new, old)| consider(change + new - prices[old], old + 1));
            earlier
                .iter()
                .zip((0..at).rev())
                .fold(0.0, |change, (new, old)| consider(change + new - prices[old], old));
            let (_, change, place) = best;
            total += change;
            if place > at {
                order[at..=place].rotate_left(1);
                prices[at..place].copy_from_slice(&later[..place - at]);
                [item, order[at]].into_iter().for_each(|other| cut.toggle(other));
            } else {
                order[place..=at].rotate_right(1);
                prices[place..at].iter_mut().rev().zip(&earlier).for_each(|(old, new)| *old = *new);
            }
            self.spend(cut.steps() - std::mem::replace(&mut charged, cut.steps()) + 24 * reach)?;
        }
        Ok(())
    }
}
