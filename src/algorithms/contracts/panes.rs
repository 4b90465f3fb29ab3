//! Both sides' lists of contracts, and their layout.

use super::machine::ContractOffers;
use crate::machine::Ending;
use crate::market::{AgentId, Role};
use crate::text::possessive;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Checker, Code, Log, Market};
use crate::view::kinds::ContractWords;
use crate::view::panes::lists::{LIST_KEY, ListMark, marked_list};
use crate::view::{Displayed, Fit, Link, Moment, Pane, Room, Table, Tone, closing, opening, quarters, row, slot};
use crate::view::{rows, side_by_side, stack};

const NAMES_AHEAD: usize = 3;
/// A list that is no longer than this is shown whole.
const WHOLE_LIST: usize = 12;

const LISTS: PaneId = PaneId::chief("lists");
const HOSPITALS: PaneId = PaneId::own("hospitals");

impl Displayed for ContractOffers {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            LISTS => Some(doctors(moment)),
            // Each has three rows, of which one may wrap.
            HOSPITALS => Some(hospitals(moment).keeping(4 * moment.market.agents.hospitals().take(4).count())),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        match moment.ending {
            _ if moment.is_start => moment.view().first_screen(),
            Some(Ending::Finished) => moment.view().last_screen(),
            _ => rows([side_by_side(stack(&[LISTS], &[Code]), slot(&[HOSPITALS]))], []),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        match room {
            _ if moment.is_start => opening(room),
            _ if moment.ending == Some(Ending::Finished) => closing(HOSPITALS, room),
            Room::Large => {
                let inputs = Rows(vec![(1, slot(&[Code])), (2, slot(&[Market]))]);
                Rows(vec![
                    (3, Columns(vec![(39, inputs), (38, slot(&[LISTS])), (43, slot(&[HOSPITALS]))])),
                    (2, Columns(vec![(77, slot(&[Log, Allocation])), (43, slot(&[Blocking, Checker]))])),
                ])
            }
            Room::Small => quarters([
                slot(&[Code, Log, Market]),
                slot(&[HOSPITALS, Allocation]),
                slot(&[LISTS]),
                slot(&[Blocking, Checker]),
            ]),
        }
    }
}

fn hospitals(moment: Moment<'_, ContractOffers>) -> Pane<'_> {
    let (w, machine) = (ContractWords(moment.market), moment.machine);
    let (people, chief) =
        (w.0.agents.people(), moment.in_play().into_iter().find(|&agent| w.0.agents.is_hospital(agent)));
    let table = Table::lazy(
        &[("", Fit::Name), ("", Fit::Name), ("", Fit::Prose)],
        3 * (w.0.agents.len() - people),
        move |index| {
            let hospital = AgentId::new(people + index / 3);
            let (held, new) = (machine.held(hospital), machine.pending().filter(|&id| w.0[id].hospital == hospital));
            let mut rejected = machine.offered(hospital).to_vec();
            rejected.retain(|&id| !held.contains(&id) && new != Some(id));
            match (index % 3, new) {
                (0, _) => row![w.label(hospital), "wants", w.preference(hospital)].changed_if(chief == Some(hospital)),
                (1, Some(new)) => {
                    row!["", "holds", format!("{}, and is offered {}", w.set(held), w.contract(new))].toned(Tone::Good)
                }
                (1, None) => row!["", "holds", w.set(held)].toned(Tone::Good),
                _ if rejected.len() > WHOLE_LIST => {
                    row!["", "rejected", crate::text::counted(rejected.len(), "contract")].toned(Tone::Faint)
                }
                _ => row!["", "rejected", w.set(&rejected)].toned(Tone::Faint),
            }
            .linked(Link::Agent(hospital))
        },
    );
    Pane::table(
        w.0.agents.noun(Role::Hospital).heading(),
        table.following(chief.map(|hospital| 3 * (hospital.index() - people) + 1)),
    )
}

fn doctors(moment: Moment<'_, ContractOffers>) -> Pane<'_> {
    let (w, machine) = (ContractWords(moment.market), moment.machine);
    let chief = moment.in_play().into_iter().find(|&agent| !w.0.agents.is_hospital(agent));
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], w.0.lists.len(), move |index| {
        let doctor = AgentId::new(index);
        let state = |id| match () {
            () if machine.pending() == Some(id) => ListMark::Offered,
            () if machine.held(doctor).contains(&id) => ListMark::Held,
            () if machine.offered(doctor).binary_search(&id).is_ok() => ListMark::Struck,
            () => ListMark::Open,
        };
        // A grid of ε makes a long list, of which only the next few matter.
        let (list, offered) = (&w.0.lists[doctor], machine.offered(doctor).len());
        let shown = if list.len() <= WHOLE_LIST {
            0..list.len()
        } else {
            offered.saturating_sub(2)..list.len().min(offered + NAMES_AHEAD)
        };
        let [before, after] =
            [shown.start > 0, shown.end < list.len()].map(|is_cut| is_cut.then_some(("…", ListMark::Open)));
        let entries = list[shown].iter().map(|&id| (w.contract(id), state(id)));
        row![w.label(doctor), marked_list(before.into_iter().chain(entries).chain(after))]
            .changed_if(chief == Some(doctor))
            .linked(Link::Agent(doctor))
    });
    let is_grid = matches!(moment.standing(), crate::machine::Standing::Couples(couples) if couples.market.pairs.iter().any(|pair| !pair.game.is_discrete()));
    let queue = crate::text::listed(machine.queue().iter().map(|&doctor| w.label(doctor)));
    Pane::table(
        format!("{} lists", possessive(&w.0.agents.noun(Role::Doctor).heading())),
        table.following(chief.map(AgentId::index)),
    )
    .captioned(format!("{LIST_KEY}  offered?{}", if is_grid { "  :N is the hospital's payoff" } else { "" }))
    .captioned(format!("queue: {queue}"))
}
