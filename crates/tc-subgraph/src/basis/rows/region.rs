//! The vertices that a step works on, and where a block keeps their entries.
//!
//! Most steps stay near their roots. Their blocks are numbered like the ball around the batch, so they are short runs of
//! memory that stay in the cache, however the vertices are spread over the host.

use super::ball::Ball;
use super::frame::Frame;
use crate::basis::program::{FAR, Reach};

/// Which vertex a block's first entry belongs to, which its second, and so on.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Numbering {
    /// 0, 1, 2, …
    #[default]
    Frame,
    /// Those of the batch's ball, nearest first.
    Ball,
}

/// All vertices within some reach, and maybe more: the first so many of a numbering.
#[derive(Clone, Copy)]
pub(super) struct Region<'a> {
    pub(super) vertices: &'a [u32],
    pub(super) numbering: Numbering,
    pub(super) slots: usize,
    /// The reach that it covers.
    pub(super) covers: Reach,
}

/// A frame, and the ball around one batch of its vertices.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a, V> {
    pub(super) frame: &'a Frame<V>,
    pub(super) ball: &'a Ball,
}

impl<'a, V: Copy + Default> Surroundings<'a, V> {
    pub(super) fn region(self, reach: Reach) -> Region<'a> {
        let (vertices, slots) = self.frame.within(reach.outer);
        match self.ball.within(reach.inner.into()).filter(|_| reach.inner != FAR) {
            // Most of the host is quicker to go through whole, and in order.
            Some((near, slots)) if 4 * near.len() < 3 * vertices.len() => {
                let covers = Reach { inner: reach.inner, ..Reach::ALL };
                Region { vertices: near, numbering: Numbering::Ball, slots, covers }
            }
            _ => {
                let outer = if vertices.len() == self.frame.all.len() { FAR } else { reach.outer };
                Region { vertices, numbering: Numbering::Frame, slots, covers: Reach { outer, ..Reach::ALL } }
            }
        }
    }

    /// By vertex, its position in a `numbering`.
    pub(super) fn names(self, numbering: Numbering) -> &'a [u32] {
        match numbering {
            Numbering::Frame => &self.frame.all,
            Numbering::Ball => self.ball.names(),
        }
    }

    pub(super) fn position(self, vertex: u32, numbering: Numbering) -> u32 {
        self.names(numbering)[vertex as usize]
    }

    /// The position of each of a `region`'s vertices in a `numbering`.
    pub(super) fn positions(self, region: Region<'a>, numbering: Numbering) -> &'a [u32] {
        match (numbering, region.numbering) {
            (Numbering::Frame, _) => region.vertices,
            (Numbering::Ball, Numbering::Ball) => &self.frame.all[..region.vertices.len()],
            (Numbering::Ball, Numbering::Frame) => &self.ball.names()[..region.vertices.len()],
        }
    }
}
