//! A run, a step at a time.

use std::collections::BTreeMap;
use std::fmt;

use super::field::Field;
use crate::algorithms::AnyEvent;
use crate::machine::{CoupleStanding, JobStanding, Standing, TeamStanding, WorthStanding};
use crate::market::{AgentId, Market};
use crate::report;
use crate::run::timeline::{Seek, Timeline};
use crate::run::{Run, Status};
use crate::view::json::Json;

/// An algorithm in mid-run. It is deterministic, and a clone carries on independently.
#[derive(Clone, Debug)]
pub struct Machine {
    run: Run,
    event: Option<AnyEvent>,
    past: Past,
}

/// The checkpoints to step back to. They are made at the first step back, so going forward never pays for them.
#[derive(Default)]
struct Past(Option<Box<Timeline>>);

impl Clone for Past {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl fmt::Debug for Past {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Past").finish_non_exhaustive()
    }
}

impl Machine {
    pub(super) fn new(run: Run) -> Self {
        Self { run, event: None, past: Past::default() }
    }

    /// Does one line of the pseudo-code. Returns `None` once the run has ended.
    pub fn step(&mut self) -> Option<Step<'_>> {
        let event = self.run.step_over(&mut self.event)?;
        Some(Step { market: self.run.market(), number: self.run.steps(), event })
    }

    /// Undoes one step. Returns false at the start. The first call replays the run, and later ones are quick.
    pub fn step_back(&mut self) -> bool {
        let Some(step) = self.steps().checked_sub(1) else { return false };
        let from_the_start =
            || Run::new(self.run.market(), self.run.settings().clone()).map(Timeline::new).map(Box::new);
        let Some(mut timeline) = self.past.0.take().or_else(from_the_start) else { return false };
        timeline.go(Seek::to(step));
        (self.run, self.past.0) = (timeline.run().clone(), Some(timeline));
        true
    }

    /// Steps to the end, and returns the checker's verdict.
    pub fn finish(&mut self) -> Status {
        while self.step().is_some() {}
        self.status().unwrap_or(Status::StepLimit)
    }

    /// The verdict, once the run has ended.
    pub fn status(&self) -> Option<Status> {
        self.run.status()
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.run.steps()
    }

    /// What the named agent has now; for a hospital, the sum over its seats, and any output.
    pub fn payoff(&self, agent: &str) -> Option<f64> {
        Some(self.run.standing().payoff(self.run.market().agents().find(agent)?))
    }

    /// Who is with whom now. Those who are alone are left out.
    pub fn matching(&self) -> Vec<Match> {
        let (agents, tolerance) = (self.run.market().agents(), self.run.market().precision().tolerance);
        let group = |members: &[AgentId], payoffs: &[f64], play| Match {
            agents: members.iter().map(|&agent| agents.name(agent).to_owned()).collect(),
            payoffs: payoffs.iter().map(|&payoff| tolerance.tidy(payoff)).collect(),
            play,
        };
        match self.run.standing() {
            Standing::Couples(CoupleStanding { market, allocation, .. })
            | Standing::Jobs(JobStanding { market, allocation, .. }) => {
                Vec::from_iter(allocation.couples().map(|couple| {
                    let play = Field::of(Json(market).play(couple.pair, &couple.outcome.play));
                    group(&market[couple.pair].agents, &couple.outcome.payoffs.0, play)
                }))
            }
            Standing::Contracts(signed) => Vec::from_iter(signed.contracts().into_iter().map(|id| {
                let contract = &signed.market[id];
                group(&[contract.doctor, contract.hospital], &[], Field::Text(contract.name.to_string()))
            })),
            Standing::Teams(TeamStanding { market, partition, .. }) => {
                Vec::from_iter(partition.teams().into_iter().map(|id| {
                    let (members, payoffs): (Vec<_>, Vec<_>) = market[id].members.iter().copied().unzip();
                    let play = Some(market[id].play.clone()).filter(|play| !play.is_empty());
                    group(&members, &payoffs, play.map_or(Field::Nothing, Field::Text))
                }))
            }
            Standing::Worths(WorthStanding { market, teams, payoffs, .. }) => Vec::from_iter(teams.iter().map(|&id| {
                let members = Vec::from_iter(market.worths[id].members());
                group(&members, &Vec::from_iter(members.iter().map(|&member| payoffs[member])), Field::Nothing)
            })),
        }
    }

    /// What `matchstep solve --json` prints, once the run has ended.
    pub fn result_json(&self) -> Option<String> {
        serde_json::to_string(&report::result_json::of(&self.run, self.status()?)).ok()
    }
}

/// Agents who are together: a pair, or a team. A hospital is in one for each seat that it has filled.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// Their names, with any hospital last.
    pub agents: Vec<String>,
    /// What each gets from it. In rankings that is the partner's place from the bottom of the list.
    /// Contracts have no payoffs, so there it is empty.
    pub payoffs: Vec<f64>,
    /// A pair's play, such as its `price`, or the name of a contract or of a team's play.
    pub play: Field,
}

/// What one step did.
#[derive(Debug)]
pub struct Step<'a> {
    market: &'a Market,
    number: u64,
    event: &'a AnyEvent,
}

impl Step<'_> {
    /// Its place in the run, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The kind of event, as traces name it: `propose`, `bid`, `settle` and so on.
    pub fn kind(&self) -> &'static str {
        self.event.kind().name
    }

    /// The agents it is about.
    pub fn agents(&self) -> Vec<&str> {
        self.event.subject().agents.into_iter().map(|agent| self.market.agents().name(agent)).collect()
    }

    /// The event's own fields, as `matchstep trace --format jsonl` names them, such as `losing_bid`.
    pub fn fields(&self) -> BTreeMap<String, Field> {
        if let Field::Record(fields) = Field::of(self.event.json()) { fields } else { BTreeMap::new() }
    }

    /// What happened, in words. The wording may change between releases.
    pub fn sentence(&self) -> String {
        self.event.sentence()
    }
}
