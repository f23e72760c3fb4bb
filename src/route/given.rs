//! Polynomials that a caller says are a Gröbner basis.

use rand::Rng;

use super::{Basis, Proof, Route, algebraic};
use crate::arith::{Integer, is_prime_word};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Ending, Input, Members};
use crate::poly::{Field, Generator, Ring, RootsAsVariables};

/// Does `work` where the roots are variables. Each polynomial is first scaled so that its head
/// coefficient holds no root, since only then does it keep its head there.
fn flattened<T>(
    polynomials: &[Generator],
    ring: &Ring,
    context: &Context,
    work: impl FnOnce(Input, &RootsAsVariables) -> Result<T>,
) -> Result<T> {
    let (flat, mut scaled) = (RootsAsVariables::new(ring), Vec::new());
    for f in ring.non_zero(polynomials) {
        match ring.head_holds_root(&f) {
            true => scaled.extend(super::groebner(&[f], ring, context)?),
            false => scaled.push(f),
        }
    }
    if !flat.defining.is_empty() {
        scaled = flat.with_defining_polynomials(&scaled);
    }
    work(Input { ring: &flat.ring, polynomials: &scaled, context }, &flat)
}

/// Whether `polynomials` are a Gröbner basis of the ideal that they generate.
pub fn is_groebner_basis(
    polynomials: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<bool> {
    flattened(polynomials, ring, context, |input, _| groebner::satisfies_criterion(input, &[]))
}

/// The reduced basis of the ideal that the Gröbner basis `basis` generates.
pub fn reduced(basis: &[Generator], ring: &Ring, context: &Context) -> Result<Members> {
    flattened(basis, ring, context, |input, flat| {
        let members = groebner::minimal_basis(input, Ending::Reduced)?;
        if flat.defining.is_empty() {
            Ok(members)
        } else {
            algebraic::over_field(&members, flat, ring)
        }
    })
}

impl Basis {
    /// From polynomials whose heads are pairwise coprime, or which are a Gröbner basis for some
    /// other reason that the caller has proved.
    pub fn trusted(basis: &[Generator], ring: &Ring, context: &Context) -> Result<Self> {
        Ok(Self::new(ring, reduced(basis, ring, context)?, Route::AsGiven, Proof::Exact))
    }

    /// From polynomials that pass Buchberger's criterion. Over Q they are tested modulo a random
    /// prime of 62 bits, of which there are 2^55. A false basis passes only if that prime divides a
    /// fixed non-zero integer, and one of `b` bits has at most `b/61` such factors.
    pub fn tested(
        polynomials: &[Generator],
        ring: &Ring,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (mut image, mut proof) = (ring.clone(), Proof::Exact);
        if ring.characteristic().is_zero() && ring.field.tower().is_empty() {
            let mut random = context.unpredictable();
            let keeps_terms = |p| {
                polynomials.iter().flat_map(|f| f.coefficients()).all(|c| c.modulo_word(p) != 0)
            };
            let mut numbers = std::iter::repeat_with(|| random.gen_range(1u64 << 61..1 << 62));
            let prime = numbers.find(|&n| is_prime_word(n) && keeps_terms(n)).map(Integer::from);
            image.field = Field::Prime(prime.expect("the numbers never end"))
                .with_parameters(ring.field.parameters());
            proof = Proof::Tested;
        }
        let basis =
            || Ok(Self::new(ring, reduced(polynomials, ring, context)?, Route::AsGiven, proof));
        is_groebner_basis(polynomials, &image, &context.uncounted())?.then(basis).transpose()
    }
}
