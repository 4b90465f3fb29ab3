//! Words for couples of doctors and for supervisors.

use super::names::PairWords;
use super::ranks::RankWords;
use crate::check::{Audit, Welcome};
use crate::market::{AgentId, Household, Listed, Places, Supervisor};
use crate::text::{counted, listed, ordinal};

impl PairWords<'_> {
    /// `(north, none)`.
    pub fn places(self, places: Places) -> String {
        let [first, second] = places.map(|place| place.map_or("none", |hospital| self.label(hospital)));
        format!("({first}, {second})")
    }

    /// A single, or `ana and ben`.
    pub fn applicant(self, doctor: AgentId) -> String {
        self.names(self.market.households.applying_with(doctor))
    }

    /// Whose list a hospital follows: its supervisor's, or its own.
    pub fn judge(self, hospital: AgentId) -> String {
        self.market.supervisors.over(hospital).map_or(self.name(hospital), |supervisor| &supervisor.name).to_owned()
    }

    pub fn overload(self, (supervisor, load): (&Supervisor, usize)) -> String {
        format!("{} holds {load}, but has a quota of {}", supervisor.name, supervisor.quota)
    }
}

impl RankWords<'_> {
    pub fn misplacement(self, audit: &Audit<'_>, household: &Household) -> String {
        format!("{} do not list {}", self.names(household.members), self.places(household.places(audit.allocation)))
    }

    /// `ana and ben prefer (north, south) to no places; north has a free seat for ana, and south prefers ben to cleo`.
    pub fn joint_block(self, audit: &Audit<'_>, (household, places): (&Household, Places)) -> String {
        let now = Some(household.places(audit.allocation)).filter(|now| *now != [None; 2]);
        let reason = |(hospital, doctors): (AgentId, &[AgentId])| {
            let (name, held) = (self.name(hospital), audit.held_by(hospital));
            let others: Vec<AgentId> =
                held.iter().map(|held| held.agent).filter(|held| !doctors.contains(held)).collect();
            let (who, kept) = (self.names(doctors.iter().copied()), self.market.agents[hospital].quota - doctors.len());
            match others.get(kept..).unwrap_or_default() {
                _ if held.len() - others.len() == doctors.len() => format!("{name} already has {who}"),
                [] => format!("{name} has room for {who}"),
                dropped => format!("{name} prefers {who} to {}", self.names(dropped.iter().copied())),
            }
        };
        format!(
            "{} prefer {} to {}; {}",
            self.names(household.members),
            self.places(places),
            now.map_or("having no places".into(), |now| self.places(now)),
            household.arrivals(places).map(reason).collect::<Vec<_>>().join(", and ")
        )
    }

    /// Why a couple does not have a pair of places that it would prefer.
    pub fn joint_refusal(self, audit: &Audit<'_>, household: &Household, places: Places) -> String {
        let Some((hospital, doctors)) =
            household.arrivals(places).find(|&(hospital, doctors)| !audit.takes(hospital, doctors))
        else {
            return format!(
                "Nothing stands in their way: {}. They block.",
                self.joint_block(audit, (household, places))
            );
        };
        let alone = doctors.iter().filter(|&&doctor| !audit.takes(hospital, &[doctor]));
        let reason = alone.filter_map(|&doctor| self.reluctance(audit, hospital, doctor)).next();
        let reason = reason.unwrap_or_else(|| format!("{} would take either, but not both", self.name(hospital)));
        format!("{} would prefer {}, but {reason}.", self.names(household.members), self.places(places))
    }

    /// Why a member of a couple is not at this hospital.
    pub fn member_apart(self, audit: &Audit<'_>, household: &Household, member: AgentId, hospital: AgentId) -> String {
        let puts_her_there = |option: &&Places| option[household.slot(member)] == Some(hospital);
        let wanted: Vec<Places> = household.better(audit.allocation).iter().filter(puts_her_there).copied().collect();
        let (both, there) =
            (self.names(household.members), format!("that puts {} at {}", self.name(member), self.name(hospital)));
        match wanted[..] {
            [] if household.options.iter().any(|option| puts_her_there(&option)) => {
                format!(
                    "{both} prefer {} to any pair of places {there}.",
                    self.places(household.places(audit.allocation))
                )
            }
            [] => format!("{both} list no pair of places {there}."),
            _ => wanted
                .iter()
                .take(3)
                .map(|&places| self.joint_refusal(audit, household, places))
                .collect::<Vec<_>>()
                .join(" "),
        }
    }

    /// Why a supervisor would let the doctor have a free seat. `None` if that is not the question.
    pub(super) fn welcome(self, audit: &Audit<'_>, hospital: AgentId, doctor: AgentId) -> Option<String> {
        let supervisor = &self.market.supervisors.over(hospital)?.name;
        let (name, place) = (self.name(doctor), self.name(hospital));
        let held = audit.held_by(hospital);
        if let Some(worst) = held.last().filter(|_| held.len() >= self.market.agents[hospital].quota) {
            return Some(format!("{supervisor} prefers {name} to {} there", self.name(worst.agent)));
        }
        Some(match audit.welcome(hospital, doctor)? {
            Welcome::HasRoom => format!("both {place} and {supervisor} have room"),
            Welcome::HoldsHer => format!("{place} has a seat, and {supervisor} already holds {name}"),
            Welcome::PrefersHerTo(worst) => {
                format!("{place} has a seat, and {supervisor} prefers {name} to {}", self.name(worst))
            }
        })
    }

    /// Why a supervisor keeps the doctor from this hospital, if it does.
    pub(super) fn supervisors_refusal(
        self,
        audit: &Audit<'_>,
        index: usize,
        hospital: AgentId,
        doctor: AgentId,
    ) -> Option<String> {
        let (supervisor, name) = (&self.market.supervisors[index], self.name(doctor));
        let Some(rank) = supervisor.rank(doctor) else {
            return Some(format!("{} does not list {name}", supervisor.name));
        };
        let (full, held) = match audit.held_by(hospital) {
            held if held.len() >= self.market.agents[hospital].quota => (self.name(hospital), held),
            _ if audit.welcome(hospital, doctor).is_none() => (supervisor.name.as_str(), audit.supervised_by(index)),
            _ => return None,
        };
        let Some(&Listed { agent: worst, rank: worst_rank }) = held.last() else {
            return Some(format!("{full} has no seats"));
        };
        let (verb, to) = if worst_rank == rank { ("ties", "with") } else { ("prefers", "to") };
        (worst_rank <= rank).then(|| {
            let [worst, own] = [(self.name(worst), worst_rank), (name, rank)]
                .map(|(name, rank)| format!("{name} ({})", ordinal(rank)));
            let judge = if full == supervisor.name { String::new() } else { format!(" {}", supervisor.name) };
            format!("{full} is full, and{judge} {verb} {worst} {to} {own}")
        })
    }

    /// `ito (2 seats over p1 and p2)`.
    pub fn supervisor(self, supervisor: &Supervisor) -> String {
        let hospitals = listed(supervisor.hospitals.iter().map(|&hospital| self.name(hospital)));
        format!("{} ({} over {hospitals})", supervisor.name, counted(supervisor.quota, "seat"))
    }
}
