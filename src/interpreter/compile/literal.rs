//! Numbers, `@` constants, and long sums of plain terms.

use std::rc::Rc;

use num_traits::Num;
use rustc_hash::FxHashMap;

use super::{Code, Compiler};
use crate::arith::{Integer, Integers};
use crate::interpreter::fault::{Fault, Result};
use crate::interpreter::value::{
    BigFloat, Double, Formula, Number, Polynomial, Terms, Value, Var, Variables, decimal_value,
};
use crate::poly::{Poly, checked_exponent};
use crate::syntax::Span;
use crate::syntax::expanded::{Part, parts};

impl Compiler<'_> {
    pub(super) fn integer(&self, span: Span) -> Result<Integer> {
        let (digits, radix) = match self.text(span).split_at_checked(2) {
            Some(("0x" | "0X", digits)) => (digits, 16),
            Some(("0b" | "0B", digits)) => (digits, 2),
            _ => (self.text(span), 10),
        };
        Integer::from_str_radix(digits, radix)
            .map_err(|error| Fault::new(error.to_string()).at(span))
    }

    pub(super) fn float(&self, span: Span) -> Result<Code> {
        let (text, settings) = (self.text(span), &self.interpreter.settings);
        let number = match settings.bigfloat {
            true => decimal_value(text)
                .map(|q| Number::Big(BigFloat::from_rational(&q, settings.precision))),
            false => Double::parse(text).map(Number::Double),
        };
        Ok(Code::Constant(number.map_err(|fault| fault.at(span))?.into()))
    }

    pub(super) fn special(&self, name: &str, span: Span) -> Result<Code> {
        let from_history = |entry: Option<&Value>| Ok(entry.cloned().unwrap_or_default());
        Ok(Code::Constant(match (name, name.parse::<usize>()) {
            ("i", _) => Number::complex(Number::ZERO, Number::ONE).into(),
            ("pi" | "e", _) => self.interpreter.algebra.application(self.text(span), Vec::new())?,
            ("true", _) => Formula::And(Vec::new()).into(),
            ("false", _) => Formula::Or(Vec::new()).into(),
            ("void", _) => Value::Void,
            ("@", _) => return Ok(Code::new(move |i| from_history(i.history.last()))),
            (_, Ok(number)) => return Ok(Code::new(move |i| from_history(i.history.get(number)))),
            _ => {
                let help = "there are @i, @pi, @e and @void, and @@ and @n for earlier results";
                return Err(Fault::new(format!("there is no constant @{name}"))
                    .help(help)
                    .at(span));
            }
        }))
    }

    /// Builds the polynomial once. It is sorted again only if `ord` has been called since.
    pub(super) fn expanded(&mut self, span: Span) -> Result<Code> {
        let variables = self.interpreter.algebra.variables.get_mut();
        let polynomial = read_expanded(&self.unit.text[span.start..span.end], variables);
        Ok(match polynomial.map_err(|fault| fault.at(span))?.into() {
            Value::Polynomial(f) => Code::new(move |_| {
                let is_current = f.vars().is_sorted();
                Ok(Value::Polynomial(if is_current {
                    f.clone()
                } else {
                    Rc::new(f.rename(Var::clone))
                }))
            }),
            number => Code::Constant(number),
        })
    }
}

/// Two passes over the text: one finds the variables, the other fills the terms.
fn read_expanded(text: &str, variables: &mut Variables) -> Result<Polynomial> {
    let mut named: FxHashMap<&str, Var> = FxHashMap::default();
    for part in parts(text) {
        if let Part::Power(name, _) = part {
            named.entry(name).or_insert_with(|| variables.named(name));
        }
    }
    let mut vars: Vec<_> = named.values().cloned().collect();
    vars.sort();
    let position = |(name, var)| (name, vars.partition_point(|other| *other < var));
    let positions: FxHashMap<_, _> = named.into_iter().map(position).collect();
    let (mut exponents, mut numerators, mut denominators) = (Vec::new(), Vec::new(), Vec::new());
    let number = |digits: &str| digits.parse::<Integer>().unwrap_or_default();
    for part in parts(text) {
        let term = numerators.len().wrapping_sub(1);
        match part {
            Part::Term { negative } => {
                exponents.resize(exponents.len() + vars.len(), 0);
                numerators.push(Integer::small(if negative { -1 } else { 1 }));
                denominators.push(Integer::ONE);
            }
            Part::Times(digits) => numerators[term] *= number(digits),
            Part::Over(digits) => denominators[term] *= number(digits),
            Part::Power(name, power) => {
                let exponent = &mut exponents[term * vars.len() + positions[name]];
                *exponent = checked_exponent(u64::from(*exponent) + u64::from(power))?;
            }
        }
    }
    let common = denominators.iter().fold(Integer::ONE, |common, d| common.lcm(d));
    if !common.is_one() {
        numerators.iter_mut().zip(denominators).for_each(|(n, d)| *n *= &common / d);
    }
    let sum = Poly::from_unsorted(vars.len(), exponents, numerators, &Integers);
    Ok(Polynomial::new(&vars, Terms::Rational(sum, common)))
}
