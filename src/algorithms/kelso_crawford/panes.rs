//! The table of asks, each step's working, and their layout.

use super::choice::{Choice, best_set, best_sets};
use super::event::{Event, Offer};
use super::machine::{KelsoCrawford, OfferStage, Terms};
use super::words::earnings;
use crate::game::Demand;
use crate::machine::Subject;
use crate::market::{AgentId, PairId, Role};
use crate::order::distinct;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Games, Log, Market};
use crate::view::kinds::JobWords;
use crate::view::panes::game::sample;
use crate::view::{Cell, Displayed, Fit, Link, Moment, Pane, Room, Row, Table, Tone, quarters, row, slot, stack};

const ASKS: PaneId = PaneId::chief("asks");
const WORKING: PaneId = PaneId::own("working");

/// With more hospitals than this, the table of asks has only those in play.
const MOST_COLUMNS: usize = 4;
/// The sets that a hospital is shown weighing.
const SETS_SHOWN: usize = 4;
/// The doctors whose shares are explained, where those are not just salaries.
const SHARES_SHOWN: usize = 3;

impl Displayed for KelsoCrawford {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            ASKS => Some(asks(moment)),
            WORKING => Some(working(moment).keeping(working_lines(moment))),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        match moment.event {
            None => moment.view().first_screen(),
            Some(Event::Done { .. } | Event::GiveWay | Event::Given) => moment.view().last_screen(),
            Some(_) => Columns(vec![(18, stack(&[ASKS, Market], &[Code])), (22, stack(&[WORKING], &[Chart(None)]))]),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let market = slot(&[Market, Games][..1 + usize::from(!moment.market.outputs.is_empty())]);
        match room {
            _ if moment.is_start => moment.view().opening(room),
            _ if moment.machine.is_given() => moment.view().closing(room),
            Room::Large => Rows(vec![
                (11, Columns(vec![(43, slot(&[Code])), (34, slot(&[ASKS])), (43, slot(&[WORKING]))])),
                (9, Columns(vec![(77, slot(&[Allocation])), (43, slot(&[Blocking, Checker]))])),
                (13, Columns(vec![(43, slot(&[Log])), (34, market), (43, slot(&[Chart(None)]))])),
            ]),
            Room::Small => quarters([
                slot(&[ASKS, Code, Log]),
                slot(&[WORKING, Chart(None)]),
                market,
                slot(&[Allocation, Blocking, Checker]),
            ]),
        }
    }

    fn givens(moment: Moment<'_, Self>) -> Arrangement {
        let games = [Games].into_iter().filter(|_| !moment.market.outputs.is_empty() && !pays_salaries(moment));
        Rows([ASKS, Market].into_iter().chain(games).map(|pane| (1, slot(&[pane]))).collect())
    }
}

/// Whether every game is just a salary, going by the first few.
fn pays_salaries(moment: Moment<'_, KelsoCrawford>) -> bool {
    sample(moment.market).all(|pair| JobWords::new(moment.market).is_a_salary(pair))
}

/// A heading, the sets, one that is forbidden, and any shares. A caption may take half of a pane.
fn working_lines(moment: Moment<'_, KelsoCrawford>) -> usize {
    SETS_SHOWN + 2 + if pays_salaries(moment) { 0 } else { 2 * SHARES_SHOWN }
}

fn asks(moment: Moment<'_, KelsoCrawford>) -> Pane<'_> {
    let (market, terms, in_play) = (moment.market, moment.machine.terms(), moment.spotlight().subject);
    let (w, agents) = (JobWords::new(market), &market.agents);
    if terms.is_empty() {
        return Pane::waiting("Asks", "The least that each offer must give.");
    }
    let mut hospitals = Vec::from_iter(agents.hospitals());
    if hospitals.len() > MOST_COLUMNS {
        let chief = in_play.agents.iter().copied().filter(|&agent| agents.is_hospital(agent));
        hospitals = Subject::of_agents(chief.chain(hospitals)).agents;
        hospitals.truncate(MOST_COLUMNS);
    }
    let headings = Vec::from_iter(hospitals.iter().map(|&hospital| format!("{} ", w.label(hospital))));
    let columns =
        Vec::from_iter([("", Fit::Name)].into_iter().chain(headings.iter().map(|name| (name.as_str(), Fit::Number))));
    let follow = in_play.agents.iter().find(|&&agent| !agents.is_hospital(agent)).map(|agent| agent.index());
    let cell = move |pair: PairId| {
        // Where few plays are possible, an offer can be above its ask.
        let (ask, offer) =
            (w.num(terms[pair].ask), terms[pair].payoffs.map(|offer| w.num(offer.first())).unwrap_or_default());
        let (text, tone) = match terms[pair].stage {
            OfferStage::Held => (format!("[{offer}]"), Tone::Strong),
            OfferStage::Unanswered => (format!("{offer}?"), Tone::Plain),
            OfferStage::Refused => (format!("{offer}×"), Tone::Bad),
            OfferStage::NotMade if terms[pair].payoffs.is_none() => (format!("({ask})"), Tone::Faint),
            OfferStage::NotMade => (format!("{ask} "), Tone::Plain),
        };
        let is_changed = in_play.pairs.contains(&pair) && tone != Tone::Bad;
        Cell::Spans(vec![(text, if is_changed { Tone::Changed } else { tone })])
    };
    let table = Table::lazy(&columns, agents.people(), move |index| {
        let doctor = AgentId::new(index);
        let cells = hospitals.iter().map(|&hospital| market.pair_between(doctor, hospital).map_or("".into(), &cell));
        Row::new([w.label(doctor).into()].into_iter().chain(cells)).linked(Link::Agent(doctor))
    });
    let has_limits = market.surpluses().is_none();
    let key = format!("? offered  [ ] held  × refused{}", if has_limits { "  ( ) no play meets it" } else { "" });
    Pane::table("Asks and offers", table.following(follow)).captioned(key)
}

fn working(moment: Moment<'_, KelsoCrawford>) -> Pane<'_> {
    let (market, w) = (moment.market, JobWords::new(moment.market));
    match moment.event {
        Some(Event::Offer { hospital, choice, .. }) => sets(moment, *hospital, choice),
        Some(Event::Hold { held, refused, .. }) => {
            let line =
                |&(pair, pay): &Offer, fate: &str| row![w.labels(pair)[1], w.num(pay), fate].linked(Link::Pair(pair));
            let rows = refused.iter().map(|offer| line(offer, "refused").marked('×', Tone::Bad));
            let rows = [line(held, "held").changed_if(true)].into_iter().chain(rows).collect();
            let table = Table::of(&[("from", Fit::Name), ("offer", Fit::Number), ("", Fit::Text)], rows);
            Pane::table(format!("{}'s offers", w.doctor(held.0)), table)
        }
        Some(Event::Raise { refused, .. }) => {
            let table =
                Table::lazy(&[("refused", Fit::Name), ("offer + ε = ask", Fit::Sum)], refused.len(), move |index| {
                    let (pair, pay) = refused[index];
                    row![w.pair(pair), w.running_sum(pay, &[market.precision.epsilon])].linked(Link::Pair(pair))
                });
            Pane::table("The asks that rise", table)
        }
        Some(Event::Ask) => {
            let table =
                Table::lazy(&[("", Fit::Name), ("gets alone", Fit::Number)], market.agents.people(), move |index| {
                    let doctor = AgentId::new(index);
                    row![w.label(doctor), w.num(market.agents.alone(doctor))].linked(Link::Agent(doctor))
                });
            Pane::table("Where the asks start", table)
        }
        Some(Event::Done { .. } | Event::GiveWay | Event::Given) | None => {
            Pane::waiting("Best sets", format!("What each {} would earn with each set.", w.noun(Role::Hospital)))
        }
    }
}

/// The best sets that a hospital may choose, and a better one that its held offers forbid.
fn sets<'a>(moment: Moment<'a, KelsoCrawford>, hospital: AgentId, choice: &Choice) -> Pane<'a> {
    let (market, terms, w) = (moment.market, moment.machine.terms(), JobWords::new(moment.market));
    let line = |set: &Choice| row![w.doctors(set.pairs()), earnings(w, set)].linked(Link::Agent(hospital));
    let allowed = best_sets(market, hospital, |pair| terms[pair].applicant(), SETS_SHOWN);
    let mut rows = Vec::from_iter(allowed.iter().map(|set| line(set).changed_if(set == choice)));
    let free = best_set(market, hospital, |pair| terms[pair].open());
    let is_forbidden = market.precision.tolerance.exceeds(free.earns(), choice.earns());
    rows.extend(is_forbidden.then(|| line(&free).marked('×', Tone::Faint)));

    let which = if market.made_by_set(hospital).is_some() { "sets" } else { "set of each size" };
    let heading = if pays_salaries(moment) { "output − asks" } else { "output + games" };
    let pane = Pane::table(
        format!("{}'s best {which}", w.name(hospital)),
        Table::of(&[("", Fit::Name), (heading, Fit::Sum)], rows),
    );
    let pairs = distinct(allowed.iter().flat_map(Choice::pairs).collect());
    let (chosen, others): (Vec<_>, Vec<_>) = pairs.into_iter().partition(|&pair| choice.pairs().any(|own| own == pair));
    let shares = chosen.into_iter().chain(others).filter_map(|pair| share(w, pair, terms[pair])).take(SHARES_SHOWN);
    let forbidden = is_forbidden.then(|| "× would take back an offer that is held".to_owned());
    forbidden.into_iter().chain(shares).fold(pane, Pane::captioned)
}

/// Where a hospital's share comes from, unless the game is just a salary.
fn share(w: JobWords<'_>, pair: PairId, terms: Terms) -> Option<String> {
    let (market, ([doctor, hospital], payoffs)) =
        (w.market, (w.both(pair), terms.payoffs.filter(|_| !w.is_a_salary(pair))?));
    let play = || {
        let outcome = market.best(pair, market[pair].hospital(), Demand::AtLeast(terms.ask))?;
        Some(w.num(payoffs.second()) + &w.with_play(pair, &outcome.play))
    };
    let left = w.what_is_left(pair, &[payoffs.first()], payoffs.second()).or_else(play)?;
    Some(format!("Giving {doctor} {} leaves {hospital} {left}.", w.num(payoffs.first())))
}
