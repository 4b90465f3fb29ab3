//! The roommates who cannot be paired off: each way of pairing off an odd cycle, and the pair that undoes it.

use serde_json::{Value, json};

use crate::check::{Audit, Block};
use crate::machine::{CoupleStanding, OddCycle};
use crate::market::{AgentId, Allocation, Couple, PairId};
use crate::text::listed;
use crate::view::json::{Json, object};
use crate::view::kinds::Section;
use crate::view::kinds::results::SHOWN;
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, kinds, row};

pub struct Pairing {
    pub left_out: AgentId,
    pub pairs: Vec<PairId>,
    /// The best block by the one left out. It can be missing if ties or ε stand in its way.
    pub block: Option<Block>,
    allocation: Allocation,
}

/// Pairs off `cycle` without the agent at `place`. Other odd cycles leave out their first agent.
pub fn pairing(couples: CoupleStanding<'_>, cycle: &OddCycle, place: usize) -> Option<Pairing> {
    let CoupleStanding { market, allocation, odd_cycles, .. } = couples;
    let mut allocation = allocation.clone();
    for other in odd_cycles {
        other
            .couples_without(if other == cycle { place } else { 0 })
            .for_each(|couple| allocation.set(market, couple.clone()));
    }
    let (left_out, audit) = (*cycle.agents.get(place)?, Audit::new(market, &allocation));
    let in_cycle =
        cycle.couples.iter().map(|couple| couple.pair).filter(|&pair| market[pair].agents.contains(&left_out));
    let block = in_cycle.chain(market.pairs_of(left_out).iter().copied()).find_map(|pair| audit.block(pair));
    Some(Pairing {
        left_out,
        pairs: cycle.couples_without(place).map(|couple| couple.pair).collect(),
        block,
        allocation,
    })
}

impl PairWords<'_> {
    pub fn pairing(self, Pairing { left_out, pairs, block, allocation }: &Pairing) -> String {
        let undoing = match block {
            Some(block) => kinds::of_couples(CoupleStanding::new(self.market, allocation)).block(block),
            None => format!("{} has no block", self.name(*left_out)),
        };
        format!(
            "Pair {}, leaving {} out: {undoing}.",
            listed(pairs.iter().map(|&pair| self.pair(pair))),
            self.name(*left_out)
        )
    }
}

/// The half-partnerships of each odd cycle, and what undoes each way of pairing it off.
pub fn pane(couples: CoupleStanding<'_>) -> Pane<'_> {
    let (w, cycles) = (PairWords::new(couples.market), couples.odd_cycles);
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
        let Some(pairing) = pairing(couples, cycle, place - cycle.couples.len()) else {
            return Row::blank();
        };
        let (sign, link) = pairing.block.as_ref().map_or(('~', None), |block| ('✗', Some(Link::Pair(block.pair))));
        row![w.pairing(&pairing)].marked(sign, Tone::Plain).linked(link)
    });
    Pane::table("Half-partnerships", table)
}

pub fn sections(couples: CoupleStanding<'_>) -> Vec<Section> {
    let w = PairWords::new(couples.market);
    let section = |cycle: &OddCycle| {
        let half = |couple: &Couple| format!("half-partnership: {}", w.split(couple.pair, couple.outcome.payoffs));
        let pairings = (0..cycle.agents.len().min(SHOWN)).filter_map(|place| pairing(couples, cycle, place));
        let lines = cycle.couples.iter().map(half).chain(pairings.map(|pairing| w.pairing(&pairing)));
        Section::new(format!("Odd cycle {}", w.ring(&cycle.agents)), lines.map(|line| vec![line]))
    };
    couples.odd_cycles.iter().take(SHOWN).map(section).collect()
}

pub fn json(couples: CoupleStanding<'_>) -> Value {
    let (j, cycles) = (Json(couples.market), couples.odd_cycles);
    if cycles.is_empty() {
        return json!({});
    }
    object([
        ("odd_cycles", cycles.iter().map(|cycle| j.names(cycle.agents.iter().copied())).collect()),
        (
            "half_partnerships",
            cycles.iter().flat_map(|cycle| &cycle.couples).map(|half| json!(j.couple(half))).collect(),
        ),
    ])
}
