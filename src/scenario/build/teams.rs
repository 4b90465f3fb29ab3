//! Builds a `Coalitions` market.

use super::{Faults, Names, Place};
use crate::market::{Agents, Role, Team, TeamMarket};
use crate::scenario::document::{Document, TeamEntry};
use crate::text;

pub fn build(document: &Document, agents: Agents, epsilon: f64, faults: &mut Faults) -> TeamMarket {
    let list = Place::top("teams");
    let teams: Vec<Team> = document
        .teams
        .iter()
        .enumerate()
        .map(|(index, entry)| team(entry, &agents, list.item(index), faults))
        .collect();
    let scale = teams.iter().flat_map(|team| &team.members).map(|member| member.1.abs()).fold(0.0, f64::max);
    TeamMarket { precision: super::precision(epsilon, &agents, scale, faults), agents, teams }
}

fn team(entry: &TeamEntry, agents: &Agents, place: Place<'_>, faults: &mut Faults) -> Team {
    let (doctors, hospital) = (place.field("doctors"), place.field("hospital"));
    if entry.doctors.0.is_empty() {
        faults.error(doctors, "a team needs at least one doctor");
    }
    faults.distinct(doctors, "doctor", entry.doctors.0.iter().map(|member| &member.0));
    let mut members = Vec::new();
    for (index, (name, payoff)) in entry.doctors.0.iter().enumerate() {
        let payoff = Names::of(&[]).number(doctors.value(index), payoff, faults);
        members.extend(faults.agent(doctors.item(index), agents, name, Role::Doctor).map(|doctor| (doctor, payoff)));
    }
    if let Some((name, payoff)) = &entry.hospital {
        let payoff = Names::of(&[]).number(hospital.item(1), payoff, faults);
        members.extend(faults.agent(hospital.item(0), agents, name, Role::Hospital).map(|hospital| (hospital, payoff)));
    }
    Team { members, play: text::paragraph(entry.play.as_deref().unwrap_or_default()) }
}
