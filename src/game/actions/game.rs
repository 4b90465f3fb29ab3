//! A game's actions and formulas.

use std::ops::Range;
use std::sync::OnceLock;

use super::bounds::Bounds;
use super::finite::{self, NotFinite};
use super::frontier::Frontier;
use super::region::{Actions, Region};
use super::space::{Knot, Space};
use crate::formula::{Filled, Term};
use crate::game::outcome::{Demand, Outcome, Payoffs, Side};
use crate::game::play::Play;
use crate::number::{Numbers, Tolerance};

/// No play gives both sides this share of ε more than some play of the frontier.
pub const FRONTIER_SLACK: f64 = 1.0 / 200.0;

/// Something that one side chooses, such as a wage.
#[derive(Clone, Debug)]
pub struct Action {
    pub name: compact_str::CompactString,
    pub side: Side,
    pub range: [f64; 2],
}

impl Action {
    /// `hours 6, wage 4`.
    pub fn listed(actions: &[Self], values: &[f64]) -> String {
        let shown = actions
            .iter()
            .zip(values)
            .map(|(action, &value)| format!("{} {}", action.name, action.numbers().show(value)));
        shown.collect::<Vec<_>>().join(", ")
    }

    /// A value without its rounding noise, for a program to read.
    pub fn tidied(&self, value: f64) -> f64 {
        Tolerance::rounding(Payoffs(self.range).scale()).tidy(value).clamp(self.range[0], self.range[1])
    }

    /// Its values are written to a ten-thousandth of its range.
    pub fn numbers(&self) -> Numbers {
        let size = Payoffs(self.range).scale();
        let width = [self.range[1] - self.range[0], size, 1.0].into_iter().find(|&width| width > 0.0).unwrap_or(1.0);
        Numbers::new(Tolerance::for_market(size, width / 100.0), width / 100.0).in_decimals()
    }
}

#[derive(Debug)]
pub struct FormulaGame {
    actions: Box<[Action]>,
    terms: [Term; 2],
    written: [Filled; 2],
    region: Region,
    pub(in crate::game) ceiling: Payoffs,
    scale: f64,
    pub(in crate::game) slack: f64,
    frontier: OnceLock<Box<Frontier>>,
}

impl FormulaGame {
    /// The first side's actions come first, and each side has two at most. `Err` names the payoff at fault.
    pub fn new(actions: Vec<Action>, payoffs: [(Term, Filled); 2], epsilon: f64) -> Result<Self, (Side, NotFinite)> {
        let end = |end: usize| std::array::from_fn(|index| actions.get(index).map_or(0.0, |action| action.range[end]));
        let region = Region { low: end(0), high: end(1) };
        let range = |side: Side| finite::range(&payoffs[side].0, region, epsilon).map_err(|failure| (side, failure));
        let (first, second) = (range(Side::First)?, range(Side::Second)?);
        // To cut the box across an action that changes nothing would only double the work.
        let region = region.held_at(&region.low, &|action| payoffs.iter().any(|payoff| payoff.0.heeds(action)));
        let (scale, [(a, written_a), (b, written_b)]) = (first.size().max(second.size()), payoffs);
        Ok(Self {
            actions: actions.into(),
            terms: [a, b],
            written: [written_a, written_b],
            region,
            ceiling: Payoffs([first.high, second.high]),
            scale,
            slack: (epsilon * FRONTIER_SLACK).max(Tolerance::rounding(scale).gap()),
            frontier: OnceLock::new(),
        })
    }

    pub fn actions(&self) -> &[Action] {
        &self.actions
    }

    /// The places of one side's actions.
    pub fn actions_of(&self, side: Side) -> Range<usize> {
        let firsts = self.actions.partition_point(|action| action.side == Side::First);
        [0..firsts, firsts..self.actions.len()][side].clone()
    }

    /// One side's formula, with this pair's numbers put in.
    pub fn written(&self, side: Side) -> &Filled {
        &self.written[side]
    }

    /// A bound on the size of its payoffs.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Every play, but with any action that no payoff heeds at its lowest.
    pub fn region(&self) -> Region {
        self.region
    }

    pub fn payoffs_at(&self, actions: &Actions) -> Payoffs {
        Payoffs::from_fn(|side| self.terms[side].at(actions))
    }

    pub fn outcome(&self, actions: Actions) -> Outcome {
        Outcome { payoffs: self.payoffs_at(&actions), play: Play::of_actions(actions) }
    }

    /// What interval arithmetic shows of these plays. It owes nothing to the frontier.
    pub fn bounds(&self, region: &Region) -> Bounds {
        Bounds::of(&self.terms, region)
    }

    /// Whether `side` has more than one thing that it could do.
    pub(in crate::game) fn has_a_choice(&self, side: Side) -> bool {
        self.actions_of(side).any(|action| self.region.width(action) > 0.0)
    }

    fn space(&self, region: Region) -> Space<'_> {
        let rounding = Tolerance::rounding(self.scale).gap() / 4.0;
        Space { terms: &self.terms, region, slack: self.slack, fineness: (self.slack / 500.0).max(rounding), rounding }
    }

    fn frontier(&self) -> (&Frontier, Space<'_>) {
        let space = self.space(self.region);
        (self.frontier.get_or_init(|| Box::new(Frontier::of(&space))), space)
    }

    pub(in crate::game) fn best_knot(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Knot> {
        let (frontier, space) = self.frontier();
        frontier.best(&space, side, demand, tolerance)
    }

    /// From a coarser frontier of its own, which is much less work than the whole of the fine one.
    pub(in crate::game) fn lines(&self, least: Payoffs, error: f64) -> Vec<Vec<Payoffs>> {
        let space = Space { slack: error.max(self.slack), fineness: f64::INFINITY, ..self.space(self.region) };
        Frontier::of(&space).outline(&space, least)
    }

    /// The best that `side` can do alone while its partner keeps `floor`, and then with no regard to that.
    /// Each is a point on the frontier of the plays that it can reach.
    pub(in crate::game) fn responses(
        &self,
        side: Side,
        from: &Actions,
        floor: f64,
        tolerance: Tolerance,
    ) -> (Option<Knot>, Knot) {
        let space = self.space(self.region.held_at(from, &|action| self.actions_of(side).contains(&action)));
        let frontier = Frontier::of(&space);
        (frontier.best(&space, side, Demand::AtLeast(floor), tolerance), frontier.end(side))
    }

    /// Takes the frontier of only these plays as its own, to show that the checker does not rely on it.
    #[cfg(test)]
    pub fn blind_to_all_but(&self, region: Region) {
        let frontier = Frontier::of(&self.space(region));
        // An outline works out every stretch.
        frontier.outline(&self.space(region), Payoffs([f64::NEG_INFINITY; 2]));
        self.frontier.set(Box::new(frontier)).unwrap();
    }
}
