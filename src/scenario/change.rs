//! Makes a change in a document.

use super::document::{AgentEntry, Document, GameEntry, Number, Rank, ScenarioKind, SupervisorEntry};
use super::edit::Part;
use super::limits::LARGEST_NUMBER;
use crate::change::Change;
use crate::market::Name;
use crate::text;

impl ScenarioKind {
    /// Why this kind of scenario cannot take the change, if it cannot.
    pub(super) fn refusal_of(self, change: &Change) -> Option<String> {
        match change {
            Change::Proposers(_) if self != Self::TwoSided => {
                Some(format!("only a TwoSided scenario has a choice of proposers, and this is {self:?}"))
            }
            Change::Renegotiation(_) if !self.has_couples() => Some("only couples renegotiate".into()),
            Change::AsPrinted(_) | Change::Payoffs { .. } if !self.has_couples() => {
                Some(format!("that is for a TwoSided or Roommates scenario, and this is {self:?}"))
            }
            Change::TeamPayoff(..) if self != Self::Coalitions => {
                Some(format!("only a Coalitions scenario has teams, and this is {self:?}"))
            }
            _ => None,
        }
    }
}

impl Document {
    /// Makes the part of a change that is to the market. The document still has to be checked afterwards.
    pub fn apply(&mut self, change: &Change) -> Result<(), String> {
        match change {
            Change::Algorithm(_) | Change::Proposers(_) | Change::MaxSteps(_) | Change::Budget(_) => {}
            Change::Seed(seed) => self.seed = *seed,
            Change::Set(name, value) => *self.parameter(name, *value)? = Number::Plain(*value),
            Change::Epsilon(epsilon) => self.epsilon = Some(Number::Plain(*epsilon)),
            Change::Renegotiation(mode) => self.renegotiation = Some(*mode),
            Change::AsPrinted(is_on) => self.as_printed = Some(*is_on),
            Change::Quota(name, seats) if let Some(supervisor) = self.supervisor(name) => {
                supervisor.quota = Some(Number::Plain(f64::from(*seats)))
            }
            Change::Quota(name, _) if self.doctors.iter().chain(&self.agents).any(|person| person.name == name) => {
                return Err(format!("{name} takes one partner, and so has no quota"));
            }
            Change::Quota(name, seats) => self.agent(name)?.quota = Some(Number::Plain(f64::from(*seats))),
            Change::Irp(name, value) => self.agent(name)?.irp = Some(Number::Plain(*value)),
            Change::Payoffs { agents: [a, b], outcome, payoffs } => {
                self.set_payoffs([a, b], outcome, payoffs.map(Number::Plain))?
            }
            Change::TeamPayoff(name, team, value) => {
                self.agent(name)?;
                let entry = self.teams.get_mut(*team);
                if entry.as_ref().map_or(self.every_team.is_some(), |entry| entry.worth.is_some()) {
                    let cause = if entry.is_some() { "shares a worth" } else { "has no line in teams" };
                    return Err(format!("team #{team} {cause}; change a parameter with set, or edit the file"));
                }
                let member = entry.and_then(|entry| entry.payoffs_mut().find(|member| member.0 == name));
                member.ok_or_else(|| format!("{name} is in no team #{team}"))?.1 = Number::Plain(*value);
            }
            Change::Prefers(name, list) => self.set_list(name, list)?,
            Change::Without(names) => {
                let parts: Result<Vec<Part>, String> =
                    names.iter().map(|name| Ok(Part::Agent(self.agent(name)?.name.clone()))).collect();
                *self = self.without(&parts?);
            }
            Change::Split(name) => {
                let name = self.agent(name)?.name.clone();
                if !self.couples.iter().any(|couple| couple.members().contains(&&name)) {
                    return Err(format!("{name} is in no couple"));
                }
                *self = self.without(&[Part::Household(name)]);
            }
        }
        Ok(())
    }

    fn parameter(&mut self, name: &str, value: f64) -> Result<&mut Number, String> {
        let names: Vec<&str> = self.parameters.0.iter().map(|parameter| parameter.0.as_str()).collect();
        let hint = match text::suggestion(name, names.iter().copied()) {
            _ if names.is_empty() => "this scenario has none".into(),
            hint => hint.unwrap_or_else(|| format!("this scenario has {}", text::listed(names))),
        };
        if !(-LARGEST_NUMBER..=LARGEST_NUMBER).contains(&value) {
            return Err(format!("{name} must be finite, and at most {LARGEST_NUMBER:e} in size"));
        }
        let found = self.parameters.0.iter_mut().find(|parameter| parameter.0 == name);
        found.map(|parameter| &mut parameter.1).ok_or_else(|| format!("there is no parameter \"{name}\"; {hint}"))
    }

    /// One of a group gets an entry of its own.
    fn agent(&mut self, name: &str) -> Result<&mut AgentEntry, String> {
        let groups = || self.everyone().filter(|agent| agent.count.is_some());
        if let Some(group) = groups()
            .find(|group| group.name == name)
            .filter(|_| self.everyone().all(|agent| agent.name != name || agent.count.is_some()))
        {
            return Err(format!("{name} stands for several agents; name one, as in {}", group.member(1)));
        } else if groups().next().is_some() {
            self.write_out_groups(Some(name));
        }
        let refusal = text::no_such_agent(name, self.everyone().map(|agent| agent.name.as_str()));
        let mut everyone = self.agents.iter_mut().chain(&mut self.doctors).chain(&mut self.hospitals);
        everyone.find(|agent| agent.name == name && agent.count.is_none()).ok_or(refusal)
    }

    /// An agent of the same name comes first.
    fn supervisor(&mut self, name: &str) -> Option<&mut SupervisorEntry> {
        let is_free = self.everyone().all(|agent| agent.name != name);
        self.supervisors.iter_mut().find(|supervisor| is_free && supervisor.name == name)
    }

    /// A member of a couple lists pairs such as `north+south`, with her own place first and `-` for none.
    fn set_list(&mut self, name: &str, list: &[String]) -> Result<(), String> {
        let is_a_name = |word: &str| self.everyone().any(|agent| agent.name == word);
        let list: Vec<&str> =
            list.iter().map(|word| if is_a_name(word) { word } else { word.trim_end_matches(',') }).collect();
        let ranks = Some(list.iter().map(|&other| Rank::One(other.into())).collect());
        if let Some(couple) = self.couples.iter_mut().find(|couple| couple.members().iter().any(|own| *own == name)) {
            let place = |word: &str| (word != "-").then(|| Name::from(word));
            let option = |word: &&str| {
                let (own, other) = word.split_once('+')?;
                Some(if couple.doctors.0 == name { (place(own), place(other)) } else { (place(other), place(own)) })
            };
            let options = list.iter().map(option).collect::<Option<_>>();
            couple.prefers =
                options.ok_or_else(|| format!("{name} is in a couple: write OWN+PARTNER'S, with - for no place"))?;
        } else if let Some(supervisor) = self.supervisor(name) {
            supervisor.prefers = ranks;
        } else if self.everyone().all(|agent| agent.prefers.is_none()) {
            self.agent(name)?;
            return Err("this market has no lists, so a list would change nothing; payoff changes what it pays".into());
        } else {
            self.agent(name)?.prefers = ranks;
        }
        Ok(())
    }

    /// Sets a fixed game, a transfer's base, a menu's option or a matrix's cell. A pair with no
    /// game gets a fixed one.
    fn set_payoffs(&mut self, mut names: [&str; 2], place: &[String], mut payoffs: [Number; 2]) -> Result<(), String> {
        names.iter().try_for_each(|name| self.agent(name).map(drop))?;
        let is_written_as = |a: &str, b: &str| self.games.0.iter().position(|(key, _)| key.0 == a && key.1 == b);
        let declared = |name: &str| self.everyone().position(|agent| agent.name == name);
        let is_out_of_order = declared(names[0]) > declared(names[1]) && is_written_as(names[0], names[1]).is_none();
        if is_written_as(names[1], names[0]).is_some()
            || self.hospitals.iter().any(|hospital| hospital.name == names[0])
            || self.every_pair.is_some() && is_out_of_order
        {
            names.reverse();
            payoffs.reverse();
        }
        let [x, y] = payoffs;
        let index = is_written_as(names[0], names[1]).unwrap_or(self.games.0.len());
        let place_in = |side: &[AgentEntry], name: &str| side.iter().position(|agent| agent.name == name);
        let cell = place_in(&self.doctors, names[0]).zip(place_in(&self.hospitals, names[1]));
        let has_surplus =
            self.surplus.as_ref().zip(cell).is_some_and(|(rows, (row, column))| rows[row][column].is_some());
        if index == self.games.0.len() {
            let game = match &self.every_pair {
                Some(game) => game.clone(),
                None if has_surplus => GameEntry::Transfer { base: (x.clone(), y.clone()), price: None },
                None => GameEntry::Fixed(x.clone(), y.clone()),
            };
            self.games.0.push(((names[0].into(), names[1].into()), game));
        }
        match (&mut self.games.0[index].1, place) {
            (game @ GameEntry::Fixed(..), []) => *game = GameEntry::Fixed(x, y),
            (GameEntry::Transfer { base, .. }, []) => *base = (x, y),
            (GameEntry::Menu(options), [option]) => {
                options
                    .0
                    .iter_mut()
                    .find(|entry| entry.0 == option)
                    .ok_or_else(|| format!("the menu has no option \"{option}\""))?
                    .1 = (x, y);
            }
            (GameEntry::Matrix(game), [row, column]) => {
                let row = action(row, game.rows.as_deref(), game.a.len())?;
                let column = action(column, game.cols.as_deref(), game.a[row].len())?;
                if game.b.is_none() && x.as_plain() != y.as_plain().map(|y| -y) {
                    let negated = |row: &Vec<Number>| {
                        row.iter().map(|entry| Some(Number::Plain(0.0 - entry.as_plain()?))).collect()
                    };
                    let negated: Option<_> = game.a.iter().map(negated).collect();
                    game.b = Some(negated.ok_or("a ZeroSum game with formulas in it needs payoffs that add up to 0")?);
                }
                if let Some(b) = &mut game.b {
                    b[row][column] = y;
                }
                game.a[row][column] = x;
            }
            (GameEntry::Formula(_), _) => {
                return Err("this pair's payoffs are formulas; change a parameter with set, or edit the file".into());
            }
            _ => return Err(
                "a menu needs its option before the two payoffs, a matrix its row and column, and other games nothing"
                    .into(),
            ),
        }
        Ok(())
    }
}

/// A row or column by its name, or by its number from 1.
fn action(word: &str, names: Option<&[Name]>, count: usize) -> Result<usize, String> {
    let by_number =
        || word.trim_start_matches(['r', 'c']).parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < count);
    names
        .and_then(|names| names.iter().position(|name| name == word))
        .or_else(by_number)
        .ok_or_else(|| format!("the game has no action \"{word}\""))
}
