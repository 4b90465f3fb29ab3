//! Parameters, traits, counts, draws and games of formulas, through the binary.

use serde_json::{Value, json};

use crate::common::{run, run_in, run_with, screen};

const TAXED_WAGE: &str = r#"TwoSided(
    renegotiation: Off,
    parameters: {"tax": 0.5},
    doctors: [(name: "ana", traits: {"output": 10}), (name: "ben", traits: {"output": 7})],
    hospitals: [(name: "north")],
    every_pair: Formula(second: {"wage": (0, 12)}, a: "wage - tax * max(0, wage - 2)", b: "doctor.output - wage"),
)"#;

const DRAWN: &str = r#"TwoSided(
    parameters: {"tax": 0.3, "workers": 3},
    doctors: [
        (name: "ana", traits: {"cost": 0.5}),
        (name: "temp", count: "workers", traits: {"cost": "uniform(0.3, 1)"}, irp: "index * cost"),
    ],
    hospitals: [(name: "north", quota: 2, traits: {"price": 9})],
    every_pair: Formula(
        first: {"hours": (0, 10)},
        second: {"wage": (0, 12)},
        a: "(1 - tax) * wage * hours - doctor.cost * hours^2",
        b: "(hospital.price - wage) * hours + normal(0, 1)",
    ),
)"#;

fn result(command: &str, text: &str, flags: &[&str]) -> Value {
    run_with(&[&[command, "-", "--json"], flags].concat(), text).json()
}

/// The draws of a scenario, each with its owners.
fn draws(text: &str, flags: &[&str]) -> Vec<Value> {
    result("check", text, flags)["draws"].as_array().unwrap().clone()
}

fn pay(result: &Value) -> Vec<(String, f64)> {
    let couples = result["couples"].as_array().unwrap().iter();
    couples.map(|couple| (couple["agents"].to_string(), couple["payoffs"][0].as_f64().unwrap())).collect()
}

#[track_caller]
fn assert_near(actual: &Value, expected: f64, gap: f64) {
    assert!((actual.as_f64().unwrap() - expected).abs() <= gap, "{actual} is not {expected}");
}

#[test]
fn a_taxed_wage_is_bid_down_exactly() {
    let couple = json!({"agents": ["ana", "north"], "payoffs": [2.5, 7.0], "play": {"actions": {"wage": 3.0}}});
    assert_eq!(result("solve", TAXED_WAGE, &[])["couples"], json!([couple]));
    for flags in [["--set", "tax=0"], ["--what-if", "set tax 0"]] {
        assert_eq!(result("solve", TAXED_WAGE, &flags)["couples"][0]["payoffs"], json!([3.0, 7.0]));
    }
    assert_eq!(result("check", TAXED_WAGE, &[])["games"][0]["class"], "formula");
    assert!(run_with(&["solve", "-", "--csv"], TAXED_WAGE).stdout.contains(r#""ana","north",2.5,7,"wage 3""#));
}

#[test]
fn a_household_ends_at_its_nash_equilibrium_and_is_improvable() {
    let household = r#"Roommates(epsilon: 0.001, agents: [(name: "ana"), (name: "ben")], every_pair: Formula(
        first: {"x": (0, 4)}, second: {"y": (0, 4)}, a: "4 * ln(1 + x + y) - x^2 / 2", b: "4 * ln(1 + x + y) - y^2 / 2"))"#;
    let ended = result("solve", household, &[]);
    assert_eq!((&ended["status"], &ended["renegotiation_proof"]), (&json!("stable"), &json!(true)));
    for action in ["x", "y"] {
        assert_near(&ended["couples"][0]["play"]["actions"][action], (33f64.sqrt() - 1.0) / 4.0, 1e-7);
    }
    assert_eq!(ended["improvable"].as_array().unwrap().len(), 1);
}

#[test]
fn a_needle_is_found_and_a_small_budget_leaves_it_undecided() {
    let needle = |start: &str| {
        let pay = "x - 2 + 5 * exp(-100000000 * (x - 0.7312)^2)";
        format!(
            r#"TwoSided(doctors: [(name: "ana")], hospitals: [(name: "north")], {start}
            every_pair: Formula(first: {{"x": (0, 1)}}, a: "{pay}", b: "{pay}"))"#
        )
    };
    assert_near(&result("solve", &needle(""), &[])["couples"][0]["payoffs"][0], 3.7312, 1e-6);
    for command in ["solve", "check"] {
        let apart = result(command, &needle("start: {},"), &[]);
        assert_eq!(apart["status"], "unstable");
        assert_near(&apart["blocking"][0]["play"]["actions"]["x"], 0.7312, 1e-4);
        let ran = run_with(&[command, "-", "--budget", "3"], needle("start: {},"));
        assert!(
            ran.code == 1 && ran.stdout.contains("could not tell whether ana–north block from 3 boxes"),
            "{}",
            ran.stdout
        );
        assert_eq!(result(command, &needle("start: {},"), &["--budget", "3"])["status"], "undecided");
    }
    let finding = &result("diagnose", &needle("").replace("x - 2 +", "x - 5.8 +"), &["--budget", "1"])["findings"][0];
    assert_eq!((&finding["kind"], &finding["try"]), (&json!("unchecked"), &json!(["--budget", "100000"])));
}

#[test]
fn a_wage_written_as_a_formula_gives_what_a_transfer_does() {
    let surplus = "integer(4, 20)";
    let market = |seed: u64, kind: &str, game: &str| {
        let sides = match kind {
            "TwoSided" => format!(
                r#"doctors: [(name: "d", count: 4, traits: {{"s": "{surplus}"}})], hospitals: [(name: "h", count: 2, quota: "index", traits: {{"s": "{surplus}"}})]"#
            ),
            _ => format!(r#"agents: [(name: "r", count: 4, traits: {{"s": "{surplus}"}})]"#),
        };
        format!("{kind}(seed: {seed}, epsilon: 0.5, {sides}, every_pair: {game})")
    };
    let transfer = r#"Transfer(base: (0, "first.s * second.s / 16"), price: (0, 30))"#;
    let formula = r#"Formula(second: {"wage": (0, 30)}, a: "wage", b: "first.s * second.s / 16 - wage")"#;
    // The curves of the auction and the market procedure are only within ε/4.
    let runs: [(&str, &[&str], f64); 6] = [
        ("TwoSided", &[], 1e-7),
        ("TwoSided", &["--renegotiation", "off"], 1e-7),
        ("TwoSided", &["--proposers", "hospitals"], 1e-7),
        ("TwoSided", &["--algorithm", "contracts"], 1e-7),
        ("TwoSided", &["--algorithm", "auction", "--renegotiation", "off"], 0.125),
        ("Roommates", &["--renegotiation", "off"], 0.125),
    ];
    for (seed, (kind, flags, gap)) in (2..=3).flat_map(|seed| runs.map(|run| (seed, run))) {
        let [transfer, formula] = [transfer, formula].map(|game| result("solve", &market(seed, kind, game), flags));
        assert_eq!((&formula["status"], &transfer["status"]), (&json!("stable"), &json!("stable")), "{seed} {flags:?}");
        assert_eq!(pay(&formula).len(), pay(&transfer).len());
        for (by_formula, by_transfer) in pay(&formula).into_iter().zip(pay(&transfer)) {
            let is_same = (by_formula.0 == by_transfer.0 || gap > 0.1) && (by_formula.1 - by_transfer.1).abs() <= gap;
            assert!(is_same, "{seed} {flags:?}: {by_formula:?} {by_transfer:?}");
        }
    }
}

#[test]
fn the_best_go_with_the_best_until_the_synergy_turns() {
    let partners = |flags: &[&str]| pay(&run(&[&["solve", "sorting", "--json"], flags].concat()).json());
    let expected =
        |firms: [u8; 3]| Vec::from_iter((1..).zip(firms).map(|(worker, firm)| format!(r#"["w{worker}","f{firm}"]"#)));
    assert_eq!(Vec::from_iter(partners(&[]).into_iter().map(|couple| couple.0)), expected([1, 2, 3]));
    assert_eq!(
        Vec::from_iter(partners(&["--set", "synergy=-1"]).into_iter().map(|couple| couple.0)),
        expected([3, 2, 1])
    );
}

#[test]
fn a_draw_stays_put_when_anything_else_changes() {
    let before = draws(DRAWN, &[]);
    assert_eq!(before.len(), 3 + 4);
    // Pinned, since users' results depend on it.
    assert_eq!(
        before[0],
        json!({"agents": ["temp1"], "field": "cost", "draw": "uniform(0.3, 1)", "value": 0.8053990418789907})
    );
    let more = draws(DRAWN, &["--set", "workers=5", "--set", "tax=0.1"]);
    assert!(more.len() == 5 + 6 && before.iter().all(|draw| more.contains(draw)));
    let fewer = draws(DRAWN, &["--what-if", "without ana temp2"]);
    assert!(fewer.len() == 2 + 2 && fewer.iter().all(|draw| before.contains(draw)));
    assert_eq!(draws(DRAWN, &["--seed", "1"]), before);
    for flags in [["--seed", "2"], ["--what-if", "seed 2"]] {
        assert!(draws(DRAWN, &flags).iter().all(|draw| !before.contains(draw)));
        assert_eq!(run_with(&[&["solve", "-"], &flags[..]].concat(), DRAWN).stderr, "");
    }
    let text = run_with(&["check", "-"], DRAWN).stdout;
    assert!(
        ["Traits, with seed 1", "temp3", "Drawn with seed 1", "normal(0, 1)"].iter().all(|part| text.contains(part)),
        "{text}"
    );
}

#[test]
fn saving_keeps_formulas_as_formulas_and_the_market_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("market.ron"), DRAWN).unwrap();
    let go = |arguments: &[&str]| run_in(folder.path(), arguments, "");
    for (name, what_ifs, kept) in [
        ("a.ron", ["set tax 0.1", "seed 4"], r#"count: "workers""#),
        ("b.json", ["irp temp2 3", "set workers 4"], r#""irp": "index * cost""#),
    ] {
        let flags = ["market.ron", "--what-if", what_ifs[0], "--what-if", what_ifs[1]];
        assert_eq!(go(&[&["screenshot"], &flags[..], &["--do", &format!("save {name}")]].concat()).stderr, "");
        let saved = std::fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(
            [kept, "uniform(0.3, 1)", "doctor.cost * hours^2", "every_pair"].iter().all(|part| saved.contains(part)),
            "{saved}"
        );
        assert_eq!(go(&["solve", name, "--json"]).json(), go(&[&["solve", "--json"], &flags[..]].concat()).json());
    }
}

#[test]
fn shrinking_keeps_formulas_and_splits_a_count() {
    let folder = tempfile::tempdir().unwrap();
    let war = r#"TwoSided(epsilon: 0.001, renegotiation: Off, parameters: {"value": 10},
        doctors: [(name: "d", count: 6, traits: {"skill": "if(index > 3, value, 0)"})], hospitals: [(name: "h", count: 2)],
        every_pair: Formula(second: {"wage": (0, 20)}, a: "wage", b: "doctor.skill - wage"))"#;
    let ran = run_in(folder.path(), &["diagnose", "-", "--max-steps", "3000", "--shrink", "small.ron"], war);
    let small = std::fs::read_to_string(folder.path().join("small.ron")).unwrap_or_else(|_| panic!("{}", ran.stderr));
    assert!(small.contains(r#"(name: "d5", traits: {"index": 5, "skill": "if(index > 3, value, 0)"})"#), "{small}");
    assert!(small.contains("doctor.skill - wage") && !small.contains("\"d1\""), "{small}");
}

#[test]
fn an_entry_in_games_overrides_every_pair_and_a_start_names_its_actions() {
    let text = TAXED_WAGE.replace(
        "    every_pair",
        r#"games: {("ben", "north"): Fixed(1, "doctor.output")}, start: {("ana", "north"): Actions({"wage": "2 + tax"})}, every_pair"#,
    );
    let checked = result("check", &text, &[]);
    assert_eq!([&checked["games"][0]["class"], &checked["games"][1]["class"]], ["formula", "fixed"]);
    assert_eq!((&checked["status"], &checked["couples"][0]["payoffs"]), (&json!("stable"), &json!([2.25, 7.5])));
}

/// In each case `@` marks where the error must point.
#[test]
fn an_error_points_into_the_formula() {
    let market = |rest: &str| {
        let doctors = r#"doctors: [(name: "ana", traits: {"cost": 1}), (name: "ben", traits: {"cost": 0, "age": 3})]"#;
        format!(r#"TwoSided(parameters: {{"tax": 0.3}}, {doctors}, hospitals: [(name: "north")], {rest})"#)
    };
    let game = |a: &str| {
        market(&format!(r#"every_pair: Formula(first: {{"x": (0, 2)}}, second: {{"y": (0, 2)}}, a: "{a}", b: 1)"#))
    };
    let agent = |fields: &str| format!(r#"Roommates(agents: [(name: "r", {fields})])"#);
    for (marked, words) in [
        (game("x * @taxx"), "did you mean \"tax\"?"),
        (game("x\\t+\\u{a0}@cost"), "did you mean \"doctor.cost\"?"),
        (game("x + @doctor.cots"), "ana has no trait \"cots\"\n"),
        (game("x + @doctor.age"), "ana has no trait \"age\""),
        (game("x + @hospital.cost"), "did you mean \"doctor.cost\"?"),
        (game("x + @ln(doctor.cost)"), "ln(doctor.cost) is not finite for ben and north"),
        (game("1 + @x / (x + y)"), "is not finite for ana and north at x 0, y 0"),
        (game("y + @sqrt(x - 0.5)"), "at x 0, y 0"),
        (game("@sqrt(1 - 2 * exp(-1e8 * (x - 0.7312)^2))"), "at x ≈0.731"),
        (game("@1 / (x^2 - 2)"), "near x ≈1.4142"),
        (game("sqrt(x^2 * y^2 - 2 * x * y + 1) + @sqrt((x - 0.31)^2 + (y - 0.77)^2 - 1e-4)"), "is not finite"),
        (game("@sqrt(x^3 * y - x^3 * y^2 / 2)"), "may be below 0"),
        (game("@sqrt(x - 5)^0"), "at x 0, y 0"),
        (game("if(@x > 1, 2, 3)"), "a test may not depend on an action"),
        (game("2 * @(x + 1"), "never closed"),
        (market(r#"every_pair: Transfer(base: (0, "@1 / doctor.cost"))"#), "for ben and north"),
        (market(r#"every_pair: Formula(first: {"x": @("1 - doctor.cost", 0.5)}, a: 1, b: 1)"#), "is above the highest, 0.5 for ben"),
        (market(r#"every_pair: Formula(first: {@"tax": (0, 1)}, a: 1, b: 1)"#), "is a parameter"),
        (market(r#"every_pair: Formula(first: {"x": (0, 1), "y": (0, 1), @"z": (0, 1)}, a: 1, b: 1)"#), "two actions at most"),
        (market(r#"every_pair: Formula(first: {"x": (0, 1)}, second: {@"x": (0, 1)}, a: 1, b: 1)"#), "both sides"),
        (market("commitment: false, every_pair: @Formula(a: 1, b: 1)"), "without commitment"),
        (market("surplus: [[1], [2]], every_pair: @Fixed(1, 1)"), "cannot be mixed with surplus"),
        (game("x").replace("b: 1)", r#"b: 1), start: {("ana", "north"): Actions({"x": @3, "y": 0})}"#), "outside the range 0 to 2"),
        (game("x").replace("b: 1)", r#"b: 1), start: {("ana", "north"): Actions(@{"x": 1})}"#), "\"y\" is missing"),
        (agent(r#"count: 3, irp: "@1 / (index - 2)""#), "is not finite for r2"),
        (agent(r#"count: @"5 / 2""#), "a count is a whole number"),
        (agent(r#"irp: "@index""#), "only an agent with a count"),
        (agent(r#"traits: {@"a b": 1}"#), "could not mention"),
        (agent(r#"traits: {"a": "b", "b": @"a"}"#), "depends on another"),
        (
            format!(r#"Roommates(agents: [(name: "r", count: 1000)], every_pair: @Formula(a: "1{}", b: 1))"#, " + 1".repeat(50)),
            "limit of 64 MB",
        ),
        (agent("count: @2000000"), "limited to 1,000,000 agents"),
        (r#"Roommates(agents: [(name: "r", count: 1500)], every_pair: @Fixed(1, 1))"#.into(), "would make 1,124,250 pairs"),
        (r#"{"kind": "Roommates", "agents": [{"name": "r", "count": 2}], "every_pair": {"Fixed": [1, "\u00e9 @$"]}}"#.into(), "no meaning"),
    ] {
        let (ran, column) = (run_with(&["check", "-"], marked.replace('@', "")), marked.chars().position(|sign| sign == '@').unwrap() + 1);
        let is_right = ran.stderr.contains(&format!("<stdin>:1:{column}: ")) && ran.stderr.contains(words);
        assert!(ran.code == 2 && is_right && ran.stderr.matches("error: ").count() == 1, "{marked}\n{}", ran.stderr);
    }
    for (flag, words) in
        [("taxx=1", "did you mean \"tax\"?"), ("tax", "such as tax=0.4"), ("tax=inf", "must be finite")]
    {
        let ran = run_with(&["solve", "-", "--set", flag], TAXED_WAGE);
        assert!(ran.code == 2 && ran.stderr.contains(words), "{}", ran.stderr);
    }
}

#[test]
fn two_keys_move_a_parameter_and_compare_shows_who_gains() {
    let raised = screen("minimum-wage", "G}}}{", "120x40");
    assert!(
        raised.contains("[set minimum 5]") && raised.contains("step 31/31") && raised.contains("wage 5"),
        "{raised}"
    );
    let compared = screen("minimum-wage", "G}}:compare<Enter>", "120x40");
    let row = |name: &str| {
        compared.lines().find(|line| line.starts_with(&format!("┃  {name} "))).unwrap_or_else(|| panic!("{compared}"))
    };
    assert!(row("ana").contains("+2") && row("cleo").contains("-1"), "{compared}");
    assert!(screen("minimum-wage", "lll}", "80x24").contains("step 3/"));
    assert!(screen("proposals", "}", "80x24").contains("has no parameters"));
    // A shorter run on the way does not lose the place, and the first value is the first run again.
    let back = screen("minimum-wage", ":35<Enter>}}{{", "80x24");
    assert!(back.starts_with(" A minimum wage") && back.contains("step 35/41"), "{back}");
    assert!(
        screen("minimum-wage", ":whatif set minimum 12<Enter>}", "120x40")
            .contains("minimum stays 12. At 13, the lowest wage")
    );
    // The second parameter is chosen in its pane.
    let ran = run_with(&["screenshot", "-", "--keys", "j}}", "--size", "120x40"], DRAWN);
    assert!(ran.stdout.contains("[set workers 5]") && ran.stdout.contains("temp5"), "{}", ran.stdout);
}

#[test]
fn a_market_of_menus_says_that_it_skips_renegotiation() {
    let menus = r#"TwoSided(doctors: [(name: "ana")], hospitals: [(name: "north")], every_pair: Menu({"low": (0, 10), "high": (9, 1)}))"#;
    assert!(run_with(&["solve", "-"], menus).stdout.contains("skips renegotiation"));
    assert_eq!(result("solve", menus, &[])["menus_skip_renegotiation"], true);
    assert!(!run_with(&["solve", "-", "--renegotiation", "off"], menus).stdout.contains("skips"));
}

#[test]
fn new_offers_a_market_of_formulas() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), &["new", "jobs.ron", "--formulas"], "").code, 0);
    let solved = run_in(folder.path(), &["solve", "jobs.ron", "--json"], "").json();
    assert!(solved["status"] == "stable" && solved["couples"][0]["play"]["actions"]["hours"].is_number());
    assert_eq!(run_in(folder.path(), &["new", "jobs.txt", "--formulas"], "").code, 2);
}
