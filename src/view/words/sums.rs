//! Arithmetic, written out so that a reader can redo it.

use super::names::{PairWords, Words};
use crate::game::{Deal, Form, Outcome, Shape, Side};
use crate::market::PairId;

impl Words<'_> {
    /// A number after an operator, in brackets if it is negative.
    pub fn term(self, value: f64) -> String {
        match self.num(value) {
            negative if negative.contains('-') => format!("({negative})"),
            text => text,
        }
    }

    /// `10 − 4 − 0.5`, from `10` and the rest.
    pub fn less(self, whole: &str, parts: &[f64]) -> String {
        parts.iter().fold(whole.to_owned(), |sum, &part| format!("{sum} − {}", self.term(part)))
    }

    /// `4 + 0.5`.
    pub fn plus(self, first: f64, second: f64) -> String {
        format!("{} + {}", self.num(first), self.term(second))
    }
}

impl PairWords<'_> {
    /// What a pair with a transfer has to share: `12`, or `10 − 1` where the match costs one of them 1.
    pub fn surplus(self, pair: PairId) -> Option<String> {
        let Form::Prices(transfer) = self.market[pair].game.form() else { return None };
        let [a, b] = transfer.base.0;
        Some(match (a.min(b), a.max(b)) {
            (0.0, _) | (_, 0.0) => self.num(a + b),
            (cost, value) if cost < 0.0 => self.less(&self.num(value), &[-cost]),
            _ => self.plus(a, b),
        })
    }

    /// `10 − 4 − 0.5`, if the pair's surplus less these parts is what is `left`.
    pub fn surplus_less(self, pair: PairId, parts: &[f64], left: f64) -> Option<String> {
        let Shape::Diagonal(line) = self.market[pair].game.frontier_shape() else { return None };
        let adds_up = self.market.precision.tolerance.same(line.total() - parts.iter().sum::<f64>(), left);
        let surplus = self.surplus(pair).filter(|_| adds_up)?;
        Some(self.less(&if surplus.contains(' ') { format!("({surplus})") } else { surplus }, parts))
    }

    /// The same, with its result: `10 − 4 − 0.5 = 5.5`.
    pub fn what_is_left(self, pair: PairId, parts: &[f64], left: f64) -> Option<String> {
        Some(format!("{} = {}", self.surplus_less(pair, parts, left)?, self.num(left)))
    }

    /// A play, with the working of a price that is neither side's payoff: `alpha pays 10 − 0.1 = 9.9`.
    pub fn worked_play(self, pair: PairId, outcome: &Outcome) -> String {
        match self.market[pair].game.deal(&outcome.play) {
            Deal::Price { price, base } if base.first() != 0.0 => {
                let (payer, amount) = self.payment(price, base);
                let sum = self.less(&self.num(base[payer]), &[outcome.payoffs[payer]]);
                let is_so = self.market.precision.tolerance.same(base[payer] - outcome.payoffs[payer], amount);
                format!(
                    "{} pays {}{}",
                    self.both(pair)[payer],
                    if is_so { sum + " = " } else { String::new() },
                    self.num(amount)
                )
            }
            _ => self.play(pair, &outcome.play),
        }
    }

    /// What a price comes to for each side: `north pays 4: ana gets 2 + 4 = 6, and north 9 − 4 = 5.`
    pub fn worked_transfer(self, pair: PairId, outcome: &Outcome) -> Option<String> {
        let Deal::Price { price, base } = self.market[pair].game.deal(&outcome.play) else { return None };
        let ([first, second], [a, b]) = (self.both(pair), outcome.payoffs.0.map(|payoff| self.num(payoff)));
        let (gets, keeps) = (self.plus(base.first(), price), self.less(&self.num(base.second()), &[price]));
        Some(match self.is_a_sale() {
            true => format!("{}: {}.", self.play(pair, &outcome.play), self.split(pair, outcome.payoffs)),
            false => {
                format!("{}: {first} gets {gets} = {a}, and {second} {keeps} = {b}.", self.play(pair, &outcome.play))
            }
        })
    }

    /// A sentence on what the match costs one of the two, if it does.
    pub fn cost(self, pair: PairId) -> Option<String> {
        let Form::Prices(transfer) = self.market[pair].game.form() else { return None };
        let side =
            Side::BOTH.into_iter().find(|&side| transfer.base[side] < 0.0 && transfer.base[side.other()] > 0.0)?;
        let ([bearer, other], value) =
            ([side, side.other()].map(|side| self.both(pair)[side]), transfer.base[side.other()]);
        Some(format!(
            "The match is worth {} to {other}, and costs {bearer} {}.",
            self.num(value),
            self.num(-transfer.base[side])
        ))
    }
}
