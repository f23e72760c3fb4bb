//! Irreducible polynomials, and the formulas whose atoms they are.
//!
//! Elimination meets the same polynomials again and again, so their factors and resultants are remembered. A branch that
//! may run beside others reads what its parent knew and writes for itself, so the work that it counts is always the same.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::arith::{Integer, Integers, Rational};
use crate::context::{Context, Entrant};
use crate::error::Result;
use crate::factor::{factorise, resultant, subresultants};
use crate::ideal::Ideals;
use crate::logic::{Proposition, Signs};
use crate::poly::{Field, Generator, MonomialOrder, Ring};
use crate::route::Method;

/// A proposition whose atoms are irreducible.
pub type Factored = Proposition<Factor>;

/// An irreducible primitive polynomial whose first coefficient is positive. The simpler of two is the lesser.
#[derive(Clone, Debug)]
pub struct Factor(Arc<FactorFacts>);

#[derive(Debug)]
pub struct FactorFacts {
    pub poly: Generator,
    /// The variables that occur in the polynomial, in ascending order.
    pub variables: Vec<usize>,
    pub degrees: Vec<u32>,
    pub total_degree: u64,
    /// The polynomial is a positive multiple of `shape + offset`, where the shape is primitive and has no constant term.
    pub shape: Generator,
    pub offset: Rational,
    shape_hash: u64,
    hash: u64,
}

impl Factor {
    fn new(poly: Generator) -> Self {
        let terms = poly.filter(|monomial| monomial.iter().any(|&exponent| exponent > 0));
        let constant = poly.coefficients().get(terms.len()).cloned().unwrap_or_default();
        let (offset, shape) = (Rational::new(constant, terms.content()), terms.primitive_part());
        let [hash, shape_hash] = [&poly, &shape].map(|f| FxBuildHasher.hash_one(f));
        let (variables, degrees, total_degree) =
            (poly.variables(), poly.degrees(), poly.total_degree());
        Self(Arc::new(FactorFacts {
            poly,
            variables,
            degrees,
            total_degree,
            shape,
            offset,
            shape_hash,
            hash,
        }))
    }

    pub fn holds(&self, variable: usize) -> bool {
        self.degrees[variable] > 0
    }

    pub fn holds_any(&self, variables: &[usize]) -> bool {
        variables.iter().any(|&v| self.holds(v))
    }

    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.shape_hash == other.shape_hash && self.shape == other.shape
    }

    /// The variable that it is, if it is one.
    pub fn as_variable(&self) -> Option<usize> {
        (self.poly.len() == 1).then(|| self.variables[0])
    }
}

impl Deref for Factor {
    type Target = FactorFacts;

    fn deref(&self) -> &FactorFacts {
        &self.0
    }
}

impl PartialEq for Factor {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.hash == other.hash && self.poly == other.poly
    }
}

impl Eq for Factor {}

impl Hash for Factor {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

impl Ord for Factor {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = |f: &Self| (f.total_degree, f.variables.len(), f.poly.len());
        let by_terms = || {
            self.variables
                .cmp(&other.variables)
                .then_with(|| self.poly.height_bits().cmp(&other.poly.height_bits()))
                .then_with(|| self.poly.terms().cmp(other.poly.terms()))
        };
        size(self).cmp(&size(other)).then_with(by_terms)
    }
}

impl PartialOrd for Factor {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The variables that occur in a formula, bound ones too, in ascending order.
pub fn variables_of<'a>(formulas: impl IntoIterator<Item = &'a Factored>) -> Vec<usize> {
    let atoms = formulas.into_iter().flat_map(Proposition::atoms);
    atoms.flat_map(|atom| atom.0.variables.iter().copied()).sorted_unstable().dedup().collect()
}

/// The sign of a number, times powers of factors.
pub struct Powers {
    pub sign: Signs,
    pub factors: Vec<(Factor, u32)>,
}

/// A table that also reads those from which it was forked.
pub(super) struct Memo<K, V> {
    parent: Option<Arc<Self>>,
    own: Mutex<FxHashMap<K, V>>,
}

impl<K: Hash + Eq + Clone, V: Clone> Memo<K, V> {
    fn below(parent: Option<&Arc<Self>>) -> Arc<Self> {
        Arc::new(Self { parent: parent.cloned(), own: Mutex::default() })
    }

    pub fn get_or(&self, key: &K, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        let mut tables = std::iter::successors(Some(self), |memo| memo.parent.as_deref());
        if let Some(value) = tables.find_map(|memo| {
            memo.own.lock().unwrap_or_else(PoisonError::into_inner).get(key).cloned()
        }) {
            return Ok(value);
        }
        let value = compute()?;
        self.own.lock().unwrap_or_else(PoisonError::into_inner).insert(key.clone(), value.clone());
        Ok(value)
    }
}

/// One way to a result, and its share of the turns.
pub type Contender<'a, T> = (u64, Box<dyn FnOnce(&Workspace) -> Result<T> + Send + 'a>);

/// Two polynomials, and the variable that they are taken in.
type PairIn<P> = (P, P, usize);

/// Where real questions about polynomials over Q are answered.
#[derive(Clone)]
pub struct Workspace {
    pub ring: Arc<Ring>,
    pub method: Method,
    pub context: Context,
    factorisations: Arc<Memo<Generator, Arc<Powers>>>,
    resultants: Arc<Memo<PairIn<Factor>, Arc<Powers>>>,
    chains: Arc<Memo<PairIn<Generator>, Arc<[Generator]>>>,
    /// The zeros of each factor that is seen never to be negative.
    pub(super) semidefinite: Arc<Memo<Factor, Option<Factored>>>,
}

impl Deref for Workspace {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}

impl Workspace {
    pub fn new(width: usize, method: &Method, context: &Context) -> Self {
        let ring = Arc::new(Ring::new(Field::Rationals, MonomialOrder::grevlex(width)));
        let (method, context) = (method.clone(), context.clone());
        Self {
            ring,
            method,
            context,
            factorisations: Memo::below(None),
            resultants: Memo::below(None),
            chains: Memo::below(None),
            semidefinite: Memo::below(None),
        }
    }

    pub fn width(&self) -> usize {
        self.ring.nvars()
    }

    pub fn ideals<'a>(&'a self, ring: &'a Ring) -> Ideals<'a> {
        Ideals { ring, method: &self.method, context: &self.context }
    }

    fn forked(&self, context: &Context) -> Self {
        let (factorisations, resultants) =
            (Memo::below(Some(&self.factorisations)), Memo::below(Some(&self.resultants)));
        Self {
            context: context.clone(),
            factorisations,
            resultants,
            chains: Memo::below(Some(&self.chains)),
            semidefinite: Memo::below(Some(&self.semidefinite)),
            ..self.clone()
        }
    }

    /// The result of `run`, unless that takes more work than the `budget`.
    pub fn within<T>(
        &self,
        budget: u64,
        run: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.context.within(budget, |context| run(&self.forked(context)))
    }

    /// The result of the contender that ends first when all take turns.
    pub fn race<T: Send>(&self, contenders: Vec<Contender<T>>) -> Result<T> {
        let entrants = contenders.into_iter().map(|(share, run)| Entrant {
            share,
            run: Box::new(move |context: &Context| run(&self.forked(context))),
        });
        self.context.portfolio(entrants.collect())
    }

    /// `work` for each item, on all threads.
    pub fn map<T: Send, U: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(&Self, T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        self.context.map(items, |item| work(&self.forked(&self.context), item))
    }

    pub fn mul(&self, a: &Generator, b: &Generator) -> Result<Generator> {
        a.mul(b, &Integers, &self.context)
    }

    /// `b^2-4*a*c` for the polynomial `a*x^2+b*x+c` in this `variable`.
    pub fn quadratic_discriminant(&self, f: &Generator, variable: usize) -> Result<Generator> {
        let [c, b, a] = [0, 1, 2].map(|exponent| f.coefficient_of(variable, exponent));
        Ok(self.mul(&b, &b)?.sub(&self.mul(&a, &c)?.scale(&4.into(), &Integers), &Integers))
    }

    pub fn number(&self, n: impl Into<Integer>) -> Generator {
        Generator::constant(self.width(), n.into(), &Integers)
    }

    /// A positive multiple of the variable less the value.
    pub fn difference(&self, variable: usize, value: &Rational) -> Generator {
        self.ring
            .variable(variable)
            .scale(value.denom(), &Integers)
            .sub(&self.number(value.numer().clone()), &Integers)
    }

    pub fn factors(&self, f: &Generator) -> Result<Arc<Powers>> {
        let sign =
            f.leading_coefficient().map_or(Ordering::Equal, |c| c.cmp(&Integer::ZERO)).into();
        if f.is_constant() {
            return Ok(Arc::new(Powers { sign, factors: Vec::new() }));
        }
        self.context.spend(500 + (f.len() * f.nvars()) as u64 * 4)?;
        self.factorisations.get_or(f, || {
            let variables = f.variables();
            let factors = match f.total_degree() {
                1 => vec![(f.select(&variables).primitive_part(), 1)],
                _ => factorise(&f.select(&variables), &Integers, &self.context)?.factors,
            };
            debug_assert!(
                factors.iter().all(|(factor, _)| !factor.coefficients()[0].is_negative())
            );
            let factors = factors.into_iter().map(|(factor, exponent)| {
                (Factor::new(factor.remap(f.nvars(), &variables)), exponent)
            });
            Ok(Arc::new(Powers { sign, factors: factors.sorted().collect() }))
        })
    }

    pub fn subresultants(
        &self,
        f: &Generator,
        g: &Generator,
        variable: usize,
    ) -> Result<Arc<[Generator]>> {
        self.chains.get_or(&(f.clone(), g.clone(), variable), || {
            subresultants(f, g, variable, self).map(Arc::from)
        })
    }

    /// The factors of the resultant of two different factors, or of the discriminant of one.
    pub fn resultant(&self, f: &Factor, g: &Factor, variable: usize) -> Result<Arc<Powers>> {
        self.resultants.get_or(&(f.min(g).clone(), f.max(g).clone(), variable), || {
            let own = f.variables.iter().merge(&g.variables).dedup().copied().collect_vec();
            let (place, first) = (own.partition_point(|&v| v < variable), f.poly.select(&own));
            let mut narrow = match f == g {
                true => {
                    resultant(&first, &first.derivative(place, &Integers), place, &self.context)?
                }
                false => resultant(&first, &g.poly.select(&own), place, &self.context)?,
            };
            if f == g {
                narrow =
                    narrow.div(&first.leading_coefficient_in(place), &Integers, &self.context)?;
            }
            self.factors(&narrow.remap(self.width(), &own))
        })
    }
}
