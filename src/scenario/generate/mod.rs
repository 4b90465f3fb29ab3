//! Seeded random scenarios. Only whole numbers and exactly rounded operations are used, so a seed
//! gives the same file everywhere.

mod games;
mod teams;

use super::document::{AgentEntry, Document, GameEntry, HouseholdEntry, Number, Rank, ScenarioKind};
use super::limits::MOST_AGENTS;
use crate::market::Name;
use crate::number::Dice;
use crate::text::grouped;

/// The most numbers and names that a generated file may hold.
const MOST_ENTRIES: f64 = 2e7;
/// Tastes are drawn this finely before they become ranks or payoffs.
const TASTES: i64 = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Games {
    /// Strict rankings
    Rankings,
    /// Rankings with ties
    Ties,
    Fixed,
    Menu,
    Transfer,
    /// Transfers with a price range
    Bounded,
    ZeroSum,
    StrictlyCompetitive,
    Potential,
    General,
    Repeated,
    /// A random class for each pair, general games aside
    Mixed,
    /// For contracts: hospitals rank sets, which need not be substitutes
    Sets,
}

#[derive(Clone, Debug)]
pub struct Recipe {
    pub kind: ScenarioKind,
    /// What each pair plays
    pub games: Games,
    /// Doctors, or roommates
    pub people: usize,
    /// Hospitals [default: enough to seat everyone]
    pub hospitals: Option<usize>,
    /// Seats at each hospital
    pub quota: u32,
    /// The share of pairs that can match, from 0 to 1
    pub density: f64,
    /// How far everyone agrees on who is best, from 0 to 1
    pub correlation: f64,
    /// Rows and columns of a matrix, options of a menu, or contracts of a pair
    pub actions: u16,
    /// The width of the range that payoffs are drawn from
    pub range: i64,
    /// Teams, for coalitions [default: three for each doctor]
    pub teams: Option<usize>,
    /// Allow only Nash equilibria
    pub no_commitment: bool,
    /// The share of doctors who are in couples
    pub couples: f64,
    pub seed: u64,
}

struct Generator<'a> {
    recipe: &'a Recipe,
    dice: Dice,
    /// People, then hospitals.
    names: Vec<Name>,
    /// How good everyone agrees that each agent is.
    qualities: Vec<i64>,
}

impl Recipe {
    fn hospital_count(&self) -> usize {
        match self.kind {
            ScenarioKind::Roommates => 0,
            ScenarioKind::Coalitions => self.hospitals.unwrap_or(0),
            ScenarioKind::TwoSided | ScenarioKind::Contracts => {
                self.hospitals.unwrap_or(self.people.div_ceil(self.quota as usize))
            }
        }
    }

    fn team_count(&self) -> usize {
        self.teams.unwrap_or(self.people.saturating_mul(3))
    }

    fn refusal(&self) -> Option<String> {
        let others = if self.kind == ScenarioKind::Roommates { self.people } else { self.hospital_count() };
        let pairs = self.people as f64 * others as f64 * self.density;
        let actions = f64::from(self.actions);
        let entries = match (self.kind, self.games) {
            (ScenarioKind::Coalitions, _) => 6.0 * self.team_count() as f64,
            (ScenarioKind::Contracts, _) | (_, Games::Menu) => 5.0 * pairs * actions,
            (_, Games::Rankings | Games::Ties | Games::Fixed | Games::Transfer | Games::Bounded) => 4.0 * pairs,
            _ => pairs * (2.0 + 2.0 * actions * actions),
        };
        let fits_kind = match self.kind {
            ScenarioKind::TwoSided | ScenarioKind::Roommates => self.games != Games::Sets,
            ScenarioKind::Contracts => matches!(self.games, Games::Rankings | Games::Sets) && !self.no_commitment,
            ScenarioKind::Coalitions => self.games == Games::Rankings && !self.no_commitment,
        };
        if self.couples > 0.0
            && (self.kind != ScenarioKind::TwoSided || !matches!(self.games, Games::Rankings | Games::Ties))
        {
            Some("--couples needs a two-sided market of rankings or ties".into())
        } else if !fits_kind {
            Some(format!(
                "these games do not apply to {:?}: sets are for contracts, and the rest for two-sided markets and roommates",
                self.kind
            ))
        } else if self.people.saturating_add(self.hospital_count()) > MOST_AGENTS || entries > MOST_ENTRIES {
            Some(format!(
                "that scenario would be too large: the limits are {} agents and {} numbers and names",
                grouped(MOST_AGENTS as u64),
                grouped(MOST_ENTRIES as u64)
            ))
        } else if self.no_commitment && !crate::game::can_enumerate([usize::from(self.actions); 2]) {
            Some(format!("without commitment --actions is limited to {}", crate::game::MOST_ACTIONS_IN_ALL / 2))
        } else {
            None
        }
    }

    /// The same market with its transfers as one table, to be run by the auction.
    pub fn generate_surplus(&self) -> Result<Document, String> {
        if (self.kind, self.games, self.no_commitment) != (ScenarioKind::TwoSided, Games::Transfer, false) {
            return Err("--surplus needs a two-sided market with --games transfer".into());
        }
        let mut document = Self { density: 1.0, ..self.clone() }.refusal().map_or_else(|| self.generate(), Err)?;
        let mut rows = vec![vec![None; document.hospitals.len()]; self.people];
        let place = |name: &Name| name[1..].parse::<usize>().map_or(0, |number| number - 1);
        for ((doctor, hospital), game) in std::mem::take(&mut document.games.0) {
            if let GameEntry::Transfer { base, .. } = game {
                rows[place(&doctor)][place(&hospital)] = Some(base.1);
            }
        }
        Ok(document.into_assignment_game(rows))
    }

    pub fn generate(&self) -> Result<Document, String> {
        if let Some(refusal) = self.refusal() {
            return Err(refusal);
        }
        let named = |prefix: &'static str, count| {
            (1..=count).map(move |number| compact_str::format_compact!("{prefix}{number}"))
        };
        let people = named(if self.kind == ScenarioKind::Roommates { "a" } else { "d" }, self.people);
        let names: Vec<Name> = people.chain(named("h", self.hospital_count())).collect();
        let mut dice = Dice::new(self.seed);
        let qualities = names.iter().map(|_| dice.between(0, TASTES - 1)).collect();
        let mut agents: Vec<AgentEntry> =
            names.iter().map(|name| AgentEntry { name: name.clone(), ..AgentEntry::default() }).collect();
        if self.quota > 1 && self.kind != ScenarioKind::Coalitions && self.games != Games::Sets {
            agents[self.people..]
                .iter_mut()
                .for_each(|hospital| hospital.quota = Some(Number::Plain(self.quota.into())));
        }

        let title = Some(format!("A random market, seed {}", self.seed));
        let mut document =
            Document { kind: self.kind, title, commitment: self.no_commitment.then_some(false), ..Document::default() };
        let mut generator = Generator { recipe: self, dice, names, qualities };
        match (self.kind, self.games) {
            (ScenarioKind::Contracts, _) => generator.contracts(&mut document, &mut agents),
            (ScenarioKind::Coalitions, _) => generator.teams(&mut document),
            (_, Games::Rankings | Games::Ties) => generator.rankings(&mut agents),
            _ => generator.games(&mut document, &mut agents),
        }
        document.hospitals = agents.split_off(self.people);
        let singles =
            self.people - 2 * ((self.people as f64 * self.couples / 2.0).round() as usize).min(self.people / 2);
        document.couples = agents[singles..].as_chunks_mut().0.iter_mut().map(household).collect();
        *(if self.kind == ScenarioKind::Roommates { &mut document.agents } else { &mut document.doctors }) = agents;
        Ok(document)
    }
}

/// Pairs the two lists place by place. Once the shorter has run out, that member goes without.
fn household(members: &mut [AgentEntry; 2]) -> HouseholdEntry {
    let names =
        |member: &mut AgentEntry| Vec::from_iter(member.prefers.take().iter().flatten().flat_map(Rank::names).cloned());
    let [first, second] = members.each_mut().map(names);
    let prefers =
        (0..first.len().max(second.len())).map(|place| (first.get(place).cloned(), second.get(place).cloned()));
    HouseholdEntry { doctors: (members[0].name.clone(), members[1].name.clone()), prefers: prefers.collect() }
}

impl Generator<'_> {
    /// The pairs that can match, as indices into the names.
    fn pairs(&mut self) -> Vec<[usize; 2]> {
        let (people, density) = (self.recipe.people, self.recipe.density);
        let is_one_sided = self.recipe.kind == ScenarioKind::Roommates;
        let mut pool: Vec<usize> = (people..self.names.len()).collect();
        let mut pairs = Vec::new();
        for person in 0..people {
            // Rounding at random keeps the share right on average, however few the candidates.
            let wanted = pool.len() as f64 * density;
            let count = (wanted + self.dice.fraction() * (1.0 - 1e-6) + 1e-7) as usize;
            let partners = self.dice.deal(&mut pool, count).iter();
            pairs.extend(partners.map(|&partner| [person.min(partner), person.max(partner)]));
            pool.extend(is_one_sided.then_some(person));
        }
        pairs.sort_unstable();
        pairs
    }

    /// How much someone likes an agent of this quality, from 0 up to `TASTES`.
    fn taste(&mut self, quality: i64) -> i64 {
        let agreed = (self.recipe.correlation * 1000.0).round() as i64;
        (agreed * quality + (1000 - agreed) * self.dice.between(0, TASTES - 1)) / 1000
    }

    /// What an agent of this quality is worth to a partner, from 1 to the range.
    fn worth(&mut self, quality: i64) -> i64 {
        1 + self.taste(quality) * self.recipe.range / TASTES
    }

    fn rankings(&mut self, agents: &mut [AgentEntry]) {
        let mut lists = vec![Vec::new(); agents.len()];
        for [a, b] in self.pairs() {
            lists[a].push((-self.taste(self.qualities[b]), b));
            lists[b].push((-self.taste(self.qualities[a]), a));
        }
        for (agent, mut list) in agents.iter_mut().zip(lists) {
            list.sort_unstable();
            let level_width = if self.recipe.games == Games::Ties { TASTES / (list.len() as i64 / 2 + 1) } else { 0 };
            let ties = list.chunk_by(|a, b| level_width > 0 && a.0 / level_width == b.0 / level_width);
            agent.prefers = Some(
                ties.map(|tie| Rank::of(tie.iter().map(|&(_, other)| self.names[other].clone()).collect())).collect(),
            );
        }
    }
}
