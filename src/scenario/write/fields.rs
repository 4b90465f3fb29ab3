//! Which fields of a document are written, and in what order, whatever the syntax.

use super::value::{Field, ToValue, Value, Variant, record};
use crate::market::Name;
use crate::scenario::document::{
    AgentEntry, ChoiceEntry, Document, Entries, EveryTeamEntry, FormulaEntry, GameEntry, HouseholdEntry, Key,
    MatrixEntry, NoteEntry, OutputEntry, PlayEntry, Rank, ScenarioKind, SetEntry, SupervisorEntry, TeamEntry,
};
use crate::scenario::read::required_fields;

pub fn of(document: &Document) -> impl Iterator<Item = (&'static str, Field<'_>)> {
    let Document {
        kind,
        format,
        title,
        about,
        epsilon,
        notes,
        algorithm,
        proposers,
        seed,
        sides,
        commitment,
        renegotiation,
        as_printed,
        parameters,
        agents,
        doctors,
        hospitals,
        couples,
        supervisors,
        surplus,
        every_pair,
        games,
        start,
        contracts,
        teams,
        every_team,
    } = document;
    let short = [
        ("format", format.map_or(Value::Nothing, |format| Value::Whole(format.into()))),
        ("title", title.to_value()),
        ("about", about.to_value()),
        ("algorithm", algorithm.to_value()),
        ("proposers", word(proposers)),
        ("seed", seed.map_or(Value::Nothing, Value::Whole)),
        ("sides", sides.to_value()),
        ("epsilon", epsilon.to_value()),
        ("commitment", commitment.to_value()),
        ("renegotiation", word(renegotiation)),
        ("as_printed", as_printed.to_value()),
        ("parameters", unless_empty(parameters)),
    ];
    let named_contracts = contracts.0.iter().map(|(name, pair)| (name.as_str(), pair.to_value()));
    let long = [
        ("contracts", (*kind == ScenarioKind::Contracts).then(|| Field::Map(Box::new(named_contracts)))),
        list(*kind, "agents", agents),
        list(*kind, "doctors", doctors),
        list(*kind, "hospitals", hospitals),
        list(*kind, "couples", couples),
        list(*kind, "supervisors", supervisors),
        ("surplus", surplus.as_deref().map(lines)),
        ("every_pair", every_pair.as_ref().map(|entry| Field::Variant(game(entry)))),
        ("games", (!games.0.is_empty()).then(|| pairs(games, game))),
        ("start", start.as_ref().map(|start| pairs(start, play))),
        ("every_team", every_team.as_ref().map(|rule| Field::Short(rule.to_value()))),
        ("teams", list(*kind, "teams", teams).1.filter(|_| every_team.is_none() || !teams.is_empty())),
        list(*kind, "notes", notes),
    ];
    let short = short.into_iter().filter(|(_, value)| !matches!(value, Value::Nothing));
    let long = long.into_iter().filter_map(|(name, field)| Some((name, field?)));
    short.map(|(name, value)| (name, Field::Short(value))).chain(long)
}

fn word(setting: &Option<impl std::fmt::Debug>) -> Value<'_> {
    setting.as_ref().map_or(Value::Nothing, |setting| Value::Word(setting))
}

fn unless_empty(entries: &Entries<Name, impl ToValue>) -> Value<'_> {
    if entries.0.is_empty() { Value::Nothing } else { entries.to_value() }
}

/// An empty list is left out, unless the kind requires it.
fn list<'a>(kind: ScenarioKind, name: &'static str, items: &'a [impl ToValue]) -> (&'static str, Option<Field<'a>>) {
    (name, (!items.is_empty() || required_fields(kind).contains(&name)).then(|| lines(items)))
}

fn lines(items: &[impl ToValue]) -> Field<'_> {
    Field::List(Box::new(items.iter().map(ToValue::to_value)))
}

fn pairs<V>(entries: &Entries<Key, V>, variant: fn(&V) -> Variant<'_>) -> Field<'_> {
    Field::Pairs(Box::new(entries.0.iter().map(move |(key, entry)| (key, variant(entry)))))
}

pub fn game(entry: &GameEntry) -> Variant<'_> {
    let (name, content) = match entry {
        GameEntry::Fixed(first, second) => ("Fixed", Value::Tuple(vec![first.to_value(), second.to_value()])),
        GameEntry::Menu(options) => ("Menu", options.to_value()),
        GameEntry::Transfer { base, price } => ("Transfer", record([("base", base), ("price", price)])),
        GameEntry::Matrix(game) => {
            let MatrixEntry { a, b, rows, cols, repeated } = &**game;
            let name = match (b, repeated) {
                (None, _) => "ZeroSum",
                (Some(_), false) => "Bimatrix",
                (Some(_), true) => "Repeated",
            };
            (name, record([("a", a), ("b", b), ("rows", rows), ("cols", cols)]))
        }
        GameEntry::Formula(game) => {
            let FormulaEntry { actions: [first, second], payoffs: [a, b] } = &**game;
            let fields = [
                ("first", unless_empty(first)),
                ("second", unless_empty(second)),
                ("a", a.to_value()),
                ("b", b.to_value()),
            ];
            ("Formula", Value::Record(fields.into_iter().filter(|field| !matches!(field.1, Value::Nothing)).collect()))
        }
    };
    Variant { name, content }
}

fn play(entry: &PlayEntry) -> Variant<'_> {
    let (name, content) = match entry {
        PlayEntry::Matched => ("Matched", Value::Nothing),
        PlayEntry::Gives(payoff) => ("Gives", payoff.to_value()),
        PlayEntry::Mixed(rows, columns) => ("Mixed", Value::Tuple(vec![rows.to_value(), columns.to_value()])),
        PlayEntry::Price(price) => ("Price", price.to_value()),
        PlayEntry::Pick(option) => ("Pick", option.to_value()),
        PlayEntry::Actions(actions) => ("Actions", actions.to_value()),
        PlayEntry::Weights(weights) => ("Weights", weights.to_value()),
    };
    Variant { name, content }
}

impl ToValue for Rank {
    fn to_value(&self) -> Value<'_> {
        match self {
            Self::One(name) => name.to_value(),
            Self::Several(names) => Value::List(names.iter().map(ToValue::to_value).collect()),
        }
    }
}

impl ToValue for OutputEntry {
    fn to_value(&self) -> Value<'_> {
        match self {
            Self::Formula(formula) => formula.to_value(),
            Self::Table(sets) => Value::Sets(sets),
        }
    }
}

/// Writes a struct as a record of these fields. One that is left out does not compile.
macro_rules! records {
    ($($entry:ident { $($field:ident),* })*) => {$(
        impl ToValue for $entry {
            fn to_value(&self) -> Value<'_> {
                let Self { $($field),* } = self;
                record([$((stringify!($field), $field)),*])
            }
        }
    )*};
}

records! {
    AgentEntry { name, count, traits, quota, irp, output, prefers, ranks, chooses }
    ChoiceEntry { from, picks }
    HouseholdEntry { doctors, prefers }
    SupervisorEntry { name, quota, hospitals, prefers }
    SetEntry { doctors, output }
    TeamEntry { doctors, hospital, play, members, worth }
    EveryTeamEntry { size, doctor, hospital, worth }
    NoteEntry { on, say }
}
