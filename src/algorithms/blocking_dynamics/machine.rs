//! The state of the machine, and its step.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashMap;

use super::event::Event;
use crate::machine::{Ending, Standing, StateMachine, TeamStanding, Turns};
use crate::market::{AgentId, Partition, TeamId, TeamMarket};

/// The dynamics can wander for exponentially long, so past this the search takes over.
const MOST_FORMATIONS: usize = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Dynamics {
    partition: Partition,
    blocker: Option<TeamId>,
    /// A blocking team with this agent in it goes ahead of the first one, once.
    favourite: Option<AgentId>,
    formed: Vec<TeamId>,
    /// Where in `formed` the cycle begins, once there is one.
    lap_start: Option<usize>,
    /// A fingerprint of each partition so far, with how many teams had formed by then.
    seen: FxHashMap<u64, usize>,
    /// Set at the end: whether no team blocks.
    is_settled: Option<bool>,
}

impl Dynamics {
    pub fn new(market: &TeamMarket) -> Self {
        Self {
            partition: Partition::of(market, &[]),
            blocker: None,
            favourite: None,
            lap_start: None,
            formed: Vec::new(),
            seen: FxHashMap::default(),
            is_settled: None,
        }
    }

    /// The teams of the cycle, once there is one.
    pub fn lap(&self) -> &[TeamId] {
        &self.formed[self.lap_start.unwrap_or(self.formed.len())..]
    }

    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// Every team that has formed, in order.
    pub fn formed(&self) -> &[TeamId] {
        &self.formed
    }

    pub fn is_settled(&self) -> Option<bool> {
        self.is_settled
    }
}

impl StateMachine for Dynamics {
    type Market = TeamMarket;
    type Event = Event;

    const PHASE: &'static str = "blocking_dynamics";
    const TURNS: Turns = Turns::Shared;

    fn step(&mut self, market: &TeamMarket) -> Event {
        if let Some(team) = self.blocker.take() {
            let dissolved = self.partition.form(market, team);
            let members = dissolved.iter().flat_map(|&old| market[old].agents());
            let stranded = members.filter(|&agent| self.partition.team_of(agent).is_none()).collect();
            self.formed.push(team);
            return Event::Form { team, dissolved, stranded };
        }
        let fingerprint = BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.partition);
        if let Some(earlier) = self.seen.insert(fingerprint, self.formed.len()) {
            self.is_settled = Some(false);
            self.lap_start = Some(earlier);
            return Event::Cycle { lap: self.lap().to_vec() };
        }
        let payoffs = self.partition.payoffs(market);
        let blocks = |&team: &TeamId| {
            market[team].members.iter().all(|&(agent, payoff)| market.precision.gains(payoff, payoffs[agent]))
        };
        let favoured = self.favourite.take().and_then(|agent| market.teams_of(agent).find(blocks));
        if favoured.is_some() {
            // Coming back to an earlier state no longer means taking the same path from it.
            self.seen.clear();
        }
        let first = favoured.or_else(|| market.team_ids().find(blocks));
        self.blocker = first.filter(|_| self.formed.len() < MOST_FORMATIONS);
        match self.blocker {
            Some(team) => Event::Block {
                team,
                gains: market[team].members.iter().map(|&(agent, payoff)| payoff - payoffs[agent]).collect(),
            },
            None => Event::Done { is_settled: *self.is_settled.insert(first.is_none()) },
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        self.is_settled.map(|_| Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a TeamMarket) -> Standing<'a> {
        Standing::Teams(TeamStanding { market, partition: &self.partition, core: None })
    }

    fn put_first(&mut self, _: &TeamMarket, agent: AgentId) {
        self.favourite = Some(agent);
    }

    fn bytes(&self, _: &TeamMarket) -> usize {
        24 * self.formed.len()
    }

    #[inline]
    fn step_cost(&self, market: &TeamMarket) -> u64 {
        16 + market.teams.len() as u64 / 8
    }
}
