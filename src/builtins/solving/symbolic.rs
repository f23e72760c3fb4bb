//! Solutions in closed form, and their number, in terms of parameters.

use super::solutions::{Unknowns, advise_on_options, import};
use crate::bridge::Conditions;
use crate::builtins::prelude::*;
use crate::parametric::Space;
use crate::real::Question;
use crate::solve::{
    Conjunction, Count, Expression, classification, generic_solutions, solutions_by_cases,
};

/// Refuses a finite field.
fn check_complex(ring: &CallRing, what: &str) -> Result<()> {
    if ring.characteristic().is_zero() {
        return Ok(());
    }
    let fault = Fault::other_coefficients(format_args!(
        "there are no {what} modulo {}",
        ring.characteristic()
    ));
    Err(fault.help("cgs(F,V,2|mod=p) gives a triangular basis for each case"))
}

/// What `solve` gives with parameters, and for its options `cases` and `families`.
pub fn solve(call: &Call, ring: &CallRing, alternatives: &[Conjunction]) -> Result<Vec<Value>> {
    let what = ring.parameters().first().map_or("cases and families".into(), |var| {
        format!("solutions in terms of {}", Value::from(var.clone()).abbreviated())
    });
    check_complex(ring, &what)?;
    let help = match ring.parameters().iter().all(Var::is_constant) {
        _ if ring.parameters().is_empty() => {
            "solve(F,V|sample=1) gives a real point on each connected component"
        }
        true => "subst puts in a decimal for each constant",
        false => {
            "classify(F,V|real=1) counts the real solutions; subst puts in values for the parameters"
        }
    };
    if alternatives.iter().any(Conjunction::is_ordered) {
        return Err(Fault::needs_but(&format!("no order relation for {what}"), "one occurs")
            .help(help)
            .argument(0));
    }
    for option in ["real", "one", "sample", "intervals", "digits", "multiplicity"] {
        if call.flag(option)? {
            return Err(Fault::needs_but(&format!("no option {option} for {what}"), "it is given")
                .help(help));
        }
    }
    let export = |points: Vec<Vec<Expression>>| {
        points
            .iter()
            .map(|point| ring.export_point(point, &call.algebra))
            .collect::<Result<Vec<_>>>()
    };
    if call.flag("cases")? {
        let cases = solutions_by_cases(
            alternatives,
            &ring.scalars,
            &Space::of(&ring.scalars, &ring.method, &ring.context),
        )?;
        return ring.export_outcomes(
            cases,
            |points| export(points).map(Value::from),
            &call.algebra,
        );
    }
    export(
        generic_solutions(ring.ideals(), alternatives, call.flag("families")?)
            .map_err(advise_on_options)?,
    )
}

builtin! {
    topic "Parametric systems", Long;

    /// `[formula, count]` for each number of distinct solutions that some values of the parameters give.
    ///
    /// `f` and `vars` are as for `solve`, and the other indeterminates are the parameters. The count -1 stands for
    /// infinitely many. Exactly one formula holds at each point.
    #[example("classify(x^2-a, x);" => "[[a @== 0,1],[a @!= 0,2]]")]
    #[example("classify([x^2-a, x @> -1], x);" => "[[a @< 0,0],[(a @== 0 @|| a-1 @>= 0),1],[(a @> 0 @&& a-1 @< 0),2]]")]
    #[option(real = "1 counts the real solutions, for real values of the parameters; so does any order relation")]
    #[options(PROOF)]
    #[see_also(solve, qe, cgs, plot_cases)]
    fn classify(call, f: Conditions, vars: Option<Unknowns>) -> Result<Vec<Value>> {
        let (ring, system) = &import(call, f, vars)?;
        check_complex(ring, "complex solutions")?;
        let formula = &system.proposition(ring)?;
        let cases = if call.flag("real")? || formula.atoms().any(|atom| atom.1.is_ordered()) {
            ring.admit(Accepts::REAL)?;
            Question { formula, bound: 0, ring: ring.ideals(), embedding: &ring.real_embedding(call)? }.classification()?
        } else {
            classification(&system.import(ring)?, &ring.scalars, &Space::of(&ring.scalars, &ring.method, &ring.context))?
        };
        let export = |count| Ok(if let Count::Finite(count) = count { count.into() } else { Value::Int(-1) });
        ring.export_outcomes(cases, export, &call.algebra)
    }

    /// The `k`-th of the distinct roots of `f` in `t`, counted from 1 in the order of `solve`.
    ///
    /// It is a value like a radical: `subst`, `eval` and `diff` look into it, and without parameters it is a number
    /// to every function.
    #[example("deval(rootof(t^5-t-1, t, 1));" => "1.1673")]
    #[example("rootof(t^3+a*t+1, t, 2)^3;" => "-rootof(t^3+a*t+1,t,2)*a-1")]
    #[see_also(solve, newalg)]
    fn rootof(call, f: Value, t: Var, k: usize) -> Result<Value> {
        let f = crate::value::Fraction::of(&f).ok_or_else(|| Fault::needs("a polynomial", &f).argument(0))?;
        let inside = |var: &Var| var.names_within().contains(&t);
        if f.denominator.vars().contains(&t) || Polynomial::common_vars([&f.numerator, &f.denominator]).iter().any(inside) {
            return Err(Fault::other_coefficients(format_args!("{} occurs in a function or a denominator", t.name())).argument(0));
        } else if k == 0 || t.arguments().is_some() {
            return Err(if k == 0 { Fault::needs_but("a number from 1 on", "got 0").argument(2) } else { Fault::needs("a name", &t.into()).argument(1) });
        }
        let mut terms = f.numerator.collect_by(std::slice::from_ref(&t)).into_iter().sorted_by_key(|term| term.0[0]).collect_vec();
        // The roots are counted by the true degree.
        let undecided = |fault: Fault| if fault.help.is_some() { Fault::other_coefficients(&fault.message).argument(0) } else { fault };
        while let Some((_, top)) = terms.last() && call.algebra.vanishes(top).map_err(undecided)? {
            terms.pop();
        }
        let terms = terms.into_iter().map(|(monomial, c)| (monomial[0], c.into()));
        call.algebra.numbered_root(terms.collect(), t.name(), k - 1)
    }
}
