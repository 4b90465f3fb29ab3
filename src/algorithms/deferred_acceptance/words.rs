//! Pseudo-code, sentences and questions for deferred acceptance.

use serde_json::{Value, json};

use super::event::Event;
use super::machine::{CHALLENGER, Deferred, INCUMBENT};
use super::quiz;
use super::sides::{ends, place};
use crate::game::{Payoffs, Shape, Side};
use crate::machine::Reservation;
use crate::market::{PairId, PairMarket, Role};
use crate::text::counted;
use crate::view::json::{Json, merged, object};
use crate::view::words::{GlossaryPart, PairWords};
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Deferred {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Deferred acceptance",
        terms: &[
            ("queue", "The doctors, or the hospitals' seats, that are waiting to propose."),
            (
                "bar",
                "What a newcomer must beat: what a hospital gets from an empty seat or, once it is full, from its weakest doctor. A doctor's is her payoff.",
            ),
            ("β (reservation)", "The most an agent could get somewhere else, or alone."),
            ("λ (bid)", "The most that a proposer can give while keeping its β. The incumbent wins a tie."),
        ],
    };

    fn header(&self, market: &PairMarket) -> Header {
        Header::new(match self.side() {
            Side::First => "deferred acceptance".into(),
            Side::Second => format!("deferred acceptance, {} propose", market.agents.noun(Role::Hospital).many),
        })
    }

    fn pseudo_code(&self, market: &PairMarket) -> Listing<Event> {
        let doctor = market.agents.noun(Role::Doctor);
        if self.side() == Side::Second {
            return Listing::new([
                "take the next seat h",
                "h proposes to its best d, if any",
                "if d is single: accept",
                "else h meets the seat that has d",
                "  each finds its reservation β",
                "  each bids λ",
                "  the winner matches the loser",
                "repeat until the queue is empty",
            ]);
        }
        Listing::new([
            &format!("take the next {} d", doctor.one),
            &format!("d proposes to {} best h, if any", doctor.possessive()),
            "if h has a free seat: accept",
            &format!("else d meets h's weakest {}", doctor.one),
            &format!("  each finds {} reservation β", doctor.possessive()),
            "  each bids λ",
            "  the winner matches the loser",
            "repeat until the queue is empty",
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        sentence(PairWords::new(market), event)
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        use Event::{Accept, Bid, Done, Meet, Propose, Reserve, Settle, StaySingle, Take};
        let name = |pair: PairId, side: Side| j.name(j.0[pair].agents[side]);
        let contest = |pairs: &[PairId; 2], &by: &Side| {
            let [challenger, incumbent] = pairs.map(|pair| name(pair, by));
            object([
                ("challenger", challenger),
                ("incumbent", incumbent),
                (["hospital", "doctor"][by], name(pairs[CHALLENGER], by.other())),
            ])
        };
        match event {
            Take { waiting, .. } => json!({"waiting": waiting}),
            Propose { proposal, seat, .. } => {
                json!({"offer": j.couple(proposal), "bar": j.num(seat.bar), "free_seat": seat.is_free})
            }
            StaySingle { best, .. } => {
                json!({"best": best.map(|offer| json!({j.0.agents[offer.receiver].role.noun(): j.name(offer.receiver), "keeps": j.num(offer.keeps)}))})
            }
            Accept { couple, .. } => json!({"couple": j.couple(couple)}),
            Meet { by, pairs, bar } => merged(contest(pairs, by), json!({"bar": j.num(*bar)})),
            Reserve { by, pairs, reservations: both } => {
                merged(contest(pairs, by), json!({"reservations": j.reservations(both)}))
            }
            Bid { by, pairs, bids, .. } => merged(contest(pairs, by), json!({"bids": bids.map(|bid| j.num(bid))})),
            Settle { by, couple, loser, losing_bid, price, .. } => {
                json!({"couple": j.couple(couple), "loser": name(*loser, *by), "losing_bid": j.num(*losing_bid), "owed": j.num(*price)})
            }
            Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, iterations: u64) -> Vec<Question> {
        quiz::questions(self, market, next, iterations, |event| Self::sentence(market, event))
    }
}

fn sentence(w: PairWords<'_>, event: &Event) -> String {
    let (precision, agents) = (w.market.precision, &w.market.agents);
    let shares = |payoffs: Payoffs, by: Side| [by, by.other()].map(|side| w.num(payoffs[side]));
    match *event {
        Event::Take { proposer, waiting } if agents.is_hospital(proposer) => {
            let others = if waiting == 0 { "no other".into() } else { counted(waiting, "seat") };
            format!("It is the turn of a seat at {}, with {others} waiting behind.", w.name(proposer))
        }
        Event::Take { proposer, waiting } => w.turn(proposer, waiting),
        Event::Propose { by, ref proposal, seat } => {
            let ([proposer, receiver], [keeps, gives]) =
                (ends(w, proposal.pair, by), shares(proposal.outcome.payoffs, by));
            let bar = w.num(seat.bar);
            let beaten = match (by, seat.is_free) {
                (Side::First, true) => format!("the {bar} of an empty seat"),
                (Side::First, false) => format!("its bar of {bar}"),
                (Side::Second, true) => format!("the {bar} of being alone"),
                (Side::Second, false) => format!("the {bar} that {receiver} has"),
            };
            let (play, (at, whom)) =
                (w.with_play(proposal.pair, &proposal.outcome.play), [("at", "it"), ("with", receiver)][by]);
            let cost = w.cost(proposal.pair).map(|cost| format!(" {cost}")).unwrap_or_default();
            format!(
                "{proposer} does best {at} {receiver}, and proposes to keep {keeps} and give {whom} {gives}{play}. That beats {beaten} by at least ε.{cost}"
            )
        }
        Event::StaySingle { proposer, best } if agents.is_hospital(proposer) => {
            let reason = best.map_or(format!("no other {} is within reach", w.noun(Role::Doctor)), |offer| {
                format!("the best proposal keeps only {}, with {}", w.num(offer.keeps), w.name(offer.receiver))
            });
            format!("{} leaves the seat empty, for {}: {reason}.", w.name(proposer), w.num(agents[proposer].irp))
        }
        Event::StaySingle { proposer, best } => {
            let (name, irp) = (w.name(proposer), w.num(agents[proposer].irp));
            match best {
                Some(offer) => format!(
                    "{name} stays single: the best proposal keeps only {} at {}, and being alone pays {irp}.",
                    w.num(offer.keeps),
                    w.name(offer.receiver)
                ),
                None if w.market.pairs_of(proposer).is_empty() => {
                    format!("{name} stays single with {irp}: there is no {} to match with.", w.noun(Role::Hospital))
                }
                None => format!("{name} stays single with {irp}: no {}'s bar is within reach.", w.noun(Role::Hospital)),
            }
        }
        Event::Accept { by, ref couple } => {
            let ([proposer, receiver], is_free) = (ends(w, couple.pair, by), ["has a free seat", "is single"][by]);
            format!("{receiver} {is_free} and accepts {proposer}: {}.", w.split(couple.pair, couple.outcome.payoffs))
        }
        Event::Meet { by, pairs, bar } => {
            let ([[challenger, receiver], [incumbent, _]], bar) = (pairs.map(|pair| ends(w, pair, by)), w.num(bar));
            match by {
                Side::First => format!(
                    "{receiver} is full, so {challenger} competes with {incumbent}, who sets its bar by giving it {bar}."
                ),
                Side::Second => {
                    format!("{receiver} gets {bar} at {incumbent}, so {challenger} competes with {incumbent}.")
                }
            }
        }
        Event::Reserve { by, pairs, reservations } => {
            let [challenger, incumbent] = [CHALLENGER, INCUMBENT].map(|who| {
                let Reservation { payoff, pair } = reservations[who];
                format!("{} could get {} {}", w.both(pairs[who])[by], w.num(payoff), place(w, pair, by))
            });
            let receiver = w.both(pairs[CHALLENGER])[by.other()];
            format!(
                "Without {receiver}, {challenger} and {incumbent}. Neither will keep less than that reservation payoff β."
            )
        }
        Event::Bid { by, pairs, keeps, bids } => {
            let [challenger, incumbent] =
                [CHALLENGER, INCUMBENT].map(|who| bid(w, pairs[who], by, keeps[who], bids[who]));
            format!("{challenger}; {incumbent}. These are their bids λ for {}.", w.both(pairs[CHALLENGER])[by.other()])
        }
        Event::Settle { by, ref couple, loser, losing_bid, price, bar, is_upset } => {
            let ([winner, receiver], loser) = (ends(w, couple.pair, by), w.both(loser)[by]);
            let [keeps, gives] = shares(couple.outcome.payoffs, by);
            let (lost, owed) = (w.num(losing_bid), w.num(price));
            let reason = match precision.tolerance.exceeds(price, losing_bid) {
                true => format!("the old bar + ε, {owed}, as {loser} bid only {lost}"),
                false => format!("{loser}'s losing bid of {lost}"),
            };
            let result = match (by, is_upset) {
                (Side::First, true) => format!("takes {loser}'s seat at {receiver}"),
                (Side::First, false) => format!("keeps the seat at {receiver}"),
                (Side::Second, true) => format!("takes {receiver} from {loser}"),
                (Side::Second, false) => format!("keeps {receiver}"),
            };
            let whom = ["it", receiver][by];
            if couple.outcome.play.is_fixed() {
                return format!(
                    "{winner} {result}, being worth {gives} to {whom} against {loser}'s {lost}. {loser} rejoins the queue."
                );
            }
            let (play, gain) =
                (w.with_play(couple.pair, &couple.outcome.play), couple.outcome.payoffs[by.other()] - bar);
            let is_short = w.market.is_as_printed && precision.tolerance.exceeds(precision.epsilon, gain);
            let shortfall = if is_short {
                format!(" {receiver} gains {}, which is less than ε.", w.num(gain))
            } else {
                String::new()
            };
            let deal = match precision.tolerance.exceeds(couple.outcome.payoffs[by.other()], price) {
                true => format!("Of the plays that give that much, {winner}'s best"),
                false => winner.to_owned(),
            };
            format!(
                "{winner} {result}, and owes {whom} {reason}. {deal} gives {gives} and keeps {keeps}{play}; {loser} rejoins the queue.{shortfall}"
            )
        }
        Event::Done { couples } => {
            format!("The queue is empty, so deferred acceptance ends with {}.", counted(couples, "couple"))
        }
    }
}

fn bid(w: PairWords<'_>, pair: PairId, by: Side, keeps: f64, bid: f64) -> String {
    let (bidder, amount) = (w.both(pair)[by], w.num(bid));
    if w.market[pair].game.fixed_payoffs().is_some() {
        return format!("{bidder} is worth a fixed {amount}");
    }
    let (least, amount) = match (w.what_is_left(pair, &[keeps], bid), w.market[pair].game.frontier_shape()) {
        (None, Shape::Diagonal(line)) => {
            let kept = line.total() - bid;
            let sum = w.what_is_left(pair, &[kept], bid);
            (format!("{}, or {} within the limits on pay", w.num(keeps), w.num(kept)), sum.unwrap_or(amount))
        }
        (sum, _) => (w.num(keeps), sum.unwrap_or(amount)),
    };
    format!("{bidder} must keep {least}, and so can give up to {amount}")
}
