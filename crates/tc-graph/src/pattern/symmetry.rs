//! A pattern's automorphisms, as a chain of stabilisers.
//!
//! Fix the vertices one by one. The order of the group is the product of each vertex's orbit under the
//! automorphisms that fix all earlier ones. Among the embeddings with one image, exactly one sends each
//! vertex below the rest of that orbit (Grochow and Kellis).

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::colouring::Colouring;
use super::{Mask, Pattern, bit, members};

pub struct Symmetry {
    /// For each vertex, its orbit under the automorphisms that fix all smaller vertices.
    pub chain: Vec<Mask>,
    /// The orbits of the whole group, by their smallest vertices.
    pub orbits: Vec<Mask>,
    /// Automorphisms that generate the group, each as the images of the vertices.
    generators: Vec<Vec<usize>>,
}

impl Symmetry {
    pub fn of(pattern: &Pattern) -> Self {
        let mut fixing = vec![Colouring::new(pattern)];
        for vertex in 0..pattern.len() {
            let last = &fixing[vertex];
            let is_fixed = last.cell(last.colour(vertex)) == bit(vertex);
            fixing.push(if is_fixed { last.clone() } else { last.singling_out(pattern, bit(vertex)) });
        }
        // From the last vertex back, so that each automorphism found also serves all longer groups.
        let mut orbits: Vec<Mask> = (0..pattern.len()).map(bit).collect();
        let (mut chain, mut generators) = (orbits.clone(), Vec::new());
        for vertex in (0..pattern.len()).rev() {
            for image in members(fixing[vertex].cell(fixing[vertex].colour(vertex))) {
                if orbits[vertex] & bit(image) != 0 || image < vertex {
                    continue;
                }
                if pattern.are_twins(vertex, image) {
                    unite(&mut orbits, vertex, image);
                    let mut swap: Vec<usize> = (0..pattern.len()).collect();
                    swap.swap(vertex, image);
                    generators.push(swap);
                } else if let Some(map) =
                    extend(pattern, &fixing[vertex + 1], &fixing[vertex].singling_out(pattern, bit(image)))
                {
                    map.iter().enumerate().for_each(|(from, &to)| unite(&mut orbits, from, to));
                    generators.push(map);
                }
            }
            chain[vertex] = orbits[vertex];
        }
        let first = |&(vertex, orbit): &(usize, Mask)| orbit.trailing_zeros() as usize == vertex;
        let orbits = orbits.into_iter().enumerate().filter(first).map(|(_, orbit)| orbit).collect();
        Self { chain, orbits, generators }
    }

    /// The orbits of the `pattern`'s arcs if `directed`, or else of its edges. Each is sorted, and so is their list.
    pub fn edge_orbits(&self, pattern: &Pattern, directed: bool) -> Vec<Vec<(usize, usize)>> {
        let (mut left, mut orbits) = (BTreeSet::from_iter(pattern.edges(directed)), Vec::new());
        while let Some(first) = left.pop_first() {
            let (mut orbit, mut next) = (vec![first], 0);
            while let Some(&(u, v)) = orbit.get(next) {
                let images = self.generators.iter().map(|map| (map[u], map[v]));
                let images = images.map(|(u, v)| if directed || u < v { (u, v) } else { (v, u) });
                orbit.extend(images.filter(|image| left.remove(image)));
                next += 1;
            }
            orbit.sort_unstable();
            orbits.push(orbit);
        }
        orbits
    }

    pub fn automorphisms(&self) -> BigUint {
        self.chain.iter().map(|orbit| orbit.count_ones()).product()
    }
}

fn unite(orbits: &mut [Mask], u: usize, v: usize) {
    let union = orbits[u] | orbits[v];
    members(union).for_each(|vertex| orbits[vertex] = union);
}

/// An automorphism that carries one colouring to the other.
fn extend(pattern: &Pattern, source: &Colouring, target: &Colouring) -> Option<Vec<usize>> {
    if source.histogram() != target.histogram() {
        return None;
    }
    // Pairing the vertices of each colour in order often works long before all are told apart, as in a matching.
    let mut at_position = vec![0; pattern.len()];
    target.positions().into_iter().enumerate().for_each(|(vertex, position)| at_position[position] = vertex);
    let map: Vec<usize> = source.positions().into_iter().map(|position| at_position[position]).collect();
    if pattern.renamed(&map, pattern.len()) == *pattern {
        return Some(map);
    }
    let colour = source.ambiguous_colour(pattern)?;
    let cell = source.cell(colour);
    let source = source.singling_out(pattern, cell & cell.wrapping_neg());
    members(target.cell(colour))
        .find_map(|image| extend(pattern, &source, &target.singling_out(pattern, bit(image))))
}

#[cfg(test)]
mod tests {
    use tc_combinatorics::factorial;

    use super::*;
    use crate::Generator;

    #[test]
    fn groups_have_their_known_orders() -> Result<(), crate::Error> {
        let known = [
            ("petersen", 120_u32.into(), 1),
            ("c60", 120_u32.into(), 1),
            ("path:128", 2_u32.into(), 64),
            ("hypercube:7", factorial(7) << 7, 1),
            ("matching:40", factorial(40) << 40, 1),
            ("star:100", factorial(100), 2),
            ("bipartite:5x5", factorial(5).pow(2) * 2_u32, 1),
            ("edges:0-1,1-2,2-0,3-4,4-5,5-6,6-3", 48_u32.into(), 2),
        ];
        for (name, order, orbits) in known {
            let symmetry = Symmetry::of(&Pattern::of(&name.parse::<Generator>()?.build()?));
            assert_eq!((symmetry.automorphisms(), symmetry.orbits.len()), (order, orbits), "{name}");
        }
        Ok(())
    }

    #[test]
    fn edge_orbits_have_their_known_sizes() -> Result<(), crate::Error> {
        let known: [(_, &[_]); 6] = [
            ("petersen", &[15]),
            ("c60", &[30, 60]),
            ("path:6", &[1, 2, 2]),
            ("matching:40", &[40]),
            ("grid:3x3", &[4, 8]),
            // A prism: all vertices are alike, and the edges are not.
            ("edges:0-1,1-2,2-0,3-4,4-5,5-3,0-3,1-4,2-5", &[3, 6]),
        ];
        for (name, expected) in known {
            let pattern = Pattern::of(&name.parse::<Generator>()?.build()?);
            let mut sizes =
                Vec::from_iter(Symmetry::of(&pattern).edge_orbits(&pattern, false).iter().map(Vec::len));
            sizes.sort_unstable();
            assert_eq!(sizes, expected, "{name}");
        }
        Ok(())
    }
}
