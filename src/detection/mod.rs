//! Gröbner basis detection: finding weights under which polynomials already are a Gröbner basis.
//!
//! Sections, lemmas and algorithms are those of [Osh]. Everything is decided in exact arithmetic.
//!
//! | Module | Job |
//! |---|---|
//! | `comprehensive` | chapter 4: the same questions for all values of some parameters |
//! | `general` | section 3.2: any Gröbner basis |
//! | `structural` | chapter 2 and section 3.3: pairwise coprime heads |
//! | `support` | the terms that can lead, and Newton polytopes |
//! | `cone`, `matching` | linear programming, and bipartite matching |

mod comprehensive;
mod cone;
mod general;
mod matching;
mod structural;
mod support;

pub use comprehensive::{Family, Pruning};
pub use general::{all_weights, basis_by_detection, general_weights, marking_order, weight_matrix};
pub use structural::structural_weights;
pub use support::Support;

use crate::arith::Integer;

/// A positive integer for each variable.
pub type Weights = Vec<Integer>;

/// The exponents of the main variables in a term.
pub type MainExponents = Vec<u32>;
