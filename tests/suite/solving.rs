//! `solve` and the ideal functions on input as people type it.

use crate::support::{check, fail, run};

#[test]
fn many_simple_solutions_beside_a_multiple_one() {
    // Symmetric, and not; each has a fat point at the origin.
    for f in
        ["x^7+y^7+z^7+(x+y+z)^3+x*y*z*(x+y+z)^2", "x^7+2*y^7+3*z^7+x^2*y+5*y^3+z^4+x*y*z^2-x*z^3"]
    {
        check(&[(
            &format!(
                "V = [x,y,z]$ F = [diff(P = {f},x), diff(P,y), diff(P,z)]$ Q = 32003$
                 length(solve(F,V)) == ideal_degree(ideal_radical(F,V|mod=Q),V|mod=Q);"
            ),
            "1",
        )]);
    }
}

#[test]
fn formulas_and_fractions_select_the_solutions() {
    check(&[
        ("solve([x^2 @== 4, y @== x @|| y @== 2]);", "[[-2,-2],[-2,2],[2,2]]"),
        ("solve([x^3-x, 1/(x-1/2) @< 0]);", "[[-1],[0]]"),
        ("solve([x^3-x, @!(x @< 0)]);", "[[0],[1]]"),
        ("solve([(x^2-y^2)/(x-y), (x-y)*(x-3)]);", "[[3,-3]]"),
        ("solve([x^2-2, y^2-3, x*y @>= 6^(1/2)]);", "[[-1.41421,-1.73205],[1.41421,1.73205]]"),
        ("solve([x10-1, x2-2, a-3]);", "[[3,2,1]]"),
        ("solve([x*y, x+y @!= 1] | mod=2);", "[[0,0]]"),
        ("[solve([], []), solve(1, x), solve([x @> 0, x @< 0] | sample=1)];", "[[[]],[],[]]"),
    ]);
}

#[test]
fn constants_have_their_usual_values() {
    check(&[
        ("solve(x-2^(1/2)-8^(1/2));", "[[4.24264]]"),
        ("solve(x-(-8)^(1/3));", "[[(1+1.73205*@i)]]"),
        ("solve(x*(1+2^(1/2))^(1/2)-1);", "[[0.643594]]"),
        ("solve(x-newalg(t^3-3*t+1));", "[[1.53209]]"),
        ("solve(x-newalg(t^2+t+1));", "[[(-0.5+0.866025*@i)]]"),
        ("solve((x^2-2)*(x+5*@i));", "[[-1.41421],[1.41421],[(-5*@i)]]"),
        ("solve((x-1)^2*(x-@i) | real=1, multiplicity=1);", "[[[1],2]]"),
        ("solve(x+@i*y-2-3*@i | real=1);", "[[2,3]]"),
        ("primedec([x^2+1, y-@i], [x,y]);", "[[y+(-1*@i),x+(-1*@i)],[y+(-1*@i),x+(1*@i)]]"),
        ("map(length, syzygies([x^2-2, x-2^(1/2)], [x]));", "[2]"),
        ("deg(syzygies([x^2+1, x-@i], [x])[0][0], x);", "0"),
        ("ideal_member(x-2^(1/2)*3^(1/2), [x-6^(1/2)], [x]);", "1"),
        ("A = newalg(t^2-2)$ ideal_quotient([x^2-2], x-A, [x]);", "[x+(#0)]"),
        ("A = newalg(t^2-2)$ ideal_lift(x^2-2, [x/A-1], [x]);", "[(#0)*x+2]"),
        ("A = newalg(t^2-2)$ length(primadec([x^2-2*u^2, (y-A)^2], [x,y]));", "2"),
    ]);
}

#[test]
fn digits_are_shown_when_asked_for_or_needed() {
    check(&[
        ("solve(x^2-2 | digits=3);", "[[-1.41],[1.41]]"),
        ("solve((x-1000000)^2-1/50);", "[[999999.859],[1000000.14]]"),
        ("S = solve((x-1)^2-2/10^60)$ rtostr(S[0]) != rtostr(S[1]);", "1"),
        (
            "I = solve(x^2-2*10^40 | intervals=1, digits=5)[1][0]$
            [I[0]^2 < 2*10^40, I[1]^2 > 2*10^40, I[1]-I[0] < 10^(-5)];",
            "[1,1,1]",
        ),
    ]);
}

#[test]
fn the_univariate_representation_satisfies_the_equations() {
    let script = "
        F = [x^2*(x^2-2), y^2-x^2]$ R = rur(F, [x,y])$
        def rest(G, R) { return srem(nm(red(subst(G, x, R[2][0]/R[1], y, R[2][1]/R[1]))), R[0]); }
        [deg(R[0], t), map(rest, cons(R[3]-t, F), R)];";
    assert_eq!(run(script), "[5,[0,0,0]]");
}

#[test]
fn refusals_name_their_cause() {
    let cases = [
        ("solve([x^2-1, x @> 0] | mod=7);", "not ordered"),
        ("A = newalg(t^2-2)$ solve(1/(x*A^2-2*x)-1);", "identically zero"),
        ("solve(1/(7*x+7*y)-1 | mod=7);", "7"),
        ("solve(x-@pi | real=1);", "in terms of @pi"),
        ("solve(a*x-1, x | mod=7);", "cgs"),
        ("solve(x^2+y^2-1 | real=1);", "sample=1"),
        ("solve([x+y+z] | mod=32003);", "more than 1000000"),
        ("solve(x^2+y^2 | real=1, multiplicity=1);", "infinitely many"),
        ("primedec([x-newalg(t^2-4)], [x]);", "reducible"),
        ("primedec([x-2^(1/2)], [x] | mod=7);", "reducible modulo 7"),
        ("triangular([x*y], [x,y]);", "dimension 1"),
    ];
    for (script, cause) in cases {
        let report = fail(script);
        assert!(report.contains(cause), "{report}");
    }
}
