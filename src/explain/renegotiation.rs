//! Sentences for renegotiation.

use super::PairWords;
use crate::algorithms::renegotiation::{Event, Verdict};
use crate::game::{Game, Method, Payoffs, Side};
use crate::market::{PairId, RenegotiationMode};
use crate::text::{counted, listed};

pub fn sentence(w: PairWords<'_>, event: &Event) -> String {
    match event {
        Event::AuditStart { is_stable: false, .. } => {
            "The checker finds that the starting allocation is not stable, so it is not renegotiated.".into()
        }
        Event::AuditStart { will_renegotiate: false, .. } => {
            "The checker finds the starting allocation stable, and it is left as it is.".into()
        }
        Event::AuditStart { .. } => {
            "The checker finds the starting allocation stable, so renegotiation begins from it.".into()
        }
        Event::BeginRound { round: 1 } => {
            "Round 1 of renegotiation begins. Partners stay together, but each couple may change its play.".into()
        }
        Event::BeginRound { round } => {
            format!(
                "Round {round} begins, since the last round's moves may have changed what others could get outside."
            )
        }
        Event::Visit { couple } => {
            let [first, second] = w.both(couple.pair);
            let (split, play) =
                (w.split(couple.pair, couple.outcome.payoffs), w.with_play(couple.pair, &couple.outcome.play));
            format!("{first} and {second} review their play: {split}{play}.")
        }
        Event::Reserve { pair, reservations } => {
            let [first, second] = Side::BOTH.map(|side| {
                let agent = w.market[*pair].agents[side];
                let (name, payoff) = (w.name(agent), w.num(reservations[side].payoff));
                match reservations[side].pair {
                    Some(outside) => format!("{name} could get up to {payoff} with {}", w.partner(outside, agent)),
                    None if w.market.agents.is_hospital(agent) => {
                        format!("{name} could get {payoff} from an empty seat")
                    }
                    None => format!("{name} could get {payoff} alone"),
                }
            });
            format!("Outside the couple, {first}, and {second}.")
        }
        Event::Floors { pair, floors } => {
            let ([first, second], [low, high]) = (w.both(*pair), floors.0.map(|floor| w.num(floor)));
            format!(
                "Nobody leaves for a gain of ε = {} or less, so {first}'s floor is {low} and {second}'s is {high}.",
                w.epsilon()
            )
        }
        Event::Test { pair, payoffs, floors, verdict } => test(w, *pair, *payoffs, *floors, *verdict),
        Event::Move { couple, from, method, is_planned } => {
            let (pair, to) = (couple.pair, couple.outcome.payoffs);
            let verb = if *is_planned { "plan to move" } else { "move" };
            let play = w.with_play(pair, &couple.outcome.play);
            format!("{} They {verb} from {} to {}{play}.", reason(w, pair, *method), w.point(*from), w.point(to))
        }
        Event::Stuck { pair, floors } => {
            let [first, second] = w.both(*pair);
            format!(
                "{first} and {second} have no move that meets both floors, {}, so they keep their play.",
                w.point(*floors)
            )
        }
        Event::NoEquilibrium { pair, chase } => {
            let ([first, second], moves) = (w.both(*pair), counted(chase.len(), "deviation"));
            format!(
                "No constrained equilibrium was found for {first} and {second}: their best responses chase each other round {moves}. One may still exist."
            )
        }
        Event::EndRound { round, moved, .. } if moved.is_empty() => {
            format!("Nobody moved in round {round}, so renegotiation ends.")
        }
        Event::EndRound { round, moved, repeats } => {
            let couples = listed(moved.iter().map(|&pair| w.pair(pair)));
            let moves = match w.market.renegotiation {
                RenegotiationMode::Together => {
                    format!("Round {round} ends, and the planned moves are made at once: {couples}.")
                }
                _ => format!("Round {round} ends, with a move by {couples}."),
            };
            match repeats {
                None => moves,
                Some(0) => format!("{moves} That is exactly where renegotiation began, so it would go round for ever."),
                Some(earlier) => {
                    format!("{moves} That is exactly how round {earlier} ended, so it would go round for ever.")
                }
            }
        }
    }
}

fn test(w: PairWords<'_>, pair: PairId, payoffs: Payoffs, floors: Payoffs, verdict: Verdict) -> String {
    let names = w.both(pair);
    match verdict {
        Verdict::Equilibrium if matches!(w.market[pair].game, Game::Fixed(_) | Game::Menu(_)) => {
            format!(
                "Neither {} nor {} can change this play alone, so it stays at {}.",
                names[Side::First],
                names[Side::Second],
                w.point(payoffs)
            )
        }
        Verdict::Equilibrium => format!(
            "{} meets both floors, and neither {} nor {} gains more than ε by a move that respects the other's floor. The play is a constrained equilibrium, and stays.",
            w.point(payoffs),
            names[Side::First],
            names[Side::Second]
        ),
        Verdict::BelowFloor(side) => {
            format!(
                "{} gets {}, below the floor of {}, so the play must change.",
                names[side],
                w.num(payoffs[side]),
                w.num(floors[side])
            )
        }
        Verdict::Deviates(side, to) => format!(
            "{} could go from {} to {} by moving alone, and still leave {} {} (floor {}). So the play is not an equilibrium.",
            names[side],
            w.num(payoffs[side]),
            w.num(to[side]),
            names[side.other()],
            w.num(to[side.other()]),
            w.num(floors[side.other()])
        ),
    }
}

fn reason(w: PairWords<'_>, pair: PairId, method: Method) -> String {
    let names = w.both(pair);
    let level =
        |side| w.market[pair].game.as_matrix().map(|game| w.num(game.punishment_levels()[side])).unwrap_or_default();
    match method {
        Method::LowestPrice => {
            format!("{} pays the lowest price that keeps {}'s floor.", names[Side::Second], names[Side::First])
        }
        Method::SaddlePoint => {
            format!(
                "The game's value meets both floors, so {} and {} play the saddle point.",
                names[Side::First],
                names[Side::Second]
            )
        }
        Method::HeldAtFloor(side) => format!(
            "The game's value to {1} is {0}, below {1}'s floor, so {2} presses only as far as that floor.",
            level(side),
            names[side],
            names[side.other()]
        ),
        Method::BestResponses => {
            format!(
                "{} and {} take turns to respond until neither gains more than ε.",
                names[Side::First],
                names[Side::Second]
            )
        }
        Method::Descent => {
            format!(
                "A search finds a mixed play from which neither {} nor {} gains more than ε.",
                names[Side::First],
                names[Side::Second]
            )
        }
        Method::Nash => format!(
            "A Nash equilibrium of {} and {}'s game meets both floors.",
            names[Side::First],
            names[Side::Second]
        ),
        Method::Enforced => {
            format!(
                "{} and {} take the nearest efficient point that threats can enforce.",
                names[Side::First],
                names[Side::Second]
            )
        }
        Method::Unpunishable(side) => format!(
            "{}'s floor keeps {} under its punishment level of {}, so it takes all that the floor leaves.",
            names[side.other()],
            names[side],
            level(side)
        ),
    }
}
