//! A turn as a picture: bars where the games are sums or lists, and otherwise the payoff plane or the actions.

use super::machine::{CHALLENGER, Contest, Deferred, INCUMBENT, Turn, by_bid};
use super::tables::{bid_of, in_play, open_to};
use crate::game::{Demand, Outcome, Payoffs, Side};
use crate::market::{PairId, PairMarket};
use crate::order::Sorting;
use crate::view::panes::actions::{self, Plays};
use crate::view::panes::game::sample;
use crate::view::panes::plane::Plane;
use crate::view::panes::shares::MOST_BARS;
use crate::view::words::PairWords;
use crate::view::{Bar, Bars, Body, Pane, Tone};

/// Of a longer menu, only the option in play has a bar.
const MOST_OPTIONS: usize = 4;

fn options(market: &PairMarket, pair: PairId) -> Option<Vec<Outcome>> {
    market[pair].game.listed_outcomes().filter(|all| (2..=MOST_OPTIONS).contains(&all.len()))
}

/// One turn, as its pictures read it.
#[derive(Clone, Copy)]
struct Seen<'a> {
    w: PairWords<'a>,
    machine: &'a Deferred,
    turn: &'a Turn,
    by: Side,
}

impl<'a> Seen<'a> {
    fn of(market: &'a PairMarket, machine: &'a Deferred) -> Option<Self> {
        Some(Self { w: PairWords::new(market), machine, turn: machine.turn()?, by: machine.side() })
    }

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
        let (chosen, mut open) =
            (turn.proposal.as_ref().map(|offer| &offer.0), open_to(w.market, self.machine, turn, turn.proposer));
        if open.len() > MOST_BARS {
            open.order_by_key(|&(pair, _)| chosen.is_none_or(|chosen| chosen.pair != pair));
            open.truncate(MOST_BARS);
        }
        let mut rows = Vec::new();
        for (pair, bar) in open {
            let (name, least) = (w.labels(pair)[by.other()], Demand::AtLeast(bar + w.market.precision.epsilon));
            let is_listed = options(w.market, pair).is_some() || w.market[pair].game.fixed_payoffs().is_some();
            let best = || {
                w.market
                    .best(pair, turn.proposer, least)
                    .or_else(|| w.market.best(pair, w.market[pair].agents[by.other()], Demand::NOTHING))
            };
            for outcome in options(w.market, pair).unwrap_or_else(|| Vec::from_iter(best())) {
                let mut row = self.bar(name, pair, &outcome);
                rows.push(match chosen {
                    _ if !turn.has_chosen => {
                        row.ends[1] = if is_listed { row.ends[1].clone() } else { "?".into() };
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
        Bars { rows, level: None, meanings: ["gives".into(), String::new(), "keeps".into()] }
    }

    /// What a rival has before the bidding: its proposal, or its seat.
    fn opening(self, contest: &Contest, who: usize) -> Option<&'a Outcome> {
        let held = self.machine.book().allocation().of_pair(self.w.market, contest.pairs[who]);
        held.or(self.turn.proposal.as_ref().map(|offer| &offer.0)).map(|couple| &couple.outcome)
    }

    /// The winner's pair and its play, once the competition is settled.
    fn deal_made(self, contest: &Contest) -> Option<(PairId, Outcome)> {
        let (pair, outcome) = in_play(self.w.market, self.machine, self.turn).filter(|_| contest.price.is_some())?;
        Some((pair, outcome?))
    }

    /// The bars of one rival: its bid, beside any other options that it has.
    fn rival(self, contest: &Contest, who: usize) -> Vec<Bar> {
        let (Self { w, by, .. }, pair) = (self, contest.pairs[who]);
        let (name, tolerance) = (w.labels(pair)[by], w.market.precision.tolerance);
        let (keeps, bid) = (contest.reservations.map(|both| both[who].payoff), bid_of(w.market, contest, who, by));
        let chief = bid.or_else(|| self.opening(contest, who).cloned());
        let deal = self.deal_made(contest).filter(|deal| deal.0 == pair).map(|deal| deal.1);
        let listed = options(w.market, pair);
        let (is_listed, mut bars) = (listed.is_some() || w.market[pair].game.fixed_payoffs().is_some(), Vec::new());
        for outcome in listed.unwrap_or_else(|| Vec::from_iter(chief.clone())) {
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
                (Some(keeps), Some(bids)) if is_chief => {
                    let ([winner, loser], sum) = (by_bid(w.market, bids), w.what_is_left(pair, &[keeps], gives));
                    let said = format!("bids {}", sum.unwrap_or_else(|| w.num(gives)));
                    let margin = (bids[who] - bids[loser]).clamp(0.0, bar.lengths[0]);
                    bar.lengths = [bar.lengths[0] - margin, margin, bar.lengths[2]];
                    match who == winner {
                        true if tolerance.same(margin, 0.0) => bar.remarked(said + ", wins the tie", Tone::Changed),
                        true => {
                            bar.remarked(format!("{said}, wins by {}", w.num(bids[who] - bids[loser])), Tone::Changed)
                        }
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
            level: Some((w.length(pair, self.by.other(), level), words)),
            meanings: [format!("gives {receiver}"), "the winning margin".into(), "keeps".into()],
        }
    }

    /// Both rivals' frontiers, with each β, each bid, and the margin between the bids.
    fn rivals(self, contest: &Contest) -> Plane<'a> {
        let (Self { w, by, .. }, mut plane) = (self, Plane::of(self.w, &contest.pairs));
        let (name, styles) = (|who: usize| w.both(contest.pairs[who])[by], [('◆', Tone::First), ('■', Tone::Second)]);
        match contest.price {
            Some(price) => plane.rule(by.other(), "owed", price),
            None => plane.rule(by.other(), "bar", contest.bar),
        }
        for (who, (sign, tone)) in styles.into_iter().enumerate() {
            contest
                .reservations
                .into_iter()
                .for_each(|both| plane.rule(by, &format!("{}'s β", name(who)), both[who].payoff));
            match (contest.bids, self.opening(contest, who)) {
                (Some(bids), _) => {
                    let Some(Outcome { payoffs, .. }) = bid_of(w.market, contest, who, by) else { continue };
                    let sum = w.what_is_left(contest.pairs[who], &[payoffs[by]], bids[who]).unwrap_or(w.num(bids[who]));
                    plane.plot.mark(payoffs.0, sign, tone, format!("{} bids {sum}", name(who)));
                }
                (None, Some(outcome)) => plane.mark(outcome.payoffs, sign, tone, name(who)),
                (None, None) => {}
            }
        }
        if let Some(bids) = contest.bids {
            let [winner, loser] = by_bid(w.market, bids);
            let keeps = bid_of(w.market, contest, winner, by).map_or(0.0, |bid| bid.payoffs[by]);
            let ends = [loser, winner].map(|who| by.arrange(keeps, bids[who]));
            plane.plot.arrow(
                ends,
                Tone::Changed,
                format!("{} wins by {}", name(winner), w.num(bids[winner] - bids[loser])),
            );
        }
        self.deal_made(contest)
            .into_iter()
            .for_each(|(_, deal)| plane.mark(deal.payoffs, '●', Tone::Changed, "the deal"));
        plane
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

pub fn plane(market: &PairMarket, machine: &Deferred) -> Pane<'static> {
    let drawn = |seen: Seen<'_>| {
        if let Some(contest) = &seen.turn.contest {
            return Some(seen.rivals(contest).pane());
        }
        let (pair, offer) = in_play(market, machine, seen.turn)?;
        let (mut plane, receiver) = (Plane::of(seen.w, &[pair]), seen.by.other());
        let bar =
            seen.turn.proposal.as_ref().map_or(machine.book().bar(market[pair].agents[receiver]), |offer| offer.1.bar);
        plane.rule(receiver, "bar", bar);
        offer.into_iter().for_each(|offer| plane.mark(offer.payoffs, '●', Tone::Changed, "offer"));
        Some(plane.pane())
    };
    Seen::of(market, machine).and_then(drawn).unwrap_or_else(|| Pane::waiting("Payoff plane", "No pair is in play."))
}

/// `None` unless the pair in play has a game of formulas.
pub fn actions(market: &PairMarket, machine: &Deferred) -> Option<Pane<'static>> {
    let Seen { w, turn, by, .. } = Seen::of(market, machine)?;
    let (pair, outcome) = in_play(market, machine, turn)?;
    let [proposer, receiver] = [by, by.other()].map(|side| market[pair].agents[side]);
    let bar = turn.proposal.as_ref().map_or(machine.book().bar(receiver), |offer| offer.1.bar);
    // Until its reservation payoff is known, the proposer needs only its `irp`.
    let reserved = |contest: Contest| Some(contest.reservations?[usize::from(contest.pairs[INCUMBENT] == pair)].payoff);
    let needs = turn.contest.and_then(reserved).unwrap_or(market.agents[proposer].irp);
    let marked = |outcome: Outcome| (outcome.play, '●', Tone::Changed, w.point(outcome.payoffs));
    let floors = Some((Payoffs(by.arrange(needs, bar + market.precision.epsilon)), "suits both".into()));
    actions::picture(w, pair, &Plays { floors, marked: Vec::from_iter(outcome.map(marked)), ..Plays::default() })
}
