//! Factors of a polynomial in `x` and `y` over a finite field, from those at one value of `y`.
//!
//! Monic factors are lifted as power series in `y`; multiplying one by the leading coefficient and
//! removing the content makes it a polynomial again. When the univariate factors are too many,
//! linear algebra on logarithmic derivatives finds those that belong together ([BHKS09]).

use crate::arith::RingOps;
use crate::context::Context;
use crate::error::Result;
use crate::factor::FiniteField;
use crate::factor::univariate::equal_columns;
use crate::factor::zippel::Bivariate;
use crate::linear::relations;
use crate::poly::{Dense, Univariates};

/// For each power of `y`, a dense polynomial in `x`.
type Series<K> = Vec<Dense<K>>;

/// Exchanges the roles of the two variables.
fn transposed<K: FiniteField>(field: &K, f: &[Dense<K>]) -> Vec<Dense<K>> {
    let entry = |row: &Dense<K>, j: usize| row.get(j).cloned().unwrap_or_else(|| field.zero());
    let column = |j| Univariates(field).trimmed(f.iter().map(|row| entry(row, j)).collect());
    (0..f.iter().map(Vec::len).max().unwrap_or(0)).map(column).collect()
}

/// The sum of `a[i]*b[k-i]` over the terms that both series have.
fn product_term<K: FiniteField>(field: &K, a: &[Dense<K>], b: &[Dense<K>], k: usize) -> Dense<K> {
    let mut sum = Vec::new();
    for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
        let (a, b) = (&a[i], &b[k - i]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.len() >= K::FAST_LENGTH {
            Univariates(field).add_assign(&mut sum, &field.convolve(a, b));
            continue;
        }
        sum.resize(sum.len().max(a.len() + b.len()), field.zero());
        short
            .iter()
            .enumerate()
            .for_each(|(shift, c)| field.add_scaled(&mut sum[shift..], long, c));
    }
    Univariates(field).trimmed(sum)
}

fn series_product<K: FiniteField>(
    field: &K,
    a: &[Dense<K>],
    b: &[Dense<K>],
    precision: usize,
) -> Series<K> {
    (0..precision).map(|k| product_term(field, a, b, k)).collect()
}

/// A factorisation `f = lead*g1*g2*...` into monic factors, modulo a growing power of `y`.
struct HenselLifting<'a, K: RingOps> {
    field: &'a K,
    f: Series<K>,
    lead: Series<K>,
    factors: Vec<Series<K>>,
    /// The products of `lead` with the first one, two, ... factors.
    partial: Vec<Series<K>>,
    /// At `y = 0`, the inverse of `f/g` modulo each factor `g`.
    inverses: Vec<Dense<K>>,
}

impl<'a, K: FiniteField> HenselLifting<'a, K> {
    /// `None` unless `start` is, up to scalars, a coprime factorisation at `y = 0` of full degree.
    fn new(
        field: &'a K,
        f: &Bivariate<K>,
        start: &[Dense<K>],
        context: &Context,
    ) -> Result<Option<Self>> {
        let ring = Univariates(field);
        let (series, lead) = (transposed(field, f), transposed(field, &f[f.len() - 1..]));
        if series.first().is_none_or(|image| image.len() != f.len()) {
            return Ok(None);
        }
        let (mut factors, mut partial, mut inverses) = (Vec::new(), Vec::new(), Vec::new());
        let mut product = lead[0].clone();
        for g in start.iter().map(|g| ring.monic(g)) {
            let Some(inverse) = ring.inverse_modulo(&ring.quotient(&series[0], &g), &g, context)?
            else {
                return Ok(None);
            };
            product = ring.mul(&product, &g);
            inverses.push(inverse);
            partial.push(vec![product.clone()]);
            factors.push(vec![g]);
        }
        Ok((product == series[0]).then_some(Self {
            field,
            f: series,
            lead,
            factors,
            partial,
            inverses,
        }))
    }

    fn lift_to(&mut self, precision: usize, context: &Context) -> Result<()> {
        let (field, ring) = (self.field, Univariates(self.field));
        for k in self.factors[0].len()..precision {
            context.spend(
                (k * self.factors.len()) as u64
                    * ring.work(&self.factors[0][0], &self.factors[0][0]),
            )?;
            // First with zero for each factor's new term, then with the terms that cancel the
            // error.
            for (i, factor) in self.factors.iter().enumerate() {
                let before = if i == 0 { &self.lead } else { &self.partial[i - 1] };
                let term = product_term(field, before, factor, k);
                self.partial[i].push(term);
            }
            let error = ring.sub(
                self.f.get(k).unwrap_or(&Vec::new()),
                &self.partial[self.factors.len() - 1][k],
            );
            let mut change = Vec::new();
            for (i, factor) in self.factors.iter_mut().enumerate() {
                let term = ring.mul(&ring.rem(error.clone(), &factor[0]), &self.inverses[i]);
                let term = ring.rem(term, &factor[0]);
                let before = if i == 0 { &self.lead[0] } else { &self.partial[i - 1][0] };
                change = ring.add(&ring.mul(&change, &factor[0]), &ring.mul(before, &term));
                ring.add_assign(&mut self.partial[i][k], &change);
                factor.push(term);
            }
        }
        Ok(())
    }

    /// The primitive polynomial that the product of some factors would be if it were a true one.
    fn polynomial(&self, class: &[usize], context: &Context) -> Result<Bivariate<K>> {
        let times = |p: Series<K>, &i: &usize| {
            series_product(self.field, &p, &self.factors[i], self.f.len())
        };
        let product = transposed(self.field, &class.iter().fold(self.lead.clone(), times));
        Ok(Univariates(self.field).without_content(&product, context)?.1)
    }

    /// For each factor `g`, the terms of `f*g'/g` beyond the degree of `f` in `y`. They cancel in
    /// the sum over a true factor.
    fn excess(&self, context: &Context) -> Result<Vec<Vec<K::Elem>>> {
        let (field, ring, precision) = (self.field, Univariates(self.field), self.factors[0].len());
        let excess = |g: &Series<K>| {
            let mut cofactor = Vec::new();
            for k in 0..precision {
                context.spend(k as u64 * ring.work(&g[0], &g[0]))?;
                let rest = ring.sub(
                    self.f.get(k).unwrap_or(&Vec::new()),
                    &product_term(field, &cofactor, g, k),
                );
                cofactor.push(ring.quotient(&rest, &g[0]));
            }
            let derivative: Vec<_> = g.iter().map(|term| ring.derivative(term)).collect();
            let mut flat = Vec::new();
            for k in self.f.len()..precision {
                flat.resize((k - self.f.len()) * self.f[0].len(), field.zero());
                flat.extend(product_term(field, &cofactor, &derivative, k));
            }
            Ok(flat)
        };
        self.factors.iter().map(excess).collect()
    }
}

/// The primitive factors of `f` whose images at `y = value` are multiples of `start`, provided
/// that there are such factors.
pub(super) fn lift<K: FiniteField>(
    field: &K,
    f: &Bivariate<K>,
    value: &K::Elem,
    start: &[Dense<K>],
    context: &Context,
) -> Result<Option<Vec<Bivariate<K>>>> {
    let shifted = |f: &Bivariate<K>, by: &K::Elem| {
        f.iter()
            .map(|c| Univariates(field).shifted(c, by, context))
            .collect::<Result<Bivariate<K>>>()
    };
    let Some(mut lifting) = HenselLifting::new(field, &shifted(f, value)?, start, context)? else {
        return Ok(None);
    };
    lifting.lift_to(lifting.f.len(), context)?;
    let factor = |i| shifted(&lifting.polynomial(&[i], context)?, &field.neg(value));
    let factors: Vec<Bivariate<K>> = (0..start.len()).map(factor).collect::<Result<_>>()?;
    let degree = |g: &Bivariate<K>| g.iter().map(Vec::len).max().unwrap_or(1) - 1;
    Ok((factors.iter().map(degree).sum::<usize>() <= degree(f)).then_some(factors))
}

/// The images at `y = 0` of the irreducible factors of `f` that hold `x`. `start` lists the
/// irreducible factors of the image of `f`, which is square-free and of full degree.
pub(super) fn true_images<K: FiniteField>(
    field: &K,
    f: &Bivariate<K>,
    start: &[Dense<K>],
    context: &Context,
) -> Result<Option<Vec<Dense<K>>>> {
    let ring = Univariates(field);
    let f = ring.without_content(f, context)?.1;
    let Some(mut lifting) = HenselLifting::new(field, &f, start, context)? else { return Ok(None) };
    let mut extra = 1;
    loop {
        lifting.lift_to(lifting.f.len() + extra, context)?;
        let kernel = relations(field, lifting.excess(context)?, context)?;
        // Each true factor is a union of classes, so classes that multiply back are irreducible.
        let classes = equal_columns(&kernel, start.len());
        if classes.len() == kernel.len() {
            let factors = classes.iter().map(|class| lifting.polynomial(class, context));
            let factors = factors.collect::<Result<Vec<_>>>()?;
            if multiplies_to(field, &factors, &f) {
                return Ok(Some(
                    factors.iter().map(|g| transposed(field, g).swap_remove(0)).collect(),
                ));
            }
        }
        extra *= 2;
    }
}

fn multiplies_to<K: FiniteField>(field: &K, factors: &[Bivariate<K>], f: &Bivariate<K>) -> bool {
    let times =
        |p: Bivariate<K>, g: &Bivariate<K>| series_product(field, &p, g, p.len() + g.len() - 1);
    let product = factors.iter().fold(vec![vec![field.one()]], times);
    let lead =
        |g: &Bivariate<K>| g.last().and_then(|c| c.last()).cloned().unwrap_or_else(|| field.zero());
    let scaled = |g: &Bivariate<K>, by| {
        g.iter().map(|c| Univariates(field).scale(c, &by)).collect::<Vec<_>>()
    };
    scaled(&product, lead(f)) == scaled(f, lead(&product))
}
