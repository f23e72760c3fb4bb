//! The discriminant of a polynomial in one of its variables.

use crate::arith::{Integers, Rational};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Poly, Ring, Scaled};

impl Ring {
    /// `(-1)^(n(n-1)/2) * Res(f, f') / c` for the degree n and the leading coefficient c in the first variable. The
    /// derivative counts as having degree n-1 in every characteristic. A constant has discriminant 0.
    pub fn discriminant(&self, f: &Scaled, context: &Context) -> Result<Scaled> {
        let (degree, slope) =
            (f.numerator.degree(0), self.residue(f.numerator.derivative(0, &Integers)));
        if slope.is_zero() {
            return Ok(Poly::zero(self.width()).into());
        }
        let part = |part| Scaled::new(part, f.denominator.clone());
        let resultant = self.resultant(f, &part(slope), [degree, degree - 1], context)?;
        let quotient =
            self.quotient(&resultant, &part(f.numerator.leading_coefficient_in(0)), context)?;
        let sign = Rational::from_integer(if degree % 4 < 2 { 1 } else { -1 }.into());
        self.reduced(quotient.ok_or(Error::InexactDivision)?.times(&sign), context)
    }
}
