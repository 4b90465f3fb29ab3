//! A machine's entry in the list: the names that start it, and what follows it.

use std::sync::Arc;

use super::{MACHINES, Stage};
use crate::change::Settings;
use crate::machine::{EventKind, MachineEvent, Turns};
use crate::market::{Bond, Market, Proposers};
use crate::view::words::GlossaryPart;
use crate::view::{Detector, Displayed, Narrated};

pub trait InList: Narrated + Displayed {
    /// `NoFindings`, unless it has its own ways to go wrong.
    type Detector: Detector<Self>;

    /// The algorithms that begin with this machine.
    const ALGORITHMS: &'static [Algorithm] = &[];

    /// The phase that follows, once this machine has ended.
    fn successor(&self, _: &Arc<Self::Market>, _: &Settings) -> Option<Stage> {
        None
    }
}

/// `None` if it cannot run that market.
pub type Start = fn(&Market, &Settings) -> Option<Stage>;

/// A way to run a market, which a person asks for by name.
#[derive(Debug)]
pub struct Algorithm {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub about: &'static str,
    /// The markets that it runs, in words.
    pub markets: &'static str,
    pub lets_hospitals_propose: bool,
    /// The side that makes the offers whatever the scenario says, unless that is the doctors.
    pub offers_by: Option<Proposers>,
    pub draws_lottery: bool,
    /// It refuses a market with any other kind of bond, which it would ignore.
    pub heeds: Option<Bond>,
    /// A reason to choose it, for the first screen of a market that names no algorithm. It must be quick.
    pub invitation: fn(&Market) -> Option<&'static str>,
    /// Whether lists and comparisons have it, for a market that it can run. If not, it must be asked for by name.
    pub is_offered: fn(&Market) -> bool,
    pub start: Start,
}

impl Algorithm {
    pub const fn new(name: &'static str, about: &'static str, markets: &'static str, start: Start) -> Self {
        Self {
            name,
            aliases: &[],
            about,
            markets,
            lets_hospitals_propose: false,
            offers_by: None,
            draws_lottery: false,
            heeds: None,
            invitation: |_| None,
            is_offered: |_| true,
            start,
        }
    }

    pub const fn also_called(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        MACHINES.iter().flat_map(|machine| machine.algorithms)
    }

    pub fn fitting(market: &Market) -> impl Iterator<Item = &'static Self> {
        Self::all().filter(|algorithm| algorithm.fits(market))
    }

    /// Whether it runs when the hospitals are to propose.
    pub fn allows_hospitals(&self) -> bool {
        self.lets_hospitals_propose || self.offers_by == Some(Proposers::Hospitals)
    }

    pub fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.aliases.contains(&name)
    }

    /// Whether it is offered for this market, and can run it with the doctors proposing.
    pub fn fits(&self, market: &Market) -> bool {
        (self.is_offered)(market) && self.begin(market, &Settings::default()).is_some()
    }

    pub fn would_ignore(&self, market: &Market) -> Option<Bond> {
        market.bond().filter(|&bond| self.heeds != Some(bond))
    }

    /// Its invitation, unless it would refuse the market.
    pub fn invites(&self, market: &Market) -> Option<&'static str> {
        (self.invitation)(market).filter(|_| self.would_ignore(market).is_none())
    }

    /// `None` if it cannot run this market.
    pub fn begin(&self, market: &Market, settings: &Settings) -> Option<Stage> {
        self.would_ignore(market).is_none().then(|| (self.start)(market, settings))?
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|algorithm| algorithm.answers_to(name))
    }
}

impl PartialEq for Algorithm {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// What is known of a machine without running it.
pub struct MachineFacts {
    pub phase: &'static str,
    pub counts_iterations: bool,
    pub turns: Turns,
    pub events: &'static [EventKind],
    pub findings: &'static [&'static str],
    pub terms: GlossaryPart,
    pub algorithms: &'static [Algorithm],
}

impl MachineFacts {
    pub(super) const fn of<M: InList>() -> Self {
        Self {
            phase: M::PHASE,
            counts_iterations: M::COUNTS_ITERATIONS,
            turns: M::TURNS,
            events: M::Event::KINDS,
            findings: M::Detector::KINDS,
            terms: M::TERMS,
            algorithms: M::ALGORITHMS,
        }
    }
}
