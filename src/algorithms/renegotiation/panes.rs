//! The layout of renegotiation's panes.

use super::event::Event;
use super::machine::Renegotiation;
use super::{pictures, tables};
use crate::machine::Ending;
use crate::market::PairId;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Log, Market};
use crate::view::panes::game::has_curves;
use crate::view::{
    Displayed, Moment, Pane, Room, above_bars, beside_a_plane, beside_market, has_table, slot, slot_showing, stack,
};

const OUTSIDE: PaneId = PaneId::own("outside");
const GAME: PaneId = PaneId::own("game");
const DEVIATIONS: PaneId = PaneId::own("deviations");
const BARS: PaneId = PaneId::own("shares");
const PLANE: PaneId = PaneId::Own { tab: "plane", rank: 3 };
const ACTIONS: PaneId = PaneId::Own { tab: "actions", rank: 3 };

impl Displayed for Renegotiation {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        Some(match id {
            OUTSIDE => tables::outside(moment),
            GAME => tables::game(moment),
            DEVIATIONS => tables::deviations(moment),
            BARS => pictures::bars(moment),
            PLANE => pictures::plane(moment),
            ACTIONS => pictures::actions(moment)?,
            _ => return None,
        })
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        // Between visits, a stability that has been lost is the thing to see.
        let is_lost = moment.machine.visit().is_none() && moment.standing().blocking() > 0;
        let picture = |usual: &[PaneId]| slot(&[&[PaneId::Room][..usize::from(is_lost)], usual].concat());
        match moment.ending {
            _ if moment.is_start => moment.view().first_screen(),
            Some(Ending::Finished) => moment.view().last_screen(),
            _ if has_curves(moment.market) => {
                let has_other_games = moment.market.pairs.len() > 1 && !is_lost;
                beside_a_plane([GAME, working(moment), Allocation], picture(&planes(moment)), has_other_games)
            }
            _ => above_bars([OUTSIDE, Allocation], picture(&[BARS])),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let pictures = [&planes(moment)[..], &[BARS]].concat();
        match room {
            _ if moment.is_start => moment.view().opening(room),
            _ if moment.ending == Some(Ending::Finished) => moment.view().closing(room),
            Room::Large => Columns(vec![
                (37, Rows(vec![(10, slot(&[Code])), (12, slot(&[Allocation, Market])), (11, slot(&[Log]))])),
                (42, Rows(vec![(11, slot(&[OUTSIDE])), (13, slot(&[DEVIATIONS])), (9, slot(&[Blocking, Checker]))])),
                (41, Rows(vec![(22, slot(&pictures)), (11, slot(&[GAME, Chart(None)]))])),
            ]),
            Room::Small => {
                let working = slot_showing(working(moment), &[OUTSIDE, DEVIATIONS, Blocking, Checker]);
                Columns(vec![
                    (42, Rows(vec![(6, slot(&[Code, Log, Market])), (10, working)])),
                    (38, slot(&[&pictures[..], &[GAME, Allocation, Chart(None)]].concat())),
                ])
            }
        }
    }

    fn givens(moment: Moment<'_, Self>) -> Arrangement {
        match moment.machine.visit() {
            Some(visit) if has_table(moment.market, visit.couple.pair) => stack(&[GAME, OUTSIDE], &[Market]),
            Some(_) => stack(&[Market, OUTSIDE], &[Allocation]),
            None => beside_market(Allocation),
        }
    }

    fn pairs_read(moment: Moment<'_, Self>) -> Option<Vec<PairId>> {
        let is_outside = matches!(moment.event?, Event::Reserve { .. } | Event::Floors { .. });
        let reservations = moment.machine.visit()?.reservations.filter(|_| is_outside)?;
        Some(reservations.iter().filter_map(|best| best.pair).collect())
    }
}

/// The one of the two tables that this step reads.
fn working(moment: Moment<'_, Renegotiation>) -> PaneId {
    let is_testing = matches!(moment.event, Some(Event::Test { .. } | Event::NoEquilibrium { .. }));
    if is_testing || moment.machine.visit().and_then(tables::responses).is_some() { DEVIATIONS } else { OUTSIDE }
}

/// A game of formulas has a picture of its own, in front of the payoff plane.
fn planes(moment: Moment<'_, Renegotiation>) -> Vec<PaneId> {
    let has_formulas =
        tables::in_play(moment).is_some_and(|couple| moment.market[couple.pair].game.formulas().is_some());
    [ACTIONS, PLANE][usize::from(!has_formulas)..].into()
}
