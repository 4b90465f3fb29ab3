//! A value of a JSON text, known by where it starts. Its parts are found by their brackets alone.
//!
//! So an object's members can be read in any order, and every fault has a place. In a text that
//! is not valid JSON, a list of parts ends where it goes wrong.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::scenario::locate::{end_of_value, skip_blanks};

#[derive(Clone, Copy)]
pub struct Element<'a> {
    text: &'a str,
    pub at: usize,
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub key: Element<'a>,
    pub value: Element<'a>,
}

impl Member<'_> {
    pub fn is_called(self, name: &str) -> bool {
        self.key.string().is_some_and(|key| key == name)
    }
}

impl<'a> Element<'a> {
    pub fn whole(text: &'a str) -> Self {
        Self { text, at: skip_blanks(text, 0) }
    }

    pub fn first_byte(self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub fn is_list(self) -> bool {
        self.first_byte() == Some(b'[')
    }

    pub fn is_object(self) -> bool {
        self.first_byte() == Some(b'{')
    }

    /// The text of a number, `true`, `false` or `null`.
    pub fn literal(self) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
        &rest[..length]
    }

    /// `None` unless it is a string, and its escapes stand for characters.
    pub fn string(self) -> Option<Cow<'a, str>> {
        let inside = self.text[self.at..].strip_prefix('"')?;
        let end = inside.bytes().position(|byte| matches!(byte, b'"' | b'\\'))?;
        if inside.as_bytes()[end] == b'"' {
            return Some(inside[..end].into());
        }
        let unescaped: String = serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter().next()?.ok()?;
        // A file's accents are composed when it is opened, which misses those that are escaped.
        Some(unescaped.nfc().collect::<String>().into())
    }

    pub fn items(self) -> impl Iterator<Item = Self> {
        self.parts(self.is_list())
    }

    pub fn members(self) -> impl Iterator<Item = Member<'a>> {
        let mut parts = self.parts(self.is_object());
        std::iter::from_fn(move || Some(Member { key: parts.next()?, value: parts.next()? }))
    }

    pub fn field(self, name: &str) -> Option<Self> {
        self.members().find(|member| member.is_called(name)).map(|member| member.value)
    }

    /// What stands between its commas and colons. A part is not searched for its end until the next is wanted.
    fn parts(self, has_any: bool) -> impl Iterator<Item = Self> {
        let (bytes, mut last) = (self.text.as_bytes(), has_any.then_some(self.at));
        std::iter::from_fn(move || {
            let separator = match last.take()? {
                opening if opening == self.at => opening,
                part => end_of_value(self.text, part).filter(|&end| matches!(bytes[end], b',' | b':'))?,
            };
            let at = bytes.len() - bytes[separator + 1..].trim_ascii_start().len();
            last = Some(at).filter(|&at| !matches!(bytes.get(at), None | Some(b']' | b'}')));
            Some(Self { at: last?, ..self })
        })
    }
}
