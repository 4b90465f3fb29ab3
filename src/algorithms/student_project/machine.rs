//! The state of the machine, and its steps.

use std::collections::VecDeque;
use std::sync::Arc;

use super::event::Event;
use super::loads::{Loads, group, head};
use crate::algorithms::ranked::{StrictLists, UNLISTED};
use crate::change::Settings;
use crate::machine::{CoupleStanding, Ending, Standing, StateMachine, Turns, bring_forward};
use crate::market::{AgentId, Proposers, RankedMarket};

#[derive(Clone, Debug, PartialEq)]
pub struct StudentProject {
    pub(super) loads: Loads,
    pub(super) proposers: Proposers,
    /// Doctors, or supervisors by their first hospitals.
    queue: VecDeque<AgentId>,
    is_queued: Vec<bool>,
    /// How far down its list each proposing doctor, or hospital, has gone.
    pub(super) asked: Vec<usize>,
    pub(super) pending: Option<[AgentId; 2]>,
    is_done: bool,
}

impl StudentProject {
    pub fn new(market: &RankedMarket, lists: Arc<StrictLists>, settings: &Settings) -> Self {
        let agents = &market.agents;
        let queue = match settings.proposers {
            Proposers::Doctors => agents.doctors().collect(),
            Proposers::Hospitals => agents.hospitals().filter(|&hospital| head(market, hospital) == hospital).collect(),
        };
        Self {
            loads: Loads::new(market, lists, settings.seed),
            proposers: settings.proposers,
            queue,
            is_queued: vec![true; agents.len()],
            asked: vec![0; agents.len()],
            pending: None,
            is_done: false,
        }
    }

    fn ask(&mut self, doctor: AgentId) -> Event {
        self.queue.pop_front();
        let Some(listed) = self.loads.lists.of(doctor).get(self.asked[doctor]) else { return Event::Single { doctor } };
        self.asked[doctor] += 1;
        Event::Propose { pair: *self.pending.insert([doctor, listed.agent]), is_offer: false }
    }

    fn answer(&mut self, market: &RankedMarket, pair @ [doctor, hospital]: [AgentId; 2]) -> Event {
        if self.loads.priority(market, pair).is_none() {
            self.queue.push_back(doctor);
            return Event::Unlisted { pair };
        }
        self.loads.put(market, doctor, Some(hospital));
        let (loads, (hospitals, quota)) = (self.loads.of(market, hospital), group(market, &hospital));
        let crowded = match loads {
            [own, _] if own > market.agents[hospital].quota => &[hospital][..],
            [_, total] if total > quota => hospitals,
            _ => &[],
        };
        let Some(dropped) = self.loads.worst(crowded) else { return Event::Hold { pair, loads, left: None } };
        self.loads.put(market, dropped[0], None);
        self.queue.push_back(dropped[0]);
        Event::Overflow { pair, dropped, is_of_supervisor: loads[0] <= market.agents[hospital].quota }
    }

    /// The first on the hospital's list who would come, with its place on hers. One who would not never will.
    fn candidate(&mut self, hospital: AgentId) -> Option<(AgentId, usize)> {
        let Loads { lists, allocation, .. } = &self.loads;
        loop {
            let doctor = lists.of(hospital).get(self.asked[hospital])?.agent;
            let entry = lists.place_there(hospital, self.asked[hospital]);
            if entry != UNLISTED && (entry as usize) < self.loads.entry(doctor, allocation.second_of(doctor)) {
                return Some((doctor, entry as usize));
            }
            self.asked[hospital] += 1;
        }
    }

    fn offer(&mut self, market: &RankedMarket, first: AgentId) -> Event {
        let (hospitals, quota) = group(market, &first);
        let is_full = self.loads.of(market, first)[1] >= quota;
        let offers = hospitals.iter().filter(|_| !is_full).filter_map(|&hospital| {
            let has_seat = self.loads.of(market, hospital)[0] < market.agents[hospital].quota;
            let (doctor, entry) = has_seat.then(|| self.candidate(hospital))??;
            Some((self.loads.priority(market, [doctor, hospital]), entry, [doctor, hospital]))
        });
        match offers.min() {
            Some((.., pair)) => Event::Propose { pair: *self.pending.insert(pair), is_offer: true },
            None => {
                self.queue.pop_front();
                self.is_queued[first] = false;
                Event::Wait { hospital: first, is_full }
            }
        }
    }

    fn accept(&mut self, market: &RankedMarket, pair @ [doctor, hospital]: [AgentId; 2]) -> Event {
        let left = self.loads.allocation.second_of(doctor);
        self.loads.put(market, doctor, Some(hospital));
        let deserted = left.map(|left| head(market, left));
        self.queue.extend(deserted.filter(|&first| !std::mem::replace(&mut self.is_queued[first], true)));
        Event::Hold { pair, loads: self.loads.of(market, hospital), left }
    }
}

impl StateMachine for StudentProject {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "student_project";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &RankedMarket) -> Event {
        match (self.pending.take(), self.queue.front(), self.proposers) {
            (Some(pair), _, Proposers::Doctors) => self.answer(market, pair),
            (Some(pair), _, Proposers::Hospitals) => self.accept(market, pair),
            (None, Some(&doctor), Proposers::Doctors) => self.ask(doctor),
            (None, Some(&first), Proposers::Hospitals) => self.offer(market, first),
            (None, None, _) => {
                self.is_done = true;
                Event::Done { couples: self.loads.allocation.couples().count() }
            }
        }
    }

    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding::new(market, &self.loads.allocation))
    }

    fn put_first(&mut self, market: &RankedMarket, agent: AgentId) {
        bring_forward(&mut self.queue, |&waiting| waiting == head(market, agent));
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.loads.bytes() + 13 * self.asked.len()
    }
}
