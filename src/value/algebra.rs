//! The operators on values of all types, and the state that they depend on.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::arith::Integers;
use crate::context::Context;
use crate::error::Error;
use crate::poly::MonomialOrder;
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Power, Remainder, Subtract};
use crate::syntax::tree::{Binary, Comparison};
use crate::value::{
    Asked, Fault, Fraction, Number, OrderSpec, Polynomial, Quote, Result, RootTower, Settings,
    Terms, Value, Var, Variables, check_bits,
};

/// The length of the longest string.
pub const MAX_STRING: usize = 1 << 31;

/// What arithmetic needs to know of an interpreter.
pub struct Algebra {
    pub context: Context,
    pub variables: RefCell<Variables>,
    pub settings: Settings,
    /// The towers that have been worked out, by their roots.
    pub(super) towers: RefCell<FxHashMap<Vec<Var>, Rc<RootTower>>>,
}

impl Algebra {
    pub fn new(context: Context) -> Self {
        let (variables, settings, towers) = Default::default();
        Self { context, variables, settings, towers }
    }

    /// The current order.
    pub fn order(&self) -> &OrderSpec {
        &self.settings.orders.current
    }

    pub fn set_order(&mut self, order: OrderSpec) {
        self.settings.orders_mut().current = order;
    }

    /// The current order on `nvars` variables.
    pub fn monomial_order(&self, nvars: usize) -> Result<Rc<MonomialOrder>> {
        self.settings.monomial_order(nvars)
    }

    /// The weights of the total degree; empty if none are set.
    pub fn weights(&self) -> &[u64] {
        &self.settings.orders.weights
    }

    /// The weighted total degree.
    pub fn degree(&self, monomial: &[u32]) -> u64 {
        let weights = self.weights().iter().copied().chain(std::iter::repeat(1));
        monomial.iter().zip(weights).fold(0, |sum, (&e, w)| sum.saturating_add(u64::from(e) * w))
    }

    /// `a operator b`, where both have been evaluated. Scalars are compared `by_value`, or as they are written.
    #[inline(always)]
    pub fn operate(&self, operator: Binary, a: &Value, b: &Value, by_value: bool) -> Result<Value> {
        match operator {
            Binary::Arithmetic(operator) => self.apply(operator, a, b),
            Binary::Compare(test) => {
                let asked = if matches!(test, Comparison::Equal | Comparison::Unequal) {
                    Asked::Equality
                } else {
                    Asked::Order
                };
                self.compare(a, b, by_value.then_some(asked)).map(|order| test.holds(order).into())
            }
            Binary::And => Ok((!a.is_false() && !b.is_false()).into()),
            Binary::Or => Ok((!a.is_false() || !b.is_false()).into()),
            Binary::Relate(test) => self.relate(test, a, b),
            Binary::Connect(connective) => self.connect(connective, a, b),
        }
    }

    pub fn add(&self, a: &Value, b: &Value) -> Result<Value> {
        self.apply(Add, a, b)
    }

    pub fn subtract(&self, a: &Value, b: &Value) -> Result<Value> {
        self.apply(Subtract, a, b)
    }

    pub fn multiply(&self, a: &Value, b: &Value) -> Result<Value> {
        self.apply(Multiply, a, b)
    }

    pub fn divide(&self, a: &Value, b: &Value) -> Result<Value> {
        self.apply(Divide, a, b)
    }

    pub fn negate(&self, a: &Value) -> Result<Value> {
        match a {
            Value::Vector(_) | Value::Matrix(_) | Value::Distributed(_) | Value::Module(_) => {
                self.multiply(&Value::Int(-1), a)
            }
            Value::Quote(quote) => Ok(crate::value::QuoteHead::Minus.of([quote.clone()]).into()),
            _ if a.is_scalar() => self.multiply(&Value::Int(-1), a),
            _ => Err(Fault::new(format!("cannot negate {}", a.describe()))),
        }
    }

    /// `a op b`
    #[inline(always)]
    pub fn apply(&self, op: Arithmetic, a: &Value, b: &Value) -> Result<Value> {
        if let (&Value::Int(a), &Value::Int(b)) = (a, b)
            && let Some(result) = Self::on_words(op, a, b)
        {
            return Ok(Value::Int(result));
        }
        self.apply_generally(op, a, b)
    }

    /// `a op b`, if that is easily seen to be a word.
    #[inline(always)]
    pub fn on_words(op: Arithmetic, a: i64, b: i64) -> Option<i64> {
        match op {
            Add => a.checked_add(b),
            Subtract => a.checked_sub(b),
            Multiply => a.checked_mul(b),
            Remainder => a.checked_rem_euclid(b),
            Divide => a.checked_rem(b).filter(|&rest| rest == 0).map(|_| a / b),
            Power => a.checked_pow(b.try_into().ok()?),
        }
    }

    fn apply_generally(&self, op: Arithmetic, a: &Value, b: &Value) -> Result<Value> {
        let context = &self.context;
        match (op, a, b) {
            (Add, Value::Int(0), Value::Quote(_)) => return Ok(b.clone()),
            (_, Value::Quote(_), _) | (_, _, Value::Quote(_)) => {
                let [a, b] = [a, b].map(|operand| Quote::of_value(operand, context));
                return Ok(Quote::binary(op, a?, b?).into());
            }
            (Power, ..) => return self.power(a, b),
            (Multiply, Value::Int(1), Value::Number(n))
            | (Multiply, Value::Number(n), Value::Int(1))
                if matches!(**n, Number::Integer(_)) =>
            {
                return Ok(Value::Number(n.clone()));
            }
            (Divide | Remainder, _, Value::Int(0)) => return Err(Error::DivisionByZero.into()),
            (Remainder, ..) => return remainder(a, b),
            (Add, Value::Int(0), _) => return Ok(b.clone()),
            (Add | Subtract, _, Value::Int(0)) => return Ok(a.clone()),
            (Subtract, Value::Int(0), _) => return self.negate(b),
            (Add, Value::String(a), Value::String(b)) => {
                if a.len() + b.len() > MAX_STRING {
                    return Err(Fault::new("a string cannot be longer than 2 GiB"));
                }
                return Ok(Value::string([&a[..], b].concat()));
            }
            (_, Value::Vector(_) | Value::Matrix(_), _)
            | (_, _, Value::Vector(_) | Value::Matrix(_)) => {
                return self.apply_to_arrays(op, a, b);
            }
            (_, Value::Module(_), _) | (_, _, Value::Module(_)) => {
                return self.apply_to_module(op, a, b);
            }
            (_, Value::Distributed(_), _) | (_, _, Value::Distributed(_)) => {
                return self.apply_to_distributed(op, a, b);
            }
            _ => {}
        }
        if let Some(b) = b.as_number() {
            match a {
                Value::Polynomial(a) if op == Divide => return Ok(a.divide(&b, context)?.into()),
                _ => {
                    if let Some(a) = a.as_number() {
                        return Ok(Number::apply(op, &a, &b, context)?.into());
                    }
                }
            }
        }
        if op != Divide
            && let (Some(a), Some(b)) = (a.as_polynomial(), b.as_polynomial())
        {
            let piled = (op != Multiply).then(|| Polynomial::piled(op, &a, &b)).flatten();
            return Ok(piled.map_or_else(|| Polynomial::apply(op, &a, &b, context), Ok)?.into());
        }
        match (Fraction::of(a), Fraction::of(b)) {
            (Some(a), Some(b)) => Ok(self.quotient(Fraction::apply(op, &a, &b, context)?)),
            _ => Err(mismatch(op, a, b)),
        }
    }

    pub fn power(&self, base: &Value, exponent: &Value) -> Result<Value> {
        let context = &self.context;
        let Some(n) = exponent.as_integer() else {
            if !(base.is_scalar() && exponent.is_scalar()) {
                return Err(mismatch(Power, base, exponent));
            }
            return self.elementary("pow", vec![base.clone(), exponent.clone()], 53);
        };
        if let Some(number) = base.as_number() {
            return Ok(number.power(&n, context)?.into());
        }
        match (base, Fraction::of(base)) {
            (Value::Matrix(matrix), _) => self.matrix_power(matrix, &n),
            (_, None) => Err(mismatch(Power, base, exponent)),
            _ if n.is_zero() => Ok(Value::ONE),
            (Value::Polynomial(f), _) if !n.is_negative() => Ok(f.power(&n, context)?.into()),
            (_, Some(fraction)) => {
                let mut numerator = fraction.numerator.power(&n.abs(), context)?;
                let mut denominator = fraction.denominator.power(&n.abs(), context)?;
                if n.is_negative() {
                    std::mem::swap(&mut numerator, &mut denominator);
                }
                Ok(self.quotient(Fraction { numerator, denominator }))
            }
        }
    }

    /// The indeterminate that stands for `function` at `arguments`.
    pub fn application(&self, function: &str, arguments: Vec<Value>) -> Result<Value> {
        Ok(self.variables.borrow_mut().application(function, arguments)?.into())
    }

    /// As [`Self::application`]; but under `evalef`, the value at numbers. It has their precision, or
    /// so many `bits` if they are exact.
    pub fn elementary(&self, function: &str, arguments: Vec<Value>, bits: usize) -> Result<Value> {
        let numbers: Option<Vec<_>> = arguments.iter().map(Value::as_number).collect();
        let Some(numbers) = numbers.filter(|_| self.settings.evaluates_functions) else {
            return self.application(function, arguments);
        };
        let parts = || numbers.iter().flat_map(|number| <[_; 2]>::from(number.parts()));
        let widest = parts()
            .filter_map(|x| if let Number::Big(x) = x { Some(x.bits()) } else { None })
            .max();
        let bits =
            widest.or(Some(bits).filter(|_| !parts().any(|x| matches!(x, Number::Double(_)))));
        match self.function_at(function, &numbers, bits)? {
            Some(number) => Ok(number.into()),
            None => self.application(function, arguments),
        }
    }

    /// `n!`, which stays symbolic unless `n` is a number.
    pub fn symbolic_factorial(&self, n: &Value) -> Result<Value> {
        if matches!(n, Value::Polynomial(_) | Value::Fraction(_)) {
            return self.application("factorial", vec![n.clone()]);
        }
        self.factorial(n)
    }

    /// The indeterminate of this name.
    pub fn indeterminate(&self, name: &str) -> Value {
        self.variables.borrow_mut().named(name).into()
    }

    /// The sum of `terms` from the left. Rational polynomials are added in a balanced tree, so that
    /// a sum of n terms takes time n log n and not n^2.
    pub fn sum(&self, terms: Vec<Value>) -> Result<Value> {
        let rational =
            |term: &Value| term.as_polynomial().filter(|f| f.general_coefficients().is_empty());
        match terms.iter().map(rational).collect::<Option<Vec<_>>>() {
            Some(polynomials) => {
                drop(terms);
                Ok(Polynomial::sum(
                    polynomials.into_iter().map(Rc::unwrap_or_clone),
                    &self.context,
                )?
                .into())
            }
            None => terms.iter().try_fold(Value::ZERO, |sum, term| self.add(&sum, term)),
        }
    }

    pub fn factorial(&self, n: &Value) -> Result<Value> {
        let Some(n) = n.as_integer().filter(|n| !n.is_negative()) else {
            return Err(Fault::needs("a non-negative integer", n));
        };
        let n = n.as_small().unwrap_or(i64::MAX);
        check_bits(n as f64 * (n as f64 / std::f64::consts::E).log2())?;
        Ok(crate::arith::factorial(n, &self.context)?.into())
    }
}

fn remainder(a: &Value, b: &Value) -> Result<Value> {
    let wrong =
        |value| Fault::needs("integers, or integer coefficients", value).attributed_to("`%`");
    let modulus = b.as_integer().ok_or_else(|| wrong(b))?;
    if let Some(a) = a.as_integer() {
        return Ok(a.modulo(&modulus).into());
    }
    let Value::Polynomial(polynomial) = a else { return Err(wrong(a)) };
    if polynomial.is_scattered() {
        let residue = &mut |c| match c {
            Number::Integer(n) => Ok(Number::Integer(n.modulo(&modulus))),
            _ => Err(wrong(a)),
        };
        return Ok(polynomial.map_coefficients(residue)?.into());
    }
    match polynomial.terms() {
        Terms::Rational(f, denominator) if denominator.is_one() => {
            let residues = f.map(&Integers, |c| c.modulo(&modulus));
            Ok(Polynomial::integral(polynomial.vars(), residues).into())
        }
        _ => Err(wrong(a)),
    }
}

/// The error for operands that `op` does not take.
pub(super) fn mismatch(op: Arithmetic, a: &Value, b: &Value) -> Fault {
    let (x, y) = (a.describe(), b.describe());
    let fault = Fault::new(match op {
        Add => format!("cannot add {x} and {y}"),
        Subtract => format!("cannot subtract {y} from {x}"),
        Multiply => format!("cannot multiply {x} by {y}"),
        Divide | Remainder => format!("cannot divide {x} by {y}"),
        Power => format!("cannot raise {x} to {y}"),
    });
    match (a, b) {
        (Value::List(_), Value::List(_)) if op == Add => fault.help("append(L,M) joins lists"),
        (Value::List(_), _) | (_, Value::List(_)) => {
            fault.help("lists have no arithmetic; ltov(L) makes a vector, which has")
        }
        (Value::String(_), _) | (_, Value::String(_)) if op == Add => {
            fault.help("rtostr(X) turns a value into a string")
        }
        _ => fault,
    }
}
