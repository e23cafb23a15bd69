//! Sharing a batch out among engines. Item i has the answer i, whichever engine gives it.

use std::cell::RefCell;

use itertools::Itertools;
use tc_plan::batch::*;
use tc_plan::*;

/// Each item's seconds by the engine `apart`, its seconds by `together`, and the effort that this takes to plan it.
/// Then whether `together` bids first.
struct Prices(Vec<[f64; 3]>, bool);

/// Takes one item at a time.
struct Apart;
/// Takes as long for several items as for the dearest, and a byte for each. Infinite seconds mean too wide a host.
struct Together;

impl Batch for Prices {
    fn items(&self) -> usize {
        self.0.len()
    }

    fn engines(&self) -> Vec<&dyn Engine<Self>> {
        vec![&Apart, &Together]
    }

    fn candidates(&self) -> Vec<&dyn Engine<Self>> {
        if self.1 { vec![&Together, &Apart] } else { self.engines() }
    }

    fn plain(&self, item: usize) -> Option<Layout<Self>> {
        (self.0[item][0] == 0.0).then(|| layout(&[item], 0.0))
    }
}

fn layout(items: &[usize], seconds: f64) -> Layout<Prices> {
    let numbers = items.iter().map(|&item| vec![Monomial::new(item, [])]).collect();
    Layout::new(
        Cost::new(seconds, items.len() as f64),
        |_, _| Ok(Plan::sum([]).then(Step::Evaluate(numbers))),
    )
}

impl Algorithm for Apart {
    fn name(&self) -> &'static str {
        "apart"
    }

    fn revision(&self) -> u32 {
        1
    }
}

impl Engine<Prices> for Apart {
    fn lay_out(&self, batch: &Prices, items: &[usize], _: &Planner) -> Result<Layout<Prices>, Error> {
        Ok(layout(items, batch.0[items[0]][0]))
    }
}

impl Algorithm for Together {
    fn name(&self) -> &'static str {
        "together"
    }

    fn revision(&self) -> u32 {
        1
    }
}

impl Engine<Prices> for Together {
    fn lay_out(&self, batch: &Prices, items: &[usize], _: &Planner) -> Result<Layout<Prices>, Error> {
        Ok(layout(items, items.iter().map(|&item| batch.0[item][1]).fold(0.0, f64::max)))
    }

    fn bid(&self, batch: &Prices, wanted: &[Wanted], planner: &Planner) -> Bid<Prices> {
        if wanted.iter().any(|own| batch.0[own.item][1].is_infinite()) {
            return Bid::refusal(wanted, &Error::Width { width: 66, needed: 1e40, limit: 9 });
        }
        let (mut bid, mut items) = (Bid::default(), Vec::new());
        for &Wanted { item, .. } in wanted {
            match planner.foresee(batch.0[item][2]).and_then(|()| planner.spend(batch.0[item][2])) {
                Ok(()) => items.push(item),
                Err(error) => bid.others.push((item, Err(error))),
            }
        }
        let (attempt, weights) = (planner.enter(self), items.iter().map(|&item| (item, batch.0[item][1])));
        let layout = self.lay_out(batch, &items, &attempt).unwrap();
        bid.offers.extend((!items.is_empty()).then(|| Offer::new(weights, layout, attempt)));
        bid
    }
}

fn planner(memory: u64) -> Planner {
    Planner::new(&Control::default().with_memory(memory))
}

/// Each plan's items. Every plan must replay, and the answers come in order.
fn plans(prices: &[[f64; 3]], memory: u64) -> Vec<Vec<usize>> {
    let (batch, mut answers) = (Prices(prices.into(), false), Vec::new());
    let report = |item, numbers| answers.push((item, numbers));
    Schedule::new(&batch, planner(memory)).run(vec![1; prices.len()], &Control::default(), report).unwrap();
    assert_eq!(answers, (0..prices.len()).map(|item| (item, vec![item.into()])).collect_vec());
    let mut schedule = Schedule::new(&batch, planner(memory));
    let replayed =
        std::iter::from_fn(|| schedule.next_plan().unwrap()).map(|Scheduled { items, plan, .. }| {
            let record = plan.record(Shard::WHOLE);
            assert!(
                replay(&batch, &items, record.outline().choices().unwrap(), planner(0))
                    .unwrap()
                    .fits(&record)
            );
            items
        });
    replayed.collect()
}

#[test]
fn items_that_are_cheaper_only_together_go_together() {
    let [own, plain] = [[0.2, 0.5, 0.0], [0.0; 3]];
    assert_eq!(plans(&[own, own], 9), [[0], [1]]);
    assert_eq!(plans(&[own, plain, own, own], 9), [vec![0, 2, 3], vec![1]]);
    assert_eq!(plans(&[own; 6], 3), [[0, 1, 2], [3, 4, 5]]);
}

#[test]
fn an_offer_gives_up_an_item_only_if_that_saves_it_time() -> Result<(), Error> {
    let first_plan = |prices: [[f64; 3]; 2]| {
        Ok::<_, Error>(Schedule::new(&Prices(prices.into(), true), planner(9)).next_plan()?.unwrap().items)
    };
    assert_eq!(first_plan([[9.0, 0.5, 0.0], [0.1, 0.5, 0.0]])?, [0, 1]);
    assert_eq!(first_plan([[9.0, 0.1, 0.0], [0.1, 0.5, 0.0]])?, [0]);
    Ok(())
}

#[test]
fn cheap_items_do_not_wait_for_a_long_plan() {
    let prices = [1e-3, 1e-2, 2.0, 50.0, 100.0].map(|seconds| [1e3, seconds, 0.0]);
    assert_eq!(plans(&prices, 9), [vec![0, 1], vec![2], vec![0, 1, 2, 3, 4]]);
    let batch = Prices(prices.into(), false);
    assert_eq!(Schedule::new(&batch, planner(9)).unwatched().next_plan().unwrap().unwrap().items.len(), 5);
}

#[test]
fn planning_goes_on_only_for_a_long_run_and_after_the_cheap_answers() -> Result<(), Error> {
    let [cheap, long, short] = [[0.1, 0.1, 0.0], [1e6, 1.0, 30.0], [20.0, 1.0, 30.0]];
    assert_eq!(plans(&[cheap, long, long], 9), [vec![0], vec![1, 2]]);
    assert_eq!(plans(&[cheap, short, short], 9), [[0], [1], [2]]);

    let batch = Prices(vec![cheap, long], false);
    let [first, second] =
        <[_; 2]>::try_from(compare(&batch, &planner(9), true)?).unwrap().map(Result::unwrap);
    assert!(!first.is_provisional && second.is_provisional);
    assert_eq!((second.choice, &second.prices[1]), (0, &("together", Err(Error::Effort))));
    Ok(())
}

#[test]
fn planning_again_never_raises_the_estimate() -> Result<(), Error> {
    let (batch, estimates) =
        (Prices(vec![[1e9, 100.0, 0.0], [500.0, 1.0, 30.0]], false), RefCell::new(Vec::new()));
    let note = |seconds| estimates.borrow_mut().push(seconds);
    Schedule::new(&batch, planner(9)).unwatched().on_estimate(&note).next_plan()?;
    // Each survey gives one for each of the two engines.
    let estimates = estimates.take();
    assert!(estimates.len() > 2 && estimates.is_sorted_by(|a, b| a >= b), "{estimates:?}");
    Ok(())
}

#[test]
fn a_schedule_can_be_taken_up_again() -> Result<(), Error> {
    let batch = Prices(vec![[0.0; 3], [1.0, 0.5, 0.0], [1.0, 0.5, 0.0], [1.0, 0.5, 0.0]], false);
    for (earlier, next) in [(vec![vec![0]], vec![1, 2, 3]), (vec![vec![0], vec![2]], vec![1, 3])] {
        let mut schedule = Schedule::new(&batch, planner(9));
        schedule.follow(&earlier)?;
        assert_eq!(schedule.next_plan()?.unwrap().items, next);
    }
    assert!(matches!(Schedule::new(&batch, planner(0)).check(), Err(Error::Memory { .. })));
    Ok(())
}

#[test]
fn a_very_long_plan_names_the_width_that_rules_another_engine_out() -> Result<(), Error> {
    for (seconds, remarks) in [(10.0, 0), (1e9, 1)] {
        let batch = Prices(vec![[seconds, f64::INFINITY, 0.0]], false);
        let plan = Schedule::new(&batch, planner(9)).next_plan()?.unwrap().plan;
        assert_eq!(plan.remarks().iter().filter(|remark| remark.contains("a width of 66")).count(), remarks);
    }
    Ok(())
}
