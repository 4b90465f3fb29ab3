//! Pseudo-code, sentences and questions for the contract algorithms.

use serde_json::{Value, json};

use super::event::Event;
use super::machine::ContractOffers;
use crate::market::{ContractId, ContractMarket, Role};
use crate::text::{counted, listed};
use crate::view::json::Json;
use crate::view::kinds::ContractWords;
use crate::view::words::{GlossaryPart, Words};
use crate::view::{Header, Listing, Narrated, Question};

fn sentence(w: ContractWords<'_>, event: &Event) -> String {
    match event {
        Event::Take { doctor, waiting } => Words::new(w.0).turn(*doctor, *waiting),
        Event::Offer { contract } => {
            let (doctor, hospital) = (w.name(w.0[*contract].doctor), w.name(w.0[*contract].hospital));
            format!(
                "{doctor} offers {hospital} the contract {}, the best on the list not yet rejected.",
                w.contract(*contract)
            )
        }
        Event::StaySingle { doctor } => {
            format!("{} has no acceptable contract left to offer, and stays single.", w.name(*doctor))
        }
        Event::Choose { hospital, from, picks } => {
            let picks = if picks.is_empty() { "nothing".into() } else { w.set(picks) };
            format!("From {}, {} chooses {picks}.", w.set(from), w.name(*hospital))
        }
        Event::Reject { offer, rejected, revived } => {
            let all = |ids: &[ContractId]| {
                listed(ids.iter().map(|&id| format!("{}'s {}", w.name(w.0[id].doctor), w.contract(id))))
            };
            let rejection = match rejected.contains(offer) {
                true => format!("rejects {}", all(rejected)),
                false if rejected.is_empty() => format!("holds {}, and rejects nothing", all(&[*offer])),
                false => format!("holds {}, and rejects {}", all(&[*offer]), all(rejected)),
            };
            let revival =
                (!revived.is_empty()).then(|| format!(" It takes back {}, which it had rejected.", all(revived)));
            format!("{} {rejection}.{}", w.name(w.0[*offer].hospital), revival.unwrap_or_default())
        }
        Event::Done { contracts } => {
            format!("The queue is empty, so the algorithm ends with {}.", counted(*contracts, "contract"))
        }
    }
}
impl Narrated for ContractOffers {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Contracts",
        terms: &[
            ("contract", "A doctor, a hospital and terms. Hospitals choose sets of contracts."),
            ("substitutes", "A contract that is rejected stays rejected when more are on offer."),
            ("irc", "Irrelevance of rejected contracts: withdrawing a rejected offer does not change the choice."),
            ("pairwise, setwise", "Blocked by no single contract; blocked by no set of contracts at one hospital."),
        ],
    };

    fn header(&self, _: &ContractMarket) -> Header {
        Header::new(if self.is_cumulative() { "cumulative offers" } else { "Algorithm 1" })
    }

    fn pseudo_code(&self, market: &ContractMarket) -> Listing<Event> {
        let doctor = market.agents.noun(Role::Doctor);
        Listing::new([
            &format!("take the next {} d", doctor.one),
            &format!("d offers {} best contract left", doctor.possessive()),
            if self.is_cumulative() { "h chooses from all offers so far" } else { "h chooses from it and those held" },
            "h rejects the rest",
            "repeat until the queue is empty",
        ])
    }

    fn sentence(market: &ContractMarket, event: &Event) -> String {
        sentence(ContractWords(market), event)
    }

    fn event_json(j: Json<'_, ContractMarket>, event: &Event) -> Value {
        use Event::{Choose, Done, Offer, Reject, StaySingle, Take};
        match event {
            Take { waiting, .. } => json!({"waiting": waiting}),
            Offer { contract } => json!({"contract": j.contract(*contract)}),
            StaySingle { .. } => json!({}),
            Choose { from, picks, .. } => json!({"from": j.contracts(from), "picks": j.contracts(picks)}),
            Reject { rejected, revived, .. } => {
                json!({"rejected": j.contracts(rejected), "revived": j.contracts(revived)})
            }
            Done { contracts } => json!({"contracts": contracts}),
        }
    }

    fn questions(&self, market: &ContractMarket, next: &Event, _: u64) -> Vec<Question> {
        let Event::Choose { hospital, from, picks } = next else { return Vec::new() };
        let (w, name) = (ContractWords(market), market.agents.name(*hospital));
        let working = vec![format!("{name} goes by: {}.", w.preference(*hospital)), Self::sentence(market, next)];
        let (prompt, wrong) =
            (format!("What does {name} choose from {}?", w.set(from)), [from, &[][..], &from[..1], &from[1..]]);
        Vec::from_iter(Question::new(prompt, &picks[..], wrong, |set| w.set(set), working))
    }
}
