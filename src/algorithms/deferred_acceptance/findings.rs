//! A price war in words: the evidence, and what to try.

use std::sync::Arc;

use serde_json::json;

use super::event::Event;
use super::machine::Deferred;
use super::war::{Contests, LAPS_OF_A_WAR, War, iteration_bound};
use crate::machine::{Ending, StateMachine};
use crate::market::PairMarket;
use crate::number::rough;
use crate::text::counted;
use crate::view::words::Words;
use crate::view::{Detector, Finding, Gravity, RunSoFar, Stall};

const PRICE_WAR: &str = "price_war";

impl Detector<Deferred> for Contests {
    const KINDS: &'static [&'static str] = &[PRICE_WAR];

    #[inline]
    fn see(&mut self, _: &PairMarket, _: &Deferred, step: u64, event: &Event) {
        self.count(step, event);
    }

    fn findings(&self, market: &PairMarket, machine: &Deferred, run: RunSoFar) -> Vec<Finding> {
        let can_go_on = run.is_current && run.ending.is_none_or(|ending| ending == Ending::StepLimit);
        self.wars(market, can_go_on.then(|| machine.book())).iter().map(|war| price_war(market, war, run)).collect()
    }

    fn stall<'a>(
        market: &Arc<PairMarket>,
        machine: &Deferred,
        recent: impl Iterator<Item = (u64, &'a Event)>,
    ) -> Option<Stall<Event>> {
        let mut contests = Self::default();
        recent.for_each(|(step, event)| contests.count(step, event));
        let wars = contests.wars(market, machine.ending().is_none().then(|| machine.book()));
        let (left, war) = wars.into_iter().find_map(|war| Some((rough(war.remaining?), war)))?;
        let (hospitals, market) = (Words::new(&**market).names(war.hospitals.iter().copied()), market.clone());
        Some(Stall {
            alert: format!("Price war: s skips about {left} more iterations of bidding for {hospitals}."),
            is_ended_by: Box::new(move |event| war.is_left_at(&market, event)),
        })
    }
}

fn price_war(market: &PairMarket, war: &War, run: RunSoFar) -> Finding {
    let w = Words::new(market);
    let (doctors, hospitals) = (w.names(war.doctors.iter().copied()), w.names(war.hospitals.iter().copied()));
    let most_iterations = iteration_bound(market).ceil();
    let bound = format!("the bound for the whole run is {}", counted(most_iterations as u64, "iteration"));
    let outlook = war.remaining.map_or(format!("It is over; {bound}."), |remaining| {
        format!("About {} iterations are left; {bound}.", rough(remaining))
    });

    let (epsilon, limit) = (market.precision.epsilon, run.max_steps as f64);
    let others = (run.steps as f64 - War { remaining: None, ..war.clone() }.steps()).max(0.0);
    let remedy = match (war.steps() + others) / limit {
        excess if excess > 1.0 => {
            let needed = rounded_up(1.25 * epsilon * war.steps() / (limit - others).max(limit / 10.0));
            format!("With --epsilon {needed} it would finish within the limit of {}.", counted(limit as u64, "step"))
        }
        _ => format!(
            "It fits within the step limit as it is. Its length goes as 1/ε, so --epsilon {} would make it ten times shorter.",
            rough(10.0 * epsilon)
        ),
    };
    Finding {
        kind: PRICE_WAR,
        gravity: if war.laps() < LAPS_OF_A_WAR { Gravity::Projected } else { Gravity::Slow },
        agents: war.doctors.iter().chain(&war.hospitals).copied().collect(),
        steps: [war.first_step, war.last_step].into(),
        figures: json!({
            "competitions": war.contests,
            "gain_per_lap": war.gain,
            "iterations_left": war.remaining.map_or(0, |remaining| remaining.round() as u64),
            "iteration_bound": most_iterations,
        }),
        summary: format!("{doctors} keep outbidding each other for {} at {hospitals}.", counted(war.seats, "seat")),
        evidence: vec![
            format!(
                "{} so far; a lap of the seats raises each bar by about {}.",
                counted(war.contests, "competition"),
                rough(war.gain)
            ),
            outlook,
        ],
        remedy: format!("{remedy} Or give one of the doctors somewhere else to go."),
    }
}

/// The next of 1, 2, 5, 10, 20, … times a power of ten.
fn rounded_up(value: f64) -> f64 {
    let power = value.log10().floor();
    [1, 2, 5, 10]
        .into_iter()
        .filter_map(|digit| format!("{digit}e{power}").parse().ok())
        .find(|&round| round >= value)
        .unwrap_or(value)
}
