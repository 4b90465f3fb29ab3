//! The ways to write a whole scenario.

use super::source::Source;
use super::{json, textbook};

#[derive(Clone, Copy)]
pub enum Syntax {
    Lists,
    Ron,
    Json,
}

impl Syntax {
    /// The one in which a text is meant. It may still have faults.
    pub fn of(source: &Source) -> Self {
        match () {
            () if textbook::is_meant(source) => Self::Lists,
            () if json::is_an_object(source.text()) => Self::Json,
            () => Self::Ron,
        }
    }

    /// Of a file's name.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Lists => "txt",
            Self::Ron => "ron",
            Self::Json => "json",
        }
    }
}
