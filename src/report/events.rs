//! The details of each event, as JSON.

use serde_json::{Value, json};

use super::json::{Json, merged};
use crate::algorithm::{Event, Reservation, deferred, renegotiation};
use crate::market::PairId;

pub fn details(j: Json<'_>, event: &Event) -> Value {
    match event {
        Event::Deferred(event) => deferred(j, event),
        Event::Renegotiation(event) => renegotiation(j, event),
    }
}

fn reservations(j: Json<'_>, both: &[Reservation; 2]) -> Value {
    both.iter().map(|one| json!({"payoff": j.num(one.payoff), "with": one.pair.map(|pair| j.pair(pair))})).collect()
}

fn deferred(j: Json<'_>, event: &deferred::Event) -> Value {
    use deferred::Event::{Accept, Bid, Done, Meet, Propose, Reserve, Settle, StaySingle, Take};
    let contest = |pairs: &[PairId; 2]| json!({"challenger": j.pair(pairs[0])[0], "incumbent": j.pair(pairs[1])[0], "hospital": j.pair(pairs[0])[1]});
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
        Reserve { pairs, reservations: both } => merged(contest(pairs), json!({"reservations": reservations(j, both)})),
        Bid { pairs, bids, .. } => merged(contest(pairs), json!({"bids": bids.map(|bid| j.num(bid))})),
        Settle { couple, loser, losing_bid, price, .. } => {
            json!({"couple": j.couple(couple), "loser": j.pair(*loser)[0], "losing_bid": j.num(*losing_bid), "owed": j.num(*price)})
        }
        Done { couples } => json!({"couples": couples}),
    }
}

fn renegotiation(j: Json<'_>, event: &renegotiation::Event) -> Value {
    use renegotiation::Event::{
        AuditStart, BeginRound, EndRound, Floors, Move, NoEquilibrium, Reserve, Stuck, Test, Visit,
    };
    match event {
        AuditStart { is_stable, .. } => json!({"stable": is_stable}),
        BeginRound { round } => json!({"round": round}),
        Visit { couple } => json!({"couple": j.couple(couple)}),
        Reserve { reservations: both, .. } => json!({"reservations": reservations(j, both)}),
        Floors { floors, .. } | Stuck { floors, .. } => json!({"floors": j.point(*floors)}),
        Test { verdict, .. } => json!({"equilibrium": *verdict == renegotiation::Verdict::Equilibrium}),
        Move { couple, from, is_planned, .. } => {
            json!({"couple": j.couple(couple), "from": j.point(*from), "planned": is_planned})
        }
        NoEquilibrium { pair, chase } => {
            json!({"loop": chase.iter().map(|(_, to)| j.outcome(*pair, to)).collect::<Value>()})
        }
        EndRound { round, moved, repeats } => json!({"round": round, "moves": moved.len(), "repeats_round": repeats}),
    }
}
