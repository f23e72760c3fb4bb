//! Sums of distributed polynomials that are put off, as in a geobucket ([Yan98]).
//!
//! A script that divides or collects terms adds short polynomials to a long one, and looks at little but the head in
//! between. So the long one is left as it is, beside a sum of at most a quarter of its length, which is made in the
//! same way. A term then costs logarithmic time, and so do the head and the rest.

use std::cell::LazyCell;
use std::rc::Rc;

use itertools::{EitherOrBoth, Itertools};

use super::{Distributed, DistributedMonomial, Sequence};
use crate::context::Context;
use crate::poly::MonomialOrder;
use crate::syntax::tree::Arithmetic::Add;
use crate::value::polynomial::pile::Summands;
use crate::value::{Polynomial, Value};

/// A shorter polynomial is copied.
const LONG: usize = 24;

/// How many times longer each level is than the next.
const RATIO: usize = 4;

type DeferredTerm = (DistributedMonomial, Value);

/// The terms below the head of a deferred sum: those of `long + short`.
#[derive(Clone)]
pub(super) struct DeferredTail {
    long: Distributed,
    short: Distributed,
    addition: Addition,
}

/// The order and the kind of coefficients that all summands share. Their sums are exact and cannot fail.
#[derive(Clone)]
struct Addition {
    order: Rc<MonomialOrder>,
    coefficients: Summands,
}

impl DeferredTail {
    /// All terms, written out after the `head`.
    pub(super) fn total(&self, head: &DeferredTerm) -> Vec<DeferredTerm> {
        self.addition.merged(Some(head), self.long.as_slice(), self.short.as_slice())
    }

    pub(super) fn sum(&self) -> Distributed {
        self.addition.joined(self.long.clone(), self.short.clone())
    }
}

impl Distributed {
    /// An upper bound on the number of terms. A deferred sum is not written out for it.
    pub(super) fn length_bound(&self) -> usize {
        let bound = |tail: &DeferredTail| 1 + tail.long.len() + tail.short.length_bound();
        let deferred = self.terms.tail.borrow().as_ref().map(bound);
        deferred.unwrap_or_else(|| self.len())
    }

    /// Whether it pays to put off a sum of this one and `short`.
    pub(super) fn dwarfs(&self, short: &Self) -> bool {
        self.length_bound() >= LONG.max(RATIO * short.length_bound())
    }

    /// `self + short`, both sorted by `order`, unless their coefficients could round or fail when they are added.
    pub(super) fn deferred_sum(&self, short: &Self, order: &Rc<MonomialOrder>) -> Option<Self> {
        let coefficients = self.exact_coefficients()?;
        let fits = short.exact_coefficients()? == coefficients;
        fits.then(|| Addition { order: order.clone(), coefficients }.plus(self, short))
    }

    fn exact_coefficients(&self) -> Option<Summands> {
        let kind = |(_, coefficient): &DeferredTerm| match coefficient {
            Value::Int(_) => Some(Summands::Rational),
            Value::Number(number) => Summands::of(number),
            Value::Polynomial(f) => f.coefficients(),
            _ => None,
        };
        let scan = || Summands::common(self.terms.terms.get()?.iter().map(kind));
        let kind = self.terms.coefficients.get_or_init(scan);
        kind.clone().filter(|kind| *kind != Summands::Doubles)
    }
}

impl Addition {
    fn plus(&self, f: &Distributed, addend: &Distributed) -> Distributed {
        let tail = f.terms.tail.borrow().clone();
        let (long, short) = match tail.zip(f.terms.head.as_ref()) {
            Some((DeferredTail { long, short, .. }, head)) => {
                let addend = self.written_out(std::slice::from_ref(head), addend.as_slice());
                (long, self.plus(&short, &addend))
            }
            None => (f.clone(), addend.clone()),
        };
        if long.dwarfs(&short) {
            self.joined(long, short)
        } else {
            self.written_out(long.as_slice(), short.as_slice())
        }
    }

    /// `long + short`, of which only the head is worked out.
    fn joined(&self, mut long: Distributed, mut short: Distributed) -> Distributed {
        let context: LazyCell<Context> = LazyCell::new(Context::default);
        while let (Some(a), Some(b)) = (long.head_term(), short.head_term()) {
            let ordering = self.order.compare(&a.0, &b.0);
            let head = match ordering {
                std::cmp::Ordering::Greater => a.clone(),
                std::cmp::Ordering::Less => b.clone(),
                std::cmp::Ordering::Equal => (a.0.clone(), coefficient_sum(&a.1, &b.1, &context)),
            };
            if ordering.is_ge() {
                long = long.rest();
            }
            if ordering.is_le() {
                short = short.rest();
            }
            if !head.1.is_zero() {
                let terms = Sequence {
                    head: Some(head),
                    tail: Some(DeferredTail { long, short, addition: self.clone() }).into(),
                    coefficients: Some(self.coefficients.clone()).into(),
                    ..Sequence::default()
                };
                return self.sorted(terms);
            }
        }
        if long.is_empty() { short } else { long }
    }

    fn written_out(&self, f: &[DeferredTerm], g: &[DeferredTerm]) -> Distributed {
        self.sorted(Sequence { terms: self.merged(None, f, g).into(), ..Sequence::default() })
    }

    fn sorted(&self, terms: Sequence) -> Distributed {
        terms.sorted_by.replace(Some(self.order.clone().into()));
        Distributed { terms: Rc::new(terms), ..Distributed::default() }
    }

    fn merged(
        &self,
        head: Option<&DeferredTerm>,
        f: &[DeferredTerm],
        g: &[DeferredTerm],
    ) -> Vec<DeferredTerm> {
        let context: LazyCell<Context> = LazyCell::new(Context::default);
        let mut terms = Vec::with_capacity(1 + f.len() + g.len());
        terms.extend(head.cloned());
        for pair in f.iter().merge_join_by(g, |a, b| self.order.compare(&b.0, &a.0)) {
            match pair {
                EitherOrBoth::Left(term) | EitherOrBoth::Right(term) => terms.push(term.clone()),
                EitherOrBoth::Both((monomial, a), (_, b)) => {
                    let sum = coefficient_sum(a, b, &context);
                    terms.extend((!sum.is_zero()).then(|| (monomial.clone(), sum)));
                }
            }
        }
        terms
    }
}

/// `a + b`. The `context` is one that nothing interrupts.
fn coefficient_sum(a: &Value, b: &Value, context: &LazyCell<Context>) -> Value {
    if let (Some(a), Some(b)) = (a.as_integer(), b.as_integer()) {
        return (a + b).into();
    }
    let both = a.as_polynomial().zip(b.as_polynomial());
    let sum = both.and_then(|(a, b)| Polynomial::apply(Add, &a, &b, context).ok());
    sum.expect("a sum is deferred only if those of its coefficients cannot fail").into()
}
