//! Works out a number that belongs to a team: an output, a worth, or a member's payoff.
//!
//! Its formula may use `size`, and go over the doctors' traits as `sum(skill)` does.

use super::{Cast, Drawn, Faults, Place, Urn};
use crate::formula::{Fault, Lot, Meaning, Node, Scope, Sighting, Term, What};
use crate::market::{AgentId, Name, Role};
use crate::order::{Sorting, distinct};
use crate::scenario::document::Number;
use crate::text;

const SIZE: &str = "size";

/// What every team of a scenario has in common.
pub struct Crews<'a> {
    pub cast: &'a Cast,
    urn: &'a Urn,
    /// Those that some doctor has.
    doctors_traits: Vec<&'a str>,
}

impl<'a> Crews<'a> {
    pub fn new(cast: &'a Cast, urn: &'a Urn) -> Self {
        let traits = cast.agents.doctors().flat_map(|doctor| cast.givens.traits_of(doctor).map(|own| own.0));
        Self { cast, urn, doctors_traits: distinct(traits.collect()) }
    }

    pub fn of(&'a self, doctors: &'a [AgentId], hospital: Option<AgentId>, purpose: Purpose) -> Crew<'a> {
        Crew { all: self, doctors, hospital, purpose, member: None }
    }
}

/// What a number is.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// One formula for all of a hospital's sets. Its draws are the hospital's, and so the same for each set.
    Output,
    /// A line of a table of output.
    Set,
    Worth,
    /// The fewest or the most doctors in a team.
    Size,
    Doctor(AgentId),
    Hospital,
}

impl Purpose {
    fn field(self) -> &'static str {
        match self {
            Self::Output | Self::Set => "output",
            Self::Worth => "worth",
            Self::Size => SIZE,
            Self::Doctor(_) => "doctor",
            Self::Hospital => "hospital",
        }
    }
}

/// One team, as a formula sees it.
#[derive(Clone, Copy)]
pub struct Crew<'a> {
    all: &'a Crews<'a>,
    doctors: &'a [AgentId],
    hospital: Option<AgentId>,
    purpose: Purpose,
    /// The doctor whose turn it is, inside a function such as `sum`.
    member: Option<AgentId>,
}

impl Crew<'_> {
    /// `None` if it is at fault.
    pub fn number(&self, place: Place<'_>, number: &Number, faults: &mut Faults) -> Option<f64> {
        let (errors, log, mut sightings) = (faults.errors.count(), self.all.urn.drawn.as_ref(), Vec::new());
        let term = match number {
            Number::Plain(value) => Ok(Term::Constant(*value)),
            Number::Formula(formula) => formula.fold(self, log.map(|_| &mut sightings)),
            Number::Faulty(faulty) => Err(faulty.1.clone()),
        };
        if let Some((log, text)) = log.zip(number.text()) {
            self.log_draws(&mut log.borrow_mut(), text, sightings);
        }
        let value = term.map_err(|fault| faults.in_formula(place, fault)).ok()?.as_constant()?;
        let value = faults.number(place, value);
        (faults.errors.count() == errors).then_some(value)
    }

    fn log_draws(&self, log: &mut Vec<Drawn>, text: &str, sightings: Vec<Sighting>) {
        /// More than any formula of real use has.
        const RECENT_DRAWS: usize = 64;
        for Sighting { span, value, .. } in sightings.into_iter().filter(|sighting| sighting.is_drawn) {
            let (field, draw) = (self.purpose.field().into(), text::paragraph(&text[span]));
            let drawn = Drawn { owners: self.owners(), field, draw, value };
            // An output comes to the same draws for each of its sets.
            if self.purpose != Purpose::Output || !log.iter().rev().take(RECENT_DRAWS).any(|earlier| *earlier == drawn)
            {
                log.push(drawn);
            }
        }
    }

    /// ` for ana, ben and north`, to follow a fault.
    pub fn for_whom(&self) -> String {
        let names = self.doctors.iter().chain(&self.hospital).map(|&agent| self.all.cast.agents.name(agent));
        Some(names.collect::<Vec<_>>())
            .filter(|names| !names.is_empty())
            .map_or(String::new(), |names| format!(" for {}", text::listed(names)))
    }

    /// Those whose draws these are. A doctor who is paid comes first, and the others by name, so that the
    /// order of declaration does not matter.
    fn owners(&self) -> Vec<Name> {
        let doctors = if self.purpose == Purpose::Output { &[] } else { self.doctors };
        let (mut doctors, agents) = (doctors.to_vec(), &self.all.cast.agents);
        doctors.order_by_key(|&doctor| (self.purpose != Purpose::Doctor(doctor), agents.name(doctor)));
        doctors.iter().chain(&self.hospital).map(|&agent| agents[agent].name.clone()).collect()
    }

    fn paid(&self) -> Option<AgentId> {
        if let Purpose::Doctor(doctor) = self.purpose { Some(doctor) } else { None }
    }

    /// The side that a trait's prefix means, by the usual noun or by the market's own.
    fn role_called(&self, prefix: &str) -> Option<Role> {
        let is_called = |role: &Role| prefix == role.noun() || prefix == self.all.cast.agents.noun(*role).one;
        [Role::Doctor, Role::Hospital].into_iter().find(is_called)
    }

    /// The agent whose trait a name must be, with that trait.
    fn bearer<'n>(&self, name: &'n str) -> Option<(AgentId, &'n str)> {
        let Some((prefix, bare)) = name.split_once('.') else {
            let is_own = |&hospital: &AgentId| {
                matches!(self.purpose, Purpose::Output | Purpose::Set)
                    && self.all.cast.givens.trait_of(hospital, name).is_some()
            };
            let member = self.member.filter(|_| self.all.doctors_traits.contains(&name));
            return Some((member.or(self.hospital.filter(is_own))?, name));
        };
        match self.role_called(prefix)? {
            Role::Hospital => Some((self.hospital?, bare)),
            _ => Some((self.paid().or(self.member)?, bare)),
        }
    }

    fn unknown(&self, name: &str) -> (String, Option<String>) {
        let Cast { agents, givens, .. } = self.all.cast;
        let (bare, doctors_traits) = (name.rsplit('.').next().unwrap_or(name), &self.all.doctors_traits);
        if let Some((agent, _)) = self.bearer(name) {
            let hint = text::suggestion(bare, givens.traits_of(agent).map(|own| own.0))
                .unwrap_or_else(|| format!("add one to the agent, as in traits: {{\"{bare}\": 1}}"));
            return (format!("{} has no trait \"{bare}\"", agents.name(agent)), Some(hint));
        }
        let parameters = givens.parameters.iter().map(|parameter| parameter.0.as_str());
        let hint = match () {
            () if self.hospital.is_some_and(|hospital| givens.trait_of(hospital, bare).is_some()) => {
                Some(format!("did you mean \"hospital.{bare}\"?"))
            }
            () if doctors_traits.contains(&bare) && !self.doctors.is_empty() => {
                let own = self.paid().map(|_| format!(", or doctor.{bare} for one's own"));
                Some(format!("write sum({bare}), or its mean, lowest or highest{}", own.unwrap_or_default()))
            }
            () => text::suggestion(name, parameters.chain([SIZE]).chain(doctors_traits.iter().copied())),
        };
        (format!("there is no parameter or trait \"{name}\" here"), hint)
    }
}

impl Scope for Crew<'_> {
    fn meaning(&self, leaf: &Node, is_needed: bool) -> Result<Meaning, Fault> {
        let (name, givens) =
            (if let What::Name(name) = &leaf.what { name.as_str() } else { "" }, &self.all.cast.givens);
        let value = match self.bearer(name) {
            // Inside `sum`, a doctor's own trait of that name comes first.
            bearer
                if name == SIZE && !self.doctors.is_empty() && bearer.is_none_or(|own| Some(own.0) != self.member) =>
            {
                Some(self.doctors.len() as f64)
            }
            Some((agent, bare)) => {
                let is_excused = || !is_needed && givens.trait_names.iter().any(|known| known == bare);
                givens.trait_of(agent, bare).or_else(|| is_excused().then_some(0.0))
            }
            None => givens.parameter(name),
        };
        value.map(Meaning::Number).ok_or_else(|| {
            let (cause, hint) = self.unknown(name);
            Fault::new(leaf.span.start, cause).hinted(hint)
        })
    }

    fn each_member(&self, call: &Node, each: &mut dyn FnMut(&dyn Scope) -> Result<(), Fault>) -> Result<(), Fault> {
        let fault = |cause: &str| Err(Fault::new(call.span.start, cause));
        // With no member's trait beside it, the paid doctor's own would be the same for each, and is likely a slip.
        let (mut own_trait, mut reads_members) = (None, false);
        if self.paid().is_some() {
            call.each_name(&mut |name| {
                let as_own = name.split_once('.').filter(|parts| self.role_called(parts.0) == Some(Role::Doctor));
                (own_trait, reads_members) =
                    (own_trait.or(as_own), reads_members || self.all.doctors_traits.contains(&name));
            });
        }
        match own_trait.filter(|_| !reads_members) {
            _ if self.doctors.is_empty() => fault("there is no team to go over here"),
            _ if self.member.is_some() => fault("sum, mean, lowest and highest cannot be put inside each other"),
            Some((prefix, bare)) => {
                fault(&format!("{prefix}.{bare} is that of the one who is paid; for each member's, write just {bare}"))
            }
            None => self.doctors.iter().try_for_each(|&member| each(&Self { member: Some(member), ..*self })),
        }
    }

    fn lot(&self) -> Option<Lot> {
        let urn = self.member.is_none().then_some(self.all.urn)?;
        urn.is_used.set(true);
        let lot = self.owners().iter().fold(Lot::new(urn.seed), |lot, name| lot.named(name));
        Some(lot.named(self.purpose.field()))
    }

    fn owner(&self) -> Option<String> {
        Some(self.for_whom())
    }
}
