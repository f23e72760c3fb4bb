//! Script polynomials: a flat [`Poly`] and the indeterminates that its positions stand for.
//!
//! One in many variables is [`Scattered`] instead, and a sum may still be a [`Pile`].
//!
//! Invariants: every listed variable occurs; they are listed in the global order as it was when the
//! polynomial was made; the coefficients are [`Terms::Rational`] whenever they can be.

pub(super) mod arithmetic;
pub(super) mod fraction;
pub(super) mod laurent;
pub(super) mod pile;
pub(super) mod reading;
pub(super) mod scattered;
pub(super) mod variables;

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use itertools::{Either, Itertools};

use crate::arith::{Integer, Rational};
use crate::context::Context;
use crate::poly::{Poly, integer_content};
use crate::syntax::tree::Arithmetic;
use crate::value::polynomial::pile::Pile;
use crate::value::polynomial::scattered::{Scattered, TermCollector};
use crate::value::{Number, Result, Var};

pub struct Polynomial {
    body: OnceCell<Body>,
    /// Makes the body on its first use, if that is not there yet.
    pub(in crate::value) pile: RefCell<Option<Box<Pile>>>,
}

struct Body {
    vars: Vec<Var>,
    terms: OnceCell<Terms>,
    /// Makes the terms on their first use, if they are not there yet.
    deferred: Cell<Option<Box<dyn FnOnce() -> Terms>>>,
    /// With many variables, the form that most operations use; `terms` are then made on demand.
    scattered: Option<Rc<Scattered>>,
}

impl Clone for Polynomial {
    fn clone(&self) -> Self {
        match &self.body().scattered {
            Some(terms) => Self::scattered(self.vars().to_vec(), terms.clone()),
            None => Self::tidy(self.vars().to_vec(), self.terms().clone()),
        }
    }
}

impl From<Body> for Polynomial {
    fn from(body: Body) -> Self {
        Self { body: body.into(), pile: RefCell::default() }
    }
}

impl From<Pile> for Polynomial {
    fn from(pile: Pile) -> Self {
        Self { body: OnceCell::new(), pile: Some(Box::new(pile)).into() }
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
                let common = integer_content(std::iter::once(&denominator).chain(f.coefficients()));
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
        Body { vars, terms: terms.into(), deferred: Cell::new(None), scattered: None }.into()
    }

    /// `terms` descend strictly, and `vars` all occur and are in the global order.
    pub(in crate::value) fn scattered(vars: Vec<Var>, terms: impl Into<Rc<Scattered>>) -> Self {
        let (terms, nvars) = (terms.into(), vars.len());
        let scattered = Some(terms.clone());
        let spread = move || Terms::General(terms.spread(nvars)).normalised();
        Body {
            vars,
            terms: OnceCell::new(),
            deferred: Cell::new(Some(Box::new(spread))),
            scattered,
        }
        .into()
    }

    #[inline]
    fn body(&self) -> &Body {
        self.body.get_or_init(|| {
            let pile = self.pile.take().expect("a polynomial without a body is a pile");
            let total = pile.total().ok().and_then(|total| total.body.into_inner());
            total.expect("a pile holds only coefficients whose sums cannot fail")
        })
    }

    pub(in crate::value) fn is_scattered(&self) -> bool {
        self.body().scattered.is_some()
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
        Body {
            vars,
            terms: OnceCell::new(),
            deferred: Cell::new(Some(Box::new(make))),
            scattered: None,
        }
        .into()
    }

    /// As `new`, for integer coefficients.
    pub fn integral(vars: &[Var], f: Poly<Integer>) -> Self {
        Self::new(vars, Terms::Rational(f, Integer::ONE))
    }

    /// The variables that occur, the main one first.
    pub fn vars(&self) -> &[Var] {
        &self.body().vars
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        let body = self.body();
        body.terms.get_or_init(|| body.deferred.take().expect("missing terms are deferred")())
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.body().scattered.as_ref().map_or_else(|| self.terms().len(), |terms| terms.len())
    }

    /// The coefficient of the term at this index. Terms descend lexicographically.
    pub fn coefficient(&self, term: usize) -> Number {
        match &self.body().scattered {
            Some(terms) => terms.coefficients[term].clone(),
            None => self.terms().coefficient(term),
        }
    }

    /// The position and the exponent of each variable of a term.
    pub fn positioned_powers(&self, term: usize) -> impl Iterator<Item = (usize, u32)> {
        match &self.body().scattered {
            Some(terms) => Either::Left(terms.powers(term).iter().map(|&(v, e)| (v as usize, e))),
            None => Either::Right(
                self.terms()
                    .exponents(term)
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|power| power.1 > 0),
            ),
        }
    }

    /// Each variable of a term, with its exponent.
    pub fn powers(&self, term: usize) -> impl Iterator<Item = (&Var, u32)> {
        self.positioned_powers(term).map(|(v, exponent)| (&self.vars()[v], exponent))
    }

    /// The exponent in a term of the variable at the position `v`.
    #[inline]
    pub fn exponent(&self, term: usize, v: usize) -> u32 {
        match self.is_scattered() {
            true => {
                self.positioned_powers(term).find(|power| power.0 == v).map_or(0, |power| power.1)
            }
            false => self.terms().exponents(term)[v],
        }
    }

    /// The sum of the terms for which `change` gives a new exponent of the variable at `v`, and a new
    /// coefficient, from the old ones.
    pub(in crate::value) fn rewritten(
        &self,
        v: usize,
        context: &Context,
        mut change: impl FnMut(u32, Number) -> Result<Option<(u32, Number)>>,
    ) -> Result<Self> {
        let (var, mut collector) = (&self.vars()[v], TermCollector::new(context));
        for term in 0..self.len() {
            if let Some((exponent, c)) = change(self.exponent(term, v), self.coefficient(term))? {
                let others = self.powers(term).filter(|power| power.0 != var);
                collector.push(others.chain([(var, exponent)]), c)?;
            }
        }
        collector.finish()
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn as_constant(&self) -> Option<Number> {
        let constant = || if self.is_zero() { Number::ZERO } else { self.terms().coefficient(0) };
        self.body.get()?.vars.is_empty().then(constant)
    }

    pub fn as_var(&self) -> Option<&Var> {
        let [var] = self.vars() else { return None };
        let Terms::Rational(f, denominator) = self.terms() else { return None };
        let is_bare = f.len() == 1 && f.exponents(0) == [1] && f.coefficients()[0].is_one();
        (is_bare && denominator.is_one()).then_some(var)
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
        let is_general = |c: &Number| !matches!(c, Number::Integer(_) | Number::Ratio(_));
        match (self.body().terms.get(), &self.body().scattered) {
            (Some(Terms::General(f)), _) => f.coefficients(),
            (None, Some(terms)) if terms.coefficients.iter().any(is_general) => &terms.coefficients,
            _ => &[],
        }
    }

    /// The variables of all `polynomials`, in the global order.
    pub fn common_vars<'a>(polynomials: impl IntoIterator<Item = &'a Self>) -> Vec<Var> {
        polynomials.into_iter().flat_map(Self::vars).sorted().dedup().cloned().collect()
    }

    /// The terms with their exponents laid out by `vars`, which include those that occur.
    pub fn terms_in(&self, vars: &[Var]) -> Cow<'_, Terms> {
        if self.vars() == vars {
            return Cow::Borrowed(self.terms());
        }
        let search = |var| vars.iter().position(|other| other == var).expect("vars are complete");
        let place = |var| vars.binary_search(var).unwrap_or_else(|_| search(var));
        let targets: Vec<_> = self.vars().iter().map(place).collect();
        Cow::Owned(on_monomials!(self.terms(), |f| f.remap(vars.len(), &targets)))
    }

    /// The same polynomial with each variable renamed; different ones stay different.
    pub fn rename(&self, rename: impl FnMut(&Var) -> Var) -> Self {
        Self::new(&self.vars().iter().map(rename).collect_vec(), self.terms().clone())
    }

    pub fn position(&self, var: &Var) -> Option<usize> {
        self.vars().iter().position(|other| other == var)
    }

    /// The exponent of `var` in each term.
    pub fn exponents_of(&self, var: &Var) -> impl Iterator<Item = u32> {
        let position = self.position(var);
        (0..self.len()).map(move |term| position.map_or(0, |v| self.exponent(term, v)))
    }

    /// The coefficient of `var^exponent`.
    pub fn coefficient_of(&self, var: &Var, exponent: u32) -> Self {
        match self.position(var) {
            Some(v) if self.is_scattered() => self
                .rewritten(v, &Context::default(), |e, c| Ok((e == exponent).then_some((0, c))))
                .expect("the terms stay distinct, and nothing interrupts a new context"),
            Some(v) => Self::new(
                self.vars(),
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
        let inner = (0..self.vars().len()).filter(|&v| !positions.contains(&Some(v))).collect_vec();
        let inner_vars = inner.iter().map(|&v| self.vars()[v].clone()).collect_vec();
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
        if self.is_scattered() {
            return self.rewritten(0, &Context::default(), |e, c| Ok(Some((e, map(c)?))));
        }
        let mut image = Poly::with_capacity(self.vars().len(), self.len());
        for (exponents, coefficient) in self.terms().iter() {
            let coefficient = map(coefficient)?;
            if !coefficient.is_zero() {
                image.push(exponents, coefficient);
            }
        }
        Ok(Self::new(self.vars(), Terms::General(image)))
    }
}
