//! A random market, written in a random layout and saved in a random way, comes back or is refused.

use std::collections::BTreeMap;

use super::workbooks::{Rows, ods, xlsx};
use super::{advice, import};
use crate::fuzz::{Fuzzer, rounds};

const PEOPLE: [&str; 9] = ["Ana", "Ben", "Cleo", "Dev", "Émile", "Fay", "Max", "Nan", "O'Neil"];
const PLACES: [&str; 5] = ["North", "Mercy", "Zürich", "Lab-2", "Central"];
const SPACED: [&str; 5] = ["North Bay", "Mercy, East", "St Ann (day)", "ART101: Clay", "The Hall"];

struct Side {
    noun: &'static str,
    names: Vec<String>,
    /// Of the other side's names.
    lists: Vec<Vec<String>>,
    quotas: Vec<usize>,
}

fn shuffled<T>(dice: &mut Fuzzer, mut items: Vec<T>) -> Vec<T> {
    (1..items.len()).for_each(|at| items.swap(at, dice.below(at + 1)));
    items
}

/// Everyone lists somebody, and is listed in return.
fn market(dice: &mut Fuzzer) -> [Side; 2] {
    let (people, places, style) = (2 + dice.below(8), 2 + dice.below(4), dice.below(4));
    let named = |names: &[&str], count: usize, first: usize| -> Vec<String> {
        (0..count).map(|at| if style == 0 { (first + at).to_string() } else { names[at].into() }).collect()
    };
    let (people, places) = (named(&PEOPLE, people, 101), named(if style == 1 { &SPACED } else { &PLACES }, places, 11));
    let mut lists: Vec<Vec<String>> = people.iter().map(|_| shuffled(dice, places.clone())).collect();
    let whole = dice.below(people.len());
    (0..people.len()).filter(|&at| at != whole).for_each(|at| lists[at].truncate(1 + dice.below(places.len() + 1)));
    let applicants = |place: &String| {
        people.iter().zip(&lists).filter(|entry| entry.1.contains(place)).map(|entry| entry.0.clone()).collect()
    };
    let returned = places.iter().map(|place| shuffled(dice, applicants(place))).collect();
    let quotas = places.iter().map(|_| 1 + dice.below(3)).collect();
    [
        Side { noun: "student", names: people, lists, quotas: Vec::new() },
        Side { noun: "school", names: places, lists: returned, quotas },
    ]
}

fn table(dice: &mut Fuzzer, own: &Side, other: &Side) -> Rows {
    let (layout, longest) = (dice.below(7), own.lists.iter().map(Vec::len).max().unwrap());
    let (form, sign) = (*dice.pick(&["Choice #", "pref_#", "Wunsch #", "Turn #"]), *dice.pick(&["; ", " > ", ";"]));
    let seats = (!own.quotas.is_empty()).then(|| dice.pick(&["capacity", "Seats", "size"]).to_string());
    let headings: Vec<String> = match layout {
        0 | 1 => (1..=longest).map(|place| form.replace('#', &place.to_string())).collect(),
        2 | 3 => other.names.clone(),
        4 => other.names.iter().map(|name| format!("Your order [{name}]")).collect(),
        5 => vec!["preferences".into()],
        _ => vec![other.noun.into(), "rank".into()],
    };
    // Only its heading can tell a capacity from one more column of a matrix.
    let seats = seats.map(|seats| if (2..=4).contains(&layout) { "capacity".into() } else { seats });
    let mut rows: Rows = vec![[own.noun.to_owned()].into_iter().chain(seats).chain(headings).collect()];
    for (at, list) in own.lists.iter().enumerate() {
        let places = other.names.iter().map(|name| list.iter().position(|listed| listed == name));
        let tails: Rows = match layout {
            0 | 1 => vec![list.clone()],
            2 | 4 => vec![places.map(|place| place.map(|place| (place + 1).to_string()).unwrap_or_default()).collect()],
            3 => vec![places.map(|place| place.map_or(0, |place| 95 - 7 * place).to_string()).collect()],
            5 => vec![vec![list.join(sign)]],
            _ => list.iter().zip(1..).map(|(name, rank): (_, usize)| vec![name.clone(), rank.to_string()]).collect(),
        };
        let head = || [own.names[at].clone()].into_iter().chain(own.quotas.get(at).map(usize::to_string));
        rows.extend(tails.into_iter().map(|tail| head().chain(tail).collect()));
    }
    if layout == 1 {
        rows.remove(0);
    }
    rows
}

/// As a person might leave it: other letter case, blank rows and a title.
fn untidy(dice: &mut Fuzzer, mut rows: Rows) -> Rows {
    match dice.below(4) {
        0 => rows[0].iter_mut().for_each(|cell| *cell = cell.to_uppercase()),
        1 => rows.iter_mut().flatten().for_each(|cell| *cell = cell.to_lowercase()),
        _ => {}
    }
    for _ in 0..dice.below(3) {
        rows.insert(dice.below(rows.len() + 1), vec![String::new(); dice.below(4)]);
    }
    if dice.below(3) == 0 {
        rows.insert(0, vec![dice.pick(&["Allocation", "Autumn term, second round", "Export of 1/2/2024"]).to_string()]);
    }
    rows
}

fn saved(dice: &mut Fuzzer, rows: &Rows) -> Vec<u8> {
    let (sign, end) = (*dice.pick(&[",", ", ", ";", "\t", "|"]), *dice.pick(&["\n", "\r\n"]));
    let cell = |cell: &String| if cell.contains(&sign[..1]) { format!("\"{cell}\"") } else { cell.clone() };
    let lines: Vec<String> = rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(sign)).collect();
    format!("{}{}", dice.pick(&["", "", "\u{feff}"]), lines.join(end)).into_bytes()
}

fn files(dice: &mut Fuzzer, sides: &[Side; 2]) -> Vec<(&'static str, Vec<u8>)> {
    let tables =
        [[0, 1], [1, 0]].map(|[own, other]| table(dice, &sides[own], &sides[other])).map(|rows| untidy(dice, rows));
    let [first, second] = shuffled(dice, tables.into()).try_into().unwrap();
    let each = |form: &dyn Fn(&Side, usize) -> String, joint: &str| {
        sides.each_ref().map(|side| (0..side.names.len()).map(|at| form(side, at)).collect::<Vec<_>>().join(joint))
    };
    let quota = |side: &Side, at: usize| side.quotas.get(at).map(|quota| format!("{quota} ")).unwrap_or_default();
    let lines = each(&|side, at| format!("{} {}{}", side.names[at], quota(side, at), side.lists[at].join(" ")), "\n");
    let maps = each(&|side, at| format!("{:?}: {:?}", side.names[at], side.lists[at]), ",\n ");
    let [_, quotas] = each(&|side, at| format!("{:?}: {}", side.names[at], quota(side, at)), ", ");
    let has_spaces = sides[1].names[0].contains(' ');
    match dice.below(12) {
        0 => vec![("m.xlsx", xlsx(&[("a", first), ("b", second)]))],
        1 => vec![("m.ods", ods(&[("a", first), ("b", second)]))],
        2 => vec![(
            "m.json",
            format!(r#"{{"schools": {{{}}}, "students": {{{}}}, "quotas": {{{quotas}}}}}"#, maps[1], maps[0]).into(),
        )],
        3 => {
            vec![("m.yml", format!("students: {{{}}}\nschools: {{{}}}\nseats: {{{quotas}}}", maps[0], maps[1]).into())]
        }
        4 if !has_spaces => {
            vec![("m.txt", format!("{} {}\n{}", sides[0].names.len(), sides[1].names.len(), lines.join("\n")).into())]
        }
        5 if !has_spaces => vec![("a.txt", lines[0].clone().into()), ("b.txt", lines[1].clone().into())],
        _ => vec![("a.csv", saved(dice, &first)), ("b.csv", saved(dice, &second))],
    }
}

/// Each agent's line by its name, and whether it is a hospital, all in lower case.
fn agents(scenario: &str) -> BTreeMap<String, bool> {
    let (doctors, hospitals) = scenario.split_once("hospitals: [").unwrap_or((scenario, ""));
    let lines = |text: &str, is_hospital: bool| -> Vec<(String, bool)> {
        text.lines()
            .filter(|line| line.contains("(name:"))
            .map(|line| (line.trim().to_lowercase(), is_hospital))
            .collect()
    };
    lines(doctors, false).into_iter().chain(lines(hospitals, true)).collect()
}

fn expected(sides: &[Side; 2]) -> BTreeMap<String, bool> {
    let line = |side: &Side, at: usize| {
        let quota = side.quotas.get(at).filter(|&&quota| quota != 1).map(|quota| format!(", quota: {quota}"));
        format!("(name: {:?}{}, prefers: {:?}),", side.names[at], quota.unwrap_or_default(), side.lists[at])
    };
    let lines = sides
        .iter()
        .flat_map(|side| (0..side.names.len()).map(move |at| (line(side, at).to_lowercase(), !side.quotas.is_empty())));
    lines.collect()
}

#[test]
fn a_market_comes_back_from_any_layout_or_is_refused() {
    let (mut refusals, mut wrong, total) = (0, Vec::new(), rounds(600));
    for seed in 0..total {
        let mut dice = Fuzzer::new(seed as u64);
        let sides = market(&mut dice);
        let files = files(&mut dice, &sides);
        let files: Vec<(&str, &[u8])> = files.iter().map(|(name, bytes)| (*name, &bytes[..])).collect();
        let (ran, expected) = (import(&files, &[]), expected(&sides));
        let is_right = ran.code == 0 && agents(&ran.stdout) == expected
            || ran.code == 2 && {
                refusals += 1;
                let gives_it = |flags: &Vec<String>| {
                    agents(&import(&files, &flags.iter().map(String::as_str).collect::<Vec<_>>()).stdout) == expected
                };
                let advice = advice(&ran, files.len());
                advice.is_empty() || advice.iter().any(gives_it)
            };
        if !is_right {
            let texts: Vec<_> = files
                .iter()
                .filter(|file| !file.1.starts_with(b"PK"))
                .map(|file| String::from_utf8_lossy(file.1))
                .collect();
            wrong.push(format!("seed {seed}:\n{}\n{}", texts.join("\n---\n"), ran.stderr));
        }
    }
    assert!(wrong.is_empty(), "{} wrong\n{}", wrong.len(), wrong.join("\n"));
    assert!(10 * refusals < total, "{refusals} of {total} were refused");
}
