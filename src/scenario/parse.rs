//! A text to a document, with ron's errors put in a user's words.

use ron::error::{Error, Position};
use serde::de::Error as _;

use super::diagnostic::Diagnostic;
use super::document::Document;
use super::limits::DEEPEST_NESTING;
use super::locate::skip_blanks;
use super::misreading::Misreading;
use super::read::{File, KINDS, options};
use super::source::Source;
use super::syntax::Syntax;
use super::{json, textbook};
use crate::text;

pub fn parse(source: &Source) -> Result<Document, Diagnostic> {
    match Syntax::of(source) {
        Syntax::Lists => textbook::parse(source),
        Syntax::Ron => parse_ron(source.text()).map_err(|misreading| misreading.in_file(source)),
        Syntax::Json => json::parse(source.text()).map_err(|misreading| misreading.in_file(source)),
    }
}

fn parse_ron(text: &str) -> Result<Document, Misreading> {
    if let Some(document) = super::pieces::parse(text) {
        return Ok(document);
    }
    options().from_str::<File>(text).map(|file| file.0).map_err(|error| {
        let [start, end] = [error.span.start, error.span.end].map(|at| offset(text, at));
        explained(&error.code, text, start, end)
    })
}

fn offset(text: &str, Position { line, col }: Position) -> usize {
    let line_start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let column = text[line_start..].char_indices().nth(col.saturating_sub(1));
    column.map_or(text.len(), |(offset, _)| line_start + offset)
}

fn explained(error: &Error, text: &str, start: usize, end: usize) -> Misreading {
    let (first_token, next_token) = (skip_blanks(text, 0), skip_blanks(text, end));
    let word_before = |word: &str| text[..end].rfind(word).unwrap_or(start);
    let with_example = |cause: &str| {
        let kinds = KINDS.join("(…), ");
        Misreading::new(cause)
            .hinted(format!("a scenario is one of {kinds}(…); matchstep import makes one from a spreadsheet"))
    };
    let expected = |what: &str| Misreading::new(format!("expected {what}")).at(next_token);
    let is_in_text = matches!(error, Error::ExpectedStringEnd | Error::UnclosedBlockComment);
    let invisible = Misreading::invisible(text, start).or_else(|| Misreading::invisible(text, end));
    match error {
        _ if let Some(invisible) = invisible.filter(|_| !is_in_text) => invisible,
        _ if first_token == text.len() => with_example("the file is empty").at(0),
        Error::NoSuchStructField { expected, found, .. } => {
            Misreading::unknown_field(found, expected).at(word_before(found))
        }
        Error::NoSuchEnumVariant { found, .. }
            if word_before(found) == first_token && text::near_miss(found, KINDS.iter().copied()).is_none() =>
        {
            with_example("this is not a scenario").at(first_token)
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            Misreading::unknown_variant(found, expected).at(word_before(found))
        }
        Error::DuplicateStructField { field, .. } => Misreading::duplicate_field(field).at(word_before(field)),
        Error::MissingStructField { field, .. } => Misreading::missing_field(field).at(end),
        Error::InvalidValueForType { expected, found } => {
            Misreading::mismatch(expected, found).at(skip_blanks(text, start).min(end))
        }
        Error::Message(cause) => Misreading::new(cause).at(end),
        Error::ExceededRecursionLimit => {
            Misreading::new(format!("brackets are nested more than {DEEPEST_NESTING} deep")).at(end)
        }
        Error::TrailingCharacters => Misreading::trailing_text().at(next_token),
        Error::ExpectedStringEnd => Misreading::new("this string has no closing quote").at(start),
        Error::UnclosedBlockComment => Misreading::new("this comment is never closed").at(start),
        _ if next_token == text.len() => Misreading::ends_too_soon(text),
        _ if next_token == first_token => with_example("this is not a scenario").at(first_token),
        _ if let Some(quote) = Misreading::wrong_quote(text, next_token) => quote,
        _ if text[..end].ends_with('/') || text[next_token..].starts_with('/') => {
            Misreading::bare_fraction().at(next_token)
        }
        Error::ExpectedDifferentLength { expected, found } => {
            let wanted = expected.split(' ').rfind(|word| word.parse::<usize>().is_ok()).unwrap_or("more");
            Misreading::wrong_length(wanted, *found).at(end)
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
            Misreading::new(lowered.collect::<String>()).at(next_token)
        }
    }
}
