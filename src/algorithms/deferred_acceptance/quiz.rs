//! What a quiz asks about deferred acceptance.

use super::event::Event;
use super::machine::{CHALLENGER, Deferred, INCUMBENT};
use super::offers::offer;
use crate::check::Audit;
use crate::machine::{Book, StateMachine};
use crate::market::{AgentId, PairId, PairMarket};
use crate::view::words::PairWords;
use crate::view::{MOST_OPTIONS, Question};

/// It asks which pair blocks once in this many iterations.
const BLOCKING_EVERY: u64 = 3;

pub fn questions(
    machine: &Deferred,
    market: &PairMarket,
    next: &Event,
    iterations: u64,
    sentence: impl Fn(&Event) -> String,
) -> Vec<Question> {
    let (w, book) = (PairWords::new(market), machine.book());
    let working = |doctor, except| offers(w, book, doctor, except).chain([sentence(next)]).collect();
    let destination = |doctor: AgentId, right: Option<PairId>| {
        let wrong = [None].into_iter().chain(market.pairs_of(doctor).iter().copied().map(Some));
        let label = |pair: &Option<PairId>| pair.map_or("nowhere", |pair| w.hospital(pair)).to_owned();
        Question::new(format!("Where does {} propose?", w.name(doctor)), right, wrong, label, working(doctor, None))
    };
    Vec::from_iter(match next {
        Event::Take { .. } if iterations % BLOCKING_EVERY == BLOCKING_EVERY - 1 => {
            Question::of_blocking(&Audit::new(market, book.allocation()))
        }
        Event::Propose { proposal, .. } => destination(market[proposal.pair].doctor(), Some(proposal.pair)),
        Event::StaySingle { doctor, .. } => destination(*doctor, None),
        // The challenger's figure has just been on the screen, so ask for the incumbent's.
        Event::Reserve { pairs, reservations } => {
            let (pair, doctor) = (pairs[INCUMBENT], market[pairs[INCUMBENT]].doctor());
            let prompt = format!(
                "{} must defend the seat at {}. What is {0}'s reservation payoff β?",
                w.name(doctor),
                w.hospital(pair)
            );
            let slips = [book.bar(doctor), reservations[CHALLENGER].payoff];
            Question::of_payoff(w, prompt, reservations[INCUMBENT].payoff, &slips, working(doctor, Some(pair)))
        }
        // The winner and the price are both asked before the bids are shown.
        Event::Bid { bids, .. } => {
            let mut later = machine.clone();
            later.step(market);
            let settled = later.step(market);
            return contest(w, bids, &settled, [sentence(next), sentence(&settled)]);
        }
        _ => None,
    })
}

/// What the doctor would keep at each hospital.
fn offers(w: PairWords<'_>, book: &Book, doctor: AgentId, except: Option<PairId>) -> impl Iterator<Item = String> {
    let line = move |&pair: &PairId| {
        let (hospital, bar) = (w.hospital(pair), book.bar(w.market[pair].hospital()));
        offer(w.market, pair, bar).map_or(format!("{hospital} is out of reach."), |offer| {
            let least = w.num(bar + w.market.precision.epsilon);
            format!("At {hospital}, giving at least {least} leaves {} {}.", w.name(doctor), w.num(offer.keeps))
        })
    };
    w.market.pairs_of(doctor).iter().filter(move |&&pair| Some(pair) != except).take(MOST_OPTIONS).map(line)
}

fn contest(w: PairWords<'_>, bids: &[f64], settled: &Event, [bids_told, result_told]: [String; 2]) -> Vec<Question> {
    let Event::Settle { couple, loser, .. } = settled else { return Vec::new() };
    let [winner, hospital] = w.both(couple.pair);
    let rule = vec![bids_told.clone(), "The higher bid wins, and the incumbent on a tie.".to_owned()];
    let who = Question::new(
        format!("Who wins the seat at {hospital}?"),
        couple.pair,
        [*loser],
        |&pair| w.doctor(pair).into(),
        rule,
    );
    let (prompt, gets) = (format!("{winner} wins. What does {hospital} get?"), couple.outcome.payoffs.second());
    who.into_iter().chain(Question::of_payoff(w, prompt, gets, bids, vec![bids_told, result_told])).collect()
}
