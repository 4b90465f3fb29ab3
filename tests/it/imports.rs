//! Which file may import which: layers go one way, and no files import each other.

use std::collections::BTreeMap;
use std::path::Path;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

const LAYERS: [&str; 23] = [
    "order",
    "text",
    "tokens",
    "signals",
    "files",
    "number",
    "formula",
    "game",
    "market",
    "change",
    "scenario",
    "check",
    "machine",
    "view",
    "algorithms",
    "run",
    "diagnose",
    "workbench",
    "ui",
    "terminal",
    "report",
    "api",
    "cli",
];
/// The first of each may not import the second, though it lies to its left.
const APART: [(&str, &str); 6] = [
    ("check", "scenario"),
    ("machine", "scenario"),
    ("algorithms", "scenario"),
    ("report", "ui"),
    ("report", "terminal"),
    ("api", "terminal"),
];

type Module = Vec<String>;

/// Each module's code, without its comments and tests.
fn read(folder: &Path, parent: &[String], code: &mut BTreeMap<Module, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module: Module = parent.iter().cloned().chain((name != "mod").then(|| name.to_owned())).collect();
        if path.is_dir() {
            read(&path, &module, code);
        } else if path.extension().unwrap() == "rs" && !["tests", "testing", "lib", "main"].contains(&name) {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.split("\nmod tests {").next().unwrap().lines();
            code.insert(module, lines.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n"));
        }
    }
}

fn code() -> BTreeMap<Module, String> {
    let mut code = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut code);
    code
}

/// Every `a::b` in the text, with `a::{b, c}` as two.
fn paths(text: &str) -> Vec<Module> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let mut found = Vec::new();
    for chunk in text.split(';') {
        let (head, group) = chunk.split_once("::{").unwrap_or((chunk, ""));
        let mut words: Vec<String> = head.split(|c| !is_word(c)).map(String::from).collect();
        if !group.is_empty() {
            let stem = words.pop().unwrap();
            words.extend(group.split(',').map(|item| format!("{stem}::{}", item.trim().trim_end_matches('}'))));
        }
        found.extend(
            words.iter().filter(|word| word.contains("::")).map(|word| word.split("::").map(String::from).collect()),
        );
    }
    found
}

/// The module that defines what `path` names from inside `from`, seeing through re-exports.
fn home(code: &BTreeMap<Module, String>, from: &[String], path: &[String]) -> Module {
    let Some((first, rest)) = path.split_first() else { return from.to_vec() };
    let child = [from, &path[..1]].concat();
    match first.as_str() {
        "crate" => home(code, &[], rest),
        "super" => home(code, &from[..from.len() - 1], rest),
        _ if code.contains_key(&child) => home(code, &child, rest),
        _ => {
            let statements = code.get(from).into_iter().flat_map(|text| text.split(';'));
            let mut imports = statements.filter(|line| line.contains("use ")).flat_map(paths);
            match imports.find(|import| import.last() == Some(first) && import[0] != *first) {
                Some(import) => home(code, from, &import),
                None => from.to_vec(),
            }
        }
    }
}

/// Each module with one that it imports. A module's own parent does not count: the two are one unit.
fn imports(code: &BTreeMap<Module, String>) -> Vec<(&Module, Module)> {
    let edges = code.iter().flat_map(|(module, text)| {
        let statements = text.split(';').filter(|line| !line.contains("pub use "));
        statements.flat_map(paths).map(move |path| (module, home(code, module, &path)))
    });
    edges.filter(|(from, to)| !from.starts_with(to)).collect()
}

#[test]
fn no_layer_imports_one_to_its_right() {
    let (code, place) = (code(), |module: &Module| LAYERS.iter().position(|&layer| layer == module[0]).unwrap());
    let imports = imports(&code);
    assert!(imports.len() > 1000);
    for (from, to) in imports {
        assert!(place(from) >= place(&to) && !APART.contains(&(&from[0], &to[0])), "{from:?} imports {to:?}");
    }
}

#[test]
fn no_files_import_each_other() {
    let code = code();
    let modules: Vec<&Module> = code.keys().collect();
    let node = |module: &Module| NodeIndex::new(modules.binary_search(&module).unwrap());
    let graph = DiGraph::<(), ()>::from_edges(imports(&code).iter().map(|(from, to)| (node(from), node(to))));
    let rings = kosaraju_scc(&graph).into_iter().filter(|ring| ring.len() > 1);
    let named =
        |ring: Vec<NodeIndex>| ring.iter().map(|node| modules[node.index()].join("/")).collect::<Vec<_>>().join(" ");
    assert_eq!(rings.map(named).collect::<Vec<_>>(), [""; 0]);
}

/// The layers whose code has this text.
fn layers_with(text: &str) -> Vec<String> {
    let mut layers: Vec<String> =
        code().into_iter().filter(|(_, code)| code.contains(text)).map(|(module, _)| module[0].clone()).collect();
    layers.dedup();
    layers
}

#[test]
fn only_the_command_line_knows_clap() {
    assert_eq!(layers_with("clap::"), ["cli"]);
}

#[test]
fn only_the_terminal_knows_crossterm_the_editor_and_the_watcher() {
    for text in ["crossterm", "notify::", "process::{Command"] {
        assert_eq!(layers_with(text), ["terminal"], "{text}");
    }
}

/// So a browser can run it. Reading a scenario is left to the front end, which `scenario` serves.
#[test]
fn the_workbench_and_all_that_it_drives_use_no_clock_file_or_thread() {
    let may_use_them = ["signals", "files", "scenario", "ui", "terminal", "api", "cli"];
    for text in ["std::time", "std::fs", "std::env", "thread", "files::", "signals::", "Scenario::load", "Input::open"]
    {
        assert!(layers_with(text).iter().all(|layer| may_use_them.contains(&layer.as_str())), "{text}");
    }
}

#[test]
fn only_the_list_names_an_algorithms_folder() {
    let code = code();
    let is_folder = |module: &Module| {
        module.len() > 1
            && module[0] == "algorithms"
            && code.contains_key(&[&module[..2], &["machine".into()]].concat())
    };
    let from_outside = imports(&code).into_iter().filter(|(from, to)| from[0] != "algorithms" && is_folder(to));
    assert_eq!(from_outside.collect::<Vec<_>>(), []);
}
