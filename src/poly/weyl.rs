//! The rules by which variables commute: all of them do, or they generate a Weyl algebra.
//!
//! A monomial stands for the product in which each derivation is to the right of its coordinate. A
//! relation `d*x = x*d + c` has a monomial `c`: 1 in the Weyl algebra, `h^2` in its homogenised
//! form, and `x` where `d` is the Euler operator of `x`. No other variable of a relation is in `c`.

use std::sync::Arc;

use super::{MonomialOrder, Poly, checked_exponent};
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::{Error, Result};

/// `derivation*coordinate = coordinate*derivation + commutator`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Commutator {
    pub coordinate: usize,
    pub derivation: usize,
    /// A monomial, as pairs of a variable and its exponent.
    pub commutator: Vec<(usize, u32)>,
}

/// Variables commute unless a relation says otherwise.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Commutation {
    relations: Arc<[Commutator]>,
    /// In a [`super::FreeModule`], the variable whose exponent tells the position of a term.
    position: Option<usize>,
}

impl Commutation {
    pub fn new(relations: impl IntoIterator<Item = Commutator>) -> Self {
        Self { relations: relations.into_iter().collect(), position: None }
    }

    /// Coordinates, then as many derivations. If a variable is left over, it is `h`.
    pub fn weyl(nvars: usize) -> Self {
        Self::weighted_weyl(nvars, &[])
    }

    /// The Weyl algebra with the powers of `h` that make the relations homogeneous for these `weights`, as
    /// far as there are such. Missing weights are 1.
    pub fn weighted_weyl(nvars: usize, weights: &[u64]) -> Self {
        let weight = |v: usize| weights.get(v).copied().unwrap_or(1);
        Self::new((0..nvars / 2).map(|coordinate| {
            let (derivation, h) = (nvars / 2 + coordinate, nvars - 1);
            let both = weight(coordinate) + weight(derivation);
            let power = both.checked_div(weight(h)).filter(|power| power * weight(h) == both);
            let power = power.and_then(|power| u32::try_from(power).ok()).unwrap_or(2);
            let commutator = if nvars % 2 == 1 { vec![(h, power)] } else { Vec::new() };
            Commutator { coordinate, derivation, commutator }
        }))
    }

    pub fn relations(&self) -> &[Commutator] {
        &self.relations
    }

    pub fn is_commutative(&self) -> bool {
        self.relations.is_empty()
    }

    pub(super) fn with_positions(&self, variable: usize) -> Self {
        Self { position: Some(variable), ..self.clone() }
    }

    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// Whether the polynomials are those of a commutative ring, and not operators or vectors.
    pub fn is_plain(&self) -> bool {
        self.is_commutative() && self.position.is_none()
    }

    /// The same relations after each variable `v` has become `place(v)`.
    pub fn moved(&self, place: impl Fn(usize) -> usize) -> Self {
        let relations = self.relations.iter().map(|relation| Commutator {
            coordinate: place(relation.coordinate),
            derivation: place(relation.derivation),
            commutator: relation.commutator.iter().map(|&(v, e)| (place(v), e)).collect(),
        });
        Self { relations: relations.collect(), position: self.position.map(&place) }
    }

    /// By how much the degree of each commutator falls short, unless one is too high.
    fn falls(&self, weights: &[u64]) -> Option<Vec<u32>> {
        let fall = |relation: &Commutator| {
            let own: u64 =
                relation.commutator.iter().map(|&(v, e)| weights[v] * u64::from(e)).sum();
            let both = weights[relation.coordinate] + weights[relation.derivation];
            checked_exponent(both.checked_sub(own)?).ok()
        };
        self.relations.iter().map(fall).collect()
    }

    /// Whether products of homogeneous elements are homogeneous.
    pub fn is_graded(&self, weights: &[u64]) -> bool {
        self.falls(weights).is_some_and(|falls| falls.iter().all(|&fall| fall == 0))
    }

    /// The graded algebra with one more variable, of weight 1, after those that have `weights`.
    pub fn homogenised(&self, weights: &[u64]) -> Option<Self> {
        let lift = |(relation, fall): (&Commutator, u32)| {
            let mut relation = relation.clone();
            relation.commutator.push((weights.len(), fall));
            relation
        };
        Some(Self {
            relations: self.relations.iter().zip(self.falls(weights)?).map(lift).collect(),
            ..*self
        })
    }

    /// Fails unless the head of a product is the product of the heads.
    pub fn check_admissible(&self, order: &MonomialOrder) -> Result<()> {
        for Commutator { coordinate, derivation, commutator } in self.relations() {
            let (mut both, mut own) = (vec![0; order.nvars()], vec![0; order.nvars()]);
            (both[*coordinate], both[*derivation]) = (1, 1);
            commutator.iter().for_each(|&(v, e)| own[v] += e);
            if order.compare(&both, &own).is_le() {
                return Err(Error::InvalidOrder(format!(
                    "the order is not admissible for the homogenised Weyl algebra: the product of \
                     variables {} and {} must be greater than the square of the last one",
                    coordinate + 1,
                    derivation + 1
                )));
            }
        }
        Ok(())
    }

    /// Whether `left*right` is the commutative product of these monomials.
    pub fn commute(&self, left: &[u32], right: &[u32]) -> bool {
        self.relations().iter().all(|r| left[r.derivation] == 0 || right[r.coordinate] == 0)
    }

    /// The terms of the product of two monomials, by Leibniz's rule. The commutative product is first.
    pub fn monomial_product(
        &self,
        left: &[u32],
        right: &[u32],
        context: &Context,
    ) -> Result<Vec<(Vec<u32>, Integer)>> {
        let sum = |(&a, &b): (&u32, &u32)| checked_exponent(u64::from(a) + u64::from(b));
        let mut terms: Vec<(Vec<u32>, _)> =
            vec![(left.iter().zip(right).map(sum).collect::<Result<_>>()?, Integer::ONE)];
        for &Commutator { coordinate, derivation, ref commutator } in self.relations() {
            let (order, kept) = (left[derivation], commutator.iter().any(|c| c.0 == coordinate));
            let power = |k: u32| right[coordinate] - if kept { 0 } else { k };
            for index in 0..terms.len() {
                let (mut monomial, mut factor) = terms[index].clone();
                for k in (0..order).take_while(|&k| power(k) > 0) {
                    context.spend(100)?;
                    factor = factor * Integer::from(u64::from(order - k) * u64::from(power(k)))
                        / Integer::from(u64::from(k + 1));
                    monomial[coordinate] -= 1;
                    monomial[derivation] -= 1;
                    for (v, e) in commutator {
                        monomial[*v] = sum((&monomial[*v], e))?;
                    }
                    terms.push((monomial.clone(), factor.clone()));
                }
            }
        }
        Ok(terms)
    }

    /// The product `left*right`.
    pub fn product(
        &self,
        left: &Poly<Integer>,
        right: &Poly<Integer>,
        context: &Context,
    ) -> Result<Poly<Integer>> {
        if self.is_commutative() {
            return left.mul(right, &Integers, context);
        }
        let mut product = Poly::zero(left.nvars());
        for (m, a) in left.terms() {
            let mut terms = Vec::new();
            for (n, b) in right.terms() {
                let (expanded, c) = (self.monomial_product(m, n, context)?, a * b);
                terms
                    .extend(expanded.into_iter().map(|(monomial, factor)| (monomial, factor * &c)));
            }
            context.check()?;
            product = product.add(&Poly::from_terms(left.nvars(), terms, &Integers), &Integers);
        }
        Ok(product)
    }
}
