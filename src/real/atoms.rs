//! The sign of any polynomial as a formula in irreducible ones.
//!
//! A factor that is seen to be a sum of squares gives way to the equations of its zeros, whose degrees are lower.

use itertools::Itertools;

use super::workspace::{Factor, Factored, Workspace};
use crate::arith::{Integer, Integers};
use crate::context::seeded_by;
use crate::error::Result;
use crate::logic::{Proposition, Signs};
use crate::poly::{Generator, PointPowers};

/// At so many points a factor must have one sign, before squares are completed in it.
const PROBES: usize = 6;

impl Workspace {
    /// The proposition with each variable at its one of the `places`.
    pub fn factored(&self, proposition: &Proposition, places: &[usize]) -> Result<Factored> {
        let renamed = proposition.renamed(&|f| f.remap(self.width(), places), &|v| places[v]);
        renamed.map_atoms(&mut |f, signs| self.atom(f, signs))
    }

    /// The formula that `f` has one of these `signs`.
    pub fn atom(&self, f: &Generator, signs: Signs) -> Result<Factored> {
        let powers = self.factors(f)?;
        if powers.factors.is_empty() || matches!(signs, Signs::NONE | Signs::ANY) {
            return Ok(Factored::constant(powers.sign.meets(signs)));
        }
        let (signs, mut zeros, mut odd) = (signs.times(powers.sign), Vec::new(), Vec::new());
        for (factor, exponent) in &powers.factors {
            match self.semidefinite.get_or(factor, || self.zeros_if_semidefinite(factor))? {
                Some(own) => zeros.push(own),
                None if exponent % 2 == 1 && signs.is_ordered() => odd.push(factor.clone()),
                None => zeros.push(Factored::Atom(factor.clone(), Signs::ZERO)),
            }
        }
        let (zero, rest) = (Factored::or(zeros), signs_of_product(&odd, signs));
        Ok(if signs.is_strict() {
            Factored::and([zero.negated(), rest])
        } else {
            Factored::or([zero, rest])
        })
    }

    fn zeros_if_semidefinite(&self, f: &Factor) -> Result<Option<Factored>> {
        if f.degrees.iter().any(|degree| degree % 2 == 1) {
            return Ok(None);
        }
        let mut random = seeded_by(&f.poly);
        let mut probe = || {
            let point = f.degrees.iter().map(|_| Integer::from(random.i32(-4..=4))).collect_vec();
            PointPowers::new(&Integers, &point, &f.degrees).value(&f.poly)
        };
        // The first term dominates somewhere, so the one sign can only be positive.
        if (0..PROBES).any(|_| probe().is_negative()) {
            return Ok(None);
        } else if f.poly.terms().all(|(monomial, c)| {
            !c.is_negative() && monomial.iter().all(|exponent| exponent % 2 == 0)
        }) {
            let zeros: Vec<_> = f
                .poly
                .monomials()
                .map(|monomial| self.atom(&Generator::term(monomial, Integer::ONE), Signs::ZERO))
                .try_collect()?;
            return Ok(Some(Factored::and(zeros)));
        }
        let Some(&v) = f
            .variables
            .iter()
            .find(|&&v| f.degrees[v] == 2 && f.poly.leading_coefficient_in(v).is_constant())
        else {
            return Ok(None);
        };
        let rest = self.quadratic_discriminant(&f.poly, v)?.neg(&Integers);
        if f.poly.leading_coefficient_in(v).coefficients()[0].is_negative()
            || self.atom(&rest, Signs::NONNEGATIVE)?.truth() != Some(true)
        {
            return Ok(None);
        }
        let zeros = [
            self.atom(&f.poly.derivative(v, &Integers), Signs::ZERO)?,
            self.atom(&rest, Signs::ZERO)?,
        ];
        Ok(Some(Factored::and(zeros)))
    }

    /// The formula with `map` of each polynomial that holds the variable in its place.
    pub fn substituted(
        &self,
        formula: &Factored,
        variable: usize,
        map: impl Fn(&Factor, Signs) -> Result<Factored>,
    ) -> Result<Factored> {
        formula.map_atoms(&mut |f, signs| {
            if f.holds(variable) { map(f, signs) } else { Ok(Factored::Atom(f.clone(), signs)) }
        })
    }
}

/// For the `signs` of an order relation, unless there are no factors. Halving keeps the length quadratic in their number.
fn signs_of_product(factors: &[Factor], signs: Signs) -> Factored {
    match factors {
        [] => Factored::constant(signs.meets(Signs::POSITIVE)),
        [only] => Factored::Atom(only.clone(), signs),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            let up = Signs::POSITIVE | signs & Signs::ZERO;
            Factored::or([(up, signs), (-up, -signs)].map(|(s, t)| {
                Factored::and([signs_of_product(left, s), signs_of_product(right, t)])
            }))
        }
    }
}
