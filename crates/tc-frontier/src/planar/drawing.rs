//! Draws a planar graph one vertex at a time, so that the edges into each lie side by side in the cut before it.
//!
//! No two edges then cross, whatever embedding the drawing was guided by. A vertex that does not widen the cut is
//! drawn at once. Of the others, it takes the one that leaves the narrowest cut after all that then follow at once, and
//! on ties keeps to one side. In a grid that goes row by row.

use std::cell::Cell;
use std::ops::Range;

use itertools::Itertools;
use tc_graph::Graph;
use tc_plan::{Error, Planner};

use super::embedding::rotations;
use super::words::{Cut, MAX_EDGES};
use crate::random::Random;
use crate::tuning::Tuning;

/// The vertices that a drawing is started from, at most. Stored work needs a drawing to be found again, so neither
/// number may fall.
const STARTS: usize = 48;
/// The faces at a start that are tried as the outer one.
const FACES: usize = 6;

/// What a vertex does to the cut: its edges in make way for its edges out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Splice {
    /// The cut before and after.
    pub(super) cuts: [Cut; 2],
    /// The position of the first of those edges, and how many come in.
    start: usize,
    arriving: usize,
}

impl Splice {
    /// The positions of the vertex's edges in either cut.
    pub(super) fn windows(self) -> [Range<usize>; 2] {
        let behind = self.cuts[0].edges - self.start - self.arriving;
        self.cuts.map(|cut| self.start..cut.edges - behind)
    }
}

#[derive(Default)]
pub(super) struct Drawing {
    pub(super) order: Vec<u32>,
    pub(super) splices: Vec<Splice>,
    /// The states of all its cuts together.
    states: f64,
}

impl Drawing {
    /// The narrowest that is found for the graph with one more edge, the `link`. None if that is not planar, or too wide.
    pub(super) fn search(
        graph: &Graph,
        link: Option<[u32; 2]>,
        planner: &Planner,
    ) -> Result<Option<Self>, Error> {
        let (tuning, vertices, before) = (planner.tuning::<Tuning>(), graph.vertex_count(), planner.spent());
        if graph.edge_count() > 3 * vertices {
            return Ok(None);
        }
        planner.allow(160.0 * (vertices + graph.edge_count()) as f64)?;
        planner.spend_ahead(4.0 * tuning.slot * (vertices + graph.ends().len()) as f64)?;
        let edges = graph.edges().map(<[u32; 2]>::from).chain(link).collect_vec();
        let Some(rotations) = rotations(vertices, &edges) else { return Ok(None) };
        let map = Map { link: link.map(|_| edges.len() - 1), edges, rotations, looks: 0.into() };
        let (mut random, mut best) = (Random::new(0), None::<Self>);
        let corners = graph.vertices().sorted_by_cached_key(|&v| (graph.degree(v), random.word()));
        for start in link.into_iter().flatten().chain(corners).unique().take(STARTS) {
            let faces = 0..map.rotations[start as usize].len().clamp(1, FACES);
            for (face, keeps_right) in faces.cartesian_product([false, true]) {
                let drawing =
                    map.draw(start, face, keeps_right, best.as_ref().map_or(f64::MAX, |best| best.states));
                planner.spend(tuning.slot * (drawing.order.len() + map.looks.take()) as f64)?;
                best = Some(drawing).filter(|drawing| drawing.order.len() == vertices).or(best);
            }
            if best.as_ref().is_some_and(|best| {
                planner.spent() - before > tuning.worthwhile * tuning.ranked_state * best.states
            }) {
                break;
            }
        }
        Ok(best)
    }
}

/// An embedded graph.
struct Map {
    edges: Vec<[u32; 2]>,
    rotations: Vec<Vec<usize>>,
    link: Option<usize>,
    /// The edges of cuts that have been looked at.
    looks: Cell<usize>,
}

/// An edge of the cut, and its end that is not yet drawn.
#[derive(Clone, Copy)]
struct Crossing {
    edge: usize,
    head: usize,
}

/// A vertex that can be drawn next, and the positions of its edges in the cut.
type Ready = (usize, Range<usize>);

impl Map {
    /// The drawing from one corner of a face. It ends early where it is stuck, or too wide, or has `most` states.
    fn draw(&self, start: u32, face: usize, keeps_right: bool, most: f64) -> Drawing {
        let (mut drawing, mut cut) = (Drawing::default(), Vec::new());
        let mut is_drawn = vec![false; self.rotations.len()];
        let mut roots = [start as usize].into_iter().chain(0..self.rotations.len());
        loop {
            let next = match cut.is_empty() {
                true => roots.find(|&root| !is_drawn[root]).map(|root| (root, 0..0)),
                false => self.harmless(&cut).or_else(|| self.least_harmful(&cut, keeps_right)),
            };
            let Some((vertex, window)) = next else { return drawing };
            let before = self.shape(&cut);
            self.splice(&mut cut, (vertex, window.clone()), face);
            let after = self.shape(&cut);
            drawing.states += if after.edges > MAX_EDGES { f64::MAX } else { after.states() as f64 };
            if drawing.states >= most {
                return drawing;
            }
            is_drawn[vertex] = true;
            drawing.order.push(vertex as u32);
            drawing.splices.push(Splice {
                cuts: [before, after],
                start: window.start,
                arriving: window.len(),
            });
        }
    }

    /// Puts a vertex's other edges in the place of those in the cut. Without any, they start after a `face`.
    fn splice(&self, cut: &mut Vec<Crossing>, (vertex, window): Ready, face: usize) {
        let (around, arriving) =
            (&self.rotations[vertex], cut[window.clone()].iter().map(|own| own.edge).collect_vec());
        let first = around.iter().position(|edge| Some(edge) == arriving.first()).unwrap_or(face);
        let leaving =
            around.iter().cycle().skip(first).take(around.len()).filter(|edge| !arriving.contains(edge));
        let head = |edge: usize| (self.edges[edge][0] ^ self.edges[edge][1]) as usize ^ vertex;
        cut.splice(window, leaving.map(|&edge| Crossing { edge, head: head(edge) }));
    }

    /// The vertices whose edges in the cut lie side by side. The link alone does not lead to one.
    fn ready<'a>(&'a self, cut: &'a [Crossing]) -> impl Iterator<Item = Ready> + 'a {
        self.looks.set(self.looks.get() + cut.len() / 2);
        let mut end = 0;
        cut.chunk_by(|a, b| a.head == b.head).filter_map(move |edges| {
            end += edges.len();
            let is_link = edges.len() == 1 && Some(edges[0].edge) == self.link;
            let has_all = cut.iter().filter(|own| own.head == edges[0].head).count() == edges.len();
            (has_all && !is_link).then_some((edges[0].head, end - edges.len()..end))
        })
    }

    fn harmless(&self, cut: &[Crossing]) -> Option<Ready> {
        self.ready(cut).find(|(vertex, window)| self.rotations[*vertex].len() <= 2 * window.len())
    }

    fn least_harmful(&self, cut: &[Crossing], keeps_right: bool) -> Option<Ready> {
        self.ready(cut).min_by_key(|ready| {
            let (mut cut, mut next) = (cut.to_vec(), Some(ready.clone()));
            // What follows is taken for a row or two, and not along a chain of any length.
            for _ in 0..4 * MAX_EDGES {
                let Some(own) = next else { break };
                self.splice(&mut cut, own, 0);
                next = if cut.len() > MAX_EDGES { None } else { self.harmless(&cut) };
            }
            (cut.len(), if keeps_right { !ready.1.start } else { ready.1.start })
        })
    }

    fn shape(&self, cut: &[Crossing]) -> Cut {
        Cut { edges: cut.len(), forced: cut.iter().position(|own| Some(own.edge) == self.link) }
    }
}
