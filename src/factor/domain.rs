//! Integer polynomials that stand for residues, when the characteristic is known only at run time.

use crate::arith::{Integer, RingOps};
use crate::poly::Poly;

/// Evaluates `body` with `field` bound to GF(p), word-sized if possible.
macro_rules! with_prime_field {
    ($p:expr, |$field:ident| $body:expr) => {
        match $crate::arith::PrimeField::of($p) {
            Some(ref $field) => $body,
            None => {
                let $field = &$crate::arith::BigPrimeField::new(Clone::clone($p));
                $body
            }
        }
    };
}

/// Evaluates `body` with `ring` bound to Z for the characteristic 0, and else to GF(p).
macro_rules! with_domain {
    ($characteristic:expr, |$ring:ident| $body:expr) => {
        if $crate::arith::Integer::is_zero($characteristic) {
            let $ring = &$crate::arith::Integers;
            $body
        } else {
            $crate::factor::with_prime_field!($characteristic, |$ring| $body)
        }
    };
}

pub(crate) use {with_domain, with_prime_field};

/// An element of Z or of a prime field as an integer.
pub fn representative<R: RingOps>(ring: &R, element: &R::Elem) -> Integer {
    ring.lift(element).expect("elements of Z and GF(p) are integers").to_integer()
}

/// A polynomial over Z or a prime field as one over Z.
pub fn representatives<R: RingOps>(ring: &R, f: &Poly<R::Elem>) -> Poly<Integer> {
    f.map_nonzero(|c| representative(ring, c))
}
