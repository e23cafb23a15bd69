//! The options that an error's advice names, in both of their spellings.
//!
//! A message is put together as text, in which a [`Flag`] writes `--format metis` and `format: metis`, each
//! after a mark and the last before one. [`spell`] keeps one of the two. Text from a file is escaped, so it
//! never holds the mark and is never respelled.

use std::fmt::{self, Display};

const MARK: char = '\0';

pub(crate) const FORMAT: Flag = Flag::valued("format");
pub(crate) const HEADER: Flag = Flag::switch("header", true);
pub(crate) const NO_HEADER: Flag = Flag::switch("header", false);
pub(crate) const COLUMNS: Flag = Flag::valued("columns");
pub(crate) const BIPARTITE: Flag = Flag::switch("bipartite", true);
pub(crate) const HASHTAGS: Flag = Flag::switch("hashtags", true);
pub(crate) const NO_HASHTAGS: Flag = Flag::switch("hashtags", false);
pub(crate) const LIFT: Flag = Flag::valued("lift");
pub(crate) const MEMBER: Flag = Flag::valued("member");
pub(crate) const VERTEX_LABEL: Flag = Flag::valued("vertex-label");
pub(crate) const EDGE_LABEL: Flag = Flag::valued("edge-label");
pub(crate) const WEIGHT: Flag = Flag::valued("weight");
pub(crate) const ADD_REPEATS: Flag = Flag::switch("add-repeats", true);

/// A field of [`Options`](crate::Options), and the command-line flag of the same name.
pub(crate) struct Flag {
    name: &'static str,
    /// What the flag sets its field to, if it takes no value.
    switch: Option<bool>,
}

impl Flag {
    const fn valued(name: &'static str) -> Self {
        Self { name, switch: None }
    }

    const fn switch(name: &'static str, on: bool) -> Self {
        Self { name, switch: Some(on) }
    }

    /// The flag with a value after it.
    pub(crate) fn with(&self, value: impl Display) -> String {
        format!("{MARK}--{name} {value}{MARK}`{name}: {value}`{MARK}", name = self.name)
    }
}

impl Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, field) = (self.name, self.name.replace('-', "_"));
        match self.switch {
            Some(true) => write!(f, "{MARK}--{name}{MARK}`{field}: true`{MARK}"),
            Some(false) => write!(f, "{MARK}--no-{name}{MARK}`{field}: false`{MARK}"),
            None => write!(f, "{MARK}--{name}{MARK}`{field}`{MARK}"),
        }
    }
}

/// How advice names an option.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spelling {
    Flags = 1,
    Fields = 2,
}

/// The pieces of a message, with each option in one spelling.
pub(crate) fn spell(message: &str, spelling: Spelling) -> impl Iterator<Item = &str> {
    let pieces = message.split(MARK).zip([0, 1, 2].into_iter().cycle());
    pieces.filter(move |&(_, kind)| kind == 0 || kind == spelling as u8).map(|(piece, _)| piece)
}
