//! The division algorithm on distributed polynomials, with the reducers tried in the order given.
//!
//! Unlike the engine's reduction, it takes any coefficients and needs no Gröbner basis. The working
//! polynomial is a table of coefficients with a heap of its monomials, so a step costs only the
//! length of the reducer, unless the reducer's head coefficient forces everything to be scaled.
//!
//! Invariant: `multiplier * f = finished + working` modulo the reducers.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Algebra, Distributed, Monomial, Number, Polynomial, Terms, Value};
use crate::arith::{Integer, Integers};
use crate::error::Error;
use crate::factor::gcd_with_cofactors;
use crate::interpreter::fault::Result;
use crate::poly::{MAX_EXPONENT, MonomialOrder, divides};
use crate::syntax::tree::Arithmetic;

type Simplification<'a> = &'a dyn Fn(&Value) -> Result<Value>;

/// How coefficients are computed with.
pub struct Division<'a> {
    pub algebra: &'a Algebra,
    /// The prime by which integer coefficients are reduced, if any.
    pub modulus: Option<Integer>,
    /// Brings a coefficient to a form in which zero is recognised, modulo the modulus too.
    pub simplify: Option<Simplification<'a>>,
}

/// A divisor whose terms are only fetched if it is ever used.
pub struct Reducer<'a> {
    head: Monomial,
    mask: u64,
    fetch: Box<dyn Fn() -> Result<Distributed> + 'a>,
    terms: OnceCell<Distributed>,
}

impl<'a> Reducer<'a> {
    pub fn new(head: &[u32], fetch: impl Fn() -> Result<Distributed> + 'a) -> Self {
        Self { head: head.into(), mask: mask(head), fetch: Box::new(fetch), terms: OnceCell::new() }
    }

    fn terms(&self) -> Result<&Distributed> {
        match self.terms.get() {
            Some(terms) => Ok(terms),
            None => (self.fetch)().map(|terms| self.terms.get_or_init(|| terms)),
        }
    }
}

/// One bit for each variable that occurs.
fn mask(monomial: &[u32]) -> u64 {
    monomial.iter().enumerate().fold(0, |mask, (v, &e)| mask | u64::from(e > 0) << (v % 64))
}

struct Ranked<'a>(Monomial, &'a MonomialOrder);

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&self.0, &other.0)
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Ranked<'_> {}

impl Division<'_> {
    /// The remainder of a multiple of `f`, and the multiplier. Unless `full`, it stops reducing at
    /// the first term that no head divides.
    pub fn remainder(
        &self,
        f: &Distributed,
        reducers: &[Reducer],
        order: &MonomialOrder,
        full: bool,
    ) -> Result<(Distributed, Value)> {
        let mut working: FxHashMap<Monomial, Value> = f.as_slice().iter().cloned().collect();
        let mut heap: BinaryHeap<_> = working.keys().map(|m| Ranked(m.clone(), order)).collect();
        let (mut finished, mut multiplier, mut sugar) = (Vec::new(), Value::ONE, f.sugar);
        let word_modulus =
            self.modulus.as_ref().and_then(Integer::as_small).filter(|p| *p < 1 << 31);
        while let Some(Ranked(monomial, _)) = heap.pop() {
            self.algebra.context.check()?;
            let coefficient = self.reduced(working.remove(&monomial).unwrap_or_default())?;
            if coefficient.is_zero() {
                continue;
            }
            let absent = !mask(&monomial);
            let applies = |g: &&Reducer| g.mask & absent == 0 && divides(&g.head, &monomial);
            let Some(reducer) =
                reducers.iter().filter(|_| full || finished.is_empty()).find(applies)
            else {
                finished.push((monomial, coefficient));
                continue;
            };
            let g = reducer.terms()?;
            let (mut scale, mut quotient) = self.cofactors(&coefficient, &g.as_slice()[0].1)?;
            if scale.as_integer().is_some_and(|scale| scale.is_negative()) {
                scale = self.algebra.negate(&scale)?;
            } else {
                quotient = self.algebra.negate(&quotient)?;
            }
            if !matches!(scale, Value::Int(1)) {
                let done = finished.iter_mut().map(|term| &mut term.1);
                for value in working.values_mut().chain(done).chain([&mut multiplier]) {
                    *value = self.reduced(self.algebra.multiply(value, &scale)?)?;
                }
            }
            let shift: Monomial = monomial.iter().zip(&reducer.head).map(|(m, h)| m - h).collect();
            sugar = sugar.max(g.sugar.saturating_add(self.algebra.degree(&shift)));
            let mut product = shift.clone();
            for (term, c) in g.terms().skip(1) {
                product.iter_mut().zip(shift.iter().zip(term)).for_each(|(p, (s, t))| *p = s + t);
                let sum = match working.get_mut(&product) {
                    Some(sum) => sum,
                    None if product.iter().any(|&e| e > MAX_EXPONENT) => {
                        return Err(Error::ExponentOverflow.into());
                    }
                    None => {
                        heap.push(Ranked(product.clone(), order));
                        working.entry(product.clone()).or_default()
                    }
                };
                match (word_modulus, sum, &quotient, c) {
                    (Some(p), Value::Int(sum), Value::Int(q), Value::Int(c)) => {
                        *sum = (*sum + q * c) % p
                    }
                    (_, sum, ..) => {
                        *sum = self.algebra.add(sum, &self.algebra.multiply(&quotient, c)?)?
                    }
                }
            }
        }
        Ok((Distributed::new(finished, sugar), multiplier))
    }

    /// A coefficient in its normal form. With a modulus, all input must have been through this.
    pub fn reduced(&self, value: Value) -> Result<Value> {
        if let Some(simplify) = self.simplify {
            return simplify(&value);
        }
        let Some(p) = &self.modulus else { return Ok(value) };
        if let Value::Int(_) = value {
            return self.algebra.apply(Arithmetic::Remainder, &value, &p.clone().into());
        }
        let one = Number::residue(&Integer::ONE, p).into();
        self.algebra.lift_residues(&self.algebra.multiply(&value, &one)?)
    }

    /// `(b/d, a/d)` for a greatest common divisor `d`, which over a field is `b`.
    pub fn cofactors(&self, a: &Value, b: &Value) -> Result<(Value, Value)> {
        if let (Some(p), Some(b)) = (&self.modulus, b.as_integer()) {
            let inverse = b.inverse_modulo(p).ok_or(Error::DivisionByZero)?;
            return Ok((Value::ONE, self.reduced(self.algebra.multiply(a, &inverse.into())?)?));
        }
        if let (Some(a), Some(b)) = (a.as_integer(), b.as_integer()) {
            let d = a.gcd(&b);
            return Ok(((b / &d).into(), (a / d).into()));
        }
        if b.as_number().is_some_and(|b| ![0, 2].contains(&b.ntype())) {
            return Ok((Value::ONE, self.algebra.divide(a, b)?));
        }
        if let (Some(f), Some(g), None) = (a.as_polynomial(), b.as_polynomial(), &self.modulus) {
            let vars = Polynomial::common_vars([&*f, &*g]);
            if let (Terms::Rational(f, d), Terms::Rational(g, e)) =
                (&*f.terms_in(&vars), &*g.terms_in(&vars))
            {
                let [f, g] = gcd_with_cofactors(f, g, &Integers, &self.algebra.context)?.cofactors;
                let cofactor = |h: crate::poly::Poly<_>, n| {
                    Polynomial::integral(&vars, h.scale(n, &Integers)).into()
                };
                return Ok((cofactor(g, d), cofactor(f, e)));
            }
        }
        Ok((b.clone(), a.clone()))
    }
}

impl Algebra {
    /// `value` with each number modulo a prime turned into an integer.
    pub fn lift_residues(&self, value: &Value) -> Result<Value> {
        let lift =
            |number| if let Number::Residue(n, _) = number { Number::Integer(n) } else { number };
        match value.as_number() {
            Some(number) => Ok(lift(number).into()),
            None => self.map_polynomials(value, &mut |f| {
                Ok(f.map_coefficients(&mut |c| Ok(lift(c)))?.into())
            }),
        }
    }
}
