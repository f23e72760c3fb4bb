//! Arithmetic on script polynomials. Rational ones go to the engine's kernels as integer
//! polynomials with one denominator; other coefficients are handled term by term.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::arith::{Integer, Integers, Rational, power_by_squaring};
use crate::context::Context;
use crate::error::Error;
use crate::poly::{Poly, checked_exponent};
use crate::syntax::tree::Arithmetic::{self, Add, Divide, Multiply, Subtract};
use crate::value::polynomial::pile::{Pile, Summands};
use crate::value::polynomial::scattered::{FEW_VARIABLES, TermCollector};
use crate::value::{Number, Polynomial, Result, Terms, Value, Var, check_bits};

/// A power that surely takes more bytes than this is refused before any work is done.
const MAX_POWER_BYTES: f64 = (1u64 << 33) as f64;

fn scaled<'a>(f: &'a Poly<Integer>, factor: &Integer) -> Cow<'a, Poly<Integer>> {
    if factor.is_one() { Cow::Borrowed(f) } else { Cow::Owned(f.scale(factor, &Integers)) }
}

impl Polynomial {
    /// The kind that all coefficients share, if their sums cannot fail.
    pub(in crate::value) fn coefficients(&self) -> Option<Summands> {
        match self.general_coefficients() {
            [] => {
                let is_short = |(_, denominator): (_, &Integer)| denominator.bits() < 1 << 20;
                (self.is_scattered() || self.as_rational().is_some_and(is_short))
                    .then_some(Summands::Rational)
            }
            general => Summands::common(general.iter().map(Summands::of)),
        }
    }
}

impl Pile {
    pub(in crate::value) fn total(&self) -> Result<Polynomial> {
        let (context, parts) = (&Context::default(), self.parts());
        if let [(op, part)] = &parts[..] {
            return Polynomial::apply(*op, &self.base, part, context);
        }
        // Rounding depends on the order of additions; exact terms are merged with the base at once.
        let (mut collector, is_exact) =
            (TermCollector::new(context), self.coefficients != Summands::Doubles);
        for (op, part) in (!is_exact).then(|| (Add, self.base.clone())).into_iter().chain(parts) {
            collector.push_multiple(&part, &[], &if op == Add { 1 } else { -1 }.into())?;
        }
        let sum = collector.finish()?;
        if is_exact { Polynomial::apply(Add, &self.base, &sum, context) } else { Ok(sum) }
    }
}

impl Polynomial {
    /// `a op b` for `+ -`, if one of them is so much longer that the work is better put off.
    pub(in crate::value) fn piled(op: Arithmetic, a: &Rc<Self>, b: &Rc<Self>) -> Option<Self> {
        let is_pile = |f: &Self| f.pile.borrow().is_some();
        let swaps = op == Add && !is_pile(a) && (is_pile(b) || b.len() > a.len());
        let (long, short) = if swaps { (b, a) } else { (a, b) };
        let pile = long.pile.borrow().clone();
        pile.and_then(|pile| pile.with(op, short))
            .or_else(|| Pile::start(long, op, short))
            .map(Self::from)
    }

    /// Whether terms that list only their own variables are much shorter than `nvars` exponents.
    fn is_thin(&self, nvars: usize) -> bool {
        let samples = [0, self.len() / 2, self.len().saturating_sub(1)];
        self.is_zero() || samples.iter().all(|&term| 8 * self.powers(term).count() < nvars)
    }

    fn apply_scattered(op: Arithmetic, a: &Self, b: &Self, context: &Context) -> Result<Self> {
        if op != Multiply {
            return TermCollector::combine(a, if op == Add { 1 } else { -1 }, b, context);
        }
        let mut collector = TermCollector::new(context);
        for term in 0..a.len() {
            collector.push_multiple(b, &a.powers(term).collect_vec(), &a.coefficient(term))?;
        }
        collector.finish()
    }

    /// `a op b` for `+ - *`.
    pub fn apply(op: Arithmetic, a: &Self, b: &Self, context: &Context) -> Result<Self> {
        let result = Self::formally(op, a, b, context)?;
        if op == Multiply { result.with_low_radicals(context) } else { Ok(result) }
    }

    /// The same polynomial, in which no radical `z^(p/q)` of a polynomial has an exponent of `q` or more, and
    /// no numbered root one that a rational multiple of its polynomial lowers.
    fn with_low_radicals(self, context: &Context) -> Result<Self> {
        for var in self.vars().iter().filter(|var| var.name() == "pow") {
            let Some([base, Value::Number(exponent)]) = var.arguments() else { continue };
            let (Some(base), Number::Ratio(exponent)) = (base.as_polynomial(), &**exponent) else {
                continue;
            };
            let degree = exponent.denom().to_u32().unwrap_or(u32::MAX);
            if self.exponents_of(var).all(|e| e < degree)
                || exponent.numer().is_negative() && !base.vars().is_empty()
            {
                continue;
            }
            let term = |(monomial, c): (Vec<u32>, Self)| {
                let rest = Self::integral(
                    std::slice::from_ref(var),
                    Poly::term(&[monomial[0] % degree], Integer::ONE),
                );
                let whole =
                    base.power(&(exponent.numer() * Integer::from(monomial[0] / degree)), context)?;
                c.unreduced_product(&rest, context)?.unreduced_product(&whole, context)
            };
            let terms: Vec<_> =
                self.collect_by(std::slice::from_ref(var)).into_iter().map(term).try_collect()?;
            return Self::sum(terms, context)?.with_low_radicals(context);
        }
        for (var, root) in self.vars().iter().filter_map(|var| Some((var, var.as_numbered_root()?)))
        {
            let f =
                root.polynomial.rename(|own| if *own == root.variable { var } else { own }.clone());
            let [degree, top] = [&f, &self].map(|f| f.exponents_of(var).max().unwrap_or(0));
            if let Some(lead) = f
                .coefficient_of(var, degree)
                .as_constant()
                .and_then(|lead| lead.as_rational())
                .filter(|_| top >= degree)
            {
                let shift = Self::integral(
                    std::slice::from_ref(var),
                    Poly::term(&[top - degree], Integer::ONE),
                );
                let factor = self
                    .coefficient_of(var, top)
                    .unreduced_product(&Number::from(lead.recip()).into(), context)?;
                let multiple =
                    f.unreduced_product(&factor.unreduced_product(&shift, context)?, context)?;
                crate::value::stack::check()?;
                return self.subtract(&multiple, context)?.with_low_radicals(context);
            }
        }
        Ok(self)
    }

    pub(in crate::value) fn unreduced_product(
        &self,
        other: &Self,
        context: &Context,
    ) -> Result<Self> {
        Self::formally(Multiply, self, other, context)
    }

    pub fn subtract(&self, other: &Self, context: &Context) -> Result<Self> {
        Self::formally(Subtract, self, other, context)
    }

    /// `a op b` for `+ - *`, with radicals as mere indeterminates.
    fn formally(op: Arithmetic, a: &Self, b: &Self, context: &Context) -> Result<Self> {
        let vars = Self::common_vars([a, b]);
        if vars.len() > FEW_VARIABLES && a.is_thin(vars.len()) && b.is_thin(vars.len()) {
            return Self::apply_scattered(op, a, b, context);
        }
        let terms = match (op, &*a.terms_in(&vars), &*b.terms_in(&vars)) {
            (Multiply, Terms::Rational(f, d), Terms::Rational(g, e)) => {
                check_bits((f.height_bits() + g.height_bits()).max(d.bits() + e.bits()) as f64)?;
                Terms::Rational(f.mul(g, &Integers, context)?, d * e)
            }
            (_, Terms::Rational(f, d), Terms::Rational(g, e)) => {
                let common = d.lcm(e);
                let (f, g) = (scaled(f, &(&common / d)), scaled(g, &(&common / e)));
                let sum = if op == Add { f.add(&g, &Integers) } else { f.sub(&g, &Integers) };
                Terms::Rational(sum, common)
            }
            (Multiply, f, g) => general_product(vars.len(), f, g, context)?,
            (_, f, g) => {
                let mut terms = f.iter().map(|(m, c)| (m.to_vec(), c)).collect_vec();
                for (m, c) in g.iter() {
                    terms.push((m.to_vec(), if op == Subtract { c.negate(context)? } else { c }));
                }
                Terms::from_unsorted(vars.len(), terms, context)?
            }
        };
        Ok(Self::new(&vars, terms))
    }

    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self> {
        Self::apply(Multiply, self, other, context)
    }

    /// As `as_rational`, unless the terms would have to be spread out for it.
    fn as_flat_rational(&self) -> Option<(&Poly<Integer>, &Integer)> {
        if self.is_scattered() { None } else { self.as_rational() }
    }

    pub fn negate(&self, context: &Context) -> Result<Self> {
        self.multiply(&Number::from(-1).into(), context)
    }

    pub fn divide(&self, divisor: &Number, context: &Context) -> Result<Self> {
        match (self.as_flat_rational(), divisor.as_rational()) {
            _ if divisor.is_zero() => Err(Error::DivisionByZero.into()),
            (Some((f, d)), Some(q)) => {
                let terms = Terms::Rational(scaled(f, q.denom()).into_owned(), d * q.numer());
                Ok(Self::new(self.vars(), terms))
            }
            _ => self.map_coefficients(&mut |c| Number::apply(Divide, &c, divisor, context)),
        }
    }

    /// The sum of many polynomials, added in a balanced tree.
    pub fn sum(terms: impl IntoIterator<Item = Self>, context: &Context) -> Result<Self> {
        let add = |a: Result<Self>, b: Result<Self>| {
            context.check()?;
            Self::apply(Add, &a?, &b?, context)
        };
        terms.into_iter().map(Ok).tree_reduce(add).unwrap_or_else(|| Ok(Number::ZERO.into()))
    }

    pub fn power(&self, exponent: &Integer, context: &Context) -> Result<Self> {
        if let Some(number) = self.as_constant() {
            return Ok(number.power(exponent, context)?.into());
        }
        let exponent = checked_exponent(exponent.to_u64().unwrap_or(u64::MAX))?;
        let flat = if exponent <= 3 { self.as_flat_rational() } else { self.as_rational() };
        if let Some((f, denominator)) =
            flat.filter(|_| self.vars().iter().all(|var| !["pow", "rootof"].contains(&var.name())))
        {
            let norm: Integer = f.coefficients().iter().map(Integer::abs).sum();
            let bits = f64::from(exponent) * (norm.max(denominator.clone()).bits() - 1) as f64;
            check_bits(bits)?;
            if least_terms_of_power(f, exponent) * (bits / 16.0 + 16.0) > MAX_POWER_BYTES {
                return Err(crate::error::Error::TooLarge(
                    "this power would take more than 8 GiB".into(),
                )
                .into());
            }
            let terms = Terms::Rational(
                f.pow(exponent, &Integers, context)?,
                denominator.long_pow(exponent, context)?,
            );
            return Ok(Self::new(self.vars(), terms));
        }
        let words = [exponent.into()].into_iter();
        power_by_squaring(Number::ONE.into(), self, words, |f: &Self, g| f.multiply(g, context))
    }

    /// The partial derivative, with all other indeterminates held constant.
    pub fn partial_derivative(&self, var: &Var, context: &Context) -> Result<Self> {
        let Some(v) = self.position(var) else { return Ok(Number::ZERO.into()) };
        if let Some((f, denominator)) = self.as_flat_rational() {
            let terms = Terms::Rational(f.derivative(v, &Integers), denominator.clone());
            return Ok(Self::new(self.vars(), terms));
        }
        self.rewritten(v, context, |e, c| {
            let slope = || Ok((e - 1, Number::apply(Multiply, &c, &i64::from(e).into(), context)?));
            (e > 0).then(slope).transpose()
        })
    }

    /// The value at `var` = `point`, if the coefficients are rational and `var` occurs.
    pub fn evaluate(&self, var: &Var, point: &Rational, context: &Context) -> Result<Option<Self>> {
        if let Some(v) = self.position(var).filter(|_| self.is_scattered()) {
            let point = Number::from(point.clone());
            let at_point = |e: u32, c| {
                Ok(Some((
                    0,
                    Number::apply(Multiply, &c, &point.power(&e.into(), context)?, context)?,
                )))
            };
            return self.rewritten(v, context, at_point).map(Some);
        }
        let (Some((f, denominator)), Some(v)) = (self.as_rational(), self.position(var)) else {
            return Ok(None);
        };
        let (a, b, degree) = (point.numer(), point.denom(), f.degree(v));
        check_bits(f64::from(degree) * (a.bits().max(b.bits()) - 1) as f64)?;
        let mut weights = FxHashMap::default();
        let mut exponents = Vec::with_capacity(f.len() * (f.nvars() - 1));
        let mut coefficients = Vec::with_capacity(f.len());
        for (monomial, coefficient) in f.terms() {
            context.check()?;
            let e = monomial[v];
            let weight = match weights.entry(e) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => {
                    place.insert(a.long_pow(e, context)? * b.long_pow(degree - e, context)?)
                }
            };
            exponents.extend(monomial[..v].iter().chain(&monomial[v + 1..]));
            coefficients.push(coefficient * &*weight);
        }
        let value = Poly::from_unsorted(f.nvars() - 1, exponents, coefficients, &Integers);
        let vars = [&self.vars()[..v], &self.vars()[v + 1..]].concat();
        Ok(Some(Self::new(
            &vars,
            Terms::Rational(value, denominator * b.long_pow(degree, context)?),
        )))
    }

    /// The same polynomial with the roots in its coefficients turned into variables. `None` if a
    /// root stands in a denominator.
    pub fn with_roots_as_variables(&self, context: &Context) -> Result<Option<Self>> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in self.terms().iter() {
            let fraction = coefficient.to_fraction();
            if fraction.denominator.as_constant().is_none() {
                return Ok(None);
            }
            let monomial = Self::integral(self.vars(), Poly::term(monomial, Integer::ONE));
            terms.push(monomial.multiply(&fraction.numerator, context)?);
        }
        Self::sum(terms, context).map(Some)
    }

    /// The inverse of `with_roots_as_variables`.
    pub fn with_roots_as_numbers(self) -> Self {
        let outer =
            self.vars().iter().filter(|var| var.root_index().is_none()).cloned().collect_vec();
        if outer.len() == self.vars().len() {
            return self;
        }
        let mut terms = Poly::zero(outer.len());
        for (monomial, coefficient) in
            self.collect_by(&outer).into_iter().sorted_by(|a, b| b.0.cmp(&a.0))
        {
            terms.push(&monomial, Number::in_roots(coefficient));
        }
        Self::new(&outer, Terms::General(terms))
    }
}

/// About the fewest terms that `f^exponent` has: `exponent + 1`, or all monomials of that degree in
/// the terms of a linear `f`.
fn least_terms_of_power(f: &Poly<Integer>, exponent: u32) -> f64 {
    let independent = if f.total_degree() == 1 { f.len() } else { f.len().min(2) };
    (1..independent).map(|k| 1.0 + f64::from(exponent) / k as f64).product()
}

fn general_product(nvars: usize, f: &Terms, g: &Terms, context: &Context) -> Result<Terms> {
    let mut sums: FxHashMap<Vec<u32>, Number> = FxHashMap::default();
    for (m, a) in f.iter() {
        context.check()?;
        for (n, b) in g.iter() {
            let add = |(&i, &j)| checked_exponent(u64::from(i) + u64::from(j));
            let monomial = m.iter().zip(n).map(add).try_collect()?;
            let sum = sums.entry(monomial).or_insert(Number::ZERO);
            *sum = Number::apply(Add, sum, &Number::apply(Multiply, &a, &b, context)?, context)?;
        }
    }
    Terms::from_unsorted(nvars, sums.into_iter().collect(), context)
}
