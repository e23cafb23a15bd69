//! The events of an XML text, within the limits on nesting and memory. No entity of the text's own is expanded.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;

use crate::budget::Budget;
use crate::error::{Error, Result, escaped};
use crate::limits;
use crate::lines::line_at;

pub(crate) struct Xml<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    pub(crate) budget: &'a Budget,
    depth: usize,
    /// What has been charged for the names of open elements, which the reader keeps.
    name_bytes: usize,
}

fn malformed(error: impl ToString) -> Error {
    Error::invalid(format!("malformed XML: {}", escaped(&error.to_string(), 120)))
}

/// The name of the first element, without its prefix, if the text starts as XML does.
pub(crate) fn root(text: &str) -> Option<&str> {
    let mut rest = text.trim_ascii_start().strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        rest = if rest.starts_with("!--") { rest.split_once("-->")?.1 } else { rest };
        rest = rest.split_once('<')?.1;
    }
    rest.split([' ', '\t', '\n', '>', '/']).next()?.rsplit(':').next()
}

impl<'a> Xml<'a> {
    pub(crate) fn new(text: &'a str, budget: &'a Budget) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self { text, reader, budget, depth: 0, name_bytes: 0 }
    }

    pub(crate) fn offset(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    /// The next event. An empty element gives a start and an end.
    pub(crate) fn next(&mut self) -> Result<Option<Event<'a>>> {
        let event = self.reader.read_event().map_err(malformed)?;
        match &event {
            Event::Start(tag) => {
                self.depth += 1;
                limits::check(self.depth as u64, limits::NESTING, "nested elements")?;
                let held = self.depth * tag.name().as_ref().len();
                self.budget.charge(2 * held.saturating_sub(self.name_bytes))?;
                self.name_bytes = self.name_bytes.max(held);
            }
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof if self.depth == 0 => return Ok(None),
            Event::Eof => return Err(Error::invalid("the file ends inside an element; is it cut short?")),
            _ => {}
        }
        Ok(Some(event))
    }

    /// Calls `start` for each element, with what it gave for the parent. `None` passes over what `start` has
    /// left of the element.
    pub(crate) fn walk<T: Copy>(
        mut self,
        mut start: impl FnMut(&mut Self, Option<T>, &BytesStart) -> Result<Option<T>>,
    ) -> Result<()> {
        let mut open = Vec::new();
        let mut step = |xml: &mut Self| {
            match xml.next()? {
                None => return Ok(false),
                Some(Event::Start(tag)) => match start(xml, open.last().copied(), &tag)? {
                    Some(element) => open.push(element),
                    None if xml.depth > open.len() => xml.skip()?,
                    None => {}
                },
                Some(Event::End(_)) => drop(open.pop()),
                // An entity of the file's own may stand for nodes and edges.
                Some(Event::GeneralRef(name))
                    if !name.is_char_ref()
                        && resolve_xml_entity(&String::from_utf8_lossy(&name)).is_none() =>
                {
                    return Err(Error::invalid("an entity among the nodes and edges is not expanded"));
                }
                Some(_) => {}
            }
            Ok(true)
        };
        while step(&mut self).map_err(|error| error.at(line_at(self.text.as_bytes(), self.offset())))? {}
        Ok(())
    }

    /// Passes to the end of the element that has just started.
    pub(crate) fn skip(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth && self.next()?.is_some() {}
        Ok(())
    }

    /// Reads to the end of the element that has just started, and appends its text.
    pub(crate) fn append_text(&mut self, text: &mut String) -> Result<()> {
        let depth = self.depth;
        while let Some(event) = self.next()?.filter(|_| self.depth >= depth) {
            let piece = match event {
                Event::Text(piece) => piece.decode().map_err(malformed)?,
                Event::CData(piece) => piece.decode().map_err(malformed)?,
                Event::GeneralRef(name) => match name.resolve_char_ref().map_err(malformed)? {
                    Some(character) => character.to_string().into(),
                    None => resolve_xml_entity(&name.decode().map_err(malformed)?)
                        .ok_or_else(|| Error::invalid("an entity of the file's own is not expanded"))?
                        .into(),
                },
                _ => continue,
            };
            self.budget.append_text(text, &piece)?;
        }
        Ok(())
    }

    pub(crate) fn attribute<'t>(&self, tag: &'t BytesStart, name: &str) -> Result<Option<Cow<'t, str>>> {
        self.find(tag, name, |key| key.as_ref() == name.as_bytes())
    }

    pub(crate) fn required<'t>(&self, tag: &'t BytesStart, name: &str) -> Result<Cow<'t, str>> {
        self.attribute(tag, name)?.ok_or_else(|| Error::invalid(format!("the attribute {name} is missing")))
    }

    fn find<'t>(
        &self,
        tag: &'t BytesStart,
        name: &str,
        is_it: impl Fn(QName) -> bool,
    ) -> Result<Option<Cow<'t, str>>> {
        let mut found = None;
        // The reader's own check for repeated attributes takes quadratic time.
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if is_it(attribute.key) {
                self.budget.afford(4 * attribute.value.len() as u64)?;
                if found.replace(attribute.unescape_value().map_err(malformed)?).is_some() {
                    return Err(Error::invalid(format!("the attribute {name} is given twice")));
                }
            }
        }
        Ok(found)
    }
}

/// What only workbooks need.
#[cfg(feature = "archives")]
impl<'a> Xml<'a> {
    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// The start of the next element of this name, at any depth.
    pub(crate) fn next_named(&mut self, name: &str) -> Result<Option<BytesStart<'a>>> {
        loop {
            match self.next()? {
                Some(Event::Start(tag)) if tag.local_name().as_ref() == name.as_bytes() => {
                    return Ok(Some(tag));
                }
                Some(_) => {}
                None => return Ok(None),
            }
        }
    }

    /// An attribute with any prefix, as `r:id` is for `id`.
    pub(crate) fn prefixed<'t>(&self, tag: &'t BytesStart, name: &str) -> Result<Option<Cow<'t, str>>> {
        self.find(tag, name, |key| key.prefix().is_some() && key.local_name().as_ref() == name.as_bytes())
    }
}
