//! Taking polynomials and rational functions apart: variables, degrees, coefficients, substitution
//! and derivatives.

use super::prelude::*;
use crate::interpreter::stack;

builtin! {
    topic "Polynomials";

    /// The main variable: the first in the global order that occurs. 0 for a number.
    #[example("var(a*y+b);" => "y")]
    #[see_also(vars, ord)]
    fn var(_, f: Value) -> Result<Option<Var>> {
        Ok(match &f {
            Value::Polynomial(f) => f.vars().first().cloned(),
            Value::Fraction(f) => f.numerator.vars().iter().chain(f.denominator.vars()).min().cloned(),
            _ => None,
        })
    }

    /// All indeterminates in a value, also inside lists, vectors and matrices, in the global order.
    #[example("vars([a*y, [1/x]]);" => "[x,y,a]")]
    fn vars(_, value: Value) -> Result<Vec<Var>> {
        let mut vars = Vec::new();
        collect_vars(&value, &mut vars)?;
        Ok(vars.into_iter().sorted().dedup().collect())
    }

    /// Moves `front` to the front of the global order of indeterminates, and returns the whole order.
    ///
    /// The order decides how polynomials print. It starts as `x y z u v w p q r s t a b ... o`.
    #[example("ord([y,x])$ (x+y)^2;" => "y^2+2*x*y+x^2")]
    fn ord(call, front: Option<VarList>) -> Result<Vec<Var>> {
        let front = front.map_or(Vec::new(), |front| front.0);
        call.algebra.variables.get_mut().move_to_front(&front);
        let order = call.algebra.variables.borrow().order().to_vec();
        let is_listed = |v: &Var| v.name().len() == 1 || v.arguments().is_some() || !call.is_function(v.name());
        Ok(order.into_iter().filter(|var| is_listed(var) || front.contains(var)).collect())
    }

    /// A new indeterminate `_0`, `_1`, ..., for an undetermined coefficient.
    #[example("uc()*x+uc();" => "_0*x+_1")]
    fn uc(call) -> Result<Var> {
        Ok(call.algebra.variables.get_mut().fresh())
    }

    /// The highest exponent of `v`; -1 for 0.
    #[example("deg(x^3*y+y^2, y);" => "2")]
    #[see_also(mindeg, coef)]
    fn deg(call, f: Rc<Polynomial>, _v: Value) -> Result<i64> {
        let constant = if f.is_zero() { -1 } else { 0 };
        Ok(variable_for(call, &f, 1)?.and_then(|v| f.exponents_of(&v).max()).map_or(constant, i64::from))
    }

    /// The lowest exponent of `v`; 0 for 0.
    #[example("mindeg(x^3+x^2, x);" => "2")]
    fn mindeg(call, f: Rc<Polynomial>, _v: Value) -> Result<Option<u32>> {
        Ok(variable_for(call, &f, 1)?.and_then(|v| f.exponents_of(&v).min()))
    }

    /// The coefficient of `v^n`. Without `v`, the main variable is meant.
    #[example("coef((x+y)^3, 2, y);" => "3*x")]
    fn coef(call, f: Rc<Polynomial>, n: i64, _v: Option<Value>) -> Result<Option<Polynomial>> {
        Ok(match (variable_for(call, &f, 2)?.as_ref().or(f.vars().first()), u32::try_from(n)) {
            (Some(v), Ok(n)) => Some(f.coefficient_of(v, n)),
            _ => (n == 0).then(|| Polynomial::clone(&f)),
        })
    }

    /// The number of terms; for a rational function, in both parts together.
    #[example("nmono((x+y+1)^2);" => "6")]
    fn nmono(call, f: Value) -> Result<usize> {
        match &f {
            Value::Fraction(f) => Ok(f.numerator.len() + f.denominator.len()),
            Value::Distributed(f) => Ok(f.len()),
            _ => Ok(call.argument::<Rc<Polynomial>>(0)?.len()),
        }
    }

    /// Substitutes values for indeterminates, one pair after another.
    ///
    /// The pairs `v1,r1,v2,r2,...` may also be given as one list. It enters lists, vectors, matrices,
    /// fractions and the arguments of functions.
    #[example("subst(x^2+y, x, y+1, y, 2);" => "11")]
    #[see_also(psubst)]
    fn subst(call, value: Value, pairs: Rest<Value>) -> Result<Value> {
        substitute(call, value, pairs.0, true)
    }

    /// As `subst`, but leaves the arguments of functions alone.
    #[example("psubst(x*sin(x), x, 2);" => "2*sin(x)")]
    fn psubst(call, value: Value, pairs: Rest<Value>) -> Result<Value> {
        substitute(call, value, pairs.0, false)
    }

    /// The derivative by each of `vars` in turn, which may also be given as one list.
    #[example("diff(x^3*y^2, x, y);" => "6*y*x^2")]
    fn diff(call, f: Value, _vars: Rest<Value>) -> Result<Value> {
        trailing_vars(call)?.iter().try_fold(f, |f, v| call.algebra.derivative(&f, v))
    }

    /// As `diff`, with the Euler operator `v*d/dv`.
    #[example("ediff(x^3+x, x);" => "3*x^3+x")]
    fn ediff(call, f: Value, _vars: Rest<Value>) -> Result<Value> {
        let euler = |f, v: Var| call.algebra.multiply(&call.algebra.derivative(&f, &v)?, &v.into());
        trailing_vars(call)?.into_iter().try_fold(f, euler)
    }

    /// `f` divided by the positive number that makes its coefficients coprime integers.
    #[example("ptozp(-x/2+1/3);" => "-3*x+2")]
    #[option(factor = "1 gives `[g,c]` with `f = c*g`")]
    fn ptozp(call, f: Rc<Polynomial>) -> Result<Value> {
        let content = rational_content(call, [&*f]).map_err(|fault| fault.argument(0))?;
        let primitive = f.divide(&content, call.context())?.into();
        let content = if f.is_zero() { Value::ZERO } else { content.into() };
        Ok(if call.flag("factor") { vec![primitive, content].into() } else { primitive })
    }

    /// The function of an application such as `sin(x)`. That of a power is `pow`.
    #[example("functor(log(x+1));" => "log")]
    fn functor(call, application: Var) -> Result<Value> {
        Ok(function_and_arguments(call, &application)?.swap_remove(0))
    }

    /// The arguments of an application.
    #[example("args(x^(1/2));" => "[x,1/2]")]
    fn args(call, application: Var) -> Result<Vec<Value>> {
        Ok(function_and_arguments(call, &application)?.split_off(1))
    }

    /// The function of an application, followed by its arguments.
    #[example("funargs(log(x));" => "[log,x]")]
    fn funargs(call, application: Var) -> Result<Vec<Value>> {
        function_and_arguments(call, &application)
    }
}

/// The indeterminate at `position`, if there is one. For a number it may be 0, as in `deg(F,var(F))`.
fn variable_for(call: &Call, f: &Polynomial, position: usize) -> Result<Option<Var>> {
    match call.arguments.get(position) {
        Some(Value::Int(0)) if f.vars().is_empty() => Ok(None),
        _ => call.argument(position),
    }
}

fn collect_vars(value: &Value, vars: &mut Vec<Var>) -> Result<()> {
    stack::check()?;
    match value {
        Value::Polynomial(f) => vars.extend_from_slice(f.vars()),
        Value::Fraction(f) => vars.extend(Polynomial::common_vars([&f.numerator, &f.denominator])),
        _ => {}
    }
    let inside = match value {
        Value::Matrix(matrix) => matrix.to_rows().concat(),
        Value::Distributed(f) => f.terms().map(|(_, coefficient)| coefficient.clone()).collect(),
        Value::Formula(formula) => formula.operands(),
        _ => value.items().unwrap_or_default(),
    };
    inside.iter().try_for_each(|item| collect_vars(item, vars))
}

fn substitute(call: &Call, mut value: Value, pairs: Vec<Value>, deep: bool) -> Result<Value> {
    let listed = pairs.iter().exactly_one().ok().and_then(Value::items);
    let position = |index: usize| if listed.is_some() { 1 } else { index + 1 };
    let (pairs, []) = listed.as_ref().unwrap_or(&pairs).as_chunks() else {
        return Err(Fault::needs_but("a value for each indeterminate", "the last one has none"));
    };
    for (index, [var, image]) in pairs.iter().enumerate() {
        let var = Var::from_value(var, 0).map_err(|fault| fault.argument(position(2 * index)))?;
        if !image.is_scalar() && !matches!(image, Value::Matrix(_) | Value::Distributed(_)) {
            return Err(
                Fault::needs("a number or an expression", image).argument(position(2 * index + 1))
            );
        }
        value = call.algebra.substitute(&value, &[(var, image.clone())], deep)?;
    }
    Ok(value)
}

fn trailing_vars(call: &Call) -> Result<Vec<Var>> {
    match call.arguments {
        [_] => Err(Fault::needs_but("an indeterminate to differentiate by", "got none")),
        [_, Value::List(_) | Value::Vector(_)] => call.argument(1),
        _ => Ok(call.argument::<Rest<Var>>(1)?.0),
    }
}

/// The positive rational number whose removal leaves coprime integer coefficients in all of
/// `polynomials` together; 1 if they are all zero.
pub fn rational_content<'a>(
    call: &Call,
    polynomials: impl IntoIterator<Item = &'a Polynomial>,
) -> Result<Number> {
    let (mut numerator, mut denominator) = (Integer::ZERO, Integer::ONE);
    for f in polynomials {
        let flat = if f.as_rational().is_none() {
            f.with_roots_as_variables(call.context())?
        } else {
            None
        };
        let Some((g, d)) = flat.as_ref().unwrap_or(f).as_rational() else {
            return Err(Fault::needs("exact coefficients", &f.clone().into()));
        };
        (numerator, denominator) = (numerator.gcd(&g.content()), denominator.lcm(d));
    }
    Ok(Rational::new(numerator.max(Integer::ONE), denominator).into())
}

fn function_and_arguments(call: &Call, application: &Var) -> Result<Vec<Value>> {
    let wrong =
        || Fault::needs("an application such as sin(x)", &application.clone().into()).argument(0);
    let arguments = application.arguments().ok_or_else(wrong)?;
    Ok([&[call.algebra.indeterminate(application.name())], arguments].concat())
}
