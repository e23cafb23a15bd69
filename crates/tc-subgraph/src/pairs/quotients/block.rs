//! Sixteen sparse rows at once, one SIMD lane each, and their products. All arithmetic wraps.
//!
//! Each kernel adds a multiple of its result to a block, and returns its steps.

use std::hint::select_unpredictable;

use multiversion::multiversion;

use super::sparse::{Columns, Sparse, Word};

pub(super) const LANES: usize = 16;

/// Pushing an entry along an arc takes as long as pulling it along so many,
const PULLS_PER_STEP: usize = 3;
/// and either takes so many steps to begin on a vertex. Measured on an AMD EPYC (Zen 5).
const STEPS_PER_VERTEX: usize = 3;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes<T>(pub(super) [T; LANES]);

impl<T: Word> Lanes<T> {
    /// Zero but for one `lane`.
    #[inline(always)]
    pub(super) fn only(lane: usize, value: T) -> Self {
        Self(std::array::from_fn(|own| if own == lane { value } else { T::default() }))
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: &Self) {
        for lane in 0..LANES {
            self.0[lane] = self.0[lane].wrapping_add(&other.0[lane]);
        }
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.0.iter().fold(true, |zero, &value| zero & (value == T::default()))
    }

    #[inline(always)]
    fn times(mut self, other: &Self) -> Self {
        for lane in 0..LANES {
            self.0[lane] = self.0[lane].wrapping_mul(&other.0[lane]);
        }
        self
    }

    #[inline(always)]
    fn scaled(self, factor: T) -> Self {
        self.times(&Self([factor; LANES]))
    }

    #[inline(always)]
    fn sum(&self) -> T {
        self.0.iter().fold(T::default(), |sum, value| sum.wrapping_add(value))
    }
}

/// The rows' entries at the vertices that any of them has reached.
pub(super) struct Block<T> {
    /// For each of the host's vertices, its place among those: from 1 to `len`, or 0 if it has none.
    places: Vec<u32>,
    vertices: Vec<u32>,
    /// Zero at any other place.
    entries: Vec<Lanes<T>>,
    len: usize,
}

impl<T: Word> Block<T> {
    /// The most that it takes for a vertex of the host.
    pub(super) const BYTES: usize = size_of::<Lanes<T>>() + 2 * size_of::<u32>();

    pub(super) fn new(vertices: usize) -> Self {
        Self { places: vec![0; vertices], vertices: vec![0], entries: vec![Lanes::default()], len: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.vertices[1..=self.len].iter().for_each(|&vertex| self.places[vertex as usize] = 0);
        self.entries[1..=self.len].fill(Lanes::default());
        self.len = 0;
    }

    #[inline(always)]
    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, &Lanes<T>)> {
        self.vertices[1..=self.len].iter().copied().zip(&self.entries[1..])
    }

    #[inline(always)]
    fn at(&self, vertex: u32) -> &Lanes<T> {
        &self.entries[self.places[vertex as usize] as usize]
    }

    /// Adds to the entries of some vertices. Whether one is new is hard to predict, so nothing branches on it.
    #[inline(always)]
    pub(super) fn add(&mut self, terms: impl IntoIterator<Item = (u32, Lanes<T>)>) {
        let terms = terms.into_iter();
        let room = terms.size_hint().1.map_or(usize::MAX, |most| self.len + most).min(self.places.len()) + 2;
        if self.entries.len() < room {
            self.entries.resize(room, Lanes::default());
            self.vertices.resize(room, 0);
        }
        let (places, vertices, entries) =
            (&mut self.places[..], &mut self.vertices[..], &mut self.entries[..]);
        let mut len = self.len;
        for (vertex, term) in terms {
            let place = &mut places[vertex as usize];
            vertices[len + 1] = vertex;
            len += usize::from(*place == 0);
            *place = select_unpredictable(*place == 0, len as u32, *place);
            entries[*place as usize].add(&term);
        }
        self.len = len;
    }

    /// The vertices that have an entry, ascending from the `least` on.
    fn ascending(&self, least: u32) -> Vec<u32> {
        let mut vertices = self.vertices[..=self.len].to_vec();
        if self.len * LANES < self.places.len() {
            vertices.swap_remove(0);
            vertices.sort_unstable();
            vertices.drain(..vertices.partition_point(|&vertex| vertex < least));
            return vertices;
        }
        let mut found = 0;
        for (vertex, &place) in (least..).zip(&self.places[least as usize..]) {
            vertices[found] = vertex;
            found += usize::from(place != 0);
        }
        vertices.truncate(found);
        vertices
    }

    /// For each lane, what `read` makes of its entries that are not zero, by ascending vertex from the `least` on.
    pub(super) fn unpack<E>(&self, least: u32, read: impl Fn(u32, T) -> E) -> [Vec<E>; LANES] {
        /// So many vertices' entries stay in the cache while each lane goes through them.
        const RUN: usize = 128;
        let (mut rows, mut run) = (<[Vec<E>; LANES]>::default(), [(0, T::default()); RUN]);
        for vertices in self.ascending(least).chunks(RUN) {
            for (lane, row) in rows.iter_mut().enumerate() {
                let mut found = 0;
                for &vertex in vertices {
                    let value = self.at(vertex).0[lane];
                    run[found] = (vertex, value);
                    found += usize::from(value != T::default());
                }
                row.extend(run[..found].iter().map(|&(vertex, value)| read(vertex, value)));
            }
        }
        rows
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn add<T: Word>(sum: &mut Block<T>, factor: T, rows: &Block<T>) -> usize {
    sum.add(rows.iter().map(|(vertex, lanes)| (vertex, lanes.scaled(factor))));
    rows.len
}

/// The product of two blocks, entry by entry.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn add_entrywise<T: Word>(sum: &mut Block<T>, factor: T, rows: [&Block<T>; 2]) -> usize {
    let [short, long] = if rows[0].len < rows[1].len { rows } else { [rows[1], rows[0]] };
    for (vertex, lanes) in short.iter() {
        let product = lanes.times(long.at(vertex));
        if !product.is_zero() {
            sum.add([(vertex, product.scaled(factor))]);
        }
    }
    STEPS_PER_VERTEX * short.len
}

/// For each of the `mixtures`, a lane of the sum gets the rows times these factors.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn add_mixed<T: Word>(
    sum: &mut Block<T>,
    rows: &Block<T>,
    mixtures: &[(usize, Lanes<T>)],
) -> usize {
    for (vertex, lanes) in rows.iter() {
        let mut mixed = Lanes::default();
        for (lane, factors) in mixtures {
            mixed.add(&Lanes::only(*lane, lanes.times(factors).sum()));
        }
        sum.add([(vertex, mixed)]);
    }
    rows.len * (1 + mixtures.len())
}

/// The product with a `matrix`, at least at the vertices from the `least` on. Few entries are pushed along their rows of the
/// matrix, and many are pulled along its columns.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn add_times<T: Word>(
    sum: &mut Block<T>,
    factor: T,
    rows: &Block<T>,
    matrix: &Sparse<T>,
    least: u32,
) -> usize {
    let pushing: usize = rows.iter().map(|(vertex, _)| STEPS_PER_VERTEX + matrix.row(vertex).0.len()).sum();
    let pulling = STEPS_PER_VERTEX * matrix.vertices() as usize + matrix.ends.len() / PULLS_PER_STEP;
    if pushing <= pulling {
        for (vertex, lanes) in rows.iter() {
            let ((ends, values), lanes) = (matrix.row(vertex), lanes.scaled(factor));
            let wanted = ends.iter().copied().rev().take_while(|&end| end >= least);
            match values {
                [] => sum.add(wanted.map(|end| (end, lanes))),
                _ => sum.add(wanted.zip(values.iter().rev()).map(|(end, &value)| (end, lanes.scaled(value)))),
            }
        }
        return pushing;
    }
    let Columns { transpose, by_length } = matrix.columns();
    for &vertex in by_length.iter().filter(|&&vertex| vertex >= least) {
        let ((ends, values), mut entry) = (transpose.row(vertex), Lanes::default());
        if values.is_empty() {
            for &end in ends {
                entry.add(rows.at(end));
            }
        } else {
            for (&end, &value) in ends.iter().zip(values) {
                entry.add(&rows.at(end).scaled(value));
            }
        }
        if !entry.is_zero() {
            sum.add([(vertex, entry.scaled(factor))]);
        }
    }
    pulling
}
