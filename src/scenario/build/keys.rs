//! Checks the key of a pair, as in `games` and `start`.

use super::faults::{Faults, Place};
use crate::market::{AgentId, Agents, Role};
use crate::scenario::document::Key;

pub fn unordered([a, b]: [AgentId; 2]) -> [AgentId; 2] {
    [a.min(b), a.max(b)]
}

/// The two agents that a key such as `("ana", "north")` names.
pub fn key_agents(
    (first, second): &Key,
    agents: &Agents,
    is_two_sided: bool,
    place: Place<'_>,
    faults: &mut Faults,
) -> Option<[AgentId; 2]> {
    let roles = if is_two_sided { [Role::Doctor, Role::Hospital] } else { [Role::Roommate; 2] };
    let (Some(a), Some(b)) = (agents.find(first), agents.find(second)) else {
        faults.agent(place.item(0), agents, first, roles[0]);
        faults.agent(place.item(1), agents, second, roles[1]);
        return None;
    };
    let found = [agents[a].role, agents[b].role];
    if a == b {
        faults.error(place, format!("\"{first}\" cannot be paired with itself"));
    } else if found == roles {
        return Some([a, b]);
    } else if found[0] == found[1] {
        let (both, [one, other]) = (&agents.noun_of(a).many, roles.map(|role| agents.noun(role).any()));
        faults.error(place, format!("\"{first}\" and \"{second}\" are both {both}: a pair is {one} and {other}"));
    } else {
        let (doctor, hospital) = (&agents.noun(Role::Doctor).one, agents.noun(Role::Hospital).any());
        let hint = || Some(format!("write (\"{second}\", \"{first}\"), with the {doctor}'s payoffs first"));
        faults.error_with(place, format!("the {doctor} comes first, but \"{first}\" is {hospital}"), hint);
    }
    None
}
