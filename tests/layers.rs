//! Dependencies point down the table of layers in `docs/architecture.md`, and never up.

use std::fs;
use std::path::Path;

/// From the bottom up. The modules of one line do not use each other.
const LAYERS: &[&[&str]] = &[
    &["context"],
    &["arith"],
    &["poly"],
    &["lifting", "logic"],
    &["linear"],
    &["factor"],
    &["roots"],
    &["groebner"],
    &["route"],
    &["ideal"],
    &["parametric", "homology", "dmodule"],
    &["solve", "detection"],
    &["real"],
    &["picture", "syntax"],
    &["value"],
    &["interpreter"],
    &["bridge"],
    &["builtins"],
    &["api"],
    &["cli"],
    &["fuzzing"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|modules| modules.contains(&module))
}

/// The code in a file or folder, without tests and comments.
fn code(path: &Path) -> String {
    if path.is_dir() && !path.ends_with("tests") {
        return fs::read_dir(path).unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    if path.ends_with("tests.rs") || path.extension().is_none_or(|extension| extension != "rs") {
        return String::new();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines
        .filter(|line| !line.trim_start().starts_with("//"))
        .map(|line| line.to_owned() + "\n")
        .collect()
}

#[test]
fn no_module_uses_a_layer_above_it() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main", "error"].contains(&module) {
            continue;
        }
        let own = layer(module).unwrap_or_else(|| panic!("{module} has no layer"));
        for rest in code(&path).split("crate::").skip(1) {
            assert!(!rest.starts_with('{'), "{module} must name one module in each import");
            let used = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            let is_below = layer(used).is_none_or(|other| other < own);
            assert!(used == module || is_below, "{module} uses {used}");
        }
    }
}

/// The public API gives its own types the names of the engine's that they wrap, and each layer has its `Result`.
#[test]
fn no_two_types_share_a_name() {
    let mut names = std::collections::BTreeSet::new();
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap();
    for path in folders.map(|entry| entry.unwrap().path()) {
        for line in code(&path).lines().filter(|line| !line.starts_with(' ')) {
            let mut words = line
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !["", "pub", "super", "crate"].contains(word));
            if let (Some("struct" | "enum" | "trait" | "type"), Some(name)) =
                (words.next(), words.next())
            {
                let is_exempt =
                    name == "Result" || path.ends_with("api") && line.starts_with("pub ");
                assert!(is_exempt || names.insert(name.to_owned()), "two types are called {name}");
            }
        }
    }
    assert!(names.len() > 500);
}
