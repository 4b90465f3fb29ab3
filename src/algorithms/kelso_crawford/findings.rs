//! What goes wrong in Kelso and Crawford's process: price wars, and doctors who are not substitutes.

use std::sync::Arc;

use serde_json::{Value, json};

use super::event::{Event, Regret};
use super::machine::KelsoCrawford;
use super::war::{ROUNDS_OF_A_WAR, Refusals, War, round_bound};
use super::words::{earnings, left_holding};
use crate::check::{Complements, Stability, complements};
use crate::machine::{Ending, Standing, StateMachine};
use crate::market::{AgentId, PairMarket};
use crate::number::rough;
use crate::text::{capitalised, counted};
use crate::view::json::Json;
use crate::view::kinds::{self, JobWords};
use crate::view::{Attempt, Bound, Detector, Finding, Gravity, RunSoFar, Stall};

const PRICE_WAR: &str = "price_war";
const LEFT_HOLDING: &str = "left_holding";
const NOT_SUBSTITUTES: &str = "not_substitutes";
const UNSTABLE_START: &str = "unstable_start";
/// `check` gives them all.
const WITNESSES_SHOWN: usize = 3;

#[derive(Default)]
pub struct Troubles {
    refusals: Refusals,
    /// The last step, with the regrets that it found.
    end: Option<(u64, Vec<Regret>)>,
}

impl Detector<KelsoCrawford> for Troubles {
    const KINDS: &'static [&'static str] = &[PRICE_WAR, LEFT_HOLDING, NOT_SUBSTITUTES, UNSTABLE_START];

    #[inline]
    fn see(&mut self, _: &PairMarket, _: &KelsoCrawford, step: u64, event: &Event) {
        self.refusals.count(step, event);
        if let Event::Done { regrets, .. } = event {
            self.end = Some((step, regrets.clone()));
        }
    }

    fn findings(&self, market: &PairMarket, machine: &KelsoCrawford, run: RunSoFar) -> Vec<Finding> {
        let w = JobWords::new(market);
        if machine.is_given() {
            return Vec::from_iter(unstable_start(market, machine));
        }
        let can_go_on = machine.ending().is_none() && run.ending.is_none_or(|ending| ending == Ending::StepLimit);
        let wars = self.refusals.wars(market, can_go_on.then(|| machine.terms()));
        // A regret does no harm if the end is stable all the same.
        let is_unstable = || machine.standing(market).stability() == Stability::Unstable;
        let end = self.end.iter().filter(|end| !end.1.is_empty() && is_unstable());
        let regrets = end.flat_map(|(step, regrets)| regrets.iter().map(|regret| stuck(w, regret, *step)));
        let outlook = match () {
            () if can_go_on => "It was not seen to end, and there is no estimate of what is left.",
            () if machine.has_given_way() => "It was cut short, and objections took over.",
            () => "It is over.",
        };
        regrets.chain(not_substitutes(w)).chain(wars.iter().map(|war| price_war(w, war, outlook))).collect()
    }

    fn bound(&self, market: &PairMarket, machine: &KelsoCrawford) -> Option<Bound> {
        (!machine.is_given()).then(|| Bound { most: round_bound(market), source: "each round raises an ask" })
    }

    fn stall<'a>(
        market: &Arc<PairMarket>,
        machine: &KelsoCrawford,
        recent: impl Iterator<Item = (u64, &'a Event)>,
    ) -> Option<Stall<Event>> {
        let mut refusals = Refusals::default();
        recent.for_each(|(step, event)| refusals.count(step, event));
        let wars = refusals.wars(market, machine.ending().is_none().then(|| machine.terms()));
        let (left, war) =
            wars.into_iter().find_map(|war| Some((rough(war.remaining?.min(machine.rounds_allowed()) as f64), war)))?;
        let (doctors, demands) =
            (JobWords::new(market).names(war.doctors.iter().copied()), war.demands(market, machine.terms(), 0));
        let market = market.clone();
        Some(Stall {
            alert: format!("Price war: s skips about {left} more rounds of bidding for {doctors}."),
            is_ended_by: Box::new(move |event| match event {
                Event::Offer { hospital, choice, .. } => war
                    .hospitals
                    .binary_search(hospital)
                    .is_ok_and(|place| war.wanted_in(&market, choice) < demands[place]),
                _ => matches!(event, Event::Done { .. } | Event::GiveWay),
            }),
        })
    }
}

/// `outlook` is for a war with no estimate.
fn price_war(w: JobWords<'_>, war: &War, outlook: &str) -> Finding {
    let [hospitals, doctors] = [&war.hospitals, &war.doctors].map(|agents| w.names(agents.iter().copied()));
    let outlook = match war.remaining {
        Some(left) => {
            format!("At that pace, an estimated {} rounds are left before one of them wants fewer.", rough(left as f64))
        }
        None => outlook.into(),
    };
    let [refusals, rounds] = [counted(war.refusals, "refusal"), counted(war.rounds, "round")];
    Finding {
        kind: PRICE_WAR,
        gravity: if war.rounds < ROUNDS_OF_A_WAR { Gravity::Projected } else { Gravity::Slow },
        agents: war.doctors.iter().chain(&war.hospitals).copied().collect(),
        steps: war.steps.into(),
        figures: json!({
            "competitions": war.refusals,
            "gain_per_lap": war.pace(),
            "iterations_left": war.remaining.unwrap_or(0),
            "iteration_bound": round_bound(w.market),
        }),
        summary: format!("{hospitals} keep outbidding each other for {doctors}."),
        evidence: vec![
            format!("{refusals} in {rounds}; lately a round raised each ask by about {}.", rough(war.pace())),
            outlook,
        ],
        remedies: vec![
            Attempt::algorithm("objections"),
            Attempt::auction_alone(),
            Attempt::ANY_LARGER_EPSILON,
            Attempt::MoreSteps,
        ],
        advice: "By estimate its length goes as 1/ε. A higher irp also starts the asks nearer their end.".into(),
    }
}

fn stuck(w: JobWords<'_>, regret: &Regret, step: u64) -> Finding {
    let (Regret { hospital, has, wants }, unwanted) = (regret, regret.unwanted(w.market));
    let [has, wants] = [has, wants].map(|set| format!("{} with {}", earnings(w, set), w.doctors(set.pairs())));
    let advice = match w.objections_need() {
        None => "Objections have followed, and need no substitutes. --algorithm objections skips the bidding.".into(),
        Some(need) => format!("Objections could look for a stable allocation, but they need {need}."),
    };
    Finding {
        kind: LEFT_HOLDING,
        gravity: Gravity::Failure,
        steps: [step].into(),
        figures: json!({"hospital": Json(w.market).name(*hospital), "holding": Json(w.market).names(unwanted.iter().copied())}),
        agents: unwanted.into_iter().chain([*hospital]).collect(),
        summary: format!("{}, whom it no longer wants.", left_holding(w, regret)),
        evidence: vec![format!(
            "It cannot take an offer back. It earns {has}, and at the last asks would earn {wants}."
        )],
        remedies: Vec::new(),
        advice,
    }
}

/// One finding for all the hospitals that fail.
fn not_substitutes(w: JobWords<'_>) -> Option<Finding> {
    let failures =
        w.market.agents.hospitals().filter_map(|hospital| Some((hospital, complements(w.market, hospital)?)));
    let failures = Some(Vec::from_iter(failures)).filter(|failures| !failures.is_empty())?;
    let named = |(hospital, witness): &(AgentId, Complements)| {
        let rest = witness.instead.map(|rival| rival.0).into_iter().chain(witness.hired.clone());
        [*hospital, witness.dearer.0, witness.dropped.0].into_iter().chain(rest)
    };
    let told = failures.iter().take(WITNESSES_SHOWN).map(|(hospital, witness)| w.complements(*hospital, witness));
    let (doctors, hospitals) = (w.market.agents.noun_of_people(), w.names(failures.iter().map(|failure| failure.0)));
    Some(Finding {
        kind: NOT_SUBSTITUTES,
        gravity: Gravity::Failure,
        agents: failures.iter().flat_map(named).collect(),
        steps: [].into(),
        summary: format!("To {hospitals}, {} are not substitutes.", doctors.many),
        evidence: told.map(|witness| format!("{}.", capitalised(&witness))).collect(),
        remedies: Vec::new(),
        advice: format!("An output of size alone is safe if each {} adds no more than the one before.", doctors.one),
        figures: Value::Null,
    })
}

fn unstable_start(market: &PairMarket, machine: &KelsoCrawford) -> Option<Finding> {
    let standing = machine.standing(market);
    let Standing::Jobs(jobs) = standing else { return None };
    let (audit, fault) = (
        jobs.audit(),
        kinds::of_standing(standing).checks().into_iter().find(|check| !check.passes && check.is_known)?,
    );
    let blockers = audit.blocking().take(1).flat_map(|block| block.pairs()).flat_map(|pair| market[pair].agents);
    Some(Finding {
        kind: UNSTABLE_START,
        gravity: Gravity::Failure,
        agents: audit.irrational().take(1).chain(blockers).collect(),
        steps: [1].into(),
        summary: "The scenario's start is not stable.".into(),
        evidence: vec![format!("{}.", fault.detail)],
        remedies: vec![Attempt::algorithm("kelso-crawford")],
        advice: "Remove start, to let an algorithm look for a stable allocation.".into(),
        figures: Value::Null,
    })
}
