//! The textbook libraries against the native algorithms, and what a student works with.

use crate::support::{fail, printed, rasir, run};

/// Runs `body` for 25 seeded random cases; it reports a disagreement through `agree`.
fn for_random_cases(library: &str, body: &str) {
    let script = format!(
        r#"load("{library}")$
        def dense(N) {{ for (F = (random()%5+1)*x^N; N-- > 0; ) F += (random()%19-9)*x^N; return F; }}
        def sparse() {{
          for (F = 0, I = 0; I < 3; I++) F += (random()%7-3)*x^(random()%2)*y^(random()%2)*z^(random()%2);
          return F;
        }}
        def signed(F) {{ return coef(F,deg(F,x),x) < 0 ? -F : F; }}
        def factors(L) {{ return qsort(map(car,cdr(L))); }}
        def agree(Name,A,B) {{ if (A != B) print([Name,A,B]); }}
        for (Case = 0; Case < 25; Case++) {{ {body} }}
        print(Case)$"#
    );
    assert_eq!(run(&script).trim(), "25");
}

#[test]
fn textbook_gcds_agree_with_the_native_one() {
    for_random_cases(
        "textbook_gcd.rr",
        r#"C = dense(Case%4); F = C*dense(5); G = C*dense(3); D = gcd(F,G);
        agree("euclid",textbook.euclid(F,G),D);
        agree("subresultant",signed(textbook.subresultant_gcd(F,G,x)),D);
        agree("modular",textbook.modular_gcd(F,G),D);
        H = dense(2)*dense(1)^2*dense(2)^4;
        for (P = 1, L = textbook.squarefree(H); L != []; L = cdr(L)) P *= L[0][0]^L[0][1];
        agree("square-free",P,ptozp(H));
        agree("multiplicity",reverse(textbook.squarefree(H))[0][1],qsort(map(cadr,cdr(sqfr(H))))[length(sqfr(H))-2]);"#,
    );
}

#[test]
fn textbook_factorisations_agree_with_the_native_ones() {
    for_random_cases(
        "textbook_factor.rr",
        r#"do F = ptozp(dense(2)*dense(3)*dense(Case%4+1)); while (res(x,F,diff(F,x)) % 13 == 0);
        agree("berlekamp",textbook.berlekamp(F,13),factors(modfctr(F,13)));
        agree("cantor_zassenhaus",textbook.cantor_zassenhaus(F,13),factors(modfctr(F,13)));
        agree("hensel and zassenhaus",textbook.zassenhaus(F),factors(fctr(F)));
        M = a^2-prime(Case); G = subst(M,a,x)*(x^2+Case+1);
        agree("norms",length(textbook.trager(G,x,a,M)),length(af(G,[newalg(M)]))-1);"#,
    );
}

#[test]
fn textbook_bases_agree_with_the_native_ones() {
    for_random_cases(
        "textbook_groebner.rr",
        r#"V = [x,y,z]; F = [x^2+sparse(),y^2+sparse(),z+sparse()]; G = nd_gr(F,V,0,0);
        agree("buchberger",textbook.buchberger(F,V,0),G);
        agree("trace",textbook.trace_basis(F,V,0),G);
        agree("f4",textbook.f4(F,V,0),G);
        if (zero_dim(G,V,0)) agree("fglm",textbook.fglm(G,V,0),tolex(G,V,0,V));
        [Q,R] = textbook.divide(H = x^3*y+z^4,G,V,0); [N,D] = p_true_nf(H,G,V,0);
        agree("remainder",R,N/D);
        for (I = 0; I < length(G); I++) R += Q[I]*G[I];
        agree("division",R,H);"#,
    );
}

#[test]
fn the_source_of_a_textbook_function_runs_under_another_name() {
    let code = run("source(\"textbook.buchberger\")$");
    assert!(code.contains("/* The reduced basis by Buchberger's algorithm"), "{code}");
    assert_eq!(code, run("source(\"buchberger\")$"));
    let copy = code.replace("def buchberger", "def mine");
    assert_eq!(run(&format!("{copy}\nmine([x^2-y, x*y-1], [x,y], 2);")), "[y^3-1,x-y^2]");
    // This one calls a function of another file.
    let copy = run("source(\"textbook.berlekamp\")$").replace("def berlekamp", "def mine");
    assert_eq!(run(&format!("{copy}\nmine(x^4+1, 3);")), "[x^2+x+2,x^2+2*x+2]");
    assert!(fail("source(\"gcd\")$").contains("gcd is built in"));
    assert!(fail("source(\"textbook.absent\")$").contains("there is no function"));
}

#[test]
fn source_is_coloured_only_where_colour_is_shown() {
    let mut command = rasir(&std::env::temp_dir());
    command.args(["-e", "source(\"textbook.euclid\")$"]);
    assert!(!printed(&command.output().unwrap()).contains('\x1b'));
    assert!(printed(&command.env("CLICOLOR_FORCE", "1").output().unwrap()).contains("\x1b[35mdef"));
}

#[test]
fn tables_align_numbers_at_the_point_and_text_at_the_left() {
    let table = run(
        r#"print_table([["名前","time","f"], ["a",0.012345,0], ["bcdef",123.456,x+1], ["c","none",y]])$"#,
    );
    let lines = [
        "名前  |     time | f",
        "------+----------+----",
        "a     |   0.0123 | 0",
        "bcdef | 123      | x+1",
        "c     |     none | y",
    ];
    assert_eq!(table, lines.join("\n"));
    assert_eq!(run("print_table([a,b], mat([1,0.5]) | digits=1)$"), "a |   b\n--+----\n1 | 0.5");
    assert!(fail("print_table([a,b], [[1,2],[3]])$").contains("row 1 has 1"));
}

#[test]
fn the_families_have_their_known_numbers_of_solutions() {
    let count = |system| run(&format!("F = {system}$ ideal_degree(F, vars(F));"));
    assert_eq!(
        ["redeco(6)", "redcyc(5)", "extcyc(5)", "henrion(4)"].map(count),
        ["16", "70", "350", "24"]
    );
    // Bézout's bound, which a dense system attains.
    assert_eq!(count("random_system(3, 3, 5)"), "27");
}

#[test]
fn a_random_system_depends_on_its_seed_alone() {
    let script = "A = random_system(3,4,7|terms=5,count=2)$ random()$
        [A == random_system(3,4|seed=7,terms=5,count=2), A == random_system(3,4,8|terms=5,count=2), map(nmono,A)];";
    assert_eq!(run(script), "[1,0,[5,5]]");
    assert!(fail("random_system(100,100);").contains("terms makes it sparse"));
}

#[test]
fn a_narration_accounts_for_every_reduction_and_changes_nothing() {
    for call in ["nd_gr(F,V,0,0", "nd_gr_trace(F,V,1,1,0", "nd_sba(F,V,7,0", "nd_sba_f4(F,V,7,0"] {
        let start = format!("F = katsura(3)$ V = vars(F)$ G = {call})$");
        let story = run(&format!("{start} G == {call}|explain=1); gb_stats()[2][1];"));
        let zeros = story.matches("reduces to 0").count();
        assert!(
            story.ends_with(&format!("\n1\n{zeros}")) && story.contains("criterion)"),
            "{story}"
        );
    }
    let story = run("nd_f4([x^3-2*x*y, x^2*y-2*y^2+x], [x,y], 0, 0 | explain=1)$");
    assert!(
        story.contains("degree 4 takes\n  S(g1,g2) at x^3*y\n")
            && story.contains("new: g3 = x^2\n")
    );
    assert_eq!(run("nd_gr(cyclic(6), vars(cyclic(6)), 7, 0 | explain=1)$").lines().count(), 301);
}
