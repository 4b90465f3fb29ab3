//! What a scenario was read from, kept so that it can be built again with changes.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use super::build::{self, Faults, Urn};
use super::diagnostic::{Diagnostic, LoadError};
use super::document::Document;
use super::indexed::{Indexed, spelled_out};
use super::source::Source;
use super::syntax::Syntax;
use super::{builtin, parse};
use crate::change::{Change, Reach, reach};
use crate::market::{Market, Rankings};

#[derive(Debug)]
pub enum Content {
    Text(Source),
    Indexed { indexed: Box<Indexed>, is_workbook: bool },
}

/// A document on its way to being a market.
pub struct Draft<'a> {
    pub document: Cow<'a, Document>,
    /// Those that the document leaves out.
    pub lists: Option<&'a Arc<Rankings>>,
    /// The text, for as long as the document's places are still those in it.
    source: Option<&'a Source>,
}

impl Content {
    pub fn source(&self) -> Option<&Source> {
        if let Self::Text(source) = self { Some(source) } else { None }
    }

    pub fn draft(&self) -> Result<Draft<'_>, LoadError> {
        let (document, lists) = match self {
            Self::Text(source) => {
                (Cow::Owned(parse::parse(source).map_err(|error| LoadError::new(vec![error]))?), None)
            }
            Self::Indexed { indexed, .. } => (Cow::Borrowed(&indexed.document), indexed.lists.as_ref()),
        };
        Ok(Draft { document, lists, source: self.source() })
    }

    pub fn is_the_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Indexed { indexed, .. }, Self::Indexed { indexed: other, .. }) => indexed == other,
            _ => self.source().map(Source::text) == other.source().map(Source::text),
        }
    }

    pub fn as_file(&self) -> (PathBuf, String) {
        match self {
            Self::Text(source) => {
                let stem = builtin::find(source.name()).map_or("scenario", |builtin| builtin.name);
                (format!("{stem}.{}", Syntax::of(source).ending()).into(), source.text().to_owned())
            }
            Self::Indexed { indexed, .. } => {
                ("scenario.ron".into(), spelled_out(indexed.document.clone(), indexed.lists.as_deref()).to_string())
            }
        }
    }
}

impl Draft<'_> {
    pub fn changed(mut self, changes: &[Change]) -> Result<Self, LoadError> {
        if reach(changes) == Reach::Agents {
            let document = spelled_out(self.document.into_owned(), self.lists.map(Arc::as_ref));
            self = Self { document: Cow::Owned(document), lists: None, source: None };
        }
        // A parameter or a seed may decide who there is, so they come before any change to an agent.
        let comes_first = |change: &&Change| matches!(change, Change::Set(..) | Change::Seed(_));
        for change in changes.iter().filter(comes_first).chain(changes.iter().filter(|change| !comes_first(change))) {
            if let Some(refusal) = self.document.kind.refusal_of(change) {
                return Err(LoadError::of(refusal));
            } else if change.reach() > Reach::Run || comes_first(&change) && self.lists.is_none() {
                self.document.to_mut().apply(change).map_err(LoadError::of)?;
            }
        }
        Ok(self)
    }

    /// The market, and any warnings. `changes` are those that it has had.
    pub fn build(&self, changes: &[Change]) -> Result<(Market, Vec<Diagnostic>), LoadError> {
        let (mut faults, set) = (Faults::default(), fields_set_by(changes));
        match build::build(&self.document, self.lists, &Urn::of(&self.document), &mut faults)
            .filter(|_| faults.errors.is_empty())
        {
            Some(market) => Ok((market, faults.warnings.placed(self.source, &set, "warning"))),
            None => Err(LoadError::new(faults.errors.placed(self.source, &set, "error"))),
        }
    }
}

/// A fault in one of these fields is not the file's, so it has no place there.
pub fn fields_set_by(changes: &[Change]) -> Vec<&'static str> {
    let field = |change: &Change| match change {
        Change::Algorithm(_) => Some("algorithm"),
        Change::Proposers(_) => Some("proposers"),
        Change::Epsilon(_) => Some("epsilon"),
        _ => None,
    };
    changes.iter().filter_map(field).collect()
}
