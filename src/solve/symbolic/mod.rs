//! Solutions in closed form, in terms of the parameters.
//!
//! The solutions fall into irreducible components. Each has a triangular `chain`, which is solved from the bottom up:
//! an unknown is free, or a rational function of the lower ones, or in `radicals`, or a numbered root. That holds
//! for generic parameters; `cases` follows up where it fails. `numeric` picks the closed form of one numerical solution.

mod cases;
mod chain;
mod expression;
mod numeric;
mod radicals;

pub use cases::solutions_by_cases;
pub use expression::{Expression, Surd};
use itertools::Itertools;
pub use numeric::{exact_number, exact_points};

use self::chain::Ground;
use self::expression::ClosedForm;
use super::Conjunction;
use crate::arith::{Integer, Integers, Rational};
use crate::context::seeded_by;
use crate::error::{Error, Result};
use crate::ideal::{Ideal, Ideals};
use crate::parametric::{Region, Space};
use crate::poly::Generator;

/// The solutions of any one of the `alternatives`, which hold no order relation, for generic values of the
/// parameters of `ring`. Infinitely many are an error, unless their `families` are wanted.
pub fn generic_solutions(
    ring: Ideals,
    alternatives: &[Conjunction],
    families: bool,
) -> Result<Vec<Vec<Expression>>> {
    let (mut primes, space) = (Vec::new(), &Space::of(&ring, ring.method, ring.context));
    for conjunction in alternatives {
        let mut ideal = ring.ideal(&conjunction.equations())?;
        if ideal.dimension()? > Some(0) && !families {
            ideal = conjunction.closure(ring)?;
        }
        let components = match ideal.dimension()? {
            None => Vec::new(),
            Some(dimension @ 1..) if !families => {
                return Err(Error::InfinitelyManySolutions { dimension });
            }
            Some(0) if is_seen_prime(&ideal)? => vec![ideal],
            _ => ring.minimal_primes(&conjunction.equations())?,
        };
        for prime in components {
            if !prime.contains_any(&conjunction.nonzero())? {
                primes.push(prime);
            }
        }
    }
    let relations = Region::everything(space)?.variety().basis.clone();
    let ground = Ground { ring: &ring, space, zero: &relations, walls: &[], is_flat: false };
    let forms =
        ring.context.map(minimal(primes)?, |prime| Ok(ground.best_form(prime.basis())?.0))?;
    Ok(listed(forms))
}

/// Whether an ideal with finitely many zeros is linear, or stays prime of the same degree at some value of the parameters.
fn is_seen_prime(ideal: &Ideal) -> Result<bool> {
    let (ring, degree, mut random) = (ideal.ring(), ideal.degree()?, seeded_by(ideal.basis()));
    if degree.is_one() || ring.field.parameters() == 0 {
        return Ok(degree.is_one());
    }
    let parameters = ring.nvars()..ring.nvars() + ring.field.parameters();
    let point =
        parameters.clone().map(|v| (v, Integer::from(random.i32(-999..=999)))).collect_vec();
    let others = (0..ring.width()).filter(|v| !parameters.contains(v)).collect_vec();
    let at_point = |f: &Generator| {
        point
            .iter()
            .fold(f.clone(), |f, (v, value)| f.evaluate(*v, value, &Integers))
            .select(&others)
    };
    if ideal.basis().iter().any(|g| at_point(&ring.head_coefficient(g)).is_zero()) {
        return Ok(false);
    }
    let fibre = &ring.with_field(ring.field.constants().clone());
    let primes =
        ring.of(fibre).minimal_primes(&ideal.basis().iter().map(at_point).collect_vec())?;
    Ok(matches!(&primes[..], [only] if only.degree()? == degree))
}

/// Those of some prime ideals that hold no other, each once.
fn minimal(mut primes: Vec<Ideal>) -> Result<Vec<Ideal>> {
    for index in (0..primes.len()).rev() {
        let prime = primes.remove(index);
        let holds = primes.iter().map(|other| prime.contains_all(other.basis()));
        if !holds.process_results(|mut holds| holds.contains(&true))? {
            primes.insert(index, prime);
        }
    }
    Ok(primes)
}

/// The solutions of some components, the simplest first.
fn listed(forms: Vec<ClosedForm>) -> Vec<Vec<Expression>> {
    // Rational points come in ascending order.
    let numbers = |form: &ClosedForm| {
        let number = |[top, bottom]: &[Generator; 2]| {
            Rational::new(
                top.leading_coefficient().cloned().unwrap_or_default(),
                bottom.coefficients()[0].clone(),
            )
        };
        form.coordinates.iter().map(number).collect_vec()
    };
    let degrees = |form: &ClosedForm| {
        form.coordinates.iter().flatten().map(Generator::total_degree).sum::<u64>()
    };
    let sorted = forms
        .into_iter()
        .sorted_by_cached_key(|form| (form.atoms.len(), degrees(form), numbers(form)));
    sorted.flat_map(|form| form.solutions()).collect()
}
