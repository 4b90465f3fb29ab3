//! Pseudo-code, sentences and questions for deferred acceptance.

use serde_json::{Value, json};

use super::event::Event;
use super::machine::{CHALLENGER, Deferred, INCUMBENT};
use super::quiz;
use crate::game::{Game, Play};
use crate::market::{PairId, PairMarket, Role};
use crate::text::counted;
use crate::view::json::{Json, merged};
use crate::view::words::{GlossaryPart, PairWords};
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Deferred {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Deferred acceptance",
        terms: &[
            ("queue", "The doctors who are waiting to propose."),
            (
                "bar",
                "What a newcomer must beat: a hospital's irp while a seat is free, else what its weakest doctor gives it.",
            ),
            ("β (reservation)", "The most an agent could get somewhere else, or alone."),
            ("λ (bid)", "The most a doctor can give a hospital while keeping her β. The incumbent wins a tie."),
        ],
    };

    fn header(&self, _: &PairMarket) -> Header {
        Header::new("deferred acceptance")
    }

    fn pseudo_code(&self, market: &PairMarket) -> Listing<Event> {
        let doctor = market.agents.noun(Role::Doctor);
        Listing::new([
            &format!("take the next {} d", doctor.one),
            &format!("d proposes to {} best h, if any", doctor.possessive()),
            "if h has a free seat: accept",
            &format!("else d meets h's weakest {}", doctor.one),
            &format!("  each finds {} reservation β", doctor.possessive()),
            "  each bids λ",
            "  the winner pays the lower bid",
            "repeat until the queue is empty",
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        sentence(PairWords::new(market), event)
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        use Event::{Accept, Bid, Done, Meet, Propose, Reserve, Settle, StaySingle, Take};
        let contest = |pairs: &[PairId; 2]| json!({"challenger": j.name(j.0[pairs[CHALLENGER]].doctor()), "incumbent": j.name(j.0[pairs[INCUMBENT]].doctor()), "hospital": j.name(j.0[pairs[CHALLENGER]].hospital())});
        match event {
            Take { waiting, .. } => json!({"waiting": waiting}),
            Propose { proposal, seat } => {
                json!({"offer": j.couple(proposal), "bar": j.num(seat.bar), "free_seat": seat.is_free})
            }
            StaySingle { best, .. } => {
                json!({"best": best.map(|offer| json!({"hospital": j.name(offer.hospital), "keeps": j.num(offer.keeps)}))})
            }
            Accept { couple } => json!({"couple": j.couple(couple)}),
            Meet { pairs, bar } => merged(contest(pairs), json!({"bar": j.num(*bar)})),
            Reserve { pairs, reservations: both } => {
                merged(contest(pairs), json!({"reservations": j.reservations(both)}))
            }
            Bid { pairs, bids, .. } => merged(contest(pairs), json!({"bids": bids.map(|bid| j.num(bid))})),
            Settle { couple, loser, losing_bid, price, .. } => {
                json!({"couple": j.couple(couple), "loser": j.name(j.0[*loser].doctor()), "losing_bid": j.num(*losing_bid), "owed": j.num(*price)})
            }
            Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, iterations: u64) -> Vec<Question> {
        quiz::questions(self, market, next, iterations, |event| Self::sentence(market, event))
    }
}

fn sentence(w: PairWords<'_>, event: &Event) -> String {
    let precision = w.market.precision;
    match event {
        Event::Take { doctor, waiting } => w.turn(*doctor, *waiting),
        Event::Propose { proposal, seat } => {
            let [doctor, hospital] = w.both(proposal.pair);
            let [keeps, gives] = proposal.outcome.payoffs.0.map(|payoff| w.num(payoff));
            let bar = w.num(seat.bar);
            let beaten = if seat.is_free { format!("the {bar} of an empty seat") } else { format!("its bar of {bar}") };
            let play = w.with_play(proposal.pair, &proposal.outcome.play);
            format!(
                "{doctor} does best at {hospital}, and proposes to keep {keeps} and give it {gives}{play}. That beats {beaten} by at least ε."
            )
        }
        Event::StaySingle { doctor, best } => {
            let (name, irp) = (w.name(*doctor), w.num(w.market.agents[*doctor].irp));
            match best {
                Some(offer) => format!(
                    "{name} stays single: the best proposal keeps only {} at {}, and being alone pays {irp}.",
                    w.num(offer.keeps),
                    w.name(offer.hospital)
                ),
                None if w.market.pairs_of(*doctor).is_empty() => {
                    format!("{name} stays single with {irp}: there is no {} to match with.", w.noun(Role::Hospital))
                }
                None => format!("{name} stays single with {irp}: no {}'s bar is within reach.", w.noun(Role::Hospital)),
            }
        }
        Event::Accept { couple } => {
            let [doctor, hospital] = w.both(couple.pair);
            format!(
                "{hospital} has a free seat and accepts {doctor}: {}.",
                w.split(couple.pair, couple.outcome.payoffs)
            )
        }
        Event::Meet { pairs, bar } => {
            let [[challenger, hospital], [incumbent, _]] = pairs.map(|pair| w.both(pair));
            let bar = w.num(*bar);
            format!(
                "{hospital} is full, so {challenger} competes with {incumbent}, who sets its bar by giving it {bar}."
            )
        }
        Event::Reserve { pairs, reservations } => {
            let [challenger, incumbent] = [CHALLENGER, INCUMBENT].map(|who| {
                let place = reservations[who].pair.map_or("alone".into(), |pair| format!("at {}", w.hospital(pair)));
                format!("{} could get {} {place}", w.doctor(pairs[who]), w.num(reservations[who].payoff))
            });
            let hospital = w.hospital(pairs[CHALLENGER]);
            format!(
                "Without {hospital}, {challenger} and {incumbent}. Neither will keep less than that reservation payoff β."
            )
        }
        Event::Bid { pairs, keeps, bids } => {
            let [challenger, incumbent] = [CHALLENGER, INCUMBENT].map(|who| bid(w, pairs[who], keeps[who], bids[who]));
            format!("{challenger}; {incumbent}. These are their bids λ for {}.", w.hospital(pairs[CHALLENGER]))
        }
        Event::Settle { couple, loser, losing_bid, price, is_upset } => {
            let ([winner, hospital], loser) = (w.both(couple.pair), w.doctor(*loser));
            let [keeps, gives] = couple.outcome.payoffs.0.map(|payoff| w.num(payoff));
            let (lost, owed) = (w.num(*losing_bid), w.num(*price));
            let reason = match precision.tolerance.exceeds(*price, *losing_bid) {
                true => format!("the old bar + ε, {owed}, as {loser} bid only {lost}"),
                false => format!("{loser}'s losing bid of {lost}"),
            };
            let result = if *is_upset { format!("takes {loser}'s seat") } else { "keeps the seat".into() };
            if couple.outcome.play == Play::Fixed {
                return format!(
                    "{winner} {result} at {hospital}, being worth {gives} to it against {loser}'s {lost}. {loser} rejoins the queue."
                );
            }
            let play = w.with_play(couple.pair, &couple.outcome.play);
            format!(
                "{winner} {result} at {hospital}, and owes it {reason}. {winner} gives {gives} and keeps {keeps}{play}; {loser} rejoins the queue."
            )
        }
        Event::Done { couples } => {
            format!("The queue is empty, so deferred acceptance ends with {}.", counted(*couples, "couple"))
        }
    }
}

fn bid(w: PairWords<'_>, pair: PairId, keeps: f64, bid: f64) -> String {
    let (doctor, amount) = (w.doctor(pair), w.num(bid));
    let least = w.num(keeps);
    match &w.market[pair].game {
        Game::Fixed(_) => format!("{doctor} is worth a fixed {amount}"),
        Game::Transfer(game) if w.market.precision.tolerance.same(game.base.0.iter().sum(), keeps + bid) => {
            let subtracted = if least.contains('-') { format!("({least})") } else { least.clone() };
            format!(
                "{doctor} must keep {least}, and so can give up to {} − {subtracted} = {amount}",
                w.num(keeps + bid)
            )
        }
        _ => format!("{doctor} must keep {least}, and so can give up to {amount}"),
    }
}
