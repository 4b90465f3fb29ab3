//! Lets serde read valid JSON into the types that it reads RON into.

use serde::de::value::EnumAccessDeserializer;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::element::{Element, Member};
use super::{LISTS_OF_PAIRS, OUTPUT, PAIR};
use crate::scenario::misreading::Misreading;

type Read<T> = Result<T, Misreading>;

const TEXT: &str = "text in double quotes";
const LIST: &str = "a list in square brackets";
const OBJECT: &str = "an object in braces";

impl<'a> Element<'a> {
    fn unless(self, fits: bool, expected: &str) -> Read<Self> {
        let found = match self.first_byte() {
            _ if fits => return Ok(self),
            Some(b'[') => "a list",
            Some(b'{') => "an object",
            Some(b'"') => "text",
            _ => self.literal(),
        };
        Err(Misreading::mismatch(expected, found).at(self.at))
    }

    fn as_object(self) -> Read<Self> {
        self.unless(self.is_object(), OBJECT)
    }

    fn as_list(self) -> Read<Self> {
        self.unless(self.is_list(), LIST)
    }

    fn is_string(self) -> bool {
        self.first_byte() == Some(b'"')
    }

    fn is_null(self) -> bool {
        self.first_byte() == Some(b'n')
    }

    fn visit_number<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        match self.literal() {
            digits if let Ok(whole) = digits.parse() => visitor.visit_u64(whole),
            digits => visitor.visit_f64(digits.parse().map_err(Misreading::custom)?),
        }
    }

    fn visit_whole<V: Visitor<'a>>(self, most: u64, visitor: V) -> Read<V::Value> {
        let fits = self.literal().parse().is_ok_and(|whole: u64| whole <= most);
        self.unless(fits, &format!("a whole number from 0 to {most}"))?.deserialize_any(visitor)
    }
}

impl<'a> Deserializer<'a> for Element<'a> {
    type Error = Misreading;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        let read = match self.first_byte() {
            Some(b'{') => Members::new(self, self.members()).read(|members| visitor.visit_map(members)),
            Some(b'[') => visitor.visit_seq(Items(self.items())),
            Some(b'"') => match self.string() {
                Some(text) => visitor.visit_str(&text),
                None => Err(Misreading::new("an escape in this string stands for no character")),
            },
            Some(b'n') => visitor.visit_unit(),
            Some(letter @ (b't' | b'f')) => visitor.visit_bool(letter == b't'),
            _ => self.visit_number(visitor),
        };
        read.map_err(|misreading| misreading.at(self.at))
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.unless(matches!(self.literal(), "true" | "false"), "true or false")?.deserialize_any(visitor)
    }

    fn deserialize_u32<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.visit_whole(u32::MAX.into(), visitor)
    }

    fn deserialize_u64<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.visit_whole(u64::MAX, visitor)
    }

    fn deserialize_str<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.unless(self.is_string(), TEXT)?.deserialize_any(visitor)
    }

    fn deserialize_string<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.as_list()?.deserialize_any(visitor)
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, length: usize, visitor: V) -> Read<V::Value> {
        match self.as_list()?.items().count() {
            found if found == length => self.deserialize_any(visitor),
            found => Err(Misreading::wrong_length(length, found).at(self.at)),
        }
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.as_object()?.deserialize_any(visitor)
    }

    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        self.deserialize_map(visitor)
    }

    /// A game, such as `{"Fixed": [3, 5]}`, or a setting, such as `"InTurn"`.
    fn deserialize_enum<V: Visitor<'a>>(self, name: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        if name == "Game" {
            let mut members = self.as_object()?.members();
            let (Some(only), None) = (members.next(), members.next()) else {
                return Err(Misreading::new("expected one game, such as {\"Fixed\": [3, 5]}").at(self.at));
            };
            return visitor.visit_enum(Variant(only));
        }
        let name = self.unless(self.is_string(), TEXT)?.string().unwrap_or_default();
        visitor
            .visit_enum(serde::de::value::CowStrDeserializer::<Misreading>::new(name))
            .map_err(|fault| fault.at(self.at))
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'a>>
        i8 i16 i32 i64 u8 u16 f32 f64 char bytes byte_buf unit unit_struct newtype_struct tuple_struct identifier ignored_any
    }
}

struct Items<I>(I);

impl<'a, I: Iterator<Item = Element<'a>>> SeqAccess<'a> for Items<I> {
    type Error = Misreading;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.0.next().map(|item| seed.deserialize(item)).transpose()
    }
}

/// The members of an object, as a map.
pub struct Members<'a, I> {
    object: Element<'a>,
    members: I,
    current: Option<Member<'a>>,
    is_top: bool,
}

impl<'a, I> Members<'a, I> {
    fn new(object: Element<'a>, members: I) -> Self {
        Self { object, members, current: None, is_top: false }
    }

    /// Those of the whole file, among which are the lists of pairs.
    pub fn top(object: Element<'a>, members: I) -> Self {
        Self { is_top: true, ..Self::new(object, members) }
    }

    /// A fault with no place is in the key last read, or after the last key, in the object.
    pub fn read<T>(mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        read(&mut self).map_err(|misreading| misreading.at(self.current.map_or(self.object, |member| member.key).at))
    }
}

impl<'a, I: Iterator<Item = Member<'a>>> MapAccess<'a> for Members<'a, I> {
    type Error = Misreading;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.current = self.members.next();
        self.current.map(|member| seed.deserialize(member.key)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<S::Value> {
        let member = self.current.ok_or_else(value_before_key)?;
        if member.value.is_object() && member.is_called(OUTPUT) {
            let hint = "a table is a list of sets, as in [{\"doctors\": [\"ana\", \"ben\"], \"output\": 10}]";
            return Err(Misreading::mismatch(LIST, "an object").hinted(hint).at(member.value.at));
        }
        match self.is_top && LISTS_OF_PAIRS.iter().any(|name| member.is_called(name)) {
            true => seed.deserialize(ListOfPairs(member.value)),
            false => seed.deserialize(member.value),
        }
    }
}

fn value_before_key() -> Misreading {
    Misreading::new("a value was asked for before its key")
}

/// A list of objects, each with a pair of agents and one more member, read as a map whose keys are pairs.
struct ListOfPairs<'a>(Element<'a>);

impl<'a> Deserializer<'a> for ListOfPairs<'a> {
    type Error = Misreading;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        let entries = self.0.as_list().map_err(with_example)?.items();
        visitor.visit_map(PairEntries { entries, current: None })
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'a>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct newtype_struct
        seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

fn with_example(misreading: Misreading) -> Misreading {
    misreading.hinted(format!(
        "each item names a pair and one game or play, as {{\"{PAIR}\": [\"ana\", \"north\"], \"Fixed\": [3, 5]}} does"
    ))
}

struct PairEntries<'a, I> {
    entries: I,
    current: Option<Variant<'a>>,
}

impl<'a, I: Iterator<Item = Element<'a>>> MapAccess<'a> for PairEntries<'a, I> {
    type Error = Misreading;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some(entry) = self.entries.next() else { return Ok(None) };
        let (pair, variant) = pair_and_variant(entry).map_err(with_example)?;
        self.current = Some(variant);
        seed.deserialize(pair).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<S::Value> {
        seed.deserialize(EnumAccessDeserializer::new(self.current.take().ok_or_else(value_before_key)?))
    }
}

fn pair_and_variant(entry: Element<'_>) -> Read<(Element<'_>, Variant<'_>)> {
    let (mut pair, mut others) = (None, Vec::new());
    // Three members are enough to show that there are too many.
    for member in entry.as_object()?.members().take(3) {
        if !member.is_called(PAIR) {
            others.push(member);
        } else if pair.replace(member.value).is_some() {
            return Err(Misreading::duplicate_field(PAIR).at(member.key.at));
        }
    }
    let name = |member: Member<'_>| member.key.string().unwrap_or_default().into_owned();
    match (pair, &others[..]) {
        (Some(pair), &[only]) => Ok((pair, Variant(only))),
        (Some(_), []) => Err(Misreading::new("this pair has no game or play").at(entry.at)),
        (None, _) if entry.field(PAIR).is_none() => Err(Misreading::missing_field(PAIR).at(entry.at)),
        (_, others) => {
            let names: Vec<String> = others.iter().map(|&member| format!("\"{}\"", name(member))).collect();
            let cause = format!("a pair has one game or play, but this has {}", crate::text::listed(names));
            Err(Misreading::new(cause).at(others.last().map_or(entry, |member| member.key).at))
        }
    }
}

/// A member whose key names a kind of game or of play.
struct Variant<'a>(Member<'a>);

impl<'a> EnumAccess<'a> for Variant<'a> {
    type Error = Misreading;
    type Variant = Element<'a>;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<(S::Value, Element<'a>)> {
        Ok((seed.deserialize(self.0.key)?, self.0.value))
    }
}

impl<'a> VariantAccess<'a> for Element<'a> {
    type Error = Misreading;

    fn unit_variant(self) -> Read<()> {
        self.unless(matches!(self.literal(), "null" | "true"), "null or true").map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<S::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'a>>(self, _: &[&str], visitor: V) -> Read<V::Value> {
        self.deserialize_map(visitor)
    }
}
