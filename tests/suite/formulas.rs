//! Equations, inequalities and decimals as input.

use crate::support::{fail, run};

#[test]
fn a_formula_prints_as_it_is_read() {
    let printed = "((x^2-1 @== 0 @&& (@! y @< 0)) @|| (1)/(x) @>= 0 @|| @true)";
    assert_eq!(run("x^2 @== 1 @&& @! y @< 0 @|| 1/x @>= 0 @|| @true;"), printed);
    assert_eq!(run(&format!("F = {printed}$ eval_str(rtostr(F)) == F;")), "1");
}

#[test]
fn formulas_are_substituted_typeset_and_saved() {
    let start = "F = x @<= y @&& (x @!= 1 @|| y @> 2)$";
    assert_eq!(run(&format!("{start} vars(subst(F, x, z));")), "[y,z]");
    assert_eq!(run(&format!("{start} bsave(F, \"f\")$ bload(\"f\") == F;")), "1");
    assert_eq!(
        run(&format!("{start} print_tex_form(F);")),
        r"x - y \leq 0 \land \left(x - 1 \neq 0 \lor y - 2 > 0\right)"
    );
    assert!(fail("0 @< x @< 1;").contains("two bounds"));
    assert!(fail("x @&& y @> 0;").contains("needs formulas"));
}

#[test]
fn an_equation_stands_for_a_generator() {
    let basis = run("groebner([x^2+y^2-1, x-y]);");
    assert_eq!(run("groebner([x^2+y^2 @== 1, x-y]);"), basis);
    assert_eq!(run("nd_gr(x^2+y^2 @== 1 @&& x @== y, [x,y], 0, 0);"), basis);
    assert_eq!(run("ideal_member(x^2 @== y^2, [x @== y], [x,y]);"), "1");
}

#[test]
fn a_decimal_is_the_fraction_that_was_typed() {
    assert_eq!(run("groebner([x-0.1-0.2, y*1.5e-3-1/0.3^2]);"), "[27*y-200000,10*x-3]");
    assert_eq!(run("ideal_radical([(x-0.123456789)^2], [x]);"), "[1000000000*x-123456789]");
    assert_eq!(run("groebner([(0.1+0.2-0.3)*x^2+x^1.0]);"), "[x]");
    assert_eq!(run("groebner([x+1.0 @== 1.000000000000000001]);"), "[1000000000000000000*x-1]");
    assert_eq!(run("bsave(x-1/3.0, \"f\")$ groebner([bload(\"f\")]);"), "[3*x-1]");
}

#[test]
fn a_decimal_still_rounds_as_a_double() {
    assert_eq!(run("[0.1+0.2 == 0.3, 1e16+1-1e16, ntype(0.5^2)];"), "[0,0,1]");
}
