//! XML as a stream of tags. No tree is built, so memory doesn't follow the nesting.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, Result, excerpt, refuse};

const MAX_DEPTH: usize = 100;

pub(in crate::formats) enum Tag<'a> {
    Open(&'a BytesStart<'a>),
    /// With the text since the tag before it.
    Close(&'a str),
}

/// An attribute, whatever its namespace.
pub(in crate::formats) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// Shows `visit` each tag, with its name and the names of the elements around it.
pub(in crate::formats) fn walk(
    xml: &str,
    mut visit: impl FnMut(&str, Tag, &[String]) -> Result<()>,
) -> Result<()> {
    let mut reader = Reader::from_str(xml);
    let mut around = Vec::<String>::new();
    let mut text = String::new();
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    loop {
        let event = reader.read_event().map_err(|error| {
            let before = xml.bytes().take(reader.error_position() as usize);
            Error::new(format!("the XML can't be read ({}): export it again", excerpt(&error.to_string())))
                .on_line(before.filter(|&byte| byte == b'\n').count() + 1)
        })?;
        match event {
            Event::Start(_) if around.len() == MAX_DEPTH => {
                refuse!("the XML is nested more than {MAX_DEPTH} deep, as no data is")
            }
            Event::Start(tag) => {
                let name = tag.local_name().into_inner();
                visit(name, Tag::Open(&tag), &around)?;
                around.push(name.to_owned());
                text.clear();
            }
            Event::End(_) => {
                let name = around.pop().unwrap_or_default();
                visit(&name, Tag::Close(&text), &around)?;
                text.clear();
            }
            Event::Text(part) => text += &part.xml10_content(),
            Event::CData(part) => text += &part.xml10_content(),
            Event::GeneralRef(name) => {
                let written = format!("&{};", name.xml10_content());
                text += &quick_xml::escape::unescape(&written).unwrap_or(written.as_str().into());
            }
            Event::Eof if around.is_empty() => return Ok(()),
            Event::Eof => {
                refuse!("the XML is cut off inside <{}>: export it again", excerpt(&around[around.len() - 1]))
            }
            _ => {}
        }
    }
}
