//! Expressions at a point: their values and their Taylor polynomials.

use super::division::cancel;
use crate::builtins::prelude::*;
use crate::value::Fraction;

builtin! {
    topic "Polynomials";

    /// The value of `f` at a point: all of `vars` are replaced by its coordinates at once.
    ///
    /// `f` may be a list, a matrix or a formula, and the point may be one that `solve` has given.
    #[example("evaluate(x^2*y, [x,y], [-y,x]);" => "y^2*x")]
    #[example("evaluate([x^2+y, cos(y)], [x,y], [2^(1/2),0]);" => "[2,1]")]
    #[see_also(subst, solve)]
    fn evaluate(call, f: Value, _vars: Value, _point: Value) -> Result<Value> {
        let vars = variables(call, 1)?;
        let images = vars.iter().cloned().zip(coordinates(&call.arguments[2], vars.len()).map_err(|fault| fault.argument(2))?).collect_vec();
        call.algebra.evaluated_plainly(&call.algebra.substitute(&f, &images, true)?)
    }

    /// The Taylor polynomial of `f`: its power series in `vars` up to and including the total degree `n`.
    ///
    /// `vars` is one indeterminate or a list, and `f` may hold functions such as `sin(x)`.
    #[example("taylor(1/(1-t-t^2), t, 4);" => "5*t^4+3*t^3+2*t^2+t+1")]
    #[example("taylor(sin(x)/x, x, 4);" => "1/120*x^4-1/6*x^2+1")]
    #[example("taylor(x^2*y, [x,y], 1 | at=[1,2]);" => "4*x+y-4")]
    #[option(at = "the point to expand at; the origin by default")]
    #[see_also(diff, hilbert_series)]
    fn taylor(call, f: Value, _vars: Value, n: u32) -> Result<Value> {
        let (algebra, vars) = (&call.algebra, variables(call, 1)?);
        let centre = match call.option::<Value>("at")? {
            Some(point) => coordinates(&point, vars.len())?,
            None => vec![Value::ZERO; vars.len()],
        };
        // Along the line `centre + t*vars`, the coefficient of each power of t is the form of that degree.
        let t = if let [only] = &vars[..] { only.clone() } else { algebra.variables.borrow_mut().fresh() };
        let (mut line, mut back) = (Vec::new(), vec![(t.clone(), Value::ONE); usize::from(vars.len() != 1)]);
        for (var, c) in vars.iter().zip(&centre) {
            let step = if *var == t { t.clone().into() } else { algebra.multiply(&t.clone().into(), &var.clone().into())? };
            line.push((var.clone(), algebra.add(c, &step)?));
            back.push((var.clone(), algebra.subtract(&var.clone().into(), c)?));
        }
        let singular = |cause: &str| Fault::needs_but("a function that is smooth at the point", cause).argument(0);
        f.map_leaves(&mut |f| {
            let along = Fraction::of(&algebra.substitute(f, &line, true)?).ok_or_else(|| Fault::needs("an expression", f).argument(0))?;
            let coefficients = algebra.taylor_coefficients(&along, &t, n as usize + 1, &|c| cancel(call, c));
            let coefficients = coefficients.map_err(|fault| if call.context().check().is_ok() { singular(&format!("a derivative fails there: {}", fault.message)) } else { fault })?;
            let term = |(order, c): (usize, Value)| match &c {
                Value::Fraction(c) if vars.iter().any(|var| c.denominator.vars().contains(var)) => Err(singular("its limit depends on the direction")),
                _ => algebra.multiply(&c, &algebra.power(&t.clone().into(), &order.into())?),
            };
            let mut terms = coefficients.ok_or_else(|| singular("it has a pole there"))?.into_iter().enumerate().map(term).collect::<Result<Vec<_>>>()?;
            let sum = match terms.iter().any(|term| matches!(term, Value::Fraction(_))) {
                true => terms.drain(..).try_fold(Value::ZERO, |sum, term| cancel(call, &algebra.add(&sum, &term)?))?,
                false => algebra.sum(terms)?,
            };
            algebra.substitute(&sum, &back, false)
        })
    }
}

/// The list of indeterminates at `position`, or the one that stands there.
fn variables(call: &Call, position: usize) -> Result<Vec<Var>> {
    call.arguments[position]
        .as_var()
        .map_or_else(|| call.argument::<VarList>(position).map(|list| list.0), |var| Ok(vec![var]))
}

/// A list of so many numbers or expressions, or one on its own.
fn coordinates(point: &Value, count: usize) -> Result<Vec<Value>> {
    let items = point.items().unwrap_or_else(|| vec![point.clone()]);
    match items.iter().find(|item| !item.is_scalar()) {
        Some(item) => Err(Fault::needs("numbers or expressions as coordinates", item)
            .help("of the points that solve gives, S[0] is the first")),
        None if items.len() != count => Err(Fault::needs_but(
            &format!("a point with {count} coordinates"),
            format_args!("it has {}", items.len()),
        )),
        None => Ok(items),
    }
}
