//! Groups paths by where they end, and merges those of a group that visit the same vertices.
//!
//! In a dense spot of the host, many halves differ only in the order of their vertices. They have the same partners, so
//! the first of them, their *leader*, is paired for all.

use std::ops::Range;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::paths::Paths;

/// A list of more vertices is copied into the order of its groups, or reading a group would miss the cache at each path.
const LONGEST_IN_PLACE: usize = 1 << 17;
/// A smaller group is paired sooner than it is merged.
const SMALLEST_MERGED: usize = 1 << 10;
/// Merging is given up if, after one part in so many of a group, under one path in so many has followed a leader.
const TRIAL: usize = 8;

/// Paths sorted by their last vertex, in linear time. A path's halves all form one group.
#[derive(Default)]
pub(super) struct Groups {
    /// For each key, the range of its group in `members`.
    ranges: Vec<(u32, u32)>,
    pub(super) keys: Vec<u32>,
    members: Vec<u32>,
    /// Each path's place in the `copy`, which the members then stand for. It is empty if none was made.
    places: Vec<u32>,
    copy: Paths,
    /// Each path that has left its group, with its leader.
    followers: Vec<[u32; 2]>,
    /// For each leader, how many paths it stands for. It is empty if no group was merged.
    weights: Vec<u32>,
    /// The leaders of the group that is being merged, each with the hash of its vertices.
    leaders: HashTable<(u64, u32)>,
}

impl Groups {
    pub(super) fn sort(&mut self, paths: &Paths, by_end: bool, vertices: usize) {
        self.ranges.resize(if by_end { vertices } else { 1 }, (0, 0));
        self.keys.drain(..).for_each(|key| self.ranges[key as usize] = (0, 0));
        let keys = || {
            paths
                .vertices
                .chunks_exact(paths.length)
                .map(|path| if by_end { path[paths.length - 1] } else { 0 })
        };
        for key in keys() {
            let (_, size) = &mut self.ranges[key as usize];
            if *size == 0 {
                self.keys.push(key);
            }
            *size += 1;
        }
        let mut start = 0;
        for &key in &self.keys {
            start += std::mem::replace(&mut self.ranges[key as usize], (start, start)).1;
        }
        self.members.resize(start as usize, 0);
        for (index, key) in (0..).zip(keys()) {
            let (_, end) = &mut self.ranges[key as usize];
            self.members[*end as usize] = index;
            *end += 1;
        }
        self.places.clear();
        if by_end && paths.vertices.len() > LONGEST_IN_PLACE {
            self.make_copy(paths);
        }
        self.followers.clear();
        self.weights.clear();
        for position in 0..self.keys.len() {
            let key = self.keys[position] as usize;
            let group = self.ranges[key].0 as usize..self.ranges[key].1 as usize;
            if group.len() >= SMALLEST_MERGED {
                self.ranges[key].1 = self.merge(paths, group) as u32;
            }
        }
    }

    fn make_copy(&mut self, paths: &Paths) {
        self.places.resize(paths.len(), 0);
        for (place, member) in (0..).zip(&mut self.members) {
            self.places[std::mem::replace(member, place) as usize] = place;
        }
        self.copy.length = paths.length;
        self.copy.vertices.resize(paths.vertices.len(), 0);
        for (path, &place) in paths.vertices.chunks_exact(paths.length).zip(&self.places) {
            self.copy.vertices[place as usize * paths.length..][..paths.length].copy_from_slice(path);
        }
    }

    /// The paths that the members are indices of, once these have been `sorted`.
    pub(super) fn paths<'a>(&'a self, sorted: &'a Paths) -> &'a Paths {
        if self.places.is_empty() { sorted } else { &self.copy }
    }

    /// Turns a number for each member into one for each of the paths that were sorted.
    pub(super) fn spread(&self, numbers: &mut Vec<u64>) {
        self.followers
            .iter()
            .for_each(|&[follower, leader]| numbers[follower as usize] = numbers[leader as usize]);
        if !self.places.is_empty() {
            *numbers = self.places.iter().map(|&place| numbers[place as usize]).collect();
        }
    }

    /// Drops the followers from a range of the members, and gives its new end.
    fn merge(&mut self, paths: &Paths, group: Range<usize>) -> usize {
        let (mut end, trial, earlier) = (group.start, group.len() / TRIAL, self.followers.len());
        let paths = if self.places.is_empty() { paths } else { &self.copy };
        self.leaders.clear();
        self.weights.resize(paths.len(), 1);
        for position in group.clone() {
            if position - group.start == trial && (position - end) * TRIAL < trial {
                // The few that have followed come back, as a weight above 1 takes a second round of pairing.
                for [follower, leader] in self.followers.drain(earlier..) {
                    (self.members[end], self.weights[leader as usize]) = (follower, 1);
                    end += 1;
                }
                return group.end;
            }
            let (index, path) = (self.members[position], paths.path(self.members[position]));
            let hash = path.iter().fold(0, |hash: u64, &vertex| hash.wrapping_add(scrambled(vertex)));
            let is_alike = |&(other, leader): &(u64, u32)| {
                other == hash && paths.path(leader).iter().all(|vertex| path.contains(vertex))
            };
            match self.leaders.entry(hash, is_alike, |leader| leader.0) {
                Entry::Occupied(entry) => {
                    self.followers.push([index, entry.get().1]);
                    self.weights[entry.get().1 as usize] += 1;
                }
                Entry::Vacant(entry) => {
                    entry.insert((hash, index));
                    self.members[end] = index;
                    end += 1;
                }
            }
        }
        end
    }

    /// How many paths each member stands for, by its index; `None` if each stands for itself alone.
    pub(super) fn weights(&self) -> Option<&[u32]> {
        (!self.followers.is_empty()).then_some(&self.weights)
    }

    pub(super) fn members(&self, key: u32) -> &[u32] {
        let (start, end) = self.ranges[key as usize];
        &self.members[start as usize..end as usize]
    }
}

fn scrambled(vertex: u32) -> u64 {
    let product = (u64::from(vertex) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29)
}
