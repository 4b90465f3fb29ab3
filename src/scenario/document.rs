//! A scenario as its file spells it: names instead of indices, and nothing checked yet.

use serde::Deserialize;

pub use super::number::Number;
pub use super::rank::Rank;
use super::{bounded, rank};
use crate::market::{Name, Proposers, RenegotiationMode, Role};

/// The newest file format this version reads.
pub const FORMAT: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum ScenarioKind {
    #[default]
    TwoSided,
    Roommates,
    Contracts,
    Coalitions,
}

/// The fields of all four kinds. The reader lets through only those of the file's kind.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Document {
    #[serde(skip)]
    pub kind: ScenarioKind,
    pub format: Option<u32>,
    pub title: Option<String>,
    pub about: Option<String>,
    pub epsilon: Option<Number>,
    pub notes: Vec<NoteEntry>,
    pub algorithm: Option<String>,
    pub proposers: Option<Proposers>,
    pub seed: Option<u64>,
    pub sides: Option<(String, String)>,
    pub commitment: Option<bool>,
    pub renegotiation: Option<RenegotiationMode>,
    pub as_printed: Option<bool>,
    pub parameters: Entries<Name, Number>,
    #[serde(deserialize_with = "bounded::agents")]
    pub agents: Vec<AgentEntry>,
    #[serde(deserialize_with = "bounded::agents")]
    pub doctors: Vec<AgentEntry>,
    #[serde(deserialize_with = "bounded::agents")]
    pub hospitals: Vec<AgentEntry>,
    pub couples: Vec<HouseholdEntry>,
    pub supervisors: Vec<SupervisorEntry>,
    /// A row for each doctor and a column for each hospital. `None` is no game.
    pub surplus: Option<Vec<Vec<Option<Number>>>>,
    /// The game of each pair that has none in `games`.
    pub every_pair: Option<GameEntry>,
    pub games: Entries<Key, GameEntry>,
    pub start: Option<Entries<Key, PlayEntry>>,
    pub contracts: Entries<Name, Key>,
    pub teams: Vec<TeamEntry>,
    /// The rule for each team that has no line in `teams`.
    pub every_team: Option<EveryTeamEntry>,
}

impl Document {
    /// Each list of agents, with its field's name.
    pub fn lists(&self) -> [(&'static str, Role, &[AgentEntry]); 3] {
        [
            ("agents", Role::Roommate, &self.agents),
            ("doctors", Role::Doctor, &self.doctors),
            ("hospitals", Role::Hospital, &self.hospitals),
        ]
    }

    /// With this `surplus`, to be solved exactly and not renegotiated.
    pub fn into_assignment_game(self, rows: Vec<Vec<Option<Number>>>) -> Self {
        Self {
            surplus: Some(rows),
            algorithm: Some("auction".into()),
            renegotiation: Some(RenegotiationMode::Off),
            ..self
        }
    }

    /// Every agent, in the order of their indices.
    pub fn everyone(&self) -> impl Iterator<Item = &AgentEntry> {
        self.agents.iter().chain(&self.doctors).chain(&self.hospitals)
    }
}

pub type Key = (Name, Name);

pub type Grid = Vec<Vec<Number>>;

/// A map in file order, repeated keys included, so that they can be reported.
#[derive(Clone, Debug, PartialEq)]
pub struct Entries<K, V>(pub Vec<(K, V)>);

impl<K, V> Default for Entries<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Agent")]
pub struct AgentEntry {
    pub name: Name,
    /// With one, it stands for that many agents, whose names are this one and a number.
    pub count: Option<Number>,
    pub traits: Option<Entries<Name, Number>>,
    pub irp: Option<Number>,
    pub quota: Option<Number>,
    /// Boxed, since few of a large market's agents have one.
    pub output: Option<Box<OutputEntry>>,
    #[serde(default, deserialize_with = "rank::ranking")]
    pub prefers: Option<Vec<Rank>>,
    pub ranks: Option<Vec<Name>>,
    pub chooses: Option<Vec<ChoiceEntry>>,
}

impl AgentEntry {
    /// The name of one of the agents that its `count` stands for.
    pub fn member(&self, index: usize) -> Name {
        compact_str::format_compact!("{}{index}", self.name)
    }
}

/// What a hospital makes with each set of doctors.
#[derive(Clone, Debug, PartialEq)]
pub enum OutputEntry {
    Formula(Number),
    Table(Vec<SetEntry>),
}

/// A line of a table of output, with the fields that it has in JSON.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Set")]
pub struct SetEntry {
    pub doctors: Vec<Name>,
    pub output: Number,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Couple")]
pub struct HouseholdEntry {
    pub doctors: (Name, Name),
    pub prefers: Vec<(Option<Name>, Option<Name>)>,
}

impl HouseholdEntry {
    pub fn members(&self) -> [&Name; 2] {
        [&self.doctors.0, &self.doctors.1]
    }

    /// One member's places, in the order that the joint list first has them.
    pub fn list_of(&self, slot: usize) -> Vec<Rank> {
        let mut seen = rustc_hash::FxHashSet::default();
        let places = self.prefers.iter().filter_map(|(first, second)| [first, second][slot].as_ref());
        places.filter(|&place| seen.insert(place)).cloned().map(Rank::One).collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Supervisor")]
pub struct SupervisorEntry {
    pub name: Name,
    pub quota: Option<Number>,
    pub hospitals: Vec<Name>,
    /// Without one, all who ask for its hospitals are tied.
    #[serde(default, deserialize_with = "rank::ranking")]
    pub prefers: Option<Vec<Rank>>,
}

/// The large parts are boxed, so that a million small games do not each take the room of a large one.
#[derive(Clone, Debug, PartialEq)]
pub enum GameEntry {
    Fixed(Number, Number),
    Menu(Entries<Name, (Number, Number)>),
    Transfer { base: (Number, Number), price: Option<Box<(Number, Number)>> },
    Matrix(Box<MatrixEntry>),
    Formula(Box<FormulaEntry>),
}

/// Each array has the first side's, then the second's.
#[derive(Clone, Debug, PartialEq)]
pub struct FormulaEntry {
    /// Each with its lowest and its highest value.
    pub actions: [Entries<Name, (Number, Number)>; 2],
    pub payoffs: [Number; 2],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MatrixEntry {
    pub a: Grid,
    /// Absent from a `ZeroSum` game.
    pub b: Option<Grid>,
    pub rows: Option<Vec<Name>>,
    pub cols: Option<Vec<Name>>,
    pub repeated: bool,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "Play")]
pub enum PlayEntry {
    Matched,
    Gives(Number),
    Mixed(Vec<Number>, Vec<Number>),
    Price(Number),
    Pick(Name),
    Actions(Entries<Name, Number>),
    Weights(#[serde(deserialize_with = "bounded::grid")] Grid),
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Choice")]
pub struct ChoiceEntry {
    pub from: Vec<Name>,
    pub picks: Vec<Name>,
}

/// It has the first three fields, which fix each member's payoff, or else the last two.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Team")]
pub struct TeamEntry {
    pub doctors: Option<Entries<Name, Number>>,
    pub hospital: Option<(Name, Number)>,
    pub play: Option<String>,
    pub members: Option<Vec<Name>>,
    pub worth: Option<Number>,
}

impl TeamEntry {
    /// Each member with a fixed payoff.
    pub fn payoffs_mut(&mut self) -> impl Iterator<Item = &mut (Name, Number)> {
        self.doctors.iter_mut().flat_map(|doctors| &mut doctors.0).chain(&mut self.hospital)
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        let paid = self.doctors.iter().flat_map(|doctors| &doctors.0).chain(&self.hospital);
        paid.map(|member| &member.0).chain(self.members.iter().flatten())
    }
}

/// It has payoffs for `doctor` and any `hospital`, or else a `worth`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "EveryTeam")]
pub struct EveryTeamEntry {
    /// The fewest doctors, and the most.
    pub size: Option<(Number, Number)>,
    pub doctor: Option<Number>,
    pub hospital: Option<Number>,
    pub worth: Option<Number>,
}

/// A teacher's remark, shown at the first step that meets `on`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Note")]
pub struct NoteEntry {
    pub on: String,
    pub say: String,
}

impl ScenarioKind {
    pub fn has_couples(self) -> bool {
        matches!(self, Self::TwoSided | Self::Roommates)
    }
}
