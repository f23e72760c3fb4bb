//! F4 in characteristic 0, in two phases: a run modulo one prime that records its trace, and the lifting of
//! that trace ([Tra88]). Parameters have random values in that run.

use std::sync::Arc;

use super::basis::{Element, PartialBasis, Preference};
use super::candidate::Candidate;
use super::convert::{CoefficientList, Unpacker, export};
use super::criterion::obligations;
use super::f4::{self, F4, MacaulayMatrix};
use super::hilbert::{HilbertNumerator, head_numerator};
use super::homogenise::dehomogenise_elements;
use super::input::Input;
use super::members::{Compact, Members};
use super::modular::{Derivable, Replay, Trace};
use super::pairs::Selection;
use super::quotient::{FiniteAlgebra, MAX_DIMENSION};
use super::run::Ending;
use super::statistics::Counter;
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, PrimeField};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::{Claim, Image, Primes};
use crate::poly::{Field, Generator, MonomialOrder, Ring, Univariates};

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
    /// Whether the whole matrices are kept for a certificate, as far as memory allows. The run is for a whole basis,
    /// under an order that is graded or from homogeneous generators.
    pub keeps_matrices: bool,
    pub ending: Ending,
}

/// A basis modulo a prime, and the trace that leads to it.
pub struct Learnt<'a> {
    pub(super) basis: PartialBasis,
    pub(super) trace: Trace<'a>,
    pub(super) wanted: Vec<Element>,
    pub(super) parameters: usize,
    /// The primes that lift the trace.
    primes: Primes,
    /// The total degree of each generator.
    degrees: Vec<u64>,
    /// Whether some element has a lower degree than it would have in a homogenised run.
    pub falls: bool,
    /// The work of the run.
    pub(super) work: u64,
}

/// Runs F4 modulo the prime of `field`, and hands the outcome to `then`, which lifts it by `primes`.
pub fn learn<T>(
    input: Input,
    learning: Learning,
    (field, primes): (LaneField, &Primes),
    mut then: impl FnMut(Learnt) -> Result<T>,
) -> Result<T> {
    debug_assert!(input.ring.characteristic().is_zero());
    let (Learning { selection, series, will_replay, keeps_matrices, ending }, context) =
        (learning, input.context);
    let parameters = input.ring.field.parameters();
    input.in_engine(|mut basis, coefficients| {
        basis.preference = match (input.ring.order.is_graded(), will_replay) {
            (false, _) => Preference::OldestOfAll,
            (true, true) => Preference::Oldest,
            (true, false) => Preference::Shortest,
        };
        basis.spells_out = true;
        let degrees: Vec<_> = basis.elements().map(|element| basis.total_degree(element)).collect();
        let mut trace = Trace::new(coefficients, parameters, field, context)?;
        trace.matrices = keeps_matrices.then(Vec::new);
        let run = |context: &Context| {
            F4 { selection, series, shortens_end: false }.run(&mut basis, &mut trace, context)
        };
        let ((), work) = Counter::CandidateTime.timing(context, || context.tallied(run))?;
        let mut new = basis.shapes[degrees.len()..].iter();
        let falls = new.any(|shape| shape.sugar > shape.degree);
        if ending == Ending::Reduced {
            f4::inter_reduce(&mut basis, &mut trace, context)?;
        }
        let wanted = ending.elements(&basis)?;
        then(Learnt {
            basis,
            trace,
            wanted,
            parameters,
            primes: primes.clone(),
            degrees,
            falls,
            work,
        })
    })
}

impl<'a> Learnt<'a> {
    /// The numerator of the Hilbert series of the heads.
    pub fn series(&self, context: &Context) -> Result<HilbertNumerator> {
        head_numerator(&self.basis, context)
    }

    /// How many variables have a power among the heads.
    pub fn bounded_variables(&self) -> usize {
        self.basis.bounded_variables()
    }

    /// Keeps just the members whose heads are free of the first `count` variables.
    pub fn eliminate(&mut self, count: usize) {
        let (basis, layout) = (&self.basis, self.basis.layout());
        self.wanted
            .retain(|&e| layout.exponents(basis.head(e)).take(count).all(|power| power == 0));
    }

    /// Turns the members of a homogenised run into a minimal basis under the original `order`.
    pub fn dehomogenise(&mut self, order: &MonomialOrder) -> Result<()> {
        let kept = self.generators().chain(self.wanted.iter().copied());
        self.basis = dehomogenise_elements(&self.basis, kept, order)?;
        self.basis.minimalise(std::mem::take(&mut self.wanted));
        (self.wanted, self.falls) = (self.basis.active(), true);
        Ok(())
    }

    /// Reduces the tails of the members. The trace goes on, so that only the final coefficients are lifted.
    pub fn reduce(&mut self, context: &Context) -> Result<()> {
        if !self.basis.layout().order().is_graded() {
            self.basis.preference = Preference::LeastEcart;
        }
        self.basis.minimalise(std::mem::take(&mut self.wanted));
        f4::inter_reduce(&mut self.basis, &mut self.trace, context)?;
        self.wanted = self.basis.active();
        Ok(())
    }

    /// About the number of products in a replay.
    pub fn products(&self) -> u64 {
        self.trace.replay.products()
    }

    /// Whether a replay modulo a long prime takes less work than the matrix of the criterion is likely to. After a
    /// fall in degree, that matrix may be far smaller than those of the run.
    pub fn has_short_trace(&self) -> bool {
        !self.falls && 4 * self.products() < self.work
    }

    /// Frees the whole matrices, which only a check of the criterion needs.
    pub fn drop_matrices(&mut self) {
        self.trace.matrices = None;
    }

    pub(super) fn generators(&self) -> std::ops::Range<Element> {
        0..self.degrees.len() as Element
    }

    /// Buchberger's criterion modulo the prime, since randomised elimination proves nothing.
    pub fn is_basis_modulo_prime(&mut self, context: &Context) -> Result<bool> {
        let generators = self.generators().collect();
        for batch in obligations(&mut self.basis, generators, true, context)? {
            if !self.trace.vanishes(&MacaulayMatrix::of_pairs(&mut self.basis, &batch, context)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The quotient by the reduced basis modulo any prime, if linear algebra can take it. `ring` is
    /// that of the run.
    pub fn quotients(&mut self, ring: &Ring, context: &Context) -> Result<Option<Quotients<'_>>> {
        let (field, factors) = (self.trace.word.field, &self.trace.word.factors);
        let row = |&element: &Element| {
            (self.basis.support(element).to_vec(), factors[element as usize].clone())
        };
        let (unpacker, rows) =
            (Unpacker::new(&self.basis, &self.wanted)?, self.wanted.iter().map(row).collect());
        let members = Members::from(Arc::new(Compact { unpacker, field, rows }));
        let image = &ring.with_field(Field::Prime(field.modulus().into()));
        let dimension = FiniteAlgebra::dimension_of(&members.heads(image), image, context)?;
        if dimension.is_none_or(|dimension| dimension > MAX_DIMENSION.into()) {
            return Ok(None);
        }
        self.trace.replay.aim_at(self.wanted.clone());
        self.trace.replay.prepare(context)?;
        let learnt = FiniteAlgebra::new(&members, image, context)?;
        Ok(Some(Quotients { learnt, replay: &self.trace.replay, sugar: self.sugar() }))
    }

    /// The true sugar of the elements that the replay aims at.
    pub(super) fn sugar(&self) -> u64 {
        self.trace.replay.sugar(self.degrees.clone())
    }

    /// The members, reconstructed from replays modulo further primes. Nothing is proved.
    pub fn candidate(&mut self, context: &Context) -> Result<Candidate<'_, 'a>> {
        self.trace.replay.aim_at(self.wanted.clone());
        let lift = |context: &Context| match self.parameters {
            _ if self.wanted.iter().all(|&element| self.basis.support(element).len() == 1) => {
                Ok(vec![CoefficientList::one(self.parameters); self.wanted.len()])
            }
            0 => self
                .trace
                .replay
                .prepare(context)
                .and_then(|()| self.trace.replay.lift(&self.primes, context)),
            parameters => self.trace.replay.interpolate(parameters, &self.primes, context),
        };
        let (members, work) = Counter::CandidateTime.timing(context, || context.tallied(lift))?;
        self.work += work;
        Ok(Candidate::new(self, members))
    }

    /// The members over Q, each step on the way to which is proved. So they lie in the ideal.
    pub fn replay(&mut self, context: &Context) -> Result<Vec<Generator>> {
        self.trace.replay.aim_at(self.wanted.clone());
        let mut exact = self.trace.replay_over_rationals(self.primes.clone(), context)?;
        let numbers =
            |element| CoefficientList::Numbers(std::mem::take(&mut exact[element as usize]));
        export(&self.basis, &self.wanted, numbers, context)
    }
}

/// The finite quotients that a trace gives modulo different primes. Their standard monomials span the
/// true quotients there.
pub struct Quotients<'a> {
    /// Modulo the learning prime.
    pub learnt: FiniteAlgebra,
    pub replay: &'a Replay,
    sugar: u64,
}

impl Quotients<'_> {
    /// The image of the univariate representation in a linear form modulo each of some primes, if
    /// that prime is lucky and keeps the solutions apart.
    pub fn forms_modulo(
        &self,
        form: &[Integer],
        fields: &[PrimeField],
        context: &Context,
    ) -> Result<Vec<Option<Image<()>>>> {
        let image = |(field, members): (&PrimeField, Option<Vec<Vec<u32>>>)| {
            let Some(mut factors) = members else { return Ok(None) };
            let lanes = LaneField::new(field.modulus()).ok_or(Error::UnluckyPrime)?;
            factors
                .iter_mut()
                .flatten()
                .for_each(|entry| *entry = lanes.negated_factor((*entry).into()));
            let is_simple =
                |eliminant: &[u64]| Univariates(field).is_squarefree(eliminant, context);
            let part = self.learnt.all_solutions(form);
            self.learnt.with_image(lanes, factors).form_modulo(part, field, is_simple, context)
        };
        fields.iter().zip(self.replay.modulo(fields, context)?).map(image).collect()
    }

    /// Certifies that the standard monomials span the quotient over Q as well.
    pub fn certify_span(&self, nvars: usize, context: &Context) -> Result<bool> {
        Derivable { replay: self.replay, members: None, nvars, parameters: 0, sugar: self.sugar }
            .is_certified(context)
    }
}
