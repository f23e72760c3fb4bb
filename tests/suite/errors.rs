//! Snapshots of error reports.
//!
//! `tests/snapshots/errors.txt` holds scripts, each followed by `---` and its report, with `===`
//! between the cases. `UPDATE_SNAPSHOTS=1 cargo test` rewrites the reports.

use crate::support::fail;

#[test]
fn reports_match_their_snapshots() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/snapshots/errors.txt");
    let stored = std::fs::read_to_string(path).unwrap();
    let current = |case: &str| {
        let script = case.split("---\n").next().unwrap();
        format!("{script}---\n{}", fail(script))
    };
    let cases: Vec<_> = stored.split("===\n").map(|case| (case, current(case))).collect();
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        let cases: Vec<_> = cases.iter().map(|case| case.1.as_str()).collect();
        return std::fs::write(path, cases.join("===\n")).unwrap();
    }
    for (stored, current) in cases {
        assert!(stored == current, "expected:\n{stored}\ngot:\n{current}");
    }
}
