//! The lists with this round's applications on them, and the matching.

use super::machine::Boston;
use crate::algorithms::ranked::panes::{self, ShownAsLists};
use crate::market::{AgentId, Role};
use crate::view::panes::lists::ListMark;
use crate::view::{Moment, Pane};

impl ShownAsLists for Boston {
    fn lists(moment: Moment<'_, Self>, role: Role) -> Pane<'_> {
        let Boston { lists, seating, round, applications, .. } = moment.machine;
        let mark = move |owner: AgentId, place: usize| {
            let (other, there) = (lists.of(owner)[place].agent, lists.place_there(owner, place) as usize);
            let (doctor, hospital, choice) =
                if role == Role::Doctor { (owner, other, place) } else { (other, owner, there) };
            let is_before_her_own = |own| lists.of(doctor).iter().take(choice).all(|listed| listed.agent != own);
            match seating.allocation.second_of(doctor) {
                Some(own) if own == hospital => ListMark::Held,
                own if choice >= *round || !own.is_none_or(is_before_her_own) => ListMark::Open,
                None if choice + 1 == *round && applications.last().is_some_and(|next| next.0 <= hospital) => {
                    ListMark::Offered
                }
                _ => ListMark::Struck,
            }
        };
        let key = if role == Role::Doctor { "best first  [admitted]  (refused)" } else { "name? awaits an answer" };
        panes::lists(moment, lists, role, mark).captioned(key)
    }
}
