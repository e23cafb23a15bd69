//! Tells what a text names: a file, a generator, or several sizes of a generator.

use std::ffi::OsStr;
use std::path::Path;

use itertools::Itertools;

use super::series::{ALL, Series};
use crate::error::Result;
use crate::{Error, Generator};

/// The generator that a text names, or `None` if it names a file or is `-`.
///
/// A well-formed generator comes before a file of the same name, which can still be named as `./NAME`.
/// Only a word such as `triangle`, which many a pattern's file is called, gives way to the file.
pub fn generator_named(argument: &OsStr) -> Result<Option<Generator>> {
    let (text, path) = (argument.to_string_lossy(), Path::new(argument));
    match text.parse() {
        Ok(_) if Generator::is_nickname(&text) && path.is_file() => Ok(None),
        Ok(generator) => Ok(Some(generator)),
        Err(_) if text == "-" || !matches!(path.try_exists(), Ok(false)) => Ok(None),
        Err(_) if split_series(&text).is_some() || split_all(&text).is_some() => {
            Err(Error::invalid(format!("{text:?} is several graphs, which only a PATTERN can be")))
        }
        Err(error) if Generator::is_named_by(&text) => Err(error.into()),
        Err(_) => mistyped(&text).map_or(Ok(None), Err),
    }
}

/// Several sizes of one generator.
#[derive(Clone, Debug)]
pub enum Several {
    /// Those of a range or a list such as `cycle:3..10`, each with its own text.
    Listed(Vec<(String, Generator)>),
    /// Every size of the generator with this name, as in `cycle:all`. Which those are depends on the host.
    All(&'static str),
}

impl Several {
    /// What a text stands for, if it has one of these forms.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        let Some((name, sizes)) = split_series(text) else { return Ok(split_all(text).map(Self::All)) };
        let sizes = Series::parse(sizes, text)?.numbers;
        sizes.into_iter().map(|size| sized(name, size)).try_collect().map(Self::Listed).map(Some)
    }
}

/// One size of a generator, with its text.
pub(super) fn sized(name: &str, size: usize) -> Result<(String, Generator)> {
    let text = format!("{name}:{size}");
    let generator = text.parse()?;
    Ok((text, generator))
}

/// The name and the sizes in a text such as `cycle:3..10`, for the generators that take one number.
fn split_series(text: &str) -> Option<(&str, &str)> {
    let (name, sizes) = text.split_once(':')?;
    let is_sized = |form: &&str| matches!(form.strip_prefix(name), Some(":K" | ":D"));
    (Series::is_written_in(sizes) && Generator::FORMS.iter().any(is_sized)).then_some((name, sizes))
}

/// The name in a text such as `cycle:all`, for the generators that have that form.
fn split_all(text: &str) -> Option<&'static str> {
    ["path", "cycle", "matching", "complete"]
        .into_iter()
        .find(|&name| text.split_once(':') == Some((name, ALL)))
}

/// The complaint about a missing file whose name seems meant for a generator.
fn mistyped(text: &str) -> Option<Error> {
    let advice = match Generator::suggest(text) {
        _ if text.contains(std::path::is_separator) => return None,
        Some(form) => format!("did you mean `{form}`?"),
        None if text.contains(':') => format!("the generators are {}", Generator::FORMS.join(" ")),
        None => return None,
    };
    Some(Error::invalid(format!("there is no file or generator {text:?}; {advice}")))
}
