//! Collects what is wrong with a document, so that all of it is reported at once.

use crate::formula::{Fault, Lot};
use crate::market::{AgentId, Agents, Name, Role};
use crate::order::Sorting;
use crate::scenario::diagnostic::Diagnostic;
use crate::scenario::limits::{LARGEST_NUMBER, LONGEST_NAME};
use crate::scenario::locate::{Step, locate};
use crate::scenario::source::Source;
use crate::scenario::syntax::Syntax;
use crate::scenario::{json, textbook};
use crate::text;

/// Faults past these many are only counted.
const ERRORS_SHOWN: usize = 50;
const WARNINGS_SHOWN: usize = 10;

/// The path to a value in the file. It lives on the stack, so that valid input pays nothing.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    parent: Option<&'a Place<'a>>,
    step: Step,
}

impl Place<'_> {
    pub fn top(field: &'static str) -> Place<'static> {
        Place { parent: None, step: Step::Field(field) }
    }

    pub fn field(&self, name: &'static str) -> Place<'_> {
        Place { parent: Some(self), step: Step::Field(name) }
    }

    pub fn item(&self, index: usize) -> Place<'_> {
        Place { parent: Some(self), step: Step::Item(index) }
    }

    pub fn value(&self, index: usize) -> Place<'_> {
        Place { parent: Some(self), step: Step::Value(index) }
    }

    pub fn argument(&self) -> Place<'_> {
        Place { parent: Some(self), step: Step::Argument }
    }

    /// A byte of the formula that is here.
    pub fn within(&self, byte: usize) -> Place<'_> {
        Place { parent: Some(self), step: Step::Within(byte) }
    }

    pub fn depth(&self) -> usize {
        1 + self.parent.map_or(0, Place::depth)
    }

    /// The last field on the way here, if that is past the first `depth` steps.
    pub fn last_field(&self, depth: usize) -> Option<&'static str> {
        self.path()
            .into_iter()
            .skip(depth)
            .rev()
            .find_map(|step| if let Step::Field(name) = step { Some(name) } else { None })
    }

    /// A lot for this place alone, by the steps past the first `depth`.
    pub fn marking(&self, lot: Lot, depth: usize) -> Lot {
        self.path().into_iter().skip(depth).fold(lot, |lot, step| match step {
            Step::Field(name) => lot.named(name),
            Step::Item(index) | Step::Value(index) => lot.numbered(index as u64),
            Step::Argument | Step::Within(_) => lot,
        })
    }

    fn path(&self) -> Vec<Step> {
        let mut path = self.parent.map(Place::path).unwrap_or_default();
        path.push(self.step);
        path
    }
}

#[derive(Default)]
pub struct List {
    kept: Vec<(Vec<Step>, String, Option<String>)>,
    count: usize,
}

impl List {
    fn add(&mut self, limit: usize, place: Place<'_>, message: impl FnOnce() -> (String, Option<String>)) {
        self.count += 1;
        if self.kept.len() < limit {
            let (cause, hint) = message();
            self.kept.push((place.path(), cause, hint));
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The faults in file order. Those in a top-level field that is `overridden` are not the file's,
    /// and an imported market has no `source` to place them in.
    pub fn placed(self, source: Option<&Source>, overridden: &[&'static str], noun: &str) -> Vec<Diagnostic> {
        let hidden = self.count - self.kept.len();
        let find = source.filter(|_| !self.is_empty()).map(locator);
        let offset = |path: &[Step]| {
            let is_in_file = !overridden.iter().any(|&field| path == [Step::Field(field)]);
            find.as_ref().filter(|_| is_in_file)?(path)
        };
        let mut faults: Vec<_> = self.kept.into_iter().map(|f| (offset(&f.0), f.1, f.2)).collect();
        faults.order_by_key(|fault| fault.0);
        let placed = faults.into_iter().map(|(offset, cause, hint)| match source.zip(offset) {
            Some((source, offset)) => Diagnostic::at(source.name(), source.text(), offset, cause, hint),
            None => Diagnostic::unplaced(cause, hint),
        });
        let more = format!("and {}", text::counted(hidden, &format!("more {noun}")));
        placed.chain((hidden > 0).then(|| Diagnostic::unplaced(more, None))).collect()
    }
}

/// Finds the offset of a path in a file.
type Locator<'a> = Box<dyn Fn(&[Step]) -> Option<usize> + 'a>;

fn locator(source: &Source) -> Locator<'_> {
    let text = source.text();
    match Syntax::of(source) {
        Syntax::Lists => Box::new(textbook::locator(text)),
        Syntax::Ron => Box::new(|path| Some(locate(text, path))),
        Syntax::Json => Box::new(|path| Some(json::locate(text, path))),
    }
}

#[derive(Default)]
pub struct Faults {
    pub errors: List,
    pub warnings: List,
}

impl Faults {
    pub fn error(&mut self, place: Place<'_>, cause: impl Into<String>) {
        self.errors.add(ERRORS_SHOWN, place, || (cause.into(), None));
    }

    pub fn error_with(&mut self, place: Place<'_>, cause: String, hint: impl FnOnce() -> Option<String>) {
        self.errors.add(ERRORS_SHOWN, place, || (cause, hint()));
    }

    /// For a fault in the formula that is at this place.
    pub fn in_formula(&mut self, place: Place<'_>, Fault { at, cause, hint }: Fault) {
        self.error_with(place.within(at), cause, || hint);
    }

    pub fn warn(&mut self, place: Place<'_>, cause: String) {
        self.warnings.add(WARNINGS_SHOWN, place, || (cause, None));
    }

    /// Has `warn` write up the cases that can be shown, and counts the rest.
    pub fn warn_of_each<T>(&mut self, cases: &[T], warn: impl Fn(&mut Self, &T)) {
        cases.iter().take(WARNINGS_SHOWN).for_each(|case| warn(self, case));
        self.warnings.count += cases.len().saturating_sub(WARNINGS_SHOWN);
    }

    /// A usable number; 0 stands in for a faulty one.
    pub fn number(&mut self, place: Place<'_>, value: f64) -> f64 {
        if value.abs() <= LARGEST_NUMBER {
            return value + 0.0;
        }
        match value.is_finite() {
            true => self.error(place, format!("{value:e} is too large: the limit is {LARGEST_NUMBER:e}")),
            false => self.error(place, format!("a number must be finite, and this is {value}")),
        }
        0.0
    }

    /// Checks a name that the file introduces.
    pub fn name(&mut self, place: Place<'_>, name: &str) {
        if name.trim().is_empty() {
            self.error(place, "a name cannot be empty");
        } else if name.contains(text::is_control) {
            self.error(place, format!("the name \"{name}\" holds a control character"));
        } else if name.len() > LONGEST_NAME {
            self.error(place, format!("a name is limited to {LONGEST_NAME} bytes"));
        }
    }

    /// Checks names that must differ from each other, such as the options of a menu.
    pub fn distinct<'a>(&mut self, list: Place<'_>, noun: &str, names: impl Iterator<Item = &'a Name>) {
        let mut seen = rustc_hash::FxHashSet::default();
        for (index, name) in names.enumerate() {
            self.name(list.item(index), name);
            if !seen.insert(name) {
                self.error(list.item(index), format!("the {noun} \"{name}\" is given twice"));
            }
        }
    }

    /// The agent that `name` refers to, who must have this role.
    pub fn agent(&mut self, place: Place<'_>, agents: &Agents, name: &str, role: Role) -> Option<AgentId> {
        match agents.find(name) {
            Some(id) if agents[id].role == role => return Some(id),
            Some(id) => {
                let (found, wanted) = (agents.noun_of(id).any(), agents.noun(role).any());
                self.error(place, format!("\"{name}\" is {found}, but {wanted} belongs here"));
            }
            None => self.error_with(place, format!("there is no {} \"{name}\"", agents.noun(role).one), || {
                let fitting = agents.ids().filter(|&id| agents[id].role == role);
                text::suggestion(name, fitting.map(|id| agents.name(id)))
            }),
        }
        None
    }
}
