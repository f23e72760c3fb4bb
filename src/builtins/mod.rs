//! The builtin functions, one file a topic. Each converts its arguments, calls the engine or the
//! interpreter, and converts back.

mod arrays;
mod bases;
mod basis_call;
mod basis_forms;
mod conditions;
mod constants;
mod control;
pub mod convert;
mod decomposition;
mod detection;
mod determinants;
mod distributed;
mod division;
mod dmodules;
mod echelon;
mod elliptic;
mod expressions;
mod factors;
mod files;
mod finite_fields;
mod formulas;
mod heads;
mod help;
mod ideal_call;
mod ideals;
mod integers;
mod lists;
pub mod long_calls;
mod mapping;
mod module_polynomials;
mod monomial_ideals;
mod number_fields;
mod numeric;
mod operands;
mod orders;
mod original_trace;
mod packed_call;
mod parallel;
mod parametric;
mod pari;
mod picture_call;
mod pictures;
mod quotes;
mod reals;
mod remainders;
mod resolutions;
mod roots;
mod run_pictures;
mod scalars;
mod schreyer;
mod segments;
mod servers;
mod setting;
mod solutions;
mod splitting;
mod storage;
mod structs;
mod switches;
mod system_files;
mod systems;
mod tables;
mod text;
mod univariate;
mod vectors;
mod weyl_bases;
mod weyl_operators;
pub mod whole_file;

use crate::interpreter::Topic;

/// All builtins, in the order of the reference.
pub const TOPICS: &[Topic] = &[
    integers::TOPIC,
    pari::TOPIC,
    reals::TOPIC,
    lists::TOPIC,
    mapping::TOPIC,
    parallel::TOPIC,
    servers::TOPIC,
    arrays::TOPIC,
    echelon::TOPIC,
    structs::TOPIC,
    text::TOPIC,
    tables::TOPIC,
    files::TOPIC,
    storage::TOPIC,
    control::TOPIC,
    switches::TOPIC,
    help::TOPIC,
    expressions::TOPIC,
    formulas::TOPIC,
    quotes::TOPIC,
    division::TOPIC,
    univariate::TOPIC,
    factors::TOPIC,
    roots::TOPIC,
    splitting::TOPIC,
    number_fields::TOPIC,
    finite_fields::TOPIC,
    elliptic::TOPIC,
    determinants::TOPIC,
    distributed::TOPIC,
    monomial_ideals::TOPIC,
    remainders::TOPIC,
    heads::TOPIC,
    bases::TOPIC,
    orders::TOPIC,
    ideals::TOPIC,
    decomposition::TOPIC,
    solutions::TOPIC,
    module_polynomials::TOPIC,
    schreyer::TOPIC,
    resolutions::TOPIC,
    weyl_operators::TOPIC,
    weyl_bases::TOPIC,
    dmodules::TOPIC,
    parametric::TOPIC,
    detection::TOPIC,
    systems::TOPIC,
    system_files::TOPIC,
    pictures::TOPIC,
    run_pictures::TOPIC,
];

/// What a file of builtins needs.
mod prelude {
    pub use std::rc::Rc;

    pub use itertools::Itertools;

    pub use super::convert::{Characteristic, Layout, OnePoly, Order, Polys, Prime, VarList};
    pub use crate::arith::{Integer, Rational};
    pub(crate) use crate::interpreter::builtin;
    pub use crate::interpreter::value::{
        Distributed, List, Matrix, Number, Polynomial, Terms, Value, Var, Vector,
    };
    pub use crate::interpreter::{Argument, Bytes, Call, Fault, Rest, Result};
}
