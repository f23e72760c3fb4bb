//! Polynomials with their terms in order.

use super::division::ORDER;
use crate::builtins::prelude::*;
use crate::value::TermLayout;

builtin! {
    topic "Leading terms and division";

    /// Prints a polynomial by falling terms under a monomial order, and a list with a line for each member.
    ///
    /// In each term the variables follow `vars`, and other indeterminates are gathered into its coefficient. A basis
    /// knows its variables and its order, and is shown so at the prompt by itself.
    #[example("show(z*x+y^2-3, [x,y,z])$" => "y^2+x*z-3")]
    #[example("show([a*s^2+s^2-b*c+1, c^3+s], [s,c] | order=lex)$" => "(a+1)*s^2-b*c+1\ns+c^3")]
    #[options(ORDER)]
    #[see_also(leading_term, print)]
    fn show(call, value: Value, vars: Option<VarList>) -> Result<()> {
        let (known, order) = (TermLayout::of(&value), call.option::<OrderArgument>("order")?);
        let layout = match (vars.map(|vars| vars.0), known, order) {
            (None, _, None) => None,
            (Some(vars), Some(known), None) if vars == known.vars => Some(known),
            (vars, known, order) => {
                let vars = match vars.or(known.map(|known| known.vars)) {
                    Some(vars) => vars,
                    None => names(call, &value)?,
                };
                Some(TermLayout { order: order.unwrap_or(OrderArgument::GREVLEX).resolve(call, vars.len())?, vars })
            }
        };
        call.display(&value, layout)
    }
}

/// The indeterminates in `value` that are no constants.
fn names(call: &mut Call, value: &Value) -> Result<Vec<Var>> {
    let all = Vec::<Var>::from_value(&call.invoke("vars", std::slice::from_ref(value))?, 0)?;
    Ok(all.into_iter().filter(|var| !var.is_constant()).collect())
}
