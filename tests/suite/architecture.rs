//! The rules of docs/architecture.md that the compiler does not enforce.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::fixture::*;

/// A module, as the names on the way to it from the root of its crate.
type Module = Vec<String>;

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// The source of each module in a folder and below it, without its unit tests.
fn read_modules(folder: &Path, parent: &Module, modules: &mut BTreeMap<Module, String>) {
    for path in entries(folder) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let mut module = parent.clone();
        if !["mod", "lib", "main"].contains(&name.as_str()) {
            module.push(name);
        }
        if path.is_dir() {
            read_modules(&path, &module, modules);
        } else {
            let source = fs::read_to_string(&path).unwrap();
            modules.insert(module, source.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned());
        }
    }
}

/// The full paths that the `use` lines of a module name within its own crate.
fn imports(module: &Module, source: &str) -> Vec<Module> {
    let mut found = Vec::new();
    for statement in source.split("\nuse ").skip(1) {
        let tree = statement.split(';').next().unwrap();
        let (prefix, list) = tree.split_once('{').unwrap_or((tree, ""));
        if !prefix.starts_with("crate::") && !prefix.starts_with("super::") {
            continue;
        }
        for item in list.trim_end_matches('}').split(',') {
            let mut path = module.clone();
            for name in prefix.split("::").chain(item.trim().split("::")) {
                match name {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    "" => {}
                    _ => path.push(name.to_owned()),
                }
            }
            found.push(path);
        }
    }
    found
}

/// The folders that import themselves by way of the files and folders beside them.
fn folders_in_cycles(modules: &BTreeMap<Module, String>) -> Vec<Module> {
    // An import is an edge between the two siblings at which the paths of its ends part.
    let mut edges = BTreeSet::new();
    for (module, source) in modules {
        for import in imports(module, source) {
            if let Some(depth) = module.iter().zip(&import).position(|(from, to)| from != to) {
                edges.insert((module[..=depth].to_vec(), import[..=depth].to_vec()));
            }
        }
    }

    let is_in_a_cycle = |start: &Module| {
        let (mut reached, mut open) = (BTreeSet::new(), vec![start]);
        while let Some(module) = open.pop() {
            let targets = edges.iter().filter(|(from, _)| from == module).map(|(_, to)| to);
            open.extend(targets.filter(|target| reached.insert(*target)));
        }
        reached.contains(start)
    };
    let is_folder = |module: &Module| modules.keys().any(|other| other != module && other.starts_with(module));
    modules.keys().filter(|module| is_folder(module) && is_in_a_cycle(module)).cloned().collect()
}

#[test]
fn no_folder_is_in_a_cycle_of_imports() {
    for package in entries(&in_repository("crates")).chain([in_repository("")]) {
        let mut modules = BTreeMap::new();
        read_modules(&package.join("src"), &Module::new(), &mut modules);
        assert_eq!(folders_in_cycles(&modules), Vec::<Module>::new(), "in {}", package.display());
    }
}

#[test]
fn a_cycle_through_a_file_is_found() {
    let sources = [("a", ""), ("a/inner", "\nuse crate::{b, c};"), ("b", "\nuse super::a::inner::Item;"), ("c", "")];
    let modules = sources.map(|(path, source)| (path.split('/').map(str::to_owned).collect(), source.to_owned()));
    assert_eq!(folders_in_cycles(&modules.into()), [["a"]]);
}

#[test]
fn the_solvers_depend_on_neither_polars_nor_the_spec() {
    let solvers = ["base", "arithmetic", "calculus", "optimiser", "laws", "measures", "logic", "markov"];
    for name in solvers {
        let manifest = fs::read_to_string(in_repository(&format!("crates/{name}/Cargo.toml"))).unwrap();
        assert!(!manifest.contains("polars"), "{name} depends on polars");
        for dependency in manifest.lines().filter_map(|line| line.strip_prefix("relitab-")) {
            assert!(solvers.contains(&dependency.split('.').next().unwrap()), "{name} depends on {dependency}");
        }
    }
}
