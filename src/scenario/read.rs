//! How serde reads the parts of a document that it cannot derive.

use std::fmt;
use std::marker::PhantomData;

use ron::extensions::Extensions;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, IntoDeserializer, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::bounded;
use super::document::{
    Document, Entries, FormulaEntry, GameEntry, Grid, MatrixEntry, Number, OutputEntry, ScenarioKind, SetEntry,
};
use super::limits::DEEPEST_NESTING;
use crate::market::Name;

/// Writes the `expecting` method of a visitor.
macro_rules! expects {
    ($what:literal) => {
        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str($what)
        }
    };
}

/// The whole of a scenario file.
pub struct File(pub Document);

impl<'de> Deserialize<'de> for File {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct FileVisitor;
        impl<'de> Visitor<'de> for FileVisitor {
            type Value = File;
            expects!("TwoSided, Roommates, Contracts or Coalitions");

            fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<File, A::Error> {
                let (kind, body) = data.variant::<ScenarioKind>()?;
                body.struct_variant(fields_of(kind).0, BodyVisitor(kind)).map(File)
            }
        }
        deserializer.deserialize_enum("Scenario", KINDS, FileVisitor)
    }
}

pub const KINDS: &[&str] = &["TwoSided", "Roommates", "Contracts", "Coalitions"];

/// The fields a kind allows, and how many of the first ones it requires.
fn fields_of(kind: ScenarioKind) -> (&'static [&'static str], usize) {
    macro_rules! with_common {
        ($($field:literal),*) => { &[$($field,)* "title", "about", "epsilon", "format", "notes", "algorithm", "seed"] };
    }
    match kind {
        ScenarioKind::TwoSided => (
            with_common!(
                "doctors",
                "hospitals",
                "games",
                "start",
                "commitment",
                "renegotiation",
                "sides",
                "proposers",
                "surplus",
                "as_printed",
                "couples",
                "supervisors",
                "parameters",
                "every_pair"
            ),
            2,
        ),
        ScenarioKind::Roommates => (
            with_common!(
                "agents",
                "games",
                "start",
                "commitment",
                "renegotiation",
                "as_printed",
                "parameters",
                "every_pair"
            ),
            1,
        ),
        ScenarioKind::Contracts => (with_common!("contracts", "doctors", "hospitals", "sides"), 3),
        ScenarioKind::Coalitions => {
            (with_common!("doctors", "teams", "hospitals", "sides", "parameters", "every_team"), 2)
        }
    }
}

pub fn required_fields(kind: ScenarioKind) -> &'static [&'static str] {
    let (allowed, required) = fields_of(kind);
    &allowed[..required]
}

/// Reads the fields of a scenario whose kind is known.
pub fn fields<'de, A: MapAccess<'de>>(kind: ScenarioKind, map: A) -> Result<Document, A::Error> {
    let fields = FieldsOfKind { map, allowed: fields_of(kind).0, missing: required_fields(kind).to_vec() };
    Ok(Document { kind, ..Document::deserialize(MapAccessDeserializer::new(fields))? })
}

struct BodyVisitor(ScenarioKind);

impl<'de> Visitor<'de> for BodyVisitor {
    type Value = Document;
    expects!("the fields of a scenario");

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Document, A::Error> {
        fields(self.0, map)
    }
}

struct FieldsOfKind<A> {
    map: A,
    allowed: &'static [&'static str],
    missing: Vec<&'static str>,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for FieldsOfKind<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        match self.map.next_key::<Identifier>()? {
            Some(Identifier(field)) if self.allowed.contains(&field.as_str()) => {
                let supplied = if field == "every_team" { "teams" } else { &field };
                self.missing.retain(|&missing| missing != supplied);
                seed.deserialize(field.into_deserializer()).map(Some)
            }
            Some(Identifier(field)) => Err(de::Error::unknown_field(&field, self.allowed)),
            None => self.missing.first().map_or(Ok(None), |field| Err(de::Error::missing_field(field))),
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

struct Identifier(String);

impl<'de> Deserialize<'de> for Identifier {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct IdentifierVisitor;
        impl Visitor<'_> for IdentifierVisitor {
            type Value = Identifier;
            expects!("the name of a field");

            fn visit_str<E>(self, text: &str) -> Result<Identifier, E> {
                Ok(Identifier(text.to_owned()))
            }
        }
        deserializer.deserialize_identifier(IdentifierVisitor)
    }
}

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Entries<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EntriesVisitor<K, V>(PhantomData<(K, V)>);
        impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for EntriesVisitor<K, V> {
            type Value = Entries<K, V>;
            expects!("a map in braces");

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Entries)
            }
        }
        deserializer.deserialize_map(EntriesVisitor(PhantomData))
    }
}

impl<'de> Deserialize<'de> for GameEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        type Names = Option<Vec<Name>>;
        type Ranges = Option<Entries<Name, (Number, Number)>>;
        #[derive(serde::Deserialize)]
        #[serde(transparent)]
        struct Matrix(#[serde(deserialize_with = "bounded::grid")] Grid);
        #[derive(serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        enum Game {
            Fixed(Number, Number),
            Menu(Entries<Name, (Number, Number)>),
            Transfer { base: (Number, Number), price: Option<Box<(Number, Number)>> },
            ZeroSum { a: Matrix, rows: Names, cols: Names },
            Bimatrix { a: Matrix, b: Matrix, rows: Names, cols: Names },
            Repeated { a: Matrix, b: Matrix, rows: Names, cols: Names },
            Formula { first: Ranges, second: Ranges, a: Number, b: Number },
        }
        let matrix = |a, b, rows, cols, repeated| Self::Matrix(Box::new(MatrixEntry { a, b, rows, cols, repeated }));
        Ok(match Game::deserialize(deserializer)? {
            Game::Fixed(first, second) => Self::Fixed(first, second),
            Game::Menu(options) => Self::Menu(options),
            Game::Transfer { base, price } => Self::Transfer { base, price },
            Game::ZeroSum { a, rows, cols } => matrix(a.0, None, rows, cols, false),
            Game::Bimatrix { a, b, rows, cols } => matrix(a.0, Some(b.0), rows, cols, false),
            Game::Repeated { a, b, rows, cols } => matrix(a.0, Some(b.0), rows, cols, true),
            Game::Formula { first, second, a, b } => {
                let actions = [first.unwrap_or_default(), second.unwrap_or_default()];
                Self::Formula(Box::new(FormulaEntry { actions, payoffs: [a, b] }))
            }
        })
    }
}

impl<'de> Deserialize<'de> for OutputEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct OutputVisitor;
        impl<'de> Visitor<'de> for OutputVisitor {
            type Value = OutputEntry;
            expects!("a formula in quotes, such as \"10 * sqrt(size)\", or a table of sets");

            fn visit_str<E: de::Error>(self, text: &str) -> Result<OutputEntry, E> {
                Number::deserialize(text.into_deserializer()).map(OutputEntry::Formula)
            }

            fn visit_f64<E>(self, value: f64) -> Result<OutputEntry, E> {
                Ok(OutputEntry::Formula(Number::Plain(value)))
            }

            fn visit_i64<E: de::Error>(self, value: i64) -> Result<OutputEntry, E> {
                self.visit_f64(value as f64)
            }

            fn visit_u64<E: de::Error>(self, value: u64) -> Result<OutputEntry, E> {
                self.visit_f64(value as f64)
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<OutputEntry, A::Error> {
                let Entries(sets) = Entries::deserialize(MapAccessDeserializer::new(map))?;
                Ok(OutputEntry::Table(sets.into_iter().map(|(doctors, output)| SetEntry { doctors, output }).collect()))
            }

            /// JSON has no map whose keys are sets.
            fn visit_seq<A: SeqAccess<'de>>(self, sets: A) -> Result<OutputEntry, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(sets)).map(OutputEntry::Table)
            }
        }
        deserializer.deserialize_any(OutputVisitor)
    }
}

pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).with_recursion_limit(DEEPEST_NESTING)
}
