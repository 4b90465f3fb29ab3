//! What an agent could get with each partner, with the working. It is behind every proposal, reservation payoff,
//! floor and first aspiration.

use crate::game::{Deal, Demand};
use crate::machine::Reservation;
use crate::market::{AgentId, PairId, PairMarket};
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

/// So few rows all fit a small screen, and keep the order of the file.
const FEW: usize = 6;
/// The pane keeps room for no more than this many.
const MOST_ROWS: usize = 12;

/// What a partner must be given.
#[derive(Clone, Copy, PartialEq)]
pub enum Hurdle {
    /// At least its bar + ε.
    Bar,
    /// More than that.
    PastBar,
    /// Just what it wants.
    Wants,
}

/// One agent's alternatives.
pub struct Outlook {
    pub agent: AgentId,
    /// Each with the partner's bar, payoff or aspiration.
    pub open: Vec<(PairId, f64)>,
    /// `None` until the algorithm has worked it out.
    pub best: Option<Reservation>,
    /// Written beside the best.
    pub sign: &'static str,
    /// Written beside being alone.
    pub remark: &'static str,
    /// The name and the sum of a figure that follows from the best.
    pub then: Option<[String; 2]>,
}

/// How one alternative comes to what it does.
#[derive(Default)]
struct Working {
    text: String,
    /// Whether it is the surplus less what the partner must get.
    is_sum: bool,
    note: String,
}

#[derive(Clone, Copy)]
enum Entry {
    Open(usize),
    Alone,
    Then,
}

/// The lines for a pane whose tallest content is `rows` of the most pairs that a doctor and a hospital have.
pub fn lines(market: &PairMarket, rows: impl Fn([usize; 2]) -> usize) -> usize {
    let most = |agents: &mut dyn Iterator<Item = AgentId>| agents.map(|agent| market.pairs_of(agent).len()).max();
    let doctors = most(&mut market.agents.doctors()).unwrap_or(0);
    1 + rows([doctors, most(&mut market.agents.hospitals()).unwrap_or(doctors)]).min(MOST_ROWS)
}

pub fn pane<'a>(w: PairWords<'a>, title: String, hurdle: Hurdle, outlooks: Vec<Outlook>) -> Pane<'a> {
    let is_long = outlooks.iter().map(|one| one.open.len() + 1 + usize::from(one.then.is_some())).sum::<usize>() > FEW;
    let (mut entries, mut follow) = (Vec::new(), None);
    for (who, outlook) in outlooks.iter().enumerate() {
        let mut own = Vec::from_iter((0..outlook.open.len()).map(Entry::Open).chain([Entry::Alone]));
        let best = own.iter().position(|&entry| outlook.is_best(entry));
        let then = outlook.then.as_ref().map(|_| Entry::Then);
        // In a long table the two agents' bests stand together, where one's rows end and the other's begin.
        match best.filter(|_| is_long && outlooks.len() > 1).map(|best| own.remove(best)) {
            Some(best) if who > 0 => _ = own.splice(0..0, [best].into_iter().chain(then)),
            best => own.extend(best.into_iter().chain(then)),
        }
        if is_long && who > 0 && best.is_some() {
            follow = Some(entries.len());
        }
        follow = follow.or(own.iter().position(|&entry| outlook.is_best(entry)).filter(|_| who == 0));
        entries.extend(own.into_iter().map(|entry| (who, entry)));
    }

    let [of_sums, of_others] = match hurdle {
        Hurdle::Bar | Hurdle::PastBar => ["surplus − bar − ε = keeps", "gives bar + ε → keeps"],
        Hurdle::Wants => ["surplus − they want", "they want → keeps"],
    };
    let first_few = |outlook: &Outlook| {
        let is_sum = |&(pair, level): &(PairId, f64)| outlook.working(w, hurdle, pair, level).is_sum;
        Vec::from_iter(outlook.open.iter().take(FEW).map(is_sum))
    };
    let heading = match Vec::from_iter(outlooks.iter().flat_map(first_few)) {
        are_sums if are_sums.is_empty() => "gets",
        are_sums if are_sums.contains(&false) => of_others,
        _ => of_sums,
    };
    let columns = [("", Fit::Name), ("", Fit::Name), (heading, Fit::Sum), ("", Fit::Name), ("", Fit::Aside)];
    let table = Table::lazy(&columns, entries.len(), move |index| {
        let (who, entry) = entries[index];
        let is_named = outlooks.len() > 1 && (is_long || index == 0 || entries[index - 1].0 != who);
        let mut row = outlooks[who].row(w, hurdle, entry).changed_if(outlooks[who].is_best(entry));
        row.cells.insert(0, if is_named { w.label(outlooks[who].agent) } else { "" }.into());
        row
    });
    Pane::table(title, table.following(follow))
}

impl Outlook {
    pub fn new(agent: AgentId, open: Vec<(PairId, f64)>, best: Option<Reservation>, sign: &'static str) -> Self {
        Self { agent, open, best, sign, remark: "", then: None }
    }

    fn is_best(&self, entry: Entry) -> bool {
        self.best.is_some_and(|best| match entry {
            Entry::Open(index) => best.pair == Some(self.open[index].0),
            Entry::Alone => best.pair.is_none(),
            Entry::Then => false,
        })
    }

    fn row(&self, w: PairWords<'_>, hurdle: Hurdle, entry: Entry) -> Row {
        let (agents, sign) = (&w.market.agents, if self.is_best(entry) { self.sign } else { "" });
        match (entry, &self.then) {
            (Entry::Open(index), _) => {
                let (pair, level) = self.open[index];
                let (partner, Working { text: sum, note, .. }) =
                    (w.market[pair].partner_of(self.agent), self.working(w, hurdle, pair, level));
                row![w.label(partner), sum, sign, note].linked(Link::Pair(pair))
            }
            (Entry::Then, Some([name, sum])) => row![name.as_str(), sum.as_str(), "", ""].toned(Tone::Strong),
            (Entry::Alone | Entry::Then, _) => {
                let name = if agents.is_hospital(self.agent) { "nobody" } else { "alone" };
                row![name, w.num(agents[self.agent].irp), sign, self.remark].linked(Link::Agent(self.agent))
            }
        }
    }

    fn working(&self, w: PairWords<'_>, hurdle: Hurdle, pair: PairId, level: f64) -> Working {
        let (market, side, epsilon) = (w.market, w.market[pair].side_of(self.agent), w.market.precision.epsilon);
        let (parts, demand, beats) = match hurdle {
            Hurdle::Bar => (&[level, epsilon][..], Demand::AtLeast(level + epsilon), '≥'),
            Hurdle::PastBar => (&[level, epsilon][..], Demand::MoreThan(level + epsilon), '>'),
            Hurdle::Wants => (&[level][..], Demand::AtLeast(level), '≥'),
        };
        let asked = if hurdle == Hurdle::Wants { w.num(level) } else { w.plus(level, epsilon) };
        let told = |sum: String, sign: char, value: String| {
            format!("{sum} {sign} {}", if self.best.is_some() { &value } else { "?" })
        };
        // Before its time, only a plain sum is set out. Anything else would show the answer, and may be slow.
        let is_due = self.best.is_some() || market[pair].game.surplus().is_some();
        let Some(outcome) = is_due.then(|| market.best(pair, self.agent, demand)).flatten() else {
            return Working { text: told(asked, '→', "can't".into()), ..Working::default() };
        };
        let (keeps, gives) = (outcome.payoffs[side], outcome.payoffs[side.other()]);
        if let Some(sum) = w.surplus_less(pair, parts, keeps) {
            return Working { text: told(sum, '=', w.num(keeps)), is_sum: true, ..Working::default() };
        }
        let is_more = market.precision.tolerance.exceeds(gives, demand.level());
        let note = match market[pair].game.deal(&outcome.play) {
            Deal::Price { .. } => "at a limit",
            deal => deal.name().unwrap_or_default(),
        };
        let sum = if is_more { format!("{} {beats} {asked}", w.num(gives)) } else { asked };
        Working { text: told(sum, '→', w.num(keeps)), is_sum: false, note: note.into() }
    }
}
