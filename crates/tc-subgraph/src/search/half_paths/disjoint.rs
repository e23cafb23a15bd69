//! For each of many short vertex lists, how many lists of another collection it misses.
//!
//! Each host vertex gets a bit for each of a few hundred lists of the other collection that holds it. The lists
//! that a path meets are then the OR of its vertices' bits. Paths come in the order of a depth-first search, so
//! the ORs along a shared start are reused.

use multiversion::multiversion;

use super::paths::Paths;
use tc_graph::pattern::Pattern;
use tc_plan::{Control, Error};

/// Words of bits for each vertex, when the other collection is large.
const WIDE: usize = 8;
/// A longer collection is counted in pieces of so many lists, so that the count can be cancelled.
const PIECE: usize = 1 << 14;

/// Some of the paths, by index. Their last `ignored` vertices do not count.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub(super) paths: &'a Paths,
    pub(super) members: &'a [u32],
    pub(super) ignored: usize,
}

impl<'a> Group<'a> {
    #[inline]
    fn list(&self, index: u32) -> &'a [u32] {
        &self.paths.path(index)[..self.paths.length - self.ignored]
    }
}

/// A group whose members' partners are wanted.
pub(super) struct Asker<'a> {
    pub(super) group: Group<'a>,
    /// By the paths' indices.
    pub(super) partners: &'a mut [u64],
}

/// The bit tables, which are all zero between calls.
pub(super) struct Disjoint {
    narrow: Vec<u64>,
    /// Only the vertices in use have a row here; `narrow` then holds its number. Row 0 stays zero.
    wide: Vec<[u64; WIDE]>,
    /// For each list of each asker, how much of its start it shares with the one before.
    shared: Vec<u8>,
    /// Entry d is the OR of the bits of a list's first d vertices.
    met: Vec<[u64; WIDE]>,
    pub(super) operations: u64,
}

impl Disjoint {
    pub(super) fn new(vertices: usize) -> Self {
        let met = vec![[0; WIDE]; Pattern::MAX_VERTICES];
        Self { narrow: vec![0; vertices], wide: Vec::new(), shared: Vec::new(), met, operations: 0 }
    }

    /// Lends a table that is 1 at these `vertices`, and 0 at all others.
    pub(super) fn with_marks<T>(&mut self, vertices: &[u32], look: impl FnOnce(&[u64]) -> T) -> T {
        vertices.iter().for_each(|&v| self.narrow[v as usize] = 1);
        let seen = look(&self.narrow);
        vertices.iter().for_each(|&v| self.narrow[v as usize] = 0);
        seen
    }

    /// Adds to the partners of each member of each asker the members of `other` that it misses.
    #[inline]
    pub(super) fn count(
        &mut self,
        askers: &mut [Asker],
        other: Group,
        control: &Control,
    ) -> Result<(), Error> {
        let lists: usize = askers.iter().map(|asker| asker.group.members.len()).sum();
        for members in other.members.chunks(PIECE) {
            control.check()?;
            self.operations += (lists * members.len().div_ceil(64)) as u64;
            match members.len() <= 128 {
                true => count_narrow(self, askers, Group { members, ..other }),
                false => count_wide(self, askers, Group { members, ..other }),
            }
        }
        Ok(())
    }

    /// [`Self::count`], where the members of `other` have `weights`, by their indices. The partners must be zero.
    pub(super) fn count_weighted(
        &mut self,
        askers: &mut [Asker],
        (other, weights): (Group, &[u32]),
        control: &Control,
    ) -> Result<(), Error> {
        let digits = other.members.iter().fold(1, |digits, &index| digits | weights[index as usize]).ilog2();
        // A bit set cannot weigh its members, so the weights are taken one binary digit at a time.
        for digit in (0..=digits).rev() {
            for Asker { group, partners } in askers.iter_mut().filter(|_| digit < digits) {
                group.members.iter().for_each(|&index| partners[index as usize] *= 2);
            }
            let has_digit = |index: &u32| weights[*index as usize] >> digit & 1 == 1;
            let members: Vec<u32> = other.members.iter().copied().filter(has_digit).collect();
            self.count(askers, Group { members: &members, ..other }, control)?;
        }
        Ok(())
    }
}

#[multiversion(targets("x86_64+popcnt"))]
fn count_narrow(tables: &mut Disjoint, askers: &mut [Asker], other: Group) {
    let bits = &mut tables.narrow[..];
    for chunk in other.members.chunks(64) {
        for (position, &index) in chunk.iter().enumerate() {
            other.list(index).iter().for_each(|&v| bits[v as usize] |= 1 << position);
        }
        for Asker { group, partners } in &mut *askers {
            for &index in group.members {
                let met = group.list(index).iter().fold(0, |met, &v| met | bits[v as usize]);
                partners[index as usize] += chunk.len() as u64 - u64::from(met.count_ones());
            }
        }
        for &index in chunk {
            other.list(index).iter().for_each(|&v| bits[v as usize] = 0);
        }
    }
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt",
    "x86_64+avx2+popcnt",
    "x86_64+popcnt"
))]
fn count_wide(tables: &mut Disjoint, askers: &mut [Asker], other: Group) {
    let Disjoint { narrow: rows, wide, shared, met, .. } = tables;
    // Finding the shared starts pays only if they are used several times.
    let is_reused = other.members.len() > 3 * 64 * WIDE;
    shared.clear();
    for Asker { group, .. } in askers.iter().filter(|_| is_reused) {
        let mut previous: &[u32] = &[];
        shared.extend(group.members.iter().map(|&index| {
            let list = group.list(index);
            std::mem::replace(&mut previous, list).iter().zip(list).take_while(|(a, b)| a == b).count() as u8
        }));
    }
    let mut in_use = Vec::new();
    for chunk in other.members.chunks(64 * WIDE) {
        wide.clear();
        wide.push([0; WIDE]);
        for (position, &index) in chunk.iter().enumerate() {
            for &v in other.list(index) {
                if rows[v as usize] == 0 {
                    rows[v as usize] = wide.len() as u64;
                    wide.push([0; WIDE]);
                    in_use.push(v);
                }
                wide[rows[v as usize] as usize][position / 64] |= 1 << (position % 64);
            }
        }
        let with = |all: [u64; WIDE], &v: &u32| -> [u64; WIDE] {
            let bits = &wide[rows[v as usize] as usize];
            std::array::from_fn(|word| all[word] | bits[word])
        };
        let mut shared = shared.iter().map(|&shared| usize::from(shared));
        for Asker { group, partners } in &mut *askers {
            for &index in group.members {
                let list = group.list(index);
                let all = match shared.next() {
                    None => list.iter().fold([0; WIDE], with),
                    Some(shared) => {
                        let start = met[shared];
                        list[shared..].iter().zip(&mut met[shared + 1..]).fold(start, |all, (v, met)| {
                            *met = with(all, v);
                            *met
                        })
                    }
                };
                partners[index as usize] +=
                    chunk.len() as u64 - all.iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
            }
        }
        in_use.drain(..).for_each(|v| rows[v as usize] = 0);
    }
}
