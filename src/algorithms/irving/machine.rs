//! The state of the machine, and its step.

use std::collections::VecDeque;

use super::event::{Event, RotationMember};
use super::table::{Entry, ReducedTable};
use crate::check::proof::{Certificate, StablePartition};
use crate::game::{Demand, Side};
use crate::machine::{CoupleStanding, Ending, OddCycle, Proof, Standing, StateMachine, Turns, bring_forward};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};

#[derive(Clone, Debug, PartialEq)]
enum Next {
    Propose,
    Hold(AgentId, Entry),
    FindRotation,
    /// Each member with its first and second choice.
    Resolve(Vec<(AgentId, Entry, Entry)>),
    Nothing,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Irving {
    table: ReducedTable,
    next: Next,
    queue: VecDeque<AgentId>,
    /// Whose proposal each agent holds.
    holds: Vec<Option<AgentId>>,
    /// Agents before this have at most one entry left, or are in an odd party.
    settled: usize,
    is_in_party: Vec<bool>,
    parties: Vec<OddCycle>,
    allocation: Allocation,
}

impl Irving {
    pub fn new(market: &PairMarket, table: ReducedTable) -> Self {
        Self {
            table,
            next: Next::Propose,
            queue: market.agents.ids().collect(),
            holds: vec![None; market.agents.len()],
            settled: 0,
            is_in_party: vec![false; market.agents.len()],
            parties: Vec::new(),
            allocation: Allocation::empty(&market.agents),
        }
    }

    fn propose(&mut self, market: &PairMarket) -> Event {
        let Some(agent) = self.queue.pop_front() else {
            return Event::Reduced { undecided: market.agents.ids().filter(|&agent| self.has_choice(agent)).count() };
        };
        let first = self.table.first(agent);
        self.next = first.map_or(Next::Propose, |entry| Next::Hold(agent, entry));
        first.map_or(Event::StaySingle { agent }, |entry| Event::Propose { agent, pair: entry.pair })
    }

    /// Returns the agent whose proposal was held before.
    fn hold(&mut self, agent: AgentId, entry: Entry) -> Option<AgentId> {
        self.table.cut_after(entry);
        self.holds[entry.partner].replace(agent)
    }

    fn has_choice(&self, agent: AgentId) -> bool {
        !self.is_in_party[agent] && self.table.left(agent).nth(1).is_some()
    }

    /// Goes from an agent to whoever its second choice holds, until someone comes round again.
    fn find_rotation(&mut self) -> Option<Vec<(AgentId, Entry, Entry)>> {
        self.settled = (self.settled..self.holds.len()).find(|&index| self.has_choice(AgentId::new(index)))?;
        let mut agent = AgentId::new(self.settled);
        let (mut path, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        while seen.insert(agent) {
            let (first, second) = (self.table.first(agent)?, self.table.left(agent).nth(1)?);
            path.push((agent, first, second));
            agent = self.holds[second.partner]?;
        }
        Some(path.split_off(path.iter().position(|member| member.0 == agent)?))
    }

    fn resolve(&mut self, market: &PairMarket, rotation: &[(AgentId, Entry, Entry)]) -> Event {
        // In an odd party everyone has two entries left, both inside the rotation.
        let members: rustc_hash::FxHashSet<AgentId> = rotation.iter().map(|member| member.0).collect();
        let is_closed = rotation
            .iter()
            .all(|(agent, first, _)| members.contains(&first.partner) && self.table.left(*agent).count() == 2);
        if !is_closed {
            rotation.iter().for_each(|&(agent, _, second)| _ = self.hold(agent, second));
            return Event::Eliminate { turns: turns(rotation) };
        }
        let first_of = |agent: AgentId| self.table.left(agent).next();
        let round = std::iter::successors(Some(rotation[0].0), |&agent| Some(first_of(agent)?.partner));
        let agents: Vec<AgentId> = round.take(rotation.len()).collect();
        let couples = agents.iter().filter_map(|&agent| couple(market, first_of(agent)?.pair)).collect();
        agents.iter().for_each(|&agent| self.is_in_party[agent] = true);
        self.parties.push(OddCycle { agents: agents.clone(), couples });
        Event::OddParty { agents }
    }

    fn pair_off(&mut self, market: &PairMarket) -> Event {
        for agent in market.agents.ids().filter(|&agent| !self.is_in_party[agent]) {
            if let Some(couple) = self.table.left(agent).next().and_then(|entry| couple(market, entry.pair)) {
                self.allocation.set(market, couple);
            }
        }
        self.next = Next::Nothing;
        Event::Done { couples: self.allocation.couples().count(), odd_parties: self.parties.len() }
    }

    pub fn table(&self) -> &ReducedTable {
        &self.table
    }

    /// Whose proposal the agent holds.
    pub fn holds(&self, agent: AgentId) -> Option<AgentId> {
        self.holds[agent]
    }

    pub fn parties(&self) -> &[OddCycle] {
        &self.parties
    }

    pub fn couples<'a>(&'a self, market: &'a PairMarket) -> CoupleStanding<'a> {
        CoupleStanding { odd_cycles: &self.parties, ..CoupleStanding::new(market, &self.allocation) }
    }
}

impl StateMachine for Irving {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "irving";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &PairMarket) -> Event {
        match std::mem::replace(&mut self.next, Next::FindRotation) {
            Next::Propose => self.propose(market),
            Next::Hold(agent, entry) => {
                let dropped = self.hold(agent, entry);
                self.queue.extend(dropped);
                self.next = Next::Propose;
                Event::Hold { holder: entry.partner, pair: entry.pair, dropped }
            }
            Next::Resolve(rotation) => self.resolve(market, &rotation),
            Next::FindRotation | Next::Nothing => match self.find_rotation() {
                Some(rotation) => {
                    let turns = turns(&rotation);
                    self.next = Next::Resolve(rotation);
                    Event::Rotation { turns }
                }
                None => self.pair_off(market),
            },
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        let ending = if self.parties.is_empty() { Ending::Finished } else { Ending::NoneStable(Proof::OddParty) };
        matches!(self.next, Next::Nothing).then_some(ending)
    }

    fn certificate(&self, _: &PairMarket) -> Option<Certificate> {
        let parties = self.parties.iter().map(|party| party.agents.clone()).collect();
        let couples = self.allocation.couples().map(|couple| couple.pair).collect();
        Some(Certificate::Partition(StablePartition { couples, parties }))
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        Standing::Couples(self.couples(market))
    }

    fn put_first(&mut self, _: &PairMarket, agent: AgentId) {
        bring_forward(&mut self.queue, |&waiting| waiting == agent);
    }

    fn bytes(&self, _: &PairMarket) -> usize {
        self.allocation.bytes() + 32 * self.holds.len()
    }
}

fn turns(rotation: &[(AgentId, Entry, Entry)]) -> Vec<RotationMember> {
    rotation
        .iter()
        .map(|&(agent, first, second)| RotationMember { agent, first: first.pair, second: second.pair })
        .collect()
}

fn couple(market: &PairMarket, pair: PairId) -> Option<Couple> {
    Some(Couple { pair, outcome: market[pair].game.best(Side::First, Demand::NOTHING, market.precision.tolerance)? })
}
