//! The labels of a graph's vertices and edges, and the weights of its edges.
//!
//! Each distinct value is held once, and a vertex or a slot has its number. A slot stands for the arc that leaves its
//! vertex, so an undirected edge's value is in both of its slots.

use std::collections::HashMap;
use std::hash::Hash;

use itertools::Itertools;
use num_bigint::BigInt;

use super::{Graph, OUT};
use crate::{Decimal, Error};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Attributes {
    vertex_labels: Option<Labels>,
    edge_labels: Option<Labels>,
    weights: Option<Weights>,
}

/// A value for each vertex or slot.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Column<T> {
    /// The distinct values, in the order of their first use.
    pub values: Vec<T>,
    /// For each vertex or slot, the position of its value.
    pub numbers: Vec<u32>,
}

/// Sorted sets of labels.
pub type Labels = Column<Vec<String>>;

/// Weights, as integers over one power of ten.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Weights {
    /// By slot; 0 where no arc leaves.
    pub units: Column<BigInt>,
    /// The exponent of that power.
    pub places: u32,
}

impl Weights {
    /// No weight's units are over two to this power, in absolute value.
    pub fn bits(&self) -> u64 {
        let bits = |value: &BigInt| value.bits() - u64::from(value.magnitude().count_ones() == 1);
        self.units.values.iter().map(bits).max().unwrap_or(0)
    }
}

impl<T> Column<T> {
    /// The value of a vertex or a slot.
    #[inline]
    pub fn get(&self, position: usize) -> &T {
        &self.values[self.numbers[position] as usize]
    }

    /// The column of the values with these `numbers`. None stands for the default.
    fn picked(&self, numbers: impl Iterator<Item = Option<u32>>) -> Self
    where
        T: Clone + Default,
    {
        let (mut values, mut renumbered) = (Vec::new(), vec![None; self.values.len() + 1]);
        let renumber = |number: Option<u32>| {
            let number = number.map_or(self.values.len(), |number| number as usize);
            *renumbered[number].get_or_insert_with(|| {
                values.push(self.values.get(number).cloned().unwrap_or_default());
                values.len() as u32 - 1
            })
        };
        Self { numbers: numbers.map(renumber).collect(), values }
    }

    fn map<U>(self, change: impl FnMut(T) -> U) -> Column<U> {
        Column { values: self.values.into_iter().map(change).collect(), numbers: self.numbers }
    }
}

impl<T: Eq + Hash> FromIterator<T> for Column<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut known = HashMap::new();
        let number = |value| {
            let next = known.len() as u32;
            *known.entry(value).or_insert(next)
        };
        let numbers = values.into_iter().map(number).collect();
        let values = known.into_iter().sorted_unstable_by_key(|&(_, number)| number).map(|(value, _)| value);
        Self { values: values.collect(), numbers }
    }
}

/// The labels of so many vertices or slots, from a list of each with one of its labels. `None` if the list is empty.
fn labels_of(count: usize, mut listed: Vec<(usize, &str)>) -> Option<Labels> {
    listed.sort_unstable();
    listed.dedup();
    let (owners, labels): (Vec<_>, Vec<_>) = listed.into_iter().unzip();
    let mut end = 0;
    let of_next = |position| {
        let start = end;
        end += owners[start..].iter().take_while(|&&owner| owner == position).count();
        &labels[start..end]
    };
    let sets = (!owners.is_empty()).then(|| (0..count).map(of_next).collect::<Column<_>>())?;
    Some(sets.map(|set| set.iter().map(|&label| label.to_owned()).collect()))
}

/// Labels and weights. A pattern's vertex or edge matches one of the host that has all its labels, so one without a
/// label matches any.
impl Graph {
    /// The same graph with these labels on its vertices, in place of any before. A vertex may have none, or several.
    ///
    /// # Errors
    /// [`Error::NoSuchVertex`].
    ///
    /// ```
    /// let graph = tc_graph::Graph::path(3)?.with_vertex_labels([(0, "Drug"), (1, "Gene")])?;
    /// assert_eq!(graph.vertex_labels(1), ["Gene"]);
    /// assert!(graph.vertex_labels(2).is_empty());
    /// # Ok::<(), tc_graph::Error>(())
    /// ```
    pub fn with_vertex_labels<'l>(
        mut self,
        labels: impl IntoIterator<Item = (u32, &'l str)>,
    ) -> Result<Self, Error> {
        let vertices = self.vertex_count();
        let checked = |(vertex, label): (u32, _)| match (vertex as usize) < vertices {
            true => Ok((vertex as usize, label)),
            false => Err(Error::NoSuchVertex { vertex, vertices }),
        };
        self.attributes.vertex_labels = labels_of(vertices, labels.into_iter().map(checked).try_collect()?);
        Ok(self)
    }

    /// The same graph with these labels on its edges or arcs, in place of any before. An edge may have none, or several.
    ///
    /// # Errors
    /// [`Error::Attribute`] if a pair is no edge.
    pub fn with_edge_labels<'l>(
        mut self,
        labels: impl IntoIterator<Item = ((u32, u32), &'l str)>,
    ) -> Result<Self, Error> {
        let mut listed = Vec::new();
        for (edge, label) in labels {
            listed.extend(self.slots_of(edge)?.map(|slot| (slot, label)));
        }
        self.attributes.edge_labels = labels_of(self.ends.len(), listed);
        Ok(self)
    }

    /// The same graph with these weights, in place of any before. They count only where a question is weighted.
    ///
    /// # Errors
    /// [`Error::Attribute`] if a pair is no edge, or an edge has no weight or two that differ.
    ///
    /// ```
    /// use tc_graph::{Decimal, Graph};
    ///
    /// let graph = Graph::path(3)?.with_weights([((0, 1), Decimal::from(-2)), ((2, 1), "0.5".parse()?)])?;
    /// assert_eq!(graph.weight(1, 2), Some(Decimal::new(5, 1)));
    /// # Ok::<(), tc_graph::Error>(())
    /// ```
    pub fn with_weights(
        self,
        weights: impl IntoIterator<Item = ((u32, u32), Decimal)>,
    ) -> Result<Self, Error> {
        let (edges, values): (Vec<_>, _) = weights.into_iter().unzip();
        self.with_numbered_weights(edges.into_iter().zip(0..), values)
    }

    /// [`Self::with_weights`], where each edge comes with the position of its weight among some `values`.
    #[doc(hidden)]
    pub fn with_numbered_weights(
        mut self,
        weights: impl IntoIterator<Item = ((u32, u32), usize)>,
        values: Vec<Decimal>,
    ) -> Result<Self, Error> {
        let (listed, mut by_slot) = (Column::from_iter(values), vec![None; self.ends.len()]);
        for (edge @ (u, v), position) in weights {
            let number = listed.numbers[position];
            if self.slots_of(edge)?.any(|slot| *by_slot[slot].get_or_insert(number) != number) {
                return Err(Error::Attribute(format!("the edge ({u}, {v}) has two weights")));
            }
        }
        let mut slots = self.vertices().flat_map(|u| self.slots(u).map(move |slot| (u, slot)));
        if let Some((u, slot)) =
            slots.find(|&(_, slot)| by_slot[slot].is_none() && self.direction(slot) & OUT != 0)
        {
            return Err(Error::Attribute(format!("the edge ({u}, {}) has no weight", self.ends[slot])));
        }
        let weights = listed.picked(by_slot.into_iter());
        let places = weights.values.iter().map(Decimal::places).max().unwrap_or(0);
        self.attributes.weights =
            Some(Weights { units: weights.map(|weight| weight.units_at(places)), places });
        Ok(self)
    }

    /// The labels of a vertex, sorted.
    pub fn vertex_labels(&self, vertex: u32) -> &[String] {
        let labels = self.labels_by_vertex().filter(|_| self.vertices().contains(&vertex));
        labels.map_or(&[], |labels| labels.get(vertex as usize))
    }

    /// The labels of the edge between `u` and `v`, or of the arc from `u` to `v`, sorted.
    pub fn edge_labels(&self, u: u32, v: u32) -> &[String] {
        self.labels_by_slot().zip(self.slot(u, v)).map_or(&[], |(labels, slot)| labels.get(slot))
    }

    /// The weight of the edge between `u` and `v`, or of the arc from `u` to `v`, if there are both the edge and weights.
    pub fn weight(&self, u: u32, v: u32) -> Option<Decimal> {
        Some(Decimal::new(self.units(u, v)?.clone(), self.weights()?.places))
    }

    /// Whether some vertex or edge has a label.
    pub fn has_labels(&self) -> bool {
        self.labels_by_vertex().or(self.labels_by_slot()).is_some()
    }

    /// Whether the edges have weights.
    pub fn has_weights(&self) -> bool {
        self.weights().is_some()
    }

    /// Checks that `host` has each label of this pattern somewhere. If it has not, there is no copy.
    ///
    /// # Errors
    /// [`Error::Attribute`], which names the label, and the host's nearest.
    pub fn check_labels_in(&self, host: &Self) -> Result<(), Error> {
        fn all(labels: Option<&Labels>) -> Vec<&String> {
            labels.iter().flat_map(|labels| &labels.values).flatten().unique().collect()
        }
        for (kind, ours, theirs) in [
            ("vertex", self.labels_by_vertex(), host.labels_by_vertex()),
            ("edge", self.labels_by_slot(), host.labels_by_slot()),
        ] {
            let Some((ours, known)) = ours.map(|_| (all(ours), all(theirs))) else { continue };
            if let Some(label) = ours.into_iter().find(|label| !known.contains(label)) {
                let advice = advice(label, &known);
                return Err(Error::Attribute(format!("the host has no {kind} labelled {label:?}; {advice}")));
            }
        }
        Ok(())
    }

    #[doc(hidden)]
    pub fn labels_by_vertex(&self) -> Option<&Labels> {
        self.attributes.vertex_labels.as_ref()
    }

    #[doc(hidden)]
    pub fn labels_by_slot(&self) -> Option<&Labels> {
        self.attributes.edge_labels.as_ref()
    }

    #[doc(hidden)]
    pub fn weights(&self) -> Option<&Weights> {
        self.attributes.weights.as_ref()
    }

    /// The same graph with the weights of a `whole` that it is part of, in which each vertex has an `original` number.
    #[doc(hidden)]
    #[must_use]
    pub fn with_weights_of(mut self, whole: &Self, original: impl Fn(u32) -> u32) -> Self {
        self.attributes.weights = whole.weights().map(|Weights { units, places }| {
            let slots = self.vertices().flat_map(|u| self.neighbours(u).iter().map(move |&v| (u, v)));
            let numbers =
                slots.map(|(u, v)| whole.slot(original(u), original(v)).map(|slot| units.numbers[slot]));
            Weights { units: units.picked(numbers), places: *places }
        });
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn without_weights(mut self) -> Self {
        self.attributes.weights = None;
        self
    }

    /// The weight from `u` to `v` without its decimal point.
    #[doc(hidden)]
    pub fn units(&self, u: u32, v: u32) -> Option<&BigInt> {
        let (weights, slot) = self.weights().zip(self.slot(u, v)).filter(|_| self.has_edge(u, v))?;
        Some(weights.units.get(slot))
    }

    /// The one slot of an arc, or the two of an edge.
    fn slots_of(&self, (u, v): (u32, u32)) -> Result<impl Iterator<Item = usize> + use<>, Error> {
        match self.has_edge(u, v) {
            true => Ok(self.slot(u, v).into_iter().chain(self.slot(v, u).filter(|_| !self.is_directed()))),
            false => Err(Error::Attribute(format!("there is no edge ({u}, {v})"))),
        }
    }
}

/// What a `label` that is not among the `known` ones may have been meant as.
fn advice(label: &str, known: &[&String]) -> String {
    let short = |label: &str| label.chars().take(60).collect::<String>();
    let (typed, tolerance) = (short(label).to_lowercase(), label.len().div_ceil(3).min(label.len() / 2));
    let distances =
        known.iter().map(|other| (strsim::osa_distance(&typed, &short(other).to_lowercase()), other));
    match distances.min().filter(|&(distance, _)| distance <= tolerance) {
        Some((_, nearest)) => format!("did you mean {:?}?", short(nearest)),
        None if known.is_empty() => "none has a label".into(),
        None => {
            let first = known.iter().take(8).map(|label| format!("{:?}", short(label)));
            format!("it has {}{}", first.format(", "), if known.len() > 8 { ", …" } else { "" })
        }
    }
}
