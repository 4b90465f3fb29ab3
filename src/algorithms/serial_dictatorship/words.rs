//! Pseudo-code, sentences and questions for serial dictatorship.

use serde_json::{Value, json};

use super::machine::{Event, SerialDictatorship};
use crate::market::{PairMarket, Role};
use crate::text::counted;
use crate::view::json::Json;
use crate::view::words::{GlossaryPart, RankWords};
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for SerialDictatorship {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Serial dictatorship",
        terms: &[("order", "That of the file, or with a seed that of a lottery.")],
    };

    fn header(&self, _: &PairMarket) -> Header {
        Header::in_ranks("serial dictatorship", "turn")
    }

    fn pseudo_code(&self, market: &PairMarket) -> Listing<Event> {
        Listing::new([
            &format!("the next {} takes the best seat", market.agents.noun(Role::Doctor).one),
            "  or, if none is left, stays single",
            "stop when all have had a turn",
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        let Some(w) = RankWords::of(market) else { return String::new() };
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

    fn event_json(_: Json<'_, PairMarket>, event: &Event) -> Value {
        match event {
            Event::Choose { passed, .. } => json!({"passed": passed}),
            Event::Single { .. } => json!({}),
            Event::Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, _: u64) -> Vec<Question> {
        let (doctor, hospital) = match *next {
            Event::Choose { doctor, hospital, .. } => (doctor, Some(hospital)),
            Event::Single { doctor } => (doctor, None),
            Event::Done { .. } => return Vec::new(),
        };
        Vec::from_iter(Question::of_place(market, doctor, hospital, Self::sentence(market, next)))
    }
}
