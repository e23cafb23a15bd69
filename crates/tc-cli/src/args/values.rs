//! Parsers for the values of flags.

use std::ffi::OsStr;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use tc_formats::Format;
use tc_subgraph::RunError;
pub(super) use thincount::front::{parse_duration as duration, parse_size as size};

pub(super) fn gamma(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|gamma| (0.0..=0.5).contains(gamma)).ok_or("expected a number from 0 to 0.5")
}

/// A number too large for the machine is over the limit like any other.
pub(super) fn graphlet_size(text: &str) -> Result<usize, String> {
    text.parse().or_else(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => Ok(usize::MAX),
        _ => Err("K is one whole number, such as 5; the smaller graphlets are counted too".into()),
    })
}

pub(super) fn count_method() -> impl TypedValueParser<Value = tc_subgraph::Method> {
    use tc_subgraph::Method;
    method(Method::ALL.iter().map(|method| {
        PossibleValue::new(method.name()).help(match method {
            Method::Search => "Backtracking, for sparse hosts and long patterns",
            Method::Halves => "Disjoint pairs of half patterns",
            Method::Thirds => "Disjoint triples of third patterns",
            Method::Basis => "A sum of homomorphism counts, for small patterns in any host",
            Method::Subsets => "Inclusion and exclusion, for long paths, cycles and matchings in small hosts",
            Method::Frontier => "A sweep over a thin host, for paths, cycles and matchings of any size",
            Method::Pivot => "Pivoting, for cliques and bicliques",
            Method::Graphlets => "Formulas for all connected patterns on up to 5 vertices at once",
            _ => AUTO,
        })
    }))
}

pub(super) fn packings_method() -> impl TypedValueParser<Value = tc_packings::Method> {
    use tc_packings::Method;
    method(Method::ALL.iter().map(|method| {
        PossibleValue::new(method.name()).help(match method {
            Method::Search => "Backtracking on bit sets",
            Method::Halves => "Disjoint pairs of half packings",
            Method::Thirds => "Disjoint triples of third packings",
            Method::Frontier => "A sweep over a thin family, for packings of any size",
            _ => AUTO,
        })
    }))
}

pub(super) fn triples_method() -> impl TypedValueParser<Value = tc_triples::Method> {
    use tc_triples::Method;
    method(Method::ALL.iter().map(|method| {
        PossibleValue::new(method.name()).help(match method {
            Method::Direct => "Enumeration",
            Method::Join => "One product of disjointness matrices, for large sets",
            Method::Halves => "The first family of equations alone",
            Method::System => "Both families of equations",
            Method::Cases => "The formulas for sets of 2, 3 or 4 elements",
            Method::Triangles => "A sum of weighted triangle counts",
            _ => AUTO,
        })
    }))
}

const AUTO: &str = "The quickest by estimate, of those that fit in memory";

fn method<M>(names: impl Iterator<Item = PossibleValue>) -> impl TypedValueParser<Value = M>
where
    M: FromStr<Err = RunError> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<M>())
}

/// Lists and suggests the formats' names, but also takes their extensions, such as `mtx`.
#[derive(Clone)]
pub(super) struct FormatParser;

impl FormatParser {
    fn names() -> impl Iterator<Item = PossibleValue> {
        Format::ALL.iter().map(|format| PossibleValue::new(format.name()))
    }
}

impl TypedValueParser for FormatParser {
    type Value = Format;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Format, clap::Error> {
        let by_name = PossibleValuesParser::new(Self::names()).try_map(|name| name.parse::<Format>());
        value.to_string_lossy().parse().or_else(|_| by_name.parse_ref(command, arg, value))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Self::names()))
    }
}
