//! Works out a document's numbers. What a name in a formula means depends on whose number it is.

use std::cell::{Cell, RefCell};

use super::faults::{Faults, Place};
use crate::formula::{Fault, Formula, Lot, Meaning, Node, Scope, Sighting, Term, What};
use crate::game::{Action, Actions};
use crate::market::{AgentId, Agents, Givens, INDEX, Name, Role};
use crate::scenario::number::Number;
use crate::text;

/// A random number, as it was drawn.
#[derive(PartialEq)]
pub struct Drawn {
    /// Nobody, an agent, a pair or a team.
    pub owners: Vec<Name>,
    /// The parameter, the trait or the field that it is in.
    pub field: Name,
    pub draw: String,
    pub value: f64,
}

/// Where draws come from, and what has come of them.
pub struct Urn {
    pub seed: u64,
    pub is_used: Cell<bool>,
    /// Kept only for whoever asks, since there may be millions.
    pub drawn: Option<RefCell<Vec<Drawn>>>,
}

#[derive(Clone, Copy)]
pub enum Owner<'a> {
    Nobody,
    /// With its traits, as far as they are known.
    Agent(&'a str, &'a [(Name, f64)]),
    Pair([AgentId; 2], &'a Agents, &'a Givens),
}

/// What a formula may mention.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub parameters: &'a [(Name, f64)],
    pub owner: Owner<'a>,
    /// With their values, if a play has been chosen.
    pub actions: (&'a [Action], Option<&'a Actions>),
    /// With the name of what is being worked out, and how deep in the file that lies. A draw is known by
    /// these and by the rest of its place, so it stays put wherever its owner stands.
    pub urn: Option<(&'a Urn, &'a str, usize)>,
}

impl<'a> Names<'a> {
    /// For a number that is nobody's, and in which nothing may be drawn.
    pub fn of(parameters: &'a [(Name, f64)]) -> Self {
        Self { parameters, owner: Owner::Nobody, actions: (&[], None), urn: None }
    }

    pub fn of_pair(pair: [AgentId; 2], agents: &'a Agents, givens: &'a Givens) -> Self {
        Self { owner: Owner::Pair(pair, agents, givens), ..Self::of(&givens.parameters) }
    }

    /// For the value at this place, which is called `field`.
    pub fn drawing<'b>(self, urn: &'b Urn, field: &'b str, place: Place<'_>) -> Names<'b>
    where
        'a: 'b,
    {
        Names { urn: Some((urn, field, place.depth())), ..self }
    }

    /// A usable number; 0 stands in for a faulty one.
    #[inline]
    pub fn number(&self, place: Place<'_>, number: &Number, faults: &mut Faults) -> f64 {
        self.unchecked(place, number, faults).map_or(0.0, |value| faults.number(place, value))
    }

    /// One of any size.
    #[inline]
    pub fn unchecked(&self, place: Place<'_>, number: &Number, faults: &mut Faults) -> Option<f64> {
        number.as_plain().or_else(|| self.term(place, number, faults)?.0.as_constant())
    }

    /// What is left of it, and the numbers that were put in. Those are not kept if there are no actions.
    pub fn term(&self, place: Place<'_>, number: &Number, faults: &mut Faults) -> Option<(Term, Vec<Sighting>)> {
        let folded = match number {
            Number::Plain(value) => Ok((Term::Constant(*value), Vec::new())),
            Number::Formula(formula) => self.folded(place, formula),
            Number::Faulty(faulty) => Err(faulty.1.clone()),
        };
        folded.map_err(|fault| faults.in_formula(place, fault)).ok()
    }

    pub fn folded(&self, place: Place<'_>, formula: &Formula) -> Result<(Term, Vec<Sighting>), Fault> {
        let (log, mut sightings) =
            (self.urn.and_then(|(urn, field, _)| Some((urn.drawn.as_ref()?, field))), Vec::new());
        let is_watched = log.is_some() || !self.actions.0.is_empty();
        let term = formula.fold(&Site { names: self, place }, is_watched.then_some(&mut sightings))?;
        if let Some((log, field)) = log {
            log.borrow_mut().extend(sightings.iter().filter(|sighting| sighting.is_drawn).map(|sighting| Drawn {
                owners: self.owners().into_iter().flatten().map(Name::from).collect(),
                field: place.last_field(self.urn.map_or(0, |urn| urn.2)).unwrap_or(field).into(),
                draw: text::paragraph(&formula.text[sighting.span.clone()]),
                value: sighting.value,
            }));
        }
        Ok((term, sightings))
    }

    fn owners(&self) -> [Option<&'a str>; 2] {
        match self.owner {
            Owner::Nobody => [None; 2],
            Owner::Agent(name, _) => [Some(name), None],
            Owner::Pair(pair, agents, _) => pair.map(|agent| Some(agents.name(agent))),
        }
    }

    /// ` for ana and north`, to follow a fault.
    pub fn for_whom(&self) -> String {
        match self.owners() {
            [None, _] => String::new(),
            owners => format!(" for {}", text::listed(owners.into_iter().flatten())),
        }
    }

    fn look_up(&self, name: &str, is_needed: bool) -> Option<Meaning> {
        let among = |known: &[(Name, f64)]| known.iter().find(|known| known.0 == name).map(|known| known.1);
        if let Some(index) = self.actions.0.iter().position(|action| action.name == name) {
            return Some(self.actions.1.map_or(Meaning::Action(index), |play| Meaning::Number(play[index])));
        }
        let own = match self.owner {
            Owner::Nobody => None,
            Owner::Agent(_, traits) => among(traits),
            Owner::Pair(pair, agents, givens) => name.split_once('.').and_then(|(prefix, wanted)| {
                let own = givens.trait_of(pair[side_called(prefix, pair, agents)?], wanted);
                let is_excused = || !is_needed && givens.trait_names.iter().any(|known| known == wanted);
                own.or_else(|| is_excused().then_some(0.0))
            }),
        };
        own.or_else(|| among(self.parameters)).map(Meaning::Number)
    }

    /// The cause, and a hint.
    fn unknown(&self, name: &str) -> (String, Option<String>) {
        let mut known: Vec<String> = self.actions.0.iter().map(|action| action.name.to_string()).collect();
        known.extend(self.parameters.iter().map(|parameter| parameter.0.to_string()));
        let bare = name.rsplit('.').next().unwrap_or(name);
        let (cause, likely) = match self.owner {
            Owner::Nobody => (format!("there is no parameter \"{name}\""), None),
            Owner::Agent(agent, traits) => {
                known.extend(traits.iter().map(|own| own.0.to_string()));
                let likely = match bare {
                    _ if traits.iter().any(|own| own.0 == bare) => {
                        Some(format!("write an agent's own trait as \"{bare}\""))
                    }
                    INDEX => Some("only an agent with a count has an index".into()),
                    _ => None,
                };
                (format!("\"{name}\" is no parameter, and no trait of {agent}"), likely)
            }
            Owner::Pair(pair, agents, givens) => {
                let prefixes = if agents.is_hospital(pair[1]) { ["doctor", "hospital"] } else { ["first", "second"] };
                let traits = |side: usize| givens.traits_of(pair[side]).map(|own| own.0);
                if let Some(side) = name.split_once('.').and_then(|(prefix, _)| side_called(prefix, pair, agents)) {
                    let other = || traits(1 - side).any(|own| own == bare && agents.is_hospital(pair[1]));
                    let hint = known
                        .iter()
                        .any(|known| known == bare)
                        .then(|| format!("did you mean \"{bare}\"?"))
                        .or_else(|| text::suggestion(bare, traits(side)))
                        .or_else(|| other().then(|| format!("did you mean \"{}.{bare}\"?", prefixes[1 - side])))
                        .or_else(|| Some(format!("add one to the agent, as in traits: {{\"{bare}\": 1}}")));
                    return (format!("{} has no trait \"{bare}\"", agents.name(pair[side])), hint);
                }
                known.extend((0..2).flat_map(|side| traits(side).map(move |own| format!("{}.{own}", prefixes[side]))));
                let meant = known.iter().filter(|known| known.split_once('.').is_some_and(|parts| parts.1 == bare));
                let meant = meant.map(|known| format!("\"{known}\"")).collect::<Vec<_>>().join(" or ");
                let what = if self.actions.0.is_empty() { "parameter or trait" } else { "action, parameter or trait" };
                (
                    format!("there is no {what} \"{name}\""),
                    (!meant.is_empty()).then(|| format!("did you mean {meant}?")),
                )
            }
        };
        let likely = likely.or_else(|| (name == "e").then(|| "write e^x as exp(x)".into()));
        let listed = || (!known.is_empty()).then(|| format!("the names known here are {}", known.join(", ")));
        (cause, likely.or_else(|| text::suggestion(name, known.iter().map(String::as_str))).or_else(listed))
    }
}

/// Which of a pair a trait's prefix means. Two sides also answer to the market's own nouns.
fn side_called(prefix: &str, pair: [AgentId; 2], agents: &Agents) -> Option<usize> {
    let place = |words: [&str; 2]| words.iter().position(|&word| word == prefix);
    let roles = [Role::Doctor, Role::Hospital];
    let by_noun = || place(roles.map(Role::noun)).or_else(|| place(roles.map(|role| agents.noun(role).one.as_str())));
    place(["first", "second"]).or_else(|| by_noun().filter(|_| agents.is_hospital(pair[1])))
}

/// One number's place, with its names.
struct Site<'a> {
    names: &'a Names<'a>,
    place: Place<'a>,
}

impl Scope for Site<'_> {
    fn meaning(&self, leaf: &Node, is_needed: bool) -> Result<Meaning, Fault> {
        let name = if let What::Name(name) = &leaf.what { name.as_str() } else { "" };
        self.names.look_up(name, is_needed).ok_or_else(|| {
            let (cause, hint) = self.names.unknown(name);
            Fault::new(leaf.span.start, cause).hinted(hint)
        })
    }

    fn lot(&self) -> Option<Lot> {
        let (urn, field, depth) = self.names.urn?;
        urn.is_used.set(true);
        let mut owners = self.names.owners();
        // Roommates keep their draws in whichever order they are declared.
        if owners[1].is_some() && owners[1] < owners[0] {
            owners.reverse();
        }
        let lot = owners.into_iter().flatten().fold(Lot::new(urn.seed), Lot::named).named(field);
        Some(self.place.marking(lot, depth))
    }

    fn owner(&self) -> Option<String> {
        Some(self.names.for_whom())
    }
}
