//! The usual screen: the inputs that a step reads, and one picture of what it does.

use super::arrangement::Arrangement::{self, Columns, Stack};
use super::arrangement::slot;
use super::pane_id::PaneId::{self, About, Allocation, Blocking, Checker, Code, Log, Market};
use super::panes::game::has_table;
use crate::machine::{CoupleStanding, Standing};
use crate::market::{PairId, PairMarket, Role};

/// `spare` panes show only where the screen has room left.
pub fn stack(needed: &[PaneId], spare: &[PaneId]) -> Arrangement {
    Stack(needed.iter().chain(spare).map(|&pane| slot(&[pane])).collect(), needed.len())
}

pub fn side_by_side(inputs: Arrangement, picture: Arrangement) -> Arrangement {
    Columns(vec![(1, inputs), (1, picture)])
}

/// The market, with the table of one of these pairs' games if any has one.
fn inputs(market: &PairMarket, mut pairs: impl Iterator<Item = PairId>) -> Arrangement {
    match pairs.find(|&pair| has_table(market, pair)) {
        _ if market.rankings.is_some() && market.is_two_sided => {
            side_by_side(slot(&[PaneId::Lists(Role::Doctor)]), slot(&[PaneId::Lists(Role::Hospital)]))
        }
        Some(pair) => side_by_side(slot(&[Market]), slot(&[PaneId::Table(pair)])),
        None => slot(&[Market]),
    }
}

/// Before the first step.
pub fn first_screen(standing: Standing<'_>) -> Arrangement {
    let inputs = match standing {
        Standing::Couples(CoupleStanding { market, allocation, .. }) => match inputs(market, market.pair_ids()) {
            only @ Arrangement::Slot(_) if allocation.couples().next().is_some() => {
                side_by_side(only, slot(&[Allocation]))
            }
            inputs => inputs,
        },
        Standing::Contracts(_) | Standing::Teams(_) => slot(&[Market]),
    };
    Stack(vec![slot(&[About]), inputs, slot(&[Code])], 2)
}

/// Once the run has finished.
pub fn last_screen(standing: Standing<'_>) -> Arrangement {
    let is_blocked = matches!(standing, Standing::Couples(_)) && standing.blocking() > 0;
    let judged = if is_blocked { Blocking } else { Checker };
    let inputs = match standing {
        Standing::Couples(CoupleStanding { market, allocation, .. }) => {
            let mut pairs = allocation.couples().map(|couple| couple.pair);
            if let Some(pair) = pairs.find(|&pair| has_table(market, pair)) {
                return side_by_side(stack(&[Allocation], &[PaneId::Table(pair), Market]), stack(&[judged], &[Log]));
            }
            inputs(market, pairs)
        }
        Standing::Contracts(_) | Standing::Teams(_) => slot(&[Market]),
    };
    Stack(vec![side_by_side(slot(&[Allocation]), slot(&[judged])), inputs, slot(&[Log])], 1)
}
