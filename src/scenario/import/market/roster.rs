//! An imported market of rankings, by index.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::market::{AgentId, Groups, Listed, Market, Name, Noun, Rankings, Role};
use crate::scenario::document::{AgentEntry, Document, HouseholdEntry, Number, ScenarioKind, SupervisorEntry};
use crate::scenario::import::sheet::{Entry, Lists};
use crate::scenario::indexed::{Indexed, spelled_out};
use crate::text;

/// How many entries of a list are shown.
const SHOWN: usize = 6;

#[derive(Default)]
pub struct Side {
    pub names: Vec<Name>,
    /// Of indices into the other side.
    pub lists: Lists,
}

#[derive(Default)]
pub struct Roster {
    /// The doctors, or the roommates.
    pub people: Side,
    pub hospitals: Option<Side>,
    pub quotas: Vec<f64>,
    pub nouns: Option<[Noun; 2]>,
    /// Set if only the hospitals gave lists.
    pub is_by_hospitals: bool,
    /// The share of the files' entries that could not be used.
    pub misfit: f64,
    /// Their names before any letter was put in front.
    pub spelled_hospitals: Vec<Name>,
    pub households: Vec<HouseholdEntry>,
    pub supervisors: Vec<SupervisorEntry>,
}

impl Roster {
    /// A market that was read some other way, so that the same account can be given of it.
    pub fn of(market: &Market) -> Self {
        let (agents, people) = (market.agents(), market.agents().people());
        let side = |ids: &mut dyn Iterator<Item = AgentId>| {
            let mut side = Side::default();
            for id in ids {
                side.names.push(agents.name(id).into());
                let index =
                    |other: AgentId| (other.index() - if agents.is_hospital(other) { people } else { 0 }) as u32;
                let list = market.rankings().map_or(&[][..], |lists| lists.of(id));
                side.lists
                    .push_valued(list.iter().map(|listed| (index(listed.agent), -f64::from(listed.rank))).collect());
            }
            side
        };
        Self {
            people: side(&mut agents.doctors()),
            hospitals: (people < agents.len()).then(|| side(&mut agents.hospitals())),
            quotas: agents.hospitals().map(|id| agents[id].quota as f64).collect(),
            nouns: Some([Role::Doctor, Role::Hospital].map(|role| agents.noun(role).clone())),
            ..Self::default()
        }
    }

    /// The size of the market and its first list, by which a person can see that it is theirs.
    pub fn account(&self) -> impl Iterator<Item = String> {
        [self.summary()].into_iter().chain(self.sentences().take(1))
    }

    /// Whether the people have the same names and lists.
    pub fn has_same_people(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|roster| {
            let listed = roster.hospitals.as_ref().unwrap_or(&roster.people);
            roster.people.lists.entries.iter().map(|entry| (&listed.names[entry.name as usize], entry.is_tied))
        });
        let [lengths, other_lengths] = [self, other].map(|roster| roster.people.lists.iter().map(<[_]>::len));
        self.people.names == other.people.names && lengths.eq(other_lengths) && own.eq(others)
    }

    /// Whether it is the same market, with the hospitals in any order.
    pub fn is_same(&self, other: &Self) -> bool {
        fn hospitals(roster: &Roster) -> Option<FxHashMap<&Name, (f64, &[Entry])>> {
            let side = roster.hospitals.as_ref()?;
            Some(side.names.iter().zip(roster.quotas.iter().copied().zip(side.lists.iter())).collect())
        }
        self.has_same_people(other)
            && hospitals(self) == hospitals(other)
            && (&self.households, &self.supervisors) == (&other.households, &other.supervisors)
    }

    /// How many entries are for someone who does not list their owner.
    pub fn unreturned(&self) -> usize {
        let (own, others) = (&self.people.lists, &self.hospitals.as_ref().unwrap_or(&self.people).lists);
        own.entries.len() + others.entries.len() - 2 * own.returned_by(others).entries.len()
    }

    /// Whether any two list each other.
    pub fn has_a_pair(&self) -> bool {
        let others = &self.hospitals.as_ref().unwrap_or(&self.people).lists;
        // The first entry nearly always shows it, which saves a pass over them all.
        let is_returned = |first: &Entry| others.of(first.name as usize).iter().any(|entry| entry.name == 0);
        self.people.lists.iter().next().and_then(<[_]>::first).is_some_and(is_returned)
            || !self.people.lists.returned_by(others).entries.is_empty()
    }

    /// `3 doctors and 2 hospitals, with 4 seats`.
    pub fn summary(&self) -> String {
        let Some(hospitals) = &self.hospitals else { return text::counted(self.people.names.len(), "roommate") };
        let usual = || [Role::Doctor, Role::Hospital].map(|role| Noun::regular(role.noun()));
        let [person, place] = self.nouns.clone().unwrap_or_else(usual);
        let seats = text::counted(self.quotas.iter().sum::<f64>() as u64, "seat");
        format!(
            "{} and {}, with {seats}",
            person.counted(self.people.names.len()),
            place.counted(hospitals.names.len())
        )
    }

    /// Each list that the files gave, in words: `Ana lists North, then South or East`.
    pub fn sentences(&self) -> impl Iterator<Item = String> {
        let hospitals = self.hospitals.as_ref().unwrap_or(&self.people);
        let (own, others) = if self.is_by_hospitals { (hospitals, &self.people) } else { (&self.people, hospitals) };
        (0..own.names.len()).map(|owner| sentence(own, owner, others))
    }

    /// The first hospital's seats and list, in words.
    pub fn first_hospital(&self) -> Option<String> {
        let (hospitals, seats) = (self.hospitals.as_ref()?, text::counted(*self.quotas.first()? as u64, "seat"));
        Some(format!("{}, and has {seats}", sentence(hospitals, 0, &self.people)))
    }

    pub fn has_bonds(&self) -> bool {
        !self.households.is_empty() || !self.supervisors.is_empty()
    }

    /// With its bonds, in place of the lists that they stand for.
    pub fn spelled_out(&self) -> Document {
        let Indexed { document, lists } = self.indexed();
        let mut document = spelled_out(document, lists.as_deref());
        let members = self.households.iter().flat_map(HouseholdEntry::members);
        let bound: FxHashSet<&Name> = members.chain(self.supervisors.iter().flat_map(|own| &own.hospitals)).collect();
        let agents = document.doctors.iter_mut().chain(&mut document.hospitals);
        agents.filter(|agent| bound.contains(&agent.name)).for_each(|agent| agent.prefers = None);
        Document { couples: self.households.clone(), supervisors: self.supervisors.clone(), ..document }
    }

    pub fn indexed(&self) -> Indexed {
        let sides = [(&self.people, self.hospitals.as_ref().map_or(0, |_| self.people.names.len()))].into_iter();
        let sides = sides.chain(self.hospitals.iter().map(|hospitals| (hospitals, 0)));
        let mut lists = Groups::with_capacity(sides.clone().map(|(side, _)| side.lists.entries.len()).sum());
        for (side, first_other) in sides {
            for list in side.lists.iter() {
                let mut rank = 0;
                for entry in list {
                    rank += u32::from(!entry.is_tied);
                    lists.push(Listed { agent: AgentId::new(first_other + entry.name as usize), rank });
                }
                lists.end_group();
            }
        }
        Indexed { document: self.without_lists(), lists: Some(Rankings::new(lists).into()) }
    }

    fn without_lists(&self) -> Document {
        let entry = |name: &Name| AgentEntry { name: name.clone(), prefers: Some(Vec::new()), ..AgentEntry::default() };
        let entries = |side: &Side| -> Vec<AgentEntry> { side.names.iter().map(entry).collect() };
        let Some(others) = &self.hospitals else {
            let agents = entries(&self.people);
            return Document { kind: ScenarioKind::Roommates, agents, ..Document::default() };
        };
        let mut hospitals = entries(others);
        for (hospital, &quota) in hospitals.iter_mut().zip(&self.quotas) {
            hospital.quota = (quota != 1.0).then_some(Number::Plain(quota));
        }
        let sides = self.nouns.as_ref().map(|nouns| nouns.each_ref().map(Noun::to_string).into());
        Document { sides, doctors: entries(&self.people), hospitals, ..Document::default() }
    }
}

fn sentence(own: &Side, owner: usize, others: &Side) -> String {
    let (list, name) = (own.lists.of(owner), |name: &str| text::message(name, 60));
    let mut words = format!("{} lists {}", name(&own.names[owner]), if list.is_empty() { "nobody" } else { "" });
    for (at, entry) in list.iter().enumerate().take(SHOWN) {
        words += if entry.is_tied {
            " or "
        } else if at > 0 {
            ", then "
        } else {
            ""
        };
        words += &name(&others.names[entry.name as usize]);
    }
    if list.len() > SHOWN {
        words += &format!(", and {} more", text::grouped((list.len() - SHOWN) as u64));
    }
    words
}
