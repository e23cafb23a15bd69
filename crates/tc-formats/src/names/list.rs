//! Strings, end to end in one allocation.

use crate::budget::Budget;
use crate::error::Result;

#[derive(Clone, Debug, Default)]
pub(crate) struct NameList {
    text: String,
    ends: Vec<usize>,
}

impl NameList {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, index: u32) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.text[start..self.ends[index as usize]]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub(crate) fn push(&mut self, name: &str, budget: &Budget) -> Result<()> {
        budget.append_text(&mut self.text, name)?;
        budget.push(&mut self.ends, self.text.len())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.capacity() + self.ends.capacity() * size_of::<usize>()
    }
}
