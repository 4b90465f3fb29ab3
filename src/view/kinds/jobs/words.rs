//! Words for hospitals that value sets.

use crate::check::{Complements, Hiring};
use crate::game::Form;
use crate::market::{AgentId, Couple, MOST_IN_A_SET, MOST_SHARING_HOSPITALS, PairId, PairMarket, Role};
use crate::text::listed;
use crate::view::words::{PairWords, WorthWords};

#[derive(Clone, Copy)]
pub struct JobWords<'a>(pub PairWords<'a>);

impl<'a> std::ops::Deref for JobWords<'a> {
    type Target = PairWords<'a>;
    fn deref(&self) -> &PairWords<'a> {
        &self.0
    }
}

impl<'a> JobWords<'a> {
    pub fn new(market: &'a PairMarket) -> Self {
        Self(PairWords::new(market))
    }

    pub fn of_worths(self) -> WorthWords<'a> {
        WorthWords::new(self.market, self.market.worths())
    }

    /// What a market of outputs lacks, if objections cannot run on it.
    pub fn objections_need(self) -> Option<String> {
        let most = |role, count| self.market.agents.noun(role).counted(count);
        (!self.market.has_worths()).then(|| match self.market.surpluses() {
            None => "every game to be a transfer with no price range".into(),
            Some(_) => format!(
                "at most {} and {}",
                most(Role::Doctor, MOST_IN_A_SET),
                most(Role::Hospital, MOST_SHARING_HOSPITALS)
            ),
        })
    }

    /// Whether the pair's game is just a salary, so that the hospital loses what the doctor gets.
    pub fn is_a_salary(self, pair: PairId) -> bool {
        matches!(self.market[pair].game.form(), Form::Prices(transfer) if transfer.base.0 == [0.0; 2])
    }

    /// `{ana, ben}`, for these pairs of one hospital.
    pub fn doctors(self, pairs: impl IntoIterator<Item = PairId>) -> String {
        self.set(pairs.into_iter().map(|pair| self.market[pair].doctor()))
    }

    /// `10 − 4 − 1 = 5`: the output, and what each game pays the hospital.
    pub fn earnings(self, hiring: &Hiring) -> String {
        self.running_sum(hiring.made(self.market), &hiring.shares())
    }

    /// `ana 4`, with the play unless that is just her salary.
    pub fn pay(self, couple: &Couple) -> String {
        let pay = self.each_with([(self.market[couple.pair].doctor(), couple.outcome.payoffs.first())]).concat();
        if self.is_a_salary(couple.pair) { pay } else { pay + &self.with_play(couple.pair, &couple.outcome.play) }
    }

    /// For an agent who has less than it would alone.
    pub fn shortfall_of(self, agent: AgentId, payoff: f64) -> String {
        format!(
            "{} gets {}, but {} alone",
            self.name(agent),
            self.num(payoff),
            self.num(self.market.agents.alone(agent))
        )
    }

    /// A blocking set, with what it would pay. `payoffs` are what everyone has without it.
    pub fn block(self, block: &Hiring, payoffs: &[f64]) -> String {
        let raise = |couple: &Couple| {
            format!("{}, up from {}", self.pay(couple), self.num(payoffs[self.market[couple.pair].doctor()]))
        };
        let raises = match &block.couples[..] {
            [only] => raise(only),
            all => listed(all.iter().map(|couple| {
                format!("{} (now {})", self.pay(couple), self.num(payoffs[self.market[couple.pair].doctor()]))
            })),
        };
        let (name, has) = (self.name(block.hospital), self.num(payoffs[block.hospital]));
        format!("{name} could give {raises}, and earn {}, up from {has}", self.earnings(block))
    }

    /// `with ana at 6, when ben's salary rises from 3 to 6, north drops ana too`.
    pub fn complements(self, hospital: AgentId, witness: &Complements) -> String {
        let Complements { hired, dearer: (dearer, rise), dropped, instead } = witness;
        let salaries = [dropped]
            .into_iter()
            .chain(instead)
            .map(|&(doctor, salary)| format!("{} at {}", self.name(doctor), self.num(salary)));
        let hired = (!hired.is_empty()).then(|| format!("{} hired", self.set(hired.iter().copied())));
        let instead = instead.map(|(rival, _)| format!(", and takes {}", self.name(rival))).unwrap_or_default();
        let ([from, to], [dearer, dropped]) =
            (rise.map(|salary| self.num(salary)), [*dearer, dropped.0].map(|doctor| self.name(doctor)));
        format!(
            "with {}, when {dearer}'s salary rises from {from} to {to}, {} drops {dropped} too{instead}",
            listed(hired.into_iter().chain(salaries)),
            self.name(hospital)
        )
    }
}
