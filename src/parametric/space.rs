//! The space of the parameters, and the arithmetic of conditions on them.

use itertools::Itertools;

use super::variety::Decompositions;
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::normal_forms;
use crate::ideal::Ideals;
use crate::poly::{Generator, MonomialOrder, Poly, Ring, divides};
use crate::route::Method;

/// A polynomial in the parameters alone.
pub type Condition = Poly<Integer>;

/// The values of the generators of a field. Its roots count as the last parameters.
#[derive(Clone)]
pub struct Space {
    /// K[A]
    pub ring: Ring,
    /// The ring of the parameters under grevlex, for operations on ideals.
    graded: Ring,
    /// The defining polynomials of the roots.
    pub(super) relations: Vec<Condition>,
    method: Method,
    /// Silent, since the many small bases have nothing to report.
    pub context: Context,
    /// Where the user's progress line goes.
    pub reporter: Context,
    pub(super) decompositions: Decompositions,
}

impl Space {
    /// The space of the coefficients of `ring`, ordered by grevlex.
    pub fn of(ring: &Ring, method: &Method, context: &Context) -> Self {
        let order = MonomialOrder::grevlex(ring.field.generators());
        let graded = Ring::new(ring.field.prime_field().clone(), order);
        Self {
            ring: graded.clone(),
            graded,
            relations: ring.with_order(MonomialOrder::lex(0)).defining_polynomials(),
            method: method.clone(),
            context: context.with_progress(None),
            reporter: context.clone(),
            decompositions: Decompositions::default(),
        }
    }

    /// The space whose bases of conditions are for another order. Regions need grevlex.
    pub fn ordered(self, order: MonomialOrder) -> Self {
        Self { ring: self.ring.with_order(order), ..self }
    }

    pub fn parameters(&self) -> usize {
        self.ring.nvars()
    }

    /// K[X,A] for the ring K(A)[X], with the block order in which every variable exceeds the parameters.
    pub fn whole(&self, ring: &Ring) -> Ring {
        self.ring.with_order(ring.order.then(&self.ring.order))
    }

    pub fn ideals(&self) -> Ideals<'_> {
        Ideals { ring: &self.graded, method: &self.method, context: &self.context }
    }

    /// The result of `run`, unless that takes more work than the `budget`.
    pub fn within<T>(
        &self,
        budget: u64,
        run: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.context.within(budget, |context| run(&self.in_context(context)))
    }

    pub fn in_context(&self, context: &Context) -> Self {
        Self { context: context.clone(), ..self.clone() }
    }

    pub fn product<'c>(
        &self,
        conditions: impl IntoIterator<Item = &'c Condition>,
    ) -> Result<Condition> {
        let times = |product, c| self.ring.mul(&product, c, &self.context);
        conditions.into_iter().try_fold(self.ring.one(), times)
    }

    /// The distinct irreducible factors of a non-zero condition.
    pub fn factors(&self, condition: &Condition) -> Result<Vec<Condition>> {
        if condition.is_constant() {
            return Ok(Vec::new());
        }
        Ok(self.ring.factors(condition, &self.context)?.into_iter().map(|pair| pair.0).collect())
    }

    /// Multiples, by numbers, of those remainders of `conditions` by the Gröbner basis `zero` that are not 0.
    pub fn beyond(&self, conditions: &[Condition], zero: &[Condition]) -> Result<Vec<Condition>> {
        let mut rest = self.remainders(conditions, zero, &self.ring)?;
        rest.retain(|c| !c.is_zero());
        Ok(rest)
    }

    /// Multiples, by numbers, of some polynomials of `ring` with their coefficients reduced by `zero`.
    pub fn modulo(
        &self,
        polynomials: &[Generator],
        zero: &[Condition],
        ring: &Ring,
    ) -> Result<Vec<Generator>> {
        self.remainders(polynomials, &ring.joined(zero, &[]), &self.whole(ring))
    }

    /// As [`Self::modulo`], for a positive multiple.
    pub fn modulo_alike(
        &self,
        f: &Generator,
        zero: &[Condition],
        ring: &Ring,
    ) -> Result<Generator> {
        let (top, bottom) = normal_forms(
            std::slice::from_ref(f),
            &ring.joined(zero, &[]),
            &self.whole(ring),
            &self.context,
        )?
        .swap_remove(0);
        Ok(top.scale(&bottom.coefficients()[0], &Integers))
    }

    /// The remainders of `conditions` by the Gröbner basis `zero`, all times one positive number.
    pub fn remainders_alike(
        &self,
        conditions: &[Condition],
        zero: &[Condition],
    ) -> Result<Vec<Condition>> {
        let forms = normal_forms(conditions, zero, &self.ring, &self.context)?;
        let common =
            forms.iter().fold(Integer::ONE, |common, form| common.lcm(&form.1.coefficients()[0]));
        Ok(forms
            .iter()
            .map(|(top, bottom)| top.scale(&(&common / &bottom.coefficients()[0]), &Integers))
            .collect())
    }

    fn remainders(
        &self,
        polynomials: &[Generator],
        basis: &[Generator],
        ring: &Ring,
    ) -> Result<Vec<Generator>> {
        let heads = basis.iter().map(|g| ring.head(g)).collect_vec();
        let mut monomials = polynomials.iter().flat_map(Poly::monomials);
        if !monomials.any(|monomial| heads.iter().any(|head| divides(head, monomial))) {
            return Ok(polynomials.to_vec());
        }
        let forms = normal_forms(polynomials, basis, ring, &self.context)?;
        Ok(forms.into_iter().map(|(numerator, _)| numerator).collect())
    }

    /// Whether the ideal of the Gröbner basis `zero` holds all `conditions`. Most refusals need only the heads.
    pub fn implies(&self, zero: &[Condition], conditions: &[Condition]) -> Result<bool> {
        let open = conditions.iter().filter(|c| !c.is_zero() && !zero.contains(c));
        let heads = zero.iter().map(|g| self.ring.head(g)).collect_vec();
        let is_reducible = |c: &Condition| {
            let own = self.ring.head(c);
            heads.iter().any(|head| divides(head, own))
        };
        Ok(open.clone().all(is_reducible)
            && self.beyond(&open.cloned().collect_vec(), zero)?.is_empty())
    }
}

/// How hard some conditions are to read.
pub fn complexity(conditions: &[Condition]) -> (usize, u64, usize) {
    let degrees = conditions.iter().map(Condition::total_degree).sum();
    (conditions.len(), degrees, conditions.iter().map(Condition::len).sum())
}
