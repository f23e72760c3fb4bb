//! The points with coordinates in a finite field, one variable after another.
//!
//! A small field is searched. In a large one, a finite quotient names a variable's values, and an
//! irreducible variety of positive dimension is one of two kinds. If it is absolutely irreducible it
//! has about p^d points, which may be seen to be too many ([CM06]). Otherwise its points all lie on
//! several conjugate components, so none is smooth.

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::Conjunction;
use crate::arith::{Integer, Integers};
use crate::context::{Context, seeded_by};
use crate::error::{Error, Result};
use crate::ideal::{Ideal, Ideals};
use crate::poly::{Generator, Poly, Ring};

/// The most points that are listed.
const MAX_POINTS: usize = 1_000_000;
/// Up to this size of the field, trying each value is cheaper than algebra.
const SMALL_FIELD: i64 = 16;

/// A field's elements, each as a polynomial of a ring. They are numbered by reading their coefficients as digits.
impl Ring {
    fn field_size(&self) -> Integer {
        self.characteristic().pow(self.root_degrees().product())
    }

    fn root_degrees(&self) -> impl Iterator<Item = u32> + Clone {
        self.field.tower().iter().enumerate().map(|(root, f)| f.degree(root))
    }

    fn root_monomials(&self) -> impl Iterator<Item = Vec<u32>> {
        let unused = std::iter::repeat_n(1, self.nvars());
        unused.chain(self.root_degrees()).map(|degree| 0..degree).multi_cartesian_product()
    }

    pub fn numbered_element(&self, number: &Integer) -> Generator {
        let mut rest = number.clone();
        let mut digit = || {
            let (quotient, digit) = rest.div_rem(self.characteristic());
            rest = quotient;
            digit
        };
        Poly::from_terms(
            self.width(),
            self.root_monomials().map(|monomial| (monomial, digit())),
            &Integers,
        )
    }

    fn number_of(&self, element: &Generator) -> Integer {
        let place = |monomial: &[u32]| {
            monomial[self.nvars()..]
                .iter()
                .zip(self.root_degrees())
                .fold(0, |place, (e, degree)| place * degree + e)
        };
        element
            .terms()
            .map(|(monomial, digit)| digit * self.characteristic().pow(place(monomial)))
            .sum()
    }

    /// `f` with the element of this number in place of a variable.
    fn at_element(
        &self,
        f: &Generator,
        variable: usize,
        number: &Integer,
        context: &Context,
    ) -> Result<Generator> {
        let value = match self.field.tower() {
            [] => f.evaluate(variable, number, &Integers),
            _ => f.substitute(variable, &self.numbered_element(number), &Integers, context)?,
        };
        Ok(self.reduced(value.into(), context)?.numerator)
    }
}

/// The multiplicity of each of the `points` of a conjunction.
pub fn multiplicities_modulo(
    ring: Ideals,
    conjunction: &Conjunction,
    points: &[Vec<Integer>],
) -> Result<Vec<Integer>> {
    let lies_on = |point: &Vec<Integer>, prime: &[Generator]| {
        let value = |f: &Generator| {
            point
                .iter()
                .enumerate()
                .try_fold(f.clone(), |f, (v, c)| ring.at_element(&f, v, c, ring.context))
        };
        prime.iter().map(value).process_results(|mut values| values.all(|value| value.is_zero()))
    };
    super::multiplicities(&conjunction.closure(ring)?, points, lies_on)
}

/// The points of any one of some conjunctions without order relations, in ascending order. Coordinates are
/// given by their numbers in the field, which in GF(p) are their residues.
pub fn points_modulo(ring: Ideals, alternatives: &[Conjunction]) -> Result<Vec<Vec<Integer>>> {
    let mut search =
        PointSearch { point: vec![Integer::ZERO; ring.nvars()], found: Default::default() };
    let all = (0..ring.nvars()).collect_vec();
    for conjunction in alternatives {
        let nonzero = conjunction.nonzero().into_iter().map(|f| ring.residue(f)).collect_vec();
        let mut equations = conjunction.equations();
        if let Some(p @ ..=3) = ring.field_size().as_small() {
            // The field equations keep all degrees low, and make the degree the number of points.
            for &v in &all {
                equations.push(ring.sub(&ring.one().mul_power(v, p as u32)?, &ring.variable(v)));
            }
            if nonzero.is_empty() && ring.ideal(&equations)?.degree()? > MAX_POINTS.into() {
                return Err(Error::TooManySolutions { limit: MAX_POINTS });
            }
        }
        search.visit(&ring.ideal(&equations)?, &nonzero, &all)?;
    }
    Ok(search.found.into_iter().sorted_unstable().collect())
}

struct PointSearch {
    /// The coordinates chosen so far.
    point: Vec<Integer>,
    found: rustc_hash::FxHashSet<Vec<Integer>>,
}

impl PointSearch {
    /// Finds the points of an ideal in the `open` coordinates, at which none of `nonzero` vanishes.
    fn visit(&mut self, ideal: &Ideal, nonzero: &[Generator], open: &[usize]) -> Result<()> {
        let (ring, p) = (ideal.ring(), &ideal.ring().field_size());
        ring.context.check()?;
        if ideal.is_unit() || nonzero.iter().any(Poly::is_zero) {
            return Ok(());
        }
        let Some(last) = open.len().checked_sub(1) else {
            self.found.insert(self.point.clone());
            let limit = MAX_POINTS;
            return if self.found.len() > limit {
                Err(Error::TooManySolutions { limit })
            } else {
                Ok(())
            };
        };
        if *p <= SMALL_FIELD.into() {
            return self.branch(ideal, nonzero, open, last, all_elements(p));
        }
        if let Some((variable, member)) = univariate_member(ideal)? {
            let linear = ring.factors(&member)?.into_iter().filter(|(f, _)| ring.degree(f) == 1);
            let root = |(f, _): (Generator, u32)| {
                ring.number_of(&ring.residue(f.coefficient_of(variable, 0).neg(&Integers)))
            };
            return self.branch(ideal, nonzero, open, variable, linear.map(root));
        }
        for prime in ideal.minimal_primes()? {
            if prime.contains_any(nonzero)? {
                continue;
            } else if prime.dimension()? == Some(0) {
                self.visit(&prime, nonzero, open)?;
            } else if !is_absolutely_irreducible(&prime)? {
                self.visit(&prime.plus(&[prime.chart()?.minor])?, nonzero, open)?;
            } else if least_count(&prime, nonzero)? > MAX_POINTS as f64 {
                return Err(Error::TooManySolutions { limit: MAX_POINTS });
            } else {
                let dependent = prime.dependent_variables()?;
                let free = (0..=last).rfind(|v| !dependent.contains(v)).unwrap_or(last);
                self.branch(&prime, nonzero, open, free, all_elements(p))?;
            }
        }
        Ok(())
    }

    /// Goes on with each of some values for one variable.
    fn branch(
        &mut self,
        ideal: &Ideal,
        nonzero: &[Generator],
        open: &[usize],
        variable: usize,
        values: impl Iterator<Item = Integer>,
    ) -> Result<()> {
        let others = (0..open.len()).filter(|&v| v != variable).collect_vec();
        let (ring, still_open) = (ideal.ring(), others.iter().map(|&v| open[v]).collect_vec());
        let smaller = &ring.resized(others.len());
        let kept = others.iter().copied().chain(open.len()..ring.width()).collect_vec();
        for value in values {
            let at_value = |polys: &[Generator]| -> Result<Vec<_>> {
                polys
                    .iter()
                    .map(|f| Ok(ring.at_element(f, variable, &value, ring.context)?.select(&kept)))
                    .collect()
            };
            let (ideal, nonzero) =
                (ring.of(smaller).ideal(&at_value(ideal.basis())?)?, at_value(nonzero)?);
            self.point[open[variable]] = value;
            self.visit(&ideal, &nonzero, &still_open)?;
        }
        Ok(())
    }
}

fn all_elements(p: &Integer) -> impl Iterator<Item = Integer> {
    (0i64..).map(Integer::from).take_while(move |value| value < p)
}

/// A member in one variable, if the basis has one or the quotient is finite.
fn univariate_member(ideal: &Ideal) -> Result<Option<(usize, Generator)>> {
    let ring = ideal.ring();
    let is_univariate =
        |g: &&Generator| g.variables().iter().filter(|&&v| v < ring.nvars()).count() == 1;
    if let Some(member) = ideal.basis().iter().find(is_univariate) {
        return Ok(Some((member.variables()[0], member.clone())));
    }
    if ideal.dimension()? != Some(0) {
        return Ok(None);
    }
    let last = ring.nvars() - 1;
    if !ring.field.tower().is_empty() {
        let eliminated = ring.eliminate(ideal.basis(), &(0..last).collect_vec())?;
        return Ok(Some((last, eliminated.into_basis().remove(0))));
    }
    let minimal = ring.minimal_in(&ideal.algebra()?, last)?;
    Ok(Some((last, minimal.remap(ring.nvars(), &[last]))))
}

/// The number of conjugate components divides the degree, and an extension whose degree is a prime
/// factor of that number parts them.
fn is_absolutely_irreducible(prime: &Ideal) -> Result<bool> {
    let (ring, degree) = (prime.ring(), prime.degree()?.as_small().unwrap_or(0));
    let (nvars, mut random) = (ring.nvars(), seeded_by(prime.basis()));
    let wider = &ring.resized(nvars + 1);
    let is_prime_factor = |n: &i64| degree % n == 0 && (2..*n).all(|d| n % d != 0);
    for extension in (2..=degree).filter(is_prime_factor) {
        let modulus = loop {
            let mut f = wider.one();
            for _ in 0..extension {
                let lower = wider.numbered_element(&Integer::from(random.i64(0..1 << 40)));
                f = wider.add(&f.mul_power(nvars, 1)?, &lower);
            }
            if let [(_, 1)] = ring.of(wider).factors(&f)?[..] {
                break f;
            }
        };
        let places = (0..nvars).chain(nvars + 1..wider.width()).collect_vec();
        let widened = prime.basis().iter().map(|g| g.remap(wider.width(), &places));
        if ring.of(wider).ideal(&widened.chain([modulus]).collect_vec())?.minimal_primes()?.len()
            > 1
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A lower bound on the number of points of an absolutely irreducible variety off some hypersurfaces.
fn least_count(prime: &Ideal, nonzero: &[Generator]) -> Result<f64> {
    let real = |n: &Integer| n.to_f64().unwrap_or(f64::MAX).min(1e100);
    let (p, degree) = (real(&prime.ring().field_size()), real(&prime.degree()?));
    let dimension = prime.dimension()?.unwrap_or(0) as f64;
    let avoided: f64 = nonzero.iter().map(|f| f.total_degree() as f64).sum();
    let irregular = if degree == 1.0 { 0.0 } else { 5.0 * degree.powf(13.0 / 3.0) };
    let deficit = (degree - 1.0) * (degree - 2.0) * p.sqrt() + irregular + degree * avoided;
    let applies = p > 2.0 * (dimension + 1.0) * degree * degree;
    Ok(if applies { (p - deficit) * p.powf(dimension - 1.0) } else { 0.0 })
}
