//! Checks that a text is JSON, with serde_json's errors put in a user's words.

use serde::de::IgnoredAny;

use super::element::Element;
use crate::scenario::misreading::Misreading;

pub fn check(text: &str) -> Result<(), Misreading> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    if let Some(Err(error)) = values.next() {
        return Err(explained(&error, text));
    }
    match text[values.byte_offset()..].trim_ascii_start() {
        "" => Ok(()),
        rest => Err(Misreading::trailing_text().at(text.len() - rest.len())),
    }
}

fn explained(error: &serde_json::Error, text: &str) -> Misreading {
    if error.is_eof() {
        return Misreading::ends_too_soon(text);
    }
    let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = text.floor_char_boundary((line_start + error.column()).saturating_sub(1));
    let (before, rest) = (text[..at].trim_ascii_end(), &text[at..]);
    if let Some(misreading) = within_a_string(text, at) {
        return misreading;
    }
    let misreading = match Element::whole(rest).literal() {
        _ if let Some(slip) = Misreading::invisible(text, at).or_else(|| Misreading::wrong_quote(text, at)) => slip,
        _ if ["//", "/*", "#"].iter().any(|mark| rest.starts_with(mark)) => Misreading::new("JSON has no comments"),
        _ if rest.starts_with('/') => Misreading::bare_fraction(),
        _ if rest.starts_with([']', '}']) && before.ends_with(',') => {
            Misreading::new("JSON allows no comma before a closing bracket").at(before.len() - 1)
        }
        word @ ("NaN" | "Infinity") => Misreading::new(format!("a number must be finite, and this is {word}")),
        word @ ("None" | "True" | "False") => {
            Misreading::new(format!("JSON has no {word}")).hinted("write null, true or false")
        }
        _ => {
            let (message, place) = (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
            Misreading::new(format!("this is not valid JSON: {}", message.trim_end_matches(&place)))
        }
    };
    misreading.at(at)
}

/// The fault, if `at` is inside a string. All before it is valid.
fn within_a_string(text: &str, at: usize) -> Option<Misreading> {
    let (mut bytes, mut opening) = (text.bytes().enumerate().take(at), None);
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => opening = opening.xor(Some(offset)),
            _ => {}
        }
    }
    // serde_json points at a control character, or at the byte before it.
    let (opening, near) =
        (opening.or((text.as_bytes().get(at) == Some(&b'"')).then_some(at))?, text[at..].chars().take(2));
    Some(match near.into_iter().find(char::is_ascii_control) {
        Some('\n') => Misreading::new("this string has no closing quote on its line").at(opening),
        Some(_) => Misreading::new("this string holds a tab or another control character").at(opening),
        None if opening == at => return None,
        None => Misreading::new("this is not one of JSON's escapes").hinted("write a backslash as \\\\").at(at),
    })
}
