//! The state of the machine, and its step.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::direction::Speeds;
use super::event::{Event, Shift, Stop};
use super::graph::{DemandGraph, Tree};
use super::state::State;
use super::stops::{Stops, first_of};
use super::tilt::Curves;
use crate::check::proof::Certificate;
use crate::game::Payoffs;
use crate::machine::{CoupleStanding, Ending, OddCycle, Proof, Shared, Standing, StateMachine, Turns};
use crate::market::{AgentId, Allocation, PairId, PairMarket};
use crate::number::{Rational, approximate};
use crate::order::Sorting;

/// Where more than this many demand one agent, the keenest of them go first. Taken in order of
/// declaration, each might outbid the last, and every such move shifts them all.
const CROWD: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
enum Next {
    Aspire,
    Demand,
    Overdemand(AgentId),
    Direction,
    Move,
    /// The links that the move made, and those it broke.
    Stop(FxHashSet<PairId>, Vec<PairId>),
    Realize,
    /// How many couples have their play.
    Play(usize),
    Nothing,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Aspirations {
    /// Made at the first step.
    curves: Shared<OnceLock<Curves>>,
    next: Next,
    /// The next root, if it turns out to be unassigned.
    favourite: Option<AgentId>,
    /// Grows to one for each agent as they aspire in turn.
    payoffs: Vec<Rational>,
    graph: DemandGraph,
    /// How many agents are active, and those of them with no partner assigned, sorted.
    active: usize,
    unassigned: Vec<AgentId>,
    tree: Option<Tree>,
    course: Option<(Speeds, Stops)>,
    /// Those outside the tree whom the latest move made to drop.
    stranded: Vec<AgentId>,
    matching: Vec<PairId>,
    cycles: Vec<OddCycle>,
    allocation: Allocation,
}

impl Aspirations {
    pub fn new(market: &PairMarket) -> Self {
        Self {
            curves: Shared::default(),
            next: if market.agents.len() == 0 { Next::Demand } else { Next::Aspire },
            favourite: None,
            payoffs: Vec::new(),
            graph: DemandGraph::empty(market.agents.len()),
            active: 0,
            unassigned: Vec::new(),
            tree: None,
            course: None,
            stranded: Vec::new(),
            matching: Vec::new(),
            cycles: Vec::new(),
            allocation: Allocation::empty(&market.agents),
        }
    }

    pub(super) fn state<'a>(&'a self, market: &'a PairMarket, curves: &'a Curves) -> State<'a> {
        State { market, curves, payoffs: &self.payoffs, graph: &self.graph }
    }

    fn aspire(&mut self, market: &PairMarket, curves: &Curves) -> Event {
        let agent = AgentId::new(self.payoffs.len());
        let (payoff, pairs) = self.state(market, curves).best_offer(agent);
        pairs.iter().for_each(|&pair| self.graph.link(market, pair));
        let event = Event::Aspire { agent, payoff: approximate(&payoff), pair: pairs.first().copied() };
        self.active += usize::from(payoff > curves.irps[agent]);
        self.payoffs.push(payoff);
        self.next = if self.payoffs.len() == market.agents.len() { Next::Demand } else { Next::Aspire };
        event
    }

    fn demand(&mut self, market: &PairMarket, curves: &Curves) -> Event {
        let moved = self.tree.take().map(|tree| curves.parts.around(tree.demanders[0]));
        (self.course, self.stranded) = (None, Vec::new());
        match moved {
            Some(part) => self.assign(market, curves, part),
            None => self.assign(market, curves, &market.agents.ids().collect::<Vec<_>>()),
        }
        let mut unassigned = self.unassigned.clone();
        let root = self
            .favourite
            .take()
            .filter(|agent| unassigned.binary_search(agent).is_ok())
            .or_else(|| self.usual_root(market, curves));
        if let Some(place) = root.and_then(|root| unassigned.binary_search(&root).ok()) {
            unassigned[..=place].rotate_right(1);
        }
        self.next = root.map_or(Next::Realize, Next::Overdemand);
        Event::Demand { active: self.active, unassigned }
    }

    /// Brings the assignment up to date for these agents, who are sorted.
    fn assign(&mut self, market: &PairMarket, curves: &Curves, agents: &[AgentId]) {
        let (mut active, idle): (Vec<AgentId>, Vec<AgentId>) =
            agents.iter().partition(|&&agent| self.state(market, curves).is_active(agent));
        idle.into_iter().for_each(|agent| self.graph.release(market, agent));
        if agents.iter().any(|&agent| self.graph.links(agent).len() > CROWD) {
            active.sort_by_cached_key(|&agent| &curves.irps[agent] - &self.payoffs[agent]);
        }
        let left_over = self.graph.maximise(market, active.into_iter());
        let span = agents.first().zip(agents.last()).map_or(0..0, |(first, last)| {
            self.unassigned.partition_point(|agent| agent < first)
                ..self.unassigned.partition_point(|agent| agent <= last)
        });
        let others = self.unassigned[span.clone()].iter().copied().filter(|agent| agents.binary_search(agent).is_err());
        let mut within: Vec<AgentId> = others.chain(left_over).collect();
        within.order();
        self.unassigned.splice(span, within);
    }

    fn usual_root(&self, market: &PairMarket, curves: &Curves) -> Option<AgentId> {
        let first = *self.unassigned.first()?;
        let demanded = self.graph.links(first).iter().map(|&pair| market[pair].partner_of(first));
        let Some(favourite) = demanded.into_iter().find(|&agent| self.graph.links(agent).len() > CROWD) else {
            return Some(first);
        };
        let rivals = self.graph.links(favourite).iter().rev().map(|&pair| market[pair].partner_of(favourite));
        rivals
            .filter(|agent| self.unassigned.binary_search(agent).is_ok())
            .max_by_key(|&agent| &self.payoffs[agent] - &curves.irps[agent])
    }

    fn direct(&mut self, market: &PairMarket, curves: &Curves, tree: &Tree) -> Event {
        let state = self.state(market, curves);
        match state.least_speeds(tree) {
            Ok(speeds) => {
                let stops = state.stops(tree, &speeds);
                self.course = Some((speeds, stops));
                self.next = Next::Move;
                let speeds = self.speeds();
                Event::Direction {
                    speeds: tree
                        .demanders
                        .iter()
                        .chain(&tree.demanded)
                        .map(|&agent| (agent, speeds.get(&agent).copied().unwrap_or(0.0)))
                        .collect(),
                }
            }
            Err(moves) => {
                self.graph.reassign(market, &moves);
                self.next = Next::Direction;
                Event::Pass { moves }
            }
        }
    }

    fn advance(&mut self, market: &PairMarket, curves: &Curves, tree: &Tree) -> Event {
        let (speeds, stops) = self.course.clone().unwrap_or_default();
        let time = stops.first().map_or(Rational::ZERO, |stop| stop.0.clone());
        let (mut gained, mut lost) = self.state(market, curves).relinked(tree, &speeds, &stops);
        let movers = tree.demanders.iter().chain(&tree.demanded);
        let shifts =
            movers.map(|&agent| self.shift(curves, agent, &self.payoffs[agent] + &speeds[agent] * &time)).collect();
        // An unassigned bystander may have demanded only those who rose. Letting it drop at once
        // keeps the payoffs an aspiration.
        let mut stranded = Vec::new();
        let mut seen_to: FxHashSet<AgentId> = gained.iter().flat_map(|&pair| market[pair].agents).collect();
        for agent in lost.iter().flat_map(|&pair| market[pair].agents) {
            if seen_to.insert(agent)
                && self.graph.links(agent).iter().all(|pair| lost.binary_search(pair).is_ok())
                && self.state(market, curves).is_active(agent)
            {
                let (payoff, pairs) = self.state(market, curves).best_offer(agent);
                stranded.push(self.shift(curves, agent, payoff));
                self.stranded.push(agent);
                seen_to.extend(pairs.iter().flat_map(|&pair| market[pair].agents));
                gained.extend(pairs);
            }
        }
        lost.retain(|pair| !gained.contains(pair));
        self.next = Next::Stop(gained, lost);
        Event::Move { shifts, stranded }
    }

    fn shift(&mut self, curves: &Curves, agent: AgentId, to: Rational) -> Shift {
        let from = std::mem::replace(&mut self.payoffs[agent], to);
        self.active = self.active + usize::from(self.payoffs[agent] > curves.irps[agent])
            - usize::from(from > curves.irps[agent]);
        Shift { agent, from: approximate(&from), to: approximate(&self.payoffs[agent]) }
    }

    fn realize(&mut self, market: &PairMarket, curves: &Curves) -> Event {
        let state = self.state(market, curves);
        let (pairs, cycles) = state.realize();
        let halves = |agents: &Vec<AgentId>| OddCycle {
            couples: agents.iter().filter_map(|&agent| state.couple(state.graph.assigned(agent)?)).collect(),
            agents: agents.clone(),
        };
        self.cycles = cycles.iter().map(halves).collect();
        self.matching = pairs.clone();
        self.next = Next::Play(0);
        if cycles.is_empty() {
            Event::Realize { pairs }
        } else {
            Event::OddCycles { cycles, is_proof: curves.are_true }
        }
    }

    fn first_stops(&self) -> impl Iterator<Item = Stop> {
        first_of(self.course.as_ref().map_or(&[][..], |course| &course.1))
    }

    fn fastest(&self) -> Rational {
        let speeds = self.course.iter().flat_map(|course| course.0.0.values());
        speeds.map(|speed| speed.clone().max(-speed)).max().unwrap_or(Rational::ONE)
    }

    /// The speed of each who moves, with the fastest as 1, so that the tilt does not show. Empty until
    /// the direction is known.
    pub fn speeds(&self) -> FxHashMap<AgentId, f64> {
        let fastest = self.fastest();
        self.course
            .iter()
            .flat_map(|course| &course.0.0)
            .map(|(&agent, speed)| (agent, approximate(&(speed / &fastest))))
            .collect()
    }

    /// The nearest events, with how far the fastest agent moves before each, and which come first.
    pub fn candidates(&self) -> Vec<(Stop, f64, bool)> {
        let (fastest, first) = (self.fastest(), self.first_stops().count());
        let stops = self.course.iter().flat_map(|course| &course.1).enumerate();
        stops.map(|(index, (time, stop))| (*stop, approximate(&(time * &fastest)), index < first)).collect()
    }

    /// `None` until the agent has had its turn to aspire.
    pub fn aspiration(&self, agent: AgentId) -> Option<f64> {
        self.payoffs.get(agent.index()).map(approximate)
    }

    pub fn is_active(&self, agent: AgentId) -> bool {
        self.payoffs
            .get(agent.index())
            .zip(self.curves.get())
            .is_some_and(|(payoff, curves)| *payoff > curves.irps[agent])
    }

    pub fn graph(&self) -> &DemandGraph {
        &self.graph
    }

    pub fn stranded(&self) -> &[AgentId] {
        &self.stranded
    }

    pub fn tree(&self) -> Option<&Tree> {
        self.tree.as_ref()
    }

    /// The pairs that realize the aspiration, sorted, once they are known.
    pub fn matching(&self) -> Option<&[PairId]> {
        matches!(self.next, Next::Play(_) | Next::Nothing).then_some(&self.matching)
    }

    pub fn cycles(&self) -> &[OddCycle] {
        &self.cycles
    }

    pub fn allocation(&self) -> &Allocation {
        &self.allocation
    }

    pub fn couples<'a>(&'a self, market: &'a PairMarket) -> CoupleStanding<'a> {
        let aspirations = (self.ending() != Some(Ending::Finished)).then_some(&self.payoffs[..]);
        CoupleStanding { aspirations, odd_cycles: &self.cycles, ..CoupleStanding::new(market, &self.allocation) }
    }
}

impl StateMachine for Aspirations {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "market_procedure";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &PairMarket) -> Event {
        let shared = self.curves.clone();
        let curves = shared.get_or_init(|| Curves::of(market));
        match (std::mem::replace(&mut self.next, Next::Nothing), self.tree.clone()) {
            (Next::Aspire, _) => self.aspire(market, curves),
            (Next::Demand, _) => self.demand(market, curves),
            (Next::Overdemand(root), _) => {
                let Tree { demanders, demanded } = self.tree.insert(self.graph.tree(market, root)).clone();
                self.next = Next::Direction;
                Event::Overdemand { demanders, demanded }
            }
            (Next::Direction, Some(tree)) => self.direct(market, curves, &tree),
            (Next::Move, Some(tree)) => self.advance(market, curves, &tree),
            (Next::Stop(gained, lost), _) => {
                let is_new = |&pair: &PairId| self.graph.links(market[pair].first()).binary_search(&pair).is_err();
                let wants = |pair: PairId| Payoffs(market[pair].agents.map(|agent| approximate(&self.payoffs[agent])));
                let mut gained = Vec::from_iter(gained.into_iter().filter(is_new).map(|pair| (pair, wants(pair))));
                gained.order_by_key(|link| link.0);
                lost.iter().for_each(|&pair| self.graph.unlink(market, pair));
                gained.iter().for_each(|link| self.graph.link(market, link.0));
                self.next = Next::Demand;
                Event::Stop { stops: self.first_stops().collect(), gained, lost }
            }
            (Next::Realize, _) => self.realize(market, curves),
            (Next::Play(done), _) if done < self.matching.len() => {
                self.next = Next::Play(done + 1);
                let Some(couple) = self.state(market, curves).couple(self.matching[done]) else {
                    return self.step(market);
                };
                self.allocation.set(market, couple.clone());
                Event::Play { couple }
            }
            _ => Event::Done { couples: self.matching.len(), has_odd_cycles: !self.cycles.is_empty() },
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        (self.next == Next::Nothing).then(|| match self.curves.get() {
            _ if self.cycles.is_empty() => Ending::Finished,
            Some(curves) if curves.are_true => Ending::NoneStable(Proof::OddCycles),
            _ => Ending::Undecided,
        })
    }

    fn certificate(&self, market: &PairMarket) -> Option<Certificate> {
        self.state(market, self.curves.get()?).certificate()
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        Standing::Couples(self.couples(market))
    }

    fn put_first(&mut self, _: &PairMarket, agent: AgentId) {
        self.favourite = Some(agent);
    }

    fn bytes(&self, _: &PairMarket) -> usize {
        self.graph.bytes() * 4 + self.allocation.bytes()
    }

    #[inline]
    fn step_cost(&self, market: &PairMarket) -> u64 {
        let part =
            self.curves.get().zip(self.unassigned.first()).map_or(1, |(curves, &root)| curves.parts.around(root).len());
        (16 + 16 * part + self.unassigned.len() / 64 + market.pairs.len().min(part * part) / 16) as u64
    }
}
