//! The functions of a first course, by their laws and on each kind of coefficient.

use crate::support::{check, fail, run};

/// Runs `body` for each coefficient `C` and 12 seeded cases; it reports a disagreement through `agree`.
fn for_all_fields(body: &str) {
    let script = format!(
        r#"def any(C) {{
          for (F = 0, I = 0; I < 3; I++) F += (random()%7-3+random()%2*C)*x^(random()%3)*y^(random()%3);
          return F;
        }}
        def agree(Name,A,B) {{ if (A != B) print([Name,A,B]); }}
        V = [x,y]$ Count = 0$
        for (L = [1/2, 2^(1/2), @i, a, 1/(a+1)]; L != []; L = cdr(L))
          for (C = car(L), Case = 0; Case < 12; Case++, Count++) {{ O = [lex,"grlex",grevlex][Case%3]; {body} }}
        Count;"#
    );
    assert_eq!(run(&script), "60");
}

#[test]
fn a_division_adds_up_and_by_a_basis_leaves_the_normal_form() {
    for_all_fields(
        r#"F = any(C)*any(C); G = [any(C)+x^3, any(C)];
        [Q,R] = divide(F,G,V|order=O);
        agree("sum",Q[0]*G[0]+Q[1]*G[1]+R,F);
        agree("term",leading_term(F,V|order=O),leading_coefficient(F,V|order=O)*leading_monomial(F,V|order=O));
        B = groebner(G,V|order=O,monic=1);
        agree("monic",leading_term(B,V|order=O),leading_monomial(B,V|order=O));
        agree("normal form",divide(F,B,V|order=O)[1],normal_form(F,G,V|order=O));
        agree("criterion",divide(s_polynomial(B[0],B[length(B)-1],V|order=O),B,V|order=O)[1],0);"#,
    );
}

#[test]
fn what_show_prints_reads_back() {
    for_all_fields(
        r#"F = any(C); output("shown"); show(F,V|order=O); output(); File = open_file("shown");
        agree("show",eval_str(get_line(File)),F); close_file(File); remove_file("shown");"#,
    );
}

#[test]
fn matrices_obey_linear_algebra() {
    for_all_fields(
        r#"A = mat([any(C),1],[C,x],[2,y])*mat([1,C,Case],[y,0,1]);
        K = kernel(A);
        agree("rank",[rank(A)+length(K),rank(transpose(A))],[3,rank(A)]);
        agree("kernel",vtol(A*K[0]),[0,0,0]);
        P = charpoly(A,t);
        agree("trace",red(subst(diff(P,t,t),t,0))/2,-trace(A));
        M = minors(A,2);
        agree("minors",red(subst(diff(P,t),t,0)),M[0]+M[4]+M[8]);"#,
    );
}

#[test]
fn discriminants_and_series_obey_their_laws() {
    for_all_fields(
        r#"agree("discriminant",discriminant(C*(x-y)*(x-C)*(x-Case),x),C^4*((y-C)*(y-Case)*(C-Case))^2);
        F = any(C); D = 1+x*any(C);
        agree("quotient",taylor(red(taylor(F/D,V,3)*D),V,3),taylor(F,V,3));
        agree("whole",taylor(F,V,4|at=[C,2]),F);"#,
    );
    check(&[
        ("[taylor(log(x),x,2|at=1), taylor(exp(x)*cos(y),[x,y],1)];", "[-1/2*x^2+2*x-3/2,x+1]"),
        ("[discriminant(x^3+x+1|mod=3), discriminant(x^2|mod=2), discriminant(x-1)];", "[2,0,1]"),
        (
            "[atan2(-1,-1), atan2(1,3^(1/2)), atan2(0,-2), max(2^(1/2),1.4)];",
            "[-3/4*@pi,1/6*@pi,@pi,((2)^(1/2))]",
        ),
        ("[real(1/(x-@i)), imag((1+@i*x)^2)];", "[(x)/(x^2+1),2*x]"),
    ]);
}

#[test]
fn multiplicities_at_all_points_add_up_to_the_degree() {
    for_all_fields(
        r#"F = [x^2*(x-C)^(1+Case%3), y^3+x*(x-C)*any(C)*y+x^2*(x-C)];
        agree("sum",ideal_degree(F,V|at=[0,0])+ideal_degree(F,V|at=[C,0]),ideal_degree(F,V));
        agree("Milnor",milnor_number((x-C)^3+(y+x)^(2+Case)*(1+x*y*(y+C)),V|at=[C,-C]),2+2*Case);"#,
    );
    check(&[(
        "F = x^5+y^5+x^2*y^2$ [milnor_number(F*(x-1)^2,[x,y]), tjurina_number(F*(x-1)^2,[x,y]), milnor_number(F,[x,y]|at=[1,1])];",
        "[11,10,0]",
    )]);
}

#[test]
fn denominators_and_conditions_saturate() {
    check(&[
        ("primedec([x*y*(x-y), x @!= 0], [x,y]);", "[[y],[x-y]]"),
        ("groebner((x^2-1)/(x-1) @== 0 @&& @!(y @== 0), [x,y]);", "[x+1]"),
        ("groebner([x, 7*x+7 @!= 0] | mod=7);", "[1]"),
        // Saturating first would leave x = 0 for a = 0.
        (
            "S = cgs([x*(x-a), x @!= 0], [x])$ [cgs_at(S,[[a,0]]), cgs_at(S,[[a,2]])];",
            "[[1],[x-2]]",
        ),
        ("cgs([x/a-1], [x]);", "[[[],[a],[x-a]],[[a],[1],[1]]]"),
    ]);
}

#[test]
fn names_serve_as_orders_and_greek_letters_as_names() {
    check(&[
        (
            "F = [x^2-y, x*y-1]$ [nd_gr(F,[x,y],0,lex), nd_gr(F|v=[x,y],order=\"lex\")] == [G = gr(F,[x,y],2), G];",
            "1",
        ),
        ("[dp_ord(grlex), dp_ord(@grlex), dp_ord([[lex,1],[grevlex,2]])];", "[1,0,[[2,1],[0,2]]]"),
        ("Γ = α^2+β1*θ$ diff(Γ,α);", "2*α"),
        ("map(print_tex_form, [x1, x_1, θ]);", r"[x_{1},x_{\underline{1}},\theta]"),
        ("def rank(M) { return mine; } rank(mat([1]));", "mine"),
    ]);
}

#[test]
fn what_has_no_answer_is_refused_with_its_cause() {
    for (code, cause) in [
        ("taylor(1/x,x,2);", "pole"),
        ("taylor(x*y/(x+y),[x,y],2);", "direction"),
        ("taylor(log(x),x,2);", "log(0)"),
        ("milnor_number(x^2,[x,y]);", "isolated"),
        ("ideal_dim([x],[x,y]|at=[0]);", "2 coordinates"),
        ("divide(1/x,[x],[x]);", "denominator"),
        ("max(1,@i);", "real numbers"),
        ("real((-1)^(1/2));", "not real"),
        ("ideal_homogenize([x-w],[x],w);", "new variable"),
        ("reduce(x,[x]);", "normal_form"),
    ] {
        assert!(fail(code).contains(cause), "{code}");
    }
}

#[test]
fn ifplot_takes_equations_paths_and_families() {
    let colours = |code: &str| {
        let svg = run(&format!("ifplot({code} | file=\"a.svg\", legend=0)$ shell(\"cat a.svg\")$"));
        ["#0072b2", "#d54a00"].map(|colour| svg.contains(&format!("stroke=\"{colour}\"")))
    };
    assert_eq!(run("ifplot(x^2 @== 1-y^2)$"), run("ifplot(x^2+y^2-1)$"));
    assert_eq!(colours("[cos(t),sin(t)], [t,0,7]"), [true, false]);
    assert_eq!(colours("y-t*x, [t,-1,1]"), [true, false]);
    assert_eq!(colours("[[x,y,x-y]]"), [true, false]);
    assert_eq!(colours("[y-t*x, [t,t^2]], [x,-1,1], [y,-1,1], [t,-1,1]"), [true, true]);
}
