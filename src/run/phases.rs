//! A whole run: one machine after another, counted and judged.

use clap::ValueEnum;

use super::Status;
use super::stage::Stage;
use crate::algorithms::{Event, Phase};
use crate::machine::{Algorithm, Ending, Settings};
use crate::market::{AgentId, Market};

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

/// The chosen algorithm cannot run this market.
#[derive(Debug)]
pub struct Misfit {
    pub asked: Option<Algorithm>,
    pub fitting: Vec<Algorithm>,
}

impl Run {
    pub fn new(market: &Market, settings: Settings) -> Result<Self, Misfit> {
        let Some(stage) = Stage::first(market, &settings) else {
            let fits = |&algorithm: &Algorithm| {
                Stage::first(market, &Settings { algorithm: Some(algorithm), ..settings.clone() }).is_some()
            };
            let fitting = Algorithm::value_variants().iter().copied().filter(fits).collect();
            return Err(Misfit { asked: settings.algorithm, fitting });
        };
        Ok(Self {
            stage,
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
        for &(_, agent) in self.settings.forks.iter().filter(|fork| fork.0 == self.steps) {
            self.stage.put_first(agent);
        }
        let event = self.stage.step();
        self.steps += 1;
        if event.opens_iteration() && !matches!(event.phase(), Phase::Renegotiation | Phase::Search) {
            self.iterations += 1;
        }
        if let Some(ending) = self.stage.ending() {
            self.successor = self.stage.successor(&self.market, &self.settings).map(Box::new);
            self.ending = self.successor.is_none().then_some(ending);
        }
        if self.ending.is_none() && self.steps >= self.settings.max_steps {
            self.ending = Some(Ending::StepLimit);
        }
        Some(event)
    }

    /// Settings for a run that is this one so far, and then gives `agent` the next turn. `None` if
    /// the next turn cannot be that agent's.
    pub fn forked(&self, agent: AgentId) -> Option<Settings> {
        let mut trial = self.clone();
        trial.settings.forks.retain(|fork| fork.0 < self.steps);
        trial.settings.forks.push((self.steps, agent));
        let turn = std::iter::from_fn(|| trial.step())
            .take_while(|event| event.phase() != Phase::Search)
            .find(Event::opens_iteration)?;
        let agents = turn.agents(&self.market);
        let is_shared = matches!(turn.phase(), Phase::Renegotiation | Phase::Dynamics);
        (agents.first() == Some(&agent) || is_shared && agents.contains(&agent)).then_some(trial.settings)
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
        self.stage.phase()
    }

    /// The verdict, once the run has ended. Only the checker can make it `Stable`.
    pub fn status(&self) -> Option<Status> {
        Some(match self.ending? {
            Ending::Finished if self.is_stable() => Status::Stable,
            Ending::Finished => Status::Unstable,
            Ending::NoneStable(_) => Status::NoStableAllocation,
            Ending::Undecided => Status::Undecided,
            Ending::Cycle => Status::Cycle,
            Ending::NoEquilibrium => Status::NoEquilibrium,
            Ending::StepLimit => Status::StepLimit,
        })
    }

    /// Roughly the memory that a clone takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.stage.bytes() + self.successor.as_deref().map_or(0, Stage::bytes)
    }

    /// Roughly the work of a step, in steps of deferred acceptance. It sets how often the
    /// timeline checkpoints and how often a long jump looks up.
    #[inline]
    pub fn step_cost(&self) -> u64 {
        self.stage.step_cost()
    }
}
