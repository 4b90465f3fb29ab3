//! The auction where every game is an unbounded transfer, and so everyone moves at one speed.
//!
//! A turn is Dijkstra's shortest path. It keeps one total rise, and when each agent joined in, so
//! that a rise costs nothing for those who are already moving.

use std::sync::Arc;

use super::engine::Engine;
use super::event::{Event, Rise, Until};
use super::slacks::{Slacks, options};
use crate::algorithms::market_procedure::shared::{DemandGraph, Path, Tree};
use crate::game::Demand;
use crate::market::{AgentId, Couple, PairId, PairMarket};

/// Among more demanders than this, a rise does not look for the one whose mind it changes.
const FEW: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Hungarian {
    doctors: usize,
    /// Each agent's level as the turn began. A hospital with no seats is infinitely dear.
    levels: Vec<f64>,
    rise: f64,
    /// The rise at which each agent began to move, which is infinite for the rest.
    joined: Vec<f64>,
    tree: Tree,
    /// How many demanders have made their offers, now and when each hospital was reached.
    offered: usize,
    offered_by_then: Vec<usize>,
    slacks: Slacks,
    /// The places of hospitals that have just come into demand.
    arrivals: Vec<usize>,
    /// The least rise that leaves a demander with only her `irp`.
    first_to_tire: Option<(f64, AgentId)>,
}

impl Hungarian {
    pub fn new(market: &PairMarket) -> Self {
        let agents = &market.agents;
        let level = |agent: AgentId| if agents[agent].quota == 0 { f64::INFINITY } else { agents[agent].irp };
        Self {
            doctors: agents.people(),
            levels: agents.ids().map(level).collect(),
            rise: 0.0,
            joined: vec![f64::INFINITY; agents.len()],
            tree: Tree { demanders: Vec::new(), demanded: Vec::new() },
            offered: 0,
            offered_by_then: vec![0; agents.len() - agents.people()],
            slacks: Slacks::new(market),
            arrivals: Vec::new(),
            first_to_tire: None,
        }
    }

    fn join(&mut self, market: &PairMarket, doctor: AgentId) {
        self.joined[doctor] = self.rise;
        self.tree.demanders.push(doctor);
        let tires = self.rise + self.levels[doctor] - market.agents[doctor].irp;
        if self.first_to_tire.is_none_or(|first| market.precision.tolerance.exceeds(first.0, tires)) {
            self.first_to_tire = Some((tires, doctor));
        }
    }

    fn note_arrivals(&mut self, market: &PairMarket, seats: &DemandGraph) {
        self.slacks.drain_within(self.rise + market.precision.tolerance.gap(), |place| {
            self.arrivals.push(place);
            self.offered_by_then[place] = self.offered;
            !seats.has_free_seat(market, AgentId::new(self.doctors + place))
        });
    }

    /// The demander who brought this hospital into demand.
    fn way_to(&self, market: &PairMarket, hospital: AgentId) -> Option<(AgentId, PairId)> {
        let (place, surpluses) = (hospital.index() - self.doctors, market.surpluses()?);
        let doctor = self.slacks.offerer(place).or_else(|| {
            let surplus = |doctor: AgentId| surpluses[doctor.index() * self.offered_by_then.len() + place];
            let slack = |&doctor: &AgentId| (self.levels[doctor] + self.joined[doctor] - surplus(doctor), doctor);
            let slacks = self.tree.demanders[..self.offered_by_then[place]].iter().map(slack);
            Some(
                slacks
                    .reduce(|best, next| if market.precision.tolerance.exceeds(best.0, next.0) { next } else { best })?
                    .1,
            )
        })?;
        Some((doctor, market.pair_between(doctor, hospital)?))
    }
}

impl Engine for Hungarian {
    fn admit(&mut self, market: &PairMarket, _: &mut DemandGraph, doctor: AgentId) {
        let kept = options(market, doctor).map(|(_, hospital, surplus)| surplus - self.levels[hospital]);
        self.levels[doctor] = kept.fold(market.agents[doctor].irp, |most, kept| if kept > most { kept } else { most });
        self.slacks.begin(&self.levels[self.doctors..]);
        self.join(market, doctor);
    }

    fn is_keen(&self, market: &PairMarket, doctor: AgentId) -> bool {
        market.precision.tolerance.exceeds(self.level(doctor), market.agents[doctor].irp)
    }

    fn look(&mut self, market: &PairMarket, seats: &DemandGraph, _: AgentId) -> Result<Path, Tree> {
        loop {
            for at in 0..self.arrivals.len() {
                let hospital = AgentId::new(self.doctors + self.arrivals[at]);
                if seats.has_free_seat(market, hospital) {
                    return Ok(seats.path_to(market, hospital, None, |hospital| self.way_to(market, hospital)));
                }
                self.joined[hospital] = self.rise;
                self.tree.demanded.push(hospital);
                seats.claimants(hospital).iter().for_each(|&doctor| self.join(market, doctor));
            }
            self.arrivals.clear();
            if let Some((rise, leaver)) = self.first_to_tire
                && market.precision.tolerance.reaches(self.rise, rise)
                && let Some(left) = seats.assigned(leaver)
            {
                return Ok(seats
                    .path_to(market, market[left].hospital(), Some(leaver), |hospital| self.way_to(market, hospital)));
            }
            let Some(&doctor) = self.tree.demanders.get(self.offered) else { return Err(self.tree.clone()) };
            self.slacks.offer(market, doctor, self.levels[doctor] + self.joined[doctor]);
            self.offered += 1;
            self.note_arrivals(market, seats);
        }
    }

    fn raise(&mut self, market: &PairMarket, seats: &mut DemandGraph, tree: Arc<Tree>) -> Event {
        let (tires, tired) = self.first_to_tire.unwrap_or((self.rise, tree.demanders[0]));
        let before = std::mem::replace(&mut self.rise, tires.min(self.slacks.least()));
        self.note_arrivals(market, seats);
        let wanted = self.arrivals.last().filter(|_| self.is_keen(market, tree.demanders[0]));
        let until = wanted.map_or(Until::Irp(tired), |&place| {
            let hospital = AgentId::new(self.doctors + place);
            let way = (tree.demanders.len() <= FEW).then(|| self.way_to(market, hospital)).flatten();
            way.map_or(Until::Demanded(hospital), |(_, pair)| Until::Link(pair))
        });
        Event::Raise { tree, rise: Rise::Even(self.rise - before), until }
    }

    fn end_turn(&mut self) {
        for &agent in self.tree.demanders.iter().chain(&self.tree.demanded) {
            (self.levels[agent], self.joined[agent]) = (self.level(agent), f64::INFINITY);
        }
        self.tree.demanders.clear();
        self.tree.demanded.clear();
        self.arrivals.clear();
        (self.rise, self.offered, self.first_to_tire) = (0.0, 0, None);
    }

    fn level(&self, agent: AgentId) -> f64 {
        let moved = (self.rise - self.joined[agent]).max(0.0);
        self.levels[agent] + if agent.index() < self.doctors { -moved } else { moved }
    }

    fn demands(&self, market: &PairMarket, _: &DemandGraph, doctor: AgentId) -> Vec<PairId> {
        let keeps = self.level(doctor);
        let is_tight = |&(_, hospital, surplus): &(PairId, AgentId, f64)| {
            market.precision.tolerance.reaches(surplus - self.level(hospital), keeps)
        };
        options(market, doctor).filter(is_tight).map(|option| option.0).collect()
    }

    fn couple(&self, market: &PairMarket, _: &DemandGraph, pair: PairId) -> Option<Couple> {
        let [doctor, hospital] = market[pair].agents;
        Some(Couple { pair, outcome: market.best(pair, doctor, Demand::AtLeast(self.level(hospital)))? })
    }
}
