//! Conjunctions of polynomial equations and inequalities.

use std::cmp::Ordering;

use itertools::Itertools;

use super::Solution;
use crate::arith::Integers;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::{Ideal, Ideals};
use crate::logic::{Proposition, Signs};
use crate::poly::Generator;

/// How a polynomial compares with 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Zero,
    NonZero,
    Positive,
    NonNegative,
}

impl Relation {
    /// The condition that `f` has these `signs`, which are neither all nor none.
    pub fn of(f: &Generator, signs: Signs) -> (Generator, Self) {
        match signs {
            Signs::NEGATIVE | Signs::NONPOSITIVE => Self::of(&f.neg(&Integers), -signs),
            Signs::ZERO => (f.clone(), Self::Zero),
            Signs::NONZERO => (f.clone(), Self::NonZero),
            _ => (f.clone(), if signs.is_strict() { Self::Positive } else { Self::NonNegative }),
        }
    }
}

/// Conditions that must all hold.
#[derive(Clone, Debug, Default)]
pub struct Conjunction(pub Vec<(Generator, Relation)>);

impl Conjunction {
    fn sides(&self, relations: &[Relation]) -> Vec<Generator> {
        let chosen = self.0.iter().filter(|(_, relation)| relations.contains(relation));
        chosen.map(|(f, _)| f.clone()).collect()
    }

    /// The proposition that one of the `alternatives` holds.
    pub fn any_of(alternatives: &[Self]) -> Proposition {
        Proposition::or(alternatives.iter().map(Self::proposition))
    }

    fn proposition(&self) -> Proposition {
        let signs = [Signs::ZERO, Signs::NONZERO, Signs::POSITIVE, Signs::NONNEGATIVE];
        Proposition::and(
            self.0
                .iter()
                .map(|(f, relation)| Proposition::Atom(f.clone(), signs[*relation as usize])),
        )
    }

    pub fn equations(&self) -> Vec<Generator> {
        self.sides(&[Relation::Zero])
    }

    /// The polynomials that must not vanish.
    pub fn nonzero(&self) -> Vec<Generator> {
        self.sides(&[Relation::NonZero, Relation::Positive])
    }

    /// Whether an order relation occurs.
    pub fn is_ordered(&self) -> bool {
        self.0
            .iter()
            .any(|(_, relation)| matches!(relation, Relation::Positive | Relation::NonNegative))
    }

    /// The ideal of the equations, without the components on which something vanishes that must not.
    pub fn closure<'a>(&self, ring: Ideals<'a>) -> Result<Ideal<'a>> {
        let mut ideal = ring.ideal(&self.equations())?;
        if ideal.contains_any(&self.nonzero())? {
            return ring.ideal(&[ring.one()]);
        }
        for factor in self.nonzero_factors(ring)? {
            ideal = ideal.saturation_by(&factor)?;
        }
        Ok(ideal)
    }

    /// The distinct irreducible factors of the polynomials that must not vanish.
    pub(super) fn nonzero_factors(&self, ring: Ideals) -> Result<Vec<Generator>> {
        let factors: Vec<_> =
            self.nonzero().iter().map(|f| ring.factors(f)).flatten_ok().try_collect()?;
        Ok(factors.into_iter().map(|pair| pair.0).unique().collect())
    }

    /// The disjoint conjunctions in which each weak inequality is an equation or is strict.
    pub(super) fn strata(&self) -> impl Iterator<Item = Self> {
        let cases = |(f, relation): &(Generator, Relation)| match relation {
            Relation::NonNegative => {
                vec![(f.clone(), Relation::Zero), (f.clone(), Relation::Positive)]
            }
            _ => vec![(f.clone(), *relation)],
        };
        self.0.iter().map(cases).multi_cartesian_product().map(Self)
    }

    pub(super) fn inequalities_hold_at(&self, point: &Solution, context: &Context) -> Result<bool> {
        for (f, relation) in &self.0 {
            let holds = match relation {
                Relation::Zero => true,
                Relation::NonZero if !point.is_real() => {
                    !point.satisfies(std::slice::from_ref(f), context)?
                }
                Relation::NonZero => point.sign(f, context)?.is_ne(),
                Relation::Positive => point.sign(f, context)? == Ordering::Greater,
                Relation::NonNegative => point.sign(f, context)?.is_ge(),
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn holds_at(&self, point: &Solution, context: &Context) -> Result<bool> {
        Ok(self.inequalities_hold_at(point, context)?
            && point.satisfies(&self.equations(), context)?)
    }
}
