//! Each step's working, the objections as bars, and their layout.

use super::event::Event;
use super::machine::Objections;
use super::triangle;
use crate::market::{MarketKind, TeamId};
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Log, Market};
use crate::view::{Bar, Bars, Body, Displayed, Fit, Moment, Pane, Room, Table, Tone};
use crate::view::{beside_market, quarters, row, rows, slot, stack};

const WORKING: PaneId = PaneId::chief("working");
const PICTURE: PaneId = PaneId::own("picture");

/// A heading, three objections or teams, and a total.
const WORKING_LINES: usize = 5;
/// The latest objections. More bars would not fit a screen.
const MOST_BARS: usize = 12;

impl Displayed for Objections {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            WORKING => Some(working(moment).keeping(WORKING_LINES)),
            PICTURE if has_a_triangle(moment) => Some(triangle::pane(moment)),
            PICTURE => Some(bars(moment)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let spare = if moment.ending.is_some() { Checker } else { Code };
        match () {
            () if moment.is_start => moment.view().first_screen(),
            () if has_a_triangle(moment) => {
                Columns(vec![(22, stack(&[Allocation, WORKING], &[spare, Market])), (18, slot(&[PICTURE]))])
            }
            () => {
                let inputs = Columns(vec![(25, stack(&[Allocation, WORKING], &[])), (15, slot(&[Market]))]);
                let below = if moment.ending.is_some() { [Checker, PICTURE] } else { [PICTURE, Code] };
                rows([inputs], below.map(|pane| slot(&[pane])))
            }
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        match room {
            _ if moment.is_start => moment.view().opening(room),
            Room::Large => Rows(vec![
                (9, Columns(vec![(44, slot(&[Code])), (76, slot(&[Allocation]))])),
                (14, Columns(vec![(1, slot(&[WORKING])), (1, slot(&[PICTURE, Chart(None)]))])),
                (10, Columns(vec![(1, slot(&[Log, Market])), (1, slot(&[Blocking, Checker]))])),
            ]),
            Room::Small => quarters([
                slot(&[Code, Market, Log]),
                slot(&[WORKING, PICTURE, Chart(None)]),
                slot(&[Allocation]),
                slot(&[Blocking, Checker]),
            ]),
        }
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        beside_market(Allocation)
    }
}

/// With nothing to gain, the triangle would be a point.
fn has_a_triangle(moment: Moment<'_, Objections>) -> bool {
    moment.market.agents().len() == 3 && !moment.machine.hearing(moment.market).partition.is_empty()
}

fn working(moment: Moment<'_, Objections>) -> Pane<'_> {
    let (w, hearing) = (moment.market.words(), moment.machine.hearing(moment.market));
    match moment.event {
        Some(Event::Partition { teams }) => {
            let line = |&team: &TeamId| {
                let (gain, each) = (w.num(w.worths.gain(team)), w.num(w.worths[team].gain_each(&w.worths.alone)));
                row![w.team(team), w.num(w.worths[team].worth), format!("{gain} ÷ {} = {each}", w.worths[team].size())]
            };
            let columns = [("team", Fit::Prose), ("worth", Fit::Number), ("gain each", Fit::Sum)];
            let pane = Pane::table("The best partition", Table::of(&columns, teams.iter().map(line).collect()));
            let gain = if w.worths.has_irps() { " A gain is the worth, less what its members get alone." } else { "" };
            pane.captioned(format!("In all {}.{gain}", w.num(w.worths.of_partition(teams))))
        }
        Some(Event::PartTime { shares, partition }) => {
            let lines = w.timetable(shares).into_iter().map(|[team, sum]| row![team, sum]).collect();
            let [made, best] =
                [w.worths.total(shares.iter().copied()), w.worths.of_partition(partition)].map(|total| w.num(total));
            Pane::table("Part-time teams", Table::of(&[("team", Fit::Prose), ("time × worth", Fit::Sum)], lines))
                .captioned(format!("In all {made}; the partition makes {best}."))
        }
        _ if hearing.heard.is_empty() => Pane::waiting("Objections heard", "None."),
        event => {
            let (is_new, count) = (matches!(event, Some(Event::Object { .. })), hearing.heard.len());
            let each = move |team: TeamId| w.worths[team].gain_each(hearing.payoffs);
            let columns =
                [("", Fit::Number), ("team", Fit::Prose), ("worth − payoffs", Fit::Sum), ("each", Fit::Number)];
            let table = Table::lazy(&columns, count, move |index| {
                let team = hearing.heard[index];
                row![(index + 1).to_string(), w.team(team), w.excess(team, hearing.payoffs), w.num(each(team))]
                    .changed_if(is_new && index + 1 == count)
            });
            // The latest of the loudest, which after a new objection is that one.
            let (level, tolerance) = (hearing.level(), w.market.precision().tolerance);
            let follow = hearing.heard.iter().rposition(|&team| tolerance.reaches(each(team), level));
            Pane::table("Objections heard", table.following(follow.or(Some(count - 1))))
        }
    }
}

/// For each of the latest teams heard, what its members get against its worth. Both are counted from their irps.
fn bars(moment: Moment<'_, Objections>) -> Pane<'_> {
    let (w, hearing) = (moment.market.words(), moment.machine.hearing(moment.market));
    let (teams, is_new) = match hearing.heard {
        [] => (hearing.partition, false),
        heard => (&heard[heard.len().saturating_sub(MOST_BARS)..], matches!(moment.event, Some(Event::Object { .. }))),
    };
    let bar = |&id: &TeamId| {
        let (team, tolerance) = (w.worths[id], w.market.precision().tolerance);
        let (gets, alone) = (team.gets(hearing.payoffs), team.gets(&w.worths.alone));
        let part = |length: f64| if tolerance.exceeds(length, 0.0) { length } else { 0.0 };
        let lengths = [part(gets.min(team.worth) - alone), part(team.worth - gets), part(gets - team.worth)];
        let remark = if lengths[1] > 0.0 {
            format!("objects by {} each", w.num(team.gain_each(hearing.payoffs)))
        } else {
            "content".into()
        };
        let tone = if is_new && teams.last() == Some(&id) {
            Tone::Changed
        } else if lengths[1] > 0.0 {
            Tone::Plain
        } else {
            Tone::Faint
        };
        Bar { name: w.team(id), lengths, ends: [w.num(gets), w.num(team.worth)], remark, tone }
    };
    let bars = Bars {
        rows: teams.iter().map(bar).collect(),
        left_out: hearing.heard.len().saturating_sub(MOST_BARS),
        level: None,
        meanings: ["its members get", "they lack", "beyond its worth"].map(String::from),
    };
    let title = if w.worths.has_irps() {
        "Payoffs against worth: a bar starts at what its members get alone"
    } else {
        "Payoffs against worth"
    };
    Pane::new(title, Body::Bars(bars)).keeping(3)
}
