//! What a quiz asks before an offer or a refusal.

use super::choice::{Applicant, Choice, best_set, best_sets};
use super::event::{Event, Offer};
use super::machine::KelsoCrawford;
use crate::market::{PairId, PairMarket};
use crate::order::Sorting;
use crate::view::kinds::JobWords;
use crate::view::{MOST_OPTIONS, Question};

/// An option that ties with the answer is left out, so that no right reasoning is marked wrong.
pub fn question(machine: &KelsoCrawford, market: &PairMarket, next: &Event, told: String) -> Option<Question> {
    let (w, tolerance) = (JobWords::new(market), market.precision.tolerance);
    match next {
        Event::Offer { hospital, choice, new } => {
            let applicant = |pair: PairId| machine.terms()[pair].applicant();
            // The best without each newcomer is the real rival. Where only size matters, the best sets leave it out.
            let without = |&(out, _): &Offer| {
                best_set(market, *hospital, |pair| if pair == out { Applicant::OutOfReach } else { applicant(pair) })
            };
            let mut wrong = Vec::from_iter(new.iter().take(MOST_OPTIONS).map(without));
            wrong.extend(best_sets(market, *hospital, applicant, 2 * MOST_OPTIONS));
            wrong.retain(|other| tolerance.exceeds(choice.earns(), other.earns()));
            wrong.order_by(|a, b| b.earns().total_cmp(&a.earns()).then_with(|| a.pairs().cmp(b.pairs())));
            wrong.dedup_by(|a, b| a.members == b.members);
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
            let rule = if new.len() < choice.members.len() { " It must keep those who hold its offers." } else { "" };
            let prompt = format!("Which of these sets does {} choose?{rule}", w.name(*hospital));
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
        Event::Ask | Event::Raise { .. } | Event::Done { .. } | Event::GiveWay | Event::Given => None,
    }
}
