//! Supervisors, each with one list and one quota over several hospitals.

use rustc_hash::FxHashMap;

use super::{AgentId, Listed, Name};

#[derive(Debug)]
pub struct Supervisor {
    pub name: Name,
    pub quota: usize,
    pub hospitals: Vec<AgentId>,
    /// As written.
    pub list: Vec<Listed>,
    places: FxHashMap<AgentId, usize>,
}

impl Supervisor {
    pub fn new(name: Name, quota: usize, hospitals: Vec<AgentId>, list: Vec<Listed>) -> Self {
        let places = list.iter().enumerate().map(|(place, listed)| (listed.agent, place)).collect();
        Self { name, quota, hospitals, list, places }
    }

    /// Where the doctor is written on the list, from 0.
    pub fn place(&self, doctor: AgentId) -> Option<usize> {
        self.places.get(&doctor).copied()
    }

    pub fn rank(&self, doctor: AgentId) -> Option<u32> {
        self.place(doctor).map(|place| self.list[place].rank)
    }
}

#[derive(Debug, Default)]
pub struct Supervisors {
    list: Vec<Supervisor>,
    by_hospital: FxHashMap<AgentId, usize>,
}

impl Supervisors {
    pub fn add(&mut self, supervisor: Supervisor) {
        self.by_hospital.extend(supervisor.hospitals.iter().map(|&hospital| (hospital, self.list.len())));
        self.list.push(supervisor);
    }

    pub fn index_over(&self, hospital: AgentId) -> Option<usize> {
        self.by_hospital.get(&hospital).copied()
    }

    pub fn over(&self, hospital: AgentId) -> Option<&Supervisor> {
        self.index_over(hospital).map(|index| &self.list[index])
    }
}

impl std::ops::Deref for Supervisors {
    type Target = [Supervisor];
    fn deref(&self) -> &[Supervisor] {
        &self.list
    }
}
