//! Comprehensive Gröbner systems: the Gröbner bases of an ideal for all values of its parameters.
//!
//! Polynomials lie in a ring K(A)[X]. A *condition* is a coefficient of that ring: a polynomial in the
//! parameters A alone. Parameters range over the algebraic closure of Q or GF(p).
//!
//! | Module | Job |
//! |---|---|
//! | `kapur_sun_wang` | disjoint segments, as few as possible |
//! | `generic` | the basis on nearly all of one variety, by either of two routes |
//! | `suzuki_sato` | overlapping segments, and faithful bases |
//! | `saturated` | generators with denominators and conditions |
//! | `discrete` | finitely many parameter values, by dynamic evaluation |
//! | `region`, `merging`, `description` | locally closed sets, their unions, and short conditions for them |
//! | `space`, `variety` | conditions, and the closed sets that they define |
//! | `minimal` | minimal bases with reduced tails |

mod description;
mod discrete;
mod generic;
mod kapur_sun_wang;
mod merging;
mod minimal;
mod region;
mod saturated;
mod space;
mod suzuki_sato;
mod variety;

pub use description::Segment;
pub use discrete::discrete_system;
pub use generic::generic_basis;
pub use kapur_sun_wang::{comprehensive_system, tidied, unmerged_system};
pub use merging::merged_alike;
pub use region::{Case, Region};
pub use saturated::saturated_system;
pub use space::{Condition, Space, complexity};
pub use suzuki_sato::{Branch, BranchElimination, BranchSettings, Tally, suzuki_sato};
