//! The teams that `every_team` stands for: each set of doctors of the right size, with each hospital.

use super::cast::as_whole;
use super::crew::{Crews, Purpose};
use super::{Faults, Place};
use crate::market::{AgentId, MOST_IN_A_SET, Role};
use crate::scenario::document::EveryTeamEntry;
use crate::scenario::limits::MOST_TEAMS;
use crate::text::grouped;

/// Who is in a team: its doctors in order, and any hospital.
pub type Members = (Vec<AgentId>, Option<AgentId>);

/// By hospital, then by size, then in the doctors' order. `None` if the rule is at fault or makes too many.
pub fn members(rule: &EveryTeamEntry, crews: &Crews<'_>, faults: &mut Faults) -> Option<Vec<Members>> {
    let (agents, place) = (&crews.cast.agents, Place::top("every_team"));
    let has_hospitals = agents.len() > agents.people();
    check_fields(rule, has_hospitals, place, faults)?;
    let hospitals = agents.hospitals().map(Some).chain((!has_hospitals).then_some(None));
    let sizes = hospitals.map(|hospital| Some((hospital, sizes(rule, hospital, crews, faults)?)));
    let sizes = sizes.collect::<Option<Vec<_>>>()?;
    let sizes = || sizes.iter().flat_map(|(hospital, [low, high])| (*low..=*high).map(|size| (*hospital, size)));

    let hint = || Some(format!("use fewer {}, or a narrower size", agents.noun(Role::Doctor).many));
    if sizes().any(|(_, size)| size > MOST_IN_A_SET) {
        let most = agents.noun(Role::Doctor).counted(MOST_IN_A_SET);
        faults.error_with(place, format!("a team of every_team is limited to {most}"), hint);
        return None;
    }
    let count: f64 = sizes().map(|(_, size)| ways_to_choose(agents.people(), size)).sum();
    if count > MOST_TEAMS as f64 {
        // Past 2^53 the count is rounded.
        let count = if count < 1e15 { grouped(count as u64) } else { format!("{count:.0e}") };
        let cause = format!("every_team would make {count} teams, and the limit is {}", grouped(MOST_TEAMS));
        faults.error_with(place, cause, hint);
        return None;
    }
    if count == 0.0 && agents.people() > 0 {
        faults.warn(place, "no set has a size in this range, so every_team makes no team".into());
    }
    let teams = |(hospital, size)| sets(agents.people(), size).map(move |doctors| (doctors, hospital));
    Some(sizes().flat_map(teams).collect())
}

fn check_fields(rule: &EveryTeamEntry, has_hospitals: bool, place: Place<'_>, faults: &mut Faults) -> Option<()> {
    let (field, cause) = match (&rule.worth, &rule.doctor, &rule.hospital) {
        (Some(_), None, None) => return Some(()),
        (Some(_), ..) => ("worth", "a team shares a worth or has fixed payoffs, so give worth alone, or leave it out"),
        (None, None, _) => ("doctor", "every_team needs a worth to share, or each member's payoff as doctor"),
        (None, Some(_), None) if has_hospitals => {
            ("hospital", "each team has a hospital, so every_team needs its payoff too, as hospital")
        }
        (None, Some(_), Some(_)) if !has_hospitals => ("hospital", "there are no hospitals to get this payoff"),
        (None, Some(_), _) => return Some(()),
    };
    faults.error(place.field(field), cause);
    None
}

/// The fewest and the most doctors in a team at this hospital.
fn sizes(
    rule: &EveryTeamEntry,
    hospital: Option<AgentId>,
    crews: &Crews<'_>,
    faults: &mut Faults,
) -> Option<[usize; 2]> {
    let (people, rule_place) = (crews.cast.agents.people(), Place::top("every_team"));
    let Some((low, high)) = &rule.size else { return Some([1, people]) };
    // Formulas may leave some hospital with no size at all, as one of no seats is.
    let is_plain = low.as_plain().and(high.as_plain()).is_some();
    let (crew, list) = (crews.of(&[], hospital, Purpose::Size), rule_place.field("size"));
    let [low, high] = [(0, low), (1, high)].map(|(index, number)| {
        let place = list.item(index);
        as_whole(crew.number(place, number, faults)?, "a size", number, || crew.for_whom(), place, faults)
    });
    let cause = match (low?, high?) {
        (0, _) => "a team needs at least one doctor".into(),
        (low, high) if low > high && is_plain => format!("the smallest size, {low}, is above the largest, {high}"),
        (low, high) => return Some([low, high.min(people)]),
    };
    faults.error(list.item(0), cause);
    None
}

fn ways_to_choose(among: usize, size: usize) -> f64 {
    (0..size).fold(1.0, |ways, chosen| (ways * (among - chosen) as f64 / (chosen + 1) as f64).round())
}

/// Every set of `size` of the first `among` agents, in a dictionary's order.
fn sets(among: usize, size: usize) -> impl Iterator<Item = Vec<AgentId>> {
    std::iter::successors(Some(Vec::from_iter(AgentId::first(size))), move |set| {
        // The last member that can move on does, and those after it close up behind.
        let moved = (0..size).rfind(|&at| set[at].index() + size - at < among)?;
        let rest = (set[moved].index() + 1..).take(size - moved).map(AgentId::new);
        Some(set[..moved].iter().copied().chain(rest).collect())
    })
}
