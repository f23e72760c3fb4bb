//! Polynomials from text and back, by the reader and the printer of the language. The reader knows no functions and no
//! statements, so text can do nothing but denote a polynomial.

use std::cell::RefCell;
use std::ops::Range;

use itertools::Itertools;

use super::control::{compute, context};
use super::polynomial::MOST_BITS;
use super::{Error, ErrorKind, Polynomial, Result, Ring};
use crate::arith::Integers;
use crate::context::Context;
use crate::factor::LowestTerms;
use crate::poly::{Poly, Scaled};
use crate::syntax::{SourceFile, Span, Unit};
use crate::value::{
    self, Algebra, Fault, Number, TermLayout, Terms, TextReader, Value, Var, Variables, stack,
};

/// The stack that the brackets and powers of one text may take.
const STACK_FOR_NESTING: usize = 1 << 18;

/// The sum that a text denotes, in which a new indeterminate stands for the inverse of each divisor.
struct Reading {
    sum: value::Polynomial,
    /// The new variables, each with the polynomial that it inverts, inner ones first.
    inverses: Vec<(Var, value::Polynomial)>,
}

impl Ring {
    /// An indeterminate for each position.
    pub(super) fn indeterminates(&self, variables: &mut Variables) -> Vec<Var> {
        self.symbols().iter().map(|name| variables.named(name)).collect()
    }

    fn read(&self, text: &str, variables: &mut Variables, context: &Context) -> Result<Reading> {
        let (unit, mut stranger, variables) = (
            Unit::verbatim(&SourceFile::unsaved("polynomial", text)),
            None,
            RefCell::new(variables),
        );
        let resolve = &mut |name: &str, range: Range<usize>| {
            let plain = name.split('(').next().unwrap_or(name);
            stranger = match self.position(name) {
                Ok(_) => return Ok(variables.borrow_mut().named(name)),
                Err(_) if self.position(plain).is_ok() => Some(syntax(
                    text,
                    range.start + plain.len(),
                    "a product needs `*` before the bracket",
                )),
                Err(error) => Some(error),
            };
            Err(Fault::new("unknown name"))
        };
        let mut inverses = Vec::new();
        let invert = &mut |divisor| {
            let inverse = variables.borrow_mut().named(&format!("1/{}", inverses.len()));
            inverses.push((inverse.clone(), divisor));
            inverse
        };
        let mut reader =
            TextReader::new(&unit, Span { start: 0, end: text.len() }, context, resolve)
                .dividing_by(invert)
                .with_most_bits(MOST_BITS)
                .modulo(self.engine.characteristic());
        let sum = stack::within(STACK_FOR_NESTING, || reader.sum());
        let sum = sum.and_then(|sum| {
            if reader.rest().is_empty() {
                Ok(sum)
            } else {
                Err(reader.expected("an operator, such as `*`"))
            }
        });
        let (has_ended, stop) = (reader.rest().is_empty(), reader.position());
        match sum {
            Ok(sum) => Ok(Reading { sum, inverses }),
            Err(fault) if fault.cause.is_some() || context.check().is_err() => {
                Err(Error::of_builtin(&fault))
            }
            Err(fault) => {
                let offset = fault
                    .location
                    .as_ref()
                    .filter(|_| !(has_ended && fault.message.starts_with("the text ends")))
                    .map_or(stop, |at| at.range.start);
                Err(stranger.unwrap_or_else(|| syntax(text, offset, &fault.message)))
            }
        }
    }

    pub(super) fn parsed(&self, text: &str) -> Result<Polynomial> {
        let (variables, context) = (&mut Variables::default(), &context());
        let vars = self.indeterminates(variables);
        let Reading { sum, inverses } = self.read(text, variables, context)?;
        let (names, mut values) =
            (inverses.iter().map(|pair| pair.0.clone()).collect_vec(), Vec::<LowestTerms>::new());
        let value = |f: &value::Polynomial, known: &[LowestTerms]| {
            let term = |(exponents, c): (Vec<u32>, value::Polynomial)| {
                let c = self.reduced(match c.terms_in(&vars).into_owned() {
                    Terms::Rational(numerator, denominator) => Scaled { numerator, denominator },
                    Terms::General(f) => Scaled::from(&f.map_nonzero(|c| {
                        if let Number::Residue(n, _) = c {
                            n.clone().into()
                        } else {
                            c.as_rational().unwrap_or_default()
                        }
                    })),
                })?;
                let mut factors = known.iter().zip(exponents).flat_map(|(inverse, exponent)| {
                    std::iter::repeat_n(inverse, exponent as usize)
                });
                compute(|context| {
                    factors.try_fold(self.fractions(context).embed(c), |product, inverse| {
                        self.fractions(context).mul(&product, inverse)
                    })
                })
            };
            let groups = if known.is_empty() {
                vec![(Vec::new(), f.clone())]
            } else {
                f.collect_by(&names[..known.len()])
            };
            let terms: Vec<_> = groups.into_iter().map(term).try_collect()?;
            compute(|context| self.fractions(context).sum(terms.into_iter().map(Ok)))
        };
        for (_, divisor) in &inverses {
            let (divisor, field) = (value(divisor, &values)?, self.fractions(context));
            values.push(
                field
                    .div(&field.embed(Poly::one(vars.len(), &Integers)), &divisor)
                    .map_err(Error::of_engine)?,
            );
        }
        self.element(value(&sum, &values)?)
    }
}

fn syntax(text: &str, offset: usize, problem: &str) -> Error {
    let column = text.char_indices().take_while(|(at, _)| *at < offset).count() + 1;
    Error::new(
        ErrorKind::Syntax { offset },
        format!("at character {column} of a polynomial: {problem}"),
    )
}

impl Polynomial {
    /// The polynomial as a value of the language, in which parameters and roots are plain names.
    pub(super) fn to_value(&self, algebra: &Algebra) -> value::Result<Value> {
        let vars = self.ring.indeterminates(&mut algebra.variables.borrow_mut());
        let [top, bottom] = [self.value.0.clone(), self.value.1.clone().into()]
            .map(|part| value::Polynomial::from_flat(&vars, part, None).into());
        algebra.divide(&top, &bottom)
    }

    /// What `write` makes of it, by falling terms.
    pub(super) fn written(
        &self,
        write: fn(&Algebra, TermLayout, &Value) -> value::Result<String>,
    ) -> String {
        let algebra = &Algebra::new(Context::default());
        let mut vars = self.ring.indeterminates(&mut algebra.variables.borrow_mut());
        algebra.variables.borrow_mut().move_to_front(&vars);
        vars = self.ring.indeterminates(&mut algebra.variables.borrow_mut());
        vars.truncate(self.ring.nvars());
        let layout = TermLayout { vars, order: self.ring.engine.order.clone() };
        self.to_value(algebra)
            .and_then(|value| write(algebra, layout, &value))
            .expect("nothing interrupts or fails the printing of a polynomial")
    }
}
