//! Pseudo-code, sentences and questions for Irving's algorithm.

use serde_json::{Value, json};

use super::event::{Event, RotationMember};
use super::machine::Irving;
use crate::market::{PairId, PairMarket};
use crate::text::{counted, listed};
use crate::view::json::Json;
use crate::view::words::{GlossaryPart, PairWords};
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Irving {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Irving's algorithm",
        terms: &[
            ("reduced table", "The preference lists, less every pair that no stable matching can hold."),
            ("rotation", "A ring of agents, each of whose second choice is the next one's first."),
            ("odd party", "An odd ring in which each prefers the next to the one before. Then nothing is stable."),
        ],
    };

    fn header(&self, market: &PairMarket) -> Header {
        Header { uses_payoffs: market.rankings.is_none(), ..Header::new("Irving's algorithm") }
    }

    fn pseudo_code(&self, _: &PairMarket) -> Listing<Event> {
        Listing::new([
            "propose to the first on the list",
            "hold it; strike out all worse",
            "repeat: this is the reduced table",
            "find a rotation",
            "  if it is an odd party, mark it",
            "  else eliminate it; go to 4",
            "pair those left on each list",
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        sentence(PairWords::new(market), event)
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        use Event::{Done, Eliminate, Hold, OddParty, Propose, Reduced, Rotation, StaySingle};
        let turn = |turn: &RotationMember| json!({"agent": j.name(turn.agent), "first": j.pair(turn.first), "second": j.pair(turn.second)});
        match event {
            Propose { .. } | StaySingle { .. } | OddParty { .. } => json!({}),
            Hold { dropped, .. } => json!({"dropped": dropped.map(|agent| j.name(agent))}),
            Reduced { undecided } => json!({"undecided": undecided}),
            Rotation { turns } | Eliminate { turns } => json!({"rotation": turns.iter().map(turn).collect::<Value>()}),
            Done { couples, odd_parties } => json!({"couples": couples, "odd_parties": odd_parties}),
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, _: u64) -> Vec<Question> {
        let &Event::Propose { agent, pair } = next else { return Vec::new() };
        let (w, wrong) = (PairWords::new(market), market.pairs_of(agent).iter().copied());
        let (prompt, label) =
            (format!("To whom does {} propose?", w.name(agent)), |&pair: &PairId| w.partner(pair, agent).into());
        Vec::from_iter(Question::new(prompt, pair, wrong, label, vec![Self::sentence(market, next)]))
    }
}

fn sentence(w: PairWords<'_>, event: &Event) -> String {
    match event {
        Event::Propose { agent, pair } => {
            format!("{} proposes to {}, the best name left on the list.", w.name(*agent), w.partner(*pair, *agent))
        }
        Event::Hold { holder, pair, dropped } => {
            let (holder, proposer) = (w.name(*holder), w.partner(*pair, *holder));
            let dropped = dropped.map(|dropped| format!(" That includes {}, who must propose again.", w.name(dropped)));
            format!(
                "{holder} holds {proposer}'s proposal, and strikes out everyone ranked below {proposer}.{}",
                dropped.unwrap_or_default()
            )
        }
        Event::StaySingle { agent } => format!("{} has nobody left to propose to, and stays single.", w.name(*agent)),
        Event::Reduced { undecided: 0 } => {
            "The proposals are over, and no list in the reduced table has more than one name.".into()
        }
        Event::Reduced { undecided } => {
            format!(
                "The proposals are over. In the reduced table, {} still have more than one name.",
                counted(*undecided, "list")
            )
        }
        Event::Rotation { turns } => {
            let turn = |t: &RotationMember| {
                format!("{} from {} to {}", w.name(t.agent), w.partner(t.first, t.agent), w.partner(t.second, t.agent))
            };
            format!(
                "A rotation: each one's second choice is the next one's first. It would move {}.",
                listed(turns.iter().map(turn))
            )
        }
        Event::Eliminate { turns } => {
            let holds = listed(
                turns.iter().map(|turn| format!("{} holds {}", w.partner(turn.second, turn.agent), w.name(turn.agent))),
            );
            format!("The rotation is eliminated: now {holds}, each striking out everyone ranked lower.")
        }
        Event::OddParty { agents } => {
            format!(
                "Eliminating it would empty a list. {} is an odd party: each would leave the one before for the one after.",
                w.ring(agents)
            )
        }
        Event::Done { couples, odd_parties: 0 } => {
            format!("Every list is down to one name or none, which gives {}.", counted(*couples, "couple"))
        }
        Event::Done { couples: 0, .. } => "An odd party cannot be paired off.".into(),
        Event::Done { couples, .. } => {
            format!("The rest make {}, but an odd party cannot be paired off.", counted(*couples, "couple"))
        }
    }
}
