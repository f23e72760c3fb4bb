//! The language, and above all where it departs from the original.

use crate::support::{check, fail, printed, rasir, run, run_files};

#[test]
fn operators_bind_as_documented() {
    check(&[
        ("[-9%4, 24/-2*3, 3^-1*2, 3^2!, 2^3^2, -2^2, 2**3];", "[-1,-36,2/3,9,512,-4,8]"),
        ("N = 6$ [N!=6, 3>2>1, 0?1:0?2:3, 1||0&&0];", "[0,0,3,1]"),
        ("V = vect(0,0)$ K = 0$ V[K++] += 5$ [K, V, !V[1]++, V[1]];", "[1,[ 5 1 ],1,1]"),
        (
            "[2^63-1+1, -2^63/-1, (-2^63)/(-1), (-2^63)%(-1), 3^40];",
            "[9223372036854775808,9223372036854775808,9223372036854775808,0,12157665459056928801]",
        ),
        ("1-2-3-4-5-6-7-8-9-X;", "-43"),
    ]);
}

#[test]
fn long_sums_mean_what_short_ones_do() {
    let terms = "3*x^2*y - 1/2*z + x*x/3 - 7 + 2*3*y^0";
    let bracketed = "(3*x^2*y) - (1/2*z) + (x*x/3) - (7) + (2*3*y^0)";
    check(&[
        (&format!("[{terms}, {bracketed}];"), "[(3*y+1/3)*x^2-1/2*z-1,(3*y+1/3)*x^2-1/2*z-1]"),
        ("x+y+z+x^2^3;", "x^8+x+y+z"),
        ("def f() { return x+y+z+1; } ord([z])$ f();", "z+x+y+1"),
    ]);
}

#[test]
fn scopes_and_modules() {
    check(&[
        (
            "extern A; A = 1$ def f(A) { A++; return A; } def g() { local A; A = 9; } g()$ [f(5), A];",
            "[6,1]",
        ),
        ("def f(A) { eval_str(\"New = A+1\"); return eval_str(\"New*2\"); } [f(1), New];", "[4,0]"),
        (
            "module m; static S; localf f; def f() { return ++S; } endmodule; m.f()$ [m.f(), S];",
            "[2,0]",
        ),
        ("F = later$ def later(X) { return getopt(k)+X; } F(1|k=2);", "3"),
        ("struct s {a}; P = newstruct(s)$ P->a++$ [P == newstruct(s), P];", "[0,{1}]"),
    ]);
}

#[test]
fn added_names_stay_free_for_scripts() {
    check(&[
        (
            "[groebner^2+staircase, vtype(groebner), ord()[26]];",
            "[groebner^2+staircase,0,groebner]",
        ),
        ("def f() { return eco(1,2); } def eco(A,B) { return A+B; } f();", "3"),
        (
            "def timer(A,B,C) { return A; } def pari(A) { return A; } X = 4$ [timer(7,1,2), pari(X)];",
            "[7,4]",
        ),
    ]);
}

#[test]
fn values_survive_a_change_of_order() {
    check(&[("F = x*y+x$ ord([y,x])$ [F-x*y, F == y*x+x, F*y];", "[x,1,x*y^2+x*y]")]);
}

#[test]
fn a_number_has_a_degree_in_its_missing_variable() {
    check(&[("[deg(5,var(5)), deg(0,var(0)), coef(5,0,var(5))];", "[0,-1,5]")]);
}

#[test]
fn symbolic_functions() {
    check(&[
        ("function f(x,y); diff(f(x^2,y),x,y);", "2*f{1,1}(x^2,y)*x"),
        ("g(x,y) := x-y^2$ g(y,x);", "-x^2+y"),
        (
            "[subst(x^n,n,2), eval(4^(1/2)), deval((-4)^(1/2)), deval(log(-1))];",
            "[x^2,2,(2*@i),(3.14159*@i)]",
        ),
    ]);
}

#[test]
fn macros_follow_the_rules_of_c() {
    check(&[
        (
            "#define N -1\n#define L(a,...) [a,[__VA_ARGS__]]\n[-N, L(1), L(1,2,3)];",
            "[1,[1,[]],[1,[2,3]]]",
        ),
        ("#define f(a) a*g\n#define g(a) f(a)\nf(2)(9);", "18*g"),
        ("#define J(a,b,c) a##b##c\n[J(x,,1), J(,y,2), J(1,2,3)];", "[x1,y2,123]"),
        ("#if 0 && 1/0 || (1 << 3) == 010\n1;\n#endif\nend$ it's \"over", "1"),
        (
            "#include <defs.h>\n[islist([]), isnum(0), LTERM(3*x^2+y), isnum_int(1/2), MAX(1,2)];",
            "[1,0,3*x^2,0,2]",
        ),
    ]);
}

#[test]
fn files_run_however_they_were_saved() {
    let script = "/* 多項式の表 */\n#define N 2\nprint(\"可能\")$ // ソ\n(x-1)^N;";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{script}").encode_utf16().flat_map(bytes).collect()
    };
    let files: [Vec<u8>; 6] = [
        format!("\u{feff}{script}\nend").into(),
        script.replace('\n', "\r\n").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::SHIFT_JIS.encode(script).0.into(),
        encoding_rs::EUC_JP.encode(script).0.into(),
    ];
    for file in files {
        assert_eq!(printed(&run_files(&[("a.rr", &file)])), "可能\nx^2-2*x+1");
    }
    check(&[("print(“a”)$\u{a0}2×x²\u{3000}− １；", "a\n2*x^2-1")]);
}

#[test]
fn systems_are_read_however_they_were_saved() {
    let read = |system: &str| {
        run_files(&[("a.rr", b"read_system(\"a.ms\");"), ("a.ms", system.as_bytes())])
    };
    for system in ["x,Y\n7\nx^2-Y,\n2*Y", "\u{feff}\r\nx, Y \r\n7\r\n\r\nx**2 − Y,\r\n2×Y,\r\n"]
    {
        assert_eq!(printed(&read(system)), "[[x^2-Y,2*Y],[x,Y],7]");
    }
    for (system, complaint) in [
        ("x,y\n8\nx", "a.ms:2:1"),
        ("x,x\n0\nx", "a.ms:1:1"),
        ("x,y\n0\nx,\n2y", "`2*y`"),
        ("x,y\n0\nx+1\ny", "a.ms:4:1"),
        ("x,y\n0\nx < y", "a.ms:3:3"),
        ("x,y\n0\nshell(x)", "a.ms:3:1"),
    ] {
        let report = crate::support::reported(&read(system));
        assert!(report.contains(complaint), "{report}");
    }
}

#[test]
fn the_load_path_comes_before_the_library() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("gr"), "Mine = 1$\n").unwrap();
    let code = ["-e", "def f() { load(\"gr\"); } f()$ Mine"];
    assert_eq!(printed(&rasir(folder.path()).args(code).output().unwrap()), "0");
    let output =
        rasir(folder.path()).env("ASIRLOADPATH", folder.path()).args(code).output().unwrap();
    assert_eq!(printed(&output), "1");
    check(&[("load(\"gr\");1;", "1")]);
}

#[test]
fn large_and_deep_values_are_safe() {
    check(&[
        ("def d(N) { return N ? d(N-1)+1 : 0; } d(150000);", "150000"),
        (
            "for (L = [], I = 0; I < 10^6; I++) L = cons(1,L); [str_len(rtostr(L)), L == reverse(L)]; L = 0$",
            "[2000001,1]",
        ),
        ("for (L = [], I = 0; I < 10^6; I++) L = [vect(L)]; L = 0;", "0"),
        (&format!("{}1{};", "(".repeat(5000), ")".repeat(5000)), "1"),
        (&format!("X = 1$ {}0;", "X+".repeat(100_000)), "100000"),
    ]);
}

#[test]
fn limits_are_refused_at_once() {
    let bomb: String = (0..40).map(|i| format!("#define M{i} M{0} M{0}\n", i + 1)).collect();
    for (script, complaint) in [
        ("[".repeat(100_000), "nested"),
        (format!("{}1;", "if (1) ".repeat(100_000)), "nested"),
        (format!("{}1;", "- ".repeat(100_000)), "nested"),
        (format!("{}1;", "A=".repeat(100_000)), "nested"),
        (format!("A{};", "[0]".repeat(100_000)), "nested"),
        (bomb + "M0;", "macro"),
        ("#include \"script.rr\"\n".into(), "without end"),
        ("load(\"./script.rr\");".into(), "without end"),
        ("def f() { return eval_str(\"f()\"); } f();".into(), "too deep"),
        ("V = vect(0)$ V[0] = V$ V;".into(), "contains itself"),
        ("L = [1]$ nconc(L,L);".into(), "circular"),
        ("2^(10^12);".into(), "limit"),
        ("fac(10^12);".into(), "limit"),
        ("(x+1)^(10^8);".into(), "8 GiB"),
        ("x^(2^31);".into(), "limit"),
        ("newvect(10^12);".into(), "limit"),
        ("newmat(10^6,10^6);".into(), "limit"),
    ] {
        let report = fail(&script);
        assert!(report.contains(complaint), "{report}");
    }
}

#[test]
fn remainders_differ_from_the_dividend_by_a_member_of_the_ideal() {
    let script = "V = [x,y]$ F = [(a+1)*x^2-y/3, 2*y^2-a*x]$ G = nd_gr(F,V,0,0)$ H = (x/2+y+a)^5$
        [N,D] = p_true_nf(H,G,V,0)$ [p_nf(D*H-N,G,V,0), p_true_nf(N,G,V,0) == [N,1], N != 0];";
    check(&[
        (script, "[0,1,1]"),
        ("A = newalg(t^2-2)$ p_nf(x^2-2, [A*x-2], [x], 0);", "0"),
        ("p_nf_mod(x^2, [7*x^3+2*x-1], [x], 0, 7);", "2"),
        ("p_nf_mod(x^2, [2*x-1], [x], 0, 2^89-1)*4 % (2^89-1);", "1"),
        ("vs_dim([x^1000000, y^1000000, x^2*y^3], [x,y], 0);", "4999994"),
    ]);
}

#[test]
fn floats_keep_their_digits_at_the_extremes() {
    check(&[
        ("eval(sin(10^60*@pi+1));", "0.841470984807897"),
        ("[(-1.0)^(2^53+1), 10.0^(-310) > 0, (-2.0)^(-3)];", "[-1,1,-0.125]"),
        ("(1e200+1e200*@i)/(2e200-2e200*@i);", "(0.5*@i)"),
        ("1/(1e-200+1e-200*@i);", "(5e+199-5e+199*@i)"),
        ("deval(log(1e-200-1e200*@i));", "(460.517-1.5708*@i)"),
        ("deval(log(-3e-200+4e-200*@i));", "(-458.908+2.2143*@i)"),
    ]);
}

#[test]
fn quote_keeps_the_blanks_in_strings() {
    check(&[(r#"quote(f("a \" b", 1));"#, r#"f("a \" b",1)"#)]);
}

#[test]
fn malformed_conditionals_are_refused() {
    assert!(fail("#if 0\n#else\n#else\n#endif\n").contains("follows an #else"));
    for condition in ["defined(A 5", "1<<64"] {
        assert!(fail(&format!("#if {condition}\n#endif\n")).contains("has no value"));
    }
}

/// Each of these would run for minutes if it did not poll.
#[test]
fn work_on_containers_stops_when_asked() {
    let setup = "L = [1]$ for (I = 0; I < 60; I++) L = [L,L];
        W = 3^1000000$ V = newvect(9000)$ for (I = 0; I < 9000; I++) V[I] = W;
        X = eval(exp(10^6))$";
    for work in ["L==L", "subst(L,x,1)", "V*W", "newmat(1,9000,[vtol(V)])*V", "eval(sin(X))"] {
        assert_eq!(run(&format!("{setup} timer(0.1,type({work}),-7);")), "-7", "{work}");
    }
}
