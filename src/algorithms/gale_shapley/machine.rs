//! The state of the machine, and its step.

use std::collections::VecDeque;
use std::sync::Arc;

use super::event::{Event, Proposal, Refusal, Rival};
use super::history::ProposalHistory;
use crate::algorithms::ranked::{StrictLists, UNLISTED};
use crate::machine::{CoupleStanding, Ending, Progress, Standing, StateMachine, Turns, bring_forward};
use crate::market::{AgentId, Allocation, Listed, Proposers, RankedMarket};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Next {
    Take,
    Propose(AgentId),
    /// With the proposer's place on the receiver's list.
    Answer(Proposal, u32),
    Nothing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tally {
    /// How many partners it has.
    held: u32,
    /// For a proposer, how many it has asked. For a receiver, the place of the worst that it holds.
    reached: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GaleShapley {
    lists: Arc<StrictLists>,
    proposers: Proposers,
    next: Next,
    /// An entry for each seat that is waiting to be offered.
    queue: VecDeque<AgentId>,
    round: u64,
    /// How many at the front of the queue belong to this round.
    left_in_round: usize,
    tallies: Vec<Tally>,
    allocation: Allocation,
    history: ProposalHistory,
}

impl GaleShapley {
    pub fn new(market: &RankedMarket, lists: Arc<StrictLists>, proposers: Proposers) -> Self {
        let agents = &market.agents;
        // Seats beyond the length of a list could never be offered, and a quota can be billions.
        let seats = |agent: AgentId| std::iter::repeat_n(agent, agents[agent].quota.min(lists.of(agent).len().max(1)));
        Self {
            queue: agents.side(proposers.role()).map(AgentId::new).flat_map(seats).collect(),
            lists,
            proposers,
            next: Next::Take,
            round: 0,
            left_in_round: 0,
            tallies: vec![Tally::default(); agents.len()],
            allocation: Allocation::empty(agents),
            history: ProposalHistory::default(),
        }
    }

    pub fn lists(&self) -> &StrictLists {
        &self.lists
    }

    pub fn proposers(&self) -> Proposers {
        self.proposers
    }

    pub fn allocation(&self) -> &Allocation {
        &self.allocation
    }

    pub fn history(&self) -> &ProposalHistory {
        &self.history
    }

    pub fn round(&self) -> u64 {
        self.round
    }

    pub fn queue(&self) -> &VecDeque<AgentId> {
        &self.queue
    }

    /// How many on its list a proposer has asked.
    pub fn asked(&self, proposer: AgentId) -> usize {
        self.tallies[proposer].reached as usize
    }

    /// The proposal that has been made and not yet answered.
    pub fn pending(&self) -> Option<Proposal> {
        if let Next::Answer(proposal, _) = self.next { Some(proposal) } else { None }
    }

    fn begin_turn(&mut self) -> Event {
        if self.left_in_round == 0 && !self.queue.is_empty() {
            self.left_in_round = self.queue.len();
            // A last pass in which everyone gives up is not a round of proposals.
            if self.queue.iter().any(|&waiting| self.asked(waiting) < self.lists.of(waiting).len()) {
                self.round += 1;
                return Event::Round { round: self.round, waiting: self.queue.iter().copied().collect() };
            }
        }
        let Some(proposer) = self.queue.pop_front() else {
            self.next = Next::Nothing;
            return Event::Done {
                couples: self.allocation.couples().count(),
                proposals: self.history.len(),
                rounds: self.round,
            };
        };
        self.left_in_round -= 1;
        let asked = self.asked(proposer);
        if asked == self.lists.of(proposer).len() {
            return Event::GiveUp { proposer, held: self.tallies[proposer].held as usize };
        }
        self.next = Next::Propose(proposer);
        Event::Take { proposer, latest: self.lists.of(proposer)[..asked].last().map(|listed| listed.agent) }
    }

    fn propose(&mut self, from: AgentId) -> Event {
        let place = self.asked(from);
        let proposal = Proposal { from, to: self.lists.of(from)[place].agent };
        self.tallies[from].reached += 1;
        self.history.push(self.round, proposal);
        self.next = Next::Answer(proposal, self.lists.place_there(from, place));
        Event::Propose { proposal, round: self.round }
    }

    fn answer(&mut self, market: &RankedMarket, proposal: Proposal, place: u32) -> Event {
        let (Proposal { from, to }, quota) = (proposal, market.agents[proposal.to].quota);
        let Tally { held, reached: worst } = self.tallies[to];
        let rival =
            || Rival { agent: self.lists.of(to)[worst as usize].agent, is_by_lottery: self.lists.is_by_lottery };
        let reason = if quota == 0 {
            Refusal::NoSeats
        } else if place == UNLISTED {
            Refusal::Unlisted
        } else if (held as usize) < quota {
            self.join(market, proposal);
            self.tallies[to].reached = worst.max(place);
            return Event::Hold { proposal, held: held as usize + 1 };
        } else if place < worst {
            let dropped = rival();
            self.part(dropped.agent, to);
            self.join(market, proposal);
            // A full receiver's worst only gets better, so over a run this passes each name once.
            let is_held = |listed: &Listed| self.allocation.has_together(listed.agent, to);
            self.tallies[to].reached =
                self.lists.of(to)[..worst as usize].iter().rposition(is_held).map_or(place, |at| at as u32);
            return Event::TradeUp { proposal, dropped };
        } else {
            Refusal::Prefers(rival())
        };
        self.turn_away(from);
        Event::Refuse { proposal, reason }
    }

    fn join(&mut self, market: &RankedMarket, Proposal { from, to }: Proposal) {
        // Doctors come before hospitals, and have the shorter lists to search.
        self.allocation.join(market, from.min(to), Some(from.max(to)));
        self.tallies[from].held += 1;
        self.tallies[to].held += 1;
    }

    fn part(&mut self, proposer: AgentId, receiver: AgentId) {
        self.allocation.replace(proposer.min(receiver), None);
        self.tallies[proposer].held -= 1;
        self.tallies[receiver].held -= 1;
        self.turn_away(proposer);
    }

    fn turn_away(&mut self, proposer: AgentId) {
        self.history.turn_away(proposer);
        self.queue.push_back(proposer);
    }
}

impl StateMachine for GaleShapley {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "gale_shapley";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &RankedMarket) -> Event {
        match std::mem::replace(&mut self.next, Next::Take) {
            Next::Take | Next::Nothing => self.begin_turn(),
            Next::Propose(proposer) => self.propose(proposer),
            Next::Answer(proposal, place) => self.answer(market, proposal, place),
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        matches!(self.next, Next::Nothing).then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding::new(market, &self.allocation))
    }

    /// One who was waiting for the next round joins this one, unless this one is over.
    fn put_first(&mut self, _: &RankedMarket, agent: AgentId) {
        let is_later =
            self.queue.iter().position(|&waiting| waiting == agent).is_some_and(|place| place >= self.left_in_round);
        self.left_in_round += usize::from(is_later && self.left_in_round > 0);
        bring_forward(&mut self.queue, |&waiting| waiting == agent);
    }

    fn progress(&self) -> Progress {
        Progress::Rounds(self.round)
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.allocation.bytes()
            + size_of_val(&self.tallies[..])
            + self.queue.len() * size_of::<AgentId>()
            + self.history.bytes()
    }

    #[inline]
    fn step_cost(&self, _: &RankedMarket) -> u64 {
        1
    }
}
