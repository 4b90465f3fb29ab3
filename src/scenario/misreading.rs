//! Why a text could not be read as a document, in words that RON and JSON share.

use std::fmt;

use serde::de;

use super::diagnostic::Diagnostic;
use super::source::Source;
use crate::text;

#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Misreading {
    /// The offset in the text. serde's visitors do not know it, so the reader adds it.
    at: Option<usize>,
    cause: String,
    hint: Option<String>,
}

impl Misreading {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { at: None, cause: cause.into(), hint: None }
    }

    pub fn hinted(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The first place given stands, as it is the innermost.
    pub fn at(self, offset: usize) -> Self {
        Self { at: self.at.or(Some(offset)), ..self }
    }

    pub fn in_file(self, source: &Source) -> Diagnostic {
        Diagnostic::at(source.name(), source.text(), self.at.unwrap_or(0), self.cause, self.hint)
    }

    pub fn mismatch(expected: impl fmt::Display, found: impl fmt::Display) -> Self {
        Self::new(format!("expected {expected}, but found {found}"))
    }

    pub fn wrong_length(expected: impl fmt::Display, found: usize) -> Self {
        Self::mismatch(format_args!("{expected} values in these brackets"), found)
    }

    pub fn ends_too_soon(text: &str) -> Self {
        Self::new("the file ends too soon").hinted("a closing bracket may be missing").at(text.trim_end().len())
    }

    pub fn trailing_text() -> Self {
        Self::new("there is text after the end of the scenario")
    }

    pub fn bare_fraction() -> Self {
        Self::new("a slash is not part of a number").hinted("write a fraction in quotes: \"1/3\"")
    }

    /// A quotation mark of the wrong kind, if one is at `at`.
    pub fn wrong_quote(text: &str, at: usize) -> Option<Self> {
        let is_wrong = text[at..].starts_with(['“', '”', '‘', '’', '\'']);
        is_wrong.then(|| Self::new("unexpected quotation mark").hinted("use straight double quotes: \"").at(at))
    }

    /// A character that looks like a space or like nothing, if it is the next thing from `at`.
    pub fn invisible(text: &str, at: usize) -> Option<Self> {
        let rest = text[at..].trim_ascii_start();
        let character = rest.chars().next()?;
        let name = match character {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => "a no-break space",
            '\u{ad}' => "a soft hyphen",
            '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => "a typographic space",
            '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => "a mark of no width",
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => "a mark of writing direction",
            _ => return None,
        };
        let cause = format!("there is an invisible character here: {name} (U+{:04X})", u32::from(character));
        Some(Self::new(cause).hinted("delete it, or type a plain space").at(text.len() - rest.len()))
    }

    fn unknown(noun: &str, found: &str, expected: &[&str]) -> Self {
        let hint = text::suggestion(found, expected.iter().copied())
            .unwrap_or_else(|| format!("expected one of: {}", expected.join(", ")));
        Self::new(format!("unknown {noun} \"{found}\"")).hinted(hint)
    }
}

impl de::Error for Misreading {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self::new(cause.to_string())
    }

    fn invalid_type(found: de::Unexpected, expected: &dyn de::Expected) -> Self {
        Self::invalid_value(found, expected)
    }

    fn invalid_value(found: de::Unexpected, expected: &dyn de::Expected) -> Self {
        match found {
            de::Unexpected::Str(text) => Self::mismatch(expected, format_args!("the string \"{text}\"")),
            de::Unexpected::Unsigned(number) => Self::mismatch(expected, number),
            de::Unexpected::Signed(number) => Self::mismatch(expected, number),
            de::Unexpected::Float(number) => Self::mismatch(expected, number),
            de::Unexpected::Bool(is_so) => Self::mismatch(expected, is_so),
            de::Unexpected::Unit => Self::mismatch(expected, "null"),
            de::Unexpected::Seq => Self::mismatch(expected, "a list"),
            de::Unexpected::Map => Self::mismatch(expected, "an object"),
            found => Self::mismatch(expected, found),
        }
    }

    fn unknown_variant(found: &str, expected: &'static [&'static str]) -> Self {
        Self::unknown("kind", found, expected)
    }

    fn unknown_field(found: &str, expected: &'static [&'static str]) -> Self {
        Self::unknown("field", found, expected)
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new(format!("the field \"{field}\" is missing"))
    }

    fn duplicate_field(field: &'static str) -> Self {
        Self::new(format!("the field \"{field}\" is given twice"))
    }
}
