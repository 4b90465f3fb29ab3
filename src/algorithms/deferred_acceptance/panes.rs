//! The layout of deferred acceptance's panes.

use super::event::Event;
use super::machine::Deferred;
use super::seen::Seen;
use super::{bars, planes, tables};
use crate::market::PairId;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Log, Market};
use crate::view::panes::game::has_curves;
use crate::view::{
    Displayed, Moment, Pane, Room, above_bars, beside_a_plane, beside_market, quarters, slot, slot_showing,
};

const ALTERNATIVES: PaneId = PaneId::own("alternatives");
const SEATS: PaneId = PaneId::Own { tab: "seats", rank: 2 };
const GAME: PaneId = PaneId::own("game");
const BARS: PaneId = PaneId::own("competition");
const PLANE: PaneId = PaneId::Own { tab: "plane", rank: 3 };
const ACTIONS: PaneId = PaneId::Own { tab: "actions", rank: 3 };

impl Displayed for Deferred {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        let Moment { market, machine, .. } = moment;
        Some(match id {
            ALTERNATIVES => tables::alternatives(market, machine),
            SEATS => tables::seats(moment),
            GAME => tables::game(market, machine),
            BARS => bars::bars(market, machine),
            PLANE => planes::plane(market, machine),
            ACTIONS => planes::actions(market, machine)?,
            _ => return None,
        })
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        match moment.machine.turn() {
            _ if moment.is_start => moment.view().first_screen(),
            None => moment.view().last_screen(),
            Some(_) if has_curves(moment.market) => {
                beside_a_plane([GAME, ALTERNATIVES, SEATS], slot(&planes(moment)), moment.market.pairs.len() > 1)
            }
            Some(_) => above_bars([ALTERNATIVES, SEATS], slot(&[BARS])),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        // Lists say more than a plane with one point on it.
        let [lists, games] = if moment.view().has_payoffs() { [&[][..], &[Market]] } else { [&[Market][..], &[]] };
        let (sharing, planes) = (|groups: &[&[PaneId]]| slot(&groups.concat()), planes(moment));
        match room {
            _ if moment.is_start => moment.view().opening(room),
            _ if moment.ending.is_some() && moment.machine.turn().is_none() => moment.view().closing(room),
            Room::Large => Rows(vec![
                (11, Columns(vec![(39, slot(&[Code])), (44, slot(&[ALTERNATIVES])), (37, slot(&[SEATS, Allocation]))])),
                (8, Columns(vec![(77, slot(&[BARS, GAME])), (43, slot(&[Blocking, Checker]))])),
                (14, Columns(vec![(77, sharing(&[&[Log], games])), (43, sharing(&[lists, &planes, &[Chart(None)]]))])),
            ]),
            Room::Small => quarters([
                sharing(&[&[Code, Log], games]),
                slot_showing(ALTERNATIVES, &[&[BARS, GAME][..], &planes].concat()),
                slot(&[SEATS, Allocation, Chart(None)]),
                sharing(&[lists, &[Blocking, Checker]]),
            ]),
        }
    }

    fn givens(moment: Moment<'_, Self>) -> Arrangement {
        beside_market(match moment.event {
            Some(Event::Take { .. } | Event::Meet { .. } | Event::Reserve { .. }) => ALTERNATIVES,
            _ => Allocation,
        })
    }

    fn pairs_read(Moment { market, event, .. }: Moment<'_, Self>) -> Option<Vec<PairId>> {
        match event? {
            Event::Take { proposer, .. } | Event::StaySingle { proposer, .. } => {
                Some(market.pairs_of(*proposer).into())
            }
            Event::Reserve { reservations, .. } => Some(reservations.iter().filter_map(|best| best.pair).collect()),
            _ => None,
        }
    }
}

/// A game of formulas has a picture of its own. It is in front, except while two rivals are compared.
fn planes(Moment { market, machine, .. }: Moment<'_, Deferred>) -> Vec<PaneId> {
    match Seen::of(market, machine).and_then(|seen| Some((seen.turn, seen.in_play()?.0))) {
        Some((turn, pair)) if market[pair].game.formulas().is_some() => {
            if turn.contest.is_some() {
                vec![PLANE, ACTIONS]
            } else {
                vec![ACTIONS, PLANE]
            }
        }
        _ => vec![PLANE],
    }
}
