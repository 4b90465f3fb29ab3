//! Reads lists that have a limit.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};

use super::limits::{self, MOST_ACTIONS, MOST_AGENTS};

pub fn agents<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    deserializer.deserialize_seq(AtMost { limit: MOST_AGENTS, refusal: limits::too_many_agents, item: PhantomData })
}

pub fn grid<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<Vec<T>>, D::Error> {
    let (limit, refusal) = (MOST_ACTIONS, limits::too_many_actions);
    deserializer.deserialize_seq(AtMost { limit, refusal, item: AtMost { limit, refusal, item: PhantomData } })
}

/// A list that is refused at its first item too many, before it can fill the memory.
#[derive(Clone, Copy)]
struct AtMost<S> {
    limit: usize,
    refusal: fn() -> String,
    item: S,
}

impl<'de, S: DeserializeSeed<'de> + Copy> Visitor<'de> for AtMost<S> {
    type Value = Vec<S::Value>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list in square brackets")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element_seed(self.item)? {
            if list.len() == self.limit {
                return Err(de::Error::custom((self.refusal)()));
            }
            list.push(item);
        }
        Ok(list)
    }
}

impl<'de, S: DeserializeSeed<'de> + Copy> DeserializeSeed<'de> for AtMost<S> {
    type Value = Vec<S::Value>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_seq(self)
    }
}
