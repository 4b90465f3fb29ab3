//! Bad input gets exit status 2 and a message with its place and cause.

use crate::common::{run, run_with};

fn refusal(scenario: impl AsRef<[u8]>) -> String {
    let ran = run_with(&["solve", "-"], scenario);
    assert_eq!((ran.code, ran.stdout.as_str()), (2, ""), "{}", ran.stderr);
    assert!(!ran.stderr.contains(|c: char| c.is_control() && c != '\n'), "{:?}", ran.stderr);
    ran.stderr
}

fn with_game(game: &str, more: &str) -> String {
    format!(
        "TwoSided(\n  doctors: [(name: \"ana\")],\n  hospitals: [(name: \"north\")],\n  games: {{(\"ana\", \"north\"): {game}}},\n  {more}\n)"
    )
}

#[test]
fn all_the_faults_of_a_file_are_reported_together() {
    insta::assert_snapshot!(refusal(
        r#"TwoSided(
    epsilon: 0,
    doctors: [(name: "ana", quota: 2), (name: "ben", prefers: ["north", ["south", "north"]]), (name: "ana")],
    hospitals: [(name: "north", irp: NaN), (name: "south", quota: -1), (name: "e\u{1b}[2J")],
    games: {
        ("ana", "nroth"): Fixed(1, inf),
        ("ana", "south"): Bimatrix(a: [[1, 2], [3]], b: []),
        ("south", "ben"): Fixed(1, "1/0"),
        ("ben", "north"): Transfer(base: (0, 1), price: (5, 2)),
        ("ben", "north"): Menu({"x": (1, 2), "x": (2, 1)}),
    },
    start: {("ben", "south"): Price(3), ("ana", "north"): Matched},
)"#
    ));
}

#[test]
fn an_invisible_character_is_named_wherever_it_stands() {
    let text = "TwoSided( epsilon: 1, // a\n doctors: [ (name: \"a\", prefers: [ \"x\" ] ) ] , hospitals: [ ] ) ";
    for (character, name) in [("\u{a0}", "a no-break space (U+00A0)"), ("\u{200b}", "a mark of no width (U+200B)")] {
        for (at, _) in text.match_indices(' ').filter(|&(at, _)| !text[..at].ends_with("//")) {
            let broken = format!("{}{character}{}", &text[..at], &text[at + 1..]);
            let said = crate::common::run_with(&["check", "-"], &broken).stderr;
            let (line, before) = text[..at].split('\n').enumerate().last().unwrap();
            let place = format!(":{}:{}:", line + 1, before.len() + 1);
            assert!(said.contains(name) && said.contains(&place), "{place} {said}");
        }
    }
}

#[test]
fn faults_of_syntax_are_placed_and_explained() {
    let cases = [
        String::new(),
        "// only a comment\n".into(),
        "{\"doctors\": []}".into(),
        "TwoSides(doctors: [])".into(),
        "TwoSided(doctors: [])".into(),
        "TwoSided(doctors: [], hospitals: []".into(),
        "TwoSided(doctors: [], hospitals: []) x".into(),
        "TwoSided(doctors: [(name: “ana”)], hospitals: [])".into(),
        with_game("Fixed(1, 2)", "epsilom: 1,"),
        with_game("Fixed(1, 2)", "agents: [],"),
        with_game("Fixed(1, 2)", "title: \"a\", title: \"b\","),
        with_game("Fixed(1, 2)", "renegotiation: Inturn,"),
        with_game("Fixd(1, 2)", ""),
        with_game("Fixed(1/3, 2)", ""),
        with_game("Fixed(\"a third\", 2)", ""),
        with_game("Fixed(1)", ""),
        with_game("Transfer(base: (0, 1), prices: (0, 1))", ""),
    ];
    insta::assert_snapshot!(cases.map(refusal).join("\n"));
}

#[test]
fn faults_of_meaning_name_their_cause() {
    let square = |size: usize| format!("ZeroSum(a: [{}])", format!("[{}],", "1,".repeat(size)).repeat(size));
    let two_roommates = |games: &str| format!(r#"Roommates(agents: [(name: "a"), (name: "b")], games: {{{games}}})"#);
    let contracts = |list: &str, choice: &str| {
        let contracts = r#"{"a1": ("ana", "north"), "a2": ("ana", "north"), "b1": ("ben", "north")}"#;
        let doctors = format!(r#"[(name: "ana", prefers: {list}), (name: "ben")]"#);
        format!(r#"Contracts(contracts: {contracts}, doctors: {doctors}, hospitals: [(name: "north", {choice})])"#)
    };
    let dilemma = "Bimatrix(a: [[2, -1], [3, 0]], b: [[2, 3], [-1, 0]])";
    let start = |play: &str| format!("start: {{(\"ana\", \"north\"): {play}}},");
    for (scenario, cause) in [
        (with_game("Fixed(1e15, 2)", ""), "too small"),
        (with_game("Fixed(1e99, 2)", "epsilon: 1e90,"), "too large"),
        (with_game("Fixed(1, 2)", "epsilon: NaN,"), "finite"),
        (with_game("Fixed(1, 2)", "format: 2,"), "reads format 1"),
        (with_game("Fixed(1, 2)", "notes: [(on: \"setle\", say: \"x\")],"), "did you mean \"settle\""),
        ("Roommates(agents: [(name: \"a\", prefers: [\"a\"])])".into(), "cannot list itself"),
        (two_roommates(r#"("a", "b"): Fixed(1, 1), ("b", "a"): Fixed(1, 1)"#), "given twice"),
        (two_roommates(r#"("a", "a"): Fixed(1, 1)"#), "paired with itself"),
        (contracts(r#"["b1"]"#, r#"ranks: []"#), "between ben and north, so ana cannot list it"),
        (contracts(r#"["a3"]"#, r#"ranks: []"#), "there is no contract \"a3\""),
        (contracts("[]", r#"prefers: [["a1", "a2"]]"#), "two contracts of ana"),
        (contracts("[]", r#"chooses: [(from: ["a1"], picks: ["b1"])]"#), "not on offer"),
        (contracts("[]", r#"ranks: [], prefers: []"#), "only one way"),
        (
            r#"Coalitions(doctors: [(name: "ana")], teams: [(doctors: {"anna": 1})])"#.into(),
            "there is no doctor \"anna\"",
        ),
        (r#"Coalitions(doctors: [(name: "ana")], teams: [(doctors: {})])"#.into(), "at least one doctor"),
        (
            with_game(&dilemma.replace("-1", "-1e6"), &(start("Mixed([1, 0], [1, 0])") + "commitment: false,")),
            "Nash equilibrium",
        ),
        (with_game("Menu({})", ""), "at least one option"),
        (with_game("Bimatrix(a: [[1, 2]], b: [[1], [2]])", ""), "b is 2×1, but a is 1×2"),
        (with_game("ZeroSum(a: [[1]], rows: [\"a\", \"b\"])", ""), "2 names given for 1 row"),
        (with_game(&square(201), ""), "limited to 200 rows"),
        (with_game(&square(13), "commitment: false,"), "too large to list its equilibria"),
        (with_game("Transfer(base: (0, 1))", "commitment: false,"), "needs a price range"),
        (with_game("Fixed(1, 2)", &start("Gives(5)")), "the most is 1"),
        (with_game("Menu({\"days\": (1, 2)})", &start("Pick(\"day\")")), "did you mean \"days\""),
        (with_game("Transfer(base: (0, 1), price: (0, 1))", &start("Price(2)")), "outside the range"),
        (with_game(dilemma, &start("Mixed([0.5, 0.4], [1, 0])")), "add up to 0.9"),
        (with_game(dilemma, &start("Mixed([2, -1], [1, 0])")), "between 0 and 1"),
        (with_game(dilemma, &start("Mixed([1], [1, 0])")), "has 2 rows"),
        (with_game(dilemma, &(start("Mixed([1, 0], [1, 0])") + "commitment: false,")), "Nash equilibrium"),
    ] {
        let message = refusal(&scenario);
        assert!(message.contains(cause) && message.contains("<stdin>:"), "{message}");
    }
}

#[test]
fn deep_nesting_is_refused_wherever_it_is() {
    for bracket in ["[", "(", "{", "Some(", "/*"] {
        let deep = bracket.repeat(200_000);
        for scenario in [
            deep.clone(),
            with_game(&format!("Fixed({deep}"), ""),
            format!("TwoSided(doctors: [(name: \"a\", prefers: [{deep}"),
        ] {
            assert!(refusal(scenario).len() < 1500);
        }
    }
}

/// Each file breaks off after its one item too many, so only a refusal while reading names the limit.
#[test]
fn a_limit_is_met_before_the_rest_of_the_file_is_read() {
    let matrix = "TwoSided(games: {(\"a\", \"b\"): ZeroSum(a: [";
    for (opening, item, count, cause) in [
        ("Roommates(agents: [", "(name:\"\"),", 1_000_001, "limited to 1,000,000 agents"),
        (matrix, "[1],", 201, "limited to 200 rows"),
        (&format!("{matrix}["), "1,", 201, "200 columns"),
        ("TwoSided(start: {(\"a\", \"b\"): Weights([", "[1],", 201, "limited to 200 rows"),
    ] {
        let message = refusal(opening.to_owned() + &item.repeat(count));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((256 << 20) + 1).unwrap();
    let ran = run(&["solve", file.path().to_str().unwrap()]);
    assert!(ran.code == 2 && ran.stderr.contains("limit of 256 MB"), "{}", ran.stderr);
}

#[test]
fn a_fault_deep_in_a_large_file_has_its_place() {
    let agents: String = (0..20_000).map(|index| format!("(name: \"a{index}\"),\n")).collect();
    for (fault, expected) in [
        ("(nmae: \"x\")", "<stdin>:15002:2: unknown field"),
        ("(name: \"a7\")", "<stdin>:15002:8: the name \"a7\" is used twice"),
    ] {
        let message = refusal(format!("Roommates(agents: [\n{}])", agents.replace("(name: \"a15000\")", fault)));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = "TwoSided(\n doctors: [(name: \"Zoë\")],\n hospitals: [(name: \"Nîmes\")],\n games: {(\"Zoë\", \"Nîmes\"): Fixed(1, 2)},\n)\n";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let expected = run_with(&["solve", "-"], clean).stdout;
    assert!(expected.contains("Zoë"));
    for saved in [
        format!("\u{feff}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        format!("// a comment\n{clean}").replace('\n', "\r").into_bytes(),
        clean.replacen('ë', "e\u{308}", 1).into_bytes(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        clean.chars().map(|c| c as u8).collect(),
    ] {
        assert_eq!(run_with(&["solve", "-"], saved).stdout, expected);
    }
}

#[test]
fn control_characters_in_prose_are_shown_and_not_obeyed() {
    let scenario = with_game("Fixed(1, 2)", "title: \"a\\u{1b}]0;b\\u{7}\", about: \"\\u{9b}2J <script>\",");
    for arguments in
        [&["solve", "-"][..], &["trace", "-"], &["screenshot", "-"], &["screenshot", "-", "--format", "svg"]]
    {
        let printed = run_with(arguments, &scenario).stdout;
        assert!(
            printed.contains("a\\u{1b}]0;b") && !printed.contains(|c: char| c.is_control() && c != '\n'),
            "{printed}"
        );
    }
    assert!(run_with(&["screenshot", "-", "--format", "svg"], &scenario).stdout.contains("&lt;script&gt;"));
}

#[test]
fn bad_usage_is_explained() {
    for (arguments, cause) in [
        (&["solve", "auktion"][..], "did you mean \"auction\""),
        (&["solve", "."], "cannot read"),
        (&["solve", "auction", "--epsilon", "-1"], "above 0"),
        (&["solve", "auction", "--epsilon", "1e-20"], "error: epsilon 1e-20 is too small"),
        (&["screenshot", "auction", "--size", "0x5"], "COLUMNSxROWS"),
        (&["screenshot", "auction", "--keys", "<Ned>"], "did you mean <End>"),
    ] {
        let ran = run(arguments);
        assert!(ran.code == 2 && ran.stderr.contains(cause), "{}", ran.stderr);
    }
}
