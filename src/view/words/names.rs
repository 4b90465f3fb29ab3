//! A market's names and numbers, as every sentence writes them.

use crate::game::Payoffs;
use crate::market::{AgentId, Agents, MarketKind, PairId, PairMarket, Role};
use crate::number::Numbers;
use crate::text;

/// Writes one market's names and numbers.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    agents: &'a Agents,
    numbers: Numbers,
}

impl<'a> Words<'a> {
    pub fn new(market: &'a (impl MarketKind + ?Sized)) -> Self {
        Self { agents: market.agents(), numbers: market.precision().numbers() }
    }

    /// In quotes, if it could be read as a number or as a word of the sentence.
    pub fn name(self, agent: AgentId) -> &'a str {
        self.agents.spoken(agent)
    }

    /// The bare name, for a table.
    pub fn label(self, agent: AgentId) -> &'a str {
        self.agents.name(agent)
    }

    /// The same, with how many of its seats are taken if it has several: `north 1/2`.
    pub fn with_seats(self, agent: AgentId, taken: usize) -> String {
        match self.agents[agent].quota {
            1 => self.label(agent).into(),
            quota => format!("{} {taken}/{quota}", self.label(agent)),
        }
    }

    pub fn names(self, agents: impl IntoIterator<Item = AgentId>) -> String {
        text::listed(agents.into_iter().map(|agent| self.name(agent)))
    }

    /// What the market calls one who has this role.
    pub fn noun(self, role: Role) -> &'a str {
        &self.agents.noun(role).one
    }

    /// `3 doctors, 2 hospitals`.
    pub fn sides(self) -> String {
        [Role::Doctor, Role::Hospital]
            .map(|role| self.agents.noun(role).counted(self.agents.side(role).len()))
            .join(", ")
    }

    /// The same, but with no word of hospitals if there are none.
    pub fn people(self) -> String {
        let agents = self.agents;
        if agents.len() > agents.people() { self.sides() } else { agents.noun_of_people().counted(agents.len()) }
    }

    /// `ana → ben → cleo → ana`.
    pub fn ring(self, agents: &[AgentId]) -> String {
        const SHOWN: usize = 9;
        let names = agents.iter().take(SHOWN).map(|&agent| self.name(agent));
        let names =
            names.chain((agents.len() > SHOWN).then_some("…")).chain(agents.first().map(|&agent| self.name(agent)));
        names.collect::<Vec<_>>().join(" → ")
    }

    pub fn turn(self, doctor: AgentId, waiting: usize) -> String {
        let name = self.name(doctor);
        match waiting {
            0 => format!("It is {name}'s turn, and nobody else is waiting."),
            _ => format!("It is {name}'s turn, with {} waiting behind.", self.agents.noun_of(doctor).counted(waiting)),
        }
    }

    pub fn num(self, value: f64) -> String {
        self.numbers.show(value)
    }

    pub fn signed(self, value: f64) -> String {
        self.numbers.signed(value)
    }

    /// `(3, 1/2)`.
    pub fn point(self, payoffs: Payoffs) -> String {
        format!("({}, {})", self.num(payoffs.first()), self.num(payoffs.second()))
    }
}

/// [`Words`] that also know a market's pairs and games.
#[derive(Clone, Copy)]
pub struct PairWords<'a> {
    words: Words<'a>,
    pub market: &'a PairMarket,
}

impl<'a> std::ops::Deref for PairWords<'a> {
    type Target = Words<'a>;
    fn deref(&self) -> &Words<'a> {
        &self.words
    }
}

impl<'a> PairWords<'a> {
    pub fn new(market: &'a PairMarket) -> Self {
        Self { words: Words::new(market), market }
    }

    pub fn both(self, pair: PairId) -> [&'a str; 2] {
        self.market[pair].agents.map(|agent| self.name(agent))
    }

    /// Their bare names, for a table.
    pub fn labels(self, pair: PairId) -> [&'a str; 2] {
        self.market[pair].agents.map(|agent| self.label(agent))
    }

    pub fn doctor(self, pair: PairId) -> &'a str {
        self.name(self.market[pair].doctor())
    }

    pub fn hospital(self, pair: PairId) -> &'a str {
        self.name(self.market[pair].hospital())
    }

    /// `ana–north`.
    pub fn pair(self, pair: PairId) -> String {
        self.labels(pair).join("–")
    }

    pub fn partner(self, pair: PairId, agent: AgentId) -> &'a str {
        self.name(self.market[pair].partner_of(agent))
    }

    /// Its two sides, or its roommates, counted.
    pub fn everyone(self) -> String {
        if self.market.is_two_sided { self.sides() } else { text::counted(self.market.agents.people(), "roommate") }
    }

    /// What the first and the second agent of any pair are called.
    pub fn sides_nouns(self) -> [&'a str; 2] {
        if self.market.is_two_sided {
            [Role::Doctor, Role::Hospital].map(|role| self.noun(role))
        } else {
            ["first", "second"]
        }
    }

    pub fn epsilon(self) -> String {
        self.num(self.market.precision.epsilon)
    }

    /// `ana gets 3 and north gets 5`.
    pub fn split(self, pair: PairId, payoffs: Payoffs) -> String {
        let [first, second] = self.both(pair);
        format!("{first} gets {} and {second} gets {}", self.num(payoffs.first()), self.num(payoffs.second()))
    }
}
