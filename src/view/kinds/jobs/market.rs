//! What the hospitals make, as a pane and as text, and whether their doctors are substitutes.

use serde_json::{Value, json};

use super::JobWords;
use crate::check::complements;
use crate::machine::Subject;
use crate::market::{AgentId, PairId, Role, Written};
use crate::text::{counted, grouped};
use crate::view::json::{Json, object};
use crate::view::kinds::{MarketView, Section};
use crate::view::{Fit, Link, Pane, Row, Table, row};

/// More columns would not fit half a screen.
const MOST_COLUMNS: usize = 6;
/// With more doctors, a row for each set would not fit a screen.
const MOST_DOCTORS: usize = 4;
/// Of a table's sets, in a line.
const MOST_SETS: usize = 16;

impl<'a> MarketView<'a> for JobWords<'a> {
    fn summary(&self) -> String {
        let count = self.market.agents.hospitals().filter(|&hospital| self.market.output(hospital).is_some()).count();
        format!("{}, {}", self.0.summary(), counted(count, "output"))
    }

    fn aim(&self) -> Option<&'static str> {
        Some(
            "Each hospital earns the output of its whole set, plus what its games pay it. We look for pay that no set can better.",
        )
    }

    fn pane(&self, subject: &Subject) -> Pane<'a> {
        let (w, agents) = (*self, &self.market.agents);
        let hospitals = Vec::from_iter(agents.hospitals());
        let by_size = hospitals.iter().all(|&hospital| w.market.made_by_set(hospital).is_none());
        match hospitals.len() <= MOST_COLUMNS {
            true if by_size => w.by_size(hospitals),
            true if agents.people() <= MOST_DOCTORS => w.by_set(hospitals),
            _ => w.as_written(hospitals, subject),
        }
    }

    fn none_stable(&self) -> &'static str {
        "No allocation is exactly stable"
    }

    fn description(&self) -> Vec<Section> {
        let w = *self;
        let rows = w.market.agents.hospitals().flat_map(|hospital| {
            let answer = complements(w.market, hospital)
                .map_or("yes".into(), |witness| format!("no: {}", w.complements(hospital, &witness)));
            [
                vec![w.label(hospital).into(), "output".into(), w.output(hospital)],
                vec![String::new(), "substitutes".into(), answer],
            ]
        });
        let outputs = Section::new(w.market.agents.noun(Role::Hospital).heading(), rows);
        [outputs].into_iter().chain(self.0.description()).collect()
    }

    fn description_json(&self) -> Value {
        let j = Json(self.market);
        let entry = |hospital: AgentId| {
            let witness = complements(self.market, hospital);
            let mut entry = json!({"name": j.name(hospital), "substitutes": witness.is_none()});
            if let Some(witness) = witness {
                let (dearer, [from, to]) = witness.dearer;
                entry["substitutes_witness"] = json!({
                    "hired": j.names(witness.hired),
                    "salaries": j.amounts([witness.dropped, (dearer, from)].into_iter().chain(witness.instead)),
                    "raised": j.name(dearer),
                    "to": j.num(to),
                    "dropped": j.name(witness.dropped.0),
                });
            }
            entry
        };
        object([("hospitals", self.market.agents.hospitals().map(entry).collect())])
    }
}

impl<'a> JobWords<'a> {
    /// In a line, as the scenario gives it.
    pub(super) fn output(self, hospital: AgentId) -> String {
        let agent = &self.market.agents[hospital];
        let written = match self.market.output(hospital).map(|output| &output.written) {
            None => return format!("none: {}, worth {} if empty", counted(agent.quota, "seat"), self.num(agent.irp)),
            Some(Written::Formula(text)) => text.clone(),
            Some(Written::Table(sets)) => {
                let set = |(doctors, made): &(Vec<AgentId>, f64)| {
                    format!("{} {}", self.set(doctors.iter().copied()), self.num(*made))
                };
                let rest =
                    (sets.len() > MOST_SETS).then(|| format!("and {} more", grouped((sets.len() - MOST_SETS) as u64)));
                let listed = Vec::from_iter(sets.iter().take(MOST_SETS).map(set).chain(rest));
                if listed.is_empty() { "0".into() } else { listed.join(", ") }
            }
        };
        match agent.quota < self.market.pairs_of(hospital).len() {
            true => format!("{written}; {}", counted(agent.quota, "seat")),
            false => written,
        }
    }

    /// A column for each hospital. `line` gives a row's label, and what each hospital makes there.
    fn grid(
        self,
        heading: &str,
        hospitals: &[AgentId],
        len: usize,
        line: impl Fn(usize) -> (String, Vec<Option<f64>>) + 'a,
    ) -> Pane<'a> {
        let columns = hospitals.iter().map(|&hospital| (self.label(hospital), Fit::Number));
        let columns = Vec::from_iter([(heading, Fit::Name)].into_iter().chain(columns));
        let table = Table::lazy(&columns, len, move |index| {
            let (label, made) = line(index);
            let cell =
                |made: Option<f64>| made.filter(|made| made.is_finite()).map(|made| self.num(made)).unwrap_or_default();
            Row::new([label].into_iter().chain(made.into_iter().map(cell)))
        });
        Pane::table("Output of each set", table)
    }

    fn by_size(self, hospitals: Vec<AgentId>) -> Pane<'a> {
        let market = self.market;
        let largest = hospitals.iter().map(|&hospital| market.largest_set(hospital)).max().unwrap_or(0);
        let least = usize::from(hospitals.iter().all(|&hospital| market.agents.alone(hospital) == 0.0));
        self.grid(&market.agents.noun(Role::Doctor).many, &hospitals.clone(), largest + 1 - least, move |index| {
            let size = index + least;
            let made = |&hospital: &AgentId| {
                (size <= market.largest_set(hospital)).then(|| market.made_by_size(hospital, size))
            };
            (size.to_string(), hospitals.iter().map(made).collect())
        })
    }

    fn by_set(self, hospitals: Vec<AgentId>) -> Pane<'a> {
        let (market, people) = (self.market, self.market.agents.people());
        let least = usize::from(hospitals.iter().all(|&hospital| market.agents.alone(hospital) == 0.0));
        let of_size = |size| (0..1_usize << people).filter(move |set| set.count_ones() as usize == size);
        let sets = Vec::from_iter((least..=people).flat_map(of_size));
        self.grid("", &hospitals.clone(), sets.len(), move |index| {
            let doctors = market.agents.doctors().filter(|doctor| sets[index] >> doctor.index() & 1 == 1);
            let made = |&hospital: &AgentId| {
                let pairs: Option<Vec<PairId>> =
                    doctors.clone().map(|doctor| market.pair_between(doctor, hospital)).collect();
                Some(market.made(hospital, &pairs?))
            };
            (self.set(doctors.clone()), hospitals.iter().map(made).collect())
        })
    }

    fn as_written(self, hospitals: Vec<AgentId>, subject: &Subject) -> Pane<'a> {
        let in_play = subject.agents.iter().find_map(|agent| hospitals.binary_search(agent).ok());
        let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], hospitals.len(), move |index| {
            let hospital = hospitals[index];
            row![self.label(hospital), self.output(hospital)]
                .changed_if(in_play == Some(index))
                .linked(Link::Agent(hospital))
        });
        Pane::table("Output of each set", table.following(in_play))
    }
}
