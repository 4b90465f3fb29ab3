//! The words and the layout of a near miss.

use serde_json::{Value, json};

use super::machine::{Event, NearMiss};
use crate::market::PairMarket;
use crate::view::json::Json;
use crate::view::words::{GlossaryPart, PairWords};
use crate::view::{Arrangement, Displayed, Header, Listing, Moment, Narrated, PaneId, Room, closing};

impl Narrated for NearMiss {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Near misses",
        terms: &[("near miss", "What is left when each odd cycle is paired off, with one of its agents alone.")],
    };

    fn header(&self, _: &PairMarket) -> Header {
        Header::new("near miss")
    }

    fn pseudo_code(&self, _: &PairMarket) -> Listing<Event> {
        Listing::new(["leave one of each odd cycle out", "keep it if no gain exceeds ε"])
    }

    fn sentence(market: &PairMarket, Event { left_out, gain }: &Event) -> String {
        let w = PairWords::new(market);
        format!(
            "Leave {} out, and pair off the rest. No two could then both gain more than {}, which is within ε = {}.",
            w.names(left_out.iter().copied()),
            w.num(*gain),
            w.epsilon()
        )
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        json!({"gain": j.num(event.gain)})
    }
}

impl Displayed for NearMiss {
    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        moment.view().last_screen()
    }

    fn arrangement(_: Moment<'_, Self>, room: Room) -> Arrangement {
        closing(PaneId::Graph, room)
    }
}
