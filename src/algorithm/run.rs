//! A whole run: one machine after another, counted and judged.

use std::sync::Arc;

use super::deferred::Deferred;
use super::renegotiation::{self, Renegotiation};
use super::{Algorithm, Ending, Event, Phase, Settings, Status};
use crate::check::Audit;
use crate::market::{Allocation, Market, PairMarket};

/// The machine now running, with the market it runs on.
#[derive(Clone, Debug, PartialEq)]
pub enum Stage {
    Deferred(Arc<PairMarket>, Deferred),
    Renegotiation(Arc<PairMarket>, Renegotiation),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    market: Market,
    settings: Settings,
    stage: Stage,
    /// Takes over at the next step, so that the last step of a phase still shows that phase.
    successor: Option<Box<Stage>>,
    steps: u64,
    iterations: u64,
    ending: Option<Ending>,
}

impl Run {
    /// Fails, with a message for the user, if the chosen algorithm cannot run this market.
    pub fn new(market: &Market, settings: Settings) -> Result<Self, String> {
        let choices = Algorithm::choices(market);
        let algorithm = settings.algorithm.or(choices.first().copied());
        let Some(algorithm) = algorithm.filter(|algorithm| choices.contains(algorithm)) else {
            let asked = algorithm.map(Algorithm::key).unwrap_or_default();
            let choices: Vec<String> = choices.into_iter().map(Algorithm::key).collect();
            return Err(format!(
                "the algorithm {asked} cannot run this market; it can be run by: {}",
                choices.join(", ")
            ));
        };
        Ok(Self {
            stage: Stage::first(market, algorithm),
            market: market.clone(),
            successor: None,
            steps: 0,
            iterations: 0,
            ending: (settings.max_steps == 0).then_some(Ending::StepLimit),
            settings,
        })
    }

    /// Does one line of pseudo-code; `None` once the run has ended.
    pub fn step(&mut self) -> Option<Event> {
        if self.ending.is_some() {
            return None;
        }
        if let Some(successor) = self.successor.take() {
            self.stage = *successor;
        }
        let event = self.stage.step();
        self.steps += 1;
        if event.opens_iteration() && event.phase() != Phase::Renegotiation {
            self.iterations += 1;
        }
        if let Some(ending) = self.stage.ending() {
            self.successor = self.stage.successor().map(Box::new);
            self.ending = self.successor.is_none().then_some(ending);
        }
        if self.ending.is_none() && self.steps >= self.settings.max_steps {
            self.ending = Some(Ending::StepLimit);
        }
        Some(event)
    }

    pub fn market(&self) -> &Market {
        &self.market
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Laps of the matching algorithm. Renegotiation counts rounds instead.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    pub fn rounds(&self) -> u64 {
        match &self.stage {
            Stage::Renegotiation(_, machine) => machine.round(),
            _ => 0,
        }
    }

    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }

    pub fn phase(&self) -> Phase {
        match self.stage {
            Stage::Deferred(..) => Phase::Deferred,
            Stage::Renegotiation(..) => Phase::Renegotiation,
        }
    }

    /// The verdict, once the run has ended. Only the checker can make it `Stable`.
    pub fn status(&self) -> Option<Status> {
        Some(match self.ending? {
            Ending::Finished if self.is_stable() => Status::Stable,
            Ending::Finished => Status::Unstable,
            Ending::Cycle => Status::Cycle,
            Ending::NoEquilibrium => Status::NoEquilibrium,
            Ending::StepLimit => Status::StepLimit,
        })
    }

    /// The checker's word on the allocation as it stands.
    pub fn is_stable(&self) -> bool {
        self.audit().is_some_and(|audit| audit.is_stable())
    }

    /// The couples so far, in a market of pairs.
    pub fn couples(&self) -> Option<(&PairMarket, &Allocation)> {
        match &self.stage {
            Stage::Deferred(market, machine) => Some((market, machine.book().allocation())),
            Stage::Renegotiation(market, machine) => Some((market, machine.allocation())),
        }
    }

    pub fn audit(&self) -> Option<Audit<'_>> {
        self.couples().map(|(market, allocation)| Audit::new(market, allocation))
    }

    /// What each agent has now.
    pub fn payoffs(&self) -> Vec<f64> {
        self.couples().map(|(market, allocation)| allocation.payoffs(market)).unwrap_or_default()
    }

    /// Roughly the memory that a clone takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.stage.bytes() + self.successor.as_deref().map_or(0, Stage::bytes)
    }

    /// Roughly the work of a step, in steps of deferred acceptance. It sets how often the
    /// timeline checkpoints and how often a long jump looks up.
    pub fn step_cost(&self) -> u64 {
        match &self.stage {
            Stage::Deferred(..) => 1,
            Stage::Renegotiation(..) => 16,
        }
    }
}

impl Stage {
    fn first(market: &Market, _algorithm: Algorithm) -> Self {
        match market {
            Market::Pairs(market) => match &market.start {
                Some(start) => Self::Renegotiation(market.clone(), Renegotiation::new(market, start.clone(), true)),
                None => Self::Deferred(market.clone(), Deferred::new(market)),
            },
        }
    }

    #[inline]
    fn step(&mut self) -> Event {
        match self {
            Self::Deferred(market, machine) => Event::Deferred(machine.step(market)),
            Self::Renegotiation(market, machine) => Event::Renegotiation(machine.step(market)),
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        match self {
            Self::Deferred(_, machine) => machine.is_done().then_some(Ending::Finished),
            Self::Renegotiation(_, machine) => machine.ending(),
        }
    }

    /// The stage that follows this one, which has ended.
    fn successor(&self) -> Option<Self> {
        match self {
            Self::Deferred(market, machine) => Self::renegotiating(market, machine.book().allocation()),
            Self::Renegotiation(..) => None,
        }
    }

    fn renegotiating(market: &Arc<PairMarket>, allocation: &Allocation) -> Option<Self> {
        renegotiation::is_called_for(market, allocation)
            .then(|| Self::Renegotiation(market.clone(), Renegotiation::new(market, allocation.clone(), false)))
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Deferred(_, machine) => machine.bytes(),
            Self::Renegotiation(_, machine) => machine.bytes(),
        }
    }
}
