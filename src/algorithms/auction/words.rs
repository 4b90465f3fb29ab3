//! Pseudo-code, sentences and questions for the auction.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::event::{Event, Rise, Totals, Until};
use super::machine::Auction;
use crate::algorithms::market_procedure::shared::{Path, Shift, Tree};
use crate::market::{AgentId, PairId, PairMarket, Role};
use crate::text::{counted, listed};
use crate::view::json::Json;
use crate::view::words::{GlossaryPart, PairWords};
use crate::view::{Header, Listing, Narrated, Question};

impl Narrated for Auction {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "The auction",
        terms: &[
            ("price of a seat", "What a doctor must give its hospital. It starts at the hospital's irp."),
            ("demand", "A doctor demands the hospitals where she keeps the most, at the present prices."),
            ("overdemanded", "Hospitals that are all that some doctors demand, and have too few seats for them."),
            ("surplus", "What a doctor and a hospital have to share."),
            ("tight", "A surplus that is just what its doctor keeps plus its seat's price. None is ever more."),
        ],
    };

    fn header(&self, market: &PairMarket) -> Header {
        Header::new(if market.surpluses().is_some() { "Hungarian method" } else { "auction" })
    }

    fn pseudo_code(&self, market: &PairMarket) -> Listing<Event> {
        Listing::new([
            &format!("the next {} d enters", market.agents.noun(Role::Doctor).one),
            "if d gains nothing: stay single",
            "if moves can seat d: make them",
            "else some seats are overdemanded",
            "  raise their prices; go to 2",
            "repeat until all have entered",
        ])
    }

    fn sentence(market: &PairMarket, event: &Event) -> String {
        let w = PairWords::new(market);
        match event {
            Event::Take { doctor, keeps, demands } => {
                let (name, keeps) = (w.name(*doctor), w.num(*keeps));
                match &demands[..] {
                    [] => format!("{name} enters. At these prices no seat beats the {keeps} of being alone."),
                    _ => format!(
                        "{name} enters. At these prices {name} can keep at most {keeps}, and so demands {}.",
                        listed(demands.iter().map(|&pair| w.hospital(pair)))
                    ),
                }
            }
            Event::Single { doctor } => {
                format!(
                    "{} stays single with {}, since no seat leaves more.",
                    w.name(*doctor),
                    w.num(market.agents[*doctor].irp)
                )
            }
            Event::Assign(path) => assigned(w, path),
            Event::Overdemand(tree) => {
                let seats = counted(tree.demanders.len() - 1, "seat");
                let doctors = market.agents.noun(Role::Doctor).counted(tree.demanders.len());
                let [demanders, demanded] = [&tree.demanders, &tree.demanded].map(|set| in_order(w, set));
                format!(
                    "{demanders} demand only {demanded}. That is {doctors} for {seats}, so what they demand is overdemanded."
                )
            }
            Event::Pass { moves } => {
                format!("No prices could rise with everyone seated as they are, so {}.", moved(w, moves))
            }
            Event::Raise { tree, rise, until } => format!("{} {}", risen(w, tree, rise), stopped(w, *until)),
            Event::Done { couples, totals } => {
                let ending = format!("Everyone has entered, so the auction ends with {}.", counted(*couples, "couple"));
                totals.map_or(ending, |totals| duality(w, totals))
            }
        }
    }

    fn event_json(j: Json<'_, PairMarket>, event: &Event) -> Value {
        let names = |agents: &[AgentId]| j.names(agents.iter().copied());
        let moved = |moves: &[(AgentId, PairId)]| moves.iter().rev().map(|&(_, pair)| j.pair(pair)).collect::<Value>();
        let shift =
            |shift: &Shift| json!({"agent": j.name(shift.agent), "from": j.num(shift.from), "to": j.num(shift.to)});
        match event {
            Event::Take { keeps, demands, .. } => json!({"keeps": j.num(*keeps), "demands": j.pairs(demands)}),
            Event::Single { .. } => json!({}),
            Event::Assign(path) => {
                json!({"moves": moved(&path.moves), "leaves": path.leaver.map(|leaver| j.name(leaver))})
            }
            Event::Overdemand(tree) => {
                json!({"demanders": names(&tree.demanders), "overdemanded": names(&tree.demanded)})
            }
            Event::Pass { moves } => json!({"moves": moved(moves)}),
            Event::Raise { rise: Rise::Even(by), .. } => json!({"by": j.num(*by)}),
            Event::Raise { rise: Rise::Uneven(shifts), .. } => {
                json!({"shifts": shifts.iter().map(shift).collect::<Value>()})
            }
            Event::Done { couples, totals } => {
                json!({"couples": couples, "surplus": totals.map(|totals| j.num(totals.surplus))})
            }
        }
    }

    fn questions(&self, market: &PairMarket, next: &Event, _: u64) -> Vec<Question> {
        let (w, working) = (PairWords::new(market), vec![Self::sentence(market, next)]);
        Vec::from_iter(match next {
            Event::Take { doctor, keeps, .. } => {
                let at_no_price = market.pairs_of(*doctor).iter().filter_map(|&pair| market[pair].game.surplus());
                let prompt = format!("{} enters next. What is the most that {0} can keep?", w.name(*doctor));
                Question::of_payoff(w, prompt, *keeps, &at_no_price.take(3).collect::<Vec<_>>(), working)
            }
            Event::Overdemand(tree) => {
                let everyone: Vec<AgentId> = market.agents.hospitals().collect();
                let wrong = [&everyone[..], &tree.demanded[..1], &everyone[..1], &everyone[everyone.len() - 1..]];
                let set = |agents: &[AgentId]| BTreeSet::from_iter(agents.iter().copied());
                let prompt = format!("{} needs a seat. Which set is overdemanded?", w.name(tree.demanders[0]));
                Question::new(prompt, set(&tree.demanded), wrong.map(set), |set| w.names(set.iter().copied()), working)
            }
            Event::Raise { tree, rise: Rise::Even(by), .. } => {
                let kept: Vec<f64> = tree.demanders.iter().filter_map(|&doctor| self.level(market, doctor)).collect();
                let prompt = format!(
                    "How far can prices rise at {} before anyone's demand changes?",
                    in_order(w, &tree.demanded)
                );
                Question::of_payoff(w, prompt, *by, &kept, working)
            }
            _ => None,
        })
    }
}

fn in_order(w: PairWords<'_>, agents: &[AgentId]) -> String {
    w.names(BTreeSet::from_iter(agents.iter().copied()))
}

fn moved(w: PairWords<'_>, moves: &[(AgentId, PairId)]) -> String {
    listed(moves.iter().map(|&(doctor, pair)| format!("{} moves to {}", w.name(doctor), w.hospital(pair))))
}

fn assigned(w: PairWords<'_>, Path { moves, leaver }: &Path) -> String {
    let Some((&(_, pair), others)) = moves.split_last() else { return String::new() };
    let [root, hospital] = w.both(pair);
    let left = leaver.map(|leaver| format!("{} does as well alone, and leaves. ", w.name(leaver)));
    match (left, others) {
        (None, []) if w.market.agents[w.market[pair].hospital()].quota == 1 => {
            format!("{hospital} is free, and {root} takes it.")
        }
        (None, []) => format!("{hospital} has a free seat, and {root} takes it."),
        (Some(left), []) => format!("{left}{root} takes that seat at {hospital}."),
        (left, _) => format!(
            "{}At no loss, {}. That frees a seat at {hospital} for {root}.",
            left.unwrap_or_default(),
            moved(w, others)
        ),
    }
}

fn risen(w: PairWords<'_>, tree: &Tree, rise: &Rise) -> String {
    let shifts = match rise {
        &Rise::Even(by) => {
            let [demanders, demanded] = [&tree.demanders, &tree.demanded].map(|set| in_order(w, set));
            return format!(
                "The price of a seat rises by {} at {demanded}, so {demanders} each keep {0} less.",
                w.num(by)
            );
        }
        Rise::Uneven(shifts) => shifts.iter().filter(|shift| !w.market.precision.tolerance.same(shift.from, shift.to)),
    };
    let (prices, kept): (Vec<&Shift>, Vec<&Shift>) = shifts.partition(|shift| w.market.agents.is_hospital(shift.agent));
    let price =
        |shift: &&Shift| format!("from {} to {} at {}", w.num(shift.from), w.num(shift.to), w.name(shift.agent));
    let keep = |shift: &&Shift| format!("{} with {}", w.name(shift.agent), w.num(shift.to));
    match (&prices[..], &kept[..]) {
        ([], []) => "Prices rise only by enough to break a tie.".into(),
        ([], _) => format!("Prices rise by a hair, which leaves {}.", listed(kept.iter().map(keep))),
        (_, []) => {
            format!("The price of a seat rises {}, which costs nobody anything.", listed(prices.iter().map(price)))
        }
        _ => format!(
            "The price of a seat rises {}, which leaves {}.",
            listed(prices.iter().map(price)),
            listed(kept.iter().map(keep))
        ),
    }
}

fn stopped(w: PairWords<'_>, until: Until) -> String {
    match until {
        Until::Irp(doctor) => format!("Now {} does as well alone.", w.name(doctor)),
        Until::Link(pair) => format!("Now {} does as well at {}.", w.doctor(pair), w.hospital(pair)),
        Until::Demanded(hospital) => format!("Now one of them does as well at {}.", w.name(hospital)),
        Until::Corner(pair) => format!("Here the frontier of {} bends.", w.pair(pair)),
    }
}

fn duality(w: PairWords<'_>, Totals { doctors, seats, surplus }: Totals) -> String {
    let agents = &w.market.agents;
    let above = if agents.ids().any(|agent| agents[agent].irp != 0.0) { "Above their irps, the" } else { "The" };
    format!(
        "{above} {} keep {} and the prices come to {}, which add up to the surplus of {}. No cell is above its keeps + price, so no matching has more.",
        agents.noun(Role::Doctor).many,
        w.num(doctors),
        w.num(seats),
        w.num(surplus)
    )
}
