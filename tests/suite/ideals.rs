//! Change of order, ideals and solving as scripts use them.

use crate::support::{fail, run};

#[test]
fn deep_embedded_components_and_fat_points_meet_in_the_ideal() {
    for f in [
        "[x^5, y^5, z^5, z^3-(x-y)*(u*x-v*y)]",
        "[(A=x*(y^3-z^3))^2, (B=y*(z^3-x^3))^2, (C=z*(x^3-y^3))^2, A*B, A*C, B*C]",
    ] {
        let script = format!(
            "V = [x,y,z,u,v]$ F = {f}$ I = [1]$
             for (L = primadec(F,V); L != []; L = cdr(L)) {{
               if (!ideal_equal(ideal_radical(L[0][0],V), L[0][1], V)) error(\"not primary\");
               I = ideal_intersection(I, L[0][0], V);
             }}
             if (ideal_equal(I,F,V)) print(\"held\")$"
        );
        assert_eq!(crate::support::run(&script), "held");
    }
}

#[test]
fn slices_tell_a_prime_complete_intersection_from_a_union() {
    crate::support::check(&[
        ("length(primedec([x^3+y^3+z^3-1, x^2*y+z^2-x+3], [x,y,z]));", "1"),
        // Two conjugate curves, and two that are each defined over Q.
        ("length(primedec([x^2-2*y^2+z^3-y-1, z^3-y-1], [x,y,z]));", "1"),
        ("length(primedec([x^2-y^2*z^2+(Q=y^5+z^4+x-1), Q], [x,y,z]));", "2"),
    ]);
}

#[test]
fn counts_the_solutions_of_cyclic_6() {
    let script = "F = cyclic(6)$ V = vars(F)$ [length(solve(F,V)), length(solve(F,V|real=1))];";
    assert_eq!(run(script), "[156,24]");
}

#[test]
fn solves_equations_of_high_degree_and_multiplicity() {
    let script =
        "[length(solve([x^120-2],[x])), solve([(2*x-1)^9, (y-x)^4, z^3*(z^2+1)],[x,y,z]|real=1)];";
    assert_eq!(run(script), "[120,[[1/2,1/2,0]]]");
}

#[test]
fn coordinates_keep_their_places_when_another_variable_separates() {
    assert_eq!(run("solve([x*(x-1)*(x-2), y-x*(x-1)], [x,y]);"), "[[0,0],[1,0],[2,2]]");
}

#[test]
fn every_route_gives_the_same_lex_basis() {
    let script = "
        def check(F, V) {
            G = groebner(F,V); L = nd_gr(F,V,0,2); W = reverse(V);
            return [tolex(G,V,0,V) == L, gb_walk(G,V,0,2) == L, groebner(F,V|order=2) == L,
                tolex(G,V,0,W) == nd_gr(F,W,0,2)];
        }
        F = katsura(3)$ check(F, vars(F)); F = cyclic(4)$ check(F, vars(F));";
    assert_eq!(run(script), "[1,1,1,1]\n[1,1,1,1]");
}

#[test]
fn syzygies_and_lifts_refer_to_the_generators_as_given() {
    let script = "
        def dot(C, F) { for (S = 0; F != []; F = cdr(F), C = cdr(C)) S += car(C)*car(F); return S; }
        F = [x*y/2-1, 0, y^2/3-x, 5*x^2-10/3*y]$ V = [x,y]$ G = F[0]*x/7+F[2]$
        [dot(ideal_lift(G,F,V), F) == G, ideal_dim(map(dot, syzygies(F,V), F), V)];";
    assert_eq!(run(script), "[1,2]");
}

#[test]
fn other_indeterminates_are_parameters() {
    let script = "V = [x,y]$ primedec([x^2-a^2, a*y], V); ideal_quotient([a*x^2], a*x, V);";
    assert_eq!(run(script), "[[y,x-a],[y,x+a]]\n[x]");
}

#[test]
fn bad_input_is_explained() {
    let cases = [
        ("solve([x*y], [x,y]);", "dimension 1"),
        ("solve([x*y], [x,y]);", "families=1"),
        ("rur([x-a], [x]);", "a is a parameter"),
        ("solve([x], [x]|digits=0);", "digits"),
        ("tolex([x^2-y, x*y-1], [x,y], 0, [x,y]);", "not one"),
        ("tolex([x,y], [x,y], 0, [x,z]);", "rearrangement"),
        ("minipoly([x*y], [x,y], 0, x, t);", "not zero-dimensional"),
        ("ideal_dim([x], [x]|mod=6);", "divisible by 2"),
    ];
    for (script, cause) in cases {
        let report = fail(script);
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
fn functions_over_the_rationals_refuse_a_modulus() {
    for name in ["rur", "gbd", "csgbd"] {
        let report = fail(&format!(" {name}([x^2+1],[x]|mod=5);"));
        assert!(report.contains("has no option mod"), "{report}");
    }
}

#[test]
fn sparse_quotients_are_handled_like_dense_ones() {
    let script = "V = [a,b,c,d,e,f,g,h]$ def boolean(X) { return X^2-X; } F = map(boolean, V)$
        [length(solve(F,V)), ideal_equal(ideal_radical(cons(a^3-a^2, cdr(F)), V), F, V)];
        groebner([x^200-y, x^3*y-1], [x,y] | order=2) == nd_gr([x^200-y, x^3*y-1], [x,y], 0, 2);";
    assert_eq!(run(script), "[256,1]\n1");
}
