//! Pseudo-code, sentences and questions for the market procedure.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::event::{Event, Shift, Stop};
use super::machine::Aspirations;
use crate::game::Payoffs;
use crate::market::{AgentId, PairId, PairMarket};
use crate::number::share;
use crate::text::{counted, listed};
use crate::view::json::Json;
use crate::view::words::{GlossaryPart, PairWords, Words};
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Aspirations {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "The market procedure",
        terms: &[
            (
                "aspiration",
                "What each agent wants: the most it could get while a partner gets what that partner wants.",
            ),
            ("link", "Two agents who could meet both their aspirations together. Each demands the other."),
            (
                "active, idle",
                "An active agent aspires to more than it gets alone, and so needs a partner. An idle one does not.",
            ),
            ("assigned", "The demanded partner set aside for an active agent. No partner is assigned twice."),
            ("balanced", "Every active agent is assigned a partner."),
            ("root", "The first active agent with no partner assigned. It and its rivals lower their aspirations."),
            ("overdemanded", "A set that is all that a larger set demands. Its members' aspirations rise."),
            ("speed", "How fast an aspiration moves, with the fastest as 1. A speed of 0 only breaks ties."),
            ("corner", "A point where a frontier changes slope, so the speeds must be worked out again."),
            ("odd cycle", "A ring of an odd number of agents, each linked to the next. One is always left out."),
            ("half-partnership", "Half an agent's time with each neighbour in an odd cycle: a semistable allocation."),
        ],
    };

    fn header(&self, _: &PairMarket) -> Header {
        Header::new("market procedure")
    }

    fn pseudo_code(&self, _: &PairMarket) -> Listing<Event> {
        Listing::new([
            "each in turn aspires to its best",
            "assign active agents to demands",
            "  find an overdemanded set",
            "  find the least speeds",
            "  move the aspirations",
            "  stop at the first event; go to 2",
            "match along the demand graph",
            "find each couple's play",
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        sentence(PairWords::new(market), event)
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        use Event::{Aspire, Demand, Direction, Done, Move, OddCycles, Overdemand, Pass, Play, Realize, Stop};
        let names = |agents: &Vec<_>| j.names(agents.iter().copied());
        let shift = |shift: &super::event::Shift| json!({"agent": j.name(shift.agent), "from": j.num(shift.from), "to": j.num(shift.to)});
        let stop = |stop: &super::event::Stop| match *stop {
            super::event::Stop::Irp(agent) => json!({"irp": j.name(agent)}),
            super::event::Stop::Link(pair) => json!({"link": j.pair(pair)}),
            super::event::Stop::Corner(pair) => json!({"corner": j.pair(pair)}),
        };
        match event {
            Aspire { payoff, .. } => json!({"aspiration": j.num(*payoff)}),
            Demand { active, unassigned } => json!({"active": active, "unassigned": names(unassigned)}),
            Overdemand { demanders, demanded } => {
                json!({"demanders": names(demanders), "overdemanded": names(demanded)})
            }
            Pass { .. } => json!({"links": j.pairs(&event.pairs())}),
            Direction { speeds } => {
                json!({"speeds": j.shares(&speeds.iter().map(|mover| mover.1).collect::<Vec<_>>())})
            }
            Move { shifts, stranded } => json!({"shifts": shifts.iter().chain(stranded).map(shift).collect::<Value>()}),
            Stop { stops, lost, .. } => {
                json!({"stops": stops.iter().map(stop).collect::<Value>(), "lost": j.pairs(lost)})
            }
            Realize { pairs } => json!({"pairs": j.pairs(pairs)}),
            OddCycles { cycles, is_proof } => {
                json!({"cycles": cycles.iter().map(names).collect::<Value>(), "is_proof": is_proof})
            }
            Play { couple } => json!({"couple": j.couple(couple)}),
            Done { couples, .. } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, _: u64) -> Vec<Question> {
        let Event::Overdemand { demanders, demanded } = next else { return Vec::new() };
        let (w, set) = (Words::new(market), |agents: &[AgentId]| BTreeSet::from_iter(agents.iter().copied()));
        let wrong = [demanders, &[&demanders[..], demanded].concat(), &demanded[..demanded.len() / 2], &demanders[..1]];
        let prompt = format!("{} is the root. Which set is overdemanded?", w.name(demanders[0]));
        let label = |set: &BTreeSet<AgentId>| w.names(set.iter().copied());
        Vec::from_iter(Question::new(prompt, set(demanded), wrong.map(set), label, vec![Self::sentence(market, next)]))
    }
}

fn sentence(w: PairWords<'_>, event: &Event) -> String {
    match event {
        Event::Aspire { agent, payoff, pair } => {
            let (name, payoff) = (w.name(*agent), w.num(*payoff));
            match pair {
                Some(pair) => format!(
                    "{name} aspires to {payoff}: the most possible with {}, whose own aspiration is met.",
                    w.partner(*pair, *agent)
                ),
                None => format!(
                    "{name} aspires to {payoff}, the payoff of being alone: nobody before {name} has more to offer."
                ),
            }
        }
        Event::Demand { active, unassigned } => match unassigned.first() {
            None => format!(
                "Each of the {} can be given a different partner that it demands, so the aspiration is balanced.",
                counted(*active, "active agent")
            ),
            Some(&root) => format!(
                "Each active agent needs a different partner that it demands, and none is left for {}. {} is the root.",
                w.names(unassigned.iter().copied()),
                w.name(root)
            ),
        },
        Event::Overdemand { demanders, demanded } if demanded.is_empty() => {
            format!("{} demands nobody, and so asks too much.", w.names(demanders.iter().copied()))
        }
        Event::Overdemand { demanders, demanded } => format!(
            "{} demand only {}: {} for {}. That alone makes {} overdemanded, whoever else demands {}.",
            w.names(demanders.iter().copied()),
            w.names(demanded.iter().copied()),
            counted(demanders.len(), "agent"),
            counted(demanded.len(), "partner"),
            if let [only] = demanded[..] { w.name(only) } else { "those partners" },
            if let [only] = demanded[..] { w.name(only) } else { "them" },
        ),
        Event::Pass { moves } => {
            let moves = listed(
                moves.iter().map(|&(agent, pair)| format!("{} takes {}", w.name(agent), w.partner(pair, agent))),
            );
            format!("The speeds would feed each other without end, so partners pass round that loop: {moves}.")
        }
        Event::Direction { speeds } => {
            let (moving, still): (Vec<&(AgentId, f64)>, Vec<_>) =
                speeds.iter().partition(|mover| share(mover.1) != "0");
            let is_even = still.is_empty() && moving.iter().all(|mover| share(mover.1.abs()) == "1");
            let group = |is_rising: bool| {
                let movers = moving.iter().filter(|mover| (mover.1 > 0.0) == is_rising);
                let speed =
                    |speed: f64| if is_even { String::new() } else { format!(" at speed {}", share(speed.abs())) };
                listed(movers.map(|mover| format!("{}{}", w.name(mover.0), speed(mover.1))))
            };
            let still = (!still.is_empty())
                .then(|| format!(" A flat frontier holds {} still.", w.names(still.iter().map(|mover| mover.0))));
            format!(
                "Falling: {}. Rising: {}. {} every assigned link.{}",
                group(false),
                group(true),
                if is_even { "All move at one speed, which keeps" } else { "These are the least speeds that keep" },
                still.unwrap_or_default()
            )
        }
        Event::Move { shifts, stranded } => {
            let moves = shifts_in_words(w, shifts).unwrap_or("The move only breaks a tie, so no payoff changes".into());
            let drop = |shift: &Shift| format!("{} drops to {}", w.name(shift.agent), w.num(shift.to));
            let drops = (!stranded.is_empty()).then(|| {
                format!(
                    " Having demanded only those who rose, {}, the best offer left.",
                    listed(stranded.iter().map(drop))
                )
            });
            format!("{moves}.{}", drops.unwrap_or_default())
        }
        Event::Stop { stops, gained, lost } => {
            let lost = (!lost.is_empty())
                .then(|| format!(" Lost on the way: {}.", listed(lost.iter().map(|&pair| w.pair(pair)))));
            let link = |stop: &Stop| if let Stop::Link(pair) = *stop { Some(w.pair(pair)) } else { None };
            let are_many = stops.iter().filter_map(link).count() > 1;
            let links = are_many.then(|| format!("{} become links", listed(stops.iter().filter_map(link))));
            let others = stops.iter().filter(|stop| !are_many || link(stop).is_none()).map(|&stop| w.stop(stop));
            let is_stop = |pair: PairId| stops.contains(&Stop::Link(pair));
            let sum =
                gained.iter().find(|link| is_stop(link.0) && !are_many).and_then(|&(pair, wants)| w.link(pair, wants));
            let sum = sum.map(|sum| format!(" What the two want now adds up to their surplus: {sum}."));
            let more = Vec::from_iter(gained.iter().filter(|link| !is_stop(link.0)).map(|link| w.pair(link.0)));
            let more = (!more.is_empty()).then(|| format!(" Also linked now: {}.", listed(more)));
            let remarks: String = [sum, more, lost].into_iter().flatten().collect();
            format!("The move stopped because {}.{remarks}", listed(links.into_iter().chain(others)))
        }
        Event::Realize { pairs } if pairs.is_empty() => "Nobody is active, so everyone stays alone.".into(),
        Event::Realize { pairs } => {
            format!(
                "A matching of the demand graph covers every active agent: {}.",
                listed(pairs.iter().map(|&pair| w.pair(pair)))
            )
        }
        Event::OddCycles { cycles, is_proof } => {
            let meaning = match is_proof {
                true => "Every frontier here falls strictly, so this proves that nothing is exactly stable",
                false => "With flats or jumps in the frontiers that proves nothing yet",
            };
            format!(
                "No matching covers every active agent, because of the odd cycle {}. {meaning}.",
                listed(cycles.iter().map(|cycle| w.ring(cycle)))
            )
        }
        Event::Play { couple } => {
            let [first, second] = w.both(couple.pair);
            let (split, play) =
                (w.split(couple.pair, couple.outcome.payoffs), w.with_play(couple.pair, &couple.outcome.play));
            format!("{first} and {second} find the play that meets their aspirations: {split}{play}.")
        }
        Event::Done { couples, has_odd_cycles } => {
            let rest = if *has_odd_cycles { ", and half-partnerships round each odd cycle" } else { "" };
            format!("The market procedure ends with {}{rest}.", counted(*couples, "couple"))
        }
    }
}

fn shifts_in_words(w: PairWords<'_>, shifts: &[Shift]) -> Option<String> {
    let real = shifts.iter().filter(|shift| !w.market.precision.tolerance.same(shift.from, shift.to));
    let phrase = |shift: &Shift| {
        let verb = if shift.to > shift.from { "rises" } else { "falls" };
        format!("{} {verb} from {} to {}", w.name(shift.agent), w.num(shift.from), w.num(shift.to))
    };
    let size = |shift: &Shift| (shift.to - shift.from).abs();
    let first = size(real.clone().next()?);
    if real.clone().count() <= 3 || !real.clone().all(|shift| w.market.precision.tolerance.same(size(shift), first)) {
        return Some(listed(real.map(phrase)));
    }
    let group = |(is_rising, verb): (bool, &str)| {
        let agents =
            Vec::from_iter(real.clone().filter(|shift| (shift.to > shift.from) == is_rising).map(|shift| shift.agent));
        let ending = if agents.len() == 1 { "s" } else { "" };
        (!agents.is_empty()).then(|| format!("{} {verb}{ending} by {}", w.names(agents), w.num(first)))
    };
    Some(Vec::from_iter([(false, "fall"), (true, "rise")].into_iter().filter_map(group)).join(", and "))
}

impl PairWords<'_> {
    /// `4.5 + 1.5 = 6`, if what the two want is just their surplus.
    pub fn link(self, pair: PairId, wants: Payoffs) -> Option<String> {
        self.surplus_less(pair, &wants.0, 0.0)?;
        Some(format!("{} = {}", self.plus(wants.first(), wants.second()), self.surplus(pair)?))
    }

    fn stop(self, stop: Stop) -> String {
        match stop {
            Stop::Irp(agent) => format!("{} does as well alone", self.name(agent)),
            Stop::Link(pair) => format!("{} becomes a link", self.pair(pair)),
            Stop::Corner(pair) => format!("{} meets a corner", self.pair(pair)),
        }
    }
}
