//! The panes of a market of contracts.

use crate::check::{ContractAudit, irrelevance_of_rejected, substitutability};
use crate::machine::ContractStanding;
use crate::market::{AgentId, ContractId, Role};
use crate::view::kinds::ContractWords;
use crate::view::words::Words;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

pub fn preferences(w: ContractWords<'_>) -> Pane<'_> {
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], w.0.agents.len(), move |index| {
        row![w.label(AgentId::new(index)), w.preference(AgentId::new(index))].linked(Link::Agent(AgentId::new(index)))
    });
    Pane::table("Preferences", table)
}

pub fn in_force(standing: ContractStanding<'_>) -> Pane<'_> {
    let (w, contracts) = (ContractWords(standing.market), standing.contracts());
    let columns = [
        ("contract", Fit::Name),
        (Words::new(w.0).noun(Role::Doctor), Fit::Name),
        (Words::new(w.0).noun(Role::Hospital), Fit::Name),
    ];
    let pane = Pane::table(
        "Allocation",
        Table::lazy(&columns, contracts.len(), move |index| {
            let contract = &w.0[contracts[index]];
            row![contract.name.as_str(), w.label(contract.doctor), w.label(contract.hospital)]
                .linked(Link::Agent(contract.doctor))
        }),
    );
    standing
        .missed
        .flatten()
        .into_iter()
        .fold(pane, |pane, missed| pane.captioned(format!("Stable, but missed: {}", w.set(missed))))
}

pub fn blocking(audit: &ContractAudit<'_>) -> Pane<'static> {
    const SHOWN: usize = 500;
    let w = ContractWords(audit.market);
    let contracts: Vec<ContractId> = audit.blocking_contracts().collect();
    let singles = contracts
        .iter()
        .map(|&id| row![format!("{}: both would add it", w.with_parties(id))].linked(Link::Agent(w.0[id].hospital)));
    let sets = w.0.agents.hospitals().filter_map(|hospital| {
        let set =
            audit.blocking_set(hospital).filter(|set| !set.iter().any(|id| contracts.binary_search(id).is_ok()))?;
        Some(row![w.blocking_set(hospital, &set)].linked(Link::Agent(hospital)))
    });
    let mut rows: Vec<Row> = singles.chain(sets).take(SHOWN).collect();
    if rows.is_empty() {
        rows.push(row!["No contract or set blocks."].marked('✓', Tone::Good));
    }
    Pane::table(format!("Blocking contracts ({})", contracts.len()), Table::prose(rows))
}

pub fn agent(audit: &ContractAudit<'_>, agent: AgentId) -> Pane<'static> {
    let w = ContractWords(audit.market);
    let mut rows = vec![row!["prefers", w.preference(agent)], row!["holds", w.set(audit.held(agent))]];
    if w.0.agents.is_hospital(agent) {
        rows.push(row!["substitutes", w.property(agent, &substitutability(w.0, agent))]);
        rows.push(row!["irc", w.property(agent, &irrelevance_of_rejected(w.0, agent))]);
    }
    rows.push(Row::blank());
    rows.extend(w.0.contracts_of(agent).iter().map(|&id| {
        let other = if w.0[id].doctor == agent { w.0[id].hospital } else { w.0[id].doctor };
        row![w.contract(id), format!("with {}{}", w.name(other), if audit.blocks(id) { "; it blocks" } else { "" })]
            .linked(Link::Agent(other))
    }));
    Pane::table(w.name(agent), Table::of(&[("", Fit::Name), ("", Fit::Prose)], rows))
}
