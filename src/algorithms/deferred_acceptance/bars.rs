//! A turn as bars: each way to divide what a pair has, where the games are sums or lists.

use super::machine::{CHALLENGER, Contest, Deferred, INCUMBENT, by_bid};
use super::seen::Seen;
use crate::game::{Demand, Outcome};
use crate::market::{PairId, PairMarket};
use crate::order::Sorting;
use crate::view::panes::game::sample;
use crate::view::panes::shares::MOST_BARS;
use crate::view::{Bar, Bars, Body, Pane, Tone};

/// Of a longer menu, only the option in play has a bar.
const MOST_OPTIONS: usize = 4;

fn options(market: &PairMarket, pair: PairId) -> Option<Vec<Outcome>> {
    market[pair].game.listed_outcomes().filter(|all| (2..=MOST_OPTIONS).contains(&all.len()))
}

/// Whether each of the pair's plays has a bar, so that its numbers are there to read before any is worked out.
fn is_listed(market: &PairMarket, pair: PairId) -> bool {
    options(market, pair).is_some() || market[pair].game.fixed_payoffs().is_some()
}

impl Seen<'_> {
    fn bar(self, name: &str, pair: PairId, outcome: &Outcome) -> Bar {
        let option = self.w.market[pair].game.deal(&outcome.play).name();
        self.w.bar(
            option.map_or(name.into(), |option| format!("{name}, {option}")),
            pair,
            self.by.other(),
            outcome.payoffs,
        )
    }

    /// A play in words, unless it is an option and so in the name of its bar.
    fn deal(self, pair: PairId, outcome: &Outcome) -> String {
        let is_named = self.w.market[pair].game.deal(&outcome.play).name().is_some();
        if is_named { String::new() } else { self.w.worked_play(pair, outcome) }
    }

    /// A bar for each play that the proposer weighs.
    fn choices(self) -> Bars {
        let Self { w, turn, by, .. } = self;
        let (chosen, mut open) = (turn.proposal.as_ref().map(|offer| &offer.0), self.open_to(turn.proposer));
        let left_out = open.len().saturating_sub(MOST_BARS);
        if left_out > 0 {
            open.order_by_key(|&(pair, _)| chosen.is_none_or(|chosen| chosen.pair != pair));
            open.truncate(MOST_BARS);
        }
        let mut rows = Vec::new();
        for (pair, bar) in open {
            let (name, least) = (w.labels(pair)[by.other()], Demand::AtLeast(bar + w.market.precision.epsilon));
            let best = || {
                w.market
                    .best(pair, turn.proposer, least)
                    .or_else(|| w.market.best(pair, w.market[pair].agents[by.other()], Demand::NOTHING))
            };
            for outcome in options(w.market, pair).unwrap_or_else(|| Vec::from_iter(best())) {
                let mut row = self.bar(name, pair, &outcome);
                rows.push(match chosen {
                    _ if !turn.has_chosen => {
                        if !is_listed(w.market, pair) {
                            row.ends[1] = "?".into();
                        }
                        row
                    }
                    Some(chosen) if chosen.pair == pair && chosen.outcome == outcome => {
                        row.remarked(self.deal(pair, &outcome), Tone::Changed)
                    }
                    _ if least.is_met(outcome.payoffs[by.other()], w.market.precision.tolerance) => row,
                    _ => row.remarked(format!("gives less than {}", w.num(least.level())), Tone::Faint),
                });
            }
        }
        if chosen.is_none() && turn.has_chosen || rows.is_empty() {
            let irp = w.market.agents[turn.proposer].irp;
            let (name, ends) = (["alone", "nobody"][by].into(), [String::new(), w.num(irp)]);
            rows.push(Bar {
                name,
                lengths: [0.0, 0.0, irp.max(0.0)],
                ends,
                remark: String::new(),
                tone: Tone::Changed,
            });
        }
        Bars { rows, left_out, level: None, meanings: ["gives".into(), String::new(), "keeps".into()] }
    }

    /// The bars of one rival: its bid, beside any other options that it has.
    fn rival(self, contest: &Contest, who: usize) -> Vec<Bar> {
        let (Self { w, by, .. }, pair) = (self, contest.pairs[who]);
        let (name, tolerance) = (w.labels(pair)[by], w.market.precision.tolerance);
        let (keeps, bid) = (contest.reservations.map(|both| both[who].payoff), self.bid_of(contest, who));
        let chief = bid.or_else(|| self.opening(contest, who).cloned());
        let deal = self.deal_made(contest).filter(|deal| deal.0 == pair).map(|deal| deal.1);
        let (is_listed, mut bars) = (is_listed(w.market, pair), Vec::new());
        for outcome in options(w.market, pair).unwrap_or_else(|| Vec::from_iter(chief.clone())) {
            let (mut bar, gives) = (self.bar(name, pair, &outcome), outcome.payoffs[by.other()]);
            let is_chief = chief.as_ref() == Some(&outcome);
            bars.push(match (keeps, contest.bids) {
                (Some(keeps), _) if tolerance.exceeds(keeps, outcome.payoffs[by]) => {
                    bar.remarked(format!("keeps less than β = {}", w.num(keeps)), Tone::Faint)
                }
                (None, _) if is_chief => bar.remarked(["offers this", "has the seat"][who], Tone::Plain),
                (Some(keeps), None) if !is_listed => {
                    bar.ends[0] = "?".into();
                    bar.remarked(format!("must keep β = {}", w.num(keeps)), Tone::Plain)
                }
                (_, Some(bids)) if is_chief => {
                    let ([winner, loser], said) = (by_bid(w.market, bids), self.bid(pair, &outcome));
                    let margin = (bids[who] - bids[loser]).clamp(0.0, bar.lengths[0]);
                    bar.lengths = [bar.lengths[0] - margin, margin, bar.lengths[2]];
                    match who == winner {
                        true => bar.remarked(format!("{said}, {}", self.win(bids)), Tone::Changed),
                        false => bar.remarked(said, Tone::Plain),
                    }
                }
                _ => match contest.price.filter(|&price| deal.is_some() && tolerance.exceeds(price, gives)) {
                    Some(price) => bar.remarked(format!("gives less than {}", w.num(price)), Tone::Faint),
                    None if deal.as_ref() == Some(&outcome) => bar.remarked("the deal", Tone::Changed),
                    None if keeps.is_some() && contest.bids.is_none() => bar,
                    None => bar.remarked("", Tone::Faint),
                },
            });
        }
        if let Some(deal) = deal.filter(|_| !is_listed) {
            bars.iter_mut().for_each(|bid| bid.tone = Tone::Plain);
            let sum =
                w.what_is_left(pair, &[deal.payoffs[by.other()]], deal.payoffs[by]).filter(|_| w.cost(pair).is_none());
            let remark = sum
                .map_or_else(|| self.deal(pair, &deal), |sum| format!("keeps {sum}{}", self.other_figure(pair, &deal)));
            bars.push(self.bar(&format!("{name}'s deal"), pair, &deal).remarked(remark, Tone::Changed));
        }
        bars
    }

    /// The payment, where it is neither side's payoff.
    fn other_figure(self, pair: PairId, deal: &Outcome) -> String {
        let is_a_payoff = self.w.worked_play(pair, deal) == self.w.play(pair, &deal.play);
        if is_a_payoff { String::new() } else { self.w.with_play(pair, &deal.play) }
    }

    /// The level that a bid must pass, or that the winner must reach.
    fn level(self, contest: &Contest) -> (f64, String) {
        let (w, precision) = (self.w, self.w.market.precision);
        let least = contest.bar + precision.epsilon;
        match contest.bids.map(|bids| bids[by_bid(w.market, bids)[1]]) {
            Some(lost) if contest.price.is_none_or(|price| !precision.tolerance.exceeds(price, lost)) => {
                (lost, format!("the losing bid, {}", w.num(lost)))
            }
            _ => (least, format!("bar + ε = {} = {}", w.plus(contest.bar, precision.epsilon), w.num(least))),
        }
    }

    fn competition(self, contest: &Contest) -> Bars {
        let (w, pair, (level, words)) = (self.w, contest.pairs[CHALLENGER], self.level(contest));
        let receiver = w.both(pair)[self.by.other()];
        Bars {
            rows: [CHALLENGER, INCUMBENT].into_iter().flat_map(|who| self.rival(contest, who)).collect(),
            left_out: 0,
            level: Some((w.length(pair, self.by.other(), level), words)),
            meanings: [format!("gives {receiver}"), "the winning margin".into(), "keeps".into()],
        }
    }
}

pub fn bars(market: &PairMarket, machine: &Deferred) -> Pane<'static> {
    let Some(seen) = Seen::of(market, machine) else { return Pane::waiting("Competition", "Nobody is proposing.") };
    let (title, bars) = match &seen.turn.contest {
        Some(contest) => {
            let receiver = seen.w.both(contest.pairs[CHALLENGER])[seen.by.other()];
            (format!("The competition for {receiver}"), seen.competition(contest))
        }
        None => (format!("What {} could propose", seen.w.name(seen.turn.proposer)), seen.choices()),
    };
    // Two rivals' bars or options, and a level.
    let most_options = sample(market).filter_map(|pair| options(market, pair)).map(|all| all.len()).max();
    Pane::new(title, Body::Bars(bars)).keeping(most_options.map_or(3, |most| 2 * most) + 1)
}
