//! Quoted expressions: trees that are not evaluated.

mod listed;
mod normal;

use std::cmp::Ordering;
use std::rc::Rc;

use itertools::Itertools;
pub use normal::{Conventions, Expansion, Normaliser};

use super::{Number, Polynomial, Value, Var};
use crate::context::Context;
use crate::syntax::tree::{Arithmetic, Binary};
use crate::value::{Result, stack};

/// Invariant: there are as many parts as the head takes.
pub struct Quote {
    pub head: QuoteHead,
    pub parts: Vec<Rc<Quote>>,
}

#[derive(Clone)]
pub enum QuoteHead {
    Value(Value),
    /// A variable's name, and its slot if it was written where it is global.
    Variable(Rc<str>, Option<usize>),
    /// An expression that has no tree of its own, such as an assignment.
    Text(Rc<str>),
    Function(Rc<str>),
    Binary(Binary),
    /// A sum or product of one or more parts.
    Many(Arithmetic),
    Brackets,
    Minus,
    Not,
    List,
    Monomial,
}

impl QuoteHead {
    pub fn of(self, parts: impl IntoIterator<Item = Rc<Quote>>) -> Rc<Quote> {
        Rc::new(Quote { head: self, parts: parts.into_iter().collect() })
    }

    /// Heads with the same key differ only in their value.
    fn key(&self) -> (u8, &str) {
        match self {
            Self::Value(_) => (0, ""),
            Self::Variable(name, _) => (1, name),
            Self::Text(text) => (2, text),
            Self::Function(name) => (3, name),
            Self::Binary(operator) => (4, operator.sign()),
            Self::Many(operator) => (5, operator.sign()),
            Self::Brackets => (6, ""),
            Self::Minus => (7, ""),
            Self::Not => (8, ""),
            Self::List => (9, ""),
            Self::Monomial => (10, ""),
        }
    }

    /// Whether both are the same operation, or both are values.
    pub fn is_like(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Quote {
    pub fn leaf(value: impl Into<Value>) -> Rc<Self> {
        QuoteHead::Value(value.into()).of([])
    }

    pub fn binary(operator: Arithmetic, a: Rc<Self>, b: Rc<Self>) -> Rc<Self> {
        QuoteHead::Binary(Binary::Arithmetic(operator)).of([a, b])
    }

    /// The sum or product of any number of parts.
    pub fn many(operator: Arithmetic, mut parts: Vec<Rc<Self>>) -> Rc<Self> {
        match parts.len() {
            0 => Self::leaf(operator == Arithmetic::Multiply),
            1 => parts.remove(0),
            _ => QuoteHead::Many(operator).of(parts),
        }
    }

    pub fn as_value(&self) -> Option<&Value> {
        if let QuoteHead::Value(value) = &self.head { Some(value) } else { None }
    }

    /// The names of the variables and functions in the expression.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let mut pending = vec![self];
        let nodes = std::iter::from_fn(move || {
            pending.pop().inspect(|node| pending.extend(node.parts.iter().map(|part| &**part)))
        });
        nodes.filter_map(|node| {
            if let QuoteHead::Variable(name, _) | QuoteHead::Function(name) = &node.head {
                Some(&**name)
            } else {
                None
            }
        })
    }

    pub fn starts_with_number(&self) -> bool {
        let is_infix =
            |quote: &&Self| matches!(quote.head, QuoteHead::Binary(_) | QuoteHead::Many(_));
        let firsts = std::iter::successors(Some(self), |quote| {
            Some(&*Some(*quote).filter(is_infix)?.parts[0])
        });
        firsts.last().and_then(Self::as_value).is_some_and(|value| value.as_number().is_some())
    }

    /// Base and exponent, if it is a power.
    pub fn as_power(&self) -> Option<&[Rc<Self>]> {
        matches!(self.head, QuoteHead::Binary(Binary::Arithmetic(Arithmetic::Power)))
            .then_some(&self.parts)
    }

    /// The same head over the images of the parts.
    pub fn map(&self, image: impl FnMut(&Rc<Self>) -> Result<Rc<Self>>) -> Result<Rc<Self>> {
        stack::check()?;
        Ok(self.head.clone().of(self.parts.iter().map(image).collect::<Result<Vec<_>>>()?))
    }

    /// A total order, which follows `values` on the leaves.
    pub fn compare_by(
        &self,
        other: &Self,
        values: &dyn Fn(&Value, &Value) -> Result<Ordering>,
    ) -> Result<Ordering> {
        stack::check()?;
        if let (Some(a), Some(b)) = (self.as_value(), other.as_value()) {
            return values(a, b);
        }
        let mut ordering = self.head.key().cmp(&other.head.key());
        for (a, b) in self.parts.iter().zip(&other.parts) {
            if ordering.is_ne() {
                break;
            }
            ordering = a.compare_by(b, values)?;
        }
        Ok(ordering.then(self.parts.len().cmp(&other.parts.len())))
    }

    /// The tree of `value` as it is printed.
    pub fn of_value(value: &Value, context: &Context) -> Result<Rc<Self>> {
        stack::check()?;
        context.check()?;
        let of = |value: &Value| Self::of_value(value, context);
        let all = |values: &[Value]| values.iter().map(of).collect::<Result<Vec<_>>>();
        Ok(match value {
            Value::Quote(quote) => quote.clone(),
            Value::Polynomial(f) => Self::of_polynomial(f, context)?,
            Value::Fraction(f) => {
                let [a, b] = [&f.numerator, &f.denominator].map(|part| of(&part.clone().into()));
                Self::binary(Arithmetic::Divide, a?, b?)
            }
            Value::List(list) => QuoteHead::List.of(all(&list.iter().collect_vec())?),
            Value::Vector(vector) => QuoteHead::Function("vect".into()).of(all(&vector.to_vec())?),
            Value::Matrix(matrix) => {
                let rows = matrix.to_rows().into_iter().map(Value::from).collect_vec();
                QuoteHead::Function("mat".into()).of(all(&rows)?)
            }
            Value::Distributed(f) => Self::signed_sum(f.terms().map(|(monomial, c)| {
                let monomial = QuoteHead::Monomial.of(monomial.iter().map(|&e| Self::leaf(e)));
                Self::signed_product(c, Some(monomial), context)
            }))?,
            _ => Self::leaf(value.clone()),
        })
    }

    fn of_polynomial(f: &Polynomial, context: &Context) -> Result<Rc<Self>> {
        let main = &f.vars()[..1];
        let base = Self::of_indeterminate(&main[0], context)?;
        let terms = f.collect_by(main).into_iter().sorted_by(|a, b| b.0.cmp(&a.0));
        Self::signed_sum(terms.map(|(exponent, coefficient)| {
            let power = match exponent[0] {
                0 => None,
                1 => Some(base.clone()),
                n => Some(Self::binary(Arithmetic::Power, base.clone(), Self::leaf(n))),
            };
            Self::signed_product(&coefficient.into(), power, context)
        }))
    }

    fn of_indeterminate(var: &Var, context: &Context) -> Result<Rc<Self>> {
        let Some(arguments @ [_, ..]) = var.arguments() else { return Ok(Self::leaf(var.clone())) };
        let parts: Vec<_> = arguments.iter().map(|a| Self::of_value(a, context)).try_collect()?;
        Ok(match var.name() {
            "pow" if parts.len() == 2 => QuoteHead::Binary(Binary::Arithmetic(Arithmetic::Power)),
            name => QuoteHead::Function(name.into()),
        }
        .of(parts))
    }

    /// Whether the product is written with a minus sign, and what follows the sign.
    fn signed_product(
        coefficient: &Value,
        power: Option<Rc<Self>>,
        context: &Context,
    ) -> Result<(bool, Rc<Self>)> {
        let is_negative = |c: Number| c.is_real() && c.compare(&Number::ZERO).is_lt();
        let term = coefficient.as_polynomial();
        let negative = term.filter(|c| c.len() == 1 && is_negative(c.coefficient(0)));
        let size = negative.as_ref().map(|c| c.negate(context)).transpose()?;
        let product = match (size.map_or(coefficient.clone(), Value::from), power) {
            (Value::Int(1), Some(power)) => power,
            (size, None) => Self::of_value(&size, context)?,
            (size, Some(power)) => {
                Self::binary(Arithmetic::Multiply, Self::of_value(&size, context)?, power)
            }
        };
        Ok((negative.is_some(), product))
    }

    fn signed_sum(terms: impl Iterator<Item = Result<(bool, Rc<Self>)>>) -> Result<Rc<Self>> {
        let mut sum = None;
        for term in terms {
            sum = Some(match (sum, term?) {
                (None, (false, term)) => term,
                (None, (true, term)) => QuoteHead::Minus.of([term]),
                (Some(sum), (false, term)) => Self::binary(Arithmetic::Add, sum, term),
                (Some(sum), (true, term)) => Self::binary(Arithmetic::Subtract, sum, term),
            });
        }
        Ok(sum.unwrap_or_else(|| Self::leaf(Value::ZERO)))
    }

    /// How tightly its printed form holds together: 0 for `||`, up to 7 for a name.
    pub fn binding(&self) -> u8 {
        let of = |operator| match operator {
            Arithmetic::Add | Arithmetic::Subtract => 3,
            Arithmetic::Power => 6,
            _ => 5,
        };
        match &self.head {
            QuoteHead::Binary(Binary::Arithmetic(operator)) | QuoteHead::Many(operator) => {
                of(*operator)
            }
            QuoteHead::Binary(Binary::Compare(_) | Binary::Relate(_)) => 2,
            QuoteHead::Binary(operator) => u8::from(operator.sign().ends_with('&')),
            QuoteHead::Text(text) if text.contains(['=', '?']) => 0,
            QuoteHead::Minus => 4,
            QuoteHead::Value(value) => match value.as_number() {
                Some(n) if n.is_real() && n.compare(&Number::ZERO).is_lt() => 4,
                Some(Number::Ratio(_)) => 5,
                None if value.is_scalar() && value.as_var().is_none() => 3,
                _ => 7,
            },
            _ => 7,
        }
    }

    /// Whether the part at `index` needs brackets that the tree does not hold.
    pub fn must_enclose(&self, index: usize) -> bool {
        let (own, part) = (self.binding(), &self.parts[index]);
        let is_associative = matches!(
            self.head,
            QuoteHead::Many(_) | QuoteHead::Binary(Binary::Arithmetic(Arithmetic::Add))
        );
        match self.head {
            QuoteHead::Binary(_) if self.as_power().is_some() => {
                part.binding() + (index as u8) <= own
            }
            QuoteHead::Binary(_) | QuoteHead::Many(_) if index == 0 => {
                part.binding() < own && part.binding() != 4
            }
            QuoteHead::Binary(_) | QuoteHead::Many(_) => {
                part.binding() < own + u8::from(!is_associative)
            }
            QuoteHead::Minus => part.binding() <= own,
            QuoteHead::Not => part.binding() < own,
            _ => false,
        }
    }
}
