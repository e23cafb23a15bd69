//! Keeps names from files as text: nothing that a terminal obeys, or that breaks a line or a cell.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

/// Controls, line breaks, the marks that reorder text, and the two characters that XML cannot hold.
fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

fn escape(text: &str, is_escaped: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&is_escaped) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            _ if !is_escaped(character) => escaped.push(character),
            ' ' => escaped.push_str("\\ "),
            _ => escaped.extend(character.escape_default()),
        }
    }
    escaped.into()
}

/// Text for people to read. Text that is printable already stays as it is.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    escape(text, is_unsafe)
}

/// A cell of TSV. Different names give different cells.
#[inline]
pub(super) fn cell(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return name.into();
    }
    inert(escape(name, |character| character == '\\' || is_unsafe(character)))
}

/// One of the names in a cell, where spaces keep them apart.
pub(super) fn word(name: &str) -> Cow<'_, str> {
    inert(escape(name, |character| matches!(character, '\\' | ' ') || is_unsafe(character)))
}

/// Escapes a first character that would open a quoted cell, or start a spreadsheet's formula. A number stays as it is.
fn inert(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_number = || text.parse::<f64>().is_ok() && text.ends_with(|last: char| last.is_ascii_digit());
    match text.chars().next() {
        Some('"') => format!("\\{text}").into(),
        Some(first @ ('=' | '+' | '-' | '@')) if !is_number() => {
            format!("{}{}", first.escape_unicode(), &text[1..]).into()
        }
        _ => text,
    }
}

pub(super) fn write_json(out: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) {
    let mut serializer = serde_json::Serializer::with_formatter(out, PrintableJson);
    value.serialize(&mut serializer).expect("all keys are strings, and memory takes any write");
}

/// JSON itself escapes only the controls of ASCII.
struct PrintableJson;

impl Formatter for PrintableJson {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, mut text: &str) -> io::Result<()> {
        while let Some((at, character)) = text.char_indices().find(|&(_, character)| is_unsafe(character)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(character))?;
            text = &text[at + character.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAME: &str = "é \"a\"\\\t\n\u{1b}[2J\u{7f}\u{9b}\u{202e}";

    #[test]
    fn each_kind_of_text_escapes_what_it_must() {
        assert_eq!(printable(NAME), r#"é "a"\\t\n\u{1b}[2J\u{7f}\u{9b}\u{202e}"#);
        assert_eq!(cell(NAME), r#"é "a"\\\t\n\u{1b}[2J\u{7f}\u{9b}\u{202e}"#);
        assert_eq!(word("New York"), r"New\ York");
    }

    #[test]
    fn a_cell_starts_no_quote_and_no_formula() {
        let names = ["\"Al", "=SUM(A1)", "@x", "+a", "-1+A1", "-inf", "-1", "+2.5e3", "a=\"b\""];
        let cells = [
            r#"\"Al"#,
            r"\u{3d}SUM(A1)",
            r"\u{40}x",
            r"\u{2b}a",
            r"\u{2d}1+A1",
            r"\u{2d}inf",
            "-1",
            "+2.5e3",
            "a=\"b\"",
        ];
        assert_eq!(names.map(cell), cells);
        assert_eq!(names.map(word), cells);
    }

    #[test]
    fn json_is_printable_and_gives_the_name_back() {
        let mut json = Vec::new();
        write_json(&mut json, NAME);
        assert!(!str::from_utf8(&json).unwrap().contains(is_unsafe));
        assert_eq!(serde_json::from_slice::<String>(&json).unwrap(), NAME);
    }
}
