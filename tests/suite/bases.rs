//! The Gröbner basis builtins, as scripts use them.

use crate::support::{fail, printed, rasir, run, run_files};

#[test]
fn bad_input_names_the_argument_and_the_cause() {
    let cases = [
        ("nd_gr([x-1],[x],32001,0);", "divisible by 3", "argument 3"),
        ("nd_f4([x-1],[x,x],0,0);", "x is repeated", "argument 2"),
        ("nd_f4([x-1],[x,2],0,0);", "item 1", "argument 2"),
        ("nd_sba([x-1],[x,y],0,[[0,1]]);", "block", "argument 4"),
        ("nd_gr([x-1],[x,y],0,newmat(2,2,[[1,1],[2,2]]));", "no monomial order", "argument 4"),
        ("nd_gr([x/7-1],[x],7,0);", "divisible by 7", "argument 1"),
        ("groebner([x @> 1],[x]);", "only `@==`, `@!=` and `@&&`", "argument 1"),
        ("nd_gr_trace([x-1],[x],0,-15,0);", "divisible by 3", "argument 4"),
        ("nd_btog([x],[x],0,0,[[x]]);", "gentrace=1", "argument 5"),
        (
            "nd_btog([x,y+1],[x,y],0,2,nd_gr([x^2-y,x*y],[x,y],0,2|gentrace=1));",
            "these generators",
            "argument 5",
        ),
        (
            "F=[2*x-y]$ nd_btog(F,[x,y],0,2,nd_gr(F,[x,y],7,2|gentrace=1));",
            "these generators",
            "argument 5",
        ),
        ("groebner([x/(newalg(t^2-2)^2-2)-1],[x]);", "division by zero", "argument 1"),
        ("groebner([ptomp(x+4,7)]|mod=5);", "modulo 7", "argument 1"),
        ("gcd(x,ptomp(x+4,7),5);", "modulo 7", "argument 2"),
    ];
    for (script, cause, argument) in cases {
        let report = fail(script);
        assert!(report.contains(cause) && report.contains(argument), "{report}");
    }
}

#[test]
fn cofactors_give_back_the_basis() {
    let script = "
        def check(F,V,P) {
          T = nd_gr(F,V,P,2|gentrace=1); C = nd_btog(F,V,P,2,T);
          for (J = 0; J < length(T[0]); J++) {
            for (S = -T[0][J], I = 0; I < length(F); I++) S += dp_dtop(C[I][J],V)*F[I];
            if (P ? S%P : red(S)) return 0;
          }
          return J;
        }
        [check([x^2/2-y,0,3*x*y-1],[x,y],0), check([2*x^2-y,3*x*y-1],[x,y],7), check([a*x^2-y,x*y-b],[x,y],0)];";
    assert_eq!(run(script), "[2,2,2]");
}

#[test]
fn a_compact_basis_behaves_like_any_other() {
    let script = "V = [c2,c0,z,c3,c1]$ F = cyclic(4)$
        [nd_f4(F,V,101,0) == nd_gr(F,V,101,0), nd_f4([x+y+1,x+y+2],[x,y],5,0), map(vars,nd_f4([x+y+z,y+z+1],[x,y,z],5,0))];";
    assert_eq!(run(script), "[1,[1],[[y,z],[x]]]");
}

#[test]
fn the_signature_algorithm_counts_as_its_paper_does() {
    // Its 2,036 and 1,013 on redeco12 are 2^(n-1)-n and 2^(n-2)-n+1. This is redeco8.
    let script = "N = 8$ for (V = [], I = N; I > 0; I--) V = cons(strtov(\"x\"+rtostr(I)),V);
        for (F = [], K = N-1; K > 0; K--) {
          for (S = V[K-1]-K*V[N-1], I = 0; I < N-1-K; I++) S += V[I]*V[I+K];
          F = cons(S,F);
        }
        for (S = 1, I = 0; I < N-1; I++) S += V[I];
        nd_sba(append(F,[S]),V,32003,0|koszul=0)$ Zeros = gb_stats()[2][1]$ Useful = gb_stats()[1][1]-Zeros$
        nd_sba(append(F,[S]),V,32003,0)$ [gb_stats()[1],gb_stats()[2],Useful,Zeros > 57];";
    assert_eq!(run(script), "[[normal_forms,120],[zero_reductions,57],63,1]");
}

#[test]
fn switches_and_options_have_their_effect() {
    let script = "
        def bits() { return gb_stats()[4][1]; }
        def removals() { return gb_stats()[3][1]; }
        K = katsura(5)$ U = vars(K)$
        nd_gr(K,U,0,0|content=0)$ Never = removals()$ nd_gr(K,U,0,0|content=1)$ Always = removals()$
        nd_gr(K,U,0,0|interreduce=0)$ Late = bits()$ nd_gr(K,U,0,0|interreduce=1)$ Early = bits()$
        [Never < Always, Early <= Late, nd_gr([x+y,y^2,y^2+y],[x,y],0,2|nora=1)];
        dp_gr_flags([\"Top\",1,\"NoRA\",1])$ nd_gr([x^2+y^3,y^3+y],[x,y],0,2);";
    assert_eq!(run(script), "[1,1,[y,x+y]]\n[y^3+y,x^2+y^3]");
}

#[test]
fn rounds_are_reported_on_request() {
    let output =
        run_files(&[("script.rr", b"dp_gr_print(1)$ length(nd_f4(cyclic(4),[c0,c1,c2,c3],7,0));")]);
    assert_eq!(printed(&output), "7");
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(
        ["degree 2", "pairs", "matrix", "density", "new"].iter().all(|word| report.contains(word)),
        "{report}"
    );
}

#[test]
fn a_generator_may_be_an_algebraic_number() {
    for call in ["gr(F,[x],0)", "nd_gr(F,[x],0,0)", "nd_gr_trace(F,[x],1,1,0)", "groebner(F,[x])"] {
        let script = format!(
            "A = newalg(x^3-x-1)$ F = [A^2]$ {call}; F = [t*A^3+t*A, x]$ {call}; F = [A^3-A-1, A*x]$ {call};"
        );
        assert_eq!(run(&script), "[1]\n[1]\n[x]", "{call}");
    }
}

#[test]
fn a_reducible_defining_polynomial_is_named() {
    for call in ["nd_gr(F,[x],0,0)", "nd_f4(F,[x],0,0)", "groebner(F,[x])"] {
        let report =
            fail(&format!("A = newalg(x^2-2)$ B = newalg(x^2-8)$ F = [(B-2*A)*x-1]$ {call};"));
        assert!(report.contains("#1^2-8 is reducible: it has the factor #1"), "{report}");
    }
    assert!(fail("nd_gr([(newalg(x^2-2)-3)*x-1],[x],7,0);").contains("reducible modulo 7"));
}

#[test]
fn parameters_over_a_tiny_field() {
    assert_eq!(run("nd_gr([(a^2+b)*x+a*b+1],[x],2,0) == [(a^2+b)*x+a*b+1];"), "1");
    assert_eq!(run("nd_f4([((a+b)*y+b^5+a)*(a*b+1)],[y],5,0) == [(a+b)*y+b^5+a];"), "1");
    for p in [2, 3, 5] {
        let script = format!("groebner([x+y,x+(a^{p}-a+1)*y],[x,y]|mod={p},proof=0);");
        assert_eq!(run(&script), "[y,x]");
    }
}

#[test]
fn algebraic_coefficients_count_by_their_value() {
    let cases = [
        ("nd_gr_postproc([A*x-1,y^2],[x,y],0,0,1) == nd_gr([A*x-1,y^2],[x,y],0,0);", "1"),
        ("nd_gr_postproc([A*x*y-1,x^2-y],[x,y],0,0,1);", "0"),
        ("[zero_dim([(A^2-2)*x^2+x*y,y^2],[x,y],0), vs_dim([(A^2-2)*x^2+x],[x],0)];", "[0,1]"),
        ("vs_dim([x^2-A^10000],[x],0);", "2"),
        ("nd_gr_trace([x/(A-3)-1],[x],0,11,0) == [x-A+3];", "1"),
        ("sremm(x/(A+1),x-1,5) == A+4;", "1"),
        ("p_nf_mod(x/(A+1),[y],[x,y],0,5) == (A+4)*x;", "1"),
        ("nd_nf(x^2,nd_gr([x-A],[x],5,0),[x],0,5);", "2"),
    ];
    for (script, expected) in cases {
        assert_eq!(run(&format!("A = newalg(t^2-2)$ {script}")), expected, "{script}");
    }
}

#[test]
fn a_prime_that_spoils_the_coefficients_is_named() {
    let cases = [
        ("groebner([x-newalg(7*t^2-2)],[x]|mod=7);", "7 divides a leading coefficient"),
        ("nd_gr_postproc([(newalg(t^2-2)-3)*x-1],[x],7,0,1);", "reducible modulo 7"),
        ("tolex([x-8*y],[x,y],0,[x,y]|mod=7);", "no option mod"),
    ];
    for (script, cause) in cases {
        assert!(fail(script).contains(cause), "{script}");
    }
    assert_eq!(run("nd_gr_trace([x+y,x+8*y],[x,y],0,-7,0|gentrace=1);"), "0");
}

#[test]
fn a_distributed_history_serves_any_variables() {
    let script =
        "F = [x^2-y,x*y]$ size(nd_btog(F,[x,y,z],0,2,nd_gr(F,[x,y],0,2|gentrace=1,dp=1)));";
    assert_eq!(run(script), "[2,3]");
}

#[test]
fn lex_goes_by_grevlex_where_a_direct_remainder_is_huge() {
    let script =
        "groebner([x-y^2-z^2-w^2-y*z-z*w-y-z-w,x^80-y,x^2-1,x*y-1,x*z-1],[x,y,z,w]|order=2);";
    assert_eq!(run(script), "[w^2+2*w+4,z-1,y-1,x-1]");
}

#[test]
fn counters_belong_to_the_last_basis_function() {
    let script = "F = [x^2-y,x*y-1]$ nd_gr(F,[x,y],0,0)$ A = gb_stats()[0]$ ideal_dim(F,[x,y])$
        B = gb_stats()[0]$ nd_gr(F,[x,y],0,0|gentrace=1)$ [A,B,gb_stats()[0]];";
    assert_eq!(run(script), "[[pairs,2],[pairs,2],[pairs,2]]");
}

#[test]
fn many_points_in_few_terms_need_no_linear_algebra() {
    let lex = "groebner([x^19000-1,y-x^2],[x,y]|order=2);";
    assert_eq!(run(lex), "[y^9500-1,x^2-y]");
    assert_eq!(run("ideal_radical([(x^150-2)^2,y^151-3],[x,y]);"), "[x^150-2,y^151-3]");
}

#[test]
fn an_explanation_names_the_route_and_the_proof_alike_on_any_threads() {
    for (system, options, words) in [
        ("[x^2-1,y^3-x]", "", ["inter-reduce", "pairwise coprime"]),
        ("katsura(6)", ",order=2", ["FGLM", "complete intersection"]),
        ("cyclic(6)", "", ["modulo one prime", "cuts the dimension by one"]),
        ("cyclic(6)", ",proof=0", ["modulo one prime", "Proof: none"]),
        ("cyclic(6)", ",mod=7", ["over GF(7)", "2^-60"]),
        ("[x^2-newalg(t^2-2)*y,x*y-1]", "", ["1 algebraic number", "exact arithmetic"]),
    ] {
        let script = format!("F = {system}$ groebner(F,vars(F)|explain=1{options})$");
        let [one, three] = ["1", "3"].map(|threads| {
            let mut command = rasir(&std::env::temp_dir());
            printed(&command.args(["--threads", threads, "-e", &script]).output().unwrap())
        });
        assert!(one == three && words.iter().all(|word| one.contains(word)), "{one}\n{three}");
    }
}

#[test]
fn a_bound_on_the_degree_gives_the_start_of_a_homogeneous_basis() {
    let script = r#"F = hkatsura(4)$ V = vars(F)$
        for (G = nd_gr(F,V,0,0), Low = []; dp_td(dp_ptod(G[0],V)) <= 3; G = cdr(G)) Low = append(Low,[G[0]]);
        dp_gr_flags(["MaxDeg",3])$ [nd_gr(F,V,0,0) == Low, nd_f4(F,V,0,0) == Low, G != []];"#;
    assert_eq!(run(script), "[1,1,1]");
}

#[test]
fn the_criterion_sees_one_wrong_term_of_a_large_basis() {
    for p in [0, 32003] {
        let script = format!(
            "F = katsura(6)$ V = vars(F)$ G = reverse(nd_f4(F,V,P = {p},0))$
            [nd_gr_postproc(G,V,P,0,1) == reverse(G), nd_gr_postproc(cons(G[0]+1,cdr(G)),V,P,0,1)];"
        );
        assert_eq!(run(&script), "[1,0]", "{p}");
    }
}

#[test]
fn signatures_with_matrices_build_matrices() {
    let script = "F = cyclic(5)$ V = vars(F)$ G = nd_gr(F,V,0,0)$ dp_gr_print(1)$
        G == nd_sba_f4(F,V,0,0);";
    let output =
        crate::support::rasir(std::path::Path::new(".")).args(["-e", script]).output().unwrap();
    assert_eq!(crate::support::printed(&output), "1");
    assert!(String::from_utf8_lossy(&output.stderr).contains("pairs, matrix"));
}

#[test]
fn a_marked_division_is_that_under_the_order_of_the_marks() {
    let script = "V = [x,y,z]$ B = groebner([x^2+y*z-2, y^3+x*z-3, z^2-x*y], V | order=lex)$
        F = (x+2*y-z+1)^4$ [N,D] = p_true_nf(F,B,V,2)$
        dp_ord(2)$ Marks = ltov(map(dp_hm, map(dp_ptod,B,V)))$
        dp_ord(0)$ G = ltov(map(dp_ptod,B,V))$
        for (All = [], I = 0; I < length(B); I++) All = cons(I,All)$
        [R,M,Q] = dp_true_nf_and_quotient_marked(All,dp_ptod(F,V),G,Marks)$
        for (S = R, I = 0; I < length(B); I++) S += Q[I]*G[I]$
        [R == dp_ptod(M*N/D,V), S == M*dp_ptod(F,V)];";
    assert_eq!(run(script), "[1,1]");
    let circular = "dp_true_nf_marked([0,1], <<1,0>>, vect(<<1,0>>-<<0,1>>, <<0,1>>-<<1,0>>), vect(<<1,0>>, <<0,1>>));";
    assert!(crate::support::fail(circular).contains("no order does"));
}
