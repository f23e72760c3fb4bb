//! The one door between the language's values and the engine.
//!
//! A [`CallRing`] looks at all inputs of a call, classifies each indeterminate once, finds the least field
//! that holds the numbers, and converts both ways. A builtin only says what it [`Accepts`].

mod arguments;
mod atoms;
mod bases;
mod closed_forms;
mod conditions;
mod fractions;
mod matrices;
mod ring;
mod segments;
mod vectors;

pub use arguments::{Characteristic, Homogenise, OnePoly, OrderArgument, Polys, Prime, VarList};
pub use atoms::{Accepts, FunctionAtoms, Roots, names_in};
pub use conditions::{Conditions, System};
pub use fractions::{FractionList, IdealArgument, OneFraction};
pub use matrices::{rational_matrix, sparse_rows};
pub use ring::{CallRing, MODULUS, PROOF};
pub use segments::{ASSUMPTIONS, CaseRing, ScriptSegment};
pub use vectors::{Elements, ModuleElement, Vectors};
