//! Markets made of couples: doctors with hospitals, or roommates.

use std::sync::Arc;

use serde::Deserialize;

use super::precision::Precision;
use super::rankings::Rankings;
use super::{AgentId, Agents, Givens, Groups, Households, Outputs, PairId, Supervisors};
use crate::game::{Demand, Game, Outcome, Side};

/// How couples revise their plays once they are matched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub enum RenegotiationMode {
    /// Each couple sees the moves of those before it.
    #[default]
    InTurn,
    /// All couples move at once, as the paper prints it; this can cycle.
    Together,
    /// Stop after matching.
    Off,
}

impl RenegotiationMode {
    pub(crate) const ALL: [Self; 3] = [Self::InTurn, Self::Together, Self::Off];

    /// As a flag spells it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::InTurn => "in-turn",
            Self::Together => "together",
            Self::Off => "off",
        }
    }
}

/// What ties one pair's fate to another's, beyond a hospital's seats. A market has one kind at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bond {
    Households,
    Supervisors,
    Outputs,
}

impl Bond {
    /// As a scenario names them.
    pub fn field(self) -> &'static str {
        match self {
            Self::Households => "couples",
            Self::Supervisors => "supervisors",
            Self::Outputs => "output",
        }
    }
}

#[derive(Debug)]
pub struct Pair {
    /// In the order of the game's key. The first is never a hospital.
    pub agents: [AgentId; 2],
    pub game: Game,
}

impl Pair {
    pub fn first(&self) -> AgentId {
        self.agents[Side::First]
    }

    pub fn second(&self) -> AgentId {
        self.agents[Side::Second]
    }

    /// The first agent, in a two-sided market.
    pub fn doctor(&self) -> AgentId {
        self.first()
    }

    /// The second agent, in a two-sided market.
    pub fn hospital(&self) -> AgentId {
        self.second()
    }

    pub fn side_of(&self, agent: AgentId) -> Side {
        if self.first() == agent { Side::First } else { Side::Second }
    }

    pub fn partner_of(&self, agent: AgentId) -> AgentId {
        self.agents[self.side_of(agent).other()]
    }
}

/// The most that each side of a pair could get. It takes under half the room of the pair, for the
/// passes that read every pair of a large market.
#[derive(Clone, Copy, Debug)]
pub struct PairCeiling {
    pub agents: [AgentId; 2],
    /// Neither side can get more than this.
    ceiling: [f32; 2],
    /// Whether the game is fixed at exactly its ceiling.
    pub is_exact: bool,
}

impl PairCeiling {
    fn new(pair: &Pair) -> Self {
        let exact = pair.game.ceiling().0;
        let ceiling =
            exact.map(|value| if f64::from(value as f32) < value { (value as f32).next_up() } else { value as f32 });
        Self {
            agents: pair.agents,
            ceiling,
            is_exact: pair.game.fixed_payoffs().is_some() && ceiling.map(f64::from) == exact,
        }
    }

    pub fn of(&self, side: Side) -> f64 {
        self.ceiling[side].into()
    }
}

#[derive(Debug)]
pub struct PairMarket {
    pub agents: Agents,
    pub precision: Precision,
    pub is_two_sided: bool,
    pub commitment: bool,
    pub renegotiation: RenegotiationMode,
    /// Whether to follow the paper where it fails: a winner gives the losing bid alone, and a floor has 2ε of slack.
    pub is_as_printed: bool,

    pub givens: Givens,
    pub pairs: Vec<Pair>,
    /// The lists as written, if they alone settle who blocks: there are no other games, and a place
    /// on a list is a gain of more than ε over the next place and over being alone.
    pub rankings: Option<Arc<Rankings>>,
    /// In `rankings`, a member lists her places in the order that the joint list first has them.
    pub households: Households,
    /// In `rankings`, a supervisor's hospital has those on its list who ask for it, at their ranks there.
    pub supervisors: Supervisors,
    pub outputs: Outputs,
    /// What each pair has to share, if the market is two-sided and every game an unbounded transfer.
    surpluses: Option<Vec<f64>>,
    ceilings: Vec<PairCeiling>,
    by_agent: Groups<PairId>,
}

impl PairMarket {
    /// `pairs` must be sorted by their lower agent, then their higher one.
    pub fn new(agents: Agents, pairs: Vec<Pair>, precision: Precision, is_two_sided: bool) -> Self {
        let ceilings: Vec<PairCeiling> = pairs.iter().map(PairCeiling::new).collect();
        let ends =
            PairId::first(pairs.len()).zip(&ceilings).flat_map(|(id, pair)| pair.agents.map(|agent| (agent, id)));
        let by_agent = Groups::of(agents.len(), ends);
        Self {
            agents,
            precision,
            is_two_sided,
            commitment: true,
            renegotiation: RenegotiationMode::default(),
            is_as_printed: false,

            givens: Givens::default(),
            rankings: None,
            households: Households::default(),
            supervisors: Supervisors::default(),
            outputs: Outputs::default(),
            surpluses: pairs.iter().map(|pair| pair.game.surplus().filter(|_| is_two_sided)).collect(),
            ceilings,
            pairs,
            by_agent,
        }
    }

    #[inline]
    pub fn bond(&self) -> Option<Bond> {
        let households = (!self.households.is_empty()).then_some(Bond::Households);
        let outputs = (!self.outputs.is_empty()).then_some(Bond::Outputs);
        households.or((!self.supervisors.is_empty()).then_some(Bond::Supervisors)).or(outputs)
    }

    /// Whether the agent follows a list that is not its own alone.
    pub fn shares_a_list(&self, agent: AgentId) -> bool {
        self.households.of(agent).is_some() || self.supervisors.over(agent).is_some()
    }

    /// The doctors who stand for the singles, and then for the households.
    pub fn applicants(&self) -> impl Iterator<Item = AgentId> {
        let singles = self.agents.doctors().filter(|&doctor| self.households.of(doctor).is_none());
        singles.chain(self.households.iter().map(|household| household.members[0]))
    }

    /// The agent's pairs, each with the most that it gets there, from the best down.
    pub fn pairs_by_worth(&self, agent: AgentId) -> Vec<(PairId, f64)> {
        let worth = |&pair: &PairId| (pair, self.ceilings[pair].of(self[pair].side_of(agent)));
        let mut pairs: Vec<_> = self.pairs_of(agent).iter().map(worth).collect();
        pairs.sort_by(|a, b| b.1.total_cmp(&a.1));
        pairs
    }

    /// The index of the first agent that can be second in a pair. Those before it are doctors.
    pub fn first_host(&self) -> usize {
        if self.is_two_sided { self.agents.people() } else { 0 }
    }

    pub fn pair_ids(&self) -> impl Iterator<Item = PairId> + use<> {
        PairId::first(self.pairs.len())
    }

    /// One for each pair, in order, if this is an assignment game.
    pub fn surpluses(&self) -> Option<&[f64]> {
        self.surpluses.as_deref().filter(|_| self.is_two_sided)
    }

    /// One for each pair, in order.
    pub fn ceilings(&self) -> &[PairCeiling] {
        &self.ceilings
    }

    pub fn pairs_of(&self, agent: AgentId) -> &[PairId] {
        &self.by_agent[agent]
    }

    pub fn pair_between(&self, a: AgentId, b: AgentId) -> Option<PairId> {
        let pairs = self.pairs_of(a);
        let partner = |&pair: &PairId| {
            let [first, second] = self.ceilings[pair].agents;
            if first == a { second } else { first }
        };
        let found = pairs.binary_search_by_key(&b, partner);
        found.ok().map(|index| pairs[index])
    }

    /// The best outcome for `agent` in this pair while its partner gets `demand`.
    pub fn best(&self, pair: PairId, agent: AgentId, demand: Demand) -> Option<Outcome> {
        self[pair].game.best(self[pair].side_of(agent), demand, self.precision.tolerance)
    }

    /// What `agent` gets from [`Self::best`].
    #[inline]
    pub fn most(&self, pair: PairId, agent: AgentId, demand: Demand) -> Option<f64> {
        self[pair].game.most(self[pair].side_of(agent), demand, self.precision.tolerance)
    }
}

impl std::ops::Index<PairId> for PairMarket {
    type Output = Pair;
    fn index(&self, id: PairId) -> &Pair {
        &self.pairs[id]
    }
}
