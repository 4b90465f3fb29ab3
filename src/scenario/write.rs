//! A document as readable RON: one agent, game or team a line.

use std::fmt::{self, Display, Formatter};

use super::document::{
    AgentEntry, Document, Entries, GameEntry, Grid, HouseholdEntry, Number, PlayEntry, Rank, ScenarioKind,
    SupervisorEntry, TeamEntry,
};
use crate::market::Name;
use crate::number::exact;

impl Display for Document {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{:?}(", self.kind)?;
        let mut field =
            |name: &str, value: Option<String>| value.map_or(Ok(()), |value| writeln!(f, "    {name}: {value},"));
        field("format", self.format.map(|format| format.to_string()))?;
        field("title", self.title.as_deref().map(quoted))?;
        field("about", self.about.as_deref().map(quoted))?;
        field("algorithm", self.algorithm.as_deref().map(quoted))?;
        field("proposers", self.proposers.map(|side| format!("{side:?}")))?;
        field("seed", self.seed.map(|seed| seed.to_string()))?;
        field("sides", self.sides.as_ref().map(|sides| format!("{sides:?}")))?;
        field("epsilon", self.epsilon.map(|epsilon| epsilon.to_string()))?;
        field("commitment", self.commitment.map(|commitment| commitment.to_string()))?;
        field("renegotiation", self.renegotiation.map(|mode| format!("{mode:?}")))?;
        field("as_printed", self.as_printed.map(|is_so| is_so.to_string()))?;

        if self.kind == ScenarioKind::Contracts {
            let contracts = self
                .contracts
                .0
                .iter()
                .map(|(name, (doctor, hospital))| format!("{name:?}: ({doctor:?}, {hospital:?})"));
            block(f, "contracts", ['{', '}'], contracts)?;
        }
        for (name, _, entries) in self.lists() {
            let is_required = match self.kind {
                ScenarioKind::Roommates => name == "agents",
                ScenarioKind::Coalitions => name == "doctors",
                ScenarioKind::TwoSided | ScenarioKind::Contracts => name != "agents",
            };
            if is_required || !entries.is_empty() {
                block(f, name, ['[', ']'], entries.iter())?;
            }
        }
        if !self.couples.is_empty() {
            block(f, "couples", ['[', ']'], self.couples.iter())?;
        }
        if !self.supervisors.is_empty() {
            block(f, "supervisors", ['[', ']'], self.supervisors.iter())?;
        }
        if let Some(rows) = &self.surplus {
            block(f, "surplus", ['[', ']'], rows.iter().map(|row| SurplusRow(row)))?;
        }
        if !self.games.0.is_empty() {
            block(f, "games", ['{', '}'], self.games.0.iter().map(|((a, b), game)| format!("({a:?}, {b:?}): {game}")))?;
        }
        if let Some(start) = &self.start {
            block(f, "start", ['{', '}'], start.0.iter().map(|((a, b), play)| format!("({a:?}, {b:?}): {play}")))?;
        }
        if self.kind == ScenarioKind::Coalitions {
            block(f, "teams", ['[', ']'], self.teams.iter())?;
        }
        if !self.notes.is_empty() {
            block(
                f,
                "notes",
                ['[', ']'],
                self.notes.iter().map(|note| format!("(on: {:?}, say: {:?})", note.on, note.say)),
            )?;
        }
        writeln!(f, ")")
    }
}

struct SurplusRow<'a>(&'a [Option<Number>]);

impl Display for SurplusRow<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("[")?;
        for (place, cell) in self.0.iter().enumerate() {
            f.write_str(if place == 0 { "" } else { ", " })?;
            match cell {
                Some(surplus) => surplus.fmt(f)?,
                None => f.write_str("None")?,
            }
        }
        f.write_str("]")
    }
}

fn block(
    f: &mut Formatter,
    name: &str,
    [open, close]: [char; 2],
    mut lines: impl Iterator<Item = impl Display>,
) -> fmt::Result {
    writeln!(f, "    {name}: {open}")?;
    lines.try_for_each(|line| writeln!(f, "        {line},"))?;
    writeln!(f, "    {close},")
}

/// Rust's escapes are RON's.
fn quoted(text: &str) -> String {
    format!("{text:?}")
}

fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn names(names: &[Name]) -> String {
    format!("[{}]", joined(names.iter().map(|name| quoted(name))))
}

fn grid(rows: &Grid) -> String {
    format!("[{}]", joined(rows.iter().map(|row| format!("[{}]", joined(row)))))
}

fn map<V>(entries: &Entries<Name, V>, value: impl Fn(&V) -> String) -> String {
    format!("{{{}}}", joined(entries.0.iter().map(|(name, entry)| format!("{name:?}: {}", value(entry)))))
}

/// `, name: value`, for a field that may be absent.
fn optional(name: &str, value: Option<impl Display>) -> String {
    value.map(|value| format!(", {name}: {value}")).unwrap_or_default()
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let decimal = self.0.to_string();
        if decimal.len() <= 12 {
            return f.write_str(&decimal);
        }
        let fraction = exact(self.0).to_string();
        match fraction.len() <= 10 && fraction.parse() == Ok(*self) {
            true => write!(f, "\"{fraction}\""),
            false => write!(f, "{:?}", self.0),
        }
    }
}

fn ranking(ranks: &[Rank]) -> String {
    let rank = |rank: &Rank| match rank {
        Rank::One(name) => quoted(name),
        Rank::Several(several) => names(several),
    };
    format!("[{}]", joined(ranks.iter().map(rank)))
}

impl Display for HouseholdEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let place = |place: &Option<Name>| place.as_deref().map_or("None".into(), quoted);
        let options = self.prefers.iter().map(|(first, second)| format!("({}, {})", place(first), place(second)));
        write!(f, "(doctors: {:?}, prefers: [{}])", self.doctors, joined(options))
    }
}

impl Display for SupervisorEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (quota, prefers) =
            (optional("quota", self.quota), optional("prefers", self.prefers.as_deref().map(ranking)));
        write!(f, "(name: {:?}{quota}, hospitals: {}{prefers})", self.name, names(&self.hospitals))
    }
}

impl Display for AgentEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let prefers = self.prefers.as_deref().map(ranking);
        let chooses = self.chooses.as_ref().map(|choices| {
            let choices = choices
                .iter()
                .map(|choice| format!("(from: {}, picks: {})", names(&choice.from), names(&choice.picks)));
            format!("[{}]", joined(choices))
        });
        write!(f, "(name: {:?}{}{}", self.name, optional("quota", self.quota), optional("irp", self.irp))?;
        let ranks = self.ranks.as_deref().map(names);
        write!(f, "{}{}{})", optional("prefers", prefers), optional("ranks", ranks), optional("chooses", chooses))
    }
}

impl Display for GameEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let pair = |(first, second): &(Number, Number)| format!("({first}, {second})");
        match self {
            Self::Fixed(first, second) => write!(f, "Fixed({first}, {second})"),
            Self::Menu(options) => write!(f, "Menu({})", map(options, pair)),
            Self::Transfer { base, price } => {
                write!(f, "Transfer(base: {}{})", pair(base), optional("price", price.as_ref().map(pair)))
            }
            Self::Matrix(game) => {
                let kind = match (&game.b, game.repeated) {
                    (None, _) => "ZeroSum",
                    (Some(_), false) => "Bimatrix",
                    (Some(_), true) => "Repeated",
                };
                let (rows, cols) = (game.rows.as_deref().map(names), game.cols.as_deref().map(names));
                let b = optional("b", game.b.as_ref().map(grid));
                write!(f, "{kind}(a: {}{b}{}{})", grid(&game.a), optional("rows", rows), optional("cols", cols))
            }
        }
    }
}

impl Display for PlayEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Matched => write!(f, "Matched"),
            Self::Gives(payoff) => write!(f, "Gives({payoff})"),
            Self::Mixed(rows, columns) => write!(f, "Mixed([{}], [{}])", joined(rows), joined(columns)),
            Self::Price(price) => write!(f, "Price({price})"),
            Self::Pick(option) => write!(f, "Pick({option:?})"),
            Self::Weights(weights) => write!(f, "Weights({})", grid(weights)),
        }
    }
}

impl Display for TeamEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let hospital = self.hospital.as_ref().map(|(name, payoff)| format!("({name:?}, {payoff})"));
        let play = optional("play", self.play.as_deref().map(quoted));
        write!(f, "(doctors: {}{}{play})", map(&self.doctors, Number::to_string), optional("hospital", hospital))
    }
}
