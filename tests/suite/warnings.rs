//! Warnings of input that is accepted but probably not meant.

use crate::support::{printed, rasir, reported, run_files};

/// The standard error of a successful run of the first of `files`.
fn said_by(files: &[(&str, &[u8])]) -> String {
    let output = run_files(files);
    printed(&output);
    String::from_utf8_lossy(&output.stderr).into_owned()
}

fn said(script: &str) -> String {
    said_by(&[("a.rr", script.as_bytes())])
}

#[test]
fn an_assignment_within_the_expression_sets_its_variable() {
    for script in [
        "groebner([J = x+1, J^2]);",
        "groebner([deg(J = x+1, x)*J]);",
        "F = [J = x, J^2]$ groebner(F);",
    ] {
        assert_eq!(said(script), "", "{script}");
    }
}

#[test]
fn each_mistake_is_named_once() {
    for (script, cause) in [
        ("groebner([x^2-1, x==y]);", "`@==`"),
        ("F = [x>0]$ G = append(F, [y])$ groebner(G);", "`@>`"),
        ("E = x<=y$ V = newvect(1)$ V[0] = E$ groebner(V);", "`@<=`"),
        ("P = X^2+y$ X = 1$ groebner([P]);", "X has never been set"),
        ("def f() { F = [A*x-1]; return nd_gr(F, [x], 0, 0); } f(); f();", "A has never been set"),
        ("for (I = 0; I < 3; I++) groebner([x]|ord=2);", "did you mean order?"),
        ("map(groebner, [[x], [y]]|char=2);", "did you mean mod?"),
        ("for (I = 2; I < 4; I++) groebner([x-dsqrt(I)]);", "decimal, -1.4142135623730951"),
    ] {
        let said = said(script);
        assert!(said.contains(cause) && said.matches("warning:").count() == 1, "{script}\n{said}");
    }
}

#[test]
fn what_is_meant_stays_quiet() {
    for script in [
        "I = 1$ groebner([(I==1)*x-1, 0.1*y]);",
        "for (I = 0; I < 2; I++) S = S+x^I; groebner([S]);",
        "F = [x==y]$ print(F)$ F = [x-y]$ groebner(F);",
        "extern A$ def f() { return groebner([A]); } A = x$ f();",
        "def f() { return groebner([x]|option_list=getopt()); } f(|verbose=1);",
        "ctrl(\"warnings\", 0)$ groebner([x==y]);",
    ] {
        assert_eq!(said(script), "", "{script}");
    }
    let library = b"def f() { return groebner([X+x]|speed=1); } end$";
    assert_eq!(said_by(&[("a.rr", b"load(\"./b.rr\")$ f();"), ("b.rr", library)]), "");
}

#[test]
fn strict_mode_stops_at_a_warning() {
    let mut command = rasir(&std::env::temp_dir());
    let output = command.args(["--strict", "-e", "groebner([x==y]);"]).output().unwrap();
    assert!(reported(&output).contains("error: `==` compares") && output.stdout.is_empty());
}
