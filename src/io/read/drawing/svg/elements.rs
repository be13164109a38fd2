//! An SVG file as a flat list of elements. A tree would need recursion as deep as the file nests.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use svgtypes::{Length, LengthUnit};

use crate::io::phrases::quoted;
use crate::io::read::drawing::DEEPEST;
use crate::{Result, memory};

pub(super) const PIXELS_PER_INCH: f64 = 96.0;

pub(super) struct Element<'a> {
    tag: BytesStart<'a>,
    /// The index of the first element that is not inside it.
    pub end: usize,
    /// Where its tag ends in the text.
    pub offset: usize,
}

/// Each element before those inside it.
pub(super) fn elements(text: &str) -> Result<Vec<Element<'_>>> {
    let (mut reader, mut elements, mut open) = (Reader::from_str(text), Vec::new(), Vec::new());
    loop {
        let event = reader.read_event();
        let (count, offset) = (elements.len(), reader.buffer_position() as usize);
        match event {
            Ok(Event::Start(_)) if open.len() == DEEPEST => {
                fail!(Limit, "line {} nests elements more than {DEEPEST} deep", line(text, offset))
            }
            Ok(Event::Start(tag)) => {
                open.push(count);
                memory::push(&mut elements, Element { tag, end: 0, offset })?;
            }
            Ok(Event::Empty(tag)) => {
                memory::push(&mut elements, Element { tag, end: count + 1, offset })?
            }
            Ok(Event::End(_)) => {
                open.pop().into_iter().for_each(|index| elements[index].end = count)
            }
            Ok(Event::Eof) if open.is_empty() => return Ok(elements),
            Ok(Event::Eof) => fail!(Format, "the file is cut off: its elements do not close"),
            Ok(_) => {}
            Err(error) => fail!(
                Format,
                "the file is cut off or is not XML, on line {}: {}",
                line(text, offset),
                quoted(&error.to_string())
            ),
        }
    }
}

pub(super) fn line(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    /// The bytes of its attributes.
    pub fn size(&self) -> usize {
        self.tag.attributes_raw().len()
    }

    /// The attribute of this name, in any namespace.
    pub fn get(&self, name: &str) -> Option<&str> {
        let mut all = self.tag.attributes();
        let mut all = all.with_checks(false).map_while(std::result::Result::ok);
        let is_it = |key: &str| key == name || (name == "href" && key.ends_with(":href"));
        match all.find(|attribute| is_it(attribute.key.as_ref()))?.value {
            std::borrow::Cow::Borrowed(value) => Some(value),
            std::borrow::Cow::Owned(_) => None,
        }
    }

    /// The attribute of this name as a `T`, if it has one.
    pub fn parsed<T: std::str::FromStr>(&self, name: &str) -> Result<Option<T>> {
        let parse = |value: &str| {
            value.trim().parse().map_err(|_| error!(Format, "its {name} is {}", quoted(value)))
        };
        self.get(name)
            .filter(|value| !["", "none", "auto"].contains(&value.trim()))
            .map(parse)
            .transpose()
    }

    /// A length in user units, where 100% is `whole`.
    pub fn length(&self, name: &str, whole: Option<f64>) -> Result<Option<f64>> {
        let Some(Length { number, unit }) = self.parsed(name)? else { return Ok(None) };
        let scale = match (unit, whole) {
            (LengthUnit::None | LengthUnit::Px, _) => 1.0,
            (LengthUnit::In, _) => PIXELS_PER_INCH,
            (LengthUnit::Cm, _) => PIXELS_PER_INCH / 2.54,
            (LengthUnit::Mm, _) => PIXELS_PER_INCH / 25.4,
            (LengthUnit::Pt, _) => PIXELS_PER_INCH / 72.0,
            (LengthUnit::Pc, _) => PIXELS_PER_INCH / 6.0,
            (LengthUnit::Percent, Some(whole)) => whole / 100.0,
            _ => fail!(Format, "its {name} depends on a font or on the window: give a length"),
        };
        Ok(Some(number * scale))
    }

    /// Whether its attributes or its own style keep it from being drawn.
    pub fn is_hidden(&self) -> bool {
        [self.get("display"), self.styled("display")].contains(&Some("none"))
    }

    /// The value of a property in its own style.
    pub fn styled(&self, name: &str) -> Option<&str> {
        let mut declared = self.get("style")?.split(';').filter_map(|part| part.split_once(':'));
        declared.rfind(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    }
}
