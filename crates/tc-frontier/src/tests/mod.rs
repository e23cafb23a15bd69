//! Every subject against enumeration: along random decompositions, in units, and as [`count`] plans it.

mod enumeration;

use itertools::Itertools;
use proptest::prelude::*;
use tc_plan::Planner;

use self::enumeration::enumerate;
use crate::decomposition::Decomposition;
use crate::passes::{Course, Passes};
use crate::planar::Planar;
use crate::random::Random;
use crate::sweep::Meter;
use crate::units::assignment;
use crate::{BigInt, Breakdown, Control, Family, Graph, Question, Subject, count};

fn shuffled(items: usize, random: &mut Random) -> Vec<u32> {
    (0..items as u32).sorted_by_cached_key(|_| random.word()).collect()
}

/// A random host under a random numbering: sparse, or small and full of twins.
fn host(random: &mut Random) -> Graph {
    let (is_directed, is_sparse) = (random.below(2) == 0, random.below(2) == 0);
    let vertices = 1 + random.below(if is_sparse { 16 } else { 8 });
    let kinds = if is_sparse { vertices } else { 1 + random.below(vertices) };
    let density = if is_sparse { (if is_directed { 2.5 } else { 3.2 }) / vertices as f64 } else { 0.65 };
    let are_joined = (0..kinds * kinds).map(|_| random.fraction() < density).collect_vec();
    let names = shuffled(vertices, random);
    let pairs = (0..vertices).cartesian_product(0..vertices).filter(|&(u, v)| {
        let (a, b) = (u % kinds, v % kinds);
        are_joined[if is_directed { a * kinds + b } else { a.min(b) * kinds + a.max(b) }]
    });
    let edges = pairs.map(|(u, v)| (names[u], names[v]));
    if is_directed { Graph::from_arcs(vertices, edges) } else { Graph::from_edges(vertices, edges) }.unwrap()
}

/// Some edges of a random triangulation, under a random numbering.
pub(crate) fn planar_host(most_vertices: usize, random: &mut Random) -> Graph {
    let (vertices, density) = (3 + random.below(most_vertices - 2), 0.45 + 0.6 * random.fraction());
    let mut faces = vec![[0, 1, 2], [2, 1, 0]];
    for new in 3..vertices {
        let [a, b, c] = faces.swap_remove(random.below(faces.len()));
        faces.extend([[a, b, new], [b, c, new], [c, a, new]]);
        // Flipping an edge evens the degrees out.
        let across = |face: &[usize; 3]| {
            (0..3).find(|&i| [face[i], face[(i + 1) % 3]] == [b, a]).map(|i| face[(i + 2) % 3])
        };
        let (other, d) =
            faces.iter().enumerate().find_map(|(other, face)| Some((other, across(face)?))).unwrap();
        if d != c && random.below(4) > 0 {
            let own = faces.len() - 3;
            (faces[own], faces[other]) = ([a, d, new], [d, b, new]);
        }
    }
    let names = shuffled(vertices, random);
    let edges = faces.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).filter(|(u, v)| u < v);
    let is_bipartite = random.below(4) == 0;
    let edges =
        edges.filter(|(u, v)| if is_bipartite { (u + v) % 2 == 1 } else { random.fraction() < density });
    Graph::from_edges(vertices, edges.map(|(u, v)| (names[u], names[v])).collect_vec()).unwrap()
}

/// A random family, perhaps with empty, equal and large members, and with weights of any sign and length.
fn family(random: &mut Random) -> Family {
    let (elements, spread, power) =
        (1 + random.below(14), [1, 1, 20][random.below(3)], random.below(40) as u32);
    let member = |_| {
        let set = (0..random.below(4)).map(|_| random.below(elements) as u32).collect_vec();
        let set = set.iter().flat_map(|element| element * spread..(element + 1) * spread).collect_vec();
        (set, BigInt::from(random.below(9) as i32 - 3).pow(power))
    };
    Family::from_weighted((0..elements).map(member).collect_vec())
}

fn question<'a>(subject: Subject<'a>, random: &mut Random) -> Question<'a> {
    let (least, most) =
        ([0, 1, 2, 3, 4, 6][random.below(6)], [random.below(9), random.below(17), 20][random.below(3)]);
    let sizes = (least..=most).step_by([1, 1, 1, 2][random.below(4)]);
    let kinds = if matches!(subject, Subject::Packings(_)) { 2 } else { 3 };
    let breakdown = [Breakdown::Total, Breakdown::PerMember, Breakdown::PerElement][random.below(kinds)];
    Question::new(subject, sizes).summed(random.below(2) == 0).breakdown(breakdown)
}

/// The answer along a random decomposition, from the units of a few random pins.
fn sweep_at_random(question: &Question, random: &mut Random) -> Vec<BigInt> {
    let control = Control::default();
    let passes = Passes::new(question, question.model(&Planner::new(&control)).unwrap()).unwrap();
    let graph = passes.model.graph();
    let order = shuffled(graph.vertex_count(), random);
    let decomposition =
        if random.below(2) == 0 { Decomposition::path(&order) } else { Decomposition::tree(&order, graph) };
    let instructions =
        shuffled(decomposition.instructions.len(), random).into_iter().map(|position| position as usize);
    let pins = instructions.filter(|&pin| decomposition.adds_at(pin)).take(random.below(3)).collect_vec();
    let mut sum = vec![BigInt::ZERO; passes.numbers()];
    for unit in 0..1 << pins.len() {
        let (pins, meter) = (assignment(&pins, unit), Meter::default());
        let course = Course { pins: &pins, ..Course::plain(&decomposition, &meter) };
        sum.iter_mut().zip(passes.run(&course, &control).unwrap()).for_each(|(sum, term)| *sum += term);
    }
    sum.into_iter()
        .map(|number| tc_plan::divide_exactly(&number, &passes.model.repeats().into()).unwrap())
        .collect()
}

fn check(subject: Subject, random: &mut Random) -> Result<(), TestCaseError> {
    let question = question(subject, random);
    let expected = enumerate(&question);
    prop_assert_eq!(&sweep_at_random(&question, random), &expected, "{:?}", question);
    prop_assert_eq!(&count(&question, &Control::default()).unwrap(), &expected, "{:?}", question);
    Ok(())
}

proptest! {
    #[test]
    fn paths_are_as_listed(seed: u64) {
        let random = &mut Random::new(seed);
        let host = host(random);
        let [from, to] = [(); 2].map(|()| random.below(host.vertex_count()) as u32);
        check(Subject::Paths(&host), random)?;
        check(Subject::PathsFrom(&host, from), random)?;
        check(Subject::PathsBetween(&host, from, to), random)?;
    }

    #[test]
    fn cycles_are_as_listed(seed: u64) {
        let random = &mut Random::new(seed);
        check(Subject::Cycles(&host(random)), random)?;
    }

    #[test]
    fn chains_change_no_sum(seed: u64) {
        let random = &mut Random::new(seed);
        let coarse = planar_host(6, random);
        let (mut edges, mut vertices) = (Vec::new(), coarse.vertex_count() as u32);
        // Each edge becomes a chain, and one more chain comes back to its start.
        for (u, v) in coarse.edges().chain([(0, 0)]) {
            let inner = vertices..vertices + random.below(4) as u32;
            vertices = inner.end;
            edges.extend([u].into_iter().chain(inner).chain([v]).tuple_windows::<(_, _)>());
        }
        let names = shuffled(vertices as usize, random);
        let host = Graph::from_edges(names.len(), edges.iter().map(|&(u, v)| (names[u as usize], names[v as usize]))).unwrap();
        for subject in [Subject::Cycles(&host), Subject::PathsBetween(&host, 0, 1)] {
            let question = Question::new(subject, 1 + random.below(4)..=names.len()).summed(true);
            prop_assert_eq!(count(&question, &Control::default()).unwrap(), enumerate(&question), "{:?}", question);
        }
    }

    /// Two vertices lie on one face if they are adjacent, and often otherwise.
    #[test]
    fn planar_sweeps_are_as_listed(seed: u64) {
        let (random, planner) = (&mut Random::new(seed), Planner::new(&Control::default()));
        let host = planar_host(13, random);
        let [from, to] = [(); 2].map(|()| random.below(host.vertex_count()) as u32);
        for subject in [Subject::Cycles(&host), Subject::PathsBetween(&host, from, to)] {
            let question = question(subject, random).breakdown(Breakdown::Total);
            let passes = Passes::new(&question, question.model(&planner).unwrap()).unwrap();
            let Some(planar) = passes.task().map(|task| Planar::new(task, &planner).unwrap()) else { continue };
            prop_assert!(planar.is_some() || !matches!(subject, Subject::Cycles(_)) || passes.model.largest() == 0);
            if let Some(planar) = planar {
                let found = passes.plan_with(planar).run(planner.control()).unwrap();
                prop_assert_eq!(found, enumerate(&question), "{:?}", question);
            }
        }
    }

    #[test]
    fn matchings_are_as_listed(seed: u64) {
        let random = &mut Random::new(seed);
        check(Subject::Matchings(&host(random)), random)?;
    }

    #[test]
    fn packings_are_as_listed(seed: u64) {
        let random = &mut Random::new(seed);
        check(Subject::Packings(&family(random)), random)?;
    }
}
