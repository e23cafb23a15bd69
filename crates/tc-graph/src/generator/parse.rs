//! Reads a generator's text.

use std::num::IntErrorKind;
use std::str::FromStr;

use itertools::Itertools;

use super::{Generator, Kind, Typed};
use crate::Error;

/// The names that people give to small patterns, and the generators that they stand for.
const NICKNAMES: &[(&str, &str)] = &[
    ("triangle", "cycle:3"),
    ("square", "cycle:4"),
    ("wedge", "path:3"),
    ("claw", "star:3"),
    ("diamond", "edges:0-1,0-2,1-2,1-3,2-3"),
];

impl Generator {
    /// Whether `text` is a word such as `triangle`, which stands for another generator.
    #[doc(hidden)]
    pub fn is_nickname(text: &str) -> bool {
        NICKNAMES.iter().any(|&(nickname, _)| nickname == text)
    }

    /// Whether `text` starts with a generator's name, whether or not its arguments are right.
    pub fn is_named_by(text: &str) -> bool {
        Self::FORMS.iter().any(|form| name(form) == name(text))
    }

    /// The form of the generator whose name is nearest to that in `text`, if one is near.
    pub fn suggest(text: &str) -> Option<&'static str> {
        let typed = name(text).to_lowercase();
        let distances = Self::FORMS
            .iter()
            .chain(NICKNAMES.iter().map(|(nickname, _)| nickname))
            .map(|&form| (strsim::osa_distance(&typed, name(form)), form));
        distances
            .filter(|&(distance, form)| distance <= name(form).len().div_ceil(4))
            .min()
            .map(|(_, form)| form)
    }
}

fn name(text: &str) -> &str {
    text.split_once(':').map_or(text, |(name, _)| name)
}

impl FromStr for Generator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text =
            NICKNAMES.iter().find(|&&(nickname, _)| nickname == text).map_or(text, |&(_, meant)| meant);
        let Some(form) = Self::FORMS.iter().find(|form| name(form) == name(text)) else {
            let hint = Self::suggest(text).map_or_else(
                || format!("the generators are {}", Self::FORMS.join(" ")),
                |form| format!("did you mean `{form}`?"),
            );
            return Err(Error::Generator(format!("there is no generator {:?}; {hint}", name(text))));
        };
        let typed = Typed::parse(text);
        let fault = match typed.as_ref().map(Typed::shape).or_else(|| kind(text)) {
            None => &format!("does not have the form `{form}`"),
            Some(Kind::Cycle(..2)) => "is too short: a cycle has at least 3 vertices, or 2 if it is directed",
            Some(Kind::Gnp { probability, .. }) if !(0.0..=1.0).contains(&probability) => {
                "needs P from 0 to 1"
            }
            Some(Kind::Ba { vertices, links, .. }) if links == 0 || links >= vertices => {
                "needs M from 1 to N − 1"
            }
            Some(kind) => return Ok(Self(kind, typed)),
        };
        Err(Error::Generator(format!("{text:?} {fault}")))
    }
}

fn kind(text: &str) -> Option<Kind> {
    let sides = |text: &str| text.split(['x', 'X']).map(size).collect::<Option<Vec<_>>>();
    Some(match text.split(':').collect_vec()[..] {
        ["path", k] => Kind::Path(size(k)?),
        ["cycle", k] => Kind::Cycle(size(k)?),
        ["complete", k] => Kind::Complete(size(k)?),
        ["matching", k] => Kind::Matching(size(k)?),
        ["star", k] => Kind::Star(size(k)?),
        ["bipartite", both] => {
            sides(both)?.into_iter().collect_tuple().map(|(a, b)| Kind::Bipartite(a, b))?
        }
        [name @ ("grid" | "torus"), all] => Kind::Lattice {
            sides: sides(all).filter(|sides| matches!(sides.len(), 2 | 3))?,
            wraps: name == "torus",
        },
        ["hypercube", d] => Kind::Hypercube(size(d)?),
        ["petersen"] => Kind::Petersen,
        ["c60"] => Kind::C60,
        ["gnp", n, p, seed] => {
            Kind::Gnp { vertices: size(n)?, probability: p.parse().ok()?, seed: seed.parse().ok()? }
        }
        ["ba", n, m, seed] => Kind::Ba { vertices: size(n)?, links: size(m)?, seed: seed.parse().ok()? },
        ["edges", list] => {
            let edge = |text: &str| text.split_once('-').and_then(|(u, v)| size(u).zip(size(v)));
            Kind::Edges(list.split(',').map(edge).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}

/// A number too large to hold is well formed: it is refused later, as over the limit.
fn size(text: &str) -> Option<u64> {
    match text.trim().parse() {
        Ok(size) => Some(size),
        Err(error) => {
            (*std::num::ParseIntError::kind(&error) == IntErrorKind::PosOverflow).then_some(u64::MAX)
        }
    }
}
