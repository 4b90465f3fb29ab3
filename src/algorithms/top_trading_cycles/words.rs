//! Pseudo-code, sentences and questions for top trading cycles.

use serde_json::{Value, json};

use super::machine::{Event, TopTradingCycles};
use crate::market::RankedMarket;
use crate::text::{counted, listed};
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

/// A longer cycle is told only this far.
const NAMES_SHOWN: usize = 12;

impl Narrated for TopTradingCycles {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Top trading cycles",
        terms: &[
            (
                "point",
                "A doctor points to her best hospital that has a seat and lists her. A hospital points to its best remaining doctor.",
            ),
            ("cycle", "Pointers that lead back to where they began."),
        ],
    };

    fn header(&self, _: &RankedMarket) -> Header {
        Header::in_ranks("top trading cycles", "cycle")
    }

    fn pseudo_code(&self, _: &RankedMarket) -> Listing<Event> {
        Listing::new([
            "all point to their best: a cycle",
            "  those on it get what they point to",
            "with nowhere to point: stay single",
            "stop when nobody is left",
        ])
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        let w = RankWords::new(market);
        match event {
            Event::Point(cycle) => {
                let names = cycle.iter().flatten().take(NAMES_SHOWN).map(|&agent| w.name(agent));
                let names: Vec<&str> =
                    names.chain((2 * cycle.len() > NAMES_SHOWN).then_some("…")).chain([w.name(cycle[0][0])]).collect();
                format!("Everyone points to the best that is left. That makes the cycle {}.", names.join(" → "))
            }
            Event::Trade(cycle) => {
                let gets = listed(
                    cycle
                        .iter()
                        .map(|&[doctor, hospital]| format!("{} gets {}", w.name(doctor), w.ranked(doctor, hospital))),
                );
                format!("{gets}, for good.")
            }
            Event::Single { doctor } => w.has_nowhere(*doctor),
            Event::Done { couples } => format!("Nobody is left to point, which gives {}.", counted(*couples, "pair")),
        }
    }

    fn event_json(j: Json<'_, RankedMarket>, event: &Event) -> Value {
        match event {
            Event::Point(cycle) | Event::Trade(cycle) => {
                json!({"cycle": cycle.iter().map(|&pair| j.names(pair)).collect::<Value>()})
            }
            Event::Single { .. } => json!({}),
            Event::Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let Event::Point(cycle) = next else { return Vec::new() };
        let ([doctor, hospital], told) = (cycle[0], Self::sentence(market, next));
        let prompt = format!("{} is on the next cycle. Where does {0} point?", market.agents.name(doctor));
        Vec::from_iter(
            Question::of_place(RankWords::new(market), doctor, Some(hospital), told)
                .map(|question| Question { prompt, ..question }),
        )
    }
}
