//! What is there so that code written for Risa/Asir runs.

use crate::support::{fail, printed, rasir, run, run_files};

#[test]
fn the_originals_libraries_leave_the_builtins_in_charge() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    for name in ["lib/gr", "lib/solve"] {
        std::fs::write(
            folder.path().join(name),
            "def gr(B,V,O) { return 0; } def helper() { return 5; } end$",
        )
        .unwrap();
    }
    let code = "ctrl(\"loadpath\", [\"lib\"])$ load(\"gr\")$ [gr([x-1], [x], 0), helper()]; load(\"solve\")$ gr([x-1], [x], 0);";
    assert_eq!(printed(&rasir(folder.path()).args(["-e", code]).output().unwrap()), "[[x-1],5]\n0");
    assert_eq!(run("def member(A, L) { return 7; } load(\"gr\")$ member(1, []);"), "7");
}

#[test]
fn a_faulty_statement_fails_only_when_it_is_reached() {
    let function = "def f(N) { if (N) i++; return 1; }";
    assert_eq!(run(&format!("{function} f(0);")), "1");
    assert!(fail(&format!("{function} f(1);")).contains("i is an indeterminate"));
    assert!(fail("def f() { open_canvas(1); } f();").contains("left out on purpose"));
}

#[test]
fn libraries_get_the_slips_that_they_rely_on() {
    let library =
        b"def parts(F) { return [ptozp(F | factor=0), cdr(dp_ptod(F, [x])), eval_quote(2)]; }";
    let output = run_files(&[
        ("a.rr", b"ctrl(\"loadpath\", [\"packages\"])$ load(\"b.rr\")$ parts(2*x+4); ptozp(2*x+4 | factor=0);"),
        ("packages/b.rr", library),
    ]);
    assert_eq!(printed(&output), "[[x+2,2],(4)*<<0>>,2]\nx+2");
}

#[test]
fn trees_print_as_what_they_mean() {
    for code in [
        "a-(b-c)",
        "(a^b)^c+a^b^c",
        "-(a+b)*c/(d*e)",
        "x^3-2*x^2*(y+1)+x-1/2",
        "f(\"a b\",[X,1])>=2&&!Y",
        "L[1]=<<1,2>>",
    ] {
        assert_eq!(run(&format!("quote({code});")), code);
    }
    assert_eq!(run("A = `a-b$ [A-A, A^A, -A, 2/A];"), "[a-b-(a-b),(a-b)^(a-b),-(a-b),2/(a-b)]");
    let script = "for (L = [(x-2*y+1/3)^4, (1-x)/(y*sin(x)^2), -x^(1/2), [1,-x]]; L != []; L = cdr(L)) {
        Q = objtoquote(car(L)); bsave(Q, \"q\");
        print([eval_quote(Q), eval_str(rtostr(Q)), eval_quote(bload(\"q\"))] == [car(L), car(L), car(L)], 0); }$";
    assert_eq!(run(script), "1111");
}

#[test]
fn rewriting_sorts_words_and_keeps_values() {
    let script = "def sorted(Q) {
            do { Old = Q; Q = nqt_match_rewrite(Q, [`X*Y, `nqt_comp(Y*X, X*Y) > 0, `Y*X], 2); } while (Q != Old);
            return Q;
        }
        sorted(`2*z*x*y*x);
        nqt_match_rewrite(`a+sin(t)^2+b+cos(t)^2, [`sin(X)^2+cos(X)^2, `1], 1);
        eval_quote(qt_normalize(`(x-2*y)^3/4*(y+1)^0, 1)) == (x-2*y)^3/4;";
    assert_eq!(run(script), "2*x*x*y*z\na+b+1\n1");
}

#[test]
fn factors_over_finite_fields_multiply_back_and_are_all_found() {
    let check = "def tried(F, G, H) {
            P = simp_ff(F*G^2*H^4);
            for (L = sffctr(P), Count = -1, Product = 1; L != []; L = cdr(L)) {
                Product *= L[0][0]^L[0][1];
                Count += L[0][1];
            }
            bsave(P, \"p\");
            return [Product == P, Count, gcd(P, simp_ff(F*(x+y^5))) == sffctr(F)[1][0], bload(\"p\") == P];
        }";
    for (field, generator) in [
        ("2, 2", "@s"),
        ("3, 2", "@s"),
        ("x^9+x^4+1", "@"),
        ("x^2+1, 2^89-1", "@p"),
        ("2^89-1", "3"),
    ] {
        let script = format!(
            "{check} setmod_ff({field})$ A = {generator}$ tried(x*y+A*z+1, x+A*y^2, x^2+y+A);"
        );
        assert_eq!(run(&script), "[1,7,1,1]", "{field}");
    }
    assert!(fail("setmod_ff(x^2+1);").contains("irreducible modulo 2"));
    assert!(
        fail("setmod_ff(5)$ A = simp_ff(1)$ setmod_ff(7)$ A+simp_ff(1);")
            .contains("not in this field")
    );
}

#[test]
fn bases_over_extension_fields_vanish_at_their_points() {
    let script = "setmod_ff(x^3+x+1)$ F = [(x-@)*(x+y), (y-@^2)*(x*y+@), x+y-@-@^2]$
        G = groebner(F, [x,y]); [G == nd_gr(F, [x,y], -1, 0), subst(G, x, @, y, @^2)];";
    assert_eq!(run(script), "[(1)*y+(@^2),(1)*x+(@)]\n[1,[0,0]]");
}

#[test]
fn a_curve_has_as_many_points_as_its_group_needs() {
    let script = "def order(Curve, F) {
            for (Points = [], I = 0; I < field_order_ff()^2; I++) {
                [X, Y] = ptosfp(iqr(I, field_order_ff()));
                if (subst(F, x, X, y, Y) == 0) Points = cons(vect(X, Y, 1), Points);
            }
            for (L = Points; L != []; L = cdr(L)) {
                for (Sum = I = 0; I <= length(Points); I++) Sum = ecm_add_ff(Sum, car(L), Curve);
                if (Sum) return 0;
            }
            return length(Points) > 4;
        }
        setmod_ff(13)$ order([2,3], simp_ff(y^2-x^3-2*x-3));
        setmod_ff(x^4+x+1)$ order([@,1], y^2+x*y+x^3+@*x^2+1);";
    assert_eq!(run(script), "1\n1");
}

#[test]
fn listed_pairs_tell_a_basis_from_what_is_none() {
    let script = "V = [x,y,z]$ F = [x^2-y*z+a, y^2-2*x*z, x*y-z-3]$
        def passes(G, V) { return nd_gr(G, V, 0, 0 | check_splist=nd_gr(G, V, 0, 0 | splist=1)); }
        [passes(F, V), passes(nd_gr(F, V, 0, 0), V)];";
    assert_eq!(run(script), "[0,1]");
}

#[test]
fn a_trace_of_the_originals_shape_rebuilds_the_basis() {
    let script = "ctrl(\"asir_compatible\", 1)$ V = [x,y]$ F = [3*x^2-y, 2*x*y-1]$
        def made(F, Steps, G, V) {
            for (; Steps != []; Steps = cdr(Steps))
                F = (Steps[0][0]*F+dp_dtop(Steps[0][2], V)*G[Steps[0][1]])/Steps[0][3];
            return F;
        }
        T = nd_gr(F, V, 0, 2 | gentrace=1, gensyz=1)$
        [[made(0, T[2][1][1], F, V), made(0, T[2][2][1], F, V)] == T[0], made(F[1], T[5][1][1], T[0], V),
         made(0, T[6][0][1], T[0], V), size(nd_btog(F, V, 0, 2, T))];";
    assert_eq!(run(script), "[1,0,0,[2,2]]");
}

#[test]
fn special_functions_meet_their_identities() {
    for zero in [
        "pari(gamma, 1/3)*pari(gamma, 2/3)-2*@pi/3^(1/2)",
        "pari(gamma, -5/2)+8/15*@pi^(1/2)",
        "pari(abs, pari(gamma, 1/2+@i))^2-@pi/cosh(@pi)",
        "pari(lngamma, 101)-log(100!)",
        "pari(psi, 1)-pari(psi, 1/2)-2*log(2)",
        "pari(zeta, 4)-@pi^4/90",
        "pari(zeta, -7)-1/240",
        "pari(erfc, 3)-220904969985854413727761295823203798477070873992/10^52",
        "pari(roots, (x^2-2)^2*(x^2+1))[3]-2^(1/2)",
    ] {
        assert_eq!(run(&format!("setprec(50)$ abs(eval({zero})) < 10^-45;")), "1", "{zero}");
    }
    assert!(fail("pari(gamma, -2);").contains("pole"));
}

#[test]
fn a_switch_or_flag_without_effect_is_warned_of() {
    let output = run_files(&[(
        "a.rr",
        b"ctrl(\"real_digits\", 3)$ dp_gr_flags([\"GenTrace\", 1, \"Stat\", 1])$ ctrl(\"adj\", 2)$",
    )]);
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        said.contains("did you mean real_digit?") && said.matches("warning:").count() == 2,
        "{said}"
    );
}

#[test]
fn a_matrix_that_is_no_monomial_order_only_sorts() {
    let setting = "ctrl(\"asir_compatible\", 1)$ M = mat([-1,1], [1,1])$ dp_ord(M)$";
    assert_eq!(
        run(&format!("{setting} dp_ptod(x^2+1+x*y^2, [x,y]);")),
        "(1)*<<1,2>>+(1)*<<0,0>>+(1)*<<2,0>>"
    );
    assert!(fail(&format!("{setting} nd_gr([x-y], [x,y], 0, M);")).contains("no monomial order"));
}

#[test]
fn intersect_keeps_the_vectors_that_start_with_zero() {
    assert_eq!(run("nd_gr([[x,0], [y,y]], [x,y], 0, [1,0] | intersect=1);"), "[[0,y*x]]");
}

#[test]
fn what_packages_rely_on_is_accepted_in_their_code_alone() {
    for (code, lenient) in [
        ("assoc([x,y,z], [1,2]);", "[[x,1],[y,2]]"),
        ("dp_ptod(x^2*y, [x,y,x]);", "(1)*<<2,1,0>>"),
        ("dp_ord([[0,3],[2,1]])$ dp_ptod(x*y^3, [x,y]);", "(1)*<<1,3>>"),
    ] {
        assert_eq!(run(&format!("ctrl(\"asir_compatible\", 1)$ {code}")), lenient);
        assert!(fail(code).starts_with("error"), "{code}");
    }
}

#[test]
fn probes_of_what_is_absent_give_the_originals_answers() {
    assert_eq!(run("[functor(y), args(2), struct_type(\"none\")];"), "[0,0,-1]");
    assert_eq!(run("function h(s,t)$ diff(h(x,y),x,y)-h{1,1}(x,y);"), "0");
}
