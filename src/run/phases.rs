//! A whole run: one machine after another, counted and judged.

use std::sync::OnceLock;

use super::conclusion::Conclusion;
use super::status::Status;
use crate::algorithms::{Algorithm, AnyEvent, Stage, first_stage};
use crate::change::Settings;
use crate::machine::{Ending, EventRole, Progress, Shared, Standing, Turns};
use crate::market::{AgentId, Market};
use crate::view::Question;
use crate::view::kinds::{self, StandingView};

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    market: Market,
    settings: Settings,
    /// `None` for a run from the scenario's own allocation.
    algorithm: Option<&'static Algorithm>,
    stage: Stage,
    /// Takes over at the next step, so that the last step of a phase still shows that phase.
    successor: Option<Box<Stage>>,
    steps: u64,
    iterations: u64,
    ending: Option<Ending>,
    /// Every copy comes to the same end, so the checker speaks once for all.
    conclusion: Shared<OnceLock<Conclusion>>,
}

impl Run {
    /// `None` if the chosen algorithm cannot run this market.
    pub fn new(market: &Market, settings: Settings) -> Option<Self> {
        let (algorithm, stage) = first_stage(market, &settings)?;
        let ending = (settings.max_steps == 0).then_some(Ending::StepLimit);
        Some(Self {
            market: market.clone(),
            settings,
            algorithm,
            stage,
            successor: None,
            steps: 0,
            iterations: 0,
            ending,
            conclusion: Shared::default(),
        })
    }

    /// Does one line of pseudo-code; `None` once the run has ended.
    pub fn step(&mut self) -> Option<AnyEvent> {
        let mut event = None;
        self.step_over(&mut event);
        event
    }

    /// The same, for a loop that has done with the `last` event. The new one takes over its share of the
    /// market, since the atomic counting of a share costs a fifth of a cheap step.
    pub fn step_over<'a>(&mut self, last: &'a mut Option<AnyEvent>) -> Option<&'a AnyEvent> {
        if self.ending.is_some() {
            return None;
        }
        if self.successor.is_some() || !self.settings.forks.is_empty() {
            self.ready_stage();
        }
        let (role, ending) = self.stage.step(last);
        self.steps += 1;
        if role.contains(EventRole::OPENS_ITERATION) && self.stage.facts().counts_iterations {
            self.iterations += 1;
        }
        if let Some(ending) = ending {
            self.successor = self.stage.successor(&self.settings).map(Box::new);
            self.ending = self.successor.is_none().then_some(ending);
        }
        if self.ending.is_none() && self.steps >= self.settings.max_steps {
            self.ending = Some(Ending::StepLimit);
        }
        last.as_ref()
    }

    /// Hands over to the next phase, and lets anyone go out of turn, as the next step calls for.
    #[cold]
    fn ready_stage(&mut self) {
        if let Some(successor) = self.successor.take() {
            self.stage = *successor;
        }
        for &(_, agent) in self.settings.forks.iter().filter(|fork| fork.0 == self.steps) {
            self.stage.put_first(agent);
        }
    }

    /// What a quiz asks before the next step.
    pub fn questions(&self) -> Vec<Question> {
        if self.ending.is_some() {
            return Vec::new();
        }
        let mut next = self.clone();
        next.ready_stage();
        next.stage.questions(self.iterations)
    }

    /// Settings for a run that is this one so far, and then gives the next turn to one agent, or to a
    /// pair. `None` if it cannot be theirs.
    pub fn forked(&self, agents: &[AgentId]) -> Option<Settings> {
        let mut trial = self.clone();
        trial.settings.forks.retain(|fork| fork.0 < self.steps);
        trial.settings.forks.extend(agents.iter().map(|&agent| (self.steps, agent)));
        loop {
            let event = trial.step()?;
            let is_theirs = match trial.stage.facts().turns {
                Turns::None => false,
                _ if !event.kind().role.contains(EventRole::OPENS_ITERATION) => continue,
                Turns::OfOne => event.subject().agents.get(..1) == Some(agents),
                Turns::Shared => agents.iter().all(|agent| event.subject().agents.contains(agent)),
            };
            return is_theirs.then_some(trial.settings);
        }
    }

    pub fn market(&self) -> &Market {
        &self.market
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// `None` for a run from the scenario's own allocation.
    pub fn algorithm(&self) -> Option<&'static Algorithm> {
        self.algorithm
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    pub fn standing(&self) -> Standing<'_> {
        self.stage.standing().within(self.settings.budget)
    }

    /// The standing, as its kind of market shows it.
    pub fn view(&self) -> Box<dyn StandingView<'_> + '_> {
        kinds::of_standing(self.standing())
    }

    /// If not, it is told in ranks.
    pub fn uses_payoffs(&self) -> bool {
        self.stage.header().uses_payoffs
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Laps of the matching algorithm. Renegotiation counts rounds instead.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    pub fn rounds(&self) -> u64 {
        if let Progress::Rounds(rounds) = self.stage.progress() { rounds } else { 0 }
    }

    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }

    #[inline]
    pub fn is_between_phases(&self) -> bool {
        self.successor.is_some()
    }

    pub fn phase(&self) -> &'static str {
        self.stage.facts().phase
    }

    /// The verdict, once the run has ended. Only the checker can make it `Stable`.
    pub fn status(&self) -> Option<Status> {
        self.conclusion().map(|conclusion| conclusion.status)
    }

    pub fn conclusion(&self) -> Option<&Conclusion> {
        let ending = self.ending?;
        Some(self.conclusion.get_or_init(|| Conclusion::of(&self.market, &self.stage, self.standing(), ending)))
    }

    /// Roughly the memory that a clone takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.stage.bytes() + self.successor.as_deref().map_or(0, Stage::bytes)
    }

    /// Roughly the work of a step, in steps of deferred acceptance.
    #[inline]
    pub fn step_cost(&self) -> u64 {
        self.stage.step_cost()
    }
}
