//! What the values of a wide table say about its ends, over the whole file.
//!
//! The rule: the ends are two columns of one kind that share names and list a simple graph. The columns that were chosen
//! stand unless another pair is far better in one of these ways, or they share nothing and one of them looks like a score,
//! a time, a record number or a label. Another pair is taken only where nothing else could be meant.

use super::columns::unclear;
use super::region::Region;
use super::values::{Kind, Values, magnitudes};
use crate::budget::Budget;
use crate::error::Result;
use crate::listed::SURE_ROWS;
use crate::number::natural;
use crate::table::{Record, Sample, Table};

/// The share of their names that two columns must have in common to be likely ends.
const LIKELY: f64 = 0.25;

/// "Far better" is by this factor. Small weights fall among the vertex numbers by chance, so a mere lead means nothing.
const LEAD: f64 = 4.0;

/// The share of unshared names that sampling and a few leaves may account for.
const NOISE: f64 = 0.03;

struct Evidence<'e> {
    /// The sample's rows of edges.
    rows: &'e [Record<'e>],
    /// The tail, the head, and then the other columns that nearly every row fills.
    columns: Vec<Values>,
}

type Pair<'v> = [&'v Values; 2];

fn positions(pair: Pair) -> [usize; 2] {
    pair.map(|values| values.column)
}

/// The columns of the ends.
pub(super) fn weigh(table: &Table, region: &Region, budget: &Budget) -> Result<[usize; 2]> {
    let rows = &table.sample[region.skipped..];
    let kind = |column| Kind::of_column(rows.column(column));
    let kinds = region.ends.map(kind);
    // Numbers never displace text, the ends that a header names, or two columns that reach equally far where they do
    // not. That spares most files a second pass.
    let (sizes, [tail, head]) = (magnitudes(table), region.ends);
    let are_near = |one: usize, other: usize, factor: u64| {
        let sizes = sizes.get(one).zip(sizes.get(other));
        sizes.map(|(one, other)| one.max(other) / factor <= *one.min(other))
    };
    let is_apart = |column| are_near(tail, head, 2) == Some(true) && are_near(head, column, 4) == Some(false);
    let matters = |&column: &usize| match kind(column) {
        Kind::Text => true,
        Kind::Whole if !region.named && kinds == [Kind::Whole; 2] => !is_apart(column) || rows.is_run(tail),
        Kind::Whole => !region.named && kinds != [Kind::Text; 2],
        Kind::Measure => false,
    };
    let others: Vec<_> = region.others.iter().copied().filter(matters).collect();
    if others.is_empty() {
        return Ok(region.ends);
    }
    let mut columns = Values::of(table, region.skipped, region.ends.into_iter().chain(others), budget)?;
    columns.retain(|values| region.ends.contains(&values.column) || values.is_filled());
    Evidence { rows, columns }.ends(region)
}

impl Evidence<'_> {
    fn ends(&self, region: &Region) -> Result<[usize; 2]> {
        let chosen @ [tail, head] = [&self.columns[0], &self.columns[1]];
        let top = region.header.filter(|header| header.width() >= self.rows.width()).or(self.rows.first());
        // Among many columns, two of numbers or two that share no names go together by chance.
        let refuse = |likely @ [one, other]: Pair| {
            let are_names = one.kind() == Kind::Text && !one.is_category() && one.share(other) >= 0.5;
            let is_likely = !one.describes(other) && (are_names || self.rows.width() <= 5);
            Err(unclear(top, is_likely.then_some([chosen, likely].map(positions))))
        };
        let (own, rivals) = (tail.share(head), self.rivals(chosen));
        let displaced = |rival: Pair| {
            let kept = positions(rival);
            chosen.into_iter().filter(move |end| !kept.contains(&end.column))
        };
        if region.named {
            // As in `regulon,target,source`, where the source is a database.
            let is_label = |rival: &&Pair| displaced(**rival).map(Values::is_category).eq([true]);
            return rivals.iter().find(is_label).map_or(Ok(positions(chosen)), |&rival| refuse(rival));
        }
        if let Some(likely) = self.after_row_numbers().or_else(|| self.between_layers()) {
            return refuse(likely);
        }
        if let [rival, others @ ..] = &rivals[..] {
            let is_text = rival[0].kind() == Kind::Text;
            let is_no_end = |end: &Values| {
                end.kind() == Kind::Measure || (is_text && (end.kind() != Kind::Text || end.is_category()))
            };
            let is_sure = others.is_empty() && own == 0.0 && displaced(*rival).all(is_no_end);
            return if is_sure { Ok(positions(*rival)) } else { refuse(*rival) };
        }
        let likely = self
            .substitute()
            .filter(|_| own == 0.0 || tail.kind() == Kind::Measure)
            .or_else(|| self.simpler(own));
        likely.map_or(Ok(positions(chosen)), refuse)
    }

    /// The pairs that share far more names than the chosen one, from the left.
    fn rivals(&self, [tail, head]: Pair) -> Vec<Pair<'_>> {
        let (own, is_key) = (tail.share(head), tail.is_key_with(head));
        let are_sides = tail.is_continued_by(head) && !tail.is_record_number() && !tail.is_category();
        let is_label =
            |one: &Values, other: &Values| one.is_category() && 2.0 * one.variety() <= other.variety();
        let lead =
            if tail.is_record_number() || is_label(tail, head) || is_label(head, tail) { 1.0 } else { LEAD };
        let is_supported = own > 0.01 || (tail.kind() == Kind::Text && head.kind() == Kind::Text);
        let is_rival = |&[one, other]: &Pair| {
            // Two columns of labels, such as the kinds of the two ends, share their few values too.
            let are_labels =
                is_supported && one.variety().max(other.variety()) < tail.variety().min(head.variety());
            let share = one.share(other);
            // A few small numbers meet by accident. So do weights and vertices, and then some rows would be loops.
            let is_accident = one.kind() != Kind::Text
                && (share * one.variety().max(other.variety()) < 2.0
                    || (own > 0.0 && self.rows.len() < SURE_ROWS)
                    || are_sides
                    || (is_key && one.loops(other) > 0));
            let is_closer = one.variety() >= SURE_ROWS as f64 && LEAD * (1.0 - share).max(NOISE) < 1.0 - own;
            share >= LIKELY
                && (share > lead * own || is_closer)
                && !is_accident
                && !are_labels
                && self.could_be_ends([one, other])
        };
        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.sort_by_key(|values| values.column);
        let pairs =
            (0..columns.len()).flat_map(|one| (one + 1..columns.len()).map(move |other| [one, other]));
        pairs.map(|pair| pair.map(|index| columns[index])).filter(is_rival).collect()
    }

    /// Whether two columns hold names of one kind, with few loops, and the second is not one weight throughout.
    fn could_be_ends(&self, [one, other]: Pair) -> bool {
        let is_weight = self.rows.column(other.column).all(|cell| natural(cell) == Some(1));
        let is_alike = one.kind() == other.kind() && one.kind() != Kind::Measure;
        is_alike && !is_weight && 4 * one.loops(other) <= one.first_rows()
    }

    /// The likely ends, if they have far fewer loops and repeats than the chosen ones. They share as many names, as in
    /// `layer u v`, or they follow a column that rises and do not end in one, as in `day user item`.
    fn simpler(&self, own: f64) -> Option<Pair<'_>> {
        let [tail, head, third, ..] = &self.columns[..] else { return None };
        let is_rising = |values: &Values| self.rows.is_grouped(values.column);
        let faults =
            |[one, other]: Pair| one.repeats(other) + if own < LIKELY { 0 } else { one.loops(other) };
        let is_simpler = |&pair @ [one, other]: &Pair| {
            let follows = one.column == head.column && is_rising(tail) && !is_rising(third);
            let is_as_good = one.share(other) >= LIKELY.max(own - LEAD * NOISE);
            let has_fewer = LEAD * (faults(pair) as f64 + 2.0) <= faults([tail, head]) as f64
                || (tail.loops(head) > 0 && one.avoids(other) && one.share(other) >= LIKELY);
            let is_candidate = is_as_good || (follows && own < 1.0 - LIKELY && !self.holds_times(third));
            is_candidate && has_fewer && self.could_be_ends(pair)
        };
        [[head, third], [tail, third]].into_iter().find(is_simpler)
    }

    /// The likely ends of `0,5,6` / `1,6,7` / `2,5,7`.
    fn after_row_numbers(&self) -> Option<Pair<'_>> {
        let [first, second, third, ..] = &self.columns[..] else { return None };
        let counts_rows = self.rows.len() > 2 && self.rows.is_run(first.column);
        (counts_rows && self.could_be_ends([second, third])).then_some([second, third])
    }

    /// The likely ends of a vertex, its layer, a vertex and its layer, where most edges stay in their layer.
    fn between_layers(&self) -> Option<Pair<'_>> {
        let [tail, layer, head, other_layer, ..] = &self.columns[..] else { return None };
        let stay = self.rows.len() > 2 && 4 * layer.loops(other_layer) > 3 * layer.first_rows();
        (stay && layer.variety() < head.variety() && self.could_be_ends([tail, head])).then_some([tail, head])
    }

    /// Whether a column holds days such as `20200131`, or rising Unix times in seconds or milliseconds, from 1990 to 2039.
    fn holds_times(&self, values: &Values) -> bool {
        let numbers = || self.rows.column(values.column).map(|cell| natural(cell).unwrap_or(0));
        let is_day =
            |day: u64| (1990..2040).contains(&(day / 10_000)) && day % 10_000 < 1232 && day % 100 < 32;
        let is_time =
            |time| [time, time / 1000].iter().any(|time| (631_152_000..2_208_988_800).contains(time));
        numbers().all(is_day) || (numbers().all(is_time) && (values.column > 0 || numbers().is_sorted()))
    }

    /// The likely ends, if one of the chosen looks like something else and another column could take its place.
    fn substitute(&self) -> Option<Pair<'_>> {
        let [tail, head, others @ ..] = &self.columns[..] else { return None };
        let is_punctuated =
            |values: &Values| self.rows.column(values.column).all(|cell| cell.contains([':', '/', ' ']));
        let replaces = |spare: &Values, end: &Values, kept: &Values| match (end.kind(), kept.kind()) {
            (_, Kind::Measure) => false,
            _ if end.column == tail.column && self.holds_times(end) && !self.holds_times(kept) => {
                spare.kind() != Kind::Measure && !self.holds_times(spare)
            }
            (Kind::Measure, _) => spare.kind() != Kind::Measure,
            _ if spare.kind() != kept.kind() => false,
            // A relation stands between its ends, which may be as few as the relations.
            (_, Kind::Text) if end.is_category() && end.column == head.column => {
                spare.variety() > 1.0 && spare.variety() >= end.variety()
            }
            (Kind::Whole, Kind::Text) => !spare.is_category(),
            // A few hubs are no label, if what follows them is unlike their neighbours, as `PMID:7` is.
            (_, Kind::Text) if end.is_category() => {
                !spare.is_category() && is_punctuated(spare) == is_punctuated(kept)
            }
            _ => end.column == tail.column && end.is_record_number() && !spare.is_category(),
        };
        let pair =
            |[end, kept]: [_; 2]| Some([kept, others.iter().find(|spare| replaces(spare, end, kept))?]);
        match others {
            [one, other, ..] if [tail, head].map(Values::kind) == [Kind::Measure; 2] => Some([one, other]),
            _ => pair([head, tail]).or_else(|| pair([tail, head])),
        }
    }
}
