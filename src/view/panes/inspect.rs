//! The details of one agent or one pair.

use crate::check::Audit;
use crate::game::{Class, Demand, Game, MatrixGame, Outcome, Play, Side};
use crate::market::{AgentId, PairId};
use crate::number::share;
use crate::text::counted;
use crate::view::pane::{Cell, Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::PairWords;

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
    let pairs = market.pairs_of(agent);
    let follow = pairs.iter().position(|&pair| audit.allocation.of_pair(market, pair).is_some());
    let columns = [("partner", Fit::Name), ("", Fit::Name), ("gets", Fit::Number), ("game", Fit::Text)];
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

pub fn game(audit: &Audit<'_>, pair: PairId) -> Pane<'static> {
    let (market, w) = (audit.market, PairWords::new(audit.market));
    let [first, second] = w.both(pair);
    let current = audit.allocation.of_pair(market, pair).map(|couple| &couple.outcome);
    let mut rows = vec![Row::heading(w.game(pair))];
    let mut columns = vec![("", Fit::Name), ("", Fit::Number)];
    match &market[pair].game {
        Game::Fixed(payoffs) => rows.push(row![format!("Together, {}.", w.split(pair, *payoffs))]),
        Game::Transfer(game) => {
            let [a, b] = game.base.0.map(|payoff| w.num(payoff));
            rows.push(row![format!(
                "{second} pays a transfer p. Then {first} gets {a} + p, and {second} gets {b} − p."
            )]);
        }
        Game::Menu(menu) => rows.extend(menu.options.iter().enumerate().map(|(index, (name, payoffs))| {
            row![name.as_str(), w.point(*payoffs)].changed_if(current.is_some_and(|now| now.play == Play::Pick(index)))
        })),
        Game::Matrix(game) => {
            columns.resize(game.shape()[1] + 1, ("", Fit::Number));
            rows.push(row![format!("{first} picks the row and gets the first number; {second} picks the column.")]);
            rows.extend(matrix_rows(w, pair, game, current));
        }
    }
    rows.push(Row::blank());
    match (current, audit.block(pair)) {
        (Some(now), _) => {
            rows.push(
                row![format!("Now {}{}.", w.split(pair, now.payoffs), w.with_play(pair, &now.play))]
                    .toned(Tone::Strong),
            );
            rows.extend(w.threats(pair, now).into_iter().map(|threat| row![threat]));
            let improvement = audit.improvable().find(|block| block.pair == pair);
            rows.extend(improvement.map(|block| row![format!("Improvable: {}.", w.block(audit.allocation, &block))]));
        }
        (None, Some(block)) => {
            rows.push(row![format!("They block: {}.", w.block(audit.allocation, &block))].marked('!', Tone::Bad))
        }
        (None, None) => rows.push(row!["They are not together, and no play gives both more than ε extra."]),
    }
    rows.push(Row::blank());
    rows.extend(
        market[pair]
            .agents
            .map(|agent| row![format!("More about {}", w.name(agent))].toned(Tone::Faint).linked(Link::Agent(agent))),
    );
    Pane::table(w.pair(pair), Table::of(&columns, rows))
}

fn matrix_rows(w: PairWords<'_>, pair: PairId, game: &MatrixGame, current: Option<&Outcome>) -> Vec<Row> {
    let [height, width] = game.shape();
    let weight = |[row, column]: [usize; 2]| match current.map(|now| &now.play) {
        Some(Play::Mixed(mixes)) => mixes[0][row] * mixes[1][column],
        Some(Play::Weights(weights)) => weights.at([row, column]),
        _ => 0.0,
    };
    let entry = |cell| {
        let payoffs = game.cell(cell).0.map(|payoff| w.num(payoff)).join(", ");
        match share(weight(cell)).as_str() {
            "0" => Cell::Text(format!("{payoffs} ")),
            _ => Cell::Spans(vec![(format!("[{payoffs}]"), Tone::Changed)]),
        }
    };
    let names = (0..width).map(|column| format!("{} ", w.action(game, Side::Second, column)));
    let mut rows = vec![Row::blank(), Row::new([String::new()].into_iter().chain(names)).toned(Tone::Strong)];
    for row in 0..height {
        let name = Cell::Spans(vec![(w.action(game, Side::First, row), Tone::Strong)]);
        rows.push(Row::new([name].into_iter().chain((0..width).map(|column| entry([row, column])))));
    }
    rows.extend([Row::blank(), row![format!("It has {}.", w.guarantees(game))]]);
    if !game.commitment && game.class != Class::Repeated {
        rows.push(row!["Its extreme Nash equilibria:"]);
        for outcome in game.equilibria() {
            let play = w.play(pair, &outcome.play);
            rows.push(row![format!("{} from {play}", w.point(outcome.payoffs))].marked('·', Tone::Plain));
        }
    }
    rows
}
