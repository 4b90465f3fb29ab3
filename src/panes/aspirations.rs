//! The tables beside the demand graph.

use super::demand::role;
use super::tone::Tone;
use super::{Fit, Link, NodeKind, Pane, Row, Scene, Table, row};
use crate::algorithms::market_procedure::{Aspirations, Stop};
use crate::diagnose;
use crate::explain::PairWords;
use crate::market::AgentId;
use crate::number::share;

pub fn aspirations<'a>(scene: Scene<'a>, w: PairWords<'a>, machine: &'a Aspirations) -> Pane<'a> {
    let speeds = machine.speeds();
    let columns = [("agent", Fit::Name), ("wants", Fit::Number), ("speed", Fit::Number), ("demands", Fit::Text)];
    let table = Table::lazy(&columns, w.market.agents.len(), move |index| {
        let (agent, graph) = (AgentId::new(index), machine.graph());
        let kind = role(machine, agent);
        let speed = speeds.get(index).filter(|_| kind < NodeKind::Active).map(|&speed| match share(speed) {
            text if speed > 0.0 && text != "0" && !text.starts_with('≈') => format!("+{text}"),
            text => text,
        });
        let others = graph.links(agent).iter().filter(|&&pair| Some(pair) != graph.assigned(agent));
        let assigned = graph.assigned(agent).map(|pair| format!("→{}", w.partner(pair, agent)));
        let demands: Vec<String> =
            assigned.into_iter().chain(others.map(|&pair| w.partner(pair, agent).to_owned())).collect();
        let (sign, tone, _) = kind.style();
        let wants = machine.aspiration(agent).map_or("?".into(), |payoff| w.num(payoff));
        row![w.name(agent), wants, speed.unwrap_or_default(), demands.join(" ")]
            .marked(sign, tone)
            .linked(Link::Agent(agent))
    });
    Pane::table("Aspirations", table.following(scene.in_play().first().map(|agent| agent.index())))
}

pub fn candidates(w: PairWords<'_>, machine: &Aspirations) -> Pane<'static> {
    let title = "What could stop the move";
    let entry = |(stop, distance, is_first)| {
        let link = match stop {
            Stop::Irp(agent) => Link::Agent(agent),
            Stop::Link(pair) | Stop::Corner(pair) => Link::Pair(pair),
        };
        row![w.num(distance), w.stop(stop)].changed_if(is_first).linked(link)
    };
    match machine.candidates() {
        candidates if candidates.is_empty() => {
            Pane::waiting(title, "Once the speeds are known: the nearest events, and how far off each is.")
        }
        candidates => Pane::table(
            title,
            Table::of(&[("after", Fit::Number), ("event", Fit::Text)], candidates.into_iter().map(entry).collect()),
        ),
    }
}

/// The half-partnerships of each odd cycle, and what undoes each way of pairing it off.
pub fn odd_cycles(scene: Scene<'_>) -> Option<Pane<'_>> {
    let (w, cycles) = (scene.pair_words()?, scene.run.stage().odd_cycles());
    let lines: Vec<(usize, usize)> = cycles
        .iter()
        .enumerate()
        .flat_map(|(index, cycle)| (0..=2 * cycle.agents.len()).map(move |line| (index, line)))
        .collect();
    let table = Table::lazy(&[("", Fit::Prose)], lines.len(), move |index| {
        let (cycle, line) = (&cycles[lines[index].0], lines[index].1);
        let Some(place) = line.checked_sub(1) else { return Row::heading(w.ring(&cycle.agents)) };
        if let Some(couple) = cycle.couples.get(place) {
            return row![w.split(couple.pair, couple.outcome.payoffs)]
                .marked('½', Tone::Plain)
                .linked(Link::Pair(couple.pair));
        }
        let Some(pairing) = diagnose::pairing(scene.run, cycle, place - cycle.couples.len()) else {
            return Row::blank();
        };
        let (sign, link) = pairing.block.as_ref().map_or(('~', None), |block| ('✗', Some(Link::Pair(block.pair))));
        row![w.pairing(&pairing)].marked(sign, Tone::Plain).linked(link)
    });
    Some(Pane::table("Half-partnerships", table))
}
