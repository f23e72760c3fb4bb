//! Substitution, differentiation and numerical evaluation, all of which look inside applications
//! such as `sin(x)`.

use itertools::Itertools;

use crate::arith::Rational;
use crate::syntax::tree::Arithmetic;
use crate::value::{
    Algebra, BigFloat, Fault, Fraction, MAX_PRECISION, Number, Polynomial, Result, Value, Var,
    stack,
};

type RealFunction = fn(f64) -> f64;

/// The functions that stay symbolic until `eval` or `deval`, with their values on doubles.
pub const ELEMENTARY: &[(&str, RealFunction)] = &[
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("asinh", f64::asinh),
    ("acosh", f64::acosh),
    ("atanh", f64::atanh),
    ("exp", f64::exp),
    ("log", f64::ln),
];

/// Arguments of a function are evaluated with this many more bits than its value.
const ARGUMENT_GUARD_BITS: usize = 64;

type PolynomialMap<'a> = &'a mut dyn FnMut(&Polynomial) -> Result<Value>;

impl Algebra {
    /// Applies `map` to each number and polynomial in `value`: through containers, in both parts of
    /// a fraction, in the coefficients of a distributed polynomial, and in the sides of a formula.
    pub fn map_polynomials(&self, value: &Value, map: PolynomialMap) -> Result<Value> {
        value.map_leaves(&mut |leaf| match self.context.check().map(|()| leaf)? {
            Value::Fraction(f) => self.divide(&map(&f.numerator)?, &map(&f.denominator)?),
            Value::Distributed(f) => {
                Ok(f.map_coefficients(&mut |c| self.map_polynomials(c, map))?.into())
            }
            Value::Module(f) => {
                let image = f.0.map_coefficients(&mut |c| self.map_polynomials(c, map))?;
                Ok(crate::value::ModulePolynomial(image).into())
            }
            Value::Formula(f) => {
                f.map_sides(&mut |side| self.map_polynomials(side, map)).map(Value::Formula)
            }
            _ => leaf.as_polynomial().map_or_else(|| Ok(leaf.clone()), |f| map(&f)),
        })
    }

    /// `value` with each variable of `images` replaced, all at once; `deep`ly inside applications.
    pub fn substitute(&self, value: &Value, images: &[(Var, Value)], deep: bool) -> Result<Value> {
        let mut in_polynomial = |f: &Polynomial| {
            let mut changes = Vec::new();
            for var in f.vars() {
                let image = match (images.iter().find(|image| image.0 == *var), var.arguments()) {
                    (Some((_, image)), _) => image.clone(),
                    (None, Some(_)) if deep => {
                        self.map_arguments(var, |a| self.substitute(a, images, deep))?
                    }
                    _ => continue,
                };
                if image.as_var().as_ref() != Some(var) {
                    changes.push((var.clone(), image));
                }
            }
            self.replace(f, &changes)
        };
        value.map_leaves(&mut |leaf| match leaf {
            Value::Formula(formula) => {
                self.substitute_free(formula, images, deep).map(Value::Formula)
            }
            _ => self.map_polynomials(leaf, &mut in_polynomial),
        })
    }

    /// The function of the application `var` at `map` of its arguments.
    fn map_arguments(&self, var: &Var, map: impl FnMut(&Value) -> Result<Value>) -> Result<Value> {
        match var.as_numbered_root() {
            Some(root) => self.map_root(&root, map),
            None => {
                self.reapply(var, var.arguments().into_iter().flatten().map(map).try_collect()?)
            }
        }
    }

    /// The function of the application `var` at other arguments.
    pub(super) fn reapply(&self, var: &Var, arguments: Vec<Value>) -> Result<Value> {
        match arguments.as_slice() {
            [base, exponent] if var.name() == "pow" => self.power(base, exponent),
            [n] if var.name() == "factorial" => self.symbolic_factorial(n),
            _ => self.elementary(var.name(), arguments, 53),
        }
    }

    /// Replaces variables of `f` all at once, by Horner's rule.
    pub fn replace(&self, f: &Polynomial, images: &[(Var, Value)]) -> Result<Value> {
        let Some(((var, image), others)) = images.split_first() else {
            return Ok(f.clone().into());
        };
        if let Some(point) = image.as_number().and_then(|number| number.as_rational())
            && let Some(value) = f.evaluate(var, &point, &self.context)?
        {
            return if others.is_empty() { Ok(value.into()) } else { self.replace(&value, others) };
        }
        let groups = f.collect_by(std::slice::from_ref(var)).into_iter().map(|(m, c)| (m[0], c));
        let mut groups = groups.sorted_by_key(|group| group.0).rev().peekable();
        let mut sum = Value::ZERO;
        while let Some((exponent, coefficient)) = groups.next() {
            self.context.check()?;
            let mut term = self.replace(&coefficient, others)?;
            if let Value::Matrix(_) = sum {
                term = self.multiply(&term, &self.power(image, &Value::ZERO)?)?;
            }
            sum = self.add(&sum, &term)?;
            let gap = exponent - groups.peek().map_or(0, |next| next.0);
            if gap > 0 {
                sum = self.multiply(&sum, &self.power(image, &gap.into())?)?;
            }
        }
        Ok(sum)
    }

    pub fn derivative(&self, value: &Value, var: &Var) -> Result<Value> {
        value.map_leaves(&mut |leaf| match leaf {
            Value::Polynomial(f) => self.polynomial_derivative(f, var),
            Value::Fraction(fraction) => {
                let Fraction { numerator: a, denominator: b } = &**fraction;
                let (da, db) =
                    (self.polynomial_derivative(a, var)?, self.polynomial_derivative(b, var)?);
                let (a, b) = (a.clone().into(), b.clone().into());
                let numerator =
                    self.subtract(&self.multiply(&da, &b)?, &self.multiply(&a, &db)?)?;
                self.divide(&numerator, &self.multiply(&b, &b)?)
            }
            Value::Int(_) | Value::Number(_) => Ok(Value::ZERO),
            other => Err(Fault::needs("a polynomial or rational function", other)),
        })
    }

    /// By the chain rule, through the applications that occur in `f`.
    fn polynomial_derivative(&self, f: &Polynomial, var: &Var) -> Result<Value> {
        stack::check()?;
        let mut sum = f.partial_derivative(var, &self.context)?.into();
        for application in f.vars().iter().filter(|other| *other != var) {
            let mut slopes = Vec::new();
            match application.as_numbered_root() {
                Some(root) => slopes.push(self.root_derivative(application, &root, var)?),
                None => {
                    for (position, argument) in
                        application.arguments().into_iter().flatten().enumerate()
                    {
                        let inner = self.derivative(argument, var)?;
                        if !inner.is_zero() {
                            slopes
                                .push(self.multiply(&self.slope(application, position)?, &inner)?);
                        }
                    }
                }
            }
            for slope in slopes.iter().filter(|slope| !slope.is_zero()) {
                let outer = f.partial_derivative(application, &self.context)?.into();
                sum = self.add(&sum, &self.multiply(&outer, slope)?)?;
            }
        }
        Ok(sum)
    }

    /// The derivative of an application with respect to its argument at `position`.
    fn slope(&self, application: &Var, position: usize) -> Result<Value> {
        let arguments = application.arguments().unwrap_or_default();
        let (x, itself, one) = (&arguments[0], Value::from(application.clone()), Value::ONE);
        let at_x = |function| self.application(function, vec![x.clone()]);
        let plus_square = |y| self.add(&one, &self.multiply(y, y)?);
        let minus_square = |y| self.subtract(&one, &self.multiply(y, y)?);
        let inverse_root = |y| self.power(&y, &Rational::new((-1).into(), 2.into()).into());
        match (application.name(), arguments) {
            ("pow", [_, n]) if position == 0 => {
                self.multiply(n, &self.power(x, &self.subtract(n, &one)?)?)
            }
            ("pow", [_, _]) => self.multiply(&at_x("log")?, &itself),
            ("sin", [_]) => at_x("cos"),
            ("cos", [_]) => self.negate(&at_x("sin")?),
            ("tan", [_]) => plus_square(&itself),
            ("asin", [_]) => inverse_root(minus_square(x)?),
            ("acos", [_]) => self.negate(&inverse_root(minus_square(x)?)?),
            ("atan", [_]) => self.divide(&one, &plus_square(x)?),
            ("sinh", [_]) => at_x("cosh"),
            ("cosh", [_]) => at_x("sinh"),
            ("tanh", [_]) => minus_square(&itself),
            ("asinh", [_]) => inverse_root(plus_square(x)?),
            ("acosh", [_]) => inverse_root(self.negate(&minus_square(x)?)?),
            ("atanh", [_]) => self.divide(&one, &minus_square(x)?),
            ("exp", [_]) => Ok(itself.clone()),
            ("log", [_]) => self.divide(&one, x),
            (name, _) => {
                // `f{2,1}(x,y)` is f differentiated twice by its first argument and once by its second.
                let (function, counts) =
                    name.trim_end_matches('}').split_once('{').unwrap_or((name, ""));
                let mut counts = counts.split(',').map(|count| count.parse().unwrap_or(0));
                let count = |i| counts.next().unwrap_or(0) + usize::from(i == position);
                let name = format!("{function}{{{}}}", (0..arguments.len()).map(count).join(","));
                self.application(&name, arguments.to_vec())
            }
        }
    }

    /// `value` with constants and applications turned into bigfloats of so many `bits`; or, without
    /// `bits`, with those and all numbers turned into doubles.
    pub fn approximate(&self, value: &Value, bits: Option<usize>) -> Result<Value> {
        self.map_polynomials(value, &mut |f| {
            let mut images = Vec::new();
            for var in f.vars() {
                let Some(arguments) = var.arguments() else { continue };
                if let Some(root) = var.as_numbered_root() {
                    images.push((var.clone(), self.approximate_root(var, &root, bits)?));
                    continue;
                }
                let arguments: Vec<_> =
                    arguments.iter().map(|a| self.argument(a, bits)).try_collect()?;
                let numbers: Option<Vec<_>> = arguments.iter().map(Value::as_number).collect();
                let number = numbers.map(|numbers| self.function_at(var.name(), &numbers, bits));
                let image = match number.transpose()?.flatten() {
                    Some(number) => number.into(),
                    None => self.reapply(var, arguments)?,
                };
                images.push((var.clone(), image));
            }
            match bits {
                Some(_) => self.replace(f, &images),
                None => self.replace(&f.map_coefficients(&mut |c| to_doubles(&c))?, &images),
            }
        })
    }

    /// An argument of a function whose value is wanted to so many `bits`. A periodic function loses
    /// as many bits as its argument has before the point.
    fn argument(&self, argument: &Value, bits: Option<usize>) -> Result<Value> {
        let Some(bits) = bits else { return self.approximate(argument, None) };
        let value = self.approximate(argument, Some(bits + ARGUMENT_GUARD_BITS))?;
        let whole = match value.as_number() {
            Some(Number::Big(x)) => x.whole_bits(),
            _ => 0,
        };
        if whole <= ARGUMENT_GUARD_BITS / 2 {
            return Ok(value);
        }
        self.approximate(argument, Some(bits + ARGUMENT_GUARD_BITS + whole.min(MAX_PRECISION)))
    }

    /// The value of a known function; `None` for any other.
    pub fn function_at(
        &self,
        name: &str,
        arguments: &[Number],
        bits: Option<usize>,
    ) -> Result<Option<Number>> {
        let function = ELEMENTARY.iter().find(|function| function.0 == name);
        let arity = match name {
            "@pi" | "@e" => Some(0),
            "pow" => Some(2),
            _ => function.map(|_| 1),
        };
        if arity != Some(arguments.len()) {
            return Ok(None);
        }
        let leaves_reals =
            ["pow", "log"].contains(&name) && arguments[0].compare(&Number::ZERO).is_lt();
        if leaves_reals || !arguments.iter().all(Number::is_real) {
            return self.complex_function_at(name, arguments, bits);
        }
        let Some(bits) = bits else {
            let x = arguments.iter().filter_map(Number::to_double).collect_vec();
            return Ok(Some(Number::double(match function {
                Some((_, function)) => function(x[0]),
                None if name == "pow" => x[0].powf(x[1]),
                None if name == "@pi" => std::f64::consts::PI,
                None => std::f64::consts::E,
            })?));
        };
        let widen = |n: &Number| {
            let size = n.binary_value().map_or(0, |q| q.numer().bits().min(1 << 16)) as usize;
            n.to_bigfloat(bits + ARGUMENT_GUARD_BITS + size)
        };
        let value = match arguments.iter().filter_map(widen).collect_vec().as_slice() {
            [x] => x
                .with_bits(x.bits().max(bits + ARGUMENT_GUARD_BITS))
                .elementary(name, &self.context)?,
            [x, y] => BigFloat::apply(Arithmetic::Power, x, y, &self.context)?,
            _ => BigFloat::constant(name, bits, &self.context)?,
        };
        Ok(Some(Number::Big(value.with_bits(bits))))
    }

    /// Principal values of `exp`, `log`, `sin`, `cos` and powers, from the real functions.
    fn complex_function_at(
        &self,
        name: &str,
        arguments: &[Number],
        bits: Option<usize>,
    ) -> Result<Option<Number>> {
        let (x, y) = arguments[0].parts();
        if !arguments.iter().all(|z| z.parts().0.is_real()) {
            return Ok(None);
        }
        let at = |name, z: &[Number]| {
            Ok::<_, Fault>(self.function_at(name, z, bits)?.unwrap_or(Number::ZERO))
        };
        let of = |name, z: &Number| at(name, std::slice::from_ref(z));
        let apply = |op, a: Number, b: Number| Number::apply(op, &a, &b, &self.context);
        let times = |a, b| apply(Arithmetic::Multiply, a, b);
        let half = || Number::from(Rational::new(1.into(), 2.into()));
        let (real, imaginary) = match name {
            "exp" => {
                (times(of("exp", &x)?, of("cos", &y)?)?, times(of("exp", &x)?, of("sin", &y)?)?)
            }
            "sin" => {
                (times(of("sin", &x)?, of("cosh", &y)?)?, times(of("cos", &x)?, of("sinh", &y)?)?)
            }
            "cos" => {
                let imaginary = times(of("sin", &x)?, of("sinh", &y)?)?.negate(&self.context)?;
                (times(of("cos", &x)?, of("cosh", &y)?)?, imaginary)
            }
            "log" => {
                let scale = Number::scale_of(&x, &y).unwrap_or(Number::from(1));
                let over = |a: &Number, b: &Number| apply(Arithmetic::Divide, a.clone(), b.clone());
                let square = |a| over(a, &scale).and_then(|a| times(a.clone(), a));
                let (xx, yy) = (square(&x)?, square(&y)?);
                let side = Number::from(if y.compare(&Number::ZERO).is_lt() { -1 } else { 1 });
                let half_turn = times(side, at("@pi", &[])?)?;
                let slope = |a, b| of("atan", &over(a, b)?);
                let angle = if xx.compare(&yy).is_lt() {
                    apply(Arithmetic::Subtract, times(half(), half_turn)?, slope(&x, &y)?)?
                } else if x.compare(&Number::ZERO).is_lt() {
                    apply(Arithmetic::Add, slope(&y, &x)?, half_turn)?
                } else {
                    slope(&y, &x)?
                };
                let scaled = times(half(), of("log", &apply(Arithmetic::Add, xx, yy)?)?)?;
                (apply(Arithmetic::Add, scaled, of("log", &scale)?)?, angle)
            }
            "pow" if y.is_zero() && arguments[1].compare(&half()).is_eq() => {
                (Number::ZERO, at("pow", &[x.negate(&self.context)?, half()])?)
            }
            "pow" => {
                return of("exp", &times(arguments[1].clone(), of("log", &arguments[0])?)?)
                    .map(Some);
            }
            _ => return Ok(None),
        };
        Ok(Some(Number::complex(real, imaginary)))
    }
}

fn to_doubles(number: &Number) -> Result<Number> {
    match (number, number.to_double()) {
        (Number::Complex(parts), _) => {
            Ok(Number::complex(to_doubles(&parts.0)?, to_doubles(&parts.1)?))
        }
        (Number::Double(_), _) => Ok(number.clone()),
        (_, Some(x)) => Number::double(x),
        (other, None) => Ok(other.clone()),
    }
}
