//! Preference lists with what has been struck from them, for Irving's algorithm and for contracts.

use super::tone::Tone;
use super::{Cell, Fit, Link, Pane, Scene, Table, row};
use crate::algorithms::contracts::ContractOffers;
use crate::algorithms::irving::Irving;
use crate::explain::{ContractWords, PairWords};
use crate::market::AgentId;

/// Past this many, struck names are only counted.
const STRUCK_SHOWN: usize = 12;
const KEY: &str = "[held]  (struck out)";

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Offered,
    Held,
    Struck,
}

fn list<'a>(entries: impl Iterator<Item = (&'a str, State)>) -> Cell {
    let mut entries: Vec<(&str, State)> = entries.collect();
    let struck = entries.iter().filter(|entry| entry.1 == State::Struck).count();
    let summary = (struck > STRUCK_SHOWN).then(|| (format!("({struck} struck out) "), Tone::Faint));
    entries.retain(|entry| summary.is_none() || entry.1 != State::Struck);
    let spans = entries.into_iter().flat_map(|(name, state)| {
        let span = match state {
            State::Open => (name.to_owned(), Tone::Plain),
            State::Offered => (format!("{name}?"), Tone::Changed),
            State::Held => (format!("[{name}]"), Tone::Good),
            State::Struck => (format!("({name})"), Tone::Struck),
        };
        [span, (" ".to_owned(), Tone::Plain)]
    });
    Cell::Spans(summary.into_iter().chain(spans).collect())
}

pub fn reduced_table<'a>(scene: Scene<'a>, w: PairWords<'a>, machine: &'a Irving) -> Pane<'a> {
    let chief = scene.in_play().first().copied();
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Text)], w.market.agents.len(), move |index| {
        let agent = AgentId::new(index);
        let entries = machine.table().list(agent).map(|(entry, is_left)| {
            let state = if machine.holds(agent) == Some(entry.partner) { State::Held } else { State::Open };
            (w.name(entry.partner), if is_left { state } else { State::Struck })
        });
        row![w.name(agent), list(entries)].changed_if(chief == Some(agent)).linked(Link::Agent(agent))
    });
    Pane::table("Preference table", table.following(chief.map(AgentId::index))).captioned(KEY)
}

pub fn doctors<'a>(scene: Scene<'a>, w: ContractWords<'a>, machine: &'a ContractOffers) -> Pane<'a> {
    let chief = scene.in_play().into_iter().find(|&agent| !w.0.agents.is_hospital(agent));
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], w.0.lists.len(), move |index| {
        let doctor = AgentId::new(index);
        let state = |id| match () {
            () if machine.pending() == Some(id) => State::Offered,
            () if machine.held(doctor).contains(&id) => State::Held,
            () if machine.offered(doctor).contains(&id) => State::Struck,
            () => State::Open,
        };
        let entries = w.0.lists[doctor].iter().map(|&id| (w.contract(id), state(id)));
        row![w.name(doctor), list(entries)].changed_if(chief == Some(doctor)).linked(Link::Agent(doctor))
    });
    let queue = crate::text::listed(machine.queue().iter().map(|&doctor| w.name(doctor)));
    Pane::table("Doctors' lists", table.following(chief.map(AgentId::index)))
        .captioned(format!("{KEY}  offered?"))
        .captioned(format!("queue: {queue}"))
}
