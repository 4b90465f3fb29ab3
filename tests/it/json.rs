//! Scenarios in JSON, in and out.

use crate::common::{run, run_in, run_with};

const EXAMPLE: &str = r#"{"kind": "TwoSided", "epsilon": 0.1, "doctors": [{"name": "ana"}], "hospitals": [{"name": "north"}], "games": [{"agents": ["ana", "north"], "Transfer": {"base": [0, 12]}}]}"#;
const EXAMPLE_IN_RON: &str = r#"TwoSided(doctors: [(name: "ana")], hospitals: [(name: "north")], games: {("ana", "north"): Transfer(base: (0, 12))})"#;

fn solved(text: impl AsRef<[u8]>) -> String {
    let ran = run_with(&["solve", "-", "--csv"], text);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stdout
}

/// The text, less its `§`, must be refused at that mark and with that cause.
fn assert_refused(marked: &str, cause: &str) {
    let (before, after) = marked.split_once('§').unwrap();
    let (line, column) = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    let ran = run_with(&["solve", "-"], [before, after].concat());
    let is_placed = ran.stderr.starts_with(&format!("error: <stdin>:{line}:{column}: "));
    assert!(ran.code == 2 && is_placed && ran.stderr.contains(cause), "{marked:.300}\n{}", ran.stderr);
}

/// A market of ana and north, with these further fields on a line of their own.
fn with(fields: &str) -> String {
    format!(
        r#"{{"kind": "TwoSided", "doctors": [{{"name": "ana"}}], "hospitals": [{{"name": "north"}}],{}{fields}}}"#,
        '\n'
    )
}

fn with_game(game: &str) -> String {
    with(&format!(r#""games": [{{"agents": ["ana", "north"], {game}}}]"#))
}

fn with_play(game: &str, play: &str) -> String {
    with(&format!(
        r#""games": [{{"agents": ["ana", "north"], {game}}}], "start": [{{{play}, "agents": ["ana", "north"]}}]"#
    ))
}

#[test]
fn json_opens_from_any_file_and_from_the_library() {
    let (folder, expected) = (tempfile::tempdir().unwrap(), solved(EXAMPLE_IN_RON));
    for name in ["m.json", "m.ron", "m.txt", "m.csv", "m.yaml", "m"] {
        std::fs::write(folder.path().join(name), EXAMPLE).unwrap();
        let ran = run_in(folder.path(), &["solve", name, "--csv"], "");
        assert_eq!((ran.stdout, ran.stderr), (expected.clone(), String::new()), "{name}");
    }
    let saved_on_windows = format!("\u{feff}\r\n{}\r\n", EXAMPLE.replace(", ", ",\r\n\t"));
    assert_eq!(solved(&saved_on_windows), expected);
    assert_eq!(solved(Vec::from_iter(saved_on_windows.encode_utf16().flat_map(u16::to_le_bytes))), expected);
    assert_eq!(matchstep::Scenario::parse(EXAMPLE).unwrap().machine().finish(), matchstep::Status::Stable);
}

#[test]
fn the_documented_example_is_stable() {
    let example = include_str!("../../docs/scenarios.md").split("```json").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(run_with(&["solve", "-", "--json"], example).json()["status"], "stable");
}

#[test]
fn fractions_nulls_and_escaped_accents_are_read() {
    assert!(solved(with_game(r#""Fixed": ["1/4", 2.5e0]"#)).contains(",0.25,2.5,"));
    assert_eq!(
        solved(EXAMPLE.replace("0.1", r#"null, "start": null"#).replace("12]", r#"12], "price": null"#)),
        solved(EXAMPLE)
    );
    assert!(solved(EXAMPLE.replacen("ana", r"ane\u0301", 1).replace("ana", "ané")).contains("ané"));
    assert_eq!(solved(with_play(r#""Fixed": [1, 2]"#, r#""Matched": true"#)), solved(with_game(r#""Fixed": [1, 2]"#)));
}

#[test]
fn generate_writes_json_with_a_line_for_each_agent_or_game() {
    for flags in
        ["two-sided --games mixed", "two-sided --games transfer --surplus", "roommates", "contracts", "coalitions"]
    {
        let arguments = Vec::from_iter(["generate"].into_iter().chain(flags.split(' ')));
        let (ron, json) = (run(&arguments), run(&[&arguments[..], &["--json"]].concat()));
        assert!(json.json()["kind"].is_string());
        assert_eq!(json.stdout.lines().count(), ron.stdout.lines().count() + 1);
        let [from_ron, from_json] = [ron, json].map(|ran| run_with(&["solve", "-", "--json"], ran.stdout).json());
        assert_eq!(from_json, from_ron, "{flags}");
    }
}

#[test]
fn import_writes_json_and_refuses_what_is_a_scenario_already() {
    let table = "name,1st,2nd\nana,north,south\nben,north,south\ncleo,south,north\n";
    let imported = run_with(&["import", "-", "--json"], table);
    assert_eq!(imported.json()["doctors"][0], serde_json::json!({"name": "ana", "prefers": ["north", "south"]}));
    assert_eq!(solved(&imported.stdout), solved(run_with(&["import", "-"], table).stdout));
    assert!(run_with(&["import", "-"], imported.stdout).stderr.contains("this is a scenario already"));
}

#[test]
fn rankings_in_json_are_still_imported() {
    let sides = r#""doctors": {"ana": ["north"]}, "hospitals": {"north": ["ana"]}"#;
    let records =
        r#""doctors": [{"name": "ana", "choices": ["north"]}], "hospitals": [{"name": "north", "choices": ["ana"]}]"#;
    for text in [
        r#"{"kind": ["ana"], "ana": ["kind"]}"#.to_owned(),
        format!("{{{}}}", sides.replace("ana", "kind")),
        format!(r#"{{"kind": "TwoSided", {sides}}}"#),
        format!(r#"{{"kind": "two-sided", {records}}}"#),
        format!("{{{records}}}"),
    ] {
        let ran = run_with(&["solve", "-", "--csv"], &text);
        assert!(
            ran.code == 0 && ran.stderr.contains("note: ") && ran.stdout.lines().count() == 2,
            "{text}{}",
            ran.stderr
        );
    }
}

#[test]
fn a_markdown_fence_is_named() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m.json"), format!("```json\n{EXAMPLE}\n```\n")).unwrap();
    assert!(run_in(folder.path(), &["solve", "m.json"], "").stderr.contains("inside a Markdown fence"));
}

#[test]
fn faults_of_syntax_are_placed_and_explained() {
    for (fields, cause) in [
        (r#""epsilon": 1§/3"#, "write a fraction in quotes"),
        (r#""epsilon": 1§, "#, "no comma before a closing bracket"),
        (r#""sides": ["é", "b"§,]"#, "no comma before a closing bracket"),
        (r#""title": "é" §"epsilon": 1"#, "expected `,` or `}`"),
        (r#""title": §'a'"#, "straight double quotes"),
        ("\"title\":§\u{a0}\"a\"", "a no-break space"),
        ("\"title\": §\"a,\n\"epsilon\": 1", "no closing quote"),
        ("\"title\": §\"a\tb\"", "control character"),
        (r#""title": "C:\§data""#, "not one of JSON's escapes"),
        (r#""title": §"\ud800""#, "stands for no character"),
        ("§// ε\n\"epsilon\": 1", "JSON has no comments"),
        (r#""epsilon": §NaN"#, "must be finite"),
        (r#""epsilon": §None"#, "write null"),
        (r#""as_printed": §True"#, "JSON has no True"),
        (r#"§epsilon: 1"#, "key must be a string"),
        (r#""epsilon": 1} §{"#, "text after the end"),
        (r#""notes": [{"on": "", "say": ""§"#, "closing bracket may be missing"),
    ] {
        let text = with(fields);
        assert_refused(if fields.ends_with('§') { text.trim_end_matches('}') } else { &text }, cause);
    }
}

#[test]
fn faults_of_form_are_placed_and_explained() {
    for (text, cause) in [
        (with(r#"§"epsilom": 1"#), "did you mean \"epsilon\"?"),
        (with(r#"§"teams": []"#), "unknown field \"teams\""),
        (with(r#"§"doctors": []"#), "the field \"doctors\" is given twice"),
        (with(r#"§"kind": "TwoSided""#), "the field \"kind\" is given twice"),
        (with(r#""epsilon": "a §third""#), "a sign is missing"),
        (with(r#""epsilon": §[1]"#), "expected a number, such as 3"),
        (with(r#""seed": §-1"#), "expected a whole number"),
        (with(r#""commitment": §"no""#), "expected true or false, but found text"),
        (with(r#""proposers": §"doctors""#), "did you mean \"Doctors\"?"),
        (with(r#""games": §{}"#), "expected a list in square brackets, but found an object"),
        (with(r#""games": [§{"Fixed": [1, 2]}]"#), "the field \"agents\" is missing"),
        (with(r#""games": [§{"agents": ["ana", "north"]}]"#), "no game or play"),
        (
            with(r#""games": [{"agents": §["ana"], "Fixed": [1, 2]}]"#),
            "expected 2 values in these brackets, but found 1",
        ),
        (with_game(r#"§"agents": ["ana", "north"]"#), "the field \"agents\" is given twice"),
        (with_game(r#""Fixed": [1, 2], §"price": [0, 1]"#), "this has \"Fixed\" and \"price\""),
        (with_game(r#"§"Fixd": [1, 2]"#), "did you mean \"Fixed\"?"),
        (with_game(r#""Fixed": §[1, 2, 3]"#), "expected 2 values"),
        (with_game(r#""Fixed": [1, §null]"#), "but found null"),
        (with_game(r#""Transfer": §{"price": [1, 2]}"#), "the field \"base\" is missing"),
        (with_game(r#""Transfer": {"base": [1, 2], §"base": [1, 2]}"#), "the field \"base\" is given twice"),
        (with_play(r#""Fixed": [1, 2]"#, r#""Matched": §false"#), "expected null or true"),
        (r#"{"kind": "Roommates", "agents": [{"name": "a", §"prefer": []}]}"#.into(), "did you mean \"prefers\"?"),
        (r#"{"kind": "Roommates", "agents": [{"name": §1}]}"#.into(), "expected text in double quotes, but found 1"),
        (r#"{"kind": "Roommates", "agents": [§["a"]]}"#.into(), "expected an object"),
        (r#"§{"kind": "Roommates"}"#.into(), "the field \"agents\" is missing"),
        (r#"{"kind": §"teams", "doctors": [], "teams": [{"doctors": {}}]}"#.into(), "expected one of: TwoSided"),
        (r#"{"kind": §"Twosided", "proposers": "Hospitals", "doctors": []}"#.into(), "did you mean \"TwoSided\""),
        (r#"§{"contracts": {"x": ["a", "h"]}, "doctors": []}"#.into(), "the field \"kind\" is missing"),
        (r#"§{"doctors": [], "surplus": [[1]]}"#.into(), "the field \"kind\" is missing"),
        (EXAMPLE.replace(r#""TwoSided""#, r#"§"two-sided""#), "did you mean \"TwoSided\"?"),
        (EXAMPLE.replace(r#"{"kind": "TwoSided","#, "§{"), "the field \"kind\" is missing"),
    ] {
        assert_refused(&text, cause);
    }
}

#[test]
fn faults_of_meaning_are_placed_and_explained() {
    let repeated = r#""Repeated": {"a": [[1], [2]], "b": [[1], [2]]}"#;
    for (text, cause) in [
        (with(r#""epsilon": §0"#), "epsilon must be above 0"),
        (with(r#""algorithm": §"auctoin""#), "auction"),
        (with(r#""surplus": [[§1e999]]"#), "must be finite"),
        (with(r#""games": [{"Fixed": [1, 2], "agents": ["ana", §"nrth"]}]"#), "did you mean \"north\"?"),
        (with_game(r#""Fixed": [1, 2]}, {"agents": §["ana", "north"], "Fixed": [1, 2]"#), "is given twice"),
        (with_game(r#""Fixed": [1, §"1/0"]"#), "must be finite"),
        (with_game(r#""Menu": {"a": [1, 2], §"a": [3, 4]}"#), "the option \"a\" is given twice"),
        (with_game(r#""Menu": {"a": [1, 2], "b": [3, §1e51]}"#), "too large"),
        (with_game(r#""Transfer": {"base": [0, 1], "price": §[2, 1]}"#), "above the highest"),
        (with_game(r#""ZeroSum": {"a": [[1, 2], §[3]]}"#), "ragged"),
        (with_play(r#""Menu": {"days": [1, 2]}"#, r#""Pick": §"dais""#), "did you mean \"days\"?"),
        (with_play(repeated, r#""Weights": [[1], §[0, 0]]"#), "ragged"),
        (r#"{"kind": "Roommates", "agents": [{"name": "a", "prefers": [[§"b"]]}]}"#.into(), "\"b\""),
        (r#"{"kind": "Coalitions", "doctors": [], "teams": [{"doctors": {§"a": 1}}]}"#.into(), "no doctor \"a\""),
    ] {
        assert_refused(&text, cause);
    }
}

#[test]
fn the_limits_hold() {
    assert_refused(&with_game(&format!(r#""ZeroSum": {{"a": [§[{}0]]}}"#, "0,".repeat(200))), "limited to 200 rows");
    let agents = r#"{"name":""},"#.repeat(1_000_000);
    assert_refused(&format!(r#"{{"kind": "Roommates", "agents": §[{agents}{{"name":""}}]}}"#), "1,000,000 agents");
    let deep = ["[", "]"].map(|bracket| bracket.repeat(100_000)).concat();
    assert_refused(&with(&format!(r#""surplus": [[§{deep}]]"#)), "expected a number");
}
