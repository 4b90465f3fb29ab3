//! The roommates who cannot be paired off.

use crate::machine::CoupleStanding;
use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::{PairWords, pairing};

/// The half-partnerships of each odd cycle, and what undoes each way of pairing it off.
pub fn odd_cycles(couples: CoupleStanding<'_>) -> Pane<'_> {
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
