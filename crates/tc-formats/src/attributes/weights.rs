//! From the weights that a file lists to one for each edge.

use hashbrown::HashMap;
use tc_graph::{Decimal, Graph};

use super::{Attributes, ListedEdge};
use crate::error::{Error, Result, quoted};
use crate::flag::{ADD_REPEATS, WEIGHT};
use crate::listed::Pair;
use crate::number::is_number;
use crate::{Names, Remarks, limits};

/// The bytes that a weight takes on its way into the graph, besides its digits.
const WEIGHT_BYTES: usize = 320;

/// One listing of an edge or an arc of the graph.
struct Listing {
    pair: Pair,
    listed: ListedEdge,
    /// The position of its weight among the distinct ones.
    weight: usize,
}

/// Whether a number is like `1,000`.
fn may_be_grouped(text: &str) -> bool {
    text.trim_start_matches(['-', '+']).split_once(',').is_some_and(|(thousands, units)| {
        (1..=3).contains(&thousands.len()) && !thousands.starts_with('0') && units.len() == 3
    })
}

/// A weight, in a file whose decimal mark is a comma, or else a point. Fortran's exponents start with `D`.
fn parse(text: &str, has_commas: bool) -> Result<Decimal> {
    limits::check(text.len() as u64, limits::WEIGHT_DIGITS, "digits in a weight")?;
    let fault = |cause: String| Error::invalid(format!("{} is no weight: {cause}", quoted(text)));
    if text.contains(if has_commas { '.' } else { ',' }) {
        let cause = if has_commas { "others have a decimal comma" } else { "its comma may group thousands" };
        return Err(fault(format!("{cause}; write all with a decimal point, and no other mark")));
    }
    let standard = |character| match character {
        ',' => '.',
        'd' | 'D' => 'e',
        '\u{2212}' => '-',
        _ => character,
    };
    text.chars()
        .map(standard)
        .collect::<String>()
        .parse()
        .map_err(|error: tc_graph::Error| fault(error.to_string()))
}

/// The sum of some listings' weights, as a position among the `values`, to which it may be added.
fn sum<'l>(listings: impl Iterator<Item = &'l Listing>, values: &mut Vec<Decimal>) -> Option<usize> {
    let mut positions = listings.map(|listing| listing.weight).peekable();
    let first = positions.next()?;
    if positions.peek().is_none() {
        return Some(first);
    }
    values.push(positions.chain([first]).map(|position| values[position].clone()).sum());
    Some(values.len() - 1)
}

/// The sum of the listings from either end, if there are both and the sums are equal.
fn mirrored(listings: &[Listing], values: &mut Vec<Decimal>) -> Option<usize> {
    let [forward, backward] = [true, false].map(|is_forward| {
        sum(listings.iter().filter(|listing| (listing.listed.pair == listing.pair) == is_forward), values)
    });
    forward
        .zip(backward)
        .filter(|&(forward, backward)| values[forward] == values[backward])
        .map(|both| both.0)
}

impl Attributes {
    pub(super) fn weigh(
        &self,
        graph: Graph,
        names: &Names,
        add_repeats: bool,
        remarks: &mut Remarks,
    ) -> Result<Graph> {
        match (self.weights.source(), self.weights.choices()) {
            (Some(source), _) => remarks.notes.push(format!("weights from {source}")),
            _ if graph.edge_count() == 0 => {}
            (None, Some(keys)) => {
                return Err(Error::ambiguous(format!(
                    "the weights are not clear; if they are in {keys}, name them with {WEIGHT}"
                )));
            }
            (None, None) => {
                return Err(Error::invalid("the file has no weights, or none that are read from its format"));
            }
        }
        let (listings, mut values) = self.listings(graph.is_directed())?;
        let edges = || listings.chunk_by(|one, next| one.pair == next.pair);
        // Once repeats are added, a pair from both ends is two of them, unless the whole file is written that way.
        let merges_mirrors =
            !add_repeats || edges().all(|listings| mirrored(listings, &mut values).is_some());
        let mut weight = |listings: &[Listing]| match (
            listings,
            mirrored(listings, &mut values).filter(|_| merges_mirrors),
        ) {
            (_, Some(weight)) if add_repeats || listings.len() == 2 => Ok(weight),
            ([first, again, ..], _) if !add_repeats => {
                let [tail, head] =
                    [first.pair.0, first.pair.1].map(|end| quoted(&names.get(end).unwrap_or_default()));
                let arcs = if first.listed.pair == again.listed.pair { "" } else { ", or read them as arcs" };
                let cause = format!(
                    "the edge of {tail} and {head} has a weight on line {} already; pass {ADD_REPEATS} to add them{arcs}",
                    first.listed.line
                );
                Err(Error::ambiguous(cause).at(again.listed.line))
            }
            _ => Ok(sum(listings.iter(), &mut values).unwrap_or_default()),
        };
        let weights =
            edges().map(|listings| Ok((listings[0].pair, weight(listings)?))).collect::<Result<Vec<_>>>()?;
        remarks.notes.extend(
            (add_repeats && weights.len() < listings.len()).then(|| {
                if merges_mirrors { "repeats from one end added" } else { "repeats added" }.to_owned()
            }),
        );
        Ok(graph.with_numbered_weights(weights, values)?)
    }

    /// The listings, sorted by their pairs and then as in the file, and their weights. Equal texts are read once.
    fn listings(&self, directed: bool) -> Result<(Vec<Listing>, Vec<Decimal>)> {
        let (mut listings, mut values, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        let texts = self.by_edge(&self.weights)?;
        let has_commas =
            texts.iter().flatten().any(|text| text.contains(',') && is_number(text) && !may_be_grouped(text));
        for (&listed, text) in self.edges.iter().zip(texts) {
            for pair in listed.in_graph(directed) {
                let text = text.ok_or_else(|| Error::invalid("the edge has no weight").at(listed.line))?;
                let weight = *known.entry(text).or_insert(values.len());
                if weight == values.len() {
                    values.push(parse(text, has_commas).map_err(|error| error.at(listed.line))?);
                }
                self.budget.charge(WEIGHT_BYTES + values[weight].units().bits() as usize / 2)?;
                listings.push(Listing { pair, listed, weight });
            }
        }
        // All are written over the largest power of ten.
        let places = values.iter().map(Decimal::places).max().unwrap_or(0);
        self.budget.afford(listings.len() as u64 * u64::from(places))?;
        listings.sort_by_key(|listing| listing.pair);
        Ok((listings, values))
    }
}
