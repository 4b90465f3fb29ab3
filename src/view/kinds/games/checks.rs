//! The checker's findings in a market of games: in words, and as a pane.

use crate::check::{Audit, Block, Coalition, CoreAudit, Objection, Shortfall};
use crate::game::{Payoffs, Side};
use crate::machine::CoupleStanding;
use crate::market::{Allocation, PairId, RenegotiationMode};
use crate::text::{grouped, listed};
use crate::view::kinds::judgement::RATIONAL;
use crate::view::kinds::{Check, PairView, pairs};
use crate::view::panes::Spotlight;
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

pub fn checks(view: &dyn PairView<'_>, audit: &Audit<'_>) -> Vec<Check> {
    let (w, teams) = (PairWords::new(audit.market), CoreAudit::new(audit));
    let (shortfall, block) = (pairs::first_shortfall(audit), pairs::first_block(view, audit));
    let is_known = block.is_some();
    let block = block.or_else(|| {
        let has_formulas = |&pair: &PairId| audit.market[pair].game.formulas().is_some();
        let pair = audit.market.pair_ids().filter(has_formulas).find(|&pair| audit.would_block(pair).is_none())?;
        let boxes = format!(
            "{} of plays",
            if audit.budget == 1 { "1 box".into() } else { format!("{} boxes", grouped(audit.budget)) }
        );
        Some((
            format!("the checker could not tell whether {} block from {boxes}, which is its budget", w.pair(pair)),
            pair,
        ))
    });
    let is_unstable = shortfall.is_some() || block.is_some();
    let core = format!("no group could each gain more than {}", w.num(teams.core_epsilon()));
    let coalition = teams.best_coalition().map(|coalition| format!("{}, though {core}", w.coalition(&coalition)));
    let below = audit.allocation.couples().find_map(|couple| w.below_irp(couple));
    let rational = below.as_deref().unwrap_or(RATIONAL);
    // Without commitment a couple's plays are its equilibria, and a better play that is not one does not count.
    let among = if audit.market.commitment { "" } else { " in another equilibrium" };
    let mut checks = vec![
        Check::of_pair("rational", shortfall, rational),
        Check {
            is_known: is_known || block.is_none(),
            ..Check::of_pair("unblocked", block, "no two who are apart could both gain more than ε")
        },
        Check::new("in the core", coalition, &core),
        Check::of_pair(
            "efficient",
            pairs::first_improvement(view, audit),
            &format!("no couple could both gain more than ε{among}"),
        ),
    ];
    if audit.market.renegotiation != RenegotiationMode::Off {
        let (objection, pair) =
            audit.objections().next().map(|objection| (w.objection(&objection), objection.pair)).unzip();
        let fault =
            objection.or_else(|| is_unstable.then(|| "only a stable allocation can be renegotiation-proof".into()));
        let otherwise = "renegotiation-proof: every couple plays a constrained equilibrium";
        checks.push(Check { pair, ..Check::new("settled", fault, otherwise) });
    }
    checks
}

impl PairWords<'_> {
    pub(super) fn gainful_play(self, allocation: &Allocation, block: &Block) -> String {
        let (Block { pair, outcome, gains }, now) = (block, block.before());
        let both_gain = |to: Payoffs| Side::BOTH.iter().all(|&side| self.market.precision.gains(to[side], now[side]));
        let plain =
            allocation.of_pair(self.market, *pair).and_then(|_| self.market[*pair].game.plain_outcome(both_gain));
        let outcome = plain.as_ref().unwrap_or(outcome);
        let gains = if plain.is_some() { Payoffs::from_fn(|side| outcome.payoffs[side] - now[side]) } else { *gains };
        let ([first, second], [a, b]) = (self.both(*pair), gains.0.map(|gain| self.num(gain)));
        format!(
            "{first} and {second} would gain {a} and {b} at {}{}",
            self.point(outcome.payoffs),
            self.with_play(*pair, &outcome.play)
        )
    }

    fn coalition(self, Coalition { hospital, team, .. }: &Coalition) -> String {
        let team = team.iter().map(|&(pair, _)| self.partner(pair, *hospital));
        format!("{} could each gain more than ε as a group", listed([self.name(*hospital)].into_iter().chain(team)))
    }

    fn objection(self, Objection { pair, agent, payoff, floor, deviation }: &Objection) -> String {
        let (name, partner, now) = (self.name(*agent), self.partner(*pair, *agent), self.num(*payoff));
        match deviation {
            Some(outcome) => {
                let then = self.num(outcome.payoffs[self.market[*pair].side_of(*agent)]);
                format!(
                    "{name} could go from {now} to {then} against {partner}{}",
                    self.with_play(*pair, &outcome.play)
                )
            }
            None => format!("{name} gets {now} with {partner}, below its floor of {}", self.num(*floor)),
        }
    }
}

enum Entry {
    Short(Shortfall),
    Blocks(PairId),
    Improvable(Block),
}

pub fn blocking<'a>(couples: CoupleStanding<'a>, spotlight: &Spotlight) -> Pane<'a> {
    let audit = couples.audit();
    let (market, w) = (audit.market, PairWords::new(audit.market));
    let blocking = audit.all_blocking();
    let chief = spotlight.subject.agents.first().copied();
    let mut others: Vec<Entry> = audit.shortfalls().map(Entry::Short).collect();
    let is_lost = couples.should_be_stable && !(blocking.len() == 0 && others.is_empty());
    others.extend(audit.improvable().map(Entry::Improvable));

    let title = pairs::blocking_title("Blocking pairs", blocking.len(), is_lost);
    if blocking.len() == 0 && others.is_empty() {
        return pairs::nothing_blocks(title);
    }
    let follow = chief.and_then(|chief| market.pairs_of(chief).iter().find_map(|&pair| blocking.rank_of(pair)));
    let gainful = move |block: &Block, note: &str| {
        let play = w.play(block.pair, &block.outcome.play);
        row![w.pair(block.pair), w.point(block.before()), w.point(block.outcome.payoffs), format!("{note}{play}")]
            .linked(Link::Pair(block.pair))
    };
    let columns = [("pair", Fit::Name), ("have", Fit::Number), ("could have", Fit::Number), ("by playing", Fit::Aside)];
    let table = Table::lazy(&columns, blocking.len() + others.len(), move |index| {
        let pair = blocking.get(index).map(Entry::Blocks);
        match pair.as_ref().unwrap_or_else(|| &others[index - blocking.len()]) {
            Entry::Blocks(pair) => {
                let row = audit.block(*pair).map_or_else(Row::blank, |block| gainful(&block, ""));
                if is_lost { row.marked('!', Tone::Bad) } else { row }
            }
            Entry::Short(shortfall) => {
                row![w.shortfall(*shortfall)].marked('!', Tone::Bad).linked(Link::Pair(shortfall.pair))
            }
            Entry::Improvable(block) => gainful(block, "improvable: ").marked('~', Tone::Faint),
        }
    });
    Pane::table(title, table.following(follow))
}
