//! Pseudo-code, sentences and questions for blocking pairs that form in turn.

use serde_json::{Value, json};

use super::machine::{BlockingPairs, Event};
use crate::game::Side;
use crate::market::RankedMarket;
use crate::text::{counted, listed};
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for BlockingPairs {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Blocking pairs",
        terms: &[("form", "The two of a blocking pair come together, and each leaves whoever is in the way.")],
    };

    fn header(&self, _: &RankedMarket) -> Header {
        Header::in_ranks("blocking pairs", "pair")
    }

    fn pseudo_code(&self, _: &RankedMarket) -> Listing<Event> {
        let form = if self.seed.is_some() { "a random blocking pair forms" } else { "the first blocking pair forms" };
        Listing::new([form, "stop if a matching comes back", "stop when no pair blocks"])
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        let w = RankWords::new(market);
        match *event {
            Event::Form { pair, left } => {
                let agents = market[pair].agents;
                let [doctor, hospital] = Side::BOTH.map(|side| {
                    let alone = if w.has_seats(agents[side]) { "an empty seat" } else { "being single" };
                    let now = left[side].map_or(alone, |other| w.name(other));
                    format!("{} prefers {} to {now}", w.name(agents[side]), w.name(agents[side.other()]))
                });
                let parted = (left != [None; 2]).then(|| {
                    format!(", which leaves {} behind", listed(left.iter().flatten().map(|&agent| w.name(agent))))
                });
                format!("{doctor}, and {hospital}. So they pair up{}.", parted.unwrap_or_default())
            }
            Event::Cycle { period } => format!(
                "This is the matching of {} ago. The same rule would go round for ever.",
                counted(period, "step")
            ),
            Event::Done { couples } => format!("No pair blocks, so it ends with {}.", counted(couples, "pair")),
        }
    }

    fn event_json(j: Json<'_, RankedMarket>, event: &Event) -> Value {
        match *event {
            Event::Form { left, .. } => json!({"left": j.names(left.into_iter().flatten())}),
            Event::Cycle { period } => json!({"period": period}),
            Event::Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let Event::Form { .. } = next else { return Vec::new() };
        Vec::from_iter(Question::of_blocking(market, self.book.allocation()))
    }
}
