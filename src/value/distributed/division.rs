//! The division algorithm on distributed polynomials, with the reducers tried in the order given.
//!
//! It is [`crate::poly::remainder`] with script values as coefficients.

use std::cell::OnceCell;

use crate::arith::{Integer, Integers};
use crate::error::Error;
use crate::factor::gcd_with_cofactors;
use crate::poly::{Cancellation, Divisors, Reach, remainder, s_polynomial};
use crate::syntax::tree::Arithmetic;
use crate::value::{
    Algebra, Distributed, DistributedMonomial, Fault, Number, Polynomial, Result, TermRules, Terms,
    Value,
};

/// The terms by which a reducer was multiplied.
type Quotient = Vec<(DistributedMonomial, Value)>;

/// How coefficients are computed with.
pub struct Division<'a> {
    pub algebra: &'a Algebra,
    /// The prime by which integer coefficients are reduced, if any.
    pub modulus: Option<Integer>,
}

/// A divisor whose terms are only fetched if it is ever used.
pub struct LazyDivisor<'a> {
    head: DistributedMonomial,

    fetch: Box<dyn Fn() -> Result<Distributed> + 'a>,
    terms: OnceCell<Distributed>,
}

impl<'a> LazyDivisor<'a> {
    pub fn new(head: &[u32], fetch: impl Fn() -> Result<Distributed> + 'a) -> Self {
        Self { head: head.into(), fetch: Box::new(fetch), terms: OnceCell::new() }
    }

    pub fn terms(&self) -> Result<&Distributed> {
        match self.terms.get() {
            Some(terms) => Ok(terms),
            None => (self.fetch)().map(|terms| self.terms.get_or_init(|| terms)),
        }
    }
}

/// A division under way.
struct Running<'a> {
    division: &'a Division<'a>,
    reducers: &'a [LazyDivisor<'a>],
    rules: &'a TermRules,
    quotients: &'a mut [Quotient],
    /// The modulus, if products of residues fit a word.
    word_modulus: Option<i64>,
    multiplier: Value,
    sugar: u64,
}

impl Divisors for Running<'_> {
    type Coefficient = Value;
    type Error = Fault;

    fn heads(&self) -> impl Iterator<Item = &[u32]> {
        self.reducers.iter().map(|reducer| &reducer.head[..])
    }

    fn terms(&self, divisor: usize) -> Result<&[(DistributedMonomial, Value)]> {
        Ok(self.reducers[divisor].terms()?.as_slice())
    }

    fn multiple(
        &self,
        divisor: usize,
        shift: &[u32],
    ) -> Result<Option<Vec<(DistributedMonomial, Value)>>> {
        if self.rules.weyl.is_none() {
            return Ok(None);
        }
        let factor = Distributed::new(vec![(shift.into(), Value::ONE)], 0);
        let multiple = self.division.algebra.left_product(
            &factor,
            self.reducers[divisor].terms()?,
            self.rules,
        )?;
        Ok(Some(
            multiple
                .map_coefficients(&mut |c| self.division.reduced(c.clone()))?
                .as_slice()
                .to_vec(),
        ))
    }

    fn settle(&self, sum: Value) -> Result<Option<Value>> {
        self.division.algebra.context.check()?;
        Ok(Some(self.division.reduced(sum)?).filter(|value| !value.is_zero()))
    }

    fn cancel(
        &mut self,
        coefficient: &Value,
        divisor: usize,
        shift: &[u32],
    ) -> Result<Cancellation<Value>> {
        let (algebra, g) = (self.division.algebra, self.reducers[divisor].terms()?);
        let (mut scale, mut factor) = self.division.cofactors(coefficient, &g.as_slice()[0].1)?;
        if scale.as_integer().is_some_and(|scale| scale.is_negative()) {
            scale = algebra.negate(&scale)?;
        } else {
            factor = algebra.negate(&factor)?;
        }
        self.sugar = self.sugar.max(g.sugar.saturating_add(algebra.degree(shift)));
        let scale = Some(scale).filter(|scale| !matches!(scale, Value::Int(1)));
        if let Some(scale) = &scale {
            let quotients = self.quotients.iter_mut().flatten().map(|term| &mut term.1);
            for value in quotients.chain([&mut self.multiplier]) {
                *value = self.division.reduced(algebra.multiply(value, scale)?)?;
            }
        }
        if let Some(terms) = self.quotients.get_mut(divisor) {
            terms.push((
                shift[..self.rules.order.nvars()].into(),
                self.division.reduced(algebra.negate(&factor)?)?,
            ));
        }
        Ok(Cancellation { scale, factor })
    }

    fn scale(&self, value: &mut Value, by: &Value) -> Result<()> {
        *value = self.division.reduced(self.division.algebra.multiply(value, by)?)?;
        Ok(())
    }

    fn add_product(&self, sum: &mut Value, a: &Value, b: &Value) -> Result<()> {
        let algebra = self.division.algebra;
        match (self.word_modulus, sum, a, b) {
            (Some(p), Value::Int(sum), Value::Int(a), Value::Int(b)) => *sum = (*sum + a * b) % p,
            (_, sum, ..) => *sum = algebra.add(sum, &algebra.multiply(a, b)?)?,
        }
        Ok(())
    }
}

impl Division<'_> {
    fn running<'a>(
        &'a self,
        reducers: &'a [LazyDivisor],
        rules: &'a TermRules,
        quotients: &'a mut [Quotient],
    ) -> Running<'a> {
        let word_modulus =
            self.modulus.as_ref().and_then(Integer::as_small).filter(|p| *p < 1 << 31);
        Running {
            division: self,
            reducers,
            rules,
            quotients,
            word_modulus,
            multiplier: Value::ONE,
            sugar: 0,
        }
    }

    /// `g` as a reducer, unless it is zero.
    pub fn reducer<'a>(
        &'a self,
        g: &Distributed,
        rules: &TermRules,
    ) -> Result<Option<LazyDivisor<'a>>> {
        let mut g = g.in_order(rules).into_owned();
        while let Some((_, c)) = g.head()
            && self.reduced(c.clone())?.is_zero()
        {
            g = g.rest();
        }
        let fetch = move |g: &Distributed| match self.modulus {
            Some(_) => g.map_coefficients(&mut |c| self.reduced(c.clone())),
            None => Ok(g.clone()),
        };
        Ok(g.clone().head().map(|(head, _)| LazyDivisor::new(head, move || fetch(&g))))
    }

    /// The remainder of a multiple of `f`, and the multiplier. The terms by which each reducer was multiplied
    /// are appended to its entry of `quotients`, if it has one.
    pub fn divide(
        &self,
        f: &Distributed,
        reducers: &[LazyDivisor],
        rules: &TermRules,
        reach: Reach,
        quotients: &mut [Quotient],
    ) -> Result<(Distributed, Value)> {
        let f = if self.modulus.is_some() {
            &f.map_coefficients(&mut |c| self.reduced(c.clone()))?
        } else {
            f
        };
        let mut running = self.running(reducers, rules, quotients);
        let terms = remainder(f.as_slice().iter().cloned(), &mut running, rules, reach)?;
        Ok((
            Distributed::new(terms, running.sugar.max(f.sugar)).known_sorted(rules),
            running.multiplier,
        ))
    }

    /// The S-polynomial `a*f - b*g` of two reducers, and the terms `a` and `b`.
    pub fn s_polynomial(
        &self,
        pair: &[LazyDivisor; 2],
        rules: &TermRules,
    ) -> Result<(Distributed, [Distributed; 2])> {
        let (algebra, quotients) = (self.algebra, &mut [Vec::new(), Vec::new()]);
        let mut running = self.running(pair, rules, quotients);
        let terms = s_polynomial(&mut running, rules)?;
        let shift = pair[0].head.iter().zip(&pair[1].head).map(|(a, b)| b.saturating_sub(*a));
        let a =
            algebra.distributed_term(shift.take(rules.order.nvars()).collect(), running.multiplier);
        let sugar = running.sugar.max(pair[0].terms()?.sugar.saturating_add(a.sugar));
        let (shift, factor) = quotients[1].remove(0);
        Ok((
            Distributed::new(terms, sugar).known_sorted(rules),
            [a, algebra.distributed_term(shift, factor)],
        ))
    }

    /// A coefficient in its normal form.
    pub fn reduced(&self, value: Value) -> Result<Value> {
        if value.may_be_disguised()
            && value.as_polynomial().is_some_and(|c| c.has_algebraic_numbers())
        {
            return self
                .algebra
                .simplified(&value, self.modulus.as_ref().unwrap_or(&Integer::ZERO));
        }
        let Some(p) = &self.modulus else { return Ok(value) };
        if let Value::Int(_) = value {
            return self.algebra.apply(Arithmetic::Remainder, &value, &p.clone().into());
        }
        let one = Number::residue(&Integer::ONE, p).into();
        self.algebra.lift_residues(&self.algebra.multiply(&value, &one)?)
    }

    /// `(b/d, a/d)` for a greatest common divisor `d`, which over a field is `b`.
    fn cofactors(&self, a: &Value, b: &Value) -> Result<(Value, Value)> {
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
