//! Words for games and their plays.

use super::names::PairWords;
use crate::game::{
    Action, Cycle, Deal, Form, FormulaGame, Guarantees, Meaning, Mix, Outcome, Payoffs, Play, Side, Transfer,
};
use crate::market::{PairId, Role};
use crate::number::share;
use crate::text::{counted, listed};

/// Nouns which say that the first side buys the second.
const BUYERS: [&str; 7] = ["buyer", "bidder", "customer", "consumer", "purchaser", "tenant", "renter"];
const GOODS: [&str; 12] =
    ["good", "item", "object", "lot", "product", "house", "flat", "apartment", "room", "car", "slot", "seller"];
/// A longer menu is not spelled out in a line.
const MOST_OPTIONS: usize = 4;

impl PairWords<'_> {
    /// `early`, or `1/3 early + 2/3 late`.
    pub fn strategy(self, mix: Mix<'_>) -> String {
        let played = mix.chances.iter().enumerate().filter(|&(_, &chance)| share(chance) != "0");
        let term = |(action, &chance): (usize, &f64)| match share(chance).as_str() {
            "1" => mix.action(action),
            chance => format!("{chance} {}", mix.action(action)),
        };
        played.map(term).collect::<Vec<_>>().join(" + ")
    }

    pub fn mixes(self, mixes: [Mix<'_>; 2]) -> String {
        mixes.map(|mix| self.strategy(mix)).join(" against ")
    }

    /// Whether the first side buys the second, so that money goes the other way than a wage does.
    pub fn is_a_sale(self) -> bool {
        let is_among = |nouns: &[&str], role| nouns.iter().any(|noun| noun.eq_ignore_ascii_case(self.noun(role)));
        self.market.is_two_sided && (is_among(&BUYERS, Role::Doctor) || is_among(&GOODS, Role::Hospital))
    }

    /// Who pays, and how much.
    pub(super) fn payment(self, price: f64, base: Payoffs) -> (Side, f64) {
        match self.is_a_sale() {
            // The buyer pays the seller's share of the surplus, and any cost of the seller's.
            true => (Side::First, base.second().max(0.0) - price),
            false if self.market.precision.tolerance.exceeds(0.0, price) => (Side::First, -price),
            false => (Side::Second, price),
        }
    }

    /// The least and the most that may be paid, as a sentence tells a payment.
    pub fn limits(self, transfer: Transfer) -> [String; 2] {
        let paid = |price: f64| self.payment(price, transfer.base).1;
        let Transfer { lowest, highest, .. } = transfer;
        if self.is_a_sale() { [paid(highest), paid(lowest)] } else { [lowest, highest] }.map(|limit| self.num(limit))
    }

    /// A play in a few words; nothing for a fixed game.
    pub fn play(self, pair: PairId, play: &Play) -> String {
        match self.market[pair].game.deal(play) {
            Deal::Nothing => String::new(),
            Deal::Price { price, base } => {
                let (payer, amount) = self.payment(price, base);
                format!("{} pays {}", self.both(pair)[payer], self.num(amount))
            }
            Deal::Pick(name) => name.into(),
            Deal::Mixes(mixes) => self.mixes(mixes),
            Deal::Cycle(cycle) => self.cycle(cycle),
            Deal::Actions(actions, values) => Action::listed(actions, values),
        }
    }

    /// The same, but with a price as a scenario and JSON give it.
    pub fn play_in_a_file(self, pair: PairId, play: &Play) -> String {
        match self.market[pair].game.deal(play) {
            Deal::Price { price, .. } => {
                format!("price {}", self.market.precision.numbers().with_longer_fractions().show(price))
            }
            Deal::Actions(actions, values) => {
                let exactly = |(action, &value): (&Action, &f64)| format!("{} {}", action.name, action.tidied(value));
                actions.iter().zip(values).map(exactly).collect::<Vec<_>>().join(", ")
            }
            Deal::Nothing | Deal::Pick(_) | Deal::Mixes(_) | Deal::Cycle(_) => self.play(pair, play),
        }
    }

    /// The part of a play that one side controls.
    pub fn own_part(self, pair: PairId, side: Side, play: &Play) -> String {
        match self.market[pair].game.deal(play) {
            Deal::Mixes(mixes) => self.strategy(mixes[side]),
            Deal::Actions(actions, values) => {
                let from = actions.iter().take_while(|action| action.side != side).count();
                let count = actions.iter().filter(|action| action.side == side).count();
                Action::listed(&actions[from..from + count], &values[from..])
            }
            Deal::Nothing | Deal::Price { .. } | Deal::Pick(_) | Deal::Cycle(_) => self.play(pair, play),
        }
    }

    /// How a side deviates, to follow "by".
    pub fn moving_alone(self, pair: PairId, side: Side) -> String {
        match self.market[pair].game.form() {
            Form::Formulas(game) => {
                let names = game.actions()[game.actions_of(side)].iter().map(|action| action.name.as_str());
                format!("changing {} alone", listed(names))
            }
            Form::Prices(_) => if self.is_a_sale() { "a higher price" } else { "paying less" }.into(),
            Form::Nothing(_) | Form::Options(_) | Form::Cells(_) => "moving alone".into(),
        }
    }

    /// `ana picks hours from 0 to 10, and north picks wage from 0 to 12.`
    pub fn choices(self, pair: PairId, game: &FormulaGame) -> String {
        let range = |action: &Action| {
            let [low, high] = action.range.map(|end| action.numbers().show(end));
            format!("{} from {low} to {high}", action.name)
        };
        let choice = |side: Side| {
            let own = &game.actions()[game.actions_of(side)];
            (!own.is_empty()).then(|| format!("{} picks {}", self.both(pair)[side], listed(own.iter().map(range))))
        };
        match Vec::from_iter(Side::BOTH.into_iter().filter_map(choice)) {
            choices if choices.is_empty() => "Neither side has an action.".into(),
            choices => choices.join(", and ") + ".",
        }
    }

    /// The play in brackets, to follow a clause.
    pub fn with_play(self, pair: PairId, play: &Play) -> String {
        match self.play(pair, play) {
            play if play.is_empty() => play,
            play => format!(" ({play})"),
        }
    }

    fn cycle(self, cycle: Cycle<'_>) -> String {
        let (rounds, cell) = (cycle.rounds(), |cell| cycle.actions(cell).join("/"));
        let cycle = match rounds.visits[..] {
            [(only, _)] => format!("always {}", cell(only)),
            _ => {
                let visits = rounds.visits.iter().map(|&(at, count)| format!("{count}× {}", cell(at)));
                format!("cycle of {}: {}", rounds.length(), visits.collect::<Vec<_>>().join(", "))
            }
        };
        match rounds.error.filter(|&error| self.market.precision.tolerance.exceeds(error, 0.0)) {
            Some(error) => format!("{cycle}, off by {}", self.num(error)),
            None => cycle,
        }
    }

    /// A game in a line: its class and its chief figures.
    pub fn game(self, pair: PairId) -> String {
        let game = &self.market[pair].game;
        match game.form() {
            Form::Nothing(payoffs) => format!("fixed at {}", self.point(payoffs)),
            Form::Options(options) => format!("menu of {}", counted(options.len(), "option")),
            Form::Prices(game) => {
                let surplus = match game.base.first() {
                    0.0 => format!("transfer, {} to share", self.num(game.base.second())),
                    _ => format!("transfer, {} before pay", self.point(game.base)),
                };
                match self.limits(game) {
                    _ if !game.is_bounded() => surplus,
                    [lowest, highest] if lowest == highest => format!("{surplus}, paying {lowest}"),
                    [lowest, highest] => format!("{surplus}, paying {lowest} to {highest}"),
                }
            }
            Form::Cells(cells) => {
                let [rows, columns] = cells.shape();
                format!("{} {rows}×{columns}", game.class().name())
            }
            Form::Formulas(game) if game.actions().is_empty() => "formulas".into(),
            Form::Formulas(game) => {
                format!("formulas in {}", listed(game.actions().iter().map(|action| action.name.as_str())))
            }
        }
    }

    /// The same, but with formulas or a short menu spelled out.
    pub fn game_in_full(self, pair: PairId) -> String {
        match self.market[pair].game.form() {
            Form::Options(options) if options.len() <= MOST_OPTIONS => {
                let options = options.iter().map(|(name, payoffs)| format!("{name} {}", self.point(*payoffs)));
                options.collect::<Vec<_>>().join(", ")
            }
            Form::Formulas(game) => {
                Side::BOTH.map(|side| format!("{}: {}", self.both(pair)[side], game.written(side))).join("; ")
            }
            Form::Nothing(_) | Form::Options(_) | Form::Prices(_) | Form::Cells(_) => self.game(pair),
        }
    }

    pub fn guarantees(self, guarantees: Guarantees<'_>) -> String {
        let levels = self.point(guarantees.levels());
        match guarantees.meaning {
            Meaning::Value => format!("value {levels}"),
            Meaning::Threats | Meaning::Bounds => format!("punishment levels {levels}"),
        }
    }

    /// Who punishes whom for leaving a repeated game's cycle, and how.
    pub fn threats(self, pair: PairId, outcome: &Outcome) -> Vec<String> {
        let Some(threats) = self.market[pair].game.guarantees().filter(|secured| secured.meaning == Meaning::Threats)
        else {
            return Vec::new();
        };
        let names = self.both(pair);
        let threat = |side: Side| {
            let (culprit, punisher) = (names[side], names[side.other()]);
            let level = self.num(threats.levels()[side]);
            if self.market.precision.tolerance.exceeds(threats.levels()[side], outcome.payoffs[side]) {
                return format!(
                    "{punisher} cannot punish {culprit}, who can always secure {level}, as far as {punisher}'s floor allows."
                );
            }
            let strategy = self.strategy(threats.against(side));
            format!(
                "If {culprit} breaks the cycle, {punisher} plays {strategy} for ever, holding {culprit} to {level}."
            )
        };
        Side::BOTH.map(threat).to_vec()
    }
}
