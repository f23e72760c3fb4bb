//! Quantifiers, and taking formulas apart.

use crate::builtins::prelude::*;
use crate::builtins::solving::solutions::Unknowns;
use crate::logic::Quantifier;
use crate::value::Formula;

fn quantified(
    quantifier: Quantifier,
    Unknowns(vars): Unknowns,
    body: Rc<Formula>,
) -> Result<Value> {
    if let Some(var) = vars.iter().find(|var| var.arguments().is_some() || var.is_constant()) {
        return Err(Fault::needs("names of variables", &var.clone().into()).argument(0));
    }
    Ok(Value::Formula(
        vars.into_iter().rfold(body, |body, var| Formula::Quantified(quantifier, var, body).into()),
    ))
}

builtin! {
    topic "Formulas";

    /// The formula that `formula` holds for some real values of a variable, or of a list of them.
    #[example("ex([x,y], x*y @> a);" => "ex([x,y],y*x-a @> 0)")]
    #[see_also(all, qe)]
    fn ex(_, vars: Unknowns, formula: Rc<Formula>) -> Result<Value> {
        quantified(Quantifier::Exists, vars, formula)
    }

    /// The formula that `formula` holds for all real values of a variable, or of a list of them.
    #[example("all(x, x @> 1 @impl x^2 @> a);" => "all(x,(x-1 @> 0 @impl x^2-a @> 0))")]
    #[see_also(ex, qe)]
    fn all(_, vars: Unknowns, formula: Rc<Formula>) -> Result<Value> {
        quantified(Quantifier::ForAll, vars, formula)
    }

    /// The code of the outermost operator of a formula.
    ///
    /// `@true` is 0, `@false` 1, `@||` 2, `@&&` 3, `@!` 4, `@impl` 5, `@repl` 6, `@equiv` 7, `@==` 8, `@!=` 9,
    /// `@<=` 10, `@<` 11, `ex` 12, `all` 13, `@>=` 14 and `@>` 15.
    #[example("fop(x^2 @== y);" => "8")]
    #[see_also(fargs, atl)]
    fn fop(_, formula: Rc<Formula>) -> Result<i64> {
        Ok(formula.code().into())
    }

    /// The parts of a formula, as a list. That of a relation is its left side minus its right side.
    #[example("fargs(x^2 @== y);" => "[x^2-y]")]
    #[example("fargs(x @> 1 @&& y @!= 0);" => "[x-1 @> 0,y @!= 0]")]
    fn fargs(_, formula: Rc<Formula>) -> Result<Vec<Value>> {
        Ok(formula.operands())
    }

    /// The distinct equations and inequalities in a formula, from left to right.
    #[example("atl(x @> 0 @|| (y @== 1 @&& x @> 0));" => "[x @> 0,y-1 @== 0]")]
    fn atl(call, formula: Rc<Formula>) -> Result<Vec<Value>> {
        let (mut atoms, mut seen, mut pending) = (Vec::new(), Vec::<Value>::new(), vec![formula]);
        while let Some(formula) = pending.pop() {
            call.context().check()?;
            pending.extend(formula.parts().iter().rev().cloned());
            if let Formula::Atom(..) = *formula {
                let atom = Value::Formula(formula);
                if let Err(place) = seen
                    .binary_search_by(|old| old.compare(&atom).unwrap_or(std::cmp::Ordering::Less))
                {
                    seen.insert(place, atom.clone());
                    atoms.push(atom);
                }
            }
        }
        Ok(atoms)
    }
}
