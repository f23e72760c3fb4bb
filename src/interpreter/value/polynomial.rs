//! Script polynomials: a flat [`Poly`] and the indeterminates that its positions stand for.
//!
//! Invariants: every listed variable occurs; they are listed in the global order as it was when the
//! polynomial was made; the coefficients are [`Terms::Rational`] whenever they can be.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};

use itertools::Itertools;

use super::{Number, Var};
use crate::arith::{Integer, Rational};
use crate::context::Context;
use crate::interpreter::fault::Result;
use crate::poly::Poly;
use crate::syntax::tree::Arithmetic;

pub struct Polynomial {
    vars: Vec<Var>,
    terms: OnceCell<Terms>,
    /// Makes the terms on their first use, if they are not there yet.
    deferred: Cell<Option<Box<dyn FnOnce() -> Terms>>>,
}

impl Clone for Polynomial {
    fn clone(&self) -> Self {
        Self::tidy(self.vars.clone(), self.terms().clone())
    }
}

#[derive(Clone)]
pub enum Terms {
    /// Integer numerators over one positive denominator, which is coprime to their content.
    Rational(Poly<Integer>, Integer),
    /// Any numbers.
    General(Poly<Number>),
}

/// Applies an operation that does not look at coefficients to either kind of terms.
macro_rules! on_monomials {
    ($terms:expr, |$f:ident| $body:expr) => {
        match $terms {
            Terms::Rational($f, denominator) => Terms::Rational($body, denominator.clone()),
            Terms::General($f) => Terms::General($body),
        }
    };
}

impl Terms {
    /// The sum of terms in any order, which may repeat a monomial or be zero.
    pub fn from_unsorted(
        nvars: usize,
        mut terms: Vec<(Vec<u32>, Number)>,
        context: &Context,
    ) -> Result<Self> {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        let mut sum = Poly::zero(nvars);
        for like in terms.chunk_by(|a, b| a.0 == b.0) {
            context.check()?;
            let add = |total, term: &(_, Number)| {
                Number::apply(Arithmetic::Add, &total, &term.1, context)
            };
            let total = like[1..].iter().try_fold(like[0].1.clone(), add)?;
            if let Some(total) = total.surviving() {
                sum.push(&like[0].0, total);
            }
        }
        Ok(Self::General(sum))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Rational(f, _) => f.len(),
            Self::General(f) => f.len(),
        }
    }

    #[inline]
    pub fn exponents(&self, term: usize) -> &[u32] {
        match self {
            Self::Rational(f, _) => f.exponents(term),
            Self::General(f) => f.exponents(term),
        }
    }

    pub fn coefficient(&self, term: usize) -> Number {
        match self {
            Self::Rational(f, d) if d.is_one() => Number::Integer(f.coefficients()[term].clone()),
            Self::Rational(f, d) => Rational::new(f.coefficients()[term].clone(), d.clone()).into(),
            Self::General(f) => f.coefficients()[term].clone(),
        }
    }

    /// Exponents and coefficient of each term, lexicographically greatest first.
    pub fn iter(&self) -> impl Iterator<Item = (&[u32], Number)> {
        (0..self.len()).map(|term| (self.exponents(term), self.coefficient(term)))
    }

    fn occurring(&self) -> Vec<usize> {
        match self {
            Self::Rational(f, _) => f.variables(),
            Self::General(f) => f.variables(),
        }
    }

    fn normalised(self) -> Self {
        match self {
            Self::Rational(f, denominator) if !denominator.is_one() => {
                let mut common = denominator.abs();
                for coefficient in f.coefficients() {
                    if common.is_one() {
                        break;
                    }
                    common = common.gcd(coefficient);
                }
                match if denominator.is_negative() { -common } else { common } {
                    common if common.is_one() => Self::Rational(f, denominator),
                    common => Self::Rational(f.div_integer(&common), denominator / common),
                }
            }
            Self::General(f) => {
                match f.coefficients().iter().map(Number::as_rational).collect::<Option<Vec<_>>>() {
                    Some(fractions) => {
                        let (numerators, denominator) =
                            f.with_coefficients(fractions).clear_denominators();
                        Self::Rational(numerators, denominator)
                    }
                    None => Self::General(f),
                }
            }
            integral => integral,
        }
    }
}

impl From<Number> for Polynomial {
    fn from(number: Number) -> Self {
        let terms = match number {
            _ if number.is_zero() => Terms::Rational(Poly::zero(0), Integer::ONE),
            Number::Integer(n) => Terms::Rational(Poly::term(&[], n), Integer::ONE),
            Number::Ratio(q) => {
                Terms::Rational(Poly::term(&[], q.numer().clone()), q.denom().clone())
            }
            other => Terms::General(Poly::term(&[], other)),
        };
        Self::tidy(Vec::new(), terms)
    }
}

impl From<Var> for Polynomial {
    fn from(var: Var) -> Self {
        Self::tidy(vec![var], Terms::Rational(Poly::term(&[1], Integer::ONE), Integer::ONE))
    }
}

impl Polynomial {
    /// `terms` in `vars`, which are distinct but may be unused or in any order. It takes linear time
    /// if they are in the global order. A denominator is not zero.
    pub fn new(vars: &[Var], terms: Terms) -> Self {
        let mut used = terms.occurring();
        used.sort_by_key(|&index| &vars[index]);
        let is_tidy = used.iter().copied().eq(0..vars.len());
        let terms = if is_tidy { terms } else { on_monomials!(terms, |f| f.select(&used)) };
        Self::tidy(used.iter().map(|&index| vars[index].clone()).collect(), terms.normalised())
    }

    fn tidy(vars: Vec<Var>, terms: Terms) -> Self {
        Self { vars, terms: terms.into(), deferred: Cell::new(None) }
    }

    /// As `integral`, for a polynomial that is only made if its terms are ever read. `used` lists
    /// the positions in `vars` that occur in it.
    pub fn deferred(
        vars: &[Var],
        mut used: Vec<usize>,
        make: impl FnOnce() -> Poly<Integer> + 'static,
    ) -> Self {
        used.sort_by_key(|&index| &vars[index]);
        let is_tidy = used.iter().copied().eq(0..vars.len());
        let vars = used.iter().map(|&index| vars[index].clone()).collect();
        let make = move || {
            Terms::Rational(if is_tidy { make() } else { make().select(&used) }, Integer::ONE)
        };
        Self { vars, terms: OnceCell::new(), deferred: Cell::new(Some(Box::new(make))) }
    }

    /// As `new`, for integer coefficients.
    pub fn integral(vars: &[Var], f: Poly<Integer>) -> Self {
        Self::new(vars, Terms::Rational(f, Integer::ONE))
    }

    /// The variables that occur, the main one first.
    pub fn vars(&self) -> &[Var] {
        &self.vars
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        self.terms.get_or_init(|| self.deferred.take().expect("missing terms are deferred")())
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.terms().len()
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn as_constant(&self) -> Option<Number> {
        let constant = || if self.is_zero() { Number::ZERO } else { self.terms().coefficient(0) };
        self.vars.is_empty().then(constant)
    }

    pub fn as_var(&self) -> Option<&Var> {
        let Terms::Rational(f, denominator) = self.terms() else { return None };
        let is_bare = f.len() == 1 && f.exponents(0) == [1] && f.coefficients()[0].is_one();
        self.vars.first().filter(|_| is_bare && denominator.is_one())
    }

    /// The numerators and their denominator, if all coefficients are rational.
    pub fn as_rational(&self) -> Option<(&Poly<Integer>, &Integer)> {
        match self.terms() {
            Terms::Rational(f, denominator) => Some((f, denominator)),
            Terms::General(_) => None,
        }
    }

    /// The coefficients, unless they are all rational. Deferred terms stay deferred.
    pub fn general_coefficients(&self) -> &[Number] {
        match self.terms.get() {
            Some(Terms::General(f)) => f.coefficients(),
            _ => &[],
        }
    }

    /// The variables of all `polynomials`, in the global order.
    pub fn common_vars<'a>(polynomials: impl IntoIterator<Item = &'a Self>) -> Vec<Var> {
        polynomials.into_iter().flat_map(Self::vars).sorted().dedup().cloned().collect()
    }

    /// The terms with their exponents laid out by `vars`, which include those that occur.
    pub fn terms_in(&self, vars: &[Var]) -> Cow<'_, Terms> {
        if self.vars == vars {
            return Cow::Borrowed(self.terms());
        }
        let search = |var| vars.iter().position(|other| other == var).expect("vars are complete");
        let place = |var| vars.binary_search(var).unwrap_or_else(|_| search(var));
        let targets: Vec<_> = self.vars.iter().map(place).collect();
        Cow::Owned(on_monomials!(self.terms(), |f| f.remap(vars.len(), &targets)))
    }

    /// The same polynomial with each variable renamed; different ones stay different.
    pub fn rename(&self, rename: impl FnMut(&Var) -> Var) -> Self {
        Self::new(&self.vars.iter().map(rename).collect_vec(), self.terms().clone())
    }

    pub fn position(&self, var: &Var) -> Option<usize> {
        self.vars.iter().position(|other| other == var)
    }

    /// The exponent of `var` in each term.
    pub fn exponents_of(&self, var: &Var) -> impl Iterator<Item = u32> {
        let position = self.position(var);
        (0..self.len()).map(move |term| position.map_or(0, |v| self.terms().exponents(term)[v]))
    }

    /// The coefficient of `var^exponent`.
    pub fn coefficient_of(&self, var: &Var, exponent: u32) -> Self {
        match self.position(var) {
            Some(v) => Self::new(
                &self.vars,
                on_monomials!(self.terms(), |f| f.coefficient_of(v, exponent)),
            ),
            None if exponent == 0 => self.clone(),
            None => Number::ZERO.into(),
        }
    }

    /// The polynomial as one in `outer` alone: each monomial in those, in no particular order, with
    /// its coefficient.
    pub fn collect_by(&self, outer: &[Var]) -> Vec<(Vec<u32>, Self)> {
        let positions = outer.iter().map(|var| self.position(var)).collect_vec();
        let inner = (0..self.vars.len()).filter(|&v| !positions.contains(&Some(v))).collect_vec();
        let inner_vars = inner.iter().map(|&v| self.vars[v].clone()).collect_vec();
        let key = |term| {
            let exponents = self.terms().exponents(term);
            positions.iter().map(|position| position.map_or(0, |v| exponents[v])).collect_vec()
        };
        if inner.is_empty() {
            return (0..self.len())
                .map(|term| (key(term), self.terms().coefficient(term).into()))
                .collect();
        }
        let keyed = (0..self.len()).map(|term| (key(term), term)).sorted().collect_vec();
        let group = |like: &[(Vec<u32>, usize)]| {
            let project = |&(_, term): &(_, usize)| {
                inner.iter().map(move |&v| self.terms().exponents(term)[v])
            };
            let exponents = like.iter().flat_map(project).collect();
            let terms = on_monomials!(self.terms(), |f| {
                let coefficients = like.iter().map(|(_, term)| f.coefficients()[*term].clone());
                Poly::from_sorted(inner.len(), exponents, coefficients.collect())
            });
            (like[0].0.clone(), Self::new(&inner_vars, terms))
        };
        keyed.chunk_by(|a, b| a.0 == b.0).map(group).collect()
    }

    /// The image under a map of the coefficients.
    pub fn map_coefficients(&self, map: &mut dyn FnMut(Number) -> Result<Number>) -> Result<Self> {
        let mut image = Poly::with_capacity(self.vars.len(), self.len());
        for (exponents, coefficient) in self.terms().iter() {
            let coefficient = map(coefficient)?;
            if !coefficient.is_zero() {
                image.push(exponents, coefficient);
            }
        }
        Ok(Self::new(&self.vars, Terms::General(image)))
    }
}
