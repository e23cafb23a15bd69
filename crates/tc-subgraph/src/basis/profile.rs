//! How balls grow in the host, from a small sample with fixed positions.

use std::cell::OnceCell;

use super::rows::{Ball, Links, WIDE};
use crate::host::Host;
use crate::statistics::{cliques_by_size, common_neighbours};

/// The balls of each kind that are sampled.
const SAMPLES: usize = 12;

/// A set of vertices: how many, and with how many slots.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub(super) vertices: f64,
    pub(super) slots: f64,
}

impl Size {
    pub(super) fn min(self, other: Self) -> Self {
        Self { vertices: self.vertices.min(other.vertices), slots: self.slots.min(other.slots) }
    }
}

/// Which balls are sampled.
#[derive(Clone, Copy)]
pub(super) enum Around {
    /// A batch of roots.
    Batch,
    Vertex,
    /// The end of a random edge.
    End,
}

pub(super) struct Profile<'a> {
    host: &'a Host,
    radius: usize,
    folds_twins: bool,
    pub(super) whole: Size,
    /// By [`Around`] and by radius. A pattern without a cycle never asks.
    balls: [OnceCell<Vec<Size>>; 3],
    common: OnceCell<f64>,
    cliques: OnceCell<Vec<f64>>,
}

impl<'a> Profile<'a> {
    /// Balls beyond `radius` count as the whole host.
    pub(super) fn new(host: &'a Host, radius: usize, folds_twins: bool) -> Self {
        let graph = &host.graph;
        let whole = Size { vertices: graph.vertex_count() as f64, slots: graph.ends().len() as f64 };
        Self {
            host,
            radius: radius + 1,
            folds_twins,
            whole,
            balls: Default::default(),
            common: OnceCell::new(),
            cliques: OnceCell::new(),
        }
    }

    /// The roots of a batched loop of the top scope.
    pub(super) fn roots(&self) -> f64 {
        self.host.twins(self.folds_twins).len() as f64
    }

    pub(super) fn ball(&self, around: Around, radius: u8) -> Size {
        let sizes = self.balls[around as usize].get_or_init(|| self.sample(around));
        sizes.get(usize::from(radius)).copied().unwrap_or(self.whole)
    }

    fn sample(&self, around: Around) -> Vec<Size> {
        let (graph, n) = (&self.host.graph, self.host.graph.vertex_count());
        let (mut ball, mut sizes) = (Ball::default(), vec![Size::default(); self.radius + 1]);
        for sample in (0..SAMPLES).filter(|_| !graph.ends().is_empty()) {
            let spread = |count: usize| (2 * sample + 1) * count / (2 * SAMPLES);
            let roots = match around {
                Around::Batch => {
                    let twins = self.host.twins(self.folds_twins);
                    let first = spread(twins.len()) / WIDE * WIDE;
                    &(first..twins.len().min(first + WIDE))
                        .map(|class| twins.class(class)[0])
                        .collect::<Vec<_>>()[..]
                }
                Around::Vertex => &[spread(n) as u32],
                Around::End => &[graph.ends()[spread(graph.ends().len())]],
            };
            ball.grow(Links::of(graph), roots, self.radius, graph.ends().len() / 4);
            for (radius, size) in sizes.iter_mut().enumerate() {
                let (vertices, slots) =
                    ball.within(radius).map_or((n, graph.ends().len()), |(ball, slots)| (ball.len(), slots));
                size.vertices += vertices as f64 / SAMPLES as f64;
                size.slots += slots as f64 / SAMPLES as f64;
            }
        }
        if let Around::Vertex = around {
            // A vertex's slots are in as many balls as its own ball has vertices. Weighing by degree like this
            // sees the hubs that a uniform sample misses.
            let mean_degree = self.whole.slots / self.whole.vertices.max(1.0);
            sizes.iter_mut().zip(0..).for_each(|(size, radius)| {
                size.slots = mean_degree * self.ball(Around::End, radius).vertices
            });
        }
        sizes
    }

    /// About how many cliques there are of a `size` from 3 up to that of the patterns.
    pub(super) fn cliques(&self, size: usize) -> f64 {
        match size {
            3 => self.whole.slots * self.common_neighbours() / 6.0,
            _ => self.cliques.get_or_init(|| cliques_by_size(&self.host.graph, 2 * self.radius))[size],
        }
    }

    pub(super) fn common_neighbours(&self) -> f64 {
        *self.common.get_or_init(|| common_neighbours(&self.host.graph))
    }
}
