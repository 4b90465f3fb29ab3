//! The machine, and its one step.

use super::choice::PairedOff;
use crate::machine::{CoupleStanding, Ending, MachineEvent, Standing, StateMachine, Subject, kinds};
use crate::market::{AgentId, PairMarket};

#[derive(Clone, Debug, PartialEq)]
pub struct NearMiss {
    pub(super) pairing: PairedOff,
    pub(super) is_done: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub left_out: Vec<AgentId>,
    pub gain: f64,
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self { .. } => "near_miss" at 2 [TURNING_POINT, LEAVES_SINGLE, SEATS_ANYONE, CONCLUDES];
    }

    fn subject(&self, _: &PairMarket) -> Subject {
        Subject::of_agents(self.left_out.iter().copied())
    }

    fn figures(&self) -> Vec<f64> {
        vec![self.gain]
    }
}

impl StateMachine for NearMiss {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "pairing_off";
    const COUNTS_ITERATIONS: bool = false;

    fn step(&mut self, _: &PairMarket) -> Event {
        self.is_done = true;
        Event { left_out: self.pairing.left_out.clone(), gain: self.pairing.gain }
    }

    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding::new(market, &self.pairing.allocation))
    }

    fn bytes(&self, _: &PairMarket) -> usize {
        self.pairing.allocation.bytes()
    }

    fn step_cost(&self, _: &PairMarket) -> u64 {
        1
    }
}
