//! Normal forms of trees: sorted sums of a coefficient times factors that do not commute.

use std::cmp::Ordering;
use std::rc::Rc;

use itertools::Itertools;

use super::{Quote, QuoteHead};
use crate::error::Error;
use crate::syntax::tree::Arithmetic::{Add, Divide, Multiply, Power, Subtract};
use crate::syntax::tree::Binary;
use crate::value::{Algebra, Fraction, Result, Settings, Value, Var, stack};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Expansion {
    /// Products of sums stay.
    #[default]
    None,
    /// They are multiplied out, and equal neighbours make a power.
    Powers,
    /// They are multiplied out, and so are powers.
    Words,
}

/// What scripts can say of the indeterminates in trees.
#[derive(Clone, Default)]
pub struct Conventions {
    /// The variables that belong to the coefficients, and so commute.
    pub coefficients: Vec<Var>,
    /// The variables that are greater than all others, greatest first.
    pub order: Vec<Var>,
    /// Terms are sorted by weight first.
    pub weights: Vec<(Var, i64)>,
}

impl Conventions {
    /// From what `qt_set_coef`, `qt_set_ord` and `qt_set_weight` have set.
    pub fn of(settings: &Settings) -> Self {
        let items = |name| settings.held(name).items().unwrap_or_default();
        let [coefficients, order] = ["qt_set_coef", "qt_set_ord"]
            .map(|name| items(name).iter().filter_map(Value::as_var).collect());
        let pair = |pair: &Value| match &pair.items()?[..] {
            [var, Value::Int(weight)] => Some((var.as_var()?, *weight)),
            _ => None,
        };
        Self {
            coefficients,
            order,
            weights: items("qt_set_weight").iter().filter_map(pair).collect(),
        }
    }
    pub fn is_coefficient(&self, value: &Value) -> bool {
        Fraction::of(value).is_some_and(|f| {
            let mut vars = f.numerator.vars().iter().chain(f.denominator.vars());
            vars.all(|var| self.coefficients.contains(var))
        })
    }

    fn compare(&self, a: &Value, b: &Value) -> Result<Ordering> {
        let rank = |value: &Value| {
            value.as_var().and_then(|var| self.order.iter().rev().position(|v| *v == var))
        };
        Ok(rank(a).cmp(&rank(b)).then(a.compare(b)?))
    }

    fn weight(&self, quote: &Quote) -> Result<i64> {
        stack::check()?;
        let weights: Vec<_> = quote.parts.iter().map(|part| self.weight(part)).try_collect()?;
        Ok(match (&quote.head, quote.as_power().and_then(|power| power[1].as_value())) {
            (QuoteHead::Value(value), _) => {
                let var = value.as_var();
                self.weights.iter().find(|pair| Some(&pair.0) == var.as_ref()).map_or(0, |p| p.1)
            }
            (QuoteHead::Many(Add), _) => weights.into_iter().max().unwrap_or(0),
            (QuoteHead::Many(_), _) => weights.into_iter().fold(0, i64::saturating_add),
            (_, Some(&Value::Int(n))) => weights[0].saturating_mul(n),
            _ => 0,
        })
    }
}

#[derive(Clone)]
struct QuotedTerm {
    coefficient: Value,
    /// Bases and exponents, in normal form.
    factors: Vec<[Rc<Quote>; 2]>,
}

/// Distinct terms, greatest first.
type Sum = Vec<QuotedTerm>;

fn constant(coefficient: Value) -> Sum {
    Vec::from_iter(
        (!coefficient.is_zero()).then_some(QuotedTerm { coefficient, factors: Vec::new() }),
    )
}

fn factor(base: Rc<Quote>, exponent: Rc<Quote>) -> Sum {
    vec![QuotedTerm { coefficient: Value::ONE, factors: vec![[base, exponent]] }]
}

fn atom(quote: Rc<Quote>) -> Sum {
    factor(quote, Quote::leaf(Value::ONE))
}

impl QuotedTerm {
    fn word(&self) -> impl Iterator<Item = Rc<Quote>> {
        self.factors.iter().cloned().map(|[base, exponent]| match exponent.as_value() {
            Some(Value::Int(1)) => base,
            _ => Quote::binary(Power, base, exponent),
        })
    }
}

fn tree(sum: &[QuotedTerm]) -> Rc<Quote> {
    let product = |term: &QuotedTerm| {
        let is_one = matches!(term.coefficient, Value::Int(1));
        let coefficient = (!is_one).then(|| Quote::leaf(term.coefficient.clone()));
        Quote::many(Multiply, coefficient.into_iter().chain(term.word()).collect())
    };
    Quote::many(Add, sum.iter().map(product).collect())
}

pub struct Normaliser<'a> {
    pub algebra: &'a Algebra,
    pub conventions: &'a Conventions,
    pub expansion: Expansion,
}

impl Normaliser<'_> {
    pub fn normal_form(&self, quote: &Rc<Quote>) -> Result<Rc<Quote>> {
        Ok(tree(&self.sum(quote)?))
    }

    /// The order of the normal forms, term by term.
    pub fn compare(&self, a: &Rc<Quote>, b: &Rc<Quote>) -> Result<Ordering> {
        let (a, b) = (self.sum(a)?, self.sum(b)?);
        for (s, t) in a.iter().zip(&b) {
            let ordering = self.compare_words(s, t)?.then(s.coefficient.compare(&t.coefficient)?);
            if ordering.is_ne() {
                return Ok(ordering);
            }
        }
        Ok(a.len().cmp(&b.len()))
    }

    fn compare_trees(&self, a: &Quote, b: &Quote) -> Result<Ordering> {
        a.compare_by(b, &|a, b| self.conventions.compare(a, b))
    }

    fn compare_words(&self, s: &QuotedTerm, t: &QuotedTerm) -> Result<Ordering> {
        let mut ordering = Ordering::Equal;
        if !self.conventions.weights.is_empty() {
            let weight = |term: &QuotedTerm| {
                self.conventions.weight(&Quote::many(Multiply, term.word().collect()))
            };
            ordering = weight(s)?.cmp(&weight(t)?);
        }
        for (a, b) in s.factors.iter().flatten().zip(t.factors.iter().flatten()) {
            if ordering.is_ne() {
                break;
            }
            ordering = self.compare_trees(a, b)?;
        }
        Ok(ordering.then(s.factors.len().cmp(&t.factors.len())))
    }

    fn sum(&self, quote: &Rc<Quote>) -> Result<Sum> {
        stack::check()?;
        self.algebra.context.check()?;
        let part = |index: usize| self.sum(&quote.parts[index]);
        let negated = |sum| self.scaled(sum, &Value::Int(-1));
        Ok(match &quote.head {
            QuoteHead::Value(value) if self.conventions.is_coefficient(value) => {
                constant(value.clone())
            }
            QuoteHead::Value(value) => match Quote::of_value(value, &self.algebra.context)? {
                leaf if leaf.as_value().is_some() => atom(leaf),
                tree => self.sum(&tree)?,
            },
            QuoteHead::Brackets => part(0)?,
            QuoteHead::Minus => negated(part(0)?)?,
            QuoteHead::Many(Add) | QuoteHead::Binary(Binary::Arithmetic(Add)) => {
                self.collected((0..quote.parts.len()).map(part).flatten_ok().try_collect()?)?
            }
            QuoteHead::Many(_) | QuoteHead::Binary(Binary::Arithmetic(Multiply)) => (0..quote
                .parts
                .len())
                .try_fold(constant(Value::ONE), |product, at| self.product(product, part(at)?))?,
            QuoteHead::Binary(Binary::Arithmetic(Subtract)) => {
                self.collected([part(0)?, negated(part(1)?)?].concat())?
            }
            QuoteHead::Binary(Binary::Arithmetic(Divide)) => {
                self.product(part(0)?, self.power(part(1)?, Quote::leaf(Value::Int(-1)))?)?
            }
            QuoteHead::Binary(Binary::Arithmetic(Power)) => {
                self.power(part(0)?, tree(&part(1)?))?
            }
            _ => atom(quote.map(|part| self.normal_form(part))?),
        })
    }

    fn scaled(&self, mut sum: Sum, factor: &Value) -> Result<Sum> {
        for term in &mut sum {
            term.coefficient = self.algebra.multiply(&term.coefficient, factor)?;
        }
        Ok(sum)
    }

    /// Sorts by merging, and adds like terms.
    fn collected(&self, mut terms: Vec<QuotedTerm>) -> Result<Sum> {
        if terms.len() < 2 {
            return Ok(terms);
        }
        self.algebra.context.check()?;
        let mut right = self.collected(terms.split_off(terms.len() / 2))?.into_iter().peekable();
        let (mut left, mut sum) = (self.collected(terms)?.into_iter().peekable(), Vec::new());
        while let (Some(s), Some(t)) = (left.peek_mut(), right.peek()) {
            sum.extend(match self.compare_words(s, t)? {
                Ordering::Greater => left.next(),
                Ordering::Less => right.next(),
                Ordering::Equal => {
                    s.coefficient = self.algebra.add(&s.coefficient, &t.coefficient)?;
                    right.next();
                    left.next().filter(|term| !term.coefficient.is_zero())
                }
            });
        }
        sum.extend(left.chain(right));
        Ok(sum)
    }

    fn product(&self, a: Sum, b: Sum) -> Result<Sum> {
        let whole = |sum: Sum| match self.expansion {
            Expansion::None if sum.len() > 1 => atom(tree(&sum)),
            _ => sum,
        };
        let is_one = |sum: &Sum| matches!(tree(sum).as_value(), Some(Value::Int(1)));
        if is_one(&a) || is_one(&b) {
            return Ok(if is_one(&a) { b } else { a });
        }
        let (a, b) = (whole(a), whole(b));
        let products = a.iter().cartesian_product(&b).map(|(s, t)| self.term_product(s, t));
        self.collected(products.try_collect()?)
    }

    fn term_product(&self, s: &QuotedTerm, t: &QuotedTerm) -> Result<QuotedTerm> {
        self.algebra.context.check()?;
        let mut factors = s.factors.clone();
        for [base, exponent] in t.factors.iter().cloned() {
            match factors.last_mut().filter(|_| self.expansion != Expansion::Words) {
                Some([last, so_far]) if self.compare_trees(last, &base)?.is_eq() => {
                    *so_far = self.normal_form(&Quote::binary(Add, so_far.clone(), exponent))?;
                    factors.pop_if(|last| last[1].as_value().is_some_and(Value::is_zero));
                }
                _ => factors.push([base, exponent]),
            }
        }
        Ok(QuotedTerm {
            coefficient: self.algebra.multiply(&s.coefficient, &t.coefficient)?,
            factors,
        })
    }

    fn power(&self, base: Sum, exponent: Rc<Quote>) -> Result<Sum> {
        let Some(&Value::Int(n)) = exponent.as_value() else {
            return Ok(factor(tree(&base), exponent));
        };
        let spelled_out = self.expansion == Expansion::Words && n > 0;
        match base.as_slice() {
            _ if n == 0 => Ok(constant(Value::ONE)),
            [] if n < 0 => Err(Error::DivisionByZero.into()),
            _ if n == 1 || base.is_empty() => Ok(base),
            [QuotedTerm { coefficient, factors }] if factors.len() <= usize::from(!spelled_out) => {
                let mut factors = factors.clone();
                for [_, inner] in &mut factors {
                    *inner = self.normal_form(&Quote::binary(
                        Multiply,
                        inner.clone(),
                        exponent.clone(),
                    ))?;
                }
                Ok(vec![QuotedTerm {
                    coefficient: self.algebra.power(coefficient, &n.into())?,
                    factors,
                }])
            }
            _ if n < 0 || self.expansion == Expansion::None => Ok(factor(tree(&base), exponent)),
            _ => (1..n).try_fold(base.clone(), |power, _| self.product(power, base.clone())),
        }
    }
}
