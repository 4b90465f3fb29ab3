//! A turn on the payoff plane, or on the picture of a game's actions.

use super::machine::{Contest, Deferred, INCUMBENT, by_bid};
use super::seen::Seen;
use crate::game::{Outcome, Payoffs};
use crate::market::PairMarket;
use crate::view::panes::actions::{self, Plays};
use crate::view::panes::plane::Plane;
use crate::view::{Pane, Tone};

impl<'a> Seen<'a> {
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
                (Some(_), _) => {
                    let Some(bid) = self.bid_of(contest, who) else { continue };
                    plane.plot.mark(
                        bid.payoffs.0,
                        sign,
                        tone,
                        format!("{} {}", name(who), self.bid(contest.pairs[who], &bid)),
                    );
                }
                (None, Some(outcome)) => plane.mark(outcome.payoffs, sign, tone, name(who)),
                (None, None) => {}
            }
        }
        if let Some(bids) = contest.bids {
            let [winner, loser] = by_bid(w.market, bids);
            let keeps = self.bid_of(contest, winner).map_or(0.0, |bid| bid.payoffs[by]);
            let ends = [loser, winner].map(|who| by.arrange(keeps, bids[who]));
            plane.plot.arrow(ends, Tone::Changed, format!("{} {}", name(winner), self.win(bids)));
        }
        self.deal_made(contest)
            .into_iter()
            .for_each(|(_, deal)| plane.mark(deal.payoffs, '●', Tone::Changed, "the deal"));
        plane
    }
}

pub fn plane(market: &PairMarket, machine: &Deferred) -> Pane<'static> {
    let drawn = |seen: Seen<'_>| {
        if let Some(contest) = &seen.turn.contest {
            return Some(seen.rivals(contest).pane());
        }
        let (pair, offer) = seen.in_play()?;
        let mut plane = Plane::of(seen.w, &[pair]);
        plane.rule(seen.by.other(), "bar", seen.bar_in(pair));
        offer.into_iter().for_each(|offer| plane.mark(offer.payoffs, '●', Tone::Changed, "offer"));
        Some(plane.pane())
    };
    Seen::of(market, machine).and_then(drawn).unwrap_or_else(|| Pane::waiting("Payoff plane", "No pair is in play."))
}

/// `None` unless the pair in play has a game of formulas.
pub fn actions(market: &PairMarket, machine: &Deferred) -> Option<Pane<'static>> {
    let seen @ Seen { w, turn, by, .. } = Seen::of(market, machine)?;
    let (pair, outcome) = seen.in_play()?;
    let (proposer, bar) = (market[pair].agents[by], seen.bar_in(pair));
    // Until its reservation payoff is known, the proposer needs only its `irp`.
    let reserved = |contest: Contest| Some(contest.reservations?[usize::from(contest.pairs[INCUMBENT] == pair)].payoff);
    let needs = turn.contest.and_then(reserved).unwrap_or(market.agents[proposer].irp);
    let marked = |outcome: Outcome| (outcome.play, '●', Tone::Changed, w.point(outcome.payoffs));
    let floors = Some((Payoffs(by.arrange(needs, bar + market.precision.epsilon)), "suits both".into()));
    actions::picture(w, pair, &Plays { floors, marked: Vec::from_iter(outcome.map(marked)), ..Plays::default() })
}
