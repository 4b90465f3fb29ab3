//! The checker's findings and the run's status, in words.

use super::PairWords;
use crate::algorithm::{Run, Status};
use crate::check::{Audit, Block, Coalition, Objection, Shortfall};
use crate::market::PairId;
use crate::text::{counted, grouped, listed};

/// One thing the checker tests.
pub struct Check {
    pub topic: &'static str,
    pub passes: bool,
    pub detail: String,
    pub pair: Option<PairId>,
}

/// What the ended run comes to.
pub fn verdict(run: &Run, status: Status) -> String {
    match status {
        Status::Stable => {
            "Stable: the checker finds that nothing blocks, and that nobody would rather be alone.".into()
        }
        Status::Unstable => {
            let failed = checks(run).into_iter().find(|check| !check.passes);
            format!("Unstable: {}.", failed.map_or("the checker rejects the result".into(), |check| check.detail))
        }
        Status::NoStableAllocation => "No stable allocation exists.".into(),
        Status::Cycle => "Cycle: the run has come back to an earlier state, and would never end.".into(),
        Status::NoEquilibrium => {
            "No equilibrium found: one couple cannot settle on a play. A larger ε may let it.".into()
        }
        Status::Undecided => "Undecided: the search spent its budget with no answer either way.".into(),
        Status::StepLimit => format!(
            "Stopped at the step limit of {}, unfinished. Raise --max-steps, or use a larger ε.",
            grouped(run.settings().max_steps)
        ),
    }
}

/// Everything the checker has to say about the run's allocation as it stands.
pub fn checks(run: &Run) -> Vec<Check> {
    run.audit().map(|audit| couple_checks(&audit)).unwrap_or_default()
}

fn couple_checks(audit: &Audit<'_>) -> Vec<Check> {
    let w = PairWords::new(audit.market);
    let finding = |topic, fault: Option<(String, Option<PairId>)>, otherwise: &str| match fault {
        Some((detail, pair)) => Check { topic, passes: false, detail, pair },
        None => Check { topic, passes: true, detail: otherwise.to_owned(), pair: None },
    };
    let among = |count: usize, noun: &str, example: String| match count {
        1 => example,
        _ => format!("{example} (one of {})", counted(count, noun)),
    };
    let shortfall =
        audit.shortfalls().next().map(|s| (among(audit.shortfalls().count(), "case", w.shortfall(s)), Some(s.pair)));
    let block = audit.blocking().find_map(|pair| audit.block(pair));
    let block = block.map(|block| (among(audit.blocking().count(), "pair", w.block(&block)), Some(block.pair)));
    let improvable =
        audit.improvable().next().map(|b| (among(audit.improvable().count(), "couple", w.block(&b)), Some(b.pair)));
    let objection = audit.objections().next().map(|objection| (w.objection(&objection), Some(objection.pair)));
    let core = format!("in the core for any ε from {}", w.num(audit.core_epsilon()));
    let coalition = audit.best_coalition().map(|coalition| (format!("{}; {core}", w.coalition(&coalition)), None));
    vec![
        finding("rational", shortfall, "nobody would rather be alone"),
        finding("unblocked", block, "no pair blocks"),
        finding("in the core", coalition, &format!("no coalition blocks; {core}")),
        finding("efficient", improvable, "no couple is improvable"),
        finding("settled", objection, "renegotiation-proof: every couple plays a constrained equilibrium"),
    ]
}

impl PairWords<'_> {
    pub fn shortfall(self, Shortfall { agent, pair, payoff }: Shortfall) -> String {
        let (name, partner, irp) =
            (self.name(agent), self.partner(pair, agent), self.num(self.market.agents[agent].irp));
        format!("{name} gets {} with {partner}, but {irp} alone", self.num(payoff))
    }

    pub fn block(self, Block { pair, outcome, gains }: &Block) -> String {
        let ([first, second], [a, b]) = (self.both(*pair), gains.0.map(|gain| self.num(gain)));
        format!(
            "{first} would gain {a} and {second} {b} at {}{}",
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
