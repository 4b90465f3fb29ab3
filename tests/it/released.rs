//! The two promises: programs written for a release keep working, and its files keep opening.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use matchstep::{LoadError, Machine, Scenario, Screen, Status, Step};
use serde_json::Value;

use crate::common::{Ran, run_in};

/// Each release, with the number of scenarios that it added or changed.
const RELEASES: [(&str, usize); 2] = [("a23ef37", 38), ("1adecfc", 31)];

fn folder(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(release)
}

/// Each stored scenario's release and name.
fn scenarios() -> impl Iterator<Item = (&'static str, String)> {
    RELEASES.into_iter().flat_map(|(release, count)| {
        let files = folder(release).join("scenarios").read_dir().unwrap();
        let names: Vec<String> =
            files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect();
        assert_eq!(names.len(), count);
        names.into_iter().map(move |name| (release, name))
    })
}

/// Wrong results, each with its scenario and its correction. A hospital with a free seat has its `irp`
/// to fall back on.
const CORRECTIONS: [(&str, &str, &str); 3] = [
    ("auction", r#"{"payoff":0.1,"with":["a","beta"]}]"#, r#"{"payoff":0.0,"with":null}]"#),
    ("auction", r#"{"payoff":0.1,"with":["c","alpha"]}]"#, r#"{"payoff":0.0,"with":null}]"#),
    ("auction", r#""floors":[0.8,0.0]"#, r#""floors":[0.8,-0.1]"#),
];

struct Call {
    release: &'static str,
    line: String,
    code: i32,
    printed: Vec<String>,
}

fn calls(release: &'static str, name: &str) -> Vec<Call> {
    let mut calls: Vec<Call> = Vec::new();
    let recorded = std::fs::read_to_string(folder(release).join(format!("calls/{name}.txt"))).unwrap();
    let corrections = CORRECTIONS.iter().filter(|correction| correction.0 == name);
    for line in corrections.fold(recorded, |text, (_, wrong, right)| text.replace(wrong, right)).lines() {
        match line.strip_prefix("$ ").and_then(|call| call.rsplit_once(" -> ")) {
            Some((line, code)) => {
                calls.push(Call { release, line: line.into(), code: code.parse().unwrap(), printed: Vec::new() })
            }
            None => calls.last_mut().unwrap().printed.push(line.into()),
        }
    }
    calls
}

/// Whether `now` has every field of `then`, with the same value.
fn keeps(then: &Value, now: &Value) -> bool {
    match (then, now) {
        (Value::String(prose), Value::String(_) | Value::Array(_)) if prose == "…" => true,
        (Value::Object(then), Value::Object(now)) => {
            // A corrected result: an allocation that is not stable was called renegotiation-proof.
            let is_unstable = then.get("blocking").and_then(Value::as_array).is_some_and(|pairs| !pairs.is_empty());
            then.iter().all(|(key, then)| match key.as_str() {
                "renegotiation_proof" if is_unstable => now[key] == false,
                _ => now.get(key).is_some_and(|now| keeps(then, now)),
            })
        }
        (Value::Array(then), Value::Array(now)) => {
            then.len() == now.len() && then.iter().zip(now).all(|(then, now)| keeps(then, now))
        }
        _ => then == now,
    }
}

/// Split at spaces, except between double quotes.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let pieces = line.split('"').zip([false, true].into_iter().cycle());
    pieces.flat_map(|(piece, is_quoted)| if is_quoted { vec![piece] } else { piece.split_whitespace().collect() })
}

impl Call {
    /// Runs it again, with one word of its line replaced.
    fn assert_kept(&self, word: &str, replacement: &str) {
        let mut ran = Ran { code: 0, stdout: String::new(), stderr: String::new() };
        for command in self.line.split(" | ") {
            let mut arguments: Vec<&str> = words(command).collect();
            arguments.iter_mut().skip(1).filter(|given| **given == word).for_each(|given| *given = replacement);
            ran = run_in(&folder(self.release), &arguments, ran.stdout);
        }
        assert_eq!(ran.code, self.code, "{}\n{}", self.line, ran.stderr);
        if self.line.contains("--json") || self.line.contains("--format json") {
            let values = serde_json::Deserializer::from_str(&ran.stdout).into_iter();
            let values: Vec<Value> = values.map(Result::unwrap).collect();
            assert_eq!(values.len(), self.printed.len(), "{}", self.line);
            for (then, now) in self.printed.iter().zip(values) {
                assert!(keeps(&serde_json::from_str(then).unwrap(), &now), "{}\n{then}\n{now}", self.line);
            }
        } else if !self.printed.is_empty() {
            assert_eq!(ran.stdout.lines().count(), self.printed.len(), "{}", self.line);
            for (then, now) in self.printed.iter().zip(ran.stdout.lines()) {
                let has_more_columns = self.line.contains("csv") && now.starts_with(&format!("{then},"));
                assert!(now == then || has_more_columns, "{}\n{then}\n{now}", self.line);
            }
        }
    }
}

#[test]
fn the_built_in_scenarios_run_as_they_did() {
    for (release, name) in scenarios() {
        calls(release, &name).iter().for_each(|call| call.assert_kept(&name, &name));
    }
}

#[test]
fn stored_scenarios_run_as_they_did() {
    for (release, name) in scenarios() {
        calls(release, &name).iter().for_each(|call| call.assert_kept(&name, &format!("scenarios/{name}.ron")));
    }
}

#[test]
fn every_command_and_flag_still_works() {
    let folder = tempfile::tempdir().unwrap();
    let scratch = folder.path().join("out.ron");
    for (release, _) in RELEASES {
        calls(release, "flags").iter().for_each(|call| call.assert_kept("SCRATCH", scratch.to_str().unwrap()));
    }
}

#[test]
fn typed_lists_and_imports_give_the_same_matchings() {
    calls("1adecfc", "imports").iter().for_each(|call| call.assert_kept("", ""));
}

#[test]
fn finished_lessons_keep_their_marks() {
    let picker = |keys| run_in(&folder("1adecfc"), &["screenshot", "--size", "120x100", "--keys", keys], "").stdout;
    let path_and_library = [picker(""), picker("/ ")].map(|screen| {
        let marked = screen.lines().skip(1).filter(|line| line.contains('✓'));
        Vec::from_iter(marked.filter_map(|line| Some(line.split('┃').nth(1)?.split_whitespace().last()?.to_owned())))
    });
    assert_eq!(path_and_library, [&["proposals"][..], &["proposals", "gale-shapley", "first-competition"]]);
}

#[test]
fn the_library_steps_as_it_did() {
    for (release, name) in scenarios() {
        let calls = calls(release, &name);
        let printed = |command: &str| {
            let call = calls.iter().find(|call| call.line.starts_with(command)).unwrap();
            call.printed.iter().map(|line| serde_json::from_str::<Value>(line).unwrap())
        };
        let mut machine = Scenario::load(&name).unwrap().machine();
        for then in printed("trace") {
            let step = machine.step().unwrap();
            assert!(then["step"] == step.number() && then["event"] == step.kind(), "{name}: {then}");
            assert!(then["agents"] == Value::from(step.agents()) && !step.sentence().is_empty(), "{name}: {then}");
        }
        let result = printed("solve").next().unwrap();
        assert_eq!(result["status"], machine.finish().key());
        assert!(keeps(&result, &serde_json::from_str(&machine.result_json().unwrap()).unwrap()), "{name}");
    }
}

/// Most of this is checked by compiling.
#[test]
fn the_library_keeps_its_signatures() {
    fn is_a_value<T: Clone + std::fmt::Debug + Send + Sync + Unpin + 'static>() {}
    fn is_shared<T: Send + Sync + std::fmt::Debug>() {}
    fn survives_a_panic<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    fn is_an_error<T: std::error::Error>() {}
    fn is_a_tag<T: Copy + Eq>() {}
    let _ = (is_a_value::<Scenario>, is_a_value::<Machine>, is_a_value::<LoadError>, is_a_value::<Status>);
    let _ = (survives_a_panic::<Scenario>, survives_a_panic::<Machine>, survives_a_panic::<Step<'_>>);
    let _ = (is_shared::<Step<'_>>, is_an_error::<LoadError>, is_a_tag::<Status>);

    let _: fn(PathBuf) -> Result<Scenario, LoadError> = Scenario::load;
    let _: fn(&str) -> Result<Scenario, LoadError> = Scenario::parse;
    let _: fn(&Scenario) -> Machine = Scenario::machine;
    let _: fn(&Scenario, u16, u16) -> Result<Screen, LoadError> = Scenario::screen;
    let _: fn(&mut Machine) -> Option<Step<'_>> = Machine::step;
    let _: fn(&mut Machine) -> Status = Machine::finish;
    let _: fn(&Machine) -> Option<Status> = Machine::status;
    let _: fn(&Machine) -> u64 = Machine::steps;
    let _: fn(&Machine, &str) -> Option<f64> = Machine::payoff;
    let _: fn(&Machine) -> Option<String> = Machine::result_json;
    let _: fn(&Step<'static>) -> u64 = Step::number;
    let _: fn(&Step<'static>) -> &'static str = Step::kind;
    let _: for<'a> fn(&'a Step<'static>) -> Vec<&'a str> = Step::agents;
    let _: fn(&Step<'static>) -> String = Step::sentence;
    let _: fn(&mut Screen, &str) -> Result<(), String> = Screen::press;
    let _: fn(&mut Screen, u16, u16) = Screen::resize;
    let _: fn(&Screen) -> String = Screen::text;
    let _: fn() -> ExitCode = matchstep::run_command_line;

    use Status::{Cycle, NoEquilibrium, NoStableAllocation, Stable, StepLimit, Undecided, Unstable};
    assert_eq!(
        [Stable, Unstable, NoStableAllocation, Cycle, NoEquilibrium, Undecided, StepLimit].map(Status::key),
        ["stable", "unstable", "no_stable_allocation", "cycle", "no_equilibrium", "undecided", "step_limit"]
    );
}
