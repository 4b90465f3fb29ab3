//! What can go wrong in renegotiation: a cycle, a loss of stability, no equilibrium, and a crawl.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::bound;
use super::event::Event;
use super::machine::Renegotiation;
use crate::change::Change;
use crate::check::Audit;
use crate::game::{Outcome, Side};
use crate::machine::CoupleStanding;
use crate::market::{AgentId, PairId, PairMarket, Proposers, RenegotiationMode};
use crate::number::rough;
use crate::text::{counted, listed};
use crate::view::kinds::{self, Fault};
use crate::view::words::{PairWords, Words};
use crate::view::{Attempt, Bound, Detector, Finding, Gravity, RunSoFar};

/// A couple that moves this often is in a price war.
const MOVES_OF_A_WAR: u64 = 1000;
const ROUNDS_OF_A_CRAWL: u64 = 100;
const CRAWL_ADVICE: &str = "By estimate the rounds go as 1/ε. --renegotiation off skips them.";
const MOST_LOSSES: usize = 5;

#[derive(Clone, Copy, Default)]
struct Moves {
    count: u64,
    distance: f64,
    first_step: u64,
    last_step: u64,
}

#[derive(Default)]
pub struct MoveLog {
    found: Vec<Finding>,
    /// Each couple's latest failure, which counts only if it has not settled since.
    stuck: BTreeMap<PairId, Finding>,
    moves: FxHashMap<PairId, Moves>,
    /// The step before the first round, then the last step of each round.
    ends: Vec<u64>,
    has_lost_stability: bool,
    bound: Option<Bound>,
}

impl Detector<Renegotiation> for MoveLog {
    const KINDS: &'static [&'static str] =
        &["cycle", "lost_stability", "unstable_start", "no_equilibrium", "price_war", "slow_renegotiation"];

    fn see(&mut self, market: &PairMarket, machine: &Renegotiation, step: u64, event: &Event) {
        let w = PairWords::new(market);
        match event {
            Event::AuditStart { .. } => self.note_lost_stability(w, machine, step),
            Event::BeginRound { round: 1 } => {
                self.ends.push(step - 1);
                self.bound = bound::of_rounds(&Audit::new(market, machine.allocation()));
            }
            Event::Move { couple, from, .. } => {
                let moves = self.moves.entry(couple.pair).or_insert(Moves { first_step: step, ..Moves::default() });
                let distance = moves.distance + (couple.outcome.payoffs.first() - from.first()).abs();
                *moves = Moves { count: moves.count + 1, distance, last_step: step, ..*moves };
            }
            Event::NoEquilibrium { pair, chase, .. } => {
                _ = self.stuck.insert(*pair, no_equilibrium(w, *pair, chase, step))
            }
            Event::EndRound { round, repeats, .. } => {
                self.ends.push(step);
                self.note_lost_stability(w, machine, step);
                if let &Some(earlier) = repeats {
                    let (start, laps) = (self.ends[earlier as usize], counted(round - earlier, "round"));
                    let movers = self.movers(market, |moves| moves.last_step > start);
                    let cycle = Finding::cycle(*w, movers, [start + 1, step], step - start, &laps, advice(market));
                    self.found.push(Finding { remedies: calmer_modes(), ..cycle });
                }
            }
            _ => {}
        }
    }

    fn findings(&self, market: &PairMarket, machine: &Renegotiation, _: RunSoFar) -> Vec<Finding> {
        let stuck = self.stuck.iter().filter(|entry| machine.is_stuck(*entry.0)).map(|entry| entry.1);
        self.found
            .iter()
            .chain(stuck)
            .cloned()
            .chain(self.war(market))
            .chain(self.crawl(market, machine.round()))
            .collect()
    }

    fn bound(&self, _: &PairMarket, _: &Renegotiation) -> Option<Bound> {
        self.bound
    }
}

impl MoveLog {
    fn movers(&self, market: &PairMarket, is_wanted: impl Fn(&Moves) -> bool) -> BTreeSet<AgentId> {
        self.moves.iter().filter(|entry| is_wanted(entry.1)).flat_map(|(&pair, _)| market[pair].agents).collect()
    }

    /// Only the first loss is reported: later ones follow from it.
    fn note_lost_stability(&mut self, w: PairWords<'_>, machine: &Renegotiation, step: u64) {
        if self.has_lost_stability {
            return;
        }
        let (market, allocation) = (w.market, machine.allocation());
        let round_start = self.ends.iter().rev().nth(1).copied().unwrap_or(0);
        for Fault { agents: harmed, detail } in
            kinds::of_couples(CoupleStanding::new(market, allocation)).faults(MOST_LOSSES)
        {
            let couples = harmed.iter().flat_map(|&agent| allocation.of_agent(market, agent));
            let moves = couples.filter_map(|couple| Some((couple.pair, self.moves.get(&couple.pair)?.last_step)));
            let (moved, steps): (Vec<PairId>, Vec<u64>) = moves.filter(|&(_, step)| step > round_start).unzip();
            let agents: BTreeSet<AgentId> = moved.iter().flat_map(|&pair| market[pair].agents).chain(harmed).collect();
            let (kind, summary, remedies, advice) = match machine.round() {
                0 => (
                    "unstable_start",
                    format!("The start is not stable, because of {}.", w.names(agents.iter().copied())),
                    Vec::new(),
                    "Change the start, or remove it to let the algorithm find one.",
                ),
                _ => (
                    "lost_stability",
                    format!("Stability is lost by the move of {}.", listed(moved.iter().map(|&pair| w.pair(pair)))),
                    calmer_modes(),
                    advice(market),
                ),
            };
            self.found.push(Finding {
                kind,
                gravity: Gravity::Failure,
                agents,
                steps: steps.into_iter().chain([step]).collect(),
                summary,
                evidence: vec![format!("{detail}.")],
                remedies,
                advice: advice.into(),
                figures: Value::Null,
            });
            self.has_lost_stability = true;
        }
    }

    /// Round after round of small moves. It names those who move in at least half as many as the slowest.
    fn crawl(&self, market: &PairMarket, rounds: u64) -> Option<Finding> {
        let (&pair, slowest) = self
            .moves
            .iter()
            .max_by_key(|entry| (entry.1.count, std::cmp::Reverse(entry.0)))
            .filter(|_| rounds >= ROUNDS_OF_A_CRAWL)?;
        let (w, steps) = (PairWords::new(market), [*self.ends.first()? + 1, *self.ends.last()?]);
        // On transfers this starts where renegotiation would end.
        let from_below = vec![
            Change::Algorithm("deferred-acceptance".into()),
            Change::let_propose(Proposers::Hospitals, &market.agents),
        ];
        Some(Finding {
            kind: "slow_renegotiation",
            gravity: Gravity::Slow,
            agents: self.movers(market, |moves| 2 * moves.count >= slowest.count),
            steps: steps.into(),
            summary: format!(
                "Renegotiation crawls through {}, and each visits every couple.",
                counted(rounds, "round")
            ),
            evidence: vec![format!(
                "{} moves most: in {}, by about {} each time.",
                w.pair(pair),
                counted(slowest.count, "round"),
                rough(slowest.distance / slowest.count as f64)
            )],
            remedies: [Attempt::Changes(from_below)].into_iter().chain(quicker_ways()).collect(),
            advice: CRAWL_ADVICE.into(),
            figures: json!({"rounds": rounds}),
        })
    }

    /// A price war in renegotiation: couples undercut each other a little in each round.
    fn war(&self, market: &PairMarket) -> Option<Finding> {
        let is_crawling = |moves: &Moves| moves.count >= MOVES_OF_A_WAR;
        let (_, slowest) =
            self.moves.iter().filter(|entry| is_crawling(entry.1)).max_by_key(|entry| (entry.1.count, entry.0))?;
        let (agents, average) = (self.movers(market, is_crawling), rough(slowest.distance / slowest.count as f64));
        Some(Finding {
            kind: "price_war",
            gravity: Gravity::Slow,
            summary: format!(
                "{} keep undercutting each other in renegotiation.",
                Words::new(market).names(agents.iter().copied())
            ),
            agents,
            steps: [slowest.first_step, slowest.last_step].into(),
            evidence: vec![format!(
                "One couple moves in {}, by about {average} each time.",
                counted(slowest.count, "round")
            )],
            remedies: [Attempt::algorithm("auction")].into_iter().chain(quicker_ways()).collect(),
            advice: CRAWL_ADVICE.into(),
            figures: Value::Null,
        })
    }
}

fn calmer_modes() -> Vec<Attempt> {
    [RenegotiationMode::InTurn, RenegotiationMode::Off].map(Attempt::renegotiation).into()
}

fn quicker_ways() -> [Attempt; 4] {
    [
        Attempt::renegotiation(RenegotiationMode::Off),
        Attempt::auction_alone(),
        Attempt::ANY_LARGER_EPSILON,
        Attempt::MoreSteps,
    ]
}

fn advice(market: &PairMarket) -> &'static str {
    match market.renegotiation {
        _ if market.is_as_printed => {
            "Run it without as_printed, so that a floor is only ε below its reservation payoff."
        }
        RenegotiationMode::Together => "Let couples move in turn: --renegotiation in-turn.",
        _ => "Try a larger ε, or --renegotiation off.",
    }
}

fn no_equilibrium(w: PairWords<'_>, pair: PairId, chase: &[(Side, Outcome)], step: u64) -> Finding {
    let agents = BTreeSet::from(w.market[pair].agents);
    let names = w.names(agents.iter().copied());
    let deviation = |(side, to): &(Side, Outcome)| {
        format!("{} moves to {}{}.", w.both(pair)[*side], w.point(to.payoffs), w.with_play(pair, &to.play))
    };
    Finding {
        kind: "no_equilibrium",
        gravity: Gravity::Failure,
        agents,
        steps: [step].into(),
        summary: format!("No constrained equilibrium was found for {names}: their deviations go round a loop."),
        evidence: chase.iter().map(deviation).collect(),
        remedies: vec![Attempt::LargerEpsilon(2), Attempt::renegotiation(RenegotiationMode::Off)],
        advice: "Try a larger ε (--sweep shows which), make their game Repeated, or use --renegotiation off.".into(),
        figures: Value::Null,
    }
}
