//! What a quiz asks about deferred acceptance.

use super::event::Event;
use super::machine::{CHALLENGER, Deferred, INCUMBENT};
use super::offers::offer;
use super::sides::ends;
use crate::game::Side;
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
    let (w, book, by) = (PairWords::new(market), machine.book(), machine.side());
    let working = |proposer, except| offers(w, book, proposer, by, except).chain([sentence(next)]).collect();
    let destination = |proposer: AgentId, right: Option<PairId>| {
        let wrong = [None].into_iter().chain(market.pairs_of(proposer).iter().copied().map(Some));
        let label = |pair: &Option<PairId>| pair.map_or("nowhere", |pair| w.both(pair)[by.other()]).to_owned();
        Question::new(format!("Where does {} propose?", w.name(proposer)), right, wrong, label, working(proposer, None))
    };
    Vec::from_iter(match next {
        Event::Take { .. } if iterations % BLOCKING_EVERY == BLOCKING_EVERY - 1 => {
            Question::of_blocking(market, book.allocation())
        }
        Event::Propose { proposal, .. } => destination(market[proposal.pair].agents[by], Some(proposal.pair)),
        Event::StaySingle { proposer, .. } => destination(*proposer, None),
        // The challenger's figure has just been on the screen, so ask for the incumbent's.
        Event::Reserve { pairs, reservations, .. } => {
            let (pair, proposer) = (pairs[INCUMBENT], market[pairs[INCUMBENT]].agents[by]);
            let prompt =
                format!("{} must defend {}. What is {0}'s reservation payoff β?", w.name(proposer), prize(w, pair, by));
            let slips = [
                book.allocation().of_pair(market, pair).map_or(0.0, |held| held.outcome.payoffs[by]),
                reservations[CHALLENGER].payoff,
            ];
            Question::of_payoff(w, prompt, reservations[INCUMBENT].payoff, &slips, working(proposer, Some(pair)))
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

fn prize(w: PairWords<'_>, pair: PairId, by: Side) -> String {
    format!("{}{}", ["the seat at ", ""][by], w.both(pair)[by.other()])
}

/// What the proposer would keep with each partner.
fn offers(
    w: PairWords<'_>,
    book: &Book,
    proposer: AgentId,
    by: Side,
    except: Option<PairId>,
) -> impl Iterator<Item = String> {
    let line = move |&pair: &PairId| {
        let ([name, receiver], bar) = (ends(w, pair, by), book.bar(w.market[pair].agents[by.other()]));
        offer(w.market, pair, by, bar).map_or(format!("{receiver} is out of reach."), |offer| {
            let least = w.num(bar + w.market.precision.epsilon);
            format!("{} {receiver}, giving at least {least} leaves {name} {}.", ["At", "With"][by], w.num(offer.keeps))
        })
    };
    let is_open = move |&&pair: &&PairId| Some(pair) != except && book.allocation().of_pair(w.market, pair).is_none();
    w.market.pairs_of(proposer).iter().filter(is_open).take(MOST_OPTIONS).map(line)
}

fn contest(w: PairWords<'_>, bids: &[f64], settled: &Event, [bids_told, result_told]: [String; 2]) -> Vec<Question> {
    let &Event::Settle { by, ref couple, loser, .. } = settled else { return Vec::new() };
    let [winner, receiver] = ends(w, couple.pair, by);
    let rule = vec![bids_told.clone(), "The higher bid wins, and the incumbent on a tie.".to_owned()];
    let who = Question::new(
        format!("Who wins {}?", prize(w, loser, by)),
        couple.pair,
        [loser],
        |&pair| w.both(pair)[by].into(),
        rule,
    );
    let (prompt, gets) = (format!("{winner} wins. What does {receiver} get?"), couple.outcome.payoffs[by.other()]);
    who.into_iter().chain(Question::of_payoff(w, prompt, gets, bids, vec![bids_told, result_told])).collect()
}
