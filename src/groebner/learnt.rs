//! F4 over Q in two phases: a run modulo one prime that records its trace, and the lifting of that
//! trace ([Tra88]).

use super::basis::{Element, PartialBasis, Preference};
use super::convert::{Coefficients, export};
use super::criterion::obligations;
use super::f4::{self, F4, Matrix};
use super::hilbert::{HilbertNumerator, head_numerator};
use super::input::{Input, store};
use super::members::{Compact, Members};
use super::modular::{Exact, Replay, Trace};
use super::pairs::Selection;
use super::quotient::{FiniteAlgebra, MAX_DIMENSION};
use super::run::Ending;
use super::statistics::Counter;
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, PrimeField};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::{Image, Primes};
use crate::poly::{Field, Generator, Ring, Univariates};

/// How a trace is learnt.
#[derive(Clone, Copy)]
pub struct Learning<'a> {
    pub selection: Selection,
    /// The Hilbert series of homogeneous input, if it is known.
    pub series: Option<&'a HilbertNumerator>,
    /// Whether all elements on the way will be lifted, and not just the last ones. Old reducers
    /// then serve best, since their coefficients are short; otherwise short reducers do, since
    /// their matrices are small.
    pub will_replay: bool,
    pub ending: Ending,
}

/// A basis modulo a prime, and the trace that leads to it.
pub struct Learnt<'a> {
    basis: PartialBasis,
    trace: Trace<'a>,
    generators: usize,
    wanted: Vec<Element>,
    /// Whether some element has a lower degree than it would have in a homogenised run.
    pub falls: bool,
}

/// Runs F4 modulo the prime of `field`, and hands the outcome to `then`, which lifts it by `primes`.
pub fn learn<T>(
    input: Input,
    learning: Learning,
    (field, primes): (LaneField, &Primes),
    mut then: impl FnMut(Learnt) -> Result<T>,
) -> Result<T> {
    debug_assert_eq!(input.ring.field, Field::Rationals);
    let (Learning { selection, series, will_replay, ending }, context) = (learning, input.context);
    input.in_engine(|mut basis, coefficients| {
        basis.preference = match (input.ring.order.is_graded(), will_replay) {
            (false, _) => Preference::OldestOfAll,
            (true, true) => Preference::Oldest,
            (true, false) => Preference::Shortest,
        };
        let mut trace = Trace::new(store(coefficients, Some(primes.clone())), field, context)?;
        let run = || F4 { selection, series }.run(&mut basis, &mut trace, context);
        Counter::CandidateTime.timing(context, run)?;
        let generators = input.polynomials.len();
        let mut new = basis.shapes[generators..].iter();
        let falls = new.any(|shape| shape.sugar > basis.table.degree(shape.support[0]));
        if ending == Ending::Reduced {
            f4::inter_reduce(&mut basis, &mut trace, context)?;
        }
        let wanted = ending.elements(&basis)?;
        then(Learnt { basis, trace, generators, wanted, falls })
    })
}

impl Learnt<'_> {
    /// The numerator of the Hilbert series of the heads.
    pub fn series(&self, context: &Context) -> Result<HilbertNumerator> {
        head_numerator(&self.basis, context)
    }

    /// How many variables have a power among the heads.
    pub fn bounded_variables(&self) -> usize {
        let layout = self.basis.layout();
        let is_power = |head| layout.exponents(head).filter(|&e| e > 0).count() == 1;
        self.basis.heads.members(layout).filter(|member| is_power(member.1)).count()
    }

    /// Keeps just the members whose heads are free of the first `count` variables.
    pub fn eliminate(&mut self, count: usize) {
        let (basis, layout) = (&self.basis, self.basis.layout());
        self.wanted
            .retain(|&e| layout.exponents(basis.head(e)).take(count).all(|power| power == 0));
    }

    /// Buchberger's criterion modulo the prime, since randomised elimination proves nothing.
    pub fn is_basis_modulo_prime(&mut self, context: &Context) -> Result<bool> {
        let generators = self.basis.elements().take(self.generators).collect();
        for batch in obligations(&mut self.basis, generators, true, context)? {
            if !self.trace.vanishes(&Matrix::of_pairs(&mut self.basis, &batch, context)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether most of the run was too sparse for the lane kernel.
    pub fn is_sparse(&self) -> bool {
        self.trace.is_sparse()
    }

    /// The quotient by the reduced basis modulo any prime, if linear algebra can take it. `ring` is
    /// that of the run.
    pub fn into_quotients(self, ring: &Ring, context: &Context) -> Result<Option<Quotients>> {
        let (replay, field, factors) = self.trace.into_replay(&self.wanted);
        let members = Members::from(Compact::new(self.basis, &self.wanted, field, factors)?);
        let image = &ring.with_field(Field::Prime(field.modulus().into()));
        let dimension = FiniteAlgebra::dimension_of(&members.heads(image), image, context)?;
        if dimension.is_none_or(|dimension| dimension > MAX_DIMENSION.into()) {
            return Ok(None);
        }
        Ok(Some(Quotients { learnt: FiniteAlgebra::new(&members, image, context)?, replay }))
    }

    /// The members over Q, reconstructed from replays modulo further primes. Nothing is proved.
    pub fn candidate(self, context: &Context) -> Result<Vec<Generator>> {
        let lift = || self.trace.candidate(&self.wanted, context);
        polynomials(
            &self.basis,
            &self.wanted,
            Counter::CandidateTime.timing(context, lift)?,
            context,
        )
    }

    /// The members over Q, each step on the way to which is proved. So they lie in the ideal.
    pub fn replay(self, context: &Context) -> Result<Vec<Generator>> {
        let exact = self.trace.replay_over_rationals(&self.wanted, context)?;
        polynomials(&self.basis, &self.wanted, exact, context)
    }
}

/// The finite quotients that a trace gives modulo different primes. Their standard monomials span the
/// true quotients there.
pub struct Quotients {
    /// Modulo the learning prime.
    pub learnt: FiniteAlgebra,
    pub replay: Replay,
}

impl Quotients {
    /// The image of the univariate representation in a linear form, if the prime is lucky and keeps
    /// the solutions apart.
    pub fn form_modulo(
        &self,
        form: &[Integer],
        field: &PrimeField,
        context: &Context,
    ) -> Result<Option<Image<()>>> {
        let lanes = LaneField::new(field.modulus()).ok_or(Error::UnluckyPrime)?;
        let Some(factors) = self.replay.modulo(&lanes, context)? else { return Ok(None) };
        let is_simple = |eliminant: &[u64]| Univariates(field).is_squarefree(eliminant, context);
        self.learnt.with_image(lanes, factors).form_modulo(
            self.learnt.all_solutions(form),
            field,
            is_simple,
            context,
        )
    }
}

fn polynomials(
    basis: &PartialBasis,
    elements: &[Element],
    mut exact: Exact,
    context: &Context,
) -> Result<Vec<Generator>> {
    export(
        basis,
        elements,
        |e| Coefficients::Numbers(std::mem::take(&mut exact[e as usize])),
        context,
    )
}
