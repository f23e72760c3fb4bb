//! The arguments that show a candidate G to be the basis of the ideal I of the generators F.
//!
//! Three facts are needed: G is a Gröbner basis, F lies in the ideal of G, and G lies in I. The first
//! two alone would accept `[1]` for every input. Each argument below checks some of the facts and
//! deduces the others. Below, `p` is the prime of the learnt trace, and a *standard* monomial is one
//! that no head of G divides.

use super::Basis;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{Counter, Input, Learnt, reduce_to_zero, satisfies_criterion};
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
    CompleteIntersection,
    Flatness,
    Arnold,
    Integrality,
    Criterion,
    /// See [`lie_in_ideal`].
    HilbertSeries,
    /// Exact steps have led to heads with the Hilbert series of the earlier basis, so none is missing.
    ReachedSeries,
    /// The relations of FGLM hold exactly; see `groebner::quotient::fglm`.
    Relations,
}

/// A basis, unless the candidate has turned out false.
type Verdict = Result<Option<Vec<Generator>>>;

impl Proof {
    /// Lifts a learnt trace to Q, with the checks that this argument asks for.
    pub(super) fn establish(self, learnt: Learnt, generators: Input) -> Verdict {
        match self {
            Self::None => learnt.candidate(generators.context).map(Some),
            Self::CompleteIntersection => complete_intersection(learnt, generators.context),
            Self::Flatness => flatness(learnt, generators.context),
            Self::Arnold | Self::Integrality => semicontinuity(learnt, generators),
            _ => criterion(learnt, generators),
        }
    }
}

/// No degree falls, and the heads have the Hilbert series of a complete intersection. No ideal with
/// generators of these degrees has a smaller series, so if G lies in I it leaves no head to add.
fn complete_intersection(learnt: Learnt, context: &Context) -> Verdict {
    learnt.replay(context).map(Some)
}

/// Modulo `p`, each generator cuts the dimension by one. The prime and F then form a regular
/// sequence at each point, so `Z[x]/(F)` has no `p`-torsion. If G lies in I and has the heads of the
/// true basis modulo `p`, a member of I in the standard monomials could be divided by `p` until it
/// gave such a member modulo `p`, where there is none.
fn flatness(mut learnt: Learnt, context: &Context) -> Verdict {
    let is_basis = Counter::CheckTime.timing(context, || learnt.is_basis_modulo_prime(context))?;
    is_basis.then(|| learnt.replay(context)).transpose()
}

/// The quotient by I is no larger than that modulo `p`, degree by degree if no degree falls
/// ([Arn03]), and as a whole if F makes each variable integral over Z at `p`. The latter quotient is
/// spanned by the standard monomials. So a Gröbner basis G whose ideal holds F has no larger ideal.
fn semicontinuity(learnt: Learnt, generators: Input) -> Verdict {
    accepted(learnt.candidate(generators.context)?, generators)
}

/// All three facts are checked.
fn criterion(learnt: Learnt, generators: Input) -> Verdict {
    accepted(learnt.replay(generators.context)?, generators)
}

fn accepted(candidate: Vec<Generator>, generators: Input) -> Verdict {
    Ok(satisfies_criterion(generators.with(&candidate), generators.polynomials)?
        .then_some(candidate))
}

/// The one check of a change of order ([NY99]). The prime keeps the heads of the `known` basis, and
/// the run modulo `p` has reached its Hilbert series, so that run has found the true basis there. A
/// primitive member of I stays one modulo `p`, and hence has a monomial that is not standard. So it is
/// enough that G lies in I, and the same holds for just the part that is free of some variables.
pub(super) fn lie_in_ideal(
    candidate: &[Generator],
    known: &Basis,
    context: &Context,
) -> Result<bool> {
    reduce_to_zero(
        Input { ring: &known.ring, polynomials: known.members.as_slice(), context },
        candidate,
    )
}
