//! The squares, pentagons and houses at each vertex, from the [`Wedges`] of their cycle's greatest vertex.

use crate::graphlets::sums::{add_all, sums};
use crate::graphlets::triangles::Tables;
use crate::graphlets::wedges::{Walks, Wedges};

sums! {
    /// The maps for these orbits, at one vertex.
    struct CycleSums {
        /// Opposite the pendant edge.
        banner_top: u128,
        house_floor: u64,
        pentagon: u64,
    }
}

/// What some roots add up to.
pub(super) struct Cycles {
    /// The squares on an edge, shared between its two slots.
    pub(super) squares: Vec<u32>,
    pub(super) sums: Vec<CycleSums>,
    wedges: Wedges,
}

impl Cycles {
    pub(super) fn new(tables: &Tables) -> Self {
        Self {
            squares: vec![0; tables.triangles.len()],
            sums: tables.host.zeros_on_5(tables.size),
            wedges: Wedges::new(tables),
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        add_all(&mut self.squares, &other.squares);
        add_all(&mut self.sums, &other.sums);
    }

    /// Adds the cycles whose greatest vertex is the `root`.
    pub(super) fn add(&mut self, tables: &Tables, root: usize) {
        let (Tables { host, triangles, .. }, Self { squares, sums, wedges }) = (tables, self);
        wedges.gather(tables, root);
        if tables.size < 5 {
            wedges.for_squares(host, root, |slot, found| squares[slot] += found);
            return wedges.clear(tables.size);
        }
        let (walks, weights) = (&wedges.walks[..root], &wedges.weights[..root]);

        // A closed walk may also come back to the root halfway: it goes round a triangle, and out and back along an edge.
        let edges = host.down(root).len() as u64;
        let rounds: u64 = host.ends(host.down(root)).map(|(_, u)| u64::from(walks[u].two)).sum();
        for (first, u) in host.ends(host.down(root)) {
            let (degree, on_first) = (host.degrees[u], triangles[first]);
            let (mut on_edge, mut degrees, mut roofs, mut returns) = (0, 0, 0, 0);
            for (second, x) in host.below(u, root) {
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
        wedges.drain(|x, Walks { two, three }, weights| {
            let (others, closed) = (u64::from(two - 1), u64::from(two) * u64::from(three));
            let at_end = |opposite: usize, far_triangles: u32, pentagon| CycleSums {
                banner_top: u128::from(u64::from(two) * others) * u128::from(host.degrees[opposite]),
                house_floor: others * u64::from(far_triangles),
                pentagon,
            };
            own += at_end(x, weights.second, closed);
            sums[x] += at_end(root, weights.first, 2 * closed);
        });
        sums[root] += own;
    }
}
