//! What a two-sided market's hospitals make with each set of doctors.

use super::outputs::{MOST_IN_A_SET, Output, Values};
use super::worths::{MOST_SHARING_HOSPITALS, Worth, Worths};
use super::{AgentId, Bond, PairId, PairMarket};

impl PairMarket {
    pub fn output(&self, hospital: AgentId) -> Option<&Output> {
        self.outputs.by_hospital.get(hospital.index().checked_sub(self.agents.people())?)?.as_ref()
    }

    /// The most doctors that it could hire.
    pub fn largest_set(&self, hospital: AgentId) -> usize {
        self.agents[hospital].quota.min(self.pairs_of(hospital).len())
    }

    /// As [`Values::BySet`]. `None` if only the size of a set matters.
    pub fn made_by_set(&self, hospital: AgentId) -> Option<&[f64]> {
        if let Values::BySet(values) = &self.output(hospital)?.values { Some(values) } else { None }
    }

    /// For a hospital to which only the size matters. One with no output makes its `irp` from each empty seat.
    #[inline]
    pub fn made_by_size(&self, hospital: AgentId, size: usize) -> f64 {
        let agent = &self.agents[hospital];
        match self.output(hospital).map(|output| &output.values) {
            Some(Values::BySize(values)) => values.get(size).copied(),
            _ => agent.quota.checked_sub(size).map(|empty| empty as f64 * agent.irp),
        }
        .unwrap_or(f64::NEG_INFINITY)
    }

    /// What a hospital makes with the doctors of these of its pairs.
    pub fn made(&self, hospital: AgentId, set: &[PairId]) -> f64 {
        let bit = |pair: &PairId| self.pairs_of(hospital).binary_search(pair).map_or(0, |place| 1 << place);
        match self.made_by_set(hospital) {
            Some(values) => values[set.iter().map(bit).sum::<usize>()],
            None => self.made_by_size(hospital, set.len()),
        }
    }

    /// Whether it has outputs, each hospital can share what it makes in any way, and its teams can be listed.
    pub fn has_worths(&self) -> bool {
        let (people, everyone) = (self.agents.people(), self.agents.len());
        self.bond() == Some(Bond::Outputs)
            && self.surpluses().is_some()
            && people <= MOST_IN_A_SET
            && everyone - people <= MOST_SHARING_HOSPITALS
    }

    /// Each hospital with each set that it could hire. There are none unless it [`Self::has_worths`].
    pub fn worths(&self) -> &Worths {
        self.outputs.worths.get_or_init(|| {
            let hospitals = self.agents.hospitals().filter(|_| self.has_worths());
            Worths {
                teams: hospitals.flat_map(|hospital| self.teams_at(hospital)).collect(),
                alone: self.agents.ids().map(|agent| self.agents.alone(agent)).collect(),
            }
        })
    }

    fn teams_at(&self, hospital: AgentId) -> impl Iterator<Item = Worth> {
        let (pairs, table) = (self.pairs_of(hospital), self.made_by_set(hospital));
        let sets =
            (1..1_usize << pairs.len()).filter(move |set| set.count_ones() as usize <= self.largest_set(hospital));
        sets.map(move |set| {
            let made = table.map_or_else(|| self.made_by_size(hospital, set.count_ones() as usize), |table| table[set]);
            let members = pairs.iter().enumerate().filter(|(place, _)| set >> place & 1 == 1).map(|(_, &id)| &self[id]);
            members.fold(Worth { doctors: 0, hospital: Some(hospital), worth: made }, |team, pair| Worth {
                doctors: team.doctors | 1 << pair.doctor().index(),
                worth: team.worth + pair.game.surplus().unwrap_or(0.0),
                ..team
            })
        })
    }
}
