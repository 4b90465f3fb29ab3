//! What an algorithm says and shows.

use std::marker::PhantomData;

use serde_json::Value;

use super::arrangement::{Arrangement, Room, beside_market};
use super::graph::Graph;
use super::json::Json;
use super::kinds::{self, StandingView};
use super::pane::Pane;
use super::pane_id::PaneId;
use super::panes::Spotlight;
use super::question::Question;
use super::words::GlossaryPart;
use crate::machine::{Ending, MachineEvent, Standing, StateMachine, last_line};
use crate::market::{AgentId, PairId};

/// A machine's words.
pub trait Narrated: StateMachine {
    /// The terms that it brings to the glossary.
    const TERMS: GlossaryPart;

    fn header(&self, market: &Self::Market) -> Header;

    fn pseudo_code(&self, market: &Self::Market) -> Listing<Self::Event>;

    /// What a step did, with its names and numbers.
    fn sentence(market: &Self::Market, event: &Self::Event) -> String;

    /// The event's own fields in a trace.
    fn event_json(json: Json<'_, Self::Market>, event: &Self::Event) -> Value;

    /// What a quiz asks before the machine's next step, which will be `next`.
    fn questions(&self, _market: &Self::Market, _next: &Self::Event, _iterations: u64) -> Vec<Question> {
        Vec::new()
    }
}

/// A machine's panes. They show only what it has worked out so far.
pub trait Displayed: StateMachine {
    /// Fills a pane that it has named with [`PaneId::own`]. `None` for a pane of another machine.
    fn own_pane(_: Moment<'_, Self>, _: PaneId) -> Option<Pane<'_>> {
        None
    }

    /// The usual screen. Every other pane of [`Self::arrangement`] is put behind it.
    fn essentials(moment: Moment<'_, Self>) -> Arrangement;

    /// The dashboard.
    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement;

    /// What a student needs to predict the next step, and nothing that shows it.
    fn givens(_: Moment<'_, Self>) -> Arrangement {
        beside_market(PaneId::Allocation)
    }

    /// A title, and the graph to draw in place of the plain graph of partners.
    fn graph(_: Moment<'_, Self>) -> Option<(&'static str, Graph)> {
        None
    }

    /// The pairs whose games this step read, where they are not those that it is about.
    fn pairs_read(_: Moment<'_, Self>) -> Option<Vec<PairId>> {
        None
    }
}

/// One machine at one step.
pub struct Moment<'a, M: StateMachine> {
    pub market: &'a M::Market,
    pub machine: &'a M,
    /// The event that led here.
    pub event: Option<&'a M::Event>,
    pub is_start: bool,
    /// That of the whole run.
    pub ending: Option<Ending>,
}

impl<M: StateMachine> Clone for Moment<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: StateMachine> Copy for Moment<'_, M> {}

impl<'a, M: StateMachine> Moment<'a, M> {
    pub fn standing(self) -> Standing<'a> {
        self.machine.standing(self.market)
    }

    pub fn view(self) -> Box<dyn StandingView<'a> + 'a> {
        kinds::of_standing(self.standing())
    }

    pub fn spotlight(self) -> Spotlight {
        let spotlight = |event: &M::Event| Spotlight { subject: event.subject(self.market), role: event.kind().role };
        self.event.map(spotlight).unwrap_or_default()
    }

    /// The agents that this step is about, the chief one first.
    pub fn in_play(self) -> Vec<AgentId> {
        self.event.map(|event| event.subject(self.market).agents).unwrap_or_default()
    }
}

/// What a machine puts in the line at the top of the screen.
pub struct Header {
    pub name: String,
    /// Whether it speaks of payoffs and ε. If not, the screen has ranks in their place.
    pub uses_payoffs: bool,
    /// What to call an iteration. `None` if they are not counted there.
    pub iteration: Option<&'static str>,
}

impl Header {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), uses_payoffs: true, iteration: Some("iteration") }
    }

    pub fn in_ranks(name: impl Into<String>, iteration: &'static str) -> Self {
        Self { name: name.into(), uses_payoffs: false, iteration: Some(iteration) }
    }
}

/// Pseudo-code with just the lines that the events `E` point at.
pub struct Listing<E>(Vec<String>, PhantomData<E>);

impl<E: MachineEvent> Listing<E> {
    pub fn new<const N: usize>(lines: [&str; N]) -> Self {
        const { assert!(N == last_line(E::KINDS), "the pseudo-code must end at the last line that an event names") }
        Self(lines.map(String::from).into(), PhantomData)
    }

    pub fn into_lines(self) -> Vec<String> {
        self.0
    }
}
