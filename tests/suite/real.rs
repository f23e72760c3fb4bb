//! Quantifiers, real classification, cells and extremes, as people type them.

use proptest::prelude::*;
use proptest::sample::select;

use crate::parametric::{seeded, systems};
use crate::support::{check, fail, printed, rasir, run};

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn one_count_of_real_solutions_holds_at_each_point(
        f in systems(&["1", "-1", "2", "a", "b", "a-1"]),
        more in select(&["@true", "x @> 0", "x+y @<= a", "x*y @!= b"][..]),
    ) {
        let script = format!(
            "F = {f}$ F = [F[0], F[1]]$ S = classify(cons({more}, F), [x,y] | real=1)$
             def count(F, More) {{
                 if (ideal_dim(F, [x,y]) < 1) return length(solve(cons(More, F), [x,y] | real=1));
                 for (C = cells(cons(More, F), [x,y]), L = C; L != []; L = cdr(L)) if (length(L[0][0])+length(L[0][1]) > 6) return -1;
                 return length(C);
             }}
             for (Passed = 0, A = -1; A < 3; A++) for (B = -1; B < 2; B++) for (L = S; L != []; L = cdr(L))
                 if (qe(subst(L[0][0], a, A, b, B)) == @true) Passed += L[0][1] == count(subst(F, a, A, b, B), subst({more}, a, A, b, B)) ? 1 : 100;
             Passed;"
        );
        prop_assert_eq!(run(&script), "12");
    }

    #[test]
    fn the_minimum_is_the_least_value(f in systems(&["1", "-1", "2", "-3"])) {
        let script = format!(
            "F = {f}$ C = x^2+y^2 @<= 4 @&& F[1] @<= subst(F[1], x, 1, y, 0)$ [M, Points] = minimize(F[0], C, [x,y] | exact=1)$
             [qe(ex([x,y], C @&& F[0] @< M)), qe(subst(C @&& F[0] @== M, x, Points[0][0], y, Points[0][1]))];"
        );
        prop_assert_eq!(run(&script), "[@false,@true]");
    }

    #[test]
    fn each_solution_lies_in_one_cell(f in systems(&["1", "-1", "2", "-3"]), test in select(&["@<", "@<=", "@=="][..])) {
        let script = format!(
            "F = {f}$ F = F[0] {test} 0 @&& F[1] @>= 0$ Cells = cells(F, [x,y])$
             def is_below(A, Sign, B) {{ return A == -@infty || B == @infty || (Sign == \"<\" ? A < B : A <= B); }}
             def has(Band, X) {{ return length(Band) == 3 ? Band[2] == X : is_below(Band[0], Band[1], X) && is_below(X, Band[3], Band[4]); }}
             def at(Band, X) {{ return length(Band) == 3 ? [0, 0, subst(Band[2], x, X)] : [subst(Band[0], x, X), Band[1], 0, Band[3], subst(Band[4], x, X)]; }}
             for (Wrong = 0, X = -2; X < 3; X++) for (Y = -2; Y < 3; Y++) {{
                 for (Found = 0, L = Cells; L != []; L = cdr(L)) Found += has(L[0][0], X) && has(at(L[0][1], X), Y);
                 Wrong += Found != (qe(subst(F, x, X, y, Y)) == @true);
             }}
             Wrong;"
        );
        prop_assert_eq!(run(&script), "0");
    }
}

#[test]
fn formulas_with_quantifiers_are_values() {
    check(&[
        (
            "F = all(x, ex([y,z], x @> y @impl z @== 0 @equiv y @< 0))$ F; eval_str(rtostr(F)) == F;",
            "all(x,ex([y,z],((x-y @> 0 @impl z @== 0) @equiv y @< 0)))\n1",
        ),
        ("a @> 0 @impl b @> 0 @impl c @> 0;", "(a @> 0 @impl (b @> 0 @impl c @> 0))"),
        (
            "F = ex(x, x @> a @repl a @== 1)$ bsave(F, \"f\")$ [bload(\"f\") == F, fop(F), vars(F)];",
            "[1,12,[a]]",
        ),
        ("subst(ex(x, x^2 @== a), x, 1, a, x);", "ex(x1,-x+x1^2 @== 0)"),
        (
            "print_tex_form(all([x,y], x @> 0 @impl y @> 0));",
            r"\forall x, y\, \left(x > 0 \Rightarrow y > 0\right)",
        ),
        ("qe(x @> 1 @&& ex(x, x @< 0));", "x-1 @> 0"),
    ]);
}

#[test]
fn answers_are_short() {
    check(&[
        ("qe(ex(x, a*x @== 1));", "a @!= 0"),
        ("qe(ex(x, x^2 @== 2 @&& x @> 0 @&& y @== x));", "(y @> 0 @&& y^2-2 @== 0)"),
        (
            "qe(all(e, e @> 0 @impl ex(d, d @> 0 @&& all(x, (x-1)^2 @< d @impl (x^2-l)^2 @< e))));",
            "l-1 @== 0",
        ),
        ("qe(ex(x, x^2 @< 2^(1/2) @&& x @> a));", "(a @<= 0 @|| a^4-2 @< 0)"),
        ("qe(@!(1/x @> 0));", "x @<= 0"),
        ("qe(all([x,y], x^4*y^2+x^2*y^4-3*x^2*y^2+c @>= 0));", "c-1 @>= 0"),
    ]);
}

#[test]
fn boundaries_and_infinite_fibres_are_classified() {
    check(&[
        ("classify(a*x, x | real=1);", "[[a @!= 0,1],[a @== 0,-1]]"),
        ("classify(x^2+y^2-a, [x,y] | real=1);", "[[a @< 0,0],[a @== 0,1],[a @> 0,-1]]"),
        ("classify([x^2-2^(1/2), x @> a], x)[0];", "[(a @> 0 @&& a^4-2 @>= 0),0]"),
        ("map(cadr, classify(x^4+a*x^3+b*x^2+c*x+d, x | real=1));", "[0,1,2,3,4]"),
        ("classify(x^2-2, x | real=1);", "[[@true,2]]"),
        ("classify([(x-1)/(x-a)], x | real=1);", "[[a-1 @== 0,0],[a-1 @!= 0,1]]"),
    ]);
}

#[test]
fn points_of_open_sets_are_rational() {
    check(&[
        ("solve([a @> 0, b @> 0, c @> 0, d @> 0, e @> 0, f @> 0] | sample=1);", "[[1,1,1,1,1,1]]"),
        ("solve([x^2 @> 2, x^2 @< 2.0001, x @> 0] | one=1);", "[[338/239]]"),
        ("solve([x^2+y^2 @< 1, x+y @> 3/2] | one=1);", "[]"),
        ("solve([x^2+y^2 @<= 2, x+y @>= 2]);", "[[1,1]]"),
        ("solve([ex(y, y^2 @== x), x^2 @== 4]);", "[[2]]"),
    ]);
}

#[test]
fn extremes_are_attained_or_not() {
    check(&[
        ("minimize(x+1/x, x @> 0);", "[2,[[1]]]"),
        ("minimize(x, x @> 2^(1/2) | exact=1);", "[((2)^(1/2)),[]]"),
        ("minimize((x^2-1)^2+y^2, []);", "[0,[[-1,0],[1,0]]]"),
        ("length(minimize(x+y, [x+y @>= 1, x @>= 0, y @>= 0])[1]);", "1"),
        ("maximize(x/3, x @== 1 @|| x @== 2);", "[2/3,[[2]]]"),
        ("minimize(5, []);", "[5,[[]]]"),
    ]);
}

#[test]
fn refusals_name_their_cause() {
    for (script, cause) in [
        ("minimize(x*y, []);", "unbounded"),
        ("maximize(x, x^2 @< 0);", "no real point"),
        ("minimize(a*x^2, [], x);", "a is a parameter"),
        ("qe(ex(x, x @> @pi));", "transcendental"),
        ("qe(ex(x, x @> @i));", "not real"),
        ("qe(ex(x, sin(x) @> 0));", "no polynomial"),
        ("ex(2^(1/2), x @> 0);", "variable"),
        ("1 @impl x @> 0;", "formulas"),
        ("for (F = @true, I = 0; I < 900; I++) F = (F @&& x @> I) @|| y @< I$ qe(F);", "nested"),
        ("solve(x^2 @< 2);", "cells(F,V)"),
        ("ifplot(x+y+z @> 0);", "two variables"),
    ] {
        let report = fail(script);
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
fn threads_do_not_change_an_answer() {
    let script =
        "classify([x^3+a*x^2+b*x+c, x @> 0], x); qe(ex([x,y], x^2+y^2 @== a @&& x^3+y @> b));";
    let answer = |threads| {
        printed(
            &rasir(&std::env::temp_dir())
                .args(["--threads", threads, "-e", script])
                .output()
                .unwrap(),
        )
    };
    assert_eq!(answer("1"), answer("3"));
}

#[test]
fn regions_are_filled_and_cases_show_their_counts() {
    let disc = run("ifplot(x^2+y^2 @< 1, [x,-2,2], [y,-2,2])$");
    let share = disc.matches('░').count() as f64 / (48.0 * 24.0);
    assert!((0.13..0.2).contains(&share), "{disc}");
    let cusp = run("plot_cases(classify(x^3+a*x+b, x | real=1))$");
    assert!(["111", "333", "2 solutions"].iter().all(|text| cusp.contains(text)), "{cusp}");
    assert!(run("ifplot(x^2+y^2 @<= 0)$").contains('●'));
}
