//! The checker's findings in words.

use super::contracts::ContractWords;
use super::names::PairWords;
use super::ranks::RankWords;
use super::teams::TeamWords;
use crate::check::{Audit, Block, Coalition, ContractAudit, CoreAudit, Objection, Shortfall, TeamAudit};
use crate::game::{Payoffs, Side};
use crate::machine::{Promise, Standing};
use crate::market::{Allocation, Bond, PairId, RenegotiationMode, Role};
use crate::text::{counted, listed};

/// One thing the checker tests.
pub struct Check {
    pub topic: &'static str,
    pub passes: bool,
    pub detail: String,
    pub pair: Option<PairId>,
}

/// Everything the checker has to say about the allocation as it stands.
pub fn checks(standing: Standing<'_>) -> Vec<Check> {
    match standing {
        Standing::Couples(couples) if let Some(promise) = couples.promise => promise_checks(&couples.audit(), promise),
        Standing::Couples(couples) => couple_checks(&couples.audit()),
        Standing::Contracts(contracts) => contract_checks(&contracts.audit()),
        Standing::Teams(teams) => team_checks(&teams.audit()),
    }
}

fn finding(topic: &'static str, fault: Option<(String, Option<PairId>)>, otherwise: &str) -> Check {
    match fault {
        Some((detail, pair)) => Check { topic, passes: false, detail, pair },
        None => Check { topic, passes: true, detail: otherwise.to_owned(), pair: None },
    }
}

/// For a mechanism that promises efficiency, and not stability.
fn promise_checks(audit: &Audit<'_>, promise: Promise) -> Vec<Check> {
    let Some(w) = RankWords::of(audit.market) else { return Vec::new() };
    let trade = audit.trade().map(|moves| (w.trade(audit.allocation, &moves), moves.first().copied()));
    let envy = audit.blocking().next().map(|pair| (w.envy(audit.allocation, pair), Some(pair)));
    let (doctor, hospital) = (w.noun(Role::Doctor), w.noun(Role::Hospital));
    let claims = (promise == Promise::Claims).then(|| {
        let lost = audit.blocking().find(|&pair| {
            let [doctor, hospital] = audit.market[pair].agents;
            w.lists
                .of(hospital)
                .iter()
                .take_while(|listed| listed.rank == w.lists.of(hospital)[0].rank)
                .map(|listed| listed.agent)
                .eq([doctor])
        });
        let lost = lost.map(|pair| (w.block(audit.allocation, pair), Some(pair)));
        finding("own claim", lost, &format!("no {doctor} prefers a {hospital} that lists them first"))
    });
    let efficient = finding("efficient", trade, &format!("no trade helps one {doctor} without harming another"));
    [efficient].into_iter().chain(claims).chain([finding("stable", envy, "nobody has justified envy")]).collect()
}

fn contract_checks(audit: &ContractAudit<'_>) -> Vec<Check> {
    let w = ContractWords(audit.market);
    let irrational = audit
        .irrational()
        .next()
        .map(|agent| format!("{} would not choose all of {}", w.name(agent), w.set(audit.held(agent))));
    let contract = audit.blocking_contracts().next().map(|id| format!("both sides would add {}", w.with_parties(id)));
    let set =
        w.0.agents.hospitals().find_map(|hospital| Some(w.blocking_set(hospital, &audit.blocking_set(hospital)?)));
    vec![
        finding("rational", irrational.zip(Some(None)), "nobody would drop a contract"),
        finding("pairwise", contract.zip(Some(None)), "no single contract blocks"),
        finding("setwise", set.zip(Some(None)), "no set of contracts blocks (Definition 4)"),
    ]
}

fn team_checks(audit: &TeamAudit<'_>) -> Vec<Check> {
    let w = TeamWords::new(audit.market);
    let irrational = audit.irrational().next().map(|agent| format!("{} would rather be alone", w.words.name(agent)));
    let block = audit.blocking().next().map(|team| {
        format!("team {} blocks ({})", w.team(team), w.gains(team, audit.gains(team).map(|member| member.1)))
    });
    vec![
        finding("rational", irrational.zip(Some(None)), "nobody is more than ε worse off than alone"),
        finding("in the core", block.zip(Some(None)), "no team blocks"),
    ]
}

fn couple_checks(audit: &Audit<'_>) -> Vec<Check> {
    let w = PairWords::new(audit.market);
    let among = |count: usize, noun: &str, example: String| match count {
        1 => example,
        _ => format!("{example} (one of {})", counted(count, noun)),
    };
    let shortfall =
        audit.shortfalls().next().map(|s| (among(audit.shortfalls().count(), "case", w.shortfall(s)), Some(s.pair)));
    let block = audit.blocking().find_map(|pair| audit.block(pair));
    let block = block
        .map(|block| (among(audit.all_blocking().len(), "pair", w.block(audit.allocation, &block)), Some(block.pair)));
    if let Some(ranks) = RankWords::of(audit.market) {
        let misplaced = audit.misplaced().next().map(|household| (ranks.misplacement(audit, household), None));
        let two = if audit.market.households.is_empty() {
            "two".into()
        } else {
            format!("single and {}", w.noun(Role::Hospital))
        };
        let mut checks = vec![
            finding("acceptable", shortfall.or(misplaced), "each partner lists the other"),
            finding("unblocked", block, &format!("no {two} prefer each other to what they have")),
        ];
        match audit.market.bond() {
            Some(Bond::Households) => {
                let block = audit.joint_blocks().next().map(|block| (ranks.joint_block(audit, block), None));
                checks.push(finding("couples", block, "no couple prefers a pair of places that would take it"));
            }
            Some(Bond::Supervisors) => {
                let overload = audit.overloaded().next().map(|overload| (w.overload(overload), None));
                checks.insert(1, finding("supervisors", overload, "none holds more than their quota"));
            }
            None => {}
        }
        return checks;
    }
    let improvable = audit
        .improvable()
        .next()
        .map(|b| (among(audit.improvable().count(), "couple", w.block(audit.allocation, &b)), Some(b.pair)));
    let objection = audit.objections().next().map(|objection| (w.objection(&objection), Some(objection.pair)));
    let is_unstable = shortfall.is_some() || block.is_some();
    let objection =
        objection.or_else(|| is_unstable.then(|| ("only a stable allocation can be renegotiation-proof".into(), None)));
    let teams = CoreAudit::new(audit);
    let core = format!("in the core for any ε from {}", w.num(teams.core_epsilon()));
    let coalition = teams.best_coalition().map(|coalition| (format!("{}; {core}", w.coalition(&coalition)), None));
    let mut checks = vec![
        finding("rational", shortfall, "nobody is more than ε worse off than alone"),
        finding("unblocked", block, "no pair blocks"),
        finding("in the core", coalition, &format!("no group blocks; {core}")),
        finding("efficient", improvable, "no couple could both gain"),
    ];
    if audit.market.renegotiation != RenegotiationMode::Off {
        checks.push(finding("settled", objection, "renegotiation-proof: every couple plays a constrained equilibrium"));
    }
    checks
}

impl PairWords<'_> {
    pub fn shortfall(self, Shortfall { agent, pair, payoff }: Shortfall) -> String {
        let (name, partner, irp) =
            (self.name(agent), self.partner(pair, agent), self.num(self.market.agents[agent].irp));
        format!("{name} gets {} with {partner}, but {irp} alone", self.num(payoff))
    }

    pub fn block(self, allocation: &Allocation, Block { pair, outcome, gains }: &Block) -> String {
        if let Some(ranks) = RankWords::of(self.market) {
            return ranks.block(allocation, *pair);
        }
        let now = Payoffs::from_fn(|side| outcome.payoffs[side] - gains[side]);
        let both_gain = |to: Payoffs| Side::BOTH.iter().all(|&side| self.market.precision.gains(to[side], now[side]));
        let plain =
            allocation.of_pair(self.market, *pair).and_then(|_| self.market[*pair].game.plain_outcome(both_gain));
        let outcome = plain.as_ref().unwrap_or(outcome);
        let gains = if plain.is_some() { Payoffs::from_fn(|side| outcome.payoffs[side] - now[side]) } else { *gains };
        let ([first, second], [a, b]) = (self.both(*pair), gains.0.map(|gain| self.num(gain)));
        format!(
            "{first} and {second} would gain {a} and {b} at {}{}",
            self.point(outcome.payoffs),
            self.with_play(*pair, &outcome.play)
        )
    }

    fn coalition(self, Coalition { hospital, team, gain }: &Coalition) -> String {
        let team = listed(team.iter().map(|&(pair, _)| self.partner(pair, *hospital)));
        format!("{} could gain up to {} with {team}", self.name(*hospital), self.num(*gain))
    }

    pub fn objection(self, Objection { pair, agent, payoff, floor, deviation }: &Objection) -> String {
        let (name, partner, now) = (self.name(*agent), self.partner(*pair, *agent), self.num(*payoff));
        match deviation {
            Some(outcome) => {
                let then = self.num(outcome.payoffs[self.market[*pair].side_of(*agent)]);
                format!(
                    "{name} could go from {now} to {then} against {partner}{}",
                    self.with_play(*pair, &outcome.play)
                )
            }
            None => format!("{name} gets {now} with {partner}, below its floor of {}", self.num(*floor)),
        }
    }
}
