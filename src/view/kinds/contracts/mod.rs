//! Matching with contracts: doctors rank contracts, and hospitals choose sets of them.

mod panes;
mod words;

pub use words::ContractWords;

use serde_json::{Value, json};

use super::judgement::{self, MOST_ALTERNATIVES};
use crate::check::{Property, irrelevance_of_rejected, substitutability};
use crate::machine::{ContractStanding, Standing, Subject};
use crate::market::{AgentId, ContractMarket};
use crate::order::Sorting;
use crate::text::counted;
use crate::view::Pane;
use crate::view::json::{Json, object};
use crate::view::kinds::{Check, Csv, CsvCell, MarketView, Refusals, Section, StandingView};
use crate::view::panes::Spotlight;
use crate::view::words::Words;

impl<'a> MarketView<'a> for ContractWords<'a> {
    fn summary(&self) -> String {
        format!("{}, {}", Words::new(self.0).sides(), counted(self.0.contracts.len(), "contract"))
    }

    fn pane(&self, _: &Subject) -> Pane<'a> {
        panes::preferences(*self)
    }

    fn none_stable(&self) -> &'static str {
        "No allocation is stable"
    }

    fn clauses(&self) -> &'static str {
        "no doctor signs twice, each hospital keeps what it holds, and no set blocks"
    }

    fn description(&self) -> Vec<Section> {
        let rows = self.0.agents.hospitals().flat_map(|hospital| {
            let row =
                |name: &str, topic: &str, property| vec![name.into(), topic.into(), self.property(hospital, &property)];
            [
                row(self.name(hospital), "substitutes", substitutability(self.0, hospital)),
                row("", "irrelevance of rejected contracts", irrelevance_of_rejected(self.0, hospital)),
            ]
        });
        vec![Section::new("Choices", rows)]
    }

    fn description_json(&self) -> Value {
        object([("hospitals", self.0.agents.hospitals().map(|hospital| choice_json(self.0, hospital)).collect())])
    }
}

impl<'a> StandingView<'a> for ContractStanding<'a> {
    fn checks(&self) -> Vec<Check> {
        let (w, audit) = (ContractWords(self.market), self.audit());
        let irrational = audit
            .irrational()
            .next()
            .map(|agent| format!("{} would not choose all of {}", w.name(agent), w.set(audit.held(agent))));
        let contract =
            audit.blocking_contracts().next().map(|id| format!("both sides would add {}", w.with_parties(id)));
        let set =
            w.0.agents.hospitals().find_map(|hospital| Some(w.blocking_set(hospital, &audit.blocking_set(hospital)?)));
        vec![
            Check::new("rational", irrational, "nobody would drop a contract"),
            Check::new("pairwise", contract, "no single contract blocks"),
            Check::new("setwise", set, "no set of contracts blocks (Definition 4)"),
        ]
    }

    fn verdict(&self, is_stable: bool, _: &str) -> String {
        if is_stable {
            return judgement::STABLE.into();
        }
        let missed = self.missed.flatten().map(|missed| {
            format!(" The algorithm missed the stable allocation {}.", ContractWords(self.market).set(missed))
        });
        judgement::unstable(self.checks()) + &missed.unwrap_or_default()
    }

    fn refusals(&self, agent: AgentId, other: Option<AgentId>) -> Refusals {
        let (market, w, audit) = (self.market, ContractWords(self.market), self.audit());
        let mut ids = market.contracts_of(agent).to_vec();
        ids.retain(|&id| match other {
            Some(other) => [market[id].doctor, market[id].hospital].contains(&other),
            None => {
                !audit.held(agent).contains(&id)
                    && (market.agents.is_hospital(agent) || market.prefers(id, audit.held(agent).first().copied()))
            }
        });
        ids.order_by_key(|&id| market[id].rank.unwrap_or(usize::MAX));
        let refusal = |id| {
            let (doctor, hospital, name) = (market[id].doctor, market[id].hospital, w.contract(id));
            match audit.held(doctor).first().copied() {
                _ if audit.blocks(id) => format!("Nothing stands in the way of {}: it blocks.", w.with_parties(id)),
                has if market.prefers(id, has) => format!(
                    "{} would not choose {name} beside what it holds, {}.",
                    w.name(hospital),
                    w.set(audit.held(hospital))
                ),
                has => {
                    format!(
                        "{} prefers {} to {name}.",
                        w.name(doctor),
                        has.map_or("being single", |has| w.contract(has))
                    )
                }
            }
        };
        Refusals::new(ids.into_iter().take(MOST_ALTERNATIVES).map(refusal).collect())
    }

    fn allocation(&self, _: &Spotlight) -> Pane<'a> {
        panes::in_force(*self)
    }

    fn blocking(&self, _: &Spotlight) -> Pane<'a> {
        panes::blocking(&self.audit())
    }

    fn agent(&self, agent: AgentId) -> Pane<'a> {
        panes::agent(&self.audit(), agent)
    }

    fn text(&self) -> Vec<Section> {
        let w = ContractWords(self.market);
        vec![Section::new("Contracts", self.contracts().into_iter().map(|id| vec![w.with_parties(id)]))]
    }

    fn audit_json(&self, _: bool) -> Value {
        let (market, j, audit) = (self.market, Json(self.market), self.audit());
        let contracts: Vec<Value> = audit
            .blocking_contracts()
            .map(|id| json!({"agents": j.names([market[id].doctor, market[id].hospital]), "contract": j.contract(id)}))
            .collect();
        let set = |hospital| {
            audit
                .blocking_set(hospital)
                .map(|set| json!({"hospital": j.name(hospital), "contracts": j.contracts(&set)}))
        };
        object([
            ("pairwise_stable", (contracts.is_empty() && audit.irrational().next().is_none()).into()),
            ("blocking", contracts.into()),
            ("blocking_sets", market.agents.hospitals().filter_map(set).collect()),
            ("irrational", j.names(audit.irrational())),
        ])
    }

    fn evidence_json(&self) -> Value {
        let j = Json(self.market);
        let mut evidence = object([("contracts", j.contracts(&self.contracts()))]);
        if let Some(missed) = self.missed {
            evidence["missed"] = missed.map(|missed| j.contracts(missed)).into();
        }
        evidence
    }

    fn csv(&self) -> Csv<'a> {
        let market = self.market;
        let name = |agent| CsvCell::text(market.agents.name(agent));
        let signed = self.contracts().into_iter().map(|id| {
            vec![name(market[id].doctor), name(market[id].hospital), CsvCell::text(market[id].name.as_str())]
        });
        let alone = Standing::Contracts(*self).unmatched().into_iter().map(|agent| {
            if market.agents.is_hospital(agent) { vec![CsvCell::text(""), name(agent)] } else { vec![name(agent)] }
        });
        Csv { headings: vec!["doctor", "hospital", "contract"], rows: signed.chain(alone).collect() }
    }

    fn has_payoffs(&self) -> bool {
        false
    }
}

fn choice_json(market: &ContractMarket, hospital: AgentId) -> Value {
    let (j, properties) =
        (Json(market), [substitutability(market, hospital), irrelevance_of_rejected(market, hospital)]);
    let mut entry = json!({"name": j.name(hospital)});
    for (key, property) in ["substitutes", "irc"].into_iter().zip(properties) {
        entry[key] = (property != Property::Undecided).then_some(!matches!(property, Property::Fails(_))).into();
        if let Property::Fails(witness) = property {
            let [offer, before, after] = [&witness.offer, &witness.before, &witness.after].map(|set| j.contracts(set));
            entry[format!("{key}_witness")] =
                json!({"offer": offer, "picks": before, "added": j.contract(witness.added), "then_picks": after});
        }
    }
    entry
}
