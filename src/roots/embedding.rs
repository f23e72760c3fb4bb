//! Number fields within the complex numbers: a tower, with a value for each of its roots.
//!
//! Invariant: each defining polynomial is irreducible over the older roots, and vanishes at the
//! values. So a polynomial in the roots is zero exactly if the tower reduces it to zero, and any
//! other has a sign that enough digits show.

use itertools::Itertools;

use super::{AlgebraicNumber, Ball};
use crate::arith::{Integer, Integers, Rationals};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::factor::{Algebraic, NumberField, resultant};
use crate::poly::{Poly, Scaled};

/// Some algebraic numbers, and the field that they generate. In its polynomials they are the last
/// variables, newest first.
#[derive(Clone)]
pub struct Embedding {
    field: NumberField,
    tower: Vec<Poly<Integer>>,
    values: Vec<AlgebraicNumber>,
}

/// A root of a polynomial over an embedded field.
pub struct RootOver {
    pub value: AlgebraicNumber,
    /// The minimal polynomial of the root over that field.
    minimal: Vec<Algebraic>,
}

/// Which root of a polynomial is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RootBranch {
    /// The root of greatest real part, and of two such the upper. This is the principal value of a radical.
    Principal,
    /// The greatest real one, and without any the principal one.
    GreatestReal,
    /// By its place, from 0, in the order of [`AlgebraicNumber::sorted`].
    Numbered(usize),
}

impl Default for Embedding {
    fn default() -> Self {
        Self { field: NumberField::new(Rationals), tower: Vec::new(), values: Vec::new() }
    }
}

impl Embedding {
    pub fn values(&self) -> &[AlgebraicNumber] {
        &self.values
    }

    /// The minimal polynomial of each number over the older ones.
    pub fn tower(&self) -> &[Poly<Integer>] {
        &self.tower
    }

    /// The degree of the field over Q.
    pub fn degree(&self) -> usize {
        self.field.dimension()
    }

    pub fn is_real(&self) -> bool {
        self.values.iter().all(AlgebraicNumber::is_real)
    }

    /// A ball about the value of `f`, whose variables are the numbers and before them `more`.
    fn ball(
        &self,
        f: &Poly<Integer>,
        more: Option<&AlgebraicNumber>,
        bits: u64,
        context: &Context,
    ) -> Result<Ball> {
        let point = more.into_iter().chain(&self.values).map(|value| value.ball(bits, context));
        Ball::value_of(f, &point.collect::<Result<Vec<_>>>()?, bits, context)
    }

    /// The distinct roots of `f` in its first variable, in any order. It is not zero over the field.
    pub fn roots(&self, f: &Poly<Integer>, context: &Context) -> Result<Vec<RootOver>> {
        let (mut roots, places) = (Vec::new(), (1..f.nvars()).collect_vec());
        let f = self.field.polynomial(&f.embed(&Rationals), context)?;
        for (minimal, _) in self.field.factorise(&f, context)? {
            let factor = self.field.polynomial_to_poly(&minimal).to_primitive().0;
            let mut norm = factor.clone();
            for (&root, defining) in places.iter().zip(&self.tower) {
                if norm.degree(root) > 0 {
                    norm = resultant(&defining.remap(norm.nvars(), &places), &norm, root, context)?;
                }
            }
            // The other roots of the norm belong to the conjugate fields.
            let candidates = AlgebraicNumber::roots_of(&norm, false, context)?;
            let value = |root: &_, bits| self.ball(&factor, Some(root), bits, context);
            let own = AlgebraicNumber::zeros_among(candidates, minimal.len() - 1, value)?;
            roots.extend(own.into_iter().map(|value| RootOver { value, minimal: minimal.clone() }));
        }
        Ok(roots)
    }

    /// One root of `f` in its first variable. Fails if there is no such branch.
    pub fn root(
        &self,
        f: &Poly<Integer>,
        branch: RootBranch,
        context: &Context,
    ) -> Result<RootOver> {
        let mut roots = if self.annuls(f, context)? { Vec::new() } else { self.roots(f, context)? };
        let count = roots.len();
        let absent =
            || Error::InvalidInput(format!("there is no such root: the polynomial has {count}"));
        if let RootBranch::Numbered(place) = branch {
            if place < roots.iter().filter(|root| root.value.is_real()).count() {
                roots.retain(|root| root.value.is_real());
            }
            let sorted = AlgebraicNumber::sorted(roots, |root| &root.value, context)?;
            return sorted.into_iter().nth(place).ok_or_else(absent);
        } else if branch == RootBranch::GreatestReal
            && roots.iter().any(|root| root.value.is_real())
        {
            roots.retain(|root| root.value.is_real());
        }
        // Ties between real parts are costly to prove, so those that cannot matter are left out first.
        let bounds: Vec<_> = roots
            .iter()
            .map(|root| Ok::<_, Error>(root.value.ball(64, context)?.real_bounds()))
            .try_collect()?;
        let least = bounds.iter().map(|[low, _]| low).max().ok_or_else(absent)?;
        let mut near = roots
            .into_iter()
            .zip(&bounds)
            .filter(|(_, [_, high])| high >= least)
            .map(|pair| pair.0);
        let first = near.next().ok_or_else(absent)?;
        near.try_fold(first, |best, root| {
            Ok(if root.value.compare(&best.value, context)?.is_gt() { root } else { best })
        })
    }

    /// The field with one more number.
    pub fn with_root(&self, RootOver { value, minimal }: RootOver) -> Self {
        let places = (1..=self.values.len()).collect_vec();
        let older = self.tower.iter().map(|f| f.remap(places.len() + 1, &places));
        let defining = self.field.polynomial_to_poly(&minimal).to_primitive().0;
        Self {
            field: self.field.extended(minimal),
            tower: std::iter::once(defining).chain(older).collect(),
            values: std::iter::once(value).chain(self.values.iter().cloned()).collect(),
        }
    }

    /// The field with one more number, which is known over Q.
    pub fn with_number(&self, value: AlgebraicNumber, context: &Context) -> Result<Self> {
        let f = value.minimal_polynomial(self.values.len() + 1).embed(&Rationals);
        let factors = self.field.factorise(&self.field.polynomial(&f, context)?, context)?;
        let at_value = |(factor, _): &(Vec<Algebraic>, u32), bits| {
            self.ball(
                &self.field.polynomial_to_poly(factor).to_primitive().0,
                Some(&value),
                bits,
                context,
            )
        };
        let (minimal, _) = AlgebraicNumber::zeros_among(factors, 1, at_value)?.remove(0);
        Ok(self.with_root(RootOver { value, minimal }))
    }

    /// Whether `f` becomes the zero polynomial when its last variables take the values.
    pub fn annuls(&self, f: &Poly<Integer>, context: &Context) -> Result<bool> {
        Ok(f.is_zero()
            || !self.values.is_empty()
                && self.field.reduce(&f.embed(&Rationals), context)?.is_zero())
    }

    /// The value of a polynomial in the numbers.
    pub fn value(&self, f: &Scaled, context: &Context) -> Result<AlgebraicNumber> {
        let (width, places) = (self.values.len() + 1, (1..=self.values.len()).collect_vec());
        let unknown = Poly::variable(width, 0, &Integers).scale(&f.denominator, &Integers);
        let linear = unknown.sub(&f.numerator.remap(width, &places), &Integers);
        Ok(self.roots(&linear, context)?.remove(0).value)
    }
}
