//! Hospitals with outputs, teams with worths, and `every_team`, through the real binary.

use serde_json::{Value, json};

use crate::common::{Ran, run, run_in, run_with, screen};

/// north wants the two only together. Half-time teams make 11.5, and the best partition 10.
const TOGETHER: &str = r#"TwoSided(
    doctors: [(name: "ana"), (name: "ben")],
    hospitals: [
        (name: "north", output: {["ana"]: 4, ["ben"]: 1, ["ana", "ben"]: 10}),
        (name: "south", output: {["ana"]: 8, ["ben"]: 5, ["ana", "ben"]: 9}),
    ],
    every_pair: Transfer(base: (0, 0)),
)"#;

const DIMINISHING: &str = r#"TwoSided(
    doctors: [(name: "d", count: 3)],
    hospitals: [(name: "h", count: 2, output: "10 * sqrt(size)")],
    every_pair: Transfer(base: (0, 0)),
)"#;

fn on(market: &str, command: &str, flags: &[&str]) -> Ran {
    run_with(&[&[command, "-"], flags].concat(), market)
}

fn solved(market: &str, flags: &[&str]) -> Value {
    on(market, "solve", &[&["--json"], flags].concat()).json()
}

#[test]
fn with_diminishing_returns_each_salary_is_near_a_second_doctors_product() {
    let result = solved(DIMINISHING, &[]);
    assert_eq!((&result["status"], result["couples"].as_array().unwrap().len()), (&json!("stable"), 3));
    for doctor in ["d1", "d2", "d3"] {
        assert!((result["payoffs"][doctor].as_f64().unwrap() - 10.0 * (2f64.sqrt() - 1.0)).abs() < 0.2, "{result}");
    }
    let total =
        |field: &str| result[field].as_object().unwrap().values().map(|value| value.as_f64().unwrap()).sum::<f64>();
    assert!([total("payoffs"), total("outputs")].iter().all(|total| (total - 10.0 - 200f64.sqrt()).abs() < 1e-6));
}

#[test]
fn an_empty_core_has_a_checked_proof_and_its_least_epsilon() {
    for (result, least, made) in
        [(solved(TOGETHER, &[]), 0.75, 11.5), (run(&["solve", "three-share", "--json"]).json(), 1.0, 12.0)]
    {
        let fields = ["status", "proof", "proof_checked", "least_epsilon"].map(|field| result[field].clone());
        assert_eq!(json!(fields), json!(["no_stable_allocation", "part_time_teams", true, least]));
        let part = |team: &Value| team["weight"].as_f64().unwrap() * team["worth"].as_f64().unwrap();
        assert_eq!(result["part_time_teams"].as_array().unwrap().iter().map(part).sum::<f64>(), made);
    }
    assert_eq!(solved(TOGETHER, &["--epsilon", "0.75"])["status"], "stable");
    let shared = run(&["solve", "three-share", "--set", "all=12", "--json"]).json();
    assert_eq!(
        (&shared["status"], &shared["payoffs"]),
        (&json!("stable"), &json!({"ana": 4.0, "ben": 4.0, "cleo": 4.0}))
    );
}

#[test]
fn a_set_that_is_not_listed_makes_as_much_as_its_best_listed_subset() {
    let market = |start: &str| {
        format!(
            r#"TwoSided(doctors: [(name: "a"), (name: "b"), (name: "c")], every_pair: Fixed(0, 0), start: {{{start}}},
                hospitals: [(name: "h", output: {{["a"]: 7, ["b", "a"]: 2, ["b"]: -1}})])"#
        )
    };
    for (doctors, made) in [("a", 7.0), ("ab", 2.0), ("abc", 7.0), ("bc", -1.0), ("c", 0.0), ("", 0.0)] {
        let start: String = doctors.chars().map(|doctor| format!(r#"("{doctor}", "h"): Matched,"#)).collect();
        assert_eq!(on(&market(&start), "check", &["--json"]).json()["outputs"]["h"], made, "{doctors}");
    }
}

#[test]
fn a_teams_formula_goes_over_its_doctors_traits() {
    let made = |formula: &str| {
        let market = format!(
            r#"TwoSided(parameters: {{"p": 2}}, every_pair: Fixed(0, 0), start: {{("d1", "h1"): Matched, ("d3", "h1"): Matched}},
                doctors: [(name: "d", count: 3, traits: {{"skill": "index^2"}})],
                hospitals: [(name: "h", count: 1, traits: {{"capital": 10}}, output: "{formula}")])"#
        );
        on(&market, "check", &["--json"]).json()["outputs"]["h1"].as_f64().unwrap()
    };
    let formulas =
        ["sum(skill)", "mean(skill)", "lowest(skill)", "highest(index)", "size * p", "sum(capital * doctor.skill^p)"];
    assert_eq!(formulas.map(made), [10.0, 5.0, 1.0, 3.0, 4.0, 820.0]);
    // One draw serves all of a hospital's sets.
    assert_eq!(made("uniform(1, 9) * size"), 2.0 * made("uniform(1, 9) * lowest(skill)"));
}

#[test]
fn the_checker_gives_a_blocking_set_with_its_salaries() {
    let market = TOGETHER.replace("every_pair", r#"start: {("ana", "south"): Price(1)}, every_pair"#);
    let (text, audit) = (on(&market, "check", &[]), on(&market, "check", &["--json"]).json());
    assert_eq!((text.code, &audit["status"]), (1, &json!("unstable")));
    // Together they make 10 and have 1, so each could gain 3.
    let block = &audit["blocking"][0];
    assert_eq!(
        json!([block["agents"], block["payoffs"], block["gains"]]),
        json!([["ana", "ben", "north"], [4.0, 3.0, 3.0], [3.0, 3.0, 3.0]])
    );
    assert_eq!(
        json!([audit["hospitals"][0]["substitutes"], audit["hospitals"][1]["substitutes"]]),
        json!([false, true])
    );
    assert_eq!(on(&market, "diagnose", &["--json"]).json()["findings"][0]["kind"], "unstable_start");
    insta::assert_snapshot!(text.stdout);
}

#[test]
fn why_diagnose_and_the_csv_read_well() {
    let texts = [
        run(&["why", "diminishing", "cleo"]),
        run(&["why", "diminishing", "ana", "south"]),
        run(&["why", "three-share", "ana"]),
        run(&["diagnose", "wanted-together"]),
        run(&["solve", "wanted-together", "--csv"]),
        run(&["solve", "three-share", "--csv"]),
        run(&["compare", "diminishing"]),
    ];
    insta::assert_snapshot!(texts.map(|ran| ran.stdout).join("\n"));
}

#[test]
fn diagnose_names_the_doctor_left_and_shrinks_to_those_who_matter() {
    let market = r#"TwoSided(doctors: [(name: "ana"), (name: "ben"), (name: "other", count: 3)], every_pair: Transfer(base: (0, 0)),
        hospitals: [(name: "north", output: {["ana", "ben"]: 6, ["other1"]: 1}), (name: "south", output: {["ana"]: 9, ["ben"]: 8}),
            (name: "east", output: {["other2"]: 3})])"#;
    let folder = tempfile::tempdir().unwrap();
    let found = run_in(
        folder.path(),
        &["diagnose", "-", "--json", "--shrink", "small.json", "--finding", "left_holding"],
        market,
    )
    .json();
    let kinds =
        Vec::from_iter(found["findings"].as_array().unwrap().iter().map(|finding| finding["kind"].as_str().unwrap()));
    assert_eq!(kinds, ["empty_core", "left_holding", "not_substitutes"]);
    assert_eq!(found["findings"][1]["agents"], json!(["ben", "north"]));
    let small = run_in(folder.path(), &["solve", "small.json", "--json"], "").json();
    assert_eq!(Vec::from_iter(small["payoffs"].as_object().unwrap().keys()), ["ana", "ben", "north", "south"]);

    let teams = r#"Coalitions(doctors: [(name: "d", count: 7)], every_team: (size: (2, 2), worth: 8))"#;
    run_in(folder.path(), &["diagnose", "-", "--shrink", "three.ron", "--epsilon", "0.01"], teams);
    let three = run_in(folder.path(), &["solve", "three.ron", "--json"], "").json();
    assert_eq!(
        (three["payoffs"].as_object().unwrap().len() % 2, &three["status"]),
        (1, &json!("no_stable_allocation"))
    );
}

#[test]
fn a_price_war_is_found_profiled_and_skipped() {
    let found = on(DIMINISHING, "diagnose", &["--json", "--epsilon", "0.005"]).json();
    let (war, phase) = (&found["findings"][0], &found["profile"]["phases"][0]);
    assert_eq!(json!([war["kind"], war["agents"]]), json!(["price_war", ["d1", "d2", "d3", "h1", "h2"]]));
    assert_eq!(war["try"], json!(["--algorithm", "objections", "--epsilon", "0.005"]));
    assert!(phase["iterations"].as_f64() < phase["bound"].as_f64() && phase["iterations"].as_u64() > Some(2000));
    assert_eq!(on(DIMINISHING, "diagnose", &["--json"]).json()["findings"], json!([]));

    // Both want all three until a third adds less than her ask, which is 10(√3 − √2) ≈ 3.178 after 1,270 rounds.
    let screen = |keys: &str| on(DIMINISHING, "screenshot", &["--epsilon", "0.005", "--keys", keys]).stdout;
    assert!(screen(":300<Enter>").contains("s skips about 1,200 more rounds of bidding for d1, d2 and d3"));
    assert!(screen(":300<Enter>s").contains("round 1,27"), "{}", screen(":300<Enter>s"));
}

#[test]
fn a_war_of_millions_gives_way_to_objections_unless_it_was_asked_for() {
    let market = DIMINISHING.replace("10 *", "1e6 *");
    let (result, found) = (solved(&market, &[]), on(&market, "diagnose", &["--json"]).json());
    assert_eq!(result["status"], "stable");
    assert!((result["payoffs"]["d1"].as_f64().unwrap() - 1e6 * (2f64.sqrt() - 1.0)).abs() < 1e-3);
    assert_eq!(found["findings"][0]["evidence"][1], "It was cut short, and objections took over.");
    let limit = (result["steps"].as_u64().unwrap() + 100).to_string();
    assert_eq!(solved(&market, &["--algorithm", "kelso-crawford", "--max-steps", &limit])["status"], "step_limit");
}

#[test]
fn what_ifs_breakpoints_and_the_quiz_work() {
    let what_if = |change: &str| solved(TOGETHER, &["--what-if", change]);
    assert_eq!(what_if("without ben")["couples"][0]["agents"], json!(["ana", "south"]));
    assert_eq!(
        json!([what_if("quota north 1")["status"], what_if("irp ben 6")["unmatched"]]),
        json!(["stable", ["ben", "north"]])
    );
    assert_eq!(what_if("payoff ana south 0 3")["outputs"]["south"], 8.0);
    assert!(on(TOGETHER, "solve", &["--what-if", "irp north 1"]).stderr.contains("north has an output, and so no irp"));
    assert!(
        run(&["solve", "three-share", "--what-if", "payoff ana #0 5"]).stderr.contains("change a parameter with set")
    );
    assert_eq!(
        run(&["solve", "three-share", "--json", "--what-if", "without cleo"]).json()["members"],
        json!([["ana", "ben"]])
    );

    let stopped = |scenario, when: &str| screen(scenario, &format!(":break {when}<Enter>c"), "120x40");
    assert!(stopped("diminishing", "refuse ben").contains("ben's offers"));
    assert!(stopped("diminishing", "payoff(cleo) > 9").contains("cleo holds"));
    assert!(stopped("three-share", "object cleo").contains("{ana, cleo} is worth 8 − 4 − 1 = 3 more"));
    for (lesson, question) in
        [("diminishing", "Which of these sets does north choose?"), ("three-share", "objects most")]
    {
        assert!(run(&["trace", lesson, "--format", "worksheet"]).stdout.contains(question));
    }
}

#[test]
fn example_1_is_five_lines_and_its_core_is_one_allocation() {
    let market = r#"Coalitions(parameters: {"n": 2},
        doctors: [(name: "d", count: "2 * n", traits: {"rank": "index"})],
        hospitals: [(name: "h", count: 2, traits: {"prestige": "index"})],
        every_team: (size: (1, "n"), doctor: "hospital.prestige + sum(rank)", hospital: "sum(rank)"))"#;
    for n in [1, 2, 5] {
        let result = solved(market, &["--set", &format!("n={n}")]);
        let team = |from: usize, hospital: &str| {
            Vec::from_iter((from..from + n).map(|at| format!("d{at}")).chain([hospital.into()]))
        };
        assert_eq!(result["members"], json!([team(1, "h1"), team(n + 1, "h2")]));
        assert_eq!((result["core"].as_array().unwrap().len(), &result["core_complete"]), (1, &json!(true)));
    }
    // A line of `teams` takes the place of the rule's.
    let changed =
        market.replace("every_team", r#"teams: [(doctors: {"d4": 0, "d3": 0}, hospital: ("h2", 0))], every_team"#);
    assert_eq!(solved(&changed, &[])["members"], json!([["d3", "d4", "h1"], ["d1", "d2", "h2"]]));
}

#[test]
fn each_is_written_and_read_again_as_ron_and_as_json() {
    let teams = r#"Coalitions(doctors: [(name: "a", irp: 1), (name: "b")], hospitals: [(name: "h")],
        teams: [(members: ["h", "b"], worth: "7/2")], every_team: (worth: "uniform(2, 5) * size"))"#;
    for (market, file) in
        [TOGETHER, DIMINISHING, teams].into_iter().flat_map(|market| [(market, "a.ron"), (market, "a.json")])
    {
        let folder = tempfile::tempdir().unwrap();
        let mut screen = matchstep::Scenario::parse(market).unwrap().screen(80, 24).unwrap();
        screen.press(&format!(":save {}<Enter>", folder.path().join(file).display())).unwrap();
        assert_eq!(run_in(folder.path(), &["solve", file, "--json"], "").json(), solved(market, &[]));
    }
}

#[test]
fn each_misuse_is_refused_at_its_place() {
    let jobs = |hospital: &str, rest: &str| {
        format!(
            "TwoSided(doctors: [(name: \"ana\", traits: {{\"skill\": 2}}), (name: \"ben\")], every_pair: Fixed(1, 0), {rest}\n\
             hospitals: [(name: \"north\", {hospital})])"
        )
    };
    let teams = |rest: &str| {
        format!(
            "Coalitions(doctors: [(name: \"d\", count: 3, traits: {{\"rank\": 1}})], hospitals: [(name: \"h\", count: 2)],\n{rest})"
        )
    };
    let markets = [
        jobs(r#"output: {["ana", "bem"]: 4, ["north"]: 1, ["ana", "ana"]: 2, []: 3}"#, ""),
        jobs(r#"output: {["ana", "ben"]: 4, ["ben", "ana"]: 5}"#, ""),
        jobs(r#"irp: 1, output: "size""#, ""),
        jobs(r#"output: "2 * skill""#, ""),
        jobs(r#"output: "sum(skill)""#, ""),
        jobs(r#"output: "ln(size - 1)""#, ""),
        jobs(r#"output: "size""#, r#"algorithm: "auction","#),
        jobs(r#"output: "size""#, r#"algorithm: "objections","#),
        jobs(r#"quota: "sum(skill)""#, ""),
        r#"{"kind": "TwoSided", "doctors": [{"name": "ana"}], "hospitals": [{"name": "north", "output": [
            {"doctors": ["ana", "ben"], "output": 4}, {"doctors": ["ana"], "output": "x"}]}]}"#
            .into(),
        r#"{"kind": "TwoSided", "doctors": [], "hospitals": [{"name": "north", "output": {"ana": 4}}]}"#.into(),
        DIMINISHING.replace("count: 3", "count: 17").replace("size", "sum(index)"),
        DIMINISHING.replace("count: 3", "count: 16").replace("count: 2", "count: 33").replace("size", "sum(index)"),
        teams(
            r#"teams: [(members: ["d1", "d4"], worth: 1), (members: ["d1", "h1", "h2"], worth: 1), (members: ["h1"], worth: 1)]"#,
        ),
        teams(r#"teams: [(members: ["d1", "d2"], worth: 1), (members: ["d2", "d1"], worth: 2), (members: ["d3"])]"#),
        teams(r#"teams: [(members: ["d1"], worth: 1), (doctors: {"d2": 1})]"#),
        teams(r#"every_team: (doctor: "size")"#),
        teams(r#"every_team: (doctor: "sum(doctor.rank^2)", hospital: 1)"#),
        teams(r#"every_team: (size: (3, 2), worth: 1)"#),
        teams(r#"every_team: (worth: 1), algorithm: "dynamics""#),
        teams(r#"every_team: (worth: 1)"#).replace("count: 3", "count: 17"),
        teams(r#"every_team: (size: (1, 9), doctor: 1, hospital: 1)"#).replace("count: 3", "count: 18"),
        teams(r#"every_team: (doctor: 1, hospital: 1)"#).replace("count: 3", "count: 5000"),
    ];
    let refusals = markets.map(|market| on(&market, "solve", &[]));
    assert_eq!(refusals.each_ref().map(|ran| ran.code), [2; 23]);
    insta::assert_snapshot!(refusals.map(|ran| ran.stderr).join("\n"));
}

#[test]
fn what_would_be_ignored_is_warned_of_or_refused() {
    let without_games = TOGETHER.replace("every_pair: Transfer(base: (0, 0)),", "");
    assert!(on(&without_games, "solve", &[]).stderr.contains("north has no game with anyone, and so cannot hire"));
    assert!(on(TOGETHER, "solve", &["--renegotiation", "together"]).stderr.contains("nobody renegotiates"));
    assert!(on(TOGETHER, "solve", &["--proposers", "doctors"]).stderr.contains("--proposers changes nothing"));
    assert_eq!(on(TOGETHER, "solve", &["--proposers", "hospitals"]).stderr, "");
    for algorithm in ["deferred-acceptance", "contracts", "cumulative", "gale-shapley", "roth-peranson"] {
        assert!(on(TOGETHER, "solve", &["--algorithm", algorithm]).stderr.contains("it would ignore the output"));
    }
    assert_eq!([on(TOGETHER, "lattice", &[]).code, on(TOGETHER, "manipulate", &["ana"]).code], [2, 2]);
    let no_teams = r#"Coalitions(doctors: [(name: "a")], every_team: (size: (3, 4), worth: 1))"#;
    assert!(on(no_teams, "solve", &[]).stderr.contains("every_team makes no team"));
    assert!(run(&["solve", "wanted-together", "--what-if", "quota north 1"]).stderr.contains("so north makes nothing"));
    let capped = on(&TOGETHER.replace("(0, 0))", "(0, 0), price: (0, 99))"), "solve", &[]);
    assert!(capped.code == 1 && capped.stdout.contains("Another allocation may be stable"));
}
