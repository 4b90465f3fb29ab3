//! A formula as it is written, and what can be wrong with one.

use compact_str::CompactString;

use super::operator::{Aggregate, Draw, Operator};

/// Bytes of a formula's text.
pub type Span = std::ops::Range<usize>;

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub text: String,
    pub root: Node,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub span: Span,
    pub what: What,
    pub arguments: Vec<Self>,
    /// The most operations that lie one inside another here.
    pub(super) depth: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum What {
    Number(f64),
    /// Such as `tax` or `doctor.cost`.
    Name(CompactString),
    /// A thing that the caller has read for itself, by the caller's own number for it.
    Given(usize),
    Operation(Operator),
    /// With how many draws come before it in the text.
    Draw(Draw, u64),
    /// Its argument is worked out for each doctor of a team.
    OverTeam(Aggregate),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// The byte of the text to point at.
    pub at: usize,
    pub cause: String,
    pub hint: Option<String>,
}

impl Fault {
    pub fn new(at: usize, cause: impl Into<String>) -> Self {
        Self { at, cause: cause.into(), hint: None }
    }

    pub fn hinted(self, hint: impl Into<Option<String>>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    /// For a place with room for no more.
    pub fn in_a_line(self) -> String {
        self.hint.into_iter().fold(self.cause, |cause, hint| format!("{cause}; {hint}"))
    }
}

impl Node {
    /// Calls `found` with each name in it.
    pub fn each_name<'a>(&'a self, found: &mut dyn FnMut(&'a str)) {
        if let What::Name(name) = &self.what {
            found(name);
        }
        self.arguments.iter().for_each(|argument| argument.each_name(found));
    }

    /// Whether it reads the traits of a team's doctors.
    pub fn goes_over_a_team(&self) -> bool {
        matches!(self.what, What::OverTeam(_)) || self.arguments.iter().any(Self::goes_over_a_team)
    }
}

impl Formula {
    pub fn of_number(value: f64) -> Self {
        let text = crate::number::written::show(value);
        Self { root: Node { span: 0..text.len(), what: What::Number(value), arguments: Vec::new(), depth: 0 }, text }
    }
}
