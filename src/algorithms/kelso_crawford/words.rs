//! Pseudo-code and sentences for Kelso and Crawford's process.

use serde_json::{Value, json};

use super::choice::Choice;
use super::event::{Event, Offer, Regret};
use super::machine::{KelsoCrawford, MOST_ROUNDS};
use super::quiz;
use crate::market::{AgentId, PairMarket, Role};
use crate::text::{counted, grouped, listed};
use crate::view::json::Json;
use crate::view::kinds::JobWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

/// More asks than this are counted, and left to their pane.
const MOST_RISES: usize = 3;

/// `10 − 4 − 1 = 5`.
pub fn earnings(w: JobWords<'_>, choice: &Choice) -> String {
    w.running_sum(choice.made, &choice.shares())
}

fn offer(w: JobWords<'_>, hospital: AgentId, choice: &Choice, new: &[Offer]) -> String {
    let name = w.name(hospital);
    if choice.members.is_empty() {
        return format!("At these asks no set earns {name} more than hiring nobody, so it makes no offer.");
    }
    let kept = choice.pairs().filter(|&pair| new.iter().all(|offer| offer.0 != pair));
    let opening = match Vec::from_iter(kept.map(|pair| w.doctor(pair))) {
        kept if kept.is_empty() => format!("At these asks {name} earns"),
        kept => format!(
            "{name} must repeat its offer{} to {}, and earns",
            if kept.len() > 1 { "s" } else { "" },
            listed(kept)
        ),
    };
    let offers = match new {
        [] => "It makes no new offer".into(),
        _ => {
            let pay = listed(w.each_with(new.iter().map(|&(pair, pay)| (w.market[pair].doctor(), pay))));
            // Only with a plain salary is what she gets the same as what it pays.
            if new.iter().all(|offer| w.is_a_salary(offer.0)) {
                format!("It offers {pay}")
            } else {
                format!("Its offers would leave {pay}")
            }
        }
    };
    let tie = if choice.wins_a_tie { " On a tie it hires fewer." } else { "" };
    format!("{opening} most with {}: {}.{tie} {offers}.", w.doctors(choice.pairs()), earnings(w, choice))
}

fn answer(w: JobWords<'_>, held: Offer, is_new: bool, refused: &[Offer]) -> String {
    let (name, told) = (w.doctor(held.0), |&(pair, pay): &Offer| format!("{}'s {}", w.hospital(pair), w.num(pay)));
    if refused.is_empty() {
        return format!("{name} has only one offer, {}, and holds it.", told(&held));
    }
    let is_a_tie = refused.iter().any(|offer| w.market.precision.tolerance.same(offer.1, held.1));
    let tie = match (is_a_tie, is_new) {
        (false, _) => "",
        (true, false) => " On a tie, the offer that is already held stays.",
        (true, true) => " On a tie, the first offer is held.",
    };
    let verb = if is_new { "holds" } else { "keeps" };
    format!("{name} {verb} {}, and refuses {}.{tie}", told(&held), listed(refused.iter().map(told)))
}

fn raise(w: JobWords<'_>, round: u64, refused: &[Offer]) -> String {
    let rise = |&(pair, pay): &Offer| {
        format!("{}'s at {} to {}", w.doctor(pair), w.hospital(pair), w.num(pay + w.market.precision.epsilon))
    };
    let rises = if refused.len() > MOST_RISES {
        format!(", for {}", counted(refused.len(), "pair"))
    } else {
        format!(": {}", listed(refused.iter().map(rise)))
    };
    format!("Round {}. Each refused ask rises to ε above what was offered{rises}.", grouped(round))
}

/// `north is left holding ana`.
pub fn left_holding(w: JobWords<'_>, regret: &Regret) -> String {
    format!("{} is left holding {}", w.name(regret.hospital), w.names(regret.unwanted(w.market)))
}

impl Narrated for KelsoCrawford {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Hospitals that value sets",
        terms: &[
            ("output", "What a hospital makes with a whole set of doctors. It earns that, less what it pays them."),
            ("ask", "The least that one hospital must offer one doctor. It rises by ε when she refuses."),
            ("held", "An offer that a doctor has not refused. The hospital cannot take it back."),
            ("substitutes (doctors)", "A rise in one doctor's salary never makes the hospital drop another."),
            (
                "blocking set",
                "A hospital and some doctors who could each gain more than ε together. With none, the allocation is in the core.",
            ),
        ],
    };

    fn header(&self, _: &PairMarket) -> Header {
        Header { iteration: None, ..Header::new(if self.is_given() { "your allocation" } else { "Kelso–Crawford" }) }
    }

    fn pseudo_code(&self, market: &PairMarket) -> Listing<Event> {
        let [doctor, hospital] = [Role::Doctor, Role::Hospital].map(|role| &market.agents.noun(role).one);
        Listing::new([
            &format!("each ask starts at the {doctor}'s irp"),
            &format!("each {hospital} offers to its best set"),
            &format!("each {doctor} holds the best offer"),
            "refused asks rise by ε; go to 2",
            "stop when nobody refuses",
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        let w = JobWords::new(market);
        match event {
            Event::Ask => {
                let [doctor, hospital] = [Role::Doctor, Role::Hospital].map(|role| w.noun(role));
                format!(
                    "Round 1. Each pair has an ask, which the {hospital} must meet to hire. It starts at what the {doctor} gets alone."
                )
            }
            Event::Offer { hospital, choice, new } => offer(w, *hospital, choice, new),
            Event::Hold { held, is_new, refused } => answer(w, *held, *is_new, refused),
            Event::Raise { round, refused } => raise(w, *round, refused),
            Event::Done { rounds, regrets, is_followed } => {
                let stuck = (!regrets.is_empty()).then(|| listed(regrets.iter().map(|regret| left_holding(w, regret))));
                let stuck =
                    stuck.map(|stuck| format!(" But {stuck}: a held offer cannot be taken back.")).unwrap_or_default();
                let next = if *is_followed {
                    " That is not stable, so objections start afresh, to see whether anything is."
                } else {
                    ""
                };
                format!("Nobody refused an offer in round {}, so the bidding stops.{stuck}{next}", grouped(*rounds))
            }
            Event::GiveWay => format!(
                "The bidding has not stopped in {}, so objections take over. Asked for by name, kelso-crawford would go on.",
                counted(MOST_ROUNDS, "round")
            ),
            Event::Given => {
                "Nobody renegotiates beside an output, so the scenario's start goes to the checker as it is.".into()
            }
        }
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        let entry = |&(pair, pay): &Offer| json!({"agents": j.pair(pair), "pay": j.num(pay)});
        let entries = |offers: &[Offer]| offers.iter().map(entry).collect::<Value>();
        match event {
            Event::Ask | Event::Given => json!({}),
            Event::GiveWay => json!({"gave_way": true}),
            Event::Offer { choice, new, .. } => json!({
                "set": j.names(choice.pairs().map(|pair| j.0[pair].doctor())),
                "output": j.num(choice.made),
                "earns": j.num(choice.earns()),
                "offers": entries(new),
            }),
            Event::Hold { held, refused, .. } => json!({"held": entry(held), "refused": entries(refused)}),
            Event::Raise { round, refused } => {
                let ask =
                    |&(pair, pay): &Offer| json!({"agents": j.pair(pair), "ask": j.num(pay + j.0.precision.epsilon)});
                json!({"round": round, "asks": refused.iter().map(ask).collect::<Value>()})
            }
            Event::Done { regrets, .. } => {
                let stuck = |regret: &Regret| json!({"hospital": j.name(regret.hospital), "doctors": j.names(regret.unwanted(j.0))});
                json!({"left_holding": regrets.iter().map(stuck).collect::<Value>()})
            }
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, _: u64) -> Vec<Question> {
        Vec::from_iter(quiz::question(self, market, next, Self::sentence(market, next)))
    }
}
