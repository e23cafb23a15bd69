//! The name of a node in the program.

/// A node's position. Those that it reads come earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Id(pub(super) u32);

impl Id {
    pub(super) fn number(self) -> usize {
        self.0 as usize
    }
}
