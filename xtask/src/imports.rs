//! Checks that the library's modules import each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Result, bail};

/// A module's path below the crate, such as `["model", "game"]`.
type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

pub fn check(sources: &Path) -> Result<()> {
    let mut files = BTreeMap::new();
    read_modules(sources, &[], &mut files)?;
    match find_circle(&between_siblings(&files)) {
        Some(circle) => bail!("these modules import each other in a circle: {}", circle.join(" → ")),
        None => Ok(()),
    }
}

/// Tests are left out, as they may use any module.
fn read_modules(folder: &Path, parent: &[String], files: &mut BTreeMap<Module, String>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if name.contains("test") {
            continue;
        }
        let mut module = parent.to_vec();
        if name != "mod" && name != "lib" {
            module.push(name);
        }
        if path.is_dir() {
            read_modules(&path, &module, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path)?;
            let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
            files.insert(module, before_tests.to_owned());
        }
    }
    Ok(())
}

/// The paths from the crate's root that a module's code names with `crate::` or `super::`.
fn named_paths(module: &[String], text: &str) -> Vec<Module> {
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':'));
    let relative = words.filter(|word| word.starts_with("crate::") || word.starts_with("super::"));
    let resolve = |word: &str| {
        let mut path = module.to_vec();
        for segment in word.split("::") {
            match segment {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                name => path.push(name.to_owned()),
            }
        }
        path
    };
    relative.map(resolve).collect()
}

/// Each import counts between the two modules at which its ends' paths part, so folders are checked as files are.
fn between_siblings(files: &BTreeMap<Module, String>) -> Imports {
    let mut imports = Imports::new();
    for (module, text) in files {
        for path in named_paths(module, text) {
            let Some(parting) = module.iter().zip(&path).position(|(ours, theirs)| ours != theirs) else {
                continue;
            };
            let imported = &path[..=parting];
            if files.contains_key(imported) {
                imports.entry(module[..=parting].to_vec()).or_default().insert(imported.to_vec());
            }
        }
    }
    imports
}

fn find_circle(imports: &Imports) -> Option<Vec<String>> {
    let mut left = imports.clone();
    // A module whose imports have all been removed is in no circle.
    while let Some(leaf) =
        left.keys().find(|module| left[*module].iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&leaf.clone());
    }
    let mut walked = vec![left.keys().next()?];
    loop {
        let next = left[*walked.last()?].iter().find(|other| left.contains_key(*other))?;
        let first_visit = walked.iter().position(|module| *module == next);
        walked.push(next);
        if let Some(start) = first_visit {
            return Some(walked[start..].iter().map(|module| module.join("::")).collect());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn circle_in(files: &[(&str, &str)]) -> Option<Vec<String>> {
        let module = |path: &str| path.split('/').map(String::from).collect();
        let files = files.iter().map(|(path, text)| (module(path), text.to_string())).collect();
        find_circle(&between_siblings(&files))
    }

    #[test]
    fn a_circle_through_a_folder_is_found() {
        let one_way = [("a", "use crate::b::x::X;"), ("b", ""), ("b/x", "use super::y::Y;")];
        assert_eq!(circle_in(&[&one_way[..], &[("b/y", "// See crate::a.")]].concat()), None);
        let back = circle_in(&[&one_way[..], &[("b/y", "fn f() { crate::a::g() }")]].concat());
        assert_eq!(back.unwrap(), ["a", "b", "a"]);
    }
}
