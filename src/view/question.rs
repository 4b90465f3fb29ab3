//! A question about the step that comes next.

use std::cmp::Ordering;

use super::kinds::{self, RankWords};
use super::words::PairWords;
use crate::check::Audit;
use crate::machine::CoupleStanding;
use crate::market::{AgentId, Allocation, PairId, PairMarket};
use crate::order::Sorting;

pub const MOST_OPTIONS: usize = 4;

#[derive(Clone, Debug)]
pub struct Question {
    pub prompt: String,
    pub options: Vec<String>,
    pub answer: usize,
    /// How the answer is reached.
    pub working: Vec<String>,
}

impl Question {
    /// The options go in the order of their values, which says nothing of the answer. Two that
    /// read alike are one option, and with no wrong one there is no question.
    pub fn new<T: PartialOrd>(
        prompt: String,
        right: T,
        wrong: impl IntoIterator<Item = T>,
        label: impl Fn(&T) -> String,
        working: Vec<String>,
    ) -> Option<Self> {
        let mut options: Vec<(T, String, bool)> = Vec::new();
        for value in std::iter::once(right).chain(wrong) {
            let label = label(&value);
            if options.iter().all(|option| option.1 != label) {
                options.push((value, label, options.is_empty()));
            }
            if options.len() == MOST_OPTIONS {
                break;
            }
        }
        options.order_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
        let answer = options.iter().position(|&(.., is_right)| is_right).filter(|_| options.len() > 1)?;
        Some(Self { prompt, options: options.into_iter().map(|option| option.1).collect(), answer, working })
    }

    /// A question whose answer is a payoff. `slips` are what the usual mistakes would give.
    pub fn of_payoff(
        w: PairWords<'_>,
        prompt: String,
        right: f64,
        slips: &[f64],
        working: Vec<String>,
    ) -> Option<Self> {
        let epsilon = w.market.precision.epsilon;
        let wrong = slips.iter().copied().chain([right + epsilon, right - epsilon, right + 2.0 * epsilon]);
        Self::new(prompt, right, wrong, |&value| w.num(value), working)
    }

    /// Which name on her list a doctor gets, if any.
    pub fn of_place(w: RankWords<'_>, doctor: AgentId, right: Option<AgentId>, told: String) -> Option<Self> {
        let wrong = w.lists.of(doctor).iter().map(|listed| Some(listed.agent)).take(MOST_OPTIONS - 1).chain([None]);
        let label = |place: &Option<AgentId>| place.map_or("nowhere", |hospital| w.name(hospital)).to_owned();
        Self::new(format!("Where does {} go?", w.name(doctor)), right, wrong, label, vec![told])
    }

    pub fn of_blocking(market: &PairMarket, allocation: &Allocation) -> Option<Self> {
        let (audit, w) = (Audit::new(market, allocation), PairWords::new(market));
        let block = audit.blocking().find_map(|pair| audit.block(pair))?;
        // Pairs that are apart make the better wrong answers.
        let content = market.pair_ids().filter(|&pair| !audit.blocks(pair)).take(100);
        let (apart, together): (Vec<PairId>, Vec<PairId>) =
            content.partition(|&pair| allocation.of_pair(market, pair).is_none());
        let view = kinds::of_couples(CoupleStanding::new(market, allocation));
        let prompt = format!("Which of these pairs blocks the {} as it stands?", view.noun());
        let working = vec![format!("{}.", view.block(&block))];
        Self::new(prompt, block.pair, apart.into_iter().chain(together), |&pair| w.pair(pair), working)
    }
}
