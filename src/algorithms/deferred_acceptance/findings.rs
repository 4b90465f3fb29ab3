//! A price war in words: the evidence, and its outlook.

use std::sync::Arc;

use serde_json::json;

use super::event::Event;
use super::machine::Deferred;
use super::war::{Contests, LAPS_OF_A_WAR, War, iteration_bound};
use crate::game::Side;
use crate::machine::{Ending, StateMachine};
use crate::market::PairMarket;
use crate::number::rough;
use crate::text::counted;
use crate::view::words::Words;
use crate::view::{Attempt, Bound, Detector, Finding, Gravity, RunSoFar, Stall};

const PRICE_WAR: &str = "price_war";

impl Detector<Deferred> for Contests {
    const KINDS: &'static [&'static str] = &[PRICE_WAR];

    #[inline]
    fn see(&mut self, market: &PairMarket, _: &Deferred, step: u64, event: &Event) {
        self.count(market, step, event);
    }

    fn findings(&self, market: &PairMarket, machine: &Deferred, run: RunSoFar) -> Vec<Finding> {
        let can_go_on = run.is_current && run.ending.is_none_or(|ending| ending == Ending::StepLimit);
        let wars = self.wars(market, machine.side(), can_go_on.then(|| machine.book()));
        wars.iter().map(|war| price_war(market, machine.side(), war, can_go_on)).collect()
    }

    fn bound(&self, market: &PairMarket, machine: &Deferred) -> Option<Bound> {
        Some(Bound { most: iteration_bound(market, machine.side()).ceil(), source: "Theorem 12, corrected" })
    }

    fn stall<'a>(
        market: &Arc<PairMarket>,
        machine: &Deferred,
        recent: impl Iterator<Item = (u64, &'a Event)>,
    ) -> Option<Stall<Event>> {
        let mut contests = Self::default();
        recent.for_each(|(step, event)| contests.count(market, step, event));
        let wars = contests.wars(market, machine.side(), machine.ending().is_none().then(|| machine.book()));
        let (left, war) = wars.into_iter().find_map(|war| Some((rough(war.remaining?), war)))?;
        let (prizes, market) = (Words::new(&**market).names(war.prizes.iter().copied()), market.clone());
        Some(Stall {
            alert: format!("Price war: s skips about {left} more iterations of bidding for {prizes}."),
            is_ended_by: Box::new(move |event| war.is_left_at(&market, event)),
        })
    }
}

fn price_war(market: &PairMarket, by: Side, war: &War, can_go_on: bool) -> Finding {
    let w = Words::new(market);
    let [bidders, prizes] = [&war.bidders, &war.prizes].map(|agents| w.names(agents.iter().copied()));
    let outlook = match war.remaining {
        Some(remaining) => {
            format!("At the pace of the latest laps, an estimated {} iterations are left.", rough(remaining))
        }
        None if can_go_on => "It was not seen to end, and there is no estimate of what is left.".into(),
        None => "It is over.".into(),
    };
    let is_projected = war.laps() < LAPS_OF_A_WAR && war.remaining.is_some();
    let seats = if by == Side::First { format!("{} at ", counted(war.seats, "seat")) } else { String::new() };
    Finding {
        kind: PRICE_WAR,
        gravity: if is_projected { Gravity::Projected } else { Gravity::Slow },
        agents: war.bidders.iter().chain(&war.prizes).copied().collect(),
        steps: [war.first_step, war.last_step].into(),
        figures: json!({
            "competitions": war.contests,
            "gain_per_lap": war.gain,
            "iterations_left": war.remaining.map_or(0, |remaining| remaining.round() as u64),
            "iteration_bound": iteration_bound(market, by).ceil(),
        }),
        summary: format!("{bidders} keep outbidding each other for {seats}{prizes}."),
        evidence: vec![
            format!(
                "{} so far; a lap of the seats raises each bar by about {}.",
                counted(war.contests, "competition"),
                rough(war.gain)
            ),
            outlook,
        ],
        remedies: vec![
            Attempt::algorithm("auction"),
            Attempt::auction_alone(),
            Attempt::ANY_LARGER_EPSILON,
            Attempt::MoreSteps,
        ],
        advice: "By estimate its length goes as 1/ε. It may also help to give one of them somewhere else to go.".into(),
    }
}
