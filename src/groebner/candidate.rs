//! A basis that has been reconstructed from a trace, and the two halves of its certificate.

use super::basis::{Element, Preference};
use super::convert::{CoefficientList, export};
use super::criterion::obligations;
use super::f4::MacaulayMatrix;
use super::learnt::Learnt;
use super::modular::{Completed, Derivable, Obligation, Vanishing};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::Primes;
use crate::poly::Generator;

pub struct Candidate<'l, 'a> {
    pub learnt: &'l mut Learnt<'a>,
    /// The coefficients of the members, and then those of the generators.
    elements: Vec<CoefficientList>,
}

impl<'l, 'a> Candidate<'l, 'a> {
    pub(super) fn new(learnt: &'l mut Learnt<'a>, mut members: Vec<CoefficientList>) -> Self {
        members.extend_from_slice(&learnt.trace.replay.generators);
        Self { learnt, elements: members }
    }

    /// The claim that the members lie in the ideal of the generators.
    pub fn membership(&self) -> Derivable<'_> {
        let Learnt { basis, trace, wanted, parameters, .. } = &*self.learnt;
        debug_assert!(basis.algebra.is_commutative());
        Derivable {
            replay: &trace.replay,
            members: Some(&self.elements[..wanted.len()]),
            nvars: basis.layout().nvars(),
            parameters: *parameters,
            sugar: self.learnt.sugar(),
        }
    }

    /// The claim that the members are a Gröbner basis that reduces the generators to zero.
    pub fn criterion(&mut self, context: &Context) -> Result<Vanishing<'_>> {
        let generators: Vec<_> = self.learnt.generators().collect();
        let Learnt { basis, wanted, parameters, .. } = &mut *self.learnt;
        debug_assert!(basis.algebra.is_commutative() && basis.active() == *wanted);
        let mut places = vec![0; basis.shapes.len()];
        for (place, &element) in wanted.iter().chain(&generators).enumerate() {
            places[element as usize] = place;
        }
        basis.preference = if basis.layout().order().is_graded() {
            Preference::Shortest
        } else {
            Preference::LeastEcart
        };
        // One matrix for all degrees has each pivot only once.
        let mut pairs = obligations(basis, generators, true, context)?.concat();
        pairs.sort_by(|a, b| basis.table.compare(b.lcm, a.lcm));
        let matrix =
            Obligation::new(&mut MacaulayMatrix::of_pairs(basis, &pairs, context)?, Vec::new());
        Ok(Vanishing { matrix, elements: &self.elements, places, parameters: *parameters })
    }

    /// The claims of membership and of the criterion in one, which builds no matrix; if the run's were kept.
    pub fn completion(&self) -> Option<Completed<'_>> {
        let Learnt { basis, trace, wanted, .. } = &*self.learnt;
        let degree = |element: Element| basis.shape(element).degree;
        let degrees = wanted
            .iter()
            .map(|&element| 2 * degree(element))
            .chain(self.learnt.generators().map(degree));
        // The weighted degree has to bound the total one.
        let matrices = trace
            .matrices
            .as_ref()
            .filter(|_| !basis.layout().order().degree_weights().contains(&0))?;
        Some(Completed { membership: self.membership(), matrices, degree: degrees.max()? })
    }

    /// The work of the run and its lifting, if that is likely to be enough for a proof that reduces `matrices`
    /// like those of each step. Only without parameters and falls in degree do the members show how long the
    /// coefficients of the steps are.
    pub fn work_for_proof(&self, matrices: u64) -> Option<u64> {
        let Learnt { trace, wanted, parameters, falls, work, .. } = &*self.learnt;
        let height =
            self.elements[..wanted.len()].iter().map(CoefficientList::height).max().unwrap_or(0);
        let forecast = matrices * (8 * height / Primes::BITS + 8) * trace.replay.work_by_blocks();
        (*parameters == 0 && !falls && forecast <= *work).then_some(*work)
    }

    pub fn into_members(self, context: &Context) -> Result<Vec<Generator>> {
        let mut members = self.elements.into_iter();
        let next = |_| members.next().expect("each member has coefficients");
        export(&self.learnt.basis, &self.learnt.wanted, next, context)
    }
}
