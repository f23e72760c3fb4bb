//! The function reference is current, and every example in it prints what it says.

use std::collections::HashSet;

use crate::support::{printed, rasir};

fn reference() -> String {
    printed(&rasir(&std::env::temp_dir()).arg("--reference").output().unwrap()) + "\n"
}

#[test]
fn the_stored_reference_is_current() {
    let stored = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md"));
    assert!(stored.unwrap() == reference(), "run `cargo run -- --reference > docs/reference.md`");
}

#[test]
fn every_example_prints_what_it_says() {
    let (reference, mut failures) = (reference(), Vec::new());
    let examples: Vec<_> = reference.split("```\n").skip(1).step_by(2).collect();
    assert!(examples.len() > 200);
    for example in examples {
        let (code, expected): (Vec<_>, Vec<_>) =
            example.lines().partition(|line| line.starts_with("> "));
        let code: Vec<_> = code.iter().map(|line| &line[2..]).collect();
        let folder = tempfile::tempdir().unwrap();
        let output = rasir(folder.path()).args(["-e", &code.join("\n")]).output().unwrap();
        let [got, report] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        if !output.status.success() || got.trim_end() != expected.join("\n").trim_end() {
            failures.push(format!("{example}but got\n{got}{report}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn names_are_unique_and_cross_references_lead_somewhere() {
    let (reference, mut names) = (reference(), HashSet::new());
    for heading in reference.lines().filter_map(|line| line.strip_prefix("### `")) {
        assert!(names.insert(heading.split('(').next().unwrap()), "{heading} is declared twice");
    }
    let joined = reference.replace('\n', " ");
    let listed_after = |words| {
        let lists = joined.split(words).skip(1).map(|rest: &str| rest.split("`.").next().unwrap());
        lists.flat_map(|list| list.split("`, `")).collect::<Vec<_>>()
    };
    names.extend(listed_after("Also called `"));
    let dangling: Vec<_> =
        listed_after("See also `").into_iter().filter(|name| !names.contains(name)).collect();
    assert!(dangling.is_empty(), "{dangling:?}");
}
