//! Builds a `Coalitions` market, whose teams all have fixed payoffs or all share a worth.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::crew::{Crews, Purpose};
use super::every_team::{self, Members};
use super::{Cast, Faults, Place, Urn};
use crate::market::{
    AgentId, Agents, Givens, MOST_IN_A_SET, MOST_SHARING_HOSPITALS, Market, Role, Team, TeamMarket, Worth, WorthMarket,
    Worths,
};
use crate::order::distinct;
use crate::scenario::document::{Document, Number, TeamEntry};
use crate::text;

const NO_DOCTOR: &str = "a team needs at least one doctor";

/// `None` if nothing further could be checked.
pub fn build(document: &Document, cast: Cast, epsilon: f64, urn: &Urn, faults: &mut Faults) -> Option<Market> {
    let has_worths = match (&document.every_team, document.teams.first()) {
        (Some(rule), _) => rule.worth.is_some(),
        (None, first) => first.is_some_and(shares_a_worth),
    };
    let crews = Crews::new(&cast, urn);
    let givens = |givens| Givens { seed: urn.is_used.get().then_some(urn.seed), ..givens };
    if has_worths {
        let teams = worths(document, &crews, faults)?;
        let scale = teams.iter().map(|team| team.worth.abs()).fold(0.0, f64::max);
        let (precision, agents) = (super::precision(epsilon, &cast.agents, scale, faults), cast.agents);
        let worths = Worths { teams, alone: agents.ids().map(|agent| agents[agent].irp).collect() };
        return Some(Market::Worths(Arc::new(WorthMarket { agents, precision, givens: givens(cast.givens), worths })));
    }
    let teams = fixed_teams(document, &crews, faults)?;
    let scale = teams.iter().flat_map(|team| &team.members).map(|member| member.1.abs()).fold(0.0, f64::max);
    let (precision, agents) = (super::precision(epsilon, &cast.agents, scale, faults), cast.agents);
    Some(Market::Teams(Arc::new(TeamMarket {
        agents,
        precision,
        givens: givens(cast.givens),
        teams,
        has_a_rule: document.every_team.is_some(),
    })))
}

fn shares_a_worth(entry: &TeamEntry) -> bool {
    entry.members.is_some() || entry.worth.is_some()
}

/// Whether the line has just the fields that this market's teams need.
fn has_its_fields(entry: &TeamEntry, has_worths: bool, place: Place<'_>, faults: &mut Faults) -> bool {
    let has_payoffs = entry.doctors.is_some() || entry.hospital.is_some() || entry.play.is_some();
    let cause = match (shares_a_worth(entry), has_payoffs) {
        (true, true) => "a team has members and a worth, or else doctors, hospital and play, but not some of each",
        (true, false) if !has_worths => {
            "this team shares a worth, but the others have fixed payoffs; all must be alike"
        }
        (false, true) if has_worths => "this team has fixed payoffs, but the others share a worth; all must be alike",
        _ if has_worths && entry.members.is_none() => "the field \"members\" is missing",
        _ if has_worths && entry.worth.is_none() => "the field \"worth\" is missing",
        _ if !has_worths && entry.doctors.is_none() => "the field \"doctors\" is missing",
        _ => return true,
    };
    faults.error(place, cause);
    false
}

/// Those that `every_team` adds to the teams that are `listed`.
fn unlisted(
    document: &Document,
    listed: impl Iterator<Item = Members>,
    crews: &Crews<'_>,
    faults: &mut Faults,
) -> Option<Vec<Members>> {
    let Some(rule) = &document.every_team else { return Some(Vec::new()) };
    let (listed, mut teams) = (FxHashSet::from_iter(listed), every_team::members(rule, crews, faults)?);
    teams.retain(|members| !listed.contains(members));
    Some(teams)
}

fn by_side(members: impl Iterator<Item = AgentId>, agents: &Agents) -> Members {
    let (hospitals, doctors): (Vec<_>, Vec<_>) = members.partition(|&member| agents.is_hospital(member));
    (distinct(doctors), hospitals.first().copied())
}

fn fixed_teams(document: &Document, crews: &Crews<'_>, faults: &mut Faults) -> Option<Vec<Team>> {
    let (list, place) = (Place::top("teams"), Place::top("every_team"));
    let lines = document.teams.iter().enumerate();
    let mut teams =
        Vec::from_iter(lines.filter_map(|(index, entry)| fixed_team(entry, crews, list.item(index), faults)));
    let listed = teams.iter().map(|team| by_side(team.agents(), &crews.cast.agents));
    // It stops at the first team at fault, since most would be alike.
    for (doctors, hospital) in unlisted(document, listed, crews, faults)? {
        let rule = document.every_team.as_ref()?;
        let paid = doctors.iter().map(|&doctor| (doctor, Purpose::Doctor(doctor), "doctor", &rule.doctor));
        let paid = paid.chain(hospital.map(|hospital| (hospital, Purpose::Hospital, "hospital", &rule.hospital)));
        let members = paid.map(|(agent, purpose, field, formula): (_, _, _, &Option<Number>)| {
            Some((agent, crews.of(&doctors, hospital, purpose).number(place.field(field), formula.as_ref()?, faults)?))
        });
        teams.push(Team { members: members.collect::<Option<_>>()?, play: String::new() });
    }
    Some(teams)
}

fn fixed_team(entry: &TeamEntry, crews: &Crews<'_>, place: Place<'_>, faults: &mut Faults) -> Option<Team> {
    let written = &has_its_fields(entry, false, place, faults).then_some(entry)?.doctors.as_ref()?.0;
    let (agents, list, host) = (&crews.cast.agents, place.field("doctors"), place.field("hospital"));
    if written.is_empty() {
        faults.error(list, NO_DOCTOR);
    }
    faults.distinct(list, "doctor", written.iter().map(|member| &member.0));
    let found =
        written.iter().enumerate().map(|(at, member)| faults.agent(list.item(at), agents, &member.0, Role::Doctor));
    let found = Vec::from_iter(found);
    let hospital = entry
        .hospital
        .as_ref()
        .and_then(|host_entry| faults.agent(host.item(0), agents, &host_entry.0, Role::Hospital));
    let (doctors, mut members) = (Vec::from_iter(found.iter().flatten().copied()), Vec::new());
    for (index, (doctor, (_, payoff))) in found.into_iter().zip(written).enumerate() {
        let Some(doctor) = doctor else { continue };
        let payoff = crews.of(&doctors, hospital, Purpose::Doctor(doctor)).number(list.value(index), payoff, faults);
        members.extend(payoff.map(|payoff| (doctor, payoff)));
    }
    if let Some((_, payoff)) = &entry.hospital {
        members.extend(hospital.zip(crews.of(&doctors, hospital, Purpose::Hospital).number(
            host.item(1),
            payoff,
            faults,
        )));
    }
    Some(Team { members, play: text::paragraph(entry.play.as_deref().unwrap_or_default()) })
}

fn worths(document: &Document, crews: &Crews<'_>, faults: &mut Faults) -> Option<Vec<Worth>> {
    let (agents, list, rule) = (&crews.cast.agents, Place::top("teams"), Place::top("every_team"));
    for (field, role, most) in
        [("doctors", Role::Doctor, MOST_IN_A_SET), ("hospitals", Role::Hospital, MOST_SHARING_HOSPITALS)]
    {
        let (noun, count) = (agents.noun(role), agents.side(role).len());
        if count > most {
            let cause = format!("there are {}, and the limit is {most} where teams share a worth", noun.counted(count));
            faults.error(Place::top(field), cause);
            return None;
        }
    }
    let worth = |(doctors, hospital): &Members, place: Place<'_>, number: Option<&Number>, faults: &mut Faults| {
        let worth = crews.of(doctors, *hospital, Purpose::Worth).number(place.field("worth"), number?, faults)?;
        Some(Worth { doctors: doctors.iter().map(|doctor| 1 << doctor.index()).sum(), hospital: *hospital, worth })
    };
    let (mut teams, mut listed) = (Vec::new(), FxHashSet::default());
    for (index, entry) in document.teams.iter().enumerate() {
        let place = list.item(index);
        let Some(members) = sharers(entry, agents, place, faults) else { continue };
        teams.extend(worth(&members, place, entry.worth.as_ref(), faults));
        if !listed.insert(members) {
            let names = Vec::from_iter(entry.names());
            faults.error(place.field("members"), format!("the team {names:?} is given twice"));
        }
    }
    for members in unlisted(document, listed.into_iter(), crews, faults)? {
        teams.push(worth(&members, rule, document.every_team.as_ref()?.worth.as_ref(), faults)?);
    }
    Some(teams)
}

fn sharers(entry: &TeamEntry, agents: &Agents, place: Place<'_>, faults: &mut Faults) -> Option<Members> {
    let names = has_its_fields(entry, true, place, faults).then_some(entry)?.members.as_ref()?;
    let (list, errors, mut members) = (place.field("members"), faults.errors.count(), Vec::new());
    faults.distinct(list, "member", names.iter());
    for (index, name) in names.iter().enumerate() {
        match agents.find(name) {
            None => faults.error_with(list.item(index), format!("there is no agent \"{name}\""), || {
                text::suggestion(name, agents.names())
            }),
            Some(found)
                if agents.is_hospital(found) && members.iter().any(|&own| own != found && agents.is_hospital(own)) =>
            {
                faults.error(list.item(index), format!("a team has {} at most", agents.noun_of(found).counted(1)));
            }
            Some(found) => members.push(found),
        }
    }
    let members = (faults.errors.count() == errors).then(|| by_side(members.into_iter(), agents))?;
    if members.0.is_empty() {
        faults.error(list, NO_DOCTOR);
        return None;
    }
    Some(members)
}
