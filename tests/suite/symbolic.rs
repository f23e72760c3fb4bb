//! Solutions in closed form and their number, against `solve` with values put in.

use proptest::prelude::*;

use crate::parametric::{seeded, systems};
use crate::support::{check, fail, run};

/// `each(S, F, Test)` tests the outcome that `S` gives at each point of a grid against the system there.
const ON_GRID: &str = "
    def holds(Formula) {
        if ((C = fop(Formula)) > 3) return (fargs(Formula)[0] == 0) == (C == 8);
        for (All = C == 0 || C == 3, L = fargs(Formula); L != []; L = cdr(L)) if (holds(L[0]) != All) return !All;
        return All;
    }
    def each(S, F, Test) {
        for (Passed = 0, A = -1; A < 2; A++) for (B = -1; B < 2; B++) for (L = S; L != []; L = cdr(L))
            if (holds(subst(L[0][0], a, A, b, B))) Passed += (*Test)(subst(L[0][1], a, A, b, B), subst(F, a, A, b, B)) ? 1 : 100;
        return Passed;
    }
    def gap(Exact, Z) { Z -= eval(Exact); return abs(real(Z))+abs(imag(Z)); }
    def counts(N, F) { return N == (ideal_dim(F, [x,y]) > 0 ? -1 : length(solve(F, [x,y]))); }
    def solves(Points, F) {
        if (ideal_dim(F, [x,y]) > 0) return Points != [];
        for (Found = 0, L = Numbers = solve(F, [x,y]); L != []; L = cdr(L)) for (M = Points; M != []; M = cdr(M))
            Found += gap(M[0][0], L[0][0])+gap(M[0][1], L[0][1]) < 1e-9;
        return Found == length(Numbers) && Found == length(Points);
    }";

fn parametric() -> impl Strategy<Value = String> {
    systems(&["1", "-1", "2", "a", "b", "a-1"])
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn one_count_holds_at_each_point(f in parametric()) {
        prop_assert_eq!(run(&format!("{ON_GRID} each(classify(F = {f}, [x,y]), F, counts);")), "9");
    }

    #[test]
    fn one_case_gives_the_solutions_at_each_point(f in parametric()) {
        prop_assert_eq!(run(&format!("{ON_GRID} each(solve(F = {f}, [x,y] | cases=1), F, solves);")), "9");
    }

    #[test]
    fn exact_solutions_are_the_numerical_ones(f in systems(&["1", "-1", "2", "-3", "2^(1/2)"])) {
        let script = format!("{ON_GRID} F = cdr(append({f}, [0]))$ F = [{f}[0], F[0]]$ solves(solve(F, [x,y] | exact=1, families=ideal_dim(F, [x,y]) > 0), F);");
        prop_assert_eq!(run(&script), "1");
    }
}

#[test]
fn radicals_are_used_where_they_reach() {
    check(&[
        (
            "S = solve(x^4-10*x^2+1 | exact=1)$ str_chr(rtostr(S), 0, \"t\"); S[3][0] == 2^(1/2)+3^(1/2);",
            "-1\n1",
        ),
        ("solve(x^3-2 | exact=1, real=1);", "[[((2)^(1/3))]]"),
        ("solve(x^5-x-1 | exact=1, real=1);", "[[rootof(t^5-t-1,t,1)]]"),
        ("solve(@pi*x-1, x);", "[[(1)/(@pi)]]"),
        ("solve((x^2-a^2)/(x-a), x);", "[[-a]]"),
        ("length(solve(a*x^2+b*x+c, x | cases=1));", "5"),
    ]);
}

#[test]
fn a_numbered_root_is_a_value_like_a_radical() {
    check(&[
        ("R = rootof(t^3-3*t+1, t, 2)$ [R^3-3*R+1, R > 1/3, eval_str(rtostr(R)) == R];", "[0,1,1]"),
        ("R = rootof(t^5-t-1, t, 1)$ gcd(x^5-x-1, x^2-R^2) == x-R;", "1"),
        (
            "R = rootof(t^3+t-a, t, 1)$ [subst(R, a, 2) == 1, subst(diff(R, a), a, 2) == 1/4];",
            "[1,1]",
        ),
        ("subst(rootof(t^3+t-a, t, 1), t, 5);", "rootof(t^3+t-a,t,1)"),
    ]);
    assert!(fail("rootof(t^2-2, t, 3);").contains("no root number 3"));
}

#[test]
fn each_call_that_a_hint_suggests_answers() {
    for (f, options, hint) in [
        ("[x*y-1]", "", "solve(F,V|families=1)"),
        ("[x*y-a]", "", "solve(F,V|families=1)"),
        ("[x*y-1]", "|real=1", "solve(F,V|sample=1)"),
        ("[x*y-1, x @> 0]", "|families=1", "solve(F,V|sample=1)"),
        ("[x^2-a, y]", "|mod=P", "cgs(F,V,2|mod=p)"),
    ] {
        let setup = format!("F = {f}$ V = [x,y]$ P = 7$");
        let report = fail(&format!("{setup} solve(F,V{options});"));
        assert!(report.contains(hint), "{report}");
        assert_eq!(
            run(&format!("{setup} length({}) > 0;", hint.replace("=p", "=P"))),
            "1",
            "{hint}"
        );
    }
}

#[test]
fn general_cubics_have_a_comprehensive_system() {
    let script = "F = [x^3+a*x^2+b*x+c, x^3+d*x^2+e*x+f]$ S = cgs(F, [x], 0)$
        cgs_at(S, [[a,0],[b,0],[c,-1],[d,1],[e,1],[f,0]]); length(cgs_at(S, [[a,0],[b,0],[d,0],[e,0]]));";
    assert_eq!(run(script), "[x^2+x+1]\n2");
}
