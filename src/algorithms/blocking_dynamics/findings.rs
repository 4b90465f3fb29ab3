//! A cycle of the dynamics, as a finding.

use super::event::Event;
use super::machine::Dynamics;
use crate::machine::MachineEvent;
use crate::market::TeamMarket;
use crate::text::counted;
use crate::view::words::Words;
use crate::view::{Detector, Finding, RunSoFar};

#[derive(Default)]
pub struct CycleWatch(Option<Finding>);

impl Detector<Dynamics> for CycleWatch {
    const KINDS: &'static [&'static str] = &["cycle"];

    fn see(&mut self, market: &TeamMarket, _: &Dynamics, step: u64, event: &Event) {
        let Event::Cycle { lap } = event else { return };
        let (agents, period) = (event.subject(market).agents.into_iter().collect(), 2 * lap.len() as u64);
        let advice = "Reorder the teams, or rely on the search for the core, which does not cycle.";
        let laps = counted(lap.len(), "formation");
        self.0 = Some(Finding::cycle(Words::new(market), agents, [step - period, step], period, &laps, advice));
    }

    fn findings(&self, _: &TeamMarket, _: &Dynamics, _: RunSoFar) -> Vec<Finding> {
        Vec::from_iter(self.0.clone())
    }
}
