//! The library, as a program would use it.

use matchstep::{Change, Field, Machine, RenegotiationMode, Scenario, Status};
use serde_json::{Value, json};

use crate::common::run;

const ONE_OF_EACH_KIND: [&str; 6] =
    ["first-competition", "every-game", "proposals", "irving", "contracts", "roommate-teams"];

fn as_json(field: &Field) -> Value {
    match field {
        Field::Flag(flag) => json!(flag),
        Field::Number(number) => json!(number),
        Field::Text(text) => json!(text),
        Field::List(items) => items.iter().map(as_json).collect(),
        Field::Record(fields) => {
            Value::Object(fields.iter().map(|(name, field)| (name.clone(), as_json(field))).collect())
        }
        _ => Value::Null,
    }
}

/// With `3` written as `3.0`.
fn in_floats(value: &Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(items) => items.iter().map(in_floats).collect(),
        Value::Object(fields) => {
            Value::Object(fields.iter().map(|(name, field)| (name.clone(), in_floats(field))).collect())
        }
        other => other.clone(),
    }
}

fn finished(scenario: &Scenario) -> Machine {
    let mut machine = scenario.machine();
    machine.finish();
    machine
}

#[test]
fn a_change_or_an_algorithm_gives_what_its_flag_gives() {
    let scenario = Scenario::load("first-competition").unwrap();
    assert_eq!(scenario.algorithms(), ["deferred-acceptance", "auction", "contracts"]);
    for (change, flags) in [
        (Change::Algorithm("auction".into()), ["--algorithm", "auction"]),
        (Change::Epsilon(2.0), ["--epsilon", "2"]),
        (Change::Renegotiation(RenegotiationMode::Off), ["--renegotiation", "off"]),
        ("proposers hospitals".parse().unwrap(), ["--proposers", "hospitals"]),
    ] {
        let result = finished(&scenario.with(&change).unwrap()).result_json().unwrap();
        let printed = run(&["solve", "first-competition", "--json", flags[0], flags[1]]).json();
        assert_eq!(serde_json::from_str::<Value>(&result).unwrap(), printed, "{change}");
    }
    for (change, cause) in [
        (Change::Algorithm("irving".into()), "cannot run this market"),
        (Change::Quota("nroth".into(), 2), "north"),
        (Change::Epsilon(f64::NAN), "finite"),
        (Change::Epsilon(-1.0), "epsilon"),
        (Change::Irp("ana".into(), f64::INFINITY), "finite"),
    ] {
        let error = scenario.with(&change).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn stepping_back_passes_through_every_earlier_state() {
    for name in ONE_OF_EACH_KIND {
        let mut machine = Scenario::load(name).unwrap().machine();
        let mut states = vec![(machine.matching(), None)];
        while machine.step().is_some() {
            states.push((machine.matching(), machine.status()));
        }
        let end = machine.result_json();
        while let Some(state) = states.pop() {
            assert_eq!((machine.matching(), machine.status()), state, "{name}");
            assert_eq!(machine.steps(), states.len() as u64);
            assert_eq!(machine.step_back(), !states.is_empty());
        }
        assert_eq!(machine.finish(), Status::Stable);
        assert_eq!(machine.result_json(), end);
    }
}

#[test]
fn a_steps_fields_are_those_of_the_trace() {
    for name in ONE_OF_EACH_KIND {
        let mut machine = Scenario::load(name).unwrap().machine();
        for line in run(&["trace", name, "--format", "jsonl"]).stdout.lines() {
            let (mut printed, fields) = (in_floats(&line.parse().unwrap()), machine.step().unwrap().fields());
            for (name, field) in &fields {
                assert_eq!(printed.as_object_mut().unwrap().remove(name), Some(as_json(field)));
            }
            let shared = ["step", "iteration", "phase", "line", "event", "agents", "text", "status"];
            assert!(printed.as_object().unwrap().keys().all(|key| shared.contains(&key.as_str())), "{line}");
        }
    }
}

#[test]
fn the_matching_is_that_of_the_result() {
    let matching = |name| finished(&Scenario::load(name).unwrap()).matching();
    for name in ["every-game", "proposals", "irving"] {
        let couple =
            |one: &matchstep::Match| json!({"agents": one.agents, "payoffs": one.payoffs, "play": as_json(&one.play)});
        let couples: Value = matching(name).iter().map(couple).collect();
        assert_eq!(couples, in_floats(&run(&["solve", name, "--json"]).json()["couples"]));
    }
    let market = r#"Coalitions(doctors: [(name: "ana"), (name: "ben")], hospitals: [(name: "north")],
        teams: [(doctors: {"ana": 2, "ben": 3}, hospital: ("north", 1), play: "nights")])"#;
    let [team] = &finished(&Scenario::parse(market).unwrap()).matching()[..] else { panic!() };
    assert_eq!(
        (&team.agents, &team.payoffs),
        (&["ana", "ben", "north"].map(String::from).into(), &vec![2.0, 3.0, 1.0])
    );
    assert_eq!(team.play, Field::Text("nights".into()));
    let names: Value = matching("contracts").iter().map(|signed| as_json(&signed.play)).collect();
    assert_eq!(names, run(&["solve", "contracts", "--json"]).json()["contracts"]);
}
