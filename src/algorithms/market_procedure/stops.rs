//! The events that could end a move, and how far off each is.

use rustc_hash::FxHashSet;

use super::curve::Motion;
use super::direction::Speeds;
use super::event::Stop;
use super::graph::Tree;
use super::state::State;
use crate::market::{AgentId, PairId};
use crate::number::{Rational, approximate};

/// How many of the nearest events are kept for the screen. Ties for first are all kept.
const NEAREST: usize = 6;

/// Events with their times, nearest first.
pub type Stops = Vec<(Rational, Stop)>;

fn offer(stops: &mut Stops, time: Rational, stop: Stop) {
    stops.insert(stops.partition_point(|earlier| earlier.0 <= time), (time, stop));
    while stops.len() > NEAREST && stops[stops.len() - 1].0 > stops[0].0 {
        stops.pop();
    }
}

/// Those that end the move.
pub fn first_of(stops: &[(Rational, Stop)]) -> impl Iterator<Item = Stop> {
    stops.iter().take_while(|stop| stop.0 == stops[0].0).map(|stop| stop.1)
}

impl State<'_> {
    /// The links that the move will make, and those it will break, sorted.
    pub fn relinked(&self, tree: &Tree, speeds: &Speeds, stops: &Stops) -> (FxHashSet<PairId>, Vec<PairId>) {
        let gained: FxHashSet<PairId> =
            first_of(stops).filter_map(|stop| if let Stop::Link(pair) = stop { Some(pair) } else { None }).collect();
        // Every link of a demander leads to a demanded agent, so these are all that can break.
        let links =
            tree.demanded.iter().flat_map(|&agent| self.graph.links(agent).iter().map(move |&pair| (agent, pair)));
        let breaks = |&(agent, pair): &(AgentId, PairId)| {
            !gained.contains(&pair) && !self.is_in_use(pair, self.market[pair].partner_of(agent), speeds)
        };
        let mut lost: Vec<PairId> = links.filter(breaks).map(|(_, pair)| pair).collect();
        lost.sort_unstable();
        lost.dedup();
        (gained, lost)
    }

    pub fn stops(&self, tree: &Tree, speeds: &Speeds) -> Stops {
        let market = self.market;
        let mut stops = Stops::new();
        let (part, place) = (self.curves.parts.around(tree.demanders[0]), |agent| self.curves.parts.place(agent));
        let mut until_irp = vec![None; part.len()];
        for &agent in &tree.demanders {
            let time = (&self.curves.irps[agent] - &self.payoffs[agent]) / &speeds[agent];
            offer(&mut stops, time.clone(), Stop::Irp(agent));
            until_irp[place(agent)] = Some((approximate(&time), time));
        }
        let (payoffs, rates): (Vec<f64>, Vec<f64>) =
            part.iter().map(|&agent| (approximate(&self.payoffs[agent]), approximate(&speeds[agent]))).unzip();
        let margin = market.precision.scale * 1e-12;
        let horizon_of = |stops: &Stops| stops.get(NEAREST - 1).map_or(f64::INFINITY, |stop| approximate(&stop.0));
        let mut horizon = horizon_of(&stops);

        for &agent in &tree.demanders {
            let fall = -&speeds[agent];
            for &pair in market.pairs_of(agent) {
                let (side, partner) = (market[pair].side_of(agent), market[pair].partner_of(agent));
                // A pair of two demanders is seen from the later one.
                let Some(curve) = self.curves.by_pair[pair]
                    .as_ref()
                    .filter(|_| until_irp[place(partner)].is_none() || partner < agent)
                else {
                    continue;
                };
                let deadlines = || [agent, partner].into_iter().filter_map(|either| until_irp[place(either)].as_ref());
                let rough = Motion {
                    own: &payoffs[place(agent)],
                    fall: &-rates[place(agent)],
                    partner: &payoffs[place(partner)],
                    rise: &rates[place(partner)],
                };
                if curve.stays_clear(
                    side,
                    &rough,
                    deadlines().fold(horizon, |time, deadline| time.min(deadline.0)),
                    margin,
                ) {
                    continue;
                }
                let Some(limit) =
                    deadlines().map(|deadline| &deadline.1).chain(stops.get(NEAREST - 1).map(|stop| &stop.0)).min()
                else {
                    continue;
                };
                let motion = Motion {
                    own: &self.payoffs[agent],
                    fall: &fall,
                    partner: &self.payoffs[partner],
                    rise: &speeds[partner],
                };
                let found = match self.is_in_use(pair, agent, speeds) {
                    true => curve
                        .corner_above(side, motion.partner)
                        .map(|corner| ((corner - motion.partner) / motion.rise, Stop::Corner(pair))),
                    false => curve.meeting_time(side, &motion, limit).map(|time| (time, Stop::Link(pair))),
                };
                if let Some((time, stop)) = found.filter(|found| found.0 <= *limit) {
                    offer(&mut stops, time, stop);
                    horizon = horizon_of(&stops);
                }
            }
        }
        stops
    }

    /// Whether this is a link of a demander that the move carries along.
    fn is_in_use(&self, pair: PairId, demander: AgentId, speeds: &Speeds) -> bool {
        let partner = self.market[pair].partner_of(demander);
        self.graph.links(demander).binary_search(&pair).is_ok()
            && self.rate(pair, demander) * &speeds[partner] == -&speeds[demander]
    }
}
