//! Serial dictatorship: in a fixed order, each doctor takes her best hospital that has a seat and lists her.
//!
//! **Invariant:** each who has chosen has the best that those before her left. So no trade helps anyone
//! without harming someone earlier, and no lie helps.
//!
//! **Example:** ana and ben both list north and then south. ana goes first and takes north, even if north
//! prefers ben. ben takes south, and has justified envy of her.

use std::collections::VecDeque;
use std::sync::Arc;

use serde_json::{Value, json};

use super::entry::{Algorithm, InList};
use super::ranked::panes::{self, ShownAsLists};
use super::ranked::{self, Seating, StrictLists};
use crate::machine::{Ending, MachineEvent, Promise, Standing, StateMachine, Subject, Turns, bring_forward, kinds};
use crate::market::{AgentId, RankedMarket, Role, lottery};
use crate::order::Sorting;
use crate::text::counted;
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::panes::lists::ListMark;
use crate::view::words::{GlossaryPart, Words};
use crate::view::{Header, Listing, Moment, Narrated, NoFindings, Pane, Question};

#[derive(Clone, Debug, PartialEq)]
pub struct SerialDictatorship {
    lists: Arc<StrictLists>,
    seating: Seating,
    queue: VecDeque<AgentId>,
    is_done: bool,
}

/// `passed` is how many better names on the doctor's list are closed to her.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Choose { doctor: AgentId, hospital: AgentId, passed: usize },
    Single { doctor: AgentId },
    Done { couples: usize },
}

impl InList for SerialDictatorship {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] =
        &[ranked::algorithm("serial-dictatorship", "each chooses in turn, for good", |market, settings| {
            let (market, lists) = ranked::with_lists(market, settings)?;
            let mut order: Vec<AgentId> = market.agents.doctors().collect();
            if let Some(tickets) = settings.seed.map(|seed| lottery(&market.agents, seed)) {
                order.order_by_key(|&doctor| tickets[doctor]);
            }
            Some(Self { lists, seating: Seating::new(&market), queue: order.into(), is_done: false }.on(&market))
        })];
}

impl StateMachine for SerialDictatorship {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "serial_dictatorship";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &RankedMarket) -> Event {
        let Some(doctor) = self.queue.pop_front() else {
            self.is_done = true;
            return Event::Done { couples: self.seating.allocation.couples().count() };
        };
        let Some(passed) = self.seating.best_open(&self.lists, doctor, 0) else {
            self.seating.settle(market, doctor, None);
            return Event::Single { doctor };
        };
        let hospital = self.lists.of(doctor)[passed].agent;
        self.seating.settle(market, doctor, Some(hospital));
        Event::Choose { doctor, hospital, passed }
    }

    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        self.seating.standing(market, Promise::Truth)
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.seating.bytes() + self.queue.len() * size_of::<AgentId>()
    }

    fn put_first(&mut self, _: &RankedMarket, agent: AgentId) {
        bring_forward(&mut self.queue, |&waiting| waiting == agent);
    }
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Choose { .. } => "choose" at 1 [OPENS_ITERATION, CHANGES_PARTNERS];
        Self::Single { .. } => "single" at 2 [OPENS_ITERATION, TURNING_POINT, LEAVES_SINGLE];
        Self::Done { .. } => "done" at 3 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        match *self {
            Self::Choose { doctor, hospital, .. } => {
                Subject::of_pairs(market, [], Vec::from_iter(market.pair_between(doctor, hospital)))
            }
            Self::Single { doctor } => Subject::of_agents([doctor]),
            Self::Done { .. } => Subject::default(),
        }
    }
}

impl Narrated for SerialDictatorship {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Serial dictatorship",
        terms: &[("order", "That of the file, or with a seed that of a lottery.")],
    };

    fn header(&self, _: &RankedMarket) -> Header {
        Header::in_ranks("serial dictatorship", "turn")
    }

    fn pseudo_code(&self, market: &RankedMarket) -> Listing<Event> {
        Listing::new([
            &format!("the next {} takes the best seat", market.agents.noun(Role::Doctor).one),
            "  or, if none is left, stays single",
            "stop when all have had a turn",
        ])
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        let w = RankWords::new(market);
        match *event {
            Event::Choose { doctor, hospital, passed } => {
                let closed = if passed == 0 {
                    String::new()
                } else {
                    format!(" Every better choice is full, or does not list {}.", w.name(doctor))
                };
                format!("{} takes {}, for good.{closed}", w.name(doctor), w.ranked(doctor, hospital))
            }
            Event::Single { doctor } => w.has_nowhere(doctor),
            Event::Done { couples } => format!("Everyone has had a turn, which gives {}.", counted(couples, "pair")),
        }
    }

    fn event_json(_: Json<'_, RankedMarket>, event: &Event) -> Value {
        match event {
            Event::Choose { passed, .. } => json!({"passed": passed}),
            Event::Single { .. } => json!({}),
            Event::Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let (doctor, hospital) = match *next {
            Event::Choose { doctor, hospital, .. } => (doctor, Some(hospital)),
            Event::Single { doctor } => (doctor, None),
            Event::Done { .. } => return Vec::new(),
        };
        Vec::from_iter(Question::of_place(RankWords::new(market), doctor, hospital, Self::sentence(market, next)))
    }
}

impl ShownAsLists for SerialDictatorship {
    fn lists(moment: Moment<'_, Self>, role: Role) -> Pane<'_> {
        let Self { lists, seating, queue, .. } = moment.machine;
        let key = match role {
            Role::Doctor => "best first  [taken]  (gone)".into(),
            _ => format!("to choose: {}", Words::new(moment.market).names(queue.iter().copied())),
        };
        panes::lists(moment, lists, role, |owner, place| seating.mark(lists, owner, place).unwrap_or(ListMark::Open))
            .captioned(key)
    }
}

#[cfg(test)]
mod tests {
    use crate::scenario::generate::Games;
    use crate::testing;

    #[test]
    fn it_gives_the_matching_that_is_best_for_the_first_and_then_for_the_next() {
        for seed in 0..300 {
            let run = testing::solve_by("serial-dictatorship", &testing::lists(Games::Rankings, 5, seed));
            let market = testing::couples(&run).market;
            let best = testing::matchings(market).into_iter().min_by_key(|matching| testing::choices(market, matching));
            assert_eq!(Some(testing::matching(&run)), best, "seed {seed}");
        }
    }
}
