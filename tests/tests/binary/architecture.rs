//! What `docs/architecture.md` says about the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use tfae_tests::repository;

/// The source files under `path`, without tests, each with its text.
pub(crate) fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    match fs::read_dir(path) {
        _ if path.file_stem().is_some_and(|stem| stem.to_string_lossy().starts_with("test")) => {
            Vec::new()
        }
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|it| it == "rs") => {
            vec![(path.into(), fs::read_to_string(path).unwrap())]
        }
        Err(_) => Vec::new(),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_')
}

/// The module of each name that the root in `folder` exports again.
fn homes(folder: &Path) -> BTreeMap<String, String> {
    let root = fs::read_to_string(folder.join("lib.rs")).unwrap_or_default();
    let exports = root
        .split("pub use ")
        .skip(1)
        .map(|it| Vec::from_iter(words(it.split(';').next().unwrap())));
    exports
        .flat_map(|path| {
            Vec::from_iter(
                path.iter()
                    .filter(|it| it.starts_with(char::is_uppercase))
                    .map(|name| (name.to_string(), path[0].to_string())),
            )
        })
        .collect()
}

/// For each module directly in `folder`, the others that it names. `prefix` is the folder's path.
fn dependencies(folder: &str, prefix: &str) -> BTreeMap<String, BTreeSet<String>> {
    let folder = repository().join(folder);
    let homes = homes(&folder);
    let mut graph = BTreeMap::<String, BTreeSet<String>>::new();
    for (path, text) in sources(&folder) {
        let path = path.strip_prefix(&folder).unwrap();
        let module = Path::new(path.iter().next().unwrap()).file_stem().unwrap().to_str().unwrap();
        let is_child =
            path.iter().count() == 1 || path.iter().count() == 2 && path.ends_with("mod.rs");
        let text = if is_child { text.replace("super::", prefix) } else { text };
        let named = text.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => words(list.split(';').next().unwrap()).collect(),
            None => words(rest).take(1).collect::<Vec<_>>(),
        });
        graph.entry(module.into()).or_default().extend(
            named
                .map(|it| homes.get(it).map_or(it, String::as_str))
                .filter(|&it| it != module)
                .map(String::from),
        );
    }
    graph
}

#[test]
fn no_modules_form_a_cycle() {
    for (folder, prefix) in [
        ("syntax/src", "crate::"),
        ("analysis/src", "crate::"),
        ("server/src", "crate::"),
        ("server/src/lsp", "crate::lsp::"),
    ] {
        let mut graph = dependencies(folder, prefix);
        assert!(graph.values().flatten().any(|used| graph.contains_key(used)), "{folder}");
        // Peels off the modules that use none of those left.
        while let Some(lowest) =
            graph.iter().find(|(_, used)| !used.iter().any(|it| graph.contains_key(it)))
        {
            graph.remove(&lowest.0.clone());
        }
        assert!(graph.is_empty(), "a cycle in {folder}: {graph:?}");
    }
}

#[test]
fn each_folder_uses_just_those_that_the_manuals_table_says() {
    let page = fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|it| !it.contains("| may use |"))
        .skip(2)
        .take_while(|it| it.starts_with('|'));
    let folders = |cell: &str| {
        BTreeSet::from_iter(cell.split('`').filter_map(|it| it.strip_suffix('/')).map(String::from))
    };
    let row = |row: &str| {
        let cells = Vec::from_iter(row.split('|'));
        (folders(cells[1]).pop_first().unwrap(), folders(cells[3]))
    };
    let table = BTreeMap::from_iter(rows.map(row));
    let mut actual = dependencies("analysis/src", "crate::");
    actual.remove("lib");
    let names = BTreeSet::from_iter(actual.keys().cloned());
    actual.values_mut().for_each(|used| used.retain(|it| names.contains(it)));
    assert_eq!(table, actual);
    assert!(table.len() <= 12);
}

#[test]
fn no_folder_but_that_of_the_features_has_more_than_sixteen_files() {
    let mut counts = BTreeMap::<PathBuf, usize>::new();
    for (path, _) in sources(&repository().join("analysis/src")) {
        *counts.entry(path.parent().unwrap().into()).or_default() += 1;
    }
    assert!(counts.len() > 12);
    counts.retain(|folder, count| *count > 16 && !folder.ends_with("ide"));
    assert_eq!(counts, BTreeMap::new());
}

#[test]
fn the_name_of_a_type_means_one_thing() {
    let mut homes = BTreeMap::<String, Vec<PathBuf>>::new();
    for (path, text) in sources(&repository().join("analysis/src")) {
        for line in text.lines().filter(|it| !it.starts_with([' ', '/'])) {
            let mut rest =
                words(line).skip_while(|it| !["struct", "enum", "type", "trait"].contains(it));
            let name = rest.nth(1).filter(|it| it.starts_with(char::is_uppercase));
            name.inspect(|&it| homes.entry(it.into()).or_default().push(path.clone()));
        }
    }
    assert!(homes.len() > 100);
    homes.retain(|_, paths| paths.len() > 1);
    assert_eq!(homes, BTreeMap::new());
}

/// The rules that are named at the end of a bar, or after "Likewise:", in the comments under `path`.
fn cited(path: &str) -> BTreeSet<String> {
    let mut cited = BTreeSet::new();
    for (_, text) in sources(&repository().join(path)) {
        let mut is_listing = false;
        for line in text.lines() {
            let comment = line.trim().strip_prefix("///").unwrap_or_default();
            is_listing = comment.contains("Likewise:") || is_listing && !comment.is_empty();
            let names =
                comment.split([' ', ',', '.']).filter(|_| is_listing || comment.contains('─'));
            cited.extend(names.map(String::from));
        }
    }
    cited
}

#[test]
fn every_rule_is_cited_by_a_function() {
    let table = fs::read_to_string(repository().join("analysis/src/terms/rule.rs")).unwrap();
    let table = table.split_once("enum Rule {").unwrap().1.split_once('}').unwrap().0;
    let [typing, evaluation, subtyping] = ["program/check", "run/interpreter", "program/types"]
        .map(|it| cited(&format!("analysis/src/{it}")));
    let mut heading = "";
    let mut count = 0;
    for line in table.lines().map(str::trim) {
        heading = line.strip_prefix("// ").unwrap_or(heading);
        let names = line.split('"').nth(1).unwrap_or(line).split([',', ' ']);
        for name in names.filter(|name| !name.is_empty() && !line.starts_with("//")) {
            let is_cited = match heading {
                "Of typing only." => typing.contains(&format!("τ-{name}")),
                "Of evaluation only." => evaluation.contains(name),
                "Of subtyping." => subtyping.contains(name),
                "Of worksheets only." => {
                    rules_text().iter().any(|rule| rule.contains(&format!("─ τ-{name}")))
                }
                _ => typing.contains(&format!("τ-{name}")) && evaluation.contains(name),
            };
            assert!(is_cited, "no function has the bars of {name}");
            count += 1;
        }
    }
    assert!(count > 40);
}

/// The paragraphs of `text` that have a bar, each without its margins and comments.
fn drawings(text: &str) -> Vec<String> {
    let lines =
        text.lines().map(str::trim).map(|line| if line.starts_with("// ") { "" } else { line });
    let text = Vec::from_iter(lines).join("\n");
    text.split("\n\n").filter(|it| it.contains("───")).map(|it| it.trim().into()).collect()
}

fn rules_text() -> Vec<String> {
    let files = fs::read_dir(repository().join("analysis/src/rules/text")).unwrap();
    files.flat_map(|file| drawings(&fs::read_to_string(file.unwrap().path()).unwrap())).collect()
}

#[test]
fn the_bars_in_the_code_and_in_the_manual_are_those_of_the_rules_text() {
    let mut drawn = Vec::new();
    for (_, text) in sources(&repository().join("analysis/src")) {
        let comments = text.lines().map(|line| line.trim().strip_prefix("///").unwrap_or_default());
        drawn.extend(drawings(&Vec::from_iter(comments).join("\n")));
    }
    let in_code = drawn.len();
    for page in fs::read_dir(repository().join("docs/languages")).unwrap() {
        let page = fs::read_to_string(page.unwrap().path()).unwrap();
        drawn.extend(
            page.split("```rules\n")
                .skip(1)
                .flat_map(|it| drawings(it.split("```").next().unwrap())),
        );
    }
    assert!(in_code > 50 && drawn.len() > in_code + 50, "{in_code} of {}", drawn.len());
    let rules = rules_text();
    drawn.retain(|it| !rules.contains(it));
    assert!(drawn.is_empty(), "{}", drawn.join("\n\n"));
}
