//! The builtin functions, a folder for each chapter of the manual. Each converts its arguments, calls the engine or the
//! interpreter, and converts back.

pub mod asir;
pub mod bases;
pub mod distributed;
pub mod ideals;
pub mod language;
pub mod numbers;
pub mod parallel;
pub mod pictures;
pub mod polynomials;
pub mod solving;
#[cfg(test)]
mod tests;

use crate::interpreter::Topic;

/// All builtins, in the order of the reference.
pub const TOPICS: &[Topic] = &[
    bases::named::TOPIC,
    bases::division::TOPIC,
    bases::display::TOPIC,
    bases::orders::TOPIC,
    bases::detection::TOPIC,
    bases::systems::TOPIC,
    bases::flags::TOPIC,
    bases::weyl_bases::TOPIC,
    bases::system_files::TOPIC,
    solving::solutions::TOPIC,
    solving::parametric::TOPIC,
    solving::symbolic::TOPIC,
    solving::real::TOPIC,
    ideals::operations::TOPIC,
    ideals::decomposition::TOPIC,
    ideals::local::TOPIC,
    ideals::resolutions::TOPIC,
    ideals::dmodules::TOPIC,
    polynomials::factors::TOPIC,
    polynomials::division::TOPIC,
    polynomials::expressions::TOPIC,
    polynomials::points::TOPIC,
    polynomials::determinants::TOPIC,
    polynomials::matrices::TOPIC,
    polynomials::echelon::TOPIC,
    numbers::integers::TOPIC,
    numbers::pari::TOPIC,
    numbers::reals::TOPIC,
    numbers::ordering::TOPIC,
    numbers::roots::TOPIC,
    numbers::number_fields::TOPIC,
    numbers::finite_fields::TOPIC,
    pictures::curves::TOPIC,
    pictures::runs::TOPIC,
    language::lists::TOPIC,
    language::mapping::TOPIC,
    language::arrays::TOPIC,
    language::structs::TOPIC,
    language::text::TOPIC,
    language::tables::TOPIC,
    language::files::TOPIC,
    language::storage::TOPIC,
    language::control::TOPIC,
    language::switches::TOPIC,
    language::help::TOPIC,
    language::formulas::TOPIC,
    language::quotes::TOPIC,
    distributed::terms::TOPIC,
    distributed::remainders::TOPIC,
    distributed::marked::TOPIC,
    distributed::heads::TOPIC,
    distributed::module_polynomials::TOPIC,
    distributed::weyl_operators::TOPIC,
    parallel::pmap::TOPIC,
    parallel::servers::TOPIC,
    asir::univariate::TOPIC,
    asir::splitting::TOPIC,
    asir::elliptic::TOPIC,
    asir::monomial_ideals::TOPIC,
    asir::schreyer::TOPIC,
];

/// What a file of builtins needs.
mod prelude {
    pub use std::rc::Rc;

    pub use itertools::Itertools;

    pub use crate::arith::{Integer, Rational};
    pub use crate::bridge::{
        Accepts, CallRing, Characteristic, Homogenise, MODULUS, OnePoly, OrderArgument, PROOF,
        Polys, Prime, VarList,
    };
    pub(crate) use crate::interpreter::builtin;
    pub use crate::interpreter::{Argument, Bytes, Call, Fault, Rest, Result};
    pub use crate::value::{
        Distributed, List, Matrix, Number, Polynomial, Terms, Value, Var, Vector,
    };

    /// The characteristic that leaves the field to the coefficients.
    pub const OWN_FIELD: &Integer = &Integer::ZERO;
}
