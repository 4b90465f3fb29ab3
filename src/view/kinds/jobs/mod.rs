//! Hospitals that value whole sets of doctors, and so are judged set by set.

mod market;
mod panes;
mod words;

pub use words::JobWords;

use serde_json::{Value, json};

use super::judgement::{self, MOST_ALTERNATIVES};
use super::{pairs, worths};
use crate::check::{Audit, Hiring};
use crate::machine::{CoupleStanding, JobStanding, Standing, Subject};
use crate::market::{AgentId, Couple, PairId, Role};
use crate::order::Sorting;
use crate::text::counted;
use crate::view::json::{Json, merged, object};
use crate::view::kinds::{Check, Csv, CsvCell, JsonItem, JsonItems, MarketView, Refusals, Section, StandingView};
use crate::view::panes::{Spotlight, givens};
use crate::view::{Arrangement, Pane, PaneId, essentials, side_by_side, slot, stack};

impl<'a> JobStanding<'a> {
    fn words(self) -> JobWords<'a> {
        JobWords::new(self.market)
    }
}

impl<'a> StandingView<'a> for JobStanding<'a> {
    fn checks(&self) -> Vec<Check> {
        let (w, audit) = (self.words(), self.audit());
        let irrational = audit.irrational().next().map(|agent| w.shortfall_of(agent, audit.payoffs[agent]));
        let block = audit.blocking().next().map(|block| w.block(&block, &audit.payoffs));
        let doubt = audit.doubt().filter(|_| block.is_none());
        let doubt = doubt.map(|pair| format!("the checker's budget ran out on the formulas of {}", w.pair(pair)));
        let unblocked = format!(
            "no set would give {} and each member more than ε extra",
            self.market.agents.noun(Role::Hospital).any()
        );
        vec![
            Check::new("rational", irrational, judgement::RATIONAL),
            Check { is_known: doubt.is_none(), ..Check::new("unblocked", block.or(doubt), &unblocked) },
        ]
    }

    fn verdict(&self, is_stable: bool, _: &str) -> String {
        match is_stable {
            true => judgement::NO_TEAM_BLOCKS.into(),
            false => {
                let need = self.words().objections_need().filter(|_| !self.market.outputs.is_empty());
                let hope =
                    need.map(|need| format!(" Another allocation may be stable: the search for one needs {need}."));
                judgement::unstable(self.checks()) + &hope.unwrap_or_default()
            }
        }
    }

    fn nearest_miss(&self) -> Option<String> {
        self.least_core.map(|least| self.words().of_worths().least_epsilon(least))
    }

    fn refusals(&self, agent: AgentId, other: Option<AgentId>) -> Refusals {
        let (market, audit) = (self.market, self.audit());
        let mut pairs = match other {
            Some(other) => Vec::from_iter(market.pair_between(agent, other)),
            None if market.agents.is_hospital(agent) => {
                let best =
                    audit.best_hiring(agent, None).map(|hiring| panes::best_set(&audit, &hiring, " with anyone in it"));
                let is_at_a_loss = market.precision.tolerance.exceeds(market.agents.alone(agent), audit.payoffs[agent]);
                let loss = is_at_a_loss.then(|| format!("{}.", self.words().shortfall_of(agent, audit.payoffs[agent])));
                return Refusals::new(loss.into_iter().chain(best).collect());
            }
            None => market.pairs_of(agent).to_vec(),
        };
        pairs.retain(|&pair| self.allocation.of_pair(market, pair).is_none());
        let gain = |pair: PairId| {
            let best = audit.best_hiring(market[pair].hospital(), Some(pair));
            best.map_or(f64::NEG_INFINITY, |best| best.earns(market) - audit.payoffs[best.hospital])
        };
        let mut nearest = Vec::from_iter(pairs.into_iter().map(|pair| (gain(pair), pair)));
        nearest.order_by(|a, b| b.0.total_cmp(&a.0));
        let told = nearest.into_iter().take(MOST_ALTERNATIVES);
        let (reasons, partners) =
            told.map(|(_, pair)| (panes::refusal(&audit, pair), market[pair].partner_of(agent))).unzip();
        Refusals { reasons, partners }
    }

    fn allocation(&self, spotlight: &Spotlight) -> Pane<'a> {
        panes::allocation(*self, spotlight)
    }

    fn blocking(&self, _: &Spotlight) -> Pane<'a> {
        panes::blocking(&self.audit())
    }

    fn agent(&self, agent: AgentId) -> Pane<'a> {
        panes::agent(*self, agent)
    }

    fn other_pane(&self, id: PaneId) -> Option<Pane<'a>> {
        match id {
            PaneId::Games => Some(self.words().0.pane(&Subject::default())),
            _ => panes::of_pair(*self, id),
        }
    }

    fn first_screen(&self) -> Arrangement {
        let (market, w) = (self.market, self.words());
        let has_games = !market.outputs.is_empty() && !market.pair_ids().all(|pair| w.is_a_salary(pair));
        let is_started = self.allocation.couples().next().is_some();
        let beside = [is_started.then_some(PaneId::Allocation), has_games.then_some(PaneId::Games)];
        let inputs = match Vec::from_iter(beside.into_iter().flatten().chain(givens::panes(market))) {
            beside if beside.is_empty() => slot(&[PaneId::Market]),
            beside => side_by_side(slot(&[PaneId::Market]), stack(&beside[..1], &beside[1..])),
        };
        essentials::first_screen(inputs, None)
    }

    fn last_screen(&self) -> Arrangement {
        essentials::last_screen(PaneId::Market, Some(slot(&[PaneId::Chart(None)])))
    }

    fn text(&self) -> Vec<Section> {
        let (market, w, audit) = (self.market, self.words(), self.audit());
        let payoffs = |couple: &Couple| couple.outcome.payoffs.0.map(|payoff| w.num(payoff));
        let couples = pairs::couples_text(&Audit::new(market, self.allocation), "Couples", ["gets", "play"], payoffs);
        let hirings = market.agents.hospitals().map(|hospital| self.hiring(hospital));
        let sets = hirings.filter(|hiring| !hiring.couples.is_empty());
        let sets =
            sets.map(|hiring| vec![w.label(hiring.hospital).into(), w.doctors(hiring.pairs()), w.earnings(&hiring)]);
        let blocks = Vec::from_iter(audit.blocking().map(|block| vec![w.block(&block, &audit.payoffs)]));
        vec![
            couples,
            Section::new(format!("What each {} earns: its output, and then its games", w.noun(Role::Hospital)), sets),
            Section::first_of(blocks.len(), counted(blocks.len(), "blocking set"), blocks.into_iter()),
        ]
    }

    fn evidence(&self) -> Vec<Section> {
        Vec::from_iter(self.least_core.map(|least| worths::part_time(self.words().of_worths(), least)))
    }

    fn audit_json(&self, _: bool) -> Value {
        let (market, j, audit) = (self.market, Json(self.market), self.audit());
        let block = |block: Hiring| {
            let doctors =
                block.couples.iter().map(|couple| (market[couple.pair].doctor(), couple.outcome.payoffs.first()));
            let members = Vec::from_iter(doctors.chain([(block.hospital, block.earns(market))]));
            json!({
                "agents": j.names(members.iter().map(|member| member.0)),
                "payoffs": members.iter().map(|member| j.num(member.1)).collect::<Value>(),
                "gains": members.iter().map(|&(agent, payoff)| j.num(payoff - audit.payoffs[agent])).collect::<Value>(),
                "couples": Vec::from_iter(block.couples.iter().map(|couple| j.couple(couple))),
            })
        };
        let shortfall = |agent| json!({"agent": j.name(agent), "payoff": j.num(audit.payoffs[agent])});
        object([
            ("blocking", audit.blocking().map(block).collect()),
            ("below_irp", audit.irrational().map(shortfall).collect()),
        ])
    }

    fn evidence_json(&self) -> Value {
        let (market, j) = (self.market, Json(self.market));
        let outputs = market.agents.hospitals().map(|hospital| (hospital, self.hiring(hospital).made(market)));
        let totals =
            object([("payoffs", j.payoffs(&Standing::Jobs(*self).payoffs())), ("outputs", j.amounts(outputs))]);
        merged(totals, self.least_core.map(|least| self.words().of_worths().least_core_json(least)).into())
    }

    fn long_json(&self) -> Vec<(&'static str, JsonItems<'_>)> {
        vec![(
            "couples",
            Box::new(self.allocation.couples().map(|couple| JsonItem::Outcome(Json(self.market).couple(couple)))),
        )]
    }

    fn csv(&self) -> Csv<'a> {
        let (market, mut csv) = (self.market, pairs::csv(CoupleStanding::new(self.market, self.allocation)));
        let payoffs = Standing::Jobs(*self).payoffs();
        let outputs = Vec::from_iter(market.agents.hospitals().map(|hospital| self.hiring(hospital).made(market)));
        // The rows are those of the couples, and then of each agent left alone.
        let owners = self.allocation.seated().map(|(agents, _)| agents[1]).chain(Standing::Jobs(*self).unmatched());
        for (row, hospital) in csv.rows.iter_mut().zip(owners).filter(|row| market.agents.is_hospital(row.1)) {
            row.resize_with(csv.headings.len(), || CsvCell::text(""));
            row.extend([outputs[hospital.index() - market.agents.people()], payoffs[hospital]].map(CsvCell::Payoff));
        }
        csv.headings.extend(["hospital_output", "hospital_total"]);
        csv
    }

    fn has_payoffs(&self) -> bool {
        true
    }

    fn share(&self, agent: AgentId) -> Option<String> {
        Some(self.words().num(self.payoff(agent)))
    }
}
