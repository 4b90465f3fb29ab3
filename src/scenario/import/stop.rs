//! Why one way of reading the files gave no market.

use super::request::Flag;
use crate::market::Bond;

pub enum Stop {
    /// The file has a fault, which says nothing against this reading of it.
    Fault(String),
    /// The market that came out is evidence against this reading.
    Unsound(String),
    Ask(Question),
}

/// A point at which the files can be read in more than one way.
pub struct Question {
    pub cause: String,
    /// The flags that settle each way.
    pub answers: Vec<Vec<Flag>>,
    /// Set when even a lone sound answer would be a guess.
    pub needs_consent: bool,
}

impl Stop {
    /// An answer is taken if it is the only one that gives a sound market.
    pub fn ask(cause: impl Into<String>, answers: impl IntoIterator<Item = Vec<Flag>>) -> Self {
        Self::Ask(Question { cause: cause.into(), answers: answers.into_iter().collect(), needs_consent: false })
    }

    /// The answers are shown, and none is taken.
    pub fn offer(cause: impl Into<String>, answers: impl IntoIterator<Item = Vec<Flag>>) -> Self {
        Self::Ask(Question { cause: cause.into(), answers: answers.into_iter().collect(), needs_consent: true })
    }

    /// Names the file or sheet in the cause.
    pub fn within(mut self, label: &str) -> Self {
        let (Self::Fault(cause) | Self::Unsound(cause) | Self::Ask(Question { cause, .. })) = &mut self;
        *cause = format!("{label}: {cause}");
        self
    }
}

impl From<String> for Stop {
    fn from(cause: String) -> Self {
        Self::Fault(cause)
    }
}

impl From<&str> for Stop {
    fn from(cause: &str) -> Self {
        Self::Fault(cause.into())
    }
}

/// Whether so many cases are too many to be slips.
pub fn are_many(cases: usize, total: usize) -> bool {
    2 * cases > total || cases >= 3 && 10 * cases >= 3 * total
}

/// The refusal of a market that would lose its supervisors or its couples.
pub fn beyond_the_model(evidence: &str, bond: Bond) -> String {
    let way = match bond {
        Bond::Households => "give each doctor a row, with a column headed \"partner\" and one for each choice",
        Bond::Supervisors => {
            "give three tables: the students, the projects with a column headed \"supervisor\", and the supervisors"
        }
        Bond::Outputs => "write the market as a scenario",
    };
    format!("{evidence}, but {} cannot be imported in this form; {way}", bond.field())
}
