//! Removes parts of a document, along with everything that mentions them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Document, GameEntry, Key, OutputEntry, Rank};
use crate::market::Name;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Agent(Name),
    Game(usize),
    /// Of `surplus`, by row and column.
    Cell(usize, usize),
    Contract(Name),
    Team(usize),
    /// Two agents' mentions of each other in their rankings.
    Mention(Name, Name),
    /// In this game: a row or a menu's option.
    Row(usize, usize),
    Column(usize, usize),
    /// In this hospital: a ranked set, or a line of `chooses` or of `output`.
    Choice(usize, usize),
    /// In this couple: a pair of places.
    Places(usize, usize),
    /// The bond of the couple that this doctor is in. Each member is left with her own places.
    Household(Name),
}

impl Part {
    /// Agents; then what joins them; then the details of that.
    pub const LEVELS: usize = 3;
}

fn retain_indexed<T>(items: &mut Vec<T>, keep: impl Fn(usize, &T) -> bool) {
    let mut indices = 0..;
    items.retain(|item| indices.next().is_some_and(|index| keep(index, item)));
}

fn thinned(ranks: &[Rank], stays: impl Fn(&Name) -> bool) -> Vec<Rank> {
    let thinned = |rank: &Rank| Rank::of(rank.names().iter().filter(|name| stays(name)).cloned().collect());
    ranks.iter().map(thinned).filter(|rank| !rank.names().is_empty()).collect()
}

impl Document {
    pub fn parts(&self, level: usize) -> Vec<Part> {
        match level {
            0 => self.everyone().map(|agent| Part::Agent(agent.name.clone())).collect(),
            1 => {
                let mentions = self.everyone().filter(|_| self.kind.has_couples()).flat_map(|agent| {
                    let listed = agent.prefers.iter().flatten().flat_map(Rank::names);
                    listed.map(|other| Part::Mention(agent.name.clone(), other.clone()))
                });
                let contracts = self.contracts.0.iter().map(|contract| Part::Contract(contract.0.clone()));
                let cells = self.surplus.iter().flatten().enumerate().flat_map(|(row, cells)| {
                    (0..cells.len())
                        .filter(|&column| cells[column].is_some())
                        .map(move |column| Part::Cell(row, column))
                });
                (0..self.games.0.len())
                    .map(Part::Game)
                    .chain((0..self.teams.len()).map(Part::Team))
                    .chain(contracts)
                    .chain(cells)
                    .chain(mentions)
                    .collect()
            }
            _ => {
                let actions = self.games.0.iter().enumerate().flat_map(|(index, (_, game))| {
                    let [rows, columns] = match game {
                        GameEntry::Menu(options) => [options.0.len(), 0],
                        GameEntry::Matrix(game) => [game.a.len(), game.a.first().map_or(0, Vec::len)],
                        _ => [0, 0],
                    };
                    (0..rows)
                        .map(move |row| Part::Row(index, row))
                        .chain((0..columns).map(move |column| Part::Column(index, column)))
                });
                let choices = self.hospitals.iter().enumerate().flat_map(|(index, hospital)| {
                    let count = match hospital.output.as_deref() {
                        Some(OutputEntry::Table(sets)) => Some(sets.len()),
                        _ if self.kind.has_couples() => None,
                        _ => hospital.prefers.as_ref().map(Vec::len).or(hospital.chooses.as_ref().map(Vec::len)),
                    };
                    (0..count.unwrap_or(0)).map(move |choice| Part::Choice(index, choice))
                });
                let places = self.couples.iter().enumerate().flat_map(|(index, couple)| {
                    (0..couple.prefers.len()).map(move |option| Part::Places(index, option))
                });
                actions.chain(choices).chain(places).collect()
            }
        }
    }

    /// The result may be invalid, as when a matrix loses its last row.
    pub fn without(&self, parts: &[Part]) -> Self {
        let parts: FxHashSet<&Part> = parts.iter().collect();
        let is_gone = |name: &Name| parts.contains(&Part::Agent(name.clone()));
        let has_gone = |(a, b): &Key| is_gone(a) || is_gone(b);
        let mut document = self.clone();
        document.drop_details(&parts);
        document.loosen_bonds(&parts);
        if let Some(rows) = &mut document.surplus {
            for (row, column) in parts
                .iter()
                .filter_map(|&part| if let Part::Cell(row, column) = *part { Some((row, column)) } else { None })
            {
                rows[row][column] = None;
            }
            let [has_row, has_column] = [&self.doctors, &self.hospitals]
                .map(|side| side.iter().map(|agent| !is_gone(&agent.name)).collect::<Vec<_>>());
            retain_indexed(rows, |row, _| has_row[row]);
            rows.iter_mut().for_each(|cells| retain_indexed(cells, |column, _| has_column[column]));
        }

        retain_indexed(&mut document.games.0, |index, (key, _)| !has_gone(key) && !parts.contains(&Part::Game(index)));
        document.start.iter_mut().for_each(|start| start.0.retain(|(key, _)| !has_gone(key)));
        retain_indexed(&mut document.teams, |index, team| {
            !parts.contains(&Part::Team(index)) && !team.names().any(is_gone)
        });
        document.contracts.0.retain(|(name, key)| !has_gone(key) && !parts.contains(&Part::Contract(name.clone())));
        let contracts: FxHashSet<Name> = document.contracts.0.iter().map(|contract| contract.0.clone()).collect();
        for list in [&mut document.agents, &mut document.doctors, &mut document.hospitals] {
            list.retain(|agent| !is_gone(&agent.name));
            for agent in list {
                if let Some(OutputEntry::Table(sets)) = agent.output.as_deref_mut() {
                    sets.retain(|set| !set.doctors.iter().any(is_gone));
                }
                if self.kind.has_couples() {
                    let is_cut = |a: &Name, b: &Name| parts.contains(&Part::Mention(a.clone(), b.clone()));
                    let stays =
                        |other: &Name| !is_gone(other) && !is_cut(&agent.name, other) && !is_cut(other, &agent.name);
                    agent.prefers = agent.prefers.as_ref().map(|ranks| thinned(ranks, stays));
                } else {
                    let all_stay = |names: &[Name]| names.iter().all(|name| contracts.contains(name));
                    agent.prefers.iter_mut().for_each(|ranks| ranks.retain(|rank| all_stay(rank.names())));
                    agent.ranks.iter_mut().for_each(|ranks| ranks.retain(|name| contracts.contains(name)));
                    agent.chooses.iter_mut().for_each(|choices| choices.retain(|choice| all_stay(&choice.from)));
                }
            }
        }
        document
    }

    fn loosen_bonds(&mut self, parts: &FxHashSet<&Part>) {
        let stays = |name: &Name| !parts.contains(&Part::Agent(name.clone()));
        let mut own_lists = FxHashMap::default();
        for (index, couple) in self.couples.iter_mut().enumerate() {
            let is_broken = |name: &Name| !stays(name) || parts.contains(&Part::Household(name.clone()));
            if couple.members().into_iter().any(is_broken) {
                own_lists.extend([0, 1].map(|slot| (couple.members()[slot].clone(), couple.list_of(slot))));
            }
            retain_indexed(&mut couple.prefers, |option, (first, second)| {
                !parts.contains(&Part::Places(index, option)) && first.iter().chain(second).all(stays)
            });
        }
        self.couples.retain(|couple| !own_lists.contains_key(&couple.doctors.0));
        for doctor in &mut self.doctors {
            doctor.prefers = own_lists.remove(&doctor.name).or(doctor.prefers.take());
        }
        for supervisor in &mut self.supervisors {
            supervisor.hospitals.retain(stays);
            supervisor.prefers = supervisor.prefers.as_ref().map(|ranks| thinned(ranks, stays));
        }
        self.supervisors.retain(|supervisor| !supervisor.hospitals.is_empty());
    }

    fn drop_details(&mut self, parts: &FxHashSet<&Part>) {
        for (index, (_, game)) in self.games.0.iter_mut().enumerate() {
            let has_row = |row| !parts.contains(&Part::Row(index, row));
            let has_column = |column| !parts.contains(&Part::Column(index, column));
            match game {
                GameEntry::Menu(options) => retain_indexed(&mut options.0, |row, _| has_row(row)),
                GameEntry::Matrix(game) => {
                    for grid in [&mut game.a].into_iter().chain(&mut game.b) {
                        retain_indexed(grid, |row, _| has_row(row));
                        grid.iter_mut().for_each(|row| retain_indexed(row, |column, _| has_column(column)));
                    }
                    game.rows.iter_mut().for_each(|names| retain_indexed(names, |row, _| has_row(row)));
                    game.cols.iter_mut().for_each(|names| retain_indexed(names, |column, _| has_column(column)));
                }
                _ => {}
            }
        }
        for (index, hospital) in self.hospitals.iter_mut().enumerate() {
            let stays = |choice| !parts.contains(&Part::Choice(index, choice));
            match hospital.output.as_deref_mut() {
                Some(OutputEntry::Table(sets)) => retain_indexed(sets, |set, _| stays(set)),
                _ => hospital.prefers.iter_mut().for_each(|sets| retain_indexed(sets, |choice, _| stays(choice))),
            }
            hospital.chooses.iter_mut().for_each(|choices| retain_indexed(choices, |choice, _| stays(choice)));
        }
    }
}
