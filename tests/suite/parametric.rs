//! Comprehensive Gröbner systems: every kind of result against `nd_gr`, at points of every segment.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::Config;

use crate::support::{fail, printed, rasir, run};

const ROBOT_ARM: &str =
    "F = [r-c1+l*(s1*s2-c1*c2), z-s1-l*(s1*c2+s2*c1), s1^2+c1^2-1, s2^2+c2^2-1]$
    V = [s1,c1,s2,c2]$";
const SECTION_SIX: &str =
    "F = [a*x^3*y+c*x*y^2, x^4*y+3*d*y, c*x^2+b*x*y, x^2*y^2+a*x^2, x^5+y^5]$ V = [x,y]$";

pub fn seeded(cases: u32) -> Config {
    Config { max_shrink_iters: 0, ..crate::seeded::seeded(cases) }
}

/// Lists of two or three polynomials in `x` and `y`, with coefficients among these.
pub fn systems(coefficients: &'static [&'static str]) -> impl Strategy<Value = String> {
    let monomials = subsequence(&["1", "x", "y", "x*y", "x^2", "y^2"][..], 2..=3);
    let polynomial =
        (monomials, prop::array::uniform3(select(coefficients))).prop_map(|(ms, cs)| {
            ms.iter().zip(cs).map(|(m, c)| format!("({c})*{m}")).collect::<Vec<_>>().join("+")
        });
    prop::collection::vec(polynomial, 2..=3).prop_map(|all| format!("[{}]", all.join(",")))
}

fn ideals() -> impl Strategy<Value = String> {
    systems(&["1", "-1", "2", "a", "b", "a-1", "a+b", "b^2+1", "a*b"])
}

/// The Suzuki-Sato algorithm branches on every head coefficient, so it gets simpler ones.
fn simple_ideals() -> impl Strategy<Value = String> {
    systems(&["1", "-1", "2", "0", "a", "b", "a-1"])
}

/// Runs `script` after the checks of `segments.rr`, which end it with an error if they fail.
#[track_caller]
pub fn check(script: &str) {
    let checks = include_str!("../data/segments.rr");
    assert_eq!(run(&format!("{checks}\n{script}\nprint(\"held\")$")), "held", "{script}");
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn cgs_is_a_partition_with_minimal_bases(f in ideals(), order in 0..3) {
        check(&format!(
            "F = {f}$ S = cgs(F, V, {order})$ check_partition(S)$ check_system(F, S, {order}, 1)$"
        ));
    }

    #[test]
    fn cgs_at_is_nd_gr(f in ideals(), order in 0..3, p in select(&[0, 2, 3, 32003][..])) {
        check(&format!(
            "F = {f}$ S = cgs(F, V, {order} | mod={p})$
             for (L = grid(); L != []; L = cdr(L))
               expect(cgs_at(S, L[0]) == nd_gr(map(at, F, L[0]), V, {p}, {order}), L[0])$"
        ));
    }

    #[test]
    fn restrictions_cover_what_they_say(f in ideals()) {
        check(&format!(
            "F = {f}$ Region = [[a*b*(a-1)], [a+b, b^2-1]]$
             S = cgs(F, V, 0 | zero=Region[0], nonzero=Region[1])$
             for (L = points_for(S); L != []; L = cdr(L)) {{
               Found = segments_at(S, L[0]);
               expect(length(Found) == holds(Region, L[0]), L[0]);
               if (Found != []) check_basis(F, Found[0][2], 0, L[0], 1);
             }}$"
        ));
    }

    #[test]
    fn suzuki_sato_covers_the_space(f in simple_ideals(), order in 0..3) {
        let options = [
            "ra=0",
            "elim=0",
            "elim=-1",
            "prim=1",
            "zrad=1",
            "largest=1",
            "pv=[b,a], po=2",
            "phom=1, pmod=0",
        ];
        let checks = options.map(|option| {
            format!("check_system(F, map(segment_of, ss_cgs.cgs(F, V, {order} | report=0, {option})), {order}, 0)$")
        });
        check(&format!("load(\"cgs.rr\")$ F = {f}$ {}", checks.join("\n")));
    }

    #[test]
    fn faithful_results_lie_in_the_ideal(f in simple_ideals(), order in 0..3) {
        check(&format!(
            "load(\"ss_cgs.rr\")$ F = {f}$
             S = map(segment_of, ss_cgs.hfcgs(F, V, {order} | report=0))$
             check_system(F, S, {order}, 0)$
             G = ss_cgs.cgb(F, V, {order} | report=0)$
             for (L = points_for(S); L != []; L = cdr(L)) check_basis(F, G, {order}, L[0], 0)$
             for (; S != []; S = cdr(S)) G = append(G, S[0][2])$
             expect(ideal_equal(append(F, G), F, append(V, P)), G)$"
        ));
    }

    #[test]
    fn discrete_results_hold_at_every_point(f in ideals(), order in 0..3) {
        check(&format!(
            "load(\"yk_dcgr.rr\")$ F = {f}$ E = [a^2*(a^2-1), b*(b^2+1)*(a+b)]$
             S = yk_dcgr.dcgs(F, E, V, {order})$ G = yk_dcgr.dcgb(F, E, V, {order})$
             for (L = points_on(E); L != []; L = cdr(L)) {{
               Found = segments_at(S, L[0]);
               expect(length(Found) == 1, L[0]);
               check_basis(F, Found[0][2], {order}, L[0], 1);
               check_basis(F, G, {order}, L[0], 0);
             }}$"
        ));
    }
}

fn count(setup: &str, list: &str) -> usize {
    run(&format!("load(\"cgs.rr\")$ {setup} length({list});")).parse().unwrap()
}

#[test]
fn the_papers_systems_need_few_segments() {
    assert!(count(ROBOT_ARM, "cgs(F, V, 2)") <= 13);
    assert!(count(SECTION_SIX, "cgs(F, V, 2)") <= 13);
}

#[test]
fn the_experiment_of_section_six_is_repeated() {
    let counts = ["elim=-1", "elim=-1, largest=1", "elim=0"]
        .map(|options| count(SECTION_SIX, &format!("ss_cgs.cgs(F, V, 2 | report=0, {options})")));
    assert_eq!(counts, [31, 89, 7930]);
}

#[test]
fn the_robot_arm_has_a_comprehensive_basis() {
    let script = format!(
        "load(\"cgs.rr\")$ {ROBOT_ARM} G = ss_cgs.cgb(F, V, 2 | report=0)$
         ideal_equal(F, G, vars(F));
         nd_gr_postproc(subst(G, l, 1, r, 0, z, 0), V, 0, 2, 0);"
    );
    assert_eq!(run(&script), "1\n[c2+1,s2,c1^2+s1^2-1]");
}

#[test]
fn the_transcript_of_section_five_can_be_typed() {
    let output = run(&format!(
        "load(\"ss_cgs.rr\")$ {ROBOT_ARM} G = ss_cgs.cgs_main(F, V, 0, 1, 2)$ ss_cgs.cgsprint(G);"
    ));
    assert!(output.starts_with("The CGS computation done....\nUP=["), "{output}");
    assert!(output.contains("[l] == 0, [(z^2+r^2-1)] != 0,\n[1]"), "{output}");
    assert!(output.contains("[l-1,r,z] == 0, [] != 0,\n[c2+1,s2,c1^2+s1^2-1]"), "{output}");
}

#[test]
fn the_tree_can_be_inspected() {
    let script = "load(\"cgs.rr\")$ def no(B) { return B->no; }
        S = ss_cgs.cgs([a*x+b*y], [x,y], 2 | report=0)$
        map(no, S); map(no, ss_cgs.trmlseg(S)); map(no, ss_cgs.upperseg([0,0,0], S));";
    assert_eq!(run(script), "[[0],[0,0],[0,0,0]]\n[[0,0,0]]\n[[0],[0,0]]");
}

#[test]
fn threads_do_not_change_the_result() {
    let script = format!("{ROBOT_ARM} cgs(F, V, 2);");
    let [one, four] = ["1", "4"].map(|threads| {
        let mut command = rasir(&std::env::temp_dir());
        printed(&command.args(["--threads", threads, "-e", &script]).output().unwrap())
    });
    assert_eq!(one, four);
}

#[test]
fn degenerate_input_has_an_answer() {
    assert_eq!(run("cgs([], [x], 0);"), "[[[],[1],[]]]");
    assert_eq!(run("cgs([0, x^2-1, x-1], [x], 0);"), "[[[],[1],[x-1]]]");
    assert_eq!(run("cgs([a], [], 0);"), "[[[],[a],[1]],[[a],[1],[]]]");
    assert_eq!(run("cgs([a*x], [x], 0 | zero=[a], nonzero=[a]);"), "[]");
}

#[test]
fn cases_are_rendered_in_tex() {
    let tex = run("print_tex_form(cgs([a*x-1], [x], 0));");
    assert!(tex.contains(r"\begin{cases}") && tex.contains(r"\text{if } a \neq 0"), "{tex}");
}

#[test]
fn mistakes_are_named() {
    assert!(fail("cgs([a*x], [x], 0 | zero=[x]);").contains("holds a main variable"));
    assert!(fail("cgs_at(cgs([x], [x], 0 | zero=[a]), [[a,1]]);").contains("lies in none"));
    assert!(fail("cgs_discrete([a*x+b], [a], [x], 0);").contains("dimension 1"));
}

#[test]
fn faithful_segments_keep_conditions_that_lie_in_the_ideal() {
    for f in ["[b, a*y+a]", "[a-1, (b-1)*x]", "[a+b, b*y]", "[a*b, a^2*x-b, b*y^2+a*x]"] {
        check(&format!(
            "load(\"cgs.rr\")$ F = {f}$
             check_system(F, map(segment_of, ss_cgs.fcgs(F, V, 0 | report=0)), 0, 0)$
             check_system(F, map(segment_of, ss_cgs.hfcgs(F, V, 2 | report=0)), 2, 0)$"
        ));
    }
}

#[test]
fn equal_systems_remember_their_own_rings() {
    let script = "T = cgs([a*x+1],[x],0)$ S = cgs([a*x+1],[x],0|mod=5)$
        for (I = 0; I < 200; I++) cgs([a*x+1],[x],0|mod=7);
        [cgs_at(T,[[a,2]]), cgs_at(reverse(S),[[a,2]]), cgs_at(S,[[a,5]])];";
    assert!(run(script).ends_with("[[2*x+1],[x+3],[1]]"));
}

#[test]
fn libraries_and_scripts_do_not_disturb_each_other() {
    let script = "extern B, F, G$ B = F = G = 10$ def cgs_branches(A) { return A; }
        load(\"cgs.rr\")$ load(\"textbook_groebner.rr\")$
        textbook.buchberger(katsura(2), [u0,u1,u2], 0)$
        [length(ss_cgs.cgs([a*x-1], [x], 0 | report=0)), B, F, G, cgs_branches(3)];";
    assert_eq!(run(script), "[2,10,10,10,3]");
}
