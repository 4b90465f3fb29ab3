//! The details of each event, as JSON.

use serde_json::{Value, json};

use super::json::{Json, merged};
use crate::algorithms::{
    Event, blocking_dynamics, contracts, deferred_acceptance, irving, market_procedure, renegotiation, search,
};
use crate::game::Side;
use crate::machine::Reservation;
use crate::market::PairId;

pub fn details(j: Json<'_>, event: &Event) -> Value {
    match event {
        Event::Deferred(event) => deferred(j, event),
        Event::Renegotiation(event) => renegotiation(j, event),
        Event::Aspiration(event) => aspiration(j, event),
        Event::Irving(event) => irving(j, event),
        Event::Contracts(event) => contracts(j, event),
        Event::Dynamics(event) => dynamics(j, event),
        Event::Search(event) => search(j, event),
    }
}

fn reservations(j: Json<'_>, both: &[Reservation; 2]) -> Value {
    both.iter().map(|one| json!({"payoff": j.num(one.payoff), "with": one.pair.map(|pair| j.pair(pair))})).collect()
}

fn deferred(j: Json<'_>, event: &deferred_acceptance::Event) -> Value {
    use deferred_acceptance::Event::{Accept, Bid, Done, Meet, Propose, Reserve, Settle, StaySingle, Take};
    let contest = |pairs: &[PairId; 2]| json!({"challenger": j.pair(pairs[0])[Side::First as usize], "incumbent": j.pair(pairs[1])[Side::First as usize], "hospital": j.pair(pairs[0])[Side::Second as usize]});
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
            json!({"couple": j.couple(couple), "loser": j.pair(*loser)[Side::First as usize], "losing_bid": j.num(*losing_bid), "owed": j.num(*price)})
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
            json!({"loop": chase.iter().map(|(_, to)| j.outcome(*pair, to)).collect::<Vec<_>>()})
        }
        EndRound { round, moved, repeats } => json!({"round": round, "moves": moved.len(), "repeats_round": repeats}),
    }
}

fn aspiration(j: Json<'_>, event: &market_procedure::Event) -> Value {
    use market_procedure::Event::{
        Aspire, Demand, Direction, Done, Move, OddCycles, Overdemand, Pass, Play, Realize, Stop,
    };
    let names = |agents: &Vec<_>| j.names(agents.iter().copied());
    let shift = |shift: &market_procedure::Shift| json!({"agent": j.name(shift.agent), "from": j.num(shift.from), "to": j.num(shift.to)});
    let stop = |stop: &market_procedure::Stop| match *stop {
        market_procedure::Stop::Irp(agent) => json!({"irp": j.name(agent)}),
        market_procedure::Stop::Link(pair) => json!({"link": j.pair(pair)}),
        market_procedure::Stop::Corner(pair) => json!({"corner": j.pair(pair)}),
    };
    match event {
        Aspire { payoff, .. } => json!({"aspiration": j.num(*payoff)}),
        Demand { active, unassigned } => json!({"active": active, "unassigned": names(unassigned)}),
        Overdemand { demanders, demanded } => json!({"demanders": names(demanders), "overdemanded": names(demanded)}),
        Pass { .. } => json!({"links": j.pairs(&event.pairs())}),
        Direction { speeds } => json!({"speeds": j.shares(&speeds.iter().map(|mover| mover.1).collect::<Vec<_>>())}),
        Move { shifts, stranded } => json!({"shifts": shifts.iter().chain(stranded).map(shift).collect::<Value>()}),
        Stop { stops, lost } => json!({"stops": stops.iter().map(stop).collect::<Value>(), "lost": j.pairs(lost)}),
        Realize { pairs } => json!({"pairs": j.pairs(pairs)}),
        OddCycles { cycles, is_proof } => {
            json!({"cycles": cycles.iter().map(names).collect::<Value>(), "is_proof": is_proof})
        }
        Play { couple } => json!({"couple": j.couple(couple)}),
        Done { couples, .. } => json!({"couples": couples}),
    }
}

fn irving(j: Json<'_>, event: &irving::Event) -> Value {
    use irving::Event::{Done, Eliminate, Hold, OddParty, Propose, Reduced, Rotation, StaySingle};
    let turn = |turn: &irving::RotationMember| json!({"agent": j.name(turn.agent), "first": j.pair(turn.first), "second": j.pair(turn.second)});
    match event {
        Propose { .. } | StaySingle { .. } | OddParty { .. } => json!({}),
        Hold { dropped, .. } => json!({"dropped": dropped.map(|agent| j.name(agent))}),
        Reduced { undecided } => json!({"undecided": undecided}),
        Rotation { turns } | Eliminate { turns } => json!({"rotation": turns.iter().map(turn).collect::<Value>()}),
        Done { couples, odd_parties } => json!({"couples": couples, "odd_parties": odd_parties}),
    }
}

fn contracts(j: Json<'_>, event: &contracts::Event) -> Value {
    use contracts::Event::{Choose, Done, Offer, Reject, StaySingle, Take};
    match event {
        Take { waiting, .. } => json!({"waiting": waiting}),
        Offer { contract } => json!({"contract": j.contract(*contract)}),
        StaySingle { .. } => json!({}),
        Choose { from, picks, .. } => json!({"from": j.contracts(from), "picks": j.contracts(picks)}),
        Reject { rejected, revived, .. } => json!({"rejected": j.contracts(rejected), "revived": j.contracts(revived)}),
        Done { contracts } => json!({"contracts": contracts}),
    }
}

fn dynamics(j: Json<'_>, event: &blocking_dynamics::Event) -> Value {
    match event {
        blocking_dynamics::Event::Block { team, gains } => {
            json!({"team": team.index(), "gains": gains.iter().map(|&gain| j.num(gain)).collect::<Value>()})
        }
        blocking_dynamics::Event::Form { team, dissolved, .. } => {
            json!({"team": team.index(), "dissolved": j.teams(dissolved)})
        }
        blocking_dynamics::Event::Cycle { lap } => json!({"lap": j.teams(lap)}),
        blocking_dynamics::Event::Done { is_settled } => json!({"settled": is_settled}),
    }
}

fn search(j: Json<'_>, event: &search::Event) -> Value {
    match *event {
        search::Event::Begin { budget, .. } => json!({"budget": budget}),
        search::Event::Try { agent, choice, depth, .. } => {
            json!({"choice": crate::explain::choice(j.0, agent, choice), "depth": depth})
        }
        search::Event::End { nodes, found, is_complete } => {
            json!({"nodes": nodes, "found": found, "complete": is_complete})
        }
    }
}
