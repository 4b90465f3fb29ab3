//! Turns the files that people already have into a scenario, or says why it cannot.
//!
//! A file's format is known by its marks, and opens as *parts*: grids of cells, or trees. A
//! *reading* makes *sheets* of them, each with one side's lists or capacities, and puts those
//! together as a market. The *search* tries each possible reading and judges it by that market.

mod cells;
mod formats;
mod grid;
mod headings;
mod market;
mod notes;
mod parts;
mod reading;
mod request;
mod search;
mod sheet;
mod size;
mod stop;
mod surplus;
mod table;

use formats::marks::{self, Format};
use formats::{nfg, three_counts, typed};
pub use notes::Notes;
use parts::{Body, Part};
pub use request::{ImportRequest, Layout, Repeated, Spelled, Transpose, Whose};

use super::document::{Document, Rank, ScenarioKind};
use super::indexed::{Indexed, spelled_out};
use super::{Input, LoadError, Scenario, Source, json, textbook};

/// The scenario that the files hold. It would load.
pub fn import(request: &ImportRequest, notes: &mut Notes) -> Result<Document, LoadError> {
    let Indexed { document, lists } = read(request.files.iter().map(|path| Input::open(path)), request, notes)?;
    let mut document = spelled_out(document, lists.as_deref());
    // With ties, the textbook's run may end elsewhere than the run of a file that names no algorithm.
    let is_tie = |rank: &Rank| rank.names().len() > 1;
    if document.proposers.is_none() && document.everyone().flat_map(|agent| agent.prefers.iter().flatten()).any(is_tie)
    {
        document.algorithm = None;
    }
    document.check_agents().map_err(|cause| LoadError::unplaced(cause, None))?;
    Ok(document)
}

/// One file that is opened as a scenario, with nothing to say how.
pub fn open(input: Input, notes: &mut Notes) -> Result<Indexed, LoadError> {
    let file = if input.name() == "<stdin>" { "-" } else { input.name() };
    let request = ImportRequest { files: vec![file.into()], ..ImportRequest::default() };
    read([Ok(input)].into_iter(), &request, notes)
}

/// Whether the text is to be imported, and is not a whole scenario in RON, JSON or typed lists.
pub fn is_meant(source: &Source) -> bool {
    !source.has_ending(&["ron"])
        && !source.is_blank()
        && !source.begins_as_a_scenario()
        && !json::is_meant(source.text())
        && (marks::format_of(source) != Ok(Format::Typed) || typed::one_side(source.text(), false).is_some())
}

fn read(
    inputs: impl Iterator<Item = Result<Input, LoadError>>,
    request: &ImportRequest,
    notes: &mut Notes,
) -> Result<Indexed, LoadError> {
    let refusal = |name: &str, cause: String| LoadError::unplaced(format!("{name}: {cause}"), None);
    let mut parts = Vec::new();
    for input in inputs {
        let input = input?;
        let name = input.name().to_owned();
        parts::open(input, request, &mut parts, notes).map_err(|cause| refusal(&name, cause))?;
    }
    if request.layout.len().max(request.role.len()).max(request.transpose.len()) > parts.len() {
        let cause =
            "--layout, --role and --transpose take at most one value for each file, or for each sheet of a workbook";
        return Err(LoadError::unplaced(cause.into(), None));
    }
    if let [Part { body: Body::Typed(_) | Body::Nfg(_), .. }] = &parts[..] {
        table::check_columns(&[], request).map_err(|cause| LoadError::unplaced(cause, None))?;
    }
    if request.layout.contains(&Layout::Surplus) {
        return surplus::read(&parts, request, notes)
            .map(Indexed::from)
            .map_err(|cause| LoadError::unplaced(cause, None));
    }
    if let [Part { body: Body::Numbered(source), stem, .. }] = &parts[..]
        && request.layout.iter().all(|&layout| layout == Layout::Auto)
        && three_counts::has_marks(source.text())
    {
        match three_counts::read(source.text()) {
            Ok((document, note)) => {
                notes.add(source.name(), note);
                return with_bonds(
                    Document { title: Some(stem.clone()).filter(|stem| stem != "<stdin>"), ..document },
                    notes,
                );
            }
            // A first count of 0 may stand before two plain sides.
            Err(_)
                if formats::counts::Parts::of(&formats::counts::body(source.text()))
                    .is_some_and(|parts| parts.sides.len() < 3) => {}
            Err(cause) => return Err(refusal(source.name(), cause)),
        }
    }
    match &parts[..] {
        [Part { body: Body::Typed(source), .. }] => {
            let scenario = Scenario::from_source(source.clone(), &[])?;
            notes.add(source.name(), "read as typed lists");
            notes.0.extend(market::Roster::of(&scenario.market).account());
            scenario.document().map(Indexed::from)
        }
        [Part { body: Body::Nfg(source), .. }] => {
            let document =
                nfg::read(source, request.no_commitment, notes).map_err(|cause| refusal(source.name(), cause))?;
            Scenario::from_source(Source::new("the imported scenario", document.to_string()), &[])?;
            Ok(document.into())
        }
        _ => {
            let reading = search::best(&parts, request)?;
            drop(parts);
            notes.0.extend(reading.notes.0);
            if reading.roster.has_bonds() {
                return with_bonds(Document { title: reading.title, ..reading.roster.spelled_out() }, notes);
            }
            notes.0.extend(reading.roster.account());
            let Indexed { document, lists } = reading.roster.indexed();
            let algorithm = (document.kind == ScenarioKind::TwoSided).then(|| textbook::ALGORITHM.into());
            Ok(Indexed { document: Document { title: reading.title, algorithm, ..document }, lists })
        }
    }
}

/// Checks a market with couples or supervisors, and gives its account.
fn with_bonds(document: Document, notes: &mut Notes) -> Result<Indexed, LoadError> {
    let market = document.checked_market().map_err(|cause| LoadError::unplaced(cause, None))?;
    let roster = market::Roster::of(&market);
    let [couples, supervisors] = [(document.couples.len(), "couple"), (document.supervisors.len(), "supervisor")];
    let (count, noun) = couples.max(supervisors);
    notes.0.push(format!("{}, and {}", roster.summary(), crate::text::counted(count, noun)));
    let singles = document.doctors.iter().zip(roster.sentences()).filter(|entry| entry.0.prefers.is_some());
    notes.0.extend(singles.map(|entry| entry.1).take(1));
    notes.0.extend(document.couples.first().map(|couple| {
        let place = |place: &Option<_>| place.clone().unwrap_or_else(|| crate::market::Name::from("none"));
        let options =
            couple.prefers.iter().take(4).map(|(first, second)| format!("({}, {})", place(first), place(second)));
        let more = if couple.prefers.len() > 4 { ", and more" } else { "" };
        let (first, second) = &couple.doctors;
        crate::text::message(
            &format!("{first} and {second} list {}{more}", options.collect::<Vec<_>>().join(", then ")),
            1000,
        )
    }));
    Ok(document.into())
}
