//! One of the three things that are kept beside a graph: its vertices' labels, its edges' labels, or its weights.

use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::flag::Flag;
use crate::names::NameList;
use crate::number::digits;

/// The owner of a default value, which holds where there is no other.
pub(crate) const EVERY: u32 = u32::MAX;

/// So many of a file's keys are listed in advice.
const LISTED_KEYS: usize = 12;

/// The values under the best key that has come so far.
pub(super) struct Field {
    /// The keys that will do, the best first. There are none if the field is not wanted.
    keys: Vec<String>,
    /// Whether the caller has named the one key.
    is_named: bool,
    /// The position of the key whose values these are.
    chosen: Option<usize>,
    /// The first keys that the file has, of use or not.
    seen: Vec<String>,
    /// The vertex or the listed edge that each value belongs to.
    pub(super) owners: Vec<u32>,
    values: NameList,
}

/// A key as a message names it. A table without a header has numbers for keys.
fn shown(key: &str) -> String {
    if digits(key).is_some() { format!("column {key}") } else { quoted(key) }
}

impl Field {
    /// A field for the `named` key, or else for one of the `usual` ones. They come after it if the file `may_lack` it.
    pub(super) fn new(is_wanted: bool, named: Option<&String>, may_lack: bool, usual: &[&str]) -> Self {
        let is_named = named.is_some() && !may_lack;
        let usual = usual.iter().filter(|_| is_wanted && !is_named).map(|&key| key.to_owned());
        let keys = named.cloned().into_iter().chain(usual).collect();
        let (seen, owners, values) = Default::default();
        Self { keys, is_named, chosen: None, seen, owners, values }
    }

    #[inline]
    pub(super) fn is_wanted(&self) -> bool {
        !self.keys.is_empty()
    }

    /// Takes this key if there is no better one, unless the caller has named another.
    pub(super) fn assume(&mut self, key: &str) {
        self.keys.extend((self.is_wanted() && !self.is_named).then(|| key.to_owned()));
    }

    /// Notes that the file has this key, and gives its position if it will do.
    pub(super) fn rank(&mut self, key: &str) -> Option<usize> {
        if self.is_wanted() && self.seen.len() < LISTED_KEYS && !self.seen.iter().any(|seen| seen == key) {
            self.seen.push(key.chars().take(200).collect());
        }
        self.keys.iter().position(|own| own.eq_ignore_ascii_case(key))
    }

    /// An empty value is none.
    pub(super) fn offer(&mut self, owner: u32, key: &str, value: &str, budget: &Budget) -> Result<()> {
        let Some(rank) = self.rank(key).filter(|&rank| self.chosen.is_none_or(|chosen| rank <= chosen))
        else {
            return Ok(());
        };
        if self.chosen.replace(rank) != Some(rank) {
            (self.owners, self.values) = Default::default();
        }
        if value.is_empty() {
            return Ok(());
        }
        budget.push(&mut self.owners, owner)?;
        self.values.push(value, budget)
    }

    /// Whether the file has shown no key yet.
    pub(super) fn is_blank(&self) -> bool {
        self.seen.is_empty()
    }

    /// Forgets a key that was [assumed](Self::assume), if the file has turned out to have others too.
    pub(super) fn doubt(&mut self) {
        if !self.is_named
            && self.seen.len() > 1
            && self.chosen.is_some_and(|rank| rank + 1 == self.keys.len())
        {
            (self.chosen, self.owners, self.values) = Default::default();
        }
    }

    /// The key that the values come from, as a message names it.
    pub(super) fn source(&self) -> Option<String> {
        self.chosen.map(|rank| shown(&self.keys[rank]))
    }

    /// The keys that the file has, as a message names them.
    pub(super) fn choices(&self) -> Option<String> {
        (!self.is_blank()).then(|| self.seen.iter().map(|key| shown(key)).collect::<Vec<_>>().join(", "))
    }

    /// Fails if the caller has named a key that the file lacks. The `things` are what the field is of.
    pub(super) fn check_named(&self, things: &str, flag: &Flag) -> Result<()> {
        if !self.is_named || self.chosen.is_some() {
            return Ok(());
        }
        let others = self.choices().map_or("none".to_owned(), |keys| format!("only {keys}"));
        let cause = format!("{flag} is {}, and the {things} have {others}", shown(&self.keys[0]));
        Err(Error::invalid(cause))
    }

    /// The value of each of so many owners. `conflict` makes the error for one that has two.
    pub(super) fn by_owner(
        &self,
        count: usize,
        budget: &Budget,
        conflict: impl Fn(u32, String) -> Error,
    ) -> Result<Vec<Option<&str>>> {
        let (mut values, mut default) = (budget.filled(None, count)?, None);
        for (&owner, value) in self.owners.iter().zip(self.values.iter()) {
            if owner == EVERY {
                default = Some(value);
            } else if let Some(other) = values[owner as usize].replace(value).filter(|&other| other != value)
            {
                return Err(conflict(owner, format!("both {} and {}", quoted(other), quoted(value))));
            }
        }
        values.iter_mut().for_each(|value| *value = value.or(default));
        Ok(values)
    }

    pub(super) fn bytes(&self) -> usize {
        4 * self.owners.capacity() + self.values.bytes()
    }
}
