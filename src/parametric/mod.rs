//! Comprehensive Gröbner systems: the Gröbner bases of an ideal for all values of its parameters.
//!
//! A polynomial has the main variables first and then the parameters. A *condition* is a polynomial
//! in the parameters alone, and has only those as its variables. Parameters range over the
//! algebraic closure of Q or GF(p).
//!
//! | Module | Job |
//! |---|---|
//! | `kapur_sun_wang` | disjoint segments, as few as possible |
//! | `suzuki_sato` | overlapping segments, and faithful bases |
//! | `discrete` | finitely many parameter values, by dynamic evaluation |
//! | `region`, `description` | locally closed sets, and short conditions for them |
//! | `space` | the irreducible varieties of the parameter space |
//! | `ring`, `division` | polynomials whose coefficients are conditions |

mod description;
mod discrete;
mod division;
mod kapur_sun_wang;
mod region;
mod ring;
mod space;
mod suzuki_sato;

pub use description::Segment;
pub use discrete::discrete_system;
pub use kapur_sun_wang::comprehensive_system;
pub use region::{Case, Region, merged};
pub use ring::{Condition, ParametricRing};
pub use space::Space;
pub use suzuki_sato::{Branch, Elimination, Settings, Tally, suzuki_sato};
