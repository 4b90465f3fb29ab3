//! Benchmark text with three counts: of singles, couples and hospitals, or of students, projects and
//! supervisors. The right reading is the one in which every number names someone.

use rustc_hash::FxHashSet;

use super::counts::{Line, body};
use super::numbered::words_of;
use crate::market::Name;
use crate::scenario::document::{AgentEntry, Document, HouseholdEntry, Number, Rank, SupervisorEntry};

/// A line's words, each with whether it is tied to the one before.
struct Words<'a> {
    line: usize,
    words: Vec<(&'a str, bool)>,
}

/// The ids of one kind of agent. A name is an id after a letter, since the kinds share their numbers.
struct Kind<'a> {
    letter: char,
    noun: &'static str,
    ids: FxHashSet<&'a str>,
}

impl<'a> Words<'a> {
    fn of(&(line, text): &Line<'a>) -> Result<Self, String> {
        let mut words = Vec::new();
        words_of(text, |word, is_tied| words.push((word, is_tied))).map_err(|cause| format!("line {line}: {cause}"))?;
        Ok(Self { line, words })
    }

    fn fault(&self, cause: impl std::fmt::Display) -> String {
        format!("line {}: {cause}", self.line)
    }

    fn word(&self, place: usize, what: &str) -> Result<&'a str, String> {
        let is_alone = self.words.iter().skip(place).take(2).all(|word| !word.1);
        self.words
            .get(place)
            .filter(|_| is_alone)
            .map(|word| word.0)
            .ok_or_else(|| self.fault(format!("expected {what}")))
    }

    fn quota(&self, place: usize) -> Result<Option<Number>, String> {
        let quota: u32 = self.word(place, "a capacity")?.parse().map_err(|_| self.fault("expected a capacity"))?;
        Ok(Some(Number::Plain(quota.into())))
    }

    fn list(&self, from: usize, of: &Kind<'_>) -> Result<Option<Vec<Rank>>, String> {
        let words = self.words.get(from..).unwrap_or_default();
        if words.iter().map(|word| word.0).collect::<FxHashSet<_>>().len() < words.len() {
            return Err(self.fault("a name is listed twice"));
        }
        let tie =
            |tie: &[(&str, bool)]| tie.iter().map(|word| of.name(self, word.0)).collect::<Result<_, _>>().map(Rank::of);
        words.chunk_by(|_, next| next.1).map(tie).collect::<Result<_, _>>().map(Some)
    }

    /// A couple's places, of which 0 or -1 may stand for none.
    fn places(&self, from: usize, hospitals: &Kind<'_>) -> Result<Vec<Option<Name>>, String> {
        let place = |&(id, is_tied): &(&str, bool)| match id {
            _ if is_tied => Err(self.fault("a couple's list cannot have ties or brackets")),
            "0" | "-1" if !hospitals.ids.contains(id) => Ok(None),
            _ => hospitals.name(self, id).map(Some),
        };
        self.words.iter().skip(from).map(place).collect()
    }
}

impl<'a> Kind<'a> {
    /// From the word at each of these places.
    fn of<'b>(
        letter: char,
        noun: &'static str,
        heads: impl Iterator<Item = (&'b Words<'a>, usize)>,
    ) -> Result<Self, String>
    where
        'a: 'b,
    {
        let mut ids = FxHashSet::default();
        for (line, place) in heads {
            if !ids.insert(line.word(place, "a number")?) {
                return Err(line.fault(format!("the {noun} {} is given twice", line.words[place].0)));
            }
        }
        Ok(Self { letter, noun, ids })
    }

    fn name(&self, line: &Words<'_>, id: &str) -> Result<Name, String> {
        match self.ids.contains(id) {
            true if id.starts_with(|c: char| c.is_ascii_digit()) => Ok(format!("{}{id}", self.letter).into()),
            true => Ok(id.into()),
            false => Err(line.fault(format!("there is no {} {id}", self.noun))),
        }
    }

    fn agent(&self, line: &Words<'_>, place: usize) -> Result<AgentEntry, String> {
        Ok(AgentEntry { name: self.name(line, line.word(place, "a number")?)?, ..AgentEntry::default() })
    }
}

fn firsts<'a, 'b>(lines: &'b [Words<'a>]) -> impl Iterator<Item = (&'b Words<'a>, usize)> {
    lines.iter().map(|line| (line, 0))
}

/// A couple is one line, `ana ben place place place place …`, or a line for each member.
fn with_couples([singles, couples, hospitals]: [&[Words<'_>]; 3], is_one_line: bool) -> Result<Document, String> {
    let seconds = couples.iter().filter(|_| is_one_line).map(|line| (line, 1));
    let people = Kind::of('d', "doctor", firsts(singles).chain(firsts(couples)).chain(seconds))?;
    let (places, mut document) = (Kind::of('h', "hospital", firsts(hospitals))?, Document::default());
    for line in singles {
        document.doctors.push(AgentEntry { prefers: line.list(1, &places)?, ..people.agent(line, 0)? });
    }
    for lines in couples.chunks(if is_one_line { 1 } else { 2 }) {
        let (first, last) = (&lines[0], &lines[lines.len() - 1]);
        let members = [people.agent(first, 0)?, people.agent(last, usize::from(is_one_line))?];
        let [own, other] = match is_one_line {
            true => {
                let both = first.places(2, &places)?;
                [0, 1].map(|slot| both.iter().skip(slot).step_by(2).cloned().collect())
            }
            false => [first.places(1, &places)?, last.places(1, &places)?],
        };
        if own.len() != other.len() {
            return Err(last.fault("a couple needs as many places for one member as for the other"));
        }
        let doctors = (members[0].name.clone(), members[1].name.clone());
        document.couples.push(HouseholdEntry { doctors, prefers: own.into_iter().zip(other).collect() });
        document.doctors.extend(members);
    }
    for line in hospitals {
        document.hospitals.push(AgentEntry {
            quota: line.quota(1)?,
            prefers: line.list(2, &people)?,
            ..places.agent(line, 0)?
        });
    }
    // Without this, a second member may have been the first choice of a single.
    let listed: FxHashSet<&Name> =
        document.hospitals.iter().flat_map(|own| own.prefers.iter().flatten()).flat_map(Rank::names).collect();
    match document.couples.iter().any(|couple| listed.contains(&couple.doctors.1)) {
        true => Ok(document),
        false => Err("no hospital lists the second member of a couple".into()),
    }
}

/// A project is `id capacity supervisor`. With a lower quota before that capacity, a supervisor has a lower
/// quota and a target before its own.
fn with_supervisors([students, projects, supervisors]: [&[Words<'_>]; 3]) -> Result<Document, String> {
    if students.is_empty() {
        return Err("there are no students".into());
    }
    let people = Kind::of('s', "student", firsts(students))?;
    let (places, staff) =
        (Kind::of('p', "project", firsts(projects))?, Kind::of('l', "supervisor", firsts(supervisors))?);
    let width = if projects.iter().all(|line| line.words.len() == 4) { 4 } else { 3 };
    let mut document = Document { sides: Some(("student".into(), "project".into())), ..Document::default() };
    let mut under = rustc_hash::FxHashMap::<Name, Vec<Name>>::default();
    for line in students {
        document.doctors.push(AgentEntry { prefers: line.list(1, &places)?, ..people.agent(line, 0)? });
    }
    for line in projects {
        if line.words.len() != width {
            return Err(line.fault("expected a project's number, its capacity and its supervisor"));
        }
        let project = AgentEntry { quota: line.quota(width - 2)?, ..places.agent(line, 0)? };
        under.entry(staff.agent(line, width - 1)?.name).or_default().push(project.name.clone());
        document.hospitals.push(project);
    }
    for line in supervisors {
        let (name, seats) = (staff.agent(line, 0)?.name, if width == 4 { 3 } else { 1 });
        let (hospitals, prefers) = (under.remove(&name).unwrap_or_default(), line.list(seats + 1, &people)?);
        // In some benchmarks only the students have preferences.
        let prefers = prefers.filter(|_| supervisors.iter().any(|line| line.words.len() > seats + 1));
        document.supervisors.push(SupervisorEntry { name, quota: line.quota(seats)?, hospitals, prefers });
    }
    Ok(document)
}

/// The three counts, and the lines after them.
fn counts<'a, 'b>(lines: &'b [Line<'a>]) -> Option<([usize; 3], &'b [Line<'a>])> {
    [1, 3].into_iter().find_map(|taken| {
        let words = lines.get(..taken)?.iter().flat_map(|line| line.1.split_whitespace());
        let counts: Vec<usize> =
            words.take(4).map(|word| word.parse::<u32>().ok().map(|count| count as usize)).collect::<Option<_>>()?;
        Some((counts.try_into().ok().filter(|counts: &[usize; 3]| counts[1] > 0 && counts[2] > 0)?, &lines[taken..]))
    })
}

pub fn has_marks(text: &str) -> bool {
    counts(&body(text))
        .is_some_and(|([first, second, third], rest)| (1..=2).any(|each| rest.len() == first + each * second + third))
}

/// The market, with a note on how it was read.
pub fn read(text: &str) -> Result<(Document, &'static str), String> {
    let lines = body(text);
    let ([first, second, third], rest) = counts(&lines).ok_or("it does not begin with three counts")?;
    let rest: Vec<Words<'_>> = rest.iter().map(Words::of).collect::<Result<_, _>>()?;
    let (people, last) = rest.split_at(rest.len().saturating_sub(third));
    let as_couples = |document| (document, "read as numbered singles, couples and hospitals");
    if people.len() == first + 2 * second {
        let ((singles, couples), (couples_first, singles_last)) = (people.split_at(first), people.split_at(2 * second));
        let readings =
            [[singles, couples, last], [singles_last, couples_first, last]].map(|blocks| with_couples(blocks, false));
        let [in_order, turned] = readings;
        return in_order.or_else(|cause| turned.or(Err(cause))).map(as_couples);
    }
    let (head, middle) = people.split_at(first.min(people.len()));
    match (with_couples([head, middle, last], true), with_supervisors([head, middle, last])) {
        (Ok(document), Err(_)) => Ok(as_couples(document)),
        (Err(_), Ok(document)) if middle.iter().all(|line| line.words.len() == 4) => Ok((
            document,
            "read as numbered students, projects and supervisors; lower quotas and targets are not enforced",
        )),
        (Err(_), Ok(document)) => Ok((document, "read as numbered students, projects and supervisors")),
        (Ok(_), Ok(_)) => Err("its second kind of line could be couples, or projects with lower quotas".into()),
        (Err(couples), Err(supervisors)) => {
            Err(format!("it has three counts, but is neither couples ({couples}) nor supervisors ({supervisors})"))
        }
    }
}
