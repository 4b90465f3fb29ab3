//! Pseudo-code, sentences and questions for Gale and Shapley's algorithm. They speak in ranks.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::event::{Event, Proposal, Refusal, Rival};
use super::machine::GaleShapley;
use crate::machine::Subject;
use crate::market::{AgentId, Allocation, Pronouns, RankedMarket};
use crate::text::{counted, grouped, listed};
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for GaleShapley {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Gale–Shapley",
        terms: &[
            ("list", "Those on the other side that an agent would accept, best first. a=b is a tie."),
            ("propose", "To ask the best name on one's list that has not been asked yet."),
            ("hold", "To keep a proposal for now. It is dropped if a better one comes and there is no room for both."),
            ("seat", "Room for one partner. A hospital may have several."),
            ("round", "One proposal from each who was waiting when it began, for each empty seat."),
            ("blocking pair", "Two who are not together, and who both prefer each other to what they have."),
            ("stable", "A matching with no blocking pair."),
        ],
    };

    fn header(&self, market: &RankedMarket) -> Header {
        let name = format!("Gale–Shapley, {} propose", market.agents.noun(self.proposers().role()).many);
        Header::in_ranks(name, "proposal")
    }

    fn pseudo_code(&self, market: &RankedMarket) -> Listing<Event> {
        let agents = &market.agents;
        let [proposer, receiver] = [self.proposers(), self.proposers().other()].map(|side| agents.noun(side.role()));
        let are_couples = agents.hospitals().all(|hospital| agents[hospital].quota == 1);
        let [take, propose, hold, trade, refuse] = match proposer.pronouns().zip(receiver.pronouns()) {
            Some((Pronouns { subject: he, object: him, possessive: his }, Pronouns { subject: she, .. }))
                if he != she =>
            {
                [
                    format!("  take the next {} {}", if are_couples { "free" } else { "waiting" }, proposer.one),
                    format!("  {he} proposes to {his} next choice"),
                    format!("  if {she} {}, {she} holds {him}", if are_couples { "is free" } else { "has room" }),
                    format!("  if {she} prefers {him}, {she} trades up"),
                    format!("  else {she} refuses {him}"),
                ]
            }
            _ => [
                format!("  take the next waiting {}", proposer.one),
                format!("  ask the next {} listed", receiver.one),
                "  if there is room: hold for now".into(),
                "  if the offer is better: trade up".into(),
                "  else refuse it".into(),
            ],
        };
        Listing::new(["begin a round", &take, &propose, &hold, &trade, &refuse, "stop when nobody is waiting"])
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        sentence(RankWords::new(market), event)
    }

    fn event_json(j: Json<'_, RankedMarket>, event: &Event) -> Value {
        let rank = |owner, agent| j.0.lists.rank(owner, agent);
        match *event {
            Event::Round { round, ref waiting } => json!({"round": round, "waiting": waiting.len()}),
            Event::Take { .. } => json!({}),
            Event::GiveUp { held, .. } => json!({"held": held}),
            Event::Propose { proposal, round } => json!({"round": round, "rank": rank(proposal.from, proposal.to)}),
            Event::Hold { proposal, held } => json!({"rank": rank(proposal.to, proposal.from), "held": held}),
            Event::TradeUp { proposal, dropped } => {
                json!({"rank": rank(proposal.to, proposal.from), "dropped": j.name(dropped.agent)})
            }
            Event::Refuse { proposal, reason } => {
                let rival = if let Refusal::Prefers(rival) = reason { Some(j.name(rival.agent)) } else { None };
                json!({"rank": rank(proposal.to, proposal.from), "prefers": rival})
            }
            Event::Done { couples, proposals, .. } => json!({"couples": couples, "proposals": proposals}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let w = RankWords::new(market);
        let told = sentence(w, next);
        Vec::from_iter(match *next {
            Event::Round { round: 2.., .. } => Question::of_blocking(market, self.allocation()),
            Event::Propose { proposal: Proposal { from, to }, .. } => {
                // The likeliest slips are the names just before and just after the right one.
                let (list, asked) = (self.lists().of(from), self.asked(from));
                let wrong = list[asked.saturating_sub(2)..].iter().chain(list).map(|listed| listed.agent);
                let rule = "A proposer asks the best name not yet asked, even one who will refuse.".to_owned();
                Question::new(
                    format!("To whom does {} propose?", w.name(from)),
                    to,
                    wrong,
                    |&agent| w.name(agent).into(),
                    vec![rule, told],
                )
            }
            Event::Hold { proposal, .. } => answer_question(w, self.allocation(), proposal, None, told),
            Event::TradeUp { proposal, dropped } => {
                answer_question(w, self.allocation(), proposal, Some(dropped.agent), told)
            }
            Event::Refuse { proposal, .. } => {
                answer_question(w, self.allocation(), proposal, Some(proposal.from), told)
            }
            _ => None,
        })
    }
}

/// The answer is whoever is turned away, if anyone is.
fn answer_question(
    w: RankWords<'_>,
    allocation: &Allocation,
    Proposal { from, to }: Proposal,
    loser: Option<AgentId>,
    told: String,
) -> Option<Question> {
    let (market, [proposer, receiver]) = (w.market, [from, to].map(|agent| w.name(agent)));
    let held = allocation.of_agent(market, to).map(|couple| Some(market[couple.pair].partner_of(to)));
    // Holding everyone is an option only where the quota does not rule it out at a glance.
    let all_stay = (market.agents[to].quota > 1 || allocation.of_agent(market, to).next().is_none()).then_some(None);
    let label = |loser: &Option<AgentId>| match *loser {
        None => format!("holds {proposer}"),
        Some(loser) if loser == from => format!("refuses {proposer}"),
        Some(loser) => format!("holds {proposer}, and drops {}", w.name(loser)),
    };
    let prompt = format!("{proposer} has proposed to {receiver}. What does {receiver} do?");
    Question::new(prompt, loser, [Some(from)].into_iter().chain(all_stay).chain(held), label, vec![told])
}

fn sentence(w: RankWords<'_>, event: &Event) -> String {
    let agents = &w.market.agents;
    match *event {
        Event::Round { round, ref waiting } => {
            let seats = waiting.iter().fold(FxHashMap::<AgentId, usize>::default(), |mut seats, &agent| {
                *seats.entry(agent).or_default() += 1;
                seats
            });
            let entry = |agent| match seats[&agent] {
                1 => w.name(agent).to_owned(),
                count => format!("{} ({})", w.name(agent), counted(count, "offer")),
            };
            let names = listed(Subject::of_agents(waiting.iter().copied()).agents.into_iter().map(entry));
            format!("Round {} begins, with {names} waiting.", grouped(round))
        }
        Event::Take { proposer, latest } => match (w.name(proposer), latest) {
            (name, _) if w.has_seats(proposer) => format!("It is {name}'s turn, with an empty seat to offer."),
            (name, None) => format!("It is {name}'s turn to make a first proposal."),
            (name, Some(latest)) => {
                format!("It is {name}'s turn again, after being turned away by {}.", w.name(latest))
            }
        },
        Event::GiveUp { proposer, .. } => {
            let (name, own) = (w.name(proposer), agents.noun_of(proposer).possessive());
            let cause = if w.lists.of(proposer).is_empty() {
                "lists nobody".into()
            } else {
                format!("has asked everyone on {own} list")
            };
            match w.has_seats(proposer) {
                false => format!("{name} {cause}, and stays single."),
                true => format!("{name} {cause}, so a seat stays empty."),
            }
        }
        Event::Propose { proposal: Proposal { from, to }, .. } => {
            format!("{} proposes to {}, {} choice.", w.name(from), w.name(to), w.own_rank(from, to))
        }
        Event::Hold { proposal: Proposal { from, to }, held } => {
            let (room, seats) = match agents[to].quota {
                _ if !w.has_seats(to) => ("is free", String::new()),
                1 => ("has an empty seat", String::new()),
                quota => ("has room", format!(" That fills {held} of {}.", counted(quota, "seat"))),
            };
            format!("{} {room}, {} holds {} for now.{seats}", w.name(to), so(w, to), w.ranked(to, from))
        }
        Event::TradeUp { proposal: Proposal { from, to }, dropped } => {
            format!(
                "{} holds {} and drops {}.",
                weighed(w, to, [from, dropped.agent], dropped),
                w.name(from),
                w.name(dropped.agent)
            )
        }
        Event::Refuse { proposal: Proposal { from, to }, reason } => {
            let cause = match reason {
                Refusal::Unlisted => format!("{} does not list {}, {}", w.name(to), w.name(from), so(w, to)),
                Refusal::NoSeats => format!("{} has no seats, {}", w.name(to), so(w, to)),
                Refusal::Prefers(rival) => weighed(w, to, [rival.agent, from], rival),
            };
            format!("{cause} refuses {}.", w.name(from))
        }
        Event::Done { couples, proposals, rounds } => format!(
            "Nobody is waiting, so what is held is now final: {}, after {} in {}.",
            counted(couples, "pair"),
            counted(proposals, "proposal"),
            counted(rounds, "round")
        ),
    }
}

/// `so she`, or without a pronoun where the noun gives none.
fn so(w: RankWords<'_>, agent: AgentId) -> String {
    w.market.agents.noun_of(agent).pronouns().map_or("and so".into(), |pronouns| format!("so {}", pronouns.subject))
}

/// Why the receiver takes the winner over the loser. One of the two is the rival. A verb is to follow.
fn weighed(w: RankWords<'_>, receiver: AgentId, [winner, loser]: [AgentId; 2], rival: Rival) -> String {
    let name = w.name(receiver);
    let weakest = (w.market.agents[receiver].quota > 1)
        .then(|| format!("{name} is full, and {} is the weakest held. ", w.name(rival.agent)));
    let choice = match w.lists.rank(receiver, winner) == w.lists.rank(receiver, loser) {
        true => {
            let rule = if rival.is_by_lottery { "by lottery" } else { "as the first written" };
            format!(
                "{name} ranks {0} and {1} equally ({2}), and the tie goes to {0} {rule}. So {name}",
                w.name(winner),
                w.name(loser),
                w.own_rank(receiver, winner)
            )
        }
        false => format!(
            "{name} prefers {} to {}, {}",
            w.ranked(receiver, winner),
            w.ranked(receiver, loser),
            so(w, receiver)
        ),
    };
    weakest.unwrap_or_default() + &choice
}
