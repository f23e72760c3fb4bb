//! An ideal near one point: its tangent cone, its dimension and multiplicity there, and the numbers of Milnor and
//! Tjurina ([GP08], 5.5 and A.9).
//!
//! All follow from a standard basis, and three routes to one take turns. Truncated runs of rising degree end if the
//! point is isolated, whatever the other components are. Mora's algorithm always ends. So does Lazard's method, a
//! Gröbner basis of the homogenised generators, which serves every field and has the whole engine behind it.

use itertools::Itertools;

use super::standard_basis::StandardBasis;
use super::{Ideal, Ideals};
use crate::arith::{FieldOps, Integers};
use crate::context::{Context, Entrant, Unpredictable, seeded_by};
use crate::error::Result;
use crate::factor::{FiniteField, FractionField, LowestTerms, Model, with_model};
use crate::groebner::{HilbertSeries, dehomogenise, homogenise};
use crate::lifting::{Claim, Primes, Rigour, TrialField, log_monomials, until_lucky};
use crate::poly::{Generator, Poly};
use crate::route::reduced;

/// An ideal in the local ring at a point.
pub struct Germ<'a> {
    ring: Ideals<'a>,
    /// In coordinates whose origin is the point. None is zero.
    generators: Vec<Generator>,
    point: Vec<LowestTerms>,
}

impl<'a> Ideals<'a> {
    /// The ideal of `generators` at a `point`, whose coordinates lie in the field.
    pub fn germ(&self, generators: &[Generator], point: &[LowestTerms]) -> Result<Germ<'a>> {
        debug_assert_eq!(point.len(), self.nvars());
        let moved: Vec<_> = generators.iter().map(|f| self.translated(f, point)).try_collect()?;
        Ok(Germ { ring: *self, generators: self.non_zero(&moved), point: point.to_vec() })
    }

    /// The partial derivatives of `f`.
    pub fn gradient(&self, f: &Generator) -> Vec<Generator> {
        (0..self.nvars()).map(|v| self.residue(f.derivative(v, &Integers))).collect()
    }

    /// A multiple of `f(x + shift)` by a non-zero coefficient.
    fn translated(&self, f: &Generator, shift: &[LowestTerms]) -> Result<Generator> {
        let mut f = f.clone();
        for (v, (top, bottom)) in
            shift.iter().enumerate().filter(|(_, shift)| !shift.0.numerator.is_zero())
        {
            let bottom = bottom.scale(&top.denominator, &Integers);
            let image = self.add(&bottom.mul_power(v, 1)?, &top.numerator);
            let (mut sum, mut scale) = (Poly::zero(self.width()), self.one());
            for exponent in (0..=f.degree(v)).rev() {
                sum = self.add(
                    &self.mul(&sum, &image)?,
                    &self.mul(&f.coefficient_of(v, exponent), &scale)?,
                );
                scale = self.mul(&scale, &bottom)?;
            }
            f = self.reduced(sum.into(), self.context)?.numerator;
        }
        Ok(f)
    }
}

/// The exact standard basis of an isolated point, from truncated runs. It never ends if the point is not isolated.
fn by_truncations<'a, K: FieldOps>(
    field: &'a K,
    nvars: usize,
    generators: &[Poly<K::Elem>],
    context: &'a Context,
) -> Result<StandardBasis<'a, K>> {
    let orders = generators
        .iter()
        .filter_map(|f| f.monomials().map(|m| m.iter().copied().map(u64::from).sum::<u64>()).min());
    // Generic forms of these degrees have their corner just below this.
    let mut degree =
        2 + orders.sorted().take(nvars).map(|order| order.saturating_sub(1)).sum::<u64>();
    loop {
        context.spend(1 << 16)?;
        let basis = StandardBasis::new(field, nvars, generators, Some(degree), context)?;
        if basis.corner().is_some() {
            return Ok(basis);
        }
        degree += 1 + degree / 4;
    }
}

/// The claim that an ideal over Q, or over its functions of parameters, has these heads, which take in all monomials of the degree `corner`.
///
/// The heads up to that degree are the pivots of the matrix of the generators' multiples, truncated above it. They are
/// the same modulo each prime, and at each point, that leaves one minor non-zero, which Hadamard's inequality bounds.
struct LocalHeads<'a> {
    germ: &'a Germ<'a>,
    heads: Vec<Vec<u32>>,
    corner: u64,
    work: u64,
}

impl Claim for LocalHeads<'_> {
    fn log_size(&self) -> f64 {
        let size = |f: &Generator| {
            let degree =
                (self.germ.ring.nvars()..f.nvars()).map(|v| f64::from(f.degree(v))).sum::<f64>();
            f.height_bits() as f64 + (f.len() as f64).log2() + degree
        };
        let bits = self.germ.generators.iter().map(size);
        log_monomials(self.germ.ring.nvars(), self.corner) + bits.fold(1.0, f64::max).log2() + 1.0
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let ring = self.germ.ring;
        let images = self.germ.images(field, &field.draw_all(ring.field.parameters(), random));
        let basis =
            StandardBasis::new(field, ring.nvars(), &images, Some(self.corner + 1), context)?;
        Ok(basis.heads() == self.heads)
    }

    fn work(&self) -> u64 {
        self.work
    }
}

impl<'a> Germ<'a> {
    /// The Hilbert series of the tangent cone, which has the dimension and the multiplicity of the germ.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        let ring = self.ring;
        let heads =
            |forms: Vec<Generator>| forms.iter().map(|f| ring.head(f).to_vec()).collect_vec();
        let is_rational = ring.characteristic().is_zero() && ring.field.tower().is_empty();
        let heads = if is_rational && ring.method.rigour() != Rigour::Proved {
            self.by_fastest_route(
                Some(|context: &Context| self.heads_modulo_primes(context)),
                heads,
            )?
        } else {
            heads(self.initial_forms()?)
        };
        HilbertSeries::new(&heads, ring.nvars(), ring.context)
    }

    /// The ideal of the initial forms in the powers of `x - point`.
    pub fn tangent_cone(&self) -> Result<Ideal<'a>> {
        let ring = self.ring;
        let forms = self.initial_forms()?;
        let field = FractionField { ring: &ring, context: ring.context };
        let back = self.point.iter().map(|coordinate| field.neg(coordinate)).collect_vec();
        // A translation changes no head under grevlex.
        let basis: Vec<_> = forms.iter().map(|f| ring.translated(f, &back)).try_collect()?;
        Ok(ring.with_basis(reduced(&basis, &ring, ring.context)?.into_vec()))
    }

    /// A Gröbner basis of the initial forms.
    fn initial_forms(&self) -> Result<Vec<Generator>> {
        let isolated = |context: &Context| self.forms_by_mora(true, context);
        self.by_fastest_route((self.ring.field.parameters() == 0).then_some(isolated), |forms| {
            forms
        })
    }

    /// The `result` of a Gröbner basis of the initial forms, or what `isolated` finds sooner for an isolated point.
    fn by_fastest_route<T: Send>(
        &self,
        isolated: Option<impl Fn(&Context) -> Result<T> + Send>,
        result: impl Fn(Vec<Generator>) -> T + Sync,
    ) -> Result<T> {
        let (ring, result) = (self.ring, &result);
        if self.generators.is_empty() {
            return Ok(result(Vec::new()));
        } else if self
            .generators
            .iter()
            .any(|f| f.monomials().any(|m| m[..ring.nvars()].iter().all(|&e| e == 0)))
        {
            return Ok(result(vec![ring.one()]));
        }
        let mut routes = vec![Entrant {
            share: 1,
            run: Box::new(|context| self.forms_by_lazard(context).map(result)),
        }];
        if ring.field.parameters() == 0 {
            routes.push(Entrant {
                share: 2,
                run: Box::new(|context| self.forms_by_mora(false, context).map(result)),
            });
        }
        if let Some(isolated) = isolated.filter(|_| self.generators.len() >= ring.nvars()) {
            routes.push(Entrant { share: 4, run: Box::new(move |context| isolated(context)) });
        }
        ring.context.portfolio(routes)
    }

    fn forms_by_mora(&self, truncates: bool, context: &Context) -> Result<Vec<Generator>> {
        let (ring, nvars) = (self.ring.ring, self.ring.nvars());
        with_model!(ring, context, |field| {
            let images: Vec<_> = self
                .generators
                .iter()
                .map(|f| field.lowered(&f.clone().into(), context))
                .try_collect()?;
            let basis = if truncates {
                by_truncations(field, nvars, &images, context)?
            } else {
                StandardBasis::new(field, nvars, &images, None, context)?
            };
            Ok(basis.initial_forms().iter().map(|f| field.raised(f).numerator).collect())
        })
    }

    /// Among terms of one degree, that with the highest power of the new variable is the head ([GP08], 1.7.5).
    fn forms_by_lazard(&self, context: &Context) -> Result<Vec<Generator>> {
        let (ring, nvars) = (Ideals { context, ..self.ring }, self.ring.nvars());
        let last = (0..=nvars).map(|v| u64::from(v == nvars)).collect_vec();
        let order = ring
            .order
            .then(&crate::poly::MonomialOrder::lex(1))
            .refining(&last)
            .refining(&vec![1; nvars + 1]);
        let basis =
            ring.basis_in(&ring.with_order(order), &homogenise(&self.generators, &ring)?)?;
        let initial_form = |f: &Generator| {
            let lowest = f.monomials().map(|m| ring.order.degree(m)).min();
            f.filter(|m| Some(ring.order.degree(m)) == lowest)
        };
        Ok(dehomogenise(&basis, &ring.order).iter().map(initial_form).collect())
    }

    /// The generators over `field`, with the parameters at `point`.
    fn images<K: FieldOps>(&self, field: &K, point: &[K::Elem]) -> Vec<Poly<K::Elem>> {
        let nvars = self.ring.nvars();
        let image = |f: &Generator| {
            let at_point =
                (nvars..).zip(point).fold(f.embed(field), |f, (v, c)| f.evaluate(v, c, field));
            Poly::from_terms(
                nvars,
                at_point.terms().map(|(m, c)| (m[..nvars].to_vec(), c.clone())),
                field,
            )
        };
        self.generators.iter().map(image).collect()
    }

    /// The heads at an isolated point over Q or its functions, found modulo one prime and certified by others.
    fn heads_modulo_primes(&self, context: &Context) -> Result<Vec<Vec<u32>>> {
        until_lucky(Primes::seeded_by(&self.generators), |primes| {
            let field = *primes.draw().field();
            let point =
                field.random_point(self.ring.field.parameters(), &mut seeded_by(&field.modulus()));
            let images = self.images(&field, &point);
            let ((heads, corner), work) = context.tallied(|context| {
                by_truncations(&field, self.ring.nvars(), &images, context)
                    .map(|basis| (basis.heads(), basis.corner().unwrap_or_default()))
            })?;
            let claim = LocalHeads { germ: self, heads, corner, work };
            Ok((self.ring.method.rigour() == Rigour::Unchecked || claim.is_certified(context)?)
                .then_some(claim.heads))
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ideal::tests::{in_ring, system};
    use crate::poly::tests::polys;

    fn at_origin<'a>(ring: Ideals<'a>, generators: &[Generator]) -> Germ<'a> {
        let zero = FractionField { ring: &ring, context: ring.context }.zero();
        ring.germ(generators, &vec![zero; ring.nvars()]).unwrap()
    }

    proptest! {
        #![proptest_config(crate::seeded(150))]

        #[test]
        fn all_routes_give_one_tangent_cone(
            generators in prop::collection::vec(polys(3, 3, 2, 2), 1..=4),
            p in prop::sample::select(vec![0, 2, 7]),
        ) {
            in_ring(3, p, |ring| {
                let generators = generators.iter().map(|f| f.filter(|m| m != [0; 3])).collect_vec();
                let (germ, context) = (at_origin(ring, &generators), ring.context);
                let cone = |forms: Result<Vec<_>>| reduced(&forms.unwrap(), &ring, context).unwrap().into_vec();
                let expected = ring.with_basis(cone(germ.forms_by_lazard(context)));
                assert_eq!(cone(germ.forms_by_mora(false, context)), expected.basis);
                if expected.dimension().unwrap() == Some(0) {
                    assert_eq!(cone(germ.forms_by_mora(true, context)), expected.basis);
                    if p == 0 {
                        assert_eq!(germ.heads_modulo_primes(context).unwrap().into_iter().sorted().collect_vec(), expected.heads().into_iter().sorted().collect_vec());
                    }
                }
            });
        }
    }

    #[test]
    fn a_prime_that_divides_a_coefficient_fails_the_certificate() {
        in_ring(2, 0, |ring| {
            let germ = at_origin(ring, &system("xy", "x^3+101*x^2,y"));
            let claim = |top| LocalHeads {
                germ: &germ,
                heads: vec![vec![0, 1], vec![top, 0]],
                corner: top.into(),
                work: 0,
            };
            assert_eq!(
                [2, 3].map(|top| claim(top).is_certified(ring.context)),
                [Ok(true), Ok(false)]
            );
        });
    }
}
