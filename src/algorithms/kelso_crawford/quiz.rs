//! What a quiz asks before an offer or a refusal.

use super::choice::{Choice, best_sets};
use super::event::{Event, Offer};
use super::machine::KelsoCrawford;
use crate::market::PairMarket;
use crate::view::kinds::JobWords;
use crate::view::{MOST_OPTIONS, Question};

/// An option that ties with the answer is left out, so that no right reasoning is marked wrong.
pub fn question(machine: &KelsoCrawford, market: &PairMarket, next: &Event, told: String) -> Option<Question> {
    let (w, tolerance) = (JobWords::new(market), market.precision.tolerance);
    match next {
        Event::Offer { hospital, choice, .. } => {
            let mut wrong = best_sets(market, *hospital, |pair| machine.terms()[pair].applicant(), 2 * MOST_OPTIONS);
            wrong.retain(|other| tolerance.exceeds(choice.earns(), other.earns()));
            wrong.truncate(MOST_OPTIONS - 1);
            let line = |other: &Choice| {
                format!(
                    "With {} it would earn {}.",
                    w.doctors(other.pairs()),
                    w.running_sum(other.made, &other.shares())
                )
            };
            let working = wrong.iter().map(line).chain([told]).collect();
            // Smaller sets are listed first.
            let key = |set: &Choice| (set.members.len(), Vec::from_iter(set.pairs()));
            let prompt = format!(
                "Which of these sets does {} choose? It must keep those who hold its offers.",
                w.name(*hospital)
            );
            Question::new(prompt, key(choice), wrong.iter().map(key), |set| w.doctors(set.1.iter().copied()), working)
        }
        Event::Hold { held, refused, .. } => {
            let worse = refused.iter().filter(|offer| tolerance.exceeds(held.1, offer.1));
            let prompt = format!("Whose offer does {} hold?", w.doctor(held.0));
            Question::new(
                prompt,
                held.0,
                worse.map(|offer: &Offer| offer.0),
                |&pair| w.hospital(pair).into(),
                vec![told],
            )
        }
        Event::Ask | Event::Raise { .. } | Event::Done { .. } | Event::Given => None,
    }
}
