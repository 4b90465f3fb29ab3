//! Pseudo-code, sentences and questions for the walk down the lattice.

use serde_json::{Value, json};

use super::machine::{Event, Rotations};
use crate::algorithms::ranked::Move;
use crate::market::{RankedMarket, Role};
use crate::text::{counted, listed, possessive};
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Rotations {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "The lattice",
        terms: &[
            ("lattice", "All the stable matchings, ordered from the doctors' best down to the hospitals' best."),
            (
                "rotation",
                "A ring of moves. Each of its members goes down their list to the next who would take them, and gets the next member's place.",
            ),
            ("exposed", "A rotation that the present matching allows. To eliminate it is to make its moves."),
            ("egalitarian", "The stable matching with the least sum of both sides' ranks."),
            ("stable partner", "One that an agent has in some stable matching."),
        ],
    };

    fn header(&self, _: &RankedMarket) -> Header {
        Header::in_ranks("the lattice", "rotation")
    }

    fn pseudo_code(&self, market: &RankedMarket) -> Listing<Event> {
        let best = format!("start at the {} best", possessive(&market.agents.noun(Role::Doctor).many));
        Listing::new([&best, "find an exposed rotation", "  make its moves", "stop when none is left"])
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        let w = RankWords::new(market);
        let [doctors, hospitals] = [Role::Doctor, Role::Hospital].map(|role| &market.agents.noun(role).many);
        let sum = |ranks: i64, is_least: bool| {
            format!(
                "Both sides' ranks add up to {ranks}{}.",
                if is_least { ", the least of all: this matching is egalitarian" } else { "" }
            )
        };
        match event {
            Event::Top { rotations: 0, .. } => {
                format!("The {doctors} propose their way to this matching. It has no rotation, so no other is stable.")
            }
            &Event::Top { rotations, ranks, is_egalitarian } => {
                format!(
                    "This is the {} best stable matching, with {} below it. {}",
                    possessive(doctors),
                    counted(rotations, "rotation"),
                    sum(ranks, is_egalitarian)
                )
            }
            Event::Expose(number, rotation) => {
                let next = listed(
                    rotation.moves.iter().map(|step| format!("{} for {}", w.name(step.to), w.name(step.doctor))),
                );
                format!(
                    "Down their lists, the next to take them would be {next}. Each would take another's seat, so this is a rotation, R{}.",
                    number + 1
                )
            }
            Event::Eliminate { rotation, ranks, is_egalitarian } => {
                let moved = listed(
                    rotation
                        .moves
                        .iter()
                        .map(|step| format!("{} goes to {}", w.name(step.doctor), w.ranked(step.doctor, step.to))),
                );
                format!(
                    "{moved}. Those {doctors} lose, those {hospitals} gain, and it is still stable. {}",
                    sum(*ranks, *is_egalitarian)
                )
            }
            Event::Done => {
                format!("No rotation is left, so this is the {} best stable matching.", possessive(hospitals))
            }
        }
    }

    fn event_json(j: Json<'_, RankedMarket>, event: &Event) -> Value {
        let moves =
            |moves: &[Move]| moves.iter().map(|step| j.names([step.doctor, step.from, step.to])).collect::<Value>();
        match event {
            Event::Top { rotations, ranks, is_egalitarian } => {
                json!({"rotations": rotations, "ranks": ranks, "egalitarian": is_egalitarian})
            }
            Event::Expose(number, rotation) => json!({"rotation": number, "moves": moves(&rotation.moves)}),
            Event::Eliminate { rotation, ranks, is_egalitarian } => {
                json!({"moves": moves(&rotation.moves), "ranks": ranks, "egalitarian": is_egalitarian})
            }
            Event::Done => json!({}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let Event::Expose(_, rotation) = next else { return Vec::new() };
        let Move { doctor, from, to } = rotation.moves[0];
        let prompt = format!(
            "If {} had to leave {}, who further down the list is the first that would take {0}?",
            market.agents.name(doctor),
            market.agents.name(from)
        );
        Vec::from_iter(
            Question::of_place(RankWords::new(market), doctor, Some(to), Self::sentence(market, next))
                .map(|question| Question { prompt, ..question }),
        )
    }
}
