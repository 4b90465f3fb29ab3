//! Errors and warnings about a file, each with its place.

use std::fmt;

use crate::text;

/// Characters of a long line shown on each side of the fault.
const CONTEXT: usize = 120;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    cause: String,
    hint: Option<String>,
    excerpt: Option<Box<Excerpt>>,
    /// Lines to follow the cause.
    details: Vec<String>,
}

#[derive(Clone, Debug)]
struct Excerpt {
    /// `file:line:column`.
    place: String,
    line_number: usize,
    before: String,
    after: String,
}

impl Diagnostic {
    pub fn unplaced(cause: String, hint: Option<String>) -> Self {
        let safe = |message: &str| text::message(message, 400);
        Self { cause: safe(&cause), hint: hint.as_deref().map(safe), excerpt: None, details: Vec::new() }
    }

    pub fn at(name: &str, text: &str, offset: usize, cause: String, hint: Option<String>) -> Self {
        let (head, tail) = text.split_at(offset);
        let line_number = head.bytes().filter(|&byte| byte == b'\n').count() + 1;
        let head = head.rsplit('\n').next().unwrap_or_default();
        let tail = tail.lines().next().unwrap_or_default();
        let column = head.chars().count() + 1;
        let shown = |part: String| text::printable(&part.replace('\t', "    ")).into_owned();
        let hidden = (column - 1).saturating_sub(CONTEXT);
        let lead = if hidden > 0 { "…" } else { "" };
        let excerpt = Excerpt {
            place: format!("{}:{line_number}:{column}", text::printable(name)),
            line_number,
            before: shown(lead.chars().chain(head.chars().skip(hidden)).collect()),
            after: text::clipped(&shown(tail.chars().take(4 * CONTEXT).collect()), 2 * CONTEXT).into_owned(),
        };
        Self { excerpt: Some(Box::new(excerpt)), ..Self::unplaced(cause, hint) }
    }

    /// One line, as warnings are shown.
    pub fn brief(&self) -> String {
        match &self.excerpt {
            Some(excerpt) => format!("{}: {}", excerpt.place, self.cause),
            None => self.cause.clone(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "error: {}", self.brief())?;
        if let Some(Excerpt { line_number, before, after, .. }) = self.excerpt.as_deref() {
            let margin = " ".repeat(line_number.to_string().len());
            write!(f, "\n {line_number} | {before}{after}")?;
            write!(f, "\n {margin} | {}^", " ".repeat(text::width(before)))?;
        }
        self.details.iter().try_for_each(|line| write!(f, "\n{line}"))?;
        self.hint.iter().try_for_each(|hint| write!(f, "\n  help: {hint}"))
    }
}

/// Why a scenario could not be loaded. It displays every fault found, each with its line.
#[derive(Clone, Debug)]
pub struct LoadError {
    diagnostics: Vec<Diagnostic>,
}

impl LoadError {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics }
    }

    pub(crate) fn detailed(cause: String, details: &[String]) -> Self {
        let details = details.iter().map(|line| text::message(line, 4000)).collect();
        Self::new(vec![Diagnostic { details, ..Diagnostic::unplaced(cause, None) }])
    }

    /// The first fault, without its place.
    pub(crate) fn cause(&self) -> String {
        self.diagnostics.first().map(|first| first.cause.clone()).unwrap_or_default()
    }

    pub(crate) fn of(cause: String) -> Self {
        Self::unplaced(cause, None)
    }

    pub(crate) fn unplaced(cause: String, hint: Option<String>) -> Self {
        Self::new(vec![Diagnostic::unplaced(cause, hint)])
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let messages: Vec<String> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&messages.join("\n\n"))
    }
}

impl std::error::Error for LoadError {}
