//! Pseudo-code, sentences and questions for Roth and Peranson's algorithm.

use serde_json::{Value, json};

use super::event::Event;
use super::machine::RothPeranson;
use crate::market::{AgentId, Places, RankedMarket, Role};
use crate::text::{grouped, listed, ordinal};
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::words::{GlossaryPart, PairWords};
use crate::view::{Header, Listing, MOST_OPTIONS, Narrated, Question};

/// A couple's pair of places, or a single's one.
pub(super) fn place(w: PairWords<'_>, applicant: AgentId, places: Places) -> String {
    match (w.market.households.of(applicant), places) {
        (_, [None, None]) => "nowhere".into(),
        (None, [Some(hospital), _]) => w.name(hospital).into(),
        _ => w.places(places),
    }
}

impl Narrated for RothPeranson {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Couples",
        terms: &[
            ("joint list", "A couple's ranking of pairs of places, one for each of them. Either place may be none."),
            (
                "takes",
                "A hospital takes newcomers if they are among its best, up to its quota, of those it holds and them.",
            ),
            ("stack", "Those who must look for a place. The last to be put on it goes first."),
            ("withdraw", "To give up a seat because one's partner has lost hers."),
            ("recall", "A hospital that was left puts back on the stack those who could now do better."),
        ],
    };

    fn header(&self, _: &RankedMarket) -> Header {
        Header::in_ranks("Roth–Peranson", "applicant")
    }

    fn pseudo_code(&self, market: &RankedMarket) -> Listing<Event> {
        Listing::new([
            "admit a single; later, a couple",
            "  the top takes its best option",
            "    the displaced go on the stack",
            "    their partners withdraw",
            &format!("  a {} that was left recalls", market.agents.noun(Role::Hospital).one),
            "  if a state repeats, search",
            "stop when all are admitted",
        ])
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        let w = PairWords::new(market);
        // The subject, the ending of its verb, and its possessive.
        let forms = |applicant: AgentId| match market.households.of(applicant) {
            Some(_) => (w.applicant(applicant), "", "their"),
            None => (w.applicant(applicant), "s", market.agents.noun_of(applicant).possessive()),
        };
        match *event {
            Event::Admit { applicant } => match forms(applicant) {
                (both, "", _) => format!("{both} enter as a couple, and go on the stack."),
                (name, ..) => format!("{name} enters, and goes on the stack."),
            },
            Event::Move { applicant, choice, from, to, ref displaced } => {
                let (name, s, own) = forms(applicant);
                let from =
                    if from == [None; 2] { String::new() } else { format!(" from {}", place(w, applicant, from)) };
                let best = if choice == 0 { "" } else { " and the best that is open" };
                let losers = listed(
                    displaced.iter().map(|&[doctor, hospital]| format!("{} from {}", w.name(doctor), w.name(hospital))),
                );
                let sequel = if displaced.is_empty() { String::new() } else { format!(" That displaces {losers}.") };
                format!(
                    "{name} move{s}{from} to {}, {own} {} choice{best}.{sequel}",
                    place(w, applicant, to),
                    ordinal(choice as u32 + 1)
                )
            }
            Event::Stay { applicant, at } => match (forms(applicant), at) {
                ((name, s, own), [None, None]) => {
                    format!("Nothing on {own} list is open, so {name} stay{s} without a place.")
                }
                ((name, s, _), _) => {
                    format!("Nothing better is open any more, so {name} stay{s} at {}.", place(w, applicant, at))
                }
            },
            Event::Withdraw { doctor, hospital } => {
                let partner = market.households.of(doctor).map_or("", |household| w.name(household.partner_of(doctor)));
                format!(
                    "{partner} has lost a seat, so {} withdraws from {}, which frees one there.",
                    w.name(doctor),
                    w.name(hospital)
                )
            }
            Event::Recall { hospital, ref applicants } if applicants.is_empty() => {
                format!("{} was left, but nobody on its list could do better now.", w.name(hospital))
            }
            Event::Recall { hospital, ref applicants } => {
                let names =
                    w.names(applicants.iter().flat_map(|&applicant| market.households.applying_with(applicant)));
                format!("{} was left, so it recalls {names} to the stack, who could now do better.", w.name(hospital))
            }
            Event::Loop { since, is_repeat: true } => {
                format!(
                    "Everything is as it was at step {}, so this would go round for ever. A search takes over.",
                    grouped(since)
                )
            }
            Event::Loop { since, .. } => {
                format!("The chain from step {} shows no sign of ending. A search takes over.", grouped(since))
            }
            Event::Done { placed } => {
                format!(
                    "Everyone is admitted and the stack is empty, with {} placed.",
                    market.agents.noun(Role::Doctor).counted(placed)
                )
            }
        }
    }

    fn event_json(j: Json<'_, RankedMarket>, event: &Event) -> Value {
        match event {
            Event::Admit { .. } | Event::Withdraw { .. } => json!({}),
            Event::Move { choice, from, to, displaced, .. } => {
                let displaced = j.names(displaced.iter().map(|pair| pair[0]));
                json!({"choice": choice + 1, "from": j.places(*from), "to": j.places(*to), "displaced": displaced})
            }
            Event::Stay { at, .. } => json!({"at": j.places(*at)}),
            Event::Recall { applicants, .. } => json!({"recalled": j.names(applicants.iter().copied())}),
            Event::Loop { since, is_repeat } => json!({"since": since, "repeats": is_repeat}),
            Event::Done { placed } => json!({"couples": placed}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let (Event::Move { applicant, to: right, .. } | Event::Stay { applicant, at: right }) = *next else {
            return Vec::new();
        };
        let (w, told) = (RankWords::new(market), Self::sentence(market, next));
        let Some(household) = market.households.of(applicant) else {
            return Vec::from_iter(Question::of_place(w, applicant, right[0], told));
        };
        let wrong = household.options.iter().copied().take(MOST_OPTIONS - 1).chain([[None; 2]]);
        let prompt = format!("Where do {} go?", w.applicant(applicant));
        Vec::from_iter(Question::new(prompt, right, wrong, |&places| place(*w, applicant, places), vec![told]))
    }
}
