//! Square-free and irreducible factorisation over Z and GF(p), in any number of variables.
//!
//! The square-free parts are peeled off with one variable's derivative after another ([GT96]);
//! what no derivative sees is a p-th power.

use itertools::Itertools;

use super::gcd::strides;
use super::univariate::{finite, integers};
use super::zippel::with_first;
use super::{Gcd, GcdDomain, content_in, gcd, gcd_with_cofactors, multivariate};
use crate::arith::{BigPrimeField, Integer, Integers, PrimeField};
use crate::context::{Context, seeded_by};
use crate::error::Result;
use crate::poly::{Dense, Poly};

/// A scalar times powers of normalised, pairwise coprime polynomials.
#[derive(Clone, Debug, PartialEq)]
pub struct Factorisation<C> {
    pub scalar: C,
    pub factors: Vec<(Poly<C>, u32)>,
}

/// A ring over which polynomials can be factored. Inputs and results are normalised.
pub trait FactorDomain: GcdDomain<Elem: Ord> {
    /// The irreducible factors of a square-free polynomial.
    fn univariate_factors(&self, f: &[Self::Elem], context: &Context) -> Result<Vec<Dense<Self>>>;
    /// The irreducible factors of a square-free polynomial in several variables that is primitive and separable in variable 0.
    fn multivariate_factors(
        &self,
        f: &Poly<Self::Elem>,
        context: &Context,
    ) -> Result<Vec<Poly<Self::Elem>>>;
}

impl FactorDomain for Integers {
    fn univariate_factors(&self, f: &[Integer], context: &Context) -> Result<Vec<Vec<Integer>>> {
        integers::irreducible_factors(f, context)
    }

    fn multivariate_factors(
        &self,
        f: &Poly<Integer>,
        context: &Context,
    ) -> Result<Vec<Poly<Integer>>> {
        multivariate::over_integers(f, context)
    }
}

impl FactorDomain for PrimeField {
    fn univariate_factors(&self, f: &[u64], context: &Context) -> Result<Vec<Vec<u64>>> {
        finite::irreducible_factors(self, f, context)
    }

    fn multivariate_factors(&self, f: &Poly<u64>, context: &Context) -> Result<Vec<Poly<u64>>> {
        multivariate::over_prime_field(self, f, context)
    }
}

impl FactorDomain for BigPrimeField {
    fn univariate_factors(&self, f: &[Integer], context: &Context) -> Result<Vec<Vec<Integer>>> {
        finite::irreducible_factors(self, f, context)
    }

    fn multivariate_factors(
        &self,
        f: &Poly<Integer>,
        context: &Context,
    ) -> Result<Vec<Poly<Integer>>> {
        let mut random = seeded_by(f);
        loop {
            if let Some(factors) = multivariate::over_finite_field(self, f, &mut random, context)? {
                return Ok(factors);
            }
        }
    }
}

/// A factorisation into square-free polynomials. Zero has the scalar 0 and no factors.
pub fn squarefree_factorisation<R: GcdDomain>(
    f: &Poly<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Factorisation<R::Elem>> {
    if f.is_zero() {
        return Ok(Factorisation { scalar: ring.zero(), factors: Vec::new() });
    }
    let (nvars, monomial) = (f.nvars(), f.min_degrees());
    let powers = monomial.iter().enumerate().filter(|(_, e)| **e > 0);
    let mut factors: Vec<_> = powers.map(|(v, &e)| (Poly::variable(nvars, v, ring), e)).collect();
    let (mut rest, mut scale) = (ring.normalised(&f.div_monomial(&monomial)), 1);
    while !rest.is_constant() {
        for variable in 0..nvars {
            let derivative = rest.derivative(variable, ring);
            if derivative.is_zero() {
                continue;
            }
            // `simple` holds once each factor that the derivative sees and that is not yet output.
            let Gcd { gcd, cofactors: [mut simple, _] } =
                gcd_with_cofactors(&rest, &derivative, ring, context)?;
            rest = gcd;
            let mut multiplicity = scale;
            while !simple.is_constant() {
                let Gcd { gcd, cofactors: [done, lower] } =
                    gcd_with_cofactors(&simple, &rest, ring, context)?;
                factors.extend((!done.is_constant()).then_some((done, multiplicity)));
                (simple, rest, multiplicity) = (gcd, lower, multiplicity + scale);
            }
        }
        if let Some(p) = ring.characteristic().as_small().filter(|_| !rest.is_constant()) {
            rest = rest
                .map_nonzero(|c| ring.frobenius_preimage(c, p as u64))
                .map_monomials(nvars, |old, new| {
                    new.iter_mut().zip(old).for_each(|(n, o)| *n = o / p as u32)
                });
            scale *= p as u32;
        }
    }
    factors.sort_by_key(|factor| factor.1);
    Ok(Factorisation { scalar: ring.scalar_part(f), factors })
}

/// The normalised product of the distinct irreducible factors.
pub fn squarefree_part<R: GcdDomain>(
    f: &Poly<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    let start = if f.is_zero() { f.clone() } else { Poly::one(f.nvars(), ring) };
    let parts = squarefree_factorisation(f, ring, context)?.factors;
    parts.iter().try_fold(start, |product, (part, _)| product.mul(part, ring, context))
}

/// The factorisation into irreducible polynomials, by ascending degree.
pub fn factorise<R: FactorDomain>(
    f: &Poly<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Factorisation<R::Elem>> {
    let Factorisation { scalar, factors: parts } = squarefree_factorisation(f, ring, context)?;
    let mut factors = Vec::new();
    for (part, multiplicity) in parts {
        factors.extend(
            irreducible_factors(&part, ring, context)?.into_iter().map(|g| (g, multiplicity)),
        );
    }
    factors.sort_by(|(a, _), (b, _)| {
        let size = |f: &Poly<R::Elem>| (f.total_degree(), std::cmp::Reverse(f.main_variable()));
        size(a).cmp(&size(b)).then_with(|| a.terms().cmp(b.terms()))
    });
    Ok(Factorisation { scalar, factors })
}

/// For a normalised square-free polynomial that is a variable, or has none as a factor.
fn irreducible_factors<R: FactorDomain>(
    f: &Poly<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Vec<Poly<R::Elem>>> {
    let (nvars, used) = (f.nvars(), f.variables());
    if let [variable] = used[..] {
        let factors = ring.univariate_factors(&f.to_dense(variable, ring)?, context)?;
        return Ok(factors.iter().map(|g| Poly::from_dense(nvars, variable, g, ring)).collect());
    }
    let degree = |monomial: &[u32]| monomial.iter().map(|&e| u64::from(e)).sum::<u64>();
    if let Some(&last) = used.last().filter(|_| f.monomials().map(degree).all_equal()) {
        // A form factors as it does with one variable set to 1.
        let homogenised = |g: Poly<R::Elem>| {
            let total = g.total_degree();
            g.map_monomials(nvars, |old, new| {
                new.copy_from_slice(old);
                new[last] = (total - degree(old)) as u32;
            })
        };
        let factors = irreducible_factors(&f.evaluate(last, &ring.one(), ring), ring, context)?;
        return Ok(factors.into_iter().map(homogenised).collect());
    }
    let split = |divisor: &Poly<R::Elem>| {
        let cofactor = f.div(divisor, ring, context)?;
        Ok([
            irreducible_factors(divisor, ring, context)?,
            irreducible_factors(&cofactor, ring, context)?,
        ]
        .concat())
    };
    // A low degree keeps the images small; a short leading coefficient makes a content unlikely.
    let characteristic = ring.characteristic();
    let strides = strides(&[f]);
    let separable = |&v: &usize| {
        characteristic.is_zero()
            || characteristic.bits() > 32
            || !(Integer::from(strides[v]) % &characteristic).is_zero()
    };
    let Some(main) = used
        .iter()
        .copied()
        .filter(separable)
        .min_by_key(|&v| (f.degree(v), f.leading_coefficient_in(v).len()))
    else {
        return Ok(Vec::new());
    };
    let content = content_in(f, main, ring, context)?;
    if !content.is_constant() {
        return split(&content);
    }
    if f.degree(main) == 1 {
        return Ok(vec![f.clone()]);
    }
    if !characteristic.is_zero() {
        let inseparable = gcd(f, &f.derivative(main, ring), ring, context)?;
        if !inseparable.is_constant() {
            return split(&inseparable);
        }
    }
    let order: Vec<_> = with_first(main, nvars).into_iter().filter(|v| used.contains(v)).collect();
    let factors = ring.multivariate_factors(&ring.normalised(&f.select(&order)), context)?;
    Ok(factors.iter().map(|g| ring.normalised(&g.remap(nvars, &order))).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::factor::tests::swinnerton_dyer;
    use crate::poly::tests::{parse, polys};

    /// The factors multiply back, and are the same as those of the parts.
    fn check_laws<R: FactorDomain>(parts: &[Poly<Integer>], ring: &R) {
        let context = &Context::default();
        let parts: Vec<_> = parts.iter().map(|f| f.embed(ring)).filter(|f| !f.is_zero()).collect();
        let Some(f) = parts.iter().cloned().reduce(|a, b| a.mul(&b, ring, context).unwrap()) else {
            return;
        };
        let [coarse, fine] =
            [squarefree_factorisation, factorise].map(|run| run(&f, ring, context).unwrap());
        for Factorisation { scalar, factors } in [&coarse, &fine] {
            let powers = factors.iter().map(|(g, e)| g.pow(*e, ring, context).unwrap());
            let start = Poly::constant(f.nvars(), scalar.clone(), ring);
            assert_eq!(powers.fold(start, |p, g| p.mul(&g, ring, context).unwrap()), f);
        }
        let pieces: Vec<_> =
            parts.iter().flat_map(|g| factorise(g, ring, context).unwrap().factors).collect();
        for (g, e) in &fine.factors {
            assert_eq!(
                pieces.iter().filter(|piece| piece.0 == *g).map(|piece| piece.1).sum::<u32>(),
                *e
            );
        }
    }

    fn products() -> impl Strategy<Value = Vec<Poly<Integer>>> {
        let shapes = vec![
            (1, 9, 12, 70),
            (1, 3, 9, 1),
            (2, 6, 4, 3),
            (2, 3, 4, 1),
            (3, 6, 2, 40),
            (5, 4, 2, 2),
        ];
        let parts = prop::sample::select(shapes).prop_flat_map(|(n, terms, degree, bits)| {
            prop::collection::vec(polys(n, terms, degree, bits), 2..4)
        });
        (parts, 0..3usize).prop_map(|(parts, repeats)| {
            [parts.clone(), vec![parts[0].clone(); repeats / 2]].concat()
        })
    }

    proptest! {
        #![proptest_config(crate::seeded(80))]

        #[test]
        fn factors_multiply_back_and_are_unique(parts in products()) {
            check_laws(&parts, &Integers);
            [2, 3, 101, 2147483647].iter().for_each(|&p| check_laws(&parts, &PrimeField::new(p)));
        }
    }

    #[test]
    fn handles_inseparable_parts_and_long_primes() {
        let parts = ["x^2+y", "x+y^2", "x^2+y^2+1", "x^2*y^2+x+1", "x^2+y"].map(|f| parse("xy", f));
        check_laws(&parts, &PrimeField::new(2));
        check_laws(&parts, &BigPrimeField::new(Integer::from(2).pow(89) - Integer::ONE));
    }

    fn degrees<R: FactorDomain>(f: &Poly<Integer>, ring: &R) -> Vec<u64> {
        let found = factorise(&f.embed(ring), ring, &Context::default()).unwrap();
        found.factors.iter().map(|(g, _)| g.total_degree()).collect()
    }

    #[test]
    fn recombines_many_modular_factors() {
        assert_eq!(degrees(&parse("x", "x^105-1"), &Integers), [1, 2, 4, 6, 8, 12, 24, 48]);
        let (f, context) = (swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), &Context::default());
        let shifted = swinnerton_dyer(&[2, 3, 5, 7, 11]).substitute(
            0,
            &parse("x", "3*x+1"),
            &Integers,
            context,
        );
        assert_eq!(
            degrees(&f.mul(&shifted.unwrap(), &Integers, context).unwrap(), &Integers),
            [32, 64]
        );
    }

    #[test]
    fn keeps_whole_what_splits_at_every_point() {
        // The minimal polynomial of sqrt(y) + sqrt(z).
        let f = parse("xyz", "x^4-2*x^2*y-2*x^2*z+y^2-2*y*z+z^2");
        assert_eq!(degrees(&f, &PrimeField::new(32003)), [4]);
        assert_eq!(degrees(&parse("xy", "x^2+x*y+y^2+x+1"), &PrimeField::new(2)), [2]);
        assert_eq!(degrees(&parse("xy", "x^15-y^15"), &PrimeField::new(2)), [1, 2, 4, 4, 4]);
    }
}
