//! The project's own promises: the direction of imports, and examples in the docs that load.

use std::path::{Path, PathBuf};

/// A module is a folder, or else one file.
fn files_of(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path.with_extension("rs")] };
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_of(&path) } else { vec![path] }).collect()
}

#[test]
fn no_module_imports_one_to_its_right() {
    const ORDER: [&str; 17] = [
        "text",
        "signals",
        "files",
        "number",
        "game",
        "market",
        "scenario",
        "check",
        "algorithm",
        "timeline",
        "diagnose",
        "explain",
        "panes",
        "tui",
        "report",
        "api",
        "cli",
    ];
    const APART: [(&str, &str); 4] =
        [("check", "scenario"), ("algorithm", "scenario"), ("timeline", "scenario"), ("report", "tui")];
    for (place, module) in ORDER.into_iter().enumerate() {
        let forbidden =
            || ORDER[place + 1..].iter().chain(APART.iter().filter(move |pair| pair.0 == module).map(|pair| &pair.1));
        for path in files_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module))
            .iter()
            .filter(|path| !path.ends_with("tests.rs"))
        {
            let text = std::fs::read_to_string(path).unwrap();
            for other in forbidden() {
                let mut groups = text.lines().filter_map(|line| line.strip_prefix("use crate::{"));
                assert!(
                    !text.contains(&format!("crate::{other}")) && !groups.any(|group| group.contains(other)),
                    "{path:?} imports {other}"
                );
            }
        }
    }
}

#[test]
fn the_documented_scenarios_load() {
    let text = [include_str!("../../README.md"), include_str!("../../docs/scenarios.md")].concat();
    let examples: Vec<&str> = text.split("```ron").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert_eq!(examples.len(), 5);
    for example in examples {
        assert_eq!(
            matchstep::Scenario::parse(example).unwrap().machine().finish(),
            matchstep::Status::Stable,
            "{example}"
        );
    }
}
