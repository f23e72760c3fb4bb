//! The algorithms for Gröbner bases. None of them chooses another: that is left to [`crate::route`].
//!
//! | Layer | Modules |
//! |---|---|
//! | whole runs on plain polynomials | `run`, `learnt`, `criterion`, `relations`, `homogenise` |
//! | changes of order | `quotient` (FGLM), `walk` |
//! | algorithms, on monomials alone | `buchberger`, `f4`, `signature`, `pairs`, `hilbert`, `series` |
//! | arithmetic | `reduce` (one polynomial), `f4` (word primes), `modular` (Q) |
//! | reports | `statistics`, `narrator`, `sparsity` |
//! | representation | `input`, `basis`, `derivative`, `monomial`, `convert`, `members` |

mod basis;
mod buchberger;
mod candidate;
mod convert;
mod criterion;
mod derivative;
pub mod f4;
mod hilbert;
mod homogenise;
mod input;
mod learnt;
mod members;
mod modular;
pub mod monomial;
mod narrator;
mod pairs;
pub mod quotient;
mod reduce;
mod relations;
mod run;
mod series;
mod signature;
mod sparsity;
mod statistics;
mod walk;

pub use candidate::Candidate;
pub use criterion::{necessary_pairs, reduce_to_zero, satisfies_criterion};
pub use hilbert::{complete_intersection, has_codimension, hilbert_numerator};
pub use homogenise::{dehomogenise, homogenise, via_homogenisation};
pub use input::Input;
pub use learnt::{Learning, Learnt, Quotients, learn};
pub use members::{Compact, Members};
pub use pairs::Selection;
pub use reduce::Specialisation;
pub use relations::{Cofactors, cofactors, combination, normal_forms, syzygies, with_normal_forms};
pub use run::{Algorithm, Ending, RunOptions, Strategy, minimal_basis, run};
pub use series::HilbertSeries;
pub use signature::{ModuleOrder, SignatureOptions};
pub use sparsity::{SparsityPattern, sparsity_pattern};
pub use statistics::{Counter, reset_statistics, rounds};
pub use walk::walk;
