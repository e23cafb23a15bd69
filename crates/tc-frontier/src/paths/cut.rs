//! A quick guess at the states of a cut, for paths and cycles.
//!
//! Each class of ends multiplies the states by a factor that grows with the ends it can hold. A class is known by
//! the sum of random words over its neighbours. Two that collide only spoil the guess.

use super::Paths;
use crate::model::Cut;
use crate::sweep::hash;

/// Weights are multiples of one over this, so that toggling an item twice changes nothing.
const UNIT: f64 = 1024.0;
/// A class that can hold more ends than this counts as one that holds so many.
const MOST_ENDS: usize = 64;

#[derive(Clone, Copy, Default)]
struct Vertex {
    is_inside: bool,
    /// Its neighbours outside, and the sum of their words.
    outside: u32,
    class: u64,
    weight: u32,
}

#[derive(Clone, Copy, Default)]
struct Class {
    ends: u32,
    /// The sum of its ends' weights.
    weight: u64,
    score: i64,
}

pub(super) struct PathCut<'a> {
    paths: &'a Paths,
    vertices: Vec<Vertex>,
    classes: Vec<Class>,
    /// The logarithm of a class's factor, by the ends that it can hold.
    gains: [f32; MOST_ENDS + 1],
    score: i64,
    width: usize,
    steps: usize,
}

impl<'a> PathCut<'a> {
    pub(super) fn new(paths: &'a Paths) -> Self {
        let graph = &paths.graph;
        let has_twins = !paths.tells_edges_apart();
        let vertex = |v: u32| Vertex {
            is_inside: false,
            outside: graph.degree(v) as u32,
            class: graph
                .neighbours(v)
                .iter()
                .fold(if has_twins { 0 } else { word(!v) }, |sum, &u| sum ^ word(u)),
            weight: (UNIT * libm::sqrt(paths.slack[v as usize])) as u32,
        };
        let gains = std::array::from_fn(|ends| 1.0 + 0.6 * libm::log2f(ends.max(1) as f32));
        let classes =
            vec![Class::default(); (64 * graph.vertex_count()).clamp(64, 1 << 13).next_power_of_two()];
        Self {
            paths,
            vertices: graph.vertices().map(vertex).collect(),
            classes,
            gains,
            score: 0,
            width: 0,
            steps: 0,
        }
    }

    /// Enters a vertex of the inside in its class, or takes it out.
    #[inline(always)]
    fn count(&mut self, vertex: Vertex, enters: bool) {
        if vertex.outside == 0 {
            return;
        }
        let position = vertex.class as usize & (self.classes.len() - 1);
        let (class, ends) = (&mut self.classes[position], vertex.outside.min(2));
        if enters {
            self.width += usize::from(class.ends == 0);
            (class.ends, class.weight) = (class.ends + ends, class.weight + u64::from(ends * vertex.weight));
        } else {
            (class.ends, class.weight) = (class.ends - ends, class.weight - u64::from(ends * vertex.weight));
            self.width -= usize::from(class.ends == 0);
        }
        let held = (class.ends as usize).min(2 * vertex.outside as usize).min(MOST_ENDS);
        let score = (class.weight as i64 as f32 * self.gains[held] / class.ends.max(1) as f32) as i64;
        self.score += score - std::mem::replace(&mut class.score, score);
    }
}

fn word(vertex: u32) -> u64 {
    hash(&[vertex.into()])
}

impl Cut for PathCut<'_> {
    fn toggle(&mut self, item: u32) {
        let (enters, word) = (!self.vertices[item as usize].is_inside, word(item));
        self.vertices[item as usize].is_inside = enters;
        self.count(self.vertices[item as usize], enters);
        for &neighbour in self.paths.graph.neighbours(item) {
            let old = self.vertices[neighbour as usize];
            let outside = if enters { old.outside - 1 } else { old.outside + 1 };
            let new = Vertex { outside, class: old.class ^ word, ..old };
            self.vertices[neighbour as usize] = new;
            if old.is_inside {
                self.count(old, false);
                self.count(new, true);
            }
        }
        self.steps += 2 + 2 * self.paths.graph.degree(item);
    }

    fn log_states(&self) -> f64 {
        self.score as f64 / UNIT
    }

    fn width(&self) -> usize {
        self.width
    }

    fn steps(&self) -> usize {
        self.steps
    }
}
