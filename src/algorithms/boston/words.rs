//! Pseudo-code, sentences and questions for the Boston mechanism.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::machine::{Boston, Event};
use crate::market::{AgentId, RankedMarket, Role};
use crate::text::{counted, listed, ordinal};
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Boston {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Boston",
        terms: &[("admit", "To give a seat for good. Unlike a held proposal, it is never taken back.")],
    };

    fn header(&self, _: &RankedMarket) -> Header {
        Header::in_ranks("Boston", "round")
    }

    fn pseudo_code(&self, market: &RankedMarket) -> Listing<Event> {
        Listing::new([
            "in round k, all ask their k-th",
            &format!("  each {} admits, for good", market.agents.noun(Role::Hospital).one),
            "  with no name left: stay single",
            "stop when nobody is waiting",
        ])
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        let w = RankWords::new(market);
        match event {
            Event::Round { round, applications } => {
                let asks = listed(
                    applications
                        .iter()
                        .map(|&[doctor, hospital]| format!("{} asks {}", w.name(doctor), w.name(hospital))),
                );
                format!("In round {round}, everyone unplaced asks their {} entry: {asks}.", ordinal(*round as u32))
            }
            Event::Admit { hospital, seats, admitted, refused } => {
                let (name, ranked) = (w.name(*hospital), |doctors: &[AgentId]| {
                    listed(doctors.iter().map(|&doctor| format!("{} ({})", w.name(doctor), w.rank(*hospital, doctor))))
                });
                let room = format!("{name} has {} left", counted(*seats, "seat"));
                match (seats, &admitted[..], &refused[..]) {
                    (0, ..) => {
                        format!("{name} is already full, so it refuses {}, whatever its list says.", ranked(refused))
                    }
                    (_, [], _) => format!("{room}, but refuses {}.", ranked(refused)),
                    (_, _, []) => format!("{room}, and admits {} for good.", ranked(admitted)),
                    _ => format!("{room}. It admits {} for good, and refuses {}.", ranked(admitted), ranked(refused)),
                }
            }
            Event::Single { doctor } => format!("{} has no name left to ask, and stays single.", w.name(*doctor)),
            Event::Done { couples } => format!("Nobody is waiting, which leaves {}.", counted(*couples, "pair")),
        }
    }

    fn event_json(j: Json<'_, RankedMarket>, event: &Event) -> Value {
        match event {
            Event::Round { round, applications } => json!({"round": round, "applications": applications.len()}),
            Event::Admit { admitted, refused, .. } => {
                json!({"admitted": j.names(admitted.iter().copied()), "refused": j.names(refused.iter().copied())})
            }
            Event::Single { .. } => json!({}),
            Event::Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let Event::Admit { hospital, admitted, refused, .. } = next else { return Vec::new() };
        let w = RankWords::new(market);
        let (everyone, set) =
            ([&admitted[..], refused].concat(), |doctors: &[AgentId]| BTreeSet::from_iter(doctors.iter().copied()));
        let (prompt, wrong) =
            (format!("Whom does {} admit?", w.name(*hospital)), [&[][..], refused, &everyone].map(set));
        Vec::from_iter(Question::new(
            prompt,
            set(admitted),
            wrong,
            |set| w.names(set.iter().copied()),
            vec![Self::sentence(market, next)],
        ))
    }
}
