//! Taking polynomials and rational functions apart: variables, degrees, coefficients, substitution
//! and derivatives.

use crate::builtins::prelude::*;
use crate::value::{Laurent, stack};

builtin! {
    topic "Polynomials";

    /// The main variable: the first in the global order that occurs. 0 for a number.
    #[example("var(a*y+b);" => "y")]
    #[see_also(vars, ord)]
    fn var(_, f: Value) -> Result<Option<Var>> {
        Ok(match &f {
            Value::Polynomial(f) => f.vars().first().cloned(),
            Value::Fraction(f) => {
                f.numerator.vars().iter().chain(f.denominator.vars()).min().cloned()
            }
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
        let is_listed =
            |v: &Var| v.name().len() == 1 || v.arguments().is_some() || !call.is_function(v.name());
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
    fn deg(call, _f: Value, _v: Value) -> Result<i64> {
        let f = laurent(call)?;
        let constant = if f.numerator.is_zero() { -1 } else { 0 };
        let degree = |v: Var| Some(i64::from(f.numerator.exponents_of(&v).max()?) - f.shift(&v));
        Ok(variable_for(call, &f, 1)?.and_then(degree).unwrap_or(constant))
    }

    /// The lowest exponent of `v`; 0 for 0.
    #[example("mindeg(x^3+x^2, x);" => "2")]
    fn mindeg(call, _f: Value, _v: Value) -> Result<Option<i64>> {
        let f = laurent(call)?;
        Ok(variable_for(call, &f, 1)?
            .and_then(|v| Some(i64::from(f.numerator.exponents_of(&v).min()?) - f.shift(&v))))
    }

    /// The coefficient of `v^n`. Without `v`, the main variable is meant.
    #[example("coef((x+y)^3, 2, y);" => "3*x")]
    fn coef(call, _f: Value, n: i64, _v: Option<Value>) -> Result<Value> {
        let f = laurent(call)?;
        match variable_for(call, &f, 2)?.as_ref().or(f.main_variable()) {
            Some(v) => f.coefficient(v, n, &call.algebra),
            None => Ok((n == 0).then(|| call.arguments[0].clone()).into()),
        }
    }

    /// The number of terms; for a rational function, in both parts together.
    #[example("nmono((x+y+1)^2);" => "6")]
    fn nmono(call, f: Value) -> Result<usize> {
        match &f {
            Value::Fraction(f) => Ok(f.numerator.len() + f.denominator.len()),
            Value::Distributed(f) => Ok(f.len()),
            Value::Module(f) => Ok(f.0.len()),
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

    /// As `subst`, from pairs `[[v,r],...]` or from two lists, for all the indeterminates at once.
    #[example("substr2np(x/y, [[x,y], [y,2]]);" => "1/2*y")]
    fn substr2np(
        call,
        value: Value,
        first: Vec<Value>,
        images: Option<Vec<Value>>,
    ) -> Result<Value> {
        let pairs = match images {
            Some(_) => call.interpreter.invoke("assoc", &call.arguments[1..])?,
            None => first.into(),
        };
        let pair = |pair: Vec<Value>| match pair.as_slice() {
            [var, image] if image.is_scalar() => Ok((Var::from_value(var, 1)?, image.clone())),
            _ => Err(Fault::needs("pairs [v,r]", &pair.into())),
        };
        let pairs: Result<Vec<_>> =
            Vec::from_value(&pairs, 1).and_then(|pairs| pairs.into_iter().map(pair).collect());
        call.algebra.substitute(&value, &pairs.map_err(|fault| fault.argument(1))?, false)
    }

    /// `f` with each term lifted by a power of `h` to the greatest degree in `vars`, under `dp_set_weight`.
    #[example("homogenize(x^2+a*y-2, [x,y], h);" => "x^2+h*a*y-2*h^2")]
    fn homogenize(call, f: Rc<Polynomial>, vars: VarList, h: Var) -> Result<Value> {
        let (algebra, terms) = (&call.algebra, f.collect_by(&vars));
        let top = terms.iter().map(|term| algebra.degree(&term.0)).max().unwrap_or(0);
        let lifted = |(monomial, c): (Vec<u32>, Polynomial)| {
            let power =
                algebra.power(&h.clone().into(), &(top - algebra.degree(&monomial)).into())?;
            let monomial =
                Polynomial::integral(&vars, crate::poly::Poly::term(&monomial, Integer::ONE));
            algebra.multiply(&algebra.multiply(&monomial.into(), &power)?, &c.into())
        };
        algebra.sum(terms.into_iter().map(lifted).try_collect()?)
    }

    /// The sign of the number at the front of `f` as it is printed.
    #[example("headsgn(1-x*y);" => "-1")]
    fn headsgn(_, f: Rc<Polynomial>) -> Result<i64> {
        Ok(f.terms().iter().next().map_or(0, |term| term.1.compare(&Number::ZERO) as i64))
    }

    /// The lengths in bits of all coefficients, added up.
    #[example("p_mag(255*x+1);" => "9")]
    fn p_mag(_, f: Rc<Polynomial>) -> Result<u64> {
        Ok(f.terms().iter().map(|term| bits_of(term.1)).sum())
    }

    /// The length in bits of the longest coefficient.
    #[example("maxblen(255*x+1);" => "8")]
    fn maxblen(_, f: Rc<Polynomial>) -> Result<Option<u64>> {
        Ok(f.terms().iter().map(|term| bits_of(term.1)).max())
    }

    /// `n!`. Unlike `fac`, it stays symbolic for an expression.
    #[example("subst(factorial(n+1), n, 3);" => "24")]
    fn factorial(call, n: Value) -> Result<Value> {
        call.algebra.symbolic_factorial(&n).map_err(|fault| fault.argument(0))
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
        let is_asked =
            call.flag("factor")? || call.options.get("factor").is_some() && call.follows_original();
        Ok(if is_asked { vec![primitive, content].into() } else { primitive })
    }

    /// The function of an application such as `sin(x)`. That of a power is `pow`, and anything else gives 0.
    #[example("functor(log(x+1));" => "log")]
    fn functor(call, application: Value) -> Result<Option<Value>> {
        Ok(function_and_arguments(call, &application).map(|mut parts| parts.swap_remove(0)))
    }

    /// The arguments of an application.
    #[example("args(x^(1/2));" => "[x,1/2]")]
    fn args(call, application: Value) -> Result<Option<Vec<Value>>> {
        Ok(function_and_arguments(call, &application).map(|mut parts| parts.split_off(1)))
    }

    /// The function of an application, followed by its arguments.
    #[example("funargs(log(x));" => "[log,x]")]
    fn funargs(call, application: Value) -> Result<Option<Vec<Value>>> {
        Ok(function_and_arguments(call, &application))
    }
}

pub fn bits_of(number: Number) -> u64 {
    match number {
        Number::Integer(n) | Number::Residue(n, _) => n.bits(),
        other => other.as_rational().map_or(0, |q| q.numer().bits() + q.denom().bits()),
    }
}

/// The first argument.
fn laurent(call: &Call) -> Result<Laurent> {
    let f = &call.arguments[0];
    call.algebra.as_laurent(f).ok_or_else(|| Fault::needs("a polynomial", f).argument(0))
}

/// The indeterminate at `position`, if there is one. For a number it may be 0, as in `deg(F,var(F))`.
fn variable_for(call: &Call, f: &Laurent, position: usize) -> Result<Option<Var>> {
    match call.arguments.get(position) {
        Some(Value::Int(0)) if f.main_variable().is_none() => Ok(None),
        Some(_) if f.numerator.is_zero() => Ok(None),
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
        Value::Formula(formula) if matches!(**formula, crate::value::Formula::Quantified(..)) => {
            let mut own = Vec::new();
            collect_vars(&Value::Formula(formula.parts()[0].clone()), &mut own)?;
            vars.extend(own.into_iter().filter(|var| var != formula.block().0[0]));
            Vec::new()
        }
        Value::Matrix(matrix) => matrix.to_rows().concat(),
        Value::Distributed(f) => f.terms().map(|(_, coefficient)| coefficient.clone()).collect(),
        Value::Module(f) => f.0.terms().map(|(_, coefficient)| coefficient.clone()).collect(),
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

fn function_and_arguments(call: &Call, application: &Value) -> Option<Vec<Value>> {
    let application = application.as_var()?;
    Some([&[call.algebra.indeterminate(application.name())], application.arguments()?].concat())
}
