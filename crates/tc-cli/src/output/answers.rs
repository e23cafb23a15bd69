//! Standard output: rows of TSV, or the same rows as JSON objects.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

use super::{Terminal, escape};
use crate::failure::{Failure, Result};

/// A pipe takes a write of this size whole or not at all, so an early end never leaves half a number.
const ATOMIC_WRITE: usize = 4096;

pub(crate) struct Answers {
    terminal: Arc<Terminal>,
    json: bool,
    needs_reader: bool,
    buffer: Vec<u8>,
}

impl Answers {
    pub(crate) fn new(terminal: Arc<Terminal>, json: bool) -> Self {
        Self { terminal, json, needs_reader: true, buffer: Vec::new() }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    pub(crate) fn outlive_reader(&mut self) {
        self.needs_reader = false;
    }

    pub(crate) fn row(&mut self) -> Row<'_> {
        Row { start: self.buffer.len(), is_empty: true, answers: self }
    }

    /// Prints lines that are safe and laid out already.
    pub(crate) fn text(&mut self, lines: impl AsRef<[u8]>) -> Result<()> {
        self.buffer.extend(lines.as_ref());
        self.flush()
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.write_up_to(self.buffer.len())
    }

    fn write_up_to(&mut self, end: usize) -> Result<()> {
        let written = self.terminal.answer(&self.buffer[..end]);
        self.buffer.drain(..end);
        written.or_else(|error| match error.kind() {
            io::ErrorKind::BrokenPipe if self.needs_reader => Err(Failure::Unread),
            io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(Failure::invalid(format!("cannot write to standard output: {error}"))),
        })
    }
}

/// A line in the making. Each field is a cell of TSV, or a key and its value.
#[must_use = "a row is printed by its `end`"]
pub(crate) struct Row<'a> {
    answers: &'a mut Answers,
    start: usize,
    is_empty: bool,
}

impl Row<'_> {
    /// A field that only JSON has.
    pub(crate) fn detail(self, key: &str, value: &(impl Serialize + ?Sized)) -> Self {
        if !self.answers.json {
            return self;
        }
        let buffer = &mut self.answers.buffer;
        buffer.push(if self.is_empty { b'{' } else { b',' });
        escape::write_json(buffer, key);
        buffer.push(b':');
        escape::write_json(buffer, value);
        Self { is_empty: false, ..self }
    }

    /// What the row is an answer to. TSV has it only if the run has several such.
    pub(crate) fn label(self, key: &str, label: &(impl Serialize + Display + ?Sized), several: bool) -> Self {
        if self.answers.json || !several {
            self.detail(key, label)
        } else {
            self.name(key, &label.to_string())
        }
    }

    pub(crate) fn name(self, key: &str, name: &str) -> Self {
        if self.answers.json { self.detail(key, name) } else { self.cell(&escape::cell(name)) }
    }

    /// An array of names, or one cell with spaces between them.
    pub(crate) fn names(self, key: &str, names: &[impl AsRef<str> + Serialize]) -> Self {
        if self.answers.json {
            return self.detail(key, names);
        }
        self.cell(&names.iter().map(|name| escape::word(name.as_ref())).join(" "))
    }

    /// A count is a string in JSON, as many readers would round a number.
    pub(crate) fn count(self, key: &str, count: &impl Display) -> Self {
        if self.answers.json {
            return self.detail(key, &count.to_string());
        }
        let row = self.cell("");
        _ = write!(row.answers.buffer, "{count}");
        row
    }

    /// An array of counts, or a cell for each.
    pub(crate) fn counts(self, key: &str, counts: &[impl Display]) -> Self {
        self.counts_by(key, counts.len(), |position, buffer| _ = write!(buffer, "{}", counts[position]))
    }

    /// [`Self::counts`] for so many that `write` appends by their positions. They must not be the row's first field.
    pub(crate) fn counts_by(self, key: &str, length: usize, write: impl Fn(usize, &mut Vec<u8>)) -> Self {
        let row = self.detail(key, &[""; 0]);
        let Answers { json, buffer, .. } = &mut *row.answers;
        // JSON's empty array is opened again.
        let end = buffer.pop_if(|_| *json);
        for position in 0..length {
            if *json {
                buffer.extend(&b",\""[usize::from(position == 0)..]);
                write(position, buffer);
                buffer.push(b'"');
            } else {
                buffer.push(b'\t');
                write(position, buffer);
            }
        }
        buffer.extend(end);
        row
    }

    pub(crate) fn end(self) -> Result<()> {
        let Self { answers, start, .. } = self;
        answers.buffer.extend(answers.json.then_some(b'}'));
        answers.buffer.push(b'\n');
        if answers.buffer.len() > ATOMIC_WRITE { answers.write_up_to(start) } else { Ok(()) }
    }

    fn cell(self, text: &str) -> Self {
        self.answers.buffer.extend((!self.is_empty).then_some(b'\t'));
        self.answers.buffer.extend(text.as_bytes());
        Self { is_empty: false, ..self }
    }
}
