//! A whole run: one machine after another, counted and judged.

use clap::ValueEnum;

use super::{Algorithm, Ending, Event, Phase, Settings, Stage, Status};
use crate::check::{Audit, ContractAudit, TeamAudit};
use crate::market::{AgentId, Allocation, ContractId, ContractMarket, Market, PairMarket, Partition, TeamMarket};

/// The checker, set on the allocation of a run.
pub enum Standing<'a> {
    Couples(Audit<'a>),
    Contracts(ContractAudit<'a>),
    Teams(TeamAudit<'a>),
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
        let Some(stage) = Stage::first(market, &settings) else {
            let fits = |&&algorithm: &&Algorithm| {
                Stage::first(market, &Settings { algorithm: Some(algorithm), ..settings.clone() }).is_some()
            };
            let choices: Vec<String> =
                Algorithm::value_variants().iter().filter(fits).map(|algorithm| algorithm.key()).collect();
            let asked = settings.algorithm.map(Algorithm::key).unwrap_or_default();
            return Err(format!(
                "the algorithm \"{asked}\" cannot run this market; those that can: {}",
                choices.join(", ")
            ));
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

    /// The checker's word on the allocation as it stands.
    pub fn is_stable(&self) -> bool {
        match self.standing() {
            Some(Standing::Couples(audit)) => audit.is_stable(),
            Some(Standing::Contracts(audit)) => audit.is_stable(),
            Some(Standing::Teams(audit)) => audit.is_stable(),
            None => false,
        }
    }

    pub fn standing(&self) -> Option<Standing<'_>> {
        match &self.market {
            Market::Pairs(_) => self.audit().map(Standing::Couples),
            Market::Contracts(_) => {
                self.contracts().map(|(market, held)| Standing::Contracts(ContractAudit::new(market, &held)))
            }
            Market::Teams(_) => {
                self.teams().map(|(market, partition)| Standing::Teams(TeamAudit::new(market, partition)))
            }
        }
    }

    /// The couples so far, in a market of pairs.
    pub fn couples(&self) -> Option<(&PairMarket, &Allocation)> {
        Some((self.market.as_pairs()?, self.stage.allocation()?))
    }

    /// The contracts held so far, sorted, in a run that deals in contracts.
    pub fn contracts(&self) -> Option<(&ContractMarket, Vec<ContractId>)> {
        match &self.stage {
            Stage::Offers(market, machine) => Some((market, machine.contracts(market))),
            Stage::ContractSearch(search) => Some((&search.problem.market, search.problem.output.clone())),
            _ => None,
        }
    }

    /// The teams so far, in a market of teams.
    pub fn teams(&self) -> Option<(&TeamMarket, &Partition)> {
        match &self.stage {
            Stage::Dynamics(market, machine) => Some((market, machine.partition())),
            Stage::CoreSearch(search) => Some((&search.problem.market, &search.problem.partition)),
            _ => None,
        }
    }

    pub fn audit(&self) -> Option<Audit<'_>> {
        self.couples().map(|(market, allocation)| Audit::new(market, allocation))
    }

    /// What each agent has now. During the market procedure that is its aspiration. Contracts
    /// have no payoffs, so a doctor gets her contract's place from the bottom of her list, and a
    /// hospital the number it holds.
    pub fn payoffs(&self) -> Vec<f64> {
        let agents = self.market.agents();
        if let Stage::Aspirations(..) = self.stage {
            return agents.ids().map(|agent| self.payoff(agent)).collect();
        }
        match self.couples() {
            Some((market, allocation)) => allocation.payoffs(market),
            None => match self.standing() {
                Some(Standing::Contracts(audit)) => {
                    let worth = |&id: &ContractId| {
                        audit.market.lists[audit.market[id].doctor].len() - audit.market[id].rank.unwrap_or(0)
                    };
                    let payoff = |agent| {
                        if agents.is_hospital(agent) {
                            audit.held(agent).len()
                        } else {
                            audit.held(agent).iter().map(worth).max().unwrap_or(0)
                        }
                    };
                    agents.ids().map(|agent| payoff(agent) as f64).collect()
                }
                Some(Standing::Teams(audit)) => audit.payoffs,
                _ => vec![0.0; agents.len()],
            },
        }
    }

    /// One entry of [`Self::payoffs`].
    pub fn payoff(&self, agent: AgentId) -> f64 {
        match (&self.stage, self.couples()) {
            (Stage::Aspirations(market, machine), _) if machine.ending() != Some(Ending::Finished) => {
                machine.aspiration(agent).unwrap_or(market.agents[agent].irp)
            }
            (_, Some((market, allocation))) => allocation.payoff(market, agent),
            _ => self.payoffs()[agent],
        }
    }

    /// Those that the agent is now with: its partners, or the others in its team.
    pub fn partners(&self, agent: AgentId) -> Vec<AgentId> {
        if let Some((market, allocation)) = self.couples() {
            return allocation.of_agent(market, agent).map(|couple| market[couple.pair].partner_of(agent)).collect();
        }
        let members: Vec<AgentId> = match (self.contracts(), self.teams()) {
            (Some((market, held)), _) => {
                let parties = held.iter().map(|&id| [market[id].doctor, market[id].hospital]);
                parties.filter(|parties| parties.contains(&agent)).flatten().collect()
            }
            (_, Some((market, partition))) => {
                partition.team_of(agent).into_iter().flat_map(|team| market[team].agents()).collect()
            }
            _ => Vec::new(),
        };
        members.into_iter().filter(|&member| member != agent).collect()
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
