//! The division algorithm and S-polynomials as the textbook has them ([CLO15], 2.3 and 2.6): over the field of
//! the coefficients, so that nothing is scaled. Denominators are free of the ring's variables.

use itertools::Itertools;

use super::{FractionField, LowestTerms};
use crate::error::{Error, Result};
use crate::poly::{Cancellation, Divisors, Exponents, Reach, remainder};

/// What becomes of the leading term of what is left of the dividend.
pub struct DivisionStep {
    /// The first divisor whose leading term divides it. Without one, it goes to the remainder.
    pub divisor: Option<usize>,
    /// The term that joins that divisor's quotient, or the remainder.
    pub term: LowestTerms,
    /// The monomial of the leading term.
    monomial: Exponents,
}

/// `dividend = sum(quotients[i]*divisors[i]) + remainder`
pub struct LongDivision {
    pub quotients: Vec<LowestTerms>,
    pub remainder: LowestTerms,
    pub steps: Vec<DivisionStep>,
}

/// A coefficient; none stands for zero.
type OptionalCoefficient = Option<LowestTerms>;

/// The non-zero divisors, each with its place among all, and the steps so far.
struct FieldDivisors<'a> {
    field: FractionField<'a>,
    divisors: Vec<(usize, Vec<(Exponents, OptionalCoefficient)>)>,
    steps: Vec<DivisionStep>,
}

impl Divisors for FieldDivisors<'_> {
    type Coefficient = OptionalCoefficient;
    type Error = Error;

    fn heads(&self) -> impl Iterator<Item = &[u32]> {
        self.divisors.iter().map(|(_, terms)| &terms[0].0[..])
    }

    fn terms(&self, divisor: usize) -> Result<&[(Exponents, OptionalCoefficient)]> {
        Ok(&self.divisors[divisor].1)
    }

    fn settle(&self, sum: OptionalCoefficient) -> Result<Option<OptionalCoefficient>> {
        Ok(sum.filter(|sum| !sum.0.numerator.is_zero()).map(Some))
    }

    fn cancel(
        &mut self,
        coefficient: &OptionalCoefficient,
        divisor: usize,
        shift: &[u32],
    ) -> Result<Cancellation<OptionalCoefficient>> {
        let (field, (place, terms)) = (self.field, &self.divisors[divisor]);
        let (top, lead) =
            coefficient.as_ref().zip(terms[0].1.as_ref()).ok_or(Error::DivisionByZero)?;
        let factor = field.div(top, lead)?;
        let monomial = shift.iter().zip(&terms[0].0).map(|(a, b)| a + b).collect();
        self.steps.push(DivisionStep {
            divisor: Some(*place),
            term: field.mul(&factor, &field.monomial(shift))?,
            monomial,
        });
        Ok(Cancellation { scale: None, factor: Some(field.neg(&factor)) })
    }

    fn scale(&self, _: &mut OptionalCoefficient, _: &OptionalCoefficient) -> Result<()> {
        unreachable!("no step over a field asks for a scale")
    }

    fn add_product(
        &self,
        sum: &mut OptionalCoefficient,
        a: &OptionalCoefficient,
        b: &OptionalCoefficient,
    ) -> Result<()> {
        if let Some((a, b)) = a.as_ref().zip(b.as_ref()) {
            let product = self.field.mul(a, b)?;
            *sum = Some(
                sum.as_ref().map_or(Ok(product.clone()), |sum| self.field.add(sum, &product))?,
            );
        }
        Ok(())
    }
}

impl FractionField<'_> {
    /// Divides by the first of the `divisors` that applies, term by term. A divisor that is zero never applies.
    pub fn long_division(
        &self,
        dividend: &LowestTerms,
        divisors: &[LowestTerms],
    ) -> Result<LongDivision> {
        let terms = |f| {
            Ok::<_, Error>(
                self.terms(f)?
                    .into_iter()
                    .map(|(monomial, c)| (monomial.into(), Some(c)))
                    .collect_vec(),
            )
        };
        let non_zero = divisors.iter().enumerate().filter(|(_, g)| !g.0.numerator.is_zero());
        let listed =
            non_zero.map(|(place, g)| terms(g).map(|terms| (place, terms))).try_collect()?;
        let mut running = FieldDivisors { field: *self, divisors: listed, steps: Vec::new() };
        let rest = remainder(terms(dividend)?, &mut running, &self.ring.order, Reach::Full)?;
        let mut steps = running.steps;
        for (monomial, c) in rest {
            let term = self.mul(&c.unwrap_or_else(|| self.zero()), &self.monomial(&monomial))?;
            steps.push(DivisionStep { divisor: None, term, monomial });
        }
        steps.sort_by(|a, b| self.ring.order.compare(&b.monomial, &a.monomial));
        let total = |divisor| {
            self.sum(
                steps
                    .iter()
                    .filter(|step| step.divisor == divisor)
                    .map(|step| Ok(step.term.clone())),
            )
        };
        Ok(LongDivision {
            quotients: (0..divisors.len()).map(Some).map(total).try_collect()?,
            remainder: total(None)?,
            steps,
        })
    }

    /// `f*m/LT(f) - g*m/LT(g)`, for the least common multiple `m` of the leading monomials; none if `f` or `g` is zero.
    pub fn s_polynomial(&self, f: &LowestTerms, g: &LowestTerms) -> Result<Option<LowestTerms>> {
        let Some((first, second)) = self.leading_term(f)?.zip(self.leading_term(g)?) else {
            return Ok(None);
        };
        let multiple = |f, own: &(Vec<u32>, LowestTerms), other: &[u32]| {
            let shift = own
                .0
                .iter()
                .zip(other)
                .map(|(own, other)| other.saturating_sub(*own))
                .collect_vec();
            self.mul(&self.div(f, &own.1)?, &self.monomial(&shift))
        };
        self.sub(&multiple(f, &first, &second.0)?, &multiple(g, &second, &first.0)?).map(Some)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::context::Context;
    use crate::poly::tests::polys;
    use crate::poly::{Field, MonomialOrder, Ring, divides};

    proptest! {
        #![proptest_config(crate::seeded(40))]

        #[test]
        fn a_division_adds_up_and_leaves_nothing_to_divide(
            given in prop::collection::vec(polys(3, 4, 2, 3), 3),
            p in prop::sample::select(vec![0, 5]),
            parameters in 0..2usize,
        ) {
            let ring = &Ring::new(Field::of_characteristic(p.into()).with_parameters(parameters), MonomialOrder::lex(3 - parameters));
            let field = FractionField { ring, context: &Context::default() };
            let given = given.into_iter().map(|f| field.embed(ring.residue(f))).collect_vec();
            let LongDivision { quotients, remainder, .. } = field.long_division(&given[0], &given[1..])?;
            let products = quotients.iter().zip(&given[1..]).map(|(q, g)| field.mul(q, g));
            prop_assert_eq!(&field.add(&field.sum(products)?, &remainder)?, &given[0]);
            for (head, _) in given[1..].iter().filter_map(|g| field.leading_term(g).unwrap()) {
                prop_assert!(field.terms(&remainder)?.iter().all(|term| !divides(&head, &term.0)));
            }
        }
    }
}
