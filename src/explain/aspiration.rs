//! Sentences for the market procedure.

use super::PairWords;
use crate::algorithms::market_procedure::{Event, Shift, Stop};
use crate::diagnose::Pairing;
use crate::market::AgentId;
use crate::number::share;
use crate::text::{counted, listed};

pub fn sentence(w: PairWords<'_>, event: &Event) -> String {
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
            "{} demand only {}: {} for {}. The set they demand is overdemanded.",
            w.names(demanders.iter().copied()),
            w.names(demanded.iter().copied()),
            counted(demanders.len(), "agent"),
            counted(demanded.len(), "partner")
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
            let group = |is_rising: bool| {
                let movers = moving.iter().filter(|mover| (mover.1 > 0.0) == is_rising);
                listed(movers.map(|&&(agent, speed)| format!("{} at {}", w.name(agent), share(speed.abs()))))
            };
            let still = (!still.is_empty())
                .then(|| format!(" A flat frontier holds {} still.", w.names(still.iter().map(|mover| mover.0))));
            format!(
                "Falling: {}. Rising: {}. These are the least speeds that keep every assigned link.{}",
                group(false),
                group(true),
                still.unwrap_or_default()
            )
        }
        Event::Move { shifts, stranded } => {
            let moves = shifts_in_words(w, shifts).unwrap_or("The move only breaks a tie, so no payoff changes".into());
            let drops = shifts_in_words(w, stranded).map(|drops| format!(" Left with no link, {drops}."));
            format!("{moves}.{}", drops.unwrap_or_default())
        }
        Event::Stop { stops, lost } => {
            let lost = (!lost.is_empty())
                .then(|| format!(" Lost on the way: {}.", listed(lost.iter().map(|&pair| w.pair(pair)))));
            format!(
                "The move stopped because {}.{}",
                listed(stops.iter().map(|&stop| w.stop(stop))),
                lost.unwrap_or_default()
            )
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
                true => "Every frontier here falls strictly, so this proves that nothing is stable",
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
    real.clone().next().map(|_| listed(real.map(phrase)))
}

impl PairWords<'_> {
    pub fn stop(self, stop: Stop) -> String {
        match stop {
            Stop::Irp(agent) => format!("{} falls to its irp", self.name(agent)),
            Stop::Link(pair) => format!("{} becomes a link", self.pair(pair)),
            Stop::Corner(pair) => format!("{} meets a corner", self.pair(pair)),
        }
    }

    /// `ana → ben → cleo → ana`.
    pub fn ring(self, agents: &[AgentId]) -> String {
        const SHOWN: usize = 9;
        let names = agents.iter().take(SHOWN).map(|&agent| self.name(agent));
        let names =
            names.chain((agents.len() > SHOWN).then_some("…")).chain(agents.first().map(|&agent| self.name(agent)));
        names.collect::<Vec<_>>().join(" → ")
    }

    pub fn pairing(self, Pairing { left_out, pairs, block }: &Pairing) -> String {
        let undoing = block.as_ref().map_or("no pair blocks by more than ε".into(), |block| self.block(block));
        format!(
            "Pair {}, leaving {} out: {undoing}.",
            listed(pairs.iter().map(|&pair| self.pair(pair))),
            self.name(*left_out)
        )
    }
}
