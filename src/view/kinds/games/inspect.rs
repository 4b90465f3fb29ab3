//! The details of one agent or one pair.

use crate::check::Audit;
use crate::game::Demand;
use crate::market::{AgentId, PairId};
use crate::text::counted;
use crate::view::kinds::PairView;
use crate::view::panes::game::{Notes, notes};
use crate::view::panes::givens::traits_line;
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

pub fn agent(audit: Audit<'_>, agent: AgentId) -> Pane<'_> {
    let (market, w) = (audit.market, PairWords::new(audit.market));
    let (payoff, irp) = (w.num(audit.allocation.payoff(market, agent)), w.num(market.agents[agent].irp));
    let standing = match (market.agents.is_hospital(agent), market.agents[agent].quota) {
        (true, 0) => "It has no seats.".to_owned(),
        (true, quota) => {
            format!(
                "It gets {payoff} from {}. Its bar is {}, and an empty seat is worth {irp}.",
                counted(quota, "seat"),
                w.num(audit.bar(agent))
            )
        }
        (false, _) => format!("{} gets {payoff} now, and {irp} alone.", w.name(agent)),
    };
    let standing = traits_line(market, agent).map_or(standing.clone(), |traits| format!("{standing} {traits}"));
    let pairs = market.pairs_of(agent);
    let follow = pairs.iter().position(|&pair| audit.allocation.of_pair(market, pair).is_some());
    let columns = [("partner", Fit::Name), ("", Fit::Name), ("gets", Fit::Number), ("game", Fit::Prose)];
    let table = Table::lazy(&columns, pairs.len(), move |index| {
        let pair = pairs[index];
        let (partner, game) = (w.partner(pair, agent), w.game(pair));
        let demand = Demand::MoreThan(audit.bar(market[pair].partner_of(agent)) + market.precision.epsilon);
        match (audit.allocation.of_pair(market, pair), market.most(pair, agent, demand)) {
            (Some(couple), _) => {
                row![partner, "matched", w.num(couple.payoff_of(market, agent)), game].marked('●', Tone::Strong)
            }
            (None, Some(most)) if audit.blocks(pair) => {
                row![partner, "blocks", w.num(most), game].marked('!', Tone::Bad)
            }
            (None, Some(most)) => row![partner, "at most", w.num(most), game],
            (None, None) => row![partner, "content", "", game].toned(Tone::Faint),
        }
        .linked(Link::Pair(pair))
    });
    let key = "To win a partner over, give it more than ε extra; \"content\" means no play does.";
    Pane::table(w.name(agent), table.following(follow)).captioned(standing).captioned(key)
}

pub fn pair(view: &dyn PairView<'_>, audit: &Audit<'_>, pair: PairId) -> Pane<'static> {
    let (market, w) = (audit.market, PairWords::new(audit.market));
    let current = audit.allocation.of_pair(market, pair).map(|couple| &couple.outcome);
    let Notes { rules: mut rows, working } = notes(w, pair, current);
    match (current, audit.block(pair)) {
        (Some(now), _) => {
            rows.push(
                row![format!("Now {}{}.", w.split(pair, now.payoffs), w.with_play(pair, &now.play))]
                    .toned(Tone::Strong),
            );
            rows.extend(w.threats(pair, now).into_iter().map(|threat| row![threat]));
            let improvement = audit.improvable().find(|block| block.pair == pair);
            rows.extend(improvement.map(|block| row![format!("Improvable: {}.", view.block(&block))]));
        }
        (None, Some(block)) => rows.push(row![format!("They block: {}.", view.block(&block))].marked('!', Tone::Bad)),
        (None, None) if audit.would_block(pair).is_none() => rows
            .push(row!["They are not together. The checker's budget ran out before it could tell whether they block."]),
        (None, None) => rows.push(row!["They are not together, and no play gives both more than ε extra."]),
    }
    rows.push(Row::blank());
    if !working.is_empty() {
        rows.extend(working);
        rows.push(Row::blank());
    }
    rows.extend(
        market[pair]
            .agents
            .map(|agent| row![format!("More about {}", w.name(agent))].toned(Tone::Faint).linked(Link::Agent(agent))),
    );
    Pane::table(w.pair(pair), Table::prose(rows))
}
