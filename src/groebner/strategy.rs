//! The entry points, and the trace algorithm's round of primes.
//!
//! [Nor] Noro, "On the efficiency of Gröbner basis computation by homogenisation and
//! inter-reduction" (in Japanese), section 1: candidate, dehomogenise, inter-reduce, check.

use super::Polynomials;
use super::automatic::until_lucky;
use super::convert::Compact;
use super::method::{Algorithm, Ambient, Checks, Method, TracePrime};
use super::modular::Primes;
use super::reduce::Specialisation;
use super::stages::Problem;
use super::statistics::Counter;
use crate::arith::{BigPrimeField, Integer, PrimeField};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

/// The reduced Gröbner basis, by the route that promises to be fastest. Over Q it is proved.
pub fn groebner(
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Polynomials> {
    basis_by(&Method::new(Algorithm::Automatic), generators, ambient, context)
}

/// The Gröbner basis by a given method. Only a named trace prime can turn out unlucky.
pub fn basis_by(
    method: &Method,
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Polynomials> {
    let polynomials = &non_zero(generators, ambient);
    if polynomials.is_empty() {
        return Ok(Vec::new());
    }
    Problem { polynomials, ambient, context }.over_extension(method)
}

/// The reduced basis by F4 in compact form, where that applies: for a prime below 2^32, a graded
/// order and no parameters.
pub fn compact_f4(
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Option<Vec<Compact>>> {
    let problem = Problem { polynomials: &non_zero(generators, ambient), ambient, context };
    Counter::CandidateTime.timing(context, || problem.compact_f4())
}

/// The reduced basis, if a few steps of Buchberger's algorithm give it. There are no parameters or roots.
pub fn tiny_basis(
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Option<Polynomials>> {
    Problem { polynomials: &non_zero(generators, ambient), ambient, context }.if_tiny()
}

/// The reduced basis of the ideal that the Gröbner basis `basis` generates.
pub fn reduced(
    basis: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Polynomials> {
    Problem { polynomials: &with_plain_heads(basis, ambient, context)?, ambient, context }
        .with_roots_as_variables(&|problem| problem.minimal_basis(true))
}

/// Whether `polynomials` are a Gröbner basis of the ideal that they generate.
pub fn is_groebner_basis(
    polynomials: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<bool> {
    let checked = Problem {
        polynomials: &with_plain_heads(polynomials, ambient, context)?,
        ambient,
        context,
    }
    .with_roots_as_variables(&|problem| {
        let accepted =
            problem.accepts(problem.polynomials, Checks { generators: false, ..Checks::ALL })?;
        accepted.then(Vec::new).ok_or(Error::UnluckyPrime)
    });
    if checked == Err(Error::UnluckyPrime) { Ok(false) } else { checked.map(|_| true) }
}

/// The non-zero polynomials, each scaled so that its head coefficient holds no root. Only then do
/// they keep their heads when the roots become variables.
fn with_plain_heads(
    polynomials: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Polynomials> {
    let mut scaled = Vec::new();
    for f in non_zero(polynomials, ambient) {
        match ambient.head_holds_root(&f) {
            true => scaled.extend(groebner(&[f], ambient, context)?),
            false => scaled.push(f),
        }
    }
    Ok(scaled)
}

/// The polynomials modulo the characteristic, without those that vanish.
pub(super) fn non_zero(polynomials: &[Poly<Integer>], ambient: &Ambient) -> Polynomials {
    polynomials.iter().map(|f| residue(f, ambient)).filter(|f| !f.is_zero()).collect()
}

pub(super) fn residue(polynomial: &Poly<Integer>, ambient: &Ambient) -> Poly<Integer> {
    match &ambient.characteristic {
        zero if zero.is_zero() => polynomial.clone(),
        p => polynomial.embed(&BigPrimeField::new(p.clone())),
    }
}

impl Problem<'_> {
    /// The basis by `method`, with the coefficients taken as they are.
    pub fn directly(&self, method: &Method) -> Result<Polynomials> {
        match method.algorithm {
            Algorithm::Automatic => self.automatic(method.checks),
            _ => self.traced(method, &|trace| self.run(method, trace)),
        }
    }

    /// The basis from a `candidate` that is made with the method's trace, and checked if it has one.
    pub fn traced(
        &self,
        method: &Method,
        candidate: &dyn Fn(Option<&Specialisation>) -> Result<Polynomials>,
    ) -> Result<Polynomials> {
        let (context, characteristic) = (self.context, &self.ambient.characteristic);
        // A point of GF(p) is too often unlucky to go unchecked.
        let checks = if characteristic.is_zero() { method.checks } else { Checks::ALL };
        let attempt = |field: PrimeField, round: u64| {
            Counter::Primes.add(context, 1);
            let mut random = context.random();
            random.seed(random.get_seed() ^ field.modulus() ^ round << 32);
            let point = (0..self.parameters()).map(|_| random.u64(..field.modulus())).collect();
            let basis = Counter::CandidateTime
                .timing(context, || candidate(Some(&Specialisation { field, point })))?;
            self.accepts(&basis, checks)?.then_some(basis).ok_or(Error::UnluckyPrime)
        };
        let any_prime = || {
            until_lucky(Primes::seeded_by(&self.polynomials), |primes| {
                attempt(*primes.draw().field(), 0)
            })
        };
        let exactly = || Counter::CandidateTime.timing(context, || candidate(None));
        match &method.trace {
            TracePrime::None => exactly(),
            // Over GF(p)(t) the trace is at a point. A small field may have no good one.
            _ if !characteristic.is_zero() => {
                let field = PrimeField::of(characteristic).filter(|_| self.parameters() > 0);
                let mut attempts = field
                    .into_iter()
                    .flat_map(|field| (0..POINTS).map(move |round| attempt(field, round)));
                attempts
                    .find(|outcome| *outcome != Err(Error::UnluckyPrime))
                    .unwrap_or_else(exactly)
            }
            TracePrime::Any => any_prime(),
            TracePrime::Only(prime) => match PrimeField::of(prime) {
                Some(field) => attempt(field, 0),
                None if self.loses_a_head(prime) => Err(Error::UnluckyPrime),
                None => any_prime(),
            },
        }
    }

    /// Whether `prime` divides the head coefficient of a generator made primitive.
    fn loses_a_head(&self, prime: &Integer) -> bool {
        self.polynomials.iter().any(|f| {
            let head = f.terms().max_by(|a, b| self.ambient.order.compare(a.0, b.0));
            head.is_some_and(|(_, coefficient)| (coefficient / f.content() % prime).is_zero())
        })
    }
}

/// How many points a trace over GF(p)(t) tries before the run goes without one.
const POINTS: u64 = 3;
