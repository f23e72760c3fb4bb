//! Factorisation of a square-free polynomial in one variable over a finite field.
//!
//! Tiny fields use Berlekamp's algorithm [Ber67]. The others separate the factors by degree with
//! baby and giant steps [KS98], then split each class at random [CZ81].

use crate::arith::{Integer, RingOps};
use crate::context::{Context, seeded_by};
use crate::error::Result;
use crate::factor::FiniteField;
use crate::linear::relations;
use crate::poly::{Dense, Modulus, Univariates};

/// Berlekamp's algorithm tries every element of the field, and is cubic in the degree.
const BERLEKAMP_ORDER: i64 = 7;
const BERLEKAMP_DEGREE: usize = 200;
/// The most conjugates that are summed one by one.
const STEPWISE_TRACE: usize = 16;

/// The monic irreducible factors of a monic square-free polynomial.
pub fn irreducible_factors<K: FiniteField>(
    field: &K,
    f: &[K::Elem],
    context: &Context,
) -> Result<Vec<Dense<K>>> {
    if field.order() <= BERLEKAMP_ORDER.into()
        && field.order() == field.characteristic()
        && f.len() <= BERLEKAMP_DEGREE
    {
        return berlekamp(field, f, context);
    }
    DegreeClasses::new(field, f, context)?.split(field, context)
}

/// For a prime field. The polynomials that `g -> g^p` fixes modulo `f` are constant modulo each
/// irreducible factor, and a basis of them tells any two factors apart.
pub(super) fn berlekamp<K: FiniteField>(
    field: &K,
    f: &[K::Elem],
    context: &Context,
) -> Result<Vec<Dense<K>>> {
    let (ring, modulus) = (Univariates(field), Modulus::new(field, f));
    let frobenius = modulus.pow(&ring.variable(), &field.order(), context)?;
    let mut power = ring.one();
    let moved = |exponent: usize| {
        let mut row = power.clone();
        power = modulus.mul(&power, &frobenius);
        row.resize(modulus.degree(), field.zero());
        row[exponent] = field.sub(&row[exponent], &field.one());
        row
    };
    let fixed = relations(field, (0..modulus.degree()).map(moved).collect(), context)?;
    let mut factors = vec![f.to_vec()];
    for g in &fixed {
        if factors.len() == fixed.len() {
            break;
        }
        for factor in std::mem::take(&mut factors) {
            let mut shifted = ring.rem(ring.trimmed(g.clone()), &factor);
            for _ in 0..field.order().as_small().unwrap_or(0) {
                factors.extend(Some(ring.gcd(&factor, &shifted, context)?).filter(|d| d.len() > 1));
                ring.add_assign(&mut shifted, &ring.one());
            }
        }
    }
    Ok(factors)
}

/// Substitutes one polynomial into others modulo a third, by Brent and Kung's method.
struct Composer<'a, K: RingOps> {
    field: &'a K,
    modulus: &'a Modulus<'a, K>,
    /// For each exponent, the coefficients of the first `block` powers of the inner polynomial.
    columns: Vec<Vec<K::Elem>>,
    block: usize,
    giant: Dense<K>,
}

impl<'a, K: FiniteField> Composer<'a, K> {
    fn new(
        field: &'a K,
        modulus: &'a Modulus<K>,
        inner: &[K::Elem],
        uses: usize,
        context: &Context,
    ) -> Result<Self> {
        let degree = modulus.degree();
        let block = (degree * uses).isqrt().clamp(1, degree);
        let (mut columns, mut giant) = (vec![vec![field.zero(); block]; degree], vec![field.one()]);
        for exponent in 0..block {
            context.spend(3 * Univariates(field).work(&giant, &giant))?;
            columns.iter_mut().zip(&giant).for_each(|(column, c)| column[exponent] = c.clone());
            giant = modulus.mul(&giant, inner);
        }
        Ok(Self { field, modulus, columns, block, giant })
    }

    fn apply(&self, outer: &[K::Elem], context: &Context) -> Result<Dense<K>> {
        let ring = Univariates(self.field);
        outer.chunks(self.block).rev().try_fold(Vec::new(), |sum, block| {
            context.spend(3 * ring.work(&sum, &sum))?;
            let part = self.columns.iter().map(|column| self.field.dot(column, block)).collect();
            Ok(ring.add(&self.modulus.mul(&sum, &self.giant), &part))
        })
    }

    /// The sum of `g` under the first `count` iterates of the substitution, and on request the
    /// image of the variable under the next. A long sum is doubled from its first half.
    fn trace(
        &self,
        g: &Dense<K>,
        count: usize,
        with_iterate: bool,
        context: &Context,
    ) -> Result<(Dense<K>, Dense<K>)> {
        let ring = Univariates(self.field);
        let (mut sum, mut iterate, mut done) = (Vec::new(), ring.variable(), 0);
        if count > STEPWISE_TRACE {
            (sum, iterate) = self.trace(g, count / 2, true, context)?;
            let leap = Composer::new(self.field, self.modulus, &iterate, 2, context)?;
            (sum, iterate, done) = (
                ring.add(&sum, &leap.apply(&sum, context)?),
                leap.apply(&iterate, context)?,
                count / 2 * 2,
            );
        }
        for _ in done..count {
            sum = ring.add(g, &self.apply(&sum, context)?);
            if with_iterate {
                iterate = self.apply(&iterate, context)?;
            }
        }
        Ok((sum, iterate))
    }
}

/// A square-free polynomial as the products of its irreducible factors of each degree.
pub struct DegreeClasses<K: RingOps> {
    classes: Vec<(usize, Dense<K>)>,
    /// `x^q` modulo the polynomial, for a field of `q` elements.
    frobenius: Dense<K>,
}

impl<K: FiniteField> DegreeClasses<K> {
    /// A factor of degree `d` divides `x^(q^i) - x^(q^j)` just if `d` divides `i - j`.
    pub fn new(field: &K, f: &[K::Elem], context: &Context) -> Result<Self> {
        let (ring, modulus) = (Univariates(field), Modulus::new(field, f));
        let frobenius = modulus.pow(&ring.variable(), &field.order(), context)?;
        let stride = (modulus.degree() / 2).isqrt().max(1);
        let mut babies = vec![ring.variable(), frobenius.clone()];
        let by_powering = 2 * field.order().bits() as usize <= (modulus.degree() / stride).isqrt();
        let composer = Composer::new(
            field,
            &modulus,
            &frobenius,
            if by_powering { 0 } else { stride },
            context,
        )?;
        for i in 1..stride {
            babies.push(if by_powering {
                modulus.pow(&babies[i], &field.order(), context)?
            } else {
                composer.apply(&babies[i], context)?
            });
        }
        let mut giant = babies.split_off(stride).swap_remove(0);
        let composer = Composer::new(field, &modulus, &giant, stride / 2, context)?;
        let (mut classes, mut rest, mut reached) = (Vec::new(), f.to_vec(), 0);
        let mut rest_modulus = Modulus::new(field, f);
        while rest.len() > 2 * (reached + 1) {
            if reached > 0 {
                giant = composer.apply(&giant, context)?;
            }
            reached += stride;
            let reduced = rest_modulus.reduce(giant.clone());
            let differences: Vec<_> = babies.iter().map(|baby| ring.sub(&reduced, baby)).collect();
            let interval = differences.iter().try_fold(ring.one(), |p, d| {
                context.spend(3 * ring.work(&p, d)).map(|()| rest_modulus.mul(&p, d))
            })?;
            let mut found = ring.gcd(&rest, &interval, context)?;
            if found.len() == 1 {
                continue;
            }
            rest = ring.quotient(&rest, &found);
            rest_modulus = Modulus::new(field, &rest);
            babies = babies.into_iter().map(|baby| rest_modulus.reduce(baby)).collect();
            for (i, difference) in differences.iter().enumerate().rev() {
                let class = ring.gcd(difference, &found, context)?;
                if class.len() > 1 {
                    found = ring.quotient(&found, &class);
                    classes.push((reached - i, class));
                }
            }
        }
        classes.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(Self { classes, frobenius })
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.classes.iter().flat_map(|(d, class)| std::iter::repeat_n(*d, (class.len() - 1) / d))
    }

    /// The irreducible factors. The trace of a random polynomial is an independent random constant
    /// modulo each factor of a class, and about half of all constants are squares.
    pub fn split(self, field: &K, context: &Context) -> Result<Vec<Dense<K>>> {
        let (ring, mut random, mut factors) =
            (Univariates(field), seeded_by(&field.order()), Vec::new());
        for (degree, class) in self.classes {
            if class.len() == degree + 1 {
                factors.push(class);
                continue;
            }
            let modulus = Modulus::new(field, &class);
            let frobenius = modulus.reduce(self.frobenius.clone());
            let composer = Composer::new(
                field,
                &modulus,
                &frobenius,
                2 * (degree - 1).min(STEPWISE_TRACE),
                context,
            )?;
            let mut pending = vec![class.clone()];
            while !pending.is_empty() {
                let g = ring.trimmed((1..class.len()).map(|_| field.random(&mut random)).collect());
                let mut trace = composer.trace(&g, degree, false, context)?.0;
                // Shifting the trace by constants gives further tests at little cost.
                for _ in 0..field.order().bits().min(class.len().ilog2().into()) {
                    ring.add_assign(&mut trace, &ring.trimmed(vec![field.random(&mut random)]));
                    for part in std::mem::take(&mut pending) {
                        let half =
                            ring.gcd(&part, &halving(field, &trace, &part, context)?, context)?;
                        for piece in
                            [ring.quotient(&part, &half), half].into_iter().filter(|p| p.len() > 1)
                        {
                            if piece.len() == degree + 1 { &mut factors } else { &mut pending }
                                .push(piece);
                        }
                    }
                }
            }
        }
        Ok(factors)
    }
}

/// A function of `g` modulo `f` that vanishes at half of the field's elements.
fn halving<K: FiniteField>(
    field: &K,
    g: &[K::Elem],
    f: &[K::Elem],
    context: &Context,
) -> Result<Dense<K>> {
    let (ring, modulus) = (Univariates(field), Modulus::new(field, f));
    let g = modulus.reduce(g.to_vec());
    if field.characteristic() == Integer::from(2) {
        return (2..field.order().bits()).try_fold(g.clone(), |sum, _| {
            context
                .spend(3 * ring.work(&sum, &sum))
                .map(|()| ring.add(&modulus.mul(&sum, &sum), &g))
        });
    }
    Ok(ring.sub(&modulus.pow(&g, &(&field.order() >> 1), context)?, &ring.one()))
}
