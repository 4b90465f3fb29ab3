//! What is wrong with a run, gathered from its events.

use rustc_hash::FxHashMap;

use super::{Contests, Damage, Fault, Finding, Observer};
use crate::algorithms::{Event, Kind, blocking_dynamics, renegotiation, search};
use crate::check::{Property, irrelevance_of_rejected, substitutability};
use crate::machine::Ending;
use crate::market::{AgentId, Market, PairId, union};
use crate::run::Run;

/// A couple that moves this often in renegotiation is crawling.
const MOVES_OF_A_CRAWL: u64 = 1000;
const MOST_LOSSES: usize = 5;

#[derive(Clone, Copy, Default)]
struct Moves {
    count: u64,
    distance: f64,
    first_step: u64,
    last_step: u64,
}

#[derive(Default)]
pub struct Diagnosis {
    found: Vec<Finding>,
    contests: Contests,
    moves: FxHashMap<PairId, Moves>,
    /// The step before renegotiation's first round, then the last step of each round.
    round_ends: Vec<u64>,
    has_lost_stability: bool,
    /// The latest step at which each agent was in an odd cycle, rejected a contract or was a dead end.
    marks: FxHashMap<(AgentId, Kind), u64>,
}

impl Observer for Diagnosis {
    fn see(&mut self, run: &Run, event: &Event) {
        let step = run.steps();
        self.contests.see(step, event);
        match event {
            Event::Deferred(_) => {}
            Event::Renegotiation(inner) => self.see_renegotiation(run, event, inner),
            Event::Dynamics(blocking_dynamics::Event::Cycle { lap }) => {
                let (period, laps) = (2 * lap.len() as u64, lap.len() as u64);
                self.found.push(Finding::new(
                    Fault::Cycle { first_step: step - period, period, laps },
                    event.agents(run.market()),
                    [step - period, step],
                ));
            }
            Event::Search(
                search::Event::Try { fate: search::Fate::DeadEnd(agent), .. }
                | search::Event::Begin { fate: search::Fate::DeadEnd(agent), .. },
            ) => {
                self.marks.insert((*agent, Kind::DeadEnd), step);
            }
            _ if matches!(event.kind(), Kind::OddCycle | Kind::Reject) => {
                self.marks.extend(event.agents(run.market()).into_iter().map(|agent| ((agent, event.kind()), step)));
            }
            _ => {}
        }
    }
}

impl Diagnosis {
    fn see_renegotiation(&mut self, run: &Run, whole: &Event, event: &renegotiation::Event) {
        let step = run.steps();
        match event {
            renegotiation::Event::AuditStart { .. } => self.note_lost_stability(run),
            renegotiation::Event::BeginRound { round: 1 } => self.round_ends.push(step - 1),
            renegotiation::Event::Move { couple, from, .. } => {
                let moves = self.moves.entry(couple.pair).or_insert(Moves { first_step: step, ..Moves::default() });
                let distance = moves.distance + (couple.outcome.payoffs.first() - from.first()).abs();
                *moves = Moves { count: moves.count + 1, distance, last_step: step, ..*moves };
            }
            renegotiation::Event::NoEquilibrium { pair, chase } => {
                self.found.push(Finding::new(
                    Fault::NoEquilibrium(*pair, chase.clone()),
                    whole.agents(run.market()),
                    [step],
                ));
            }
            renegotiation::Event::EndRound { round, repeats, .. } => {
                self.round_ends.push(step);
                self.note_lost_stability(run);
                if let Some(&earlier) = repeats.as_ref() {
                    let start = self.round_ends[earlier as usize];
                    let fault = Fault::Cycle { first_step: start + 1, period: step - start, laps: round - earlier };
                    let finding =
                        Finding::new(fault, self.movers(run, |moves| moves.last_step > start), [start + 1, step]);
                    self.found.insert(0, finding);
                }
            }
            _ => {}
        }
    }

    fn movers(&self, run: &Run, is_wanted: impl Fn(&Moves) -> bool) -> Vec<AgentId> {
        let pairs = self.moves.iter().filter(|entry| is_wanted(entry.1));
        pairs.filter_map(|(&pair, _)| Some(run.market().as_pairs()?[pair].agents)).flatten().collect()
    }

    /// Only the first loss is reported: later ones follow from it.
    fn note_lost_stability(&mut self, run: &Run) {
        let Some(audit) = (!self.has_lost_stability).then(|| run.audit()).flatten() else { return };
        let blocks =
            audit.blocking().filter_map(|pair| audit.block(pair)).map(|block| (block.pair, Damage::Block(block)));
        let shortfalls = audit.shortfalls().map(|shortfall| (shortfall.pair, Damage::Shortfall(shortfall)));
        for (pair, damage) in blocks.chain(shortfalls).take(MOST_LOSSES) {
            let agents = audit.market[pair].agents;
            let couples = agents.iter().flat_map(|&agent| audit.allocation.of_agent(audit.market, agent));
            let round_start = self.round_ends.iter().rev().nth(1).copied().unwrap_or(0);
            let moves: Vec<(PairId, u64)> = couples
                .filter_map(|couple| Some((couple.pair, self.moves.get(&couple.pair)?.last_step)))
                .filter(|moved| moved.1 > round_start)
                .collect();
            let agents = agents.into_iter().chain(moves.iter().flat_map(|moved| audit.market[moved.0].agents));
            let fault = match run.rounds() {
                0 => Fault::UnstableStart(damage),
                _ => Fault::LostStability { damage, moves: moves.iter().map(|moved| moved.0).collect() },
            };
            self.found.push(Finding::new(fault, agents, moves.iter().map(|moved| moved.1).chain([run.steps()])));
            self.has_lost_stability = true;
        }
    }

    /// The findings so far, the likeliest cause of the run's failure first.
    pub fn findings(&self, run: &Run) -> Vec<Finding> {
        let mut findings: Vec<Finding> = self.impossibilities(run);
        findings.extend(self.found.iter().cloned());
        findings.extend(self.contests.wars(run).into_iter().map(|war| {
            let (agents, steps) = ([&war.doctors[..], &war.hospitals].concat(), [war.first_step, war.last_step]);
            Finding::new(Fault::PriceWar(war), agents, steps)
        }));
        let is_crawling = |moves: &Moves| moves.count >= MOVES_OF_A_CRAWL;
        if let Some((_, slowest)) =
            self.moves.iter().filter(|entry| is_crawling(entry.1)).max_by_key(|entry| (entry.1.count, entry.0))
        {
            let fault = Fault::Crawl { moves: slowest.count, average: slowest.distance / slowest.count as f64 };
            findings.push(Finding::new(fault, self.movers(run, is_crawling), [slowest.first_step, slowest.last_step]));
        }
        findings
    }

    /// Findings about the market rather than about the path that the run took.
    fn impossibilities(&self, run: &Run) -> Vec<Finding> {
        let mark = |agent: AgentId, kind| self.marks.get(&(agent, kind)).copied();
        if let Market::Contracts(market) = run.market() {
            let failures = market.agents.hospitals().flat_map(|hospital| {
                let tests = [
                    (substitutability(market, hospital), Fault::NotSubstitutes as fn(_, _) -> _),
                    (irrelevance_of_rejected(market, hospital), Fault::NotIrc),
                ];
                tests.into_iter().filter_map(move |(property, fault)| {
                    let Property::Fails(witness) = property else { return None };
                    let doctors: Vec<AgentId> =
                        union(&witness.offer, &[witness.added]).into_iter().map(|id| market[id].doctor).collect();
                    Some(Finding::new(
                        fault(hospital, witness),
                        doctors.into_iter().chain([hospital]),
                        mark(hospital, Kind::Reject),
                    ))
                })
            });
            return failures.collect();
        }
        let cycles = run.stage().odd_cycles().iter().filter(|_| run.ending().is_some());
        let mut findings: Vec<Finding> = cycles
            .map(|cycle| {
                Finding::new(
                    Fault::OddCycle(cycle.agents.clone()),
                    cycle.agents.clone(),
                    mark(cycle.agents[0], Kind::OddCycle),
                )
            })
            .collect();
        if findings.is_empty() && matches!(run.ending(), Some(Ending::NoneStable(_))) {
            // The dynamics circle round the trouble; failing that, the search keeps running into it.
            let dead_ends = || self.marks.keys().filter(|key| key.1 == Kind::DeadEnd).map(|key| key.0).collect();
            let agents: Vec<AgentId> = self.found.first().map_or_else(dead_ends, |cycle| cycle.agents.clone());
            findings.push(Finding::new(Fault::EmptyCore, agents, [run.steps()]));
        }
        findings
    }
}
