//! Leading terms, division, gcds, resultants and factors of polynomials.

use itertools::Itertools;
use num_rational::BigRational;

use super::control::compute;
use super::{Polynomial, Result};
use crate::arith::Integers;
use crate::context::Context;
use crate::poly::{Generator, MonomialOrder, Ring, Scaled};

/// `f` without the factors that lie in the field of the coefficients.
fn primitive(ring: &Ring, f: &Generator, context: &Context) -> crate::error::Result<Generator> {
    if f.is_zero() || ring.field.parameters() == 0 {
        return ring.unit_normal(f, context);
    }
    let coefficients = ring.coefficients(f).iter().map(|c| ring.lifted(c)).collect_vec();
    ring.unit_normal(
        &ring.div(f, &ring.gcd(&coefficients.iter().collect_vec(), context)?, context)?,
        context,
    )
}

impl Polynomial {
    /// The greatest term under the ring's order, with its coefficient; 0 for zero.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x", "y"])?.parse("x-3*y^2")?.leading_term()?.to_string(), "-3*y^2");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn leading_term(&self) -> Result<Self> {
        self.ring.computed(|field| {
            field
                .leading_term(&self.value)?
                .map_or(Ok(field.zero()), |(monomial, c)| field.mul(&field.monomial(&monomial), &c))
        })
    }

    /// The division algorithm under the ring's order: a quotient for each divisor, and the remainder.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// let (quotients, remainder) = ring.parse("x^2-y^2+1")?.divide(&[ring.parse("2*x-2*y")?])?;
    /// assert_eq!(format!("{quotients:?} {remainder}"), "[1/2*x+1/2*y] 1");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn divide(&self, divisors: &[Self]) -> Result<(Vec<Self>, Self)> {
        let divisors: Vec<_> = divisors
            .iter()
            .map(|g| self.ring.admit(&g.ring).map(|()| (*g.value).clone()))
            .try_collect()?;
        let division =
            compute(|context| self.ring.fractions(context).long_division(&self.value, &divisors))?;
        Ok((
            division.quotients.into_iter().map(|q| self.ring.element(q)).try_collect()?,
            self.ring.element(division.remainder)?,
        ))
    }

    /// The greatest common divisor, scaled as the members of a basis are.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.parse("6*x^2-6*y^2")?.gcd(&ring.parse("4*x+4*y")?)?.to_string(), "x+y");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        self.ring.admit(&other.ring)?;
        self.ring.computed(|field| {
            let gcd = field.ring.gcd(&[self.numerator(), other.numerator()], field.context)?;
            primitive(field.ring, &gcd, field.context).map(|gcd| field.embed(gcd))
        })
    }

    /// The resultant with respect to a variable.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.parse("x^2-y")?.resultant(&ring.parse("x-2")?, "x")?.to_string(), "-y+4");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self, variable: &str) -> Result<Self> {
        self.ring.admit(&other.ring)?;
        let (v, mut exchange) =
            (self.ring.variable_position(variable)?, (0..self.ring.symbols().len()).collect_vec());
        exchange.swap(0, v);
        let exchanged = |f: &Scaled| Scaled {
            numerator: f.numerator.select(&exchange),
            denominator: f.denominator.clone(),
        };
        self.ring.computed(|field| {
            let (context, degrees) =
                (field.context, [self, other].map(|f| f.numerator().degree(v)));
            let resultant = field.ring.resultant(
                &exchanged(&self.value.0),
                &exchanged(&other.value.0),
                degrees,
                context,
            )?;
            let [first, second] = [
                self.value.1.pow(degrees[1], &Integers, context)?,
                other.value.1.pow(degrees[0], &Integers, context)?,
            ];
            field.fraction(
                exchanged(&resultant),
                field.ring.reduced(field.ring.mul(&first, &second, context)?.into(), context)?,
            )
        })
    }

    /// A rational constant, and the irreducible factors with their multiplicities. A constant that is not rational comes as
    /// the first of the factors.
    ///
    /// ```
    /// let (constant, factors) = rasir::Ring::new(&["x"])?.parse("-2*x^2-4*x-2")?.factor()?;
    /// assert_eq!(format!("{constant} {factors:?}"), "-2 [(x+1, 2)]");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn factor(&self) -> Result<(BigRational, Vec<(Self, u32)>)> {
        let ring = &self.ring.engine.with_order(MonomialOrder::lex(self.ring.nvars()));
        let factors = if ring.is_scalar(self.numerator()) {
            Vec::new()
        } else {
            compute(|context| ring.factors(self.numerator(), context))?
        };
        let mut factors = factors
            .into_iter()
            .filter(|(f, _)| !ring.is_scalar(f))
            .map(|(f, count)| (self.ring.integral(f), count))
            .collect_vec();
        let head = |f: &Self| {
            self.ring.computed(|field| {
                crate::factor::FractionField { ring, ..field }
                    .leading_term(&f.value)
                    .map(|term| term.map_or(field.zero(), |term| term.1))
            })
        };
        let constant = factors
            .iter()
            .try_fold(head(self)?, |rest, (f, count)| &rest / &head(f)?.pow(*count)?)?;
        let rational = constant.as_rational();
        if rational.is_none() {
            factors.insert(0, (constant, 1));
        }
        Ok((rational.unwrap_or_else(|| BigRational::from_integer(1.into())), factors))
    }
}
