//! Values of the language as plain trees, and calls of its builtins on them.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::control::guarded;
use super::{Error, Result, public_fraction};
use crate::arith::Rational;
use crate::builtins::TOPICS;
use crate::context::Context;
use crate::interpreter::{Console, Interpreter, Options, stack};
use crate::logic::Quantifier;
use crate::syntax::tree::{Arithmetic, Binary, Connective};
use crate::value::{self, BigFloat, Fault, Formula, Number, TermLayout, Value, Var};

/// A number, an expression, a formula or a list as a tree: a solution in closed form, say, or the condition of a case.
///
/// [`Datum::evaluate`] makes every function of the language available on such trees, with no text in between.
///
/// ```
/// use rasir::Datum;
///
/// let x = Datum::Name("x".into());
/// let f = Datum::apply("+", [Datum::apply("^", [x.clone(), 2.into()]), (-2).into()]);
/// let points = Datum::apply("solve", [f, x]).with("exact", 1.into()).evaluate()?;
/// assert_eq!(points.to_string(), "[[-2^(1/2)],[2^(1/2)]]");
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Datum {
    /// A rational number, or a residue.
    Number(BigRational),
    /// A floating-point number, by the exact values of its parts.
    Float {
        /// The real part.
        re: BigRational,
        /// The imaginary part.
        im: BigRational,
    },
    /// An indeterminate.
    Name(String),
    /// A list, a vector, or the rows of a matrix.
    List(Vec<Datum>),
    /// An operator such as `+`, `^`, `@<`, `@&&` or `@!`; a constant `@i`, `@pi` or `@e`; or a builtin such as `sin` or `rootof`.
    Apply {
        /// The name of the function, or the sign of the operator.
        function: String,
        /// `+`, `*`, `@&&` and `@||` take any number, so that `@&&` of none is true.
        arguments: Vec<Datum>,
        /// The options of a builtin.
        options: Vec<(String, Datum)>,
    },
}

impl From<i64> for Datum {
    fn from(n: i64) -> Self {
        Self::Number(BigInt::from(n).into())
    }
}

/// Nothing that is printed or warned of is kept.
struct Silence;

impl Console for Silence {
    fn write(&self, _: &[u8]) -> std::io::Result<()> {
        Ok(())
    }

    fn note(&self, _: &str) {}
}

/// Does `work` in an interpreter of its own.
pub(super) fn interpreted<T: Send>(
    work: impl Fn(&mut Interpreter) -> value::Result<T> + Sync,
) -> Result<T> {
    guarded(|context| {
        stack::with_large_stack(|| {
            work(&mut Interpreter::new(TOPICS, Arc::new(Silence), context.clone()))
                .map_err(|fault| Error::of_builtin(&fault))
        })
    })
}

fn own_fraction(q: &BigRational) -> value::Result<Rational> {
    if q.denom() == &BigInt::ZERO {
        return Err(crate::error::Error::DivisionByZero.into());
    }
    Ok(Rational::new(q.numer().clone().into(), q.denom().clone().into()))
}

impl Datum {
    /// The application of an operator or a builtin; the type has an example.
    pub fn apply(function: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply {
            function: function.into(),
            arguments: arguments.into_iter().collect(),
            options: Vec::new(),
        }
    }

    /// The same application with one more option; the type has an example.
    #[must_use]
    pub fn with(mut self, option: &str, value: Self) -> Self {
        if let Self::Apply { options, .. } = &mut self {
            options.push((option.into(), value));
        }
        self
    }

    /// The value of the tree, in which every builtin has been called; the type has an example.
    ///
    /// A builtin has the powers that it has at the prompt, so its name must come from code that you trust.
    pub fn evaluate(&self) -> Result<Self> {
        interpreted(|interpreter| Self::of(&self.to_value(interpreter, true)?, &[]))
    }

    /// The real and the imaginary part of a constant, as doubles.
    ///
    /// ```
    /// let root = rasir::Datum::apply("^", [2.into(), rasir::Datum::apply("/", [1.into(), 2.into()])]);
    /// assert_eq!(root.to_f64()?, [2f64.sqrt(), 0.0]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn to_f64(&self) -> Result<[f64; 2]> {
        let value =
            Self::apply("deval", [Self::apply("eval", [self.clone(), 40.into()])]).evaluate()?;
        value
            .as_coordinate()
            .map(|number| number.to_f64())
            .ok_or_else(|| Error::invalid(format!("{self} is not a number")))
    }

    /// LaTeX, for math mode.
    ///
    /// ```
    /// assert_eq!(rasir::Datum::apply("sin", [rasir::Datum::apply("@pi", [])]).to_latex()?, r"\sin\left(\pi\right)");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn to_latex(&self) -> Result<String> {
        interpreted(|interpreter| {
            let value = self.to_value(interpreter, false)?;
            interpreter.algebra.tex_in(Some(TermLayout::default()), &value)
        })
    }

    pub(super) fn as_coordinate(&self) -> Option<super::Coordinate> {
        match self {
            Self::Number(value) => Some(super::Coordinate::Exact(value.clone())),
            Self::Float { re, im } => {
                Some(super::Coordinate::Approximate { re: re.clone(), im: im.clone() })
            }
            _ => None,
        }
    }

    /// The items of a list.
    pub(super) fn into_items(self) -> Vec<Self> {
        if let Self::List(items) = self { items } else { Vec::new() }
    }

    /// The datum as a value of the language. Builtins stay symbolic unless it `calls` them.
    fn to_value(&self, interpreter: &mut Interpreter, calls: bool) -> value::Result<Value> {
        stack::check()?;
        let mut all = |data: &[Self]| {
            data.iter()
                .map(|datum| datum.to_value(interpreter, calls))
                .collect::<value::Result<Vec<_>>>()
        };
        let (function, arguments, options) = match self {
            Self::Number(q) => return own_fraction(q).map(Value::from),
            Self::Float { re, im } => {
                let part = |q: &BigRational| {
                    own_fraction(q).map(|q| {
                        Number::Big(BigFloat::from_rational(
                            &q,
                            q.numer().bits().clamp(53, 1 << 20) as usize,
                        ))
                    })
                };
                return Ok(Number::complex(part(re)?, part(im)?).into());
            }
            Self::Name(name) => return Ok(interpreter.algebra.indeterminate(name)),
            Self::List(items) => return all(items).map(Value::from),
            Self::Apply { function, arguments, options } => {
                (function.as_str(), all(arguments)?, options)
            }
        };
        let algebra = &interpreter.algebra;
        match (function, Binary::with_sign(function), &arguments[..]) {
            ("+", ..) => algebra.sum(arguments),
            ("*", ..) => arguments
                .iter()
                .try_fold(Value::ONE, |product, factor| algebra.multiply(&product, factor)),
            ("@i", _, []) => Ok(Number::complex(Number::ZERO, Number::ONE).into()),
            ("@pi" | "@e", _, []) => algebra.application(function, arguments),
            ("@!", _, [inner]) => Ok(Value::Formula(inner.formula_for(function)?.negation())),
            (_, Some(Binary::Connect(connective @ (Connective::And | Connective::Or))), parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|part| part.formula_for(function)).try_collect()?;
                Ok(Value::Formula(Formula::join(connective, parts)))
            }
            (_, Some(Binary::Arithmetic(Arithmetic::Power)), [base, exponent]) => {
                algebra.power(base, exponent)
            }
            (_, Some(operator), [a, b]) => algebra.operate(operator, a, b, true),
            _ if !calls => algebra.application(function, arguments),
            _ => {
                let option = |(name, value): &(String, Self)| {
                    value.to_value(interpreter, calls).map(|value| (name.as_str().into(), value))
                };
                let options = Options::new(options.iter().map(option).try_collect()?);
                let builtin = interpreter.builtin_named(function);
                interpreter.call(builtin, &arguments, &options)
            }
        }
    }

    /// The tree of a value. The roots that `newalg` has made get these names, oldest first.
    pub(super) fn of(value: &Value, roots: &[&String]) -> value::Result<Self> {
        stack::check()?;
        let all = |values: &[Value]| {
            values.iter().map(|value| Self::of(value, roots)).collect::<value::Result<Vec<_>>>()
        };
        let quotient = |f: &value::Fraction| {
            let inverse =
                Self::apply("^", [Self::of_polynomial(&f.denominator, roots)?, (-1).into()]);
            Ok(Self::joined(
                "*",
                [Self::of_polynomial(&f.numerator, roots)?]
                    .into_iter()
                    .chain(Some(inverse).filter(|_| !f.denominator.vars().is_empty()))
                    .collect(),
            ))
        };
        let unknown =
            || Fault::needs("a number, an expression, a formula or a list as the result", value);
        match (value, value.as_number()) {
            (_, Some(Number::Algebraic(f))) => quotient(&f),
            (_, Some(Number::Residue(n, _))) => Ok(Self::Number(BigInt::from(n).into())),
            (_, Some(number)) => {
                let [re, im] = <[_; 2]>::from(number.parts()).map(|part| {
                    part.as_rational().or_else(|| part.binary_value()).map(|q| public_fraction(&q))
                });
                let (re, im) = re.zip(im).ok_or_else(unknown)?;
                Ok(match () {
                    () if value.has_floats()? => Self::Float { re, im },
                    () if number.is_real() => Self::Number(re),
                    () => Self::apply(
                        "+",
                        [
                            Self::Number(re),
                            Self::apply("*", [Self::Number(im), Self::apply("@i", [])]),
                        ],
                    ),
                })
            }
            (Value::Polynomial(f), _) => Self::of_polynomial(f, roots),
            (Value::Fraction(f), _) => quotient(f),
            (Value::Matrix(matrix), _) => {
                all(&matrix.rows().iter().cloned().map_into().collect_vec()).map(Self::List)
            }
            (Value::Formula(formula), _) => {
                let (sign, zero) = match &**formula {
                    Formula::Atom(_, test) => (Binary::Relate(*test).sign(), Some(0.into())),
                    Formula::And(_) => ("@&&", None),
                    Formula::Or(_) => ("@||", None),
                    Formula::Not(_) => ("@!", None),
                    Formula::Linked(connective, _) => (Binary::Connect(*connective).sign(), None),
                    Formula::Quantified(Quantifier::Exists, ..) => ("ex", None),
                    Formula::Quantified(Quantifier::ForAll, ..) => ("all", None),
                };
                Ok(Self::apply(sign, all(&formula.operands())?.into_iter().chain(zero)))
            }
            _ => all(&value.items().ok_or_else(unknown)?).map(Self::List),
        }
    }

    /// A sum or a product, or its only part.
    fn joined(sign: &str, parts: Vec<Self>) -> Self {
        <[_; 1]>::try_from(parts).map_or_else(|parts| Self::apply(sign, parts), |[only]| only)
    }

    fn of_polynomial(f: &value::Polynomial, roots: &[&String]) -> value::Result<Self> {
        let of_var = |var: &Var| match var.arguments() {
            Some(arguments) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|argument| Self::of(argument, roots)).try_collect()?;
                Ok::<_, Fault>(Self::apply(
                    if var.name() == "pow" { "^" } else { var.name() },
                    arguments,
                ))
            }
            None => Ok(Self::Name(
                var.root_index()
                    .and_then(|index| roots.get(index))
                    .map_or(var.name(), |name| name)
                    .into(),
            )),
        };
        let bases: Vec<_> = f.vars().iter().map(of_var).try_collect()?;
        let term = |(exponents, c): (&[u32], Number)| {
            let power = |(base, &exponent): (&Self, &u32)| {
                if exponent == 1 {
                    base.clone()
                } else {
                    Self::apply("^", [base.clone(), i64::from(exponent).into()])
                }
            };
            let powers =
                bases.iter().zip(exponents).filter(|power| *power.1 > 0).map(power).collect_vec();
            let c =
                Some(Self::of(&c.into(), roots)?).filter(|c| *c != 1.into() || powers.is_empty());
            Ok(Self::joined("*", c.into_iter().chain(powers).collect()))
        };
        f.terms()
            .iter()
            .map(term)
            .collect::<value::Result<_>>()
            .map(|terms| Self::joined("+", terms))
    }
}

impl fmt::Display for Datum {
    /// As the prompt shows it; a tree that has no value, by its structure.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let interpreter = &mut Interpreter::new(TOPICS, Arc::new(Silence), Context::default());
        let text = self
            .to_value(interpreter, false)
            .and_then(|value| interpreter.algebra.text_in(Some(&TermLayout::default()), &value));
        f.pad(&text.unwrap_or_else(|_| format!("{self:?}")))
    }
}
