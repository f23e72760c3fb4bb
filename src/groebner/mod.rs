//! Gröbner bases over Q, GF(p), and their extensions by parameters and algebraic numbers.
//!
//! Everything enters and leaves as `Poly<Integer>`, whose variables are those of the order, then
//! any parameters, then any algebraic numbers. A basis comes reduced and by ascending head; its
//! members are monic over GF(p), and otherwise primitive with a positive head coefficient.
//!
//! | Layer | Modules |
//! |---|---|
//! | choice of route | `strategy`, `extension`, `automatic`, `small` |
//! | whole runs on plain polynomials | `stages`, `homogenise`, `proof`, `relations` |
//! | algorithms, on monomials alone | `buchberger`, `f4`, `signature`, `pairs`, `hilbert` |
//! | arithmetic | `reduce` (one polynomial), `f4` (word primes), `modular` (Q) |
//! | representation | `basis`, `monomial`, `convert` |

mod automatic;
mod basis;
mod buchberger;
mod convert;
mod extension;
mod f4;
mod hilbert;
mod homogenise;
mod method;
mod modular;
mod monomial;
mod pairs;
mod proof;
mod reduce;
mod relations;
mod signature;
mod small;
mod stages;
mod statistics;
mod strategy;
#[cfg(test)]
mod tests;

pub use convert::Compact;
pub use hilbert::{HilbertNumerator, hilbert_numerator};
pub use method::{Algorithm, Ambient, Checks, Method, Route, TracePrime};

pub use relations::{Cofactors, cofactors, combination, normal_forms, syzygies};
pub use signature::{ModuleOrder, SignatureOptions};
pub use statistics::reset_statistics;
pub use strategy::{basis_by, compact_f4, groebner, is_groebner_basis, reduced, tiny_basis};

/// Plain polynomials: generators, or a basis.
type Polynomials = Vec<crate::poly::Poly<crate::arith::Integer>>;
