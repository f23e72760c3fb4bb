//! What a caller says about a computation: the ideal, the ring, and how it is to be done.

use super::Basis;
use crate::arith::Integer;
use crate::context::Context;
use crate::groebner::{Ending, Input, Strategy};
use crate::lifting::Rigour;
use crate::poly::{Generator, Ring};

/// The prime modulo which zero reductions are foreseen, in characteristic 0.
#[derive(Clone, Debug, PartialEq)]
pub enum TracePrime {
    /// Primes are tried until one is lucky.
    Any,
    /// This one only. If it is unlucky, so is the result.
    Only(Integer),
}

/// What is verified of a candidate that comes from a trace or from Chinese remaindering.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Checks {
    /// The S-polynomials of the candidate reduce to zero.
    pub pairs: bool,
    /// The generators reduce to zero.
    pub generators: bool,
}

impl Checks {
    pub const ALL: Self = Self { pairs: true, generators: true };
    pub const NONE: Self = Self { pairs: false, generators: false };
}

/// How parameters and algebraic numbers are treated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    Automatic,
    AsCoefficients,
    /// As the least variables of an elimination order.
    AsVariables,
}

#[derive(Clone)]
pub struct Method {
    /// A named algorithm. Without one, only the checks and the treatment apply.
    pub strategy: Option<Strategy>,
    /// Whether the run is homogenised. If that is left open, a run that swells takes turns with a homogenised one.
    pub homogenise: Option<bool>,
    pub trace: Option<TracePrime>,
    pub checks: Checks,
    /// Whether a check over Q must be a proof. Otherwise it may be a certificate, which errs with a
    /// probability below 2^-60.
    pub certain: bool,
    pub treatment: Treatment,
    /// Whether the tails of the result are reduced.
    pub reduced: bool,
}

impl Method {
    /// Whatever promises to be fastest, with a reduced result that is proved or certified.
    pub const AUTOMATIC: Self = Self {
        strategy: None,
        homogenise: None,
        trace: None,
        checks: Checks::ALL,
        certain: false,
        treatment: Treatment::Automatic,
        reduced: true,
    };

    /// Whatever promises to be fastest, with a reduced and proved result.
    pub const CERTAIN: Self = Self { certain: true, ..Self::AUTOMATIC };

    /// Whatever promises to be fastest, with a result that is not checked.
    pub const UNCHECKED: Self = Self { checks: Checks::NONE, ..Self::AUTOMATIC };

    /// The automatic method for a value of the option `proof`.
    pub fn for_proof(level: usize) -> Self {
        match level {
            0 => Self::UNCHECKED,
            1 => Self::AUTOMATIC,
            _ => Self::CERTAIN,
        }
    }

    /// The plain algorithm, with a reduced and proved result.
    pub fn named(strategy: Strategy) -> Self {
        Self { strategy: Some(strategy), homogenise: Some(false), ..Self::CERTAIN }
    }

    /// This method with a trace modulo any prime.
    pub fn traced(self, homogenise: bool) -> Self {
        Self { trace: Some(TracePrime::Any), ..self.homogenising(homogenise) }
    }

    pub fn homogenising(self, homogenise: bool) -> Self {
        Self { homogenise: Some(homogenise), ..self }
    }

    /// How sure its result is to be. It takes all checks or none.
    pub fn rigour(&self) -> Rigour {
        match (self.checks == Checks::ALL, self.certain) {
            (false, _) => Rigour::Unchecked,
            (true, false) => Rigour::Certified,
            (true, true) => Rigour::Proved,
        }
    }

    pub(super) fn ending(&self) -> Ending {
        if self.reduced { Ending::Reduced } else { Ending::Minimal }
    }
}

/// How an ideal is given.
#[derive(Clone, Copy)]
pub enum Given<'a> {
    /// By non-zero residues.
    Generators(&'a [Generator]),
    /// By its reduced basis for some order on the same variables.
    Basis(&'a Basis),
}

/// A basis that is wanted.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub ring: &'a Ring,
    pub given: Given<'a>,
    /// Only the members that are free of so many first variables are wanted. The order eliminates
    /// those variables.
    pub eliminated: usize,
    pub method: &'a Method,
}

impl<'a> Task<'a> {
    pub fn new(ring: &'a Ring, given: Given<'a>, method: &'a Method) -> Self {
        Self { ring, given, eliminated: 0, method }
    }

    pub(super) fn generators(&self) -> &'a [Generator] {
        match self.given {
            Given::Generators(generators) => generators,
            Given::Basis(basis) => basis.members.as_slice(),
        }
    }

    /// Whether a certificate will not do. Its bounds do not cover left multiples in a Weyl algebra.
    pub(super) fn needs_proof(&self) -> bool {
        self.method.checks == Checks::ALL
            && (self.method.certain || !self.ring.algebra.is_commutative())
    }

    pub(super) fn input(&self, context: &'a Context) -> Input<'a> {
        Input { ring: self.ring, polynomials: self.generators(), context }
    }

    /// The given basis, for the routes that change its order.
    pub(super) fn known(&self) -> &'a Basis {
        let Given::Basis(basis) = self.given else {
            unreachable!("the route was chosen for a basis")
        };
        basis
    }
}
