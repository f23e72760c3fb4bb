//! Gcds, quotients, factors and resultants of the polynomials of a [`Ring`], over its constants.
//! Parameters count as variables here.
//!
//! A result is *normalised* if its head coefficient is 1 over a finite field, and otherwise a positive
//! integer and the polynomial is primitive.

use itertools::Itertools;

use super::{
    Algebraic, Factorisation, Model, NumberField, factorise, gcd_of_all, gcd_with_cofactors,
    representatives, resultant, resultant_modulo, squarefree_factorisation, squarefree_part,
    with_domain, with_finite_model, with_model,
};
use crate::arith::{Integer, Integers, Rational};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Field, Generator, Poly, Ring, Scaled, Univariates};

/// How far a polynomial is taken apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Factors {
    Squarefree,
    Irreducible,
}

/// Normalised factors with their multiplicities.
type FactorPowers = Vec<(Generator, u32)>;

impl Ring {
    fn has_roots(&self) -> bool {
        !self.field.tower().is_empty()
    }

    /// A constant, and the factors by which it must be multiplied to give `f`.
    pub fn factorisation(
        &self,
        f: &Scaled,
        kind: Factors,
        context: &Context,
    ) -> Result<(Scaled, FactorPowers)> {
        let nvars = f.numerator.nvars() - self.field.tower().len();
        macro_rules! factorised {
            ($f:expr, $ring:expr) => {
                match kind {
                    Factors::Irreducible => factorise($f, $ring, context)?,
                    Factors::Squarefree => squarefree_factorisation($f, $ring, context)?,
                }
            };
        }
        if !self.characteristic().is_zero() {
            return with_finite_model!(self, context, |field| {
                let Factorisation { scalar, factors } =
                    factorised!(&field.lowered(f, context)?, field);
                let factors = factors.iter().map(|(g, e)| (field.raised(g).numerator, *e));
                Ok((field.raised(&Poly::constant(nvars, scalar, field)), factors.collect()))
            });
        } else if !self.has_roots() {
            let Factorisation { scalar, factors } = factorised!(&f.numerator, &Integers);
            return Ok((
                Scaled::new(Poly::constant(nvars, scalar, &Integers), f.denominator.clone()),
                factors,
            ));
        }
        let field = &self.number_field(context)?;
        let (f, mut factors) = (field.lowered(f, context)?, Vec::new());
        let Some(lead) = (!f.is_zero()).then(|| f.head(&self.order).1.clone()) else {
            return Ok((field.raised(&f), factors));
        };
        let mut scalar = field.raised(&Poly::constant(nvars, lead, field));
        for (g, multiplicity) in field.factors(&f, kind, context)? {
            let g = self.normalised_over(field, &g, context)?;
            scalar =
                scalar.times(&Rational::new(Integer::ONE, g.head(&self.order).1.pow(multiplicity)));
            factors.push((g, multiplicity));
        }
        if kind == Factors::Irreducible {
            factors.sort_by_cached_key(|(g, _)| (self.degree(g), g.coefficients().to_vec()));
        }
        Ok((scalar, factors))
    }

    fn normalised_over(
        &self,
        field: &NumberField,
        f: &Poly<Algebraic>,
        context: &Context,
    ) -> Result<Generator> {
        let scale =
            if f.is_zero() { Vec::new() } else { field.inverse(f.head(&self.order).1, context)? };
        Ok(field.raised(&f.scale(&scale, field)).numerator)
    }

    /// The normalised multiple of `f` by a constant.
    pub fn unit_normal(&self, f: &Generator, context: &Context) -> Result<Generator> {
        if self.has_roots() { self.gcd(&[f], context) } else { Ok(self.normalised(f)) }
    }

    /// The norm of `f` to the field without the root at `index` of the tower, on which no other root in it depends.
    pub fn norm(&self, f: &Scaled, index: usize, context: &Context) -> Result<Scaled> {
        let (defining, root) =
            (&self.defining_polynomials()[index], self.width() - self.field.tower().len() + index);
        let lead = defining.leading_coefficient_in(root).signed_content();
        let scale = f.denominator.pow(defining.degree(root)) * lead.pow(f.numerator.degree(root));
        self.reduced(Scaled::new(resultant(defining, &f.numerator, root, context)?, scale), context)
    }

    /// The normalised irreducible factors with their multiplicities.
    pub fn factors(&self, f: &Generator, context: &Context) -> Result<FactorPowers> {
        Ok(self.factorisation(&f.clone().into(), Factors::Irreducible, context)?.1)
    }

    /// The normalised product of the distinct irreducible factors, in a ring without roots.
    pub fn squarefree(&self, f: &Generator, context: &Context) -> Result<Generator> {
        debug_assert!(!self.has_roots());
        with_domain!(self.characteristic(), |domain| {
            Ok(representatives(domain, &squarefree_part(&f.embed(domain), domain, context)?))
        })
    }

    /// The normalised gcd; but over Q itself, with the common integer content.
    pub fn gcd(&self, polynomials: &[&Generator], context: &Context) -> Result<Generator> {
        let nvars =
            polynomials.first().map_or(self.width(), |f| f.nvars()) - self.field.tower().len();
        if self.characteristic().is_zero() && !self.has_roots() {
            return gcd_of_all(nvars, polynomials.iter().copied(), &Integers, context);
        }
        let polynomials = polynomials.iter().map(|&f| Scaled::from(f.clone()));
        if self.characteristic().is_zero() {
            let (field, mut gcd) = (&self.number_field(context)?, Poly::zero(nvars));
            for f in polynomials {
                gcd = field.multivariate_gcd(&gcd, &field.lowered(&f, context)?, context)?;
            }
            return self.normalised_over(field, &gcd, context);
        }
        with_finite_model!(self, context, |field| {
            let images: Vec<_> = polynomials.map(|f| field.lowered(&f, context)).try_collect()?;
            Ok(field.raised(&gcd_of_all(nvars, &images, field, context)?).numerator)
        })
    }

    /// `f/g`, if that is a polynomial.
    pub fn quotient(&self, f: &Scaled, g: &Scaled, context: &Context) -> Result<Option<Scaled>> {
        if self.characteristic().is_zero() && !self.has_roots() {
            let quotient =
                f.numerator.div_exact(&g.numerator.primitive_part(), &Integers, context)?;
            let scale = || {
                Rational::new(g.denominator.clone(), &f.denominator * g.numerator.signed_content())
            };
            return Ok(quotient.map(|quotient| Scaled::from(quotient).times(&scale())));
        }
        with_model!(self, context, |field| {
            let [f, g] = [f, g].map(|f| field.lowered(f, context));
            Ok(f?.div_exact(&g?, field, context)?.map(|quotient| field.raised(&quotient)))
        })
    }

    /// The quotient of a division that is exact; over a number field, a multiple of it by an integer.
    pub fn div(&self, f: &Generator, g: &Generator, context: &Context) -> Result<Generator> {
        if self.has_roots() {
            let quotient = self.quotient(&f.clone().into(), &g.clone().into(), context)?;
            return Ok(quotient.ok_or(Error::InexactDivision)?.numerator);
        }
        with_domain!(self.characteristic(), |domain| {
            Ok(representatives(domain, &f.embed(domain).div(&g.embed(domain), domain, context)?))
        })
    }

    /// The quotient and the remainder as polynomials in the first variable. At each step the leading
    /// coefficient of `g` must divide.
    pub fn div_rem(&self, f: &Scaled, g: &Scaled, context: &Context) -> Result<[Scaled; 2]> {
        let is_dense = [&f.numerator, &g.numerator]
            .iter()
            .all(|h| h.nvars() == 1 && (1..4 * h.len()).contains(&(h.degree(0) as usize)));
        if is_dense && self.field == Field::Rationals {
            let [a, b] = [f, g].map(|h| h.numerator.to_dense(0, &Integers));
            let ([quotient, remainder], scale) =
                Univariates(&Integers).scaled_div_rem(a?, &b?, context)?;
            let over = |h: &[Integer]| {
                Scaled::new(Poly::from_dense(1, 0, h, &Integers), &scale * &f.denominator)
            };
            return Ok([over(&quotient).times(&g.denominator.clone().into()), over(&remainder)]);
        }
        with_model!(self, context, |field| {
            let (f, g) = (field.lowered(f, context)?, field.lowered(g, context)?);
            let (quotient, remainder) = match g.is_constant() {
                false if is_dense && !self.has_roots() => {
                    let (a, b) = (f.to_dense(0, field)?, g.to_dense(0, field)?);
                    context.spend(Univariates(field).work(&a, &b))?;
                    let (quotient, remainder) = Univariates(field).div_rem(a, &b);
                    [quotient, remainder].map(|h| Poly::from_dense(1, 0, &h, field)).into()
                }
                true => (f.div(&g, field, context)?, Poly::zero(f.nvars())),
                false => f.div_rem_in(0, &g, field, context)?,
            };
            Ok([field.raised(&quotient), field.raised(&remainder)])
        })
    }

    /// `top/bottom` in lowest terms, with a normalised denominator.
    pub fn cancelled(
        &self,
        top: &Scaled,
        bottom: &Scaled,
        context: &Context,
    ) -> Result<(Scaled, Generator)> {
        if bottom.numerator.is_zero() {
            return Err(Error::DivisionByZero);
        } else if self.characteristic().is_zero() && !self.has_roots() {
            let [a, b] = gcd_with_cofactors(&top.numerator, &bottom.numerator, &Integers, context)?
                .cofactors;
            let scale =
                Rational::new(bottom.denominator.clone(), &top.denominator * b.signed_content());
            return Ok((Scaled::from(a).times(&scale), b.primitive_part()));
        }
        let gcd = self.gcd(&[&top.numerator, &bottom.numerator], context)?;
        let rest = self.gcd(&[&self.div(&bottom.numerator, &gcd, context)?], context)?;
        let exactly = |f, g: &Scaled| self.quotient(f, g, context)?.ok_or(Error::InexactDivision);
        Ok((exactly(top, &exactly(bottom, &rest.clone().into())?)?, rest))
    }

    /// The resultant with respect to the first variable, of polynomials that count as having these
    /// degrees in it. They may have lost some only modulo a prime.
    pub fn resultant(
        &self,
        f: &Scaled,
        g: &Scaled,
        degrees: [u32; 2],
        context: &Context,
    ) -> Result<Scaled> {
        let numerator = match self.characteristic() {
            p if p.is_zero() => resultant(&f.numerator, &g.numerator, 0, context)?,
            p => {
                resultant_modulo(&[f.numerator.clone(), g.numerator.clone()], degrees, p, context)?
            }
        };
        let denominator = f.denominator.pow(degrees[1]) * g.denominator.pow(degrees[0]);
        self.reduced(Scaled::new(numerator, denominator), context)
    }
}
