//! A ranking as a file spells it, and how serde reads one.

use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};

use crate::market::Name;

/// One place in a ranking.
#[derive(Clone, Debug, PartialEq)]
pub enum Rank {
    One(Name),
    /// A tie, or for a hospital that signs contracts, a set.
    Several(Box<[Name]>),
}

impl Rank {
    /// A tie, or a plain name if there is only one.
    pub fn of(mut names: Vec<Name>) -> Self {
        if names.len() == 1 { Self::One(names.swap_remove(0)) } else { Self::Several(names.into()) }
    }

    pub fn names(&self) -> &[Name] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Several(names) => names,
        }
    }
}

pub fn ranking<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<Rank>>, D::Error> {
    Ok(Option::deserialize(deserializer)?.map(|Ranking(ranks)| ranks))
}

struct Ranking(Vec<Rank>);

impl<'de> Deserialize<'de> for Ranking {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(Vec::with_capacity(16)))
    }
}

impl<'de> Visitor<'de> for Ranking {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list in square brackets")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element_seed(NextRank(&mut self.0))?.is_some() {}
        self.0.shrink_to_fit();
        Ok(self)
    }
}

/// Puts a rank straight into its list: handing it back through ron's results costs as much as
/// reading it.
struct NextRank<'a>(&'a mut Vec<Rank>);

impl<'de> DeserializeSeed<'de> for NextRank<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for NextRank<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a name in quotes, or a list of names")
    }

    fn visit_str<E>(self, name: &str) -> Result<(), E> {
        self.0.push(Rank::One(name.into()));
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, names: A) -> Result<(), A::Error> {
        self.0.push(Rank::Several(Box::deserialize(de::value::SeqAccessDeserializer::new(names))?));
        Ok(())
    }
}
