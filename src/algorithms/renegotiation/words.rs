//! Pseudo-code, sentences and questions for renegotiation.

use serde_json::{Value, json};

use super::event::{Event, Verdict};
use super::machine::{Renegotiation, slack};
use crate::check::Stability;
use crate::game::{Method, Negotiation, Payoffs, Side};
use crate::market::{PairId, PairMarket, RenegotiationMode};
use crate::text::{counted, listed};
use crate::view::json::Json;
use crate::view::words::{GlossaryPart, PairWords};
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Renegotiation {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Renegotiation",
        terms: &[
            ("floor", "An agent's reservation payoff less ε. Below it, the agent would leave."),
            (
                "deviation",
                "A change that one side makes alone. It is forbidden if it takes the partner below the partner's floor.",
            ),
            (
                "constrained equilibrium",
                "A play that meets both floors, and from which no allowed deviation gains more than ε.",
            ),
            ("round", "One visit to every couple."),
        ],
    };

    fn header(&self, market: &PairMarket) -> Header {
        Header { iteration: None, uses_payoffs: market.rankings.is_none(), ..Header::new("renegotiation") }
    }

    fn pseudo_code(&self, market: &PairMarket) -> Listing<Event> {
        let together = market.renegotiation == RenegotiationMode::Together;
        Listing::new([
            "start from a stable allocation",
            "begin a round",
            "  take the next couple",
            "  each finds its best outside, β",
            if market.is_as_printed { "  each stays for that − ε (or 2ε)" } else { "  each stays for that − ε" },
            "  is the play an equilibrium?",
            if together { "  if not, plan a move to one" } else { "  if not, move to one" },
            if together { "all move; repeat if any did" } else { "repeat if any couple moved" },
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        sentence(PairWords::new(market), event)
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        use Event::{AuditStart, BeginRound, EndRound, Floors, Move, NoEquilibrium, Reserve, Stuck, Test, Visit};
        match event {
            AuditStart { stability, .. } => json!({"stable": *stability == Stability::Stable}),
            BeginRound { round } => json!({"round": round}),
            Visit { couple } => json!({"couple": j.couple(couple)}),
            Reserve { reservations: both, .. } => json!({"reservations": j.reservations(both)}),
            Floors { floors, .. } | Stuck { floors, .. } => json!({"floors": j.point(*floors)}),
            Test { verdict, .. } => json!({"equilibrium": *verdict == Verdict::Equilibrium}),
            Move { couple, from, is_planned, .. } => {
                json!({"couple": j.couple(couple), "from": j.point(*from), "planned": is_planned})
            }
            NoEquilibrium { pair, chase, .. } => {
                json!({"loop": chase.iter().map(|(_, to)| j.outcome(*pair, to)).collect::<Vec<_>>()})
            }
            EndRound { round, moved, repeats, .. } => {
                json!({"round": round, "moves": moved.len(), "repeats_round": repeats})
            }
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, _: u64) -> Vec<Question> {
        let (w, told) = (PairWords::new(market), Self::sentence(market, next));
        Vec::from_iter(match next {
            Event::AuditStart { .. } => Question::of_blocking(market, self.allocation()),
            Event::Reserve { pair, reservations } => {
                let (agent, right) = (market[*pair].first(), reservations[Side::First]);
                let rule = right.pair.map(|outside| {
                    let least = self.book().bar(market[outside].partner_of(agent)) + market.precision.epsilon;
                    format!("It takes more than {} to win {} over.", w.num(least), w.partner(outside, agent))
                });
                let prompt =
                    format!("What is {}'s reservation payoff, the most to be had outside the couple?", w.name(agent));
                let slips = [self.allocation().payoff(market, agent), market.agents[agent].irp];
                Question::of_payoff(w, prompt, right.payoff, &slips, rule.into_iter().chain([told]).collect())
            }
            Event::Test { pair, floors, verdict, .. } => {
                let (pair, floors) = (w.pair(*pair), w.point(*floors));
                let prompt = format!("The floors of {pair} are {floors}. Is their play a constrained equilibrium?");
                let label = |&is_so: &bool| if is_so { "yes" } else { "no" }.into();
                Question::new(prompt, *verdict == Verdict::Equilibrium, [false, true], label, vec![told])
            }
            _ => None,
        })
    }
}

fn sentence(w: PairWords<'_>, event: &Event) -> String {
    match event {
        Event::AuditStart { stability: Stability::Undecided(_), .. } => {
            "The checker cannot tell within its budget whether the starting allocation is stable, so it is not renegotiated.".into()
        }
        Event::AuditStart { stability: Stability::Unstable, .. } => {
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
        Event::Floors { pair, floors } if slack(w.market, *pair) > w.market.precision.epsilon => {
            let ([first, second], [low, high]) = (w.both(*pair), floors.0.map(|floor| w.num(floor)));
            format!(
                "Theorem 22 takes off 2ε = {}, so {first}'s floor is {low} and {second}'s is {high}.",
                w.num(slack(w.market, *pair))
            )
        }
        Event::Floors { pair, floors } => {
            let ([first, second], [low, high]) = (w.both(*pair), floors.0.map(|floor| w.num(floor)));
            format!(
                "Each would leave for an offer that is more than ε = {} better. So {first} cannot be pushed below {low}, nor {second} below {high}. These are their floors.",
                w.epsilon()
            )
        }
        Event::Test { pair, payoffs, floors, verdict } => test(w, *pair, *payoffs, *floors, *verdict),
        Event::Move { couple, from, method, is_planned } => {
            let (pair, to) = (couple.pair, couple.outcome.payoffs);
            let verb = if *is_planned { "is to go" } else { "goes" };
            let play = w.with_play(pair, &couple.outcome.play);
            let below = w.below_irp(couple).map(|why| format!(" {why}.")).unwrap_or_default();
            let play = if matches!(method, Method::BestResponses(_)) { String::new() } else { play };
            let [first, second] = Side::BOTH.map(|side| format!("from {} to {}", w.num(from[side]), w.num(to[side])));
            let (reason, names) = (reason(w, pair, method), w.both(pair));
            format!("{reason} {} {verb} {first}, and {} {second}{play}.{below}", names[0], names[1])
        }
        Event::Stuck { pair, floors } => {
            let [first, second] = w.both(*pair);
            format!(
                "{first} and {second} have no move that meets both floors, {}, so they keep their play.",
                w.point(*floors)
            )
        }
        Event::NoEquilibrium { pair, chase, is_last } => {
            let next = if *is_last { "" } else { " They keep their play for now." };
            let ([first, second], moves) = (w.both(*pair), counted(chase.len(), "deviation"));
            format!(
                "No constrained equilibrium was found for {first} and {second}: their best responses chase each other round {moves}. One may still exist.{next}"
            )
        }
        Event::EndRound { round, moved, stuck, .. } if moved.is_empty() && !stuck.is_empty() => {
            format!(
                "Nobody moved in round {round}, so renegotiation ends with no equilibrium for {}.",
                listed(stuck.iter().map(|&pair| w.pair(pair)))
            )
        }
        Event::EndRound { round, moved, .. } if moved.is_empty() => {
            format!("Nobody moved in round {round}, so renegotiation ends.")
        }
        Event::EndRound { round, moved, repeats, .. } => {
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
        Verdict::Equilibrium if !w.market[pair].game.is_negotiable() => {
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
        Verdict::Deviates(side, to) if w.market[pair].game.negotiation() == Negotiation::ByThreats => {
            format!(
                "{} could go from {} to {} by straying from the cycle, without taking {} below the floor of {}. So the play is not an equilibrium.",
                names[side],
                w.num(payoffs[side]),
                w.num(to[side]),
                names[side.other()],
                w.num(floors[side.other()])
            )
        }
        Verdict::Deviates(side, to) => format!(
            "{} could go from {} to {} by {}, and still leave {} {} (floor {}). So the play is not an equilibrium.",
            names[side],
            w.num(payoffs[side]),
            w.num(to[side]),
            w.moving_alone(pair, side),
            names[side.other()],
            w.num(to[side.other()]),
            w.num(floors[side.other()])
        ),
    }
}

fn reason(w: PairWords<'_>, pair: PairId, method: &Method) -> String {
    let names = w.both(pair);
    let level =
        |side| w.market[pair].game.guarantees().map(|secured| w.num(secured.levels()[side])).unwrap_or_default();
    match *method {
        Method::LowestPrice if w.is_a_sale() => {
            format!("The price of {} rises as far as {}'s floor allows.", names[Side::Second], names[Side::First])
        }
        Method::LowestPrice => {
            format!("{} pays the lowest transfer that keeps {}'s floor.", names[Side::Second], names[Side::First])
        }
        Method::Pressed(side) => {
            format!("Only {} acts, and makes the best choice that keeps {}'s floor.", names[side.other()], names[side])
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
        Method::BestResponses(_) => {
            format!(
                "{} and {} take turns to respond until neither gains more than ε.",
                names[Side::First],
                names[Side::Second]
            )
        }
        Method::Grid => {
            format!(
                "A search finds a {}play from which neither {} nor {} gains more than ε.",
                if w.market[pair].game.formulas().is_some() { "" } else { "mixed " },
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
