//! The state of the machine, and its step.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use super::curved::Curved;
use super::engine::Engine;
use super::event::{Event, Totals};
use super::hungarian::Hungarian;
use crate::algorithms::market_procedure::shared::{DemandGraph, Tree};
use crate::machine::{CoupleStanding, Ending, Shared, Standing, StateMachine, Turns, bring_forward};
use crate::market::{AgentId, Allocation, PairId, PairMarket};

#[derive(Clone, Debug, PartialEq)]
enum Arithmetic {
    Hungarian(Box<Hungarian>),
    Curved(Curved),
}

#[derive(Clone, Debug, PartialEq)]
enum Next {
    Take,
    Look(AgentId),
    Raise(Arc<Tree>),
    Nothing,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Auction {
    arithmetic: Arithmetic,
    seats: DemandGraph,
    queue: VecDeque<AgentId>,
    has_entered: Vec<bool>,
    next: Next,
    /// How many the latest step read.
    demanders: usize,
    /// Worked out when it is asked for, since one rise changes every couple in it.
    allocation: Shared<OnceLock<Allocation>>,
}

impl Arithmetic {
    fn engine(&self) -> &dyn Engine {
        match self {
            Self::Hungarian(engine) => &**engine,
            Self::Curved(engine) => engine,
        }
    }

    fn engine_mut(&mut self) -> &mut dyn Engine {
        match self {
            Self::Hungarian(engine) => &mut **engine,
            Self::Curved(engine) => engine,
        }
    }
}

impl Auction {
    pub fn new(market: &PairMarket) -> Self {
        Self {
            arithmetic: match market.surpluses() {
                Some(_) => Arithmetic::Hungarian(Box::new(Hungarian::new(market))),
                None => Arithmetic::Curved(Curved::default()),
            },
            seats: DemandGraph::empty(market.agents.len()),
            queue: market.agents.doctors().collect(),
            has_entered: vec![false; market.agents.people()],
            next: Next::Take,
            demanders: 0,
            allocation: Shared::default(),
        }
    }

    /// The price of a hospital's seats, or what a doctor keeps once she has entered.
    pub fn level(&self, market: &PairMarket, agent: AgentId) -> Option<f64> {
        match self.has_entered.get(agent.index()) {
            Some(false) => None,
            None if market.agents[agent].quota == 0 => None,
            None if self.queue.len() == self.has_entered.len() => Some(market.agents[agent].irp),
            _ => Some(self.arithmetic.engine().level(agent)),
        }
    }

    /// Where the doctor keeps the most, if she has a seat or is looking for one.
    pub fn demands(&self, market: &PairMarket, doctor: AgentId) -> Vec<PairId> {
        let is_in = self.seats.assigned(doctor).is_some() || self.root() == Some(doctor);
        if is_in { self.arithmetic.engine().demands(market, &self.seats, doctor) } else { Vec::new() }
    }

    pub fn seats(&self) -> &DemandGraph {
        &self.seats
    }

    /// The doctor who is looking for a seat.
    pub fn root(&self) -> Option<AgentId> {
        match &self.next {
            Next::Look(root) => Some(*root),
            Next::Raise(tree) => tree.demanders.first().copied(),
            Next::Take | Next::Nothing => None,
        }
    }

    pub fn allocation(&self, market: &PairMarket) -> &Allocation {
        self.allocation.get_or_init(|| {
            let mut allocation = Allocation::empty(&market.agents);
            let pairs = market.agents.doctors().filter_map(|doctor| self.seats.assigned(doctor));
            let couples = pairs.filter_map(|pair| self.arithmetic.engine().couple(market, &self.seats, pair));
            couples.for_each(|couple| allocation.set(market, couple));
            allocation
        })
    }

    fn totals(&self, market: &PairMarket) -> Option<Totals> {
        let (agents, surpluses) = (&market.agents, market.surpluses()?);
        let gain = |agent| {
            self.level(market, agent).map_or(0.0, |level| agents[agent].quota as f64 * (level - agents[agent].irp))
        };
        let surplus =
            |pair: PairId| surpluses[pair] - market[pair].agents.iter().map(|&agent| agents[agent].irp).sum::<f64>();
        Some(Totals {
            doctors: agents.doctors().map(gain).sum(),
            seats: agents.hospitals().map(gain).sum(),
            surplus: agents.doctors().filter_map(|doctor| self.seats.assigned(doctor)).map(surplus).sum(),
        })
    }

    fn begin_turn(&mut self, market: &PairMarket) -> Event {
        let Some(doctor) = self.queue.pop_front() else {
            self.next = Next::Nothing;
            return Event::Done { couples: self.allocation(market).couples().count(), totals: self.totals(market) };
        };
        let engine = self.arithmetic.engine_mut();
        engine.admit(market, &mut self.seats, doctor);
        (self.has_entered[doctor], self.next, self.demanders) = (true, Next::Look(doctor), 1);
        let demands =
            if engine.is_keen(market, doctor) { engine.demands(market, &self.seats, doctor) } else { Vec::new() };
        Event::Take { doctor, keeps: engine.level(doctor), demands }
    }

    fn look(&mut self, market: &PairMarket, root: AgentId) -> Event {
        let (engine, seats) = (self.arithmetic.engine_mut(), &mut self.seats);
        let (event, leaver) = match engine.is_keen(market, root).then(|| engine.look(market, seats, root)) {
            Some(Err(tree)) => {
                let tree = Arc::new(tree);
                (self.demanders, self.next) = (tree.demanders.len(), Next::Raise(tree.clone()));
                return Event::Overdemand(tree);
            }
            Some(Ok(path)) => {
                seats.reassign(market, &path.moves);
                let leaver = path.leaver;
                (Event::Assign(path), leaver)
            }
            None => (Event::Single { doctor: root }, Some(root)),
        };
        if let Some(leaver) = leaver {
            seats.release(market, leaver);
            while let Some(&pair) = seats.links(leaver).last() {
                seats.unlink(market, pair);
            }
        }
        engine.end_turn();
        self.next = Next::Take;
        event
    }
}

impl StateMachine for Auction {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "auction";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &PairMarket) -> Event {
        self.allocation = Shared::default();
        match self.next.clone() {
            Next::Take | Next::Nothing => self.begin_turn(market),
            Next::Look(root) => self.look(market, root),
            Next::Raise(tree) => {
                let (root, event) =
                    (tree.demanders[0], self.arithmetic.engine_mut().raise(market, &mut self.seats, tree));
                if !matches!(event, Event::Pass { .. }) {
                    self.next = Next::Look(root);
                }
                event
            }
        }
    }

    fn ending(&self) -> Option<Ending> {
        matches!(self.next, Next::Nothing).then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding::new(market, self.allocation(market)))
    }

    fn put_first(&mut self, _: &PairMarket, agent: AgentId) {
        bring_forward(&mut self.queue, |&waiting| waiting == agent);
    }

    fn bytes(&self, market: &PairMarket) -> usize {
        self.seats.bytes() + 160 * market.agents.len()
    }

    fn step_cost(&self, market: &PairMarket) -> u64 {
        let (agents, options) = (market.agents.len(), market.pairs.len() / market.agents.people().max(1));
        (match self.arithmetic {
            Arithmetic::Hungarian(_) => 2 + agents / 256 + self.demanders / 4,
            Arithmetic::Curved(_) => 16 + agents + self.demanders * (16 + options),
        }) as u64
    }
}
