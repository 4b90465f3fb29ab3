//! RON text to a document, with ron's errors put in a user's words.

use ron::error::{Error, Position};

use super::diagnostic::Diagnostic;
use super::document::Document;
use super::limits::DEEPEST_NESTING;
use super::read::{File, KINDS, options};
use super::source::Source;
use super::textbook;
use crate::text;

pub fn parse(source: &Source) -> Result<Document, Diagnostic> {
    if textbook::is_meant(source) {
        return textbook::parse(source);
    }
    if let Some(document) = super::pieces::parse(source.text()) {
        return Ok(document);
    }
    options().from_str::<File>(source.text()).map(|file| file.0).map_err(|error| {
        let [start, end] = [error.span.start, error.span.end].map(|at| offset(source.text(), at));
        let (offset, cause, hint) = explained(&error.code, source.text(), start, end);
        Diagnostic::at(source.name(), source.text(), offset, cause, hint)
    })
}

fn offset(text: &str, Position { line, col }: Position) -> usize {
    let line_start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let column = text[line_start..].char_indices().nth(col.saturating_sub(1));
    column.map_or(text.len(), |(offset, _)| line_start + offset)
}

/// A character that looks like a space or like nothing, if it is the next thing from `at`.
fn invisible(text: &str, at: usize) -> Option<(usize, String)> {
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
    Some((text.len() - rest.len(), format!("{name} (U+{:04X})", u32::from(character))))
}

/// Where the fault is, its cause, and a hint.
fn explained(error: &Error, text: &str, start: usize, end: usize) -> (usize, String, Option<String>) {
    let first_token = super::locate::skip_blanks(text, 0);
    let next_token = super::locate::skip_blanks(text, end);
    let word_before = |word: &str| text[..end].rfind(word).unwrap_or(start);
    let choices = |found: &str, expected: &[&str]| {
        text::suggestion(found, expected.iter().copied())
            .or_else(|| Some(format!("expected one of: {}", expected.join(", "))))
    };
    let example = || {
        Some(format!("a scenario is one of {}(…); matchstep import makes one from a spreadsheet", KINDS.join("(…), ")))
    };
    let expected = |what: &str| (next_token, format!("expected {what}"), None);
    let is_in_text = matches!(error, Error::ExpectedStringEnd | Error::UnclosedBlockComment);
    if let Some((at, name)) = invisible(text, start).or_else(|| invisible(text, end)).filter(|_| !is_in_text) {
        return (
            at,
            format!("there is an invisible character here: {name}"),
            Some("delete it, or type a plain space".into()),
        );
    }
    match error {
        _ if first_token == text.len() => (0, "the file is empty".into(), example()),
        Error::NoSuchStructField { expected, found, .. } => {
            (word_before(found), format!("unknown field \"{found}\""), choices(found, expected))
        }
        Error::NoSuchEnumVariant { found, .. }
            if word_before(found) == first_token && text::near_miss(found, KINDS.iter().copied()).is_none() =>
        {
            (first_token, "this is not a scenario".into(), example())
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            (word_before(found), format!("unknown kind \"{found}\""), choices(found, expected))
        }
        Error::DuplicateStructField { field, .. } => {
            (word_before(field), format!("the field \"{field}\" is given twice"), None)
        }
        Error::MissingStructField { field, .. } => (end, format!("the field \"{field}\" is missing"), None),
        Error::InvalidValueForType { expected, found } => {
            let value = super::locate::skip_blanks(text, start).min(end);
            (value, format!("expected {expected}, but found {found}"), None)
        }
        Error::Message(cause) => (end, cause.clone(), None),
        Error::ExceededRecursionLimit => (end, format!("brackets are nested more than {DEEPEST_NESTING} deep"), None),
        Error::TrailingCharacters => (next_token, "there is text after the end of the scenario".into(), None),
        Error::ExpectedStringEnd => (start, "this string has no closing quote".into(), None),
        Error::UnclosedBlockComment => (start, "this comment is never closed".into(), None),
        _ if next_token == text.len() => {
            let hint = "a closing bracket may be missing".to_owned();
            (text.trim_end().len(), "the file ends too soon".into(), Some(hint))
        }
        _ if next_token == first_token => (first_token, "this is not a scenario".into(), example()),
        _ if text[next_token..].starts_with(['“', '”', '‘', '’', '\'']) => {
            (next_token, "unexpected quotation mark".into(), Some("use straight double quotes: \"".into()))
        }
        _ if text[..end].ends_with('/') || text[next_token..].starts_with('/') => {
            (next_token, "a slash is not part of a number".into(), Some("write a fraction in quotes: \"1/3\"".into()))
        }
        Error::ExpectedDifferentLength { expected, found } => {
            let wanted = expected.split(' ').rfind(|word| word.parse::<usize>().is_ok()).unwrap_or("more");
            (end, format!("expected {wanted} values in these brackets, but found {found}"), None)
        }
        Error::ExpectedComma => expected("a comma or a closing bracket"),
        Error::ExpectedString => expected("text in double quotes"),
        Error::ExpectedArray => expected("a list in square brackets"),
        Error::ExpectedMap => expected("a map in braces"),
        Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_) => expected("an opening parenthesis"),
        Error::ExpectedStructLikeEnd => expected("a closing parenthesis"),
        other => {
            let message = other.to_string();
            let mut letters = message.chars();
            let lowered = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters);
            (next_token, lowered.collect(), None)
        }
    }
}
