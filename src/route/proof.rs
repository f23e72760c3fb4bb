//! The arguments that show a candidate G to be the basis of the ideal I of the generators F.
//!
//! Three facts are needed: G is a Gröbner basis, F lies in the ideal of G, and G lies in I. The first
//! two are the *criterion*, and alone would accept `[1]` for every input; the third is *membership*. Each
//! argument asks for some of the facts and deduces the others. A *proof* shows those with certainty. A
//! *certificate* tries them modulo random primes, as `groebner::modular::claims` derives.
//!
//! Below, `p` is the prime of the learnt trace, and a *standard* monomial is one that no head of G divides.
//! With parameters, read for `p` the maximal ideal of that prime and the trace's point.

use crate::context::Context;
use crate::error::Result;
use crate::groebner::{Candidate, Counter, Input, Learnt, reduce_to_zero, satisfies_criterion};
use crate::lifting::{Claim, Rigour};
use crate::poly::Generator;

/// Why a result can be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// The caller has asked for a candidate.
    None,
    /// The heads of the generators are pairwise coprime.
    CoprimeHeads,
    /// Every step was done in exact arithmetic.
    Exact,
    /// Over GF(p), random combinations of rows were reduced; `groebner::f4::word` bounds the error.
    Randomised,
    /// A caller's basis has passed Buchberger's criterion modulo a prime that it could not foresee.
    Tested,
    /// The facts that the argument asks for are certain.
    Proved(ProofArgument),
    /// The facts that the argument asks for have passed trials, which err with a probability below 2^-60.
    Certified(ProofArgument),
}

impl Proof {
    pub(super) fn by(rigour: Rigour, argument: ProofArgument) -> Self {
        match rigour {
            Rigour::Unchecked => Self::None,
            Rigour::Certified => Self::Certified(argument),
            Rigour::Proved => Self::Proved(argument),
        }
    }
}

/// What makes some of the three facts suffice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofArgument {
    /// No degree falls, and the heads have the Hilbert series of a complete intersection. No ideal with
    /// generators of these degrees has a smaller series, so if G lies in I it leaves no head to add.
    CompleteIntersection,
    /// Modulo `p`, each generator cuts the dimension by one. The prime and F then form a regular
    /// sequence at each point, so `Z[x]/(F)` has no `p`-torsion. If G lies in I and has the heads of the
    /// true basis modulo `p`, a member of I in the standard monomials could be divided by `p` until it
    /// gave such a member modulo `p`, where there is none.
    Flatness,
    /// F is a basis for another order ([NY99]). The prime keeps its heads, and the run modulo `p` has
    /// reached its Hilbert series, so that run has found the true basis there. A primitive member of I stays
    /// one modulo `p`, and hence has a monomial that is not standard. So it is enough that G lies in I.
    KnownSeries,
    /// No degree falls, so degree by degree the quotient by I is no larger than that modulo `p` ([Arn03]).
    /// The latter is spanned by the standard monomials. So a basis G whose ideal holds F has no larger ideal.
    Arnold,
    /// F makes each variable integral over Z at `p`, so Arnold's argument holds for the quotient as a whole.
    Integrality,
    /// All three facts are checked.
    Criterion,
}

/// A basis, unless the candidate has turned out false.
type CheckedBasis = Result<Option<Vec<Generator>>>;

impl ProofArgument {
    fn needs_membership(self) -> bool {
        !matches!(self, Self::Arnold | Self::Integrality)
    }

    /// An argument that does without it also holds for just the members that are free of some variables.
    pub(super) fn needs_criterion(self) -> bool {
        matches!(self, Self::Arnold | Self::Integrality | Self::Criterion)
    }

    /// Lifts a learnt trace to Q, and proves the facts that this argument asks for.
    pub(super) fn prove(self, learnt: &mut Learnt, generators: Input) -> CheckedBasis {
        let context = generators.context;
        if self == Self::Flatness
            && !Counter::CheckTime.timing(context, || learnt.is_basis_modulo_prime(context))?
        {
            return Ok(None);
        }
        let members = match self {
            Self::CompleteIntersection | Self::Flatness | Self::Criterion => {
                learnt.replay(context)?
            }
            _ => learnt.candidate(context)?.into_members(context)?,
        };
        let is_true = match self {
            Self::CompleteIntersection | Self::Flatness => true,
            Self::KnownSeries => reduce_to_zero(generators, &members)?,
            _ => satisfies_criterion(generators.with(&members), generators.polynomials)?,
        };
        Ok(is_true.then_some(members))
    }

    /// Whether the candidate passes the trials of the facts that this argument asks for.
    pub(super) fn certifies(self, candidate: &mut Candidate, context: &Context) -> Result<bool> {
        Counter::CheckTime.timing(context, || {
            if let Some(claim) = candidate.completion().filter(|_| self.needs_criterion())
                && (self.needs_membership() || candidate.learnt.has_short_trace())
            {
                return claim.is_certified(context);
            }
            Ok((!self.needs_membership() || candidate.membership().is_certified(context)?)
                && (!self.needs_criterion()
                    || candidate.criterion(context)?.is_certified(context)?))
        })
    }
}
