//! A column of numbers beside hospitals that have no capacities is probably theirs.

use super::roles::Cast;
use crate::scenario::import::request::Flag;
use crate::scenario::import::sheet::SpareColumn;
use crate::scenario::import::stop::Stop;
use crate::scenario::import::{cells, headings};

const COUNTING_WORDS: &[&str] =
    &["number", "num", "n", "nb", "size", "count", "limit", "upper", "ub", "avail", "opening", "intake", "anzahl"];
const OTHER_WORDS: &[&str] = &[
    "rank", "rating", "score", "room", "floor", "fee", "cost", "price", "code", "zip", "year", "phone", "priority",
    "grade",
];
/// A year or a postcode is larger.
const LARGEST: f64 = 999.0;

fn could_be_seats(column: &SpareColumn) -> bool {
    let heading = &column.heading;
    let is_other =
        headings::is_aside(heading) || headings::is_lower_quota(heading) || cells::mentions(heading, OTHER_WORDS);
    let counts_rows =
        column.values.len() > 3 && column.values.iter().zip(1..).all(|(value, row)| *value == Some(f64::from(row)));
    let is_row_number =
        heading.is_empty() && column.values.iter().zip(0..).all(|(value, row)| *value == Some(f64::from(row)));
    !is_other && !counts_rows && !is_row_number && column.values.iter().flatten().all(|&value| value <= LARGEST)
}

pub fn check(cast: &Cast) -> Result<(), Stop> {
    let people = match (&cast.doctors, &cast.hospitals) {
        (Some(doctors), _) => doctors.names.len(),
        (None, hospitals) => hospitals.as_ref().map_or(0, |hospitals| hospitals.options().count()),
    } as f64;
    let sheets: Vec<_> = cast.capacities.iter().chain(&cast.hospitals).collect();
    if sheets.iter().any(|sheet| !sheet.capacities.is_empty()) {
        return Ok(());
    }
    for sheet in sheets {
        let is_counting = |column: &&SpareColumn| {
            cells::mentions(&column.heading, COUNTING_WORDS) || headings::leaning(&column.heading) < 0
        };
        // The seats of a real market are about as many as its people.
        let seats_everyone = |column: &SpareColumn| {
            let total: f64 = column.values.iter().flatten().sum();
            (sheet.names.len() as f64) < people && (0.75 * people..=2.0 * people).contains(&total)
        };
        let columns: Vec<&SpareColumn> = sheet.spare.iter().filter(|column| could_be_seats(column)).collect();
        match columns[..] {
            [] => {}
            [only] if is_counting(&only) || seats_everyone(only) => {
                return Err(Stop::ask(
                    format!("{}: {} seems to hold the capacities", sheet.label, only.described),
                    [vec![Flag::CapacityColumn(only.reference.clone())]],
                ));
            }
            _ => {
                let taken = columns.iter().map(|column| vec![Flag::CapacityColumn(column.reference.clone())]);
                let ignored = columns.iter().map(|column| Flag::IgnoreColumn(column.reference.clone())).collect();
                let cause = format!(
                    "nothing gives the capacities, but {} could",
                    crate::text::listed(columns.iter().map(|column| &column.described))
                );
                return Err(Stop::offer(cause, taken.chain([ignored])).within(&sheet.label));
            }
        }
    }
    Ok(())
}
