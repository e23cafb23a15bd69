//! Squares and closed walks of five edges, each from its greatest vertex: the root.
//!
//! Let W(x) count the wedges root–u–x that stay below the root. Any two of them are a square, so each wedge is in
//! W(x) − 1. Two wedges whose ends are adjacent are a closed walk of five edges. As u has no more neighbours than the
//! root, no hub's list is read for the sake of a small neighbour (Chiba and Nishizeki).

use super::add_all;
use super::triangles::Tables;

/// The maps for these orbits, at one vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct CycleSums {
    /// Opposite the pendant edge.
    pub(super) banner_top: u128,
    pub(super) house_floor: u64,
    pub(super) pentagon: u64,
}

impl std::ops::AddAssign for CycleSums {
    fn add_assign(&mut self, other: Self) {
        self.banner_top += other.banner_top;
        self.house_floor += other.house_floor;
        self.pentagon += other.pentagon;
    }
}

/// Sums over the wedges from the root to one vertex.
#[derive(Clone, Copy, Default)]
struct Weights {
    /// The degrees of their middles.
    degrees: u32,
    /// The triangles on their first edges, and on their second.
    first: u32,
    second: u32,
}

#[derive(Clone, Copy, Default)]
struct Walks {
    two: u32,
    /// It has a meaning only where there are walks of two edges.
    three: u32,
}

/// What some roots add up to.
pub(super) struct Cycles {
    /// The squares on an edge, shared between its two slots.
    pub(super) squares: Vec<u32>,
    pub(super) sums: Vec<CycleSums>,
    /// For the current root, by the vertex that they end in. The vertices that a wedge reaches are listed.
    walks: Vec<Walks>,
    weights: Vec<Weights>,
    reached: Vec<u32>,
}

impl Cycles {
    /// The bytes for each vertex and slot.
    pub(super) const BYTES: [f64; 2] = [56.0, 4.0];

    pub(super) fn new(tables: &Tables) -> Self {
        let vertices = tables.corners.len();
        Self {
            squares: vec![0; tables.triangles.len()],
            sums: vec![CycleSums::default(); vertices],
            walks: vec![Walks::default(); vertices],
            weights: vec![Weights::default(); vertices],
            reached: vec![0; vertices + 1],
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        add_all(&mut self.squares, &other.squares);
        add_all(&mut self.sums, &other.sums);
    }

    /// Adds the cycles whose greatest vertex is the `root`. The pentagons are left out unless the `size` is 5.
    pub(super) fn add(&mut self, tables: &Tables, root: usize, size: usize) {
        let (Tables { host, triangles, .. }, Self { squares, sums, walks, weights, reached }) =
            (tables, self);
        let (walks, weights) = (&mut walks[..root], &mut weights[..root]);
        let below = |u: usize| host.ends(host.graph().slots(u as u32)).take_while(move |&(_, x)| x < root);
        let mut found = 0;
        for (first, u) in host.ends(host.down(root)) {
            let (degree, on_first) = (host.degrees[u], triangles[first]);
            for (second, x) in below(u) {
                reached[found] = x as u32;
                found += usize::from(walks[x].two == 0);
                walks[x] = Walks { two: walks[x].two + 1, three: 0 };
                weights[x].degrees += degree;
                weights[x].first += on_first;
                weights[x].second += triangles[second];
            }
        }
        let reached = || reached[..found].iter().map(|&x| x as usize);
        if size == 5 {
            reached().for_each(|x| extend(walks, x, &host.graph().ends()[host.up(x)]));
        }

        // A closed walk may also come back to the root halfway: it goes round a triangle, and out and back along an edge.
        let edges = host.down(root).len() as u64;
        let rounds: u64 = host.ends(host.down(root)).map(|(_, u)| u64::from(walks[u].two)).sum();
        for (first, u) in host.ends(host.down(root)) {
            let (degree, on_first) = (host.degrees[u], triangles[first]);
            let (mut on_edge, mut degrees, mut roofs, mut returns) = (0, 0, 0, 0);
            for (second, x) in below(u) {
                squares[second] += walks[x].two - 1;
                on_edge += walks[x].two - 1;
                degrees += u64::from(weights[x].degrees - degree);
                roofs +=
                    u64::from(weights[x].first - on_first) + u64::from(weights[x].second - triangles[second]);
                returns += u64::from(walks[x].three);
            }
            squares[first] += on_edge;
            let pentagon = 2 * returns + rounds + 2 * edges * u64::from(walks[u].two);
            sums[u] += CycleSums { banner_top: 2 * u128::from(degrees), house_floor: roofs, pentagon };
        }
        let mut own = CycleSums { pentagon: 2 * edges * rounds, ..CycleSums::default() };
        for x in reached() {
            let (Walks { two, three }, weights) =
                (std::mem::take(&mut walks[x]), std::mem::take(&mut weights[x]));
            let (others, closed) = (u64::from(two - 1), u64::from(two) * u64::from(three));
            let at_end = |opposite: usize, far_triangles: u32, pentagon| CycleSums {
                banner_top: u128::from(u64::from(two) * others) * u128::from(host.degrees[opposite]),
                house_floor: others * u64::from(far_triangles),
                pentagon,
            };
            own += at_end(x, weights.second, closed);
            sums[x] += at_end(root, weights.first, 2 * closed);
        }
        sums[root] += own;
    }
}

/// Extends the walks of two edges in both directions, along the edges from `x` to those of its `greater` neighbours
/// that are below the root.
#[inline]
fn extend(walks: &mut [Walks], x: usize, greater: &[u32]) {
    let (own, mut gathered) = (walks[x].two, 0);
    for &y in greater {
        let Some(other) = walks.get_mut(y as usize) else { break };
        gathered += other.two;
        other.three = other.three.wrapping_add(own);
    }
    walks[x].three += gathered;
}
