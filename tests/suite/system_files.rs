//! System files, as people write them and as the command answers them.

use std::process::Output;

use crate::support::{printed, rasir, reported, run, run_files};

fn answered(text: &str, flags: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.ms"), text).unwrap();
    rasir(folder.path()).arg("a.ms").args(flags).output().unwrap()
}

#[test]
fn every_spelling_gives_the_same_basis() {
    for text in [
        "x,y\n0\nx^2-1/4,\ny-x\n",
        "\u{feff}# two points\r\nx, y\r\n0\r\nx**2 == 0.25, // half\r\ny = x;\r\n",
        "[x,y]\n\n0\n[4*(x-1/2)*(x+1/2),\n y-x,\n]:",
        "x,\ny\n0\nx^2-2.5e-1,\ny\n-x,",
    ] {
        assert_eq!(printed(&answered(text, &[])), "x-y\n4*y^2-1", "{text}");
    }
    let indexed = answered("_xx[1],_xx[2]\n7\n_xx[1]^2-2,\n_xx[2]-_xx[1]\n", &["--order", "lex"]);
    assert_eq!(printed(&indexed), "_xx[2]^2+5\n_xx[1]+6*_xx[2]");
}

#[test]
fn faults_are_reported_with_their_line() {
    for (text, line, cause) in [
        ("x,y\n6\nx\n", 2, "0 or a prime"),
        ("x,x\n0\nx\n", 1, "listed twice"),
        ("x,y\n0\nx^2-1\ny-x\n", 4, "lacks a `,`"),
        ("x,y\n0\nx,\ny>0\n", 4, "equations only"),
        ("x,y\n0\nx2y-1,\ny-x\n", 3, "x2y is not among the variables"),
    ] {
        let report = reported(&answered(text, &["--strict"]));
        assert!(report.contains(cause) && report.contains(&format!("a.ms:{line}:")), "{report}");
    }
}

#[test]
fn solutions_come_as_text_or_json() {
    let system = "x,y\n0\n(3*x-1)*(x^2+1),\ny^2-2\n";
    assert_eq!(
        printed(&answered(system, &["--real", "--digits", "5"])).replace("0.33333", "1/3"),
        "x = 1/3, y = -1.4142\nx = 1/3, y = 1.4142"
    );
    let json = printed(&answered("x\n0\n3*x-10^30\n", &["--solve", "--json"]));
    assert!(json.contains("[\"1000000000000000000000000000000/3\"]"), "{json}");
    assert!(printed(&answered(system, &["--json"])).contains("\"y^2-2\""));
}

#[test]
fn solutions_come_in_closed_form_too() {
    assert_eq!(printed(&answered("x\n0\nx^2-2\n", &["--exact"])), "x = -2^(1/2)\nx = 2^(1/2)");
    assert_eq!(printed(&answered("x,y\n0\nx*y-1\n", &["--families"])), "x = 1/y, y = y");
    assert!(reported(&answered("x,y\n0\nx*y-1\n", &["--solve"])).contains("--families"));
    let line = |flags: &[&str]| {
        printed(&answered("x\n0\na*x-1\n", &[&["--parameters", "a"], flags].concat()))
    };
    assert_eq!(line(&["--solve"]), "x = 1/a");
    assert!(line(&["--cases"]).contains("a != 0 | x = 1/a"));
    let json: serde_json::Value = serde_json::from_str(&line(&["--cases", "--json"])).unwrap();
    assert_eq!(
        json["cases"][0],
        serde_json::json!({"condition": "a @!= 0", "solutions": [["1/a"]]})
    );
}

#[test]
fn what_msolve_would_misread_is_warned_of_when_written() {
    let said = |f: &str, p: &str| {
        let output =
            run_files(&[("a.rr", format!("write_system(\"a.ms\", [{f}], [x], {p})$").as_bytes())]);
        String::from_utf8_lossy(&output.stderr).into_owned()
    };
    for (f, p, cause) in
        [("k*x-2", "0", "parameters"), ("x^65536", "0", "2^16"), ("x", "2147483659", "2^31")]
    {
        assert!(said(f, p).contains("warning") && said(f, p).contains(cause));
    }
    assert_eq!(said("x^65535", "2147483647"), "");
}

#[test]
fn any_nesting_that_is_saved_is_loaded() {
    let script = "for (L = [], I = 0; I < 200000; I++) L = [L]$ bsave(L, \"a\")$
        for (L = bload(\"a\"), I = 0; L != []; I++) L = L[0]$ I;";
    assert_eq!(run(script), "200000");
}
