//! The auction for any games, on the market procedure's curves, speeds and stops.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::engine::Engine;
use super::event::{Event, Rise, Until};
use crate::algorithms::market_procedure::shared::{Curves, DemandGraph, Path, Shift, State, Stop, Tree, first_of};
use crate::machine::Shared;
use crate::market::{AgentId, Couple, PairId, PairMarket};
use crate::number::{Rational, approximate};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curved {
    /// Made at the first step, as the levels are.
    curves: Shared<OnceLock<Curves>>,
    levels: Vec<Rational>,
}

impl Curved {
    fn state<'a>(&'a self, market: &'a PairMarket, graph: &'a DemandGraph) -> State<'a> {
        State { market, curves: self.curves.get_or_init(|| Curves::of(market)), payoffs: &self.levels, graph }
    }
}

impl Engine for Curved {
    fn admit(&mut self, market: &PairMarket, seats: &mut DemandGraph, doctor: AgentId) {
        if self.levels.is_empty() {
            self.levels = self.state(market, seats).curves.irps.clone();
        }
        let (keeps, pairs) = self.state(market, seats).best_offer(doctor);
        self.levels[doctor] = keeps;
        pairs.into_iter().for_each(|pair| seats.link(market, pair));
    }

    fn is_keen(&self, _: &PairMarket, doctor: AgentId) -> bool {
        self.curves.get().is_some_and(|curves| self.levels[doctor] > curves.irps[doctor])
    }

    fn look(&mut self, market: &PairMarket, seats: &DemandGraph, root: AgentId) -> Result<Path, Tree> {
        let (tree, path) = seats.explore(market, root, &mut FxHashMap::default(), |held| !self.is_keen(market, held));
        path.ok_or(tree)
    }

    fn raise(&mut self, market: &PairMarket, seats: &mut DemandGraph, tree: Arc<Tree>) -> Event {
        let state = self.state(market, seats);
        let speeds = match state.least_speeds(&tree) {
            Ok(speeds) => speeds,
            Err(moves) => {
                seats.reassign(market, &moves);
                return Event::Pass { moves };
            }
        };
        let stops = state.stops(&tree, &speeds);
        let (gained, lost) = state.relinked(&tree, &speeds, &stops);
        let time = stops.first().map_or(Rational::ZERO, |stop| stop.0.clone());
        let shift = |&agent: &AgentId| {
            let from = approximate(&self.levels[agent]);
            self.levels[agent] += &speeds[agent] * &time;
            Shift { agent, from, to: approximate(&self.levels[agent]) }
        };
        let rise = Rise::Uneven(tree.demanded.iter().chain(&tree.demanders).map(shift).collect());
        lost.into_iter().for_each(|pair| seats.unlink(market, pair));
        gained.into_iter().for_each(|pair| seats.link(market, pair));
        let until = match first_of(&stops).min_by_key(|stop| matches!(stop, Stop::Corner(_))) {
            Some(Stop::Link(pair)) => Until::Link(pair),
            Some(Stop::Corner(pair)) => Until::Corner(pair),
            Some(Stop::Irp(doctor)) => Until::Irp(doctor),
            None => Until::Irp(tree.demanders[0]),
        };
        Event::Raise { tree, rise, until }
    }

    fn end_turn(&mut self) {}

    fn level(&self, agent: AgentId) -> f64 {
        approximate(&self.levels[agent])
    }

    fn demands(&self, _: &PairMarket, seats: &DemandGraph, doctor: AgentId) -> Vec<PairId> {
        seats.links(doctor).to_vec()
    }

    fn couple(&self, market: &PairMarket, seats: &DemandGraph, pair: PairId) -> Option<Couple> {
        self.state(market, seats).couple(pair)
    }
}
