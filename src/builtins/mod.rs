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
    numbers::integers::TOPIC,
    numbers::pari::TOPIC,
    numbers::reals::TOPIC,
    language::lists::TOPIC,
    language::mapping::TOPIC,
    parallel::pmap::TOPIC,
    parallel::servers::TOPIC,
    language::arrays::TOPIC,
    polynomials::echelon::TOPIC,
    language::structs::TOPIC,
    language::text::TOPIC,
    language::tables::TOPIC,
    language::files::TOPIC,
    language::storage::TOPIC,
    language::control::TOPIC,
    language::switches::TOPIC,
    language::help::TOPIC,
    polynomials::expressions::TOPIC,
    language::formulas::TOPIC,
    language::quotes::TOPIC,
    polynomials::division::TOPIC,
    asir::univariate::TOPIC,
    polynomials::factors::TOPIC,
    numbers::roots::TOPIC,
    asir::splitting::TOPIC,
    numbers::number_fields::TOPIC,
    numbers::finite_fields::TOPIC,
    asir::elliptic::TOPIC,
    polynomials::determinants::TOPIC,
    distributed::terms::TOPIC,
    asir::monomial_ideals::TOPIC,
    distributed::remainders::TOPIC,
    distributed::heads::TOPIC,
    bases::named::TOPIC,
    bases::flags::TOPIC,
    bases::orders::TOPIC,
    ideals::operations::TOPIC,
    ideals::decomposition::TOPIC,
    solving::solutions::TOPIC,
    distributed::module_polynomials::TOPIC,
    asir::schreyer::TOPIC,
    ideals::resolutions::TOPIC,
    distributed::weyl_operators::TOPIC,
    bases::weyl_bases::TOPIC,
    ideals::dmodules::TOPIC,
    solving::parametric::TOPIC,
    solving::symbolic::TOPIC,
    solving::real::TOPIC,
    bases::detection::TOPIC,
    bases::systems::TOPIC,
    bases::system_files::TOPIC,
    pictures::curves::TOPIC,
    pictures::runs::TOPIC,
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
