//! Polynomials as plain text. They are read without a syntax tree: systems run to millions of terms.
//!
//! ```text
//! sum    = term { ("+" | "-") term }
//! term   = factor { ("*" | "/") factor }
//! factor = { "+" | "-" } (number | name | "(" sum ")") [ ("^" | "**") factor ]
//! ```

use std::ops::Range;

use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::arith::Integer;
use crate::context::Context;
use crate::error::Error;
use crate::poly::{checked_exponent, sum_text, term_text};
use crate::syntax::tree::Arithmetic::{Divide, Multiply};
use crate::syntax::{Span, Unit};
use crate::value::polynomial::scattered::TermCollector;
use crate::value::{Fault, Number, Polynomial, Result, Var, decimal_value, stack};

/// Gives the indeterminate for a name, when that is first met at a place.
pub type Resolver<'a> = &'a mut dyn FnMut(&str, Range<usize>) -> Result<Var>;

pub struct TextReader<'a> {
    unit: &'a Unit,
    /// What is left to read.
    rest: Range<usize>,
    context: &'a Context,
    resolve: Resolver<'a>,
    /// Gives an indeterminate that stands for the inverse of a divisor. Without it, only numbers divide.
    invert: Option<&'a mut dyn FnMut(Polynomial) -> Var>,
    /// The 1 of the field in which sums are raised to powers.
    one: Number,
    /// A stricter limit than the language's on the bits of a number's power.
    most_bits: f64,
    names: FxHashMap<&'a str, Var>,
}

enum WrittenFactor {
    Number(Number),
    Power(Var, u32),
    Polynomial(Box<Polynomial>),
}

impl<'a> TextReader<'a> {
    pub fn new(unit: &'a Unit, span: Span, context: &'a Context, resolve: Resolver<'a>) -> Self {
        Self {
            unit,
            rest: span.start..span.end,
            context,
            resolve,
            invert: None,
            one: Number::ONE,
            most_bits: f64::INFINITY,
            names: FxHashMap::default(),
        }
    }

    /// The reader that also takes a division by a polynomial, as a product with what `invert` gives for it.
    pub fn dividing_by(self, invert: &'a mut dyn FnMut(Polynomial) -> Var) -> Self {
        Self { invert: Some(invert), ..self }
    }

    /// The reader that raises a sum to a power in characteristic `p`, so that the result may hold residues.
    pub fn modulo(self, p: &Integer) -> Self {
        Self {
            one: if p.is_zero() { Number::ONE } else { Number::residue(&Integer::ONE, p) },
            ..self
        }
    }

    /// The reader that refuses the power of a number if it could have more bits.
    pub fn with_most_bits(self, most_bits: f64) -> Self {
        Self { most_bits, ..self }
    }

    fn is_too_long(&self, base: &Number, exponent: &Integer) -> bool {
        let bits = base.as_rational().map_or(0, |q| q.numer().bits().max(q.denom().bits()));
        bits > 1 && exponent.to_f64().is_none_or(|times| times.abs() * bits as f64 > self.most_bits)
    }

    /// The text from the next token on.
    pub fn rest(&mut self) -> &'a str {
        let rest = self.unit.text[self.rest.clone()].trim_ascii_start();
        self.rest.start = self.rest.end - rest.len();
        rest
    }

    /// Where the next token starts.
    pub fn position(&mut self) -> usize {
        self.rest();
        self.rest.start
    }

    /// Takes `mark` if it comes next.
    pub fn take(&mut self, mark: &str) -> bool {
        let is_next = self.rest().starts_with(mark);
        self.rest.start += if is_next { mark.len() } else { 0 };
        is_next
    }

    /// Points `fault` at the text from `start` to here.
    fn blame(&self, fault: Fault, start: usize) -> Fault {
        fault.located(Some(self.unit.locate(Span { start, end: self.rest.start })))
    }

    /// The error for a next token that is not what is `wanted`.
    pub fn expected(&mut self, wanted: &str) -> Fault {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            let end = self.unit.text[..self.rest.start].trim_ascii_end().len();
            let fault = Fault::new(format!("the text ends where {wanted} should follow"));
            return fault
                .located(Some(self.unit.locate(Span { start: end.saturating_sub(1), end })));
        };
        let (start, length) = (self.rest.start, name_length(rest).max(first.len_utf8()));
        let token: String = rest[..length].chars().take(60).collect();
        Fault::new(format!("expected {wanted}, but found `{}`", token.escape_debug()))
            .located(Some(self.unit.locate(Span { start, end: start + length })))
    }

    pub fn sum(&mut self) -> Result<Polynomial> {
        let (start, mut collector) = (self.position(), TermCollector::new(self.context));
        stack::check()?;
        loop {
            self.term(&mut collector)?;
            if !self.rest().starts_with(['+', '-']) {
                return collector.finish().map_err(|fault| self.blame(fault, start));
            }
        }
    }

    fn term(&mut self, collector: &mut TermCollector) -> Result<()> {
        let (start, context) = (self.position(), self.context);
        let (mut coefficient, mut powers) = (Number::ONE, Vec::new());
        let (mut product, mut op): (Option<Polynomial>, _) = (None, Multiply);
        loop {
            if self.signs() {
                coefficient = coefficient.negate(context)?;
            }
            let at = self.position();
            match (self.factor()?, op) {
                (WrittenFactor::Number(n), _) => {
                    let result = Number::apply(op, &coefficient, &n, context);
                    coefficient = result.map_err(|fault| self.blame(fault, at))?;
                }
                (divisor, Divide) => {
                    let Some(invert) = &mut self.invert else {
                        let fault = Fault::new("a polynomial can only be divided by a number");
                        return Err(self.blame(fault.help("clear the denominators"), at));
                    };
                    powers.push(match divisor {
                        WrittenFactor::Power(var, exponent) => (invert(var.into()), exponent),
                        WrittenFactor::Polynomial(f) => (invert(*f), 1),
                        WrittenFactor::Number(c) => (invert(c.into()), 1),
                    });
                }
                (WrittenFactor::Power(var, exponent), _) => powers.push((var, exponent)),
                (WrittenFactor::Polynomial(f), _) => {
                    product = Some(match product {
                        Some(g) => g.multiply(&f, context).map_err(|f| self.blame(f, start))?,
                        None => *f,
                    });
                }
            }
            op = match () {
                _ if self.take("*") => Multiply,
                _ if self.take("/") => Divide,
                _ => break,
            };
        }
        let powers = powers.iter().map(|(var, exponent)| (var, *exponent));
        match product {
            Some(f) => collector.push_multiple(&f, &powers.collect::<Vec<_>>(), &coefficient),
            None => collector.push(powers, coefficient),
        }
    }

    /// Takes any signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let mut negates = false;
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.take(sign)) {
            negates ^= sign == "-";
        }
        negates
    }

    fn factor(&mut self) -> Result<WrittenFactor> {
        let (start, base) = (self.position(), self.primary()?);
        if !self.take("^") && !self.take("**") {
            return Ok(base);
        }
        stack::check()?;
        let raised_at = self.position();
        let exponent = match (self.signs(), self.factor()?) {
            (negates, WrittenFactor::Number(Number::Integer(n))) => {
                Some(if negates { -n } else { n })
            }
            _ => None,
        };
        let power = match (base, exponent) {
            (WrittenFactor::Number(c), Some(n)) if self.is_too_long(&c, &n) => {
                Err(Error::TooLarge("this power is too large to hold".into()).into())
            }
            (WrittenFactor::Number(c), Some(n)) => {
                c.power(&n, self.context).map(WrittenFactor::Number)
            }
            (WrittenFactor::Power(var, _), Some(n)) if !n.is_negative() => {
                let exponent = checked_exponent(n.as_small().map_or(u64::MAX, i64::unsigned_abs));
                exponent.map(|exponent| WrittenFactor::Power(var, exponent)).map_err(Fault::from)
            }
            (WrittenFactor::Polynomial(f), Some(n)) if !n.is_negative() => f
                .multiply(&self.one.clone().into(), self.context)
                .and_then(|f| f.power(&n, self.context))
                .map(WrittenFactor::from),
            _ => {
                return Err(self.blame(
                    Fault::new("an exponent in a polynomial is a non-negative integer"),
                    raised_at,
                ));
            }
        };
        power.map_err(|fault| self.blame(fault, start))
    }

    fn primary(&mut self) -> Result<WrittenFactor> {
        let (start, rest) = (self.position(), self.rest());
        if self.take("(") {
            let sum = self.sum()?;
            return if self.take(")") {
                Ok(sum.into())
            } else {
                Err(self.expected("an operator or `)`"))
            };
        }
        if let text @ [_, ..] = &rest.as_bytes()[..number_length(rest.as_bytes())] {
            self.rest.start += text.len();
            let text = &rest[..text.len()];
            return match text.parse::<Integer>() {
                Ok(n) => Ok(WrittenFactor::Number(Number::Integer(n))),
                Err(_) => decimal_value(text).map(|q| WrittenFactor::Number(q.into())),
            }
            .map_err(|fault| self.blame(fault, start));
        }
        let name = &rest[..name_length(rest)];
        if name.is_empty() {
            return Err(self.expected("a number, a variable or `(`"));
        }
        self.rest.start += name.len();
        if !self.names.contains_key(name) {
            self.names.insert(name, (self.resolve)(name, start..self.rest.start)?);
        }
        Ok(WrittenFactor::Power(self.names[name].clone(), 1))
    }
}

impl From<Polynomial> for WrittenFactor {
    fn from(f: Polynomial) -> Self {
        f.as_constant().map_or_else(|| Self::Polynomial(Box::new(f)), Self::Number)
    }
}

/// The length of the integer or decimal that starts `text`, or 0.
fn number_length(text: &[u8]) -> usize {
    let digits = |at: usize| text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut length = digits(0);
    if text.get(length) == Some(&b'.') && length + digits(length + 1) > 0 {
        length += 1 + digits(length + 1);
    }
    let exponent = match text[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] if length > 0 => length + 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] if length > 0 => length + 2,
        _ => return length,
    };
    exponent + digits(exponent)
}

/// The length of the name that starts `text`, or 0. It may have indices: `x[1,2]`, `x[1][2]`, `x(1)`.
pub fn name_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    let mut rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let after_index = |rest: &'_ str| {
        let close = [('[', ']'), ('(', ')')].into_iter().find(|pair| rest.starts_with(pair.0))?.1;
        let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || ", ".contains(c));
        (after.len() + 1 < rest.len() && after.starts_with(close))
            .then(|| rest.len() - after.len() + 1)
    };
    while let Some(length) = after_index(rest) {
        rest = &rest[length..];
    }
    text.len() - rest.len()
}

/// Rational terms as a sum without brackets, which any system reads.
pub fn plain_sum<'t>(terms: impl Iterator<Item = (&'t [u32], Number)>, vars: &[Var]) -> String {
    let names = vars.iter().map(|var| var.name().to_owned()).collect_vec();
    sum_text(terms.map(|(m, c)| term_text(&names, m, &c.as_rational().unwrap_or_default())))
}
