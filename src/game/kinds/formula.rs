//! A game in which each side chooses real numbers, and formulas give the payoffs.

use super::Kind;
use crate::game::class::Class;
use crate::game::constrained::of_actions;
use crate::game::{
    Action, Deal, Demand, Deviations, Form, FormulaGame, Negotiation, Outcome, Payoffs, Play, Reach, Settlement, Shape,
    Side, Terms,
};
use crate::number::Tolerance;

impl Kind for FormulaGame {
    fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        Some(self.outcome(self.best_knot(side, demand, tolerance)?.actions))
    }

    fn best_payoffs(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Payoffs> {
        Some(self.best_knot(side, demand, tolerance)?.payoffs)
    }

    fn frontier_shape(&self) -> Shape {
        Shape::Curved
    }

    fn outline(&self, least: Payoffs, error: f64) -> Vec<Vec<Payoffs>> {
        self.lines(least, error)
    }

    fn ceiling(&self) -> Payoffs {
        self.ceiling
    }

    /// None of them is a corner of the frontier, to be recovered as a fraction.
    fn numbers(&self) -> Vec<f64> {
        Vec::new()
    }

    fn scale(&self) -> f64 {
        FormulaGame::scale(self)
    }

    fn payoffs(&self, play: &Play) -> Option<Payoffs> {
        Some(self.payoffs_at(play.actions()?))
    }

    fn allows(&self, play: &Play) -> bool {
        let is_in_range = |(action, value): (&Action, &f64)| (action.range[0]..=action.range[1]).contains(value);
        play.actions().is_some_and(|values| self.actions().iter().zip(values).all(is_in_range))
    }

    fn negotiation(&self) -> Negotiation {
        match Side::BOTH.into_iter().any(|side| self.has_a_choice(side)) {
            true => Negotiation::ByResponses,
            false => Negotiation::Impossible,
        }
    }

    fn deviations(&self, side: Side, current: &Play, terms: Terms) -> Deviations {
        let Some(actions) = current.actions().filter(|_| self.has_a_choice(side)) else { return Deviations::default() };
        let floor = terms.floors[side.other()];
        let (allowed, free) = self.responses(side, actions, floor, terms.tolerance);
        // A gain within the slack may be only the search's own error.
        let allowed = allowed.filter(|knot| knot.payoffs[side] > self.payoffs_at(actions)[side] + self.slack);
        let forbidden = Some(free).filter(|free| terms.tolerance.exceeds(floor, free.payoffs[side.other()]));
        let [allowed, forbidden] = [allowed, forbidden].map(|knot| Some(self.outcome(knot?.actions)));
        Deviations { allowed, forbidden }
    }

    fn settle(&self, current: &Outcome, cheapest: Outcome, terms: Terms) -> Settlement {
        of_actions::settle(self, current, cheapest, terms)
    }

    fn class(&self) -> Class {
        Class::Formula
    }

    fn form(&self) -> Form<'_> {
        Form::Formulas(self)
    }

    fn deal<'a>(&'a self, play: &'a Play) -> Option<Deal<'a>> {
        Some(Deal::Actions(self.actions(), play.actions()?))
    }

    fn reach(&self) -> Reach {
        Reach::FrontierAlone
    }
}
