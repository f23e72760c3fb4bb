//! Gröbner basis detection: the paper's examples, and each answer against a plainer method.

use proptest::prelude::*;

use crate::parametric::{check, seeded, systems};
use crate::support::{fail, run};

const HEADS: &str = "def head(F, V) { return dp_dtop(dp_ht(dp_ptod(F, V)), V); }
    def heads_under(W, F, V) { dp_ord(weight_order(W)); return map(head, F, V); }";

/// The heads of `polynomials` under the weights that `function` finds.
fn heads(function: &str, polynomials: &str, vars: &str) -> String {
    run(&format!("{HEADS} F = {polynomials}$ V = {vars}$ heads_under({function}(F, V), F, V);"))
}

#[test]
fn example_1_1_1_is_a_basis_as_it_stands() {
    assert_eq!(heads("gbd", "[2*x*y+y*z, x^2+y+z]", "[x,y,z]"), "[z*y,x^2]");
}

#[test]
fn examples_2_2_6_and_2_2_7_have_one_choice_of_heads() {
    assert_eq!(run("head_candidates(x^2+x*y+y, [x,y]);"), "[x^2,y*x]");
    assert_eq!(heads("sgbd", "[x^2+x*y+y, x+y^2]", "[x,y]"), "[x^2,y^2]");
    assert_eq!(heads("sgbd", "[x*y+y*z, x^2+y+z]", "[x,y,z]"), "[z*y,x^2]");
}

#[test]
fn figures_3_1_and_3_2_differ_in_one_vertex() {
    assert_eq!(run("newton_polytope(x^3*y^2+x*y^3+x*y, [x,y]);"), "[[3,2],[1,3],[1,1]]");
    assert_eq!(run("head_candidates(x^3*y^2+x*y^3+x*y, [x,y]);"), "[y^2*x^3,y^3*x]");
}

#[test]
fn example_3_3_1_needs_the_largest_product() {
    // The diagonal has the larger sum of exponents.
    assert_eq!(heads("sgbd", "[x^8+y^3-1, x^3+y-1]", "[x,y]"), "[y^3,x^3]");
}

#[test]
fn a_light_variable_is_not_merged_away() {
    assert_eq!(heads("sgbd", "[x+y*z, y^2+x*z]", "[x,y,z]"), "[x,y^2]");
}

#[test]
fn example_4_1_1_has_two_cases() {
    let script = format!(
        "{HEADS} F = [x+(a-3)*y^2, x^3+z, y+z^3]$ V = [x,y,z]$ S = csgbd(F, V)$ length(S);
         for (A = 2; A <= 3; A++) print(heads_under(cgs_at(S, [[a,A]]), subst(F, a, A), V))$"
    );
    assert_eq!(run(&script), "2\n[y^2,x^3,z^3]\n[x,z,y]");
}

#[test]
fn example_4_3_1_loses_a_segment_by_pruning() {
    let script = "F = [a*x^3+b*x^2+y, y^3+x]$ V = [x,y]$
        map(length, [cpss(F, V), cpss(F, V | prune=1), cpss(F, V | module=1)]);
        map(length, [csgbd(F, V | prune=0), csgbd(F, V), csgbd(F, V | module=1)]);";
    assert_eq!(run(script), "[4,3,3]\n[2,2,2]");
}

/// Many candidates and one spare variable, which is either unused or shares a head.
#[test]
fn a_spare_variable_is_placed() {
    let rest = "z^3+x^2+y^2+u^2+v^2, u^3+x^2+y^2+z^2+v^2, v^3+x^2+y^2+z^2+u^2";
    let vars = "[x,y,z,u,v,w]";
    let found =
        |first: &str| heads("sgbd", &format!("[{first}, y^3+x^2+z^2+u^2+v^2+w, {rest}]"), vars);
    assert_eq!(found("x^3+y^2+z^2+u^2+v^2"), "[x^3,y^3,z^3,u^3,v^3]");
    assert!(found("x^2*w+y^2+z^2+u^2+v^2").starts_with("[w*x^2,"));
}

#[test]
fn hidden_weights_are_found_among_fifty_variables() {
    let script = format!(
        "{HEADS} N = 50$ random(1)$ V = []$ W = []$ F = []$ Heads = []$
         for (I = 0; I < N; I++) {{ V = cons(strtov(\"x\"+rtostr(I)), V); W = cons(1+random()%9, W); }}$
         for (I = 0; I < N; I++) {{
           Head = V[7*I%N]^(1+idiv(40, W[7*I%N]));
           for (G = Head, T = 1; T < 20; T++) {{
             J = random()%N; K = random()%N;
             G += T%2 ? V[J]^idiv(39, W[J]) : V[J]^idiv(20, W[J])*V[K]^idiv(20, W[K]);
           }}
           F = cons(G, F); Heads = cons(Head, Heads);
         }}$
         heads_under(sgbd(F, V), F, V) == Heads;
         sgbd(cdr(F), V) != 0;"
    );
    assert_eq!(run(&script), "1\n1");
}

#[test]
fn degenerate_input_has_an_answer() {
    assert_eq!(
        run("[sgbd([], [x]), sgbd([0, 3, x], [x]), gbd([2], []), sgbd([x, x+1], [x])];"),
        "[[1],[1],[],0]"
    );
    assert_eq!(run("[newton_polytope(0, [x]), head_candidates(5, [x])];"), "[[],[1]]");
    assert!(fail("weight_order([1,0]);").contains("positive integers"));
}

fn plain_systems() -> impl Strategy<Value = String> {
    systems(&["1", "-1", "0"])
}

fn parametric_systems() -> impl Strategy<Value = String> {
    systems(&["1", "-1", "0", "a", "b", "a-1", "a+b", "a*b"])
}

proptest! {
    #![proptest_config(seeded(24))]

    /// In degree 2 and two variables, these weights meet every cone.
    #[test]
    fn gbd_lists_every_choice_of_heads_that_works(f in plain_systems(), completed: bool) {
        check(&format!(
            "def under(W, F) {{ return heads(F, weight_order(W)); }}
             def sorted(L) {{ return vtol(qsort(ltov(L))); }}
             F = {f}$ if ({}) F = nd_gr(F, V, 0, 0)$ Expected = []$
             for (L = [[1,9], [3,5], [5,3], [9,1]]; L != []; L = cdr(L)) {{
               Heads = under(L[0], F);
               IsBasis = ideal_equal(Heads, under(L[0], nd_gr(F, V, 0, weight_order(L[0]))), V);
               if (IsBasis && (Expected == [] || Expected[0] != Heads)) Expected = cons(Heads, Expected);
             }}$
             expect(sorted(map(under, gbd(F, V | all=1), F)) == sorted(Expected), Expected)$
             expect((gbd(F, V) != 0) == (Expected != []), F)$",
            u8::from(completed)
        ));
    }

    #[test]
    fn support_systems_hold_on_every_segment(f in parametric_systems()) {
        check(&format!(
            "F = {f}$ S = cpss(F, V)$ check_partition(S)$
             for (L = points_for(S); L != []; L = cdr(L))
               expect(segments_at(S, L[0])[0][2] == nonzero(map(surviving, F, L[0])), L[0])$
             S = cpss(F, V | prune=1)$ T = cpss(F, V | module=1)$ check_partition(S)$ check_partition(T)$
             for (L = points_for(append(S, T)); L != []; L = cdr(L))
               expect(segments_at(S, L[0])[0][2] == segments_at(T, L[0])[0][2], L[0])$"
        ));
    }

    #[test]
    fn parametric_answers_hold_on_every_segment(f in parametric_systems(), prune in 0..2) {
        check(&format!(
            "F = {f}$ S = csgbd(F, V | prune={prune})$ T = cgbd(F, V | prune={prune})$
             check_partition(S)$ check_partition(T)$
             for (L = points_for(append(S, T)); L != []; L = cdr(L)) {{
               expect(segments_at(S, L[0])[0][2] == sgbd(map(surviving, F, L[0]), V), L[0]);
               if (vs_dim(L[0], P, 0) == 1)
                 expect(segments_at(T, L[0])[0][2] == gbd(map(p_nf, F, L[0], P, 0), V), L[0]);
             }}$"
        ));
    }

    #[test]
    fn detection_does_not_change_a_basis(
        f in plain_systems(),
        order in 0..3,
        p in prop::sample::select(&[0, 7][..]),
    ) {
        check(&format!(
            "F = {f}$ F = [F[0]+4*x^2, F[1]+y^3]$
             G = groebner(F, V | detect=1, order={order}, mod={p})$
             expect(G == nd_gr(F, V, {p}, {order}), G)$"
        ));
    }
}

#[test]
fn residues_have_a_support() {
    let script = "F = dp_dtop(dp_mod(<<2,0>>+5*<<0,1>>,7,[]),[x,y])$
        [newton_polytope(F,[x,y]), sgbd([F,y^2],[x,y])];";
    assert_eq!(run(script), "[[[2,0],[0,1]],[1,1]]");
}
