//! A game in which the second agent pays the first a price.

use super::Kind;
use crate::game::class::Class;
use crate::game::play::Choice;
use crate::game::{
    Deal, Demand, Deviations, Form, Method, Negotiation, Outcome, Payoffs, Play, Reach, Settlement, Shape, Side, Terms,
    Transfer,
};
use crate::number::Tolerance;

impl Transfer {
    fn at(&self, price: f64) -> Outcome {
        Outcome { payoffs: self.payoffs_at(price), play: Play::price(price) }
    }

    fn nearest_price(&self, price: f64) -> f64 {
        price.max(self.lowest).min(self.highest)
    }

    #[inline]
    fn best_price(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<f64> {
        let (kindest, price) = match side {
            Side::First => (self.lowest, self.base.second() - demand.level()),
            Side::Second => (self.highest, demand.level() - self.base.first()),
        };
        demand.is_met(self.payoffs_at(kindest)[side.other()], tolerance).then(|| self.nearest_price(price))
    }
}

fn price_of(play: &Play) -> Option<f64> {
    if let Choice::Price(price) = play.0 { Some(price) } else { None }
}

impl Kind for Transfer {
    fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        Some(self.at(self.best_price(side, demand, tolerance)?))
    }

    #[inline]
    fn best_payoffs(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Payoffs> {
        Some(self.payoffs_at(self.best_price(side, demand, tolerance)?))
    }

    fn frontier_shape(&self) -> Shape {
        Shape::Diagonal(*self)
    }

    fn outline(&self, least: Payoffs, _: f64) -> Vec<Vec<Payoffs>> {
        let ends = [self.base.second() - least.second(), least.first() - self.base.first()];
        vec![ends.map(|price| self.payoffs_at(self.nearest_price(price))).to_vec()]
    }

    fn ceiling(&self) -> Payoffs {
        Payoffs([self.payoffs_at(self.highest).first(), self.payoffs_at(self.lowest).second()])
    }

    fn numbers(&self) -> Vec<f64> {
        self.base.0.into_iter().chain([self.lowest, self.highest]).filter(|number| number.is_finite()).collect()
    }

    /// A price range is often made huge to mean "no limit", and only its nearest price is sure
    /// to be paid, so only that one counts.
    fn scale(&self) -> f64 {
        self.base.scale().max(self.nearest_price(0.0).abs())
    }

    fn payoffs(&self, play: &Play) -> Option<Payoffs> {
        Some(self.payoffs_at(price_of(play)?))
    }

    fn allows(&self, play: &Play) -> bool {
        price_of(play).is_some_and(|price| self.is_in_range(price))
    }

    fn negotiation(&self) -> Negotiation {
        Negotiation::ByThePayer
    }

    fn deviations(&self, side: Side, current: &Play, terms: Terms) -> Deviations {
        let (Side::Second, Some(price)) = (side, price_of(current)) else { return Deviations::default() };
        let floor = terms.floors.first();
        // Without a price range there is no lowest price; any lower one makes the point.
        let lower = price.min(floor - self.base.first()) - terms.epsilon;
        Deviations {
            allowed: self.best(side, Demand::AtLeast(floor), terms.tolerance),
            forbidden: Some(self.at(if self.is_bounded() { self.lowest } else { lower })),
        }
    }

    fn settle(&self, _: &Outcome, cheapest: Outcome, _: Terms) -> Settlement {
        Settlement::Found(cheapest, Method::LowestPrice)
    }

    fn class(&self) -> Class {
        Class::Transfer
    }

    fn form(&self) -> Form<'_> {
        Form::Prices(*self)
    }

    fn deal(&self, play: &Play) -> Option<Deal<'_>> {
        Some(Deal::Price { price: price_of(play)?, base: self.base })
    }

    fn reach(&self) -> Reach {
        Reach::FrontierAlone
    }
}
