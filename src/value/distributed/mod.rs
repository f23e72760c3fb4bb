//! Distributed polynomials: terms in decreasing order, with exponent vectors and no variable names.
//!
//! The terms are sorted by the order that was current when the value was made, and print in that sequence.
//! An operation under another order sorts a copy first. Terms are shared, so dropping the head takes constant time.

mod deferred;
pub(super) mod division;
pub(super) mod module_polynomial;
pub(super) mod order;
pub(super) mod symbol;

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::rc::Rc;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashMap;

use self::deferred::DeferredTail;
use crate::poly::{MonomialOrder, Poly, TermOrder, checked_exponent};
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Subtract};
use crate::value::algebra::mismatch;
use crate::value::polynomial::pile::Summands;
use crate::value::{Algebra, Fault, Number, Polynomial, Result, TermRules, Terms, Value, Var};

pub type DistributedMonomial = crate::poly::Exponents;

#[derive(Clone, Default)]
pub struct Distributed {
    /// Coefficients are non-zero scalars.
    terms: Rc<Sequence>,
    start: usize,
    pub sugar: u64,
}

/// Terms that are written out, or a sum that has been put off.
#[derive(Default)]
struct Sequence {
    terms: OnceCell<Vec<(DistributedMonomial, Value)>>,
    /// The head of a deferred sum.
    head: Option<(DistributedMonomial, Value)>,
    /// The other terms of a deferred sum, until they are written out.
    tail: RefCell<Option<DeferredTail>>,
    /// The kind that all coefficients share, once it has been asked for.
    coefficients: OnceCell<Option<Summands>>,
    /// The last rules by which the terms were found to be sorted.
    sorted_by: RefCell<Option<TermRules>>,
}

impl Distributed {
    /// Keeps the sequence of `terms`, less those with coefficient 0.
    pub fn new(mut terms: Vec<(DistributedMonomial, Value)>, sugar: u64) -> Self {
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self {
            terms: Rc::new(Sequence { terms: terms.into(), ..Sequence::default() }),
            start: 0,
            sugar,
        }
    }

    /// Sorts `terms`, whose monomials are distinct.
    pub fn sorted(
        mut terms: Vec<(DistributedMonomial, Value)>,
        sugar: u64,
        order: &MonomialOrder,
    ) -> Self {
        terms.sort_by(|a, b| order.compare(&b.0, &a.0));
        Self::new(terms, sugar)
    }

    pub fn as_slice(&self) -> &[(DistributedMonomial, Value)] {
        let total = || Some(self.terms.tail.take()?.total(self.terms.head.as_ref()?));
        &self.terms.terms.get_or_init(|| total().unwrap_or_default())[self.start..]
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &Value)> {
        self.as_slice().iter().map(|(monomial, coefficient)| (&monomial[..], coefficient))
    }

    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    pub fn is_empty(&self) -> bool {
        self.head_term().is_none()
    }

    #[inline]
    pub fn head_term(&self) -> Option<&(DistributedMonomial, Value)> {
        self.terms.terms.get().map_or(self.terms.head.as_ref(), |terms| terms.get(self.start))
    }

    pub fn head(&self) -> Option<(&[u32], &Value)> {
        self.head_term().map(|(monomial, coefficient)| (&monomial[..], coefficient))
    }

    /// The length of the exponent vectors; 0 for zero.
    pub fn nvars(&self) -> usize {
        self.head().map_or(0, |(monomial, _)| monomial.len())
    }

    /// The same polynomial, with its terms sorted by `rules`.
    pub fn in_order(&self, rules: &TermRules) -> Cow<'_, Self> {
        let is_known =
            self.terms.sorted_by.borrow().as_ref().is_some_and(|own| own.sort_alike(rules));
        if is_known || self.len() < 2 {
            return Cow::Borrowed(self);
        }
        let all = self.terms.terms.get().map_or(&[][..], Vec::as_slice);
        if all.is_sorted_by(|a, b| rules.compare(&a.0, &b.0).is_gt()) {
            self.terms.sorted_by.replace(Some(rules.clone()));
            return Cow::Borrowed(self);
        }
        Cow::Owned(rules.sorted(self.as_slice().to_vec(), self.sugar))
    }

    /// The same polynomial, whose terms are known to be sorted by `rules`.
    fn known_sorted(self, rules: &TermRules) -> Self {
        self.terms.sorted_by.replace(Some(rules.clone()));
        self
    }

    /// All but the head.
    pub fn rest(&self) -> Self {
        match &*self.terms.tail.borrow() {
            Some(tail) => Self { sugar: self.sugar, ..tail.sum() },
            None => Self { start: self.start + usize::from(!self.is_empty()), ..self.clone() },
        }
    }

    /// Refuses a partner with another number of variables.
    pub fn check_fits(&self, other: &Self) -> Result<()> {
        let (m, n) = (self.nvars(), other.nvars());
        if m == n || self.is_empty() || other.is_empty() {
            return Ok(());
        }
        Err(Fault::new(format!("the exponent vectors differ in length: {m} and {n}")))
    }

    /// Term by term from the head, monomial before coefficient.
    pub fn compare(
        &self,
        other: &Self,
        order: &dyn Fn(&[u32], &[u32]) -> Ordering,
        coefficients: &dyn Fn(&Value, &Value) -> Result<Ordering>,
    ) -> Result<Ordering> {
        if self.nvars() != other.nvars() {
            return Ok(self.nvars().cmp(&other.nvars()));
        }
        for ((m, c), (n, d)) in self.terms().zip(other.terms()) {
            let ordering = if m == n { coefficients(c, d)? } else { order(m, n) };
            if ordering.is_ne() {
                return Ok(ordering);
            }
        }
        Ok(self.len().cmp(&other.len()))
    }

    pub fn map_coefficients(&self, map: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Self> {
        let mut terms = Vec::with_capacity(self.len());
        for (monomial, coefficient) in self.as_slice() {
            terms.push((monomial.clone(), map(coefficient)?));
        }
        let image = Self::new(terms, self.sugar);
        image.terms.sorted_by.replace(self.terms.sorted_by.borrow().clone());
        Ok(image)
    }

    /// The ordinary polynomial in `vars`, one for each exponent.
    pub fn to_ordinary(&self, vars: &[Var], algebra: &Algebra) -> Result<Value> {
        let wanted = || format!("an indeterminate for each of the {} exponents", self.nvars());
        let vars = vars.get(..self.nvars()).ok_or_else(|| {
            Fault::needs_but(&wanted(), format_args!("got {}", vars.len())).argument(1)
        })?;
        let numeric = self.terms().map(|(m, c)| Some((m.to_vec(), c.as_number()?))).collect();
        if let Some(terms) = numeric {
            let terms = Terms::from_unsorted(vars.len(), terms, &algebra.context)?;
            return Ok(Polynomial::new(vars, terms).into());
        }
        let term = |(monomial, coefficient)| {
            let monomial = Polynomial::new(vars, Terms::General(Poly::term(monomial, Number::ONE)));
            algebra.multiply(&monomial.into(), coefficient)
        };
        algebra.sum(self.terms().map(term).try_collect()?)
    }
}

fn monomial_product(m: &[u32], n: &[u32]) -> Result<DistributedMonomial> {
    Ok(m.iter()
        .zip(n)
        .map(|(&i, &j)| checked_exponent(u64::from(i) + u64::from(j)))
        .try_collect()?)
}

impl Algebra {
    /// One term, with its degree as its sugar.
    pub fn distributed_term(
        &self,
        monomial: DistributedMonomial,
        coefficient: Value,
    ) -> Distributed {
        let sugar = self.degree(&monomial);
        Distributed::new(vec![(monomial, coefficient)], sugar)
    }

    /// The monomial with these exponents.
    pub fn distributed_monomial(&self, exponents: &[Value]) -> Result<Distributed> {
        let exponent = |value: &Value| match value {
            Value::Int(n @ 0..) => Ok(checked_exponent(n.unsigned_abs())?),
            other => Err(Fault::needs("exponents from 0 to 2^31-1", other)),
        };
        Ok(self.distributed_term(exponents.iter().map(exponent).try_collect()?, Value::ONE))
    }

    /// `f` distributed over `vars`; its other indeterminates go into the coefficients.
    pub fn distribute(&self, f: &Polynomial, vars: &[Var], order: &MonomialOrder) -> Distributed {
        let terms = f
            .collect_by(vars)
            .into_iter()
            .map(|(m, c)| (DistributedMonomial::from_slice(&m), c.into()));
        let terms: Vec<(DistributedMonomial, Value)> = terms.collect();
        let sugar = terms.iter().map(|(monomial, _)| self.degree(monomial)).max().unwrap_or(0);
        Distributed::sorted(terms, sugar, order)
    }

    /// `a op b`, where one of them is distributed.
    pub(in crate::value) fn apply_to_distributed(
        &self,
        op: Arithmetic,
        a: &Value,
        b: &Value,
    ) -> Result<Value> {
        let constant = |c: &Value, like: &Distributed| {
            self.distributed_term(DistributedMonomial::from_elem(0, like.nvars()), c.clone())
        };
        let result = match (op, a, b) {
            (Add | Subtract, Value::Distributed(f), Value::Distributed(g)) => {
                self.distributed_sum(op, f, g)
            }
            (Multiply, Value::Distributed(f), Value::Distributed(g)) => {
                self.distributed_product(f, g)
            }
            (Multiply, Value::Distributed(f), Value::Int(1))
            | (Multiply, Value::Int(1), Value::Distributed(f)) => Ok(Distributed::clone(f)),
            (Multiply | Divide, Value::Distributed(f), c)
            | (Multiply, c, Value::Distributed(f))
                if c.is_scalar() =>
            {
                f.map_coefficients(&mut |coefficient| self.apply(op, coefficient, c))
            }
            (Add | Subtract, Value::Distributed(f), c) if c.is_scalar() => {
                self.distributed_sum(op, f, &constant(c, f))
            }
            (Add | Subtract, c, Value::Distributed(g)) if c.is_scalar() => {
                self.distributed_sum(op, &constant(c, g), g)
            }
            _ => Err(mismatch(op, a, b)),
        };
        Ok(result?.into())
    }

    /// `f + g` or `f - g`.
    pub fn distributed_sum(
        &self,
        op: Arithmetic,
        f: &Distributed,
        g: &Distributed,
    ) -> Result<Distributed> {
        f.check_fits(g)?;
        let order = self.monomial_order(f.nvars().max(g.nvars()))?;
        let rules = &order.clone().into();
        let (f, g) = (&*f.in_order(rules), &*g.in_order(rules));
        let deferred = match op {
            Add if g.dwarfs(f) => g.deferred_sum(f, &order),
            Add if f.dwarfs(g) => f.deferred_sum(g, &order),
            Subtract if f.dwarfs(g) => {
                f.deferred_sum(&g.map_coefficients(&mut |c| self.negate(c))?, &order)
            }
            _ => None,
        };
        match deferred {
            Some(sum) => Ok(Distributed { sugar: f.sugar.max(g.sugar), ..sum }),
            None => self.sum_by(op, f, g, rules),
        }
    }

    /// As [`Self::distributed_sum`], in the order of `rules`.
    pub fn sum_by(
        &self,
        op: Arithmetic,
        f: &Distributed,
        g: &Distributed,
        rules: &TermRules,
    ) -> Result<Distributed> {
        let descending = |a: &&(DistributedMonomial, _),
                          b: &&(DistributedMonomial, _)|
         -> Ordering { rules.compare(&b.0, &a.0) };
        let term = |pair: EitherOrBoth<&(DistributedMonomial, Value)>| match pair {
            EitherOrBoth::Left(term) => Ok(term.clone()),
            EitherOrBoth::Right((m, b)) => self.apply(op, &Value::ZERO, b).map(|c| (m.clone(), c)),
            EitherOrBoth::Both((m, a), (_, b)) => self.apply(op, a, b).map(|c| (m.clone(), c)),
        };
        let (f, g) = (f.in_order(rules), g.in_order(rules));
        let terms = f.as_slice().iter().merge_join_by(g.as_slice(), descending).map(term);
        Ok(Distributed::new(terms.try_collect()?, f.sugar.max(g.sugar)).known_sorted(rules))
    }

    pub fn distributed_product(&self, f: &Distributed, g: &Distributed) -> Result<Distributed> {
        f.check_fits(g)?;
        let sugar = f.sugar.saturating_add(g.sugar);
        let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
        let multiple = |(m, a): (&[u32], &Value)| -> Result<Vec<_>> {
            self.context.check()?;
            long.terms().map(|(n, b)| Ok((monomial_product(m, n)?, self.multiply(a, b)?))).collect()
        };
        if let [(m, a)] = short.as_slice() {
            return Ok(Distributed::new(multiple((m, a))?, sugar));
        }
        let mut sums: FxHashMap<DistributedMonomial, Value> = FxHashMap::default();
        for term in short.terms() {
            for (monomial, product) in multiple(term)? {
                let sum = sums.entry(monomial).or_default();
                *sum = self.add(sum, &product)?;
            }
        }
        Ok(Distributed::sorted(
            sums.into_iter().collect(),
            sugar,
            &*self.monomial_order(long.nvars())?,
        ))
    }
}
